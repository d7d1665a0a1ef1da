/* Many slides at once, one in each lane of a vector. wavefront.pyx arranges the cells for it.

   A step on antidiagonal d reads two adjacent cells of d + 1 and writes one cell of d. So slides
   that stay two antidiagonals apart can step together, and each sees what it would see alone.

   Time passes in rounds of a few ticks, in each of which every lane takes a step. Lanes are given
   out and taken back between rounds only, so a round has no branch that depends on the entries.
   An idle lane rests on place 0, which is no cell and has only padding for neighbours. */

#ifndef SAGE_NPS_WAVEFRONT_H
#define SAGE_NPS_WAVEFRONT_H

#include <limits.h>
#include <stdint.h>
#include <string.h>

/* Slides leave in convoys, the next when the last has thinned to its stragglers. Those that follow
   closely find their cells in the cache, however large the shape. */
enum { WAVE_TICKS = 8, WAVE_CONVOY = 128, WAVE_STRAGGLERS = 80 };
enum { WAVE_LANES = WAVE_CONVOY + WAVE_STRAGGLERS };

typedef struct {
    int *cells;
    const int *links; /* each place's right neighbour, or NULL if that is `stride` further on */
    int stride;
    int content; /* 1 for the slides of tabloids.pyx, and else 0 */
    int slides;
    const int *starts, *diagonals; /* of each slide: its first place, and that antidiagonal */
    int *ends;                     /* of each slide: receives its last place */

    int started, moving;
    int boarding; /* how many more slides may join the last convoy */
    int64_t exchanges;
    /* Of each lane. Places rise along a slide, so the largest one reached is where it stopped. */
    int place[WAVE_LANES], entry[WAVE_LANES], reached[WAVE_LANES];
    int slide[WAVE_LANES], diagonal[WAVE_LANES];
} Wave;

static inline void wave_reset(Wave *wave)
{
    wave->started = wave->moving = wave->boarding = 0;
    wave->exchanges = 0;
    for (int lane = 0; lane < WAVE_LANES; lane++)
        wave->place[lane] = wave->entry[lane] = wave->reached[lane] = wave->diagonal[lane] = 0;
}

/* Each of these headers defines the type Lanes, of WAVE_WIDTH integers, and what C's operators
   cannot do with it: lanes_min, lanes_max, lanes_of an array, lanes_bits with a bit for each lane
   that holds -1, and lanes_gather, which reads cells[q[k]] and the cell after it into lane k.
   SAGE_NPS_128_BITS selects the narrow vectors on x86, for the benchmark. */
#if defined(__GNUC__) && !defined(SAGE_NPS_PORTABLE)
#define WAVE_INLINE static inline WAVE_TARGET __attribute__((always_inline))
#if defined(__aarch64__) || defined(SAGE_NPS_128_BITS)
#include "lanes_128.h"
#elif defined(__x86_64__)
#include "lanes_avx2.h"
#endif
#endif

#ifdef WAVE_WIDTH

static inline int wave_width(void)
{
    return WAVE_SUPPORTED ? WAVE_WIDTH : 0;
}

typedef Lanes Unaligned __attribute__((aligned(4), may_alias));

WAVE_INLINE Lanes wave_load(const int *lanes)
{
    return *(const Unaligned *)lanes;
}

WAVE_INLINE void wave_store(int *lanes, Lanes values)
{
    *(Unaligned *)lanes = values;
}

/* Step the lanes of one vector, and return -1 in each that made an exchange. */
WAVE_INLINE Lanes wave_step(Wave *wave, intptr_t lane, int *cells, const int *links, int stride,
                            int content)
{
    /* Volatile, since lanes pass through memory faster than they are extracted from a vector. */
    const volatile int *place = wave->place + lane;
    intptr_t p[WAVE_WIDTH], q[WAVE_WIDTH];
#pragma GCC unroll 8
    for (int k = 0; k < WAVE_WIDTH; k++) {
        p[k] = place[k];
        q[k] = links ? links[p[k]] : p[k];
    }
    Lanes right, under;
    lanes_gather(links ? cells : cells + stride, q, &right, &under);
    Lanes here = wave_load(wave->place + lane), entry = wave_load(wave->entry + lane);
    Lanes smaller = lanes_min(right, under), moves = entry > lanes_min(right - content, under);
    Lanes there = (links ? lanes_of(q) : here + stride) - (right > under);
    wave_store(wave->place + lane, there & moves);
    wave_store(wave->reached + lane, lanes_max(here, wave_load(wave->reached + lane)));
    int left_behind[WAVE_WIDTH];
    wave_store(left_behind, content ? (smaller & moves) | (entry & ~moves) : lanes_min(smaller, entry));
    if (content)
        wave_store(wave->entry + lane, entry + (((right > under) | 1) & moves));
#pragma GCC unroll 8
    for (int k = 0; k < WAVE_WIDTH; k++)
        cells[p[k]] = left_behind[k];
    return moves;
}

/* Give lanes to the slides that can start in this round. launches[t] says whether one does at
   tick t. Its diagonal counts from the round's start, as if it had been moving since. */
WAVE_INLINE void wave_board(Wave *wave, char *launches)
{
    int rear = INT_MAX - WAVE_TICKS, lane = wave->moving, slide = wave->started;
    if (wave->boarding == 0 && lane <= WAVE_STRAGGLERS)
        wave->boarding = WAVE_CONVOY;
    int last = wave->slides - slide < wave->boarding ? wave->slides : slide + wave->boarding;
    if (slide < last)
        for (int k = 0; k < lane; k++)
            rear = wave->diagonal[k] < rear ? wave->diagonal[k] : rear;
    for (int tick = 0; tick < WAVE_TICKS; tick++) {
        launches[tick] = slide < last && wave->diagonals[slide] + 2 <= rear + tick;
        if (launches[tick]) {
            wave->diagonal[lane] = rear = wave->diagonals[slide] - tick;
            wave->entry[lane] = wave->cells[wave->starts[slide]];
            wave->reached[lane] = 0;
            wave->slide[lane++] = slide++;
        }
    }
    wave->boarding -= slide - wave->started;
    wave->started = slide;
    wave->moving = lane;
}

/* Take back the lanes of the slides that have stopped, and fill the gaps from the end. */
WAVE_INLINE void wave_retire(Wave *wave)
{
    int moving = wave->moving;
    for (int first = (moving - 1) & -64; first >= 0; first -= 64) {
        int count = moving - first < 64 ? moving - first : 64;
        uint64_t stopped = 0;
        for (int k = 0; k < count; k += WAVE_WIDTH) {
            int *diagonal = wave->diagonal + first + k;
            stopped |= (uint64_t)lanes_bits(wave_load(wave->place + first + k) == 0) << k;
            wave_store(diagonal, wave_load(diagonal) + (int)WAVE_TICKS);
        }
        stopped &= UINT64_MAX >> (64 - count);
        while (stopped) {
            int bit = 63 - __builtin_clzll(stopped), lane = first + bit;
            stopped ^= (uint64_t)1 << bit;
            wave->ends[wave->slide[lane]] = wave->reached[lane];
            moving--;
            wave->place[lane] = wave->place[moving];
            wave->entry[lane] = wave->entry[moving];
            wave->slide[lane] = wave->slide[moving];
            wave->diagonal[lane] = wave->diagonal[moving];
            wave->reached[lane] = wave->place[moving] = 0;
        }
    }
    wave->moving = moving;
}

WAVE_INLINE void wave_round_with(Wave *wave, const int *links, int content)
{
    int *cells = wave->cells, stride = wave->stride, fresh = wave->moving;
    const int *start = wave->starts + wave->started;
    char launches[WAVE_TICKS];
    Lanes exchanges = {0};
    wave_board(wave, launches);
    intptr_t lanes = wave->moving;
    for (int tick = 0; tick < WAVE_TICKS; tick++) {
        if (launches[tick])
            wave->place[fresh++] = *start++;
        for (intptr_t lane = 0; lane < lanes; lane += WAVE_WIDTH)
            exchanges -= wave_step(wave, lane, cells, links, stride, content);
    }
    for (int k = 0; k < WAVE_WIDTH; k++)
        wave->exchanges += exchanges[k];
    wave_retire(wave);
}

WAVE_TARGET static inline void wave_round(Wave *wave)
{
    if (wave->links)
        wave->content ? wave_round_with(wave, wave->links, 1) : wave_round_with(wave, wave->links, 0);
    else
        wave->content ? wave_round_with(wave, 0, 1) : wave_round_with(wave, 0, 0);
}

#else

static inline int wave_width(void)
{
    return 0;
}

/* Never reached: it only lets the callers compile. */
static inline void wave_round(Wave *wave)
{
    wave->started = wave->slides;
}

#endif
#endif
