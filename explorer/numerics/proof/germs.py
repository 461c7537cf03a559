"""How a formula behaves on one side of a point: a series in t = |x − x₀| with any rational powers, and L = −ln t."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from flint import arb, arb_series, ctx, fmpq, fmpq_series

from explorer.numerics.formula.tree import Step, Steps, needed, sign_of_power
from explorer.numerics.proof.balls import Ball, Budget, Exhausted, is_zero, ratio, sign
from explorer.numerics.proof.expansion import Undefined, applied
from explorer.numerics.proof.primitives import guard

Size = tuple[Any, int]
"""(e, −j) stands for t^(e/unit)·L^j, so that the larger term has the smaller size."""

CONSTANT: Size = (0, 0)
_EXACT: Size = (math.inf, 0)
_TERMS = 14
_LARGEST_POWER = 2000
_LONGEST_FRACTION = 4000
"""In bits. A longer one becomes a ball, since powers of powers would make it endless."""
_FLAT = 1000
"""exp(−1/t) is smaller than this power of t, as it is than any."""
_RATIONAL_AT = {"exp": 0, "sin": 0, "cos": 0, "atan": 0, "asinh": 0, "log": 1}


class Unknown(Exception):
    """There is no such series, as for sin(1/x) at 0."""


def _plus(a: Size, b: Size) -> Size:
    return a[0] + b[0], a[1] + b[1]


def _short(c: Any) -> Any:
    return arb(c) if isinstance(c, fmpq) and c.height_bits() > _LONGEST_FRACTION else c


@dataclass(frozen=True)
class Germ:
    terms: dict[Size, Any]
    """From the largest. A coefficient is a fraction while it can be, since only then is it ever known to be 0."""
    error: Size = _EXACT

    @staticmethod
    def of(terms: dict[Size, Any], error: Size = _EXACT) -> "Germ":
        sizes = sorted(size for size, c in terms.items() if size < error and not is_zero(c))
        return Germ({size: _short(terms[size]) for size in sizes[:_TERMS]}, min([error, *sizes[_TERMS:]]))

    @staticmethod
    def constant(value: Any) -> "Germ":
        return Germ.of({CONSTANT: fmpq(value) if isinstance(value, int) else value})

    @property
    def size(self) -> Size:
        return next(iter(self.terms), self.error)

    @property
    def level(self) -> Any:
        return self.terms.get(CONSTANT, fmpq(0))

    def __add__(self, other: "Germ") -> "Germ":
        sums = {size: self.terms[size] + c if size in self.terms else c for size, c in other.terms.items()}
        return Germ.of(self.terms | sums, min(self.error, other.error))

    def __mul__(self, other: "Germ") -> "Germ":
        error, terms = min(_plus(self.error, other.size), _plus(other.error, self.size)), dict[Size, Any]()
        for a, c in self.terms.items():
            for b, d in other.terms.items():
                if (size := _plus(a, b)) >= error:
                    break
                terms[size] = terms[size] + c * d if size in terms else c * d
        return Germ.of(terms, error)

    def scaled(self, factor: Any, by: Size = CONSTANT) -> "Germ":
        return Germ.of({_plus(size, by): c * factor for size, c in self.terms.items()}, _plus(self.error, by))

    def without(self, size: Size) -> "Germ":
        return Germ({other: c for other, c in self.terms.items() if other != size}, self.error)

    def put_into(self, coefficients: list[Any]) -> "Germ":
        """The power series with these first coefficients, of a germ that tends to 0."""
        total = Germ({}, CONSTANT)
        for c in reversed(coefficients):
            total = total * self + Germ.constant(c)
        return total


@dataclass
class Approach:
    """Evaluates a formula as x nears a point from one side, or with `side` 0 at the point itself."""

    steps: Steps
    x: Any
    side: int
    budget: Budget
    pinned: tuple[int, int] | None = None
    """A step, and the whole value that it is known to have at x, where x itself is known only as a ball."""
    reach: Ball | None = None
    """Up to this distance no guard may change its sign."""
    is_exact: bool = True
    """No ball had to be taken for 0."""
    is_ruled: bool = True
    """The first term of each guard outweighs the rest within the reach."""
    is_branched: bool = False
    """The other side may follow another formula."""
    is_meromorphic: bool = True
    may_jump: bool = False
    vanishing: dict[int, Fraction] = field(default_factory=dict)
    """The steps whose guard vanishes at the point, with the order."""
    cancelled: dict[int, int] = field(default_factory=dict)
    """Those of them that are quotients whose numerator vanishes as fast."""

    def __post_init__(self) -> None:
        exponents = [self.steps[step.inputs[1]].ratio for step in self.steps if step.node.operator == "^"]
        self.unit = math.prod(exponent.denominator for exponent in exponents if exponent)

    @property
    def is_sure(self) -> bool:
        return self.is_exact and self.is_ruled

    def germ(self) -> Germ:
        germs: dict[int, Germ] = {}
        for k in needed(self.steps, lambda condition: bool(germs[condition].level)):
            step = self.steps[k]
            if step.node.operator == "if":
                germs[k] = germs[step.inputs[1 if germs[step.inputs[0]].level else 2]]
                continue
            self.budget.spend(2 + sum(len(germs[i].terms) for i in step.inputs) ** 2 // 4)
            germs[k] = self._operate(k, step, [germs[i] for i in step.inputs])
            if self.pinned and self.pinned[0] == k:
                germs[k] = germs[k].without(CONSTANT) + Germ.constant(self.pinned[1])
        return germs[k]

    def led(self, u: Germ) -> Germ:
        """With a first coefficient that is surely not 0, or with none because it is 0 throughout."""
        while u.terms and not sign(arb(c := u.terms[u.size])):
            if not c.rad() < 1e-20:
                raise Unknown
            u, self.is_exact = u.without(u.size), False
        if not u.terms and u.error != _EXACT:
            raise Unknown
        return u

    def _operate(self, k: int, step: Step, operands: list[Germ]) -> Germ:
        name = step.node.operator
        if step.ratio is not None:
            return Germ.constant(ratio(step.ratio))
        if name == "x":
            return Germ.of({CONSTANT: self.x, (self.unit, 0): fmpq(self.side)})
        if name == "pi":
            return Germ.constant(arb.pi())
        if name == "nan":
            raise Undefined
        if not operands or name == "polygamma":
            raise Exhausted
        if guard(self.steps, k) is not None:
            return self._guarded(k, step, operands)
        u, v = operands[0], operands[-1]
        match name:
            case "+" | "-":
                return u + (v if name == "+" else v.scaled(-1))
            case "neg":
                return u.scaled(-1)
            case "*":
                return u * v
            case "^":
                if v.level > _LARGEST_POWER:
                    raise Unknown
                power = Germ.constant(1)
                for bit in f"{int(v.level.p):b}":
                    power = power * power * u if bit == "1" else power * power
                return power
        return self._function(name, u)

    def _guarded(self, k: int, step: Step, operands: list[Germ]) -> Germ:
        name, v = step.node.operator, operands[-1]
        whole = self._nearest_whole(operands[0]) if name == "floor" else 0
        u = self.led(operands[name == "/"] + Germ.constant(-whole))
        side = sign(arb(u.terms[u.size])) if u.terms else 0
        self.is_ruled &= self._rules(u)
        if u.terms and u.size != CONSTANT:
            self.is_branched |= name != "/"
            self.is_meromorphic &= name in ("/", "select", "floor")
            self.may_jump |= name not in ("^", "select") or (
                name == "select" and not self.steps[step.inputs[1]].varies and not self.steps[step.inputs[2]].varies
            )
            if u.size > CONSTANT:
                self.vanishing[k] = Fraction(u.size[0], self.unit)
        match name:
            case "floor":
                return Germ.constant(whole - (side < 0))
            case "select":
                return operands[1] if side > 0 else v if side < 0 else (operands[1] + v).scaled(fmpq(1, 2))
            case "/" if side:
                top = operands[0]
                if k in self.vanishing and top.terms:
                    top = self.led(top)
                    if top.size >= u.size and not self.is_branched:
                        self.cancelled[k] = int(self.vanishing[k])
                return top * self._power(u, Fraction(-1))
            case "ln" if side > 0:
                return self._logarithm(u)
            case "pow" if side > 0:
                return self._function("exp", v * self._logarithm(u))
            case "pow" if not side or arb(v.level).contains_integer():
                raise Unknown
            case "^":
                exponent = self.steps[step.inputs[1]].ratio or Fraction(1)
                if outer := 1 if side >= 0 else sign_of_power(exponent):
                    return self._power(u.scaled(side), exponent).scaled(outer) if side else u
        raise Undefined

    def _rules(self, u: Germ) -> bool:
        """Whether the first term outweighs the rest, as it does not in |x| − 10⁻³⁰."""
        if self.reach is None or len(u.terms) < 2:
            return True
        depth = -self.reach.log()
        first, *rest = (abs(arb(c)) * (-depth * e / self.unit).exp() * depth**-j for (e, j), c in u.terms.items())
        return bool(first > 2 * sum(rest))

    def _nearest_whole(self, u: Germ) -> int:
        if u.size < CONSTANT or not arb(u.level).rad() < 0.1 or not abs(arb(u.level)) < 1e30:
            raise Unknown
        return int((arb(u.level).mid() + 0.5).mid().floor().unique_fmpz())

    def _power(self, u: Germ, exponent: Fraction) -> Germ:
        (e, j), c, r = u.size, u.terms[u.size], ratio(exponent)
        if (j * exponent).denominator > 1 or (e * exponent).denominator > 1:
            raise Unknown
        binomials = [fmpq(1)]
        for i in range(_TERMS):
            binomials.append(binomials[-1] * (r - i) / (i + 1))
        factor = 1 / c if exponent == -1 else _exact_if_possible(arb(c) ** arb(r))
        return _relative_rest(u).put_into(binomials).scaled(factor, (int(e * exponent), int(j * exponent)))

    def _logarithm(self, u: Germ) -> Germ:
        if u.size[1]:
            raise Unknown
        leading = Germ.of({(0, -1): fmpq(-u.size[0], self.unit), CONSTANT: _taylor("log", u.terms[u.size])[0]})
        return leading + _relative_rest(u).put_into(_taylor("log", fmpq(1)))

    def _function(self, name: str, u: Germ) -> Germ:
        if u.size < CONSTANT and (u := self.led(u)).size < CONSTANT:
            self.is_branched, self.is_meromorphic, side = True, False, sign(arb(u.terms[u.size]))
            if name == "atan":
                rest = self._power(u, Fraction(-1)).put_into(_taylor("atan", fmpq(0)))
                return Germ.constant(side * arb.pi() / 2) + rest.scaled(-1)
            if name == "asinh":
                root = self._power(u * u + Germ.constant(1), Fraction(1, 2))
                return self._logarithm(u.scaled(side) + root).scaled(side)
            if name == "exp" and side < 0 and u.size[0] < 0:
                return Germ({}, (_FLAT * self.unit, 0))
            raise Unknown
        if u.error <= CONSTANT:
            raise Unknown
        return u.without(CONSTANT).put_into(_taylor(name, u.level))


def around(steps: Steps, x: Any, budget: Budget) -> Iterator[tuple[Approach, Germ | None]]:
    """At x, from the right and from the left, where the formula has values. None for a side that has no series."""
    for side in (0, 1, -1):
        approach = Approach(steps, x, side, budget)
        try:
            yield approach, approach.germ()
        except Undefined:
            continue
        except Unknown:
            if side:
                yield approach, None


def _relative_rest(u: Germ) -> Germ:
    """The w for which u is its first term times 1 + w."""
    return u.without(u.size).scaled(1 / u.terms[u.size], (-u.size[0], -u.size[1]))


def _taylor(name: str, at: Any) -> list[Any]:
    ctx.cap = _TERMS
    if isinstance(at, fmpq) and at == _RATIONAL_AT.get(name):
        series = getattr(fmpq_series([at, 1], prec=_TERMS), name)()
    else:
        series = applied(name, arb_series([at, 1], prec=_TERMS))
    return [_exact_if_possible(series[i]) for i in range(_TERMS)]


def _exact_if_possible(c: Ball) -> Any:
    if isinstance(c, arb) and not c.is_finite():
        raise Unknown
    return c.fmpq() if isinstance(c, arb) and c.is_exact() and abs(c.man_exp()[1]) < 2000 else c
