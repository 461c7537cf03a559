"""The rank of a matrix of fractions, and how many solutions Ax = b has. No rounding decides either."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Literal

import numpy as np

from explorer.numerics.arrays import Array
from explorer.numerics.progress import checkpoint

LARGEST_REDUCED = 12
CANCELLED = Fraction(1, 10**40)
"""Irrational entries come with 50 digits, so a difference this much smaller than its terms is zero."""


@dataclass(frozen=True, eq=False)
class Echelon:
    n: int
    pivots: Sequence[int]
    """The columns of [A b] that are no combination of those before them."""
    stages: Sequence[Array] = ()
    """[A b] at the start and after each column; only for a small system."""

    @property
    def rank(self) -> int:
        return sum(j < self.n for j in self.pivots)

    @property
    def solutions(self) -> Literal["none", "one", "many"]:
        return "none" if self.n in self.pivots else "one" if self.rank == self.n else "many"

    @property
    def x(self) -> Array | None:
        """The solution whose free unknowns are zero."""
        return self.weights(self.n) if self.stages and self.solutions != "none" else None

    @property
    def null_space(self) -> list[Array]:
        """A solution of Az = 0 for each free unknown."""
        free = [j for j in range(self.n) if j not in self.pivots] if self.stages else []
        return [np.eye(self.n, dtype=object)[j] - self.weights(j) for j in free]

    def weights(self, j: int) -> Array:
        """Those with which the pivot columns of A make up column j."""
        weights = np.full(self.n, Fraction(0))
        weights[list(self.pivots[: self.rank])] = self.stages[-1][: self.rank, j]
        return weights


def echelon(A: Array, b: Array, is_rational: bool = True) -> Echelon:
    augmented = np.column_stack([A, b])
    if max(A.shape) <= LARGEST_REDUCED:
        return gauss_jordan(augmented, Fraction(0) if is_rational else CANCELLED)
    return Echelon(A.shape[1], _modular_pivots(augmented))


def gauss_jordan(augmented: Array, tolerance: Fraction) -> Echelon:
    stages, pivots = [augmented], list[int]()
    for a, found in row_reduce(augmented, tolerance):
        checkpoint()
        stages, pivots = [*stages, a.copy()], found
    return Echelon(augmented.shape[1] - 1, pivots, stages)


def row_reduce(augmented: Array, tolerance: Fraction) -> Iterator[tuple[Array, list[int]]]:
    """Gauss–Jordan, column by column: one with a nonzero entry below the earlier pivots raises the rank r."""
    a, pivots = augmented.copy(), list[int]()
    for j in range(a.shape[1]):
        r = len(pivots)
        if len(candidates := r + np.flatnonzero(a[r:, j])):
            a[[r, candidates[0]]] = a[[candidates[0], r]]
            row = a[r] / a[r, j]
            cleared: Array = a - np.multiply.outer(a[:, j], row)
            if tolerance:  # What cancels this far is zero.
                cleared[abs(cleared) * tolerance.denominator <= abs(a) * tolerance.numerator] = Fraction(0)
            a, a[r] = cleared, row
            pivots.append(j)
        yield a, pivots


def _modular_pivots(A: Array) -> list[int]:
    """Elimination modulo two primes near 2³¹, in which the entries stay short.

    A rank found so is never too high. It is too low only if both primes divide every minor of the next order.
    """
    parts = {part for entry in A.flat for part in (entry.numerator, entry.denominator)} - {0}
    primes = (prime for prime in _primes() if all(part % prime for part in parts))
    ranks = np.zeros(A.shape[1], dtype=int)
    for prime in islice(primes, 2):
        ranks = np.maximum(ranks, _running_rank(A, prime))
    return list(np.flatnonzero(np.diff(ranks, prepend=0)).tolist())


def _running_rank(A: Array, prime: int) -> Array:
    inverses = {d: pow(d, -1, prime) for d in {entry.denominator for entry in A.flat}}
    a = np.array([q.numerator * inverses[q.denominator] % prime for q in A.flat], dtype=np.int64).reshape(A.shape)
    is_pivot = np.zeros(A.shape[1], dtype=bool)
    for j in range(A.shape[1]):
        checkpoint(j / A.shape[1])
        if len(rows := np.flatnonzero(a[:, j])):
            row = a[rows[0], j:] * pow(int(a[rows[0], j]), -1, prime) % prime
            a[rows, j:] = (a[rows, j:] - np.multiply.outer(a[rows, j], row)) % prime
            is_pivot[j] = True
    return np.cumsum(is_pivot)


def _primes() -> Iterator[int]:
    divisors = np.arange(2, math.isqrt(2**31) + 1)
    return (k for k in range(2**31 - 10**6 - 1, 2**30, -2) if (k % divisors).all())
