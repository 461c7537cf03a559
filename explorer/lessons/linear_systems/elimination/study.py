"""One elimination with everything that follows from it, kept between frames."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from explorer.lessons.linear_systems.square_run import SquareRun
from explorer.lessons.linear_systems.truth import EXACTLY, until_proven
from explorer.lessons.lost_digits import relative_error
from explorer.lessons.system_run import true_solution
from explorer.numerics.arithmetic import EXACT, to_float
from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.linear_systems import lu
from explorer.numerics.linear_systems.reference import (
    Reference,
    estimated_determinant,
    exact_solution,
    is_nearly_singular,
)
from explorer.numerics.proof.claim import Claim


@dataclass(frozen=True)
class Study(SquareRun):
    pivoting: str
    chosen: tuple[int, ...]
    """The rows that were picked by hand, from 0."""

    @property
    def is_complete(self) -> bool:
        return self.pivoting == "complete"

    @property
    def has_factors(self) -> bool:
        return self.factors.status in ("factored", "singular")

    @property
    def rule(self) -> lu.PivotRule:
        if self.pivoting == "scaled":
            return lu.scaled_pivoting(self.a)
        return lu.PIVOTING.get(self.pivoting) or lu.given_pivots(self.chosen)

    @cached_property
    def factors(self) -> lu.Factors:
        return lu.factor(self.a, self.rule)

    @cached_property
    def scales(self) -> Array:
        return lu.row_scales(self.a)

    def ratios(self, stage: lu.Stage) -> Array:
        """Those among which scaled pivoting chooses, for the rows from k down."""
        return np.asarray(abs(stage.a[stage.k :, stage.k]) / self.scales[stage.rows[stage.k :]])

    @cached_property
    def L(self) -> Array:
        return self.factors.last.lower(self.arithmetic)

    @cached_property
    def U(self) -> Array:
        return self.factors.last.upper(self.arithmetic)

    @cached_property
    def solution(self) -> lu.Solution:
        return lu.solve(self.factors, self.rhs)

    @property
    def x(self) -> Array | None:
        return self.solution.x if self.has_factors else None

    @cached_property
    def inversion(self) -> lu.Solution:
        return lu.solve(self.factors, self.arithmetic.identity(self.n))

    @property
    def inverse(self) -> Array | None:
        return self.inversion.x

    @cached_property
    def det(self) -> Fraction | None:
        return lu.determinant(self.factors) if self.has_factors else None

    @property
    def truth(self) -> Reference:
        return Reference(self.system.x, self.true_det, self.system.rank.value)

    @property
    @until_proven
    def determinant(self) -> Claim:
        """The true one."""
        system, det = self.system, true_solution(self.A, self.b).det
        if system.is_singular:
            return replace(system.rank, value=Fraction(0))
        if det is not None and self.A.is_rational:
            return Claim.exactly(det, EXACTLY)
        if is_nearly_singular(self.A.array):
            return Claim(None, reason="$A$ is too close to singular for its determinant to be found.")
        if det is None:
            return Claim(estimated_determinant(self.A.array), reason="It comes from a QR factorization in doubles.")
        return Claim(det, reason="It comes from the entries cut to 50 digits.")

    @property
    def true_det(self) -> Fraction | None:
        det: Fraction | None = self.determinant.value
        return det

    @property
    def true_inverse(self) -> Array | None:
        """Only where its digits can be seen."""
        return self._inverse if self.is_small and not self.system.is_singular else None

    @property
    @until_proven
    def inverse_error(self) -> Claim:
        """The largest error of an entry, over the largest entry."""
        if self.x is None or (true := self.true_inverse) is None or (X := self.inverse) is None:
            return Claim(None, reason="There is no true inverse to compare with.")
        if self.A.is_rational:
            return Claim(relative_error(X, true), True, EXACTLY)
        return Claim(relative_error(X, true), reason="It comes from the entries cut to 50 digits.")

    @cached_property
    def _inverse(self) -> Array | None:
        return exact_solution(self.A.exact, EXACT.identity(self.n)).x

    def as_number(self, value: Scalar) -> Scalar:
        """An exact product or quotient of computed numbers, for the results."""
        return value if self.arithmetic.is_exact or value is None else to_float(value)

    def worst_entry(self) -> tuple[int, int, Fraction]:
        """The place in A that the factors reproduce worst, and what they give there."""
        last = self.factors.last
        product = (EXACT.array(self.L) @ EXACT.array(self.U))[np.ix_(np.argsort(last.rows), np.argsort(last.columns))]
        i, j = divmod(int(np.argmax(abs(product - self.A.exact))), self.n)
        return i, j, product[i, j]


def as_in_the_course(run: Study, stage: lu.Stage) -> Array:
    """Each −l_ik stays where its step wrote it."""
    entries, places = stage.a.copy(), np.argsort(stage.rows)
    for k in range(stage.k):
        entries[k + 1 :, k] = 0 - stage.a[places[run.factors.order(k + 1)[0][k + 1 :]], k]
    return entries
