/* Eight lanes, for wavefront.h. In intrinsics, since GCC 12 compiles a portable form badly. */

#include <immintrin.h>

#define WAVE_WIDTH 8
#define WAVE_SUPPORTED __builtin_cpu_supports("avx2")
#define WAVE_TARGET __attribute__((target("avx2")))

typedef int Lanes __attribute__((vector_size(32)));

WAVE_INLINE Lanes lanes_of(const intptr_t *q)
{
    return (Lanes)_mm256_setr_epi32(q[0], q[1], q[2], q[3], q[4], q[5], q[6], q[7]);
}

WAVE_INLINE Lanes lanes_min(Lanes a, Lanes b)
{
    return (Lanes)_mm256_min_epi32((__m256i)a, (__m256i)b);
}

WAVE_INLINE Lanes lanes_max(Lanes a, Lanes b)
{
    return (Lanes)_mm256_max_epi32((__m256i)a, (__m256i)b);
}

WAVE_INLINE unsigned lanes_bits(Lanes mask)
{
    return _mm256_movemask_ps((__m256)mask);
}

/* Two adjacent cells from each of four places. Gather instructions are slower. */
WAVE_INLINE __m256 lanes_pairs(const int *a, const int *b, const int *c, const int *d)
{
#define PAIR(cell) _mm256_broadcastq_epi64(_mm_loadl_epi64((const __m128i *)(cell)))
    __m256i low = _mm256_blend_epi32(PAIR(a), PAIR(b), 0x0c);
    __m256i high = _mm256_blend_epi32(PAIR(c), PAIR(d), 0xc0);
    return (__m256)_mm256_blend_epi32(low, high, 0xf0);
#undef PAIR
}

WAVE_INLINE void lanes_gather(const int *cells, const intptr_t *q, Lanes *first, Lanes *second)
{
    __m256 x = lanes_pairs(cells + q[0], cells + q[1], cells + q[4], cells + q[5]);
    __m256 y = lanes_pairs(cells + q[2], cells + q[3], cells + q[6], cells + q[7]);
    *first = (Lanes)_mm256_shuffle_ps(x, y, 0x88);
    *second = (Lanes)_mm256_shuffle_ps(x, y, 0xdd);
}
