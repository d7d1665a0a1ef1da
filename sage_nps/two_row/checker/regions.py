r"""
Sets of integer points given by linear inequalities

A *form* is a polynomial of degree at most one with integer coefficients. A
region answers questions about the sign of a form from the rational polyhedron
around it. So it may leave a sign undecided, but never gives a wrong one.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, lru_cache
from math import gcd
from typing import Any

from ppl import C_Polyhedron, Linear_Expression  # type: ignore

from sage_nps.two_row.checker.claims import ProofError

# A layer is the set of points at which a form has one value. A region is cut into single layers
# only if it has at most this many.
_MOST_LAYERS = 8


class Undecided(Exception):
    r"""
    Raised when a linear form, its only argument, may change sign on a region.

    EXAMPLES::

        sage: from sage_nps.two_row.checker.regions import Region
        sage: R.<a, b> = QQ[]
        sage: Region(R, [a, b]).holds(a - b)
        Traceback (most recent call last):
        ...
        Undecided: a - b
    """


@lru_cache(maxsize=4096)
def coefficients(form: Any, ring: Any) -> tuple[tuple[int, ...], int]:
    r"""
    Return the coefficients of the variables in a form, and its constant term.

    EXAMPLES::

        sage: from sage_nps.two_row.checker.regions import coefficients
        sage: R.<a, b> = QQ[]
        sage: coefficients(2*b - 3, R)
        ((0, 2), -3)
        sage: coefficients(a / 2, R)
        Traceback (most recent call last):
        ...
        ProofError: 1/2*a is not linear with integer coefficients
    """
    if form.degree() > 1 or not all(c.is_integral() for c in form.coefficients()):
        raise ProofError(f"{form} is not linear with integer coefficients")
    slopes = tuple(int(form.monomial_coefficient(x)) for x in ring.gens())
    return slopes, int(form.constant_coefficient())


class Region:
    r"""
    The integer points at which all the ``forms`` of ``ring`` are nonnegative.

    EXAMPLES::

        sage: from sage_nps.two_row.checker.regions import Region
        sage: R.<a, b> = QQ[]
        sage: Region(R, [b, a - b]).is_empty, Region(R, [2*a - 1, 1 - 2*a]).is_empty
        (False, True)
    """

    def __init__(self, ring: Any, forms: Iterable[Any]) -> None:
        self.ring = ring
        self.forms = tuple(dict.fromkeys(forms))
        self._polyhedron = C_Polyhedron(ring.ngens(), "universe")
        for form in self.forms:
            slopes, constant = coefficients(form, ring)
            step = gcd(*slopes) or 1
            tightened = Linear_Expression([c // step for c in slopes], constant // step)
            self._polyhedron.add_constraint(tightened >= 0)
        self.is_empty = self._polyhedron.is_empty()
        self._minima: dict[tuple[int, ...], int | None] = {}

    def __repr__(self) -> str:
        return ", ".join(f"{form} >= 0" for form in self.forms) or "all integers"

    def lower_bound(self, form: Any) -> int | None:
        r"""
        Return a lower bound of a form on this nonempty region, or ``None``.

        EXAMPLES::

            sage: from sage_nps.two_row.checker.regions import Region
            sage: R.<a, b> = QQ[]
            sage: region = Region(R, [b - 1, a - b])
            sage: region.lower_bound(a + b - 5), region.lower_bound(b - a)
            (-3, None)
        """
        slopes, constant = coefficients(form, self.ring)
        if slopes not in self._minima:
            answer = self._polyhedron.minimize(Linear_Expression(list(slopes), 0))
            self._minima[slopes] = (
                -(-int(answer["inf_n"]) // int(answer["inf_d"])) if answer["bounded"] else None
            )
        least = self._minima[slopes]
        return None if least is None else least + constant

    def sign(self, form: Any) -> bool | None:
        r"""
        Return whether a form is nonnegative, or ``None`` if that may depend on the point.

        EXAMPLES::

            sage: from sage_nps.two_row.checker.regions import Region
            sage: R.<a, b> = QQ[]
            sage: [Region(R, [b, a - b]).sign(form) for form in (a, -a - 1, a - 1)]
            [True, False, None]
        """
        for answer, nonnegative in ((True, form), (False, -form - 1)):
            least = self.lower_bound(nonnegative)
            if least is not None and least >= 0:
                return answer
        return None

    def holds(self, form: Any) -> bool:
        r"""
        Return whether a form is nonnegative, or raise :class:`Undecided`.

        EXAMPLES::

            sage: from sage_nps.two_row.checker.regions import Region
            sage: R.<a, b> = QQ[]
            sage: Region(R, [b, a - b]).holds(a)
            True
        """
        answer = self.sign(form)
        if answer is None:
            raise Undecided(form)
        return answer

    def split(self, form: Any) -> list[Region]:
        r"""
        Return the nonempty parts on which a form is nonnegative and negative.

        EXAMPLES::

            sage: from sage_nps.two_row.checker.regions import Region
            sage: R.<a, b> = QQ[]
            sage: [part.forms for part in Region(R, [b]).split(a - b)]
            [(b, a - b), (b, -a + b - 1)]
        """
        parts = [Region(self.ring, (*self.forms, side)) for side in (form, -form - 1)]
        return [part for part in parts if not part.is_empty]

    def layer(self) -> Any:
        r"""
        Return a form that splits off the lowest layer of a thin region, or else ``None``.

        A region is thin if one of its own forms takes only a few values on it.

        EXAMPLES::

            sage: from sage_nps.two_row.checker.regions import Region
            sage: R.<a, b> = QQ[]
            sage: Region(R, [a - b, b + 2 - a]).layer(), Region(R, [a - b]).layer()
            (a - b - 1, None)
        """
        for form in self.forms:
            least, negated = self.lower_bound(form), self.lower_bound(-form)
            if least is not None and negated is not None and 0 < -negated - least < _MOST_LAYERS:
                return form - least - 1
        return None

    def restrict(self, polynomial: Any) -> Any:
        r"""
        Return a polynomial with the same values on the region, in the variables of :attr:`point`.

        EXAMPLES::

            sage: from sage_nps.two_row.checker.regions import Region
            sage: R.<a, b> = QQ[]
            sage: Region(R, [a - b, b - a]).restrict(a * b)
            a^2
        """
        if self.point == self.ring.gens() or polynomial.is_constant():
            return polynomial
        return self.ring(polynomial(*self.point))

    @cached_property
    def point(self) -> tuple[Any, ...]:
        r"""
        The variables, with those that the region's equations fix replaced by forms in the others.

        Later variables are replaced in preference to earlier ones.

        EXAMPLES::

            sage: from sage_nps.two_row.checker.regions import Region
            sage: R.<a, b, k> = QQ[]
            sage: Region(R, [k - a - b, a + b - k, b, -b]).point
            (a, 0, a)
        """
        generators = point = self.ring.gens()
        for form in self.forms:
            if self.sign(-form):
                zero = form(*point)
                slopes, _ = coefficients(zero, self.ring)
                units = [place for place, slope in enumerate(slopes) if abs(slope) == 1]
                if units:
                    solved = list(generators)
                    solved[units[-1]] -= slopes[units[-1]] * zero
                    point = tuple(self.ring(x(*solved)) for x in point)
        return point
