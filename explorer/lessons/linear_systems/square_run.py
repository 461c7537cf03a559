"""What every direct solver of a square system works out: its rounded data, and the error of its x."""

from functools import cached_property

import numpy as np

from explorer.lessons.lost_digits import relative_error
from explorer.lessons.system_run import LARGEST_IN_NUMBERS, SystemRun, right_side, true_solution
from explorer.numerics.arithmetic import exact, is_finite, to_float
from explorer.numerics.arrays import Array, Floats


class SquareRun(SystemRun):
    @property
    def x(self) -> Array | None:
        raise NotImplementedError

    @property
    def is_small(self) -> bool:
        return self.n <= LARGEST_IN_NUMBERS

    @cached_property
    def a(self) -> Array:
        return self.A.rounded(self.arithmetic)

    @cached_property
    def rhs(self) -> Array:
        return right_side(self.A, self.b, self.arithmetic)

    @cached_property
    def true_x(self) -> Array | None:
        """Only where there is an x to compare with it."""
        return self.x if self.x is None or self.arithmetic.is_exact else true_solution(self.A, self.b).x

    @cached_property
    def error(self) -> float | None:
        return None if self.x is None or self.true_x is None else relative_error(self.x, self.true_x)

    @cached_property
    def errors(self) -> Array | None:
        """Of each unknown, where there are too many to read their digits."""
        if self.is_small or self.arithmetic.is_exact or self.x is None or self.true_x is None:
            return None
        return entry_errors(self.x, self.true_x)


def entry_errors(x: Array, true: Array) -> Floats:
    """Each over the largest true entry."""
    scale = abs(true).max() or 1
    pairs = zip(x, true, strict=True)
    return np.array(
        [to_float(abs(exact(value) - wanted) / scale) if is_finite(value) else np.inf for value, wanted in pairs]
    )
