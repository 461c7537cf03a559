"""Triangular systems, by rows and by columns, in any arithmetic.

Each function reads only its own triangle, so both factors may share one array. With `unit` the diagonal counts as ones.
`b` is a vector, or a matrix with one right-hand side a column.
The methods yield x after each unknown, with b in the places still to come, and stop at a zero on the diagonal.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from explorer.numerics.arithmetic import dot
from explorer.numerics.arrays import Array
from explorer.numerics.progress import checkpoint


@dataclass(frozen=True, eq=False)
class Substitution:
    x: Array | None
    """None where a zero on the diagonal stopped it."""
    order: tuple[int, ...]
    """The unknowns, from 0, in the order in which they were found."""
    history: tuple[Array, ...]
    """b as it is overwritten by x: at the start, and after each unknown. Empty for several right-hand sides."""
    flops: int
    zero_at: int | None = None


def forward_rows(L: Array, b: Array, unit: bool = False) -> Iterator[Array]:
    """Solve Lx = b. Row i gives x_i from the unknowns before it."""
    n, x = len(b), b.copy()
    for i in range(n):
        if i > 0:
            x[i] = x[i] - dot(L[i, :i], x[:i])
        if not unit:
            if L[i, i] == 0:
                return
            x[i] = x[i] / L[i, i]
        yield x


def backward_rows(U: Array, b: Array, unit: bool = False) -> Iterator[Array]:
    """Solve Ux = b. Row i gives x_i from the unknowns after it (Algorithm 3.1)."""
    n, x = len(b), b.copy()
    for i in reversed(range(n)):
        if i < n - 1:
            x[i] = x[i] - dot(U[i, i + 1 :], x[i + 1 :])
        if not unit:
            if U[i, i] == 0:
                return
            x[i] = x[i] / U[i, i]
        yield x


def forward_columns(L: Array, b: Array, unit: bool = False) -> Iterator[Array]:
    """Solve Lx = b. Once x_j is known, its share leaves all the equations below."""
    n, x = len(b), b.copy()
    for j in range(n):
        if not unit:
            if L[j, j] == 0:
                return
            x[j] = x[j] / L[j, j]
        x[j + 1 :] -= np.multiply.outer(L[j + 1 :, j], x[j])
        yield x


def backward_columns(U: Array, b: Array, unit: bool = False) -> Iterator[Array]:
    """Solve Ux = b. Once x_j is known, its share leaves all the equations above (Algorithm 3.2)."""
    n, x = len(b), b.copy()
    for j in reversed(range(n)):
        if not unit:
            if U[j, j] == 0:
                return
            x[j] = x[j] / U[j, j]
        x[:j] -= np.multiply.outer(U[:j, j], x[j])
        yield x


def forward_by_rows(L: Array, b: Array, *, unit: bool = False) -> Substitution:
    return _recorded(forward_rows(L, b, unit), b, unit, forward=True, by_rows=True)


def backward_by_rows(U: Array, b: Array, *, unit: bool = False) -> Substitution:
    return _recorded(backward_rows(U, b, unit), b, unit, forward=False, by_rows=True)


def forward_by_columns(L: Array, b: Array, *, unit: bool = False) -> Substitution:
    return _recorded(forward_columns(L, b, unit), b, unit, forward=True, by_rows=False)


def backward_by_columns(U: Array, b: Array, *, unit: bool = False) -> Substitution:
    return _recorded(backward_columns(U, b, unit), b, unit, forward=False, by_rows=False)


def _recorded(steps: Iterator[Array], b: Array, unit: bool, *, forward: bool, by_rows: bool) -> Substitution:
    n, x, found, flops = len(b), None, 0, 0
    order, history = tuple(range(n) if forward else reversed(range(n))), [b.copy()] if b.ndim == 1 else []
    for found, x in enumerate(steps, start=1):
        flops += (2 * (found - 1 if by_rows else n - found) + (not unit)) * (b.size // n)
        if history:
            history.append(x.copy())
        checkpoint(found / n)
    zero_at = order[found] if found < n else None
    return Substitution(x if zero_at is None else None, order[:found], tuple(history), flops, zero_at)
