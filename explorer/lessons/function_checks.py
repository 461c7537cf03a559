"""The checks and notices of lessons on a function over an interval."""

from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from explorer.model.rounded import equal_to_few
from explorer.model.scene import Notice
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula


def require_interval(a: float | Fraction, b: float | Fraction, parameter: str = "b") -> None:
    if not a < b:
        raise InputError("The interval must run from left to right; make a less than b.", parameter=parameter)


def limit_notices(f: Formula, x: ArrayLike) -> list[Notice]:
    """Says so where the value of f at one of these places is a limit."""
    places = f.limits_used(np.asarray(x, dtype=float))[:3]
    if not len(places):
        return []
    return [Notice("info", f"The formula has no value at $x$ {equal_to_few(places)}, so its limit is used.")]


def require_room(a: float, b: float, least: float = 1e-300) -> None:
    """An interval in which thousands of nodes are still distinct doubles."""
    require_interval(a, b)
    if b - a < max(1e-9 * max(abs(a), abs(b)), least):
        raise InputError("The interval is too narrow for distinct nodes; move b further from a.", parameter="b")
