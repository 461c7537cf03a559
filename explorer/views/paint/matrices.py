"""Equations of matrices, set as in a book."""

import math
from collections.abc import Callable
from functools import partial
from itertools import accumulate

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF

from explorer.model.marks import Role
from explorer.model.markup import plain
from explorer.model.panels import Matrices, Matrix
from explorer.model.parameter import Changes
from explorer.numerics.arithmetic import to_float
from explorer.numerics.arrays import Array
from explorer.views.paint.cells import LIT, paint_cell, text_of
from explorer.views.paint.heat_map import KEY_HEIGHT, entry_at, paint_heat_map, paint_key
from explorer.views.paint.markers import Marker, stamp
from explorer.views.paint.matrix_layout import BRACKET, MINUS, NOTE, Laid, covered, laid_out
from explorer.views.paint.sheet import BODY, SMALL, Sheet, Spot, Viewing, paint_panel
from explorer.views.paint.text import fitted, measured

_NAME, _COLUMN_NOTE = 28, 24


@paint_panel.register
def _matrices(panel: Matrices, sheet: Sheet, rect: QRectF, viewing: Viewing) -> None:
    room = sheet.heading(panel.title, rect).adjusted(6, 2, -6, -4)
    if any(isinstance(item, Matrix) and item.name for item in panel.items):
        room.adjust(0, _NAME, 0, 0)
    if any(isinstance(item, Matrix) and (item.column_notes or item.move_cut) for item in panel.items):
        room.adjust(0, 0, 0, -_COLUMN_NOTE)
    equation = laid_out(panel, room, viewing)
    size, height = equation.size, equation.height
    spare = room.height() - height - KEY_HEIGHT * any(item.chart for item in equation.items)
    top = room.top() + (min(spare / 2, 12 + spare / 5) if panel.title else spare / 2)  # Near its title.
    earlier = viewing.earlier.items if isinstance(viewing.earlier, Matrices) and viewing.progress < 1 else ()
    maps = []
    for k, (laid, box) in enumerate(zip(equation.items, equation.boxes(top), strict=True)):
        if isinstance(laid.item, str):
            sheet.write(measured(laid.item, size), box.center().x(), box.center().y(), sheet.theme.ink, 0.5)
        else:
            if laid.chart:
                maps.append((laid.chart, _inside(box, size)))
                paint_heat_map(sheet, laid.chart, equation.decades or (-1, 0), _inside(box, size))
            rows = _row_places(laid, laid.item, earlier[k] if k < len(earlier) else "", viewing.progress)
            _paint_matrix(sheet, laid, laid.item, k, box, size, rows)
    if maps and equation.decades:
        paint_key(sheet, equation.decades, QRectF(room.left(), top + height + 4, room.width(), KEY_HEIGHT))
    viewing.memory["reader"], viewing.memory["equation top"] = partial(entry_at, maps), top


def _inside(box: QRectF, size: int) -> QRectF:
    return box.adjusted(BRACKET * size, 0, -BRACKET * size, 0)


def _row_places(laid: Laid, matrix: Matrix, before: Matrix | str, progress: float) -> list[float]:
    ids, old = list(matrix.row_ids), list(before.row_ids) if isinstance(before, Matrix) else []
    if len(ids) != len(laid.cells) or sorted(ids) != sorted(old):
        return list(range(len(laid.cells)))
    return [old.index(row) + (i - old.index(row)) * progress for i, row in enumerate(ids)]


def _paint_matrix(sheet: Sheet, laid: Laid, matrix: Matrix, k: int, box: QRectF, size: int, rows: list[float]) -> None:
    theme, inner, (m, n) = sheet.theme, _inside(box, size), laid.entries.shape
    if matrix.name:
        name = fitted(matrix.name, box.width() + 2.5 * size, min(max(size, SMALL), max(BODY + 4, round(0.58 * size))))
        sheet.write(name, box.center().x(), box.top() - _NAME / 2 - 1 - size / 14, theme.ink, 0.5)
    xs = list(accumulate((size * width for width in laid.widths), initial=inner.left()))
    if laid.cells:
        _paint_entries(sheet, laid, matrix, k, xs, [box.top() + row * box.height() / m for row in rows], size)
        _paint_notes(sheet, matrix, box, xs, box.height() / m, size)
    _paint_brackets(sheet, box, size)
    for axis, cuts in enumerate((matrix.row_cuts, matrix.column_cuts)):
        for which, cut in enumerate(cuts):
            across = np.array(xs) if laid.cells else np.linspace(inner.left(), inner.right(), n + 1)
            edges = across if axis else np.linspace(box.top(), box.bottom(), m + 1)
            _paint_cut(sheet, matrix, (k, axis, which), cut, edges, inner)
    if not laid.cells or not matrix.edit:
        sheet.spots.insert(0, Spot(("matrix", k), box, plain(matrix.name), value=laid.entries))


def _paint_notes(sheet: Sheet, matrix: Matrix, box: QRectF, xs: list[float], pitch: float, size: int) -> None:
    small, colour = max(round(NOTE * size), min(size, 12)), sheet.theme.muted
    for i, note in matrix.row_notes.items():
        sheet.write(measured(note, small), box.right() + 0.45 * size, box.top() + (i + 0.5) * pitch, colour)
    for j, note in matrix.column_notes.items():
        text = fitted(note, xs[j + 1] - xs[j], small)
        sheet.write(text, (xs[j] + xs[j + 1]) / 2, box.bottom() + 3 + _COLUMN_NOTE / 2, colour, 0.5)


def _paint_brackets(sheet: Sheet, box: QRectF, size: int) -> None:
    sheet.pen(sheet.theme.ink, width := min(max(size / 15, 1.2), 2.2))
    top, bottom, rim = box.top() - 1, box.bottom() + 1, width / 2
    for edge, serif in ((box.left(), 0.3 * size), (box.right(), -0.3 * size)):
        if sheet.style.live:  # Separate lines take a third of the time.
            serifs = [QLineF(edge, y, edge + serif, y) for y in (top, bottom)]
            sheet.painter.drawLines([QLineF(edge, top - rim, edge, bottom + rim), *serifs])
        else:
            corners = (edge + serif, top), (edge, top), (edge, bottom), (edge + serif, bottom)
            sheet.painter.drawPolyline([QPointF(x, y) for x, y in corners])


def _paint_entries(
    sheet: Sheet, laid: Laid, matrix: Matrix, k: int, xs: list[float], ys: list[float], size: int
) -> None:
    theme, name = sheet.theme, plain(matrix.name)
    pitch = laid.height * size / len(laid.cells)
    boxes = [[QRectF(xs[j], y, xs[j + 1] - xs[j], pitch) for j in range(len(laid.widths))] for y in ys]
    for i, row in enumerate(laid.cells):
        for j, (cell, words) in enumerate(row):
            box = boxes[i][j]
            click = (matrix.click and matrix.click(i, j)) or cell.click
            edit = partial(matrix.edit, i, j) if matrix.edit else cell.edit
            if click and sheet.style.live and matrix.click:
                sheet.box(box.adjusted(1.5, 1.5, -1.5, -1.5), None, theme.tint(theme.accent, 3 * LIT))
            if words == "0" and not (cell.role or cell.lit or cell.faint) and cell.correct is None:
                sheet.write(text_of(words, size), box.center().x(), box.center().y(), theme.of(Role.GUIDE), 0.5)
            elif words or cell.lit:
                hang = MINUS / (2 if len(words) <= 4 else 6) * size * words.startswith("−")
                paint_cell(sheet, cell, words, box, box.center().x() - hang, size, 0.5)
            if not (sheet.style.live and (click or edit) and sheet.wants(("entry", k, i, j))):
                continue
            spot = Spot(("entry", k, i, j), box, f"{name} row {i + 1}, column {j + 1}", value=cell.value)
            if click:
                spot.click = partial(dict, click)
            elif edit:
                spot.edit, spot.axis, spot.drag = edit, "x", partial(_scrubbed, edit, cell.value, box.center().x())
            sheet.spots.append(spot)
    for patch in matrix.patches:
        for i, j in covered(laid.entries, patch.where) if patch.style == "ring" else ():
            sheet.pen(theme.of(patch.role), 2)
            sheet.painter.drawRoundedRect(boxes[i][j].adjusted(1, 1, -1, -1), 6, 6)


def _scrubbed(edit: Callable[[str], Changes], value: object, start: float, point: QPointF) -> Changes:
    """Dragging sideways changes an entry in its second digit."""
    number = 0.0 if isinstance(value, str) or value is None else to_float(value)
    exponent = math.floor(math.log10(abs(number))) - 1 if number and math.isfinite(number) else -1
    exponent = min(exponent, 0) if abs(number) < 100 else exponent
    return edit(f"{round(number / 10.0 ** max(exponent, -300) + (point.x() - start) / 5)}e{exponent}")


def _paint_cut(sheet: Sheet, matrix: Matrix, key: tuple[int, int, int], cut: int, edges: Array, inner: QRectF) -> None:
    _, axis, which = key
    at, move = float(edges[min(max(cut, 0), len(edges) - 1)]), matrix.move_cut
    ends = (
        (inner.left() - 8 * bool(move), at, inner.right(), at)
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
