"""Four ways to A = QR, in any arithmetic. Each works in place, and yields the row and column of R that it has set."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

import numpy as np

from explorer.numerics.arithmetic import (
    DOUBLE,
    EXACT,
    Arithmetic,
    all_finite,
    decimal_arithmetic,
    dot,
    exact,
    to_floats,
)
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.least_squares.householder import length, reflection
from explorer.numerics.progress import checkpoint

Place = tuple[int, int]
_LONG_FRACTION, _NOISE = 10**48, Fraction(1, 10**45)
_FIFTY_DIGITS = decimal_arithmetic(50)
_GRID = 2.0**25
_LEFT = np.array([[1, -2, -4], [2, 1, 6], [4, -6, 1], [6, 4, -2]]) / np.sqrt(57)
_RIGHT = np.array([[6, -3, 2], [3, 2, -6], [2, 6, 3]]) / 7


def classical(Q: Array, R: Array, arithmetic: Arithmetic = DOUBLE) -> Iterator[Place]:
    """Gram–Schmidt, from Q = A and R = 0. Each r_ij is measured on the column as it was given."""
    for j in range(Q.shape[1]):
        a = Q[:, j].copy()
        for i in range(min(j, len(R))):
            R[i, j] = dot(Q[:, i], a)
            Q[:, j] -= R[i, j] * Q[:, i]
            yield i, j
        if j < len(R):
            R[j, j] = length(Q[:, j], arithmetic)
            Q[:, j] /= R[j, j] or 1
            yield j, j


def modified(Q: Array, R: Array, arithmetic: Arithmetic = DOUBLE) -> Iterator[Place]:
    """Gram–Schmidt, from Q = A and R = 0. Each r_ij is measured on what is left of the column."""
    for j in range(Q.shape[1]):
        for i in range(min(j, len(R))):
            R[i, j] = dot(Q[:, i], Q[:, j])
            Q[:, j] -= R[i, j] * Q[:, i]
            yield i, j
        if j < len(R):
            R[j, j] = length(Q[:, j], arithmetic)
            Q[:, j] /= R[j, j] or 1
            yield j, j


def givens(Q: Array, R: Array, arithmetic: Arithmetic = DOUBLE) -> Iterator[Place]:
    """From Q = I and R = A. A rotation of rows j and i clears r_ij."""
    for j in range(min(R.shape)):
        for i in range(j + 1, len(R)):
            if R[i, j] != 0:
                r = length(R[[j, i], j], arithmetic)
                c, s = R[j, j] / r, R[i, j] / r
                for M in (R[:, j + 1 :], Q.T):
                    M[j], M[i] = c * M[j] + s * M[i], c * M[i] - s * M[j]
                R[j, j], R[i, j] = r, arithmetic.number(0)
                yield i, j


def householder(Q: Array, R: Array, arithmetic: Arithmetic = DOUBLE) -> Iterator[Place]:
    """From Q = I and R = A. A reflection clears all of column j below the diagonal."""
    for j in range(min(R.shape)):
        if (R[j + 1 :, j] != 0).any():
            H = reflection(R[j:, j], arithmetic)
            R[j:, j + 1 :], Q.T[j:] = H(R[j:, j + 1 :]), H(Q.T[j:])
            R[j, j], R[j + 1 :, j] = H.alpha, arithmetic.number(0)
            yield j, j


METHODS = {"classical": classical, "modified": modified, "givens": givens, "householder": householder}
GRAM_SCHMIDT = ("classical", "modified")


@dataclass(frozen=True, eq=False)
class Factors:
    Q: Array
    R: Array
    places: tuple[Place, ...]
    """What each step so far has set."""
    method: str
    is_finished: bool = False

    @cached_property
    def status(self) -> str:
        """Of a finished run. At a `breakdown` nothing was left of a column, which stays 0 in Q."""
        if not (all_finite(self.Q) and all_finite(self.R)):
            return "overflow"
        return "breakdown" if self.method in GRAM_SCHMIDT and (self.R.diagonal() == 0).any() else "factored"

    @cached_property
    def defect(self) -> Floats:
        return gram_defect(self.Q)

    @cached_property
    def orthogonality(self) -> float | None:
        """‖QᵀQ − I‖₂."""
        is_known = self.status != "overflow" and np.isfinite(self.defect).all()
        return float(abs(np.linalg.eigvalsh(self.defect)).max()) if is_known else None

    @property
    def final_columns(self) -> int:
        """How many columns of Q no later step will change."""
        return len(self.R) if self.is_finished else sum(i == j for i, j in self.places) * (self.method in GRAM_SCHMIDT)

    @property
    def unknown(self) -> Array:
        """A mask of the entries of R that Gram–Schmidt has yet to find."""
        mask = np.triu(np.full(self.R.shape, self.method in GRAM_SCHMIDT and not self.is_finished))
        for place in self.places if mask.any() else ():
            mask[place] = False
        return mask

    def is_exactly(self, A: Array) -> bool:
        """For fractions: whether no irrational root has come in."""
        is_unit = (self.defect == -np.diag(~self.Q.any(axis=0).astype(bool)).astype(float)).all()
        return bool(is_unit and (A == self.Q @ self.R)[:, : len(A)].all())

    def residual(self, A: Floats) -> float | None:
        """‖A − QR‖₂/‖A‖₂, in doubles."""
        size = abs(A).max() or 1
        gap = A / size - to_floats(self.Q) @ (to_floats(self.R) / size)
        return float(np.linalg.norm(gap, 2) / (np.linalg.norm(A / size, 2) or 1)) if np.isfinite(gap).all() else None


def first_factors(A: Array, method: str, arithmetic: Arithmetic = DOUBLE) -> tuple[Array, Array]:
    if method in GRAM_SCHMIDT:
        return A.copy(), arithmetic.zeros((min(A.shape), A.shape[1]))
    return arithmetic.identity(len(A)), A.copy()


def after_steps(A: Array, method: str, arithmetic: Arithmetic = DOUBLE, count: int | None = None) -> Factors:
    """Q and R as they stand after so many steps, or after all."""
    (Q, R), places = first_factors(A, method, arithmetic), list[Place]()
    steps = METHODS[method](Q, R, arithmetic)
    while len(places) != count and (place := next(steps, None)):
        checkpoint()
        places.append(place)
        if arithmetic.is_exact:
            sizes, (i, j) = abs(A).max(axis=0), place
            _shorten(R, sizes)
            if method not in GRAM_SCHMIDT:
                _shorten(Q, np.ones(len(Q), dtype=object))
            else:
                _shorten(Q[:, j : j + 1], sizes[j:] if i < j else np.ones(1, dtype=object))
    return Factors(Q, R, tuple(places), method)


def thin_factors(A: Array, method: str, arithmetic: Arithmetic = DOUBLE) -> Factors:
    """With min(m, n) columns in Q and no negative r_jj, so that the four methods agree but for rounding."""
    whole, k = after_steps(A, method, arithmetic), min(A.shape)
    Q, R, zero = whole.Q[:, :k].copy(), whole.R[:k].copy(), arithmetic.number(0)
    for j in np.flatnonzero(R.diagonal() < 0):
        Q[:, j], R[j] = zero - Q[:, j], zero - R[j]
    return Factors(Q, R, whole.places, method, is_finished=True)


def gram_defect(Q: Array) -> Floats:
    """QᵀQ − I for columns of about unit length. A plain product would add errors as large as the result."""
    if Q.dtype == object and all_finite(Q):
        entries = EXACT.array(Q)
        return to_floats(entries.T @ entries - np.eye(Q.shape[1], dtype=int))
    high = np.round((Q := to_floats(Q)) * _GRID) / _GRID  # The products of these, and their sums, are exact.
    low = Q - high
    return np.asarray((high.T @ high - np.eye(Q.shape[1])) + (high.T @ low + low.T @ Q))


def nearly_parallel(kappa: float) -> Floats:
    """A 4×3 matrix with the singular values 1, 1/κ and 1/κ. It takes two small ones to bring out κ²ε."""
    return np.asarray((_LEFT[:, None] / [1, kappa, kappa] * _RIGHT).sum(axis=2))


@lru_cache(maxsize=8)
def loss_sweep(arithmetic: Arithmetic, largest: float) -> tuple[Floats, Floats]:
    """Some κ up to the largest, and for each method a row of ‖QᵀQ − I‖₂ on their matrices."""
    kappas = np.geomspace(1, largest, 33)
    matrices = [arithmetic.array(nearly_parallel(kappa)) for kappa in kappas]
    losses = [[thin_factors(A, method, arithmetic).orthogonality for A in matrices] for method in METHODS]
    return kappas, np.array(losses, dtype=float)


def _shorten(M: Array, sizes: Array) -> None:
    """Irrational roots have 50 digits. What comes of them is cut to as many, and is 0 where they have all cancelled."""
    for (i, j), entry in np.ndenumerate(M):
        if entry.denominator > _LONG_FRACTION:
            M[i, j] = exact(_FIFTY_DIGITS.number(entry)) if abs(entry) > _NOISE * sizes[j] else Fraction(0)
