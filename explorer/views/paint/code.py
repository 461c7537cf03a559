"""Source code, with keywords, comments and docstrings set off."""

import io
import keyword
import tokenize
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from typing import Any

from PySide6.QtCore import QRectF

from explorer.model.listing import source
from explorer.model.marks import Role
from explorer.model.markup import verbatim
from explorer.model.panels import Code
from explorer.views.paint.sheet import BODY, SMALL, Sheet, Spot, Viewing, paint_panel
from explorer.views.paint.text import measured

Line = list[tuple[str, Role]]
_INDENT = 2


@dataclass(frozen=True, eq=False)
class Listing(Code):
    """With the lines that call the functions, and a button that copies it all."""

    call: str
    copy: Callable[[], None]


@lru_cache(maxsize=16)
def source_lines(functions: tuple[Callable[..., Any], ...], call: str = "") -> list[Line]:
    """Each character with its role."""
    text = source(functions) + (f"\n{call}\n" if call else "")
    lines = [[(letter, Role.EXACT) for letter in line] for line in text.split("\n")]
    for token in tokenize.generate_tokens(io.StringIO(text).readline):
        roles = {tokenize.COMMENT: Role.RIVAL, tokenize.STRING: Role.RIVAL}
        if role := Role.APPROXIMATION if keyword.iskeyword(token.string) else roles.get(token.type):
            (first, start), (last, end) = token.start, token.end
            for row in range(first, last + 1):
                span = slice(start if row == first else 0, end if row == last else None)
                lines[row - 1][span] = [(letter, role) for letter, _ in lines[row - 1][span]]
    return lines[:-1]


def _folded(line: Line, columns: int) -> list[Line]:
    """With half the indentation, and broken at spaces where it is too long."""
    depth = next((k for k, (letter, _) in enumerate(line) if letter != " "), 0)
    line, margin = line[depth // _INDENT :], [(" ", Role.EXACT)] * min(depth // _INDENT + 4, columns // 3)
    rows = []
    while len(line) > columns:
        cut = next((k for k in range(columns, columns // 2, -1) if line[k][0] == " "), columns)
        rows.append(line[:cut])
        line = margin + line[cut:]
    return [*rows, line]


@paint_panel.register
def _code(code: Code, sheet: Sheet, rect: QRectF, viewing: Viewing) -> None:
    room = sheet.heading(code.title, rect)
    sheet.box(room, sheet.theme.chrome)
    room = room.adjusted(10, 8, -2, -6)
    lines = source_lines(tuple(code.functions), code.call if isinstance(code, Listing) else "")
    if isinstance(code, Listing) and sheet.style.live:
        box = QRectF(rect.right() - 59, rect.top() + 1, 58, 22)
        sheet.chip("Copy", box)
        sheet.spots.append(Spot(("copy",), box, "Copy the code", click=code.copy))
    for size in range(BODY + 3, SMALL - 1, -1):  # The largest at which nothing scrolls and little is folded.
        advance, pitch = measured("0" * 20, size, typeface="code").width / 20, 1.4 * size
        rows = [row for line in lines for row in _folded(line, max(int((room.width() - 8) / advance), 12))]
        if len(rows) * pitch <= room.height() and len(rows) <= 1.2 * len(lines) + 1:
            break
    scroll = sheet.scrolled(viewing, room, len(rows) * pitch)
    with sheet.saved(room):
        for k in range(int(scroll / pitch), min(int((scroll + room.height()) / pitch) + 1, len(rows))):
            x, y = room.left(), room.top() + (k + 0.5) * pitch - scroll
            for role, letters in groupby(rows[k], key=lambda pair: pair[1]):
                text = measured(verbatim("".join(letter for letter, _ in letters)), size, typeface="code")
                sheet.write(text, x, y, sheet.theme.of(role))
                x += text.width
