"""Tells from a formula's form alone that its graph has no pole and no jump."""

from enum import IntEnum

from explorer.numerics.formula.tree import Step, Steps


class _Sign(IntEnum):
    ANY = 0
    NOT_NEGATIVE = 1
    POSITIVE = 2


_KEEP_SIGN = ("sinh", "tanh", "atan", "asinh", "cbrt", "erf", "expm1")
_UNBROKEN = (*_KEEP_SIGN, "+", "-", "*", "neg", "sin", "cos", "exp", "cosh", "sech", "abs", "min", "max")


def is_continuous(steps: Steps) -> bool:
    """True only where that is certain for every real x; 1/(2 − sin x) is too subtle for it."""
    signs: list[_Sign] = []
    for step in steps:
        given = [signs[i] for i in step.inputs]
        if step.varies and step.inputs and not _keeps_continuity(step, steps, given):
            return False
        signs.append(_sign(step, steps, given))
    return True


def _keeps_continuity(step: Step, steps: Steps, given: list[_Sign]) -> bool:
    last = steps[step.inputs[-1]]
    match step.node.operator:
        case "/":
            return given[1] is _Sign.POSITIVE or bool(last.ratio)
        case "^":
            is_rising = last.ratio is not None and last.ratio > 0 and (last.ratio.denominator == 1 or bool(given[0]))
            return is_rising or given[0] is _Sign.POSITIVE
        case "sqrt":
            return given[0] is not _Sign.ANY
        case "ln" | "log10" | "log2":
            return given[0] is _Sign.POSITIVE
    return step.node.operator in _UNBROKEN


def _sign(step: Step, steps: Steps, given: list[_Sign]) -> _Sign:
    if step.ratio is not None:
        return _Sign((step.ratio >= 0) + (step.ratio > 0))
    match name := step.node.operator:
        case "pi" | "e" | "exp" | "cosh" | "sech":
            return _Sign.POSITIVE
        case "+":
            return max(given) if min(given) else _Sign.ANY
        case "*" if step.inputs[0] == step.inputs[1]:
            return max(given[0], _Sign.NOT_NEGATIVE)
        case "*" | "/" | "min":
            return min(given)
        case "^":
            power = steps[step.inputs[1]].ratio
            return max(given[0], _Sign(power is not None and power % 2 == 0))
        case "abs":
            return max(given[0], _Sign.NOT_NEGATIVE)
    return given[0] if name in (*_KEEP_SIGN, "sqrt") else _Sign.ANY
