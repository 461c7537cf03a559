"""One Cholesky factorization with all that follows from it, kept between frames."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from explorer.lessons import lost_digits, stepped_matrix, system_run
from explorer.lessons.book_numbers import numeral, numerals
from explorer.model.numerals import decimal, show
from explorer.model.panels import Cell, Matrix
from explorer.model.parameter import Changes
from explorer.model.scene import Notice
from explorer.numerics.arithmetic import EXACT, all_finite, is_finite, to_floats
from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.linear_systems import cholesky
from explorer.numerics.linear_systems.substitution import Substitution, backward_by_rows, forward_by_rows

_ROUNDING = 1e-14
_LARGEST_CHECKED, _LARGEST_MULTIPLIED = 20, 6
_LONGEST_SURD = 8


@dataclass(frozen=True)
class Run(system_run.SystemRun):
    @cached_property
    def asymmetry(self) -> tuple[int, int] | None:
        """A place where A differs from its transpose by more than the rounding of a double."""
        a = self.A.array
        scale = np.sqrt(abs(a.diagonal()))
        places = np.argwhere(abs(a - a.T) > _ROUNDING * np.outer(scale, scale))
        return (int(places[0, 0]), int(places[0, 1])) if len(places) else None

    @cached_property
    def a(self) -> Array:
        return self.A.rounded(self.arithmetic)

    @cached_property
    def factors(self) -> cholesky.Cholesky:
        return cholesky.factor(self.a, self.arithmetic)

    @property
    def has_failed(self) -> bool:
        return self.factors.failed_step is not None

    @cached_property
    def L(self) -> Array:
        return cholesky.lower(self.factors, self.factors.steps, self.arithmetic)

    @cached_property
    def R(self) -> Array:
        """Fractions only where they are the whole truth."""
        R = self.factors.R
        is_irrational = self.arithmetic.is_exact and np.any(R.diagonal() ** 2 != self.factors.U.diagonal())
        return to_floats(R) if is_irrational else R

    @cached_property
    def shown_R(self) -> Array:
        if not self.arithmetic.is_exact or self.n > system_run.LARGEST_IN_NUMBERS:
            return self.R
        U, shown = self.factors.U, self.factors.R.copy()
        for i, j in np.argwhere(shown != 0):
            shown[i, j] = Cell(shown[i, j], text=_surd(*cholesky.as_surd(U[i, j], U[i, i]), shown[i, j]))
        return shown

    @cached_property
    def triangles(self) -> tuple[Array, Array]:
        """Those of the two solves. Exact fractions use L and DLᵀ, which hold no roots."""
        return (self.L, self.factors.U) if self.arithmetic.is_exact else (self.R.T, self.R)

    @cached_property
    def solves(self) -> tuple[Substitution, Substitution]:
        forward = forward_by_rows(self.triangles[0], system_run.right_side(self.A, self.b, self.arithmetic))
        return forward, backward_by_rows(self.triangles[1], forward.history[-1])

    @property
    def x(self) -> Array | None:
        return None if self.has_failed else self.solves[1].x

    @cached_property
    def error(self) -> float | None:
        if self.x is None or self.arithmetic.is_exact:
            return None if self.x is None else 0.0
        true = system_run.true_solution(self.A, self.b).x
        return None if true is None else lost_digits.relative_error(self.x, true)

    @cached_property
    def is_definite(self) -> bool | None:
        """In exact arithmetic; None where that would be slow."""
        if self.arithmetic.is_exact:
            return not self.has_failed
        return cholesky.exact_cholesky(self.A.exact).failed_step is None if self.n <= _LARGEST_CHECKED else None

    @cached_property
    def is_lu_unrounded(self) -> bool:
        """Whether L and what is left of A multiply back to A itself, which they may do although R has roots."""
        if self.arithmetic.is_exact or self.n > _LARGEST_MULTIPLIED:
            return self.arithmetic.is_exact
        left = cholesky.reduced(self.a, self.factors, self.factors.steps) if self.has_failed else self.factors.U
        return self._gives_A(self.L, left)

    @cached_property
    def is_unrounded(self) -> bool:
        """Whether all the factors multiply back to A itself."""
        return self.is_lu_unrounded and (self.arithmetic.is_exact or self.has_failed or self._gives_A(self.R.T, self.R))

    def _gives_A(self, left: Array, right: Array) -> bool:
        are_finite = all_finite(left) and all_finite(right)
        return are_finite and np.array_equal(EXACT.array(left) @ EXACT.array(right), self.A.exact)

    def show(self, value: Scalar) -> str:
        return value.text or "" if isinstance(value, Cell) else super().show(value)

    def typed(self, **options: Any) -> Matrix:
        """A, in which typing over an entry changes its mirror image too."""

        def edit(i: int, j: int, text: str) -> Changes:
            return {"A": self.A.with_entry((i, j), text).with_entry((j, i), text)}

        return stepped_matrix.typed_matrix(self.A, edit=edit, **options)

    @property
    def obstacle(self) -> str:
        k, pivot = self.factors.steps, self.factors.pivots[-1]
        if not is_finite(pivot):
            return f"Step {k + 1} fails: its pivot overflows in {self.arithmetic.title}."
        reason = "has no real square root" if pivot < 0 else "is not positive"
        return f"Step {k + 1} fails: the pivot $d{stepped_matrix.subscript(k)}$ = {self.show(pivot)} {reason}."

    @cached_property
    def notices(self) -> list[Notice]:
        notices = [Notice("warning", text)] if (text := self._trouble()) else []
        if not np.array_equal(self.A.array, self.A.array.T):
            notices.append(Notice("info", "$A$ is symmetric only up to rounding, so its upper triangle is used."))
        return notices

    def _trouble(self) -> str:
        title = self.arithmetic.title
        if not all_finite(self.a) or (self.x is not None and not all_finite(self.x)):
            return system_run.overflow_advice(self.arithmetic)
        if not self.has_failed:
            if self.is_definite is False:
                return "$A$ is not positive definite. Only rounding kept its pivots positive, so $R$ and $x$ mislead."
            if self.error is None:
                return "$A$ is too close to singular to check $x$, so none of its digits can be trusted."
            is_poor = self.error > min(1000 * self.n * self.arithmetic.unit_roundoff, 0.01)
            return f"$A$ is ill-conditioned: $x$ has a relative error of {decimal(self.error, 2)}." * is_poor
        if self.is_definite:
            return f"$A$ is positive definite, but rounding in {title} has spoilt a pivot. Try more digits."
        if self.is_definite is None:
            return f"$A$ is not positive definite, or too close to that for {title}."
        exactly = cholesky.exact_cholesky(self.A.exact)
        v, value = cholesky.witness(exactly, EXACT), exactly.pivots[-1]
        if self.n > 6:
            return f"$A$ is not positive definite: its leading block of order {exactly.failed_step} is not."
        return f"$A$ is not positive definite: $v$ = {numerals(v, 6)} gives $v^TAv$ = {numeral(value, 4)}."


def _surd(q: Fraction, m: int, value: Fraction) -> str:
    if m == 1:
        return show(q, 4)
    if max(m, abs(q.numerator), q.denominator) >= 10**4:
        return decimal(value, 4)
    text = f"{abs(q.numerator) if abs(q.numerator) > 1 else ''}√{m}" + f"/{q.denominator}" * (q.denominator > 1)
    return "−" * (q < 0) + text if len(text) <= _LONGEST_SURD else decimal(value, 4)
