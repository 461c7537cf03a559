"""What the circle lesson says."""

import math

import numpy as np

from explorer.lessons import statements
from explorer.lessons.least_squares.circle.study import Fits, passes_through
from explorer.model.marks import Role
from explorer.model.numerals import counted, show
from explorer.model.scene import Notice, Value
from explorer.numerics.proof.claim import Claim
from explorer.tabular.grid import Grid

LINEAR, GEOMETRIC = "linear fit", "fit of the distances"
"""Legend entries."""
_NOTABLE_BIAS = 0.1
_SEARCHED = "It is the best circle that a search found. The sum of squares can have several minima."


def statement(points: Grid, arc: tuple[float, float, int] | None) -> str:
    """`arc` holds the degrees, the noise and its seed."""
    data = statements.points(points)
    if arc:
        degrees, noise, seed = map(statements.number, arc)
        data = f"{len(points)} points on {degrees}° of the unit circle, noise {noise}, seed {seed}"
    return statements.statement(data, "circles by least squares")


def sentence(points: Grid, fits: Fits, arc: float | None) -> str:
    """`arc` is None for the user's own points."""
    linear, geometric = fits.linear, fits.geometric
    if linear is None:
        return "To within rounding, these points do not determine a circle. Click off their line to add a point."
    radius = show(linear.radius, min(fits.digits, 3))
    if arc is not None:
        start = f"On an arc of {show(arc, 3)}° the linear fit has radius {radius}"
        if (gap := linear.radius - 1) < -_NOTABLE_BIAS:
            # Noise alone can make an arc look tighter, but then it shrinks the fit of the distances too.
            is_biased = geometric is None or geometric.radius - linear.radius > -gap / 2
            cause = " It weighs each distance by about $2r$, so a small circle is cheap."
            return f"{start}, not 1.{cause if is_biased else ''}"
        return f"{start}, which is {show(100 * abs(gap), 2)}% off." if abs(gap) > 1e-9 else f"{start}, the true one."
    if passes_through(points.array, linear):
        rounding = ", to within rounding" * (len(points) > 3)
        return f"The circle of radius {radius} passes through all {show(len(points))} points{rounding}."
    start = f"The linear problem gives a radius of {radius}."
    if geometric is None:
        return f"{start} By the true distances, no circle was found that beats a straight line."
    other = show(geometric.radius, min(fits.digits, 3))
    if fits.local:
        local = f"{show(fits.local.radius, min(fits.digits, 3))} is only a local minimum"
        return f"{start} By the true distances, {local}; the best circle found has about {other}."
    return f"{start} By the true distances, the best circle found has about {'the same' if other == radius else other}."


def values(fits: Fits) -> list[Value]:
    linear, geometric, text = fits.linear, fits.geometric, None
    if linear and 0 < linear.radius < math.inf and np.isfinite(linear.center).all():
        # The centre is known to as many decimal places as the radius.
        places = fits.digits - 1 - math.floor(math.log10(linear.radius))
        text = show([round(float(c), places) for c in linear.center.clip(-1e308, 1e308)], 12)
    c = None if linear is None else [*linear.center, np.square(linear.radius) - linear.center @ linear.center]
    found = Claim(geometric and geometric.radius, reason=_SEARCHED if geometric else "No best circle was found.")
    return [
        Value("center", "Centre", linear and linear.center, Role.APPROXIMATION, text=text, gives_away=LINEAR),
        Value("radius", "Radius", linear and linear.radius, Role.APPROXIMATION, digits=fits.digits, gives_away=LINEAR),
        Value.of("geometric_radius", "Radius by distances", found, Role.RIVAL, min(fits.digits, 3)).giving_away(
            GEOMETRIC
        ),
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
    straight = "The points are collinear, to within rounding, so the columns $2x$, $2y$ and 1 of $A$ look dependent."
    return [Notice("warning", f"{straight} No best circle can be computed.")]
