"""Taylor coefficients of a formula as balls: at the middle of a box, and enclosed over the whole box."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from flint import arb, arb_poly, arb_series, ctx

from explorer.numerics.formula.tree import OPERATORS, Step, Steps, needed, sign_of_power
from explorer.numerics.proof.balls import UNIT, Ball, Box, Budget, Exhausted, Ratio, blurred, ratio, sign
from explorer.numerics.proof.primitives import guard

Series = Any

_TIGHTENING_TERMS = 7
_NEAR = 4
"""A gap within so many widths of a box is taken into it, since rounding to 0/0 spoils the coefficients nearby too."""
_LARGEST_POWER = 10**6
_COSTS = {"rgamma": 20, "erf": 3}
_ENTIRE = ("exp", "sin", "cos", "atan", "asinh", "erf", "rgamma")


class Undefined(Exception):
    """f has no real value anywhere in the box."""


class Undecided(Exception):
    """The box may hold a point at which this step is not analytic."""

    def __init__(self, step: int) -> None:
        self.step = step


class Gap(NamedTuple):
    """A removable singularity, with the order of the common zero in each quotient."""

    box: Box
    zeros: Mapping[int, int]


@dataclass(frozen=True, eq=False)
class Model:
    """On its box, with t from −1 to 1, the function is within `slack` of poly(t) and inside `range`."""

    poly: Any
    slack: Ball
    range: Ball
    terms: int = 0
    """Of a fresh model, whose remainder vanishes like this power of t."""

    def halves(self) -> list["Model"]:
        return [Model(self.poly(arb_poly([shift, 0.5])), self.slack, self.range) for shift in (-0.5, 0.5)]


class Expander:
    def __init__(self, steps: Steps, budget: Budget, gaps: Sequence[Gap] = ()) -> None:
        self.steps, self.budget, self._gaps = steps, budget, gaps
        self._guards = [guard(steps, k) for k in range(len(steps))]
        self._has_pieces = any(step.node.operator == "if" for step in steps)
        self._constants: dict[tuple[int, int, int], Series] = {}
        self._weight = sum(_COSTS.get(step.node.operator, 1) for step in steps) + 3

    def model(self, box: Box, terms: int, order: int = 0) -> Model:
        """Of the derivative of this order."""
        middle, over = self.expand(box, order + terms + 1)
        radius, factor, scaled = arb((box[1] - box[0]) / 2), arb(math.factorial(order)), []
        direct = over[order] * factor
        for j in range(terms):
            scaled.append(middle[order + j] * factor)
            factor = factor * radius * (order + j + 1) / (j + 1)
        return Model(arb_poly(scaled), (over[order + terms] * factor).abs_upper(), direct, terms)

    def expand(self, box: Box, n: int, upto: int | None = None) -> tuple[Series, Series]:
        """n coefficients of f, or of an earlier step, which is then known to be analytic on the box."""
        low, high = box
        reach = _NEAR * (high - low)
        for (left, right), zeros in self._gaps:
            if low - reach <= right and left <= high + reach:
                try:
                    return self._expand((min(low, left), max(high, right)), (low + high) / 2, n, zeros, upto)
                except Undecided:
                    break
        return self._expand(box, (low + high) / 2, n, {}, upto)

    def at(self, x: Ratio | Ball, n: int = 1, upto: int | None = None) -> Series:
        """Raises Undecided at a kink, a gap or a pole."""
        results = self._start(n)
        for k in self._order(results, upto):
            results[k] = self._operate(k, results, arb(x), max(n, 2), is_point=n > 1)
        return results[k]

    def enclosure(self, box: Box, order: int = 0) -> Ball:
        """Of the derivative wherever it exists in a box that holds kinks, jumps or ends of the domain."""
        results, x = self._start(order + 1), _hull(box)
        for k in self._order(results):
            # A step with no value stays None, since another piece may have one.
            inputs = self.steps[k].inputs
            if any(results[i] is None for i in (inputs[:1] if self.steps[k].node.operator == "if" else inputs)):
                continue
            try:
                results[k] = self._operate(k, results, x, max(order + 1, 2))
            except Undecided:
                results[k] = self._either(k, results, order)
            except Undefined:
                if not self._has_pieces:
                    raise
        if results[-1] is None:
            raise Undefined
        return results[-1][order] * math.factorial(order)

    def _start(self, n: int) -> list[Series]:
        self.budget.spend(self._weight * (1 + n * n * ctx.prec // 60_000 + n // 24))
        ctx.cap = max(n, 2)
        return [None] * len(self.steps)

    def _order(self, results: list[Series], upto: int | None = None) -> Iterable[int]:
        if self._has_pieces:
            return needed(self.steps, lambda k: None if results[k] is None else truth(results[k][0]), upto)
        return range(len(self.steps) if upto is None else upto + 1)

    def _expand(self, box: Box, centre: Ratio, n: int, zeros: Mapping[int, int], upto: int | None) -> tuple[Any, Any]:
        n = max(n, _TIGHTENING_TERMS + 1) + sum(zeros.values())
        x, point = _hull(box), arb(centre)
        middle, over = self._start(n), self._start(n)
        for k in self._order(over, upto):
            step = self.steps[k]
            watched = step.inputs[0] if step.node.operator == "exp" else self._guards[k]
            if watched is not None and self.steps[watched].varies and self.steps[watched].inputs:
                over[watched] = _tightened(over[watched], middle[watched], x - point)
            over[k] = self._operate(k, over, x, n, zeros.get(k, 0), is_point=x.is_exact())
            middle[k] = self._operate(k, middle, point, n) if step.varies else over[k]
        return middle[k], over[k]

    def _operate(self, k: int, results: list[Series], x: Ball, n: int, zero: int = 0, is_point: bool = False) -> Series:
        if self.steps[k].varies:
            return self._computed(k, results, x, n, zero, is_point)
        if (key := (k, n, ctx.prec)) not in self._constants:
            self._constants[key] = self._computed(k, results, x, n, 0, False)
        return self._constants[key]

    def _computed(self, k: int, results: list[Series], x: Ball, n: int, zero: int, is_point: bool) -> Series:
        step = self.steps[k]
        name = step.node.operator
        if step.ratio is not None or not step.inputs:
            return arb_series(_leaf(step, x), prec=n)
        operands = [results[i] for i in step.inputs]
        if zero:
            # The coefficients of u/(x − x₀) are means of the next ones of u, between x₀ and x.
            operands = [arb_series(u.coeffs()[zero:], prec=u.prec - zero) for u in operands]
        u = operands[0]
        if name == "if":
            if (holds := truth(u[0])) is None:
                raise Undecided(k)
            return operands[1 if holds else 2]
        if name in _ENTIRE:
            return applied(name, u)
        if self._guards[k] is None:
            if name == "^":
                return _whole_power(u, int(self.steps[step.inputs[1]].ratio or 0))
            if name not in OPERATORS:
                raise Exhausted
            return OPERATORS[name](*operands)
        watched = operands[name == "/"]
        # At a mere point a series cannot tell: that of x² begins like that of 0.
        is_constant = watched.length() <= 1 and watched[0].is_exact() and not is_point
        if name == "floor":
            if is_constant or (u[0].is_finite() and not u[0].contains_integer()):
                return arb_series([u[0].mid().floor()], prec=n)
        elif (side := sign(watched[0])) or is_constant:
            return self._on_side(k, operands, side)
        raise Undecided(k)

    def _on_side(self, k: int, operands: list[Series], side: int) -> Series:
        """Where the guard is positive, negative, or zero throughout."""
        step, (u, v) = self.steps[k], (operands[0], operands[-1])
        match step.node.operator:
            case "select":
                return operands[1] if side > 0 else v if side < 0 else (operands[1] + v) / 2
            case "/" if side:
                return u * v.inv()
            case "ln" if side > 0:
                return u.log()
            case "pow" if side > 0:
                return (v * u.log()).exp()
            case "pow" if not side or v[0].contains_integer():
                raise Undecided(k)
            case "^" if not side:
                return u
            case "^" if outer := 1 if side > 0 else sign_of_power(self.steps[step.inputs[1]].ratio):
                return (v * (u * side).log()).exp() * outer
        raise Undefined

    def _either(self, k: int, results: list[Series], order: int) -> Series:
        """What an undecided step gives on either side, wherever it is defined."""
        step = self.steps[k]
        name, operands = step.node.operator, [results[i] for i in step.inputs]
        if not (sides := [side for side in operands[1:] or operands if side is not None]):
            return None
        u, v = operands[0][0], sides[-1][0]
        if name in ("select", "if"):
            both = [sides[0][j].union(sides[-1][j]) for j in range(order + 1)]
        elif name == "floor" and u.is_finite():
            both = [u.lower().floor().union(u.upper().floor())]
        elif name in ("^", "pow") and not order and v > 0 and u.is_finite():
            top = u.abs_upper() ** v
            is_odd = name == "pow" or sign_of_power(self.steps[step.inputs[1]].ratio) == -1
            both = [top.union(-top if is_odd else arb(0))]
        else:
            raise Undecided(k)
        # A ball for the slope, where that is not asked for, keeps it from being taken for a constant.
        return arb_series(both + [UNIT] * (not order), prec=max(order + 1, 2))


def truth(condition: Ball) -> bool | None:
    """Of a ball round 0, round 1, or round both."""
    return True if condition > 0 else False if condition < 1 else None


def applied(name: str, u: Series) -> Series:
    """Flint's series lack asinh, and its logarithm cancels for a negative argument."""
    if name != "asinh":
        return getattr(u, name)()
    square = _whole_power(u, 2) + 1
    return (u.derivative() * square.rsqrt()).integral() + u[0].asinh()


def _hull(box: Box) -> Ball:
    """With room for what a rounded end stands for."""
    return blurred(arb(box[0]).union(arb(box[1])))


def _leaf(step: Step, x: Ball) -> list[Ball]:
    if step.ratio is not None:
        return [arb(ratio(step.ratio))]
    if step.node.operator == "number":
        raise Exhausted
    if step.node.operator == "nan":
        raise Undefined
    return [x, 1] if step.varies else [arb.pi()]


def _whole_power(u: Series, n: int) -> Series:
    if n > _LARGEST_POWER:
        raise Exhausted
    power = u**n if n else arb_series([1], prec=u.prec)
    if n > 1 and u[0].is_finite() and not u[0].is_exact():  # The product of wide balls is far wider than the power.
        low, high = (u[0].lower(), u[0].upper()) if n % 2 else (u[0].abs_lower(), u[0].abs_upper())
        power[0] = (low**n).union(high**n)
    return power


def _tightened(over: Series, middle: Series, offset: Ball) -> Series:
    """Narrows the range by the Taylor form, which does not mind that x² − 2x + 1 holds x twice."""
    form = over[_TIGHTENING_TERMS]
    for j in reversed(range(_TIGHTENING_TERMS)):
        form = form * offset + middle[j]
    if not form.is_finite() or (over[0].is_exact() and over[0].is_finite()):
        return over
    narrow = arb_series(over)  # A copy, since a step may pass on the series of a constant, which is kept.
    narrow[0] = form.intersection(over[0]) if over[0].is_finite() else form
    return narrow
