"""Four ways to the product C = AB, each counting the operations as it does them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from explorer.numerics.arrays import Array
from explorer.numerics.progress import checkpoint


@dataclass(frozen=True, eq=False)
class Product:
    C: Array
    multiplications: int
    additions: int
    parts: tuple[Array, ...] = ()
    """The eight block products, or Strassen's seven."""

    @property
    def flops(self) -> int:
        return self.multiplications + self.additions


class Tally:
    """Arithmetic on arrays that counts one operation for each entry that it makes."""

    def __init__(self) -> None:
        self.multiplications = self.additions = 0
        self._counted = type("Counted", (_Counted,), {"tally": self})

    def watch(self, x: Array) -> Array:
        """x, with its operators counted here."""
        return x.view(self._counted)

    def times(self, x: Array, y: Array) -> Array:
        checkpoint()
        self.multiplications += (product := x * y).size
        return np.asarray(product)

    def add(self, x: Array, y: Array) -> Array:
        self.additions += (total := x + y).size
        return np.asarray(total)

    def subtract(self, x: Array, y: Array) -> Array:
        return self.add(x, -y)

    def sum(self, terms: Array, axis: int) -> Array:
        total = terms.sum(axis=axis)
        self.additions += terms.size - total.size
        return np.asarray(total)

    def product(self, A: Array, B: Array) -> Array:
        """The usual product of two matrices, or of two stacks of them."""
        C = self.times(A[..., :, :1], B[..., :1, :])
        for k in range(1, A.shape[-1]):
            C = self.add(C, self.times(A[..., :, k, None], B[..., None, k, :]))
        return C

    def result(self, C: Array, *parts: Array) -> Product:
        return Product(np.asarray(C), self.multiplications, self.additions, tuple(map(np.asarray, parts)))


class _Counted(np.ndarray[Any, Any]):
    """An array whose operators go through a tally, so that the methods are plain NumPy."""

    tally: Tally
    __array_priority__ = 1  # A stack of these is one of these.

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, axis: int = 0, **_: Any) -> Array:
        tally, (x, *y) = self.tally, map(np.asarray, inputs)
        operations = {"multiply": tally.times, "add": tally.add, "subtract": tally.subtract, "matmul": tally.product}
        return tally.watch(tally.sum(x, axis) if method == "reduce" else operations[ufunc.__name__](x, *y))


def dot_products(A: Array, B: Array) -> Array:
    """c_ij is the dot product of row i of A with column j of B."""
    rows = []
    for a_i in A:
        terms = a_i * B.T  # terms[j, k] is a_ik · b_kj
        rows.append(terms.sum(axis=1))
    return np.array(rows)


def column_combinations(A: Array, B: Array) -> Array:
    """Column j of C combines the columns of A, with the weights in column j of B."""
    columns = []
    for b_j in B.T:
        terms = A * b_j  # terms[:, k] is b_kj · a_k
        columns.append(terms.sum(axis=1))
    return np.array(columns).T


def block_product(A: Array, B: Array, m1: int, p1: int, n1: int) -> tuple[Array, list[Array]]:
    """C_ij = A_i1 B_1j + A_i2 B_2j and its terms, where A_11 is m1×p1 and B_11 is p1×n1. Empty blocks are skipped."""
    C, parts = np.empty((len(A), B.shape[1]), dtype=A.dtype), []
    for i in halves(len(A), m1):
        for j in halves(B.shape[1], n1):
            terms = [A[i, k] @ B[k, j] for k in halves(len(B), p1)]
            C[i, j] = np.stack(terms).sum(axis=0)
            parts += terms
    return C, parts


def strassen_step(A: Array, B: Array, multiply: Callable[[Array, Array], Array]) -> tuple[Array, Array]:
    """C and M_1, …, M_7. The seven pairs of factors are stacked, and multiplied together."""
    A11, A12, A21, A22 = quarters(A)
    B11, B12, B21, B22 = quarters(B)
    left = [A11 + A22, A21 + A22, A11, A22, A11 + A12, A21 - A11, A12 - A22]
    right = [B11 + B22, B11, B12 - B22, B21 - B11, B22, B11 + B12, B21 + B22]
    M1, M2, M3, M4, M5, M6, M7 = M = multiply(np.array(left), np.array(right))
    C11, C12 = M1 + M4 - M5 + M7, M3 + M5
    C21, C22 = M2 + M4, M1 - M2 + M3 + M6
    return np.block([[C11, C12], [C21, C22]]), M


def by_rows(A: Array, B: Array) -> Product:
    tally = Tally()
    return tally.result(dot_products(tally.watch(A), B))


def by_columns(A: Array, B: Array) -> Product:
    tally = Tally()
    return tally.result(column_combinations(tally.watch(A), B))


def by_blocks(A: Array, B: Array, m1: int, p1: int, n1: int) -> Product:
    tally = Tally()
    C, parts = block_product(tally.watch(A), B, m1, p1, n1)
    return tally.result(C, *parts)


def halves(size: int, cut: int) -> list[slice]:
    return [slice(0, cut), slice(cut, size)] if 0 < cut < size else [slice(0, size)]


def strassen(A: Array, B: Array, levels: int = 1) -> Product:
    """Seven products of half the size in place of eight, `levels` times over. Odd sizes are padded with zeros."""
    tally = Tally()
    C, M = seven_products(padded(A, 2**levels), padded(B, 2**levels), levels, tally)
    return tally.result(C[: len(A), : B.shape[1]], *M)


def seven_products(A: Array, B: Array, levels: int, tally: Tally) -> tuple[Array, Array]:
    """`strassen_step`, this many levels deep."""
    if levels == 0:
        return tally.product(A, B), A[:0]
    C, M = strassen_step(
        tally.watch(A), tally.watch(B), lambda X, Y: tally.watch(seven_products(X, Y, levels - 1, tally)[0])
    )
    return np.asarray(C), np.asarray(M)


def quarters(A: Array) -> list[Array]:
    m, n = A.shape[-2] // 2, A.shape[-1] // 2
    return [A[..., :m, :n], A[..., :m, n:], A[..., m:, :n], A[..., m:, n:]]


def padded(A: Array, multiple: int) -> Array:
    m, n = A.shape
    larger = np.zeros((m + -m % multiple, n + -n % multiple), dtype=A.dtype)
    larger[:m, :n] = A
    return larger
