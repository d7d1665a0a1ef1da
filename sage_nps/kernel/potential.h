/* The sum of charge * log(1 + excess / (square + lift)) over some charges.

   The loop has no branch and no call, so that compilers vectorize it without fast mathematics.
   On x86 it is compiled a second time for AVX2, with the same operations in the same order. */

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define POTENTIAL_PARTS 4 /* the count of charges must be a multiple of this */

static inline uint64_t bits_of(double value) {
    uint64_t bits;
    memcpy(&bits, &value, 8);
    return bits;
}

static inline double with_bits(uint64_t bits) {
    double value;
    memcpy(&value, &bits, 8);
    return value;
}

/* The bit patterns give a power of two that is within a factor 1.51 of 1 + excess / base. What is
   left is 2 artanh(s) with |s| < 0.204, for which eleven terms reach the last bit. */
static inline double log_ratio(double base, double excess) {
    double top = base + excess;
    uint64_t shift = (bits_of(top) - bits_of(base) + ((uint64_t) 1 << 51)) >> 52;
    double scaled = with_bits(bits_of(base) + (shift << 52));
    double power = with_bits(shift | bits_of(0x1p52)) - 0x1p52;
    double s = ((base - scaled) + excess) / (top + scaled), t = s * s, u = t * t;
    double even = 2. / 5 + u * (2. / 9 + u * (2. / 13 + u * (2. / 17 + u * (2. / 21))));
    double odd = 2. / 3 + u * (2. / 7 + u * (2. / 11 + u * (2. / 15 + u * (2. / 19))));
    return power * 0.693147180559945309 + s * (2 + u * even + t * odd);
}

#ifdef __GNUC__
__attribute__((always_inline))
#endif
static inline double any_potential(const double* squares, const double* charges, ptrdiff_t count,
                                   double lift, double excess) {
    double terms[64], parts[POTENTIAL_PARTS] = {0};
    for (ptrdiff_t start = 0; start < count; start += 64) {
        ptrdiff_t length = count - start < 64 ? count - start : 64;
        for (ptrdiff_t i = 0; i < length; i++)
            terms[i] = charges[start + i] * log_ratio(squares[start + i] + lift, excess);
        for (ptrdiff_t i = 0; i < length; i += POTENTIAL_PARTS)
            for (int k = 0; k < POTENTIAL_PARTS; k++) parts[k] += terms[i + k];
    }
    return (parts[0] + parts[1]) + (parts[2] + parts[3]);
}

#if defined(__GNUC__) && defined(__x86_64__)
__attribute__((target("avx2")))
static double avx2_potential(const double* squares, const double* charges, ptrdiff_t count,
                             double lift, double excess) {
    return any_potential(squares, charges, count, lift, excess);
}

#define potential_of(...) \
    (__builtin_cpu_supports("avx2") ? avx2_potential(__VA_ARGS__) : any_potential(__VA_ARGS__))
#else
#define potential_of any_potential
#endif
