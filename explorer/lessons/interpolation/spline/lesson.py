"""§2.9: splines through draggable points, with six ways to close the ends."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any, ClassVar

import numpy as np

from explorer.lessons.axes import point_axes, spread
from explorer.lessons.function_checks import limit_notices, require_interval
from explorer.lessons.interpolation.marker import bounded, extrapolation_bands, marker, marker_inside, widened
from explorer.lessons.interpolation.point_plot import piecewise_graphs
from explorer.lessons.interpolation.spline_panels import derivative_plots, knots, pieces_table, system_panel
from explorer.lessons.interpolation.spline_words import (
    CHORD_FORMULA,
    FORMULAS,
    PIECE_FORMULA,
    ROW_FORMULA,
    TITLES,
    reading,
    sentence,
)
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Area, Graph, Handles, Mark, Range, Role, Segments, series
from explorer.model.numerals import show
from explorer.model.panels import Plot
from explorer.model.parameter import Changes
from explorer.model.scene import Layout, Notice, Scene, Value, below, beside, or_wide
from explorer.numerics.arrays import Floats
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation import spline_pieces
from explorer.numerics.interpolation.barycentric import Barycentric
from explorer.numerics.interpolation.spline import Spline, largest_error
from explorer.numerics.linear_systems.tridiagonal import factor_tridiagonal, solve_cyclic, solve_factored
from explorer.tabular.grid import Grid

_MOST_POLYNOMIAL_NODES = 500
_TANGENT_SHARE = 0.07
_CUBIC = (spline_pieces.cubic_pieces, spline_pieces.spline_system, factor_tridiagonal, solve_factored)
_CODE: dict[str, tuple[Callable[..., Any], ...]] = {
    "linear": (spline_pieces.linear_pieces,),
    "monotone": (spline_pieces.monotone_slopes, spline_pieces.hermite_pieces),
    "periodic": (*_CUBIC[:2], solve_cyclic),
}
_STEP = [[k, int(k > 3)] for k in range(8)]


class Splines(Lesson):
    """Cubic pieces join smoothly, and two conditions at the ends settle them all."""

    id = "spline"
    title = "Splines"
    section = "2.9"
    presets: ClassVar = {
        "Five points, natural ends": {},
        "Clamped: drag the slopes": {"boundary": "clamped", "slopes": "[-1 1]", "compare": "natural"},
        "Periodic": {"points": "[0 0; 1 2; 3 1; 4 -1; 7 0]", "boundary": "periodic", "at": 5},
        "The tridiagonal system": {"view": "system"},
        "Runge’s function, tamed": {"f": "1/(1+x^2)", "a": -5, "b": 5, "n": 11, "at": 0.5, "compare": "polynomial"},
        "A step makes it overshoot": {"points": _STEP, "at": 4.4, "compare": "monotone"},
        "Natural ends miss a parabola": {"f": "x^2", "a": -1, "b": 1, "n": 3, "at": 0.4, "compare": "not-a-knot"},
        "Straight pieces": {"boundary": "linear", "view": "pieces"},
    }

    boundary = kinds.Choice("natural", "Spline", TITLES)
    slopes = kinds.maybe(
        kinds.Vector(
            "[0 0]",
            "End slopes",
            fewest=2,
            most=2,
            when=lambda lesson: "clamped" in (lesson.boundary, lesson.compare) or lesson.compare == "all",
            hint="Left and right. If empty, those of the formula, or else 0.",
        )
    )
    compare = kinds.Choice(
        "none", "Compare with", {"none": "Nothing", "polynomial": "One polynomial", **TITLES, "all": "All the others"}
    )
    view = kinds.Choice("derivatives", "Show", {"derivatives": "Derivatives", "system": "System", "pieces": "Pieces"})
    points = kinds.Points("[0 1; 1 3; 3 2; 4 5; 7 0]", fewest=2)
    n = kinds.Integer(
        5, "Samples of $f$", low=2, high=kinds.MOST_POINTS, slider=(2, 41), when=lambda lesson: bool(lesson.f)
    )
    f = kinds.maybe(kinds.Function("x", "Sample a formula", rare=True), "none")
    a = kinds.Real(0, "Interval of the samples", rare=True)
    b = kinds.Real(7, "Right end", beside=True, rare=True)
    at = kinds.Real(2, r"Evaluate at $\bar x$", rare=True)

    def check(self) -> None:
        require_interval(self.a, self.b)

    def follow(self, changes: Changes) -> Changes:
        """The points are always the data. A formula makes new ones, and points given alone dismiss the formula."""
        more: dict[str, Any] = {}
        f, points = changes.get("f", self.f), changes.get("points")
        if points is not None:
            more = {"n": len(points)} if changes.get("f") else {"f": None}
        elif f and changes.keys() & {"f", "a", "b", "n"}:
            more["points"] = points = _sampled(f, *(changes.get(name, getattr(self, name)) for name in "abn"))
        if points is not None:
            more |= marker_inside(points.array[:, 0], self.at)
        if changes.get("slopes") is not None and not type(self).slopes.applies_to(self):
            more["boundary"] = "clamped"
        return more

    def scene(self) -> Scene:
        spline = self._spline(self.boundary)
        x_range = bounded(spread([spline.x[0], spline.x[-1], self.at], 0.1 if self.boundary == "clamped" else 0.06))
        pieces = pieces_table(spline, self.at)
        lower: Layout = pieces
        formula = CHORD_FORMULA if self.boundary == "linear" else PIECE_FORMULA
        if self.view == "derivatives":
            lower = beside(*derivative_plots(spline, self.at, point_axes(self.points, x_range)[0], self.f))
            formula = FORMULAS[self.boundary]
        elif self.view == "system":
            lower = system_panel(spline)
            formula = ROW_FORMULA if spline.system else FORMULAS[self.boundary]
        error = _error(spline, self.f) if self.f else None
        values = [
            self._reading("value", r"$S(\bar x)$", spline, 0),
            self._reading("slope", r"$S'(\bar x)$", spline, 1),
            Value("bending_energy", "Bending energy", spline.bending_energy, digits=4),
            Value("max_error", "Largest error" if self.f else None, error, Role.ERROR, digits=3),
        ]
        rivals = self._rivals()
        errors = {name: _error(curve, self.f) for name, curve in rivals.items()} if self.f and len(rivals) == 1 else {}
        plot = self._plot(spline, rivals, x_range)
        layout = below(plot, lower, weights=(3, 2))
        return Scene(
            layout if self.view == "derivatives" else or_wide(layout, beside(plot, lower, weights=(1, 1))),
            sentence(spline, self.at, self.view, lambda: self._spline("natural"), error, errors),
            formula=formula,
            values=values,
            notices=self._notices(spline),
            tables=[] if lower is pieces else [pieces],
            code=_CODE.get(self.boundary, _CUBIC),
        )

    def _reading(self, name: str, label: str, spline: Spline, derivative: int) -> Value:
        value = float(spline(self.at, derivative))
        return Value(name, label, value, Role.APPROXIMATION, text=reading(spline, self.at, derivative))

    def _spline(self, boundary: str) -> Spline:
        return _spline(self.points, boundary, self._end_slopes() if boundary == "clamped" else (0.0, 0.0))

    def _end_slopes(self) -> tuple[float, float]:
        left, right = np.nan_to_num(self._wanted_slopes(), posinf=0, neginf=0).tolist()
        return left, right

    def _wanted_slopes(self) -> Floats:
        return self._slopes_of_f() if self.slopes is None else self.slopes.array

    def _slopes_of_f(self) -> Floats:
        x = self.points.array[:, 0]
        return np.asarray(self.f.derivative()(np.array([x.min(), x.max()]))) if self.f else np.zeros(2)

    def _rivals(self) -> dict[str, Spline | Barycentric]:
        if self.compare == "polynomial":
            return {"polynomial": _polynomial(self.points)} if len(self.points) <= _MOST_POLYNOMIAL_NODES else {}
        return {name: self._spline(name) for name in TITLES if self.compare in (name, "all") and name != self.boundary}

    def _plot(self, spline: Spline, rivals: dict[str, Spline | Barycentric], x_range: Range) -> Plot:
        ends, through = (float(spline.x[0]), float(spline.x[-1])), knots(spline)
        value = float(spline(self.at))
        heights = [*spline.ranges[0], value]
        marks: list[Mark] = [*extrapolation_bands(spline.x, "extrapolation")]
        if self.f:
            marks.append(Area(self.f, spline, domain=ends, through=through))
            heights += spread(self.f(np.linspace(*ends, 200)))
        for k, (name, rival) in enumerate(rivals.items(), start=1):
            marks.append(Graph(rival, series(k), label=name, domain=ends, through=through))
            heights += rival.ranges[0] if isinstance(rival, Spline) else spread(rival(np.linspace(*ends, 200)))
        if self.f:  # After the rivals, since one that matches f would hide it.
            marks.append(Graph(self.f, Role.EXACT, label="$f$", line="dashed"))
        marks += piecewise_graphs(spline, through, self.boundary)
        if self.boundary == "clamped":
            tangents, tips = self._tangents(spline)
            marks += [tangents, tips]
            heights += np.asarray(tips.y).tolist()
        y_range = bounded(spread(widened(spread(spline.y), np.array(heights), reach=4), 0.08))
        marks += [*marker(self.at, value, y_range), self._handles(spline)]
        count = len(self.points)
        return Plot(
            marks,
            *point_axes(self.points, x_range, y_range),
            add=lambda x, y: self._placed(self.points.inserted(count, [x, y]), count, x, y),
        )

    def _tangents(self, spline: Spline) -> tuple[Segments, Handles]:
        """Their tips lie outside the data, where no point can cover them."""
        x, y, slopes = spline.x[[0, -1]], spline.y[[0, -1]], self._end_slopes()
        run = np.array([-1, 1]) * (_TANGENT_SHARE * x[1] - _TANGENT_SHARE * x[0])
        rise = run * slopes

        def turn(i: int, _: float, height: float) -> Changes:
            given = Grid(slopes) if self.slopes is None else self.slopes
            return {"slopes": given.with_entry(i, f"{(height - float(y[i])) / float(run[i]):.3g}")}

        tips = Handles(
            "end slope", x + run, y + rise, turn, Role.THIRD, axis="y", reading=lambda i: f"slope {show(slopes[i], 4)}"
        )
        return Segments(x - run, y - rise, x + run, y + rise, Role.THIRD, label="end slopes"), tips

    def _handles(self, spline: Spline) -> Handles:
        y = np.empty(len(self.points))
        y[spline.order] = spline.y
        return Handles(
            "point",
            self.points.array[:, 0],
            y,
            lambda i, x, y: self._placed(self.points, i, x, y),
            axis="x" if self.f else "xy",
            remove=lambda i: self._edited(self.points.without_row(i)),
        )

    def _placed(self, points: Grid, i: int, x: float, y: float) -> Changes:
        """Point i goes to (x, y), or onto the formula. The two ends of a periodic spline rise and fall together."""
        if self.f:
            height = float(self.f(x))
            return self._edited(points.with_row(i, [x, height])) if math.isfinite(height) else {}
        points = points.with_row(i, [x, y])
        if self.boundary == "periodic":
            first, last = int(points.array[:, 0].argmin()), int(points.array[:, 0].argmax())
            leader, follower = (last, first) if i == last else (first, last)
            points = points.with_entry((follower, 1), points.entry(leader, 1))
        return self._edited(points)

    def _edited(self, points: Grid) -> Changes:
        return {"points": points, "at": self.at} | ({"f": self.f} if self.f else {})

    def _notices(self, spline: Spline) -> list[Notice]:
        notices = limit_notices(self.f, knots(spline)) if self.f else []
        first, last = self.points.array[spline.order[[0, -1]], 1]
        if self.boundary == "periodic" and abs(last - first) > spline.noise(0):
            text = f"Periodic ends need equal values, so the last, {show(last)}, is tied to the first, {show(first)}."
            notices.append(Notice("warning", text))
        if self.boundary == "clamped" and not np.isfinite(self._wanted_slopes()).all():
            notices.append(Notice("warning", "The formula has no finite slope at an end, so 0 is used there."))
        if self.boundary == "clamped" and self.slopes is not None and self.f:
            own = self._slopes_of_f()
            if np.isfinite(own).all() and not np.allclose(self.slopes.array, own, rtol=1e-5, atol=spline.noise(1)):
                left, right = (show(slope if abs(slope) > spline.noise(1) else 0) for slope in own)
                text = f"The end slopes are yours; those of $f$ are {left} and {right}. Empty the field to use them."
                notices.append(Notice("info", text))
        if self.slopes is not None and not type(self).slopes.applies_to(self):
            notices.append(Notice("info", "The given end slopes count only for the clamped spline."))
        if self.compare == "polynomial" and len(self.points) > _MOST_POLYNOMIAL_NODES:
            notices.append(Notice("info", f"One polynomial is drawn for at most {_MOST_POLYNOMIAL_NODES} points."))
        if not spline.is_finite:
            notices.append(Notice("error", "The spline overflows. Move the closest nodes apart, or ease the slopes."))
        return notices


@lru_cache(maxsize=8)
def _spline(points: Grid, boundary: str, slopes: tuple[float, float]) -> Spline:
    return Spline(points.array[:, 0], points.array[:, 1], boundary, slopes)


@lru_cache(maxsize=2)
def _polynomial(points: Grid) -> Barycentric:
    return Barycentric(*points.array.T)


@lru_cache(maxsize=4)
def _error(curve: Spline | Barycentric, f: Formula) -> float:
    """Rounding alone counts as no error."""
    error = largest_error(curve, f, np.sort(curve.x))
    return 0.0 if error < 2.0**-50 * np.abs(curve.y).max() else error


def _sampled(f: Formula, a: float, b: float, n: int) -> Grid:
    require_interval(a, b)
    k = np.arange(n)
    with np.errstate(all="ignore"):
        x = (a * (n - 1 - k) + b * k) / (n - 1)
        x[[0, -1]] = a, b
        y = f(x)
    if not (np.diff(x) > 0).all():
        raise InputError(f"This interval has no room for {n:,} distinct samples; widen it.", parameter="b")
    if not np.isfinite(y).all():
        place = show(x[~np.isfinite(y)][0])
        raise InputError(f"The formula has no value at x = {place}; change the interval of the samples.", parameter="f")
    return Grid(np.column_stack([x, y]))
