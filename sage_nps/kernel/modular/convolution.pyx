r"""
The sums of all pairs of rows modulo primes, by products of polynomials, compiled

:mod:`sage_nps.kernel.plain.modular.convolution` defines what this computes. Here four holes, or
four particles, are treated side by side, as the four lanes of a transform.
"""

cimport cython
from libc.string cimport memset

from sage_nps.kernel.checks cimport require_parts
from sage_nps.kernel.modular.arithmetic cimport Modulus, reduced, times
from sage_nps.kernel.modular.field cimport Field, power_of_two
from sage_nps.kernel.watch cimport tick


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
    cdef Py_ssize_t hole_count, outer_count
    cdef double* particles  # rising; the last outer_count of them are above rows
    cdef double* holes  # those below rows, rising
    # These four may be read from -span to 3 span.
    cdef double* alpha
    cdef double* beta
    cdef double* gamma  # x!, continued to x < 0 by leaving out the factor 0
    cdef double* inverse_gamma
    # Each value four times: k, 1/k and -1/k^3 from k = 1 up, and the last two down to k = 1.
    cdef double* linear
    cdef double* rising[2]
    cdef double* falling[2]
    cdef double* strips[4]
    cdef double* row  # scratch

    cdef int start(self, shape, primes, poll, variant) except -1:
        cdef Py_ssize_t i, particle, x = 0, r = len(shape), span = r + shape[0]
        self.prepare(primes, poll, variant, 2 * span + 8, 2 * span)
        self.rows, self.span, self.last = r, span, span - 1
        self.particles, self.holes = self.allocate(r), self.allocate(r)
        for i in range(r):
            particle = shape[r - 1 - i] + i
            self.particles[i] = particle
            self.outer_count += particle > r
            while x < min(particle, r):
                self.holes[self.hole_count] = x
                self.hole_count, x = self.hole_count + 1, x + 1
            x = particle + 1
        self.alpha, self.beta = self.both_ways(), self.both_ways()
        self.gamma, self.inverse_gamma = self.both_ways(), self.both_ways()
        self.linear, self.row = self.allocate(4 * span), self.allocate(2 * span)
        for i in range(4 * span):
            self.linear[i] = i // 4 + 1
        for i in range(2):
            self.rising[i], self.falling[i] = self.allocate(4 * span), self.allocate(4 * span)
        for i in range(4):
            self.strips[i] = self.allocate(4 * self.length)
        return 0

    cdef double* both_ways(self) except NULL:
        return self.allocate(4 * self.span + 8) + self.span

    cdef total(self):
        cdef Py_ssize_t i, holes = self.hole_count, outer = self.outer_count
        cdef const double* particles = self.particles + self.rows - outer
        cdef double total = 0
        with nogil:
            self.fill_weights()
            self.fill_sequences()
            for i in range(0, holes, 4):
                self.reached(<double> i / (holes + outer))
                total += self.sum_holes(self.holes + i, min(holes - i, 4))
                total = reduced(total, self.modulus)
            memset(self.beta, 0, self.rows * sizeof(double))  # these holes are done
            for i in range(0, outer, 4):
                self.reached(<double> (holes + i) / (holes + outer))
                total += self.sum_particles(particles + i, min(outer - i, 4))
                total = reduced(total, self.modulus)
        return self.export(&total, 1)[0]

    cdef int fill_weights(self) except -1 nogil:
        cdef Modulus m = self.modulus
        cdef Py_ssize_t i, k, lane, span = self.span
        cdef double* inverse = self.row
        cdef double* cube = self.strips[0]
        cdef double value
        self.loops.multiply(inverse, self.factorial, self.inverse_factorial + 1, span, m)
        self.loops.multiply(cube, inverse, inverse, span, m)
        self.loops.multiply(cube, cube, inverse, span, m)
        for i in range(2):
            for k in range(span):
                value = -cube[k] if i else inverse[k]
                for lane in range(4):
                    self.rising[i][4 * k + lane] = value
                    self.falling[i][4 * (span - 1 - k) + lane] = value
            tick(&self.watch, 2 * span)
        return 0

    cdef int fill_sequences(self) except -1 nogil:
        cdef Modulus m = self.modulus
        cdef Py_ssize_t i, x, first = 0, size = 2 * self.span, r = self.rows
        cdef const double* particles = self.particles
        cdef double* beta = self.beta
        cdef double product = 1
        for x in range(size):
            self.gamma[x], self.inverse_gamma[x] = self.factorial[x], self.inverse_factorial[x]
            beta[x] = self.inverse_factorial[x]
        for x in range(self.span):
            self.gamma[-1 - x] = (1 - 2 * (x & 1)) * self.inverse_factorial[x]
            self.inverse_gamma[-1 - x] = (1 - 2 * (x & 1)) * self.factorial[x]
        # A run of consecutive particles w gives the product of all x - w but 0 as one quotient.
        for i in range(r):
            if i + 1 == r or particles[i + 1] > particles[i] + 1:
                x = <Py_ssize_t> particles[first]
                self.loops.multiply(beta, beta, self.gamma - x, size, m)
                self.loops.multiply(beta, beta, self.inverse_gamma - x - (i + 1 - first), size, m)
                first = i + 1
                tick(&self.watch, size)
        # At the particles this is 1 / alpha. One inversion serves them all.
        for i in range(r):
            self.row[i] = product
            product = times(product, beta[<Py_ssize_t> particles[i]], m)
        product = self.inverse(product)
        for i in range(r - 1, -1, -1):
            x = <Py_ssize_t> particles[i]
            self.alpha[x] = times(product, self.row[i], m)
            product, beta[x] = times(product, beta[x], m), 0
        return tick(&self.watch, 8 * r)

    cdef double sum_holes(self, const double* holes, Py_ssize_t lanes) except? 0.5 nogil:
        # The terms with these v. The factors run over k and k' from 1 up.
        cdef Modulus m = self.modulus
        cdef Py_ssize_t i, count = self.last - <Py_ssize_t> holes[0], points = 2 * count - 1
        cdef double** strips = self.strips
        self.gather(strips[0], self.alpha + 1, holes, lanes, count)
        self.loops.multiply(strips[2], strips[0], self.rising[1], 4 * count, m)
        self.loops.multiply(strips[3], strips[0], self.linear, 4 * count, m)
        self.loops.multiply(strips[0], strips[0], self.rising[0], 4 * count, m)
        for i in range(4):
            if i != 1:
                self.evaluate(strips[i], power_of_two(points), 4, 0, count, points)
        self.loops.multiply(strips[0], strips[0], strips[0], 4 * points, m)
        return self.finish(self.beta, 2, holes, lanes, points)

    cdef double sum_particles(self, const double* particles, Py_ssize_t lanes) except? 0.5 nogil:
        # The terms with v >= rows and these v + k. The factors run over k down to 1, and k' up.
        cdef Modulus m = self.modulus
        cdef Py_ssize_t i, down = <Py_ssize_t> particles[lanes - 1] - self.rows
        cdef Py_ssize_t up = self.last - self.rows, points = down + up - 1
        cdef Py_ssize_t skipped = 4 * (self.span - down)
        cdef double** strips = self.strips
        self.gather(strips[0], self.beta - down, particles, lanes, down)
        self.loops.multiply(strips[2], strips[0], self.falling[1] + skipped, 4 * down, m)
        self.loops.multiply(strips[0], strips[0], self.falling[0] + skipped, 4 * down, m)
        self.gather(strips[1], self.beta + 1, particles, lanes, up)
        self.loops.multiply(strips[3], strips[1], self.linear, 4 * up, m)
        self.loops.multiply(strips[1], strips[1], self.rising[0], 4 * up, m)
        for i in range(4):
            self.evaluate(strips[i], power_of_two(points), 4, 0, up if i & 1 else down, points)
        self.loops.multiply(strips[0], strips[0], strips[1], 4 * points, m)
        return self.finish(self.alpha, 1 - down, particles, lanes, points)

    cdef double finish(
        self, const double* sequence, Py_ssize_t shift, const double* places, Py_ssize_t lanes,
        Py_ssize_t points,
    ) except? 0.5 nogil:
        # The first strip has the values of one product, and the last two the factors of the other.
        # Their coefficient i counts sequence[x] sequence[x + shift + i] times, x being the place.
        cdef Modulus m = self.modulus
        cdef Py_ssize_t i, length = power_of_two(points)
        cdef double** strips = self.strips
        cdef double total = 0
        self.loops.add_products(strips[0], strips[2], strips[3], 4 * points, m)
        self.interpolate(strips[0], length, 4, points)
        self.gather(strips[1], sequence + shift, places, lanes, points)
        self.loops.multiply(strips[0], strips[0], strips[1], 4 * points, m)
        # Fold by halves, which keeps the lanes apart.
        while points > 1:
            i, points = points // 2, points - points // 2
            self.loops.add_multiple(strips[0], strips[0], strips[0] + 4 * points, 1, 4 * i, m)
        for i in range(lanes):
            total += times(strips[0][i], sequence[<Py_ssize_t> places[i]], m)
        return times(reduced(total, m), self.inverse(length), m)

    cdef void gather(
        self, double* out, const double* sequence, const double* places, Py_ssize_t lanes,
        Py_ssize_t count,
    ) noexcept nogil:
        # Each lane gets the sequence from its place on. Spare lanes repeat the last.
        cdef const double* a = sequence + <Py_ssize_t> places[0]
        cdef const double* b = sequence + <Py_ssize_t> places[min(1, lanes - 1)]
        cdef const double* c = sequence + <Py_ssize_t> places[min(2, lanes - 1)]
        cdef const double* d = sequence + <Py_ssize_t> places[lanes - 1]
        cdef Py_ssize_t k
        for k in range(count):
            out[4 * k], out[4 * k + 1], out[4 * k + 2], out[4 * k + 3] = a[k], b[k], c[k], d[k]
