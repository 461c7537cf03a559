"""The circle through the middle of some points, and its bias on a short arc."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar

import numpy as np

from explorer.lessons.axes import index_axis, point_axes, spread
from explorer.lessons.gestures import point_adder, point_handles
from explorer.lessons.least_squares.common import MOST_STEMS, new_noise, noise_seed, stem_plot
from explorer.lessons.system_run import LARGEST_IN_NUMBERS
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Bead, Curve, Dots, Line, Mark, Role, Rule, Segments
from explorer.model.numerals import counted, show
from explorer.model.panels import Axis, Matrices, Matrix, Panel, Plot, Prose
from explorer.model.parameter import Changes
from explorer.model.scene import Notice, Scene, Value, below, beside, or_wide
from explorer.numerics.arrays import Floats
from explorer.numerics.least_squares.circle import (
    Circle,
    Cloud,
    algebraic_circle,
    circle_system,
    cloud_of,
    geometric_circle,
    noisy_arc,
)
from explorer.tabular.grid import Grid

_ARC_POINTS = 30
_ARCS = np.array([10, 15, 20, 25, 30, 35, 40, 45, 50, 60, 70, 80, 90, 105, 120, 150, 180, 240, 300, 360.0])
_NOTABLE_BIAS = 0.1
_LINEAR, _TRUE_DISTANCES = "linear fit", "fit of the distances"


@dataclass(frozen=True, eq=False)
class Fits:
    cloud: Cloud
    linear: Circle | None = None
    geometric: Circle | None = None

    @property
    def digits(self) -> int:
        """As many of the radius as the rounding of the coordinates leaves right."""
        return int(np.clip(-np.log10(self.cloud.blur) - 1, 1, 5))


@lru_cache(maxsize=2)
def fits_of(points: Grid) -> Fits:
    cloud = cloud_of(points.array)
    if cloud.is_collinear:
        return Fits(cloud)
    linear = algebraic_circle(cloud.local)
    geometric = geometric_circle(cloud.local, linear)
    return Fits(cloud, cloud.placed(linear), geometric and cloud.placed(geometric))


@lru_cache(maxsize=4)
def radii_by_arc(noise: float, seed: int) -> Floats:
    return np.array([algebraic_circle(noisy_arc(arc, noise, _ARC_POINTS, seed)).radius for arc in _ARCS])


def _is_arc(lesson: "CircleFit") -> bool:
    return lesson.source == "arc"


class CircleFit(Lesson):
    """A third unknown turns the fit of a circle into a linear problem, at a price."""

    id = "circle"
    title = "Fitting a circle"
    section = "5"
    presets: ClassVar = {
        "Seven points": {},
        "Example 5.3: best circle": {"points": "[6 2; 4 6; 1 7; -3 5; -2 -2]"},
        "A short arc shrinks the circle": {"source": "arc"},
        "Half a circle is enough": {"source": "arc", "arc": 180},
        "A point near the centre": {"points": "[5 0; 3 4; 0 5; -4 3; -5 0; -3 -4; 0 -5; 4 -3; 1 1]"},
        "Collinear points": {"points": "[0 0; 2 1; 4 2; 6 3]"},
        "Too few points": {"points": "[0 0; 4 2]"},
    }

    source = kinds.Choice("points", "Data", {"points": "My points", "arc": "A noisy arc"})
    points = kinds.Points(
        "[7 2; 4 5; 1 8; -3 4; -4 0; 0 -2; 5 -2]", distinct=False, when=lambda lesson: not _is_arc(lesson)
    )
    arc = kinds.Real(40, "Arc in degrees", low=1, high=360, slider=(10, 360), when=_is_arc)
    noise = kinds.Real(0.02, "Noise", low=0, high=1, slider=(0, 0.1), when=_is_arc)
    seed = noise_seed(_is_arc)

    def follow(self, changes: Changes) -> Changes:
        if "points" in changes:
            return {"source": "points"}
        return {"source": "arc"} if changes.keys() & {"arc", "noise", "seed"} else {}

    def scene(self) -> Scene:
        points = Grid(noisy_arc(self.arc, self.noise, _ARC_POINTS, self.seed)) if _is_arc(self) else self.points
        fits = fits_of(points)
        small = self._bias_plot(fits) if _is_arc(self) else _system(points.array)
        picture, distances = self._picture(points, fits), _distance_plot(points.array, fits.linear)
        layout = beside(picture, below(small, distances), weights=(3, 2))
        return Scene(
            layout if _is_arc(self) else or_wide(layout, beside(picture, small, distances, weights=(9, 5, 5))),
            self._sentence(points, fits),
            formula=r"2x c_1 + 2y c_2 + c_3 = x^2 + y^2",
            values=_values(fits),
            notices=_notices(points, fits),
            actions=[new_noise(self.seed)] if _is_arc(self) else [],
            code=[algebraic_circle, circle_system, geometric_circle],
        )

    def _picture(self, points: Grid, fits: Fits) -> Plot:
        xy, marks = points.array, list[Mark]()
        if _is_arc(self):
            marks.append(Curve(*_outline(Circle(np.zeros(2), 1), xy), Role.EXACT, line="dashed", label="true circle"))
        if fits.geometric:
            marks.append(Curve(*_outline(fits.geometric, xy), Role.RIVAL, weight="thin", label=_TRUE_DISTANCES))
        if circle := fits.linear:
            if len(xy) <= MOST_STEMS:
                feet = circle.outline(np.arctan2(*(xy - circle.center).T[::-1]))
                marks.append(Segments(xy[:, 0], xy[:, 1], feet[0], feet[1], Role.ERROR))
            marks += [
                Curve(*_outline(circle, xy), label=_LINEAR),
                Dots(circle.center[:1], circle.center[1:], shape="cross"),
            ]
        elif np.ptp(xy, axis=0).any():
            (dx, dy), (x, y) = fits.cloud.direction, fits.cloud.middle
            marks.append(Line(-dy, dx, dx * y - dy * x, Role.GUIDE, line="dashed"))
        if _is_arc(self):
            marks.append(Dots(xy[:, 0], xy[:, 1], Role.EXACT, shape="circle", weight="thin"))
            return Plot(marks, Axis("$x$", (-1.3, 1.3)), Axis("$y$", (-1.5, 1.25)), equal=True)
        axes = point_axes(points, spread(xy[:, 0], 0.15), spread(xy[:, 1], 0.15))
        return Plot([*marks, point_handles(points)], *axes, equal=True, add=point_adder(points))

    def _bias_plot(self, fits: Fits) -> Plot:
        arcs, radii = _ARCS[self.arc != _ARCS], radii_by_arc(float(self.noise), self.seed)[self.arc != _ARCS]
        k = int(np.searchsorted(arcs, self.arc))
        arcs, radii = np.insert(arcs, k, self.arc), np.insert(radii, k, fits.linear.radius if fits.linear else np.nan)
        marks = [
            Rule(y=[1], role=Role.EXACT, line="dashed", text="true"),
            Curve(arcs, radii),
            Bead("arc", arcs, radii, arcs, self.arc, lambda arc: {"arc": round(arc)}, reading=f"{show(self.arc)}°"),
        ]
        x_axis = Axis("arc in degrees", (0, 360), ticks={angle: str(angle) for angle in range(0, 361, 90)})
        return Plot(marks, x_axis, Axis("$r$", (0, 1.3)), title="Radius of the linear fit")

    def _sentence(self, points: Grid, fits: Fits) -> str:
        linear, geometric = fits.linear, fits.geometric
        if linear is None:
            return "These points do not determine a circle. Click off their line to add a point."
        radius = show(linear.radius, min(fits.digits, 3))
        if _is_arc(self):
            start = f"On an arc of {show(self.arc, 3)}° the linear fit has radius {radius}"
            if (gap := linear.radius - 1) < -_NOTABLE_BIAS:
                return f"{start}, not 1. It weighs each distance by about $2r$, so a small circle is cheap."
            return (
                f"{start}, which is {show(100 * abs(gap), 2)}% off." if abs(gap) > 1e-9 else f"{start}, the true one."
            )
        if _passes_through(points.array, linear):
            return f"The circle of radius {radius} passes through all {show(len(points))} points."
        start = f"The linear problem gives a radius of {radius}."
        if geometric is None:
            return f"{start} A fit of the true distances does not settle."
        other = show(geometric.radius, min(fits.digits, 3))
        return f"{start} Minimising the true distances gives {'about the same' if other == radius else other}."


def _outline(circle: Circle, points: Floats) -> tuple[Floats, Floats]:
    """With further samples near the points, where a huge circle is seen."""
    towards = math.atan2(*(points[0] - circle.center)[::-1])
    reach = np.fmin(3 * np.ptp(points, axis=0).max() / circle.radius, np.pi)
    angles = np.union1d(np.linspace(-np.pi, np.pi, 181), np.linspace(-reach, reach, 121))
    x, y = circle.outline(towards + angles)
    return x, y


def _passes_through(points: Floats, circle: Circle) -> bool:
    return bool(abs(circle.distances(points)).max() <= 1e-14 * max(circle.radius, abs(points).max()))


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
    distances = circle.distances(points) * (not _passes_through(points, circle))
    across = index_axis("point", len(points))
    least = float(np.ptp(points / 10, axis=0).max()) if len(points) <= LARGEST_IN_NUMBERS else 0
    return stem_plot(np.arange(1.0, len(points) + 1), distances, across, "outwards", title, least)


def _values(fits: Fits) -> list[Value]:
    linear, geometric, text = fits.linear, fits.geometric, None
    if linear and 0 < linear.radius < math.inf and np.isfinite(linear.center).all():
        # The centre is known to as many decimal places as the radius.
        places = fits.digits - 1 - math.floor(math.log10(linear.radius))
        text = show([round(float(c), places) for c in linear.center.clip(-1e308, 1e308)], 12)
    c = None if linear is None else [*linear.center, np.square(linear.radius) - linear.center @ linear.center]
    return [
        Value("center", "Centre", linear and linear.center, Role.APPROXIMATION, text=text),
        Value("radius", "Radius", linear and linear.radius, Role.APPROXIMATION, digits=fits.digits),
        Value("geometric_radius", "Radius by distances", geometric and geometric.radius, Role.RIVAL, digits=3),
        Value("geometric_center", None, geometric and geometric.center),
        Value("c", None, c),
    ]


def _notices(points: Grid, fits: Fits) -> list[Notice]:
    if fits.linear:
        is_finite = np.isfinite([*fits.linear.center, fits.linear.radius]).all()
        return [] if is_finite else [Notice("error", "This circle is too large for double precision.")]
    distinct = len(np.unique(points.array[:, 0] + 1j * points.array[:, 1]))
    if distinct < 3:
        many = f"infinitely many pass through {counted(distinct, 'point')}"
        return [Notice("warning", f"Too few points: a circle has three unknowns, and {many}.")]
    straight = "The points are collinear, to within rounding, so the columns $2x$, $2y$ and 1 of $A$ are dependent."
    return [Notice("warning", f"{straight} No circle is best.")]
