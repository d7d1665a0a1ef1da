r"""
Integrals over the region under a curve, with estimates of their errors

SciPy's ``dblquad`` does not serve here. It calls Python once a point, and a
partition can have `10^5` pairs of sides. Its rule also has no node at the ends
of an interval, so it can step over a jump and still report a tiny error. This
module runs the Gauss--Lobatto rule, which has such nodes, on whole arrays of
intervals, and halves those whose last Legendre coefficients are too large.

A numerical method returns a value and an estimate of its error. That estimate adds the
error of the quadrature rule to the effect of the curve's own
:class:`~sage_nps.limit_shape.arcs.ErrorBudget`.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.polynomial.legendre import legvander
from sage.rings.real_double import RDF
from scipy.special import roots_jacobi

from sage_nps.limit_shape.arcs import EPSILON, Arcs, ArrayBoundary, gauss
from sage_nps.limit_shape.polygon import valley_layers
from sage_nps.limits import require, stopwatch

# --- Integrals over many cells at once


_ORDER = 11
_LOBATTO = np.array([-1, *roots_jacobi(_ORDER - 2, 1, 1)[0], 1])
_NODES = (_LOBATTO + 1) / 2
# From values at the nodes to the mean and to the last three Legendre coefficients.
_ANALYSIS = np.linalg.inv(legvander(_LOBATTO, _ORDER - 1))[[0, -3, -2, -1]].T
_MOST_ROUNDS = 60
_BATCH = 2**12


class EvaluationsLeft:
    """The number of evaluations that an integral may still spend on halving."""

    def __init__(self, evaluations: float) -> None:
        self.left = evaluations


def single_integrals(
    intervals: tuple[Any, Any, Any],
    integrand: Callable[[Any, Any], Any],
    tolerance: float,
    evaluations: float,
    batch: int = _BATCH,
) -> tuple[np.ndarray, float]:
    r"""
    Return some integrals over a union of intervals, and an estimate of the error of the first.

    ``integrand`` takes an array of labels and a matrix with a row of points for
    each, and returns a list of matrices. The other arguments are those
    of :func:`double_integral`. At most ``batch`` intervals are evaluated at once.
    """
    labels, lows, highs = (np.asarray(column) for column in intervals)

    def values(rows: np.ndarray, nodes: np.ndarray) -> tuple[np.ndarray, Any]:
        return np.asarray(integrand(labels[rows], nodes)), None

    owned = (np.zeros(len(labels), int), lows, highs)
    sums, errors = _adapt(values, owned, tolerance, 1.0, EvaluationsLeft(evaluations), batch)
    return sums[:, 0], float(errors[0])


def double_integral(
    outer: tuple[Any, Any, Any],
    inner: Callable[[Any, Any], tuple[Any, Any, Any, Any]],
    integrand: Callable[[Any, Any, Any, Any], Any],
    tolerance: float,
    evaluations: float,
) -> tuple[np.ndarray, float]:
    r"""
    Return some iterated integrals, and an estimate of the error of the first.

    An interval has a label, such as the index of an arc, and two ends.

    INPUT:

    - ``outer`` -- arrays ``(labels, lows, highs)`` of the outer intervals
    - ``inner`` -- takes arrays of outer labels and outer points; returns arrays
      ``(owners, labels, lows, highs)`` of inner intervals, where ``owners``
      are indices of outer points
    - ``integrand`` -- takes columns of outer labels, outer points and inner
      labels, and a matrix of inner points; returns a list of matrices
    - ``tolerance`` -- the error to aim for, relative if the integral exceeds 1
    - ``evaluations`` -- how many to spend on halving before giving up

    EXAMPLES:

    The area of a quarter of a disc::

        sage: import numpy as np
        sage: from sage_nps.limit_shape.integrals import double_integral
        sage: def inner(labels, xs):
        ....:     return np.arange(len(xs)), labels, 0 * xs, np.sqrt(1 - xs * xs)
        sage: outer, one = ([0r], [0r], [1r]), lambda i, x, j, y: [1 + 0 * y]
        sage: double_integral(outer, inner, one, 1e-9r, 1e6r)[0].tolist()  # abs tol 1e-9
        [0.7853981634]
    """
    labels, lows, highs = (np.asarray(column) for column in outer)
    floor = 1 / float(np.sum(highs - lows))
    budget = EvaluationsLeft(evaluations)

    def inner_integrals(origins: np.ndarray, nodes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        tags, points = np.repeat(labels[origins], _ORDER), nodes.ravel()
        owners, inner_tags, starts, ends = inner(tags, points)

        def values(rows: np.ndarray, inner_nodes: np.ndarray) -> tuple[np.ndarray, Any]:
            owner, tag = owners[rows, None], inner_tags[rows, None]
            return np.asarray(integrand(tags[owner], points[owner], tag, inner_nodes)), None

        # With a smaller tolerance, the outer rule does not mistake inner errors for features.
        sums, errors = _adapt(values, (owners, starts, ends), tolerance / 6, floor, budget, _BATCH)
        return sums.reshape(-1, *nodes.shape), errors.reshape(nodes.shape)

    owners = np.zeros(len(labels), int)
    sums, errors = _adapt(inner_integrals, (owners, lows, highs), tolerance * 0.6, 1.0, budget, 8)
    return sums[:, 0], float(errors[0])


def _adapt(
    function: Callable[[Any, Any], tuple[Any, Any]],
    intervals: tuple[Any, Any, Any],
    tolerance: float,
    floor: float,
    budget: EvaluationsLeft,
    batch: int,
) -> tuple[np.ndarray, np.ndarray]:
    r"""
    Return many integrals and their errors, halving intervals where needed.

    ``intervals`` are arrays ``(owners, lows, highs)``, where an owner is the index of the
    integral that the interval belongs to. ``function`` takes the indices of at most ``batch``
    intervals and a row of nodes within each. It returns matrices of values, and their errors
    or ``None``. An integral is done when its error is below ``tolerance`` times the larger of
    its absolute value and ``floor``.
    """
    owners, lows, highs = intervals
    origins = np.arange(len(owners))
    done: list[Any] = []  # rows: error of the rule, error of the values, the integrals
    for rounds in range(_MOST_ROUNDS + 1):
        for start in range(sum(block.shape[1] for block in done), len(origins), batch):
            rows = slice(start, start + batch)
            lengths = highs[rows] - lows[rows]
            values, noise = function(origins[rows], lows[rows, None] + lengths[:, None] * _NODES)
            series = values @ _ANALYSIS
            inherited = 0 * lengths if noise is None else noise @ _ANALYSIS[:, 0]
            own = abs(series[0, :, 1:]).sum(axis=1) / 2
            done.append(np.vstack([own, inherited, series[:, :, 0]]) * lengths)
        table, owner = np.hstack(done), owners[origins]
        totals = np.array([np.bincount(owner, row) for row in table])
        allowed = tolerance * np.maximum(floor, abs(totals[2]))
        share = allowed / np.bincount(owner)
        split = (totals[0] > allowed)[owner] & (table[0] > share[owner])
        budget.left -= 2 * _ORDER * int(split.sum())
        if not split.any() or budget.left < 0 or rounds == _MOST_ROUNDS:
            break
        middles = (lows[split] + highs[split]) / 2
        origins = np.concatenate([origins[~split], origins[split], origins[split]])
        lows = np.concatenate([lows[~split], lows[split], middles])
        highs = np.concatenate([highs[~split], middles, highs[split]])
        done = [table[:, ~split]]
    return totals[2:], totals[0] + totals[1]


# --- The errors of numerical results


def model_error(arcs: Arcs, value: float, u_weight: float, v_weight: float) -> float:
    r"""
    Return how much rounding and the errors of the arcs can change a constant.

    An area that is added at `(u, v)` changes the constant by at most
    ``u_weight * u + v_weight * v`` times as much. It also changes the dilation
    to the area 1, which acts on the whole ``value``.
    """
    budget = arcs.error_budget
    weights = u_weight * budget.us + v_weight * budget.vs + 1.5 * abs(value)
    return float((budget.areas * weights).sum()) + 16 * EPSILON * abs(value)


def within_tolerance(what: str, estimate: tuple[float, float], tolerance: float, arcs: Arcs) -> Any:
    """Return the value of ``(value, error)`` in ``RDF``, or raise if the error is too large."""
    value, error = estimate
    if not (math.isfinite(value) and error <= tolerance * max(1, abs(value))):
        noise = arcs.error_budget.noise
        to_blame = noise and min(error / 100, tolerance / 4) < model_error(arcs, value, 1, 1)
        cause = f", since the curve's function has noise of about {noise:.1g}" if to_blame else ""
        raise ArithmeticError(
            f"{what} misses the tolerance {tolerance:g}: the estimate {value:.10g} has an error "
            f"of about {error:.1g}{cause}; pass a larger tolerance"
        )
    return RDF(value)


# --- The integral of any function over a shape


# How many intervals cover the shape in each direction before any is halved.
_RESOLUTIONS = (5, 8, 19, 41, 67)


def integrate(arcs: Arcs, function: Callable[..., Any], tolerance: float) -> tuple[float, float]:
    r"""
    Return the integral of a function of arrays `x` and `y`, and an estimate of its error.

    No rule sees a feature that falls between its nodes. So the integral is
    taken on finer and finer grids, until they agree.
    """
    require_integral(arcs.count)
    # The function is sampled this far from the boundary, and from the lines through the
    # corners, where it may jump or be infinite.
    margin = 32 * EPSILON * (arcs.us[-1] + arcs.vs[0])
    largest, check_time = 0.0, stopwatch("this integral", 0, 0, "a larger tolerance")

    def kernel(u: np.ndarray, v: np.ndarray, arm: np.ndarray, leg: np.ndarray) -> np.ndarray:
        nonlocal largest
        check_time()
        us, vs = np.broadcast_to(u, v.shape).ravel(), v.ravel()
        x, y = (us - vs) / math.sqrt(2), (us + vs) / math.sqrt(2)
        values = function(x, y)
        if len(bad := np.flatnonzero(np.isnan(values))):
            values[bad] = function(x[bad] + margin / 4, y[bad] + margin / 8)
            bad = bad[np.isnan(values[bad])]
            inside = ArrayBoundary(arcs).is_interior(us[bad] + 4 * margin, vs[bad] + 4 * margin)
            if inside.any():
                k = bad[inside.argmax()]
                raise ValueError(f"f has no finite real value at (x, y) = ({x[k]:.8g}, {y[k]:.8g})")
            values[bad] = 0
        largest = max(largest, float(abs(values).max()))
        return values.reshape(v.shape)

    values: list[float] = []
    for resolution in _RESOLUTIONS:
        with np.errstate(all="ignore"):
            value, error = _over_hooks(arcs, kernel, tolerance / 2, resolution, 2e6, margin)
        error += largest * (
            4 * margin * (arcs.us[-1] + arcs.vs[0]) + 2 * arcs.error_budget.areas.sum()
        )
        allowed = tolerance * max(1, abs(value))
        if error > allowed:
            return value, error
        # Two grids can miss the same tip of an island, so they must agree far better than three.
        changes = [abs(value - other) for other in values[-2:]]
        uncertainty = 200 * changes[-1] if changes else math.inf
        if len(changes) == 2:
            uncertainty = min(uncertainty, 2 * max(changes))
        if uncertainty <= allowed:
            break
        values.append(value)
    return value, max(error, uncertainty)


def _over_hooks(
    arcs: Arcs,
    kernel: Callable[[Any, Any, Any, Any], Any],
    tolerance: float,
    resolution: int,
    evaluations: float,
    margin: float = 0.0,
) -> tuple[float, float]:
    r"""
    Integrate ``kernel(u, v, arm, leg)`` over the pairs of ends of a hook.

    The lines through the corners cut the shape into cells, one for each pair
    of arcs. Arm and leg are smooth on each. The points `(u, v)` keep
    ``margin`` away from the sides of their cell.
    """
    us, vs = np.array(arcs.us), np.array(arcs.vs)
    columns = _intervals(np.diff(us) / us[-1], resolution)
    rows, lows, highs = _intervals(-np.diff(vs) / vs[0], resolution)

    def later_rows(
        pieces: np.ndarray, starts: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        same = rows == pieces[:, None]
        later = (rows > pieces[:, None]) | (same & (highs > starts[:, None]))
        later[:, -1] = True  # every point needs an interval, even if it is empty
        owners, k = np.nonzero(later)
        cut = np.where(same[owners, k], starts[owners], rows[k] < pieces[owners])
        return owners, rows[k], np.maximum(lows[k], cut), highs[k]

    def integrand(first: np.ndarray, s: np.ndarray, second: np.ndarray, t: np.ndarray) -> list[Any]:
        u, top, du, _ = arcs.at(first, s)
        end, v, _, dv = arcs.at(second, t)
        arm, leg = end - u, top - v
        if margin:
            u = np.maximum(u - margin, us[first] + margin)
            v = np.maximum(v - margin, vs[second + 1] + margin)
        return [kernel(u, v, arm, leg) * (-du * dv)]

    values, error = double_integral(columns, later_rows, integrand, tolerance, evaluations)
    return float(values[0]), error


def _intervals(shares: np.ndarray, resolution: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Cut each arc into about ``shares * resolution`` intervals; return ``(arcs, lows, highs)``."""
    counts = np.ceil(shares * resolution).astype(int)
    pieces = np.repeat(np.arange(len(counts)), counts)
    ranks = np.arange(len(pieces)) - (np.cumsum(counts) - counts)[pieces]
    return pieces, ranks / counts[pieces], (ranks + 1) / counts[pieces]


# --- The constant of the worst case, numerically


# Cuts that crowd towards the ends show the rule any narrow feature there.
_CUTS = np.array([0, 0.002, 0.05, math.pi / 2 - 0.05, math.pi / 2 - 0.002, math.pi / 2])


def worst_constant(arcs: Arcs, tolerance: float) -> tuple[float, float]:
    r"""
    Return the limit of `W / n^{3/2}`, and an estimate of its error.

    This is the sum over layers of
    :meth:`~sage_nps.limit_shape.polygon.Polygon.worst_constant`, with curved sides.
    """
    top = max(arcs.heights)
    heights = np.array([top, *arcs.heights, top])
    layers = np.array(list(valley_layers(heights.tolist())), int).reshape(-1, 4)
    direction = np.array([-1, 1])[:, None, None]

    def valleys(labels: np.ndarray, angles: np.ndarray) -> Any:
        left, right, low, high = layers[labels].T[:, :, None]
        sides, low, high = np.array([left, right]) - 1, heights[low], heights[high]
        pieces = sides.clip(0, arcs.count - 1)
        # The substitution smooths the square roots at a rounded peak or floor.
        level = direction * (low + (high - low) * np.sin(angles) ** 2)
        u, v, _, _ = arcs.at(pieces, arcs.parameters_at(pieces, direction, direction, level))
        left, right = np.where(sides == pieces, u - v, level)
        return [(right - left) ** 2 * (high - low) * np.sin(2 * angles) / 8]

    value, error, rounding = top**3 / 6, 0.0, 2 * EPSILON * top**3
    if len(layers):
        labels, k = np.divmod(np.arange(len(layers) * (len(_CUTS) - 1)), len(_CUTS) - 1)
        aim = max(tolerance / 1000, rounding) / max(1, value)
        (total,), error = single_integrals(
            (labels, _CUTS[k], _CUTS[k + 1]), valleys, aim, 2e5, 1024
        )
        value -= float(total)
    # A peak that is too high or too low counts for all points that can slide to it.
    budget = arcs.error_budget
    peaks = min((budget.heights * budget.us * budget.vs).sum(), budget.heights.max(initial=0))
    return value, error + rounding + float(peaks) + model_error(arcs, value, 1, 1)


# --- The paper's lower bound for the average
#
# Its integrand is `(a + \ell)/2 - a \ell / (a + \ell)`. The first term is a moment.
# The second is integrated over the two ends of the hook, in one cell for each pair
# of arcs. The content is linear on an arc, and `a + \ell` is the difference of the
# two contents. So the integrand is a polynomial over a linear form, and the order
# of the Gauss rule that a cell needs is known beforehand from its distance to the
# pole. Nothing is judged from samples, which a thin shape could deceive.


_CELLS_AT_ONCE = 2**16


def average_lower_bound(arcs: Arcs, tolerance: float) -> tuple[float, float]:
    r"""Return the integral of `(a^2 + \ell^2) / (2 (a + \ell))`, and a bound on its error."""
    require_lower_bound(float(arcs.degrees.sum()))
    aim = tolerance / 100
    total, indices = _within_arcs(arcs), np.arange(arcs.count)
    rows = _CELLS_AT_ONCE // arcs.count + 1
    for start in range(0, arcs.count, rows):
        first, second = np.nonzero(indices[start : start + rows, None] < indices)
        total += _between_arcs(arcs, np.array([first + start, second]), aim)
    value = float(arcs.integral(0, 0.5, 0.5) - total)
    return value, aim * (1 + 8 * total) + model_error(arcs, value, 1, 1)


def _within_arcs(arcs: Arcs) -> float:
    r"""Return the integral of `a \ell / (a + \ell)` over the hooks with both ends on one arc."""
    nodes, weights = gauss(2 * arcs.degree + 1)
    pieces, total = np.arange(arcs.count)[:, None], 0.0
    lengths = (arcs.u_series[1] - arcs.v_series[1])[:, None]
    for t, weight in zip(nodes, weights):
        u, top, du, _ = arcs.at(pieces, t * nodes)
        end, v, _, dv = arcs.at(pieces, t)
        values = (end - u) * (top - v) * du * dv / lengths
        total -= weight * float((values * weights / (1 - nodes)).sum())
    return total


def _between_arcs(arcs: Arcs, pieces: np.ndarray, aim: float) -> float:
    r"""
    Return the integral of `a \ell / (a + \ell)` over the hooks that end on some pairs of arcs.

    In each array the first row is for the end of the leg, and the second for that of the arm.
    A cell that is nearer to the pole than it is long is halved, until it is negligible.
    """
    contents = arcs.u_series[0] - arcs.v_series[0]
    lengths = arcs.u_series[1] - arcs.v_series[1]
    starts, widths, total = np.zeros(pieces.shape), np.ones(pieces.shape), 0.0
    while pieces.size:
        sizes = widths * lengths[pieces]
        ends = contents[pieces] + starts * lengths[pieces]
        gaps, longer = ends[1] - ends[0] - sizes[0], np.maximum(*sizes)
        apart = gaps >= 0.99 * longer
        # The error falls by the size of the Bernstein ellipse through the pole, for each degree.
        terms = -math.log(aim) / np.log(1.7 + 4 * np.maximum(gaps / longer, 0.99))
        degrees = 3 * np.maximum(*arcs.degrees[pieces]) + terms
        orders = np.where(apart, np.ceil(degrees / 2), 0).astype(int)
        for order in np.flatnonzero(np.bincount(orders)[1:]) + 1:
            cells, step = np.flatnonzero(orders == order), _CELLS_AT_ONCE // order**2 + 1
            for some in (cells[k : k + step] for k in range(0, len(cells), step)):
                total += _rule(arcs, order, *(z.take(some, 1) for z in (pieces, starts, widths)))
        near = np.flatnonzero(~apart & (sizes[0] * sizes[1] * longer > aim / (4 * arcs.count)))
        pieces, starts, widths, sizes = (z[:, near] for z in (pieces, starts, widths, sizes))
        halved = np.array([sizes[0] >= sizes[1], sizes[0] < sizes[1]])
        widths = np.where(halved, widths / 2, widths)
        starts = np.hstack([starts, starts + halved * widths])
        pieces, widths = np.tile(pieces, 2), np.tile(widths, 2)
    return total


def _rule(
    arcs: Arcs, order: int, pieces: np.ndarray, starts: np.ndarray, widths: np.ndarray
) -> float:
    r"""Return the Gauss rule of this order for `a \ell / (a + \ell)`, summed over some cells."""
    nodes, weights = (column[:, None] for column in gauss(order))
    u, top, du, _ = arcs.at(pieces[0], starts[0] + widths[0] * nodes)
    end, v, _, dv = arcs.at(pieces[1], starts[1] + widths[1] * nodes)
    arm, leg = end - u[:, None], top[:, None] - v
    values = arm * leg
    arm += leg
    values /= np.maximum(arm, 1e-150, out=arm)
    inner = np.einsum("ijk,jk->ik", values, dv * weights * widths[1])
    return -float((inner * du * weights * widths[0]).sum())


# --- Estimates of cost, fitted to timings


FEWER_CORNERS = "a curve with fewer corners"


def require_integral(arcs: int) -> None:
    """Check the cost of integrating a user's function, which has a term for each pair of arcs."""
    require("this integral", seconds=arcs**2 * 2e-4, instead=FEWER_CORNERS)


def require_lower_bound(total_degree: float) -> None:
    """Check the cost of the lower bound, given the sum of the degrees of the arcs."""
    require("the lower bound", seconds=2e-7 * total_degree**2, instead=FEWER_CORNERS)
