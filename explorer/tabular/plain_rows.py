"""Many lines that hold nothing but plain decimals, read at once. Their cells become text only when asked for."""

import re
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from explorer.numerics.arrays import Array, Floats
from explorer.numerics.progress import checkpoint
from explorer.numerics.shortest_decimals import shortest_digits
from explorer.tabular.grid import Grid
from explorer.tabular.table import Row

_SEPARATORS = (",", ";", "\t", " ", "")
_LONGEST_RUN, _WIDEST = 99, 1000
"""Of the characters in a cell or between two, and of the cells in a line. No line is then beyond the limit."""
_LONG_EXPONENT = re.compile(r"e[-+]?[0-9]{4}")
_LINES_AT_ONCE = 20_000
_LONGEST_MANTISSA = 19
"""Of a repr: a sign, a point and 17 digits."""


@dataclass(frozen=True, eq=False)
class PlainRows(Sequence[Row]):
    text: str
    first_line: int
    spans: Array
    """Where each cell starts and ends in the text."""
    numbers: Floats
    separator: str

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, i: Any) -> Any:
        chosen = range(len(self))[i]
        return [self._row(k) for k in chosen] if isinstance(chosen, range) else self._row(chosen)

    def __iter__(self) -> Iterator[Row]:
        return map(self._row, range(len(self)))

    def grid(self, columns: Sequence[int]) -> Grid:
        """The same as a grid of the cells' texts."""
        numbers, spans = self.numbers[:, list(columns)], self.spans[:, list(columns)]
        typed = np.empty(numbers.shape, dtype=object)
        is_tiny, is_long = abs(numbers) < sys.float_info.min, spans[..., 1] - spans[..., 0] > sys.float_info.dig
        is_long &= ~is_tiny
        is_repr, is_known = np.zeros((2, *numbers.shape), bool)
        if is_long.any():
            is_repr[is_long], is_known[is_long] = self._reprs(numbers[is_long], spans[is_long])
        if (is_kept := is_long & ~is_repr).any():
            typed[is_kept] = self._spelled(spans[is_kept])
            is_open = is_kept & ~is_known
            pairs = zip(typed[is_open].tolist(), numbers[is_open].tolist(), strict=True)
            typed[is_open] = [cell if cell != repr(x) else None for cell, x in pairs]
        if is_tiny.any():  # Not all that rounds to zero is zero.
            cells = self._spelled(spans[is_tiny]).tolist()
            distinct = list(set(cells))
            known = dict(zip(distinct, Grid(distinct).parts()[1], strict=True))
            typed[is_tiny] = [known[cell] for cell in cells]
        return Grid.of_parts(numbers, typed)

    def _reprs(self, numbers: Floats, spans: Array) -> tuple[Array, Array]:
        """Which cells are surely the reprs of their doubles, and for which that is settled either way.

        Decimals of one double with as many places differ by under 100 in the last, so two digits tell them apart.
        """
        codes, (start, end) = np.frombuffer(self.text.encode(), np.uint8), spans.T
        exponents, sure = np.append(np.flatnonzero(codes > ord(";")), len(codes)), np.zeros(len(numbers), bool)
        mantissa_end = np.minimum(exponents[np.searchsorted(exponents, start)], end)
        is_fixed = mantissa_end == end
        is_tried = is_fixed & (abs(numbers) > 1e-4) & (abs(numbers) < 1e13) & (numbers != np.rint(numbers))
        tried = np.flatnonzero(is_tried)
        for i in np.array_split(tried, len(tried) // _LINES_AT_ONCE + 1):
            checkpoint()
            digits, places = shortest_digits(abs(numbers[i]))
            mark = start[i] + (numbers[i] < 0) + 1 + np.searchsorted(10.0 ** np.arange(1, 14), abs(numbers[i]), "right")
            ones, last_but_one, last = (codes[at] - ord("0") for at in (mark - 1, end[i] - 2, end[i] - 1))
            has_form = (end[i] == mark + 1 + places) & np.isin(codes[np.minimum(mark, end[i] - 1)], list(b".,"))
            sure[i] = has_form & (ones < 10) & (last > 0) & (last == digits % 10) & (last_but_one == digits // 10 % 10)
            is_tried[i] = digits % 10 > 0  # A repr would end sooner.
        return sure, is_tried | (~is_fixed & (mantissa_end - start > _LONGEST_MANTISSA))

    def _row(self, k: int) -> Row:
        return Row(self.first_line + k, [self.text[start:end] for start, end in self.spans[k].tolist()])

    def _spelled(self, spans: Array) -> Array:
        """Their texts, with a point and a small e. Splitting the whole text is quicker than cutting out many."""
        if len(spans) < self.numbers.size / 8:
            cells = [self.text[start:end].replace(",", ".").lower() for start, end in spans.tolist()]
            return np.array(cells, dtype=object)
        checkpoint()
        words = self.text.replace(self.separator or " ", " ").replace(",", ".").lower().split()
        every = np.fromiter(words, object, len(words))
        return np.asarray(every[np.searchsorted(self.spans[..., 0].ravel(), spans[:, 0])])


def plain_rows(text: str, separator: str, mark: str, first_line: int = 1) -> PlainRows | None:
    """None unless all lines hold equally many finite decimals with this mark, and nothing else."""
    if separator not in _SEPARATORS or separator == mark or not text.isascii():
        return None
    data, blanks = text.encode(), " \t" if separator == " " else " "
    if not text.strip() or data.translate(None, f"0123456789+-eE\n{mark}{separator}{blanks}".encode()):
        return None
    pointed = text.replace(",", ".") if mark == "," else text
    if (mark == "," and re.search(r",(?![0-9])", text)) or _LONG_EXPONENT.search(text.lower()):
        return None
    codes = np.frombuffer(b"\n" + data + b"\n", np.uint8)
    in_cell = (codes > ord(" ")) & (codes != ord(separator or " "))
    edges = np.flatnonzero(in_cell[1:] != in_cell[:-1])
    if np.diff(edges, prepend=0, append=len(text)).max() > _LONGEST_RUN:
        return None
    lines = pointed.split("\n")
    if (numbers := _numbers(lines, None if separator == " " else separator or ";")) is None:
        return None
    if len(numbers) != len(lines) or numbers.shape[1] > _WIDEST or not np.isfinite(numbers).all():
        return None
    return PlainRows(text, first_line, edges.reshape(*numbers.shape, 2), numbers, separator)


def _numbers(lines: list[str], delimiter: str | None) -> Floats | None:
    parts = []
    try:
        for k in range(0, len(lines), _LINES_AT_ONCE):
            checkpoint(k / len(lines))
            if not lines[k].strip():  # NumPy would warn of a part without data.
                return None
            parts.append(np.loadtxt(lines[k : k + _LINES_AT_ONCE], delimiter=delimiter, comments=None, ndmin=2))
        return np.concatenate(parts)
    except ValueError:
        return None
