"""Tables with a row for each step of a method. A click on a row goes to its step."""

from collections.abc import Callable, Sequence
from typing import Any

from explorer.model.numerals import decimal
from explorer.model.panels import Cell, Column, Table
from explorer.model.scene import Steps
from explorer.numerics.arrays import Scalar

Stepper = Callable[[int], Steps]
"""A lesson's `steps`, for a view that knows how many pictures it has."""
Rows = Sequence[Sequence[Any]]


def step_table(name: str, columns: Sequence[Column], rows: Rows, current: int | None, title: str = "") -> Table:
    """All its rows are there from the start."""
    return Table(name, columns, rows, current=current, pick=lambda k: {"step": k}, title=title)


def iterate_table(
    name: str, columns: Sequence[Column], rows: Rows, shown: int, step_of: Callable[[int], int] = int, title: str = ""
) -> Table:
    """Its rows appear one by one, and the latest is the current one. Row k belongs to step k, or to `step_of(k)`."""
    current = shown - 1 if shown > 0 else None
    return Table(name, columns, rows, current=current, shown=shown, pick=lambda k: {"step": step_of(k)}, title=title)


def error_cell(error: Scalar | None) -> Cell:
    """Always two digits, so that a column of them lines up."""
    return Cell(error, text="–" if error is None else decimal(error, 2, zeros=True))
