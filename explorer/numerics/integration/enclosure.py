"""Interval arithmetic: the range of one operation of a formula, given the ranges of its operands.

Ends are not rounded outwards, since the ranges only decide where to look. Callers silence NumPy's warnings.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from explorer.numerics.formula.tree import COMPARISONS, Step, Steps

Interval = tuple[Any, Any]

_BRANCH_POINTS: dict[str, tuple[float, ...]] = {
    **dict.fromkeys(("sqrt", "cbrt", "ln", "log10", "log2", "acot", "acsch", "coth", "csch"), (0.0,)),
    **dict.fromkeys(("asin", "acos", "atanh", "asec", "acsc", "acoth"), (-1.0, 1.0)),
    **{"acosh": (1.0,), "asech": (0.0, 1.0), "log1p": (-1.0,)},
}
_TURNING_POINTS = {"abs": (0.0,), "cosh": (0.0,), "sech": (0.0,), "gamma": (1.4616321449683623,)}
_CRESTS = {"sin": math.pi / 2, "csc": math.pi / 2, "cos": 0.0, "sec": 0.0}
_POLES = {"tan": math.pi / 2, "sec": math.pi / 2, "cot": 0.0, "csc": 0.0}


def enclose(step: Step, steps: Steps, g: Callable[..., Any], operands: list[Interval]) -> tuple[Any, Any, Any]:
    """The least and the greatest value of g, and whether it may have a kink, a jump or a pole in between."""
    name = step.node.operator
    if name in COMPARISONS:
        (a, b), (c, d) = operands
        is_open = ~np.asarray((b < c) | (d < a) | ((a == b) & (c == d)))
        return np.where(is_open, 0.0, g(a, c)), np.where(is_open, 1.0, g(a, c)), is_open
    low, high = operands[0] if name == "^" else operands[-1]
    pole: Any = False
    rough: Any = False
    if len(operands) == 1:
        places = [low, high]
        for point in (*_BRANCH_POINTS.get(name, ()), *_TURNING_POINTS.get(name, ())):
            places.append(np.minimum(np.maximum(point, low), high))
        if name in ("acot", "acsch"):
            places.append(np.where(low < 0, np.minimum(-1e-320, high), low))  # They jump at 0.
        if name in _CRESTS:
            crest = _next(low, _CRESTS[name], math.pi)
            places += [np.minimum(crest, high), np.minimum(crest + math.pi, high)]
        values = [g(place) for place in places]
        for point in _BRANCH_POINTS.get(name, ()):
            rough = rough | ((low <= point) & (point <= high))
        if name in _POLES:
            pole = _next(low, _POLES[name], math.pi) <= high
        elif name in ("coth", "csch"):
            pole = rough
        elif name == "abs":
            rough = (low < 0) & (high > 0)
        elif name in ("sign", "floor", "ceil"):
            rough = values[0] != values[1]
        elif name in ("sin", "cos"):
            wide = ~(high - low < 2 * math.pi)
            values += [np.where(wide, end, np.nan) for end in (-1, 1)]
    else:
        first, second = operands
        if name == "/":
            second, pole = (low + 0.0, -(0.0 - high)), (low < 0) & (high > 0)  # A zero end takes the sign of the rest.
        elif name in ("min", "max"):
            rough = (first[0] < second[1]) & (second[0] < first[1])
        values = [g(u, v) for u in first for v in second]
        if name == "^" and steps[step.inputs[0]].varies:
            values += [g(np.minimum(np.maximum(0.0, low), high), v) for v in second]
            ratio = steps[step.inputs[1]].ratio
            if ratio is None or ratio.denominator > 1 or ratio < 0:
                rough = (low <= 0) & (high >= 0)
                pole = rough & (second[0] < 0) & (low < 0)
    if name.endswith("gamma"):
        pole = np.ceil(low) <= np.minimum(high, 0)
    least, greatest = values[0], values[0]
    for value in values[1:]:
        least, greatest = np.fmin(least, value), np.fmax(greatest, value)
    pole = pole | np.isnan(least)
    return np.where(pole, -np.inf, least), np.where(pole, np.inf, greatest), rough | pole


def _next(low: Any, phase: float, period: float) -> Any:
    """The first phase + k·period from `low` on."""
    return phase + period * np.ceil((low - phase) / period)
