"""Romberg's method: the trapezoid rule on 1, 2, 4, … panels, extrapolated to h = 0."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

import numpy as np

from explorer.numerics.arrays import Floats, Function
from explorer.numerics.integration.placement import equal_ends

MOST_LEVELS = 16
_CLEAR = 30
"""An error counts towards an order only if it is this many times the rounding floor."""


@dataclass(frozen=True)
class Extrapolation:
    table: tuple[tuple[float, ...], ...]
    """Row k has k + 1 entries, and starts with the trapezoid rule on 2ᵏ panels."""

    @property
    def value(self) -> float:
        return self.table[-1][-1]

    @property
    def evaluations(self) -> int:
        return (1 << len(self.table) - 1) + 1

    @property
    def estimate(self) -> float:
        """The last change along the diagonal; nan for a single row."""
        return abs(self.value - self.table[-2][-1]) if len(self.table) > 1 else math.nan


def romberg_rows(f: Function, a: float, b: float, levels: int) -> Iterator[list[float]]:
    """Each row halves h, so f is needed only in the middles of the old panels."""
    h = b - a
    row = [h / 2 * float(f(np.array([a, b])).sum())]
    yield row
    for k in range(1, levels):
        h /= 2
        middles = equal_ends(a, b, 2**k)[1::2]
        above, row = row, [row[0] / 2 + h * float(f(middles).sum())]
        for j in range(1, k + 1):
            row.append(row[j - 1] + (row[j - 1] - above[j - 1]) / (4**j - 1))
        yield row


def romberg(f: Function, a: float, b: float, levels: int) -> Extrapolation:
    return Extrapolation(tuple(map(tuple, romberg_rows(f, a, b, levels))))


@cache
def error_constant(j: int) -> Fraction:
    """An entry of column j misses by this times (b − a) h^(2j+2) |f^(2j+2)(ξ)|."""
    return 2 ** (j * (j + 1)) * abs(_bernoulli(2 * j + 2)) / math.factorial(2 * j + 2)


@cache
def _bernoulli(n: int) -> Fraction:
    return -Fraction(sum(math.comb(n + 1, k) * _bernoulli(k) for k in range(n)), n + 1) if n else Fraction(1)


def column_orders(errors: Floats, floor: float) -> list[float | None]:
    """Of each column, from its last two neighbouring errors that stand clear of rounding."""
    slopes = -np.diff(np.log2(np.where(errors > _CLEAR * floor, errors, np.nan)), axis=0)
    return [float(known[-1]) if (known := column[np.isfinite(column)]).size else None for column in slopes.T]
