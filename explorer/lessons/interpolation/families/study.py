"""What the rational and the trigonometric family make of some points."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from explorer.numerics.arithmetic import to_float, to_floats
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.interpolation import rational, trigonometric
from explorer.numerics.interpolation.horner import horner
from explorer.numerics.interpolation.irrational import on_their_quotient
from explorer.tabular.grid import Grid

_FARTHEST_ANGLE = 1e6


class Quotient:
    """The rational interpolant whose q has degree at most m, summed in doubles on the interval of the nodes."""

    def __init__(self, points: Grid, m: int) -> None:
        (x, f), xs = points.exact.T, points.array[:, 0]
        f = f if points.is_rational else on_their_quotient(x, f, m)
        self.found = found = rational.rational_interpolant(x, f, m)
        self.degrees = len(x) - 1 - m, m
        centre, radius = (max(x) + min(x)) / 2, (max(x) - min(x)) / 2 or Fraction(1)
        p, q = (rational.shifted(part, centre, radius) for part in (found.p, found.q))
        size = np.abs(q).max()
        self._p, self._q = to_floats(p / size), to_floats(q / size)
        self.centre, self._radius = float(centre), float(radius)
        offsets = rational.real_roots(q) * self._radius
        self.poles = np.where(np.abs(offsets + self.centre) < 1e-13 * np.abs(offsets), 0.0, offsets + self.centre)
        self.poles_inside = self.poles[(xs.min() < self.poles) & (self.poles < xs.max())]
        self.lost_nodes = xs[list(found.unattainable)]
        self.reached = [math.nan if (y := found.at(x[i])) is None else to_float(y) for i in found.unattainable]

    def __call__(self, places: Floats) -> Floats:
        return self._summed(self._p, places) / self._summed(self._q, places)

    def uncancelled_q(self, places: Floats) -> Floats:
        cancelled = (np.subtract.outer(places, self.lost_nodes) / self._radius).prod(-1)
        return np.asarray(self._summed(self._q, places) * cancelled)

    def _summed(self, coefficients: Floats, places: Floats) -> Floats:
        return np.asarray(horner(coefficients, (np.asarray(places) - self.centre) / self._radius).value)


@dataclass(frozen=True, eq=False)
class Waves:
    """The trigonometric interpolant on distinct angles."""

    t: Floats
    y: Floats
    period: float
    summed: Callable[[Floats, Floats, Floats], Array]

    def __call__(self, places: Floats, part: Callable[[Array], Floats] = np.real) -> Floats:
        t = np.asarray(places) / self.period * math.tau
        return np.where(np.abs(t) < 10 * _FARTHEST_ANGLE, part(self.summed(self.t, self.y, t)), math.nan)

    def growth(self, place: float) -> float:
        return trigonometric.magnification(self.t, place / self.period * math.tau)


def angles_of(points: Grid, period: float) -> tuple[Floats, list[int], list[int]] | None:
    """The angles, a pair of equal ones with unequal values if any, and the repeats. None if rounding blurs them."""
    x, y = points.array.T
    t = x / period * math.tau
    if not np.abs(t).max() < _FARTHEST_ANGLE:
        return None
    pairs = trigonometric.repeated_angles(t)
    clash = next(([i, j] for i, j in pairs if abs(y[i] - y[j]) > 1e-13 * np.abs(y).max()), [])
    return t, clash, sorted({j for _, j in pairs})
