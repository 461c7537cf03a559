"""How large a formula is on all of [R, ∞), for R ≥ 1: a ball times a power of x times an exponential."""

from dataclasses import dataclass, replace
from fractions import Fraction

from flint import arb

from explorer.numerics.formula.tree import Step, Steps, needed, sign_of_power
from explorer.numerics.proof.balls import UNIT, Ball, Exhausted, ends, ratio, sign

_ZERO = Fraction(0)
_LOG_POWER = Fraction(1, 16)
"""ln x grows more slowly than this power of x, as it does than any."""
_LARGEST_POWER = 10**4


@dataclass(frozen=True)
class Growth:
    """At each x the value is b·x^power·exp(c·x^inner), for some b in `factor` and some c from `low` to `high`."""

    factor: Ball
    power: Fraction = _ZERO
    inner: Fraction = _ZERO
    low: Fraction = _ZERO
    high: Fraction = _ZERO

    @property
    def is_algebraic(self) -> bool:
        return not (self.low or self.high)

    @property
    def diverges(self) -> bool:
        """Whether its integral surely does."""
        return bool(sign(self.factor)) and (self.low > 0 or (self.low == 0 and self.power >= -1))

    def scaled(self, by: Ball) -> "Growth":
        return replace(self, factor=self.factor * by)

    def raised(self, r: Fraction, factor: Ball) -> "Growth":
        low, high = sorted((self.low * r, self.high * r))
        return Growth(factor, self.power * r, self.inner, low, high)

    def upper(self) -> "Growth":
        """With a single rate, so that it can be compared with any other."""
        return replace(self, factor=self.factor.union(arb(0)), low=self.high)


def _ball(x: Fraction) -> Ball:
    return arb(ratio(x))


class Beyond:
    """Arithmetic on [start, ∞). It raises Exhausted wherever f may be undefined, or has no such form."""

    def __init__(self, start: int) -> None:
        self._start = arb(start)

    def growth(self, steps: Steps) -> Growth:
        found: dict[int, Growth] = {}

        def holds(k: int) -> bool:
            if not (found[k].factor.is_exact() and found[k].is_algebraic and not found[k].power):
                raise Exhausted
            return bool(sign(found[k].factor))

        for k in needed(steps, holds):
            step = steps[k]
            if step.node.operator == "if":
                found[k] = found[step.inputs[1 if holds(step.inputs[0]) else 2]]
                continue
            exponent = steps[step.inputs[-1]].ratio if step.inputs else None
            found[k] = self._operate(step, [found[i] for i in step.inputs], exponent)
            if not found[k].factor.is_finite() or abs(found[k].power) > _LARGEST_POWER:
                raise Exhausted
        return found[k]

    def tail(self, u: Growth) -> Ball | None:
        """At least the integral of |u|."""
        slope = self._slope(u)
        if u.high > 0 or not slope < -1:
            return None
        return u.factor.abs_upper() * self._top(u) * self._start / (-slope - 1)

    def _slope(self, u: Growth) -> Ball:
        """Of ln |u| against ln x, at the start. It only falls from there, unless the exponential grows."""
        return _ball(u.power) + _ball(u.high * u.inner) * self._start ** _ball(u.inner)

    def _top(self, u: Growth) -> Ball:
        return self._start ** _ball(u.power) * (_ball(u.high) * self._start ** _ball(u.inner)).exp()

    def _range(self, u: Growth) -> Ball | None:
        if u.is_algebraic and not u.power:
            return u.factor
        return (u.factor * self._top(u)).union(arb(0)) if u.high <= 0 and self._slope(u) <= 0 else None

    def _product(self, u: Growth, v: Growth) -> Growth:
        u, v = sorted((u, v), key=lambda w: (w.is_algebraic, -w.inner))
        low, high = v.low, v.high
        if v.inner != u.inner and not v.is_algebraic:
            share = ends(self._start ** _ball(v.inner - u.inner))[1]
            low, high = min(low * share, _ZERO), max(high * share, _ZERO)
        return Growth(u.factor * v.factor, u.power + v.power, u.inner, u.low + low, u.high + high)

    def _sum(self, u: Growth, v: Growth) -> Growth:
        for large, small in ((u, v), (v, u), (u.upper(), v.upper()), (v.upper(), u.upper())):
            if (share := self._range(self._product(small, large.raised(Fraction(-1), arb(1))))) is not None:
                return replace(large, factor=large.factor + share)
        raise Exhausted

    def _exp(self, u: Growth) -> Growth:
        if (values := self._range(u)) is not None:
            return Growth(values.exp())
        if u.is_algebraic:
            return Growth(arb(1), _ZERO, u.power, *ends(u.factor))
        for inner in map(Fraction, (3, 1)) if u.factor < 0 else ():  # As for exp(−eˣ), which is below exp(−c·x³).
            inverse = self._product(Growth(arb(1), inner), u.raised(Fraction(-1), 1 / u.factor))
            if (most := self._range(inverse)) is not None:
                rate = ends(-1 / most.abs_upper())[1]
                return Growth(arb(0.5, 0.5), _ZERO, inner, rate, rate)
        raise Exhausted

    def _ln(self, u: Growth) -> Growth:
        total = Growth(u.factor.log())
        if u.power:
            most = _ball(u.power / _LOG_POWER) / arb(1).exp()
            total = self._sum(Growth(most.union(arb(0)), _LOG_POWER), total)
        return total if u.is_algebraic else self._sum(Growth(_ball(u.low).union(_ball(u.high)), u.inner), total)

    def _operate(self, step: Step, operands: list[Growth], exponent: Fraction | None) -> Growth:
        name = step.node.operator
        if step.ratio is not None:
            return Growth(_ball(step.ratio))
        if name in ("x", "pi"):
            return Growth(arb(1), Fraction(1)) if step.varies else Growth(arb.pi())
        if not operands:
            raise Exhausted
        u, v, side = operands[0], operands[-1], sign(operands[0].factor)
        match name:
            case "+" | "-":
                return self._sum(u, v.scaled(1 if name == "+" else -1))
            case "neg":
                return u.scaled(-1)
            case "*":
                return self._product(u, v)
            case "/":
                return self._product(u, v.raised(Fraction(-1), 1 / v.factor))
            case "^" if exponent is not None and side and (outer := 1 if side > 0 else sign_of_power(exponent)):
                r = _ball(exponent)
                return u.raised(exponent, outer * (u.factor.abs_lower() ** r).union(u.factor.abs_upper() ** r))
            case "^" if exponent is not None and exponent > 0 and sign_of_power(exponent):
                return u.raised(exponent, UNIT * u.factor.abs_upper() ** _ball(exponent))
            case "exp":
                return self._exp(u)
            case "ln" if side > 0:
                return self._ln(u)
            case "pow" if side > 0:
                return self._exp(self._product(v, self._ln(u)))
            case "select":
                return operands[1] if side > 0 else v if side else self._sum(operands[1].upper(), v.upper())
            case "floor":
                return self._sum(u, Growth(arb(-0.5, 0.5)))
            case "sin" | "cos" | "atan" | "erf":
                values = self._range(u)
                return Growth(UNIT * (2 if name == "atan" else 1) if values is None else getattr(values, name)())
        raise Exhausted
