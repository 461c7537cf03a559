"""Matrices as they are typed, and as an algorithm works through them step by step."""

from collections.abc import Callable
from functools import lru_cache
from itertools import compress
from typing import Any

import numpy as np

from explorer.lessons.book_numbers import as_factor, cells, needs_fraction
from explorer.lessons.gestures import entry_editor
from explorer.lessons.lost_digits import marked
from explorer.lessons.system_run import LARGEST_IN_NUMBERS, right_side, shown_digits
from explorer.model.marks import Role
from explorer.model.numerals import decimal, show
from explorer.model.panels import Cell, Matrix, Patch
from explorer.model.parameter import Changes
from explorer.model.rounded import entry_text, is_rounded
from explorer.numerics.arithmetic import DOUBLE, Arithmetic, dot, to_floats
from explorer.numerics.arrays import Array, Scalar
from explorer.tabular.grid import Grid

TWO_SOLVES = "With the factors at hand, $Ax = b$ falls into two triangular systems."
_MOST_TERMS, _LONGEST_SUM = 3, 48
_LARGEST_NUMERATOR, _LONGEST_IN_DOUBLE = 20, 10**13


def editable(grid: Grid, parameter: str, name: str | None = None, **options: Any) -> Matrix:
    """A matrix or vector parameter as it was typed, to be edited in place."""
    options.setdefault("edit", entry_editor(grid, parameter))
    return Matrix(_as_typed(grid), f"${parameter}$" if name is None else name, digits=6, **options)


def typed_matrix(A: Grid, name: str = "$A$", **options: Any) -> Matrix:
    return editable(A, "A", name, **options)


def computed(entries: Array, name: str = "", digits: int = 6, **options: Any) -> Matrix:
    """Exact results, as a book prints them."""
    is_small = max(entries.shape) <= LARGEST_IN_NUMBERS
    return Matrix(cells(entries, digits) if is_small else to_floats(entries), name, **options)


def typed_right_side(A: Grid, b: Grid | None, **options: Any) -> Matrix:
    """The parameter b, to be edited in place. Editing the row sums makes them the user's own b."""
    if b is not None:
        return editable(b, "b", **options)
    sums, is_small = _row_sums(A), len(A) <= LARGEST_IN_NUMBERS
    return Matrix(_readable(sums) if is_small else sums, "$b$", digits=6, edit=_sum_editor(sums), **options)


def bracketed(value: Scalar, digits: int) -> str:
    """A number as a factor or a divisor."""
    return as_factor(show(value, digits))


def minus_products(start: Scalar, row: Array, known: Array, arithmetic: Arithmetic) -> str:
    """`b − l · y − …`, or with the sum of the products where they are many or long."""
    digits = shown_digits(arithmetic)
    if len(row) <= _MOST_TERMS:
        products = [f"{bracketed(a, digits)} · {bracketed(x, digits)}" for a, x in zip(row, known, strict=True)]
        if len(text := " − ".join([show(start, digits), *products])) <= _LONGEST_SUM or len(row) < 2:
            return text
    return f"{show(start, digits)} − {bracketed(dot(row, known), digits)}"


def equals(arithmetic: Arithmetic, result: Scalar = 0) -> str:
    """Before the result of a step. Even an exact one is shown rounded, if its fraction is long."""
    return "=" if arithmetic.is_exact and not is_rounded(show(result, shown_digits(arithmetic)), result) else "≈"


def equals_sign(is_exact: bool) -> str:
    """To stand between matrices."""
    return "$=$" if is_exact else r"$\approx$"


def sign_between(*items: Matrix | str, is_exact: bool = True) -> str:
    """For an equation of matrices: ≈ if any entry is shown rounded, or if the work was not exact."""
    return equals_sign(is_exact and not any(_has_rounded_entry(item) for item in items if isinstance(item, Matrix)))


def _has_rounded_entry(matrix: Matrix) -> bool:
    if matrix.heat_map or max(matrix.entries.shape) > LARGEST_IN_NUMBERS:
        return False
    return any(
        is_rounded(it.text or "", it.value) if isinstance(it, Cell) else is_rounded(entry_text(it, matrix.digits), it)
        for it in matrix.entries.flat
    )


def named(entries: Array, name: str, digits: int, *patches: Patch) -> Matrix:
    return Matrix(entries, f"${name}$", patches=list(patches), digits=digits)


def lit_part(entries: Array, name: str, lit: Any, digits: int, role: Role = Role.APPROXIMATION) -> Matrix:
    """With a tint behind the entries that are `lit`, if any."""
    return named(entries, name, digits, *([] if lit is None else [Patch(lit, role)]))


def remainder_name(k: int, n: int) -> str:
    """Of what k steps of elimination leave of an A of order n."""
    return "U" if k == n - 1 else f"A^{{({k})}}"


def marked_entries(computed: Array, true: Array | None, digits: int) -> Array:
    """With the right digits of each green."""
    cells = [marked(computed[at], None if true is None else true[at], digits) for at in np.ndindex(computed.shape)]
    return np.array(cells, dtype=object).reshape(computed.shape)


def known_part(entries: Array, name: str, missing: Any, lit: Any, digits: int) -> Matrix:
    """With dots for the entries that are `missing`, and a tint behind those that are `lit`, if any."""
    patches = [Patch(missing, style="blank")] + ([] if lit is None else [Patch(lit)])
    return Matrix(entries, name, patches=patches, digits=digits)


def ringed(i: int, j: int, role: Role) -> list[Patch]:
    """Singles out one entry, such as a pivot."""
    return [Patch((i, j), role, "tint"), Patch((i, j), role, "ring")]


def subscript(*indices: int) -> str:
    """Indices from 0 as LaTeX counts them: `_{23}`, or `_{2,13}`."""
    return "_{" + ("," if max(indices) > 8 else "").join(str(i + 1) for i in indices) + "}"


@lru_cache(maxsize=4)
def _row_sums(A: Grid) -> Array:
    return np.asarray(A.exact.sum(axis=1)) if len(A) <= LARGEST_IN_NUMBERS else right_side(A, None, DOUBLE)


def _sum_editor(sums: Array) -> Callable[[int, int, str], Changes]:
    return lambda i, j, text: {"b": Grid(sums.tolist()).with_entry(i, text)}


def _as_typed(grid: Grid) -> Array:
    if max(grid.shape) > LARGEST_IN_NUMBERS:
        return grid.array
    if grid.has_fractions and grid.is_rational:
        return _with_decimals(grid.exact)
    return _readable(grid.exact)


def _with_decimals(fractions: Array) -> Array:
    """One 1/7 must not turn 0.123 into 123/1000. Among plain fractions, 1/2 stays as it is."""
    is_decimal = [10**20 % entry.denominator == 0 for entry in fractions.flat]
    decimals = compress(fractions.flat, is_decimal)
    if not any(entry.denominator > 1 and abs(entry.numerator) > _LARGEST_NUMERATOR for entry in decimals):
        return fractions
    pairs = zip(fractions.flat, is_decimal, strict=True)
    shown = [Cell(entry, text=entry_text(entry, 6, decimal(entry))) if ends else entry for entry, ends in pairs]
    return np.array(shown, dtype=object).reshape(fractions.shape)


def _readable(fractions: Array) -> Array:
    if any(map(needs_fraction, fractions.flat)):
        return fractions
    is_long = any(max(abs(entry.numerator), entry.denominator) > _LONGEST_IN_DOUBLE for entry in fractions.flat)
    return cells(fractions, 6) if is_long else to_floats(fractions)
