"""What the entries of Romberg's table miss: their bound, and their measured orders."""

import math
from fractions import Fraction
from functools import cache, lru_cache

import numpy as np

from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.integration.truth import bound_from, true_derivative, typed
from explorer.numerics.proof.claim import Claim

CLEAR = 30
"""An error counts towards an order only if it is this many times the rounding floor."""


def diagonal_bound(f: Formula, a: float, b: float, j: int) -> Claim:
    """Of the entry in row and column j, for the interval as it was typed."""
    length, order = typed(b) - typed(a), 2 * j + 2
    derivative = true_derivative(f, a, b, order, _largest_seen(f, float(a), float(b), order))
    return bound_from(derivative, error_constant(j) * length * (length / 2**j) ** order)


@lru_cache(maxsize=16)
def _largest_seen(f: Formula, a: float, b: float, order: int) -> float:
    """A search for the peak would slow a drag."""
    return float(np.abs(f.derivative(order)(np.linspace(a, b, 200))).max())


@cache
def error_constant(j: int) -> Fraction:
    """An entry of column j misses by this times (b − a) h^(2j+2) |f^(2j+2)(ξ)|."""
    return abs(_bernoulli(2 * j + 2)) * Fraction(2 ** (j * (j + 1)), math.factorial(2 * j + 2))


@cache
def _bernoulli(n: int) -> Fraction:
    return -Fraction(sum(math.comb(n + 1, k) * _bernoulli(k) for k in range(n)), n + 1) if n else Fraction(1)


def column_orders(errors: Floats, floor: float) -> list[float | None]:
    """Of each column, from its last two neighbouring errors that stand clear of rounding."""
    slopes = -np.diff(np.log2(np.where(errors > CLEAR * floor, errors, np.nan)), axis=0)
    return [float(known[-1]) if (known := column[np.isfinite(column)]).size else None for column in slopes.T]
