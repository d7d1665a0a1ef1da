r"""
The integrals over `x` in the numerical average, compiled

:mod:`sage_nps.kernel.plain.ratios` defines what this computes. Here a binary tree replaces each
distant group of charges by ``ORDER`` charges at Chebyshev points, which have the same moments.
"""

cimport cython
from cpython cimport array
from libc.math cimport M_PI, atan, cos, exp, expm1, fabs, fmax, fmin, log, log1p, rint, sin
from libc.string cimport memcpy

from sage_nps.kernel.checks cimport require_parts
from sage_nps.kernel.watch cimport Watch, tick, watching

from sage_nps.kernel.plain.ratios import STIRLING


cdef extern from "potential.h" nogil:
    enum: POTENTIAL_PARTS
    double potential_of(const double*, const double*, Py_ssize_t, double lift, double excess)

cdef enum:
    ORDER = 18

cdef struct Group:
    double low, high
    double place[ORDER]
    double charge[ORDER]
    int count
    int right  # the number of its second half, or 0; the first half follows the group itself

cdef double[7] stirling_series = STIRLING
cdef double[ORDER] chebyshev = [cos(M_PI * (k + 0.5) / ORDER) for k in range(ORDER)]


def ratio_integrals(shape, rows, poll=None):
    r"""Return `\Delta_\lambda + \Delta_{\lambda'}` for each `\eta` of each row."""
    require_parts(shape)
    if not shape or shape[0] >= 2**30:
        raise ValueError("the kernel integrates on a nonempty shape of fewer than 2^30 columns")
    cdef Charges charges = Charges()
    charges.start(shape, poll)
    results = []
    for row in rows:
        charges.watch.done = <double> len(results) / len(rows)
        kappa, etas, nodes, weights, apart = row
        results.append(charges.integrate(kappa, etas, nodes, weights, apart))
    return results


@cython.final
@cython.internal
cdef class Charges:
    cdef object poll
    cdef Watch watch
    cdef array.array corners, memory, squares, charges
    cdef Group* groups
    cdef int group_count
    cdef double kappa, apart
    cdef array.array etas, totals

    cdef int start(self, shape, poll) except -1:
        cdef Py_ssize_t i, particle, site = -len(shape), count
        cdef array.array places = array.array("d")
        self.poll, self.watch = poll, watching(poll)
        for i in range(len(shape) - 1, -1, -1):
            particle = shape[i] - i - 1
            places.extend(range(site, min(particle, 0)))
            if particle >= 0:
                places.append(particle)
            site = particle + 1
        count = len(places)
        cdef double* place = places.data.as_doubles
        corners = [-0.5]
        for i in range(count):
            if i == 0 or place[i - 1] < place[i] - 1:
                corners.append(place[i] - 0.5)
            if i == count - 1 or place[i + 1] > place[i] + 1:
                corners.append(place[i] + 0.5)
        self.corners = array.array("d", sorted(corners))
        self.squares = array.array("d", [0]) * (count + POTENTIAL_PARTS)
        self.charges = array.array("d", [0]) * (count + POTENTIAL_PARTS)
        # A group that is not split has at least ORDER / 2 charges, unless it is the only one.
        self.memory = array.array("d", [0]) * ((4 * count // ORDER + 1) * sizeof(Group) // 8)
        self.groups = <Group*> self.memory.data.as_doubles
        with nogil:
            self.plant(place, count)
        return 0

    cdef int plant(self, const double* place, Py_ssize_t count) except -1 nogil:
        # Makes the group of these charges and those below it, and returns its number.
        cdef int i, number = self.group_count
        cdef Group* group = self.groups + number
        cdef double[ORDER] moments
        self.group_count += 1
        group.low, group.high, group.count = place[0], place[count - 1], min(count, ORDER)
        if count <= ORDER:
            for i in range(count):
                group.place[i], group.charge[i] = place[i], -1 if place[i] < 0 else 1
            return number
        self.plant(place, count // 2)
        group.right = self.plant(place + count // 2, count - count // 2)
        for i in range(ORDER):
            moments[i] = 0
        add_moments(moments, group, group + 1)
        add_moments(moments, group, self.groups + group.right)
        set_charges(group, moments)
        tick(&self.watch, 3 * ORDER * ORDER)
        return number

    cdef list integrate(self, double kappa, etas, nodes, weights, double apart):
        cdef array.array rule = array.array("d", nodes), shares = array.array("d", weights)
        self.kappa, self.apart, self.etas = kappa, apart, array.array("d", etas)
        if not (1 <= kappa < 1e30 and self.etas and all([0 < eta < kappa for eta in self.etas])):
            raise ValueError("the kernel takes a kappa from 1 up, with etas between 0 and kappa")
        if len(rule) != len(shares) or not all([0 < node < 1 for node in rule]):
            raise ValueError("the kernel takes nodes between 0 and 1, with a weight for each")
        self.totals = array.array("d", [0]) * len(self.etas)
        cdef const double* corner = self.corners.data.as_doubles
        cdef const double* u = rule.data.as_doubles
        cdef const double* w = shares.data.as_doubles
        cdef Py_ssize_t i, ahead = 0, corners = len(self.corners), count = len(rule)
        cdef Py_ssize_t etas_count = len(self.etas)
        cdef double far = 3 * (corner[corners - 1] - corner[0])
        far += kappa * (1 + self.etas.data.as_doubles[etas_count - 1] / 4)
        cdef double room, end, x = -far
        with nogil:
            while x < far:
                while ahead < corners and corner[ahead] < x:
                    ahead += 1
                room = (corner[ahead] - x) * 2 / 3 if ahead < corners else 2 * far
                if ahead:
                    room = fmin(room, 2 * (x - corner[ahead - 1]))
                end = fmin(far, x + fmax(kappa, room))
                for i in range(count):
                    self.add_point(x + (end - x) * u[i], (end - x) * w[i], etas_count)
                x = end
            for i in range(count):
                self.add_point(-far / u[i], far * w[i] / (u[i] * u[i]), etas_count)
                self.add_point(far / u[i], far * w[i] / (u[i] * u[i]), etas_count)
        return self.totals.tolist()

    cdef int add_point(self, double x, double weight, Py_ssize_t etas) except -1 nogil:
        cdef const double* eta = self.etas.data.as_doubles
        cdef double* squares = self.squares.data.as_doubles
        cdef double* charges = self.charges.data.as_doubles
        cdef Py_ssize_t j, count = self.gather(self.groups, x, (self.kappa - eta[etas - 1]) / 2, 0)
        cdef double q, potential
        while count % POTENTIAL_PARTS:
            squares[count], charges[count] = 1, 0
            count += 1
        for j in range(etas):
            q = (self.kappa - eta[j]) / 2
            potential = potential_of(squares, charges, count, q * q, self.kappa * eta[j])
            self.totals.data.as_doubles[j] += weight * integrand(x, q, eta[j], potential)
        return tick(&self.watch, etas * (count + 100))

    cdef Py_ssize_t gather(
        self, const Group* group, double x, double height, Py_ssize_t count
    ) noexcept nogil:
        # Lists the charges as seen from x + i height, with their squared distances from x.
        cdef double gap = fmax(0, fmax(group.low - x, x - group.high))
        cdef double needed = self.apart * (group.high - group.low)
        cdef double* squares = self.squares.data.as_doubles + count
        cdef int i
        if group.right and gap * gap + height * height < needed * needed:
            count = self.gather(group + 1, x, height, count)
            return self.gather(self.groups + group.right, x, height, count)
        for i in range(group.count):
            squares[i] = (x - group.place[i]) * (x - group.place[i])
        memcpy(self.charges.data.as_doubles + count, group.charge, group.count * sizeof(double))
        return count + group.count


cdef void add_moments(double* moments, const Group* group, const Group* half) noexcept nogil:
    # Adds the sums of the Chebyshev polynomials of the group over the charges of one half.
    cdef double x, now, following
    cdef int i, j
    for i in range(half.count):
        x = (2 * half.place[i] - group.low - group.high) / (group.high - group.low)
        now, following = half.charge[i], x * half.charge[i]
        for j in range(ORDER):
            moments[j] += now
            now, following = following, 2 * x * following - now


cdef void set_charges(Group* group, const double* moments) noexcept nogil:
    cdef double x, now, following, total
    cdef int i, j
    for i in range(ORDER):
        x = chebyshev[i]
        now, following, total = 1, x, -moments[0] / 2
        for j in range(ORDER):
            total += moments[j] * now
            now, following = following, 2 * x * following - now
        group.place[i] = (group.low + group.high + (group.high - group.low) * x) / 2
        group.charge[i] = 2 * total / ORDER


cdef double integrand(double x, double q, double eta, double potential) noexcept nogil:
    cdef double wave, a, b, whole = 2 * M_PI * eta, half = half_line(0.5 + fabs(x + 0.5), q, eta)
    if q < 6:
        wave, a = sin(M_PI * (x - rint(x))), exp(-2 * M_PI * q)
        wave, b = wave * wave, a * exp(-whole)
        whole += log(((1 - b) * (1 - b) + 4 * b * wave) / ((1 - a) * (1 - a) + 4 * a * wave))
    if x < -0.5:
        return change(whole - half, potential) + change(half, -potential)
    return change(half, potential) + change(whole - half, -potential)


cdef double half_line(double z, double q, double eta) noexcept nogil:
    cdef double p = q + eta, total = 0
    cdef double excess = eta * (p + q)
    while z * z + q * q < 100:
        total, z = total + log1p(excess / (z * z + q * q)), z + 1
    total += 2 * (eta * atan(p / z) + q * atan(eta * z / (z * z + p * q)))
    total -= (z - 0.5) * log1p(excess / (z * z + q * q))
    return total + 2 * (stirling(z, q) - stirling(z, p))


cdef double stirling(double x, double y) noexcept nogil:
    # The real part of the series at x + iy, with u + iv for its inverse.
    cdef double norm = 1 / (x * x + y * y)
    cdef double u = x * norm, v = y * norm, a = 0, b = 0
    cdef double s = u * u - v * v, t = 2 * u * v
    cdef int j
    for j in range(4 if norm < 1e-4 else 0, 7):
        a, b = a * s - b * t + stirling_series[j], a * t + b * s
    return a * u - b * v


cdef inline double change(double a, double b) noexcept nogil:
    return exp(-a) * expm1(-b) if b > 0 else -exp(-a - b) * expm1(b)
