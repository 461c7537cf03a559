"""The first stage for data that come in cells already: a worksheet or an array."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from explorer.numerics.errors import InputError
from explorer.numerics.progress import checkpoint
from explorer.tabular.cells import decimal_mark, quoted, readings
from explorer.tabular.doubts import Doubt, header_of_numbers
from explorer.tabular.layout import Block, arrange, find_blocks, first_row
from explorer.tabular.limits import SizeCheck, check_cells
from explorer.tabular.table import Row, Table, left_out

_HEAD_ROWS = 1000
_FOOTER = 20
_BETWEEN_CELLS = "\t"


def table_of_cells(
    cells: Sequence[Sequence[Any]], top: int, block: int, decimal: str | None, header: int | None, check: SizeCheck
) -> Table:
    """The `block`-th table of a worksheet whose first row has the number `top`. Its `sheets` number all of them."""
    counts = [count for row in cells if (count := sum(type(cell) in (int, float) for cell in row))]
    check(len(counts) - _FOOTER, max(counts[len(counts) // 2] - 1, 1) if counts else 1)
    decimal = decimal or decimal_mark(([cell.strip() for cell in row if type(cell) is str] for row in cells), "")
    rows, blank = [], []
    for k, values in enumerate(cells):
        checkpoint(k / len(cells))
        if any(texts := [_text(value, decimal) for value in values]):
            rows.append(Row(top + k, texts))
        else:
            blank.append(top + k)
    notices: list[str] = []
    given: list[str] | None = None if header is None else []
    if header:
        notices += left_out([row.line for row in rows if row.line < header], "line", "above the header")
        given = next((row.cells for row in rows if row.line == header), [])
        rows = [row for row in rows if row.line > header]
    blocks = find_blocks(rows, first_row(rows[:_HEAD_ROWS]))
    if block > len(blocks):
        raise InputError(f"There is no table {block} in this sheet; choose one from 1 to {len(blocks)}.")
    chosen, given = _without_margin(blocks.pop(block - 1), given)
    body, names, remarks = arrange(chosen, _BETWEEN_CELLS, [], given)
    if others := sum(len(other.rows) for other in blocks):
        notices.append(Doubt(f"Read the table from line {body[0].line} and left out {others:,} rows of other tables."))
    # Calamine gives an error such as #DIV/0! as an empty cell, so a row of them must not vanish as a gap would.
    end = top + len(cells) if body[-1].line == rows[-1].line else body[-1].line
    remarks += left_out([line for line in blank if body[0].line < line < end], "row", "with only empty or error cells")
    remarks += header_of_numbers(body) if header is None and not names else []
    return Table(body, names, "", decimal, tuple(map(str, range(1, len(blocks) + 2))), (*notices, *remarks))


def check_array(shape: Sequence[int], check: SizeCheck) -> None:
    """Before the entries are loaded."""
    if len(shape) > 2:
        raise InputError(f"The array has {len(shape)} dimensions; save one or two of them.")
    rows, columns = (*shape, 1, 1)[:2]
    if rows < 1 or columns < 1:
        raise InputError("The array is empty; save one with numbers.")
    check(rows, columns)
    check_cells(rows, columns)
    if rows <= 3:  # It may hold a point in each column.
        check(columns, 1)


def table_of_array(array: np.typing.NDArray[Any], header: Sequence[str] = ()) -> Table:
    """One dimension is a column. The fields of a structured array are named columns."""
    for kind in [array.dtype[name] for name in array.dtype.names or ()] or [array.dtype]:
        if kind.kind not in "biufMU":
            held = "complex numbers" if kind.kind == "c" else "no plain numbers"
            raise InputError(f"The array holds {held}; save real numbers.")
    if array.dtype.names:
        header, values = array.dtype.names, array.ravel().tolist()
    else:
        array = array.astype({"b": np.uint8, "M": str}.get(array.dtype.kind, array.dtype), copy=False)
        values = array.reshape(len(array) if array.ndim else 1, -1).tolist()
    rows = []
    for k, row in enumerate(values):
        checkpoint(k / len(values))
        rows.append(Row(k + 1, [_text(value, ".") for value in row]))
    return Table(rows, tuple(header), is_array=True)


def named_sheet(sheet: str | int, names: Sequence[str]) -> str:
    """By its name, or by its number from 1."""
    wanted = str(sheet).strip()
    found = [name for name in names if name == sheet] or [n for n in names if n.strip().casefold() == wanted.casefold()]
    found = found or [name for k, name in enumerate(names, start=1) if str(k) == wanted]
    if not found:
        raise InputError(f"There is no sheet {quoted(wanted)}; choose among {listed(names)}.")
    return found[0]


def other_sheets(chosen: str, names: Sequence[str], noun: str, also: str = "the file also has") -> tuple[str, ...]:
    """The notice for a sheet that nobody asked for."""
    others = [name for name in names if name != chosen]
    return (Doubt(f"Read the {noun} {quoted(chosen)}; {also} {listed(others)}."),) if others else ()


def listed(names: Sequence[str]) -> str:
    return ", ".join(map(quoted, names[:10])) + (", …" if len(names) > 10 else "")


def _text(value: Any, decimal: str | None) -> str:
    """True numbers are written to suit the decimal mark of those that were stored as text."""
    if type(value) is not float:
        return str(value).strip()
    text = repr(value).removesuffix(".0")
    if decimal is None and len(set(readings(text).values())) > 1:
        return text + "0"
    return text.replace(".", ",") if decimal == "," else text


def _without_margin(block: Block, header: list[str] | None) -> tuple[Block, list[str] | None]:
    """Without the empty columns to the left of the table. A title may stand in them."""
    names = [header] if header else [row.cells for row in block.above[-1:] if sum(map(bool, row.cells)) > 1]
    margin = min(map(_indent, [*names, *(row.cells for row in block.rows)]))
    if not margin:
        return block, header
    above = [Row(line, cells[min(margin, _indent(cells)) :]) for line, cells in block.above]
    rows = [Row(line, cells[margin:]) for line, cells in block.rows]
    return Block(above, rows, block.remarks), header and header[margin:]


def _indent(cells: list[str]) -> int:
    return next(j for j, cell in enumerate(cells) if cell)
