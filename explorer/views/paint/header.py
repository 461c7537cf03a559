"""The top of a page: title and formula, then the statement, then the sentence. Its height never changes."""

from dataclasses import dataclass, field, replace
from functools import lru_cache

from PySide6.QtCore import QRectF

from explorer.model.panels import Panel
from explorer.views.paint.sheet import BODY, LARGE, Sheet, Viewing, paint_panel
from explorer.views.paint.text import Text, fitted, measured, wrapped
from explorer.views.paint.typeset import typeset

HEIGHT = 118
_TOP, _STATEMENT = 53, 27
"""The heights of the first two rows."""
_FORMULA_SIZE, _LEAST_SIZE, _TINY = 21, 12, 9


@dataclass(frozen=True, eq=False)
class Header(Panel):
    sentence: str
    formula: str
    statement: str = field(default="", kw_only=True)


def changed_part(old: Header, new: Header, rect: QRectF) -> QRectF:
    """Between two headers with the same title and formula."""
    if old.statement != new.statement:
        return rect.adjusted(0, _TOP, 0, 0)
    return rect.adjusted(0, _TOP + _STATEMENT * bool(new.statement), 0, 0) if old.sentence != new.sentence else QRectF()


@lru_cache(maxsize=64)
def statement_lines(statement: str, width: float, size: int) -> tuple[Text, ...]:
    """One line if it can be read so, and otherwise two small ones. Beyond that it ends in an ellipsis."""
    if not statement:
        return ()
    whole = measured(statement, size)
    share = min(width / max(whole.width, 1), (_STATEMENT + 4) / (whole.ascent + whole.descent))
    for smaller in range(min(size, max(int(size * share) + 1, _LEAST_SIZE)), _LEAST_SIZE - 1, -1):
        if (line := measured(statement, smaller)).width <= width:
            return (line,)
    return at_most(2, statement, width, _LEAST_SIZE)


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
    theme, size, top = sheet.theme, BODY + sheet.style.presenting, rect.top() + _TOP
    if sheet.exposes(QRectF(rect.left(), rect.top(), rect.width(), _TOP - 2)):
        _paint_title_and_formula(header, sheet, rect, viewing)
    lines = statement_lines(header.statement, rect.width(), size)
    if sheet.exposes(QRectF(rect.left(), top, rect.width(), _STATEMENT + 2)):
        for k, line in enumerate(lines):
            sheet.write(line, rect.left(), top + (13 if len(lines) == 1 else 7 + 14 * k), theme.ink)
    top += _STATEMENT * bool(lines)
    for k, line in enumerate(at_most(2, header.sentence, rect.width(), size)):
        sheet.write(line, rect.left(), top + 10 + 18 * k, theme.muted)


def _paint_title_and_formula(header: Header, sheet: Sheet, rect: QRectF, viewing: Viewing) -> None:
    theme, formula = sheet.theme, typeset(header.formula) if header.formula else None
    reserved = min(0.45 * rect.width(), _FORMULA_SIZE * formula.width + 30) if formula else 0
    title = fitted(header.title, rect.width() - reserved, LARGE, True)
    sheet.write(title, rect.left(), rect.top() + 32, theme.ink)
    if formula:
        size = min(_FORMULA_SIZE, (rect.width() - title.width - 30) / formula.width, (_TOP - 5) / formula.height)
        width, height = formula.width * size, formula.height * size
        top = rect.top() + min(32 - height / 2, _TOP - 2 - height)
        left, baseline = rect.right() - width, top + formula.ascent * size
        sheet.layer(
            viewing,
            header.formula,
            QRectF(left - 1, top - 1, width + 2, height + 2),
            lambda layer: formula.draw(layer.painter, left, baseline, size, theme.ink, theme.accent),
        )
