"""What the theorems of chapter 6 promise. Errors and bounds are common logarithms, since they leave a double's range.

Here m = min |f′| and L = max |f″| come from a fine sample, for a drag; `proven_guarantees` proves them.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula

_SAMPLES = np.linspace(-1, 1, 201)


@dataclass(frozen=True)
class Ball:
    """The points within `radius` of a root. m is 0 if f′ vanishes there, and L is infinite if f is not smooth."""

    radius: float
    m: float
    L: float
    is_proven: bool = False
    flaw: str = ""
    """A sentence on where f is not smooth."""

    @property
    def q(self) -> float:
        return self.L * self.radius / (2 * self.m) if self.m > 0 else math.inf


def ball(f: Formula, root: float, radius: float) -> Ball:
    x, df = root + radius * _SAMPLES, f.differentiated()
    with np.errstate(all="ignore"):
        slopes, bends = df(x), np.abs(df.differentiated()(x))
        if not np.isfinite(f(x) + slopes + bends).all():
            return Ball(radius, 0.0, math.inf)
        L = float(bends.max())
        if radius > 1e-6 * abs(root):
            # A corner of f shows in the differences of f′, but not in f″.
            L = max(L, float(np.abs(np.diff(slopes)).max() / (x[1] - x[0])))
    return Ball(radius, float(np.abs(slopes).min()) if slopes.min() > 0 or slopes.max() < 0 else 0.0, L)


def safe_radius(f: Formula, root: float, least: float, most: float) -> float:
    """The largest ε with L·ε ≤ |f′(x*)|/2, or 0 if that is below `least`.

    Within it |f′| ≥ |f′(x*)|/2, so the bound of Theorem 6.1 holds and each Newton step at least halves the error.
    """
    slope = abs(f.differentiated()(root))

    def is_safe(radius: float) -> bool:
        return bool(0 < slope < math.inf and ball(f, root, radius).L * radius <= slope / 2)

    if is_safe(most):
        return most
    if not is_safe(least):
        return 0.0
    while most > 1.00001 * least:
        middle = math.sqrt(least) * math.sqrt(most)
        least, most = (middle, most) if is_safe(middle) else (least, middle)
    return least


def bisection_bound(log_width: float, count: int) -> Floats:
    """|c_k − x*| ≤ (b − a) / 2^(k+1)."""
    return log_width - math.log10(2) * np.arange(1.0, count + 1)


def bisection_steps(width: Fraction, tol: Fraction) -> int:
    """The least n with width / 2ⁿ ≤ tol. That bounds the error of the n-th midpoint."""
    return (math.ceil(width / tol) - 1).bit_length()


def a_priori_bound(method: str, near: Ball, count: int) -> Floats:
    """(2m/L)·q^n, where n doubles for Newton's method and is a Fibonacci number for the secant method."""
    n = [1.0, 2.0 if method == "newton" else 1.0]
    while len(n) < count:
        n.append(2 * n[-1] if method == "newton" else n[-1] + n[-2])
    log_q = math.log10(max(near.q, 1e-300))
    return np.asarray(math.log10(near.radius) + log_q * (np.array(n[:count]) - 1))


def residual_bound(log_residuals: Floats, near: Ball) -> Floats:
    """|x_k − x*| ≤ |f(x_k)| / m, for any method."""
    return log_residuals - math.log10(near.m)
