"""Tables and matrices on disk. No Qt."""

from explorer.files.tables import open_table, read_matrix, read_points

__all__ = ["open_table", "read_matrix", "read_points"]
