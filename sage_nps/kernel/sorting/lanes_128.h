/* Four lanes, for wavefront.h: NEON, which every arm64 processor has. On x86 the benchmark times
   the same source, but for two intrinsics, without which GCC would take the lanes apart. */

#ifdef __aarch64__
#include <arm_neon.h>
#define lanes_min(a, b) ((Lanes)vminq_s32((int32x4_t)(a), (int32x4_t)(b)))
#define lanes_max(a, b) ((Lanes)vmaxq_s32((int32x4_t)(a), (int32x4_t)(b)))
#else
#include <immintrin.h>
#define lanes_min(a, b) ((Lanes)_mm_min_epi32((__m128i)(a), (__m128i)(b)))
#define lanes_max(a, b) ((Lanes)_mm_max_epi32((__m128i)(a), (__m128i)(b)))
#endif

#define WAVE_WIDTH 4
#define WAVE_SUPPORTED 1
#define WAVE_TARGET

typedef int Lanes __attribute__((vector_size(16)));
typedef int64_t Pairs __attribute__((vector_size(16)));

WAVE_INLINE Lanes lanes_of(const intptr_t *q)
{
    return (Lanes){(int)q[0], (int)q[1], (int)q[2], (int)q[3]};
}

WAVE_INLINE unsigned lanes_bits(Lanes mask)
{
    Lanes bits = mask & (Lanes){1, 2, 4, 8};
    return bits[0] + bits[1] + bits[2] + bits[3];
}

/* Two adjacent cells from each of two places. */
WAVE_INLINE Lanes lanes_pairs(const int *a, const int *b)
{
    int64_t low, high;
    memcpy(&low, a, sizeof low);
    memcpy(&high, b, sizeof high);
    return (Lanes)(Pairs){low, high};
}

WAVE_INLINE void lanes_gather(const int *cells, const intptr_t *q, Lanes *first, Lanes *second)
{
    Lanes x = lanes_pairs(cells + q[0], cells + q[1]), y = lanes_pairs(cells + q[2], cells + q[3]);
#ifdef __clang__
    *first = __builtin_shufflevector(x, y, 0, 2, 4, 6);
    *second = __builtin_shufflevector(x, y, 1, 3, 5, 7);
#else
    *first = __builtin_shuffle(x, y, (Lanes){0, 2, 4, 6});
    *second = __builtin_shuffle(x, y, (Lanes){1, 3, 5, 7});
#endif
}
