"""One triangular solve, kept between frames."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from explorer.lessons.linear_systems.square_run import SquareRun
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems import substitution
from explorer.numerics.proof.claim import Claim

_METHODS = {
    (True, True): (substitution.backward_rows, substitution.backward_by_rows),
    (True, False): (substitution.backward_columns, substitution.backward_by_columns),
    (False, True): (substitution.forward_rows, substitution.forward_by_rows),
    (False, False): (substitution.forward_columns, substitution.forward_by_columns),
}
"""For an upper triangle or not, and by rows or not: the method, and the function that records its steps."""


@dataclass(frozen=True)
class Study(SquareRun):
    by_rows: bool

    @cached_property
    def is_upper(self) -> bool:
        return not np.tril(self.A.array, -1).any()

    @property
    def method(self) -> Callable[..., Any]:
        return _METHODS[self.is_upper, self.by_rows][0]

    @cached_property
    def result(self) -> substitution.Substitution:
        return _METHODS[self.is_upper, self.by_rows][1](self.a, self.rhs)

    @property
    def x(self) -> Array | None:
        return self.result.x

    @property
    def singular(self) -> Claim:
        """Whether the typed matrix is."""
        doubtful = [self.A.entry(i, i) for i in np.flatnonzero(self.A.array.diagonal() == 0).tolist()]
        if self.A.is_rational or any(entry.is_rational and not entry.exact for entry in doubtful):
            return Claim.exactly(any(not entry.exact for entry in doubtful), "By the typed diagonal.")
        return replace(self.system.rank, value=self.system.is_singular)

    def known(self, i: int) -> slice:
        """The unknowns that are found before x_i."""
        return np.s_[i + 1 :] if self.is_upper else np.s_[:i]

    def waiting(self, i: int) -> slice:
        return np.s_[:i] if self.is_upper else np.s_[i + 1 :]
