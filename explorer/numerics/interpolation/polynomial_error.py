"""How far an interpolating polynomial is from f, and how much of that is rounding."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from explorer.numerics.arithmetic import DOUBLE
from explorer.numerics.arrays import Floats, Function, greatest
from explorer.numerics.formula import Formula, context
from explorer.numerics.interpolation.barycentric import Barycentric
from explorer.numerics.interpolation.peaks import Peak, between, highest
from explorer.numerics.progress import checkpoint

EXACT_DIGITS = 30
"""`exact_equidistant_error` resolves errors down to this many digits below the size of f."""

_ROUNDOFF = DOUBLE.unit_roundoff
_SAFETY = 4
"""Covers the rounding in the weights and the sum, beside that in its data."""
_STEPS = np.arange(16.0, 23.0)
_SIXTH_DIFFERENCE = np.array([1, -6, 15, -20, 15, -6, 1]) / math.sqrt(924)


@dataclass(frozen=True, eq=False)
class Interpolation:
    f: Function
    p: Barycentric
    worst: Peak
    """Of |f − p| on [a, b], as computed in double precision."""
    a: float
    b: float

    @cached_property
    def lebesgue(self) -> Peak:
        return highest(self.p.lebesgue, between(self.p.x, self.a, self.b, per_gap=6))

    @cached_property
    def data_errors(self) -> Floats:
        """The estimated rounding error of each f(xⱼ)."""
        errors: Floats = _ROUNDOFF * np.abs(self.p.y) + _jitter(self.f, self.p.x, self.a, self.b)
        return errors

    @cached_property
    def floor(self) -> float:
        """About the most that rounding adds to the error."""
        return greatest(self.rounding(np.array([self.worst.x, self.lebesgue.x])))

    @cached_property
    def error(self) -> Function:
        """|f − p|."""
        return _Distance(self.f, self.p)

    def rounding(self, xs: Floats) -> Floats:
        """About the most that rounding adds to the error at each x."""
        in_products = len(self.p.x) * _ROUNDOFF * greatest(np.abs(self.p.y))
        rounding: Floats = _SAFETY * self.p.magnified(self.data_errors, xs) + in_products
        return rounding


class _Distance:
    def __init__(self, f: Function, p: Barycentric) -> None:
        self._f, self._p, self.is_continuous = f, p, getattr(f, "is_continuous", False)

    def __call__(self, xs: Floats) -> Floats:
        distance: Floats = np.abs(self._f(xs) - self._p(xs))
        return distance


def polynomial_and_error(f: Function, x: Floats, a: float, b: float) -> tuple[Barycentric, Peak]:
    """The polynomial p that meets f at the nodes x, and the largest |f − p| on [a, b]."""
    p = Barycentric(x, f(x))
    return p, highest(lambda xs: f(xs) - p(xs), between(x, a, b, per_gap=8, overall=400))


def interpolate(f: Function, x: Floats, a: float, b: float) -> Interpolation:
    p, worst = polynomial_and_error(f, x, a, b)
    fit = Interpolation(f, p, worst, a, b)
    if worst.height == math.inf and (found := abs(f(np.array(worst.x)) - p(worst.x))) < 10 * fit.floor:
        return replace(fit, worst=Peak(worst.x, float(found)))  # Noise that rose as the search closed in is no pole.
    return fit


def _jitter(f: Function, x: Floats, a: float, b: float) -> Floats:
    """The noise in f beside each node, which cancellation can lift far above ε|f|.

    Over so short a distance, a sixth difference leaves nothing else.
    """
    spacing = math.ulp(max(abs(a), abs(b), greatest(np.abs(x))))
    column, steps = x[:, None], _STEPS * (round(1e-7 * (b - a) / spacing) | 1)
    places = (np.rint(column / spacing) + np.where(column < (a + b) / 2, steps, -steps)) * spacing
    values = f(places.ravel()).reshape(places.shape)
    jitter = np.abs((values - values[:, :1]) @ _SIXTH_DIFFERENCE)
    return np.where(np.isfinite(jitter), jitter, 0)


def exact_equidistant_error(f: Formula, a: Fraction, b: Fraction, n: int) -> float:
    """The largest error that n ≥ 2 equidistant nodes would leave with no rounding at all; nan if f fails at a node.

    The search is closest in the two outer gaps at each end, since |ω| falls about n-fold from one gap to the next.
    """
    digits = EXACT_DIGITS + 10 + math.ceil(n * math.log10(2))  # The Lebesgue constant is below 2ⁿ.
    mp, h = context(digits), (b - a) / (n - 1)
    y = [f.precise(a + j * h, digits) for j in range(n)]
    if not all(map(mp.isfinite, y)):
        return math.nan
    # In whole multiples of a tiny unit, the sums are many times quicker than in mpmath.
    bits = mp.prec + 64
    unit = mp.ldexp(max(map(abs, y)) or 1, -bits)
    weights = [(-1) ** j * math.comb(n - 1, j) for j in range(n)]
    terms = np.array([w * int(value / unit) for w, value in zip(weights, y, strict=True)], dtype=object)
    ones = np.array([w << bits for w in weights], dtype=object)
    fine = 2**24
    nodes = np.arange(n).astype(object) * fine

    def error(k: int) -> float:
        """At x = a + h·k/fine."""
        checkpoint()
        if k % fine == 0:
            return 0.0
        p = mp.ldexp(unit, bits) * mp.fdiv((terms // (k - nodes)).sum(), (ones // (k - nodes)).sum())
        value = float(abs(f.precise(a + h * Fraction(k, fine), digits) - p))
        return 0.0 if math.isnan(value) else value

    gaps = {0, 1, n - 3, n - 2, *np.linspace(0, n - 2, 7).astype(int).tolist()} & set(range(n - 1))
    step = fine // 4
    height, k = max((error(k), k) for gap in gaps for k in range(gap * fine + step, (gap + 1) * fine, step))
    while (step := step // 2) >= fine >> 14:
        height, k = max((height, k), (error(k - step), k - step), (error(k + step), k + step))
    return height
