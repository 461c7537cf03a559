"""The foot of a page: notices, buttons and, when presenting, the values. It grows rather than leave any out."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QRectF

from explorer.model.certainty import explanation
from explorer.model.markup import plain
from explorer.model.panels import Panel
from explorer.model.scene import Notice, Scene, Value
from explorer.views.paint.header import at_most
from explorer.views.paint.sheet import BODY, SMALL, Sheet, Spot, Style, Viewing, paint_panel
from explorer.views.paint.text import Text, fitted, measured

_LINE, _CHIP = 19, 26
_MOST_NOTICES, _MOST_LINES = 3, 5
_LEAST_NUMBER, _VALUE_GAP = 56, 24
_SEVERITY = {"error": 0, "warning": 1, "info": 2}

_Place = tuple[float, float, float]
"""The left edge, the top and the length."""


@dataclass(frozen=True, eq=False)
class Footer(Panel):
    scene: Scene
    """Only its actions, notices and values."""


_NO_FOOTER = Footer(Scene(Panel(), ""))


def footer_of(scene: Scene, style: Style) -> Footer:
    if not (scene.notices or scene.actions or style.presenting):
        return _NO_FOOTER
    notices = sorted(scene.notices, key=lambda notice: _SEVERITY[notice.level])
    if len(rest := notices[_MOST_NOTICES - 1 :]) > 1:  # They share the last box.
        notices[_MOST_NOTICES - 1 :] = [Notice(rest[0].level, " ".join(notice.text for notice in rest))]
    values = [value for value in scene.values if value.label] if style.presenting else []
    return Footer(Scene(Panel(), "", notices=notices, actions=scene.actions if style.live else (), values=values))


def footer_height(footer: Footer, width: float) -> float:
    if footer is _NO_FOOTER:
        return 0
    scene = footer.scene
    chips = _chip_places(scene, width)
    ends = [y + _CHIP + 6 for _, y, _ in chips] + [y + _CHIP for _, y, _ in _value_places(scene, chips, width)]
    return sum(len(_notice_lines(notice, width)) * _LINE + 12 for notice in scene.notices) + max(ends, default=0)


def _notice_lines(notice: Notice, width: float) -> tuple[Text, ...]:
    return at_most(_MOST_LINES, notice.text, width - 38, SMALL)


def _flowed(lengths: Sequence[float], width: float, gap: float, pitch: float, top: float = 0) -> list[_Place]:
    places, x, y = [], 0.0, top
    for length in lengths:
        if x and x + length > width:
            x, y = 0.0, y + pitch
        places.append((x, y, min(length, width)))
        x += length + gap
    return places


def _chip_places(scene: Scene, width: float) -> list[_Place]:
    return _flowed([measured(action.label, SMALL).width + 22 for action in scene.actions], width, 6, _CHIP + 4)


def _value_places(scene: Scene, chips: list[_Place], width: float) -> list[_Place]:
    """Beside the buttons if those leave room, and otherwise in as many rows as they need."""
    if not scene.values:
        return []
    labels = [measured(value.label or "", SMALL).width + 8 for value in scene.values]
    numbers = [measured(value.words, BODY, True, "figures").width for value in scene.values]
    # An allowance for each number, so that the row does not move while they change.
    lengths = [label + max(number, _LEAST_NUMBER) for label, number in zip(labels, numbers, strict=True)]
    x, y, length = chips[-1] if chips else (0.0, 0.0, 0.0)
    start = x + length + _VALUE_GAP
    if chips and y == 0 and start + max(sum(labels) + 104 * len(labels), sum(lengths) + 30 * len(labels)) < width:
        return [(start + left, 0, length) for left, _, length in _flowed(lengths, width, _VALUE_GAP, 0)]
    return _flowed(lengths, width, _VALUE_GAP, _CHIP - 4, y + _CHIP + 6 if chips else 0)


@paint_panel.register
def _footer(footer: Footer, sheet: Sheet, rect: QRectF, viewing: Viewing) -> None:
    """The buttons are below the notices, so that none moves from under the pointer when a notice comes."""
    scene = footer.scene
    top, chips = _paint_notices(scene.notices, sheet, rect), _chip_places(scene, rect.width())
    for k, (action, (x, y, length)) in enumerate(zip(scene.actions, chips, strict=True)):
        box = QRectF(rect.left() + x + 1, top + y + 1, length, _CHIP - 1)
        sheet.chip(action.label, box, action.on)
        sheet.spots.append(Spot(("action", k), box, plain(action.label), click=partial(dict, action.changes)))
    for value, (x, y, length) in zip(scene.values, _value_places(scene, chips, rect.width()), strict=True):
        _paint_value(value, sheet, QRectF(rect.left() + x, top + y, length, _CHIP))


def _paint_value(value: Value, sheet: Sheet, box: QRectF) -> None:
    label, middle = measured(value.label or "", SMALL), box.center().y()
    number = measured(value.words, BODY, True, "figures")
    if number.width > (room := box.width() - label.width - 7):
        number = fitted(value.words, room, BODY, True, "figures")
    sheet.write(label, box.left(), middle, sheet.theme.muted)
    write_value(sheet, value, number, box.left() + label.width + 8 + number.width, middle)
    if value.claim:
        reading = partial(explanation, value.claim)
        sheet.spots.append(Spot(("value", value.name), box, plain(value.label or ""), reading=reading))


def _paint_notices(notices: Sequence[Notice], sheet: Sheet, rect: QRectF) -> float:
    """Gives the height at which they end."""
    theme, top = sheet.theme, rect.top()
    for notice in notices:
        lines, colour = _notice_lines(notice, rect.width()), theme.of_level(notice.level)
        box = QRectF(rect.left(), top, rect.width(), len(lines) * _LINE + 8)
        sheet.box(box, theme.tint(colour, 0.1))
        sheet.box(QRectF(box.left() + 8, top + 6, 15, 15), colour, radius=7.5)
        sign = measured("i" if notice.level == "info" else "!", SMALL, True)
        sheet.write(sign, box.left() + 15.5, top + 13.5, theme.paper, 0.5)
        for k, line in enumerate(lines):
            sheet.write(line, box.left() + 30, top + 4 + (k + 0.5) * _LINE, theme.ink)
        top += box.height() + 4
    return top


def value_words(value: Value) -> str:
    return value.words


def write_value(sheet: Sheet, value: Value, text: Text, right: float, y: float) -> None:
    colour = sheet.theme.of(value.role)
    if value.correct is None or measured(words := value_words(value), text.size, True, "figures") is not text:
        sheet.write(text, right, y, colour, 1)
    else:
        sheet.write_digits(words, value.correct, right, y, text.size, colour, 1)
