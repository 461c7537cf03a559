"""From typed, pasted or saved text to numbers. Nothing here touches the disk.

`read_text` understands a text in any notation, and `read_table` one with separators;
`points_of` and `matrix_of` make a grid of its columns.
"""

from typing import TYPE_CHECKING

from explorer.numerics.on_demand import on_demand

if TYPE_CHECKING:
    from explorer.tabular.library import (
        Columns,
        Kind,
        Row,
        Table,
        matrix_of,
        points_of,
        read_grid,
        read_points_text,
        read_table,
        read_text,
    )

__all__ = [
    "Columns",
    "Kind",
    "Row",
    "Table",
    "matrix_of",
    "points_of",
    "read_grid",
    "read_points_text",
    "read_table",
    "read_text",
]
__getattr__, __dir__ = on_demand("explorer.tabular.library", __all__)  # The window opens without any reader.
