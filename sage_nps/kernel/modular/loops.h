/* Loops over residues. arithmetic.h includes this once for each variant, and states the bounds. */

#define EACH(k, count) for (ptrdiff_t k = 0; k < (((count) + 3) & ~(ptrdiff_t) 3); k += LANES)

/* out = a b */
TARGET static inline void VARIANT(multiply)(double* out, const double* a, const double* b,
                                            ptrdiff_t count, Modulus m) {
    EACH(k, count) STORE(out + k, TIMES(LOAD(a + k), LOAD(b + k)));
}

/* out += a b */
TARGET static inline void VARIANT(add_products)(double* out, const double* a, const double* b,
                                                ptrdiff_t count, Modulus m) {
    EACH(k, count) STORE(out + k, REDUCED(LOAD(out + k) + TIMES(LOAD(a + k), LOAD(b + k))));
}

/* out += a b factors, where the four factors repeat. Each call adds below p, unreduced. */
TARGET static inline void VARIANT(add_weighted)(double* out, const double* a, const double* b,
                                                const double* factors, ptrdiff_t count, Modulus m) {
    EACH(k, count) {
        Vector product = TIMES(TIMES(LOAD(a + k), LOAD(b + k)), LOAD(factors + (k & 3)));
        STORE(out + k, LOAD(out + k) + product);
    }
}

/* out = factor a */
TARGET static inline void VARIANT(scale)(double* out, const double* a, double factor,
                                         ptrdiff_t count, Modulus m) {
    EACH(k, count) STORE(out + k, TIMES(LOAD(a + k), SPREAD(factor)));
}

/* out = a + factor b */
TARGET static inline void VARIANT(add_multiple)(double* out, const double* a, const double* b,
                                                double factor, ptrdiff_t count, Modulus m) {
    EACH(k, count) STORE(out + k, REDUCED(LOAD(a + k) + TIMES(LOAD(b + k), SPREAD(factor))));
}

TARGET static inline double VARIANT(dot)(const double* a, const double* b, ptrdiff_t count,
                                         Modulus m) {
    Vector sum = SPREAD(0.0);
    double lanes[LANES], total = 0;
    EACH(k, count) {
        sum = sum + TIMES(LOAD(a + k), LOAD(b + k));
        if (k / LANES % 8 == 7) sum = REDUCED(sum);
    }
    STORE(lanes, REDUCED(sum));
    for (int k = 0; k < LANES; k++) total += lanes[k];
    return reduced(total, m);
}

/* low, high = low + root high, low - root high */
TARGET static inline void VARIANT(split)(double* low, double* high, double root, ptrdiff_t count,
                                         Modulus m) {
    EACH(k, count) {
        Vector a = REDUCED(LOAD(low + k)), b = TIMES(LOAD(high + k), SPREAD(root));
        STORE(low + k, a + b);
        STORE(high + k, a - b);
    }
}

/* low, high = low + high, root (low - high) */
TARGET static inline void VARIANT(join)(double* low, double* high, double root, ptrdiff_t count,
                                        Modulus m) {
    EACH(k, count) {
        Vector a = LOAD(low + k), b = LOAD(high + k);
        STORE(low + k, REDUCED(a + b));
        STORE(high + k, TIMES(a - b, SPREAD(root)));
    }
}

/* Two levels of split, on each of some neighbouring nodes. The results are below 3p. */
TARGET static inline void VARIANT(split_twice)(double* x, ptrdiff_t quarter, ptrdiff_t first,
                                               ptrdiff_t nodes, const double* roots, Modulus m) {
    for (ptrdiff_t node = first; node < first + nodes; node++, x += 4 * quarter) {
        Vector root = SPREAD(roots[node]);
        Vector left = SPREAD(roots[2 * node]), right = SPREAD(roots[2 * node + 1]);
        for (double* y = x; y < x + quarter; y += LANES) {
            Vector a = REDUCED(LOAD(y)), b = LOAD(y + quarter);
            Vector c = TIMES(LOAD(y + 2 * quarter), root), d = TIMES(LOAD(y + 3 * quarter), root);
            Vector upper = TIMES(b + d, left), lower = TIMES(b - d, right);
            STORE(y, a + c + upper);
            STORE(y + quarter, a + c - upper);
            STORE(y + 2 * quarter, a - c + lower);
            STORE(y + 3 * quarter, a - c - lower);
        }
    }
}

/* Two levels of join. The sums of four residues are the largest factors of all, at 16p. */
TARGET static inline void VARIANT(join_twice)(double* x, ptrdiff_t quarter, ptrdiff_t first,
                                              ptrdiff_t nodes, const double* roots, Modulus m) {
    for (ptrdiff_t node = first; node < first + nodes; node++, x += 4 * quarter) {
        Vector root = SPREAD(roots[node]);
        Vector left = SPREAD(roots[2 * node]), right = SPREAD(roots[2 * node + 1]);
        for (double* y = x; y < x + quarter; y += LANES) {
            Vector a = LOAD(y), b = LOAD(y + quarter);
            Vector c = LOAD(y + 2 * quarter), d = LOAD(y + 3 * quarter);
            Vector upper = TIMES(a - b, left), lower = TIMES(c - d, right);
            STORE(y, REDUCED((a + b) + (c + d)));
            STORE(y + quarter, upper + lower);
            STORE(y + 2 * quarter, TIMES((a + b) - (c + d), root));
            STORE(y + 3 * quarter, TIMES(upper - lower, root));
        }
    }
}

/* A whole transform, as field.pyx describes it. What fits in the first cache goes level by level. */
TARGET static void VARIANT(forward)(double* x, ptrdiff_t length, ptrdiff_t width, ptrdiff_t node,
                                    const double* roots, Modulus m) {
    ptrdiff_t size = length * width, nodes = 1;
    if (length >= 4 && size > 2048) {
        VARIANT(split_twice)(x, size / 4, node, 1, roots, m);
        for (int k = 0; k < 4; k++)
            VARIANT(forward)(x + k * (size / 4), length / 4, width, 4 * node + k, roots, m);
        return;
    }
    if (length & 0x2AAAAAAA) {
        VARIANT(split)(x, x + size / 2, roots[node], size / 2, m);
        nodes = 2;
    }
    for (; nodes < length; nodes *= 4)
        VARIANT(split_twice)(x, size / (4 * nodes), node * nodes, nodes, roots, m);
}

TARGET static void VARIANT(backward)(double* x, ptrdiff_t length, ptrdiff_t width, ptrdiff_t node,
                                     const double* roots, Modulus m) {
    ptrdiff_t size = length * width;
    if (length >= 4 && size > 2048) {
        for (int k = 0; k < 4; k++)
            VARIANT(backward)(x + k * (size / 4), length / 4, width, 4 * node + k, roots, m);
        VARIANT(join_twice)(x, size / 4, node, 1, roots, m);
        return;
    }
    for (ptrdiff_t nodes = length / 4; nodes; nodes /= 4)
        VARIANT(join_twice)(x, size / (4 * nodes), node * nodes, nodes, roots, m);
    if (length & 0x2AAAAAAA) VARIANT(join)(x, x + size / 2, roots[node], size / 2, m);
}

/* A tile of 8 by 8; to and from are the distances between rows. */
TARGET static inline void VARIANT(transpose)(double* out, ptrdiff_t to, const double* in,
                                             ptrdiff_t from) {
    for (int i = 0; i < 8; i += 4)
        for (int j = 0; j < 8; j += 4)
            VARIANT(transpose_four)(out + j * to + i, to, in + i * from + j, from);
}

/* a, b = a c + (x - y) b d, a c - (x - y) b d on tiles, with x by the column and y by the row. */
TARGET static inline void VARIANT(pack)(double* a, double* b, const double* c, const double* d,
                                        const double* x, const double* y, Modulus m) {
    EACH(k, 64) {
        Vector even = TIMES(LOAD(a + k), LOAD(c + k)), odd = TIMES(LOAD(b + k), LOAD(d + k));
        odd = TIMES(odd, LOAD(x + k % 8) - SPREAD(y[k / 8]));
        STORE(a + k, even + odd);
        STORE(b + k, even - odd);
    }
}

static inline const Loops* VARIANT(loops)(void) {
    static const Loops loops = {
        NAME,
        VARIANT(multiply), VARIANT(add_products), VARIANT(scale),     VARIANT(add_multiple),
        VARIANT(dot),      VARIANT(split),        VARIANT(join),      VARIANT(forward),
        VARIANT(backward), VARIANT(transpose),    VARIANT(pack),      VARIANT(add_weighted),
    };
    return &loops;
}

#undef EACH
#undef NAME
#undef VARIANT
#undef TARGET
#undef LANES
#undef Vector
#undef LOAD
#undef STORE
#undef SPREAD
#undef TIMES
#undef REDUCED
