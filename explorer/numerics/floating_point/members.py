"""The numbers of a floating point system in order, and the stretch of the line that rounds to each."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from explorer.numerics.arithmetic import Short, System, exact
from explorer.numerics.arrays import Floats


@dataclass(frozen=True)
class Rounded:
    """x beside fl(x). The errors are exact, and inf after an overflow."""

    x: Fraction
    fl: Short
    absolute_error: Fraction | float
    relative_error: Fraction | float


def rounded(x: Fraction, system: System) -> Rounded:
    fl = system.round(x)
    if not fl.is_finite():
        return Rounded(x, fl, math.inf, math.inf)
    error = abs(exact(fl) - x)
    return Rounded(x, fl, error, error / abs(x) if x else error)


def exponent_of(x: Fraction, base: int) -> int:
    """The e with β^e ≤ |x| < β^(e+1), for x ≠ 0."""
    e = math.floor((math.log(abs(x.numerator)) - math.log(x.denominator)) / math.log(base))
    while abs(x) < Fraction(base) ** e:
        e -= 1
    while abs(x) >= Fraction(base) ** (e + 1):
        e += 1
    return e


def gap_at(system: System, x: Fraction) -> Fraction:
    """The spacing at x, or at the nearer end of the normal range."""
    e = exponent_of(x, system.base) if x else system.emin
    return system.spacing(min(max(e, system.emin), system.emax))


def is_tie(system: System, x: Fraction) -> bool:
    return (x / gap_at(system, x)).denominator == 2


def is_subnormal(x: Short) -> bool:
    return bool(x.mantissa) and x.digits[0] == 0


@dataclass(frozen=True)
class Cells:
    """Everything from `member − below` to `member + above` rounds to `member`. In doubles, for drawing."""

    member: Floats
    below: Floats
    above: Floats
    is_subnormal: np.ndarray[tuple[int, ...], np.dtype[np.bool_]]


def cells_at(system: System, x: Floats) -> Cells:
    """The cells of the nonzero numbers to which these positive x round, each once and in rising order."""
    beta, lowest = float(system.base), float(system.base) ** (system.digits - 1)
    chops = system.rounding == "chop"
    e = np.floor(np.log(x) / math.log(beta))
    if system.subnormals:
        e = np.maximum(e, system.emin)
    mantissa = np.floor(x / beta**e * lowest + (0 if chops else 0.5))
    carries = mantissa >= beta * lowest
    mantissa, e = np.where(carries, lowest, mantissa), e + carries
    member = mantissa / lowest * beta**e
    is_member = (system.emin <= e) & (e <= system.emax) & (mantissa >= np.where(e == system.emin, 1, lowest))
    kept = np.flatnonzero(is_member)[np.unique(member[is_member], return_index=True)[1]]
    member, mantissa, e = member[kept], mantissa[kept], e[kept]
    gap = beta**e / lowest
    # Just below a power of the base the numbers lie β times closer.
    gap_below = np.where((mantissa == lowest) & ((e > system.emin) | (not system.subnormals)), gap / beta, gap)
    below, above = (0 * gap, gap) if chops else (gap_below / 2, gap / 2)
    return Cells(member, below, above, mantissa < lowest)


def underflow_edge(system: System) -> Fraction:
    """What is smaller than this rounds to zero."""
    gap = system.smallest if system.subnormals else system.spacing(system.emin - 1)
    return system.smallest - (0 if system.rounding == "chop" else gap / 2)


def overflow_edge(system: System) -> Fraction:
    """What is larger than this needs an exponent above emax."""
    return system.xmax + system.spacing(system.emax) / (1 if system.rounding == "chop" else 2)
