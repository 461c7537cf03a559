"""Many-digit runs in the standard library's decimals, whose operations are many times as quick as mpmath's."""

import decimal
import math
from collections.abc import Callable, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

from explorer.numerics.arithmetic import exact
from explorer.numerics.arrays import Scalar
from explorer.numerics.formula import Formula, context
from explorer.numerics.formula.precise import apply, leaf
from explorer.numerics.formula.tree import Step
from explorer.numerics.progress import checkpoint

_GUARD_DIGITS = 100
"""A multiple root makes f cancel long before x is accurate."""
_RANGE = 30_000
"""Of the exponent, as in `Formula.precise`."""
_LONGEST_SHIFT = 5000
"""In bits. Whole numbers much longer than this are slow to convert."""
_OPERATIONS = {"+": "add", "-": "subtract", "*": "multiply", "/": "divide", "neg": "minus", "abs": "abs"}
_MANY_DIGITS = 250
_BY_ARB = {"ln": "log"} | {name: name for name in ("sin", "cos", "tan", "atan", "exp", "sqrt", "sinh", "cosh", "tanh")}
_LEADING = Context(17, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX, traps=[])


def decimals(digits: int) -> Context:
    """Like doubles, these give inf and nan and raise nothing."""
    return Context(digits, decimal.ROUND_HALF_EVEN, -_RANGE, _RANGE, traps=[])


def to_decimal(x: Scalar, within: Context) -> Decimal:
    if not hasattr(x, "_mpf_"):
        return within.divide(*exact(x).as_integer_ratio())
    negative, mantissa, exponent, _ = x._mpf_
    if not mantissa:
        return Decimal(float(x))
    whole = -int(mantissa) if negative else int(mantissa)
    if abs(exponent) > _LONGEST_SHIFT:
        return within.multiply(whole, Context(within.prec + 10).power(2, int(exponent)))
    return within.divide(whole << max(exponent, 0), 1 << max(-exponent, 0))


def from_decimal(x: Decimal, mp: Any) -> Any:
    if abs(exponent := x.adjusted()) > _LONGEST_SHIFT // 3:
        return from_decimal(x.scaleb(-exponent, decimals(mp.dps + 10)), mp) * mp.mpf(10) ** exponent
    return mp.fdiv(*x.as_integer_ratio()) if x.is_finite() else mp.mpf(float(x))


def decimal_log_size(x: Decimal) -> float:
    """log₁₀|x|, however small."""
    if not x.is_finite():
        return abs(float(x))
    exponent = x.adjusted()
    return math.log10(abs(float(x.scaleb(-exponent, _LEADING)))) + exponent if x else -math.inf


class Converted(Sequence[Scalar]):
    """Decimals as numbers of `context(digits)`. Each is converted when it is read, which few are."""

    def __init__(self, numbers: Sequence[Decimal], digits: int) -> None:
        self._numbers, self._digits = numbers, digits

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, i: Any) -> Any:
        if isinstance(i, slice):
            return Converted(self._numbers[i], self._digits)
        return from_decimal(self._numbers[i], context(self._digits))


@lru_cache(maxsize=32)
def decimal_evaluator(f: Formula, digits: int) -> Callable[[Decimal], Decimal]:
    """f on decimals of that many digits. mpmath supplies the functions, and the limit where f has no value."""
    narrow, wide = decimals(digits), decimals(digits + _GUARD_DIGITS)
    wide.traps.update(dict.fromkeys([decimal.DivisionByZero, decimal.InvalidOperation], True))
    constants: list[Any] = [_constant(step, wide) for step in f.steps]
    places = [i for i, step in enumerate(f.steps) if step.varies and not step.inputs]
    operations = [
        (i, _operation(step.node.operator, f.steps[step.inputs[-1]].ratio, wide), step.inputs)
        for i, step in enumerate(f.steps)
        if step.inputs and constants[i] is None
    ]

    def value(x: Decimal) -> Decimal:
        results = constants.copy()
        for i in places:
            results[i] = x
        try:
            for i, operation, inputs in operations:
                results[i] = operation(*map(results.__getitem__, inputs))
            if not results[-1].is_nan():
                return narrow.plus(results[-1])
        except ArithmeticError:
            pass
        return to_decimal(f.precise(Fraction(x), digits), narrow) if x.is_finite() else Decimal("nan")

    return value


def _constant(step: Step, wide: Context) -> Decimal | None:
    if step.ratio is not None:
        return to_decimal(step.ratio, wide)
    return None if step.inputs or step.varies else to_decimal(leaf(context(wide.prec), step, 0), wide)


def _operation(name: str, exponent: Fraction | None, wide: Context) -> Callable[..., Any]:
    if name == "^" and exponent is not None and exponent.denominator == 1 and 0 < exponent < 1000:
        return wide.power
    return getattr(wide, _OPERATIONS[name]) if name in _OPERATIONS else partial(_by_mpmath, name, exponent, wide)


def _by_mpmath(name: str, exponent: Fraction | None, wide: Context, *operands: Decimal) -> Decimal:
    checkpoint()
    if wide.prec > _MANY_DIGITS and name in _BY_ARB and (value := _by_arb(name, operands[0], wide)) is not None:
        return value
    mp = context(wide.prec)
    return to_decimal(apply(mp, name, [from_decimal(u, mp) for u in operands], exponent), wide)


def _by_arb(name: str, u: Decimal, wide: Context) -> Decimal | None:
    """Ten times as quick as mpmath at a thousand digits. None unless it vouches for all of them."""
    from flint import arb

    from explorer.numerics.proof.balls import precision

    if not u.is_finite() or abs(u.adjusted()) > (3 if name in ("exp", "sinh", "cosh") else _RANGE // 10):
        return None
    bits = math.ceil(wide.prec * math.log2(10))
    for working in (bits + 64, 2 * bits + 128):  # Near a zero of the function, digits cancel.
        with precision(working):
            value = getattr(arb(str(u)), _BY_ARB[name])()
            if value.is_finite() and value.rel_accuracy_bits() >= bits:
                return wide.create_decimal(value.str(wide.prec + 3, radius=False, more=True))
    return None
