"""The table of divided differences (§2.3), in the arithmetic of the arrays that are given."""

import math
from collections.abc import Iterator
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


def difference_columns(x: Array, f: Array) -> Iterator[Array]:
    """Algorithm 2.5. Column j holds each f[x_i, …, x_(i+j)], and its top is Newton's coefficient a_j."""
    a = f
    yield a
    for j in range(1, len(x)):
        a = (a[1:] - a[:-1]) / (x[j:] - x[:-j])
        yield a


def neville_columns(x: Array, f: Array, at: Scalar) -> Iterator[Array]:
    """Algorithm 2.7. Entry i of column j is the value at x̄ of the polynomial through the points i … i + j."""
    p = f
    yield p
    for j in range(1, len(x)):
        p = p[:-1] + (np.full(len(x) - j, at) - x[:-j]) / (x[j:] - x[:-j]) * (p[1:] - p[:-1])
        yield p


def hermite_columns(x: Array, f: Array, slopes: Array) -> Iterator[Array]:
    """Hermite's table: each node twice, with f[x_i, x_i] = f′(x_i)."""
    z = np.repeat(x, 2)
    yield np.repeat(f, 2)
    chords = np.diff(f) / np.diff(x)
    a = np.insert(slopes.astype(chords.dtype), range(1, len(x)), chords)
    yield a
    for j in range(2, len(z)):
        a = (a[1:] - a[:-1]) / (z[j:] - z[:-j])
        yield a


def confluent_columns(z: Array, data: Array) -> Iterator[Array]:
    """Hermite's table of any order. Beside the copies of a node in z stand f, f′, f″, … there.

    On j + 1 copies of one node, the difference is f⁽ʲ⁾/j!.
    """
    first = np.maximum.accumulate(np.arange(len(z)) * np.append(True, z[1:] != z[:-1]))
    a = data[first]
    yield a
    for j in range(1, len(z)):
        is_given = first[j:] == first[:-j]
        a = (a[1:] - a[:-1]) / np.where(is_given, 1, z[j:] - z[:-j])
        if is_given.any():
            a[is_given] = data[first[j:][is_given] + j] / math.factorial(j)
        yield a


def divided_differences(x: Array, f: Array) -> DividedDifferences:
    """The nodes are distinct, and keep their order."""
    return DividedDifferences(x, _table(difference_columns(x, f)))


def neville(x: Array, f: Array, at: Scalar) -> tuple[Array, ...]:
    return _table(neville_columns(x, f, at))


def doubled_differences(x: Array, f: Array, slopes: Array) -> DividedDifferences:
    return DividedDifferences(np.repeat(x, 2), _table(hermite_columns(x, f, slopes)))


def confluent_differences(z: Array, data: Array) -> DividedDifferences:
    return DividedDifferences(z, _table(confluent_columns(z, data)))


def fraction_bits(nodes: Array) -> int:
    """About how long the denominators grow in a table on these exact nodes. Its cost goes with the square of this."""
    unit = math.lcm(*(node.denominator for node in nodes))
    return len(nodes) ** 2 // 2 * int((max(nodes) - min(nodes)) * unit).bit_length()


def _table(columns: Iterator[Array]) -> tuple[Array, ...]:
    table = []
    for column in columns:
        checkpoint()
        table.append(column)
    return tuple(table)
