"""How large an equation of matrices is set. Columns keep their widths from step to step, so that nothing shifts."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import pairwise
from numbers import Real
from typing import Any

import numpy as np
from PySide6.QtCore import QRectF

from explorer.model.altering import altered
from explorer.model.numerals import decimal
from explorer.model.panels import Cell, Matrices, Matrix
from explorer.model.rounded import entry_text
from explorer.numerics.arrays import Array
from explorer.views.paint.cells import cell_of, entry_words, text_of
from explorer.views.paint.heat_map import KEY_HEIGHT, Decades, HeatMap, decades_of, heat_map
from explorer.views.paint.sheet import BODY, Viewing
from explorer.views.paint.text import measured

MOST_NUMBERS = 12
BRACKET, MINUS, NOTE = 0.24, 0.64, 0.66
"""In units of the font size, like the lengths below."""
_PITCH, _WIDEST_PITCH = 1.6, 2.2
_BESIDE_SIGN, _BESIDE_MATRIX = 0.4, 0.8
_PAD, _NARROWEST = 0.75, 1.55
_SMALLEST, _USUAL, _LARGEST = 9, 22, 40
_WORTH_BREAKING, _BETWEEN_LINES = 12, 42
_FEWEST_DIGITS, _LONGEST_FRACTION = 3, 6
_RELATIONS = ("$=$", r"$\approx$")
_WORTH_HOLDING = 0.6
"""Earlier widths are given up when they would shrink the numbers to less than this."""


@dataclass
class Laid:
    """One item of the equation. Lengths are in units of the font size."""

    item: Matrix | str
    widths: list[float]
    height: float = _PITCH
    notes: float = 0
    entries: Array = field(default_factory=lambda: np.empty((0, 0)))
    cells: list[list[tuple[Cell, str]]] = field(default_factory=list)
    chart: HeatMap | None = None

    @property
    def width(self) -> float:
        return sum(self.widths) + 2 * BRACKET * isinstance(self.item, Matrix)


@dataclass(frozen=True, eq=False)
class Equation:
    panel: Matrices
    room: QRectF
    items: list[Laid]
    size: int
    decades: Decades | None
    """Of its heat maps."""
    second_line: int
    """The item that starts it, or 0."""
    is_held: bool = False
    """Laid out in a drag, which takes no steps and so keeps no room for them."""

    @property
    def lines(self) -> list[list[Laid]]:
        return _lines(self.items, self.second_line)

    @property
    def height(self) -> float:
        return sum(map(_height, self.lines)) * self.size + _BETWEEN_LINES * bool(self.second_line)

    def boxes(self, top: float) -> Iterator[QRectF]:
        """Of the items. Each line is centred in the room."""
        for line in self.lines:
            x, height = self.room.center().x() - _width(line) * self.size / 2, _height(line) * self.size
            for item, gap in zip(line, [*_gaps(line), 0], strict=False):
                yield QRectF(
                    x, top + (height - item.height * self.size) / 2, item.width * self.size, item.height * self.size
                )
                x += (item.width + item.notes + gap) * self.size
            top += height + _BETWEEN_LINES


def laid_out(panel: Matrices, room: QRectF, viewing: Viewing) -> Equation:
    before: Equation | None = viewing.memory.get("equation")
    if before and before.panel is panel and before.room == room and (viewing.is_held or not before.is_held):
        return before
    known = before.items if before else []
    is_held = viewing.is_held and before is not None
    for most_digits in (1000, 4, _FEWEST_DIGITS, 0):
        items = [_laid(item, most_digits, known, is_held) for item in panel.items]
        size, second_line = _best_fit(items, room)
        if size >= _SMALLEST:
            break
    viewing.memory["lost its numbers"] = not most_digits
    decades = decades_of(item.chart.span for item in items if item.chart)
    if before and _continues(before.items, items, viewing.is_held):
        held = list(map(_widened, items, before.items))
        held_size, held_line = _best_fit(held, room)
        if held_size >= max(_SMALLEST, 0 if viewing.is_held else _WORTH_HOLDING * size):
            items, size, second_line = held, held_size, held_line
        # A colour keeps its meaning through a drag, or from step to step.
        if viewing.is_held or viewing.is_stepped or (before.is_held and before.panel is panel):
            decades = decades_of([decades, before.decades])
    size = max(int(size), 2)
    items = items if second_line else _spaced(items, room.height() / size)
    viewing.memory["equation"] = equation = Equation(panel, room, items, size, decades, second_line, is_held)
    return equation


def covered(entries: Array, where: Any) -> list[list[int]]:
    mask = np.zeros(entries.shape, dtype=bool)
    mask[where] = True
    return np.argwhere(mask).tolist()


def _width(items: list[Laid]) -> float:
    return sum(item.width + item.notes for item in items) + sum(_gaps(items))


def _gaps(items: list[Laid]) -> list[float]:
    pairs = pairwise(isinstance(laid.item, Matrix) for laid in items)
    return [_BESIDE_MATRIX if left and right else _BESIDE_SIGN for left, right in pairs]


def _spaced(items: list[Laid], height: float) -> list[Laid]:
    """Spare height goes between the rows, until they are about as far apart as the columns."""
    widths = [width for item in items if item.cells for width in item.widths]
    if not widths or any(item.chart for item in items):
        return items
    pitch = min(0.85 * height / max(len(item.cells) for item in items), 0.85 * sum(widths) / len(widths), _WIDEST_PITCH)
    return [replace(item, height=max(pitch, _PITCH) * len(item.cells)) if item.cells else item for item in items]


def _height(items: list[Laid]) -> float:
    return max((item.height for item in items), default=_PITCH)


def _lines(items: list[Laid], second_line: int) -> list[list[Laid]]:
    return [items[:second_line], items[second_line:]] if second_line else [items]


def _best_fit(items: list[Laid], room: QRectF) -> tuple[float, int]:
    """The font size, and the item that starts a second line. In a narrow room, numbers are broken before their sign."""
    size = _fit(items, room)
    sign = next((k for k, laid in enumerate(items) if laid.item in _RELATIONS), 0)
    if size >= _WORTH_BREAKING or not sign or any(item.chart for item in items):
        return size, 0
    lines = _lines(items, sign)
    height = (room.height() - _BETWEEN_LINES) / sum(map(_height, lines))
    broken = min(room.width() / max(map(_width, lines)), height, _USUAL)
    return (broken, sign) if broken > size + 1 else (size, 0)


def _fit(items: list[Laid], room: QRectF) -> float:
    """The font size. Heat maps share one scale, and are sized here to fill what the numbers and signs leave."""
    width, height = room.width(), room.height()
    largest = min(max(math.sqrt(max(width * height, 0)) / 10, _USUAL), _LARGEST)
    if maps := [item for item in items if item.chart and item.entries.size]:
        height, largest = height - KEY_HEIGHT, BODY if all(not item.cells for item in items) else _USUAL
        spare = width / BODY - _width(items) + sum(sum(item.widths) - 1 for item in maps)
        across = min(max(spare, 2) / sum(item.entries.shape[1] for item in maps), 2.5)
        down = min(max(height / BODY, 2) / max(len(item.entries) for item in maps), 2.5)
        unit = min(across, down)
        for item in maps:
            m, n = item.entries.shape
            item.widths, item.height = (
                [max(n * unit, min(n * across, n, 6 * (n < m)), 1)],
                max(m * unit, min(m * down, 1)),
            )
    return min(width / max(_width(items), 1), height / _height(items), largest) + 1e-6


def _laid(item: Matrix | str, most_digits: int, known: list[Laid], is_held: bool = False) -> Laid:
    if isinstance(item, str):
        return Laid(item, [measured(item, BODY).width / BODY])
    entries = item.entries if isinstance(item.entries, np.ndarray) else np.array(item.entries, dtype=object)
    entries = entries.reshape(-1, 1) if entries.ndim < 2 else entries
    if item.heat_map or max(entries.shape) > MOST_NUMBERS or not most_digits or not entries.size:
        charts = (old.chart for old in known if old.entries is entries and not getattr(old.item, "patches", ()))
        chart = None if item.patches else next(charts, None)
        return Laid(item, [1], 0, 0, entries, chart=chart or heat_map(entries, item.patches))
    cells = _cells(item, entries, min(item.digits, most_digits))
    if most_digits == _FEWEST_DIGITS:
        cells = [[(cell, _squeezed(cell, words)) for cell, words in row] for row in cells]
    widths = [max(_column_width(words) for _, words in column) for column in zip(*cells, strict=True)]
    notes = max((measured(note, BODY).width / BODY * NOTE + 0.7 for note in item.row_notes.values()), default=0)
    laid = Laid(item, widths, len(cells) * _PITCH, notes, entries, cells)
    for other in () if is_held else item.room_for:
        laid = _widened(laid, _other_state(other, most_digits))
    return laid


@lru_cache(maxsize=256)
def _other_state(matrix: Matrix, most_digits: int) -> Laid:
    return _laid(matrix, most_digits, [])


def _cells(matrix: Matrix, entries: Array, digits: int) -> list[list[tuple[Cell, str]]]:
    styles: dict[tuple[int, int], dict[str, Any]] = {}
    for patch in matrix.patches:
        changes = {"tint": {"lit": patch.role}, "ink": {"role": patch.role}, "blank": {"text": "·", "faint": True}}
        for i, j in covered(entries, patch.where) if patch.style != "ring" else ():
            styles.setdefault((i, j), {}).update(changes[patch.style])  # type: ignore[call-overload]
    grid = [[cell_of(entry) for entry in row] for row in entries]
    for (i, j), style in styles.items():
        grid[i][j] = altered(grid[i][j], **style)
    return [[(cell, entry_words(cell, digits)) for cell in row] for row in grid]


def _squeezed(cell: Cell, words: str) -> str:
    """The last resort before a heat map: a long fraction or typed number is rounded too."""
    is_short_fraction = "/" in words and len(words) <= _LONGEST_FRACTION
    if is_short_fraction or cell.correct is not None or not isinstance(cell.value, Real):
        return words
    return min(words, _fewest(cell.value), key=len)


def _fewest(value: Any) -> str:
    text = decimal(value, _FEWEST_DIGITS)
    return text if entry_text(value, _FEWEST_DIGITS, text) == text else f"≈{text}"


@lru_cache(maxsize=4096)
def _column_width(words: str) -> float:
    """A minus hangs to the left of its centred number."""
    return max(text_of(words, BODY).width / BODY + _PAD + 0.3 * words.startswith("−"), _NARROWEST)


def _widened(item: Laid, other: Laid) -> Laid:
    if item.chart or other.chart or len(item.widths) != len(other.widths):
        return item
    return replace(item, widths=list(map(max, item.widths, other.widths)), notes=max(item.notes, other.notes))


def _continues(before: list[Laid], items: list[Laid], is_held: bool) -> bool:
    """Whether this is another step of the same equation, or another moment of a drag in it."""
    if [item.entries.shape for item in before] != [item.entries.shape for item in items]:
        return False
    return is_held or not any(map(_was_retyped, before, items))


def _was_retyped(before: Laid, now: Laid) -> bool:
    if not (isinstance(before.item, Matrix) and isinstance(now.item, Matrix)):
        return False
    if before.item.room_for and now.item.room_for and before.item.room_for[0] is not now.item.room_for[0]:
        return True
    old, new = ([cell.value for row in laid.cells for cell, _ in row] for laid in (before, now))
    return bool(before.item.edit and now.item.edit) and old != new
