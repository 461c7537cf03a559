"""A formula in any arithmetic, with every constant and every operation rounded once."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from explorer.numerics.arithmetic import Arithmetic, exact, is_finite, to_float
from explorer.numerics.arrays import Scalar
from explorer.numerics.formula import doubles, precise
from explorer.numerics.formula.tree import (
    COMPARISONS,
    MAX_BITS,
    OPERATORS,
    Step,
    Steps,
    bits,
    decimal_value,
    exact_power,
)

_EXACT_FUNCTIONS: dict[str, Any] = {"floor": math.floor, "ceil": math.ceil, "sign": lambda u: (u > 0) - (u < 0)}


def values(steps: Steps, x: Scalar, arithmetic: Arithmetic) -> list[Scalar]:
    """The value of every step, for an x of this arithmetic."""
    results: list[Scalar] = []
    with np.errstate(all="ignore"):
        for step in steps:
            if step.inputs:
                value = _operation(step, steps, [results[i] for i in step.inputs], arithmetic)
            else:
                value = x if step.varies else _constant(step, arithmetic)
            if isinstance(value, Fraction) and bits(value) > MAX_BITS:
                value = arithmetic.rounded(precise.to_mpf(precise.context(arithmetic.working_digits), value))
            results.append(value)
    return results


def whole_exponent(step: Step, steps: Steps) -> int | None:
    """A constant whole exponent counts factors, so it is not rounded."""
    ratio = steps[step.inputs[1]].ratio if step.node.operator == "^" else None
    return ratio.numerator if ratio is not None and ratio.denominator == 1 else None


def _constant(step: Step, arithmetic: Arithmetic) -> Scalar:
    if step.node.operator == "number":
        return arithmetic.number(decimal_value(step.node.decimal) if step.ratio is None else step.ratio)
    return arithmetic.rounded(precise.leaf(precise.context(arithmetic.working_digits), step, None))


def _operation(step: Step, steps: Steps, operands: list[Scalar], arithmetic: Arithmetic) -> Scalar:
    name, u = step.node.operator, operands[0]
    finite = all(map(is_finite, operands))
    if name in OPERATORS:
        if not arithmetic.is_exact or (finite and (name != "/" or operands[1])):
            return OPERATORS[name](*operands)
        # Fractions know neither inf nor division by zero. Only their signs matter then.
        signs = (_EXACT_FUNCTIONS["sign"](v) if is_finite(v) else v for v in operands)
        return arithmetic.number(float(OPERATORS[name](*map(np.float64, signs))))
    if name == "if":
        return operands[1 if u else 2] if is_finite(u) else u
    if name in COMPARISONS:
        sides = [exact(v) if is_finite(v) else to_float(v) for v in operands]
        has_no_value = any(isinstance(v, float) and math.isnan(v) for v in sides)
        return arithmetic.number(math.nan if has_no_value else int(COMPARISONS[name](*sides)))
    if name == "sqrt":
        return arithmetic.sqrt(u)
    if name == "abs":
        return abs(u)
    if name in ("min", "max"):
        if any(math.isnan(to_float(v)) for v in operands):
            return arithmetic.number(math.nan)
        return min(operands) if name == "min" else max(operands)
    if name in _EXACT_FUNCTIONS and finite:
        return arithmetic.number(_EXACT_FUNCTIONS[name](exact(u)))
    if name == "^":
        if steps[step.inputs[0]].node.operator == "e":
            return _function(step, steps, "exp", operands[1:], arithmetic)
        if (n := whole_exponent(step, steps)) is not None:
            operands = [u, n]
        if all(map(is_finite, operands)) and (power := exact_power(exact(u), exact(operands[1]))) is not None:
            return arithmetic.number(power)
    return _function(step, steps, name, operands, arithmetic)


def _function(step: Step, steps: Steps, name: str, operands: list[Scalar], arithmetic: Arithmetic) -> Scalar:
    mp = precise.context(arithmetic.working_digits_at(operands))
    value = precise.apply(mp, name, [precise.to_mpf(mp, v) for v in operands], steps[step.inputs[-1]].ratio)
    if mp.isnan(value) and name != "exp":
        # At a pole such as ln(0), the hardware knows which infinity is meant.
        floats = [np.float64(to_float(v)) for v in operands]
        pole = doubles.function_of(step, steps)(*floats)
        if np.isinf(pole) and all(exact(v) == f for v, f in zip(operands, floats, strict=True) if is_finite(v)):
            return arithmetic.number(float(pole))
    if arithmetic.chops and name in ("tanh", "erf", "expm1") and is_finite(operands[0]) and 0.999 < abs(value) <= 1:
        # These never reach ±1, though no number of digits may show it.
        value = mp.sign(value) * min(abs(value), 1 - mp.mpf(10) ** (-arithmetic.digits - 2))
    return arithmetic.rounded(value)
