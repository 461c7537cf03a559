"""One elimination with everything that follows from it, kept between frames, and what went wrong in it."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from explorer.lessons.linear_systems.error_plot import entry_errors
from explorer.lessons.lost_digits import relative_error
from explorer.lessons.stepped_matrix import subscript
from explorer.lessons.system_run import LARGEST_IN_NUMBERS, SystemRun, right_side, true_solution
from explorer.model.numerals import decimal
from explorer.model.scene import Notice
from explorer.numerics.arithmetic import EXACT, all_finite, to_float
from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.linear_systems import lu
from explorer.numerics.linear_systems.reference import Reference, estimated_determinant, exact_solution

_RULES = {"none": lu.no_pivoting, "partial": lu.partial_pivoting, "complete": lu.complete_pivoting}
_LARGE_LOSS = 30
"""An error of more than this many times nε deserves an explanation."""


@dataclass(frozen=True)
class Run(SystemRun):
    pivoting: str
    chosen: tuple[int, ...]
    """The rows that were picked by hand, from 0."""

    @property
    def is_small(self) -> bool:
        return self.n <= LARGEST_IN_NUMBERS

    @property
    def heights(self) -> list[int]:
        """Of the main picture and of what stands below it."""
        return [6, 5] if self.n <= 4 else [3, 2]

    @property
    def is_complete(self) -> bool:
        return self.pivoting == "complete"

    @property
    def has_factors(self) -> bool:
        return self.factors.status in ("factored", "singular")

    @property
    def rule(self) -> lu.PivotRule:
        return _RULES.get(self.pivoting) or lu.given_pivots(self.chosen)

    @cached_property
    def factors(self) -> lu.Factors:
        return lu.factor(self.A.rounded(self.arithmetic), self.rule)

    @cached_property
    def L(self) -> Array:
        return self.factors.last.lower(self.arithmetic)

    @cached_property
    def U(self) -> Array:
        return self.factors.last.upper(self.arithmetic)

    @cached_property
    def rhs(self) -> Array:
        return right_side(self.A, self.b, self.arithmetic)

    @cached_property
    def solution(self) -> lu.Solution:
        return lu.solve(self.factors, self.rhs)

    @property
    def x(self) -> Array | None:
        return self.solution.x if self.has_factors else None

    @cached_property
    def inversion(self) -> lu.Solution:
        return lu.solve(self.factors, self.arithmetic.identity(self.n))

    @cached_property
    def det(self) -> Fraction | None:
        return lu.determinant(self.factors) if self.has_factors else None

    @property
    def truth(self) -> Reference:
        return true_solution(self.A, self.b)

    @cached_property
    def true_det(self) -> Fraction | None:
        if self.truth.det is None and self.truth.x is not None:
            return estimated_determinant(self.A.array)
        return self.truth.det

    @cached_property
    def true_inverse(self) -> Array | None:
        """Only where its digits can be seen."""
        return exact_solution(self.A.exact, EXACT.identity(self.n)).x if self.is_small else None

    @cached_property
    def error(self) -> float | None:
        return None if self.x is None or self.truth.x is None else relative_error(self.x, self.truth.x)

    @cached_property
    def errors(self) -> Array | None:
        """Of each unknown, where there are too many to read their digits."""
        if self.is_small or self.arithmetic.is_exact or self.x is None or self.truth.x is None:
            return None
        return entry_errors(self.x, self.truth.x)

    def as_number(self, value: Scalar) -> Scalar:
        """An exact product or quotient of computed numbers, for the results."""
        return value if self.arithmetic.is_exact or value is None else to_float(value)

    def ratio(self, value: Scalar) -> str:
        """The same as text, which holds beyond the range of a double too."""
        return self.show(value) if self.arithmetic.is_exact or value is None else decimal(value, self.digits)

    @property
    def obstacle(self) -> str:
        """Why there is no x, or nothing."""
        k = self.factors.steps
        match self.factors.status:
            case "overflow":
                return f"An entry overflows in {self.arithmetic.title}, so there are no usable factors."
            case "zero pivot":
                return (
                    f"Elimination stops in step {k + 1}: it would have to divide by the pivot $a{subscript(k, k)}$ = 0."
                )
            case "singular":
                k = int(np.flatnonzero(self.factors.a.diagonal() == 0)[0])
                return f"$U$ is singular, since $u{subscript(k, k)}$ = 0: back substitution cannot divide by it."
        return ""

    @cached_property
    def notices(self) -> list[Notice]:
        notices = [Notice("warning", text) for text in (self._stop(), self._singularity(), self._loss()) if text]
        if self.arithmetic.is_exact and not self.A.is_rational:
            notices.append(
                Notice("info", "Irrational entries are rounded to fractions, so a true 0 may come out tiny.")
            )
        if self.det and not self.arithmetic.is_exact and to_float(abs(self.det)) in (0, np.inf):
            notices.append(Notice("info", f"The determinant, {self.ratio(self.det)}, is beyond the range of a double."))
        return notices

    def _stop(self) -> str:
        if self.factors.status == "overflow":
            return f"The entries overflow in {self.arithmetic.title}. Scale $A$, or choose a wider arithmetic."
        if self.factors.status != "zero pivot":
            return ""
        k = self.factors.steps
        cure = "Click that one" if self.pivoting == "manual" else "Partial pivoting would exchange the rows"
        return f"Zero pivot in step {k + 1}, though column {k + 1} has a nonzero entry below it. {cure}."

    def _singularity(self) -> str:
        met_zero, rank = self.factors.status == "singular", self.truth.rank
        if self.truth.x is not None:
            return f"$A$ is not singular: rounding in {self.arithmetic.title} made a pivot zero." if met_zero else ""
        if rank is None:
            return "$A$ is singular, or too close to it to tell, so no digit of $x$ or of det $A$ can be trusted."
        singular = f"$A$ is singular, of rank {rank}"
        if self.x is not None:
            return f"{singular}. Only rounding keeps its pivots from zero, so this $x$ and det $A$ mean nothing."
        return f"{singular}: $Ax = b$ has no solution, or infinitely many."

    def _loss(self) -> str:
        epsilon = self.arithmetic.unit_roundoff
        if self.x is None or not self.error or self.error <= min(_LARGE_LOSS * self.n * epsilon, 0.1):
            return ""
        if not all_finite(self.x):
            return f"The solution overflows in {self.arithmetic.title}."
        growth = self.factors.growth() or 1
        if growth < 4 or growth**2 < min(self.error, 1) / epsilon:  # It explains under half of the lost digits.
            return f"Digits are lost because $A$ is ill-conditioned; the growth factor is just {decimal(growth, 3)}."
        grew = f"The entries grew by a factor of {decimal(growth, 3)}, and their rounding errors with them"
        return f"{grew}{self._forgotten_entry()}."

    def _forgotten_entry(self) -> str:
        """The entry of A that the factors reproduce worst."""
        if not self.is_small:
            return ""
        last = self.factors.last
        product = (EXACT.array(self.L) @ EXACT.array(self.U))[np.ix_(np.argsort(last.rows), np.argsort(last.columns))]
        i, j = divmod(int(np.argmax(abs(product - self.A.exact))), self.n)
        got, wanted = decimal(product[i, j], self.digits), decimal(self.A.exact[i, j], self.digits)
        return f": $LU$ gives back {got} for $a{subscript(i, j)}$ = {wanted}" if got != wanted else ""
