"""One system, its perturbation, and the error that follows, for all the views of the lesson."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

import numpy as np

from explorer.lessons.linear_systems.vector_pictures import short
from explorer.lessons.system_run import exact_side, true_solution
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems import conditioning
from explorer.numerics.linear_systems.conditioning import Condition, Inverse
from explorer.numerics.linear_systems.norms import length, unit
from explorer.tabular.grid import Grid

AUTOMATIC_CHANGE = Fraction(2, 100)


def _entries(matrix: Grid) -> Array:
    """Doubles are quicker, but tiny ones lack digits."""
    return matrix.array if abs(matrix.array).max() > 1e-290 else matrix.exact


@lru_cache(maxsize=4)
def inverse_of(A: Grid) -> Inverse:
    return conditioning.inverse(A.exact)


@lru_cache(maxsize=64)
def condition_of(A: Grid, p: float) -> Condition | None:
    inverse = inverse_of(A).entries
    return None if inverse is None else conditioning.condition(_entries(A), inverse, p)


@dataclass(frozen=True)
class Study:
    A: Grid
    given_b: Grid | None
    given_db: Grid | None
    dA: Grid | None
    p: float

    @property
    def inverse(self) -> Array | None:
        return inverse_of(self.A).entries

    @property
    def kappa(self) -> Condition | None:
        return condition_of(self.A, self.p)

    @cached_property
    def b(self) -> Array:
        return exact_side(self.A, self.given_b)

    @cached_property
    def db(self) -> Grid:
        """With no perturbation given at all, the one of b that A⁻¹ stretches most."""
        if self.given_db is not None:
            return self.given_db
        if self.dA is not None:
            return Grid(np.zeros(len(self.A)))
        direction = self.kappa.of_inverse.x if self.kappa else unit(np.eye(len(self.A))[-1], self.p)
        direction = direction * (1 if direction[direction != 0][-1] > 0 else -1)
        return Grid(short([Fraction(entry) * AUTOMATIC_CHANGE * self.size_of_b for entry in direction], 3))

    @cached_property
    def size_of_b(self) -> Fraction:
        return length(self.b, self.p)

    @cached_property
    def x(self) -> Array | None:
        return None if self.inverse is None else true_solution(self.A, self.given_b).x

    @property
    def changes_A(self) -> bool:
        return self.dA is not None and bool(self.dA.array.any())

    @cached_property
    def perturbed_A(self) -> Array:
        return self.A.exact if self.dA is None else self.A.exact + self.dA.exact

    @cached_property
    def dx(self) -> Array | None:
        if self.x is None or self.inverse is None:
            return None
        dA = self.dA.exact if self.dA is not None and self.changes_A else None
        return conditioning.change_of_solution(self.A.exact, self.inverse, self.x, self.db.exact, dA)

    @cached_property
    def change_of_b(self) -> Fraction | None:
        return length(self.db.exact, self.p) / self.size_of_b if self.size_of_b else None

    @cached_property
    def change_of_A(self) -> Fraction:
        """Never too low, even where the norms are estimates."""
        if self.dA is None or self.kappa is None:
            return Fraction(0)
        return conditioning.size(_entries(self.dA), self.p).upper / self.kappa.of_matrix.value

    @cached_property
    def error(self) -> Fraction | None:
        if self.x is None or self.dx is None or not self.size_of_b:
            return None
        return length(self.dx, self.p) / length(self.x, self.p)

    @cached_property
    def bound(self) -> Fraction | None:
        if self.kappa is None or self.change_of_b is None:
            return None
        return conditioning.error_bound(self.kappa.upper, self.change_of_b, self.change_of_A)

    @cached_property
    def residual(self) -> Fraction | None:
        """‖b − Ax̃‖/‖b‖, in the system as it was before the perturbation."""
        if self.dx is None or not self.size_of_b:
            return None
        return length(self.A.exact @ self.dx, self.p) / self.size_of_b if self.changes_A else self.change_of_b
