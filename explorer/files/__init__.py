"""Tables, matrices, lectures and figures on disk. No Qt."""

from typing import TYPE_CHECKING

from explorer.numerics.on_demand import on_demand

if TYPE_CHECKING:
    from explorer.files.tables import open_table, read_columns, read_matrix, read_points

__all__ = ["open_table", "read_columns", "read_matrix", "read_points"]
__getattr__, __dir__ = on_demand("explorer.files.tables", __all__)  # The window opens without any reader.
