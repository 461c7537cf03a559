"""Fitting a combination of basis functions to points."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from explorer.numerics.arithmetic import DOUBLE, EXACT, is_finite, to_floats
from explorer.numerics.arrays import Array, Floats, Scalar, times_two_to
from explorer.numerics.formula import Formula
from explorer.numerics.least_squares.householder import column_norms, effective_rank, laid_out, rank_tolerance
from explorer.numerics.least_squares.reference import (
    NormalEquations,
    TooLong,
    normal_equations,
    polynomial_equations,
    require_few_products,
)
from explorer.numerics.least_squares.solvers import SOLVERS, Solved
from explorer.numerics.progress import checkpoint

_SUSPICIOUSLY_SMALL = 1e-9


@dataclass(frozen=True)
class Powers:
    """1, t, …, t^degree, for t = (x − middle)/unit."""

    degree: int
    middle: float = 0.0
    unit: float = 1.0

    @staticmethod
    def centred(degree: int, x: Floats) -> "Powers":
        """A power of two as the unit, and a middle of few bits, so that t is hardly ever rounded."""
        low, high = float(x.min()), float(x.max())
        unit = math.ldexp(1, min(max(math.frexp(high / 2 - low / 2)[1], -1000), 1023))
        middle = low / 2 + high / 2
        return Powers(degree, middle - math.remainder(middle, unit / 32), unit)

    def matrix(self, x: Floats) -> Floats:
        t, rows = (x - self.middle) / self.unit, np.ones((self.degree + 1, len(x)))
        for k in range(self.degree):
            rows[k + 1] = rows[k] * t
        return laid_out(rows.T)

    def combination(self, weights: Floats, x: Floats) -> Floats:
        return np.asarray(np.polyval(weights[::-1], (x - self.middle) / self.unit))

    def coefficients(self, weights: Floats) -> Floats:
        """In powers of x itself, converted without rounding."""
        return to_floats(_substituted(EXACT.array(weights), -Fraction(self.middle), Fraction(self.unit)))

    def weights(self, coefficients: Array) -> Floats:
        unit = Fraction(self.unit)
        return to_floats(_substituted(coefficients, Fraction(self.middle) / unit, 1 / unit))

    def equations(self, points: Array, out_of: int = 0, w: Array | None = None) -> NormalEquations:
        return polynomial_equations(points, self.degree, out_of, w)


@dataclass(frozen=True)
class Functions:
    formulas: tuple[Formula, ...]

    def matrix(self, x: Floats) -> Floats:
        return laid_out(np.array([_column(f, x) for f in self.formulas]).reshape(-1, len(x)).T)

    def combination(self, weights: Floats, x: Floats) -> Floats:
        return sum((w * f(x) for w, f in zip(weights, self.formulas, strict=True) if w), np.zeros(np.shape(x)))

    def coefficients(self, weights: Floats) -> Floats:
        return weights

    def weights(self, coefficients: Array) -> Floats:
        return to_floats(coefficients)

    def equations(self, points: Array, out_of: int = 0, w: Array | None = None) -> NormalEquations:
        require_few_products(max(len(points), out_of), len(self.formulas))
        A = np.empty((len(points), len(self.formulas)), dtype=object)
        for i, x in enumerate(points[:, 0]):
            checkpoint(i / len(points))
            A[i] = [_exact_value(f, x) for f in self.formulas]
            if not all(map(is_finite, A[i])):
                raise TooLong
        return normal_equations(A, points[:, 1], w)


def fit_weights(A: Floats, y: Floats, solver: str) -> Solved:
    """Column j of A holds basis function j at the points. Scaling by powers of two rounds nothing."""
    columns, height = np.frexp(abs(A).max(axis=0))[1], np.frexp(abs(y).max())[1]
    solved = SOLVERS[solver](times_two_to(A, -columns), times_two_to(y, -height), DOUBLE)
    if solved.x is None:
        return solved
    weights = np.ldexp(solved.x, height - columns)
    return Solved(weights, rank=solved.rank) if np.isfinite(weights).all() else Solved(None, "overflow")


def independent_columns(A: Floats) -> list[int]:
    """Those that are not, to within rounding, a combination of the ones before them."""
    R, kept = _triangle(unit_columns(A)), list(range(A.shape[1]))
    tol = 8 * rank_tolerance(A.shape, 1)
    while kept and (r := effective_rank(abs(_triangle(R[:, kept]).diagonal()), tol)) < len(kept):
        del kept[r]
    return kept


def unit_columns(A: Floats) -> Floats:
    A = times_two_to(A, -np.frexp(abs(A).max(axis=0))[1])
    return np.asarray(A / np.maximum(column_norms(A), 0.5))


def _triangle(A: Floats) -> Floats:
    return np.asarray(np.linalg.qr(A, mode="r"))  # type: ignore[call-overload, unused-ignore]


@lru_cache(maxsize=4096)
def _exact_value(f: Formula, x: Fraction) -> Scalar:
    """Remembered, since a drag moves one point only."""
    return f.evaluate(x, EXACT)


def _column(f: Formula, x: Floats) -> Floats:
    """Zero where all of it is rounding noise, as sin(πx) is at whole numbers."""
    values: Floats = f(x)
    peak = abs(values).argmax()
    if 0 < (size := abs(values[peak])) < _SUSPICIOUSLY_SMALL:
        true = f.evaluate(Fraction(repr(float(x[peak]))), EXACT)
        if abs(true) < size * _SUSPICIOUSLY_SMALL:
            return np.zeros_like(values)
    return values


def _substituted(a: Sequence[Fraction] | Array, shift: Fraction, unit: Fraction) -> Array:
    """The coefficients of p((s + shift)/unit) in powers of s, by Horner's scheme repeated."""
    c = [entry / unit**k for k, entry in enumerate(a)]
    for low in range(len(c) - 1 if shift else 0):
        for k in reversed(range(low, len(c) - 1)):
            c[k] += shift * c[k + 1]
    return np.array(c, dtype=object)
