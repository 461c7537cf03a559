"""Proves that two equations have a common root near a point.

If K = z − Y F(z) + (I − Y J(X))(X − z) lies inside the box X round z, for any matrix Y, then X holds exactly one root.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

from flint import arb, arb_mat

from explorer.numerics.formula.plane import PlaneFormula
from explorer.numerics.proof import balls
from explorer.numerics.proof.balls import Ball
from explorer.numerics.proof.facts import CommonRoot
from explorer.numerics.proof.pointwise import Real, as_ball, real_values

_BITS, _RADIUS = 1500, -1200
"""The box is narrower than the least double, so that a coordinate which is given as 0 is right as a double."""
_NEWTON_STEPS = 8
_NEAR = 1e-6
_JUMPING = ("floor", "ceil", "sign")


def common_root(f: PlaneFormula, g: PlaneFormula, near: tuple[float, float]) -> CommonRoot | None:
    with balls.precision(_BITS):
        try:
            box = _enclosed(f, g, near)
        except (ZeroDivisionError, balls.Exhausted):
            box = None
        middle = [(low + high) / 2 for low, high in box] if box else list(map(Fraction, near))
        x, y = (it.limit_denominator(10**6 if box else 1000) for it in middle)
        is_same = all(low <= it <= high for it, (low, high) in zip((x, y), box, strict=True)) if box else True
        if is_same and _is_near((x, y), near) and all(real_values(it.steps, x, y)[-1] == 0 for it in (f, g)):
            (a, b), (c, d) = ([real_values(part.steps, x, y)[-1] for part in it.partials] for it in (f, g))
            is_singular = all(isinstance(it, Fraction) for it in (a, b, c, d)) and a * d == b * c
            return CommonRoot((x, y), Fraction(0), box is not None, is_singular)
    return CommonRoot((middle[0], middle[1]), sum(high - low for low, high in box) / Fraction(2)) if box else None


def _enclosed(f: PlaneFormula, g: PlaneFormula, near: tuple[float, float]) -> list[tuple[Fraction, Fraction]] | None:
    def values(z: Ball) -> Ball:
        return arb_mat([[_value(f, z)], [_value(g, z)]])

    def jacobian(z: Ball) -> Ball:
        return arb_mat([[_value(part, z) for part in it.partials] for it in (f, g)])

    z = arb_mat([[near[0]], [near[1]]])
    for _ in range(_NEWTON_STEPS):
        inverse = jacobian(z).mid().inv().mid()
        z = (z - inverse * values(z)).mid()
        if not all(abs(z[i, 0] - near[i]) <= _NEAR * max(math.hypot(*near), 1) for i in range(2)):
            return None
    offsets = arb_mat([[balls.UNIT * arb(2) ** _RADIUS * max(abs(it), 1)] for it in near])
    box = z + offsets
    values(box)  # Both are continuous there.
    image = z - inverse * values(z) + (arb_mat([[1, 0], [0, 1]]) - inverse * jacobian(box)) * (box - z)
    is_inside = all(box[i, 0].contains_interior(image[i, 0]) for i in range(2))
    return [balls.ends(box[i, 0]) for i in range(2)] if is_inside else None


def _value(f: PlaneFormula, z: Ball) -> Ball:
    """Raises Exhausted where f may jump, or have no value."""
    values: list[Real] = real_values(f.steps, z[0, 0], z[1, 0])
    may_jump = any(it.node.operator in _JUMPING and isinstance(u, arb) for it, u in zip(f.steps, values, strict=True))
    if may_jump or values[-1] is None or not as_ball(values[-1]).is_finite():
        raise balls.Exhausted
    return as_ball(values[-1])


def _is_near(point: Sequence[Fraction], near: tuple[float, float]) -> bool:
    return math.dist(point, near) <= _NEAR * max(math.hypot(*near), 1e-3)
