"""Every step of a formula at one point, which may be irrational: a fraction where that is possible, or else a ball."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from flint import arb, fmpz

from explorer.numerics.formula import Formula
from explorer.numerics.formula.tree import (
    COMPARISONS,
    MAX_BITS,
    OF_RECIPROCAL,
    OPERATORS,
    RECIPROCAL_OF,
    Steps,
    bits,
    exact_power,
    sign_of_power,
)
from explorer.numerics.progress import checkpoint
from explorer.numerics.proof import balls
from explorer.numerics.proof.balls import Ball
from explorer.numerics.proof.claim import Claim
from explorer.numerics.proof.expansion import Undefined

Real = Any
"""A fraction, a ball, or None where there is surely no real value. A ball that is not finite says nothing."""

_GUARD_BITS = 400
_FEWEST_BITS = 450
"""With fewer, the last digits of the longest arithmetic could not be judged."""
_BUDGET, _GAMMA_WEIGHT = 1_500_000, 100
"""In bits times steps."""
_FARTHEST = 99_000
_OUTSIDE: dict[str, Callable[[Real], bool]] = {
    "ln": lambda u: u <= 0,
    "log2": lambda u: u <= 0,
    "log10": lambda u: u <= 0,
    "log1p": lambda u: u <= -1,
    "asin": lambda u: abs(u) > 1,
    "acos": lambda u: abs(u) > 1,
    "acosh": lambda u: u < 1,
    "atanh": lambda u: abs(u) >= 1,
    "gamma": lambda u: isinstance(u, Fraction) and u.denominator == 1 and u <= 0,
}
_ROOTS = {"sqrt": Fraction(1, 2), "cbrt": Fraction(1, 3)}


def step_values(f: Formula, x: Fraction | Formula, accuracy: int) -> tuple[Claim, ...]:
    """To `accuracy` bits, if the budget allows. No limits are taken, and a proven nan means that there is no value.

    A size beyond 2^±99000 is proven only to lie there: it has that power as its value, and no enclosure.
    """
    steps = f.steps + (x.steps if isinstance(x, Formula) else ())
    weight = sum(_GAMMA_WEIGHT if step.node.operator == "gamma" else 1 for step in steps)
    for factor in (1, 4, 16):
        working = factor * (accuracy + _GUARD_BITS)
        with balls.precision(working):
            values = real_values(f.steps, real_values(x.steps, None)[-1] if isinstance(x, Formula) else x)
            is_sharp = all(not isinstance(u, arb) or _accuracy(u) >= accuracy for u in values)
            if is_sharp or factor == 16 or 4 * working * weight > _BUDGET:
                claims = tuple(map(_claim, values))
                break
    return claims


def _accuracy(u: Ball) -> int:
    return int(u.rel_accuracy_bits()) if u.is_finite() else 0


def _claim(u: Real) -> Claim:
    if not isinstance(u, arb):
        return Claim.exactly(math.nan if u is None else u)
    if side := balls.sign(u):
        for power, is_beyond in ((1, abs(u) > arb(2) ** _FARTHEST), (-1, abs(u) < arb(2) ** -_FARTHEST)):
            if is_beyond:
                return Claim(side * Fraction(2) ** (power * _FARTHEST), True)
    if _accuracy(u) < _FEWEST_BITS:
        return Claim(math.nan)
    low, high = balls.ends(u)
    return Claim((low + high) / 2, True, "", (low, high))


def real_values(steps: Steps, x: Real, y: Real = None) -> list[Real]:
    results: list[Real] = []
    for step in steps:
        checkpoint()
        name, operands = step.node.operator, [results[i] for i in step.inputs]
        if step.ratio is not None:
            value = step.ratio
        elif name == "nan":
            value = None
        elif name == "if":
            value = operands[1 if operands[0] else 2] if isinstance(operands[0], Fraction) else operands[0]
        elif name == "y":
            value = y
        elif not step.inputs:
            value = x if step.varies else arb.pi() if name == "pi" else arb.const_e() if name == "e" else arb.nan()
        elif any(u is None for u in operands):
            value = None
        elif not all(as_ball(u).is_finite() for u in operands):
            value = arb.nan()
        else:
            try:
                value = _operation(name, operands, steps[step.inputs[-1]].ratio)
            except Undefined:
                value = None
        results.append(_tidied(value))
    return results


def as_ball(u: Real) -> Ball:
    return arb(balls.ratio(u)) if isinstance(u, Fraction) else u


def _tidied(u: Real) -> Real:
    """A fraction just where the value is exact and short enough to write out."""
    if isinstance(u, arb) and u.is_finite() and u.is_exact() and abs(u.man_exp()[1]) < MAX_BITS:
        u = balls.ends(u)[0]
    return as_ball(u) if isinstance(u, Fraction) and bits(u) > MAX_BITS else u


def _operation(name: str, operands: list[Real], exponent: Fraction | None = None) -> Real:
    u, v = operands[0], operands[-1]
    alike = operands if all(isinstance(w, Fraction) for w in operands) else list(map(as_ball, operands))
    if name == "/" and v == 0:
        raise Undefined
    if name in OPERATORS:
        return Fraction(0) if name == "-" and u is v else OPERATORS[name](*alike)
    if name in COMPARISONS:
        is_decided = isinstance(alike[0], Fraction) or alike[0] < alike[1] or alike[0] > alike[1]
        return Fraction(COMPARISONS[name](*alike)) if is_decided else arb.nan()
    if name in ("min", "max"):
        if not (alike[0] <= alike[1] or alike[0] >= alike[1]):
            return alike[0].union(alike[1])
        return u if (alike[0] <= alike[1]) == (name == "min") else v
    if name == "^":
        return _power(u, v, exponent)
    if name in _ROOTS:
        return _power(u, _ROOTS[name], _ROOTS[name])
    if name in RECIPROCAL_OF:
        return _operation("/", [Fraction(1), _function(RECIPROCAL_OF[name], u)])
    if name == "acot" and u == 0:
        return arb.pi() / 2
    if name in OF_RECIPROCAL:
        return _function(OF_RECIPROCAL[name], _operation("/", [Fraction(1), u]))
    return arb.nan() if name == "polygamma" else _function(name, u)


def _function(name: str, u: Real) -> Real:
    if name in _OUTSIDE and _OUTSIDE[name](u):
        raise Undefined
    is_exact = isinstance(u, Fraction)
    if name == "abs":
        return abs(u)
    if name in ("floor", "ceil") and is_exact:
        return Fraction(getattr(math, name)(u))
    if name in ("log2", "log10"):
        base = Fraction(name[3:])
        whole = round(math.log(u.numerator, base) - math.log(u.denominator, base)) if is_exact else 0
        return Fraction(whole) if is_exact and base**whole == u else as_ball(u).log() / as_ball(base).log()
    return getattr(as_ball(u), {"ln": "log", "sign": "sgn"}.get(name, name))()


def _power(u: Real, v: Real, exponent: Fraction | None) -> Real:
    """`exponent` is v where that is a rational constant, which may take an odd root of a negative number."""
    is_whole = isinstance(v, Fraction) and v.denominator == 1
    if u == 0:
        if v < 0:
            raise Undefined
        return Fraction(0) if v > 0 else Fraction(1) if v == 0 else arb.nan()
    if u < 0:
        if sign := sign_of_power(v if is_whole else exponent):
            return sign * _power(-u, v, None)
        if isinstance(v, Fraction) or not v.contains_integer():
            raise Undefined
        return arb.nan()
    if isinstance(u, Fraction) and isinstance(v, Fraction) and v.denominator <= bits(u):
        root = Fraction(*(int(fmpz(part).root(v.denominator)) for part in u.as_integer_ratio()))
        if root**v.denominator == u and (power := exact_power(root, Fraction(v.numerator))) is not None:
            return power
    if is_whole and v > 0 and isinstance(u, arb) and u.contains(0):  # There Arb's own power says nothing.
        return balls.UNIT * u.abs_upper() ** as_ball(v)
    return as_ball(u) ** as_ball(v)
