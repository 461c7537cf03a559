"""The proofs that interpolation needs beyond `proof.questions`. Each gives None in a frame that has no time for it."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from importlib import import_module
from itertools import pairwise

import numpy as np

from explorer.numerics.arithmetic import exact, to_float
from explorer.numerics.formula import Formula, context
from explorer.numerics.interpolation.spline import Spline
from explorer.numerics.proof import questions
from explorer.numerics.proof.claim import OUT_OF_REACH, Claim, settled
from explorer.numerics.proof.effort import proof

Nodes = tuple[Fraction, ...]

ROUNDING = "It is mostly rounding, which was sampled."
NEAR_ROUNDING = "It is so small that rounding touches its digits."
MOST_PIECES = 1024
_MOST_HERMITE_PIECES = 100
_IRRATIONAL_DIGITS = 50
_UNKNOWN = Claim(math.nan, reason=OUT_OF_REACH)
_CONTRADICTED = "The samples of the derivative miss something, since they give a bound below the error."


def claimed(value: Claim | float) -> Claim:
    """A plain number is an estimate."""
    return value if isinstance(value, Claim) else Claim(value)


def exact_nodes(family: str, a: Fraction, b: Fraction, n: int) -> Nodes:
    """Chebyshev's have as many digits as a typed irrational number."""
    if family == "equidistant" and n > 1:
        return tuple(a + (b - a) * Fraction(i, n - 1) for i in range(n))
    mp = context(_IRRATIONAL_DIGITS)
    return tuple((a + b) / 2 + (b - a) / 2 * exact(mp.sinpi(mp.mpf(k) / (2 * n))) for k in range(1 - n, n, 2))


@proof
def lebesgue_constant(a: Fraction, b: Fraction, nodes: Nodes) -> Claim:
    found: Claim = import_module("explorer.numerics.proof.interpolants").lebesgue_constant(a, b, nodes)
    return found


def polynomial_value(x: Nodes, y: Nodes, at: Fraction, is_rational: bool) -> Claim:
    """Call it only within a proof."""
    doubt = 0.0 if is_rational else 10.0 ** (1 - _IRRATIONAL_DIGITS)
    found: Claim = import_module("explorer.numerics.proof.interpolants").polynomial_value(x, y, at, doubt)
    return found


@proof
def error_at(f: Formula, z: Nodes, at: Fraction) -> Claim:
    """|f − p| at one place, for the exact polynomial through f at these nodes, which may repeat."""
    found: Claim = import_module("explorer.numerics.proof.interpolants").error_at(f, z, at)
    return found


def spline_error(spline: Spline, f: Formula, knots: Nodes, order: int = 0) -> Claim | None:
    """max |f⁽ᵏ⁾ − S⁽ᵏ⁾|. `knots` are the exact nodes, or only the two ends where there are too many for a proof."""
    is_in_range = np.ptp(spline.x) ** 3 < 1e270 * (np.abs(spline.y).max() or 1.0)  # Or coefficients underflow.
    if len(knots) == len(spline.x) and is_in_range and np.isfinite(spline.coefficients).all():
        found = questions.piecewise_error(f, knots, tuple(map(tuple, spline.coefficients.tolist())), order)
        if found and found.enclosure:
            return replace(found, reason="That is for the spline as computed, with doubles for coefficients.")
        return found
    if (survey := questions.survey(f, knots[0], knots[-1])) is None:
        return None
    if any(spot.unbounded <= order for spot in survey.spots):  # Then the coefficients do not matter.
        return questions.piecewise_error(f, (knots[0], knots[-1]), ((0,),), order)
    return _UNKNOWN


@proof
def hermite_pieces_error(f: Formula, a: Fraction, b: Fraction, nodes: Nodes) -> Claim:
    """max |f − H| for the exact cubics between these rising nodes. The outer ones carry on to a and b."""
    if len(nodes) > _MOST_HERMITE_PIECES + 1:
        return _UNKNOWN
    found = []
    for ends, pair in zip(pairwise([a, *nodes[1:-1], b]), pairwise(nodes), strict=True):
        claim = questions.interpolation_error(f, *ends, pair * 2) or _UNKNOWN
        if not claim.enclosure:
            return claim
        found.append((*claim.enclosure, claim.at))
    low, _, at = max(found)
    return Claim.between(low, max(high for _, high, _ in found), at)


def unless_rounding(found: Claim | None, sampled: float, at: float = math.nan) -> Claim:
    """The error of an interpolant in doubles: the proof for the exact one, unless rounding hides that."""
    if found and found.is_proven and 2 * found.value < sampled < math.inf:
        return Claim(sampled, reason=ROUNDING, at=at)
    return settled(found, sampled, at)


def derivative_claim(f: Formula, a: Fraction, b: Fraction, order: int, sampled: Callable[[], float]) -> Claim:
    """max |f⁽ᵏ⁾|, or no value and the reason. `sampled` gives its logarithm, and is called only for want of a proof."""
    found = questions.largest_derivative(f, a, b, order)
    if found and (found.is_proven or found.value is None):
        return found
    if not (size := sampled()) < math.inf:
        return seemingly_rough(order)
    if size > 700:
        return Claim(_from_logarithm(size))
    return settled(found, math.exp(size))


def seemingly_rough(order: int) -> Claim:
    return Claim(None, reason=f"$f^{{({order})}}$ appears not to be continuous here, or is too large.")


def _from_logarithm(logarithm: float) -> Fraction:
    """Beyond the range of doubles."""
    power = round(logarithm / math.log(2))
    return Fraction(math.exp(logarithm - power * math.log(2))) * Fraction(2) ** power


def logarithm(claim: Claim) -> float:
    """Of a size; inf if there is none."""
    if claim.value is None or claim.value == math.inf:
        return math.inf
    size = claim.enclosure[1] if claim.enclosure else exact(claim.value)
    return math.log(size.numerator) - math.log(size.denominator) if size else -math.inf


def error_bound(derivative: Claim, factor: Claim | Fraction, error: float = 0.0) -> Claim:
    """Their product, or inf with the reason why there is no bound."""
    if derivative.value is None:
        return replace(derivative, value=math.inf)
    return unless_below(derivative.times(factor).as_bound(), error)


def unless_below(bound: Claim, error: float) -> Claim:
    """An estimate below a known error is no bound."""
    if not bound.is_proven and to_float(bound.value) < error * (1 - 1e-5):
        return Claim(math.inf, reason=_CONTRADICTED)
    return bound


def is_missing(bound: Claim) -> bool:
    """Whether it is proven that the theorem gives no bound."""
    return bool(bound.is_proven and bound.value == math.inf and not bound.is_bound)


def why_no_bound(bound: Claim) -> str:
    """A sentence, for a bound that is inf."""
    return "It is too large for double precision." if bound.is_bound else bound.reason
