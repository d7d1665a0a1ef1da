/* The obvious C loops for a square, which the benchmark compiles with -O2 as its baselines. */

#include <limits.h>
#include <stdint.h>
#include <stdlib.h>

/* Sort in column order, one slide at a time, and return the number of exchanges. */
int64_t slide_loop(int side, const int *filling)
{
    int width = side + 1;
    int *board = malloc(sizeof(int) * width * width);
    int64_t exchanges = 0;
    for (int i = 0; i < width; i++)
        for (int j = 0; j < width; j++)
            board[i * width + j] = i < side && j < side ? filling[i * side + j] : INT_MAX;
    for (int j = side - 1; j >= 0; j--)
        for (int i = side - 1; i >= 0; i--) {
            int place = i * width + j, entry = board[place];
            for (;;) {
                int next = board[place + width] < board[place + 1] ? place + width : place + 1;
                if (board[next] > entry)
                    break;
                board[place] = board[next];
                place = next;
                exchanges++;
            }
            board[place] = entry;
        }
    free(board);
    return exchanges;
}

static uint32_t below(uint64_t *state, uint32_t bound)
{
    *state ^= *state << 13;
    *state ^= *state >> 7;
    *state ^= *state << 17;
    return (*state >> 32) * bound >> 32;
}

/* Fill the tableau by the hook walk. The start is found by rejection from the bounding box. */
void hook_walk(int side, int *tableau)
{
    int *length = malloc(sizeof(int) * side), *height = malloc(sizeof(int) * side);
    uint64_t state = 88172645463325252ULL;
    for (int k = 0; k < side; k++)
        length[k] = height[k] = side;
    for (int left = side * side; left > 0; left--) {
        int i, j;
        do {
            i = below(&state, height[0]);
            j = below(&state, length[0]);
        } while (j >= length[i]);
        for (;;) {
            int arm = length[i] - j - 1, hook = arm + height[j] - i - 1;
            if (hook == 0)
                break;
            int step = below(&state, hook) + 1;
            if (step <= arm)
                j += step;
            else
                i += step - arm;
        }
        tableau[i * side + j] = left;
        length[i]--;
        height[j]--;
    }
    free(length);
    free(height);
}
