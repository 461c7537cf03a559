"""The formula that a user typed, and everything that can be asked of it."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from explorer.numerics.arithmetic import DOUBLE, Arithmetic, is_finite, to_float, to_floats
from explorer.numerics.arrays import Floats, Function, Scalar
from explorer.numerics.errors import InputError
from explorer.numerics.formula import precise, printing, rounded
from explorer.numerics.formula.doubles import Compiled
from explorer.numerics.formula.gaps import Gaps
from explorer.numerics.formula.parser import Reading, read
from explorer.numerics.formula.symbolic import differentiate
from explorer.numerics.formula.tree import OPERATORS, Node
from explorer.numerics.formula.written import Written

_UNSCALED_ORDER = 100


@dataclass(frozen=True)
class Operation:
    """One rounded operation of a formula."""

    operator: str
    """One of `+ - * / ^`, `neg`, or the name of a function."""
    operands: tuple[Scalar, ...]
    """As the arithmetic had them."""
    computed: Scalar
    true: Any
    """The mpmath value of this sub-formula at the exact x, with no rounding anywhere."""
    tree: Node = field(repr=False)

    @property
    def latex(self) -> str:
        return printing.latex(self.tree)

    @property
    def printed(self) -> str:
        return printing.printed(self.tree)


@dataclass(frozen=True)
class Formula(Written):
    """A function of one variable. Text that cannot be read raises an InputError with the position of the fault."""

    _read = staticmethod(lru_cache(maxsize=8)(read))

    @property
    def variable(self) -> str:
        return self._reading.variable

    @property
    def variable_latex(self) -> str:
        return printing.name_latex(self.variable)

    @cached_property
    def printed(self) -> str:
        """Plain text in x with every operator and constant written out, which reads back to the same tree."""
        return printing.printed(self.tree)

    @cached_property
    def is_rational(self) -> bool:
        """Only + − × ÷ and whole powers of rational constants and x."""
        return all(
            step.node.operator in ("number", "x", *OPERATORS) or rounded.whole_exponent(step, self.steps) is not None
            for step in self.steps
        )

    def __call__(self, x: Any) -> Any:
        """Doubles in the shape of x, with nan where undefined. A removable singularity takes its limit."""
        points = _doubles(x)
        y = self._raw(points)
        if points.ndim == 0:
            return (
                y if math.isfinite(y) and not self._gaps.hidden else self._gaps.limits(points, y).get(float(points), y)
            )
        if self._gaps.hidden or np.count_nonzero(np.isfinite(y)) < y.size:
            for point, limit in self._gaps.limits(points, y).items():
                y[points == point] = limit
        return y

    def at_double(self, x: float) -> float:
        """A call for one x, at half the cost, for a long loop in which NumPy's warnings are already off."""
        y = float(self._compiled.values(np.float64(x))[-1])
        return y if math.isfinite(y) and not self._gaps.hidden else float(self(x))

    def raw(self, x: Any) -> Any:
        """What the hardware gives, with no limits taken."""
        return self._raw(_doubles(x))

    def limits_used(self, xs: Any) -> list[float]:
        """The distinct x, in rising order, at which a call takes a limit."""
        points = _doubles(xs).ravel()
        return sorted(self._gaps.limits(points, self._raw(points)))

    def taylor(self, x: Any, order: int) -> Floats:
        """The coefficients f^(k)(x)/k! for k = 0 … order, along a new first axis. At a kink, those from the right."""
        return self._series(_doubles(x), order, 1.0)

    def derivative(self, k: int = 1) -> Function:
        """The k-th derivative in doubles, by Taylor arithmetic. It is hashable, and equal for equal f and k."""
        return _Derivative(self, k)

    def differentiated(self) -> "Formula":
        """The first derivative as a formula."""
        return self._differentiated

    @cached_property
    def minus_variable(self) -> "Formula":
        """f(x) − x, whose roots are the fixed points of f."""
        tree = Node("-", (self.tree, Node("x")))
        return Formula.assembled(printing.printed(tree), Reading(tree, tree, variable=self.variable))

    def precise(self, x: Any, digits: int = 50) -> Any:
        """A value of `context(digits)`, with limits taken; nan where it is undefined or not real."""
        mp = precise.context(digits)
        value = precise.values(self.steps, x, digits)[-1]
        return precise.limit(self.steps, x, digits) if mp.isnan(value) else mp.mpf(value)

    def evaluate(self, x: Scalar, arithmetic: Arithmetic, limits: bool = True) -> Scalar:
        """The value with x, each constant and each operation rounded once. A power is one operation, and e^u is exp(u).

        In double precision the functions are NumPy's, as in a call. Exact arithmetic keeps 50 digits of what is
        irrational or thousands of digits long.
        """
        x = arithmetic.number(x)
        if arithmetic.dtype is np.float64:
            return np.float64(self(x) if limits else self._raw(x))
        value = rounded.values(self.steps, x, arithmetic)[-1]
        if limits and (not is_finite(value) or to_float(x) in self._gaps.hidden) and is_finite(x):
            digits = arithmetic.working_digits
            point = Fraction(str(x)) if arithmetic.is_hardware else x
            mp = precise.context(digits)
            singular = mp.isnan(precise.values(self.steps, point, digits)[-1])
            if singular and mp.isfinite(limit := precise.limit(self.steps, point, digits)):
                return arithmetic.rounded(limit)
        return value

    def trace(self, x: Scalar, arithmetic: Arithmetic) -> tuple[Operation, ...]:
        """The operations in order of evaluation, with no limits taken. A repeated sub-formula is listed once."""
        if arithmetic == DOUBLE:
            with np.errstate(all="ignore"):
                computed = self._compiled.values(arithmetic.number(x))
        else:
            computed = rounded.values(self.steps, arithmetic.number(x), arithmetic)
        digits = max(50, arithmetic.working_digits)
        true = map(precise.context(digits).mpf, precise.values(self.steps, x, digits))
        return tuple(
            Operation(step.node.operator, tuple(computed[i] for i in step.inputs), value, true_value, step.node)
            for step, value, true_value in zip(self.steps, computed, true, strict=True)
            if step.inputs
        )

    @cached_property
    def _compiled(self) -> Compiled:
        return Compiled(self.steps)

    @cached_property
    def _differentiated(self) -> "Formula":
        tree = differentiate(self.tree)
        return Formula.assembled(printing.printed(tree), Reading(tree, tree, variable=self.variable))

    @cached_property
    def _gaps(self) -> Gaps:
        return _gaps_of(self)

    def _series(self, points: Floats, order: int, scale: float) -> Floats:
        """The coefficients of f(x + scale·t)."""
        if order < 0:
            raise InputError("The order of a derivative must be 0 or more.")
        c = self._gaps.series(points.ravel(), order + 1, scale) if points.size else points
        return c.reshape(order + 1, *points.shape)

    @np.errstate(all="ignore")
    def _raw(self, points: Floats) -> Any:
        y = self._compiled.values(points if points.ndim else points[()])[-1]
        if points.ndim == 0:
            return float(y)
        return np.full(points.shape, y) if y is points or not isinstance(y, np.ndarray) or not y.ndim else y


@dataclass(frozen=True)
class _Derivative:
    f: Formula
    k: int

    def __call__(self, x: Any) -> Any:
        # A coefficient such as 1/200! underflows, so high orders stretch the variable by about k/e.
        scale = 2 ** round(math.log2(self.k / math.e)) if self.k > _UNSCALED_ORDER else 1
        coefficient = self.f._series(_doubles(x), self.k, float(scale))[-1]
        with np.errstate(all="ignore"):
            y = coefficient * (math.factorial(self.k) / scale**self.k)
        return y if np.ndim(y) else float(y)


def _doubles(x: Any) -> Floats:
    array = np.asarray(x)
    return array if array.dtype == np.float64 else to_floats(array)


@lru_cache(maxsize=64)
def _gaps_of(f: Formula) -> Gaps:
    """Shared between equal formulas, so that each limit is worked out once."""
    return Gaps(f.steps, f._compiled)
