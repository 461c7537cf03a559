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
from explorer.numerics.proof.claim import OUT_OF_REACH, Claim
from explorer.numerics.proof.expansion import Expander
from explorer.numerics.proof.maxima import Piece, Search
from explorer.numerics.proof.primitives import primitives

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
