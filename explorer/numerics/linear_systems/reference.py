"""True solutions to compare with: exact where that is quick, and right far beyond a double otherwise."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from explorer.numerics.arithmetic import binary_exponent, to_floats, whole_numbers
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.progress import checkpoint

LARGEST_EXACT_ORDER = 100
_MOST_WORK = 3e8
_WORST_CONDITION = 1e13
_REFINED = 1e-24
_MOST_REFINEMENTS = 20


@dataclass(frozen=True, eq=False)
class Reference:
    x: Array | None
    """Fractions. None if A is singular, or too close to it to tell."""
    det: Fraction | None = None
    rank: int | None = None
    """These two are known only where the work was exact."""


def is_quick_exactly(A: Array) -> bool:
    """Whether exact elimination on these fractions takes about a second at most. Minors are n entries long."""
    n = len(A)
    if n > LARGEST_EXACT_ORDER:
        return False
    bits = sum(max(abs(entry) for entry in row).bit_length() for row in _whole_rows(A)[0])
    return bool(n**3 * (bits / 64 + 8) ** 2 <= _MOST_WORK)


def exact_solution(A: Array, B: Array) -> Reference:
    """Bareiss's elimination on whole numbers, in which every division comes out even. B is a vector or a matrix."""
    n = len(A)
    # B gets a denominator of its own. Shared with the rows of A, a tiny B would lengthen every minor n-fold.
    whole, scales = _whole_rows(A)
    (sides,), (denominator,) = _whole_rows((B.reshape(n, -1) * scales[:, None]).reshape(1, -1))
    a = np.column_stack([whole, sides.reshape(n, -1)])
    rank, sign, previous = 0, 1, 1
    for j in range(n):
        checkpoint(j / n)
        candidates = rank + np.flatnonzero(a[rank:, j])
        if not len(candidates):
            continue
        if (i := candidates[0]) != rank:
            a[[rank, i]], sign = a[[i, rank]], -sign
        pivot, rest = a[rank, j], np.s_[rank + 1 :, j + 1 :]
        a[rest] = (pivot * a[rest] - np.multiply.outer(a[rank + 1 :, j], a[rank, j + 1 :])) // previous
        rank, previous = rank + 1, pivot
    if rank < n:
        return Reference(None, Fraction(0), rank)
    numerators = a[:, n:] * previous  # By Cramer's rule, det · x is whole.
    for i in reversed(range(n)):
        checkpoint()
        numerators[i] = (numerators[i] - a[i, i + 1 : n] @ numerators[i + 1 :]) // a[i, i]
    x = numerators * Fraction(1, previous * denominator)
    return Reference(x.reshape(B.shape), Fraction(sign * previous, math.prod(scales)), n)


def is_nearly_singular(A: Floats) -> bool:
    """Whether doubles can hardly tell A from a singular matrix, however its rows and columns are scaled."""
    sigma = np.linalg.svd(_balanced(A)[0], compute_uv=False)
    return not sigma[-1] * _WORST_CONDITION > sigma[0]


def refined_solution(A: Array, b: Array) -> Reference:
    """A QR solution in doubles, corrected with exact residuals. For fractions that are not `is_nearly_singular`."""
    a, scales = _whole_rows(np.column_stack([A, b]))
    balanced, row_exponents, column_exponents = _balanced(to_floats(A))
    Q, R = np.linalg.qr(balanced)
    inverse = np.linalg.solve(R, Q.T)
    row_factors, column_factors = _powers_of_two(-row_exponents) / scales, _powers_of_two(-column_exponents)
    x = np.full(len(b), Fraction(0))
    for _ in range(_MOST_REFINEMENTS):
        checkpoint()
        (whole,), (denominator,) = _whole_rows(x[None])
        residual = (a[:, -1] * denominator - a[:, :-1] @ whole) * row_factors / denominator
        if not (size := abs(residual).max()):
            return Reference(x)
        size = Fraction(2) ** binary_exponent(size)
        correction = np.array([Fraction(d) for d in inverse @ to_floats(residual / size)]) * column_factors * size
        x = x + correction
        if abs(correction).max() <= Fraction(_REFINED) * abs(x).max():
            return Reference(x)
    return Reference(None)


def estimated_determinant(A: Floats) -> Fraction:
    """Good for the leading digits, whatever its size, unless A `is_nearly_singular`."""
    balanced, row_exponents, column_exponents = _balanced(A)
    Q, R = np.linalg.qr(balanced)
    scale = Fraction(2) ** int(row_exponents.sum() + column_exponents.sum())
    return math.prod(map(Fraction, R.diagonal()), start=int(np.linalg.slogdet(Q).sign) * scale)


def _whole_rows(A: Array) -> tuple[Array, Array]:
    """Each row times the common denominator of its fractions, and those denominators."""
    rows, scales = [], []
    for row in A:
        checkpoint()
        whole, scale = whole_numbers(row)
        rows.append(whole)
        scales.append(scale)
    return np.array(rows, dtype=object), np.array(scales, dtype=object)


def _balanced(A: Floats) -> tuple[Floats, Array, Array]:
    """A with each row and then each column divided by a power of two near its largest entry, and their exponents."""
    rows = np.frexp(abs(A).max(axis=1))[1]
    A = np.ldexp(A, -rows[:, None])
    columns = np.frexp(abs(A).max(axis=0))[1]
    return np.ldexp(A, -columns), rows, columns


def _powers_of_two(exponents: Array) -> Array:
    return np.array([Fraction(2) ** int(e) for e in exponents])
