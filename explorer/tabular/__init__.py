"""From typed, pasted or saved text to numbers. Nothing here touches the disk.

`read_text` understands a text in any notation, and `read_table` one with separators;
`points_of` and `matrix_of` make a grid of its columns.
"""

from explorer.tabular.cells import Kind
from explorer.tabular.columns import Columns
from explorer.tabular.convert import matrix_of, points_of
from explorer.tabular.delimited import read_table
from explorer.tabular.entered import read_grid, read_points_text, read_text
from explorer.tabular.table import Row, Table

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
