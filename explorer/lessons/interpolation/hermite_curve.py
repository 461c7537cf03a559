"""Hermite's curve with its tangents, its derivative, and the basis functions of one node."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.interpolation.marker import bounded, widened
from explorer.lessons.interpolation.point_plot import piecewise_graphs
from explorer.model.marks import Dots, Graph, Handles, Mark, Range, Role, Rule, Segments
from explorer.model.numerals import counted, show
from explorer.model.panels import Axis, Plot
from explorer.model.parameter import Changes
from explorer.model.scene import Scene, below, beside
from explorer.numerics.arrays import Floats
from explorer.numerics.interpolation.barycentric import Barycentric
from explorer.numerics.interpolation.hermite import Curve, HermitePieces, slope_of
from explorer.numerics.interpolation.peaks import between
from explorer.tabular.grid import Grid

SLOPE = Role.THIRD
"""The colour of the given slopes, in the plots and in the table."""

SetSlope = Callable[[int, float], Changes]


def graphs_of(curve: Curve) -> list[Mark]:
    if isinstance(curve, HermitePieces):
        return piecewise_graphs(curve, curve.x, "$H$")
    return [Graph(curve, label="$H$", weight="bold", through=curve.x)]


def _domain(curve: Curve) -> Range | None:
    """Pieces end with their nodes."""
    return spread(curve.x) if isinstance(curve, HermitePieces) else None


def tangents(data: Grid, ranges: tuple[Range, Range], set_slope: SetSlope | None) -> tuple[Segments, list[Handles]]:
    """All about equally long on the screen, however steep. Their tips turn them, if the slopes are free."""
    x, y, slopes = data.array.T
    width, height = (max(high / 2 - low / 2, 1e-300) for low, high in ranges)
    run = 1 / np.hypot(max(6, 1.3 * len(x)) / width, slopes / (0.45 * height))
    rise = run * slopes
    lines = Segments(x - run, y - rise, x + run, y + rise, SLOPE, label="given slopes")
    if set_slope is None:
        return lines, []

    def turn(i: int, tip_x: float, tip_y: float) -> Changes:
        return set_slope(i, (tip_y - float(y[i])) / max(tip_x - float(x[i]), float(run[i]) / 20, math.ulp(0)))

    return lines, [Handles("slope", x + run, y + rise, turn, SLOPE, reading=partial(_reading, slopes))]


def _reading(slopes: Floats, i: int) -> str:
    return f"slope {show(slopes[i], 4)}"


def curve_scene(
    curve: Curve, data: Grid, at: float, set_slope: SetSlope | None, plot: Callable[[list[Mark]], Plot]
) -> Scene:
    n = len(data)
    marks = graphs_of(curve)
    if isinstance(curve, HermitePieces):
        sentence = "Two values and two slopes fix the cubic on each gap, so $H'$ is continuous too."
    elif n == 1:
        sentence = "One value and one slope fix a straight line, the tangent."
    else:
        plain = Barycentric(curve.x, curve.y)
        marks.insert(0, Graph(plain, Role.RIVAL, label="from the values alone", line="dashed", weight="thin"))
        sentence = f"{counted(n, 'value')} and {counted(n, 'slope')} fix one polynomial of degree at most {2 * n - 1}."
    main = plot(marks)
    places = between(curve.x, *bounded(spread(curve.x)), 8, 60)
    lower = _slope_plot(curve, data, places, main.x, set_slope), _basis_plot(curve, data, places, main.x, at)
    return Scene(
        below(main, beside(*lower), weights=(2, 1)), sentence, formula=r"H(x_i) = f(x_i), \quad H'(x_i) = f'(x_i)"
    )


def _slope_plot(curve: Curve, data: Grid, places: Floats, x_axis: Axis, set_slope: SetSlope | None) -> Plot:
    x, _, slopes = data.array.T
    given: Mark = Dots(x, slopes, SLOPE, shape="circle")
    if set_slope:
        given = Handles(
            "slope",
            x,
            slopes,
            lambda i, _, slope: set_slope(i, slope),
            SLOPE,
            axis="y",
            reading=partial(_reading, slopes),
        )
    heights = widened(bounded(spread([*slopes, 0])), slope_of(curve, places), reach=4)
    marks = [Rule(y=[0]), Graph(partial(slope_of, curve), domain=_domain(curve), through=curve.x), given]
    return Plot(marks, x_axis, Axis("$H'$", bounded(spread(heights, 0.15))), title="$H'$ meets the given slopes")


def _basis_plot(curve: Curve, data: Grid, places: Floats, x_axis: Axis, at: float) -> Plot:
    """What the curve gains when the value or the slope at the node nearest x̄ rises by 1."""
    i = int(np.abs(data.array[:, 0] - at).argmin())
    unit, zero = (curve.x == data.array[i, 0]).astype(float), np.zeros(len(data))
    by_value, by_slope = replace(curve, y=unit, slopes=zero), replace(curve, y=zero, slopes=unit)
    heights = widened((0, 1), np.append(by_value(places), by_slope(places)), reach=4)
    marks = [
        Graph(by_value, label="value", domain=_domain(curve), through=curve.x),
        Graph(by_slope, SLOPE, label="slope", line="dashed", domain=_domain(curve), through=curve.x),
        Dots(curve.x, zero, Role.GUIDE, shape="circle"),
    ]
    return Plot(marks, x_axis, Axis("$y$", spread(heights, 0.15)), title=f"Basis for $x_{{{i + 1}}}$")
