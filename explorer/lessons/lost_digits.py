"""Computed numbers beside the true ones, with their right and their lost digits marked."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache

from explorer.model.numerals import correct_digits, decimal
from explorer.model.panels import Cell, Column, Table
from explorer.numerics.arithmetic import Arithmetic, exact, is_finite, to_float
from explorer.numerics.arrays import Array, Scalar


def relative_error(x: Array, true: Array) -> float:
    """In the maximum norm; the absolute error where the true solution is zero."""
    if not all(map(is_finite, x.flat)):
        return math.inf
    error = max(abs(exact(computed) - wanted) for computed, wanted in zip(x.flat, true.flat, strict=True))
    return to_float(error / (abs(true).max() or 1))


def is_large_loss(error: float | None, n: int, arithmetic: Arithmetic, times: int) -> bool:
    """A relative error of more than so many times nε, or of over a tenth, deserves an explanation."""
    return error is not None and error > min(times * n * arithmetic.unit_roundoff, 0.1)


def marked(value: Scalar, true: Scalar | None, digits: int) -> Cell:
    """A computed number with its right digits green and the others orange. Without a true value, none is right."""
    correct = 0 if true is None else correct_digits(value, true, digits)
    return Cell(value, text=decimal(value, digits, zeros=True), correct=correct, lost=True)


_marked = lru_cache(maxsize=128, typed=True)(marked)
"""A table and its sentence count the same digits."""


def fewest_digits(x: Array, true: Array, most: int) -> int:
    """Of the worst entry. One that should be zero has no digits of its own, and is measured against the largest."""
    size = abs(true).max()
    return min(
        _marked(value, wanted, most).correct or 0 if wanted or not size else _digits_of_zero(value, size, most)
        for value, wanted in zip(x, true, strict=True)
    )


def digit_table(
    name: str, title: str, labels: Sequence[str], answers: Mapping[str, Array | None], true: Array | None, digits: int
) -> Table:
    """One row an unknown, and one column an answer, with its right digits green. The true values come last."""
    columns = [Column("", align="left"), *(Column(heading) for heading in answers)]
    rows: list[list[object]] = [
        [label, *(_cell(x, true, i, digits) for x in answers.values())] for i, label in enumerate(labels)
    ]
    if true is not None:
        columns.append(Column("Exact", optional=bool(answers)))
        for row, value in zip(rows, true, strict=True):
            row.append(Cell(value, text=exact_text(value, digits)))
    return Table(name, columns, rows, title=title)


def exact_text(value: Fraction, digits: int) -> str:
    """A fraction if it is short, and otherwise a decimal."""
    is_short = value.denominator < 1000 and abs(value.numerator) < 10**6
    return str(value).replace("-", "−") if is_short else decimal(value, digits)


def _cell(x: Array | None, true: Array | None, i: int, digits: int) -> Cell:
    if x is None:
        return Cell(None, text="–")
    return Cell(x[i], text=decimal(x[i], digits)) if true is None else _marked(x[i], true[i], digits)


def _digits_of_zero(value: Scalar, size: Fraction, most: int) -> int:
    return correct_digits(size + abs(Fraction(float(value))), size, most) if math.isfinite(value) else 0
