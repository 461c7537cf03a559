"""What the lessons on min ‖Ax − b‖ share: the course's matrix, the true solution, and tables of marked digits."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from explorer.lessons.system_run import check_side, exact_side
from explorer.model.kinds import LARGEST_ORDER, Integer
from explorer.model.marks import Dots, Mark, Role, Rule, Segments
from explorer.model.panels import Axis, Plot
from explorer.model.scene import Action
from explorer.numerics.arrays import Floats
from explorer.numerics.errors import InputError
from explorer.numerics.least_squares.reference import NormalEquations, TooLong, normal_equations
from explorer.tabular.grid import Grid

SOLVER_TITLES = {"normal": "Normal equations", "qr": "QR", "svd": "SVD"}
VANDERMONDE = [[f"1e-{i * j}" if i * j else "1" for j in range(6)] for i in range(11)]
"""The matrix of the course's MATLAB experiments: the powers 0 to 5 of t = 1, 0.1, …, 10⁻¹⁰."""
MOST_STEMS = 60
_LAST_SEED = 10**9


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
