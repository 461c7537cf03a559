"""Vectors in the plane and as bars, and the unit balls of their norms."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from explorer.model import kinds
from explorer.model.marks import Bars, Curve, Line, Mark, Role, Segments
from explorer.model.numerals import show
from explorer.model.panels import Axis
from explorer.model.parameter import Shown
from explorer.model.scene import Action
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.arrays import Array, Floats, Scalar
from explorer.numerics.errors import InputError
from explorer.numerics.linear_systems.norms import unit_circle
from explorer.numerics.number import Number

USUAL_NORMS = (1, 2, math.inf)
DEGREES = np.arange(361.0)
MOST_HANDLES = 30
_MOST_BARS = 100


class Exponent(kinds.Real):
    """The p of a p-norm."""

    def __init__(self, **shown: Unpack[Shown]) -> None:
        super().__init__(
            2, "Norm $p$, from 1 to ∞", low=1, high=math.inf, slider=(1, 20), log=True, finite=False, **shown
        )

    def parse(self, value: object) -> Number:
        if math.isnan(p := super().parse(value)):
            raise InputError("Give a number of at least 1, or inf.")
        return p


def usual_norms(p: float) -> list[Action]:
    return [Action(f"$p$ = {show(usual)}", {"p": usual}, on=p == usual) for usual in USUAL_NORMS]


@lru_cache(maxsize=8)
def ball(p: float) -> Floats:
    return unit_circle(np.radians(DEGREES), p)


def indexed(symbol: str, p: float) -> str:
    """The symbol with the subscript p: its value where that is short."""
    index = show(float(p), 4)
    return f"${symbol}_{{{index if len(index) <= 4 and (p == math.inf or float(f'{p:.4g}') == p) else 'p'}}}$"


def reach(values: Array | Sequence[Scalar]) -> float:
    """A round number above the size of all the finite values, which small changes of them leave alone."""
    sizes = abs(to_floats(values))
    largest = min(max(float(sizes[np.isfinite(sizes)].max(initial=0)) or 1.0, 1e-300), 1e300) * 1.1
    power = 10.0 ** math.floor(math.log10(largest))
    return next(step * power for step in (1.5, 2, 3, 4, 6, 8, 10, 15) if step * power >= largest)


def surrounding(points: Floats) -> tuple[Floats, float]:
    """The round centre and radius of a square that holds these rows with room to spare."""
    low, high = points.min(axis=0) / 2, points.max(axis=0) / 2
    radius = reach(1.2 * (high - low))
    return np.round((low + high) / (radius / 4)) * (radius / 4), radius


def plane(symbol: str, radius: float, centre: ArrayLike = (0, 0)) -> tuple[Axis, Axis]:
    x, y = np.clip(to_floats(centre), -1e300, 1e300).tolist()
    radius = max(radius, 1e-13 * abs(x), 1e-13 * abs(y))
    return Axis(f"${symbol}_1$", (x - radius, x + radius)), Axis(f"${symbol}_2$", (y - radius, y + radius))


def arrow(start: ArrayLike, end: ArrayLike, role: Role, **options: Any) -> Segments:
    (x0, y0), (x1, y1) = to_floats(start), to_floats(end)
    return Segments(x0, y0, x1, y1, role, arrows=True, **options)


def equation_line(row: Array, right: Fraction, role: Role, **options: Any) -> list[Mark]:
    """The line of one equation in two unknowns, if it has one within the range of doubles."""
    if not (largest := abs(row).max()):
        return []
    a, b, c = to_floats(np.array([*row, right]) / largest).tolist()
    return [Line(a, b, c, role, **options)] if math.isfinite(c) else []


def entry_marks(values: Floats, role: Role, label: str = "", shift: float = 0, width: float = 0.6) -> Mark:
    """A vector against its index: bars, or a curve where they would be too many."""
    index = np.arange(1, len(values) + 1)
    if len(values) > _MOST_BARS:
        return Curve(index, values, role, label=label, weight="thin")
    return Bars(index + shift, values, role, label=label, width=width)


def entry_axis(count: int, symbol: str = "i") -> Axis:
    return Axis(f"${symbol}$", (0.4, count + 0.6), integer=True)


def short(values: Array | Sequence[Scalar], digits: int = 4) -> list[float]:
    """Rounded at one decimal place, which leaves the largest of them about this many digits."""
    doubles = np.clip(to_floats(values), -1e300, 1e300)
    largest = float(abs(doubles).max())
    places = digits - 1 - math.floor(math.log10(largest)) if largest else 0
    return [round(value, places) for value in doubles.tolist()]
