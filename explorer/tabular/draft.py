"""A table while it is being typed, in which a cell may be empty or hold what is no number."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from explorer.numerics.arrays import Array, Floats
from explorer.numerics.errors import InputError
from explorer.numerics.number import Number
from explorer.tabular.grid import Grid
from explorer.tabular.outgoing import cell_text

Place = slice | Array


@dataclass(frozen=True, eq=False)
class Draft:
    """Each edit gives a new one. Whole arrays are copied, which is quick at any size that a lesson takes."""

    numbers: Floats
    """nan where a cell has none."""
    typed: Array
    """As in a Grid. Where there is no number, the cell's text, or None if it is empty."""
    names: tuple[str, ...] = ()

    @classmethod
    def blank(cls, rows: int, columns: int) -> Self:
        return cls(np.full((rows, columns), np.nan), np.empty((rows, columns), dtype=object))

    @classmethod
    def of(cls, grid: Grid) -> Self:
        """A list becomes a column."""
        numbers, typed = (part if part.ndim == 2 else part[:, None] for part in grid.parts())
        return cls(numbers, typed, grid.names)

    @classmethod
    def of_texts(cls, rows: list[list[str]]) -> Self:
        draft = cls.blank(len(rows), max(map(len, rows)))
        for i, row in enumerate(rows):
            for j, text in enumerate(map(str.strip, row)):
                try:
                    draft.numbers[i, j], draft.typed[i, j] = (part[0] for part in _read(text).parts())
                except InputError:
                    draft.typed[i, j] = text or None
        return draft

    @property
    def shape(self) -> tuple[int, int]:
        return self.numbers.shape[0], self.numbers.shape[1]

    def grid(self) -> Grid:
        """Every cell must hold a number."""
        return Grid.of_parts(self.numbers, self.typed, self.names)

    def text(self, i: int, j: int) -> str:
        return _text(float(self.numbers[i, j]), self.typed[i, j])

    def tabbed(self) -> str:
        """As a spreadsheet copies it."""
        rows = zip(self.numbers.tolist(), self.typed.tolist(), strict=True)
        return "\n".join("\t".join(map(_copied, numbers, typed)) for numbers, typed in rows)

    def empty(self) -> Array:
        empty = np.isnan(self.numbers)
        empty[empty] = ~self.typed[empty].astype(bool)
        return empty

    def unreadable(self) -> Array:
        return np.asarray(np.isnan(self.numbers) & ~self.empty())

    def objection(self, i: int, j: int) -> str:
        """Why the cell's text is no number."""
        try:
            _read(self.text(i, j))
        except InputError as error:
            return str(error)
        return ""

    def part(self, rows: Place = slice(None), columns: Place = slice(None)) -> "Draft":
        names = tuple(np.array(self.names, dtype=object)[columns]) if self.names else ()
        return Draft(self.numbers[rows][:, columns], self.typed[rows][:, columns], names)

    def transposed(self) -> "Draft":
        return Draft(self.numbers.T, self.typed.T)

    def with_block(self, i: int, j: int, block: "Draft") -> "Draft":
        """It grows to hold the block."""
        bottom, right = i + block.shape[0], j + block.shape[1]
        draft = self.resized(max(bottom, self.shape[0]), max(right, self.shape[1]))
        draft.numbers[i:bottom, j:right], draft.typed[i:bottom, j:right] = block.numbers, block.typed
        return draft

    def with_zeros(self, where: Array) -> "Draft":
        return replace(self, numbers=np.where(where, 0.0, self.numbers))

    def resized(self, rows: int, columns: int) -> "Draft":
        draft, kept = Draft.blank(rows, columns), np.s_[: min(rows, self.shape[0]), : min(columns, self.shape[1])]
        draft.numbers[kept], draft.typed[kept] = self.numbers[kept], self.typed[kept]
        return replace(draft, names=self.names and (*self.names, *[""] * columns)[:columns])

    def spliced(self, axis: int, at: int, removed: int = 0, added: int = 0) -> "Draft":
        """With rows (axis 0) or columns taken out at a place, and empty ones put in."""
        if axis == 1:
            names = self.names and (*self.names[:at], *[""] * added, *self.names[at + removed :])
            return replace(self.transposed().spliced(0, at, removed, added).transposed(), names=names)
        new = Draft.blank(added, self.shape[1])
        return Draft(
            np.concatenate([self.numbers[:at], new.numbers, self.numbers[at + removed :]]),
            np.concatenate([self.typed[:at], new.typed, self.typed[at + removed :]]),
            self.names,
        )


def _read(text: str) -> Grid:
    return Grid([0]).with_entry(0, text)


def _copied(number: float, typed: str | Number | None) -> str:
    return _text(number, typed) if number == number else cell_text(_text(number, typed))


def _text(number: float, typed: str | Number | None) -> str:
    if typed is not None:
        return typed.text if isinstance(typed, Number) else typed
    return repr(number).removesuffix(".0") if number == number else ""
