"""The kind of parameter for Hermite's data."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Unpack

import numpy as np

from explorer.model.grid_kinds import Points
from explorer.model.parameter import Shown
from explorer.numerics.errors import InputError
from explorer.tabular.grid import Grid
from explorer.tabular.ragged import grid_of, row_lengths, uneven_rows

HIGHEST_ORDER = 20
_AS_ROWS = "Each row was read as x, y, y′, y″, …"
_IF_TURNED = " If the rows are the x, the y and the slopes, type them as […]'."


class DerivativeRows(Points):
    """Rows x, y, y′, y″, …, each as long as it has data. `columns` are those that a wider file is asked for."""

    rows_may_end_early = True
    shortest_row, longest_row = 2, HIGHEST_ORDER + 2

    def __init__(self, default: object, label: str = "Points", **shown: Unpack[Shown]) -> None:
        super().__init__(default, label, columns=("x", "y", "slope"), **shown)

    @staticmethod
    def heading(j: int) -> str:
        if j < 5:
            return ("x", "y", "y′", "y″", "y‴")[j]
        return f"y⁽{str(j - 1).translate(str.maketrans('0123456789', '⁰¹²³⁴⁵⁶⁷⁸⁹'))}⁾"

    def parse(self, value: object) -> Grid:
        if isinstance(value, Iterator):
            value = list(islice(value, self.most + 1))
        if isinstance(value, list | tuple) and len(value) <= self.most and all(map(_is_row, value)):
            self.check_shape((len(value), max(map(len, value), default=self.shortest_row)))
            value = grid_of(value)
        return super().parse(value)

    def read_text(self, text: str) -> Grid:
        if (rows := uneven_rows(text, len(self.columns))) is None:
            return super().read_text(text)
        self.check_shape((len(rows), max(map(len, rows))))
        is_block = len({len(row) for row in rows}) == 1 and len(rows[0]) > len(self.columns)
        return grid_of(rows, [_AS_ROWS + _IF_TURNED * (len(rows) == len(self.columns))] * is_block)

    def check_shape(self, shape: tuple[int, ...]) -> None:
        if len(shape) != 2 or shape[1] < self.shortest_row:
            raise InputError("Give one row for each point: x, y and any derivatives, such as [0 1 0 2; 1 3].")
        if shape[1] > self.longest_row:
            raise InputError(f"A row holds x, y and at most {HIGHEST_ORDER} derivatives; give one row for each point.")
        super().check_shape((shape[0], len(self.columns)))

    def checked(self, grid: Grid) -> Grid:
        if len(grid.shape) == 2 and len(short := np.flatnonzero(row_lengths(grid) < self.shortest_row)):
            raise InputError(f"Row {short[0] + 1} needs at least x and y; fill it in or remove it.")
        return super().checked(grid)


def _is_row(value: object) -> bool:
    return (
        np.ndim(value) == 1
        if isinstance(value, np.ndarray)
        else isinstance(value, Sequence) and not isinstance(value, str | bytes)
    )
