"""A formula as a list of NumPy calls. Callers silence NumPy's warnings."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from explorer.numerics.arithmetic import to_float
from explorer.numerics.formula.tree import (
    COMPARISONS,
    OF_RECIPROCAL,
    OPERATORS,
    RECIPROCAL_OF,
    Step,
    Steps,
    sign_of_power,
)


def special(name: str, *arguments: Any) -> Any:
    import scipy.special

    return getattr(scipy.special, name)(*arguments)


def _polygamma(n: float, x: Any) -> Any:
    # SciPy's time grows with −x.
    return special("polygamma", int(n), np.where(x < -1e4, np.nan, x) if n else x)[()]


def _reciprocal_of(name: str, x: Any) -> Any:
    return 1 / FUNCTIONS[name](x)


def _of_reciprocal(name: str, x: Any) -> Any:
    return FUNCTIONS[name](1 / x)


def _real_power(sign: int, base: Any, exponent: Any) -> Any:
    size = np.power(np.abs(base), exponent)
    return np.copysign(size, base) if sign < 0 else size


def _compared(name: str, u: Any, v: Any) -> Any:
    return np.where(np.isnan(u) | np.isnan(v), np.nan, COMPARISONS[name](u, v))[()]


def _chosen(condition: Any, first: Any, second: Any) -> Any:
    return np.where(condition == 1, first, np.where(condition == 0, second, np.nan))[()]


_NUMPY_NAMES = ("sin", "cos", "tan", "sinh", "cosh", "tanh")
FUNCTIONS: dict[str, Callable[..., Any]] = {
    **OPERATORS,
    **{name: getattr(np, name) for name in (*_NUMPY_NAMES, "exp", "expm1", "log10", "log2", "log1p", "sqrt", "cbrt")},
    **{name: getattr(np, name) for name in ("abs", "sign", "floor", "ceil")},
    **{"a" + name: getattr(np, "arc" + name) for name in _NUMPY_NAMES},
    **{name: partial(_reciprocal_of, other) for name, other in RECIPROCAL_OF.items()},
    **{name: partial(_of_reciprocal, other) for name, other in OF_RECIPROCAL.items()},
    **{name: partial(special, name) for name in ("erf", "gamma")},
    **{"ln": np.log, "min": np.minimum, "max": np.maximum, "polygamma": _polygamma, "if": _chosen},
    **{name: partial(_compared, name) for name in COMPARISONS},
}


def _power(base: Any, exponent: Any) -> Any:
    """IEEE 754 makes nan^0, 1^nan and 1^inf equal to 1, which would hide that they are undefined."""
    undefined = np.isnan(base) | np.isnan(exponent) | ((np.abs(base) == 1) & np.isinf(exponent))
    return np.where(undefined, np.nan, np.power(base, exponent))[()]


def function_of(step: Step, steps: Steps) -> Callable[..., Any]:
    if step.node.operator != "^":
        return FUNCTIONS[step.node.operator]
    if steps[step.inputs[0]].node.operator == "e":
        return lambda _, exponent: np.exp(exponent)
    if not (ratio := steps[step.inputs[1]].ratio):
        return _power
    if ratio == 2:
        return lambda base, _: base * base
    if sign := sign_of_power(ratio):
        if ratio * 3 == 1:
            return lambda base, _: np.cbrt(base)
        exponent = to_float(ratio)
        return lambda base, _: _real_power(sign, base, exponent)
    return np.power


class Compiled:
    """The constant steps are worked out once, and the others are ready to call."""

    def __init__(self, steps: Steps) -> None:
        self._constants: list[Any] = [None] * len(steps)
        self._calls: list[tuple[int, Callable[..., Any], int, tuple[int, ...]]] = []
        self._x = next((k for k, step in enumerate(steps) if step.node.operator == "x"), None)
        self._y = next((k for k, step in enumerate(steps) if step.node.operator == "y"), None)
        with np.errstate(all="ignore"):
            for k, step in enumerate(steps):
                node, inputs = step.node, step.inputs
                if step.varies and inputs:
                    self._calls.append((k, function_of(step, steps), inputs[0], inputs[1:]))
                elif inputs:
                    self._constants[k] = function_of(step, steps)(*(self._constants[i] for i in inputs))
                elif not step.varies:
                    self._constants[k] = np.float64(node.decimal or getattr(math, node.operator))

    def values(self, x: Any, y: Any = None) -> list[Any]:
        """The value of every step, for an np.float64 or an array of them."""
        values = self._constants.copy()
        if self._x is not None:
            values[self._x] = x
        if self._y is not None:
            values[self._y] = y
        for k, function, first, rest in self._calls:
            if len(rest) == 1:
                values[k] = function(values[first], values[rest[0]])
            else:
                values[k] = (
                    function(values[first], values[rest[0]], values[rest[1]]) if rest else function(values[first])
                )
        return values
