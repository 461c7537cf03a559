"""One Cholesky factorization with all that follows from it, kept between frames."""

from fractions import Fraction
from functools import cached_property

import numpy as np

from explorer.lessons.linear_systems.square_run import SquareRun
from explorer.lessons.matrix_facts import definiteness
from explorer.numerics.arithmetic import EXACT, all_finite, to_floats
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.linear_systems import cholesky, lu
from explorer.numerics.linear_systems.solvability import CANCELLED
from explorer.numerics.linear_systems.substitution import Substitution, backward_by_rows, forward_by_rows
from explorer.numerics.proof import in_doubles
from explorer.numerics.proof.claim import Claim
from explorer.tabular.grid import Grid

_LARGEST_MULTIPLIED = 6
_ANGLES = np.linspace(0, 2 * np.pi, 361)


class Study(SquareRun):
    @cached_property
    def asymmetry(self) -> tuple[int, int] | None:
        return cholesky.asymmetry(self.A.array)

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
    def triangles(self) -> tuple[Array, Array]:
        """Those of the two solves. Exact fractions use L and DLᵀ, which hold no roots."""
        return (self.L, self.factors.U) if self.arithmetic.is_exact else (self.R.T, self.R)

    @cached_property
    def solves(self) -> tuple[Substitution, Substitution]:
        forward = forward_by_rows(self.triangles[0], self.rhs)
        return forward, backward_by_rows(self.triangles[1], forward.history[-1])

    @property
    def x(self) -> Array | None:
        return None if self.has_failed else self.solves[1].x

    @cached_property
    def exactly(self) -> cholesky.Cholesky:
        return cholesky.exact_cholesky(self.A.exact)

    @cached_property
    def witness(self) -> Array:
        """For an A that is not definite, a v for which vᵀAv is the last exact pivot."""
        return cholesky.witness(self.exactly, EXACT)

    @cached_property
    def symmetric(self) -> Grid:
        """The matrix that is factored, since only the upper triangle is read."""
        return self.A.mirrored()

    @cached_property
    def _in_doubles(self) -> Claim:
        return in_doubles.definiteness(self.symmetric.array)

    @property
    def definiteness(self) -> Claim:
        """Of the typed matrix."""
        return self._in_doubles if self._in_doubles.is_proven else definiteness(self.symmetric) or self._in_doubles

    @property
    def is_definite(self) -> bool | None:
        """None while there is only an estimate from doubles."""
        claim = self.definiteness
        return None if claim.reason == in_doubles.UNCHECKED else claim.value == "positive definite"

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


def leading_form(A: Grid, v: Grid) -> tuple[Fraction, Fraction, Fraction | None]:
    """Of the leading 2×2 block: vᵀAv, the first pivot, and the determinant, which is None for a block of zeros."""
    block = np.array([[A.entry(i, j).exact for j in range(2)] for i in range(2)])
    a, b, c = block[0, 0], block[0, 1], block[1, 1]
    det = a * c - b * b
    if not A.is_rational and abs(det) < CANCELLED * b * b:
        det = Fraction(0)
    return v.exact @ block @ v.exact, a, None if a == b == c == 0 else det


def level_curves(A: Floats, levels: Floats) -> tuple[Floats, Floats]:
    """Where vᵀAv takes these positive values, with nan between the branches."""
    (low, high), axes = np.linalg.eigh(A)
    low = 0.0 if abs(low) < 1e-15 * high else low
    if not high > 1e-15 * abs(low):
        return np.array([np.nan]), np.array([np.nan])
    if low > 0:
        curve = np.array([np.cos(_ANGLES) / np.sqrt(low), np.sin(_ANGLES) / np.sqrt(high)])
    else:
        along = np.append(np.sinh(np.linspace(-5, 5, 181)), np.nan)
        branch = np.array([along, np.sqrt((1 - low * along**2) / high)])
        curve = np.hstack([branch, -branch])
    curve = axes @ np.column_stack([curve, [np.nan, np.nan]])
    x, y = (np.outer(np.sqrt(levels), coordinate).ravel() for coordinate in curve)
    return x, y


def cost_ratio(n: int) -> float:
    """To that of LU. The flops are counted on an identity matrix, since they do not depend on the entries."""
    return sum(cholesky.cholesky(np.eye(n)).flops) / lu.dense_flops(n)
