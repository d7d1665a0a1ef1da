r"""
Tables and truncated Fourier transforms modulo one prime after another

The transforms are our own because Sage's polynomial products hold the GIL, and the
smallest Sage has no FLINT.

A transform works on ``width`` polynomials side by side, ``width`` being a multiple of 4.
It descends a binary tree. A node of ``length`` `2h` holds the remainders modulo
`x^{2h} - w^2`, with `w` = ``roots[node]``. Its children ``2 * node`` and ``2 * node + 1``
hold those modulo `x^h - w` and `x^h + w`, and the leaves are values. A product of
degree below `N` needs only the first `N` leaves, so the time has no stairs.
"""

cimport cython
from cpython cimport array
from cpython.mem cimport PyMem_RawCalloc, PyMem_RawFree
from cpython.pyport cimport PY_SSIZE_T_MAX
from libc.stdint cimport int64_t, uintptr_t
from libc.string cimport memcpy, memset

from sage_nps.kernel.modular.arithmetic cimport portable_loops, reduced, times, vector_loops
from sage_nps.kernel.watch cimport tick, watching

from sage_nps.kernel.modular.primes import LONGEST, root_of_unity


cdef enum:
    UNWATCHED = 1 << 18  # so many residues are transformed between two looks at the watch


def variants():
    """Return the names of the variants that this processor can run, the fastest last."""
    cdef const Loops* vectors = vector_loops()
    return ("portable", vectors.name.decode("ascii")) if vectors else ("portable",)


@cython.final
cdef class Block:
    # Unlike an array, this touches no page before the loops do, which can be interrupted.
    cdef void* start

    def __dealloc__(self):
        PyMem_RawFree(self.start)


cdef class Field:
    cdef int prepare(self, primes, poll, variant, Py_ssize_t top, Py_ssize_t points) except -1:
        # The tables will reach top, and the transforms may have up to so many points.
        if type(primes) is not tuple:
            raise TypeError("the kernel takes primes as a tuple")
        if variant is not None and variant not in variants():
            raise ValueError(f"this processor runs the variants {variants()}, not {variant!r}")
        if points > LONGEST:
            raise ValueError(f"the kernel's transforms have at most 2^24 points, not {points}")
        self.primes = tuple([(prime, root_of_unity(prime)) for prime in primes])
        self.loops = vector_loops()
        if self.loops == NULL or variant == "portable":
            self.loops = portable_loops()
        self.owned, self.watch = [poll], watching(poll)
        self.turn, self.count = -1, len(primes)
        self.top, self.length = top, power_of_two(points)
        self.number = self.allocate(top + 1)
        self.factorial, self.inverse_factorial = self.allocate(top + 1), self.allocate(top + 1)
        self.roots = self.allocate(self.length // 2 + 1)
        self.inverse_roots = self.allocate(self.length // 2 + 1)
        return 0

    cdef double* allocate(self, count) except NULL:
        # Zeros from the start of a cache line, with three more for the loops that round up.
        cdef Block block = Block()
        if count < PY_SSIZE_T_MAX // 16:
            block.start = PyMem_RawCalloc(count + 3 + 7, sizeof(double))
        if not block.start:
            raise MemoryError
        self.owned.append(block)
        return <double*> ((<uintptr_t> block.start + 63) & ~(<uintptr_t> 63))

    cdef bint next_prime(self) except -1:
        self.turn += 1
        if self.turn == self.count:
            return False
        cdef double prime, root
        prime, root = self.primes[self.turn]
        self.modulus.prime, self.modulus.inverse = prime, 1 / prime
        self.reached(0)
        with nogil:
            self.fill_tables(root)
        return True

    cdef int fill_tables(self, double root) except -1 nogil:
        cdef Py_ssize_t k
        cdef double* inverses = self.inverse_factorial
        self.factorial[0] = 1
        for k in range(1, self.top + 1):
            self.number[k] = k
            self.factorial[k] = times(self.factorial[k - 1], k, self.modulus)
            tick(&self.watch, 4)
        inverses[self.top] = self.inverse(self.factorial[self.top])
        for k in range(self.top, 0, -1):
            inverses[k - 1] = times(inverses[k], k, self.modulus)
            tick(&self.watch, 4)
        self.fill_roots(self.roots, root)
        self.fill_roots(self.inverse_roots, self.inverse(root))
        return 0

    cdef void fill_roots(self, double* roots, double root) noexcept nogil:
        # The powers of root, whose order is 2^24, with the bits of the exponent reversed.
        cdef double[25] of_order
        cdef Py_ssize_t k, level, count = 1
        for level in range(24, 1, -1):
            of_order[level], root = root, times(root, root, self.modulus)
        roots[0], level = 1, 2
        while 2 * count < self.length:
            if count < 4:
                for k in range(count):
                    roots[count + k] = times(roots[k], of_order[level], self.modulus)
            else:
                self.loops.scale(roots + count, roots, of_order[level], count, self.modulus)
            count, level = 2 * count, level + 1

    cdef void reached(self, double fraction) noexcept nogil:
        self.watch.done = (self.turn + fraction) / self.count

    cdef double inverse(self, double value) noexcept nogil:
        cdef int64_t a = <int64_t> self.modulus.prime, b = <int64_t> value, x = 0, y = 1, quotient
        while b:
            quotient = a // b
            a, b, x, y = b, a - quotient * b, y, x - quotient * y
        return reduced(a * x, self.modulus)

    cdef array.array export(self, const double* values, Py_ssize_t count):
        # As integers from 0 to the prime.
        cdef array.array result = array.array("q", [0]) * count
        cdef Py_ssize_t k
        cdef double value
        for k in range(count):
            value = reduced(values[k], self.modulus)
            result.data.as_longlongs[k] = <int64_t> (value + self.modulus.prime * (value < 0))
        return result

    cdef int evaluate(
        self, double* x, Py_ssize_t length, Py_ssize_t width, Py_ssize_t node,
        Py_ssize_t filled, Py_ssize_t wanted,
    ) except -1 nogil:
        # From the first filled coefficients to the first wanted values. The rest of x is scratch.
        if length == 1 or filled == wanted == length and length * width <= UNWATCHED:
            self.loops.forward(x, length, width, node, self.roots, self.modulus)
            return tick(&self.watch, length * width)
        cdef Py_ssize_t half = length // 2, kept = min(filled, half), both = filled - kept
        cdef double* high = x + half * width
        if wanted > half:
            self.loops.split(x, high, self.roots[node], both * width, self.modulus)
            memcpy(high + both * width, x + both * width, (kept - both) * width * sizeof(double))
            self.evaluate(high, half, width, 2 * node + 1, kept, wanted - half)
        else:
            self.loops.add_multiple(x, x, high, self.roots[node], both * width, self.modulus)
        return self.evaluate(x, half, width, 2 * node, kept, min(wanted, half))

    cdef int interpolate(
        self, double* x, Py_ssize_t length, Py_ssize_t width, Py_ssize_t known
    ) except -1 nogil:
        # From the first known values to as many coefficients, each multiplied by length.
        memset(x + known * width, 0, (length - known) * width * sizeof(double))
        return self.recover(x, length, width, 0, known, 1)

    cdef int recover(
        self, double* x, Py_ssize_t length, Py_ssize_t width, Py_ssize_t node,
        Py_ssize_t known, double unit,
    ) except -1 nogil:
        # After the known values x holds the remaining coefficients, multiplied by length / unit.
        if known == 0:
            return 0
        if known == length and (length == 1 or length * width <= UNWATCHED):
            self.loops.backward(x, length, width, node, self.inverse_roots, self.modulus)
            return tick(&self.watch, length * width)
        cdef Modulus m = self.modulus
        cdef Py_ssize_t half = length // 2, size = half * width, done = known * width
        cdef double root = self.roots[node], undo = -times(root, unit, m)
        cdef double* high = x + size
        if known >= half:
            done -= size
            self.recover(x, half, width, 2 * node, half, 1)
            self.loops.add_multiple(high + done, x + done, high + done, undo, size - done, m)
            self.loops.add_multiple(x + done, x + done, high + done, 1, size - done, m)
            self.recover(high, half, width, 2 * node + 1, known - half, 1)
            self.loops.join(x, high, self.inverse_roots[node], done, m)
        else:
            self.loops.add_multiple(x + done, x + done, high + done, root, size - done, m)
            self.recover(x, half, width, 2 * node, known, times(unit, (m.prime + 1) / 2, m))
            self.loops.scale(x, x, 2, done, m)
            self.loops.add_multiple(x, x, high, undo, done, m)
        return 0
