"""Finds where a formula is not analytic, and what it does there."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

from flint import arb, fmpq

from explorer.numerics.arithmetic import to_float
from explorer.numerics.formula import Formula
from explorer.numerics.proof import balls
from explorer.numerics.proof.balls import Box, Budget, Exhausted, Ratio, fraction, ratio, sign
from explorer.numerics.proof.expansion import Expander, Gap, Undecided, Undefined
from explorer.numerics.proof.facts import Spot, Survey, Term
from explorer.numerics.proof.germs import CONSTANT, Approach, Germ, Size, Unknown
from explorer.numerics.proof.primitives import guard, primitives

BITS = 320


@lru_cache(maxsize=128)
def survey(f: Formula, a: Fraction, b: Fraction) -> Survey:
    interval, stubborn, undefined, is_complete = (ratio(a), ratio(b)), list[Box](), None, True
    with balls.precision(BITS):
        expander, boxes = Expander(primitives(f), Budget()), [interval]
        try:
            while boxes:
                try:
                    expander.expand(box := boxes.pop(), 1)
                except Undefined:
                    if undefined is None or box[1] - box[0] > undefined[1] - undefined[0]:
                        undefined = box
                except Undecided:
                    if balls.is_finest(box, interval[1] - interval[0]):
                        stubborn.append(box)
                    else:
                        boxes += reversed(balls.halves(box))
        except Exhausted:
            is_complete = False
        expander.budget, spots = Budget(), []
        try:
            for cluster in clusters(stubborn):
                spots.append(_spot(expander, cluster, interval))
        except Exhausted:
            is_complete = False
    inside = next((spot.x for spot in spots if spot.is_by_hole), None)
    inside = inside if undefined is None else to_float(fraction(_well_inside(undefined)))
    return Survey(tuple(spots), inside, is_complete)


def gaps(found: Survey) -> list[Gap]:
    return [Gap((ratio(spot.low), ratio(spot.high)), spot.cancelled) for spot in found.spots if spot.cancelled]


def clusters(boxes: Iterable[Box]) -> list[Box]:
    """Rising boxes, joined where they all but touch, and a little widened."""
    joined: list[Box] = []
    for low, high in boxes:
        if joined and low - joined[-1][1] <= 4 * (high - low):
            low = joined.pop()[0]
        joined.append((low, high))
    return [(low - (high - low) / 4, high + (high - low) / 4) for low, high in joined]


def _well_inside(box: Box) -> Ratio:
    quarter = (box[1] - box[0]) / 4
    return balls.simplest(box[0] + quarter, box[1] - quarter)


def _spot(expander: Expander, cluster: Box, interval: Box) -> Spot:
    """The point is a short fraction, a typed number, or else the simple zero of the first guard that fails."""
    low, high = cluster
    typed = [s * ratio(step.ratio) for step in expander.steps if step.ratio for s in (1, -1)]
    guesses = [x for x in (balls.simplest(low, high), *interval, *typed) if low <= x <= high]
    guesses = [x for x in guesses if x in typed or not balls.is_rounded(x)]
    found = []
    for x in dict.fromkeys(guesses):
        sides = [side for side in (-1, 1) if (x > interval[0] if side < 0 else x < interval[1])]
        if interval[0] <= x <= interval[1] and (spot := _examined(expander, cluster, x, sides)):
            if spot.is_sure:
                return spot
            found.append(spot)
    if pinned := _pinned(expander, cluster):
        # A rounded end is taken for that very point if all its digits agree, as those of a typed π/2 do.
        is_clear = all(_is_zero_of(expander, pinned, end) for end in interval if low <= end <= high)
        sides = [side for side in (-1, 1) if (low > interval[0] if side < 0 else high < interval[1])]
        if spot := _examined(expander, cluster, arb(low).union(arb(high)), sides, pinned):
            spot = replace(spot, is_sure=spot.is_sure and is_clear, is_by_hole=spot.is_by_hole and is_clear)
            found.insert(0 if spot.is_sure else len(found), spot)
    return (
        replace(found[0], is_by_hole=any(spot.is_by_hole for spot in found))
        if found
        else Spot(fraction(low), fraction(high))
    )


def _is_zero_of(expander: Expander, pinned: tuple[int, int], x: Ratio) -> bool:
    with suppress(Undecided, Undefined):
        return not sign(expander.at(balls.meant(x), upto=pinned[0])[0] - pinned[1])
    return False


def _pinned(expander: Expander, cluster: Box) -> tuple[int, int] | None:
    try:
        expander.expand(cluster, 2)
    except Undecided as trouble:
        watched = guard(expander.steps, trouble.step)
        assert watched is not None
        with suppress(Undecided, Undefined):
            middle, over = expander.expand(cluster, 2, watched)
            is_floor = expander.steps[trouble.step].node.operator == "floor" and abs(middle[0]) < 1e15
            level = round(float(middle[0])) if is_floor else 0
            left, right = (sign(expander.at(end, upto=watched)[0] - level) for end in cluster)
            return (watched, level) if left * right < 0 and sign(over[1]) else None
    except Undefined:
        pass
    return None


def _examined(
    expander: Expander, cluster: Box, x: Any, sides: list[int], pinned: tuple[int, int] | None = None
) -> Spot | None:
    """None if the formula has no series at x, or nothing happens there."""
    reach = arb(cluster[1] - cluster[0])
    approaches = {side: Approach(expander.steps, x, side, expander.budget, pinned, reach) for side in (*sides, 0)}
    germs: dict[int, Germ] = {}
    for side, approach in approaches.items():
        try:
            germs[side] = approach.germ()
        except Undefined:
            continue
        except Unknown:
            if side:
                return None
    value, used = germs.pop(0, None), [approaches[side] for side in sides]
    is_by_hole = any(side not in germs and approaches[side].is_exact for side in sides)
    if not any(approach.vanishing for approach in used):
        return Spot(fraction(cluster[0]), fraction(cluster[1]), is_by_hole=True) if is_by_hole else None
    low, high = map(fraction, (x, x) if isinstance(x, fmpq) else cluster)
    spot = _classified(Spot(low, high, is_by_hole=is_by_hole), germs, value, used[0].unit)
    if not any(approach.may_jump for approach in used):
        spot = replace(spot, smooth=max(spot.smooth, 1))
    is_whole = len(germs) == len(sides)
    is_continuous = spot.smooth or (value is None and all(germ.size >= CONSTANT for germ in germs.values()))
    is_one_formula = all(a.is_meromorphic and (len(sides) == 1 or not a.is_branched) for a in used)
    if is_whole and is_one_formula and is_continuous:
        spot = replace(spot, smooth=math.inf)
    is_sure = all(approach.is_sure and _is_alone(expander, cluster, x, approach) for approach in used)
    return replace(spot, is_sure=is_sure, smooth=spot.smooth if is_whole else 0, cancelled=used[0].cancelled)


def _is_alone(expander: Expander, cluster: Box, x: Any, approach: Approach) -> bool:
    """Whether the guards that vanish at the point have no further zero in the cluster, where they are analytic."""
    near = Expander(expander.steps, expander.budget, [Gap(cluster, approach.cancelled)])
    for k, order in approach.vanishing.items():
        with suppress(Undecided, Undefined):
            if order > 50 or not sign(near.expand(cluster, int(order) + 1, guard(near.steps, k))[1][int(order)]):
                return False
    return True


def _classified(spot: Spot, germs: dict[int, Germ], value: Germ | None, unit: int) -> Spot:
    smooth = rough = unbounded = math.inf
    for germ in germs.values():
        smooth = min(smooth, _first_unbounded(germ.error, unit))
        for size, c in germ.terms.items():
            if size[0] < 0 or size[0] % unit or size[1]:
                smooth = min(smooth, _first_unbounded(size, unit))
                if sign(arb(c)):
                    rough = unbounded = min(unbounded, _first_unbounded(size, unit))
    for order in range(int(min(smooth, 60))):
        # Every side has a coefficient of this order, and at order 0 the point itself may have a value.
        each = [germ.terms.get((order * unit, 0), fmpq(0)) * side**order for side, germ in germs.items()]
        each += [value.level] if value and not order else []
        for other in each[1:]:
            if not balls.is_zero(other - each[0]):
                smooth = min(smooth, order)
                rough = min(rough, order) if sign(arb(other - each[0])) else rough
    sides = {
        side: tuple(Term(float(arb(c)), Fraction(e, unit), -j) for (e, j), c in germ.terms.items() if sign(arb(c)))
        for side, germ in germs.items()
    }
    is_vague = any(germ.size <= CONSTANT and not sign(arb(germ.terms.get(germ.size, 0))) for germ in germs.values())
    return replace(spot, smooth=min(smooth, 60), rough=rough, unbounded=unbounded, sides=sides, is_vague=is_vague)


def _first_unbounded(size: Size, unit: int) -> float:
    """The first derivative of this term that is unbounded, if the term is no whole power of t."""
    e, j = size
    return math.inf if e == math.inf else max(-(-e // unit) + (e % unit == 0 and j > 0), 0)
