"""One tridiagonal solve with all that follows from it, kept between frames."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from explorer.lessons import system_run
from explorer.lessons.linear_systems.truth import Truth, truth_of, until_proven
from explorer.model.numerals import show
from explorer.numerics.arithmetic import Arithmetic, to_floats
from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.errors import InputError
from explorer.numerics.linear_systems.reference import Reference
from explorer.numerics.linear_systems.solvability import CANCELLED
from explorer.numerics.linear_systems.tridiagonal import (
    TridiagonalLU,
    factor_tridiagonal,
    solve_factored,
)
from explorer.numerics.proof.claim import Claim
from explorer.numerics.proof.effort import proof
from explorer.tabular.grid import Grid

LONGEST = 100_000
LARGEST_CHECKED = 20
"""In every frame. Up to the next order it is done when there is time."""
_LARGEST_PROVEN = 100


@dataclass(frozen=True)
class Study:
    c: Grid
    d: Grid
    e: Grid
    b: Grid
    arithmetic: Arithmetic
    wanted_digits: int | None = None

    @property
    def n(self) -> int:
        return len(self.d)

    @property
    def digits(self) -> int:
        return system_run.shown_digits(self.arithmetic, self.wanted_digits)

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
    def A(self) -> Grid:
        rows = [[0] * self.n for _ in range(self.n)]
        for band, down, right in ((self.c, 1, 0), (self.d, 0, 0), (self.e, 0, 1)):
            for k, entry in enumerate(band.data()):
                rows[k + down][k + right] = entry
        return Grid(rows)

    @property
    def system(self) -> Truth | None:
        """As it was typed. None where that would be slow."""
        if self.n <= LARGEST_CHECKED:
            return truth_of(self.A, self.b)
        return _slow_truth(self) if self.n <= _LARGEST_PROVEN else None

    @property
    def truth(self) -> Reference | None:
        if (system := self.system) is None:
            return None
        return Reference(system.x, system_run.true_solution(self.A, self.b).det, system.rank.value)

    @property
    @until_proven
    def accuracy(self) -> Claim:
        """The relative error of x."""
        system = self.system
        return system.error(self.x) if system else Claim(None, reason="The system is too large to check.")

    @property
    def error(self) -> float | None:
        error: float | None = self.accuracy.value
        return error

    @cached_property
    def growth(self) -> float:
        """The largest pivot over the largest entry of A."""
        largest = max(abs(band.array).max(initial=0) for band in (self.c, self.d, self.e))
        return float(abs(to_floats(self.factors.pivots)).max() / (largest or 1))

    @property
    def needs_exchange(self) -> bool:
        """Whether a pivot is zero in exact arithmetic too."""
        pivots = factor_tridiagonal(self.c.exact, self.d.exact, self.e.exact).pivots
        share = 0 if self.A.is_rational else CANCELLED
        return any(abs(pivot) <= share * abs(entry) for pivot, entry in zip(pivots, self.d.exact, strict=True))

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


@proof
def _slow_truth(run: Study) -> Truth:
    return truth_of(run.A, run.b)


def bands_of(A: Grid) -> dict[str, Grid]:
    """c, d and e. Raises InputError if A has any other entry."""
    if len(strays := np.argwhere(np.triu(A.array, 2) + np.tril(A.array, -2))):
        i, j = strays[0] + 1
        advice = f"A must be tridiagonal: make the entry in row {i}, column {j} zero, or use Gaussian elimination."
        raise InputError(advice, parameter="A")
    n = len(A)
    places = {"c": (1, 0), "d": (0, 0), "e": (0, 1)}
    return {name: Grid([A.entry(k + i, k + j) for k in range(n - i - j)]) for name, (i, j) in places.items()}


def resized(band: Grid, length: int) -> Grid:
    """Cut short, or continued with its last entry."""
    return band.take(np.minimum(np.arange(length), len(band) - 1)) if len(band) else Grid([-1] * length)
