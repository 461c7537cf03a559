"""Romberg's method: the trapezoid rule on 1, 2, 4, … panels, extrapolated to h = 0."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from explorer.numerics.arrays import Function
from explorer.numerics.integration.placement import equal_ends

MOST_LEVELS = 16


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
