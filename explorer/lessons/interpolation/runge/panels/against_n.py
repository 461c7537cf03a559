"""The pictures of the Runge lesson that run along n."""

from collections import deque
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from explorer.lessons.axes import error_range
from explorer.lessons.convergence_plot import rounding_floor, size_handle
from explorer.lessons.interpolation.runge.study import (
    MOST_FOR_BOUNDS,
    Problem,
    bounds,
    counts_up_to,
    derivative_factors,
    sweep,
)
from explorer.lessons.interpolation.runge.words import BOUND_NAMES, NAMES, ROLES
from explorer.lessons.interpolation.sizes import MOST_NODES
from explorer.model.marks import Curve, Dots, Label, Mark, Range, Role, Rule
from explorer.model.numerals import counted
from explorer.model.panels import Axis, Later, Plot
from explorer.model.parameter import Changes
from explorer.numerics.arrays import Floats
from explorer.numerics.proof.effort import is_in_haste

_swept: deque[Hashable] = deque(maxlen=8)


@dataclass(frozen=True, eq=False)
class Backdrop:
    """The part of a plot against n that does not depend on the present nodes."""

    marks: tuple[Mark, ...]
    x: Axis
    label: str
    range: Range

    def plot(self, n: int, height: float, title: str = "") -> Plot:
        def move(size: float) -> Changes:
            return {"n": min(max(round(size), 1), MOST_NODES)}

        handle = size_handle("n", n, height, self.range, move, counted(n, "node"), Role.APPROXIMATION)
        marks = [Rule(x=[n], faint=True), *self.marks, handle]
        return Plot(marks, self.x, Axis(self.label, self.range, log=True), title=title)


def plot(
    backdrop: Callable[..., Backdrop], problem: Problem, n: int, height: float, title: str = "", *more: Hashable
) -> Plot | Later:
    """A new f, interval or axis needs some eighty polynomials, which a frame leaves for later. New nodes need none."""
    if is_in_haste() and not _is_swept((backdrop, problem, counts_up_to(n))):
        return Later(_swept_plot, (backdrop, problem, n, height, title, *more), title=title)
    return _swept_plot(backdrop, problem, n, height, title, *more)


def _is_swept(key: Hashable) -> bool:
    return key in _swept.copy()  # Another thread may append while the keys are compared.


def _swept_plot(
    backdrop: Callable[..., Backdrop], problem: Problem, n: int, height: float, title: str, *more: Hashable
) -> Plot:
    found = backdrop(problem, counts_up_to(n), *more)
    if not _is_swept(key := (backdrop, problem, counts_up_to(n))):
        _swept.append(key)
    return found.plot(n, height, title)


def _n_axis(counts: tuple[int, ...]) -> Axis:
    return Axis("$n$", (counts[0], counts[-1]), integer=True)


def _measured(n: Floats, heights: Floats, family: str, label: str = "") -> list[Mark]:
    """The line joins the odd counts. For a symmetric f, the even ones lie on a curve of their own."""
    joined = (n % 2 == 1) | (n == MOST_NODES)
    return [
        Dots(n[~joined], heights[~joined], ROLES[family], label=label, weight="thin", faint=True),
        Curve(n[joined], heights[joined], ROLES[family], label=label, markers=True),
    ]


def _named(n: Floats, heights: dict[str, Floats], shown: Range) -> list[Mark]:
    k = 2 * (13 * len(n) // 32)
    upper = max(heights, key=lambda family: heights[family][k])
    lift = shown[1] ** 0.13 / shown[0] ** 0.13  # Clears a rising curve.
    return [
        Label(n[k], y[k] * lift, NAMES[family], ROLES[family], side="left")
        if family == upper
        else Label(n[k], y[k], NAMES[family], ROLES[family])
        for family, y in heights.items()
        if 0 < y[k] < np.inf
    ]


def _floor(problem: Problem, counts: tuple[int, ...], shown: Range, label: str) -> list[Mark]:
    sweeps = [sweep(problem, family, counts) for family in NAMES]
    floors = [family.floor for family in sweeps if family.floor_may_reach(shown[0])]
    return [rounding_floor(counts, floor, label) for floor in floors if (floor > shown[0]).any()]


@lru_cache(maxsize=16)
def error_backdrop(problem: Problem, counts: tuple[int, ...]) -> Backdrop:
    n = np.array(counts, dtype=float)
    errors = {family: sweep(problem, family, counts).error for family in NAMES}
    shown = error_range(*errors.values())
    marks = _floor(problem, counts, shown, "rounding")
    marks += [mark for family, error in errors.items() for mark in _measured(n, error, family)]
    return Backdrop((*marks, *_named(n, errors, shown)), _n_axis(counts), r"$\max|f-p|$", shown)


@lru_cache(maxsize=16)
def lebesgue_backdrop(problem: Problem, counts: tuple[int, ...]) -> Backdrop:
    n = np.array(counts, dtype=float)
    constants = {family: sweep(problem, family, counts).lebesgue for family in NAMES}
    marks = [Curve(n[np.isfinite(y)], y[np.isfinite(y)], ROLES[family]) for family, y in constants.items()]
    shown = error_range(*constants.values())
    return Backdrop((*marks, *_named(n, constants, shown)), _n_axis(counts), r"$\Lambda$", shown)


@lru_cache(maxsize=16)
def bounds_backdrop(problem: Problem, counts: tuple[int, ...], rough: int | None = None) -> Backdrop:
    """The bounds end before the derivative that is `rough`."""
    most = min(counts[-1], MOST_FOR_BOUNDS)
    factors, every = derivative_factors(problem, most), range(1, most + 1)
    rows = [bounds(problem, n, factors[n]) for n in every]
    curves = {name: np.array([row[name] for row in rows]) for name in ROLES}
    errors = {family: sweep(problem, family, counts).error for family in NAMES}
    low, high = error_range(*errors.values())
    lowest, highest = error_range(*errors.values(), *curves.values())
    shown = max(lowest, low * 1e-5), min(highest, high * 1e12)
    if rough is not None:
        curves = {name: np.where(np.array(every) < rough, y, np.nan) for name, y in curves.items()}
    marks = [mark for f, y in errors.items() for mark in _measured(np.array(counts, dtype=float), y, f, NAMES[f])]
    marks += [
        Curve(np.array(every), np.where(y > 0, y, np.nan), ROLES[name], label=BOUND_NAMES[name], line="dashed")
        for name, y in curves.items()
        if (np.isfinite(y) & (y > 0)).any()
    ]
    marks += _floor(problem, counts, shown, "")
    if shown[0] < (floor := sweep(problem, "chebyshev", counts).floor[len(counts) // 8]) < shown[1]:
        marks.append(Label(counts[len(counts) // 8], floor, "rounding", Role.GUIDE, side="below"))
    return Backdrop(tuple(marks), _n_axis(counts), r"sampled $\max|f-p|$", shown)
