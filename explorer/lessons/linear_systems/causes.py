"""Tests of why a computed solution lost its digits."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from explorer.lessons.system_run import LARGEST_IN_NUMBERS, exact_side, right_side
from explorer.model.certainty import in_words
from explorer.model.numerals import decimal
from explorer.numerics.arithmetic import DOUBLE, EXACT, Arithmetic, to_float, to_floats
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems.conditioning import backward_error
from explorer.numerics.proof.claim import Claim
from explorer.tabular.grid import Grid

_ILL = 30
"""A system that magnifies a change of its data so many times is ill-conditioned."""


@dataclass(frozen=True)
class Loss:
    """The error of x is what the method adds to one rounding, times what the system makes of that."""

    error: Claim
    backward: float
    """x solves exactly a system whose rows differ by this share from the typed ones."""
    n: int
    arithmetic: Arithmetic
    underflows: bool
    is_cut: bool
    """Whether irrational entries, which come with 50 digits, are coarser than the arithmetic."""

    @property
    def by_method(self) -> float:
        return self.backward / self.arithmetic.unit_roundoff

    @property
    def by_system(self) -> float:
        return float(min(self.error.value, 1) / max(self.backward, 1e-300))

    @property
    def is_conditioning(self) -> bool:
        """The method did all that can be asked of it."""
        return self.is_magnified(_ILL)

    @property
    def is_method(self) -> bool:
        return not self.is_cut and self.by_method > 2 and self.by_method >= self.by_system

    def is_magnified(self, times: float) -> bool:
        return not self.is_cut and self.by_method <= 2 * self.n and self.by_system >= times

    def is_from_growth(self, growth: float | Fraction) -> bool:
        """Whether the growth accounts for at least half of the digits that the method lost."""
        return self.is_method and growth >= 4 and growth >= self.by_method**0.5

    @property
    def words(self) -> str:
        """With no cause, unless it is the conditioning or lies in the entries."""
        error = f"a relative error of {in_words(self.error, 2)}"
        if self.is_conditioning:
            near = decimal(max(self.backward, self.arithmetic.unit_roundoff), 1)
            return f"$A$ is ill-conditioned: $x$ fits each equation to about {near} of its size, yet has {error}."
        if self.is_cut:
            return f"Irrational entries are cut to 50 digits, and $x$ has {error}."
        if self.underflows:
            return f"Entries of the system underflow in {self.arithmetic.title}, and $x$ has {error}."
        return f"In {self.arithmetic.title}, $x$ has {error}."


def loss_of(A: Grid, b: Grid | None, arithmetic: Arithmetic, x: Array, error: Claim) -> Loss:
    """For a finite x from an arithmetic that rounds."""
    if arithmetic.is_hardware and len(A) > LARGEST_IN_NUMBERS:
        # In doubles a residual may come out below its own rounding.
        backward = max(backward_error(A.array, right_side(A, b, DOUBLE), to_floats(x)), DOUBLE.unit_roundoff)
    else:
        backward = backward_error(A.exact, exact_side(A, b), EXACT.array(x))
    is_cut = arithmetic.digits > 50 and not (A.is_rational and (b is None or b.is_rational))
    return Loss(error, to_float(backward), len(A), arithmetic, underflows(arithmetic, A, b), is_cut)


def underflows(arithmetic: Arithmetic, *grids: Grid | None) -> bool:
    """Whether an entry lies below the normal range of a hardware format, where it keeps fewer digits."""
    if not arithmetic.is_hardware:
        return False
    least = float(np.finfo(arithmetic.dtype).tiny)
    return any(((abs(grid.array) < least) & (grid.array != 0)).any() for grid in grids if grid is not None)
