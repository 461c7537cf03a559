"""Numerics Explorer: a first graduate course in numerical analysis, as things one can grab."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from explorer.numerics.errors import InputError

if TYPE_CHECKING:
    from explorer.api import catalogue, compute, figure, read_table, show

__all__ = ["InputError", "catalogue", "compute", "figure", "read_table", "show"]


def __getattr__(name: str) -> Any:
    # On demand, so that importing one algorithm does not import the whole program.
    if name in __all__:
        return getattr(import_module("explorer.api"), name)
    raise AttributeError(f"module 'explorer' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
