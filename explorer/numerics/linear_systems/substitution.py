"""Triangular systems, by rows and by columns, in any arithmetic.

Each function reads only its own triangle, so both factors may share one array. With `unit` the diagonal counts as ones.
`b` is a vector, or a matrix with one right-hand side a column.
"""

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


class _Record:
    def __init__(self, b: Array) -> None:
        self.order: list[int] = []
        self.history = [b.copy()] if b.ndim == 1 else []
        self.sides, self.flops = b.size // len(b), 0

    def found(self, i: int, x: Array, flops: int) -> None:
        self.order.append(i)
        self.flops += flops * self.sides
        if self.history:
            self.history.append(x.copy())
        checkpoint(len(self.order) / len(x))

    def result(self, x: Array | None, zero_at: int | None = None) -> Substitution:
        return Substitution(x, tuple(self.order), tuple(self.history), self.flops, zero_at)


def forward_by_rows(L: Array, b: Array, *, unit: bool = False) -> Substitution:
    """Solve Lx = b. Row i gives x_i from the unknowns before it."""
    n, x, record = len(b), b.copy(), _Record(b)
    for i in range(n):
        if not unit and L[i, i] == 0:
            return record.result(None, zero_at=i)
        if i > 0:
            x[i] = x[i] - dot(L[i, :i], x[:i])
        if not unit:
            x[i] = x[i] / L[i, i]
        record.found(i, x, flops=2 * i + (not unit))
    return record.result(x)


def backward_by_rows(U: Array, b: Array, *, unit: bool = False) -> Substitution:
    """Solve Ux = b. Row i gives x_i from the unknowns after it (Algorithm 3.1)."""
    n, x, record = len(b), b.copy(), _Record(b)
    for i in reversed(range(n)):
        if not unit and U[i, i] == 0:
            return record.result(None, zero_at=i)
        if i < n - 1:
            x[i] = x[i] - dot(U[i, i + 1 :], x[i + 1 :])
        if not unit:
            x[i] = x[i] / U[i, i]
        record.found(i, x, flops=2 * (n - 1 - i) + (not unit))
    return record.result(x)


def forward_by_columns(L: Array, b: Array, *, unit: bool = False) -> Substitution:
    """Solve Lx = b. Once x_j is known, its share leaves all the equations below."""
    n, x, record = len(b), b.copy(), _Record(b)
    for j in range(n):
        if not unit:
            if L[j, j] == 0:
                return record.result(None, zero_at=j)
            x[j] = x[j] / L[j, j]
        x[j + 1 :] -= np.multiply.outer(L[j + 1 :, j], x[j])
        record.found(j, x, flops=2 * (n - 1 - j) + (not unit))
    return record.result(x)


def backward_by_columns(U: Array, b: Array, *, unit: bool = False) -> Substitution:
    """Solve Ux = b. Once x_j is known, its share leaves all the equations above (Algorithm 3.2)."""
    n, x, record = len(b), b.copy(), _Record(b)
    for j in reversed(range(n)):
        if not unit:
            if U[j, j] == 0:
                return record.result(None, zero_at=j)
            x[j] = x[j] / U[j, j]
        x[:j] -= np.multiply.outer(U[:j, j], x[j])
        record.found(j, x, flops=2 * j + (not unit))
    return record.result(x)
