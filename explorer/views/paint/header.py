"""The top of a page: title and formula, then the statement, then the sentence. Its height never changes."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from PySide6.QtCore import QRectF

from explorer.model.markup import plain, verbatim
from explorer.model.panels import Panel
from explorer.views.paint.sheet import BODY, LARGE, Sheet, Viewing, paint_panel
from explorer.views.paint.text import Text, fitted, measured, wrapped
from explorer.views.paint.typeset import typeset

HEIGHT = 118
_TOP, _STATEMENT = 53, 27
"""The heights of the first two rows."""
_FORMULA_SIZE, _LEAST_SIZE, _TINY = 21, 12, 9
_TALLEST = 37


@dataclass(frozen=True, eq=False)
class Header(Panel):
    sentence: str
    formula: str
    statement: str = field(default="", kw_only=True)


_Line = tuple[Text, float]
"""With the height of its middle, from the top of the header."""


def changed_part(old: Header, new: Header, rect: QRectF, presenting: bool = False) -> QRectF:
    """Between two headers with the same title and formula."""
    if old.statement != new.statement:
        return rect.adjusted(0, _TOP, 0, 0)
    if old.sentence == new.sentence:
        return QRectF()
    width, size = rect.width(), BODY + presenting
    room = _statement_at(new.statement, width, size)[1]
    lines = _sentence_at(old.sentence, room, width, size) + _sentence_at(new.sentence, room, width, size)
    top = min([y + 0.36 * line.size - line.ascent for line, y in lines], default=HEIGHT)
    return rect.adjusted(0, top, 0, 0)


@lru_cache(maxsize=8)
def _statement_at(statement: str, width: float, size: int) -> tuple[tuple[_Line, ...], float]:
    """Its lines, and the room that they take."""
    lines = statement_lines(statement, width, size)
    room = max(_height(lines), _STATEMENT) if lines else 0
    y, placed = _TOP + (room - _height(lines)) / 2, []
    for line in lines:
        placed.append((line, y + line.ascent - 0.36 * line.size))
        y += line.ascent + line.descent
    return tuple(placed), room


@lru_cache(maxsize=8)
def _sentence_at(sentence: str, room: float, width: float, size: int) -> tuple[_Line, ...]:
    """A tall statement takes its room from the sentence."""
    pitch = min((HEIGHT - _TOP - room - 1) / 2, 18)
    lines = at_most(2, sentence, width, size)
    if len(lines) == 1:
        pitch = 20
    elif pitch < 18:
        lines = at_most(2, sentence, width, min(size, int(pitch) - 1))
    return tuple((line, _TOP + room + pitch * (k + 0.5)) for k, line in enumerate(lines))


@lru_cache(maxsize=64)
def statement_lines(statement: str, width: float, size: int) -> tuple[Text, ...]:
    """One line if it can be read so, and otherwise two small ones. Beyond that it ends in an ellipsis."""
    if not statement:
        return ()
    for smaller in range(size, _LEAST_SIZE - 1, -1):
        line = measured(statement, smaller)
        if line.width <= width and _height([line]) <= _TALLEST:
            return (line,)
    for smaller in range(_LEAST_SIZE, _TINY, -1):
        if _height(lines := at_most(2, statement, width, smaller)) <= _TALLEST:
            return lines
    return at_most(2, verbatim(plain(statement)), width, _LEAST_SIZE)  # Fractions upon fractions, with slashes.


def _height(lines: Sequence[Text]) -> float:
    return sum(line.ascent + line.descent for line in lines)


def at_most(count: int, text: str, width: float, size: int) -> tuple[Text, ...]:
    """The text in so many lines, made smaller as needed, and at worst with an ellipsis after the last."""
    for smaller in range(size, _TINY, -1):
        if len(lines := wrapped(text, width, smaller)) <= count:
            return lines
    dots = measured(" …", _TINY + 1)
    *first, last = wrapped(text, width - dots.width, _TINY + 1)[:count]
    end = replace(dots.pieces[0], x=last.width)
    return (*first, replace(last, pieces=(*last.pieces, end), width=last.width + dots.width))


@paint_panel.register
def _header(header: Header, sheet: Sheet, rect: QRectF, viewing: Viewing) -> None:
    theme, size = sheet.theme, BODY + sheet.style.presenting
    left, top, width = rect.left(), rect.top(), rect.width()
    statement, room = _statement_at(header.statement, width, size)
    if sheet.exposes(QRectF(left, top, width, _TOP + room + 1)):
        if sheet.exposes(QRectF(left, top, width, _TOP - 2)):
            _paint_title_and_formula(header, sheet, rect, viewing)
        for line, y in statement:
            sheet.write(line, left, top + y, theme.ink)
    for line, y in _sentence_at(header.sentence, room, width, size):
        sheet.write(line, left, top + y, theme.muted)


def _paint_title_and_formula(header: Header, sheet: Sheet, rect: QRectF, viewing: Viewing) -> None:
    theme, formula = sheet.theme, typeset(header.formula) if header.formula else None
    reserved = min(0.45 * rect.width(), _FORMULA_SIZE * formula.width + 30) if formula else 0
    title = fitted(header.title, rect.width() - reserved, LARGE, True)
    sheet.write(title, rect.left(), rect.top() + 32, theme.ink)
    if formula:
        size = min(_FORMULA_SIZE, (rect.width() - title.width - 30) / formula.width, (_TOP - 8) / formula.height)
        width, height = formula.width * size, formula.height * size
        top = rect.top() + min(32 - height / 2, _TOP - 2 - height)
        left, baseline = rect.right() - width, top + formula.ascent * size
        sheet.layer(
            viewing,
            header.formula,
            QRectF(left - 1, top - 1, width + 2, height + 2),
            lambda layer: formula.draw(layer.painter, left, baseline, size, theme.ink, theme.accent),
        )
