"""The root finders in many digits, measured against the root that they approach."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import islice
from typing import Any, Literal

import numpy as np

from explorer.numerics.arrays import Floats, Scalar
from explorer.numerics.formula import Formula, context
from explorer.numerics.formula.precise import to_mpf
from explorer.numerics.progress import checkpoint
from explorer.numerics.root_finding.limits import ROUGH_DIGITS, evaluator, limit_of, log_size
from explorer.numerics.root_finding.methods import Iterate, opposite
from explorer.numerics.root_finding.solve import BRACKETING, METHODS

MOST_STEPS = 60
_CYCLES = {"illinois": 3, "brent": 3}
"""Their steps come in groups, and only whole groups show an order."""

Outcome = Literal["finished", "closing-in", "no-sign-change", "no-root"]


@dataclass(frozen=True, eq=False)
class Lap:
    """One method's run. The starting points of an open method are its first iterates."""

    method: str
    outcome: Outcome
    x: tuple[Scalar, ...] = ()
    fx: tuple[Scalar, ...] = ()
    root: Scalar | None = None
    floor: float = -math.inf
    """The logarithm of the error that rounding leaves."""

    @cached_property
    def errors(self) -> Floats:
        """log₁₀|x_k − x*|, never below the floor. Empty without a root."""
        if self.root is None:
            return np.empty(0)
        return np.array([max(log_size(x - self.root), self.floor) for x in self.x])

    @property
    def evaluations(self) -> Floats:
        """How many values of f and f′ it took to get each iterate."""
        k = np.arange(len(self.x), dtype=np.float64)
        return 2 * k if self.method == "newton" else k + 2 if self.method in BRACKETING else k

    @cached_property
    def orders(self) -> Floats:
        """The order as seen at each iterate. Bisection's is that of its bracket, since its error jumps about."""
        errors = self.errors[: np.count_nonzero(np.minimum.accumulate(self.errors) > self.floor + 2)]
        if self.method == "bisection":
            errors = -np.arange(len(errors), dtype=np.float64)
        return observed_orders(errors, _CYCLES.get(self.method, 1))

    @property
    def order(self) -> float | None:
        return float(self.orders[-1]) if len(self.orders) and np.isfinite(self.orders[-1]) else None

    @property
    def rate(self) -> float:
        """The factor by which the last steps shrank the error."""
        return 0.5 if self.method == "bisection" else float(10 ** np.diff(self.errors[: len(self.orders)][-7:]).mean())


def observed_orders(log_errors: Floats, stride: int = 1) -> Floats:
    """If e_(k+1) = C·e_k^p, each step gains p times as many digits as the one before it, whatever C is."""
    gains = log_errors[:-stride] - log_errors[stride:]
    orders = np.full(len(log_errors), np.nan)
    for k in range(stride, len(gains)):
        if gains[k] > 0 and gains[k - stride] > 0:
            orders[k + stride] = (gains[k] / gains[k - stride]) ** (1 / stride)
    return orders


@lru_cache(maxsize=128)
def lap(method: str, f: Formula, starts: tuple[Fraction, ...], digits: int) -> Lap:
    """A method that is too slow to use up a few dozen digits is spared the cost of a thousand."""
    if method in ("newton", "secant") and digits <= 4 * ROUGH_DIGITS:
        return _lap(method, f, starts, digits, digits)
    rough = _lap(method, f, starts, min(digits, ROUGH_DIGITS), digits)
    needs_more = digits > ROUGH_DIGITS and rough.outcome == "finished"
    return _lap(method, f, starts, digits, digits) if needs_more else rough


def _lap(method: str, f: Formula, starts: tuple[Fraction, ...], digits: int, wanted: int) -> Lap:
    mp, value = context(digits + 3), evaluator(f, digits + 3)
    points = [to_mpf(mp, start) for start in starts]
    known = [Iterate(x, value(x)) for x in points]
    at_root = [start for start in known if start.fx == 0]
    if method in BRACKETING and not (at_root or opposite(known[0].fx, known[1].fx)):
        return Lap(method, "no-sign-change")
    functions = (value, evaluator(f.differentiated(), digits + 3)) if method == "newton" else (value,)
    eps = mp.mpf(10) ** -digits
    steps = METHODS[method](*functions, *points, mp.zero, *([eps / 8] if method == "brent" else []))
    zero = eps if value(mp.zero) == 0 else 0
    run = at_root[:1] or [*([] if method in BRACKETING else known), *_until_still(steps, eps, zero)]
    x, fx = zip(*(step.best or (step.x, step.fx) for step in run), strict=True) if run else ((), ())
    root = limit_of(f, x, run[-1].bracket, digits) if run else None
    if root is None:
        return Lap(method, "no-root", x, fx)
    size = log_size(root) if root else 0.0
    reached = next((k for k, point in enumerate(x) if log_size(point - root) <= size - digits), None)
    if reached is None:
        return Lap(method, "closing-in", x, fx, root, size - wanted)
    return Lap(method, "finished", x[: reached + 1], fx[: reached + 1], root, size - wanted)


def _until_still(steps: Iterator[Iterate], eps: Any, zero: Any) -> Iterator[Iterate]:
    """Numbers crowd towards a root at 0, so there the run ends at the size `zero`."""
    before = None
    for step in islice(steps, MOST_STEPS):
        checkpoint()
        if not log_size(step.x) < 308 or math.isnan(log_size(step.fx)):
            return
        yield step
        is_still = before is not None and not step.bracket and abs(step.x - before) <= eps * abs(step.x)
        is_pinned = step.model != "midpoint" and step.bracket and step.x in step.bracket
        if not step.fx or step.close or is_still or is_pinned or (zero and abs(step.x) < zero):
            return
        before = step.x
