"""The error of each unknown, for systems too large to show their digits."""

from explorer.lessons.axes import index_axis, positive
from explorer.lessons.convergence_plot import rounding_level
from explorer.model.marks import Dots, Role
from explorer.model.panels import Axis, Plot
from explorer.numerics.arithmetic import Arithmetic
from explorer.numerics.arrays import Array, Floats


def error_plot(errors: Floats, found: Array, arithmetic: Arithmetic) -> Plot:
    """Only the unknowns with the indices `found` have their dots, but the axes have room for all."""
    epsilon, sizes = float(arithmetic.unit_roundoff), positive(errors)
    marks = [rounding_level(epsilon, "$ε$"), Dots(found + 1, errors[found], Role.ERROR, weight="thin")]
    return Plot(
        marks,
        index_axis("unknown $i$", len(errors)),
        Axis("relative error", (epsilon / 100, max(100 * epsilon, 3 * sizes.max(initial=0))), log=True),
        title="The error of each $x_i$",
    )
