"""True least squares solutions to compare with, from the normal equations in whole numbers."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from explorer.numerics.arithmetic import EXACT, binary_exponent, to_float, to_floats
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems.reference import exact_solution
from explorer.numerics.progress import checkpoint
from explorer.numerics.shortest_decimals import over_one_denominator

_LONGEST_DENOMINATOR = 8000
_MOST_PRODUCTS = 6e6
_MOST_WORK = 1e9
_REFINED = Fraction(1, 10**24)
_MOST_REFINEMENTS = 12
_BLOCK = 4096
_NOISE_OF_50_DIGITS = Fraction(1, 10**80)


class TooLong(ArithmeticError):
    """The exact work would take more than a few seconds."""


@dataclass(frozen=True, eq=False)
class NormalEquations:
    """G = AᵀA, c = Aᵀb and bᵀb, all in fractions."""

    G: Array
    c: Array
    bb: Fraction
    negligible: Fraction = Fraction(0)
    """A pivot of at most this share of its diagonal entry counts as zero."""

    def __add__(self, other: "NormalEquations") -> "NormalEquations":
        """Those of both problems' rows together."""
        return NormalEquations(self.G + other.G, self.c + other.c, self.bb + other.bb)

    def approximate(self) -> "NormalEquations":
        """For irrational entries that were rounded to 50 digits, so that this rounding is not taken for rank."""
        return replace(self, negligible=_NOISE_OF_50_DIGITS)

    @cached_property
    def pivots(self) -> list[Fraction]:
        """Cholesky's r_jj². Zero where column j is a combination of those before it."""
        a, scales = whole_columns(self.G)
        _require_quick(a)
        pivots, previous = [], 1
        for j in range(len(a)):
            checkpoint(j / len(a))
            pivot = Fraction(a[j, j], previous * scales[j])
            pivots.append(Fraction(0) if self.negligible and pivot <= self.negligible * self.G[j, j] else pivot)
            if pivots[j]:
                rest = np.s_[j + 1 :, j + 1 :]
                a[rest] = (a[j, j] * a[rest] - np.multiply.outer(a[j + 1 :, j], a[j, j + 1 :])) // previous
                previous = a[j, j]
        return pivots

    @property
    def independent(self) -> list[int]:
        return [j for j, pivot in enumerate(self.pivots) if pivot]

    @cached_property
    def basic(self) -> Array:
        """The solution that uses the independent columns only."""
        x, kept = EXACT.zeros(len(self.c)), self.independent
        x[kept] = _solved(self.G[np.ix_(kept, kept)], self.c[kept])
        return x

    @cached_property
    def shortest(self) -> Array:
        """With A = A₁W for the independent columns A₁, it lies in the row space of W."""
        kept = self.independent
        if len(kept) in (0, len(self.c)):
            return self.basic
        W = _solved(self.G[np.ix_(kept, kept)], self.G[kept])
        rows = whole_columns(W.T)[0].T
        return np.asarray(_solved(rows @ rows.T * Fraction(1), rows[:, kept] @ self.basic[kept]) @ rows)

    @property
    def residual_squared(self) -> Fraction:
        return Fraction(self.bb - self.c @ self.basic)

    def condition(self) -> float:
        """κ₂(A) as √(‖G‖‖G⁻¹‖). Doubles lose the smallest singular value, but never the largest."""
        if len(self.independent) < len(self.c):
            return math.inf
        both = _norm(self.G) * _norm(_solved(self.G, EXACT.identity(len(self.c))))
        return to_float(EXACT.sqrt(both))


def require_few_products(m: int, n: int) -> None:
    if m * n * n > _MOST_PRODUCTS:
        raise TooLong


def normal_equations(A: Array, b: Array, w: Array | None = None) -> NormalEquations:
    """AᵀAx = Aᵀb, or AᵀWAx = AᵀWb, formed in fractions, so that squaring the condition number does no harm."""
    require_few_products(*A.shape)
    products = _gram(np.column_stack([A, b]), w)  # [A b]ᵀ[A b] holds AᵀA, Aᵀb and bᵀb.
    return NormalEquations(products[:-1, :-1], products[:-1, -1], products[-1, -1])


def power_sums(x: Array, y: Array, degree: int, w: Array | None = None) -> tuple[Array, Array]:
    """The normal equations of a polynomial: (AᵀA)ᵢⱼ = sums[i + j] = Σ xⁱ⁺ʲ, and (Aᵀb)ᵢ = moments[i] = Σ xⁱy."""
    sums, moments = [], []
    power = np.ones(len(x), dtype=object) if w is None else w  # Weights multiply each term.
    for k in range(2 * degree + 1):
        sums.append(power.sum())
        if k <= degree:
            moments.append(power @ y)
        power = power * x
    return np.array(sums, dtype=object), np.array(moments, dtype=object)


def polynomial_equations(points: Array, degree: int, out_of: int = 0, w: Array | None = None) -> NormalEquations:
    """For the powers of x, whose AᵀA holds only the 2·degree + 1 sums of powers.

    If the points are a part of `out_of` many, the work is judged for all of those.
    """
    whole, (dx, dy) = whole_columns(points)
    weights, dw = _whole_weights(w, len(points))
    bits = max(abs(whole[:, 0])).bit_length()
    if max(len(points), out_of) * (degree * (bits / 64 + 1)) ** 2 > _MOST_WORK / 2:
        raise TooLong
    sums, moments = np.zeros(2 * degree + 1, dtype=object), np.zeros(degree + 1, dtype=object)
    for start in range(0, len(whole), _BLOCK):
        checkpoint(start / len(whole))
        x, y = whole[start : start + _BLOCK].T
        more_sums, more_moments = power_sums(x, y, degree, weights[start : start + _BLOCK])
        sums, moments = sums + more_sums, moments + more_moments
    hankel = np.array([Fraction(total, dw * dx**k) for k, total in enumerate(sums)])
    c = np.array([Fraction(total, dw * dy * dx**k) for k, total in enumerate(moments)])
    powers, y = np.arange(degree + 1), whole[:, 1]
    return NormalEquations(
        hankel[powers[:, None] + powers], c, Fraction(int((y if w is None else weights * y) @ y), dw * dy**2)
    )


def refined_solution(A: Array, b: Array) -> Array | None:
    """Where exact work is too long: corrections from exact residuals, if A is tall and they settle at 24 digits."""
    doubles = to_floats(A)
    if len(A) < A.shape[1]:
        return None
    units = np.ldexp(0.5, np.frexp(abs(doubles).max(axis=0))[1])
    _, sigma, Vt = np.linalg.svd(doubles / units, full_matrices=False)
    if not sigma[-1] > 1e-11 * sigma[0]:
        return None
    a, scales = whole_columns(np.column_stack([A, b]))
    x, exact_units = EXACT.zeros(A.shape[1]), EXACT.array(units)
    for _ in range(_MOST_REFINEMENTS):
        checkpoint()
        whole, (denominator,) = whole_columns((np.array([*-x, Fraction(1)]) / scales)[:, None])
        gradient = (a @ whole[:, 0]) @ a[:, :-1] / exact_units / scales[:-1] / denominator
        if not (size := _power_of_two(abs(gradient).max())):
            return x
        step = Vt.T @ (Vt @ to_floats(gradient / size) / sigma**2)
        correction = EXACT.array(step) * size / exact_units
        x += correction
        if abs(correction).max() <= _REFINED * abs(x).max():
            return x
    return None


def whole_columns(A: Array) -> tuple[Array, Array]:
    """Each column times the common denominator of its fractions, and those. A double means its shortest repr."""
    whole, scales = np.empty(A.shape, dtype=object), np.empty(A.shape[1], dtype=object)
    for j, column in enumerate(A.T):
        if A.dtype == np.float64:
            whole[:, j], scales[j] = over_one_denominator(column)
            continue
        scale, denominators = 1, {entry.denominator for entry in column}
        longest = max(denominators).bit_length() + _LONGEST_DENOMINATOR
        for denominator in denominators:
            checkpoint()
            if (scale := math.lcm(scale, denominator)).bit_length() > longest:
                raise TooLong
        whole[:, j], scales[j] = [entry.numerator * (scale // entry.denominator) for entry in column], scale
    return whole, scales


def _whole_weights(w: Array | None, count: int) -> tuple[Array, int]:
    if w is None:
        return np.ones(count, dtype=object), 1
    whole, (scale,) = whole_columns(w[:, None])
    return whole[:, 0], scale


def _gram(A: Array, w: Array | None) -> Array:
    """AᵀWA, summed in whole numbers, which is far quicker than in fractions."""
    a, scales = whole_columns(A)
    weights, unit = _whole_weights(w, len(A))
    products = np.zeros((len(scales), len(scales)), dtype=object)
    for j in range(len(scales)):
        checkpoint(j / len(scales))
        products[j, j:] = products[j:, j] = (weights * a[:, j]) @ a[:, j:]
    return np.asarray(products * Fraction(1, unit) / np.multiply.outer(scales, scales))


def _require_quick(a: Array) -> None:
    """Elimination makes n³ products of minors, each as long as a whole row."""
    bits = sum(max(abs(column)).bit_length() for column in a.T)
    if len(a) ** 3 * (bits / 64 + 8) ** 2 > _MOST_WORK:
        raise TooLong


def _solved(G: Array, c: Array) -> Array:
    """G is symmetric and regular."""
    if not len(G):
        return c
    _require_quick(whole_columns(G)[0])
    x = exact_solution(G, c).x
    assert x is not None
    return x


def _power_of_two(size: Fraction) -> Fraction:
    """One within a factor of two of `size`."""
    return Fraction(2) ** binary_exponent(size) if size else size


def _norm(G: Array) -> Fraction:
    size = _power_of_two(abs(G).max())
    return size * Fraction(float(np.linalg.norm(to_floats(G / size), 2)))
