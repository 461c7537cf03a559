"""What the challenges on integration share."""

import math

from explorer.model.goals import Goal, below
from explorer.numerics.formula import Formula


def error_below(target: float) -> Goal:
    return below(lambda it: abs(it["error"]), target, "Error")


def constant_in(f: Formula, original: str) -> float:
    """The value of the original formula's one constant; nan if anything else has changed."""
    if f.latex != Formula(original).latex or len(f.constants) != 1:
        return math.nan
    return float(Formula(f.constants[0][1])(0.0))
