"""Every root in an interval: each box is shown to hold none, or just one."""

from collections import deque
from contextlib import suppress
from fractions import Fraction

from flint import arb, fmpq

from explorer.numerics.formula import Formula
from explorer.numerics.proof import balls
from explorer.numerics.proof.balls import FINEST, UNIT, Box, Budget, Exhausted, Ratio, fraction, ratio, sign
from explorer.numerics.proof.expansion import Expander, Undecided, Undefined
from explorer.numerics.proof.facts import Root, Roots, Spot, Survey
from explorer.numerics.proof.germs import CONSTANT, around
from explorer.numerics.proof.primitives import primitives
from explorer.numerics.proof.survey import BITS, clusters, gaps, survey

_TERMS = 12
_CUT = fmpq(61, 128)
"""Off the middle, since people put roots at the middle."""
_NARROW = fmpq(1, 2**160)
_TINIEST = fmpq(1, 2**40_000)
"""A shorter step would take too long to write as a fraction."""
_WIDEST_CLUSTER = fmpq(1, 10**9)


def roots(f: Formula, a: Fraction, b: Fraction) -> Roots:
    # A hair more at each end, so that a root which is typed as an end, such as π, is inside.
    hair = fraction(FINEST) * min(b - a, Fraction(1)) / 3
    with balls.precision(BITS):
        first, last = (
            balls.ends(balls.meant(ratio(end)))[side] if balls.is_rounded(ratio(end)) else end
            for side, end in enumerate((a, b))
        )
    a, b = (end + side * (abs(end) * fraction(FINEST) / 3 or hair) for side, end in ((-1, a), (1, b)))
    known = survey(f, a, b)
    found, stubborn, length = list[Root](), list[Box](), ratio(b - a)
    is_complete = all(spot.is_sure for spot in known.spots if spot.cancelled)
    with balls.precision(BITS):
        expander, boxes = Expander(primitives(f), Budget(), gaps(known)), deque([(ratio(a), ratio(b))])
        try:
            while boxes:
                low, high = box = boxes.popleft()  # The widest first, so that no one place spends the budget.
                match _verdict(expander, box):
                    case Root() as root:
                        found.append(root)
                    case "split" if not balls.is_finest(box, length):
                        boxes += [(cut := low + _CUT * (high - low), high), (low, cut)]
                    case "split" | "noise":
                        stubborn.append(box)
        except Exhausted:
            is_complete = False
        expander.budget = Budget()
        try:
            for cluster in clusters(sorted(stubborn)):
                inside, is_sure = _in_cluster(expander, cluster, known)
                found += [inside] if inside else []
                is_complete &= is_sure
        except Exhausted:
            is_complete = False
    found = [root for root in found if first <= root.high and root.low <= last]
    return Roots(tuple(sorted(found, key=lambda root: root.low)), is_complete)


def _verdict(expander: Expander, box: Box) -> Root | str:
    try:
        try:
            model = expander.model(box, _TERMS)
        except Undecided:
            return "none" if sign(expander.enclosure(box)) else "split"
        values = model.poly(UNIT) + model.slack * UNIT
        if sign(model.range) or sign(values):
            return "none"
        if sign(model.poly.derivative()(UNIT) + _TERMS * model.slack * UNIT):
            left, right = (sign(expander.at(end)[0]) for end in box)
            if left and right:
                return "none" if left == right else _narrowed(expander, box, left)
        return "noise" if values.abs_upper() <= 64 * model.poly[0].rad() else "split"
    except Undecided:
        return "split"
    except Undefined:
        return "none"


def _narrowed(expander: Expander, box: Box, left: int) -> Root:
    """Newton's steps, kept inside a bracket that is then closed round the last of them."""
    low, high = box
    x = balls.simplest(low, high)
    with suppress(Undecided):  # At a gap, whose limit is then the root.
        for _ in range(400):
            series = expander.at(x, 2)
            if series[0].is_zero():
                return Root(fraction(x), fraction(x), True, Fraction(1))
            if side := sign(series[0]):
                low, high = (x, high) if side == left else (low, x)
            step = (series[0] / series[1]).mid()
            if not side or abs(step) < abs(x) * _NARROW / 4:
                reach = abs(x) * _NARROW or _NARROW * (high - low)
                if [sign(expander.at(x + s * reach)[0]) for s in (-1, 1)] == [left, -left]:
                    low, high = max(low, x - reach), min(high, x + reach)
                break
            if abs(step) < _TINIEST:
                break
            x = (arb(x) - step).mid().fmpq() if abs(step) < high - low else low
            x = x if low < x < high else (low + high) / 2
    if high - low > 4 * FINEST * max(abs(low), abs(high)):
        raise Undecided(0)
    return Root(fraction(low), fraction(high), True, Fraction(1))


def _in_cluster(expander: Expander, cluster: Box, known: Survey) -> tuple[Root | None, bool]:
    """The root in a box too narrow to split, if any, and whether that is sure to be all."""
    low, high = cluster
    suspect = Root(fraction(low), fraction(high), False)
    if high - low > _WIDEST_CLUSTER * max(abs(low), abs(high), 1):
        return suspect, False
    typed = [s * ratio(step.ratio) for step in expander.steps if step.ratio for s in (1, -1)]
    for x in (balls.simplest(low, high), *typed):
        if low <= x <= high and (root := _exactly_at(expander, x)):
            return root, _is_only(expander, cluster, root)
    if spot := next((spot for spot in known.spots if spot.low <= suspect.high and suspect.low <= spot.high), None):
        return _at_spot(expander, cluster, spot, suspect)
    with suppress(Undecided, Undefined):
        expander.expand(cluster, 1)
        if sign(expander.at(low)[0]) * sign(expander.at(high)[0]) < 0:
            return Root(suspect.low, suspect.high, True), True
    return suspect, True


def _is_only(expander: Expander, cluster: Box, root: Root) -> bool:
    """False where an analytic f may have a second root in the cluster, as x·(x − 10⁻³⁰) has."""
    with suppress(Undecided, Undefined):
        if root.multiplicity is None:
            expander.expand(cluster, 1)
            return False  # It may be 0 throughout, as floor(x) is.
        if root.multiplicity.denominator == 1:
            order = int(root.multiplicity)
            return order <= _TERMS * 10 and bool(sign(expander.expand(cluster, order + 1)[1][order]))
    return True


def _exactly_at(expander: Expander, x: Ratio) -> Root | None:
    """A root where f is exactly 0 at x, or has that limit."""
    orders: set[Fraction | None] = set()
    is_zero_there = False
    for approach, germ in around(expander.steps, x, expander.budget):
        if not (germ and approach.is_sure and germ.size > CONSTANT):
            return Root(fraction(x), fraction(x), True) if is_zero_there else None  # As at the jump of sign(x).
        if approach.side:
            is_power = germ.terms and not germ.size[1] and sign(arb(germ.terms[germ.size]))
            orders.add(Fraction(germ.size[0], approach.unit) if is_power else None)
        is_zero_there |= not approach.side
    if not (is_zero_there or orders):
        return None
    return Root(fraction(x), fraction(x), True, orders.pop() if len(orders) == 1 else None)


def _at_spot(expander: Expander, cluster: Box, spot: Spot, suspect: Root) -> tuple[Root | None, bool]:
    """At a pole or a jump there is no root, if f has at the cluster's ends the signs that it nears the spot with."""
    is_sure = spot.is_sure and not spot.is_vague and bool(spot.sides)
    if spot.rough <= 0 and any(not terms or terms[0].power > 0 for terms in spot.sides.values()):
        return None, False  # Only one side tends to 0, as with e^(1/x).
    for side, terms in spot.sides.items():
        if not terms or terms[0].power > 0:
            return Root(suspect.low, suspect.high, is_sure and spot.smooth > 0), True
        try:
            is_sure &= sign(expander.at(cluster[side > 0])[0]) * terms[0].coefficient > 0
        except (Undecided, Undefined):
            is_sure = False
    return None, is_sure
