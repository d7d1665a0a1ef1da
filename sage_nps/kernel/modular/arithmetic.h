/* Exact arithmetic modulo a prime p below 2^46, on integers that are stored as doubles.

   A residue is any integer of its class with |x| <= 4p, and a root of unity has |x| < p.
   All variants of times(a, b) take |ab| <= 16 p^2. They estimate ab/p, at most 2^50, with three
   roundings, so to within 3/8. The integer q that they pick is then less than 1 from ab/p, and they
   return ab - qp exactly, which is less than p in size. So a result is 0 if its class is.

   A compiler may fuse a product with the sum that it feeds, as Clang does on arm64. That changes no
   class: it saves an estimate one rounding, and the product qp in reduced() is exact either way.
   The one product that must be rounded, in the vector variants, feeds no plain sum. */

#ifndef SAGE_NPS_ARITHMETIC_H
#define SAGE_NPS_ARITHMETIC_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    double prime, inverse;
} Modulus;

/* The loops of loops.h. Each rounds its count up to a multiple of 4. */
typedef struct {
    const char* name;
    void (*multiply)(double*, const double*, const double*, ptrdiff_t, Modulus);
    void (*add_products)(double*, const double*, const double*, ptrdiff_t, Modulus);
    void (*scale)(double*, const double*, double, ptrdiff_t, Modulus);
    void (*add_multiple)(double*, const double*, const double*, double, ptrdiff_t, Modulus);
    double (*dot)(const double*, const double*, ptrdiff_t, Modulus);
    void (*split)(double*, double*, double, ptrdiff_t, Modulus);
    void (*join)(double*, double*, double, ptrdiff_t, Modulus);
    void (*forward)(double*, ptrdiff_t, ptrdiff_t, ptrdiff_t, const double*, Modulus);
    void (*backward)(double*, ptrdiff_t, ptrdiff_t, ptrdiff_t, const double*, Modulus);
    void (*transpose)(double*, ptrdiff_t, const double*, ptrdiff_t);
    void (*pack)(double*, double*, const double*, const double*, const double*, const double*,
                 Modulus);
    void (*add_weighted)(double*, const double*, const double*, const double*, ptrdiff_t, Modulus);
} Loops;

static inline double times(double a, double b, Modulus m) {
    /* Adding the half rounds by at most 1/16. The integers are right modulo 2^64. */
    double ratio = a * b * m.inverse;
    uint64_t quotient = (uint64_t) (int64_t) (ratio + copysign(0.5, ratio));
    uint64_t product = (uint64_t) (int64_t) a * (uint64_t) (int64_t) b;
    return (double) (int64_t) (product - quotient * (uint64_t) (int64_t) m.prime);
}

/* For |a| <= 16p. */
static inline double reduced(double a, Modulus m) {
    return a - (double) (int64_t) (a * m.inverse + copysign(0.5, a)) * m.prime;
}

/* Ask for a tile of 8 by 8 residues that will be needed soon. */
static inline void prefetch_tile(const double* tile) {
#ifdef __GNUC__
    for (int k = 0; k < 64; k += 8) __builtin_prefetch(tile + k);
#endif
}

static inline void portable_transpose_four(double* out, ptrdiff_t to, const double* in,
                                           ptrdiff_t from) {
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < 4; j++) out[j * to + i] = in[i * from + j];
}

#define NAME "portable"
#define VARIANT(name) portable_##name
#define TARGET
#define LANES 1
#define Vector double
#define LOAD(place) (*(place))
#define STORE(place, value) (*(place) = (value))
#define SPREAD(value) (value)
#define TIMES(a, b) times(a, b, m)
#define REDUCED(a) reduced(a, m)
#include "loops.h"

/* Fast mathematics would let the compiler drop the rounding error that the vectors recover. */
#if !defined(__GNUC__) || defined(__FAST_MATH__)
static inline const Loops* vector_loops(void) { return NULL; }

#elif defined(__aarch64__) || defined(SAGE_NPS_128_BITS)
/* NEON, which every arm64 processor has. The benchmark times this variant on x86, with -mfma. */
#ifdef __aarch64__
#include <arm_neon.h>
#define Vector float64x2_t
#define LOAD(place) vld1q_f64(place)
#define STORE(place, value) vst1q_f64(place, value)
#define SPREAD(value) vdupq_n_f64(value)
#define NEAREST(a) vrndnq_f64(a)
#define MINUS_PRODUCT(c, a, b) vfmsq_f64(c, a, b)
#else
#include <immintrin.h>
#define Vector __m128d
#define LOAD(place) _mm_loadu_pd(place)
#define STORE(place, value) _mm_storeu_pd(place, value)
#define SPREAD(value) _mm_set1_pd(value)
#define NEAREST(a) _mm_round_pd(a, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC)
#define MINUS_PRODUCT(c, a, b) _mm_fnmadd_pd(a, b, c)
#endif

static inline Vector narrow_reduced(Vector a, Modulus m) {
    return MINUS_PRODUCT(a, NEAREST(a * SPREAD(m.inverse)), SPREAD(m.prime));
}

static inline Vector narrow_times(Vector a, Vector b, Modulus m) {
    /* Most loops hold b fixed, and then the quotient waits for one product, not two.
       Both terms are integers below 2^53, so each fused operation gives its term exactly. */
    Vector rounded = a * b, quotient = NEAREST(a * (b * SPREAD(m.inverse)));
    return MINUS_PRODUCT(rounded, quotient, SPREAD(m.prime)) - MINUS_PRODUCT(rounded, a, b);
}

static inline void narrow_transpose_four(double* out, ptrdiff_t to, const double* in,
                                         ptrdiff_t from) {
    for (int i = 0; i < 4; i += 2)
        for (int j = 0; j < 4; j += 2) {
            Vector upper = LOAD(in + i * from + j), lower = LOAD(in + (i + 1) * from + j);
            Vector left = {upper[0], lower[0]}, right = {upper[1], lower[1]};
            STORE(out + j * to + i, left);
            STORE(out + (j + 1) * to + i, right);
        }
}

#undef NEAREST
#undef MINUS_PRODUCT
#define NAME "128-bit"
#define VARIANT(name) narrow_##name
#define TARGET
#define LANES 2
#define TIMES(a, b) narrow_times(a, b, m)
#define REDUCED(a) narrow_reduced(a, m)
#include "loops.h"

static inline const Loops* vector_loops(void) { return narrow_loops(); }

#elif defined(__x86_64__)
#include <immintrin.h>

#define TARGET __attribute__((target("avx2,fma")))

TARGET static inline __m256d avx2_reduced(__m256d a, Modulus m) {
    __m256d quotient = _mm256_round_pd(a * _mm256_set1_pd(m.inverse),
                                       _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
    return _mm256_fnmadd_pd(quotient, _mm256_set1_pd(m.prime), a);
}

TARGET static inline __m256d avx2_times(__m256d a, __m256d b, Modulus m) {
    /* Both terms are integers below 2^53, so each fused operation gives its term exactly. */
    __m256d rounded = a * b;
    return avx2_reduced(rounded, m) + _mm256_fmsub_pd(a, b, rounded);
}

TARGET static inline void avx2_transpose_four(double* out, ptrdiff_t to, const double* in,
                                              ptrdiff_t from) {
    for (int j = 0; j < 4; j += 2) {
        __m256d even = _mm256_insertf128_pd(_mm256_castpd128_pd256(_mm_loadu_pd(in + j)),
                                            _mm_loadu_pd(in + 2 * from + j), 1);
        __m256d odd = _mm256_insertf128_pd(_mm256_castpd128_pd256(_mm_loadu_pd(in + from + j)),
                                           _mm_loadu_pd(in + 3 * from + j), 1);
        _mm256_storeu_pd(out + j * to, _mm256_unpacklo_pd(even, odd));
        _mm256_storeu_pd(out + (j + 1) * to, _mm256_unpackhi_pd(even, odd));
    }
}

#define NAME "avx2"
#define VARIANT(name) avx2_##name
#define LANES 4
#define Vector __m256d
#define LOAD(place) _mm256_loadu_pd(place)
#define STORE(place, value) _mm256_storeu_pd(place, value)
#define SPREAD(value) _mm256_set1_pd(value)
#define TIMES(a, b) avx2_times(a, b, m)
#define REDUCED(a) avx2_reduced(a, m)
#include "loops.h"

static inline const Loops* vector_loops(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? avx2_loops() : NULL;
}

#else
static inline const Loops* vector_loops(void) { return NULL; }
#endif

#endif
