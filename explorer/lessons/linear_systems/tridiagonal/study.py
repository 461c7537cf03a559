"""One tridiagonal solve with all that follows from it, kept between frames."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from explorer.lessons import system_run
from explorer.lessons.lost_digits import relative_error
from explorer.model.numerals import show
from explorer.numerics.arithmetic import Arithmetic, to_floats
from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.linear_systems.reference import Reference, exact_solution, is_quick_exactly
from explorer.numerics.linear_systems.tridiagonal import (
    TridiagonalLU,
    dense_tridiagonal,
    factor_tridiagonal,
    solve_factored,
)
from explorer.tabular.grid import Grid

LONGEST = 100_000
_LARGEST_CHECKED = 20


@dataclass(frozen=True)
class Study:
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
    def rhs(self) -> Array:
        return self.b.rounded(self.arithmetic)

    @cached_property
    def factors(self) -> TridiagonalLU:
        return factor_tridiagonal(*self.bands)

    @property
    def steps(self) -> int:
        return self.factors.flops // 3

    @cached_property
    def x(self) -> Array | None:
        return solve_factored(self.factors, self.rhs) if self.factors.zero_pivot is None else None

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
        return relative_error(self.x, self.truth.x)

    @cached_property
    def growth(self) -> float:
        """The largest pivot over the largest entry of A."""
        largest = max(abs(band.array).max(initial=0) for band in (self.c, self.d, self.e))
        return float(abs(to_floats(self.factors.pivots)).max() / (largest or 1))

    @property
    def needs_exchange(self) -> bool:
        """Whether a pivot is zero in exact arithmetic too."""
        return 0 in factor_tridiagonal(self.c.exact, self.d.exact, self.e.exact).pivots

    @property
    def has_doubtful_pivot(self) -> bool:
        pivots = abs(to_floats(self.factors.pivots))
        return bool(np.any(pivots < self.n * self.arithmetic.unit_roundoff * abs(self.d.array)))

    def after(self, k: int) -> tuple[Array, Array]:
        """The arrays c and d once k steps have overwritten their beginnings."""
        c, d, _ = self.bands
        return np.append(self.factors.multipliers[:k], c[k:]), np.append(self.factors.pivots[: k + 1], d[k + 1 :])

    def show(self, value: Scalar) -> str:
        return show(value, self.digits)


def resized(band: Grid, length: int) -> Grid:
    """Cut short, or continued with its last entry."""
    return band.take(np.minimum(np.arange(length), len(band) - 1)) if len(band) else Grid([-1] * length)
