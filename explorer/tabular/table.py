"""A table as it was understood, before any column is chosen."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from explorer.numerics.progress import checkpoint
from explorer.tabular.cells import Kind, kind_of, quoted

_SAMPLE = 200


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Table:
    rows: Sequence[Row]
    """At least one, all of the same width. A missing cell is empty."""
    header: tuple[str, ...] = ()
    """One name a column, or none at all."""
    separator: str = ""
    """A space stands for any run of white space; empty if there is none."""
    decimal: str | None = "."
    """None if the cells do not settle it: then each must be readable in one way only."""
    sheets: tuple[str, ...] = ()
    """The names of all tables in the same source, if there are several."""
    notices: tuple[str, ...] = ()
    sheet: str = ""
    """Which of the sheets this is."""
    is_array: bool = False
    """It came as numbers, so there is no header or decimal mark to choose."""
    is_matrix: bool = False
    """It was written as one matrix, so all its columns belong together."""
    is_typed: bool = False
    """Its cells are entries as one types them, such as pi/2."""
    side: tuple[str, ...] = ()
    """The right side b, if this is a linear system."""
    labels: tuple[str, ...] = ()
    """The names of a typed table's rows, such as x and f(x)."""

    @property
    def width(self) -> int:
        return len(self.rows[0].cells)

    @cached_property
    def kinds(self) -> tuple[Kind, ...]:
        """What each column mostly holds."""
        return tuple(self._kind(j) for j in range(self.width))

    def label(self, j: int) -> str:
        """Column j as messages call it."""
        return quoted(self.header[j]) if self.header and self.header[j] else str(j + 1)

    def _kind(self, j: int) -> Kind:
        if self.is_typed:
            return Kind.NUMBER
        checkpoint()
        cells = [row.cells[j] for row in self.rows[:: len(self.rows) // _SAMPLE + 1]]
        counts = Counter(map(kind_of, cells))
        if counts[Kind.MISSING] == len(cells):
            counts = Counter(map(kind_of, {row.cells[j] for row in self.rows}))
        kind = max((Kind.NUMBER, Kind.DATE, Kind.TEXT), key=counts.__getitem__)
        return kind if counts[kind] else Kind.MISSING


def left_out(lines: Sequence[int], noun: str, reason: str) -> list[str]:
    """The notice that counts dropped lines, if there are any."""
    if not lines:
        return []
    plural = "s" if len(lines) > 1 else ""
    listed = ", ".join(map(str, lines[:5])) + (", …" if len(lines) > 5 else "")
    return [f"Left out {len(lines):,} {noun}{plural} {reason} (line{plural} {listed})."]
