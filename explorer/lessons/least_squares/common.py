"""What the lessons on min ‖Ax − b‖ share: the course's matrix, the true solution, and tables of marked digits."""

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from explorer.lessons.linear_systems.common import check_side, exact_side, marked
from explorer.model.grid import Grid
from explorer.model.kinds import LARGEST_ORDER, Integer
from explorer.model.marks import Dots, Mark, Role, Rule, Segments
from explorer.model.numerals import correct_digits, decimal
from explorer.model.panels import Axis, Cell, Column, Plot, Table
from explorer.model.scene import Action
from explorer.numerics.arrays import Array, Floats, Scalar
from explorer.numerics.errors import InputError
from explorer.numerics.least_squares.reference import NormalEquations, TooLong, normal_equations

SOLVER_TITLES = {"normal": "Normal equations", "qr": "QR", "svd": "SVD"}
VANDERMONDE = [[f"1e-{i * j}" if i * j else "1" for j in range(6)] for i in range(11)]
"""The matrix of the course's MATLAB experiments: the powers 0 to 5 of t = 1, 0.1, …, 10⁻¹⁰."""
MOST_STEMS = 60
_LAST_SEED = 10**9

_marked = lru_cache(maxsize=128, typed=True)(marked)
"""A table and its sentence count the same digits."""


def noise_seed(when: Callable[[Any], bool]) -> Integer:
    return Integer(0, "Seed of the noise", low=0, high=_LAST_SEED, slider=False, when=when, rare=True)


def new_noise(seed: int, used: int = 1) -> Action:
    """Moves past the seeds that the picture has used."""
    return Action("New noise", {"seed": (seed + used) % (_LAST_SEED + 1)})


def check_problem(shape: tuple[int, ...], b: Grid | None) -> None:
    m, n = shape
    if n > LARGEST_ORDER:
        raise InputError(f"Give A at most {LARGEST_ORDER} columns; this one has {n:,}.", parameter="A")
    check_side(m, b)


@lru_cache(maxsize=4)
def exact_equations(A: Grid, b: Grid | None) -> NormalEquations | None:
    """Of the problem as it was typed, with the shortest solution worked out. None where that takes too long."""
    try:
        equations = normal_equations(A.exact, exact_side(A, b))
        return equations if equations.shortest.size else None
    except TooLong:
        return None


def fewest_digits(x: Array, true: Array, most: int) -> int:
    """Of the worst entry. One that should be zero has no digits of its own, and is measured against the largest."""
    size = abs(true).max()
    return min(
        _marked(value, wanted, most).correct or 0 if wanted or not size else _digits_of_zero(value, size, most)
        for value, wanted in zip(x, true, strict=True)
    )


def digit_table(
    name: str, title: str, labels: Sequence[str], answers: Mapping[str, Array | None], true: Array | None, digits: int
) -> Table:
    """One row an unknown, and one column an answer, with its right digits green. The true values come last."""
    columns = [Column("", align="left"), *(Column(heading) for heading in answers)]
    rows: list[list[object]] = [
        [label, *(_cell(x, true, i, digits) for x in answers.values())] for i, label in enumerate(labels)
    ]
    if true is not None:
        columns.append(Column("Exact", optional=bool(answers)))
        for row, value in zip(rows, true, strict=True):
            row.append(Cell(value, text=exact_text(value, digits)))
    return Table(name, columns, rows, title=title)


def exact_text(value: Fraction, digits: int) -> str:
    """A fraction if it is short, and otherwise a decimal."""
    is_short = value.denominator < 1000 and abs(value.numerator) < 10**6
    return str(value).replace("-", "−") if is_short else decimal(value, digits)


def without_noise(entries: Floats, level: float) -> Floats:
    """With 0 for the entries that are no larger than the rounding at this level."""
    return np.where(abs(entries) <= level, 0.0, entries)


def stem_plot(x: Floats, residuals: Floats | None, across: Axis, label: str, title: str, least: float = 0) -> Plot:
    """It reaches `least` in any case, so that a drag from a perfect fit stays in view."""
    marks: list[Mark] = [Rule(y=[0])]
    reach = 1.0
    if residuals is not None:
        reach = max(1.2 * float(abs(residuals).max()), least) or 1.0
        if len(residuals) <= MOST_STEMS:
            marks.append(Segments(x, 0, x, residuals, Role.ERROR, weight="thin"))
        marks.append(Dots(x, residuals, Role.ERROR, shape="circle"))
    return Plot(marks, across, Axis(label, (-reach, reach)), title=title)


def _cell(x: Array | None, true: Array | None, i: int, digits: int) -> Cell:
    if x is None:
        return Cell(None, text="–")
    return Cell(x[i], text=decimal(x[i], digits)) if true is None else _marked(x[i], true[i], digits)


def _digits_of_zero(value: Scalar, size: Fraction, most: int) -> int:
    return correct_digits(size + abs(Fraction(float(value))), size, most) if math.isfinite(value) else 0
