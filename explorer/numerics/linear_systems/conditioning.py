"""How far the solution of Ax = b moves when A and b do, and the bounds on that.

Sizes are fractions, so that no condition number overflows.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from explorer.numerics.arithmetic import to_float, to_floats
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.linear_systems.norms import (
    dual_exponent,
    length,
    matrix_norm,
    matrix_norms,
    scaled,
    unit,
    vector_norm,
)
from explorer.numerics.linear_systems.reference import (
    exact_solution,
    is_nearly_singular,
    is_quick_exactly,
    refined_solution,
)

_ALWAYS_EXACT = 12
_SAFE_CONDITION = 1e9
_ROUNDED_UP = 1 + Fraction(1, 2**48)
"""Keeps the rounding of a norm from pushing a sharp bound below the error."""


@dataclass(frozen=True, eq=False)
class Size:
    """A matrix norm of any magnitude, between `value` and `upper`, and the unit vector that reaches `value`."""

    value: Fraction
    upper: Fraction
    x: Floats
    is_estimate: bool


def size(A: Array, p: float) -> Size:
    doubles, factor = scaled(A)
    norm = matrix_norm(doubles, p)
    return Size(Fraction(norm.value) * factor, Fraction(norm.upper) * factor * _ROUNDED_UP, norm.x, norm.is_estimate)


@dataclass(frozen=True, eq=False)
class Inverse:
    entries: Array | None
    """Fractions, or doubles for a large matrix. None if A is singular, or too close to it to tell."""
    is_exact: bool


def inverse(A: Array) -> Inverse:
    """Exactly, unless A is large and doubles will do, or is too large for anything else."""
    doubles, entries = to_floats(A), None
    is_needed = len(A) <= _ALWAYS_EXACT or not np.linalg.cond(scaled(doubles)[0]) < _SAFE_CONDITION
    if is_needed and is_quick_exactly(A):
        return Inverse(exact_solution(A, np.eye(len(A), dtype=object)).x, True)
    if not is_nearly_singular(doubles):
        try:
            entries = np.linalg.inv(doubles)
        except np.linalg.LinAlgError:  # A pivot underflowed.
            return Inverse(None, False)
    return Inverse(entries if entries is not None and np.isfinite(entries).all() else None, False)


@dataclass(frozen=True, eq=False)
class Condition:
    of_matrix: Size
    of_inverse: Size

    @property
    def value(self) -> Fraction:
        return self.of_matrix.value * self.of_inverse.value

    @property
    def upper(self) -> Fraction:
        return self.of_matrix.upper * self.of_inverse.upper

    @property
    def is_estimate(self) -> bool:
        return self.of_matrix.is_estimate or self.of_inverse.is_estimate


def condition(A: Array, A_inverse: Array, p: float) -> Condition:
    """κ_p(A) = ‖A‖_p ‖A⁻¹‖_p."""
    return Condition(size(A, p), size(A_inverse, p))


def inverse_bound(size_of_B: Fraction) -> Fraction | None:
    """Lemma 3.1, on ‖(I + B)⁻¹‖. None where it does not apply."""
    return 1 / (1 - size_of_B) if size_of_B < 1 else None


def inverse_norms(B: Floats, t: Floats, p: float) -> Floats:
    """‖(I + tB)⁻¹‖ for each t, and ∞ where there is no inverse."""
    matrices, norms = np.eye(len(B)) + t[:, None, None] * B, np.full(len(t), np.inf)
    invertible = abs(np.linalg.det(matrices)) > 1e-100
    norms[invertible] = matrix_norms(np.linalg.inv(matrices[invertible]), p)
    return norms


def error_bound(kappa: Fraction, change_of_b: Fraction, change_of_A: Fraction) -> Fraction | None:
    """Theorem 3.8 for these relative changes, which is Theorem 3.7 where A is exact. None where it does not apply."""
    if kappa * change_of_A >= 1:
        return None
    return kappa / (1 - kappa * change_of_A) * (change_of_A + change_of_b)


def change_of_solution(A: Array, A_inverse: Array, x: Array, db: Array, dA: Array | None) -> Array | None:
    """Δx from (A + ΔA)Δx = Δb − ΔA x, which subtracts no two solutions. None if A + ΔA is singular."""
    if dA is None and A_inverse.dtype == object:
        return np.asarray(A_inverse @ db)
    if dA is None:
        (matrix, factor), (vector, other) = scaled(A_inverse), scaled(db)
        return np.array([Fraction(entry) * factor * other for entry in matrix @ vector])
    perturbed, right = A + dA, db - dA @ x
    if is_quick_exactly(perturbed):
        # The long denominators of x would otherwise spread into every entry of the matrix.
        common = math.lcm(*(entry.denominator for entry in right))
        multiple = exact_solution(perturbed, right * common).x
        return None if multiple is None else multiple / common
    doubles, factor = scaled(perturbed)
    return None if is_nearly_singular(doubles) else refined_solution(perturbed / factor, right / factor).x


def backward_error(A: Array, b: Array, x: Array) -> Fraction | float:
    """The least share by which the rows of [A b] must change for x to solve the system exactly."""
    sizes = abs(A).sum(axis=1) * abs(x).max() + abs(b)
    largest: Fraction | float = (abs(b - A @ x) / np.where(sizes == 0, 1, sizes)).max()
    return largest if np.all(sizes < math.inf) else math.nan


def random_errors(
    A_inverse: Array, kappa: Condition, x: Array, b: Array, p: float, of_b: Floats, of_A: Floats
) -> Floats:
    """‖Δx‖/‖x‖ for seeded random Δb and ΔA of these relative sizes.

    Each ΔA is uvᵀ, whose p-norm is known for every p, and for which the Sherman–Morrison formula gives Δx.
    """
    random = np.random.default_rng(1).standard_normal((3, len(x), len(of_b)))
    w, u, v = unit(random[0], p), unit(random[1], p), unit(random[2], dual_exponent(p))
    doubles, factor = scaled(A_inverse)
    from_b = doubles @ w * of_b * to_float(factor * length(b, p) / length(x, p))
    z = doubles @ u * of_A * to_float(factor * kappa.of_matrix.value)
    first_order = from_b - z * (unit(scaled(x)[0], p) @ v)
    return vector_norm(first_order - z * (v * first_order).sum(axis=0) / (1 + (v * z).sum(axis=0)), p)


def hilbert(n: int) -> Array:
    return np.array([[Fraction(1, i + j + 1) for j in range(n)] for i in range(n)])


def log10(value: Fraction) -> float:
    return math.log10(value.numerator) - math.log10(value.denominator) if value else -math.inf
