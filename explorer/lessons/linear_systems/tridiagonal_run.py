"""One tridiagonal solve with all that follows from it, kept between frames."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from explorer.lessons import lost_digits, stepped_matrix, system_run
from explorer.model.numerals import decimal, show
from explorer.model.scene import Notice
from explorer.numerics.arithmetic import Arithmetic, all_finite, to_floats
from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.linear_systems.reference import Reference, exact_solution, is_quick_exactly
from explorer.numerics.linear_systems.tridiagonal import (
    TridiagonalLU,
    dense_tridiagonal,
    factor_tridiagonal,
    solve_factored,
)
from explorer.tabular.grid import Grid

_LARGEST_CHECKED = 20
_LARGE_GROWTH = 100


@dataclass(frozen=True)
class Run:
    c: Grid
    d: Grid
    e: Grid
    b: Grid
    arithmetic: Arithmetic

    @property
    def n(self) -> int:
        return len(self.d)

    @property
    def digits(self) -> int:
        return system_run.shown_digits(self.arithmetic)

    @cached_property
    def bands(self) -> list[Array]:
        return [band.rounded(self.arithmetic) for band in (self.c, self.d, self.e)]

    @cached_property
    def factors(self) -> TridiagonalLU:
        return factor_tridiagonal(*self.bands)

    @property
    def steps(self) -> int:
        return self.factors.flops // 3

    @cached_property
    def x(self) -> Array | None:
        if self.factors.zero_pivot is not None:
            return None
        return solve_factored(self.factors, self.b.rounded(self.arithmetic))

    @cached_property
    def inverse(self) -> Array:
        return np.column_stack([solve_factored(self.factors, unit) for unit in self.arithmetic.identity(self.n)])

    @cached_property
    def truth(self) -> Reference | None:
        """None where exact work would be slow."""
        if self.n > _LARGEST_CHECKED:
            return None
        A = dense_tridiagonal(self.c.exact, self.d.exact, self.e.exact)
        return exact_solution(A, self.b.exact) if is_quick_exactly(A) else None

    @cached_property
    def error(self) -> float | None:
        if self.x is None or self.truth is None or self.truth.x is None:
            return None
        return lost_digits.relative_error(self.x, self.truth.x)

    @cached_property
    def growth(self) -> float:
        """The largest pivot over the largest entry of A."""
        largest = max(abs(band.array).max(initial=0) for band in (self.c, self.d, self.e))
        return float(abs(to_floats(self.factors.pivots)).max() / (largest or 1))

    def after(self, k: int) -> tuple[Array, Array]:
        """The arrays c and d once k steps have overwritten their beginnings."""
        c, d, _ = self.bands
        return np.append(self.factors.multipliers[:k], c[k:]), np.append(self.factors.pivots[: k + 1], d[k + 1 :])

    def show(self, value: Scalar) -> str:
        return show(value, self.digits)

    @property
    def obstacle(self) -> str:
        k = self.factors.zero_pivot or 0
        stage = "Back substitution" if k == self.n - 1 else f"Step {k + 1}"
        return (
            f"{stage} would have to divide by the pivot $d{stepped_matrix.subscript(k)}$ = 0, so the algorithm stops."
        )

    @cached_property
    def notices(self) -> list[Notice]:
        return [Notice("warning", text)] if (text := self._trouble()) else []

    def _trouble(self) -> str:
        is_singular = None if self.truth is None else self.truth.x is None
        if self.x is None:
            if is_singular is None:
                return "Zero pivot: $A$ is singular, or it needs an exchange of rows, which this algorithm never makes."
            if is_singular:
                return "Zero pivot: $A$ is singular, so $Ax = b$ has no solution, or infinitely many."
            if 0 not in factor_tridiagonal(self.c.exact, self.d.exact, self.e.exact).pivots:
                return f"$A$ is not singular: rounding in {self.arithmetic.title} made a pivot zero."
            return "Zero pivot, though $A$ is not singular. It needs an exchange of rows, which would widen the band."
        if not (all_finite(self.x) and all_finite(self.factors.pivots)):
            return system_run.overflow_advice(self.arithmetic)
        if is_singular:
            return "$A$ is singular. Only rounding keeps its pivots from zero, so this $x$ means nothing."
        if self.arithmetic.is_exact:
            return ""
        is_poor = self.error is not None and self.error > min(100 * self.n * self.arithmetic.unit_roundoff, 0.1)
        if self.growth > _LARGE_GROWTH and (is_poor or self.error is None):
            return f"A small pivot made the entries, and their rounding errors, {decimal(self.growth, 3)} times larger."
        if is_poor:
            return f"$A$ is ill-conditioned: $x$ has a relative error of {decimal(self.error, 2)}."
        pivots, diagonal = abs(to_floats(self.factors.pivots)), abs(self.d.array)
        if self.error is None and np.any(pivots < self.n * self.arithmetic.unit_roundoff * diagonal):
            return "A pivot is as small as its rounding error, so $A$ may be singular and $x$ cannot be trusted."
        return ""


def resized(band: Grid, length: int) -> Grid:
    """Cut short, or continued with its last entry."""
    return band.take(np.minimum(np.arange(length), len(band) - 1)) if len(band) else Grid([-1] * length)
