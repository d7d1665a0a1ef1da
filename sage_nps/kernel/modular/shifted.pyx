r"""
The average on a shifted shape modulo primes, by products of polynomials, compiled

:mod:`sage_nps.kernel.plain.modular.shifted` defines what this computes. Here each of the four
lanes of a transform takes a quarter of the `y`. Those from `y = m` on add nothing. A *strip* holds
the coefficients or the values of four polynomials, one for each lane.
"""

cimport cython
from libc.string cimport memcpy, memset

from sage_nps.kernel.checks cimport indent_of, require_parts
from sage_nps.kernel.modular.arithmetic cimport Modulus, reduced, times
from sage_nps.kernel.modular.field cimport Field, power_of_two
from sage_nps.kernel.watch cimport tick


# The values of u_x and v_x. The index x grows by ``step`` from one lane to the next.
cdef struct Series:
    double* u
    double* v
    Py_ssize_t x
    Py_ssize_t step


def shifted_residues(shape, primes, poll=None, variant=None):
    """Return `C` for a nonempty shifted shape modulo each of the primes."""
    require_parts(shape)
    if not (shape and indent_of(shape)):
        raise ValueError("the kernel takes a nonempty ShiftedDiagram for a shifted residue")
    cdef ShiftedAverage average = ShiftedAverage()
    average.start(shape, primes, poll, variant)
    return [average.residue() for _ in primes if average.next_prime()]


@cython.final
@cython.internal
cdef class ShiftedAverage(Field):
    cdef Py_ssize_t rows, m, quarter
    cdef Py_ssize_t terms, points  # the coefficients of one pair, and the values of the total
    cdef double* parts
    cdef double* e
    # These three are 0 at negative indices, down to -top. The last is (-1)^k / k!.
    cdef double* padded_factorial
    cdef double* padded_inverse
    cdef double* exponential
    # Strips with one number in all lanes: e_j, j - 1, 1/j, (j - 1)!, and 1/j! over a length.
    cdef double* spread_e
    cdef double* lowered
    cdef double* reciprocal
    cdef double* rising
    cdef double* falling
    cdef Series[4] series
    cdef double* pairs[3]  # the coefficients of M_y, M_{y-1} and T_y
    cdef double* values[3]  # those of M_{y-1}, and two more factors
    cdef double* total
    cdef double* scratch

    cdef int start(self, shape, primes, poll, variant) except -1:
        cdef Py_ssize_t i, m = shape[0], top = 4 * m + 16
        self.terms = 2 * m + 1
        self.points = max(sum(shape[:4]), 2 * m + 1) + 1
        self.prepare(primes, poll, variant, top, self.points)
        self.rows, self.m, self.quarter = len(shape), m, (m + 2) // 4
        self.parts, self.e = self.allocate(self.rows), self.allocate(m + 1)
        for i in range(self.rows):
            self.parts[i] = shape[i]
        self.padded_factorial = self.allocate(2 * top + 1) + top
        self.padded_inverse = self.allocate(2 * top + 1) + top
        self.exponential = self.allocate(2 * top + 1) + top
        self.spread_e, self.lowered, self.reciprocal = self.strip(), self.strip(), self.strip()
        self.rising, self.falling = self.strip(), self.strip()
        self.total, self.scratch = self.strip(), self.strip()
        for i in range(4):
            self.series[i].u, self.series[i].v = self.strip(), self.strip()
        for i in range(3):
            self.pairs[i], self.values[i] = self.strip(), self.strip()
        return 0

    cdef double* strip(self) except NULL:
        return self.allocate(4 * self.length)

    cdef residue(self):
        cdef double result
        with nogil:
            self.fill_one_row_values()
            self.fill_weights()
            self.add_all_terms()
            result = self.weighted_total()
        return self.export(&result, 1)[0]

    cdef int fill_one_row_values(self) except -1 nogil:
        cdef Modulus m = self.modulus
        cdef double* e = self.e
        cdef double part, earlier, known
        cdef Py_ssize_t i, p
        memset(e, 0, (self.m + 1) * sizeof(double))
        e[0] = 1
        for i in range(self.rows):
            part, earlier = self.parts[i], 1
            for p in range(self.m):
                known, earlier = e[p + 1] + times(earlier, part + p, m), e[p + 1]
                e[p + 1] = reduced(known, m) + times(e[p], part - p, m)
            tick(&self.watch, 4 * self.m)
        return 0

    cdef int fill_weights(self) except -1 nogil:
        cdef Modulus m = self.modulus
        cdef Py_ssize_t j, k
        cdef double scale = self.inverse(power_of_two(self.terms + 1))
        for j in range(self.top + 1):
            self.padded_factorial[j] = self.factorial[j]
            self.padded_inverse[j] = self.inverse_factorial[j]
            self.exponential[j] = (1 - 2 * (j & 1)) * self.inverse_factorial[j]
        for k in range(4 * self.terms):
            j = k // 4
            self.spread_e[k], self.lowered[k] = self.e[j] if j <= self.m else 0, j - 1
            self.rising[k] = self.padded_factorial[j - 1]
            self.reciprocal[k] = times(self.rising[k], self.inverse_factorial[j], m)
            self.falling[k] = times(self.inverse_factorial[j], scale, m)
        return tick(&self.watch, 16 * self.top)

    cdef int add_all_terms(self) except -1 nogil:
        cdef Modulus m = self.modulus
        cdef Py_ssize_t y, lane, q = self.quarter, size = 4 * self.terms, count = 4 * self.points
        cdef Series* above = &self.series[0]  # y + 1
        cdef Series* upper = &self.series[1]  # y
        cdef Series* lower = &self.series[2]  # 1 - y
        cdef Series* below = &self.series[3]  # -y
        cdef double* now = self.pairs[0]
        cdef double* before = self.pairs[1]
        cdef double* t = self.pairs[2]
        cdef double* earlier = self.values[0]
        cdef double* first = self.values[1]
        cdef double* second = self.values[2]

        self.fill(above, 1, q)
        self.fill(lower, 1, -q)
        self.fill(below, 0, -q)
        self.pair(now, above, below)
        self.pair(t, above, lower)
        self.transform(earlier, now)
        memset(self.total, 0, count * sizeof(double))
        for y in range(1, q + 1):
            self.reached((y - 1.0) / q)
            above, upper, lower, below, now, before = upper, above, below, lower, before, now
            self.fill(above, y + 1, q)
            self.fill(below, -y, -q)
            self.pair(now, above, below)

            # The total gathers -2 t^2 F, so its first term is T times -Z.
            self.loops.add_products(t, before, self.lowered, size, m)
            self.loops.scale(t, t, -1, size, m)
            self.transform(first, t)
            self.loops.add_multiple(second, now, before, 1, size, m)
            self.loops.multiply(second, second, self.reciprocal, size, m)
            for lane in range(4):
                second[lane] = 1 - 2 * (y + lane * q & 1)
            self.transform(second, second)
            self.loops.add_products(self.total, first, second, count, m)

            self.transform(first, now)
            self.loops.add_products(self.total, first, earlier, count, m)
            first, earlier = earlier, first

            self.pair(first, above, upper)
            self.pair(second, lower, below)
            self.transform(first, first)
            self.transform(second, second)
            self.loops.add_products(self.total, first, second, count, m)
        return 0

    cdef int fill(self, Series* series, Py_ssize_t x, Py_ssize_t step) except -1 nogil:
        cdef Modulus m = self.modulus
        cdef Py_ssize_t count = self.m + 1, points = self.terms + 1
        cdef double* u = series.u
        cdef double* v = series.v
        series.x, series.step = x, step
        self.gather(u, self.exponential - x, -step, count)
        self.loops.multiply(u, u, self.spread_e, 4 * count, m)
        self.gather(v, self.exponential - x - 1, -step, count + 1)
        self.loops.multiply(v, v, self.spread_e, 4 * count + 4, m)
        self.loops.add_products(v + 4, u, self.lowered + 4, 4 * count, m)
        self.evaluate(u, power_of_two(points), 4, 0, count, points)
        return self.evaluate(v, power_of_two(points), 4, 0, count + 1, points)

    cdef int pair(self, double* out, Series* left, Series* right) except -1 nogil:
        # With the factor (j - s)! / (j - 1)! on coefficient j, the recurrence is a running sum.
        cdef Modulus m = self.modulus
        cdef Py_ssize_t k, points = self.terms + 1, size = 4 * self.terms
        cdef Py_ssize_t s = left.x + right.x, step = left.step + right.step
        cdef double* weights = self.scratch
        cdef double[4] lowest
        self.loops.multiply(out, left.u, right.v, 4 * points, m)
        self.loops.multiply(weights, left.v, right.u, 4 * points, m)
        self.loops.add_multiple(out, out, weights, -1, 4 * points, m)
        self.interpolate(out, power_of_two(points), 4, points)
        for k in range(4):
            lowest[k] = -times(out[k], self.small_inverse(-s - k * step), m)

        self.gather(weights, self.padded_factorial - s, -step, self.terms)
        self.loops.multiply(weights, weights, self.falling, size, m)
        self.loops.multiply(weights, weights, out + 4, size, m)
        self.add_from_the_top(weights)
        self.gather(out, self.padded_inverse - s, -step, self.terms)
        self.loops.multiply(out, out, self.rising, size, m)
        self.loops.multiply(out, out, weights, size, m)
        for k in range(4):
            out[k] = times(lowest[k], self.falling[0], m)
        return 0

    cdef void add_from_the_top(self, double* strip) noexcept nogil:
        # Sums of up to 12 residues are small enough for the next product.
        cdef Py_ssize_t j, k
        cdef double[4] sums = [0, 0, 0, 0]
        for j in range(self.terms - 1, -1, -1):
            for k in range(4):
                sums[k] += strip[4 * j + k]
                strip[4 * j + k] = sums[k]
            if j % 11 == 0:
                for k in range(4):
                    sums[k] = reduced(sums[k], self.modulus)

    cdef int transform(self, double* out, const double* pair) except -1 nogil:
        if out != pair:
            memcpy(out, pair, 4 * self.terms * sizeof(double))
        return self.evaluate(out, self.length, 4, 0, self.terms, self.points)

    cdef double weighted_total(self) except? 0.5 nogil:
        cdef Modulus m = self.modulus
        cdef Py_ssize_t k
        cdef double* total = self.total
        cdef double term, result = 0, harmonic = 0
        self.interpolate(total, self.length, 4, self.points)
        for k in range(2, self.points):
            harmonic = reduced(harmonic + self.small_inverse(k), m)
            term = reduced(total[4 * k] + total[4 * k + 1] + total[4 * k + 2] + total[4 * k + 3], m)
            term = times(term, times(self.factorial[k - 2], self.inverse_factorial[k], m), m)
            result = reduced(result + times(term, harmonic, m), m)
        return -times(result, self.inverse(2 * self.length), m)

    cdef double small_inverse(self, Py_ssize_t k) noexcept nogil:
        # 1/k for k > 0, and else 0.
        return times(self.padded_factorial[k - 1], self.padded_inverse[k], self.modulus)

    cdef void gather(
        self, double* out, const double* table, Py_ssize_t step, Py_ssize_t count
    ) noexcept nogil:
        # Lane k gets the table from k * step on.
        cdef Py_ssize_t j, k
        for j in range(count):
            for k in range(4):
                out[4 * j + k] = table[j + k * step]
