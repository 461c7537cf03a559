"""The clipboard as a block of cells."""

from explorer.numerics.errors import InputError
from explorer.tabular import read_grid
from explorer.tabular.draft import Draft
from explorer.tabular.grid import Grid
from explorer.tabular.limits import MAX_POINTS, check_cells
from explorer.tabular.plain_rows import plain_rows

LONG = 100_000
"""Characters. Reading more takes long enough to be felt."""


Block = tuple[Draft, tuple[str, ...]]


def read_block(text: str, may_import: bool, has_side: bool) -> Block | None:
    """The cells, and how they were read. None for a whole table with headings or a right side, where one may come."""
    if len(text) > LONG:
        # An import runs in the background, but would not know that the last column is b.
        if (has_side or not may_import) and (block := _plain(text)):
            return block, ()
        if may_import:
            return None
    if block := _with_gaps(text):
        return block, ()
    try:
        grid = read_grid(text)
    except InputError as error:
        if may_import:
            return None
        raise InputError(f"Nothing was pasted. {error}") from None
    if may_import and (grid.names or grid.notices or grid.side is not None):
        return None
    block = Draft.of(grid)
    if grid.side is not None:
        block = block.with_block(0, block.shape[1], Draft.of(grid.side))
    return block, grid.notices


def _plain(text: str) -> Draft | None:
    """Decimals between tabs leave nothing to guess, which is most of the reader's time."""
    rows = plain_rows(text.replace("\r\n", "\n").removesuffix("\n"), "\t", ".") if _may_fit(text) else None
    return Draft.of(rows.grid(range(rows.numbers.shape[1]))) if rows else None


def _with_gaps(text: str) -> Draft | None:
    """A spreadsheet's empty cells keep their places. The reader would leave their rows out."""
    rows = [line.split("\t") for line in text.rstrip("\r\n").splitlines()] if _may_fit(text) else []
    if not text.strip() or all(cell.strip() for row in rows for cell in row):
        return None
    check_cells(len(rows), width := max(map(len, rows)))
    filled = {i * width + j: word for i, row in enumerate(rows) for j, cell in enumerate(row) if (word := cell.strip())}
    block = Draft.blank(len(rows), width)
    try:
        block.numbers.flat[list(filled)], block.typed.flat[list(filled)] = Grid(list(filled.values())).parts()
    except InputError:
        return None
    return block


def _may_fit(text: str) -> bool:
    return text.count("\t") + text.count("\n") <= 2 * MAX_POINTS
