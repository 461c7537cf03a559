"""§2.8: a curve with given values and slopes, as one polynomial or as cubic pieces."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, ClassVar

import numpy as np

from explorer.lessons.common import limit_notices, spread
from explorer.lessons.interpolation.hermite_error import Curve, error_scene
from explorer.lessons.interpolation.marker import bounded, marker_inside
from explorer.lessons.interpolation.point_plot import plot_ranges, point_plot, reach_for
from explorer.lessons.interpolation.triangle import Place, Triangle, datum, listed, require_short_fractions, with_plot
from explorer.model import kinds
from explorer.model.grid import Grid
from explorer.model.lesson import Lesson
from explorer.model.marks import Band, Graph, Handles, Mark, Range, Role, Segments
from explorer.model.markup import plain
from explorer.model.numerals import decimal, show
from explorer.model.panels import Plot
from explorer.model.parameter import Changes
from explorer.model.scene import Notice, Scene, Value
from explorer.numerics.arithmetic import to_float
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation.divided_differences import doubled_differences
from explorer.numerics.interpolation.hermite import HermitePieces, HermitePolynomial
from explorer.numerics.interpolation.horner import horner
from explorer.numerics.interpolation.peaks import between

_MOST_IN_ONE_POLYNOMIAL = 20
_LONGEST_FORM = 85


@lru_cache(maxsize=4)
def _sampled(points: Grid, f: Formula) -> Grid:
    x = points.array[:, 0]
    samples = np.column_stack([f(x), f.derivative()(x)])
    if not (finite := np.isfinite(samples).all(axis=1)).all():
        place = show(x[~finite][0])
        raise InputError(f"The formula needs a value and a slope at x = {place}; move that node.", parameter="f")
    return Grid([[points.entry(i, 0), *row] for i, row in enumerate(samples.tolist())])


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
        "Two points make a cubic": {"points": "[0 0 0; 1 1 0]", "at": 0.25},
        "Cubic pieces": {"points": "[0 1 2; 1 3 0; 3 2 -1; 4 0 0; 6 2 1]", "at": 2, "piecewise": True},
        "The error formula": _error_preset("sin(2x)", [0, 1.5, 3], 0.6),
        "Slopes do not cure Runge": _RUNGE,
        "Cubic pieces cure Runge": {**_RUNGE, "piecewise": True},
        "One point gives the tangent": _error_preset("e^x", [0], 1),
    }

    view = kinds.Choice("table", "Show", {"table": "Table", "error": "Error"})
    piecewise = kinds.Switch(False, "Cubic pieces")
    points = kinds.Points("[0 1 2; 1 2 -1; 3 0 1]", columns=("x", "y", "slope"), most=200)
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
        data, triangle = self._data, _triangle(self._tabled)
        x, y, slopes = data.array[np.argsort(data.array[:, 0])].T
        curve: Curve = HermitePieces(x, y, slopes) if self._in_pieces else _own(data, (0, 2 * len(x) - 1))
        a = np.array([column[0] for column in triangle.columns])
        value = horner(a, self.at.exact, triangle.nodes).value
        values = [
            Value("value", r"$H(\bar x)$", to_float(value), Role.APPROXIMATION, text=decimal(value)),
            Value("exact_value", None, value if data.is_rational and not self.f else None),
            Value("coefficients", None, [to_float(coefficient) for coefficient in a]),
            Value("degree", "Degree at most", len(a) - 1),
        ]
        plot = partial(self._plot, curve, to_float(value))
        if self.view == "table":
            scene = self._table_scene(triangle, curve, plot)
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

    def _plot(self, curve: Curve, value: float, marks: list[Mark]) -> Plot:
        data = self._data
        places = between(curve.x, *self._span, 6, 60)
        heights = [*curve(places), value, *(self.f(places) if self.f else [])]
        ranges = plot_ranges(data, self.at, heights, reach_for(data) if self.view == "table" else 6)
        if self.f:
            marks = [Graph(self.f, Role.EXACT, label="$f$", line="dashed"), *marks]
        plot = point_plot(data, self.at, value, [*marks, *self._tangents(*ranges)], (), ranges=ranges)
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

    def _tangents(self, x_range: Range, y_range: Range) -> list[Mark]:
        """All about equally long on the screen, however steep."""
        x, y, slopes = self._data.array.T
        width, height = (max(high / 2 - low / 2, 1e-300) for low, high in (x_range, y_range))
        run = 1 / np.hypot(max(8, len(x)) / width, slopes / (0.34 * height))
        rise = run * slopes
        tangents = Segments(x - run, y - rise, x + run, y + rise, Role.EXACT, weight="thin")
        if self.f:
            return [tangents]

        def turn(i: int, tip_x: float, tip_y: float) -> Changes:
            slope = (tip_y - float(y[i])) / max(tip_x - float(x[i]), float(run[i]) / 20, math.ulp(0))
            return {"points": self.points.with_entry((i, 2), f"{slope:.3g}"), "at": self.at}

        tips = Handles("slope", x + run, y + rise, turn, Role.EXACT, reading=lambda i: f"slope {show(slopes[i], 4)}")
        return [tangents, tips]

    def _table_scene(self, triangle: Triangle, curve: Curve, plot: Callable[[list[Mark]], Plot]) -> Scene:
        steps, tabled = self.steps(len(triangle.order)), self._tabled
        clicked, reached = triangle.clicked(self.cell, steps.current), triangle.order[steps.current]
        first, last = place = clicked or reached
        degree = reached[1] - reached[0]
        lit = {(i, i + 1): Role.THIRD for i in range(0, len(triangle.nodes), 2)}
        lit |= {(0, k): Role.APPROXIMATION for k in range(degree + 1)}
        marks: list[Mark] = []
        if self._in_pieces:
            marks.append(Band(x=spread(tabled.array[:, 0]), label="the piece in the table"))
        if steps.current == steps.last:
            marks.append(Graph(curve, label="$H$", weight="bold", through=curve.x))
        else:
            marks.append(Graph(curve, Role.GUIDE, label="$H$", through=curve.x))
            marks.append(Graph(_own(tabled, (0, degree)), label=f"on ${listed((0, degree), 'z')}$", weight="bold"))
        if clicked or first:
            lit |= {(first, k): Role.RIVAL for k in range(first if clicked else last, last + 1)}
            marks.append(Graph(_own(tabled, place), Role.RIVAL, label=f"the entry’s own, on ${listed(place, 'z')}$"))
        table = partial(triangle.table, ("$z_i$", "$f_i$", "order {}"), steps.current, place, lit)
        return Scene(
            with_plot(table(), plot(marks)),
            self._table_words(triangle, place, bool(clicked)),
            formula=r"f[x_i, x_i] = f'(x_i)",
            steps=steps,
            tables=[table(whole=True)] if triangle.is_wide else [],
        )

    def _table_words(self, triangle: Triangle, place: Place, clicked: bool) -> str:
        first, last = place
        count = len(triangle.nodes)
        if last - first == count - 1:
            form, ends = triangle.newton_form(place), [datum(node) for node in triangle.nodes[[0, -1]]]
            lead = f"From {ends[0]} to {ends[1]}, the top edge" if self._in_pieces else "The top edge"
            if len(plain(form)) <= _LONGEST_FORM:
                return f"{lead} gives $H$ = {form}."
            rest = "; step back for the earlier columns" if triangle.is_wide else ", which meets every value and slope"
            return f"{lead} holds the {count} coefficients of $H${rest}."
        if first == last:
            return "Each node is written twice, as $z_{2i-1} = z_{2i} = x_i$, and so is its value."
        if triangle.nodes[first] == triangle.nodes[last]:
            name = f"$f[{listed(place, 'z')}]$"
            return f"The quotient for {name} would be 0/0. Its limit is the slope there, {triangle.text(place)}."
        if first == 0 and not clicked:
            met = "slope" if last % 2 else "value"
            return f"{triangle.quotient(place, 'z')}. With this coefficient the curve meets one more {met}."
        return f"{triangle.quotient(place, 'z')}, the leading coefficient of the polynomial on those rows."


@lru_cache(maxsize=4)
def _triangle(points: Grid) -> Triangle:
    table = doubled_differences(*points.exact.T)
    return Triangle(table.nodes, table.columns, table.columns)


@lru_cache(maxsize=8)
def _own(points: Grid, place: Place) -> HermitePolynomial:
    """The polynomial on these rows of the table."""
    nodes, counts = np.unique(np.arange(place[0], place[1] + 1) // 2, return_counts=True)
    x, y, slopes = points.array[nodes].T
    return HermitePolynomial(x, y, slopes, counts)
