"""From typed, pasted or saved text to numbers. Nothing here touches the disk."""

from explorer.model.grid import Grid
from explorer.model.tabular.literal import read_literal

__all__ = ["read_grid"]


def read_grid(value: object) -> Grid:
    """A grid from a sequence, an array, or typed or pasted text. Text always gives two dimensions."""
    if isinstance(value, Grid):
        return value
    return Grid(read_literal(value) if isinstance(value, str) else value)
