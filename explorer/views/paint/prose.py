"""Paragraphs, headings, items and displayed formulas."""

import re
from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF

from explorer.model.panels import Prose
from explorer.views.paint.sheet import BODY, SMALL, Sheet, Viewing, paint_panel
from explorer.views.paint.text import MATH_SCALE, Text, measured, wrapped
from explorer.views.paint.typeset import Typeset, typeset

_BLOCK = re.compile(r"(\$\$.+?\$\$)|\n\s*\n|\n(?=- |#)", re.DOTALL)


@dataclass(frozen=True)
class Column:
    lines: tuple[tuple[float, float, Text, bool], ...]
    """Left edge, middle, text, and whether it is a heading."""
    formulas: tuple[tuple[float, float, Typeset, float], ...]
    """Left edge, baseline, formula and size."""
    height: float


@lru_cache(maxsize=32)
def column_of(text: str, width: float, size: int, bullets: bool = True) -> Column:
    lines: list[tuple[float, float, Text, bool]] = []
    formulas = []
    y = 0.0
    for block in filter(None, (part.strip() for part in _BLOCK.split(text) if part)):
        if block.startswith("$$") and (formula := typeset(block.strip("$").strip())):
            fit = min(size * MATH_SCALE, width / formula.width)
            formulas.append(((width - formula.width * fit) / 2, y + formula.ascent * fit, formula, fit))
            y += formula.height * fit + 0.65 * size
            continue
        is_heading, indent = block.startswith("#"), size * (bullets and block.startswith("- "))
        block = re.sub(r"^(#+|-) |\*\*|`", "", block).replace("$$", "$")
        for k, line in enumerate(wrapped(block, width - indent, size, is_heading)):
            y += line.ascent + 0.12 * size
            lines.append((indent, y - 0.36 * size, line, is_heading))
            if indent and k == 0:
                lines.append((0, y - 0.36 * size, measured("•", size), False))
            y += line.descent + 0.12 * size
        y += 0.55 * size
    return Column(tuple(lines), tuple(formulas), max(y - 0.55 * size, 0))


def paint_column(sheet: Sheet, column: Column, corner: QPointF, colour: str) -> None:
    for x, y, line, is_heading in column.lines:
        sheet.write(line, corner.x() + x, corner.y() + y, sheet.theme.ink if is_heading else colour)
    for x, y, formula, size in column.formulas:
        formula.draw(sheet.painter, corner.x() + x, corner.y() + y, size, sheet.theme.ink, sheet.theme.accent)


@paint_panel.register
def _prose(prose: Prose, sheet: Sheet, rect: QRectF, viewing: Viewing) -> None:
    room = sheet.heading(prose.title, rect).adjusted(8, 2, 0, 0)
    for size in range(BODY + 1, SMALL - 1, -1):
        if (column := column_of(prose.text, room.width() - 12, size)).height <= room.height():
            break
    scroll = sheet.scrolled(viewing, room, column.height)
    with sheet.saved(room.adjusted(-4, 0, 0, 0)):
        paint_column(sheet, column, room.topLeft() - QPointF(0, scroll), sheet.theme.ink)
