"""What the lessons on a system Ax = b share: size limits, the right-hand side, and the true solution."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from explorer.lessons.gestures import entry_editor
from explorer.lessons.linear_systems.book_numbers import as_factor, cells, needs_fraction
from explorer.model.grid import Grid
from explorer.model.kinds import LARGEST_ORDER
from explorer.model.marks import Role
from explorer.model.numerals import correct_digits, counted, decimal, show
from explorer.model.panels import Cell, Matrix, Patch
from explorer.model.parameter import Changes
from explorer.model.scene import Steps, Value
from explorer.numerics.arithmetic import DOUBLE, Arithmetic, dot, exact, is_finite, to_float, to_floats
from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.errors import InputError
from explorer.numerics.linear_systems.reference import (
    LARGEST_EXACT_ORDER,
    Reference,
    exact_solution,
    is_nearly_singular,
    is_quick_exactly,
    refined_solution,
)

Stepper = Callable[[int], Steps]

LARGEST_IN_NUMBERS = 12
"""Larger matrices are drawn as heat maps."""
TWO_SOLVES = "With the factors at hand, $Ax = b$ falls into two triangular systems."
_MOST_TERMS, _LONGEST_SUM = 3, 48


@dataclass(frozen=True)
class SystemRun:
    """The base of a run that solves Ax = b and keeps what it has worked out."""

    A: Grid
    b: Grid | None
    arithmetic: Arithmetic

    @property
    def n(self) -> int:
        return len(self.A)

    @property
    def digits(self) -> int:
        return shown_digits(self.arithmetic)

    def show(self, value: Scalar) -> str:
        return show(value, self.digits)


def largest_order(arithmetic: Arithmetic) -> int:
    """For work of order n³."""
    return LARGEST_ORDER if arithmetic.is_hardware else 30 if arithmetic.is_exact else 70


def size_trouble(A: Grid, arithmetic: Arithmetic) -> str:
    """Why A is too much for this arithmetic, or nothing."""
    if max(A.shape) > (n := largest_order(arithmetic)):
        return f"In {arithmetic.title} a matrix may be at most {n}×{n}; choose double for this one."
    if arithmetic.is_exact and not _is_quick_exactly(A):
        return "These entries would make the exact fractions too long; choose double or a number of digits."
    return ""


def check_side(m: int, b: Grid | None) -> None:
    if b is not None and len(b) != m:
        wanted = f"A has {counted(m, 'row')}, so give b {counted(m, 'entry', 'entries')}"
        raise InputError(f"{wanted}, not {len(b)}, or leave it empty.", parameter="b")


def check_system(A: Grid, b: Grid | None, arithmetic: Arithmetic) -> None:
    """For `Lesson.check`."""
    check_side(len(A), b)
    if trouble := size_trouble(A, arithmetic):
        raise InputError(trouble, parameter="arithmetic")


def follow_matrix(changes: Changes, A: Grid, b: Grid | None, arithmetic: Arithmetic) -> dict[str, Any]:
    """For `Lesson.follow`: a new A drops a b that no longer fits, and a big one moves to double."""
    if (new := changes.get("A")) is None:
        return {}
    following: dict[str, Any] = {}
    if b is not None and len(b) != len(new):
        following["b"] = None
    is_big = new.shape != A.shape and len(new) > LARGEST_IN_NUMBERS
    if (arithmetic.is_exact and is_big) or size_trouble(new, arithmetic):
        following["arithmetic"] = DOUBLE
    return following


def exact_side(A: Grid, b: Grid | None) -> Array:
    """Without a b, the row sums of A, so that all ones is a solution."""
    return A.exact.sum(axis=1) if b is None else b.exact


def right_side(A: Grid, b: Grid | None, arithmetic: Arithmetic) -> Array:
    """b in this arithmetic. Without one, the row sums of A, so that x is all ones."""
    if b is not None:
        return b.rounded(arithmetic)
    if len(A) > LARGEST_EXACT_ORDER and abs(A.array).max() < 1e300:
        return arithmetic.array(np.array([math.fsum(row) for row in A.array.tolist()]))
    return arithmetic.array(A.exact.sum(axis=1))


@lru_cache(maxsize=4)
def true_solution(A: Grid, b: Grid | None) -> Reference:
    """Of the square system as it was typed."""
    ones = np.full(len(A), Fraction(1))
    if _is_quick_exactly(A):
        return exact_solution(A.exact, exact_side(A, b))
    if is_nearly_singular(A.array):
        return Reference(None)
    return Reference(ones) if b is None else refined_solution(A.exact, b.exact)


def uncut(values: Iterable[Value], *data: Grid | None) -> list[Value]:
    """Irrational data are cut to fractions, so results from them are reported as doubles and not as exact."""
    if all(grid is None or grid.is_rational for grid in data):
        return list(values)
    return [replace(value, value=_as_doubles(value.value)) for value in values]


def _as_doubles(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_as_doubles, value))
    if isinstance(value, np.ndarray) and value.dtype == object:
        return to_floats(value)
    return to_float(value) if isinstance(value, Fraction) else value


def relative_error(x: Array, true: Array) -> float:
    """In the maximum norm; the absolute error where the true solution is zero."""
    if not all(map(is_finite, x.flat)):
        return math.inf
    error = max(abs(exact(computed) - wanted) for computed, wanted in zip(x.flat, true.flat, strict=True))
    return to_float(error / (abs(true).max() or 1))


def shown_digits(arithmetic: Arithmetic) -> int:
    """For the entries of a matrix: all the digits of a short arithmetic, and a few of any other."""
    return arithmetic.digits if arithmetic.digits <= 6 else 4


def marked(value: Scalar, true: Scalar | None, digits: int) -> Cell:
    """A computed number with its right digits green and the others orange. Without a true value, none is right."""
    correct = 0 if true is None else correct_digits(value, true, digits)
    return Cell(value, text=decimal(value, digits, zeros=True), correct=correct, lost=True)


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


def equals(arithmetic: Arithmetic) -> str:
    return "=" if arithmetic.is_exact else "≈"


def overflow_advice(arithmetic: Arithmetic) -> str:
    return f"The numbers overflow in {arithmetic.title}. Scale the system, or choose a wider arithmetic."


def double_if_possible(value: Fraction | None) -> float | Fraction | None:
    """A double, unless that would overflow or underflow."""
    return float(value) if value is not None and (not value or 1e-300 < value < 1e308) else value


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
def _is_quick_exactly(A: Grid) -> bool:
    return len(A) <= LARGEST_EXACT_ORDER and is_quick_exactly(A.exact)


@lru_cache(maxsize=4)
def _row_sums(A: Grid) -> Array:
    return np.asarray(A.exact.sum(axis=1)) if len(A) <= LARGEST_IN_NUMBERS else right_side(A, None, DOUBLE)


def _sum_editor(sums: Array) -> Callable[[int, int, str], Changes]:
    return lambda i, j, text: {"b": Grid(sums.tolist()).with_entry(i, text)}


def _as_typed(grid: Grid) -> Array:
    if max(grid.shape) > LARGEST_IN_NUMBERS:
        return grid.array
    return grid.exact if grid.has_fractions and grid.is_rational else _readable(grid.exact)


def _readable(fractions: Array) -> Array:
    return fractions if any(map(needs_fraction, fractions.flat)) else to_floats(fractions)
