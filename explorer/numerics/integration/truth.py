"""The typed problem's integral and error bounds: proven where there is time, and otherwise from samples."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from explorer.numerics.arithmetic import to_float
from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.integration.composite import largest_derivative
from explorer.numerics.integration.infinite import Carried
from explorer.numerics.integration.overflow import divided_through
from explorer.numerics.integration.reference import OVERFLOWS, Reference, reference
from explorer.numerics.number import read_number
from explorer.numerics.proof import questions
from explorer.numerics.proof.claim import Claim, settled
from explorer.numerics.proof.facts import Integral

NO_BOUND = Claim(math.inf, reason="No bound was found.")
_UNSETTLED = {
    "divergent": "The integral appears to diverge.",
    "undefined": "The function has no real value on a part of the interval.",
    "unsure": "No value of the integral was found: $f$ may die away too slowly, or swing without end.",
}


def typed(x: float) -> Fraction:
    """A plain float means its shortest decimal, as it does when it is given to a lesson."""
    return read_number(x).exact


def true_integral(f: Formula, a: float, b: float) -> Reference:
    if isinstance(f, Carried):
        return _endless(f, float(a), float(b))
    found = _finite(f, a, b)
    if (
        found.status == "unsure"
        and np.isnan(f.raw(np.array([a, b], dtype=float))).any()
        and (tame := divided_through(f))
    ):
        return again if (again := _finite(tame, a, b)).status == "sure" else found
    return found


def _endless(g: Carried, a: float, b: float) -> Reference:
    sampled = reference(g, a, b)
    if sampled.status != "sure":  # Its reason names a place in the new variable.
        sampled = replace(sampled, reason=_UNSETTLED[sampled.status])
    return confirmed(sampled, questions.endless_integral(g.origin, g.a, g.b))


def _finite(f: Formula, a: float, b: float) -> Reference:
    heights = np.abs(f.raw(np.array([a, b], dtype=float)))
    heights[~np.isfinite(heights)] = 0
    moved = float(heights @ [math.ulp(a), math.ulp(b)])
    return confirmed(reference(f, float(a), float(b)), questions.integral(f, typed(a), typed(b)), moved)


def confirmed(sampled: Reference, found: Integral | None, moved: float = 0.0) -> Reference:
    """With what the prover found. `moved` is about what rounding the ends to doubles does to the integral.

    Samples that agree with it keep their numbers, so that no plot moves when the proof arrives.
    """
    if found is None:
        return sampled
    claim = found.claim
    if claim.value is None:
        is_divergent = "diverge" in claim.reason
        status = replace(sampled, status="divergent" if is_divergent else "undefined")
        return replace(status, value=math.nan, error=math.inf, reason=claim.reason, proof=claim)
    if math.isinf(claim.value) or math.isinf(found.size):
        return replace(sampled, value=math.nan, error=math.inf, status="unsure", reason=OVERFLOWS)
    if math.isnan(claim.value) or not (claim.is_proven or found.error <= 1e-9 * found.size):
        if found.converges and sampled.status != "sure":
            return replace(sampled, status="unsure", reason="The integral converges, but its value was not found.")
        return sampled
    if sampled.status == "sure" and abs(sampled.value - claim.value) <= sampled.error + found.error + moved:
        return replace(sampled, proof=claim)
    return Reference(claim.value, found.error + moved, "sure", "", found.size, sampled.edges, proof=claim)


def true_derivative(f: Formula, a: float, b: float, k: int, sampled: float | None = None) -> Claim:
    """max |f⁽ᵏ⁾|. Where no bound follows it is inf, and `is_flaw` tells whether the reason lies in f."""
    found = questions.largest_derivative(f, typed(a), typed(b), k)
    if found is not None and found.value is None:
        return replace(found, value=math.inf)
    if found is not None and found.is_proven:
        return found
    sampled = largest_derivative(f, float(a), float(b), k) if sampled is None else sampled
    if not sampled < math.inf and not _is_charted(f, a, b):
        return NO_BOUND
    claim = settled(found, sampled if sampled < math.inf else math.nan)
    return replace(claim, at=math.nan) if claim.value < math.inf else NO_BOUND


def _is_charted(f: Formula, a: float, b: float) -> bool:
    """Whether f has a series at each awkward point. If not, the most that was seen of a derivative means nothing."""
    found = questions.survey(f, typed(a), typed(b))
    return found is not None and found.is_complete and all(spot.sides for spot in found.spots)


def is_flaw(claim: Claim) -> bool:
    """Whether a derivative or bound is missing because f fails the hypothesis at a known place."""
    return claim.value == math.inf and not claim.enclosure and not math.isnan(claim.at)


def bound_from(derivative: Claim, factor: Fraction) -> Claim:
    """Their product, rounded outwards."""
    if derivative.enclosure:
        return derivative.times(factor).as_bound()
    if not math.isfinite(derivative.value):
        return derivative
    return replace(derivative, value=to_float(Fraction(derivative.value) * factor), is_bound=True)


def where_smooth(f: Formula, a: float, b: float, orders: Floats, bounds: Floats) -> Floats:
    """Sampled bounds, but inf for each that needs a derivative which is known not to be continuous."""
    found = questions.survey(f, typed(a), typed(b))
    if found is None or found.flaw(int(orders.max(initial=0))) is None:
        return bounds
    return np.where([found.flaw(int(k)) is None for k in orders], bounds, np.inf)
