"""One QR decomposition, its stages, and the solutions that it gives."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from explorer.lessons.least_squares.problem import exact_equations, without_noise
from explorer.lessons.least_squares.rank_and_condition import typed_rank
from explorer.lessons.system_run import exact_side, right_side
from explorer.numerics.arithmetic import DOUBLE, EXACT
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.least_squares.householder import (
    QR,
    Solutions,
    basic_solution,
    effective_rank,
    householder_qr,
    norm,
    rank_tolerance,
    shortest_solution,
)
from explorer.numerics.least_squares.reference import NormalEquations, TooLong, normal_equations
from explorer.numerics.progress import checkpoint
from explorer.numerics.proof.claim import Claim
from explorer.tabular.grid import Grid

_MOST_CHECKED = 400


@lru_cache(maxsize=4)
def decomposition(A: Grid, steps: int | None = None, pivoting: bool = True) -> QR:
    return householder_qr(A.array, steps=steps, pivoting=pivoting)


@dataclass(frozen=True)
class Run:
    A: Grid
    given_b: Grid | None
    given_tol: float | None
    pivoting: bool = True

    @property
    def qr(self) -> QR:
        """Always with pivoting, since without it the diagonal does not tell the rank."""
        return decomposition(self.A)

    @property
    def shown(self) -> QR:
        return self.qr if self.pivoting else decomposition(self.A, pivoting=False)

    @cached_property
    def Q(self) -> Floats:
        """With as many columns as R has rows that matter."""
        return self.partial_Q(len(self.shown.reflections), min(self.A.shape))

    def partial_Q(self, done: int, columns: int) -> Floats:
        """The first columns of the product of the first reflections."""
        Q = np.eye(len(self.A), columns)
        for k, H in reversed(list(enumerate(self.shown.reflections[:done]))):
            checkpoint()
            Q[k:, k:] = H(Q[k:, k:])
        return Q

    @cached_property
    def b(self) -> Floats:
        return right_side(self.A, self.given_b, DOUBLE)

    @property
    def course_tol(self) -> float:
        return rank_tolerance(self.A.shape, float(self.qr.diagonal[0]))

    @property
    def tol(self) -> float:
        return self.course_tol if self.given_tol is None else self.given_tol

    @cached_property
    def rank(self) -> int:
        return effective_rank(self.qr.diagonal, self.tol)

    @cached_property
    def solutions(self) -> Solutions:
        return basic_solution(self.qr, self.b, self.rank)

    @cached_property
    def shortest(self) -> Floats:
        return shortest_solution(self.solutions)

    @property
    def is_finite(self) -> bool:
        return all(np.isfinite(part).all() for part in (self.qr.R, self.solutions.basic, self.shortest))

    @property
    def equations(self) -> NormalEquations | None:
        return exact_equations(self.A, self.given_b) if self.A.array.size <= _MOST_CHECKED else None

    @property
    def exact_rank(self) -> Claim | None:
        return typed_rank(self.A, self.equations)

    @property
    def true_rank(self) -> int | None:
        return None if (exact := self.exact_rank) is None else int(exact.value)

    @property
    def counts_noise(self) -> bool:
        """Whether a pivot that should be zero was kept."""
        return (true := self.true_rank) is not None and self.rank > true

    @cached_property
    def true_basic(self) -> Array | None:
        """The exact best fit by the columns that the pivoting chose, if they are independent."""
        if self.equations is None:
            return None
        x, chosen = EXACT.zeros(self.A.shape[1]), self.qr.columns[: self.rank]
        try:
            equations = normal_equations(self.A.exact[:, chosen], exact_side(self.A, self.given_b))
            equations = equations if self.A.is_rational else equations.approximate()
            x[chosen] = equations.basic
        except TooLong:
            return None
        return x if len(equations.independent) == self.rank else None

    def residual(self, x: Floats) -> float:
        """Zero where it is lost in the rounding of b."""
        size = norm(self.A.array @ x - self.b)
        return 0.0 if size <= 4 * rank_tolerance(self.A.shape, norm(self.b)) < np.inf else size


class Stage(NamedTuple):
    R: Floats
    order: Array
    c: Floats
    k: int
    """The column that is being worked on."""
    j: int
    """Where it stood before the exchange."""


def stage_at(run: Run, step: int) -> Stage:
    done, is_exchanged = divmod(step, 2)
    state = run.shown if done == len(run.qr.reflections) else decomposition(run.A, done, run.pivoting)
    R, order, c = state.R.copy(), state.columns.copy(), state.reflected(run.b)
    k = done if is_exchanged else max(done - 1, 0)
    j = int(np.flatnonzero(order == run.shown.columns[k])[0])
    if is_exchanged:
        R[:, [k, j]], order[[k, j]] = R[:, [j, k]], order[[j, k]]
    return Stage(R, order, without_noise(c, 1e-15 * norm(c)) if done else c, k, j)


def mirrored_column(run: Run, k: int) -> Floats:
    """Column k before its reflection, in the plane through it and e_k, which holds the whole reflection."""
    H = run.shown.reflections[k]
    column = H(np.eye(1, len(H.v))[0] * H.alpha)
    return np.array([column[0], column[1] if len(column) == 2 else norm(column[1:])])


def slid_solution(run: Run, slide: float) -> tuple[Floats, Floats]:
    """The user's solution, and the direction in the null space along which it slides."""
    basic, shortest, null = run.solutions.basic, run.shortest, run.solutions.null
    free, size = null.shape[1], norm(basic) or 1.0
    gap = basic - shortest
    along = unit(gap if norm(gap) > 1e-9 * size or not free else null[:, 0])
    return shortest - slide * size * along if free else shortest, along


def rotation(degrees: float) -> Floats:
    """Clockwise, as in Example 5.4."""
    theta = np.radians(degrees)
    return np.array([[np.cos(theta), np.sin(theta)], [-np.sin(theta), np.cos(theta)]])


def unit(x: Floats) -> Floats:
    return x / (norm(x) or 1.0)
