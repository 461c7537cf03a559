"""The algorithms of chapter 1: floating point."""

from typing import TYPE_CHECKING

from explorer.numerics.on_demand import on_demand

if TYPE_CHECKING:
    from explorer.numerics.floating_point.library import System, add_up, bits_of, decode, digits_of, round_into

__all__ = ["System", "add_up", "bits_of", "decode", "digits_of", "round_into"]
__getattr__, __dir__ = on_demand("explorer.numerics.floating_point.library", __all__)
