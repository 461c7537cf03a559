"""The error of each unknown, for systems too large to show their digits."""

import numpy as np

from explorer.lessons.axes import index_axis, positive
from explorer.model.marks import Dots, Role, Rule
from explorer.model.panels import Axis, Plot
from explorer.numerics.arithmetic import Arithmetic, exact, is_finite, to_float
from explorer.numerics.arrays import Array, Floats


def entry_errors(x: Array, true: Array) -> Floats:
    """Each over the largest true entry."""
    scale = abs(true).max() or 1
    pairs = zip(x, true, strict=True)
    return np.array(
        [to_float(abs(exact(value) - wanted) / scale) if is_finite(value) else np.inf for value, wanted in pairs]
    )


def error_plot(errors: Floats, found: Array, arithmetic: Arithmetic) -> Plot:
    """Only the unknowns with the indices `found` have their dots, but the axes have room for all."""
    epsilon, sizes = float(arithmetic.unit_roundoff), positive(errors)
    marks = [Rule(y=[epsilon], line="dotted", text="$ε$"), Dots(found + 1, errors[found], Role.ERROR, weight="thin")]
    return Plot(
        marks,
        index_axis("unknown $i$", len(errors)),
        Axis("relative error", (epsilon / 100, max(100 * epsilon, 3 * sizes.max(initial=0))), log=True),
        title="The error of each $x_i$",
    )
