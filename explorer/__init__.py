"""Numerics Explorer: a first graduate course in numerical analysis, as things one can grab."""

import sys
from typing import TYPE_CHECKING

from explorer.moved import Finder
from explorer.numerics.errors import InputError
from explorer.numerics.on_demand import on_demand

if TYPE_CHECKING:
    from explorer.api import catalogue, compute, figure, read_table, show

__version__ = "0.1.0"
__all__ = ["InputError", "catalogue", "compute", "figure", "read_table", "show"]
__getattr__, __dir__ = on_demand("explorer.api", __all__)
sys.meta_path.insert(0, Finder())
