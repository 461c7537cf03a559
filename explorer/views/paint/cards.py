"""A slide of words, in the largest type that fits."""

import re
from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import QRectF

from explorer.model.panels import Words
from explorer.views.paint.sheet import Sheet, Viewing, paint_panel
from explorer.views.paint.text import MATH_SCALE, Text, measured, wrapped
from explorer.views.paint.typeset import Typeset, typeset

_DISPLAY = re.compile(r"(?<!\\)\$\$(.+?)\$\$", re.DOTALL)
_MARKER = re.compile(r"(#+|[-*•]|[0-9]{1,2}[.)]|[A-H][.)]|\(?[a-h]\)) +")
_SMALLEST, _HEADING, _TITLE = 4, 1.3, 1.75
"""The last two are multiples of the text's size."""


@dataclass(frozen=True)
class _Block:
    """Heights are those of baselines."""

    lines: tuple[tuple[float, float, Text, bool], ...]
    """Left edge, height, text, and whether it marks an item."""
    formulas: tuple[tuple[float, float, Typeset, float], ...]
    height: float
    is_squeezed: bool
    """A word or a formula is too wide for this size."""


@lru_cache(maxsize=256)
def _block(text: str, width: float, size: int, bold: bool = False) -> _Block:
    """Each typed line starts a line, as whoever writes a slide expects."""
    lines: list[tuple[float, float, Text, bool]] = []
    formulas, y, gap, is_squeezed = [], 0.0, 0.0, False
    for k, part in enumerate(_DISPLAY.split(text)):
        if k % 2 and (formula := typeset(part.strip())):
            fit = min(size * MATH_SCALE, width / formula.width)
            y += 0.7 * size * bool(y) + formula.ascent * fit
            formulas.append(((width - formula.width * fit) / 2, y, formula, fit))
            y, gap = y + formula.descent * fit, 0.7 * size
            continue
        for typed in map(str.strip, [f"${' '.join(part.split())}$"] if k % 2 else part.strip().splitlines()):
            if not typed:
                gap = 0.8 * size
                continue
            marker = found[1] if (found := None if bold else _MARKER.match(typed)) else ""
            words, is_heading = typed[len(marker) :].strip(), bold or marker.startswith("#")
            sign = "" if is_heading else "•" if marker in ("-", "*") else marker
            indent = size * (0 if not sign else 1.0 if sign == "•" else 1.6)
            y += gap
            for row, line in enumerate(wrapped(words, width - indent, size, is_heading)):
                y += line.ascent + 0.06 * size
                lines.append((indent, y, line, False))
                if sign and row == 0:
                    lines.append((0, y, measured(sign, size, True), True))
                y += line.descent + 0.06 * size
                is_squeezed |= line.size < size
            gap = 0.3 * size
    return _Block(tuple(lines), tuple(formulas), y, is_squeezed)


@paint_panel.register
def _words(words: Words, sheet: Sheet, rect: QRectF, viewing: Viewing) -> None:
    """The answer has its room from the start, so that nothing moves when it comes."""
    theme, side = sheet.theme, 0.075 * rect.width()
    room = rect.adjusted(side, 0.06 * rect.height(), -side, -0.05 * rect.height())
    is_question, is_title = words.answer is not None, words.answer is None and _is_brief(words.text)
    title = words.title.strip() or "Question" * is_question
    for size in range(max(round(min(rect.width() / 34, rect.height() / 14)), _SMALLEST), _SMALLEST - 1, -1):
        large = round(size * (_TITLE if is_title else _HEADING))
        heading, body = _block(title, room.width(), large, True), _block(words.text, room.width(), size)
        answer = _block(words.answer or "", room.width() - 1.8 * size, size)
        above = heading.height + 1.5 * size * bool(title)
        height = above + body.height + (answer.height + 2.2 * size) * bool(answer.height)
        if height <= room.height() and not (heading.is_squeezed or body.is_squeezed or answer.is_squeezed):
            break
    left, top = room.left(), room.top() + max(room.height() - height, 0) * (0.42 if is_title or not title else 0.12)
    if title:
        _paint(sheet, heading, left, top, theme.ink)
        sheet.box(QRectF(left, top + heading.height + 0.4 * size, 2.6 * size, 0.14 * size), theme.accent, radius=1)
    _paint(sheet, body, left, top + above, theme.muted if is_title and title else theme.ink)
    if words.is_answered:
        box = QRectF(left, top + above + body.height + size, room.width(), answer.height + 1.2 * size)
        sheet.box(box, theme.tint(theme.accent, 0.1), radius=0.3 * size)
        _paint(sheet, answer, left + 0.9 * size, box.top() + 0.6 * size, theme.ink)


def _is_brief(text: str) -> bool:
    """Then it is a subtitle, and the slide opens a lecture or a part of one."""
    return len(text) <= 90 and "$$" not in text and "\n" not in text.strip()


def _paint(sheet: Sheet, block: _Block, left: float, top: float, colour: str) -> None:
    for x, y, line, is_marker in block.lines:
        sheet.write(line, left + x, top + y - 0.36 * line.size, sheet.theme.accent if is_marker else colour)
    for x, y, formula, size in block.formulas:
        formula.draw(sheet.painter, left + x, top + y, size, sheet.theme.ink, sheet.theme.accent)
