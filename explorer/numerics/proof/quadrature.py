"""The integral of a formula, from Taylor forms on boxes that are split where the remainder is largest."""

import heapq
import math
from contextlib import suppress
from fractions import Fraction
from itertools import count

from flint import arb, fmpq_poly

from explorer.numerics.formula import Formula
from explorer.numerics.formula.tree import OPERATORS
from explorer.numerics.proof import balls
from explorer.numerics.proof.balls import UNIT, Ball, Box, Budget, Exhausted, Ratio, ratio
from explorer.numerics.proof.claim import NEARLY_ZERO, OUT_OF_REACH, Claim
from explorer.numerics.proof.expansion import Expander, Undecided, Undefined
from explorer.numerics.proof.facts import Integral, Spot, Term, place
from explorer.numerics.proof.primitives import degree, is_odd, primitives
from explorer.numerics.proof.survey import gaps, survey

_BITS, _TERMS = 192, 22
_AIM, _ENOUGH = 2.0**-64, 2.0**-44
"""The width of the enclosure that is sought, and of one that still counts, relative to the integral of |f|."""
_LAST_AIM = 2.0**-120
"""Where the parts cancel, the enclosure is narrowed as far as this."""
_LARGEST_DEGREE, _LONGEST_COEFFICIENT = 200, 4000
_LEFT_OUT = Fraction(1, 2**40)


def integral(f: Formula, a: Fraction, b: Fraction) -> Integral:
    if not a < b:
        return Integral(Claim(math.nan, reason=OUT_OF_REACH))
    found = survey(f, a, b)
    if found.undefined is not None:
        return Integral(found.flaw(0) or Claim(None))
    if spot := max((spot for spot in found.spots if spot.diverges), key=lambda spot: spot.is_sure, default=None):
        verb = "diverges" if spot.is_sure else "appears to diverge"
        claim = Claim(None, spot.is_sure, f"The integral {verb} at $x$ {place(spot.x)}.", at=spot.x)
        return Integral(claim, converges=False if spot.is_sure else None)
    is_sure = found.is_complete and all(spot.is_sure and not spot.is_vague for spot in found.spots)
    unknown = Integral(Claim(math.nan, reason=OUT_OF_REACH), converges=is_sure or None)
    if not found.is_complete:
        return unknown
    with balls.precision(_BITS), suppress(Exhausted):
        expander = Expander(primitives(f), Budget(2 * balls.BUDGET), gaps(found))
        boxes, tails, start = [], arb(0), a
        for spot in (singular := [spot for spot in found.spots if _is_singular(expander, spot, a, b)]):
            x = (spot.low + spot.high) / 2
            room = min(b - a, Fraction(1), *(abs(other.low - x) for other in singular if other is not spot))
            reach = max(_LEFT_OUT * room, 2**20 * (spot.high - spot.low))
            if not spot.sides or not all(x + side * reach > a and x + side * reach < b for side in spot.sides):
                return unknown
            tails += sum(_tail(term, reach) for terms in spot.sides.values() for term in terms)
            boxes += [(start, x - reach)] * (-1 in spot.sides)
            start = x + reach if 1 in spot.sides else b
        known = None if singular else _exactly(f, a, b)
        parts = [(ratio(low), ratio(high)) for low, high in [*boxes, (start, b)] if low < high]
        total, size = _summed(expander, parts, _AIM if singular or known is not None else _LAST_AIM)
        if not singular:
            total += sum(_beyond(expander, ratio(end)) for end in (a, b))
        total = total if known is None else arb(ratio(known))
        claim = Claim.between(*(balls.ends(total + tails) if known is None else (known, known)))
        error = float(total.rad()) + math.ulp(claim.value) / 2 + (0 if claim.value else abs(float(total.mid())))
        if singular:
            claim = claim.doubted(f"Next to $x$ {place(singular[0].x)} it is taken from the first terms of a series.")
            error += 1e-15 * abs(float(tails))
        elif not all(spot.is_sure for spot in found.spots if spot.cancelled):
            claim = claim.doubted("It takes the formula's limit at a gap, which is known only to many digits.")
        elif known is None and not total.rad() <= _ENOUGH * total.abs_lower():
            claim = claim.doubted("Too many of its digits cancel." if balls.sign(total) else NEARLY_ZERO)
        return Integral(claim, error, float(size + abs(tails)), unknown.converges or claim.is_proven or None)
    return unknown


def _exactly(f: Formula, a: Fraction, b: Fraction) -> Fraction | None:
    """For an odd function about 0, and for a polynomial with rational coefficients and ends."""
    if a == -b and is_odd(primitives(f)):
        return Fraction(0)
    most = degree(f)
    if most is None or most > _LARGEST_DEGREE or balls.is_rounded(ratio(a)) or balls.is_rounded(ratio(b)):
        return None
    polys: list[fmpq_poly] = []
    for step in f.steps:
        name, given = step.node.operator, [polys[i] for i in step.inputs]
        if step.ratio is not None or name == "x":
            poly = fmpq_poly([0, 1] if step.ratio is None else [ratio(step.ratio)])
        elif name == "/" and given[1]:
            poly = given[0] / given[1][0]
        elif name == "^" and step.varies and max(given[0].degree(), 1) * given[1][0] <= _LARGEST_DEGREE:
            poly = given[0] ** int(given[1][0].p)
        elif name in OPERATORS and name != "/":
            poly = OPERATORS[name](*given)
        else:
            return None
        length = max(poly.numer().height_bits(), poly.denom().bit_length())
        if length > _LONGEST_COEFFICIENT or poly.degree() > _LARGEST_DEGREE:
            return None
        polys.append(poly)
    antiderivative = polys[-1].integral()
    return balls.fraction(antiderivative(ratio(b)) - antiderivative(ratio(a)))


def _beyond(expander: Expander, end: Ratio) -> Ball:
    """What lies between a rounded end and the number that it stands for."""
    if not balls.is_rounded(end):
        return arb(0)
    expander.budget, hair = Budget(), abs(end) * balls.FINEST
    return _part(expander, (end - hair, end + hair / 7)) / arb(hair) * arb(end) * balls.BLUR


def _is_singular(expander: Expander, spot: Spot, a: Fraction, b: Fraction) -> bool:
    """Whether no ball encloses f next to it, as for 1/√x and also x·ln x."""
    hair = (b - a) / 2**70
    box = ratio(max(spot.low - hair, a)), ratio(min(spot.high + hair, b))
    return not _part(expander, (box[0], box[1] + (box[1] - box[0]) / 7 * (box[1] < ratio(b)))).is_finite()


def _tail(term: Term, reach: Fraction) -> Ball:
    """The integral of the term from 0 to `reach`."""
    rise, depth = arb(ratio(term.power + 1)), -arb(ratio(reach)).log()
    if term.power == -1:
        return term.coefficient * depth ** (term.logs + 1) / (-term.logs - 1)
    return term.coefficient * (rise * depth).gamma_upper(term.logs + 1) / rise ** (term.logs + 1)


def _summed(expander: Expander, boxes: list[Box], last_aim: float) -> tuple[Ball, Ball]:
    """The integral, and about that of |f|. Raises Exhausted if it stays too wide."""
    parts: list[tuple[Ball, int, Box, Ball]] = []
    numbers, length = count(), boxes[-1][1] - boxes[0][0]

    def examined(box: Box) -> tuple[Ball, int, Box, Ball]:
        part = _part(expander, box)
        return -part.rad() if part.is_finite() else arb.neg_inf(), -next(numbers), box, part

    def sums() -> tuple[Ball, Ball]:
        return sum(entry[3] for entry in parts), sum(entry[3].abs_lower() for entry in parts)

    def is_narrow(total: Ball, size: Ball) -> bool:
        return bool(total.rad() <= _AIM * size and total.rad() <= (last_aim * size).max(256 * _AIM * abs(total)))

    parts += sorted(map(examined, boxes))
    with suppress(Exhausted):
        while not is_narrow(*sums()):
            for _ in range(1 + len(parts) // 16):
                if balls.is_finest(parts[0][2], length):
                    raise Exhausted
                left, right = map(examined, balls.halves(parts[0][2]))
                heapq.heapreplace(parts, left)
                heapq.heappush(parts, right)
    total, size = sums()
    if not total.rad() <= _ENOUGH * size:
        raise Exhausted
    return total, size


def _part(expander: Expander, box: Box) -> Ball:
    width = arb(box[1] - box[0])
    try:
        try:
            model = expander.model(box, _TERMS)
        except Undecided:
            return width * expander.enclosure(box)
    except (Undecided, Undefined):
        return arb.nan()
    antiderivative = model.poly.integral()
    mean = (antiderivative(arb(1)) - antiderivative(arb(-1))) / 2 + model.slack * UNIT / (_TERMS + 1)
    return width * (mean if mean.rad() < model.range.rad() or not model.range.is_finite() else model.range)
