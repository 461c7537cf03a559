"""Bounds on the error of polynomial interpolation: max |f⁽ⁿ⁾|/n! times a bound on |ω|.

The factors leave the range of doubles long before their product does, so all are kept as natural logarithms.
"""

import math

import numpy as np

from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation.peaks import highest

_SAMPLES = 1001


def log_omega_bounds(a: float, b: float, n: int) -> dict[str, float]:
    """Of max |ω| on [a, b]: for any n nodes in it, for equidistant ones, and for Chebyshev's."""
    log_length = math.log(b - a)
    log_h = log_length - math.log(n - 1) if n > 1 else math.nan
    return {
        "crude": n * log_length,  # (b − a)ⁿ
        "equidistant": n * log_h + math.lgamma(n) - math.log(4),  # hⁿ (n − 1)!/4
        "chebyshev": (1 - 2 * n) * math.log(2) + n * log_length,  # 2¹⁻²ⁿ (b − a)ⁿ
    }


def log_derivative_factors(f: Formula, a: float, b: float, most: int) -> Floats:
    """Of max |f⁽ⁿ⁾|/n! among samples of [a, b], for n = 0 … most. It is inf where f⁽ⁿ⁾ is not continuous."""
    x, h = np.linspace(a, b, _SAMPLES, retstep=True)
    with np.errstate(all="ignore"):
        c = f.taylor(x, most + 1)
        sizes = np.abs(c).max(axis=1)
        # By the mean value theorem, a derivative that moves more than the next one allows has a jump.
        allowed = 2 * h * np.arange(1, most + 2) * sizes[1:] + 1e-9 * sizes[:-1] + 1e-290
        jumps = (np.abs(np.diff(c[:-1])).max(axis=1) > allowed) | ~np.isfinite(sizes[:-1])
        return np.where(np.logical_or.accumulate(jumps), np.inf, np.log(sizes[:-1]))


def log_derivative_factor(f: Formula, a: float, b: float, n: int) -> float:
    """Of max |f⁽ⁿ⁾|/n!, refined between the samples, for an f that is smooth enough."""
    largest = highest(f.derivative(n), np.linspace(a, b, _SAMPLES)).height
    return math.log(largest) - math.lgamma(n + 1) if largest else -math.inf


def derivative_size(f: Formula, a: float, b: float, n: int) -> float:
    """max |f⁽ⁿ⁾| itself, or inf where f⁽ⁿ⁾ is not continuous."""
    with np.errstate(all="ignore"):
        if not log_derivative_factors(f, a, b, n)[n] < math.inf:
            return math.inf
        return float(np.exp(log_derivative_factor(f, a, b, n) + math.lgamma(n + 1)))
