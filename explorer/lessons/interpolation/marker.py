"""The point x̄ among draggable points: where it goes when the data change, and the shading beyond them."""

import math
import sys
from typing import Any

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.gestures import at_handle
from explorer.model.altering import altered
from explorer.model.marks import Band, Label, Mark, Range, Role, Segments
from explorer.model.parameter import Changes
from explorer.numerics.arrays import Floats, Function
from explorer.numerics.number import read_number

_FARTHEST = 1e300  # The limit of a real parameter.

_MOST_HELD = 8
_SHARES = np.linspace(0, 1, 41)


def marker_following(x: Floats, lesson: Any) -> Changes:
    """For `follow`: an example's x̄ goes among the new nodes, and says so. One that the user chose stays."""
    if not (moved := marker_inside(x, lesson.at)) or not (lesson.at.notices or lesson.from_example("at") is not None):
        return {}
    at = read_number(moved["at"])
    return {"at": at.noted(f"The place to evaluate at lay outside the new nodes, so it was moved to {at.text}.")}


def marker_inside(x: Floats, at: float) -> Changes:
    """If x̄ is outside these nodes, moves it to a short decimal between the middle two.

    A gesture names `at` among its changes, so that x̄ stays put during a drag.
    """
    if x.min() <= at <= x.max():
        return {}
    nodes = np.sort(x)
    left, right = float(nodes[len(x) // 2 - 1]), float(nodes[len(x) // 2])
    middle = min(max(left / 2 + right / 2, -_FARTHEST), _FARTHEST)
    shortened = (float(f"{middle:.{digits}g}") for digits in range(1, 17))
    return {"at": next((short for short in (0.0, *shortened) if abs(short - middle) <= right / 8 - left / 8), middle)}


def marker(at: float, value: float, y_range: Range) -> list[Mark]:
    """The handle x̄ on a curve, with a line down to the axis."""
    low, high = y_range
    height = low if math.isnan(value) else min(max(value, low), high)
    foot = max(low - 10 * (high - low), -_FARTHEST)
    return [
        Segments(at, height, at, foot, Role.GUIDE, line="dotted", weight="thin", fit=False),
        altered(at_handle(at, height), tags=()),
        Label(at, height, r"$\bar x$", fit=False),  # Above, where the line does not cross it.
    ]


def extrapolation_bands(x: Floats, label: str = "") -> list[Band]:
    return [Band(x=side, label=label) for side in ((-math.inf, float(x.min())), (float(x.max()), math.inf))]


def widened(limits: Range, values: Floats, reach: float) -> Range:
    """Makes room for the finite values, but by no more than `reach` times the length at either end."""
    low, high = limits
    finite = values[np.isfinite(values)]
    room = reach * (high - low)
    lowest, highest = float(finite.min(initial=low)), float(finite.max(initial=high))
    return bounded((max(lowest, low - room), min(highest, high + room)))


def holding(limits: Range, curve: Function, nodes: Floats) -> Range:
    """Makes room for a curve that would be largely out of sight, as it is when two of a few nodes are close.

    Through many points it swings so far that they would all lie on one line.
    """
    if not 1 < len(nodes) <= _MOST_HELD:
        return limits
    heights = np.asarray(curve((1 - _SHARES) * nodes.min() + _SHARES * nodes.max()), dtype=float)
    heights = np.sort(heights[np.abs(heights) < 1e300])
    if np.count_nonzero((heights < limits[0]) | (heights > limits[1])) < len(_SHARES) / 3:
        return limits
    return widened(spread([*limits, *heights[4:-4]]), heights, reach=1)  # The few beside a pole count for less.


def bounded(limits: Range) -> Range:
    """A margin added to data near the largest double would be infinite."""
    return max(limits[0], -sys.float_info.max), min(limits[1], sys.float_info.max)
