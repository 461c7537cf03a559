"""Lines of text over and under a figure's panels. They wrap, so that nothing is cut off."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QRectF

from explorer.model.panels import Panel
from explorer.model.scene import Value
from explorer.views.paint.sheet import SMALL, Sheet, Viewing, paint_panel
from explorer.views.paint.text import Text, measured, wrapped

_LEADING = 2


@dataclass(frozen=True, eq=False)
class Band(Panel):
    lines: Sequence[Text] = ()
    quiet: Sequence[Text] = ()
    """Paler, after the others."""

    @property
    def height(self) -> float:
        heights = [line.ascent + line.descent + _LEADING for line in (*self.lines, *self.quiet)]
        return sum(heights) + 4 if heights else 0


def lines_of(texts: Iterable[str], width: float, size: int = SMALL, bold: bool = False) -> list[Text]:
    return [line for text in texts if text for line in wrapped(text, width, size, bold)]


def statement_lines(statement: str, width: float, size: int) -> list[Text]:
    """Broken between its phrases, unless that takes a line more."""
    rows = _packed(statement.split("  ·  "), " · ", width, size)
    return min(lines_of(rows, width, size), lines_of([statement], width, size), key=len)


def value_lines(values: Iterable[Value], width: float) -> list[Text]:
    """A value stays on one line with its label."""
    entries = (f"{value.label}: {value.words}" for value in values if value.label)
    return lines_of(_packed(entries, ";   ", width, SMALL), width)


def _packed(entries: Iterable[str], between: str, width: float, size: int) -> list[str]:
    rows: list[str] = []
    for entry in entries:
        if rows and measured(joined := rows[-1] + between + entry, size).width <= width:
            rows[-1] = joined
        else:
            rows.append(entry)
    return rows


@paint_panel.register
def _band(band: Band, sheet: Sheet, rect: QRectF, viewing: Viewing) -> None:
    top = rect.top() + _LEADING
    for lines, colour in ((band.lines, sheet.theme.ink), (band.quiet, sheet.theme.muted)):
        for line in lines:
            sheet.write(line, rect.left() + 1, top + line.ascent - 0.36 * line.size, colour)
            top += line.ascent + line.descent + _LEADING
