"""Values to any number of digits. The working precision rises when digits cancel."""

import math
import threading
from fractions import Fraction
from typing import Any

from explorer.numerics.arithmetic import exact, is_finite
from explorer.numerics.formula.tree import (
    COMPARISONS,
    OF_RECIPROCAL,
    OPERATORS,
    RECIPROCAL_OF,
    TRIGONOMETRIC,
    Step,
    Steps,
    decimal_value,
    sign_of_power,
)
from explorer.numerics.progress import checkpoint

_RANGE = 100_000  # Beyond 2^±RANGE lie inf and 0. mpmath has no bound of its own, and would try to work out 9^9^9^9.
_HUGE = 20  # exp(2^HUGE) is out of range.
_GUARD_DIGITS = 20
_MOST_DIGITS = 800
_MOST_GAMMA_DIGITS = 250  # mpmath takes seconds to prepare its tables for more.
_NOISE_BITS = 16
_GROWING = ("exp", "expm1", "sinh", "cosh", "tanh", "erf")
_LOGARITHMS = ("ln", "log10", "log2")
_EDGE_AT_ONE = ("asin", "acos", "acosh", "atanh", "asec", "acsc", "asech", "acoth", *_LOGARITHMS)

_threads = threading.local()


def context(digits: int) -> Any:
    """This thread's mpmath context of that many digits. It is shared, so leave its precision as it is."""
    contexts = _threads.__dict__.setdefault("contexts", {})
    if digits not in contexts:
        import mpmath

        contexts[digits] = mpmath.MPContext()
        contexts[digits].dps = digits
    return contexts[digits]


def to_mpf(mp: Any, value: Any) -> Any:
    """A number of any kind, at the precision of `mp`."""
    if hasattr(value, "_mpf_"):
        return _in_range(mp, mp.mpf(value))
    if hasattr(value, "_mpc_") or isinstance(value, complex):
        return mp.nan if value.imag else to_mpf(mp, value.real)
    if type(value) is float or not is_finite(value):
        return mp.mpf(float(value))
    ratio = exact(value)
    return _in_range(mp, mp.fdiv(ratio.numerator, ratio.denominator))


def apply(mp: Any, name: str, operands: list[Any], exponent: Fraction | None = None) -> Any:
    """One operation; nan where it is not real, and at a pole. `exponent` is that of a power, if it is constant."""
    if name == "if" and not mp.isnan(operands[0]):
        return operands[1 if operands[0] else 2]
    if any(mp.isnan(operand) for operand in operands):
        return mp.nan
    try:
        if name in OPERATORS:
            value = OPERATORS[name](*operands)
        elif name in COMPARISONS:
            value = mp.mpf(int(COMPARISONS[name](*operands)))
        elif name == "^":
            value = _power(mp, operands[0], operands[1], exponent)
        elif name in ("min", "max"):
            value = min(operands) if name == "min" else max(operands)
        elif name == "polygamma":
            value = mp.nan if operands[1] < -1e4 else mp.psi(int(operands[0]), operands[1])
        else:
            value = _function(mp, name, operands[0])
    except (ArithmeticError, ValueError):
        return mp.nan
    return _in_range(mp, value) if hasattr(value, "_mpf_") else mp.nan


def values(steps: Steps, x: Any, digits: int) -> list[Any]:
    """The value of every step, with guard digits. What still cancels entirely at the highest precision is 0."""
    first = digits + _GUARD_DIGITS
    has_gamma = any(step.node.operator.endswith("gamma") for step in steps)
    most = max(_MOST_GAMMA_DIGITS, 2 * first) if has_gamma else max(_MOST_DIGITS, 6 * first)
    for working in sorted({first, min(3 * first, most), most}):
        results, lost_bits = _attempt(context(working), steps, x)
        if lost_bits * math.log10(2) < working - digits - 5:
            break
        checkpoint()
    return results


def limit(steps: Steps, x: Any, digits: int) -> Any:
    """The finite limit at x, from both sides or from the only side on which the formula is defined; else nan."""
    mp = context(digits)
    if not mp.isfinite(to_mpf(mp, x)):
        return mp.nan
    centre = exact(to_mpf(context(digits + _GUARD_DIGITS), x) if hasattr(x, "_mpf_") else x)
    h = Fraction(1, 10 ** max(digits, 20))
    scale = abs(centre) if 0 < abs(centre) < 1 else Fraction(1)
    sides = []
    for direction in (scale, -scale):
        near, nearer = (values(steps, centre + direction * step, digits)[-1] for step in (h, h * h))
        if mp.isnan(near) and mp.isnan(nearer):
            continue
        if not (mp.isfinite(near) and mp.isfinite(nearer)):
            return mp.nan
        if abs(near - nearer) <= abs(nearer) * 1e-9:
            sides.append(mp.mpf(nearer))
        elif abs(nearer) < abs(near) * 1e-3 and (nearer or abs(near) < 1e-15):
            sides.append(mp.zero)
        else:
            return mp.nan
    return sides[0] if sides and abs(sides[0] - sides[-1]) <= abs(sides[0]) * 1e-9 else mp.nan


def _in_range(mp: Any, value: Any) -> Any:
    size = _size(value)
    if abs(size) <= _RANGE:
        return value
    return mp.zero if size < 0 else mp.inf * mp.sign(value)


def _size(value: Any) -> int:
    """About log₂|value|, and 0 for zero, inf and nan."""
    _, mantissa, exponent, length = value._mpf_
    return int(exponent + length) if mantissa else 0


def _power(mp: Any, base: Any, exponent: Any, ratio: Fraction | None) -> Any:
    if base < 0:
        sign = sign_of_power(ratio)
        if ratio is None and mp.isint(exponent):
            sign = 1 if mp.isint(exponent / 2) else -1
        return sign * _power(mp, -base, exponent, None) if sign else mp.nan
    if not base:
        return mp.nan if exponent < 0 else mp.zero if exponent else mp.one
    if _size(exponent) > _HUGE or mp.isinf(exponent) or mp.isinf(base):
        with mp.extraprec(2 * _HUGE):
            return _function(mp, "exp", exponent * mp.ln(base))
    return base**exponent


def _function(mp: Any, name: str, u: Any) -> Any:
    if name in RECIPROCAL_OF:
        return 1 / _function(mp, RECIPROCAL_OF[name], u)
    if name in OF_RECIPROCAL:
        return mp.pi / 2 if name == "acot" and not u else _function(mp, OF_RECIPROCAL[name], 1 / u)
    if name in TRIGONOMETRIC and _size(u) > max(mp.prec, 3400):
        return mp.nan
    if _size(u) > _HUGE and (name in _GROWING or name == "gamma"):
        if name == "gamma":
            return mp.inf if u > 0 else mp.nan if mp.isint(u) else mp.zero
        u = mp.sign(u) * 2**_HUGE
    if (name in _LOGARITHMS and u <= 0) or (name == "log1p" and u <= -1) or (name == "atanh" and abs(u) >= 1):
        return mp.nan
    if name == "abs":
        return abs(u)
    if name == "cbrt":
        return mp.sign(u) * mp.cbrt(abs(u))
    return mp.log(u, 2) if name == "log2" else getattr(mp, name)(u)


def leaf(mp: Any, step: Step, x: Any) -> Any:
    if step.node.operator == "number":
        return to_mpf(mp, decimal_value(step.node.decimal) if step.ratio is None else step.ratio)
    return to_mpf(mp, x) if step.varies else +getattr(mp, step.node.operator)


def _attempt(mp: Any, steps: Steps, x: Any) -> tuple[list[Any], int]:
    """All values at one precision, and an estimate of the most bits that any of them has lost."""
    results: list[Any] = []
    losses: list[int] = []
    for step in steps:
        name, loss = step.node.operator, 0
        if step.ratio is not None:
            value = to_mpf(mp, step.ratio)
        elif not step.inputs:
            value = leaf(mp, step, x)
        else:
            operands = [results[i] for i in step.inputs]
            value, loss = _watched(mp, name, operands, steps[step.inputs[-1]].ratio)
            loss += max(losses[i] for i in step.inputs)
        results.append(value)
        losses.append(loss)
    return results, max(losses)


def _watched(mp: Any, name: str, operands: list[Any], exponent: Fraction | None) -> tuple[Any, int]:
    """One operation and the bits that it loses. A difference that is only rounding noise counts as none."""
    u, everything = operands[-1], mp.prec - _NOISE_BITS

    def cancelled(difference: Any, size: int) -> int:
        return max(size - _size(difference), 0) if difference else mp.prec

    if name in COMPARISONS and all(map(mp.isfinite, operands)):
        difference, loss = _watched(mp, "-", operands, None)
        return apply(mp, name, [difference, mp.zero]), loss
    loss = 0
    if name in ("floor", "ceil", "gamma", "log1p", *_EDGE_AT_ONE) and u and mp.isfinite(u):
        edge = mp.sign(u) if name in _EDGE_AT_ONE else -mp.one if name == "log1p" else mp.nint(u)
        if edge and (name != "gamma" or edge < 0) and (loss := cancelled(u - edge, _size(u))) >= everything:
            operands = [edge]
    value = apply(mp, name, operands, exponent)
    if name in ("+", "-") and all(operands) and mp.isfinite(value):
        loss = cancelled(value, max(map(_size, operands)))
        return mp.zero if loss >= everything else value, loss
    if name in TRIGONOMETRIC and u and mp.isfinite(u):
        loss = max(_size(u) + abs(_size(value)), 0)
        if loss >= everything and _size(u) > -_NOISE_BITS:
            return mp.zero if _size(value) < -mp.prec / 2 else mp.nan, loss
        return value, loss if _size(u) > -_NOISE_BITS else 0
    if name == "^" or name in _GROWING[:4]:
        loss = max(_size(u), 0) if name == "^" or (value and mp.isfinite(value)) else 0
    return value, loss
