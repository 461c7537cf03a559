"""One least squares problem given to all three solvers: their errors, pivots, projection and noise."""

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from explorer.lessons.least_squares.problem import exact_condition, exact_equations
from explorer.lessons.least_squares.rank_and_condition import typed_rank
from explorer.lessons.lost_digits import relative_error
from explorer.lessons.system_run import exact_side, right_side
from explorer.numerics.arithmetic import DOUBLE, Arithmetic, to_floats
from explorer.numerics.arrays import Array, Floats, Scalar
from explorer.numerics.least_squares.householder import column_norms, effective_rank, norm, rank_tolerance
from explorer.numerics.least_squares.ill_posed import entrywise_noise
from explorer.numerics.least_squares.reference import NormalEquations, TooLong, refined_solution
from explorer.numerics.least_squares.solvers import SOLVERS, Solved, gram_pivots
from explorer.numerics.proof.claim import Claim
from explorer.tabular.grid import Grid

LEVELS = 10.0 ** -np.arange(1, 11)
FAINTEST_NOISE = 1e-12
NEGLIGIBLE = 1e-13
_SAFE_CONDITION = 1e8
_BEYOND_DOUBLE = 1e13


@dataclass(frozen=True)
class Study:
    A: Grid
    given_b: Grid | None
    arithmetic: Arithmetic

    @cached_property
    def b(self) -> Floats:
        return right_side(self.A, self.given_b, DOUBLE)

    @cached_property
    def rounded(self) -> tuple[Array, Array]:
        """A and b in the arithmetic."""
        return self.A.rounded(self.arithmetic), right_side(self.A, self.given_b, self.arithmetic)

    @cached_property
    def equations(self) -> NormalEquations | None:
        return exact_equations(self.A, self.given_b)

    @cached_property
    def truth(self) -> Array | None:
        """The shortest solution, in fractions that are exact or right far beyond a double."""
        if self.equations:
            return self.equations.shortest
        with suppress(TooLong):
            return refined_solution(self.A.exact, exact_side(self.A, self.given_b))
        return None

    @property
    def is_rational(self) -> bool:
        return bool(self.equations) and self.A.is_rational and (self.given_b is None or self.given_b.is_rational)

    def reported(self, x: Array | None) -> Array | None:
        """Fractions only where they are the whole truth."""
        return x if x is None or self.is_rational else to_floats(x)

    @property
    def exact_rank(self) -> Claim | None:
        return typed_rank(self.A, self.equations)

    @property
    def true_rank(self) -> int | None:
        return None if (exact := self.exact_rank) is None else int(exact.value)

    @cached_property
    def answers(self) -> dict[str, Solved]:
        if self.arithmetic.is_exact:
            return self._without_rounding()
        return {name: solve(*self.rounded, self.arithmetic) for name, solve in SOLVERS.items()}

    @cached_property
    def errors(self) -> dict[str, float | None]:
        return {
            name: None if solved.x is None or self.truth is None else relative_error(solved.x, self.truth)
            for name, solved in self.answers.items()
        }

    @cached_property
    def svd(self) -> tuple[Floats, Floats, Floats]:
        """In doubles, for the pictures."""
        return np.linalg.svd(self.A.array, full_matrices=False)

    @cached_property
    def visible_rank(self) -> int:
        sigma = self.svd[1]
        return effective_rank(sigma, rank_tolerance(self.A.shape, float(sigma[0])))

    @cached_property
    def condition(self) -> float | None:
        """The first singular value over the last. None where doubles cannot tell, and fractions take too long."""
        estimate = self._rounded_condition
        return self._exact_condition or (estimate if estimate < _BEYOND_DOUBLE else None)

    @property
    def is_condition_rough(self) -> bool:
        """Whether rounding may reach its first three digits."""
        if self._exact_condition:
            return self._exact_condition == math.inf and not self.A.is_rational
        return rank_tolerance(self.A.shape, self._rounded_condition) > 1e-3

    @property
    def _rounded_condition(self) -> float:
        sigma = self.svd[1]
        return float(sigma[0] / sigma[-1]) if sigma[-1] else math.inf

    @cached_property
    def _exact_condition(self) -> float | None:
        if self._rounded_condition < _SAFE_CONDITION:
            return None
        if len(self.A) < self.A.shape[1]:
            return exact_condition(self.A)
        with suppress(TooLong):
            return self.equations.condition() if self.equations else None
        return None

    @cached_property
    def misfit(self) -> float:
        """ρ = ‖r‖/(‖A‖‖x‖), which brings κ² into the error of any solver."""
        if self.truth is None or self.given_b is None:
            return 0.0
        x = to_floats(self.truth)
        rho = np.float64(norm(self.A.array @ x - self.b)) / self.svd[1][0] / norm(x)
        return float(rho) if 1e-14 < rho < math.inf else 0.0

    @property
    def is_drawable(self) -> bool:
        return all(not size or 1e-140 < size < 1e140 for size in (norm(self.b), self.svd[1][0]))

    @cached_property
    def pivots(self) -> list[Scalar]:
        """Cholesky's, up to the first that is not positive."""
        if not self.arithmetic.is_exact:
            return gram_pivots(self.rounded[0], self.arithmetic)
        return self.equations.pivots[: self.answers["normal"].rank + 1] if self.equations else []

    @property
    def pivot_floors(self) -> Floats:
        """The rounding of the diagonal of AᵀA."""
        return np.asarray(self.arithmetic.unit_roundoff * np.square(self.A.array).sum(axis=0))

    def _without_rounding(self) -> dict[str, Solved]:
        """QR and the SVD pass through irrational numbers, but they end at the exact solution."""
        if self.equations is None:
            return dict.fromkeys(SOLVERS, Solved(None, "too-long"))
        pivots, solved = self.equations.pivots, Solved(self.truth, rank=len(self.equations.independent))
        normal = solved if all(pivots) else Solved(None, "breakdown", [bool(p) for p in pivots].index(False))
        return {"normal": normal, "qr": solved, "svd": solved}


def projection(study: Study) -> tuple[Floats, Floats]:
    """Ax and b − Ax."""
    U, b = study.svd[0][:, : study.visible_rank], study.b
    p = U @ (U.T @ b)
    return p, b - p if norm(b - p) > NEGLIGIBLE * (norm(b) or 1.0) else np.zeros(len(b))


class Noise(NamedTuple):
    """‖δb‖, each |uᵢᵀδb| and ‖δx‖ at the level 1; then ‖δb‖ and ‖δx‖ for a draw at each of the `LEVELS`."""

    size: float
    shares: Floats
    growth: float
    sizes: Floats
    errors: Floats


def noise_experiment(study: Study, seed: int) -> Noise:
    """The course's experiment. x is linear in b, so its error is the solution for δb alone."""
    r = study.visible_rank
    U, sigma = study.svd[0][:, :r], study.svd[1][:r]
    pattern = entrywise_noise(study.b, 1.0, seed)
    shares, size = abs(U.T @ pattern), norm(pattern)
    draws = np.array([entrywise_noise(study.b, each, seed + k + 1) for k, each in enumerate(LEVELS)]).T
    return Noise(size, shares, norm(shares / sigma), column_norms(draws), column_norms(U.T @ draws / sigma[:, None]))
