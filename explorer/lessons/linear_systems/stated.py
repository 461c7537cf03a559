"""How the lessons of this chapter state their data, and when they tell how a run ends."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from explorer.lessons import statements
from explorer.model.markup import plain
from explorer.model.numerals import show
from explorer.model.scene import LAST, Notice
from explorer.numerics.linear_systems.conditioning import hilbert
from explorer.tabular.grid import Grid

_LONGEST_DATA, _LARGEST_NAMED = 76, 100


def wilkinson(n: int) -> list[list[int]]:
    """Partial pivoting exchanges no rows of it, and each step doubles its last column."""
    return [[1 if j in (i, n - 1) else -1 if j < i else 0 for j in range(n)] for i in range(n)]


@lru_cache(maxsize=4)
def matrix(A: Grid) -> str:
    """By its name where it has one."""
    n = len(A)
    if 2 < n == A.shape[1] <= _LARGEST_NAMED:
        if A.array[-1, -1] == 1 / (2 * n - 1) and np.array_equal(A.exact, hilbert(n)):
            return f"$A$: {n}×{n} Hilbert matrix"
        if A.array[-1, 0] == -1 and np.array_equal(A.array, wilkinson(n)):
            return f"$A$: {n}×{n} Wilkinson matrix"
    return statements.matrix(A)


@lru_cache(maxsize=4)
def system(A: Grid, b: Grid | None) -> str:
    """A gives way to its size where the line would get too long."""
    left = matrix(A)
    right = "$b$ = row sums of $A$" if b is None else statements.matrix(b, "b")
    if len(plain(left + right)) > _LONGEST_DATA:
        left = f"$A$: {len(A)}×{A.shape[1]} matrix"
    return f"$Ax = b$ with {left}, {right}"


def norm(p: float) -> str:
    return f"{show(p, 6)}-norm"


def at_the_end(notices: Iterable[Notice]) -> list[Notice]:
    """A warning tells how the run ends, so it waits for the last step."""
    return [notice if notice.level == "info" else replace(notice, from_step=LAST) for notice in notices]
