"""Householder's QR decomposition with column pivoting, and least squares by it, in any arithmetic that rounds."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import numpy as np

from explorer.numerics.arithmetic import DOUBLE, Arithmetic, dot, to_floats
from explorer.numerics.arrays import Array, Floats, Scalar
from explorer.numerics.linear_systems.substitution import backward_by_rows
from explorer.numerics.progress import checkpoint

_MOST_SUMMED_EXACTLY = 4096
_TALL = 4096


@dataclass(frozen=True, eq=False)
class Reflection:
    """H = I − τvvᵀ, which sends the vector that it was made for to αe₁."""

    v: Array
    tau: Scalar
    alpha: Scalar

    def __call__(self, B: Array) -> Array:
        shares = self.tau * _inner(self.v, B)
        is_tall = len(B) > _TALL
        return np.asarray(B - (np.multiply.outer(shares, self.v).T if is_tall else np.multiply.outer(self.v, shares)))


@dataclass(frozen=True, eq=False)
class QR:
    """AP = QR, where Q is the product of the reflections."""

    R: Array
    """As large as A."""
    columns: Array
    """Which column of A each one of AP is."""
    reflections: tuple[Reflection, ...]
    flops: int

    @cached_property
    def diagonal(self) -> Floats:
        return abs(to_floats(self.R.diagonal()))

    def reflected(self, b: Array) -> Array:
        """Qᵀb."""
        c = b.copy()
        for k, H in enumerate(self.reflections):
            c[k:] = H(c[k:])
        return c


@dataclass(frozen=True, eq=False)
class Solutions:
    """All minimisers of ‖Ax − b‖ are `basic + null @ y₂`."""

    rank: int
    basic: Array
    null: Array


def reflection(x: Array, arithmetic: Arithmetic = DOUBLE) -> Reflection:
    """α gets the sign opposite to x₁, so that x₁ − α does not cancel. Where x is αe₁ already, H = I."""
    if not (x[1:] != 0).any():
        return Reflection(arithmetic.zeros(len(x)), arithmetic.number(0), x[0])
    v, exponent = _scaled(x)
    alpha = length(v, arithmetic) if v[0] < 0 else -length(v, arithmetic)
    v[0] -= alpha
    return Reflection(v, 2 / _inner(v, v), np.ldexp(alpha, exponent) if exponent else alpha)


def householder_steps(
    R: Array, columns: Array, arithmetic: Arithmetic = DOUBLE, units: Floats | None = None, pivoting: bool = True
) -> Iterator[Reflection]:
    """Turns A into R in place. Step k brings the longest remaining column forward and reflects it on to e_k."""
    for k in range(min(R.shape)):
        lengths = column_norms(R[k:, k:]) / (1 if units is None else units[columns[k:]])
        j = k + int(lengths.argmax()) if pivoting else k
        R[:, [k, j]], columns[[k, j]] = R[:, [j, k]], columns[[j, k]]
        H = reflection(R[k:, k], arithmetic)
        R[k:, k + 1 :] = H(R[k:, k + 1 :])
        R[k, k], R[k + 1 :, k] = H.alpha, arithmetic.number(0)
        yield H


def householder_qr(
    A: Array,
    arithmetic: Arithmetic = DOUBLE,
    *,
    units: Floats | None = None,
    steps: int | None = None,
    pivoting: bool = True,
) -> QR:
    """With `units`, each column's length is measured in its own unit. With `steps`, it stops after so many."""
    (m, n), R = A.shape, laid_out(A)
    columns, reflections, flops = np.arange(n), [], 0
    for k, H in enumerate(islice(householder_steps(R, columns, arithmetic, units, pivoting), steps)):
        checkpoint((k + 1) / min(m, n))
        reflections.append(H)
        flops += 4 * (m - k) * (n - k - 1) + 3 * (m - k)
    return QR(R, columns, tuple(reflections), flops)


def rank_tolerance(shape: tuple[int, ...], largest: float, arithmetic: Arithmetic = DOUBLE) -> float:
    """The course's max(m, n)·eps·|r₁₁|. MATLAB's eps is twice the unit roundoff."""
    return max(shape) * 2 * arithmetic.unit_roundoff * largest


def effective_rank(diagonal: Floats, tol: float) -> int:
    """The end is tested first, and the count starts at 0, so full-rank, wide and zero matrices all come out right."""
    r = 0
    while r < len(diagonal) and diagonal[r] > tol:
        r += 1
    return r


def basic_solution(qr: QR, b: Array, r: int, arithmetic: Arithmetic = DOUBLE) -> Solutions:
    """y₁ = R₁⁻¹(c₁ − R₂y₂) and x = Py, where the basic solution takes y₂ = 0."""
    n, c = len(qr.columns), qr.reflected(b)
    x, null = arithmetic.zeros(n), arithmetic.zeros((n, n - r))
    null[qr.columns[r:]] = arithmetic.identity(n - r)
    if r > 0:
        R1, R2 = qr.R[:r, :r], qr.R[:r, r:]
        x[qr.columns[:r]] = backward_by_rows(R1, c[:r]).x
        if r < n:
            null[qr.columns[:r]] = backward_by_rows(R1, -R2).x
    return Solutions(r, x, null)


def shortest_solution(solutions: Solutions, arithmetic: Arithmetic = DOUBLE) -> Array:
    """Choosing y₂ is a second least squares problem, and this one has full rank."""
    x, N = solutions.basic, solutions.null
    if N.size == 0 or solutions.rank == 0:
        return x
    qr = householder_qr(N, arithmetic)
    y2 = basic_solution(qr, -x, effective_rank(qr.diagonal, 0), arithmetic).basic
    return np.asarray(x + dot(N, y2))


def length(x: Array, arithmetic: Arithmetic) -> Scalar:
    """‖x‖ in this arithmetic."""
    v, exponent = _scaled(x)
    root = arithmetic.sqrt(_inner(v, v))
    return np.ldexp(root, exponent) if exponent else root


def column_norms(A: Array) -> Floats:
    """In doubles, without overflow or underflow on the way. A vector counts as one column."""
    sizes = abs(A if A.dtype == np.float64 else to_floats(A))
    largest = np.maximum(sizes.max(axis=0, initial=0), np.finfo(float).tiny)
    sizes /= largest
    return np.asarray(largest * np.sqrt(np.einsum("i...,i...->...", sizes, sizes)))


def norm(x: Array) -> float:
    return float(column_norms(x))


def laid_out(A: Array) -> Array:
    """A copy. A tall matrix is stored by columns, since NumPy is slow over thousands of short rows."""
    return A.copy(order="F" if len(A) > _TALL else "C")


def _scaled(x: Array) -> tuple[Array, int]:
    """A copy divided by a power of two, so that its squares cannot overflow. Decimal numbers have room enough."""
    exponent = 0 if x.dtype == object else int(np.frexp(abs(x).max())[1])
    return np.ldexp(x, -exponent) if exponent else x.copy(), exponent


def _inner(v: Array, B: Array) -> Array | Scalar:
    """vᵀB. Short sums of doubles are rounded once, so that their digits do not depend on the machine's BLAS."""
    if B.dtype != np.float64 or not 0 < B.size <= _MOST_SUMMED_EXACTLY or not abs(products := B.T * v).max() < 1e300:
        return dot(v, B)
    return np.float64(math.fsum(products)) if B.ndim == 1 else np.array([math.fsum(row) for row in products.tolist()])
