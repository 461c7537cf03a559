"""The clipboard as a block of cells."""

from explorer.numerics.errors import InputError
from explorer.tabular import read_grid
from explorer.tabular.draft import Draft

_LONG = 100_000
"""Characters. Reading more takes long enough to be felt."""


def read_block(text: str, may_import: bool) -> tuple[Draft, tuple[str, ...]] | None:
    """The cells, and how they were read. None for a whole table with headings or a right side, where one may come."""
    if may_import and len(text) > _LONG:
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


def _with_gaps(text: str) -> Draft | None:
    """A spreadsheet's empty cells keep their places. The reader would leave their rows out."""
    rows = [line.split("\t") for line in text.rstrip("\r\n").splitlines()] if len(text) <= _LONG else []
    if not text.strip() or all(cell.strip() for row in rows for cell in row):
        return None
    block = Draft.of_texts(rows)
    return None if block.unreadable().any() else block
