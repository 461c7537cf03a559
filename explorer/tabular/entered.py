"""The one reader of text, whether it comes from a field, the clipboard or a file."""

from explorer.numerics.errors import InputError
from explorer.tabular.cells import quoted
from explorer.tabular.convert import matrix_of, points_of
from explorer.tabular.delimited import plain_lines, read_table
from explorer.tabular.grid import Grid
from explorer.tabular.harwell_boeing import is_harwell_boeing, read_harwell_boeing
from explorer.tabular.limits import SizeCheck, check_bytes, check_entries, check_matrix, check_points
from explorer.tabular.matrix_market import is_matrix_market, matrix_market_table
from explorer.tabular.octave import is_octave, read_octave
from explorer.tabular.table import Table
from explorer.tabular.written import written_table


def read_text(
    text: str,
    *,
    separator: str | None = None,
    decimal: str | None = None,
    header: int | None = None,
    sheet: str | int | None = None,
    check: SizeCheck = check_entries,
) -> Table:
    """Any notation. To choose a separator, a decimal mark or a header is to ask for `read_table`."""
    check_bytes(len(text))
    if (separator, decimal, header) == (None, None, None) and (table := _notation(plain_lines(text), sheet, check)):
        if sheet is not None and not table.sheet and str(sheet) != "1":
            raise InputError(f"There is no sheet {quoted(str(sheet))}; this text is a single table.")
        return table
    return read_table(text, separator=separator, decimal=decimal, header=header, sheet=sheet, check=check)


def read_grid(value: object) -> Grid:
    """A grid from a sequence, an array, or typed or pasted text. Text always gives two dimensions."""
    if not isinstance(value, str):
        return value if isinstance(value, Grid) else Grid(value)
    return matrix_of(read_text(value, check=check_matrix))


def read_points_text(text: str, width: int = 2) -> Grid:
    """Typed or pasted points, n×width."""
    return points_of(read_text(text, check=check_points), width=width)


def is_table(text: str) -> bool:
    """Whether this text is read as a table, with columns or sheets to choose from."""
    check_bytes(len(text))
    try:
        table = _notation(plain_lines(text), None, check_entries)
    except InputError as error:
        return bool(getattr(error, "sheets", ()))
    return table is None or not table.is_typed or bool(table.sheets)


def _notation(text: str, sheet: str | int | None, check: SizeCheck) -> Table | None:
    if is_matrix_market(text):
        return matrix_market_table(text, check)
    if is_harwell_boeing(text):
        return read_harwell_boeing(text, check)
    return read_octave(text, sheet, check) if is_octave(text) else written_table(text, sheet, check)
