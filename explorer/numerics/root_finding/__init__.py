"""The algorithms of chapter 6: roots."""

from typing import TYPE_CHECKING

from explorer.numerics.on_demand import on_demand

if TYPE_CHECKING:
    from explorer.numerics.root_finding.library import find_fixed_point, find_root, solve_system

__all__ = ["find_fixed_point", "find_root", "solve_system"]
__getattr__, __dir__ = on_demand("explorer.numerics.root_finding.library", __all__)
