"""The largest sizes that the theorems need: of a derivative, and of the error of an interpolant."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction

from flint import arb, arb_poly, fmpq

from explorer.numerics.formula import Formula
from explorer.numerics.proof import balls
from explorer.numerics.proof.balls import Ball, Budget, Exhausted, ratio
from explorer.numerics.proof.claim import OUT_OF_REACH, Claim
from explorer.numerics.proof.expansion import Expander, Undecided, Undefined
from explorer.numerics.proof.facts import Survey, place
from explorer.numerics.proof.germs import CONSTANT, Approach, Unknown
from explorer.numerics.proof.maxima import Piece, Search
from explorer.numerics.proof.primitives import degree, primitives
from explorer.numerics.proof.survey import BITS, gaps, survey

_TERMS = 12
_MOST_CONDITIONS = 130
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
    with balls.precision(BITS), suppress(Exhausted):
        expander, lows = Expander(primitives(f), Budget(), gaps(found)), []
        for s in (1, -1) if found.is_smooth(order) else ():
            most = Search(expander, order, _TERMS, (s,)).maximum([Piece((ratio(a), ratio(b)))])
            if most.high < 0 and most.is_tight:
                return Claim.between(*balls.ends(-most.low.union(most.high)), most.at)
            lows.append(most.low)
        if lows and all(low >= 0 for low in lows):
            return Claim.between(0, 0)
    return _UNKNOWN


def interpolation_error(f: Formula, a: Fraction, b: Fraction, nodes: Sequence[Fraction]) -> Claim:
    found, n = survey(f, a, b), len(nodes)
    if (most := degree(f)) is not None and most < n and found.is_smooth(0):
        return Claim.between(0, 0, float(a))
    if unbounded := _unbounded(found, 0):
        return unbounded
    origin, are_sure = ratio((a + b) / 2), list[bool]()

    def pieces(expander: Expander) -> list[Piece]:
        x = sorted(map(ratio, nodes))
        known = {node: _coefficients(expander, node, x.count(node), are_sure) for node in dict.fromkeys(x)}
        return [Piece((ratio(a), ratio(b)), origin, _newton_form(x, known, origin))]

    claim = _largest(f, found, 0, n + _TERMS, pieces, 8 * n) if n <= _MOST_CONDITIONS else _UNKNOWN
    return claim if all(are_sure) or not claim.is_proven else claim.doubted(_UNSURE)


def piecewise_error(f: Formula, ends: Sequence[Fraction], rows: Sequence[Sequence[Fraction]], order: int) -> Claim:
    found = survey(f, ends[0], ends[-1])

    def pieces(_: Expander) -> list[Piece]:
        polys = [[arb(ratio(c * math.perm(j, order))) for j, c in enumerate(row)][order:] for row in rows]
        x = list(map(ratio, ends))
        return [Piece((x[i], x[i + 1]), x[i], arb_poly(poly)) for i, poly in enumerate(polys)]

    return _unbounded(found, order) or _largest(f, found, order, _TERMS, pieces)


def largest_node_product(a: Fraction, b: Fraction, nodes: Sequence[Fraction]) -> Claim:
    def pieces(_: Expander) -> list[Piece]:
        origin = ratio((a + b) / 2)
        return [Piece((ratio(a), ratio(b)), origin, arb_poly.from_roots([arb(ratio(x) - origin) for x in nodes]))]

    n = len(nodes)
    return _largest(Formula("0"), Survey(), 0, n, pieces, 8 * n) if n <= _MOST_CONDITIONS else _UNKNOWN


def value_at(f: Formula, x: Fraction, order: int) -> Claim:
    with balls.precision(2 * BITS), suppress(Exhausted):
        are_sure: list[bool] = []
        value = _coefficients(Expander(primitives(f), Budget()), ratio(x), order + 1, are_sure)[order]
        claim = Claim.between(*balls.ends(value * math.factorial(order)))
        if value.is_zero() or value.rel_accuracy_bits() > 64:
            return claim if all(are_sure) else claim.doubted(_UNSURE)
        if value.rad() < 1e-100:
            return claim.doubted("It is 0 to 100 digits.")
    return _UNKNOWN


def _unbounded(found: Survey, order: int) -> Claim | None:
    spots = [spot for spot in found.spots if spot.unbounded <= order]
    if (spot := max(spots, key=lambda spot: spot.is_sure, default=None)) is None:
        return None
    name = "f" + "'" * int(spot.unbounded)
    verb = "is" if spot.is_sure else "appears to be"
    return Claim(math.inf, spot.is_sure, f"${name}$ {verb} unbounded at $x$ = {place(spot.x)}.", at=spot.x)


def _largest(
    f: Formula, found: Survey, order: int, terms: int, pieces: Callable[[Expander], list[Piece]], bits: int = 0
) -> Claim:
    """Of |f⁽ᵏ⁾ − piece|. Without a proof, its value is the most that was seen."""
    claim, budget = _UNKNOWN, Budget()
    for factor in (1, 5) if found.is_complete else ():
        with balls.precision(factor * (160 + 8 * order + bits)), suppress(Exhausted):
            expander = Expander(primitives(f), budget, gaps(found))
            most = Search(expander, order, terms).maximum(pieces(expander))
            if most.is_tight:
                claim = Claim.between(balls.ends(most.low)[0], balls.ends(most.high)[1], most.at)
                is_sure = all(spot.is_sure for spot in found.spots if spot.cancelled)
                return claim if is_sure else claim.doubted(_UNSURE)
            claim = Claim(float(most.low), reason=OUT_OF_REACH, at=most.at)
            if most.is_noise:
                continue
        break
    return claim


def _coefficients(expander: Expander, x: fmpq, n: int, are_sure: list[bool]) -> list[Ball]:
    """The first n of the Taylor series at x. At a gap they are limits, and `are_sure` hears whether proven ones."""
    try:
        series = expander.at(x, n)
        return [series[k] for k in range(n)]
    except (Undecided, Undefined):
        pass
    for side in (0, 1, -1) if n == 1 else (1,):
        with suppress(Undefined, Unknown):
            germ = (approach := Approach(expander.steps, x, side, expander.budget)).germ()
            sizes = [(k * approach.unit, 0) for k in range(n)]
            is_regular = germ.error > sizes[-1] and all(size in sizes or size > sizes[-1] for size in germ.terms)
            if is_regular and (not side or _has_limit(expander, approach, germ.terms.get(CONSTANT, fmpq(0)), n)):
                are_sure.append(approach.is_sure)
                return [arb(germ.terms.get(size, 0)) for size in sizes]
    raise Exhausted


def _has_limit(expander: Expander, approach: Approach, value: Ball, n: int) -> bool:
    """Whether the other side agrees, or is outside the domain."""
    if not approach.is_branched:
        return True
    try:
        other = Approach(expander.steps, approach.x, -approach.side, expander.budget).germ()
    except Undefined:
        return True
    return n == 1 and other.size >= CONSTANT and bool(other.level - value == 0)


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
