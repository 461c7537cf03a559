"""Where data can be read in more than one way. The window then asks; elsewhere these are a notice or a refusal."""

import re
from collections.abc import Sequence
from itertools import pairwise

from explorer.numerics.errors import InputError
from explorer.tabular.cells import Kind, kind_of
from explorer.tabular.table import Row

_WHOLE = re.compile(r"[0-9]{1,9}")
_YEARS = range(1800, 2200)
_TELLING_ROWS = 30


class Doubt(str):
    """A notice about a guess."""


class Undecided(InputError):
    """A refusal that another sheet, separator, decimal mark or header may lift."""

    sheets: tuple[str, ...] = ()


class NoNumbers(InputError):
    """Prose or nothing, such as the cover sheet of a workbook."""


def header_of_numbers(rows: Sequence[Row]) -> list[str]:
    """A notice if the first row looks like names: rising whole numbers over decimals, or years over other numbers."""
    first, below = rows[0], rows[1:_TELLING_ROWS]
    columns = [j for j, cell in enumerate(first.cells[:100]) if kind_of(cell) is Kind.NUMBER]
    if len(columns) < 2 or len(below) < 2 or not all(_WHOLE.fullmatch(first.cells[j]) for j in columns):
        return []
    names = [int(first.cells[j]) for j in columns]
    cells = [row.cells[j] for row in below for j in columns]
    wholes = [int(cell) for cell in cells if _WHOLE.fullmatch(cell)]
    is_over_decimals = sum("." in cell or "," in cell for cell in cells) >= 0.9 * len(cells)
    are_years = all(name in _YEARS for name in names) and 4 * sum(whole in _YEARS for whole in wholes) < len(cells)
    if all(a < b for a, b in pairwise(names)) and (is_over_decimals or are_years):
        return [Doubt(f"Line {first.line} was read as data. If it names the columns, remove it or make it the header.")]
    return []
