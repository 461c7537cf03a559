"""An integral whose ends may be infinite: a finite part, and a tail that is bounded, transformed or divergent."""

import math
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from explorer.numerics.arithmetic import to_float
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.proof import balls, quadrature
from explorer.numerics.proof.balls import Budget, Exhausted, ratio, sign
from explorer.numerics.proof.claim import OUT_OF_REACH, Claim
from explorer.numerics.proof.expansion import Expander, Undecided, Undefined
from explorer.numerics.proof.facts import Integral, place
from explorer.numerics.proof.far import Beyond
from explorer.numerics.proof.primitives import primitives
from explorer.numerics.proof.substitution import substituted
from explorer.numerics.proof.survey import survey

_BITS, _DOUBLINGS, _PROBES = 256, 200, 12
_NEGLIGIBLE = Fraction(1, 2**72)
"""A tail that is only bounded is so small: first absolutely, and if that will not do, relative to the rest."""
_UNKNOWN = Integral(Claim(math.nan, reason=OUT_OF_REACH))


def integral(f: Formula, a: Fraction | float, b: Fraction | float) -> Integral:
    """An end that is a float is infinite."""
    finite = [end for end in (a, b) if isinstance(end, Fraction)]
    if len(finite) == 2:
        return quadrature.integral(f, *finite)
    least = 2 ** max(2, int(max(map(abs, finite), default=0)).bit_length() + 1)
    near = [end if isinstance(end, Fraction) else Fraction(side * least) for end, side in ((a, -1), (b, 1))]
    if survey(f, *near).undefined is not None:
        return quadrature.integral(f, *near)
    try:
        found = _whole(f, a, b, least, _NEGLIGIBLE)
        if 0 < (size := abs(found.claim.value or found.size)) < 2**-10:
            found = _whole(f, a, b, least, _NEGLIGIBLE * Fraction(size))
    except InputError:  # The transformed formula is too long.
        return _UNKNOWN
    return found


def _whole(f: Formula, a: Fraction | float, b: Fraction | float, least: int, small: Fraction) -> Integral:
    cuts, parts = [], []
    for end, side in ((a, -1), (b, 1)):
        if not isinstance(end, Fraction):
            start, tail = _tail(f if side > 0 else substituted(f, "-x"), side, least, small)
            end = Fraction(side * start)
            parts.append(tail)
        cuts.append(end)
    if not any(part.converges is False for part in parts):
        parts.append(quadrature.integral(f, *cuts))
    if failed := [part for part in parts if part.claim.value is None]:
        return max(failed, key=lambda part: part.claim.is_proven)
    converges = all(part.converges for part in parts) or None
    size, error = sum(part.size for part in parts), sum(part.error for part in parts)
    if any(math.isnan(part.claim.value) for part in parts):
        return replace(_UNKNOWN, converges=converges)
    if doubted := [part.claim for part in parts if not part.claim.enclosure]:
        claim = replace(doubted[0], value=sum(part.claim.value for part in parts))
    else:
        claim = Claim.between(*map(sum, zip(*(part.claim.enclosure or () for part in parts), strict=True)))
    return Integral(claim, error + math.ulp(claim.value), size, converges)


def _tail(f: Formula, side: int, least: int, small: Fraction) -> tuple[int, Integral]:
    """Where it starts, and the integral from there to ∞. On the left side, f comes mirrored."""
    steps, converges = primitives(f), None
    with balls.precision(_BITS):
        budget = Budget()
        for start in (least << k for k in range(_DOUBLINGS)):
            with suppress(Exhausted):
                budget.spend(2 * len(steps))
                growth = (beyond := Beyond(start)).growth(steps)
                if growth.diverges:
                    return start, _divergence(side, is_proven=True)
                if (most := beyond.tail(growth)) is not None:
                    converges = True
                    if growth.is_algebraic and growth.power > (-20 if _has_waves(f) else -1.45) and most > 0:
                        break
                    if most < ratio(small):
                        bound = small * (not balls.is_zero(most))
                        return start, Integral(Claim.between(-bound, bound), to_float(bound), 0.0, True)
        if not converges and _keeps_growing(Expander(steps, Budget()), least):
            return least, _transformed(f, side, least, _divergence(side, is_proven=False))
    return least, _transformed(f, side, least, replace(_UNKNOWN, converges=converges))


def _transformed(f: Formula, side: int, start: int, otherwise: Integral) -> Integral:
    """By x = 1/t, which suits a tail like a power of x."""
    if _has_waves(f):
        return otherwise
    found = quadrature.integral(substituted(f, "1/x", times="1/x^2"), Fraction(0), Fraction(1, start))
    claim = found.claim
    if claim.value is None and not claim.at:
        return _divergence(side, is_proven=claim.is_proven)
    if claim.value is None:
        reason = claim.reason.replace(place(claim.at), place(side / claim.at))
        return replace(found, claim=replace(claim, reason=reason, at=side / claim.at))
    if math.isnan(claim.value):
        return otherwise
    return found if claim.is_proven else replace(found, claim=claim.doubted("Its tail is summed from a series."))


def _has_waves(f: Formula) -> bool:
    """Endless waves, steps or poles would use up the budget on a slow tail."""
    return any(step.varies and step.node.operator in ("sin", "cos", "floor", "rgamma") for step in primitives(f))


def _keeps_growing(expander: Expander, least: int) -> bool:
    """Whether x·f(x) does at the farthest places where it can be evaluated: with one sign, or beyond all measure."""
    seen = []
    for x in (ratio(Fraction(least << k) * Fraction(8, 7)) for k in range(_DOUBLINGS)):
        with suppress(Exhausted, Undecided, Undefined):
            if sign(y := expander.at(x)[0] * x):
                seen.append(y)
    last = seen[-_PROBES:]
    return len(last) > 2 and (
        all(later / earlier > 1 for earlier, later in pairwise(last)) or abs(last[-1]) > 1e30 * abs(last[0])
    )


def _divergence(side: int, *, is_proven: bool) -> Integral:
    reason = f"The integral {'diverges' if is_proven else 'appears to diverge'} as $x$ → {'−' * (side < 0)}∞."
    return Integral(Claim(None, is_proven, reason, at=side * math.inf), converges=False if is_proven else None)
