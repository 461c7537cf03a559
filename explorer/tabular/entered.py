"""Text in a field, which is either typed like program text or pasted from a table."""

import re
from contextlib import suppress

from explorer.numerics.errors import InputError
from explorer.tabular.cells import Kind, kind_of, quoted
from explorer.tabular.convert import matrix_of, points_of
from explorer.tabular.delimited import read_table
from explorer.tabular.grid import Grid
from explorer.tabular.limits import MAX_ENTRIES, MAX_POINTS, SizeCheck, check_bytes, check_matrix, check_points
from explorer.tabular.literal import Rows, is_literal, read_literal

_FORMULA = re.compile(r"pi|[π√^*(]|\be\b")
_LONGEST_TYPED = 20_000
_SURE_ENTRY = re.compile(r"\d[])]*(?:, |[ ;\t\n]|,(?=[-\[(]|\d+[.,]|\d+[])],? ?(?:[][()]|$)))")


def read_grid(value: object) -> Grid:
    """A grid from a sequence, an array, or typed or pasted text. Text always gives two dimensions."""
    if not isinstance(value, str):
        return value if isinstance(value, Grid) else Grid(value)
    rows = _typed_rows(value, MAX_ENTRIES, check_matrix)
    if rows is None:
        return matrix_of(read_table(value, check=check_matrix))
    # One typed row is a list, such as the nodes of a spline, and may be longer than a matrix is wide.
    check_matrix(*((len(rows), len(rows[0])) if len(rows) > 1 else (len(rows[0]), 1)))
    return Grid(rows)


def read_points_text(text: str, width: int = 2) -> Grid:
    """Typed or pasted points, n×width."""
    rows = _typed_rows(text, MAX_POINTS * width, check_points)
    if rows is None:
        return points_of(read_table(text, check=check_points), width=width)
    notices = []
    # Three pairs, where a point has three numbers, lack a column; they are not two points on their side.
    if len(rows) == width != len(rows[0]) and not 1 < len(rows[0]) < width and len({len(row) for row in rows}) == 1:
        rows = [list(point) for point in zip(*rows, strict=True)]
        notices = ["Each column was read as a point."] if width > 1 else []
    check_points(len(rows))
    if len(rows[0]) != width:
        example = "; ".join(" ".join(str(k * width + j) for j in range(width)) for k in range(2))
        raise InputError(f"Each point needs {width} numbers, not {len(rows[0])}; type them like [{example}].")
    return Grid(rows, notices=notices)


def is_table(text: str) -> bool:
    """Whether this text is read as a table, with columns to choose from."""
    check_bytes(len(text))
    return not is_literal(text) and _typed_rows(text, MAX_ENTRIES, check_matrix) is None


def _typed_rows(text: str, most: int, check: SizeCheck) -> Rows | None:
    """The entries of program text; None for a pasted table."""
    check_bytes(len(text))
    if is_literal(text):
        if len(text) > 2 * most and _SURE_ENTRY.subn("", text, count=most + 1)[1] > most:
            check(most + 1, 1)
        return _without_dates(read_literal(text))
    if len(text) <= _LONGEST_TYPED and ";" not in text and _FORMULA.search(text):
        with suppress(InputError):  # Entries such as pi/2 are typed, and a header such as t (s) is pasted.
            rows = _without_dates(read_literal(text))
            Grid(rows)
            return rows
    return None


def _without_dates(rows: Rows) -> Rows:
    """2024-01-31 would pass for a subtraction."""
    for row in rows:
        for entry in row:
            if len(entry) > 7 and max(entry.count("-"), entry.count("/")) > 1 and kind_of(entry) is Kind.DATE:
                raise InputError(f"{quoted(entry)} is a date; put a plain number there.")
    return rows
