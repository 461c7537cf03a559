"""What the circle lesson says."""

import math

import numpy as np

from explorer.lessons.least_squares.circle.study import Fits, passes_through
from explorer.model.marks import Role
from explorer.model.numerals import counted, show
from explorer.model.scene import Notice, Value
from explorer.tabular.grid import Grid

_NOTABLE_BIAS = 0.1


def sentence(points: Grid, fits: Fits, arc: float | None) -> str:
    """`arc` is None for the user's own points."""
    linear, geometric = fits.linear, fits.geometric
    if linear is None:
        return "These points do not determine a circle. Click off their line to add a point."
    radius = show(linear.radius, min(fits.digits, 3))
    if arc is not None:
        start = f"On an arc of {show(arc, 3)}° the linear fit has radius {radius}"
        if (gap := linear.radius - 1) < -_NOTABLE_BIAS:
            return f"{start}, not 1. It weighs each distance by about $2r$, so a small circle is cheap."
        return f"{start}, which is {show(100 * abs(gap), 2)}% off." if abs(gap) > 1e-9 else f"{start}, the true one."
    if passes_through(points.array, linear):
        return f"The circle of radius {radius} passes through all {show(len(points))} points."
    start = f"The linear problem gives a radius of {radius}."
    if geometric is None:
        return f"{start} A fit of the true distances does not settle."
    other = show(geometric.radius, min(fits.digits, 3))
    return f"{start} Minimising the true distances gives {'about the same' if other == radius else other}."


def values(fits: Fits) -> list[Value]:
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


def notices(points: Grid, fits: Fits) -> list[Notice]:
    if fits.linear:
        is_finite = np.isfinite([*fits.linear.center, fits.linear.radius]).all()
        return [] if is_finite else [Notice("error", "This circle is too large for double precision.")]
    distinct = len(np.unique(points.array[:, 0] + 1j * points.array[:, 1]))
    if distinct < 3:
        many = f"infinitely many pass through {counted(distinct, 'point')}"
        return [Notice("warning", f"Too few points: a circle has three unknowns, and {many}.")]
    straight = "The points are collinear, to within rounding, so the columns $2x$, $2y$ and 1 of $A$ are dependent."
    return [Notice("warning", f"{straight} No circle is best.")]
