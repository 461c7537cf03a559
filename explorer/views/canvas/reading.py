"""Reading a panel without a pointer: places on its curves and entries, which the arrow keys walk through."""

from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from explorer.model import marks
from explorer.model.markup import plain
from explorer.model.numerals import show
from explorer.model.panels import Matrices, Matrix, Table
from explorer.views.canvas.items import PanelItem, Place
from explorer.views.paint.cells import cell_of, words_of
from explorer.views.paint.frame import Frame, floats
from explorer.views.paint.matrix_layout import BRACKET, Laid
from explorer.views.paint.sampling import values_of
from explorer.views.paint.sheet import Spot

_STOPS, _RING = 50, 7
_NOT_YET = "not known yet"
_Curve = marks.Graph | marks.Curve | marks.Dots


def first_place(item: PanelItem) -> Place:
    if curves := _curves(item):
        return _OnCurve(0, len(_stops(curves[0], item.viewing.memory["frame"])) // 2)
    if matrices := matrices_in(item):
        return _AtEntry(min(matrices), 0, 0)
    if isinstance(item.panel, Table) and (cells := [spot.key for spot in item.spots if spot.key[0] == "cell"]):
        return _AtCell(*min((i, j) for _, i, j in cells))  # type: ignore[arg-type]
    return _Whole()


def matrices_in(item: PanelItem) -> dict[int, tuple[Laid, QRectF]]:
    """As they were painted, by their places in the equation."""
    memory = item.viewing.memory
    if not (isinstance(item.panel, Matrices) and "equation top" in memory):
        return {}
    equation = memory["equation"]
    inset = BRACKET * equation.size
    return {
        k: (laid, box.adjusted(inset, 0, -inset, 0))
        for k, (laid, box) in enumerate(zip(equation.items, equation.boxes(memory["equation top"]), strict=True))
        if isinstance(laid.item, Matrix) and laid.entries.size
    }


def entry_reading(laid: Laid, i: int, j: int) -> str:
    if laid.cells:
        return _NOT_YET if (words := laid.cells[i][j][1]) == "·" else words
    is_blank = laid.chart and laid.chart.blank is not None and laid.chart.blank[i, j]
    return _NOT_YET if is_blank else words_of(cell_of(laid.entries[i, j]), 4)


def table_reading(table: Table, i: int, j: int) -> str:
    row = table.rows[i] if i < len(table.rows) else ()
    if j >= min(len(row), len(table.columns)):
        return ""
    cell = cell_of(row[j])
    return _NOT_YET if cell.waiting else words_of(cell, table.columns[j].digits)


@dataclass(frozen=True)
class _Whole(Place):
    def spot_in(self, item: PanelItem) -> Spot:
        return Spot((self,), item.rect, plain(item.panel.title) or "Panel")

    def moved(self, item: PanelItem, dx: int, dy: int) -> Place:
        item.scroll_by(60 * dy)
        return first_place(item)


@dataclass(frozen=True)
class _OnCurve(Place):
    curve: int
    stop: int

    def spot_in(self, item: PanelItem) -> Spot:
        curves, frame = _curves(item), item.frame
        if not (curves and frame):
            return replace(_Whole().spot_in(item), key=(self,))
        mark = curves[self.curve % len(curves)]
        stops = _stops(mark, frame)
        x, y = stops[min(self.stop, len(stops) - 1)].tolist()
        height = np.clip(
            np.nan_to_num(frame.y.pixel(y), nan=frame.rect.bottom()), frame.rect.top(), frame.rect.bottom()
        )
        box = QRectF(frame.x.pixel(x) - _RING, float(height) - _RING, 2 * _RING, 2 * _RING)
        words = f"{mark.label}  ({show(x, 12 if isinstance(mark, marks.Graph) else 6)}, {show(y)})".strip()
        return Spot((self,), box, "", reading=lambda: words, value=y)

    def moved(self, item: PanelItem, dx: int, dy: int) -> Place:
        curves, frame = _curves(item), item.frame
        if not (curves and frame):
            return first_place(item)
        stops = _stops(curves[self.curve % len(curves)], frame)
        stop = min(max(min(self.stop, len(stops) - 1) + dx, 0), len(stops) - 1)
        if not dy:
            return _OnCurve(self.curve, stop)
        other = (self.curve + dy) % len(curves)
        return _OnCurve(other, int(np.abs(_stops(curves[other], frame)[:, 0] - stops[stop, 0]).argmin()))


def _curves(item: PanelItem) -> list[_Curve]:
    """Those in view, and first the ones that the legend names."""
    frame, painted = item.frame, [mark for mark, _, _ in item.viewing.memory.get("readable", ())]
    return sorted((it for it in painted if frame and len(_stops(it, frame))), key=lambda it: not it.label)


def _stops(mark: _Curve, frame: Frame) -> np.ndarray:
    """Rows of x and y. A graph is read at round numbers, and a long curve at some of its points."""
    low, high = sorted(frame.x.values)
    with np.errstate(all="ignore"):
        if isinstance(mark, marks.Graph):
            x = np.unique(
                [frame.x.snapped(at) for at in np.linspace(frame.rect.left(), frame.rect.right(), _STOPS + 1)]
            )
            x = x[(x >= mark.domain[0]) & (x <= mark.domain[1])] if mark.domain else x
            y = values_of(mark.f, x) if len(x) else x
        else:
            x, y = (side.ravel() for side in np.broadcast_arrays(floats(mark.x), floats(mark.y)))
        stops = np.column_stack([x, y])[(x >= low) & (x <= high) & (isinstance(mark, marks.Graph) | ~np.isnan(y))]
    return stops[:: max(len(stops) // (2 * _STOPS), 1)]


@dataclass(frozen=True)
class _AtEntry(Place):
    matrix: int
    row: int
    column: int

    def spot_in(self, item: PanelItem) -> Spot:
        if self.matrix not in (matrices := matrices_in(item)):
            return replace(_Whole().spot_in(item), key=(self,))
        laid, box = matrices[self.matrix]
        m, n = laid.entries.shape
        i, j = min(self.row, m - 1), min(self.column, n - 1)
        edges = np.cumsum([0, *(laid.widths if laid.cells else [1] * n)])
        left, right = (box.left() + box.width() * edges[j : j + 2] / edges[-1]).tolist()
        cell = QRectF(0, 0, max(right - left, 2 * _RING), max(box.height() / m, 2 * _RING))
        cell.moveCenter(QPointF((left + right) / 2, box.top() + (i + 0.5) * box.height() / m))
        entry = entry_reading(laid, i, j)
        words = f"{getattr(laid.item, 'name', '')} row {i + 1}{f', column {j + 1}' * (n > 1)}: {entry}".strip()
        value = None if entry == _NOT_YET else cell_of(laid.entries[i, j]).value
        return Spot((self,), cell, "", reading=lambda: words, value=value)

    def moved(self, item: PanelItem, dx: int, dy: int) -> Place:
        if self.matrix not in (matrices := matrices_in(item)):
            return first_place(item)
        (m, n), order = matrices[self.matrix][0].entries.shape, list(matrices)
        row, column = min(max(self.row + dy, 0), m - 1), min(self.column, n - 1) + dx
        if not 0 <= column < n and 0 <= (k := order.index(self.matrix) + dx) < len(order):
            return _AtEntry(order[k], row, 0 if dx > 0 else matrices[order[k]][0].entries.shape[1] - 1)
        return _AtEntry(self.matrix, row, min(max(column, 0), n - 1))


@dataclass(frozen=True)
class _AtCell(Place):
    row: int
    column: int

    def spot_in(self, item: PanelItem) -> Spot:
        cell, table = item.spot_with(("cell", self.row, self.column)), item.panel
        if not (cell and isinstance(table, Table)):
            return replace(_Whole().spot_in(item), key=(self,))
        return replace(cell, key=(self,), reading=lambda: table_reading(table, self.row, self.column))

    def moved(self, item: PanelItem, dx: int, dy: int) -> Place:
        here = item.spot_with(("cell", self.row, self.column))
        if here is None:
            return first_place(item)
        cells = [(key[1], key[2]) for key in (spot.key for spot in item.spots) if key[0] == "cell"]
        line = sorted(cell for cell in cells if (cell[0] == self.row if dx else cell[1] == self.column))
        if 0 <= (k := line.index((self.row, self.column)) + dx + dy) < len(line):
            return _AtCell(*line[k])  # type: ignore[arg-type]
        _, _, count = item.viewing.memory["rows"]
        row = self.row + dy
        if dy and 0 <= row < count and isinstance(item.panel, Table) and table_reading(item.panel, row, self.column):
            item.scroll_by(dy * here.rect.height())
            return _AtCell(row, self.column)
        return self
