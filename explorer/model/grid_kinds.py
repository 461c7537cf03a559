"""The kinds of parameter that hold an array of numbers. Lessons reach them through `kinds`."""

import json
import math
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from numbers import Rational
from typing import Any, Unpack

import numpy as np

from explorer.model.numerals import counted, show
from explorer.model.parameter import Parameter, Shown
from explorer.numerics.errors import InputError
from explorer.tabular import limits
from explorer.tabular.grid import Grid

MOST_POINTS = limits.MAX_POINTS
LARGEST_ORDER = limits.MAX_SIDE
_MANY = 10_000
"""More typed entries are counted before they are read, which would take a while."""


class GridKind(Parameter[Grid]):
    """An array of numbers, which may also come from a file."""

    def parse(self, value: object) -> Grid:
        if isinstance(value, str) and value.startswith('{"names"'):
            with suppress(ValueError, RecursionError):
                value = json.loads(value)
        if isinstance(value, dict) and value.keys() == {"names", "rows"} and isinstance(value["names"], list):
            value = Grid(self._within_limits(value["rows"]), map(str, value["names"]))
        value = self._within_limits(value)
        if isinstance(value, Grid):
            return self.checked(value)
        from explorer.tabular import read_grid  # The readers load on first use, after the window is up.

        return self.checked(self.read_text(value) if isinstance(value, str) else read_grid(value))

    def _within_limits(self, value: Any) -> Any:
        """Refuses by the shape alone, before any entry is copied."""
        if isinstance(value, Iterator):  # Such as zip(x, y). It may have no end.
            value = list(islice(value, limits.MAX_ENTRIES + 1))
        if math.prod(shape := _shape(value)) > limits.MAX_ENTRIES:
            self.check_shape(shape)
        return value.toarray() if hasattr(value, "toarray") else value

    def check_shape(self, shape: tuple[int, ...]) -> None:
        limits.check_matrix(math.prod(shape), 1)

    def read_text(self, text: str) -> Grid:
        from explorer.tabular import matrix_of, read_text

        table = read_text(text, check=limits.check_matrix)
        if table.is_typed and not (table.side or table.header) and len(table.rows) * table.width > _MANY:
            self.check_size(len(table.rows), table.width)
        return matrix_of(table)

    def check_size(self, m: int, n: int) -> None:
        """Against this parameter's own limit."""

    def checked(self, grid: Grid) -> Grid:
        return grid

    def text(self, value: Grid) -> str:
        return value.text()

    def data(self, value: Grid) -> Any:
        return value.data()

    def stored(self, value: Grid) -> Any:
        return {"names": list(value.names), "rows": value.data()} if value.names else value.data()

    def notices(self, value: Grid) -> tuple[str, ...]:
        return value.notices


def _shape(value: Any, depth: int = 2) -> tuple[int, ...]:
    """Of an array, or of nested lists as far as their first entries tell."""
    if isinstance(shape := getattr(value, "shape", None), tuple):
        return shape
    if not depth or isinstance(value, str) or not isinstance(value, Sequence) or not value:
        return ()
    try:
        return len(value), *_shape(value[0], depth - 1)
    except OverflowError:
        return (sys.maxsize,)


class Points(GridKind):
    """One row a point, in the given order. With `distinct`, no two share their x."""

    rows_may_end_early = False

    def __init__(
        self,
        default: object,
        label: str = "Points",
        *,
        columns: tuple[str, ...] = ("x", "y"),
        fewest: int = 1,
        most: int = MOST_POINTS,
        distinct: bool = True,
        **shown: Unpack[Shown],
    ) -> None:
        super().__init__(default, label, **shown)
        self.columns, self.fewest, self.most, self.distinct = columns, fewest, most, distinct

    def read_text(self, text: str) -> Grid:
        from explorer.tabular import read_points_text

        return read_points_text(text, len(self.columns))

    def check_shape(self, shape: tuple[int, ...]) -> None:
        if shape[1:] != (len(self.columns),):
            names = ", ".join(self.columns)
            advice = f" These look like columns; zip({names}) makes rows of them."
            is_turned = len(shape) == 2 and shape[0] == len(self.columns) < shape[1]
            raise InputError(
                f"Give one row for each point, with {len(self.columns)} entries: {names}.{advice * is_turned}"
            )
        if shape[0] > self.most:
            raise InputError(f"This lesson takes at most {self.most:,} points; there are {shape[0]:,}.")

    def checked(self, grid: Grid) -> Grid:
        if len(grid) < self.fewest:
            raise InputError(f"Give at least {counted(self.fewest, 'point')}; there are {len(grid)}.")
        self.check_shape(grid.shape)
        if self.distinct:
            require_distinct(grid.array[:, 0])
        return grid


def require_distinct(x: Any) -> None:
    ordered = x if np.all(x[1:] > x[:-1]) else np.sort(x)
    if len(repeated := ordered[1:][ordered[1:] == ordered[:-1]]):
        raise InputError(f"The node x = {show(repeated[0], 15)} is repeated; move or remove one of the two.")


class Matrix(GridKind):
    """At most `largest` × `largest`, or as many entries in another shape."""

    def __init__(
        self, default: object, label: str, *, square: bool = False, largest: int = LARGEST_ORDER, **shown: Unpack[Shown]
    ) -> None:
        super().__init__(default, label, **shown)
        self.square, self.largest = square, largest

    def parse(self, value: object) -> Grid:
        return super().parse([value] if isinstance(value, Rational | float) else value)

    def checked(self, grid: Grid) -> Grid:
        if grid.shape == (1,):
            return Grid([grid])
        if len(grid.shape) != 2 or 0 in grid.shape:
            raise InputError("Give a matrix by its rows, such as [1 2; 3 4].")
        m, n = grid.shape
        self.check_size(m, n)
        if self.square and m != n:
            raise InputError(f"The matrix must be square; this one is {m}×{n}.")
        return grid

    def check_size(self, m: int, n: int) -> None:
        if m * n > self.largest**2:
            limit = f"{self.largest}×{self.largest}"
            raise InputError(f"A matrix here may be {limit}, or have as many entries; this one is {m}×{n}.")


class Vector(GridKind):
    """A list of numbers, typed as a row or as a column."""

    def __init__(
        self, default: object, label: str, *, fewest: int = 1, most: int = LARGEST_ORDER**2, **shown: Unpack[Shown]
    ) -> None:
        super().__init__(default, label, **shown)
        self.fewest, self.most = fewest, most

    def parse(self, value: object) -> Grid:
        if isinstance(value, str) and not value.strip("[] "):
            value = []
        elif isinstance(value, str) and (call := re.fullmatch(r"\s*(ones|zeros|rand)\((\d+)\)\s*", value)):
            value = f"{call[1]}({call[2]}, 1)"
        return super().parse([value] if isinstance(value, Rational | float) else value)

    def checked(self, grid: Grid) -> Grid:
        if grid.side is not None:  # A whole system, which the lesson takes apart.
            return grid
        if len(grid.shape) == 2 and min(grid.shape) > 1:
            raise InputError("Give one row or one column of numbers, such as [1 2 3].")
        grid = grid.flattened()
        self.check_size(len(grid), 1)
        return grid

    def check_size(self, m: int, n: int) -> None:
        if not self.fewest <= m * n <= self.most:
            wanted = f"{self.most:,}" if self.fewest == self.most else f"from {self.fewest} to {self.most:,}"
            raise InputError(f"Give {wanted} numbers, not {m * n:,}.")
