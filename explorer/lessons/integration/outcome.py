"""The value of a rule beside the reference, and how the lessons on integration report it."""

import math
from dataclasses import dataclass

import numpy as np

from explorer.lessons.function_checks import limit_notices
from explorer.model.marks import Role
from explorer.model.numerals import correct_digits, first_few, show
from explorer.model.scene import Notice, Value
from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.integration.reference import Reference

_DIGITS = 11


@dataclass(frozen=True)
class Outcome:
    """The value of a rule beside the reference."""

    value: float
    true: Reference
    floor: float
    """About the most that rounding adds to the value."""

    @property
    def error(self) -> float:
        """Integral minus rule; nan where that is not known."""
        return self.true.value - self.value if self.true.status == "sure" and math.isfinite(self.value) else math.nan

    @property
    def is_known(self) -> bool:
        return math.isfinite(self.error)

    @property
    def doubt(self) -> float:
        """How far off `error` may be."""
        return self.true.error + math.ulp(self.true.value)

    @property
    def is_rounding(self) -> bool:
        return abs(self.error) <= self.floor + self.doubt

    def exceeds(self, bound: float) -> bool:
        """Then the search for the largest derivative has missed a narrow peak, and the bound must not be shown."""
        return abs(self.error) > 1.001 * bound + 10 * (self.floor + self.doubt)

    def error_text(self, most_digits: int = 3, *, signed: bool = False) -> str:
        """With no more digits than the reference can vouch for."""
        if not self.is_known:
            return "–"
        if abs(self.error) <= 3 * self.doubt:
            return f"under {show(6 * self.doubt, 1)}" if self.error else "0"
        digits = int(np.clip(math.log10(abs(self.error)) - math.log10(self.doubt), 1, most_digits))
        return show(self.error if signed else abs(self.error), digits)

    def values(self) -> list[Value]:
        true = self.true.value if self.true.status == "sure" else math.nan
        value = self.value if math.isfinite(self.value) else math.nan
        correct = correct_digits(self.value, true) if self.is_known else None
        sure_digits = min(_DIGITS, correct_digits(true, true + self.doubt) - 1)
        if math.isnan(true):
            text: str = "diverges" if self.true.status == "divergent" else self.true.status
        else:
            text = show(true, sure_digits) if sure_digits > 0 else f"0 ± {show(2 * (abs(true) + self.doubt), 1)}"
        return [
            Value("value", "Rule", value, Role.APPROXIMATION, digits=_DIGITS, correct=correct),
            Value("reference", "Integral", true, text=text if true else "0"),
            Value("error", "Integral − rule", self.error, Role.ERROR, text=self.error_text(4, signed=True)),
        ]


def reference_notices(true: Reference) -> list[Notice]:
    return [] if true.status == "sure" else [Notice("warning", f"{true.reason} No error is shown.")]


def failed_node(x: Floats, y: Floats) -> float | None:
    """The first node at which f has no finite value."""
    failed = x[~np.isfinite(y)]
    return float(failed[0]) if failed.size else None


def node_notices(f: Formula, x: Floats, y: Floats, a: float, b: float) -> list[Notice]:
    """On nodes where f is a limit, or has no value."""
    failed = np.unique(x[~np.isfinite(y)])
    if not failed.size:
        return limit_notices(f, x)
    places = first_few(failed)
    at_ends = np.isin(failed, (a, b)).all()
    advice = "Use an open rule, such as the midpoint rule" if at_ends else "Choose other nodes or another interval"
    return [Notice("error", f"$f$ has no finite value at the node{'s' * (len(failed) > 1)} $x$ = {places}. {advice}.")]


def derivative_symbol(k: int) -> str:
    return "f" + "'" * k if k < 4 else f"f^{{({k})}}"


def bound_value(name: str, label: str | None, bound: float) -> Value:
    return Value(name, label, bound, Role.GUIDE, digits=4, text=None if bound < math.inf else "none")
