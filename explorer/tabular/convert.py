"""The second stage: from chosen columns of a table to a grid."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from explorer.numerics.arrays import Array
from explorer.numerics.errors import InputError
from explorer.numerics.progress import checkpoint
from explorer.tabular.cells import Kind, kind_of, number_in, quoted, readings
from explorer.tabular.columns import Columns, matrix_columns, named_columns, point_columns, weight_column
from explorer.tabular.doubts import Doubt, Undecided
from explorer.tabular.grid import Grid
from explorer.tabular.limits import check_matrix, check_points
from explorer.tabular.plain_rows import PlainRows
from explorer.tabular.table import Row, Table, left_out


def points_of(table: Table, columns: Columns = None, width: int = 2) -> Grid:
    """Exactly the given columns, or `width` likely ones. Rows with a missing value are left out and counted."""
    table = joined(table)
    if columns is None or table.labels:
        table = upright(table, width)
    check_points(len(table.rows))
    if table.is_typed and not table.header and columns is None and table.width != width:
        example = "; ".join(" ".join(str(k * width + j) for j in range(width)) for k in range(2))
        raise InputError(f"Each point needs {width} numbers, not {table.width}; type them like [{example}].")
    chosen, notices = point_columns(table, width) if columns is None else (named_columns(table, columns), [])
    points, kept = _complete_rows(table, chosen, notices)
    names = _names(table, chosen)
    if len(chosen) == 1 and width == 2:
        y, typed = points.parts()
        points = Grid.of_parts(np.column_stack([kept + 1.0, y]), np.column_stack([np.full(len(y), None), typed]))
        names = ["", *names] if names else []
        notices.append("One column was read, as y against x = 1, 2, 3, …")
    elif columns is None and len(chosen) < width:
        raise InputError(f"Each point needs {width} numbers, not {len(chosen)}; add a column.")
    dropped = [table.rows[k].line for k in np.delete(np.arange(len(table.rows)), kept).tolist()]
    notices += left_out(dropped, "row", "with a missing or infinite value")
    points = Grid(points, names, [*table.notices, *notices])
    if columns is None and len(chosen) == width and (j := weight_column(table, chosen)) is not None:
        return points.with_side(Grid(_complete_rows(table, [j], [])[0].take(kept), [table.header[j]]))
    return points


def matrix_of(table: Table, columns: Columns = None) -> Grid:
    """The given columns, or all with numbers. Without one of its rows it is another matrix, so none may have a gap."""
    chosen, notices = matrix_columns(table) if columns is None else (named_columns(table, columns), [])
    # One written row is a list, such as the nodes of a spline, and may be longer than a matrix is wide.
    is_list = table.is_matrix and len(table.rows) == 1
    check_matrix(*((len(chosen), 1) if is_list else (len(table.rows), len(chosen))))
    notices += ["Left out the names of the rows."] if table.labels else []
    matrix = Grid(_all_rows(table, chosen, notices), _names(table, chosen), [*table.notices, *notices])
    return matrix.with_side(Grid(table.side)) if table.side else matrix


def joined(table: Table) -> Table:
    """With the right side as a last column, for whoever wants no system."""
    if not table.side:
        return table
    rows = [Row(line, [*cells, entry]) for (line, cells), entry in zip(table.rows, table.side, strict=True)]
    return replace(table, rows=rows, side=(), header=table.header and (*table.header, "b"))


def upright(table: Table, width: int) -> Table:
    """Turn a table that has a row for each coordinate, or a single long row of values."""
    if table.header or table.side:
        return table
    firsts = tuple(row.cells[0] for row in table.rows[: width + 1])
    is_labelled = not table.is_typed and all(kind_of(first) is Kind.TEXT for first in firsts)
    if table.is_typed:
        # Three pairs, where a point has three numbers, lack a column; they are not two points on their side.
        lies = bool(table.labels) or (len(table.rows) == width != table.width and not 1 < table.width < width)
    else:
        is_named_x = is_labelled and firsts[0].lower() in ("x", "t") and len(table.rows) == width
        lies = len(table.rows) in (1, width) and table.width > width + (not is_named_x)
    if not lies:
        return table
    columns = list(zip(*(row.cells for row in table.rows), strict=True))[is_labelled:]
    rows = [Row(table.rows[0].line, list(cells)) for cells in columns]
    notices = (*table.notices, *["Each column was read as a point."] * (width > 1 or not table.is_typed))
    return replace(table, rows=rows, header=firsts if is_labelled else table.labels, labels=(), notices=notices)


def _names(table: Table, chosen: Sequence[int]) -> list[str]:
    return [table.header[j] for j in chosen] if table.header else []


def _complete_rows(table: Table, chosen: Sequence[int], notices: list[str]) -> tuple[Grid, Array]:
    """Those with a number in every chosen column, and which they are."""
    if isinstance(table.rows, PlainRows):
        return table.rows.grid(chosen), np.arange(len(table.rows))
    numbers = _numbers(table, chosen, notices)
    if not (kept := [k for k, row in enumerate(numbers) if all(row)]):
        raise InputError("No row has a number in every chosen column; choose other columns.")
    return Grid([numbers[k] for k in kept]), np.array(kept)


def _all_rows(table: Table, chosen: Sequence[int], notices: list[str]) -> Grid:
    if isinstance(table.rows, PlainRows):
        return table.rows.grid(chosen)
    numbers = _numbers(table, chosen, notices)
    for row, values in zip(table.rows, numbers, strict=True):
        if not all(values):
            place = f" in column {table.label(chosen[values.index('')])}" if any(values) else ""
            raise InputError(f"Line {row.line} lacks a finite number{place}; fill it in or remove the row.")
    return Grid(numbers)


def _numbers(table: Table, chosen: Sequence[int], notices: list[str]) -> list[list[str]]:
    """The chosen cells as plain numbers; a missing one is empty."""
    if table.is_typed:
        return [[row.cells[j] for j in chosen] for row in table.rows]
    mark, numbers = table.decimal, []
    for k, row in enumerate(table.rows):
        checkpoint(k / len(table.rows))
        numbers.append([(mark and number_in(row.cells[j], mark)) or _doubtful(table, row, j) for j in chosen])
    if mark:
        other = "," if mark == "." else "."
        cells = (row.cells[j] for row in table.rows for j in chosen if other in row.cells[j])
        if cell := next((cell for cell in cells if len(readings(cell)) > 1), None):
            notice = f"Read {quoted(cell)} as {number_in(cell, mark)}, since the decimal mark is “{mark}”."
            notices.append(Doubt(notice))
    return numbers


def _doubtful(table: Table, row: Row, j: int) -> str:
    cell = row.cells[j]
    kind = kind_of(cell)
    if kind is Kind.MISSING:
        return ""
    numbers = list(dict.fromkeys(readings(cell).values()))
    if len(numbers) == 1 and not table.decimal:
        return numbers[0]
    place = f"Line {row.line}, column {table.label(j)}: {quoted(cell)}"
    if len(numbers) > 1:
        raise Undecided(
            f"{place} may mean {numbers[0]} or {numbers[1]}; "
            "add the first line “decimal=.” or “decimal=,” to name the decimal mark."
        )
    if numbers:
        raise Undecided(f"{place} does not fit the decimal mark “{table.decimal}”; use one mark throughout.")
    what = "a date or time" if kind is Kind.DATE else "text"
    raise InputError(f"{place} is {what}; put a plain number there or choose another column.")
