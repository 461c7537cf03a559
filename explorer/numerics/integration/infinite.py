"""A change of variable that carries an infinite interval to a finite one, where the rules can work."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from explorer.numerics.formula import Formula
from explorer.numerics.number import Number, read_number
from explorer.numerics.progress import checkpoint
from explorer.numerics.proof.substitution import substituted

_DIGITS, _MOST_RESCUED = 200, 300
_APPROACHES = (20, 30, 40, 50, 60), (1, 2, 3, 4)
"""The limit at an end is judged at distances of 10 to the minus these powers; the second, if even that overflows."""


class Change(NamedTuple):
    """x and |dx/dt| as formulas in the new variable, and as LaTeX in t. `c` stands for the finite end."""

    x: str
    slope: str
    latex: str
    endless: tuple[int, ...]
    """The values of t that stand for an infinite x."""


def change_for(a: float, b: float) -> Change:
    """The textbooks' x = 1/t, scaled to [0, 1], where the interval keeps clear of 0."""
    if math.isinf(a) and math.isinf(b):
        return Change("x/(1 - x^2)", "(1 + x^2)/(1 - x^2)^2", r"\frac{t}{1-t^2}", (-1, 1))
    end, name, sign = (a, "a", "+") if math.isinf(b) else (b, "b", "-")
    if a >= 1 or b <= -1:
        return Change("c/x", "c/x^2" if end > 0 else "-c/x^2", rf"\frac{{{1 if end == 1 else name}}}{{t}}", (0,))
    start = f"{name} {sign} " if end else sign.strip("+")
    return Change(f"c {sign} x/(1 - x)", "1/(1 - x)^2", start + r"\frac{t}{1-t}", (1,))


def span(a: Number, b: Number) -> tuple[Number, Number]:
    """The interval on which the rules work."""
    if math.isfinite(a) and math.isfinite(b):
        return a, b
    return read_number(-1 if math.isinf(a) and math.isinf(b) else 0), read_number(1)


@dataclass(frozen=True)
class Carried(Formula):
    """f(x(t))·|x′(t)|, whose integral over `span(a, b)` is that of `origin` from a to b."""

    origin: Formula
    a: float
    b: float

    def __reduce__(self) -> tuple[Any, ...]:
        return Carried, (self.text, self.origin, self.a, self.b)

    def __call__(self, x: Any) -> Any:
        """An end takes its one-sided limit, and what overflows on the way there is worked out in more digits."""
        t = np.asarray(x, dtype=float)
        is_end = np.isin(t, list(self.limits))
        y = np.empty(t.shape)
        y[~is_end] = super().__call__(t[~is_end])
        if (lost := np.isnan(y) & ~is_end & (np.abs(t) < 1)).sum() <= _MOST_RESCUED:
            y[lost] = [_in_more_digits(self, place) for place in t[lost].tolist()]
        for end, limit in self.limits.items():
            y[t == end] = limit
        return y if t.ndim else float(y)

    def at_double(self, x: float) -> float:
        return self.limits[int(x)] if x in self.limits else super().at_double(x)

    def limits_used(self, xs: Any) -> list[float]:
        t = np.asarray(xs, dtype=float).ravel()
        ends = [float(end) for end, limit in self.limits.items() if math.isfinite(limit) and end in t]
        return sorted([*ends, *super().limits_used(t[~np.isin(t, list(self.limits))])])

    def precise(self, x: Any, digits: int = 50) -> Any:
        is_lost = math.isnan(self.limits.get(x, 0))
        return math.nan if is_lost else super().precise(x, digits)

    @cached_property
    def limits(self) -> dict[int, float]:
        """At each infinite end; nan where the values do not settle."""
        return {end: self._limit(end) for end in change_for(self.a, self.b).endless}

    def _limit(self, end: int) -> float:
        for powers in _APPROACHES:
            places = (end + Fraction(-1 if end > 0 else 1, 10**k) for k in powers)
            y = [float(Formula.precise(self, place, _DIGITS)) for place in places]
            if all(map(math.isnan, y)):
                continue
            if math.isfinite(y[-1]) and math.isclose(y[-2], y[-1], rel_tol=1e-9):
                return y[-1] + 0.0
            if math.isfinite(y[0]) and all(abs(near) <= abs(far) / 3 for far, near in pairwise(y)):
                return 0.0
            break
        return math.nan


@lru_cache(maxsize=1024)
def _in_more_digits(g: Carried, t: float) -> float:
    checkpoint()
    return float(g.precise(t, 20))


def carried(f: Formula, a: Number, b: Number) -> Formula:
    """f itself on a finite interval. Raises InputError if the new formula is too long."""
    return f if math.isfinite(a) and math.isfinite(b) else _carried(f, a.text, b.text)


@lru_cache(maxsize=32)
def _carried(f: Formula, low: str, high: str) -> Carried:
    a, b = read_number(low, finite=False), read_number(high, finite=False)
    change, end = change_for(a, b), f"({high if math.isinf(a) else low})"
    return Carried(substituted(f, change.x.replace("c", end), change.slope.replace("c", end)).text, f, a, b)
