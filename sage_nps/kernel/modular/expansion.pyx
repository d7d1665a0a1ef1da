r"""
The hook expansion modulo primes, compiled

:mod:`sage_nps.kernel.plain.modular.expansion` defines what this computes, and the manual's page on
the hook expansion explains both ways to the terms with two hooks.
"""

cimport cython
from libc.string cimport memcpy, memset

from sage_nps.kernel.checks cimport require_parts
from sage_nps.kernel.modular.arithmetic cimport Modulus, prefetch_tile, reduced, times
from sage_nps.kernel.modular.field cimport Field, rounded_up
from sage_nps.kernel.watch cimport tick


def average_residues(shape, primes, bint by_pairs, poll=None, variant=None):
    """Return the average complexity of a nonempty shape modulo each of the primes."""
    cdef Expansion expansion = start(shape, primes, by_pairs, poll, variant)
    return [expansion.average() for _ in primes if expansion.expand()]


def coefficient_residues(shape, primes, bint by_pairs, poll=None, variant=None):
    """Return the coefficients `c_k` of the hook expansion modulo each of the primes."""
    cdef Expansion expansion = start(shape, primes, by_pairs, poll, variant)
    return [expansion.export(expansion.c, expansion.terms) for _ in primes if expansion.expand()]


cdef Expansion start(shape, primes, bint by_pairs, poll, variant):
    require_parts(shape)
    if not shape:
        raise ValueError("the kernel takes no empty shape for a residue")
    cdef Expansion expansion = Pairs() if by_pairs else Grid()
    expansion.rows, expansion.columns = len(shape), shape[0]
    cdef Py_ssize_t i, span = expansion.rows + expansion.columns
    expansion.terms = 2 * span
    expansion.points = 2 * span - 3 if by_pairs else rounded_up(span, 8)
    expansion.prepare(primes, poll, variant, 2 * span + 24, expansion.points)
    expansion.parts = expansion.allocate(len(shape))
    for i in range(len(shape)):
        expansion.parts[i] = shape[i]
    expansion.e, expansion.s = expansion.allocate(len(shape) + 8), expansion.allocate(span + 8)
    expansion.c, expansion.row = expansion.allocate(expansion.top), expansion.allocate(span + 8)
    expansion.sums = expansion.allocate(expansion.top)
    expansion.reserve()
    return expansion


@cython.internal
cdef class Expansion(Field):
    cdef Py_ssize_t rows, columns, terms, points
    cdef double* parts
    cdef double* e
    cdef double* s  # S(p, q) for one p
    cdef double* c
    cdef double* sums  # the terms with two hooks at k - 2, without (-1)^k (k - 2)! / scale
    cdef double* row  # scratch

    # A subclass allocates, is shown each row of S, and then fills sums and returns the scale.
    cdef int reserve(self) except -1:
        raise NotImplementedError

    cdef void keep(self, Py_ssize_t p) noexcept nogil:
        pass

    cdef double sum_two_hooks(self) except? 0 nogil:
        return 0

    cdef bint expand(self) except -1:
        # Fill c modulo the next prime.
        if not self.next_prime():
            return False
        cdef Modulus m = self.modulus
        cdef Py_ssize_t k
        cdef double term, scale
        with nogil:
            self.sum_one_hook()
            memset(self.sums, 0, self.top * sizeof(double))
            scale = self.inverse(self.sum_two_hooks())
            self.loops.multiply(self.sums, self.sums, self.factorial, self.terms, m)
            self.loops.scale(self.sums, self.sums, scale, self.terms, m)
            self.loops.multiply(self.c + 3, self.c + 3, self.factorial, self.terms, m)
            self.loops.multiply(self.c + 3, self.c + 3, self.inverse_factorial + 3, self.terms, m)
            for k in range(3, self.terms):
                term = 2 * self.c[k] + self.sums[k - 2]
                self.c[k] = -term if k & 1 else term
        return True

    cdef int sum_one_hook(self) except -1 nogil:
        # Sets c_2, and leaves the other c_k without their factor 2 (-1)^k (k - 3)! / k!.
        cdef Modulus m = self.modulus
        cdef Py_ssize_t i, p, r = self.rows
        cdef double* e = self.e
        cdef double* s = self.s
        cdef double* row = self.row
        cdef const double* inverse = self.inverse_factorial
        cdef double two_cells
        memset(self.c, 0, self.top * sizeof(double))
        memset(e, 0, (r + 8) * sizeof(double))
        e[0] = 1
        for i in range(r):
            self.loops.multiply(row, e, self.number + <Py_ssize_t> self.parts[r - 1 - i], i + 1, m)
            self.loops.add_multiple(e + 1, e + 1, row, 1, i + 1, m)
            tick(&self.watch, i)
        memcpy(s, e + 1, (r + 7) * sizeof(double))
        two_cells = s[1]
        for p in range(self.columns):
            self.keep(p)
            if p == 1:
                two_cells += s[0]
            if p:
                self.loops.multiply(row, s + 1, inverse, r - 1, m)
                self.loops.add_multiple(
                    self.c + p + 2, self.c + p + 2, row, inverse[p - 1], r - 1, m
                )
            self.loops.add_multiple(row, s + 1, e + 1, -s[0], r, m)
            self.loops.add_products(row, s, self.number + p + 1, r, m)
            for i in range(r):
                s[i] = -row[i]
            tick(&self.watch, 40 + 2 * r)
        self.c[2] = times(two_cells, (m.prime + 1) / 2, m)
        return 0

    cdef average(self):
        cdef Modulus m = self.modulus
        cdef Py_ssize_t k
        cdef double* weight = self.sums  # H_k - 1
        self.loops.multiply(weight + 1, self.factorial, self.inverse_factorial + 1, self.terms, m)
        weight[0] = weight[1] = 0
        for k in range(2, self.terms):
            weight[k] = reduced(weight[k - 1] + weight[k], m)
        memset(weight + self.terms, 0, 4 * sizeof(double))
        cdef double total = self.loops.dot(weight, self.c, self.terms, m)
        return self.export(&total, 1)[0]


@cython.final
@cython.internal
cdef class Pairs(Expansion):
    # Univariate products for each pair of legs, four pairs side by side.
    cdef double* table  # S(p, q) at q * columns + p
    cdef double* share
    cdef double* strips[5]  # the factors a, b and a', and the sums of a b and of a' b

    cdef int reserve(self) except -1:
        self.table = self.allocate(int(self.rows) * self.columns)
        self.share = self.allocate(self.columns)
        for k in range(5):
            self.strips[k] = self.allocate(4 * self.length)
        return 0

    cdef void keep(self, Py_ssize_t p) noexcept nogil:
        cdef Py_ssize_t q
        for q in range(self.rows):
            self.table[q * self.columns + p] = self.s[q]

    cdef double sum_two_hooks(self) except? 0 nogil:
        cdef Py_ssize_t k, q1, q2, legs = 0, done = 0, r = self.rows
        cdef double* plain = self.strips[3]
        cdef double* weighted = self.strips[4]
        # A second leg that does not fit in the shape contributes nothing.
        while legs + 1 < r and self.parts[legs + 1] > 1:
            legs += 1
        cdef double pairs = legs * (r - (legs + 1) / 2.0)
        self.clear(0, 5)
        for q2 in range(legs):
            for q1 in range(q2 + 1, r):
                self.load(done % 4, q1, q2)
                done += 1
                if done % 4 == 0 or done == pairs:
                    self.reached(done / pairs)
                    self.accumulate()
        self.interpolate(plain, self.length, 4, self.points)
        self.interpolate(weighted, self.length, 4, self.points)
        for k in range(self.points):
            self.sums[k] = reduced(sum_of_four(weighted + 4 * k), self.modulus)
            self.sums[k] -= times(sum_of_four(plain + 4 * k), k, self.modulus)
            tick(&self.watch, 4)
        return self.length

    cdef void clear(self, int first, int last) noexcept nogil:
        cdef int k
        for k in range(first, last):
            memset(self.strips[k], 0, 4 * self.points * sizeof(double))

    cdef void load(self, Py_ssize_t lane, Py_ssize_t q1, Py_ssize_t q2) noexcept nogil:
        # The factor p1 - p2 is (2 p1 + q1 + q2) - (k - 2), and a' carries its first part.
        cdef Modulus m = self.modulus
        cdef Py_ssize_t p, columns = self.columns
        cdef const double* inverse = self.inverse_factorial
        cdef double* row = self.row
        self.loops.multiply(self.share, inverse + q1 + 1, inverse + q2 + 1, columns, m)
        self.loops.multiply(row, self.share, self.table + q2 * columns, columns, m)
        self.loops.scale(row, row, 2 * (q1 - q2), columns, m)
        for p in range(columns):
            self.strips[1][4 * (p + q2) + lane] = row[p]
        self.loops.multiply(row, self.share, self.table + q1 * columns, columns, m)
        for p in range(columns):
            self.strips[0][4 * (p + q1) + lane] = row[p]
            self.share[p] = 2 * p + q1 + q2
        self.loops.multiply(row, row, self.share, columns, m)
        for p in range(columns):
            self.strips[2][4 * (p + q1) + lane] = row[p]

    cdef int accumulate(self) except -1 nogil:
        cdef Py_ssize_t k, size = 4 * self.points
        for k in range(3):
            self.evaluate(
                self.strips[k], self.length, 4, 0, self.rows + self.columns - 1, self.points
            )
        self.loops.add_products(self.strips[3], self.strips[0], self.strips[1], size, self.modulus)
        self.loops.add_products(self.strips[4], self.strips[2], self.strips[1], size, self.modulus)
        self.clear(0, 3)
        return 0


cdef inline double sum_of_four(const double* x) noexcept nogil:
    return x[0] + x[1] + x[2] + x[3]


@cython.final
@cython.internal
cdef class Grid(Expansion):
    # The bivariate products X and Y, as Z = X + (x - y) Y. A table is cut into strips of eight
    # columns, each of which is contiguous and consists of tiles of 8 by 8.
    cdef Py_ssize_t strip  # the distance from one strip to the next
    cdef double* factors[2]  # G_0 and G_1; a row is a power of x, later a value of x
    cdef double* work[2]
    cdef double* grid
    cdef double* point
    cdef double* weight  # U(P, Q) for one Q, at P + Q
    cdef double* odd_sums

    cdef int reserve(self) except -1:
        self.strip = 8 * self.points
        for k in range(2):
            self.factors[k] = self.allocate(int(self.points) * rounded_up(self.rows, 8))
            self.work[k] = self.allocate(8 * self.length)
        self.grid = self.allocate(int(self.points) * self.points)
        self.point = self.allocate(self.points)
        self.weight, self.odd_sums = self.allocate(self.top), self.allocate(self.top)
        return 0

    cdef void keep(self, Py_ssize_t p) noexcept nogil:
        cdef Py_ssize_t k, j, tiles = (self.rows + 7) // 8
        for k in range(2):
            self.loops.multiply(
                self.row, self.s, self.inverse_factorial + p + 1 - k, 8 * tiles, self.modulus
            )
            for j in range(tiles):
                memcpy(self.factors[k] + j * self.strip + 8 * p, self.row + 8 * j, 64)

    cdef double sum_two_hooks(self) except? 0 nogil:
        cdef Py_ssize_t i, k, n = self.points, tiles = n // 8, filled = (self.rows + 7) // 8
        cdef double* work = self.work[0]
        cdef double* strip
        for i in range(n):
            self.point[i] = -self.roots[i // 2] if i & 1 else self.roots[i // 2]
        for k in range(2):
            for i in range(filled):
                strip = self.factors[k] + i * self.strip
                memcpy(work, strip, 64 * self.columns)
                self.evaluate(work, self.length, 8, 0, self.columns, n)
                memcpy(strip, work, 64 * n)
        for i in range(tiles):
            self.reached(0.2 + 0.4 * i / tiles)
            for k in range(2):
                self.gather(self.work[k], self.factors[k] + 64 * i, filled)
                self.evaluate(self.work[k], self.length, 8, 0, self.rows, n)
            self.multiply(i)
        for i in range(tiles):
            self.reached(0.6 + 0.15 * i / tiles)
            strip = self.grid + i * self.strip
            memcpy(work, strip, 64 * n)
            self.interpolate(work, self.length, 8, n)
            memcpy(strip, work, 64 * n)
        self.start_weights()
        for i in range(tiles):
            self.reached(0.75 + 0.25 * i / tiles)
            self.gather(work, self.grid + 64 * i, tiles)
            self.interpolate(work, self.length, 8, n)
            for k in range(tiles):
                self.loops.transpose(self.work[1] + 8 * k, n, work + 64 * k, 8)
            for k in range(8):
                self.weigh(8 * i + k, self.work[1] + k * n)
        for k in range(self.terms):
            self.sums[k] -= self.odd_sums[k + 1]
        return times(self.length, self.length, self.modulus)

    cdef void gather(self, double* out, const double* tile, Py_ssize_t count) noexcept nogil:
        # One tile from each strip, transposed.
        cdef Py_ssize_t j
        for j in range(count):
            if j + 3 < count:
                prefetch_tile(tile + (j + 3) * self.strip)
            self.loops.transpose(out + 64 * j, 8, tile + j * self.strip, 8)

    cdef void multiply(self, Py_ssize_t i) noexcept nogil:
        # The work strips hold G_0 and G_1 at the i-th eight values of x. A tile of them needs its
        # mirror image. Until that comes, it waits in the two tiles of Z that they will give.
        cdef Py_ssize_t j, tiles = self.points // 8
        cdef double[64] spare
        cdef double* here
        cdef double* mirrored
        for j in range(tiles):
            here = self.grid + i * self.strip + 64 * j
            mirrored = self.grid + j * self.strip + 64 * i
            if j + 3 < tiles:
                prefetch_tile(mirrored + 3 * self.strip)
            if j >= i:
                self.loops.transpose(mirrored, 8, self.work[0] + 64 * j, 8)
            if j > i:
                memcpy(here, self.work[1] + 64 * j, sizeof(spare))
                continue
            self.loops.transpose(spare, 8, mirrored if j < i else self.work[1] + 64 * j, 8)
            self.loops.pack(
                here, spare, self.work[0] + 64 * j, self.work[1] + 64 * j,
                self.point + 8 * i, self.point + 8 * j, self.modulus,
            )
            if j < i:
                self.loops.transpose(mirrored, 8, spare, 8)

    cdef void start_weights(self) noexcept nogil:
        cdef Py_ssize_t k
        cdef double power = 1
        memset(self.odd_sums, 0, self.top * sizeof(double))
        for k in range(2 * self.points):
            self.weight[k] = times(power - 1, self.inverse_factorial[k + 1], self.modulus)
            power = reduced(2 * power, self.modulus)

    cdef void weigh(self, Py_ssize_t Q, double* z) noexcept nogil:
        # z holds the coefficients of y^Q in Z.
        cdef Modulus m = self.modulus
        cdef Py_ssize_t n = self.points
        cdef const double* inverse = self.inverse_factorial
        cdef double* weight = self.weight + Q
        self.loops.add_products(self.odd_sums + Q, z, weight, n, m)
        self.loops.multiply(z, z, inverse, n, m)
        self.loops.add_multiple(self.sums + Q, self.sums + Q, z, inverse[Q], n, m)
        self.loops.add_multiple(
            weight + 1, weight + 1, inverse + 1, -inverse[Q + 1], 2 * n - Q - 1, m
        )
