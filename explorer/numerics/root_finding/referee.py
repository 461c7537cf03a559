"""Looks at f in high precision, to tell a root from what only resembles one.

A root is a place where f is exactly 0, or towards which |f| keeps falling from both sides, however closely one looks.
Neither test depends on the size of f, so a tiny value proves nothing and a steep crossing is no obstacle.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial
from itertools import islice, pairwise
from typing import Any, Literal

from explorer.numerics.arithmetic import exact
from explorer.numerics.arrays import Scalar
from explorer.numerics.formula import Formula, context
from explorer.numerics.formula.precise import to_mpf, values
from explorer.numerics.progress import checkpoint
from explorer.numerics.root_finding.algorithms import Map, opposite
from explorer.numerics.root_finding.methods import brent

_GUARD_DIGITS = 24
_STEP_BACK = 10**10
_FALL = 0.9  # Over _STEP_BACK, even the 200th root of x falls by more than this.
_UNEVEN = sorted(Fraction(k * k * 0.6180339887498949 % 2 - 1) for k in range(1, 25))
"""Places in (−1, 1) that keep step with no period."""
_SATURATING = ("exp", "expm1", "^", "sinh", "cosh", "tanh", "coth", "sech", "csch", "erf", "gamma")


@dataclass(frozen=True)
class Finding:
    kind: Literal["root", "pole", "jump", "dip"]
    """At a dip |f| has a minimum above 0."""
    x: Fraction


class Referee:
    """`f` maps a fraction or a number of `mp` to a number of `mp`, which is nan where there is no value.

    `is_sure(x)` says whether a value of 0 at x can be believed even where all values round it are 0 too.
    `recall(a, b)` is `crossing` with a memory.
    """

    def __init__(
        self,
        f: Map,
        mp: Any,
        is_sure: Callable[[Scalar], bool] = lambda x: False,
        recall: Callable[[Fraction, Fraction], Finding | None] | None = None,
    ) -> None:
        self.f, self.mp, self._is_sure, self._recall = f, mp, is_sure, recall

    @classmethod
    def of(cls, f: Formula, digits: int) -> "Referee":
        """One that places a root well beyond `digits` digits."""
        working, recall = max(digits, 16) + _GUARD_DIGITS, partial(_crossing, f, digits)
        return cls(lambda x: f.precise(x, working), context(working), lambda x: not _saturates(f, x, working), recall)

    def near(self, x: Scalar, radius: Scalar) -> Finding | None:
        """What lies within `radius` of x."""
        checkpoint()
        x = exact(x)
        a, b = x - exact(radius), x + exact(radius)
        if (fx := self.f(x)) == 0 and self.is_zero(x):
            return Finding("root", x)
        fa, fb = self.f(a), self.f(b)
        if opposite(fa, fx) or opposite(fx, fb) or (fx == 0 and opposite(fa, fb)):
            if known := self._known_root(x, fx, *((b, fb) if opposite(fx, fb) else (a, fa))):
                return known
            return self.crossing(x if opposite(fx, fb) else a, b if fx == 0 or opposite(fx, fb) else x)
        if self.is_zero(simple := _simple(a, b)):
            return Finding("root", simple)
        if self._size(fx) < min(self._size(fa), self._size(fb)):
            return self._lowest(self.number(a), self.number(x), self.number(b))
        return None

    def nearest(self, x: Scalar, first: Scalar, last: Scalar) -> Finding | None:
        """Widens the search from the radius `first` to `last`, in at most about 30 stages."""
        radius, last = exact(first), exact(last)
        while radius < last:
            if finding := self.near(x, radius):
                return finding
            radius = max(radius * (4 if radius * 10**6 > last else 1000), last / 10**40)
        return self.near(x, last)

    def crossing(self, a: Scalar, b: Scalar) -> Finding | None:
        """What makes f change its sign between a and b, if it does."""
        a, b = self.number(a), self.number(b)
        if not opposite(fa := self.f(a), fb := self.f(b)):
            return None
        if self.is_zero(simple := _simple(exact(a), exact(b))):
            return Finding("root", simple)
        floor = self._resolution((b - a) / 10**20)
        height = max(abs(fa), abs(fb))

        def folded(x: Any) -> Any:
            """f with its poles turned into zeros, so that they are placed as quickly."""
            return y if abs(y := self.f(x)) <= height else height**2 / y

        for step in islice(brent(folded, a, b, floor, self._resolution(1) / 4), 20 * self.mp.dps):
            checkpoint()
            x, fx = step.best or (step.x, step.fx)
            if fx == 0 and self.is_zero(x):
                return Finding("root", exact(x))
            if step.fx == 0 or self.mp.isnan(step.fx):
                return Finding("pole", exact(step.x)) if self.is_pole(step.x) else None
            if step.close:
                trend = self._trend(x, floor)
                return Finding("root" if trend < _FALL else "pole" if trend > 1 / _FALL else "jump", exact(x))
        return None

    def is_crowded(self, x: Scalar, radius: Fraction) -> bool:
        """Whether f changes its sign again and again within `radius` of x."""
        heights = (self.f(exact(x) + radius * place) for place in _UNEVEN)
        return sum(opposite(*pair) for pair in pairwise(heights)) > 2

    def is_zero(self, x: Scalar) -> bool:
        """Even high precision underflows somewhere, so a 0 among other zeros needs a reason to be believed."""
        if self.f(x) != 0:
            return False
        if self._is_sure(x):
            return True
        x = self.number(x)
        return any(all(self.f(x + side * h) != 0 for side in (-1, 1)) for h in (0.01, max(1, abs(x)) / 20))

    def is_pole(self, x: Scalar) -> bool:
        x = self.number(x)
        if all(self.mp.isinf(self.f(x * (1 + side * 1e-9))) for side in (-1, 1)) and x:
            return False  # Even many digits have a range, and f has left it all round x.
        return bool(self._trend(x, 0 if x else self._resolution(1)) > 1 / _FALL)

    def number(self, x: Scalar) -> Any:
        return to_mpf(self.mp, x)

    def _known_root(self, x: Fraction, fx: Any, end: Fraction, f_end: Any) -> Finding | None:
        """Looks in a cell of a fixed grid, which stays the same through a drag, so that its root is placed once.

        The cell may hold other roots too, so this one counts only if the chord from x to `end` points at it.
        """
        if self._recall is None or not (fx and self.mp.isfinite(fx - f_end) and 100 * abs(end - x) < abs(x)):
            return None
        reach = abs(end - x)
        width = Fraction(2) ** (reach.numerator.bit_length() - reach.denominator.bit_length() + 2)
        centre = round(x / width) * width
        finding = self._recall(centre - width, centre + width)
        if finding is None or finding.kind != "root":
            return None
        share = (finding.x - x) / (end - x)
        return finding if 0 < share < 1 and abs(self.number(share) * (fx - f_end) / fx - 1) < 1e-3 else None

    def _lowest(self, a: Any, x: Any, b: Any) -> Finding:
        """Golden section on |f|, for a root at which the sign does not change."""
        floor, fx = self._resolution((b - a) / 10**20), self.f(x)
        while fx != 0 and b - a > floor + self._resolution(x):
            checkpoint()
            t = x + 0.382 * (b - x if b - x > x - a else a - x)
            if opposite(ft := self.f(t), fx):
                return self.crossing(min(t, x), max(t, x)) or Finding("dip", exact(x))
            if self._size(ft) < self._size(fx):
                a, b = (x, b) if t > x else (a, x)
                x, fx = t, ft
            else:
                a, b = (a, t) if t > x else (t, b)
        if fx == 0:
            return Finding("root" if self.is_zero(x) else "dip", exact(x))
        if a <= self.number(simple := _simple(exact(a), exact(b))) <= b and simple.denominator <= 10**6:
            return Finding("root" if self.is_zero(simple) else "dip", simple)
        return Finding("root" if self._trend(x, floor) < _FALL else "dip", exact(x))

    def _trend(self, x: Any, floor: Any) -> Any:
        """|f| right beside x, as a multiple of |f| further off, on the side where that is larger."""
        h = 10 * (floor + self._resolution(x))
        pairs = [(self.f(x + side), self.f(x + side * _STEP_BACK)) for side in (-h, h)]
        ratios = [self.mp.inf if self.mp.isinf(close) else abs(close / far) for close, far in pairs if far != 0]
        return max((ratio for ratio in ratios if not self.mp.isnan(ratio)), default=1)

    def _resolution(self, scale: Any) -> Any:
        return abs(scale) * self.mp.eps * 2**20

    def _size(self, y: Any) -> Any:
        return self.mp.inf if self.mp.isnan(y) else abs(y)


@lru_cache(maxsize=64)
def _crossing(f: Formula, digits: int, a: Fraction, b: Fraction) -> Finding | None:
    return Referee.of(f, digits).crossing(a, b)


def _simple(a: Fraction, b: Fraction) -> Fraction:
    """A short fraction in [a, b], or else the middle. Typed roots are often short, and are then found exactly."""
    if a <= 0 <= b:
        return Fraction(0)
    middle = (a + b) / 2
    return next((x for most in (1, 10**3, 10**6) if a <= (x := middle.limit_denominator(most)) <= b), middle)


def _saturates(f: Formula, x: Scalar, digits: int) -> bool:
    """Whether some part of f is so far out that even high precision may round it to its limit."""
    parts = values(f.steps, x, digits)
    return any(
        (step.node.operator in _SATURATING and abs(parts[step.inputs[-1]]) > 25)
        or (value != 0 and not 1e-200 < abs(value) < 1e200)
        for step, value in zip(f.steps, parts, strict=True)
    )
