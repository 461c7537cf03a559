"""Four ways to the product C = AB, each counting the operations as it does them."""

from dataclasses import dataclass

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
        return Product(C, self.multiplications, self.additions, parts)


def by_rows(A: Array, B: Array) -> Product:
    """c_ij is the dot product of row i of A with column j of B."""
    tally, rows = Tally(), []
    for row in A:
        # terms[j, k] is a_ik · b_kj
        terms = tally.times(row, B.T)
        rows.append(tally.sum(terms, axis=1))
    return tally.result(np.array(rows))


def by_columns(A: Array, B: Array) -> Product:
    """Column j of C combines the columns of A, with the weights in column j of B."""
    tally, columns = Tally(), []
    for weights in B.T:
        # terms[:, k] is b_kj · a_k
        terms = tally.times(A, weights)
        columns.append(tally.sum(terms, axis=1))
    return tally.result(np.array(columns).T)


def by_blocks(A: Array, B: Array, m1: int, p1: int, n1: int) -> Product:
    """C_ij = A_i1 B_1j + A_i2 B_2j, where A_11 is m1×p1 and B_11 is p1×n1. Empty blocks are skipped."""
    tally, parts = Tally(), []
    C = np.empty((len(A), B.shape[1]), dtype=A.dtype)
    for i in halves(len(A), m1):
        for j in halves(B.shape[1], n1):
            terms = [tally.product(A[i, k], B[k, j]) for k in halves(len(B), p1)]
            C[i, j] = tally.sum(np.array(terms), axis=0)
            parts += terms
    return tally.result(C, *parts)


def halves(size: int, cut: int) -> list[slice]:
    return [slice(0, cut), slice(cut, size)] if 0 < cut < size else [slice(0, size)]


def strassen(A: Array, B: Array, levels: int = 1) -> Product:
    """Seven products of half the size in place of eight, `levels` times over. Odd sizes are padded with zeros."""
    tally = Tally()
    C, M = seven_products(padded(A, 2**levels), padded(B, 2**levels), levels, tally)
    return tally.result(C[: len(A), : B.shape[1]], *M)


def seven_products(A: Array, B: Array, levels: int, tally: Tally) -> tuple[Array, Array]:
    """C and M_1, …, M_7. The seven pairs of factors are stacked, and go down to the next level together."""
    if levels == 0:
        return tally.product(A, B), A[:0]
    add, sub = tally.add, tally.subtract
    A11, A12, A21, A22 = quarters(A)
    B11, B12, B21, B22 = quarters(B)
    left = [add(A11, A22), add(A21, A22), A11, A22, add(A11, A12), sub(A21, A11), sub(A12, A22)]
    right = [add(B11, B22), B11, sub(B12, B22), sub(B21, B11), B22, add(B11, B12), add(B21, B22)]
    M, _ = seven_products(np.array(left), np.array(right), levels - 1, tally)
    M1, M2, M3, M4, M5, M6, M7 = M
    C11, C12 = add(sub(add(M1, M4), M5), M7), add(M3, M5)
    C21, C22 = add(M2, M4), add(add(sub(M1, M2), M3), M6)
    return np.block([[C11, C12], [C21, C22]]), M


def quarters(A: Array) -> list[Array]:
    m, n = A.shape[-2] // 2, A.shape[-1] // 2
    return [A[..., :m, :n], A[..., :m, n:], A[..., m:, :n], A[..., m:, n:]]


def padded(A: Array, multiple: int) -> Array:
    m, n = A.shape
    larger = np.zeros((m + -m % multiple, n + -n % multiple), dtype=A.dtype)
    larger[:m, :n] = A
    return larger
