"""Equations of matrices, set as in a book."""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from explorer.model.marks import Role
from explorer.model.markup import plain
from explorer.model.panels import Cell, Matrices, Matrix
from explorer.model.parameter import Changes
from explorer.numerics.arithmetic import to_float
from explorer.numerics.arrays import Array
from explorer.views.paint.cells import LIT, cell_of, paint_cell, text_of, words_of
from explorer.views.paint.heat_map import paint_heat_map
from explorer.views.paint.markers import Marker, stamp
from explorer.views.paint.sheet import BODY, SMALL, Sheet, Spot, Viewing, paint_panel
from explorer.views.paint.strokes import polygon
from explorer.views.paint.text import fitted, measured

MOST_NUMBERS = 12
_LARGEST, _SMALLEST = 24, 9
_PITCH, _PAD, _BRACKET, _BETWEEN = 1.7, 0.95, 0.35, 0.5
"""In units of the font size."""
_NAME = 26


@dataclass
class _Laid:
    matrix: Matrix
    entries: Array
    cells: list[list[tuple[Cell, str]]]
    """Empty for a heat map."""
    widths: list[float]
    height: float
    notes: float

    @property
    def width(self) -> float:
        return sum(self.widths) + 2 * _BRACKET


@paint_panel.register
def _matrices(panel: Matrices, sheet: Sheet, rect: QRectF, viewing: Viewing) -> None:
    room = sheet.heading(panel.title, rect).adjusted(4, 2, -4, -4)
    if any(isinstance(item, Matrix) and item.name for item in panel.items):
        room.adjust(0, _NAME, 0, 0)
    for most_digits in (1000, 4, 3, 0):
        items = [item if isinstance(item, str) else _laid(item, most_digits) for item in panel.items]
        items = _with_maps_sized(items, room)
        width = sum(_width(item) + _BETWEEN for item in items) - _BETWEEN
        height = max((item.height for item in items if isinstance(item, _Laid)), default=_PITCH)
        size = min(room.width() / max(width, 1), room.height() / height, _LARGEST)
        if size >= _SMALLEST:
            break
    size = max(int(size), 2)
    x, middle = room.center().x() - width * size / 2, room.center().y()
    if panel.title:  # Close under its title.
        middle = min(middle, room.top() + height * size / 2 + 24)
    earlier = viewing.earlier.items if isinstance(viewing.earlier, Matrices) and viewing.progress < 1 else ()
    for k, item in enumerate(items):
        if isinstance(item, str):
            sheet.write(measured(item, size), x, middle, sheet.theme.ink)
        else:
            box = QRectF(x, middle - item.height * size / 2, item.width * size, item.height * size)
            before = earlier[k] if k < len(earlier) else ""
            rows = _row_places(item, before, viewing.progress)
            _paint_matrix(sheet, item, k, box, size, rows)
        x += (_width(item) + _BETWEEN) * size


def _width(item: _Laid | str) -> float:
    return measured(item, BODY).width / BODY if isinstance(item, str) else item.width + item.notes


def _laid(matrix: Matrix, most_digits: int) -> _Laid:
    entries = matrix.entries if isinstance(matrix.entries, np.ndarray) else np.array(matrix.entries, dtype=object)
    entries = entries.reshape(-1, 1) if entries.ndim < 2 else entries
    notes = max((measured(note, BODY).width / BODY * 0.85 + 0.6 for note in matrix.row_notes.values()), default=0)
    if matrix.heat_map or max(entries.shape) > MOST_NUMBERS or not most_digits:
        return _Laid(matrix, entries, [], [], 0, 0)
    grid = [[cell_of(entry) for entry in row] for row in entries]
    for patch in matrix.patches:
        changes = {"tint": {"lit": patch.role}, "ink": {"role": patch.role}, "blank": {"text": "·", "faint": True}}
        for i, j in _covered(entries, patch.where) if patch.style != "ring" else ():
            grid[i][j] = replace(grid[i][j], **changes[patch.style])  # type: ignore[arg-type]
    cells = [[(cell, words_of(cell, min(matrix.digits, most_digits))) for cell in row] for row in grid]
    widths = [
        max(max(text_of(words, BODY).width / BODY for _, words in column), 0.9) + _PAD
        for column in zip(*cells, strict=True)
    ]
    return _Laid(matrix, entries, cells, widths, max(len(cells), 1) * _PITCH, notes)


def _covered(entries: Array, where: object) -> list[list[int]]:
    mask = np.zeros(entries.shape, dtype=bool)
    mask[where] = True  # type: ignore[index]
    return np.argwhere(mask).tolist()  # type: ignore[no-any-return]


def _with_maps_sized(items: list[_Laid | str], room: QRectF) -> list[_Laid | str]:
    """Heat maps share one scale, and fill what the numbers and signs leave."""
    maps = [item for item in items if isinstance(item, _Laid) and not item.cells and item.entries.size]
    if not maps:
        return items
    tallest = max(len(item.entries) for item in maps)
    spare = room.width() / BODY - sum(_width(item) + _BETWEEN for item in items) - len(maps)
    across = max(spare, 2) / sum(item.entries.shape[1] for item in maps)
    down = min(max(room.height() / BODY, 2) / tallest, 2.5)
    across = min(across, 2.5)
    unit = min(across, down)
    for item in maps:
        m, n = item.entries.shape
        item.widths, item.height = [max(n * unit, min(n * across, n, 6), 1)], max(m * unit, min(m * down, 1))
    return items


def _row_places(item: _Laid, before: Matrix | str, progress: float) -> list[float]:
    ids, old = list(item.matrix.row_ids), list(before.row_ids) if isinstance(before, Matrix) else []
    if len(ids) != len(item.cells) or sorted(ids) != sorted(old):
        return list(range(len(item.cells)))
    return [old.index(row) + (i - old.index(row)) * progress for i, row in enumerate(ids)]


def _paint_matrix(sheet: Sheet, item: _Laid, k: int, box: QRectF, size: int, rows: list[float]) -> None:
    matrix, theme = item.matrix, sheet.theme
    inner = box.adjusted(_BRACKET * size, 0, -_BRACKET * size, 0)
    if matrix.name:
        name = fitted(matrix.name, box.width() + 2.5 * size, min(max(size, SMALL), BODY + 2))
        sheet.write(name, box.center().x(), box.top() - _NAME / 2 - 1, theme.ink, 0.5)
    m, n = item.entries.shape
    if item.cells:
        xs = inner.left() + size * np.cumsum([0, *item.widths])
        _paint_entries(sheet, item, k, xs.tolist(), [box.top() + row * _PITCH * size for row in rows], size)
    else:
        xs = np.linspace(inner.left(), inner.right(), n + 1)
        paint_heat_map(sheet, item.entries, matrix.patches, inner)
    sheet.pen(theme.ink, max(size / 13, 1.2))
    for edge, serif in ((box.left() + 1, 0.3 * size), (box.right() - 1, -0.3 * size)):
        corners = np.array([edge + serif, edge, edge, edge + serif]), np.repeat([box.top() - 1, box.bottom() + 1], 2)
        sheet.painter.drawPolyline(polygon(*corners))
    ys = np.linspace(box.top(), box.bottom(), m + 1)
    for axis, cuts in enumerate((matrix.row_cuts, matrix.column_cuts)):
        for which, cut in enumerate(cuts):
            _paint_cut(sheet, matrix, (k, axis, which), cut, (ys, xs)[axis], inner)
    for i, note in matrix.row_notes.items() if item.cells else ():
        sheet.write(measured(note, round(0.85 * size)), box.right() + 0.5 * size, (ys[i] + ys[i + 1]) / 2, theme.accent)
    if not item.cells or not matrix.edit:
        sheet.spots.insert(0, Spot(("matrix", k), box, plain(matrix.name), value=item.entries))


def _paint_entries(sheet: Sheet, item: _Laid, k: int, xs: list[float], ys: list[float], size: int) -> None:
    matrix, theme = item.matrix, sheet.theme
    boxes = [[QRectF(xs[j], y, xs[j + 1] - xs[j], _PITCH * size) for j in range(len(item.widths))] for y in ys]
    for i, row in enumerate(item.cells):
        for j, (cell, words) in enumerate(row):
            box, is_plain_zero = boxes[i][j], words == "0" and not (cell.role or cell.lit)
            click = (matrix.click and matrix.click(i, j)) or cell.click
            edit = partial(matrix.edit, i, j) if matrix.edit else cell.edit
            if click and sheet.style.live and matrix.click:
                sheet.box(box.adjusted(1.5, 1.5, -1.5, -1.5), None, theme.tint(theme.accent, 3 * LIT))
            shown = replace(cell, role=Role.GUIDE) if is_plain_zero else cell
            paint_cell(sheet, shown, words, box, box.right() - _PAD * size / 2, size, 1)
            name = f"{plain(matrix.name)} row {i + 1}, column {j + 1}"
            spot = Spot(("entry", k, i, j), box, name, value=cell.value)
            if click:
                spot = replace(spot, click=partial(dict, click))
            elif edit:
                spot = replace(spot, edit=edit, axis="x", drag=partial(_scrubbed, edit, cell.value, box.center().x()))
            sheet.spots.append(spot)
    for patch in matrix.patches:
        for i, j in _covered(item.entries, patch.where) if patch.style == "ring" else ():
            sheet.pen(theme.of(patch.role), 2)
            sheet.painter.drawRoundedRect(boxes[i][j].adjusted(1, 1, -1, -1), 6, 6)


def _scrubbed(edit: "partial[Changes]", value: object, start: float, point: QPointF) -> Changes:
    """Dragging sideways changes an entry in its second digit."""
    number = 0.0 if isinstance(value, str) or value is None else to_float(value)
    exponent = math.floor(math.log10(abs(number))) - 1 if number and math.isfinite(number) else -1
    exponent = min(exponent, 0) if abs(number) < 100 else exponent
    return edit(f"{round(number / 10.0 ** max(exponent, -300) + (point.x() - start) / 5)}e{exponent}")


def _paint_cut(sheet: Sheet, matrix: Matrix, key: tuple[int, int, int], cut: int, edges: Array, inner: QRectF) -> None:
    _, axis, which = key
    at, move = float(edges[min(max(cut, 0), len(edges) - 1)]), matrix.move_cut
    ends = (
        (inner.left() - 14 * bool(move), at, inner.right(), at)
        if axis == 0
        else (at, inner.bottom() + 14 * bool(move), at, inner.top())
    )
    sheet.line(*ends, sheet.theme.accent if move else sheet.theme.axis, 1.4)
    if move and sheet.style.live:
        stamp(
            sheet, np.array(ends[:1]), np.array(ends[1:2]), Marker("circle", 5.5, sheet.theme.accent, sheet.theme.paper)
        )

        def drag(point: QPointF) -> Changes:
            return move(axis, which, int(np.abs(edges - (point.x() if axis else point.y())).argmin()))

        box = QRectF(ends[0] - 12, ends[1] - 12, 24, 24)
        sheet.spots.append(Spot((("cut", *key), 0), box, "Cut", is_handle=True, drag=drag, axis="yx"[axis]))
