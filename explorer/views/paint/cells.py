"""One entry of a table or a matrix."""

from functools import lru_cache
from typing import Any

import numpy as np
from PySide6.QtCore import QRectF

from explorer.model.marks import Role
from explorer.model.numerals import show
from explorer.model.panels import Cell
from explorer.model.rounded import entry_text
from explorer.views.paint.sheet import Sheet
from explorer.views.paint.text import Text, measured

LIT = 0.15


def cell_of(entry: Any) -> Cell:
    return entry if isinstance(entry, Cell) else Cell(entry)


def words_of(cell: Cell, digits: int, zeros: bool = False) -> str:
    if cell.text is not None:
        return cell.text
    if type(cell.value) in (float, np.float64):
        return _double_words(cell.value, digits, zeros)
    return "" if cell.value is None else show(cell.value, digits, zeros=zeros)


@lru_cache(maxsize=2048)
def _double_words(value: float, digits: int, zeros: bool) -> str:
    return show(value, digits, zeros=zeros)


def entry_words(cell: Cell, digits: int) -> str:
    """In a matrix, where a rounded 6 would pass for an exact one."""
    if cell.text is not None or cell.value is None or isinstance(cell.value, str):
        return words_of(cell, digits)
    return (_double_entry if type(cell.value) in (float, np.float64) else entry_text)(cell.value, digits)


_double_entry = lru_cache(maxsize=4096)(entry_text)


@lru_cache(maxsize=2048)
def text_of(words: str, size: float) -> Text:
    number = words.removeprefix("≈ ")
    is_number = number.lstrip("≈−(")[:1].isdigit() and " " not in number
    return measured(words, size, typeface="figures" if is_number else "text")


def paint_cell(sheet: Sheet, cell: Cell, words: str, box: QRectF, x: float, size: float, align: float) -> None:
    theme, y = sheet.theme, box.center().y()
    if cell.lit:
        sheet.tile(box.adjusted(1, 1, -1, -1), theme.tint(theme.of(cell.lit), LIT))
    colour = theme.axis if cell.faint else theme.of(cell.role or Role.EXACT)
    if cell.correct is None:
        sheet.write(text_of(words, size), x, y, colour, align)
    else:
        sheet.write_digits(words, cell.correct, x, y, size, theme.of(Role.ERROR) if cell.lost else colour, align)
