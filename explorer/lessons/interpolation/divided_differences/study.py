"""Newton's and Neville's tables and Horner's brackets in any arithmetic, beside their true entries."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache

import numpy as np

from explorer.lessons.interpolation.sizes import has_short_fractions
from explorer.lessons.interpolation.triangle import Triangle
from explorer.lessons.interpolation.typed_points import exact_data
from explorer.numerics.arithmetic import EXACT, Arithmetic, exact, is_finite, to_float
from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.interpolation.barycentric import Barycentric
from explorer.numerics.interpolation.bases import true_columns
from explorer.numerics.interpolation.claims import polynomial_value
from explorer.numerics.interpolation.divided_differences import divided_differences, neville
from explorer.numerics.interpolation.horner import Nested, horner, newton_to_monomial
from explorer.numerics.number import Number
from explorer.numerics.proof.claim import Claim
from explorer.numerics.proof.effort import proof
from explorer.tabular.grid import Grid

MOST_EXACT_NODES = 40


@dataclass(frozen=True, eq=False)
class Study:
    scheme: str
    monomial: bool
    """Whether Horner's scheme runs in powers of x."""
    points: Grid
    at: Number
    arithmetic: Arithmetic
    is_secret: bool = False
    """Whether p is hidden."""

    @cached_property
    def true(self) -> "Study":
        """The same without rounding."""
        return replace(self, arithmetic=EXACT)

    @property
    def newton(self) -> Triangle:
        return newton_table(self.points, self.arithmetic)

    @property
    def triangle(self) -> Triangle:
        return neville_table(self.points, self.at.exact, self.arithmetic) if self.scheme == "neville" else self.newton

    @cached_property
    def coefficients(self) -> Array:
        return np.array([column[0] for column in self.newton.columns], self.arithmetic.dtype)

    @property
    def degree(self) -> int:
        return int(np.flatnonzero(self.true.coefficients != 0).max(initial=0))

    @cached_property
    def nested(self) -> tuple[Array, Array | None, Nested]:
        """Horner's coefficients, nodes and brackets."""
        nodes = None if self.monomial else self.newton.nodes
        if self.arithmetic.is_exact and not is_short(self.points):
            a, brackets = true_nesting(self.points, self.at.exact, self.monomial)
            return a, nodes, Nested(tuple(brackets), flops=0)
        a = newton_to_monomial(self.coefficients, self.newton.nodes) if self.monomial else self.coefficients
        return a, nodes, horner(a, self.arithmetic.number(self.at), nodes)

    @cached_property
    def factors(self) -> list[Scalar]:
        """What multiplies each of Horner's brackets."""
        at = self.arithmetic.number(self.at)
        return [at if self.monomial else at - node for node in self.newton.nodes]

    @property
    def value(self) -> Scalar:
        return self.triangle.columns[-1][0] if self.scheme == "neville" else self.nested[2].value

    @property
    def is_true_exact(self) -> bool:
        """Whether the value without rounding is a fraction that is the whole truth."""
        at = self.at.exact if self.scheme == "neville" else None
        return self.points.is_rational and self.at.is_rational and is_short(self.points, at)

    @property
    def true_value(self) -> Claim:
        value = self.true.value
        if self.is_true_exact:
            return Claim.exactly(value)
        found = _enclosed_value(self.points, self.at.exact, self.at.is_rational)
        if found and found.is_proven:
            return found
        return Claim(to_float(value), reason="It was computed with dozens of digits, but not enclosed.")

    @property
    def error(self) -> Scalar:
        return abs(exact(self.value) - self.true.value) if is_finite(self.value) else abs(to_float(self.value))

    @cached_property
    def first_lost(self) -> int | None:
        """The lowest order whose coefficient is not zero in truth and has no right digit."""
        if self.arithmetic.is_exact or not all(map(is_finite, self.coefficients)):
            return None
        pairs = zip(self.coefficients, self.true.coefficients, strict=True)
        return next((j for j, (a, true) in enumerate(pairs) if true and 2 * abs(exact(a) - true) > abs(true)), None)

    def through(self, first: int, last: int) -> Barycentric:
        return _through(self.points, first, last)


def _data(points: Grid, arithmetic: Arithmetic) -> tuple[Array, Array]:
    x, f = exact_data(points) if arithmetic.is_exact else points.rounded(arithmetic).T
    return x, f


@proof
def _enclosed_value(points: Grid, at: Fraction, is_at_rational: bool) -> Claim | None:
    x, f = map(tuple, points.exact.T)
    return polynomial_value(x, f, at, points.is_rational and is_at_rational)


@lru_cache(maxsize=16)
def _through(points: Grid, first: int, last: int) -> Barycentric:
    return Barycentric(*points.array[first : last + 1].T)


@lru_cache(maxsize=4)
def is_short(points: Grid, at: Scalar | None = None) -> bool:
    """Whether the table is quick in fractions. Neville's also depends on x̄."""
    x = points.exact[:, 0]
    if len(x) > MOST_EXACT_NODES or not has_short_fractions(x):
        return False
    return at is None or has_short_fractions(np.array([*x, at]), 400_000)


@lru_cache(maxsize=4)
def true_nesting(points: Grid, at: Scalar, is_monomial: bool) -> list[Array]:
    """Horner's coefficients and brackets, from the start: the brackets cancel too much to use shortened ones."""

    def nest(x: Array, f: Array, at: Scalar) -> list[Array]:
        a = divided_differences(x, f).coefficients
        a = newton_to_monomial(a, x) if is_monomial else a
        return [a, np.array(horner(a, at, None if is_monomial else x).brackets)]

    return true_columns(nest, *exact_data(points), at)


@lru_cache(maxsize=4)
def newton_table(points: Grid, arithmetic: Arithmetic) -> Triangle:
    x, f = _data(points, arithmetic)
    if arithmetic.is_exact and not is_short(points):
        true = true_columns(lambda x, f: divided_differences(x, f).columns, x, f)
        return Triangle(x, true, true)
    columns = divided_differences(x, f).columns
    return Triangle(x, columns, columns if arithmetic.is_exact else newton_table(points, EXACT).columns, arithmetic)


@lru_cache(maxsize=4)
def neville_table(points: Grid, at: Scalar, arithmetic: Arithmetic) -> Triangle:
    x, f = _data(points, arithmetic)
    if arithmetic.is_exact and not is_short(points, at):
        true = true_columns(neville, x, f, at)
        return Triangle(x, true, true)
    columns = neville(x, f, arithmetic.number(at))
    return Triangle(
        x, columns, columns if arithmetic.is_exact else neville_table(points, at, EXACT).columns, arithmetic
    )
