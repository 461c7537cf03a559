"""Digits in boxes, with the name and the meaning of each field above its first box; and numbers written large."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import NamedTuple

from PySide6.QtCore import QRectF

from explorer.model.digits import Digits, Field, Numeral
from explorer.model.marks import Role
from explorer.model.markup import plain
from explorer.model.numerals import split_at_digit
from explorer.views.paint.sheet import BODY, SMALL, Sheet, Spot, Viewing, paint_panel
from explorer.views.paint.text import fitted, measured

_ROW_LENGTHS = (32, 16, 12)
_WIDEST, _SLIMMEST, _STOUTEST = 56, 1.8, 1.1
"""The width of a box, and the limits on its height over its width."""
_GAP, _CAPTION = 12, 27
_LARGEST_NUMERAL, _LEADING = 32, 1.35


class _Shape(NamedTuple):
    """What the layout needs of a field. A click on a digit leaves it as it is."""

    number: int
    name: str
    length: int
    after: str


@dataclass(frozen=True)
class _Box:
    field: _Shape
    index: int
    row: int
    left: float


@dataclass(frozen=True)
class _Grid:
    boxes: list[_Box]
    pitch: float
    height: float
    tops: list[float]
    """Of each row."""


@paint_panel.register
def _digits(panel: Digits, sheet: Sheet, rect: QRectF, viewing: Viewing) -> None:
    room = sheet.heading(panel.title, rect).adjusted(10, 0, -8, 0)
    fields = [field for field in panel.fields if field.digits]
    if not fields:
        return
    shapes = tuple(_Shape(k, field.name, len(field.digits), field.after) for k, field in enumerate(fields))
    grid = _grid((shapes,), room.width(), room.height(), _ROW_LENGTHS[0])
    for length in _ROW_LENGTHS if panel.may_break and len(fields) > 1 else ():
        broken = _grid((shapes[:-1], shapes[-1:]), room.width(), room.height(), length)
        gain = 0.5 if _cuts_captions(grid, room, fields) and not _cuts_captions(broken, room, fields) else 1.4
        grid = broken if broken.pitch * broken.height > gain * grid.pitch * grid.height else grid
    top = room.top() + (0 if panel.title else max(room.height() - grid.tops[-1] - grid.height, 0) / 2)
    for box, width in _caption_widths(grid, room):
        _paint_caption(
            sheet, fields[box.field.number], room.left() + box.left + 1, top + grid.tops[box.row] - 11, width
        )
    for k, box in enumerate(grid.boxes):
        place = QRectF(room.left() + box.left, top + grid.tops[box.row], grid.pitch, grid.height)
        _paint_box(sheet, fields[box.field.number], box.index, place)
        if panel.click:
            reading = partial(panel.reading, k) if panel.reading else None
            name = plain(reading() if reading else f"{box.field.name} {box.index + 1}")
            sheet.spots.append(Spot(("digit", k), place, name, reading=reading, click=partial(panel.click, k)))


def _caption_widths(grid: _Grid, room: QRectF) -> Iterator[tuple[_Box, float]]:
    starts = [box for box in grid.boxes if box.index == 0]
    for box in starts:
        ends = [other.left - 4 for other in starts if other.row == box.row and other.left > box.left]
        yield box, min(ends, default=room.width()) - box.left


def _cuts_captions(grid: _Grid, room: QRectF, fields: Sequence[Field]) -> bool:
    return any(
        measured(box.field.name, SMALL + 1, True).width + 10 + 0.8 * measured(meaning, BODY).width > width
        for box, width in _caption_widths(grid, room)
        if (meaning := fields[box.field.number].meaning)
    )


@lru_cache(maxsize=32)
def _grid(groups: tuple[tuple[_Shape, ...], ...], across: float, down: float, row_length: int) -> _Grid:
    """The largest boxes that fit, with each group of fields on rows of its own."""
    counts = [sum(field.length for field in fields) for fields in groups]
    rows = [math.ceil(count / row_length) for count in counts]
    columns = [math.ceil(count / own) for count, own in zip(counts, rows, strict=True)]
    height = max((down - _CAPTION * len(groups)) / sum(rows), 6)

    def boxes(pitch: float) -> list[_Box]:
        return [box for k, fields in enumerate(groups) for box in _boxes(fields, pitch, columns[k], sum(rows[:k]))]

    pitch = min(across / max(columns), height / _STOUTEST, _WIDEST)
    while pitch > 4 and (excess := _width(boxes(pitch), pitch) - across) > 0:
        pitch -= max(excess / max(columns), 0.25)
    pitch = max(pitch, 4)
    height = min(height, _SLIMMEST * pitch, _STOUTEST * _WIDEST)
    captions = [k + 1 for k, own in enumerate(rows) for _ in range(own)]
    return _Grid(boxes(pitch), pitch, height, [_CAPTION * above + row * height for row, above in enumerate(captions)])


def _boxes(fields: Sequence[_Shape], pitch: float, columns: int, first_row: int) -> list[_Box]:
    boxes: list[_Box] = []
    left = 0.0
    for field in fields:
        start = left
        for index in range(field.length):
            row, column = divmod(len(boxes), columns)
            left = left if column else 0.0
            boxes.append(_Box(field, index, first_row + row, left))
            left += pitch
        left += max(_GAP, _after_width(field))
        if boxes[-1].row == first_row:
            left = max(left, start + measured(field.name, SMALL + 1, True).width + _GAP)
    return boxes


def _after_width(field: _Shape) -> float:
    return measured(field.after, BODY + 6).width + 6 if field.after else 0


def _width(boxes: list[_Box], pitch: float) -> float:
    return max(box.left + pitch + _after_width(box.field) * (box.index == box.field.length - 1) for box in boxes)


def _paint_caption(sheet: Sheet, field: Field, x: float, y: float, width: float) -> None:
    name = fitted(field.name, width, SMALL + 1, True)
    sheet.write(name, x, y, sheet.theme.of(field.role))
    if field.meaning:
        sheet.write(fitted(field.meaning, width - name.width - 10, BODY), x + name.width + 10, y, sheet.theme.ink)


def _paint_box(sheet: Sheet, field: Field, index: int, place: QRectF) -> None:
    theme, digit = sheet.theme, field.digits[index]
    colour, is_zero = theme.of(field.role), digit == "0"
    fill, border = theme.tint(colour, 0.03 if is_zero else 0.2), theme.tint(colour, 0.35 if is_zero else 0.8)
    sheet.tile(place.adjusted(1.2, 2, -1.2, -2), fill, border, radius=3)
    text = measured(digit, round(min(0.85 * place.width(), 0.58 * place.height())), not is_zero, "figures")
    sheet.write(text, place.center().x(), place.center().y(), theme.muted if is_zero else theme.ink, 0.5)
    if field.after and index == len(field.digits) - 1:
        after = measured(field.after, min(max(round(0.8 * place.height()), SMALL), BODY + 6))
        sheet.write(after, place.right() + 3, place.center().y() + 1, theme.ink)


@paint_panel.register
def _numeral(panel: Numeral, sheet: Sheet, rect: QRectF, viewing: Viewing) -> None:
    room = sheet.heading(panel.title, rect).adjusted(10, 0, 0, 0)
    size, lines = _numeral_lines(panel.text, room.width() - 12, room.height())
    pitch = _LEADING * size
    room.setHeight(max(room.height() // pitch, 1) * pitch)
    top = room.top() - sheet.scrolled(viewing, room, len(lines) * pitch)
    right = len(split_at_digit(panel.text, panel.correct)[0])
    with sheet.saved(room):
        for k, line in enumerate(lines):
            head, tail = measured(line[:right], size, True, "figures"), measured(line[right:], size, False, "figures")
            sheet.write(head, room.left(), top + (k + 0.5) * pitch, sheet.theme.of(Role.RIVAL))
            sheet.write(tail, room.left() + head.width, top + (k + 0.5) * pitch, sheet.theme.of(Role.ERROR))
            right = max(right - len(line) - 1, 0)


@lru_cache(maxsize=8)
def _numeral_lines(text: str, width: float, height: float) -> tuple[int, list[str]]:
    words = [(word, measured(word + " ", BODY, True, "figures").width / BODY) for word in text.split(" ")]
    for size in range(_LARGEST_NUMERAL, SMALL - 1, -1):
        lines, used = list[str](), math.inf
        for word, length in words:
            if (used := used + length * size) > width:
                lines.append(word)
                used = length * size
            else:
                lines[-1] += " " + word
        if len(lines) * _LEADING * size <= height:
            break
    return size, lines
