"""What the nodes of a polynomial settle without any formula: the Lebesgue constant, and a value from given data."""

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise

from flint import arb, arb_poly

from explorer.numerics.formula import Formula
from explorer.numerics.progress import checkpoint
from explorer.numerics.proof import balls
from explorer.numerics.proof.balls import Budget, Exhausted, ratio
from explorer.numerics.proof.claim import NEARLY_ZERO, OUT_OF_REACH, Claim
from explorer.numerics.proof.distances import value_at
from explorer.numerics.proof.expansion import Expander
from explorer.numerics.proof.maxima import Piece, Search
from explorer.numerics.proof.primitives import degree, primitives

_MOST_NODES = 101
_UNKNOWN = Claim(math.nan, reason=OUT_OF_REACH)


def lebesgue_constant(a: Fraction, b: Fraction, nodes: Sequence[Fraction]) -> Claim:
    """Between two nodes no ℓⱼ changes sign, so there Σ |ℓⱼ| is one polynomial."""
    if (n := len(nodes)) > _MOST_NODES:
        return _UNKNOWN
    x, origin = sorted(nodes), (a + b) / 2
    with balls.precision(160 + 8 * n), suppress(Exhausted):
        t = [arb(ratio(node - origin)) for node in x]
        basis = [arb_poly.from_roots(t[:j] + t[j + 1 :]) for j in range(n)]
        basis = [poly * (1 / poly(node)) for poly, node in zip(basis, t, strict=True)]
        # Left of all nodes the signs alternate. Passing a node turns every sign but that of its own ℓ.
        total = sum((poly * (-1) ** j for j, poly in enumerate(basis)), arb_poly([]))
        pieces = []
        for j, (low, high) in enumerate(pairwise([min(a, x[0]), *x, max(b, x[-1])])):
            if max(low, a) < min(high, b):
                pieces.append(Piece((ratio(max(low, a)), ratio(min(high, b))), ratio(origin), total))
            if j < n:
                total = 2 * basis[j] - total
        most = Search(Expander(primitives(Formula("0")), Budget()), 0, n).maximum(pieces)
        if most.is_tight:
            return Claim.between(balls.ends(most.low)[0], balls.ends(most.high)[1], most.at)
    return _UNKNOWN


def polynomial_value(x: Sequence[Fraction], y: Sequence[Fraction], at: Fraction, doubt: float) -> Claim:
    """Of the polynomial through these points, where every number may be off by this share of itself."""
    with balls.precision(256 + 4 * len(x)), suppress(Exhausted):
        *nodes, place = (arb(ratio(node)) * arb(1, doubt) for node in (*x, at))
        total = arb(0)
        for j, node in enumerate(nodes):
            checkpoint()
            others = nodes[:j] + nodes[j + 1 :]
            share = math.prod((place - other) / (node - other) for other in others)
            total += arb(ratio(y[j])) * arb(1, doubt) * share
        if total.is_zero() or total.rel_accuracy_bits() > 64:
            return Claim.between(*balls.ends(total))
    return Claim(math.nan, reason="Its terms cancel too far for a proof.")


def error_at(f: Formula, z: Sequence[Fraction], at: Fraction) -> Claim:
    """f(x̄) − p(x̄) is f[z₁, …, zₙ, x̄] times ω(x̄). Copies of a node stand together."""
    if at in z or ((most := degree(f)) is not None and most < len(z)):
        return Claim.between(0, 0)
    if len(z) > _MOST_NODES:
        return _UNKNOWN
    z = [*z, at]
    first = [z.index(node) for node in z]
    data = [value_at(f, node, i - first[i]) for i, node in enumerate(z)]
    with balls.precision(512 + 4 * len(z)), suppress(Exhausted):
        given, x = [_ball(claim) for claim in data], [balls.meant(ratio(node)) for node in z]
        column = [given[i] for i in first]
        for j in range(1, len(z)):
            checkpoint()
            column = [
                given[first[i] + j] / math.factorial(j) if z[i] == z[i + j] else (lower - upper) / (x[i + j] - x[i])
                for i, (upper, lower) in enumerate(pairwise(column))
            ]
        error = column[0] * math.prod(x[-1] - node for node in x[:-1])
        if error.is_zero() or error.rel_accuracy_bits() > 60:
            return Claim.between(*balls.ends(abs(error)))
        if not balls.sign(error) and error.rad() * 10**30 < max(abs(value).upper() for value in given):
            return Claim(0.0, reason=NEARLY_ZERO)
    return _UNKNOWN


def _ball(claim: Claim) -> arb:
    if claim.reason == NEARLY_ZERO:  # Its ball held 0, and had a radius below 10⁻³⁰.
        return arb(0, 2e-30)
    if not claim.enclosure:
        raise Exhausted
    low, high = (arb(ratio(end)) for end in claim.enclosure)
    return low.union(high)
