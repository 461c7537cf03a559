"""One product, worked out in the way on show, and the cost of Strassen's."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from explorer.model import kinds
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems import products
from explorer.tabular.grid import Grid

_MOST_EXACT_TERMS = 30_000
ORDERS = [2**k for k in range(1, 9)]
FACTORS = [
    ("11 +22", "11 +22"),
    ("21 +22", "11"),
    ("11", "12 -22"),
    ("22", "21 -11"),
    ("11 +12", "22"),
    ("21 -11", "11 +12"),
    ("12 -22", "21 +22"),
]
SUMS = {"11": "1 +4 -5 +7", "12": "3 +5", "21": "2 +4", "22": "1 -2 +3 +6"}


@dataclass(frozen=True, eq=False)
class Study:
    typed_A: Grid
    typed_B: Grid
    A: Array
    B: Array
    product: products.Product

    @property
    def sizes(self) -> tuple[int, ...]:
        return (len(self.A), *self.B.shape)

    @property
    def is_exact(self) -> bool:
        return self.A.dtype == object and self.typed_A.is_rational and self.typed_B.is_rational

    def partial_sum(self, j: int, count: int) -> Array:
        """What the first columns of A give to column j of C."""
        return np.asarray(self.A[:, :count] @ self.B[:count, j])


@lru_cache(maxsize=2)
def partner(A: Grid) -> Grid:
    if len(A) > kinds.LARGEST_ORDER:
        return Grid(np.ones((A.shape[1], 1)))
    return Grid(list(zip(*A.data(), strict=True)) if A.array.size <= _MOST_EXACT_TERMS else A.array.T)


def cut_places(A: Grid, B: Grid, *wanted: int | None) -> tuple[int, ...]:
    sizes = (len(A), *B.shape)
    return tuple(min(cut or (size + 1) // 2, size - 1) for cut, size in zip(wanted, sizes, strict=True))


@lru_cache(maxsize=4)
def multiplied(A: Grid, B: Grid, view: str, cuts: tuple[int, ...]) -> Study:
    a, b = (A.exact, B.exact) if len(A) * B.array.size <= _MOST_EXACT_TERMS else (A.array, B.array)
    methods: dict[str, Any] = {
        "columns": products.by_columns,
        "blocks": products.by_blocks,
        "strassen": products.strassen,
    }
    return Study(A, B, a, b, methods.get(view, products.by_rows)(a, b, *cuts))


def work_so_far(run: Study, view: str, step: int, cuts: tuple[int, ...]) -> tuple[int, int] | None:
    """Multiplications and additions up to this step, in the views that build C piece by piece."""
    m, p, n = run.sizes
    if view == "columns":
        return m * (step + 1), m * (step - step // p)
    if view == "blocks":
        rows, columns = products.halves(m, cuts[0]), products.halves(n, cuts[2])
        entries = sum([run.product.C[i, j].size for i in rows for j in columns][: step + 1])
        return entries * p, entries * (p - 1)
    return ((step + 1) * p, (step + 1) * (p - 1)) if view == "rows" else None


@lru_cache(maxsize=2)
def commutes(run: Study) -> bool:
    return np.array_equal(run.B @ run.A, run.product.C)


def quarter(shape: tuple[int, ...], name: str) -> tuple[slice, ...]:
    middles = [(size + 1) // 2 for size in shape]
    return tuple(slice(mid) if k == "1" else slice(mid, None) for mid, k in zip(middles, name[-2:], strict=True))


def combined(matrix: Array, terms: str) -> Array:
    even = products.padded(matrix, 2)
    return np.asarray(sum(even[quarter(even.shape, t)] * (-1 if t[0] == "-" else 1) for t in terms.split()))


@lru_cache(maxsize=8)
def costs(leaf: int) -> Array:
    """Multiplications and flops for each order, as `strassen` counts them. The real runs would take too long."""
    return np.array([_cost(n, max((n // leaf).bit_length() - 1, 0)) for n in ORDERS])


def _cost(n: int, levels: int) -> tuple[int, int]:
    if not levels:
        return n**3, n * n * (2 * n - 1)
    multiplications, flops = _cost(n // 2, levels - 1)
    return 7 * multiplications, 7 * flops + 18 * (n // 2) ** 2
