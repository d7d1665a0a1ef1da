r"""
The laws of the entries on one diagonal modulo primes, compiled

:mod:`sage_nps.kernel.plain.modular.diagonals` defines what this computes.
"""

cimport cython
from libc.string cimport memcpy, memset

from sage_nps.kernel.checks cimport require_shape
from sage_nps.kernel.modular.arithmetic cimport Modulus, reduced, times
from sage_nps.kernel.modular.field cimport Field, power_of_two, rounded_up
from sage_nps.kernel.watch cimport tick


def diagonal_residues(shape, primes, Py_ssize_t content, poll=None, variant=None):
    r"""
    Return the chances that the cells of a diagonal hold at most `k`, modulo each of the primes.
    """
    cdef Py_ssize_t size = require_shape(shape)
    if not shape:
        raise ValueError("the kernel takes no empty shape for a residue")
    if not -len(shape) < content < shape[0]:
        raise ValueError(f"the kernel finds no diagonal of content {content} in the shape")
    cdef Diagonal diagonal = Diagonal()
    diagonal.prepare(primes, poll, variant, size + 4, 2 * size + 1)
    diagonal.reserve(shape, size, content)
    return [diagonal.chances() for _ in primes if diagonal.next_prime()]


@cython.final
@cython.internal
cdef class Diagonal(Field):
    # K is a matrix of polynomials in t, of order w. A row of it has stride places, and a row
    # of values has lanes places, one for each of the cells.
    cdef Py_ssize_t rows, size, content, w, stride, cells, lanes, degree, block
    cdef double* parts
    cdef double* system  # A, then the first w columns of the unit matrix and later of A^-1
    cdef double* coefficients  # of K
    cdef double* matrices  # K at a block of points
    cdef double* multipliers
    cdef double* minors  # the characteristic polynomials of the leading blocks of one matrix
    cdef double* tails  # from a characteristic polynomial to the cells
    cdef double* values
    cdef double* exponential
    cdef double* result

    cdef int reserve(self, shape, Py_ssize_t size, Py_ssize_t content) except -1:
        self.rows, self.size, self.content = len(shape), size, content
        self.parts = self.allocate(self.rows)
        for a, part in enumerate(shape):
            self.parts[a] = part
            self.w += part - a > content
        self.cells = self.w - max(-content, 0)
        self.stride, self.lanes = rounded_up(self.w, 4), rounded_up(self.cells, 4)
        self.degree = self.rows + shape[0] - 1
        self.block = power_of_two(self.degree + 1)
        w = int(self.w)
        self.system = self.allocate(int(self.rows) * (rounded_up(self.rows, 4) + self.stride))
        self.coefficients = self.allocate(w * self.stride * (self.degree + 1))
        self.matrices = self.allocate(w * self.stride * self.block)
        self.multipliers = self.allocate(self.stride)
        self.minors = self.allocate((w + 1) * (self.stride + 4))
        self.tails = self.allocate((w + 1) * self.lanes)
        self.values = self.allocate(int(self.length) * self.lanes)
        self.exponential = self.allocate(4 * self.length)
        self.result = self.allocate(int(self.cells) * (size + 1))
        return 0

    cdef chances(self):
        with nogil:
            self.invert()
            self.fill_coefficients()
            self.fill_tails()
            self.fill_values()
            self.fix_the_size()
        return self.export(self.result, self.cells * (self.size + 1))

    cdef int invert(self) except -1 nogil:
        # No pivot is 0: a leading minor of A is 1 over the product of the top rows' hook lengths.
        cdef Modulus m = self.modulus
        cdef Py_ssize_t a, b, start, gap, r = self.rows, right = rounded_up(r, 4)
        cdef Py_ssize_t width = right + self.stride
        cdef double factor
        cdef double* row
        cdef double* pivot
        for a in range(r):
            row = self.system + a * width
            memset(row, 0, width * sizeof(double))
            gap = <Py_ssize_t> self.parts[a] - a
            for b in range(max(-gap, 0), r):
                row[b] = self.inverse_factorial[gap + b]
            if a < self.w:
                row[right + a] = 1
            for b in range(max(-gap, 0), a):
                start, pivot = b // 4 * 4, self.system + b * width
                self.loops.add_multiple(
                    row + start, row + start, pivot + start, -row[b], width - start, m
                )
                tick(&self.watch, width - start)
            self.loops.scale(row, row, self.inverse(row[a]), width, m)
            tick(&self.watch, 100 + width)
        for a in range(r - 2, -1, -1):
            row = self.system + a * width + right
            for b in range(a + 1, r):
                factor, pivot = -self.system[a * width + b], self.system + b * width + right
                self.loops.add_multiple(row, row, pivot, factor, self.stride, m)
            tick(&self.watch, (r - a) * self.stride)
        return 0

    cdef int fill_coefficients(self) except -1 nogil:
        cdef Modulus m = self.modulus
        cdef Py_ssize_t a, b, k, top, bar, right = rounded_up(self.rows, 4)
        cdef Py_ssize_t matrix = self.w * self.stride
        cdef const double* inverse = self.inverse_factorial
        cdef const double* solved
        cdef double* row
        cdef double term
        for k in range(self.degree + 1):
            memset(self.coefficients + k * matrix, 0, matrix * sizeof(double))
            tick(&self.watch, matrix)
        for a in range(self.w):
            for b in range(self.rows):
                top, bar = <Py_ssize_t> self.parts[a] - a + b, self.content + b
                solved = self.system + b * (right + self.stride) + right
                row = self.coefficients + a * self.stride
                if bar < 0:
                    if top >= 0:
                        self.loops.add_multiple(row, row, solved, inverse[top], self.stride, m)
                    continue
                for k in range(bar + 1, top + 1):
                    term = times(
                        times(self.factorial[k - 1], inverse[k], m),
                        times(times(inverse[bar], inverse[k - 1 - bar], m), inverse[top - k], m),
                        m,
                    )
                    term = term if (k - bar) & 1 else -term
                    row = self.coefficients + k * matrix + a * self.stride
                    self.loops.add_multiple(row, row, solved, term, self.stride, m)
                    tick(&self.watch, 10 + self.stride)
        return 0

    cdef void fill_tails(self) noexcept nogil:
        # (-1)^(i + 1) binom(v - 1, i) at (v, the cell of row i)
        cdef Py_ssize_t v, i, first = self.w - self.cells
        cdef double term
        for v in range(1, self.w + 1):
            for i in range(first, v):
                term = times(self.factorial[v - 1], self.inverse_factorial[i], self.modulus)
                term = times(term, self.inverse_factorial[v - 1 - i], self.modulus)
                self.tails[v * self.lanes + i - first] = term if i & 1 else -term

    cdef int fill_values(self) except -1 nogil:
        # The chance that each cell lies in the sub-shape, at the first size + 1 points t.
        cdef Py_ssize_t node, k, v, wanted, matrix = self.w * self.stride
        cdef const double* polynomial = self.minors + self.w * (self.stride + 4)
        cdef double* row = self.values
        for node in range(self.size // self.block + 1):
            wanted = min(self.block, self.size + 1 - node * self.block)
            memcpy(self.matrices, self.coefficients, (self.degree + 1) * matrix * sizeof(double))
            self.evaluate(self.matrices, self.block, matrix, node, self.degree + 1, wanted)
            for k in range(wanted):
                self.reached((node * self.block + k) / (self.size + 1.0))
                self.make_hessenberg(self.matrices + k * matrix)
                self.fill_minors(self.matrices + k * matrix)
                memset(row, 0, self.lanes * sizeof(double))
                for v in range(1, self.w + 1):
                    self.loops.add_multiple(
                        row, row, self.tails + v * self.lanes, polynomial[self.w - v],
                        self.lanes, self.modulus,
                    )
                row += self.lanes
                tick(&self.watch, 10 * matrix)
        return 0

    cdef int make_hessenberg(self, double* h) except -1 nogil:
        cdef Modulus m = self.modulus
        cdef Py_ssize_t i, j, k, start, w = self.w, stride = self.stride
        cdef double* multipliers = self.multipliers
        cdef double* pivot
        cdef double* row
        cdef double term
        for k in range(w - 2):
            i, pivot = k + 1, h + (k + 1) * stride
            while i < w and reduced(h[i * stride + k], m) == 0:
                i += 1
            if i == w:
                continue
            if i > k + 1:
                for j in range(w):
                    pivot[j], h[i * stride + j] = h[i * stride + j], pivot[j]
                for j in range(w):
                    row = h + j * stride
                    row[k + 1], row[i] = row[i], row[k + 1]
            term, start = self.inverse(pivot[k]), k // 4 * 4
            memset(multipliers, 0, stride * sizeof(double))
            for i in range(k + 2, w):
                row = h + i * stride
                multipliers[i] = times(row[k], term, m)
                self.loops.add_multiple(
                    row + start, row + start, pivot + start, -multipliers[i], w - start, m
                )
            start = (k + 2) // 4 * 4
            for i in range(w):
                row = h + i * stride
                term = self.loops.dot(row + start, multipliers + start, w - start, m)
                row[k + 1] = reduced(row[k + 1] + term, m)
            tick(&self.watch, w * stride)
        return 0

    cdef void fill_minors(self, const double* h) noexcept nogil:
        # Expand each leading block of x - h along its last column.
        cdef Modulus m = self.modulus
        cdef Py_ssize_t i, k, stride = self.stride
        cdef double* minor = self.minors
        cdef double below
        minor[0] = 1
        for k in range(self.w):
            memcpy(minor + stride + 5, minor, (k + 1) * sizeof(double))
            minor += stride + 4
            minor[0], below = 0, -1
            for i in range(k, -1, -1):
                self.loops.add_multiple(
                    minor, minor, self.minors + i * (stride + 4),
                    times(below, h[i * stride + k], m), i + 1, m,
                )
                if i:
                    below = times(below, h[i * stride + i - 1], m)

    cdef int fix_the_size(self) except -1 nogil:
        # Replace t^s by binom(k, s) / binom(n, s) for every k, which is a product of series.
        cdef Modulus m = self.modulus
        cdef Py_ssize_t i, k, n = self.size, lanes = self.lanes, length = power_of_two(n + 1)
        cdef double* values = self.values
        cdef double scale = self.inverse(times(length, self.length, m))
        scale = times(scale, self.inverse_factorial[n], m)
        self.interpolate(values, length, lanes, n + 1)
        for k in range(n + 1):
            self.scale_row(k, times(self.factorial[n - k], scale, m))
            self.exponential[4 * k] = self.inverse_factorial[k]
        self.evaluate(values, self.length, lanes, 0, n + 1, 2 * n + 1)
        self.evaluate(self.exponential, self.length, 4, 0, n + 1, 2 * n + 1)
        for k in range(2 * n + 1):
            self.scale_row(k, self.exponential[4 * k])
        self.interpolate(values, self.length, lanes, 2 * n + 1)
        for k in range(n + 1):
            self.scale_row(k, self.factorial[k])
            for i in range(self.cells):
                self.result[i * (n + 1) + k] = values[k * lanes + i]
        return 0

    cdef int scale_row(self, Py_ssize_t k, double factor) except -1 nogil:
        cdef double* row = self.values + k * self.lanes
        self.loops.scale(row, row, factor, self.lanes, self.modulus)
        return tick(&self.watch, self.lanes)
