"""Points whose rows may end early, such as x, y, y′, y″, … as far as each is known."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from explorer.numerics.arrays import Array
from explorer.numerics.errors import InputError
from explorer.tabular.grid import Grid

_LONGEST_TEXT = 50_000


class Ragged(Grid):
    """Its arrays have zeros where a row has ended. Make one with `grid_of`."""

    def __init__(self, padded: Grid, lengths: Iterable[int], notices: Iterable[str] = ()) -> None:
        super().__init__(padded, padded.names, notices)
        self.lengths = tuple(lengths)

    def data(self) -> list[Any]:
        return [row[:length] for row, length in zip(super().data(), self.lengths, strict=True)]

    def text(self) -> str:
        return "[" + "; ".join(Grid(row).text()[1:-1] for row in self.data()) + "]"

    def with_entry(self, index: int | tuple[int, ...], value: Any) -> Grid:
        i, j = index if isinstance(index, tuple) else (index, 0)
        row = self.data()[i]
        return self.with_row(i, [*row[:j], *[None] * (j - len(row)), value, *row[j + 1 :]])

    def with_row(self, i: int, values: Any) -> Grid:
        rows = self.data()
        rows[i] = values
        return grid_of(rows)

    def inserted(self, i: int, values: Any) -> Grid:
        rows = self.data()
        return grid_of([*rows[:i], values, *rows[i:]])

    def take(self, row_indices: Sequence[int] | Array) -> Grid:
        rows = self.data()
        return grid_of([rows[i] for i in row_indices])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ragged) and self.lengths == other.lengths and super().__eq__(other)

    def __hash__(self) -> int:
        return hash((super().__hash__(), self.lengths))


def row_lengths(grid: Grid) -> Array:
    return np.array(grid.lengths) if isinstance(grid, Ragged) else np.full(len(grid), grid.shape[1])


def grid_of(rows: Iterable[Iterable[Any]], notices: Iterable[str] = ()) -> Grid:
    """A plain grid if the rows are equally long. None and empty text may stand for the end of a row."""
    kept = []
    for i, given in enumerate(rows, start=1):
        row = list(given)
        while row and _is_blank(row[-1]):
            row.pop()
        if gap := next((j for j, entry in enumerate(row, start=1) if _is_blank(entry)), 0):
            raise InputError(f"Row {i}, entry {gap} is empty. A row may end early, but not skip an entry; fill it in.")
        kept.append(row)
    lengths = [len(row) for row in kept]
    if len(set(lengths)) < 2:
        return Grid(kept, notices=notices)
    width = max(lengths)
    return Ragged(Grid([row + [0] * (width - len(row)) for row in kept]), lengths, notices)


def uneven_rows(text: str, usual: int) -> list[list[str]] | None:
    """The entries of typed or pasted rows, unless all have the usual length or the text is more than such rows."""
    from explorer.tabular.literal import is_literal, read_literal

    if len(text) > _LONGEST_TEXT:
        return None
    with suppress(InputError):
        if is_literal(text):
            rows = read_literal(text)
        else:
            lines = [line.rstrip(" \t,;").replace(";", "\t") for line in text.strip().splitlines()]
            if re.fullmatch(r"\D*(?:''|″)\D*", lines[0]):  # A header that names y″.
                del lines[0]
            rows = read_literal("\n".join(re.sub(r"\t *(?=\t)", "\t?", line) for line in lines))
            rows = [["" if entry == "?" else entry for entry in row] for row in rows]
            Grid([entry for row in rows for entry in row if entry])
        if {len(row) for row in rows} not in ({usual}, {1}):
            return rows
    return None


def _is_blank(entry: object) -> bool:
    return entry is None or (isinstance(entry, str) and not entry.strip())
