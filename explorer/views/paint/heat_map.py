"""A matrix too large for its numbers: the deeper the blue, the larger the entry, on a logarithmic scale."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from explorer.model.marks import Role
from explorer.model.numerals import decimal
from explorer.model.panels import Patch
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.arrays import Array, Floats
from explorer.views.paint.cells import cell_of, words_of
from explorer.views.paint.images import draw_pixels, faded, rgb
from explorer.views.paint.sheet import SMALL, Sheet
from explorer.views.paint.text import measured
from explorer.views.style.theme import Theme

KEY_HEIGHT = 22
_MOST_DECADES = 18
_SHADES = 64
_MOST_CELLS = 260
"""Along each side."""

Decades = tuple[int, int]
"""The exponents of the palest and of the deepest shade."""


@dataclass(frozen=True, eq=False)
class HeatMap:
    entries: Array
    exponents: Floats
    """Of the sizes of the entries; −inf for zero."""
    span: tuple[float, float] | None
    frames: list[tuple[Role, QRectF]]
    """In rows and columns."""
    blank: Array | None


def heat_map(entries: Array, patches: Sequence[Patch]) -> HeatMap:
    frames, blank = [], None
    for patch in patches:
        mask = np.zeros(entries.shape, dtype=bool)
        mask[patch.where] = True
        if patch.style == "blank":
            blank = mask if blank is None else blank | mask
        elif patch.style != "ink" and (count := np.count_nonzero(mask)):
            (top, bottom), (left, right) = (np.flatnonzero(mask.any(axis=axis))[[0, -1]].tolist() for axis in (1, 0))
            frame = QRectF(left, top, right - left + 1, bottom - top + 1)
            if 2 * count >= frame.width() * frame.height():  # A frame round a diagonal would say nothing.
                frames.append((patch.role, frame))
    sizes = np.abs(_numbers(entries))
    if blank is not None:
        sizes[blank] = 0
    with np.errstate(all="ignore"):
        exponents = np.log10(_pooled(sizes))
    finite = exponents[np.isfinite(exponents)]
    return HeatMap(entries, exponents, (finite.min(), finite.max()) if finite.size else None, frames, blank)


def decades_of(spans: Iterable[tuple[float, float] | None]) -> Decades | None:
    """One scale for all of these."""
    if not (ends := [end for span in spans if span for end in span]):
        return None
    high = math.ceil(max(ends) - 1e-9)
    return max(min(math.floor(min(ends) + 1e-9), high - 1), high - _MOST_DECADES), high


def paint_heat_map(sheet: Sheet, chart: HeatMap, decades: Decades, box: QRectF) -> None:
    if not chart.entries.size:
        return
    theme, (low, high) = sheet.theme, decades
    # Whatever is not zero stays visible, so that the pattern shows. An overflow has the last colour.
    depth = np.clip((chart.exponents - low) * ((_SHADES - 1) / (high - low)) + 1, 1, _SHADES)
    depth[chart.exponents == -np.inf] = 0
    depth[~(chart.exponents < np.inf)] = _SHADES + 1
    draw_pixels(sheet, _palette(theme).take(depth.astype(np.uint8), axis=0), box, box)
    dy, dx = box.height() / chart.entries.shape[0], box.width() / chart.entries.shape[1]
    for role, frame in chart.frames:
        sheet.pen(theme.ink if role is Role.APPROXIMATION else theme.of(role), 1.2)
        rect = QRectF(box.left() + frame.x() * dx, box.top() + frame.y() * dy, frame.width() * dx, frame.height() * dy)
        grow = 2.5 if max(rect.width(), rect.height()) < 5 else 0
        sheet.painter.drawRect(rect.adjusted(-grow, -grow, grow, grow))


def paint_key(sheet: Sheet, decades: Decades, rect: QRectF) -> None:
    theme, y, (low, high) = sheet.theme, rect.center().y(), decades
    first, last = (decimal(float(f"1e{k}"), 1) if abs(k) < 308 else f"$10^{{{k}}}$" for k in decades)
    left = measured(f"size {'≤ ' * (high - low == _MOST_DECADES)}{first}", SMALL - 1)
    right = measured(last, SMALL - 1)
    length = min(max(rect.width() - left.width - right.width - 12, 10), 90)
    x = rect.center().x() - (length + right.width - left.width) / 2
    bar = QRectF(x, y - 4, length, 8)
    draw_pixels(sheet, _palette(theme)[None, 1:-1], bar, bar)
    sheet.write(left, x - 6, y, theme.muted, 1)
    sheet.write(right, bar.right() + 6, y, theme.muted)


def entry_at(maps: Sequence[tuple[HeatMap, QRectF]], point: QPointF) -> tuple[QPointF, Role, str] | None:
    """The entry under the pointer, and its value."""
    for chart, box in maps:
        if chart.entries.size and box.contains(point):
            m, n = chart.entries.shape
            dy, dx = box.height() / m, box.width() / n
            i, j = min(int((point.y() - box.top()) / dy), m - 1), min(int((point.x() - box.left()) / dx), n - 1)
            is_blank = chart.blank is not None and chart.blank[i, j]
            words = "not known yet" if is_blank else words_of(cell_of(chart.entries[i, j]), 4)
            place = QPointF(box.left() + (j + 0.5) * dx, box.top() + (i + 0.5) * dy)
            return place, Role.EXACT, f"row {i + 1}{f', column {j + 1}' * (n > 1)}: {words}"
    return None


@lru_cache(maxsize=4)
def _palette(theme: Theme) -> Array:
    strength = np.concatenate([[0], np.linspace(0.22, 1, _SHADES)])
    shades = faded(rgb(theme.of(Role.APPROXIMATION)), strength, theme)
    return np.vstack([shades, rgb(theme.of(Role.ERROR)).astype(np.uint8)])


def _numbers(entries: Array) -> Floats:
    if entries.dtype.kind in "OU":
        values = (cell_of(entry).value for entry in entries.flat)
        numbers = [0 if value is None or isinstance(value, str) else value for value in values]
        entries = np.array(numbers, dtype=object).reshape(entries.shape)
    return entries if entries.dtype == np.float64 else to_floats(entries)


def _pooled(sizes: Floats) -> Floats:
    """With more entries than cells, each cell shows its largest, so that a thin band is not lost."""
    for _ in range(2):
        if (group := math.ceil(len(sizes) / _MOST_CELLS)) > 1:
            largest = sizes[::group].copy(order="K")
            for part in (sizes[k::group] for k in range(1, group)):
                np.maximum(largest[: len(part)], part, out=largest[: len(part)])
            sizes = largest
        sizes = sizes.T
    return sizes
