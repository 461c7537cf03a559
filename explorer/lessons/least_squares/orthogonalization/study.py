"""One matrix given to all four methods."""

from dataclasses import dataclass, field

import numpy as np

from explorer.lessons.matrix_facts import formulas, typed_entries
from explorer.numerics.arithmetic import Arithmetic
from explorer.numerics.least_squares.orthogonalization import Factors, after_steps, thin_factors
from explorer.numerics.proof.claim import Claim
from explorer.numerics.proof.effort import proof
from explorer.tabular.grid import Grid

_IN_DOUBLES = "It is worked out in doubles."


@dataclass(frozen=True)
class Study:
    A: Grid
    arithmetic: Arithmetic
    _known: dict[str, Factors] = field(default_factory=dict, compare=False)

    def factors(self, method: str) -> Factors:
        if method not in self._known:
            self._known[method] = thin_factors(self.A.rounded(self.arithmetic), method, self.arithmetic)
        return self._known[method]

    def after(self, method: str, count: int) -> Factors:
        is_over = count > len((found := self.factors(method)).places)
        return found if is_over else after_steps(self.A.rounded(self.arithmetic), method, self.arithmetic, count)

    def claims(self, method: str) -> list[Claim]:
        """‖QᵀQ − I‖, ‖A − QR‖/‖A‖, and κ of the columns that Q is made from: in a wide matrix, the first m."""
        found, A = self.factors(method), self.A.array
        rough = found.orthogonality, found.residual(A), float(np.linalg.cond(A[:, : len(A)] / (abs(A).max() or 1)))
        proven = _proofs(self, method, formulas(self.A)) or [None] * 3
        return [claim or Claim(value, reason=_IN_DOUBLES) for claim, value in zip(proven, rough, strict=True)]


@proof
def _proofs(study: Study, method: str, _formulas: tuple[str, ...]) -> list[Claim | None]:
    from explorer.numerics.proof.factors import condition, errors

    A, found = typed_entries(study.A), study.factors(method)
    return [*((None, None) if found.status == "overflow" else errors(A, found.Q, found.R)), condition(A[:, : len(A)])]
