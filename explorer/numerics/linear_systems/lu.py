"""Gaussian elimination as PAQ = LU, in any arithmetic, and what the factors are good for. Indices count from 0."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal

import numpy as np

from explorer.numerics.arithmetic import Arithmetic, all_finite, exact, is_finite
from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.linear_systems.substitution import Substitution, backward_by_rows, forward_by_columns
from explorer.numerics.progress import checkpoint

Place = tuple[int, int]
PivotRule = Callable[[Array, int], Place]
Status = Literal["factored", "singular", "zero pivot", "overflow"]

_SNAPSHOTS = 8


def no_pivoting(a: Array, k: int) -> Place:
    return k, k


def partial_pivoting(a: Array, k: int) -> Place:
    """The largest entry of column k, on or below the diagonal."""
    return k + int(np.argmax(abs(a[k:, k]))), k


def complete_pivoting(a: Array, k: int) -> Place:
    """The largest entry of all that is left."""
    i, j = divmod(int(np.argmax(abs(a[k:, k:]))), len(a) - k)
    return k + i, k + j


def row_scales(A: Array) -> Array:
    """The largest size in each row, or 1 for a row of zeros."""
    scales: Array = abs(A).max(axis=1)
    scales[scales == 0] += 1
    return scales


def scaled_pivoting(A: Array) -> PivotRule:
    """For one elimination of A: the entry of column k that is largest beside the scale that its row had in A."""
    scales = row_scales(A)

    def choose(a: Array, k: int) -> Place:
        ratios = abs(a[k:, k]) / scales[k:]
        i = k + int(np.argmax(ratios if np.any(ratios != 0) else abs(a[k:, k])))  # They may all underflow.
        scales[[k, i]] = scales[[i, k]]  # A scale moves with its row.
        return i, k

    return choose


PIVOTING = {"none": no_pivoting, "partial": partial_pivoting, "complete": complete_pivoting}


def given_pivots(rows: Sequence[int]) -> PivotRule:
    """These rows for the first steps, and partial pivoting after them."""
    return lambda a, k: (rows[k], k) if k < len(rows) else partial_pivoting(a, k)


@dataclass(frozen=True, eq=False)
class Stage:
    """The array once k columns are cleared, with the multipliers in place of the zeros that they made."""

    k: int
    a: Array
    rows: Array
    columns: Array
    """Which row and column of A each one was."""

    def lower(self, arithmetic: Arithmetic) -> Array:
        return np.where(self.multipliers, self.a, arithmetic.identity(len(self.a)))

    def upper(self, arithmetic: Arithmetic) -> Array:
        return np.where(self.multipliers, arithmetic.zeros(self.a.shape), self.a)

    @cached_property
    def multipliers(self) -> Array:
        """A mask of their places."""
        n = len(self.a)
        return np.asarray(np.tri(n, k=-1, dtype=bool) & (np.arange(n) < self.k))


@dataclass(frozen=True, eq=False)
class Factors:
    a: Array
    """L below the diagonal and U from it upwards; after a zero pivot, as far as elimination came."""
    pivots: Sequence[Place]
    """Where each step found its pivot."""
    largest: Sequence[Scalar]
    """The largest size of an entry that is left: in A, and after each step."""
    flops: Sequence[int]
    """Of each step."""
    snapshots: Mapping[int, Array]
    """The array before a few of the steps, from which `stage` replays the others."""

    @property
    def steps(self) -> int:
        return len(self.flops)

    @cached_property
    def status(self) -> Status:
        if not all_finite(self.a):
            return "overflow"
        if self.steps < len(self.a) - 1:
            return "zero pivot"
        return "singular" if np.any(self.a.diagonal() == 0) else "factored"

    @property
    def exchanges(self) -> int:
        return sum((i != k) + (j != k) for k, (i, j) in enumerate(self.pivots))

    @cached_property
    def last(self) -> Stage:
        return Stage(self.steps, self.a, *self.order(len(self.pivots)))

    def order(self, count: int) -> tuple[Array, Array]:
        """Of the rows and of the columns, after the first `count` exchanges."""
        return orders(len(self.a), self.pivots[:count])

    def stage(self, k: int, *, exchanged: bool = False) -> Stage:
        """After k steps, and with `exchanged` after the exchange of the next one too."""
        start = max(step for step in self.snapshots if step <= k)
        a = self.snapshots[start].copy()
        for step in range(start, k):
            checkpoint()
            exchange(a, step, self.pivots[step])
            clear_column(a, step)
        if exchanged:
            exchange(a, k, self.pivots[k])
        return Stage(k, a, *self.order(k + exchanged))

    def growth(self, k: int | None = None) -> Fraction | float | None:
        """The largest entry of the first k steps, or of all, over the largest of A. None for the zero matrix."""
        sizes = self.largest[: None if k is None else k + 1]
        if not all(map(is_finite, sizes)):
            return math.inf
        return exact(max(sizes)) / exact(sizes[0]) if sizes[0] != 0 else None


def eliminate(A: Array, choose: PivotRule = partial_pivoting) -> tuple[Array, list[Place]]:
    """PAQ = LU in one array, with L below the diagonal, and where each step found its pivot."""
    a, pivots = A.copy(), []
    for k in range(len(a) - 1):
        pivots.append(choose(a, k))
        exchange(a, k, pivots[k])
        if is_stuck(a, k):
            break
        clear_column(a, k)
    return a, pivots


def is_stuck(a: Array, k: int) -> bool:
    """A zero pivot cannot clear the entries below it."""
    return bool(a[k, k] == 0 and np.any(a[k + 1 :, k] != 0))


def factor(A: Array, choose: PivotRule = partial_pivoting) -> Factors:
    """`eliminate` with its history and cost. Q = I unless the rule takes pivots from other columns."""
    n, largest, snapshots = len(A), [], {}

    def record(a: Array, k: int) -> None:
        largest.append(abs(a[k:, k:]).max())
        if k % math.ceil(n / _SNAPSHOTS) == 0:
            snapshots[k] = a.copy()

    def watched(a: Array, k: int) -> Place:
        checkpoint(1 - (1 - k / n) ** 3)
        record(a, k)
        return choose(a, k)

    a, pivots = eliminate(A, watched)
    if not (pivots and is_stuck(a, len(pivots) - 1)):
        record(a, n - 1)
    flops = [dense_flops(n - k) - dense_flops(n - k - 1) if a[k, k] != 0 else 0 for k in range(len(largest) - 1)]
    return Factors(a, pivots, largest, flops, snapshots)


def exchange(a: Array, k: int, pivot: Place) -> None:
    """Bring the pivot to place (k, k). Stored multipliers move with their rows."""
    i, j = pivot
    if i != k:
        a[[k, i]] = a[[i, k]]
    if j != k:
        a[:, [k, j]] = a[:, [j, k]]


def orders(n: int, pivots: Sequence[Place]) -> tuple[Array, Array]:
    """Of the rows and of the columns, after the exchanges that bring these pivots into place."""
    rows, columns = list(range(n)), list(range(n))
    for k, (i, j) in enumerate(pivots):
        rows[k], rows[i] = rows[i], rows[k]
        columns[k], columns[j] = columns[j], columns[k]
    return np.array(rows), np.array(columns)


def clear_column(a: Array, k: int) -> int:
    """Subtract l_ik times row k from each row i below it, store l_ik in place (i, k), and count the flops."""
    if a[k, k] == 0:  # The column is clear already.
        return 0
    l = a[k + 1 :, k] / a[k, k]
    products = np.multiply.outer(l, a[k, k + 1 :])
    a[k + 1 :, k + 1 :] -= products
    a[k + 1 :, k] = l
    return int(l.size + 2 * products.size)


def dense_flops(n: int) -> int:
    """What `factor` counts for order n: the sum of m + 2m² over the m = 1 … n − 1 rows below a pivot."""
    return n * (n - 1) * (4 * n + 1) // 6


@dataclass(frozen=True, eq=False)
class Solution:
    x: Array | None
    """None where U has a zero on its diagonal."""
    forward: Substitution
    backward: Substitution

    @property
    def flops(self) -> int:
        return self.forward.flops + self.backward.flops


def solve(factors: Factors, b: Array) -> Solution:
    """Ly = Pb, then Uz = y and x = Qz. With b = I, x is the inverse."""
    last = factors.last
    forward = forward_by_columns(last.a, b[last.rows], unit=True)
    assert forward.x is not None
    backward = backward_by_rows(last.a, forward.x)
    x = None if backward.x is None else backward.x[np.argsort(last.columns)]
    return Solution(x, forward, backward)


def determinant(factors: Factors, count: int | None = None) -> Fraction:
    """± the product of the pivots, or of the first few. It is taken exactly, since it soon leaves any range."""
    sign = -1 if factors.exchanges % 2 else 1
    pivots = [exact(u) for u in factors.a.diagonal()[:count]]
    return Fraction(sign * math.prod(u.numerator for u in pivots), math.prod(u.denominator for u in pivots))


def permutation(order: Array) -> Array:
    """The matrix P for which PA has the rows of A in this order."""
    return np.asarray(np.eye(len(order), dtype=np.int8)[order])


def gauss_transformation(stage: Stage, arithmetic: Arithmetic) -> Array:
    """The M_k of the step that led to this stage."""
    k, M = stage.k - 1, arithmetic.identity(len(stage.a))
    M[k + 1 :, k] -= stage.a[k + 1 :, k]
    return M
