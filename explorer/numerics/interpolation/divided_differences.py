"""The table of divided differences (§2.3), in the arithmetic of the arrays that are given."""

import math
from dataclasses import dataclass

import numpy as np

from explorer.numerics.arithmetic import is_finite
from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.progress import checkpoint


@dataclass(frozen=True, eq=False)
class DividedDifferences:
    nodes: Array
    columns: tuple[Array, ...]
    """columns[j][i] is f[x_i, …, x_(i+j)], counted from 0. Its parents are columns[j − 1][i] and [i + 1]."""

    @property
    def coefficients(self) -> Array:
        """Those of Newton's form: the top of each column."""
        return np.array([column[0] for column in self.columns], self.columns[-1].dtype)

    @property
    def flops(self) -> int:
        return 3 * sum(len(column) for column in self.columns[1:])

    @property
    def is_finite(self) -> bool:
        """False after an overflow, or where a short arithmetic cannot tell two nodes apart."""
        return is_finite(self.columns[-1][0])

    def row(self, i: int) -> list[Scalar]:
        """As the course prints it: f[x_i], f[x_(i−1), x_i], …, f[x_0, …, x_i]."""
        return [self.columns[j][i - j] for j in range(i + 1)]


def divided_differences(x: Array, f: Array) -> DividedDifferences:
    """Algorithm 2.5, a column at a time. The nodes are distinct, and keep their order."""
    columns = [f]
    for j in range(1, len(x)):
        checkpoint()
        a = columns[-1]
        columns.append((a[1:] - a[:-1]) / (x[j:] - x[:-j]))
    return DividedDifferences(x, tuple(columns))


def neville(x: Array, f: Array, at: Scalar) -> tuple[Array, ...]:
    """Algorithm 2.7. Entry i of column j is the value at x̄ of the polynomial through the points i … i + j."""
    columns = [f]
    for j in range(1, len(x)):
        checkpoint()
        p = columns[-1]
        columns.append(p[:-1] + (np.full(len(x) - j, at) - x[:-j]) / (x[j:] - x[:-j]) * (p[1:] - p[:-1]))
    return tuple(columns)


def fraction_bits(nodes: Array) -> int:
    """About how long the denominators grow in a table on these exact nodes. Its cost goes with the square of this."""
    unit = math.lcm(*(node.denominator for node in nodes))
    return len(nodes) ** 2 // 2 * int((max(nodes) - min(nodes)) * unit).bit_length()


def doubled_differences(x: Array, f: Array, slopes: Array) -> DividedDifferences:
    """Hermite's table: each node twice, with f[x_i, x_i] = f′(x_i)."""
    z = np.repeat(x, 2)
    chords = np.diff(f) / np.diff(x)
    columns = [np.repeat(f, 2), np.insert(slopes.astype(chords.dtype), range(1, len(x)), chords)]
    for j in range(2, len(z)):
        checkpoint()
        a = columns[-1]
        columns.append((a[1:] - a[:-1]) / (z[j:] - z[:-j]))
    return DividedDifferences(z, tuple(columns))
