"""The largest sizes that the theorems need: of a derivative, and of the error of an interpolant."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from flint import arb, arb_poly, fmpq

from explorer.numerics.formula import Formula
from explorer.numerics.proof import balls
from explorer.numerics.proof.balls import Ball, Box, Budget, Exhausted, ratio
from explorer.numerics.proof.claim import NEARLY_ZERO, OUT_OF_REACH, Claim
from explorer.numerics.proof.expansion import Expander, Undecided, Undefined
from explorer.numerics.proof.facts import Survey, place
from explorer.numerics.proof.germs import around
from explorer.numerics.proof.maxima import Piece, Search
from explorer.numerics.proof.primitives import degree, primitives
from explorer.numerics.proof.survey import BITS, gaps, survey

_TERMS = 12
_MOST_CONDITIONS = 130
_ROOM = Fraction(1, 2**70)
"""What a rounded end or node may change of a maximum, with much to spare."""
_UNSURE = "It rests on how $f$ behaves at a point, which is known only to many digits."
_UNKNOWN = Claim(math.nan, reason=OUT_OF_REACH)


def largest_derivative(f: Formula, a: Fraction, b: Fraction, order: int) -> Claim:
    found = survey(f, a, b)
    if flaw := found.flaw(order):
        return flaw
    claim = _largest(f, found, order, _TERMS, lambda _: [Piece((ratio(a), ratio(b)))])
    return claim if found.is_smooth(order) or not claim.is_proven else claim.doubted(_UNSURE)


def smallest_derivative(f: Formula, a: Fraction, b: Fraction, order: int) -> Claim:
    found = survey(f, a, b)
    if flaw := found.flaw(order):
        return flaw
    if not found.is_smooth(order):
        return _UNKNOWN
    with balls.precision(BITS), suppress(Exhausted):
        expander, box = Expander(primitives(f), Budget(), gaps(found)), (ratio(a), ratio(b))
        signs = {_sign_at(expander, x, order) for x in (*box, balls.simplest(*box))}
        if 0 in signs or signs >= {1, -1}:
            return Claim.between(0, 0)
        side = -1 if -1 in signs else 1
        most = Search(expander, order, _TERMS, (-side,), enough=0).maximum([Piece(box)])
        blur = _blur(expander, box, order)
        if most.high < -blur * 2**56 and most.is_tight:
            return Claim.between(*balls.ends(-most.low.union(most.high) + blur * balls.UNIT), most.at)
        if side in signs and (most.low > blur or _is_zero_near(expander, most.at, box, order)):
            return Claim.between(0, 0, most.at)
        if most.low.is_finite() and most.high.is_finite():
            return Claim(0.0 if most.high > -blur * 2**56 else -float(most.low), reason=OUT_OF_REACH, at=most.at)
    return _UNKNOWN


def _sign_at(expander: Expander, x: fmpq, order: int) -> int | None:
    """Of the derivative; 0 only where it is exactly that."""
    with suppress(Exhausted):
        are_sure: list[bool] = []
        value = _coefficients(expander, x, order + 1, are_sure, is_exact=True)[order]
        return None if not all(are_sure) else 0 if value.is_zero() else balls.sign(value) or None
    return None


def _is_zero_near(expander: Expander, near: float, box: Box, order: int) -> bool:
    """At a short fraction, such as the double zero of the derivative of (x − 0.1)³."""
    if not math.isfinite(near):
        return False
    expander.budget, reach = Budget(), (box[1] - box[0]) / 10**7
    x = balls.simplest(ratio(near) - reach, ratio(near) + reach)
    return bool(box[0] <= x <= box[1]) and _sign_at(expander, x, order) == 0


def _blur(expander: Expander, box: Box, order: int) -> Ball:
    """By how much the derivative at a rounded end may differ from that at the number which is meant."""
    expander, blur = Expander(expander.steps, Budget()), arb(0)
    for x in filter(balls.is_rounded, box):
        with suppress(Undecided, Undefined):
            blur += 2 * expander.at(balls.meant(x), order + 1)[order].rad() * math.factorial(order)
    return blur


def interpolation_error(f: Formula, a: Fraction, b: Fraction, nodes: Sequence[Fraction]) -> Claim:
    found, n = survey(f, a, b), len(nodes)
    if (most := degree(f)) is not None and most < n and found.is_smooth(0):
        return Claim.between(0, 0, float(a))
    if unbounded := _unbounded(found, 0):
        return unbounded
    origin, are_sure = ratio((a + b) / 2), list[bool]()

    def pieces(expander: Expander) -> list[Piece]:
        x = sorted(map(ratio, nodes))
        known = {node: _at_node(expander, node, x.count(node), are_sure) for node in dict.fromkeys(x)}
        return [Piece((ratio(a), ratio(b)), origin, _newton_form(x, known, origin))]

    claim = _largest(f, found, 0, n + _TERMS, pieces, nodes) if n <= _MOST_CONDITIONS else _UNKNOWN
    return claim if all(are_sure) or not claim.is_proven else claim.doubted(_UNSURE)


def piecewise_error(f: Formula, ends: Sequence[Fraction], rows: Sequence[Sequence[Fraction]], order: int) -> Claim:
    found = survey(f, ends[0], ends[-1])

    def pieces(_: Expander) -> list[Piece]:
        polys = [[arb(ratio(c * math.perm(j, order))) for j, c in enumerate(row)][order:] for row in rows]
        x = list(map(ratio, ends))
        blurs = [arb(end) * balls.BLUR if balls.is_rounded(end) else 0 for end in x]
        return [Piece((x[i], x[i + 1]), x[i], arb_poly(poly), blurs[i]) for i, poly in enumerate(polys)]

    return _unbounded(found, order) or _largest(f, found, order, _TERMS, pieces)


def largest_node_product(a: Fraction, b: Fraction, nodes: Sequence[Fraction]) -> Claim:
    def pieces(_: Expander) -> list[Piece]:
        origin = ratio((a + b) / 2)
        return [Piece((ratio(a), ratio(b)), origin, arb_poly.from_roots([arb(ratio(x) - origin) for x in nodes]))]

    n = len(nodes)
    return _largest(Formula("0"), Survey(), 0, n, pieces, nodes) if n <= _MOST_CONDITIONS else _UNKNOWN


def value_at(f: Formula, x: Fraction, order: int) -> Claim:
    with balls.precision(2 * BITS), suppress(Exhausted):
        are_sure: list[bool] = []
        expander = Expander(primitives(f), Budget())
        value = _coefficients(expander, ratio(x), order + 1, are_sure)[order]
        if not balls.sign(value) and not value.is_zero() and _sign_at(expander, ratio(x), order) == 0:
            return Claim.between(0, 0)
        claim = Claim.between(*balls.ends(value * math.factorial(order)))
        if value.is_zero() or value.rel_accuracy_bits() > 64:
            return claim if all(are_sure) else claim.doubted(_UNSURE)
        if value.rad() < 1e-30:
            return claim.doubted("Too many of its digits cancel." if balls.sign(value) else NEARLY_ZERO)
    return _UNKNOWN


def _unbounded(found: Survey, order: int) -> Claim | None:
    spots = [spot for spot in found.spots if spot.unbounded <= order]
    if (spot := max(spots, key=lambda spot: spot.is_sure, default=None)) is None:
        return None
    name = "f" + "'" * int(spot.unbounded)
    verb = "is" if spot.is_sure else "appears to be"
    return Claim(math.inf, spot.is_sure, f"${name}$ {verb} unbounded at $x$ {place(spot.x)}.", at=spot.x)


def _largest(
    f: Formula,
    found: Survey,
    order: int,
    terms: int,
    pieces: Callable[[Expander], list[Piece]],
    nodes: Sequence[Fraction] = (),
) -> Claim:
    """Of |f⁽ᵏ⁾ − piece|. Without a proof, its value is the most that was seen."""
    claim, budget = _UNKNOWN, Budget()
    for factor in (1, 5) if found.is_complete else ():
        with balls.precision(factor * (160 + 8 * (order + len(nodes)))), suppress(Exhausted):
            expander = Expander(primitives(f), budget, gaps(found))
            most = Search(expander, order, terms).maximum(parts := pieces(expander))
            if most.is_tight:
                low, high = balls.ends(most.low)[0], balls.ends(most.high)[1]
                is_rounded = any(map(balls.is_rounded, (parts[0].box[0], parts[-1].box[1], *map(ratio, nodes))))
                claim = Claim.between(low * (1 - _ROOM * is_rounded), high * (1 + _ROOM * is_rounded), most.at)
                is_sure = all(spot.is_sure for spot in found.spots if spot.cancelled)
                return claim if is_sure else claim.doubted(_UNSURE)
            claim = Claim(float(most.low), reason=OUT_OF_REACH, at=most.at)
            if most.is_noise:
                continue
        break
    return claim


def _at_node(expander: Expander, x: fmpq, n: int, are_sure: list[bool]) -> list[Ball]:
    """Where f is analytic, a rounded node serves as it stands: the error moves with the nodes only in proportion."""
    if balls.is_rounded(x):
        with suppress(Undecided, Undefined):
            expander.at(balls.meant(x), n + 1)
            series = expander.at(x, n)
            return [series[k] for k in range(n)]
    return _coefficients(expander, x, n, are_sure)


def _coefficients(expander: Expander, x: fmpq, n: int, are_sure: list[bool], is_exact: bool = False) -> list[Ball]:
    """The first n of the Taylor series at x. At a gap they are limits, and `are_sure` hears whether proven ones.

    With `is_exact`, a last one that may be 0 is worked out again in fractions.
    """
    point = balls.meant(x) if balls.is_rounded(x) else x
    with suppress(Undecided, Undefined):
        series = expander.at(point, n)
        if not is_exact or series[n - 1].is_zero() or balls.sign(series[n - 1]):
            return [series[k] for k in range(n)]
    found: list[list[Any]] = []
    for approach, germ in around(expander.steps, point, expander.budget):
        if germ is None:
            raise Exhausted
        side = approach.side
        sizes = [(k * approach.unit, 0) for k in range(n if side else 1)]
        if germ.error <= sizes[-1] or any(size < sizes[-1] and size not in sizes for size in germ.terms):
            raise Exhausted
        are_sure.append(approach.is_sure)
        found.append([germ.terms.get(size, 0) * side**k for k, size in enumerate(sizes)])
        if n == 1 if not side else not approach.is_branched:
            break
    if not found or len(found[-1]) < n:
        raise Exhausted
    differences = [c - d for other in found[:-1] for c, d in zip(other, found[-1], strict=False)]
    if any(balls.sign(arb(difference)) for difference in differences):
        raise Exhausted
    are_sure.append(all(map(balls.is_zero, differences)))
    return [arb(c) for c in found[-1]]


def _newton_form(x: list[fmpq], known: dict[fmpq, list[Ball]], origin: fmpq) -> arb_poly:
    """In powers of x − origin. A repeated node takes derivatives."""
    column = [known[node][0] for node in x]
    coefficients = [column[0]]
    for k in range(1, len(x)):
        column = [
            known[x[i]][k] if x[i] == x[i + k] else (column[i + 1] - column[i]) / arb(x[i + k] - x[i])
            for i in range(len(x) - k)
        ]
        coefficients.append(column[0])
    poly = arb_poly([])
    for node, c in zip(x[::-1], coefficients[::-1], strict=True):
        poly = poly * arb_poly([arb(origin - node), 1]) + c
    return poly
