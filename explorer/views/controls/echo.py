"""A formula as it was read, typeset on as many lines as keep it legible."""

import math
import re

from PySide6.QtCore import QRectF

from explorer.views.controls.fields import FIELD_WIDTH
from explorer.views.paint.sheet import Sheet
from explorer.views.paint.typeset import Typeset, typeset
from explorer.views.paint.typesetter import typesetter
from explorer.views.widgets.basic import Painted

_ROOM, _TALLEST, _GAP = FIELD_WIDTH - 8, 110, 4
_SIZE, _LEGIBLE, _MOST_LINES, _LONGEST = 16, 13, 4, 500
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.")
_DEPTHS = {"{": 1, "(": 1, r"\left": 1, r"\begin": 1, "}": -1, ")": -1, r"\right": -1, r"\end": -1}


class Echo(Painted):
    def __init__(self) -> None:
        super().__init__()
        self.latex, self.size_in_use = "", float(_SIZE)
        self._lines: list[Typeset] = []
        self._is_pending = False
        typesetter().advanced.connect(self._catch_up)

    def show_formula(self, latex: str) -> None:
        """Until a new one has been typeset, the one before is shown faintly."""
        if latex != self.latex:
            self.latex, self._is_pending = latex, True
            self._catch_up()

    def _catch_up(self) -> None:
        if self._is_pending:
            self._is_pending = not typesetter().can(self, self._lay_out)
            self.update()

    def _lay_out(self) -> None:
        latex = self.latex
        whole = typeset(latex) if 0 < len(latex) < _LONGEST else None
        found = [whole] if whole else []
        if whole and (count := min(math.ceil(whole.width * _LEGIBLE / _ROOM), _MOST_LINES)) > 1:
            lines = [typeset(line) for line in _broken(latex, count)]
            found = [line for line in lines if line] if all(lines) else [whole]
        self._lines = found
        height = sum(line.height for line in self._lines)
        if self._lines:
            self.size_in_use = min(_SIZE, _ROOM / max(line.width for line in self._lines), _TALLEST / height)
        self.setFixedHeight(round(height * self.size_in_use) + _GAP * len(self._lines) + 2 * bool(whole))

    def draw(self, sheet: Sheet, rect: QRectF) -> None:
        top, size, colour = 3.0, self.size_in_use, sheet.theme.muted
        sheet.painter.setOpacity(0.35 if self._is_pending else 1)
        for line in self._lines:
            line.draw(sheet.painter, 5, top + line.ascent * size, size, colour, colour)
            top += line.height * size + _GAP


def _broken(latex: str, count: int) -> list[str]:
    """Into about so many lines, at signs that are outside all brackets."""
    depth, places = 0, []
    for token in _TOKEN.finditer(latex):
        depth += _DEPTHS.get(token[0], 0)
        if depth == 0 and token[0] in ("+", "-", "=") and not latex[: token.start()].rstrip().endswith("="):
            places.append(token.start())
    cuts = sorted({min(places, key=lambda place: abs(place - k * len(latex) / count)) for k in range(1, count)})
    lines = [latex[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True)]
    return [lines[0], *(r"\quad {}" + line for line in lines[1:])]
