"""Curves a·e^(bx), a·x^b and a·x·e^(bx): straight lines in logarithms, but not linear in b."""

from dataclasses import dataclass
from itertools import islice

import numpy as np

from explorer.numerics.arithmetic import DOUBLE
from explorer.numerics.arrays import Floats
from explorer.numerics.progress import checkpoint
from explorer.numerics.root_finding.algorithms import brent

_RATES = 201
_VALLEYS = 4
_NEGLIGIBLE = 40
"""A point whose exponent lies this far below another's has no part in a sum of doubles."""


def abscissa(model: str, x: Floats) -> Floats:
    """What b multiplies in the exponent."""
    return np.log(x) if model == "power" else x


def factor(model: str, x: Floats) -> Floats:
    return x if model == "surge" else np.ones_like(x)


@dataclass(frozen=True)
class Growth:
    """It is held by its level among the data, since a itself may be out of range."""

    model: str
    level: float
    b: float
    origin: float

    @property
    def a(self) -> float:
        return float(self.level * np.exp(-self.b * self.origin))

    def __call__(self, x: Floats) -> Floats:
        return np.asarray(self.level * factor(self.model, x) * np.exp(self.b * (abscissa(self.model, x) - self.origin)))


def line_in_logarithms(u: Floats, v: Floats, w: Floats) -> tuple[float, float, float]:
    """The best line v = ln a + b·u, where v is ln y, and u is x or ln x. Gives a point on it, and b."""
    u_mean, v_mean = np.average(u, weights=w), np.average(v, weights=w)
    unit = abs(u - u_mean).max()
    t = (u - u_mean) / unit
    b = (w * t) @ (v - v_mean) / ((w * t) @ t) / unit
    return float(u_mean), float(v_mean), float(b)


def least_growth(model: str, x: Floats, y: Floats, w: Floats) -> Growth | None:
    """The least Σ w(fit − y)² that a search finds, or None if it only falls as b runs off.

    For each b the best a is a linear problem. That leaves one unknown, which is scanned for every valley.
    """
    u, g, height = abscissa(model, x), factor(model, x), abs(y).max()
    places = np.unique(u[g != 0])
    if len(places) < 2 or not height:
        return None
    y, w, unit = y[g != 0] / height, w[g != 0] / w.max(), places[-1] - places[0]
    u, g = u[g != 0], g[g != 0]
    from_ends = (u - places[0]) / unit, (u - places[-1]) / unit

    def profile(rate: float) -> tuple[float, float, float]:
        """The sum of squares, half its slope, and the level at the higher end."""
        checkpoint()
        t = from_ends[int(rate > 0)]
        shape = g * np.exp(rate * t)
        level = (w * shape) @ y / ((w * shape) @ shape)
        r = level * shape - y
        return (w * r) @ r, level * (w * r) @ (t * shape), level

    gap = min(places[1] - places[0], places[-1] - places[-2]) / unit
    steepest = (_NEGLIGIBLE + np.ptp(np.log(abs(y[y != 0]))) + np.ptp(np.log(abs(g))) + np.ptp(np.log(w))) / gap
    rates = np.sinh(np.linspace(-1, 1, _RATES) * np.arcsinh(steepest))
    sums, slopes, _ = np.array([profile(rate) for rate in rates]).T
    valleys = np.flatnonzero((slopes[:-1] < 0) & (slopes[1:] >= 0))
    best, least = None, min(sums[0], sums[-1]) * (1 - 1e-12)
    for k in valleys[np.argsort(np.minimum(sums[valleys], sums[valleys + 1]))][:_VALLEYS]:
        steps = brent(lambda rate: profile(rate)[1], rates[k], rates[k + 1], 1e-16, DOUBLE.unit_roundoff)
        rate = next((rate for rate, slope, done, *_ in islice(steps, 200) if done or not slope), rates[k])
        rate = rate if abs(rate) > 4 * DOUBLE.unit_roundoff else 0.0  # It would change no height.
        total, _, level = profile(rate)
        if total < least:
            best, least = Growth(model, float(level * height), float(rate / unit), places[-int(rate > 0)]), total
    return best
