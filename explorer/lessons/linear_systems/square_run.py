"""What every direct solver of a square system works out: its rounded data, and the error of its x."""

from fractions import Fraction
from functools import cached_property

import numpy as np

from explorer.lessons.linear_systems.causes import Loss, loss_of
from explorer.lessons.linear_systems.truth import Truth, truth_of, until_proven
from explorer.lessons.system_run import LARGEST_IN_NUMBERS, SystemRun, right_side
from explorer.numerics.arithmetic import exact, is_finite, to_float
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.proof.claim import Claim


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

    @property
    def system(self) -> Truth:
        """As it was typed."""
        return truth_of(self.A, self.b)

    @property
    def true_x(self) -> Array | None:
        """Only where there is an x to compare with it."""
        return None if self.x is None else self._measure.x

    @property
    @until_proven
    def accuracy(self) -> Claim:
        """The relative error of x."""
        return Claim(None, reason="No $x$ was found.") if self.x is None else self._measure.error(self.x)

    @property
    def error(self) -> float | None:
        error: float | None = self.accuracy.value
        return error

    @property
    @until_proven
    def loss(self) -> Loss:
        assert self.x is not None
        return loss_of(self.A, self.b, self.arithmetic, self.x, self.accuracy)

    @property
    def _measure(self) -> Truth:
        """An exact run on rational entries needs no second one."""
        if self.arithmetic.is_exact and self.A.is_rational and (self.b is None or self.b.is_rational):
            return Truth(self.n, Claim.exactly(self.n), self.x, Fraction(0))
        return self.system

    @property
    @until_proven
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
