"""The algorithms of chapter 2: interpolation."""

from typing import TYPE_CHECKING

from explorer.numerics.on_demand import on_demand

if TYPE_CHECKING:
    from explorer.numerics.interpolation.library import (
        b_spline_curve,
        bezier_curve,
        cubic_spline,
        hermite_interpolant,
        interpolate,
        place_nodes,
        spline_curve,
    )

__all__ = [
    "b_spline_curve",
    "bezier_curve",
    "cubic_spline",
    "hermite_interpolant",
    "interpolate",
    "place_nodes",
    "spline_curve",
]
__getattr__, __dir__ = on_demand("explorer.numerics.interpolation.library", __all__)
