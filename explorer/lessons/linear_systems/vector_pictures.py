"""Vectors in the plane and as bars, and exact numbers as a book prints them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from explorer.lessons.common import entry_editor
from explorer.lessons.linear_systems.common import LARGEST_IN_NUMBERS, typed_matrix
from explorer.model import kinds
from explorer.model.grid import Grid
from explorer.model.marks import Bars, Curve, Line, Mark, Role, Segments
from explorer.model.numerals import decimal, show
from explorer.model.panels import Axis, Cell, Matrix
from explorer.model.parameter import Shown
from explorer.model.scene import Action
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.arrays import Array, Floats, Scalar
from explorer.numerics.errors import InputError
from explorer.numerics.number import Number

_MOST_BARS = 100
_LONGEST_DENOMINATOR = 10**4


class Exponent(kinds.Real):
    """The p of a p-norm."""

    def __init__(self, **shown: Unpack[Shown]) -> None:
        super().__init__(
            2, "Norm $p$, from 1 to inf", low=1, high=math.inf, slider=(1, 20), log=True, finite=False, **shown
        )

    def parse(self, value: object) -> Number:
        if math.isnan(p := super().parse(value)):
            raise InputError("Give a number of at least 1, or inf.")
        return p


def usual_norms(p: float) -> list[Action]:
    return [Action(f"p = {show(usual)}", {"p": usual}, on=p == usual) for usual in (1, 2, math.inf)]


def indexed(symbol: str, p: float) -> str:
    """The symbol with the subscript p: its value where that is short."""
    index = show(float(p), 4)
    return f"${symbol}_{{{index if len(index) <= 4 and (p == math.inf or float(f'{p:.4g}') == p) else 'p'}}}$"


def numeral(value: Scalar, digits: int = 6) -> str:
    """A fraction where no decimal is exact and the fraction is short, and otherwise a decimal."""
    is_short = isinstance(value, Fraction) and value.denominator < _LONGEST_DENOMINATOR and 10**20 % value.denominator
    return show(value, digits) if is_short else decimal(value, digits)


def numerals(vector: Array, digits: int = 4) -> str:
    return show([numeral(entry, digits) for entry in vector[:7]])


def computed(entries: Array, name: str = "", digits: int = 6, **options: Any) -> Matrix:
    if max(entries.shape) > LARGEST_IN_NUMBERS:
        return Matrix(to_floats(entries), name, **options)
    write = (
        numeral if all(getattr(entry, "denominator", 1) < _LONGEST_DENOMINATOR for entry in entries.flat) else decimal
    )
    cells = np.array([Cell(entry, text=write(entry, digits)) for entry in entries.flat], dtype=object)
    return Matrix(cells.reshape(entries.shape), name, **options)


def editable(grid: Grid, parameter: str, name: str = "", **options: Any) -> Matrix:
    """Any matrix or vector parameter, to be edited in place."""
    matrix = typed_matrix(grid, name or f"${parameter}$", **options)
    matrix = replace(matrix, entries=grid.array) if max(grid.shape) > LARGEST_IN_NUMBERS else matrix
    return replace(matrix, edit=entry_editor(grid, parameter))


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


def index_axis(count: int, symbol: str = "i") -> Axis:
    return Axis(f"${symbol}$", (0.4, count + 0.6), integer=True)


def short(values: Array | Sequence[Scalar], digits: int = 4) -> list[float]:
    """Rounded at one decimal place, which leaves the largest of them about this many digits."""
    doubles = np.clip(to_floats(values), -1e300, 1e300)
    largest = float(abs(doubles).max())
    places = digits - 1 - math.floor(math.log10(largest)) if largest else 0
    return [round(value, places) for value in doubles.tolist()]


def joined(weights: Array, term: Callable[[int], str], most: int = 5) -> str:
    """A linear combination such as 2a₁ − a₂, without its zero terms."""
    used = np.flatnonzero(weights).tolist()
    parts = [
        f"{'−' if weights[j] < 0 else '+'} {'' if abs(weights[j]) == 1 else numeral(abs(weights[j]), 4) + ' '}{term(j)}"
        for j in used[:most]
    ]
    text = " ".join(parts + ["+ …"] * (len(used) > most))
    return "−" + text[2:] if text.startswith("−") else text[2:] or "0"
