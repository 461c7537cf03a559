"""Digits in boxes, with the name and the meaning of each field above its first box."""

from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QRectF

from explorer.model.digits import Digits, Field
from explorer.model.markup import plain
from explorer.views.paint.sheet import BODY, SMALL, Sheet, Spot, Viewing, paint_panel
from explorer.views.paint.text import fitted, measured

_A_ROW = 32
_WIDEST, _TALLEST = 42, 48
_GAP, _LINE = 12, 20


@dataclass(frozen=True)
class _Box:
    field: Field
    index: int
    row: int
    left: float


@paint_panel.register
def _digits(panel: Digits, sheet: Sheet, rect: QRectF, viewing: Viewing) -> None:
    room = sheet.heading(panel.title, rect).adjusted(10, 0, -8, 0)
    fields = [field for field in panel.fields if field.digits]
    if not fields:
        return
    pitch = _pitch(fields, room.width())
    boxes = _boxes(fields, pitch)
    rows, captions = boxes[-1].row + 1, _LINE * (1 + any(field.meaning for field in fields)) + 2
    height = max(min((room.height() - captions) / rows, 1.7 * pitch, _TALLEST), 6)
    top = room.top() + captions + (0 if panel.title else max(room.height() - captions - rows * height, 0) / 2)
    starts = [box for box in boxes if box.index == 0 and box.row == 0]
    for box, end in zip(starts, [*(box.left - 4 for box in starts[1:]), room.width()], strict=True):
        _paint_caption(sheet, box.field, room.left() + box.left + 1, top - captions, end - box.left)
    for k, box in enumerate(boxes):
        place = QRectF(room.left() + box.left, top + box.row * height, pitch, height)
        _paint_box(sheet, box, place)
        if panel.click:
            reading = partial(panel.reading, k) if panel.reading else None
            name = plain(reading() if reading else f"{box.field.name} {box.index + 1}")
            sheet.spots.append(Spot(("digit", k), place, name, reading=reading, click=partial(panel.click, k)))


def _after_width(field: Field) -> float:
    return measured(field.after, BODY + 3).width + 6 if field.after else 0


def _boxes(fields: list[Field], pitch: float) -> list[_Box]:
    boxes: list[_Box] = []
    left = 0.0
    for field in fields:
        start = left
        for index in range(len(field.digits)):
            row, column = divmod(len(boxes), _A_ROW)
            left = left if column else 0.0
            boxes.append(_Box(field, index, row, left))
            left += pitch
        left += max(_GAP, _after_width(field))
        if boxes[-1].row == 0:
            left = max(left, start + measured(field.name, SMALL, True).width + _GAP)
    return boxes


def _pitch(fields: list[Field], width: float) -> float:
    """The widest boxes that fit."""
    pitch = min(width / min(sum(len(field.digits) for field in fields), _A_ROW), _WIDEST)
    while pitch > 4 and (excess := _width(fields, pitch) - width) > 0:
        pitch -= max(excess / _A_ROW, 0.25)
    return max(pitch, 4)


def _width(fields: list[Field], pitch: float) -> float:
    return max(
        box.left + pitch + (_after_width(box.field) if box.index == len(box.field.digits) - 1 else 0)
        for box in _boxes(fields, pitch)
    )


def _paint_caption(sheet: Sheet, field: Field, x: float, top: float, width: float) -> None:
    sheet.write(fitted(field.name, width, SMALL, True), x, top + _LINE / 2, sheet.theme.of(field.role))
    sheet.write(fitted(field.meaning, width, BODY), x, top + 1.5 * _LINE, sheet.theme.ink)


def _paint_box(sheet: Sheet, box: _Box, place: QRectF) -> None:
    theme, digit = sheet.theme, box.field.digits[box.index]
    colour, is_zero = theme.of(box.field.role), digit == "0"
    fill, border = theme.tint(colour, 0.03 if is_zero else 0.2), theme.tint(colour, 0.35 if is_zero else 0.8)
    sheet.box(place.adjusted(1.2, 2, -1.2, -2), fill, border, radius=3)
    text = measured(digit, round(min(0.85 * place.width(), 0.58 * place.height())), not is_zero, "figures")
    sheet.write(text, place.center().x(), place.center().y(), theme.muted if is_zero else theme.ink, 0.5)
    if box.field.after and box.index == len(box.field.digits) - 1:
        sheet.write(measured(box.field.after, BODY + 3), place.right() + 3, place.center().y() + 1, theme.ink)
