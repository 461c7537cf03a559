"""Newton's and Neville's tables in any arithmetic, each with its true entries, and how long they may be."""

from functools import lru_cache

import numpy as np

from explorer.lessons.interpolation.polynomial.lesson import MOST_NODES
from explorer.lessons.interpolation.triangle import (
    Triangle,
    has_short_fractions,
)
from explorer.numerics.arithmetic import EXACT, Arithmetic
from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.interpolation.bases import true_columns
from explorer.numerics.interpolation.divided_differences import divided_differences, neville
from explorer.numerics.interpolation.horner import horner, newton_to_monomial
from explorer.tabular.grid import Grid

_MOST_EXACT_NODES, _MOST_SHORT_NODES = 40, 100


@lru_cache(maxsize=4)
def is_short(points: Grid, at: Scalar | None = None) -> bool:
    """Whether the table is quick in fractions. Neville's also depends on x̄."""
    x = points.exact[:, 0]
    if len(x) > _MOST_EXACT_NODES or not has_short_fractions(x):
        return False
    return at is None or has_short_fractions(np.array([*x, at]), 400_000)


def size_trouble(points: Grid, at: Scalar | None, arithmetic: Arithmetic) -> str:
    """Why these points are too much for this arithmetic, or nothing."""
    most = MOST_NODES if arithmetic.is_hardware else _MOST_EXACT_NODES if arithmetic.is_exact else _MOST_SHORT_NODES
    if len(points) > most:
        return f"In {arithmetic.title} the table takes at most {most} points; choose double for these."
    if arithmetic.is_exact and not is_short(points, at):
        return "The fractions would grow too long; choose double, or give numbers with fewer digits."
    return ""


@lru_cache(maxsize=4)
def true_nesting(points: Grid, at: Scalar, is_monomial: bool) -> list[Array]:
    """Horner's coefficients and brackets, from the start: the brackets cancel too much to use shortened ones."""

    def nest(x: Array, f: Array, at: Scalar) -> list[Array]:
        a = divided_differences(x, f).coefficients
        a = newton_to_monomial(a, x) if is_monomial else a
        return [a, np.array(horner(a, at, None if is_monomial else x).brackets)]

    return true_columns(nest, *points.exact.T, at)


@lru_cache(maxsize=4)
def newton_table(points: Grid, arithmetic: Arithmetic) -> Triangle:
    x, f = points.rounded(arithmetic).T
    if arithmetic.is_exact and not is_short(points):
        true = true_columns(lambda x, f: divided_differences(x, f).columns, x, f)
        return Triangle(x, true, true)
    columns = divided_differences(x, f).columns
    return Triangle(x, columns, columns if arithmetic.is_exact else newton_table(points, EXACT).columns, arithmetic)


@lru_cache(maxsize=4)
def neville_table(points: Grid, at: Scalar, arithmetic: Arithmetic) -> Triangle:
    x, f = points.rounded(arithmetic).T
    if arithmetic.is_exact and not is_short(points, at):
        true = true_columns(neville, x, f, at)
        return Triangle(x, true, true)
    columns = neville(x, f, arithmetic.number(at))
    return Triangle(
        x, columns, columns if arithmetic.is_exact else neville_table(points, at, EXACT).columns, arithmetic
    )
