"""Gauss–Jordan elimination, in any arithmetic. Below each pivot it does just what `lu` does. Indices count from 0."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems.lu import PivotRule, Place, Stage, exchange, orders, partial_pivoting
from explorer.numerics.progress import checkpoint

_SNAPSHOTS = 8


def gauss_jordan(a: Array, choose: PivotRule = partial_pivoting) -> Iterator[Place]:
    """Makes the A of a = [A B] diagonal, in place. Yields where each step finds its pivot, and stops at a zero one."""
    n = len(a)
    for k in range(n):
        yield (pivot := choose(a[:, :n], k))
        exchange(a, k, pivot)
        if a[k, k] == 0:
            return
        clear_above_and_below(a, k)


def clear_above_and_below(a: Array, k: int) -> None:
    """Subtract m_ik times row k from every other row i, and store m_ik in place (i, k)."""
    for rows in (slice(k), slice(k + 1, None)):
        m = a[rows, k] / a[k, k]
        a[rows, k + 1 :] -= np.multiply.outer(m, a[k, k + 1 :])
        a[rows, k] = m


def divided_by_pivots(a: Array) -> Array:
    """What is left is DX = C, with a diagonal D."""
    return np.asarray(a[:, len(a) :] / a.diagonal()[:, None])


def step_flops(n: int, k: int) -> int:
    """On A alone: a multiplier for each other row, and two flops for each of its entries to the right."""
    return (n - 1) * (1 + 2 * (n - k - 1))


@dataclass(frozen=True, eq=False)
class Reduction:
    a: Array
    """The pivots on the diagonal, the multipliers around them, and then what has become of B."""
    pivots: Sequence[Place]
    snapshots: Mapping[int, Array]
    """The array before a few of the steps, from which `stage` replays the others."""

    @property
    def steps(self) -> int:
        """How many columns were cleared."""
        k = len(self.pivots) - 1
        return k + bool(self.a[k, k] != 0)

    @property
    def flops(self) -> list[int]:
        """Of each step, on A alone."""
        return [step_flops(len(self.a), k) for k in range(self.steps)]

    @cached_property
    def X(self) -> Array | None:
        """The solution of AX = B, or None after a zero pivot."""
        n = len(self.a)
        return divided_by_pivots(self.a)[np.argsort(orders(n, self.pivots)[1])] if self.steps == n else None

    def stage(self, k: int, *, exchanged: bool = False) -> Stage:
        """After k steps, and with `exchanged` after the exchange of the next one too."""
        order = orders(len(self.a), self.pivots[: k + exchanged])
        if k == len(self.a):
            return Stage(k, self.a, *order)
        start = max(step for step in self.snapshots if step <= k)
        a = self.snapshots[start].copy()
        for step in range(start, k):
            checkpoint()
            exchange(a, step, self.pivots[step])
            clear_above_and_below(a, step)
        if exchanged:
            exchange(a, k, self.pivots[k])
        return Stage(k, a, *order)


def reduce(A: Array, B: Array, choose: PivotRule = partial_pivoting) -> Reduction:
    """`gauss_jordan` with its history. B is a vector or a matrix; with B = I, X is the inverse."""
    n, a, pivots, snapshots = len(A), np.column_stack([A, B]), [], {}
    for k, pivot in enumerate(gauss_jordan(a, choose)):
        checkpoint(k / n)
        pivots.append(pivot)
        if k % math.ceil(n / _SNAPSHOTS) == 0:
            snapshots[k] = a.copy()
    return Reduction(a, pivots, snapshots)
