/* One slide, or its inverse, in many small fillings at once: each has its own lane of a cell.

   No step depends on the entries. A slide is one compare-and-exchange at every cell to the right
   of and below its start, and cells that are in order ignore it. So the loops over the lanes have
   no branch, and the compiler turns them into vectors of any width. A mask is 0 or -1. */

#ifndef SAGE_NPS_BATCH_H
#define SAGE_NPS_BATCH_H

#include <stdint.h>

enum { BATCH_LANES = 64 };
typedef int16_t Lane;
typedef Lane BatchCell[BATCH_LANES];

/* The cells lie as on a Board. Their padding is INT16_MAX, and that of the other tables is 0. */
typedef struct {
    int indent;
    const int *length, *starts, *strides;
    BatchCell *cells, *hooks;
    BatchCell *from_below, *from_right; /* the inverse: whether a way back arrives from there */
    BatchCell *descends;                /* the inverse: of each column, whether the slide does */
    int exchanges[BATCH_LANES];
} Lanes16;

#if defined(__clang__)
#define LANES_ARE_APART _Pragma("clang loop vectorize(assume_safety)")
#elif defined(__GNUC__)
#define LANES_ARE_APART _Pragma("GCC ivdep")
#else
#define LANES_ARE_APART
#endif
#ifdef __GNUC__
#define BATCH_INLINE static inline __attribute__((always_inline))
#else
#define BATCH_INLINE static inline
#endif
#define EACH_LANE LANES_ARE_APART for (int k = 0; k < BATCH_LANES; k++)

BATCH_INLINE Lane mask_of(int condition) { return (Lane)-condition; }
BATCH_INLINE Lane pick(Lane mask, Lane a, Lane b) { return (Lane)((mask & a) | (~mask & b)); }
BATCH_INLINE Lane lower(Lane a, Lane b) { return a < b ? a : b; }
BATCH_INLINE Lane higher(Lane a, Lane b) { return a > b ? a : b; }

/* Slide from the j-th cell of row i. Hook values are right in column order only. */
BATCH_INLINE void slide_lanes(Lanes16 *b, int i, int j, int record)
{
    BatchCell moves = {0}, downs = {0};
    int height = i;
    for (int first = j; first < b->length[height]; first -= first ? b->indent : 0, height++) {
        BatchCell *cell = b->cells + b->starts[height] + first;
        int stride = b->strides[height];
        for (BatchCell *end = cell + (b->length[height] - first); cell < end; cell++)
            EACH_LANE {
                Lane here = cell[0][k], right = cell[1][k], under = cell[stride][k];
                Lane low = lower(right, under), high = higher(here, low);
                Lane down = mask_of(under < right), move = mask_of(here > low);
                cell[0][k] = lower(here, low);
                cell[stride][k] = higher(under, high & down);
                cell[1][k] = higher(right, high & ~down);
                moves[k] -= move;
                downs[k] -= record ? move & down : 0;
            }
    }
    EACH_LANE b->exchanges[k] += moves[k];
    for (int a = i; record && a < height; a++) {
        Lane *value = b->hooks[b->starts[a] + j], *next = b->hooks[b->starts[a + 1] + j];
        Lane depth = (Lane)(a - i);
        EACH_LANE {
            Lane unless_passed = pick(mask_of(downs[k] == depth), moves[k] - downs[k], value[k]);
            value[k] = pick(mask_of(downs[k] > depth), next[k] - 1, unless_passed);
        }
    }
}

/* Undo the slide from (i, j), whose column has this height. The ways back from the candidates
   form a tree. One pass marks its edges, and another follows it from (i, j): to the right if it
   can, and else down unless it stands on a candidate. */
BATCH_INLINE void unslide_lanes(Lanes16 *b, int i, int j, int height)
{
    for (int a = height - 1; a >= i; a--) {
        const Lane *named = b->hooks[b->starts[a] + j];
        int stride = b->strides[a], above = a > i ? b->strides[a - 1] : 0;
        BatchCell leftwards = {0};
        for (int x = b->length[a] - 1, p = b->starts[a] + x; x >= j; x--, p--) {
            const Lane *up = b->cells[p - above], *left = b->cells[p - 1];
            Lane *from_right = b->from_right[p], *arrives = b->from_below[p + stride];
            Lane *upwards = b->from_below[p], arm = (Lane)(x - j);
            Lane may_rise = mask_of(a > i), must_rise = mask_of(x == j);
            EACH_LANE {
                Lane is_on_way = leftwards[k] | arrives[k] | mask_of(named[k] == arm);
                Lane rises = may_rise & (must_rise | mask_of(up[k] > left[k]));
                from_right[k] = leftwards[k];
                upwards[k] = is_on_way & rises;
                leftwards[k] = is_on_way & ~rises;
            }
        }
    }
    Lane *home = b->cells[b->starts[i] + j];
    BatchCell carried, downs = {0};
    EACH_LANE carried[k] = home[k];
    for (int x = j; x < b->length[i]; x++)
        EACH_LANE b->descends[x][k] = mask_of(x == j);
    for (int a = i; a < height; a++) {
        const Lane *named = b->hooks[b->starts[a] + j];
        BatchCell passes = {0};
        for (int x = j, p = b->starts[a] + j; x < b->length[a]; x++, p++) {
            Lane *cell = b->cells[p], *from_right = b->from_right[p], *descends = b->descends[x];
            Lane arm = (Lane)(x - j);
            EACH_LANE {
                Lane old = cell[k], is_here = passes[k] | descends[k];
                cell[k] = pick(is_here, carried[k], old);
                carried[k] = pick(is_here, old, carried[k]);
                descends[k] = is_here & ~from_right[k] & mask_of(named[k] != arm);
                downs[k] -= descends[k];
                passes[k] = is_here & from_right[k];
            }
        }
    }
    EACH_LANE home[k] = carried[k];
    for (int a = height - 1; a > i; a--) {
        Lane *value = b->hooks[b->starts[a] + j], *previous = b->hooks[b->starts[a - 1] + j];
        Lane depth = (Lane)(a - i);
        EACH_LANE value[k] = pick(mask_of(downs[k] >= depth), previous[k] + 1, value[k]);
    }
}

enum { BATCH_SLIDE, BATCH_RECORD, BATCH_UNSLIDE };

BATCH_INLINE void any_batch_step(Lanes16 *b, int step, int i, int j)
{
    int height = i;
    if (step == BATCH_SLIDE)
        slide_lanes(b, i, j, 0);
    else if (step == BATCH_RECORD)
        slide_lanes(b, i, j, 1);
    else {
        while (b->length[height] > j)
            height++;
        unslide_lanes(b, i, j, height);
    }
}

#if defined(__GNUC__) && defined(__x86_64__) && !defined(SAGE_NPS_128_BITS) \
    && !defined(SAGE_NPS_PORTABLE)
__attribute__((target("avx2"))) static void avx2_batch_step(Lanes16 *b, int step, int i, int j)
{
    any_batch_step(b, step, i, j);
}

#define batch_step(...) \
    (__builtin_cpu_supports("avx2") ? avx2_batch_step(__VA_ARGS__) : any_batch_step(__VA_ARGS__))
#else
#define batch_step any_batch_step
#endif
#endif
