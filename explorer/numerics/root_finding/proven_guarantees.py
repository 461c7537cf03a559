"""The constants of Theorems 6.1 and 6.2, proven by ball arithmetic. Each takes over from a sampled estimate."""

import math
from dataclasses import replace
from fractions import Fraction

from explorer.numerics.arithmetic import to_float
from explorer.numerics.formula import Formula
from explorer.numerics.proof import questions
from explorer.numerics.proof.claim import OUT_OF_REACH, Claim
from explorer.numerics.proof.facts import Root
from explorer.numerics.root_finding.guarantees import Ball

_MOST_TRIALS = 40
_CLOSE = 1.0001
_LOWER = 1 - 2.0**-48
"""It covers the rounding of a few operations on doubles."""
_TINY = Fraction(1, 2**1200)
_SAFE = r"Within it $L \varepsilon \le |f'(x_*)|/2$, so each step at least halves the error."


def lipschitz_constant(f: Formula, a: Fraction, b: Fraction) -> Claim | None:
    """Of f′. That needs f′ to be continuous, but f″ may jump."""
    found = questions.survey(f, a, b)
    if found is None:
        return None
    if not found.is_smooth(1):
        return found.flaw(1) or questions.largest_derivative(f, a, b, 2)
    claim = questions.largest_derivative(f, a, b, 2) if found.is_smooth(2) else None
    if claim and claim.is_proven:
        return claim
    # The distance of f″ from a tiny constant can be enclosed even where f″ itself is e^(−10¹⁰), beside a spike.
    claim = questions.piecewise_error(f, (a, b), ((0, 0, _TINY / 2),), 2)
    if claim and claim.enclosure:
        return Claim.between(max(claim.enclosure[0] - _TINY, 0), claim.enclosure[1] + _TINY)
    return replace(claim, value=None) if claim and claim.value == math.inf else claim


def proven_ball(f: Formula, root: Root, sampled: Ball) -> Ball:
    """The sampled one again, where there is no proof."""
    radius = Fraction(sampled.radius)
    if root.high - root.low > radius / 10**12:
        return sampled
    a, b = root.low - radius, root.high + radius
    if (bend := lipschitz_constant(f, a, b)) is None:
        return sampled
    if bend.value is None:
        return Ball(sampled.radius, 0.0, math.inf, bend.is_proven, bend.reason)
    slope = questions.smallest_derivative(f, a, b, 1)
    if slope is None or not slope.enclosure or not bend.enclosure:
        return replace(sampled, L=max(sampled.L, bend.value))
    return Ball(sampled.radius, to_float(slope.enclosure[0]) * _LOWER, bend.as_bound().value, True)


def proven_radius(f: Formula, root: Root, guess: float, most: float) -> Claim | None:
    """The largest ε up to `most` with L·ε ≤ |f′(x*)|/2, from below and to four digits. None without an answer.

    L grows with ε, so any ε and the quotient |f′(x*)|/2L for it lie on either side of the answer.
    """
    if root.multiplicity not in (1, None):
        why = "$f'$ is 0 at this root." if root.multiplicity > 1 else "$f'$ is unbounded at this root."
        return Claim.exactly(0.0, why)
    beside = Fraction(guess) / 10**12
    if (at_root := lipschitz_constant(f, root.low - beside, root.high + beside)) and at_root.value is None:
        return replace(at_root, value=0.0)
    slope = questions.value_at(f, root.low, 1)
    if slope is None or not slope.enclosure or not slope.value:
        return None
    least_slope, safe, unsafe, radius = min(map(abs, slope.enclosure)), 0.0, most, min(guess * 1.00002, most)
    for _ in range(_MOST_TRIALS):
        bend = lipschitz_constant(f, root.low - Fraction(radius), root.high + Fraction(radius))
        if bend is None:
            return None
        if bend.value is None:
            unsafe = min(radius, abs(bend.at - root.x) or radius)
            radius = unsafe / 1.00002 if unsafe < radius / 1.001 else math.sqrt(safe * unsafe) or unsafe / 4
        elif bend.enclosure:
            L = bend.enclosure[1]
            # The slope was taken at an end of the root's enclosure.
            other = to_float((least_slope - L * (root.high - root.low)) / (2 * L)) * _LOWER if L else math.inf
            safe, unsafe = max(safe, min(radius, other)), min(unsafe, max(radius, other))
            radius = math.sqrt(safe) * math.sqrt(max(unsafe, 0)) or unsafe / 4
        else:
            seen = abs(slope.value) / (2 * bend.value) if bend.value > 0 else math.inf
            return Claim(max(safe, min(radius, seen, guess)), reason=OUT_OF_REACH)
        if unsafe <= _CLOSE * safe or not radius > 0:
            break
    return Claim.exactly(safe, _SAFE) if safe else None
