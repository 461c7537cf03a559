"""One system, its perturbation, and the error that follows, for all the views of the lesson."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, lru_cache

import numpy as np

from explorer.lessons.linear_systems.vector_pictures import short
from explorer.lessons.system_run import LARGEST_IN_NUMBERS, exact_side, true_solution
from explorer.numerics.arithmetic import Arithmetic, all_finite, exact, to_floats
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.linear_systems import conditioning, lu
from explorer.numerics.linear_systems.conditioning import Condition, Inverse, Size
from explorer.numerics.linear_systems.norms import length, matrix_norms, scaled, unit, vector_norm
from explorer.numerics.linear_systems.reference import is_quick_exactly
from explorer.numerics.linear_systems.solvability import CANCELLED
from explorer.tabular.grid import Grid

AUTOMATIC_CHANGE = Fraction(2, 100)
HILBERT_ORDERS = range(2, 15)


def _entries(matrix: Grid) -> Array:
    """Doubles are quicker, but tiny ones lack digits."""
    return matrix.array if abs(matrix.array).max() > 1e-290 else matrix.exact


@lru_cache(maxsize=4)
def inverse_of(A: Grid) -> Inverse:
    return _inverse(A.exact, A.is_rational)


def _inverse(A: Array, is_rational: bool) -> Inverse:
    """None is kept where cutting irrational entries to 50 digits could have made all of the determinant."""
    found = conditioning.inverse(A)
    if is_rational or found.entries is None or not found.is_exact:
        return found
    return found if abs(found.entries.T * A).sum() * CANCELLED < 1 else Inverse(None, False)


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
    guess: Grid | None = None
    """It solves the system with Δb = Ax̃ − b, and stands in place of the perturbations."""

    @property
    def inverse(self) -> Array | None:
        return inverse_of(self.A).entries

    @property
    def kappa(self) -> Condition | None:
        return condition_of(self.A, self.p)

    @property
    def is_rational(self) -> bool:
        return all(
            grid is None or grid.is_rational for grid in (self.A, self.given_b, self.given_db, self.dA, self.guess)
        )

    @property
    def is_solved_exactly(self) -> bool:
        return self.given_b is None or true_solution(self.A, self.given_b).rank is not None

    @cached_property
    def perturbed_inverse(self) -> Array | None:
        return _inverse(self.perturbed_A, self.is_rational).entries

    @cached_property
    def b(self) -> Array:
        return exact_side(self.A, self.given_b)

    @cached_property
    def db(self) -> Grid:
        """With no perturbation given at all, the one of b that A⁻¹ stretches most."""
        if self.guess is not None:
            return Grid((self.A.exact @ self.guess.exact - self.b).tolist())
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
        if self.guess is not None and self.is_rational and self.is_solved_exactly:
            return np.asarray(self.guess.exact - self.x)
        dA = self.dA.exact if self.dA is not None and self.changes_A else None
        if dA is not None and not self.is_rational and self.perturbed_inverse is None:
            return None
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


def can_show_lemma(study: Study) -> bool:
    if len(study.A) > LARGEST_IN_NUMBERS or study.inverse is None:
        return False
    return inverse_of(study.A).is_exact and is_quick_exactly(study.perturbed_A)


@dataclass(frozen=True, eq=False)
class Lemma:
    """Lemma 3.1: with B = A⁻¹ΔA, the matrix I + B is invertible while ‖B‖ < 1."""

    B: Array
    size: Size
    inverse_norm: Size | None
    bound: Fraction | None


def lemma_of(study: Study, dA: Grid) -> Lemma:
    assert study.inverse is not None
    B = study.inverse @ dA.exact
    size, inverse = conditioning.size(B, study.p), study.perturbed_inverse
    norm = None if inverse is None else conditioning.size(inverse @ study.A.exact, study.p)
    return Lemma(B, size, norm, conditioning.inverse_bound(size.upper))


def growth(study: Study, t: Floats) -> tuple[Array, Floats]:
    """The multiple of ΔA with ‖B‖ = 1, and ‖(I + tB)⁻¹‖. Without a ΔA, the last diagonal entry of A is lowered."""
    assert study.inverse is not None
    direction = -np.diag(np.arange(len(study.A)) == len(study.A) - 1).astype(int).astype(object)
    if study.dA is not None and study.changes_A:
        direction = study.dA.exact
    direction = direction / conditioning.size(study.inverse @ direction, study.p).value
    return direction, conditioning.inverse_norms(to_floats(study.inverse @ direction), t, study.p)


def trials(study: Study, sizes: Floats, share_of_A: float) -> Floats:
    """The errors after random changes of these relative sizes."""
    kappa, x, inverse = study.kappa, study.x, study.inverse
    assert kappa is not None
    assert x is not None
    assert inverse is not None
    return conditioning.random_errors(inverse, kappa, x, study.b, study.p, (1 - share_of_A) * sizes, share_of_A * sizes)


@dataclass(frozen=True, eq=False)
class Digits:
    """What rounding leaves of the solution where κ = 10^α, and what the rule of thumb trusts."""

    x: Array | None
    alpha: float
    correct: float
    trusted: float


def digits_of(study: Study, arithmetic: Arithmetic) -> Digits:
    assert study.x is not None
    assert study.kappa is not None
    alpha, m = max(conditioning.log10(study.kappa.value), 0), arithmetic.digits
    x = rounded_solution(study.A, study.given_b, arithmetic)
    trusted = float(m) if arithmetic.is_exact else max(m - alpha - 1, 0)
    return Digits(x, alpha, digits_kept(x, study.x, study.p, arithmetic), trusted)


@lru_cache(maxsize=4)
def rounded_side(A: Grid, b: Grid | None, arithmetic: Arithmetic) -> Array:
    return arithmetic.array(A.exact.sum(axis=1)) if b is None else b.rounded(arithmetic)


@lru_cache(maxsize=64)
def rounded_solution(A: Grid, b: Grid | None, arithmetic: Arithmetic) -> Array | None:
    """By elimination with partial pivoting, from the rounded data. None if that breaks down."""
    factors = lu.factor(A.rounded(arithmetic))
    x = lu.solve(factors, rounded_side(A, b, arithmetic)).x if factors.status == "factored" else None
    return x if x is not None and all_finite(x) else None


@lru_cache(maxsize=4)
def growth_factor(A: Grid, arithmetic: Arithmetic) -> Fraction | float:
    return lu.factor(A.rounded(arithmetic)).growth() or 1


def digits_kept(computed: Array | None, true: Array, p: float, arithmetic: Arithmetic) -> float:
    """−log₁₀ of the relative error, from none to all."""
    if computed is None:
        return 0.0
    error = length(np.array([exact(entry) for entry in computed]) - true, p) / (length(true, p) or 1)
    return min(max(-conditioning.log10(error), 0.0), float(arithmetic.digits))


@lru_cache(maxsize=len(HILBERT_ORDERS))
def hilbert_grid(n: int) -> Grid:
    return Grid(conditioning.hilbert(n).tolist())


@lru_cache(maxsize=8)
def hilbert_series(p: float, arithmetic: Arithmetic) -> Floats:
    """log₁₀ κ and the digits kept, as two rows."""
    matrices, scales = _hilbert_stack()
    alphas = (np.log10(matrix_norms(matrices, p)) + scales).reshape(-1, 2).sum(axis=1)
    errors = _hilbert_errors(arithmetic)
    relative = vector_norm(errors, p) / np.array(HILBERT_ORDERS) ** (1 / p)
    with np.errstate(divide="ignore"):
        return np.array([alphas, np.nan_to_num(-np.log10(relative)).clip(0, arithmetic.digits)])


@cache
def _hilbert_stack() -> tuple[Floats, Floats]:
    """Each matrix and then its inverse, scaled and padded with zeros, and the logarithms of the scales."""
    stack, scales = np.zeros((2 * len(HILBERT_ORDERS), HILBERT_ORDERS[-1], HILBERT_ORDERS[-1])), list[float]()
    for n in HILBERT_ORDERS:
        for matrix in (hilbert_grid(n).array, _hilbert_inverse(n)):
            stack[len(scales), :n, :n], factor = scaled(matrix)
            scales.append(conditioning.log10(factor))
    return stack, np.array(scales)


def _hilbert_inverse(n: int) -> Floats:
    """Its entry i, j is dᵢdⱼ/(i + j + 1), counting from 0."""
    d = [(-1) ** i * (n + i) * math.comb(n + i - 1, i) * math.comb(n - 1, i) for i in range(n)]
    return np.array([[d[i] * d[j] / (i + j + 1) for j in range(n)] for i in range(n)])


@lru_cache(maxsize=8)
def _hilbert_errors(arithmetic: Arithmetic) -> Floats:
    """A column for each order, padded with zeros. It is nan where elimination breaks down."""
    errors = np.zeros((HILBERT_ORDERS[-1], len(HILBERT_ORDERS)))
    for k, n in enumerate(HILBERT_ORDERS):
        x = rounded_solution(hilbert_grid(n), None, arithmetic)
        errors[:n, k] = np.nan if x is None else to_floats([exact(entry) - 1 for entry in x])
    return errors
