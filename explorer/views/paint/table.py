"""Tables. Only the rows in view are ever made."""

import math
from dataclasses import dataclass
from functools import lru_cache, partial

from PySide6.QtCore import QRectF

from explorer.model.markup import plain
from explorer.model.panels import Cell, Column, Table
from explorer.views.paint.cells import LIT, cell_of, paint_cell, text_of, words_of
from explorer.views.paint.sheet import BODY, Sheet, Spot, Viewing, paint_panel
from explorer.views.paint.strokes import arrow_head
from explorer.views.paint.text import fitted, measured

_SMALLEST, _LARGE, _SHORT_TABLE = 12, 20, 40
_TIGHTEST, _SCROLLING, _WIDEST, _PROJECTED = 18, 24, 33, 46
"""Heights of a row."""
_ALIGN = {"left": 0.0, "centre": 0.5, "right": 1.0, "point": 0.0}


@dataclass
class _Laid:
    """A column, with its widths in units of the font size."""

    index: int
    column: Column
    cells: dict[int, tuple[Cell, str]]
    width: float
    before_point: float
    digits_width: float
    middle: float = 0
    """This and the rest are in the units of the page, once it has its place. `top` is that of row 0."""
    span: float = 0
    top: float = 0
    pitch: float = 0


@paint_panel.register
def _table(table: Table, sheet: Sheet, rect: QRectF, viewing: Viewing) -> None:
    theme, room = sheet.theme, sheet.heading(table.title, rect)
    count = len(table.rows) if table.shown is None else min(table.shown, len(table.rows))
    drops = [0.0, *(column.drop for column in table.columns)]
    pitch = _pitch(len(table.rows), room.height(), _PROJECTED if sheet.style.presenting else _WIDEST)
    body = room.adjusted(0, pitch + 4, 0, 0)
    in_view = max(math.floor(body.height() / pitch + 1e-6), 1)
    body.setHeight(in_view * pitch)
    last_in_view = math.ceil(_focus(table, count)) + (in_view // 2 if table.links else min(2, in_view // 3))
    scroll = sheet.scrolled(viewing, body, count * pitch, (last_in_view + 1 - in_view) * pitch)
    first = int(scroll / pitch + 1e-6)
    viewing.memory["rows"] = first + 1, min(first + in_view, count), count
    rows = range(max(first - math.ceil(max(drops)), 0), min(first + in_view + 1 - math.floor(min(drops)), count))
    measured_rows = range(len(table.rows)) if len(table.rows) <= _SHORT_TABLE else rows
    sizes = _SMALLEST - (not sheet.style.presenting), pitch / 1.5
    columns, size = _fitted_columns(table, measured_rows, room.width() - 8, *sizes)
    # Two sizes only, so that the type does not breathe as the numbers change.
    size = _LARGE if sheet.style.presenting and size >= _LARGE else min(size, BODY + 1)
    gap = min((room.width() - 8 - size * sum(laid.width for laid in columns)) / max(len(columns), 1), 5 * size)
    width = size * sum(laid.width for laid in columns) + gap * len(columns)
    left = room.left() + (0 if table.title else max(room.width() - 8 - width, 0) / 2)
    rule = sheet.crisp(body.top() - 3)
    sheet.line(left, rule, left + width, rule, theme.axis)
    x = left
    for laid in columns:
        title = fitted(laid.column.title, laid.width * size + 0.8 * gap, min(size, BODY - 1))
        align = 0.5 if laid.column.align == "point" else _ALIGN[laid.column.align]
        sheet.write(title, x + gap / 2 + align * laid.width * size, room.top() + pitch / 2, theme.muted, align)
        laid.span, laid.pitch, laid.top = laid.width * size + gap, pitch, body.top() + laid.column.drop * pitch - scroll
        laid.middle = x + laid.span / 2
        x += laid.span
    with sheet.saved(body):
        for i in rows:
            line = QRectF(left, body.top() + i * pitch - scroll, width, pitch)
            if i == table.current:
                sheet.box(line, theme.tint(theme.accent, LIT))
            if table.pick and sheet.wants(("row", i)) and body.contains(line.center()):
                sheet.spots.append(Spot(("row", i), line, f"Row {i + 1}", click=partial(table.pick, i)))
        for laid in columns:
            for i in rows:
                _paint_entry(sheet, laid, i, body, size)
        written = {
            (i, j): _written(laid, i, size)
            for i, j in {end for link in table.links for end in link}
            for laid in columns
            if laid.index == j and i in rows
        }
        for source, target in table.links:
            if source in written and target in written:
                _paint_link(sheet, written[source], written[target], source[1] == target[1])


def _pitch(count: int, height: float, widest: float) -> float:
    """Rows close up if that saves scrolling. A table that scrolls anyway fills its height with roomy rows."""
    snug = (height - 4) / (count + 1)
    if snug >= _TIGHTEST:
        return min(snug, widest)
    return (height - 4) / ((height - 4) // _SCROLLING) if height > 2 * _SCROLLING + 4 else _TIGHTEST


def _focus(table: Table, count: int) -> float:
    """The row to keep in view."""
    if table.current is not None:
        return table.current
    if table.links:
        row, column = table.links[0][1]
        return row + table.columns[column].drop
    return 0 if table.shown is None else count - 1


def _fitted_columns(
    table: Table, rows: range, width: float, smallest: float, largest: float
) -> tuple[list[_Laid], int]:
    """First optional columns go, then the text shrinks, and at last digits are dropped."""
    entries = {i: [cell_of(entry) for entry in table.rows[i]] for i in rows}
    gap = 1.3 if any(column.drop for column in table.columns) else 0.9
    for most_digits in (1000, 12, 8, 5, 3):
        columns = [_laid(j, column, entries, most_digits) for j, column in enumerate(table.columns)]
        while True:
            size = width / max(sum(laid.width + gap for laid in columns), 1)
            optional = [laid for laid in columns if laid.column.optional]
            if size >= min(13, max(int(largest), smallest)) or not optional:
                break
            columns.remove(optional[-1])
        if size >= smallest:
            break
    return columns, int(min(max(size, 5), largest))


def _laid(j: int, column: Column, entries: dict[int, list[Cell]], most_digits: int) -> _Laid:
    digits, by_point = min(column.digits, most_digits), column.align == "point"
    cells = {i: (row[j], words_of(row[j], digits, by_point)) for i, row in entries.items() if j < len(row)}
    widths = [
        (_before_point(words) if by_point else 0, text_of(words, BODY).width / BODY) for _, words in cells.values()
    ]
    before = max((head for head, _ in widths), default=0)
    width = before + max((whole - head for head, whole in widths), default=0)
    return _Laid(j, column, cells, max(width, 0.88 * measured(column.title, BODY).width / BODY), before, width)


@lru_cache(maxsize=1024)
def _before_point(words: str) -> float:
    head = words.replace("×", ".").replace("/", ".").partition(".")[0]
    return text_of(head, BODY).width / BODY if head.lstrip("−").isdigit() else 0.0


def _anchor(laid: _Laid, words: str, size: int) -> float:
    """The x by which an entry is aligned."""
    x = laid.middle + (_ALIGN[laid.column.align] - 0.5) * laid.width * size
    if laid.column.align == "point":
        x += ((laid.width - laid.digits_width) / 2 + laid.before_point - _before_point(words)) * size
    return x


def _written(laid: _Laid, i: int, size: int) -> QRectF:
    """The part of its box that an entry covers."""
    words = laid.cells[i][1] if i in laid.cells else ""
    width = text_of(words, size).width
    left = _anchor(laid, words, size) - _ALIGN[laid.column.align] * width
    return QRectF(left, laid.top + i * laid.pitch, width, laid.pitch)


def _paint_entry(sheet: Sheet, laid: _Laid, i: int, body: QRectF, size: int) -> None:
    top = laid.top + i * laid.pitch
    # Half of a dropped entry, at the edge of a table that scrolls, would only be clutter.
    if i not in laid.cells or (laid.column.drop and not body.top() + 4 <= top + laid.pitch / 2 <= body.bottom() - 4):
        return
    cell, words = laid.cells[i]
    if laid.column.align == "centre":
        width = min(laid.span, max(text_of(words, size).width + 0.7 * size, 1.7 * size))
    else:
        width = min(laid.span, (laid.width + 1.1) * size)
    x, box = _anchor(laid, words, size), QRectF(laid.middle - width / 2, top, width, laid.pitch)
    if cell.waiting:
        sheet.write(measured("·", size, True), box.center().x(), box.center().y(), sheet.theme.axis, 0.5)
    else:
        paint_cell(sheet, cell, words, box, x, size, _ALIGN[laid.column.align])
    if words and sheet.wants(key := ("cell", i, laid.index)) and body.contains(box.center()):
        click = None if (changes := cell.click) is None else (lambda: changes)
        name, value = f"{plain(laid.column.title)}, row {i + 1}", None if cell.waiting else cell.value
        sheet.spots.append(Spot(key, box, name, click=click, edit=cell.edit, value=value))


def _paint_link(sheet: Sheet, source: QRectF, target: QRectF, is_upright: bool) -> None:
    tail, tip = (complex(box.center().x(), box.center().y()) for box in (source, target))
    if is_upright:
        shift = 0.35j * source.height() * math.copysign(1, tip.imag - tail.imag)
        tail, tip = tail + shift, tip - shift
    else:
        side = math.copysign(1, tip.real - tail.real)
        inset = min(max((abs(tip.real - tail.real) - (source.width() + target.width()) / 2 - 12) / 2, 2), 10)
        tail, tip = tail + side * (source.width() / 2 + inset), tip - side * (target.width() / 2 + inset)
        tip += 0.35j * (tail - tip).imag
    sheet.line(tail.real, tail.imag, tip.real, tip.imag, sheet.theme.accent, 1.4)
    arrow_head(sheet, tail, tip, sheet.theme.accent, 7)
