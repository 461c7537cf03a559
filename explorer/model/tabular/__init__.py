"""From typed, pasted or saved text to numbers. Nothing here touches the disk.

`read_table` understands a text; `points_of` and `matrix_of` make a grid of its columns.
"""

from explorer.model.tabular.cells import Kind
from explorer.model.tabular.columns import Columns
from explorer.model.tabular.convert import matrix_of, points_of
from explorer.model.tabular.delimited import read_table
from explorer.model.tabular.entered import read_grid, read_points_text
from explorer.model.tabular.table import Row, Table

__all__ = ["Columns", "Kind", "Row", "Table", "matrix_of", "points_of", "read_grid", "read_points_text", "read_table"]
