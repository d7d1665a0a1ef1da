r"""
The sums of all pairs of rows modulo primes, by products of polynomials, compiled

:mod:`sage_nps.kernel.plain.modular.convolution` defines the exchange part and the direct part.
Here four holes, or four particles, are treated side by side, as the four lanes of a transform, and
many share one inverse transform. :doc:`/proofs/any_shape` explains the steps.
"""

cimport cython
from libc.math cimport log2
from libc.string cimport memcpy, memset

from sage_nps.kernel.checks cimport require_parts
from sage_nps.kernel.modular.arithmetic cimport Modulus, reduced, times
from sage_nps.kernel.modular.field cimport Field, power_of_two
from sage_nps.kernel.watch cimport tick


cdef enum:
    GROUP = 32  # so many particles at least share an inverse transform


def convolution_residues(shape, primes, poll=None, variant=None):
    """Return `C - C_0` for a nonempty shape modulo each of the primes."""
    require_parts(shape)
    if not shape:
        raise ValueError("the kernel takes no empty shape for a residue")
    cdef Convolution convolution = Convolution()
    convolution.start(shape, primes, poll, variant)
    return [convolution.total() for _ in primes if convolution.next_prime()]


@cython.final
@cython.internal
cdef class Convolution(Field):
    cdef Py_ssize_t rows, span, last  # last is the largest particle
    cdef Py_ssize_t side, run_count  # side is that of the Durfee square
    cdef Py_ssize_t cut  # the exchange part takes the holes below it, and the particles from it on
    cdef bint sweeps  # whether the direct part takes a sweep, or else transforms
    cdef double* particles  # rising
    cdef double* holes  # those below last, rising
    cdef double* runs  # the length and the first of each run of consecutive particles, by length
    cdef double* by_parity[2]
    # These five may be read from -2 span to 3 span.
    cdef double* alpha
    cdef double* beta
    cdef double* gamma  # x!, continued to x < 0 by leaving out the factor 0
    cdef double* inverse_gamma
    cdef double* reciprocal  # 1/|x|
    cdef double* cube  # -1/k^3 from k = 1 up
    cdef double* strips[3]
    cdef double* lanes[4]  # scratch

    cdef int start(self, shape, primes, poll, variant) except -1:
        cdef Py_ssize_t i, particle, x = 0, r = len(shape), span = r + shape[0]
        cdef double points = 0, fewest = 0, swept = 0
        self.prepare(primes, poll, variant, 2 * span + 8, 2 * span)
        self.rows, self.span, self.last = r, span, span - 1
        self.particles, self.holes = self.allocate(r), self.allocate(span - r)
        runs = []
        for i in range(r):
            particle = shape[r - 1 - i] + i
            self.particles[i] = particle
            self.side += particle >= r
            if x < particle:
                runs.append([0, particle])
            runs[len(runs) - 1][0] += 1
            while x < particle:
                self.holes[x - i] = x
                swept, x = swept + 3 * (span - particle), x + 1
            swept, x = swept + 2 * span, particle + 1
            # A particle takes 2a points, and a hole twice as many as the cut.
            points += 2 * particle
            if 4. * x * (particle - i) - points < fewest:
                self.cut, fewest = x, 4. * x * (particle - i) - points
        self.sweeps = swept < (self.side + 3) // 4 * 4 * 2.5 * span * log2(2 * span)
        self.run_count, self.runs = len(runs), self.allocate(2 * len(runs))
        for i, run in enumerate(sorted(runs)):
            self.runs[2 * i], self.runs[2 * i + 1] = run
        self.alpha, self.beta = self.both_ways(), self.both_ways()
        self.gamma, self.inverse_gamma = self.both_ways(), self.both_ways()
        self.reciprocal, self.cube = self.both_ways(), self.allocate(span)
        for i in range(2):
            self.by_parity[i] = self.allocate(r)
        for i in range(3):
            self.strips[i] = self.allocate(4 * self.length)
        for i in range(4):
            self.lanes[i] = self.allocate(2 * span + 8)
        return 0

    cdef double* both_ways(self) except NULL:
        return self.allocate(5 * self.span + 16) + 2 * self.span + 8

    cdef total(self):
        cdef double total
        with nogil:
            self.fill_weights()
            self.fill_sequences()
            total = self.exchange_by_particles() + self.exchange_by_holes()
            self.reached(0.6)
            total += self.direct_by_sweep() if self.sweeps else self.direct_by_transforms()
        return self.export(&total, 1)[0]

    cdef int fill_weights(self) except -1 nogil:
        cdef Modulus m = self.modulus
        cdef Py_ssize_t x, span = self.span
        cdef double* reciprocal = self.reciprocal
        self.loops.multiply(reciprocal + 1, self.factorial, self.inverse_factorial + 1, 2 * span, m)
        self.loops.multiply(self.cube, reciprocal + 1, reciprocal + 1, span, m)
        self.loops.multiply(self.cube, self.cube, reciprocal + 1, span, m)
        self.loops.scale(self.cube, self.cube, -1, span, m)
        for x in range(2 * span):
            self.gamma[x], self.inverse_gamma[x] = self.factorial[x], self.inverse_factorial[x]
            self.gamma[-1 - x] = (1 - 2 * (x & 1)) * self.inverse_factorial[x]
            self.inverse_gamma[-1 - x] = (1 - 2 * (x & 1)) * self.factorial[x]
            reciprocal[-1 - x] = reciprocal[1 + x]
        return tick(&self.watch, 8 * span)

    cdef int fill_sequences(self) except -1 nogil:
        cdef Modulus m = self.modulus
        cdef Py_ssize_t i, x, length, span = self.span, last = self.last
        cdef double* beta = self.beta
        cdef double* quotients = self.strips[0]  # from x = -2 last on
        cdef double product = 1
        memcpy(beta - last, self.inverse_gamma - last, (3 * last + 1) * sizeof(double))
        # A run of particles w gives the product of all x - w but 0 as a quotient of factorials.
        for i in range(self.run_count):
            length, x = <Py_ssize_t> self.runs[2 * i], <Py_ssize_t> self.runs[2 * i + 1]
            if i == 0 or length > self.runs[2 * i - 2]:
                self.loops.multiply(
                    quotients + length - 1,
                    self.gamma - 2 * last + length - 1,
                    self.inverse_gamma - 2 * last - 1,
                    4 * last - length + 2,
                    m,
                )
            self.loops.multiply(beta - last, beta - last, quotients + last - x, 3 * last + 1, m)
            tick(&self.watch, span)
        # At the particles, the negative integers included, this is 1 / alpha. One inversion serves.
        for i in range(-last, self.rows):
            x = i if i < 0 else <Py_ssize_t> self.particles[i]
            self.alpha[x], product = product, times(product, beta[x], m)
        product = self.inverse(product)
        for i in range(self.rows - 1, -last - 1, -1):
            x = i if i < 0 else <Py_ssize_t> self.particles[i]
            self.alpha[x] = times(product, self.alpha[x], m)
            product, beta[x] = times(product, beta[x], m), 0
        return tick(&self.watch, 16 * span)

    # --- The exchange part

    cdef double exchange_by_particles(self) except? 0.5 nogil:
        # The terms whose upper particle a is at least the cut, in groups from the top.
        cdef Py_ssize_t a, top, i = self.rows - 1
        cdef Py_ssize_t[2] counts
        cdef double total = 0
        while i >= 0 and self.particles[i] >= self.cut:
            self.reached(0.4 * (self.rows - 1 - i) / self.rows)
            top, counts[0], counts[1] = <Py_ssize_t> self.particles[i], 0, 0
            while i >= 0 and self.particles[i] >= self.cut:
                a = <Py_ssize_t> self.particles[i]
                if counts[0] + counts[1] >= GROUP and 8 * a <= 7 * top:
                    break
                self.by_parity[(top - a) & 1][counts[(top - a) & 1]] = a
                counts[(top - a) & 1] += 1
                i -= 1
            total = reduced(total + self.sum_group(top, counts), self.modulus)
        return total

    cdef double sum_group(self, Py_ssize_t top, Py_ssize_t* counts) except? 0.5 nogil:
        # Shifted by (top - a) / 2 places, the squares for all a of one parity have the same
        # weights. So each lane keeps to one parity, and adds its squares up before the inverse
        # transform.
        cdef Py_ssize_t lane, a, shift, batch = 0, points = 2 * top - 1
        cdef Py_ssize_t evens = <Py_ssize_t> (4. * counts[0] / (counts[0] + counts[1]) + 0.5)
        cdef double[4] factors
        cdef const double* weights[4]
        cdef bint is_last
        evens = max(1, min(evens, 3)) if counts[1] else 4
        memset(self.strips[0], 0, 4 * points * sizeof(double))
        while counts[0] + counts[1]:
            for lane in range(4):
                factors[lane] = 0
                if counts[lane >= evens]:
                    counts[lane >= evens] -= 1
                    a = <Py_ssize_t> self.by_parity[lane >= evens][counts[lane >= evens]]
                    shift, factors[lane] = (top - a) // 2, self.alpha[a]
                    self.fill_lane(lane, top, shift, self.beta, self.reciprocal - a, a)
            self.transform_lanes(self.strips[1], top, points)
            batch += 1
            is_last = counts[0] + counts[1] == 0
            self.accumulate(self.strips[1], factors, points, is_last or batch % 64 == 0)
        for lane in range(4):
            weights[lane] = self.alpha + (lane >= evens) - top
            factors[lane] = 1
        return self.weighted_coefficients(points, weights, factors)

    cdef double exchange_by_holes(self) except? 0.5 nogil:
        # The terms whose upper particle is below the cut, by their hole v. Coefficient u + cut - 1
        # of the product has the pairs of particles that add up to u + v.
        cdef Py_ssize_t lane, v, i, size = 0, cut = self.cut, points = 2 * cut - 1
        cdef Py_ssize_t count = 0
        cdef double[4] factors
        cdef const double* weights[4]
        if not cut:
            return 0
        while count < self.span - self.rows and self.holes[count] < cut:
            count += 1
        memset(self.strips[0], 0, 4 * points * sizeof(double))
        for i in range(0, count, 4):
            self.reached(0.4 + 0.2 * i / count)
            for lane in range(4):
                v = <Py_ssize_t> self.holes[min(i + lane, count - 1)]
                factors[lane] = self.beta[v] if i + lane < count else 0
                self.fill_lane(lane, cut, 0, self.alpha + v + 1, self.reciprocal + 1, cut - v - 1)
            self.transform_lanes(self.strips[1], cut, points)
            for lane in range(4):
                v = <Py_ssize_t> self.holes[min(i + lane, count - 1)]
                size = cut + v
                self.fill_lane(lane, points, 0, self.alpha - cut, self.reciprocal - size, size)
            self.transform_lanes(self.strips[2], size, points)
            self.accumulate(self.strips[2], factors, points, i % 256 == 0 or i + 4 >= count)
        for lane in range(4):
            weights[lane], factors[lane] = self.beta + 1 - cut, 1
        return self.weighted_coefficients(points, weights, factors)

    cdef void accumulate(
        self, const double* values, const double* factors, Py_ssize_t points, bint reduce
    ) noexcept nogil:
        # Adds the second strip times these values to the first. Up to 127 terms add up exactly.
        cdef double* sums = self.strips[0]
        self.loops.add_weighted(sums, self.strips[1], values, factors, 4 * points, self.modulus)
        if reduce:
            self.loops.scale(sums, sums, 1, 4 * points, self.modulus)

    # --- The direct part

    cdef double direct_by_sweep(self) except? 0.5 nogil:
        # For each k, plain and weighted add up the terms of the holes v so far, and v times those.
        cdef Modulus m = self.modulus
        cdef Py_ssize_t i, a, count, v = 0, last = self.last
        cdef double* plain = self.lanes[0]
        cdef double* weighted = self.lanes[1]
        cdef double* terms = self.lanes[2]
        cdef double* place
        cdef double share, total = 0
        memset(plain, 0, (last + 4) * sizeof(double))
        memset(weighted, 0, (last + 4) * sizeof(double))
        for i in range(self.rows):
            a = <Py_ssize_t> self.particles[i]
            count = last - a + 1
            while v < a:
                self.loops.multiply(terms, self.alpha + a, self.cube + a - v - 1, count, m)
                place = plain + a - v - 1
                self.loops.add_multiple(place, place, terms, self.beta[v], count, m)
                place = weighted + a - v - 1
                self.loops.add_multiple(place, place, terms, times(self.beta[v], v, m), count, m)
                tick(&self.watch, count)
                v += 1
            share = times(self.loops.dot(self.beta + a + 1, plain, last, m), a, m)
            share -= self.loops.dot(self.beta + a + 1, weighted, last, m)
            total, v = reduced(total + times(share, self.alpha[a], m), m), a + 1
            self.reached(0.6 + 0.4 * i / self.rows)
            tick(&self.watch, last)
        return total

    cdef double direct_by_transforms(self) except? 0.5 nogil:
        # As many holes lie below the number of rows as particles lie from it on, so on a thin shape
        # these are few. The holes v take one product each, and for the other v the particles v + k.
        cdef Modulus m = self.modulus
        cdef Py_ssize_t i, lane, x, r = self.rows, last = self.last, side = self.side
        cdef Py_ssize_t first, second, points
        cdef double[4] factors
        cdef const double* weights[4]
        cdef double* falling = self.gamma  # -1/k^3 down to k = 1; the factorials are done with
        cdef double total = 0
        for i in range(0, side, 4):
            first = last - <Py_ssize_t> self.holes[i]
            points = 2 * first - 1
            for lane in range(4):
                x = <Py_ssize_t> self.holes[min(i + lane, side - 1)]
                factors[lane], weights[lane] = self.beta[x] * (i + lane < side), self.beta + x + 2
                self.fill_lane(lane, first, 0, self.alpha + x + 1, self.cube, last - x)
            self.transform_lanes(self.strips[0], first, points)
            for lane in range(4):
                x = <Py_ssize_t> self.holes[min(i + lane, side - 1)]
                self.fill_lane(lane, first, 0, self.alpha + x + 1, self.number + 1, last - x)
            total = reduced(total + self.finish(first, points, weights, factors), m)
        for i in range(last):
            falling[-1 - i] = self.cube[i]
        second = last - r
        for i in range(r - side, r, 4):
            self.reached(0.8 + 0.2 * (i - r + side) / side)
            first = <Py_ssize_t> self.particles[min(i + 3, r - 1)] - r
            if first == 0:
                continue
            points = first + second - 1
            for lane in range(4):
                x = <Py_ssize_t> self.particles[min(i + lane, r - 1)]
                factors[lane] = self.alpha[x] * (i + lane < r)
                weights[lane] = self.alpha + x + 1 - first
                x -= r
                self.fill_lane(lane, first, first - x, self.beta + r, falling - x, x)
            self.transform_lanes(self.strips[0], first, points)
            for lane in range(4):
                x = <Py_ssize_t> self.particles[min(i + lane, r - 1)]
                self.fill_lane(lane, second, 0, self.beta + x + 1, self.number + 1, second)
            total = reduced(total + self.finish(second, points, weights, factors), m)
        return total

    cdef double finish(
        self, Py_ssize_t filled, Py_ssize_t points, const double** weights, const double* factors
    ) except? 0.5 nogil:
        # Multiplies the values in the first strip by those of the lanes, and weighs the product.
        self.transform_lanes(self.strips[1], filled, points)
        cdef double* values = self.strips[0]
        self.loops.multiply(values, values, self.strips[1], 4 * points, self.modulus)
        return self.weighted_coefficients(points, weights, factors)

    # --- Four polynomials side by side

    cdef void fill_lane(
        self, Py_ssize_t lane, Py_ssize_t length, Py_ssize_t shift,
        const double* a, const double* b, Py_ssize_t count,
    ) noexcept nogil:
        # The lane gets length coefficients: count products from the place shift on, and else 0.
        cdef double* row = self.lanes[lane]
        memset(row, 0, shift * sizeof(double))
        self.loops.multiply(row + shift, a, b, count, self.modulus)
        memset(row + shift + count, 0, (length - shift - count) * sizeof(double))

    cdef int transform_lanes(
        self, double* out, Py_ssize_t filled, Py_ssize_t points
    ) except -1 nogil:
        interleave(out, <const double**> self.lanes, filled)
        return self.evaluate(out, power_of_two(points), 4, 0, filled, points)

    cdef double weighted_coefficients(
        self, Py_ssize_t points, const double** weights, const double* factors
    ) except? 0.5 nogil:
        # The first strip has the values of four polynomials. Returns the sum over their
        # coefficients, each times its weight and the factor of its lane.
        cdef Modulus m = self.modulus
        cdef double* values = self.strips[0]
        cdef double total = 0
        cdef Py_ssize_t i, length = power_of_two(points)
        self.interpolate(values, length, 4, points)
        interleave(self.strips[1], weights, points)
        self.loops.multiply(values, values, self.strips[1], 4 * points, m)
        while points > 1:  # fold by halves, which keeps the lanes apart
            i, points = points // 2, points - points // 2
            self.loops.add_multiple(values, values, values + 4 * points, 1, 4 * i, m)
        for i in range(4):
            total += times(values[i], factors[i], m)
        return times(reduced(total, m), self.inverse(length), m)


cdef void interleave(double* out, const double** lanes, Py_ssize_t count) noexcept nogil:
    cdef const double* a = lanes[0]
    cdef const double* b = lanes[1]
    cdef const double* c = lanes[2]
    cdef const double* d = lanes[3]
    cdef Py_ssize_t k
    for k in range(count):
        out[4 * k], out[4 * k + 1], out[4 * k + 2], out[4 * k + 3] = a[k], b[k], c[k], d[k]
