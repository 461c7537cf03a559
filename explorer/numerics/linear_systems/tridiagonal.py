"""Tridiagonal systems in linear time (§3.10), in the arithmetic of the arrays that are given.

The diagonal is d, with c below it and e above it; c and e are one entry shorter.
"""

from dataclasses import dataclass

import numpy as np

from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.progress import checkpoint

_MANY = 10_000


@dataclass(frozen=True, eq=False)
class TridiagonalLU:
    """L has ones on its diagonal and the multipliers below; U has the pivots on its diagonal and `upper` above.

    Step k writes only multipliers[k] and pivots[k + 1], so the arrays are also the history.
    """

    multipliers: Array
    pivots: Array
    upper: Array
    zero_pivot: int | None
    """The row, from 0, at which it stopped. The entries after it are still those of A."""

    @property
    def flops(self) -> int:
        return 3 * (len(self.upper) if self.zero_pivot is None else self.zero_pivot)

    @property
    def solve_flops(self) -> int:
        """Two for each multiplier and for each entry above the diagonal, and a division for each pivot."""
        return 2 * len(self.multipliers) + 2 * len(self.upper) + len(self.pivots)


def eliminate_band(c: list[Scalar], d: list[Scalar], e: list[Scalar]) -> None:
    """Algorithm 3.3, in about 3n flops: the multipliers overwrite c, and the pivots d. No rows are exchanged."""
    for k in range(len(d) - 1):
        if d[k] == 0:
            break
        c[k] = c[k] / d[k]
        d[k + 1] = d[k + 1] - c[k] * e[k]


def substitute_band(c: list[Scalar], d: list[Scalar], e: list[Scalar], b: list[Scalar]) -> list[Scalar]:
    """Solve LUx = b with the multipliers c and the pivots d, in about 5n flops."""
    n, x = len(b), b.copy()
    for k in range(n - 1):  # Ly = b
        x[k + 1] = x[k + 1] - c[k] * x[k]
    x[-1] = x[-1] / d[-1]
    for k in reversed(range(n - 1)):  # Ux = y
        x[k] = (x[k] - e[k] * x[k + 1]) / d[k]
    return x


def factor_tridiagonal(below: Array, diagonal: Array, above: Array) -> TridiagonalLU:
    """`eliminate_band` for arrays, which it leaves as they are."""
    if _are_many_doubles(below, diagonal, above):
        from scipy.linalg.lapack import dgttrf

        multipliers, pivots, upper, _, rows, failed = dgttrf(below, diagonal, above)
        if not failed and (rows == np.arange(1, len(rows) + 1)).all() and np.isfinite(pivots).all():
            return TridiagonalLU(multipliers, pivots, upper, None)
    c, d, e = _scalars(below), _scalars(diagonal), _scalars(above)
    eliminate_band(c, d, e)
    kind = _kind(diagonal)
    return TridiagonalLU(np.array(c, kind), np.array(d, kind), np.array(e, kind), d.index(0) if 0 in d else None)


def solve_factored(lu: TridiagonalLU, b: Array) -> Array:
    """`substitute_band` for arrays. After a zero pivot every entry is nan."""
    if lu.zero_pivot is not None or not len(b):
        return np.full(len(b), np.nan, lu.pivots.dtype)
    if _are_many_doubles(lu.pivots, b):
        from scipy.linalg.lapack import dgttrs

        x, _ = dgttrs(
            lu.multipliers, lu.pivots, lu.upper, np.zeros(len(b) - 2), np.arange(1, len(b) + 1, dtype=np.intc), b
        )
        if np.isfinite(x).all():
            return np.asarray(x)
    return np.array(substitute_band(*map(_scalars, (lu.multipliers, lu.pivots, lu.upper, b))), lu.pivots.dtype)


def solve_tridiagonal(c: Array, d: Array, e: Array, b: Array) -> Array:
    return solve_factored(factor_tridiagonal(c, d, e), b)


def solve_cyclic(c: Array, d: Array, e: Array, corner: Scalar, b: Array) -> Array:
    """A tridiagonal matrix with `corner` added at the top right and the bottom left. It must be diagonally dominant.

    The other unknowns are u − v·x_n, where u and v solve the system without its last row and column.
    """
    if len(d) == 1:
        return np.asarray(b / (d + 2 * corner))
    last_column = d[:-1] * 0
    last_column[0] += corner
    last_column[-1] += e[-1]
    lu = factor_tridiagonal(c[:-1], d[:-1], e[:-1])
    u, v = solve_factored(lu, b[:-1]), solve_factored(lu, last_column)
    last = (b[-1] - corner * u[0] - c[-1] * u[-1]) / (d[-1] - corner * v[0] - c[-1] * v[-1])
    return np.append(u - v * last, last)


def dense_tridiagonal(c: Array, d: Array, e: Array) -> Array:
    """The whole matrix, for showing a small one."""
    matrix: Array = np.diag(d)
    k = np.arange(len(d) - 1)
    matrix[k + 1, k], matrix[k, k + 1] = c, e
    return matrix


def _are_many_doubles(*arrays: Array) -> bool:
    """LAPACK does the same operations as the loops above, as long as it exchanges no rows."""
    return all(len(values) > _MANY and values.dtype == np.float64 for values in arrays)


def _kind(values: Array) -> np.dtype[np.generic]:
    return values.dtype if values.dtype.kind in "fO" else np.dtype(np.float64)


def _scalars(values: Array) -> list[Scalar]:
    checkpoint()  # Between sweeps is often enough: one of 100,000 rows takes about a frame.
    # Python's floats are doubles, and several times quicker one at a time than NumPy's.
    return list(values if values.dtype in (np.float16, np.float32) else values.tolist())
