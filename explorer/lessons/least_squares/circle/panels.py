"""The pictures of the circle lesson."""

import math
from dataclasses import replace

import numpy as np

from explorer.lessons.axes import index_axis, point_axes, spread
from explorer.lessons.gestures import point_adder, point_handles
from explorer.lessons.least_squares.circle.study import Fits, passes_through, radii_with
from explorer.lessons.least_squares.circle.words import GEOMETRIC, LINEAR
from explorer.lessons.least_squares.stems import MOST_STEMS, stem_plot
from explorer.lessons.system_run import LARGEST_IN_NUMBERS
from explorer.model.marks import Bead, Curve, Dots, Line, Mark, Role, Rule, Segments
from explorer.model.numerals import show
from explorer.model.panels import Axis, Matrices, Matrix, Panel, Plot, Prose
from explorer.model.scene import Layout, below, beside, or_wide
from explorer.numerics.arrays import Floats
from explorer.numerics.least_squares.circle import Circle, circle_system
from explorer.tabular.grid import Grid

_ANGLES = np.linspace(-np.pi, np.pi, 241)


def points_layout(points: Grid, fits: Fits) -> Layout:
    xy = points.array
    axes = point_axes(points, spread(xy[:, 0], 0.15), spread(xy[:, 1], 0.15))
    marks, title = [*_circles(xy, fits), point_handles(points)], "" if fits.linear else "No circle is determined"
    picture = Plot(marks, *axes, equal=True, add=point_adder(points), title=title)
    system, distances = _system(xy), _distance_plot(xy, fits.linear)
    return or_wide(
        beside(picture, below(system, distances), weights=(3, 2)), beside(picture, system, distances, weights=(9, 5, 5))
    )


def arc_layout(xy: Floats, fits: Fits, arc: float, noise: float, seed: int) -> Layout:
    marks = [
        Curve(*_outline(Circle(np.zeros(2), 1), xy), Role.EXACT, line="dashed", label="true circle"),
        *_circles(xy, fits),
        Dots(xy[:, 0], xy[:, 1], Role.EXACT, shape="circle", weight="thin"),
    ]
    picture = Plot(marks, Axis("$x$", (-1.3, 1.3)), Axis("$y$", (-1.5, 1.25)), equal=True)
    bias = _bias_plot(arc, *radii_with(arc, fits, noise, seed))
    return beside(picture, below(bias, _distance_plot(xy, fits.linear)), weights=(3, 2))


def _circles(xy: Floats, fits: Fits) -> list[Mark]:
    marks: list[Mark] = []
    if fits.geometric:
        marks.append(Curve(*_outline(fits.geometric, xy), Role.RIVAL, line="dotted", label=GEOMETRIC))
    if circle := fits.linear:
        if len(xy) <= MOST_STEMS:
            feet = circle.outline(np.arctan2(*(xy - circle.center).T[::-1]))
            marks.append(Segments(xy[:, 0], xy[:, 1], feet[0], feet[1], Role.ERROR, gives_away=LINEAR))
        marks += [
            Curve(*_outline(circle, xy), label=LINEAR),
            Dots(circle.center[:1], circle.center[1:], shape="cross", gives_away=LINEAR),
        ]
    elif np.ptp(xy, axis=0).any():
        (dx, dy), (x, y) = fits.cloud.direction, fits.cloud.middle
        marks.append(Line(-dy, dx, dx * y - dy * x, Role.GUIDE, line="dashed"))
    return marks


def _bias_plot(arc: float, arcs: Floats, radii: Floats) -> Plot:
    marks = [
        Rule(y=[1], role=Role.EXACT, line="dashed", text="true"),
        Curve(arcs, radii),
        Bead("arc", arcs, radii, arcs, arc, lambda at: {"arc": round(at)}, reading=f"{show(arc)}°"),
    ]
    x_axis = Axis("arc in degrees", (0, 360), ticks={angle: str(angle) for angle in range(0, 361, 90)})
    return Plot(marks, x_axis, Axis("$r$", (0, 1.3)), title="Radius of the linear fit", gives_away=LINEAR)


def _outline(circle: Circle, points: Floats) -> tuple[Floats, Floats]:
    """With further samples near the points, where a huge circle is seen."""
    towards = math.atan2(*(points[0] - circle.center)[::-1])
    reach = np.fmin(3 * np.ptp(points, axis=0).max() / circle.radius, np.pi)
    angles = _ANGLES if reach > np.pi / 2 else np.union1d(_ANGLES, np.linspace(-reach, reach, 121))
    x, y = circle.outline(towards + angles)
    return x, y


def _system(points: Floats) -> Panel:
    shown = points if len(points) <= LARGEST_IN_NUMBERS else points[:8]
    A, b = circle_system(shown)
    title = "One row a point" if len(shown) == len(points) else f"The first {len(shown)} of {show(len(points))} rows"
    left = Matrix(A, "$A$", whole=lambda: circle_system(points)[0])
    return Matrices([left, "$c ≈$", Matrix(b, "$b$", whole=lambda: circle_system(points)[1])], title=title)


def _distance_plot(points: Floats, circle: Circle | None) -> Panel:
    title = "Distance from the linear fit"
    if circle is None:
        return Prose("There is no fit to measure from: no one circle is better than all others.", title=title)
    distances = circle.distances(points) * (not passes_through(points, circle))
    across = index_axis("point", len(points))
    least = float(np.ptp(points / 10, axis=0).max()) if len(points) <= LARGEST_IN_NUMBERS else 0
    plot = stem_plot(np.arange(1.0, len(points) + 1), distances, across, "outwards", title, least)
    return replace(plot, gives_away=LINEAR)
