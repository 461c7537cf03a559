"""Vector p-norms and the matrix norms that they induce, for any p from 1 to ∞."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from explorer.numerics.arithmetic import binary_exponent, exact, to_floats
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.progress import checkpoint

_DIRECTIONS = 720
_STARTS = 12
_MOST_STEPS = 200


def vector_norm(x: Floats, p: float) -> Floats:
    """Of a vector, or of each column. Dividing by the largest entry keeps the powers in range."""
    largest = abs(x).max(axis=0)
    if p == math.inf:
        return np.asarray(largest)
    if p == 1:
        return np.asarray(abs(x).sum(axis=0))
    scaled = abs(x) / np.where(largest > 0, largest, 1)
    return np.asarray(largest * (scaled**p).sum(axis=0) ** (1 / p))


def frobenius_norm(A: Floats) -> float:
    return float(vector_norm(A.ravel(), 2))


def dual_exponent(p: float) -> float:
    """The q with 1/p + 1/q = 1."""
    return math.inf if p == 1 else 1.0 if p == math.inf else p / (p - 1)


def unit(x: Floats, p: float) -> Floats:
    """A vector, or each column, scaled to norm 1. Zero stays zero."""
    x = x / np.where(x.any(axis=0), abs(x).max(axis=0), 1)
    return np.asarray(x / np.maximum(vector_norm(x, p), 1))


def unit_circle(angles: Floats, p: float) -> Floats:
    """The vectors of norm 1 in these directions, as columns."""
    return unit(np.array([np.cos(angles), np.sin(angles)]), p)


@dataclass(frozen=True, eq=False)
class MatrixNorm:
    value: float
    """The stretch of x, which is ‖A‖ or, for an estimate, at most that."""
    x: Floats
    upper: float
    """Never below ‖A‖."""

    @property
    def is_estimate(self) -> bool:
        return self.upper > self.value * (1 + 1e-12)


def matrix_norm(A: Floats, p: float) -> MatrixNorm:
    """The largest ‖Ax‖ with ‖x‖ = 1. Only p = 1, 2 and ∞ have a formula."""
    if p == 1:
        sums = abs(A).sum(axis=0)
        x, value = 1.0 * (np.arange(len(sums)) == sums.argmax()), sums.max()
    elif p == math.inf:
        sums = abs(A).sum(axis=1)
        x, value = np.where(A[sums.argmax()] < 0, -1.0, 1.0), sums.max()
    elif p == 2:
        _, sigma, Vt = np.linalg.svd(A, full_matrices=False)
        x, value = Vt[0], sigma[0]
    else:
        return estimated_norm(A, p)
    return MatrixNorm(float(value), x, float(value))


def estimated_norm(A: Floats, p: float) -> MatrixNorm:
    """A search from below, and from above the Riesz–Thorin bound: log ‖A‖_p is convex in 1/p."""
    scale = float(abs(A).max()) or 1.0
    A = A / scale
    two, end = matrix_norm(A, 2), matrix_norm(A, 1 if p < 2 else math.inf)
    share = abs(2 / p - 1)
    if A.shape[1] == 2:
        X, (upper,) = _round_the_circle(A[None], p)
    else:
        X, upper = _power_method(A[None], p, np.column_stack([two.x, end.x])[:, None]), math.inf
    x = X[:, 0]
    value = float(vector_norm(A @ x, p))
    upper = value if min(A.shape) == 1 else min(upper, end.value**share * two.value ** (1 - share))
    return MatrixNorm(scale * value, x, scale * float(max(upper, value)))


def matrix_norms(matrices: Floats, p: float) -> Floats:
    """The `value` of `matrix_norm` for each of a stack. Searching them together is many times as quick."""
    if p in (1, 2, math.inf):
        return np.asarray(np.linalg.norm(matrices, p, (1, 2)))
    scales = abs(matrices).max(axis=(1, 2))
    A = matrices / np.where(scales > 0, scales, 1)[:, None, None]
    if A.shape[2] == 2:
        X, _ = _round_the_circle(A, p)
    else:
        starts = np.array([[matrix_norm(B, q).x for B in A] for q in (2, 1 if p < 2 else math.inf)])
        X = _power_method(A, p, starts.T)
    return np.asarray(scales * vector_norm(_images(A, X[..., None]), p)[:, 0])


def _images(A: Floats, X: Floats) -> Floats:
    """Of the vectors X[:, k, j] under the matrices A[k]."""
    return np.ascontiguousarray((A @ X.swapaxes(0, 1)).swapaxes(0, 1))


@lru_cache(maxsize=2)
def _polygon(p: float) -> tuple[Floats, Floats, float]:
    """Angles and corners on half the unit circle, and the factor by which their polygon must grow to hold it."""
    angles = np.linspace(0, math.pi, _DIRECTIONS + 1)
    u, v = corners = unit_circle(angles, p)
    normals = np.array([np.diff(v), -np.diff(u)]) / (u[:-1] * v[1:] - u[1:] * v[:-1])
    return angles[None], corners[:, None], float(vector_norm(normals, dual_exponent(p)).max())


def _round_the_circle(A: Floats, p: float) -> tuple[Floats, Floats]:
    """For each of a stack the best direction, as a column, and a bound. A stack narrows down in smaller batches."""
    (angles, corners, enlargement), each = _polygon(p), np.arange(len(A))
    stretch = vector_norm(_images(A, corners), p)
    upper, angles = stretch.max(axis=1) * enlargement, np.broadcast_to(angles, stretch.shape)
    rounds, offsets = (4, np.linspace(-1, 1, 129)) if len(A) == 1 else (7, np.linspace(-1, 1, 17))
    for _ in range(rounds):
        angles = angles[each, stretch.argmax(axis=1), None] + (angles[:, 1:2] - angles[:, :1]) * offsets
        corners = unit_circle(angles, p)
        stretch = vector_norm(_images(A, corners), p)
    return corners[:, each, stretch.argmax(axis=1)], upper


def _power_method(A: Floats, p: float, starts: Floats) -> Floats:
    """Boyd's iteration on a stack, from several starts at once. Each climbs to a local maximum of the stretch."""
    count, _, n = A.shape
    more = np.column_stack([np.ones(n), np.random.default_rng(0).standard_normal((n, _STARTS))])
    X = unit(np.concatenate([starts, np.repeat(more[:, None], count, axis=1)], axis=2), p)
    best = np.zeros(1)
    for _ in range(_MOST_STEPS):
        checkpoint()
        stretch = vector_norm(Y := _images(A, X), p)
        if np.all(stretch <= best * (1 + 1e-13)):
            break
        X, best = unit(_gradient(_images(A.swapaxes(1, 2), _gradient(Y, p)), dual_exponent(p)), p), stretch
    return X[:, np.arange(count), vector_norm(_images(A, X), p).argmax(axis=1)]


def _gradient(Y: Floats, p: float) -> Floats:
    """The direction in which the p-norm of each column grows fastest."""
    return np.asarray(np.sign(Y) * abs(unit(Y, math.inf)) ** (p - 1))


def scaled(values: Array) -> tuple[Floats, Fraction]:
    """Doubles of size about 1, and the power of two that makes them these fractions or doubles again."""
    largest = exact(abs(values).max())
    exponent = binary_exponent(largest)
    factor = Fraction(2) ** exponent
    return to_floats(values / factor) if values.dtype == object else np.ldexp(values, -exponent), factor


def length(x: Array, p: float) -> Fraction:
    """The p-norm to the digits of a double, however far beyond the range of one."""
    doubles, factor = scaled(x)
    return Fraction(float(vector_norm(doubles, p))) * factor
