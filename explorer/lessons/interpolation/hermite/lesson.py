"""§2.8: a curve with given values and slopes, as one polynomial or as cubic pieces."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, ClassVar

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.function_checks import limit_notices
from explorer.lessons.interpolation.hermite_curve import SetSlope, curve_scene, tangents
from explorer.lessons.interpolation.hermite_error import error_scene
from explorer.lessons.interpolation.hermite_table import table_scene
from explorer.lessons.interpolation.marker import bounded, marker_inside, widened
from explorer.lessons.interpolation.point_plot import plot_ranges, point_plot, reach_for
from explorer.lessons.interpolation.triangle import MOST_ROWS_ABOVE, has_short_fractions, require_short_fractions
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Graph, Handles, Mark, Range, Role
from explorer.model.numerals import decimal, show
from explorer.model.panels import Plot
from explorer.model.parameter import Changes
from explorer.model.scene import Notice, Scene, Value
from explorer.numerics.arithmetic import to_float
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation.bases import true_hermite_expansion
from explorer.numerics.interpolation.divided_differences import doubled_differences
from explorer.numerics.interpolation.hermite import Curve, HermitePieces, HermitePolynomial
from explorer.numerics.interpolation.horner import horner
from explorer.numerics.interpolation.peaks import between
from explorer.tabular.grid import Grid

_MOST_IN_ONE_POLYNOMIAL = 250
"""Doubled, they are the 500 nodes that any polynomial may have."""
_MOST_IN_TABLE = 20
_MOST_TAGS = 8


@lru_cache(maxsize=4)
def _sampled(points: Grid, f: Formula) -> Grid:
    x = points.array[:, 0]
    samples = np.column_stack([f(x), f.derivative()(x)])
    if not (finite := np.isfinite(samples).all(axis=1)).all():
        place = show(x[~finite][0])
        raise InputError(f"The formula needs a value and a slope at x = {place}; move that node.", parameter="f")
    stale = np.flatnonzero((samples != points.array[:, 1:]).any(axis=1)).tolist()
    if len(stale) > 1:
        return Grid([[points.entry(i, 0), *row] for i, row in enumerate(samples.tolist())])
    # A drag changes one row, and reading all of them again would slow it.
    return points.with_row(stale[0], [points.entry(stale[0], 0), *samples[stale[0]].tolist()]) if stale else points


def _on_formula(points: Grid, f: Formula) -> Changes:
    """Nothing changes where the formula fails at a node."""
    try:
        return {"points": _sampled(points, f), "f": f}
    except InputError:
        return {}


def _error_preset(f: str, nodes: Iterable[float], at: float) -> Changes:
    return {"points": _sampled(Grid([[x, 0, 0] for x in nodes]), Formula(f)), "f": f, "at": at, "view": "error"}


_RUNGE = _error_preset("1/(1+x^2)", range(-5, 6), 0.5)


class Hermite(Lesson):
    """A node that is counted twice fixes the slope as well as the value."""

    id = "hermite"
    title = "Hermite"
    section = "2.8"
    presets: ClassVar = {
        "Three points with slopes": {},
        "The table on doubled nodes": {"view": "table"},
        "Two points make a cubic": {"points": "[0 0 0; 1 1 0]", "at": 0.25, "view": "table"},
        "Cubic pieces": {"points": "[0 1 2; 1 3 0; 3 2 -1; 4 0 0; 6 2 1]", "at": 2, "piecewise": True},
        "The error formula": _error_preset("sin(2x)", [0, 1.5, 3], 0.6),
        "Slopes do not cure Runge": _RUNGE,
        "Cubic pieces cure Runge": {**_RUNGE, "piecewise": True},
        "One point gives the tangent": _error_preset("e^x", [0], 1),
    }

    view = kinds.Choice("curve", "Show", {"curve": "Curve", "table": "Table", "error": "Error"})
    piecewise = kinds.Switch(False, "Cubic pieces")
    points = kinds.Points("[0 1 2; 1 2 -1; 3 0 1]", columns=("x", "y", "slope"))
    f = kinds.maybe(kinds.Function("x", "Values and slopes from"), "the points")
    at = kinds.Real(2, r"Evaluate at $\bar x$")
    cell = kinds.maybe(kinds.Vector([1, 1], "", fewest=2, most=2))
    """The entry that was clicked, by its first and last row."""

    def check(self) -> None:
        if not self.piecewise and len(self.points) > _MOST_IN_ONE_POLYNOMIAL:
            text = f"One polynomial takes at most {_MOST_IN_ONE_POLYNOMIAL} points; choose cubic pieces for more."
            raise InputError(text, parameter="points")
        if math.isinf(np.ptp([*self.points.array[:, 0], self.at])):
            raise InputError("The nodes are too far apart for double precision; scale them down.", parameter="points")
        if self.view == "table":
            if len(self._tabled) > _MOST_IN_TABLE:
                text = f"The table takes at most {_MOST_IN_TABLE} points; show the curve, or choose cubic pieces."
                raise InputError(text, parameter="points")
            require_short_fractions(np.repeat(self._tabled.exact[:, 0], 2))

    def follow(self, changes: Changes) -> Changes:
        """A formula sets the values and slopes, and points given alone dismiss the formula."""
        more: dict[str, Any] = {"cell": None} if "step" in changes else {}
        if "points" in changes:
            more |= {"f": None, **marker_inside(changes["points"].array[:, 0], self.at)}
        elif changes.get("f"):
            more["points"] = _sampled(self.points, changes["f"])
        return more

    @property
    def _data(self) -> Grid:
        """The points, with the values and slopes of the formula if there is one."""
        return _sampled(self.points, self.f) if self.f else self.points

    @property
    def _in_pieces(self) -> bool:
        return self.piecewise and len(self.points) > 1

    @property
    def _tabled(self) -> Grid:
        """The points that settle the curve at x̄."""
        if not self._in_pieces:
            return self._data
        order = np.argsort(self.points.array[:, 0])
        i = int(np.searchsorted(self.points.array[order[1:-1], 0], self.at, side="right"))
        return self._data.take(order[i : i + 2])

    def scene(self) -> Scene:
        data = self._data
        x, y, slopes = data.array[np.argsort(data.array[:, 0])].T
        curve = HermitePieces(x, y, slopes) if self._in_pieces else HermitePolynomial(x, y, slopes, np.full(len(x), 2))
        nodes, heights, given_slopes = self._tabled.exact.T
        is_short = len(nodes) <= _MOST_IN_TABLE and has_short_fractions(np.repeat(nodes, 2))
        is_exact = is_short and data.is_rational and self.at.is_rational and not self.f
        form = true_hermite_expansion(nodes, heights, given_slopes, self.at.exact, exactly=is_exact or len(nodes) < 5)
        values = [
            Value("value", r"$H(\bar x)$", to_float(form.value), Role.APPROXIMATION, text=decimal(form.value)),
            Value("exact_value", None, form.value if is_exact else None),
            Value("coefficients", None, [to_float(coefficient) for coefficient in form.coefficients]),
            Value("degree", "Degree at most", 2 * len(nodes) - 1),
        ]
        plot = partial(self._plot, curve, to_float(form.value))
        if self.view == "curve":
            scene = curve_scene(curve, data, self.at, self._set_slope, plot)
        elif self.view == "table":
            scene = table_scene(curve, self._tabled, self.cell, self.steps, plot)
        else:
            scene = error_scene(curve, self.f, self._span, self.at, plot)
        notices = [*scene.notices, *(limit_notices(self.f, x) if self.f else [])]
        if not np.isfinite(curve(between(x, *self._span, 4))).all():
            notices.append(Notice("error", "The curve overflows. Move the closest nodes apart, or ease the slopes."))
        return replace(scene, values=[*values, *scene.values], notices=notices, code=(doubled_differences, horner))

    @property
    def _span(self) -> Range:
        """Of the nodes and x̄."""
        return bounded(spread([*self.points.array[:, 0], self.at]))

    @property
    def _set_slope(self) -> SetSlope | None:
        """None where a formula settles the slopes."""
        if self.f:
            return None
        return lambda i, slope: {"points": self.points.with_entry((i, 2), f"{slope:.3g}"), "at": self.at}

    def _plot(self, curve: Curve, value: float, marks: list[Mark]) -> Plot:
        data = self._data
        places = between(curve.x, *self._span, 6, 60)
        heights = [*curve(places), value, *(self.f(places) if self.f else [])]
        ranges = plot_ranges(data, self.at, heights, reach_for(data) if self.view == "table" else 6)
        if self.f:
            marks = [Graph(self.f, Role.EXACT, label="$f$", line="dashed"), *marks]
        is_crowded = self.view == "table" and 2 * len(self._tabled) > MOST_ROWS_ABOVE
        lines, tips = tangents(data, ranges, None if is_crowded else self._set_slope)
        if self.view == "curve" or not self.f:
            marks = [*marks, lines, *tips]
        for tip in tips:
            ranges = widened(ranges[0], np.asarray(tip.x), 1), widened(ranges[1], np.asarray(tip.y), 1)
        tagged = self.view == "curve" and len(data) <= _MOST_TAGS
        plot = point_plot(data, self.at, value, marks, (), tagged=tagged, ranges=ranges)
        if not (f := self.f):
            return plot
        *others, handles = plot.marks
        assert isinstance(handles, Handles)

        def placed(points: Grid) -> Changes:
            return {**_on_formula(points, f), "at": self.at}

        sliding = replace(
            handles,
            axis="x",
            move=lambda i, x, y: placed(data.with_entry((i, 0), x)),
            remove=lambda i: placed(data.without_row(i)),
        )
        return replace(plot, marks=[*others, sliding], add=lambda x, y: placed(data.inserted(len(data), [x, 0, 0])))
