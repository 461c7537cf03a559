"""Tables, matrices, lectures and figures on disk. No Qt."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from explorer.files.tables import open_table, read_matrix, read_points

__all__ = ["open_table", "read_matrix", "read_points"]


def __getattr__(name: str) -> Any:
    # On demand, since the window opens without any reader.
    if name in __all__:
        return getattr(import_module("explorer.files.tables"), name)
    raise AttributeError(f"module 'explorer.files' has no attribute {name!r}")
