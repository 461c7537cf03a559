"""The pictures that a filter and an iteration have in common."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from weakref import WeakSet

import numpy as np
from numpy.typing import ArrayLike

from explorer.lessons.axes import index_axis, spread
from explorer.lessons.least_squares.regularization.study import Measurement, Study
from explorer.lessons.least_squares.regularization.words import TRUTH
from explorer.model.marks import Curve, Dots, Mark, Range, Role, Rule
from explorer.model.panels import Axis, Later, Panel, Plot
from explorer.model.scene import Layout, below, beside, or_wide
from explorer.numerics.arrays import Floats
from explorer.numerics.proof.effort import is_in_haste

_MOST_MARKERS = 16
_rested_on = WeakSet[Study]()


def arranged(known: Study, solution: Panel, pictures: Sequence[Callable[[], Panel]]) -> Layout:
    """While a slider makes new data the two small pictures wait, since each would need new axes in every frame."""
    waits = is_in_haste() and known not in _rested_on
    large = pictures[0]()
    left, right = (Later(_at_rest, (known, it)) if waits else _at_rest(known, it) for it in pictures[1:])
    return or_wide(
        below(beside(large, solution, weights=(3, 2)), beside(left, right), weights=(4, 3)),
        beside(large, below(solution, beside(left, right, weights=(3, 4)), weights=(4, 5)), weights=(5, 7)),
    )


def _at_rest(known: Study, picture: Callable[[], Panel]) -> Panel:
    _rested_on.add(known)
    return picture()


def delta_rule(x: float | None = None, y: float | None = None) -> list[Mark]:
    """At the size of the noise, on one axis, if that is known and not 0."""
    if not (x or y):
        return []
    return [Rule(x=[x] if x else [], y=[y] if y else [], role=Role.THIRD, line="dotted", text=r"$\delta$")]


def solution_plot(measured: Measurement, x: Floats, label: str) -> Plot:
    exact, t = measured.exact, measured.t
    across = index_axis("$j$", len(x)) if t is None else Axis("$t$", spread(t))
    t = np.arange(1.0, len(x) + 1) if t is None else t
    marks: list[Mark] = [Curve(t, x, label=label, markers=len(x) <= _MOST_MARKERS)]
    if exact is None:
        return Plot(marks, across, Axis("$x$", including=[0]), title="The solution")
    marks.insert(0, Curve(t, exact, Role.EXACT, label=TRUTH, line="dashed", markers=len(x) == 1))
    low, high = spread([0, *exact])
    if np.median(abs(x - exact)) > high - low:  # Or nothing of it would be seen but upright strokes.
        low, high = spread(np.clip([low, high, *x], -1e300, 1e300))
    up = Axis("$x$", (low - 0.2 * (high - low), high + 0.25 * (high - low)))
    return Plot(marks, across, up, title="The solution")


def picard_plot(known: Study) -> Plot:
    """With room on the right for a handle."""
    sigma, beta, letter = known.data.sigma, np.abs(known.data.beta), known.letter
    i = np.arange(1, len(sigma) + 1)
    marks: list[Mark] = [
        Curve(i, sigma, Role.GUIDE, markers=len(i) <= _MOST_MARKERS, label=f"${letter}$"),
        Dots(i, beta, Role.EXACT, weight="thin", label="$|u_i^T b|$"),
        Dots(i, beta / sigma, Role.ERROR, weight="thin", label=f"$|u_i^T b| / {letter}$"),
    ]
    if delta := known.delta:
        marks.insert(0, Rule(y=[delta / len(known.data.b) ** 0.5], line="dotted", label="noise"))
    across = replace(index_axis("$i$", len(i) + 1 + len(i) // 10 + len(i) // 20), link="i")
    up = log_range([*sigma, *beta, *(beta / sigma)], decades=36)
    return Plot(marks, across, Axis("size", up, log=True), title="Picard plot")


def log_range(values: ArrayLike, margin: float = 0.0, decades: int = 300) -> Range:
    """The range of the positive values: at least one decade, and at most the top `decades`."""
    low, high = spread(np.log10(np.asarray(values, dtype=float)), margin)
    extra = max(1 - (high - low), 0) / 2
    high = min(max(high + extra, -304), 305)
    return 10.0 ** min(max(low - extra, high - decades, -305), high - 1), 10.0**high
