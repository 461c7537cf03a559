"""One fitting problem: its matrix, each solver's answer, and the exact one."""

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from operator import add

import numpy as np

from explorer.lessons.least_squares.rank_and_condition import FIFTY_DIGITS
from explorer.numerics.arithmetic import DOUBLE, EXACT, to_float, to_floats
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.formula import Formula
from explorer.numerics.least_squares.fitting import Functions, Powers, fit_weights, independent_columns, unit_columns
from explorer.numerics.least_squares.householder import norm
from explorer.numerics.least_squares.reference import NormalEquations, TooLong
from explorer.numerics.proof.claim import Claim
from explorer.numerics.proof.effort import proof
from explorer.tabular.grid import Grid

_QUICK_WORK = 2500
_SLOW_FUNCTION = 12
_MOST_FUNCTION_VALUES = 100_000
_BLOCK = 4096


@dataclass(frozen=True, eq=False)
class Answer:
    """Without coefficients unless the status is `solved`."""

    status: str
    rank: int = 0
    coefficients: Array | None = None
    weights: Floats | None = None
    """Of the functions that the solver worked with."""
    residuals: Floats | None = None
    residual_norm: float | None = None
    floor: float = 0.0
    """A residual norm that rounding alone explains."""

    @property
    def is_perfect(self) -> bool:
        return self.residual_norm is not None and self.residual_norm <= self.floor


@dataclass(frozen=True)
class Study:
    points: Grid
    degree: int
    basis: tuple[Formula, ...] | None
    centred: bool
    is_exact: bool
    """Whether fractions, and not doubles, decide which functions are independent."""
    weights: Grid | None = None
    """Of the points' squared residuals."""

    @cached_property
    def x(self) -> Floats:
        return self.points.array[:, 0].copy()

    @cached_property
    def y(self) -> Floats:
        return self.points.array[:, 1].copy()

    @property
    def size(self) -> int:
        return self.degree + 1 if self.basis is None else len(self.basis)

    @property
    def is_rational(self) -> bool:
        grids = self.points, self.weights or self.points
        return all(grid.is_rational for grid in grids) and all(f.is_rational for f in self.basis or ())

    def weighted(self, rows: Floats) -> Floats:
        """Row i times √wᵢ, which makes a weighted problem a plain one."""
        return rows if self.weights is None else np.asarray((rows.T * np.sqrt(self.weights.array)).T)

    def length(self, residuals: Floats) -> float:
        return norm(self.weighted(residuals))

    def rmse(self, length: float | None) -> float | None:
        return length and length / self.length(np.ones(len(self.x)))

    @cached_property
    def distinct(self) -> int:
        return len(np.unique(self.x))

    @cached_property
    def undefined(self) -> tuple[Formula, float] | None:
        """The first basis function that has no finite value at a point, and that point."""
        if self.basis is None or np.isfinite(self._typed_matrix).all():
            return None
        i, j = np.argwhere(~np.isfinite(self._typed_matrix))[0]
        return self.basis[j], float(self.x[i])

    @cached_property
    def kept(self) -> list[int]:
        """The functions that the points can tell apart. The others get the coefficient 0."""
        if self.basis is None:
            return list(range(min(self.size, self.distinct)))
        if self.undefined:
            return list(range(self.size))
        if self.is_exact and self.is_rational and (equations := self._equations_of(Functions(self.basis))):
            return equations.independent
        return independent_columns(self._typed_matrix)

    @cached_property
    def model(self) -> Powers | Functions:
        if self.basis is not None:
            return Functions(tuple(self.basis[j] for j in self.kept))
        return Powers.centred(self.kept[-1], self.x) if self.centred or self.is_exact else Powers(self.kept[-1])

    @cached_property
    def A(self) -> Floats:
        return self.model.matrix(self.x) if self.basis is None else self._typed_matrix[:, self.kept]

    @cached_property
    def sigma(self) -> Floats | None:
        """Of A with columns of length 1, which is what the solvers feel."""
        A = self.weighted(self.A)
        return np.asarray(np.linalg.svd(unit_columns(A), compute_uv=False)) if A.size and np.isfinite(A).all() else None

    @property
    def condition(self) -> float | None:
        return None if self.sigma is None else float(self.sigma[0] / self.sigma[-1])

    @property
    def exact_rank(self) -> Claim | None:
        """Of the matrix of the whole basis, at the points as they were typed."""
        if self.basis is None and self.distinct >= min(self.size, len(self.x)):
            return Claim.exactly(min(self.size, self.distinct))
        if self.undefined:
            return None
        return self._typed_rank() if self.is_quick else _slow_rank(self)

    @property
    def typed_equations(self) -> NormalEquations | None:
        """Those of the whole basis."""
        if len(self.kept) == self.size:
            return self.equations
        return self._equations_of(Powers(self.degree) if self.basis is None else Functions(self.basis))

    def _typed_rank(self) -> Claim | None:
        if self.basis is None:
            rank = min(self.size, len(set(self.points.column(0).exact.flat)))
        elif self.is_rational or self._typed_matrix.any(axis=0).all():
            if (equations := self.typed_equations) is None:
                return None
            rank = len(equations.independent)
        else:
            return None  # Even at 50 digits, a column of zeros such as sin(πx) may be all noise.
        return Claim.exactly(rank) if self.is_rational else Claim(rank, reason=FIFTY_DIGITS)

    @property
    def is_quick(self) -> bool:
        """Whether the exact answer can keep up with a drag."""
        cost = 1 if self.basis is None else _SLOW_FUNCTION
        return self.size * (len(self.points) * cost + self.size**2) <= _QUICK_WORK

    @cached_property
    def equations(self) -> NormalEquations | None:
        if self.undefined or not self.kept:
            return None
        return self._equations_of(self.model)

    @cached_property
    def truth(self) -> Array | None:
        return None if self.equations is None else self._padded(self.equations.basic, EXACT.zeros(self.size))

    @property
    def listed_points(self) -> Array | Grid:
        """As they were typed, unless they are so many that their fractions are not kept."""
        return self.points.exact if len(self.points) <= _BLOCK else self.points

    def answer(self, solver: str) -> Answer:
        if solver not in self._answers:
            self._answers[solver] = self._solved(solver)
        return self._answers[solver]

    @cached_property
    def _answers(self) -> dict[str, Answer]:
        return {}

    @cached_property
    def _tried(self) -> dict[Powers | Functions, NormalEquations | None]:
        return {}

    @cached_property
    def _typed_matrix(self) -> Floats:
        return Functions(self.basis or ()).matrix(self.x)

    def _equations_of(self, model: Powers | Functions) -> NormalEquations | None:
        if isinstance(model, Functions) and len(self.points) * self.size > _MOST_FUNCTION_VALUES and not self.is_exact:
            return None
        if model not in self._tried:
            try:
                equations = _summed_equations(model, self.points, self.weights)
                equations = equations if self.is_rational else equations.approximate()
                self._tried[model] = equations if equations.basic.size else None
            except TooLong:
                self._tried[model] = None
        return self._tried[model]

    def _solved(self, solver: str) -> Answer:
        if self.undefined:
            return Answer("undefined")
        if not self.kept:
            return Answer("solved", 0, np.zeros(self.size), np.zeros(0), -self.y, self.length(self.y))
        if solver == "exact":
            return self._solved_exactly()
        A, y = self.weighted(self.A), self.weighted(self.y)
        if not (np.isfinite(A).all() and np.isfinite(y).all()):
            return Answer("overflow")
        solved = fit_weights(A, y, solver)
        if (weights := solved.x) is None:
            return Answer(solved.status, solved.rank)
        coefficients = self._padded(self.model.coefficients(weights), np.zeros(self.size))
        residuals = self.A @ weights - self.y
        floor = 32 * DOUBLE.unit_roundoff * norm(y)
        return Answer("solved", solved.rank, coefficients, weights, residuals, self.length(residuals), floor)

    def _solved_exactly(self) -> Answer:
        if self.equations is None:
            return Answer("too-long")
        weights, squared = self.model.weights(self.equations.basic), self.equations.residual_squared
        residuals = self.A @ weights - self.y if squared else np.zeros(len(self.y))
        floor = 0 if self.is_rational else 1e-40 * self.length(self.y)
        size = to_float(EXACT.sqrt(squared))
        return Answer("solved", len(self.kept), self.truth, weights, residuals, size, floor * math.isfinite(floor))

    def _padded(self, values: Array, zeros: Array) -> Array:
        zeros[self.kept] = values
        return zeros


_slow_rank = proof(Study._typed_rank)


@proof
def shown_condition(study: Study) -> Claim | None:
    """κ₂ of the tall matrix of the whole basis, neither centred nor scaled."""
    with suppress(TooLong):
        if len(study.x) >= study.size and (equations := study.typed_equations):
            condition = equations.condition()
            return Claim(
                condition,
                study.is_rational and len(equations.independent) < study.size,
                "It comes from the exact $A^TA$.",
            )
    return None


def _summed_equations(model: Powers | Functions, points: Grid, w: Grid | None) -> NormalEquations:
    """They are sums over the points, so a drag has to redo only the block that holds its point."""
    count = len(points)
    if count <= _BLOCK:
        return model.equations(points.exact, w=None if w is None else w.exact)
    plain = Powers(model.degree) if isinstance(model, Powers) else model  # The centring has no part in them.
    blocks = np.split(np.arange(count), range(_BLOCK, count, _BLOCK))
    return reduce(add, (_block_equations(plain, points.take(rows), count, w and w.take(rows)) for rows in blocks))


@lru_cache(maxsize=128)
def _block_equations(model: Powers | Functions, block: Grid, out_of: int, w: Grid | None) -> NormalEquations:
    if isinstance(model, Powers) and block.is_plain and (w is None or w.is_plain):
        return model.equations(block.array, out_of, None if w is None else w.array)
    # From copies, or the cache would keep all the fractions.
    return model.equations(Grid(block).exact, out_of, None if w is None else Grid(w).exact)


def exact_coefficients(study: Study, coefficients: Array | None) -> Array | None:
    """Fractions only where they are the whole truth."""
    if coefficients is None or coefficients.dtype != EXACT.dtype or study.is_rational:
        return coefficients
    return to_floats(coefficients)
