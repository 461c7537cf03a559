"""The root finders in many digits, measured against the root that they approach."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import islice
from typing import Any, Literal

import numpy as np

from explorer.numerics.arrays import Floats, Scalar
from explorer.numerics.formula import Formula, context
from explorer.numerics.progress import checkpoint
from explorer.numerics.root_finding.algorithms import opposite
from explorer.numerics.root_finding.decimals import (
    Converted,
    decimal_evaluator,
    decimal_log_size,
    decimals,
    from_decimal,
    to_decimal,
)
from explorer.numerics.root_finding.limits import ROUGH_DIGITS, limit_of, log_size
from explorer.numerics.root_finding.methods import Iterate
from explorer.numerics.root_finding.solve import BRACKETING, METHODS

MOST_STEPS = 60
_SPARE_DIGITS = 4
_LARGEST = Decimal("1e308")
_CYCLES = {"illinois": 3, "brent": 3}
"""Their steps come in groups, and only whole groups show an order."""

Outcome = Literal["finished", "closing-in", "no-sign-change", "no-root"]


@dataclass(frozen=True, eq=False)
class Lap:
    """One method's run. The starting points of an open method are its first iterates."""

    method: str
    outcome: Outcome
    x: Sequence[Scalar] = ()
    fx: Sequence[Scalar] = ()
    root: Scalar | None = None
    floor: float = -math.inf
    """The logarithm of the error that rounding leaves."""
    errors: Floats = field(default_factory=lambda: np.empty(0))
    """log₁₀|x_k − x*|, never below the floor. Empty without a root."""

    def __post_init__(self) -> None:
        if self.root is not None and not len(self.errors):
            self.__dict__["errors"] = np.array([max(log_size(x - self.root), self.floor) for x in self.x])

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

    @cached_property
    def order(self) -> float | None:
        return float(self.orders[-1]) if len(self.orders) and np.isfinite(self.orders[-1]) else None

    @cached_property
    def rate(self) -> float:
        """The factor by which the last steps shrank the error."""
        return 0.5 if self.method == "bisection" else float(10 ** np.diff(self.errors[: len(self.orders)][-7:]).mean())


def observed_orders(log_errors: Floats, stride: int = 1) -> Floats:
    """If e_(k+1) = C·e_k^p, each step gains p times as many digits as the one before it, whatever C is."""
    gains = log_errors[:-stride] - log_errors[stride:]
    gains = np.where(gains > 0, gains, np.nan)
    orders = np.full(len(log_errors), np.nan)
    orders[2 * stride :] = (gains[stride:] / gains[:-stride]) ** (1 / stride)
    return orders


@lru_cache(maxsize=128)
def lap(method: str, f: Formula, starts: tuple[Fraction, ...], digits: int) -> Lap:
    """A method that is too slow to use up a few dozen digits is spared the cost of a thousand."""
    if method in ("newton", "secant") and digits <= 4 * ROUGH_DIGITS:
        return _floored(_lap(method, f, starts, digits), digits)
    rough = _lap(method, f, starts, min(digits, ROUGH_DIGITS))
    needs_more = digits > ROUGH_DIGITS and rough.outcome == "finished"
    return _floored(_lap(method, f, starts, digits) if needs_more else rough, digits)


def _floored(run: Lap, digits: int) -> Lap:
    if run.root is None:
        return run
    floor = (log_size(run.root) if run.root else 0.0) - digits
    return replace(run, floor=floor, errors=np.maximum(run.errors, floor))


@lru_cache(maxsize=32)
def _lap(method: str, f: Formula, starts: tuple[Fraction, ...], digits: int) -> Lap:
    working = digits + _SPARE_DIGITS
    within = decimals(working)
    with localcontext(within):
        run = _run(method, f, [to_decimal(start, within) for start in starts], digits)
    if run is None:
        return Lap(method, "no-sign-change")
    points = [step.best or (step.x, step.fx) for step in run]
    x, fx = (Converted([point[i] for point in points], working) for i in (0, 1))
    if not run:
        return Lap(method, "no-root")
    ends, mp = run[-1].bracket, context(working)
    root = limit_of(f, x, (from_decimal(ends[0], mp), from_decimal(ends[1], mp)) if ends else None, digits)
    if root is None:
        return Lap(method, "no-root", x, fx)
    size, target = log_size(root) if root else 0.0, to_decimal(root, decimals(working + 16))
    errors = np.array([decimal_log_size(within.subtract(point, target)) for point, _ in points])
    reached = np.flatnonzero(errors <= size - digits)
    count = int(reached[0]) + 1 if reached.size else len(x)
    outcome: Outcome = "finished" if reached.size else "closing-in"
    return Lap(method, outcome, x[:count], fx[:count], root, errors=errors[:count])


def _run(method: str, f: Formula, starts: list[Decimal], digits: int) -> list[Iterate] | None:
    """None if a bracketing method has no change of sign."""
    working = digits + _SPARE_DIGITS
    value, eps = decimal_evaluator(f, working), Decimal(1).scaleb(-digits)
    known = [Iterate(x, value(x)) for x in starts]
    if at_root := [start for start in known if start.fx == 0]:
        return at_root[:1]
    if method in BRACKETING and not opposite(known[0].fx, known[1].fx):
        return None
    functions = (value, decimal_evaluator(f.differentiated(), working)) if method == "newton" else (value,)
    steps = METHODS[method](*functions, *starts, Decimal(0), *([eps / 8] if method == "brent" else []))
    zero = eps if value(Decimal(0)) == 0 else 0
    return [*([] if method in BRACKETING else known), *_until_still(steps, eps, zero)]


def _until_still(steps: Iterator[Iterate], eps: Any, zero: Any) -> Iterator[Iterate]:
    """Numbers crowd towards a root at 0, so there the run ends at the size `zero`."""
    before = None
    for step in islice(steps, MOST_STEPS):
        checkpoint()
        if not abs(step.x) < _LARGEST or step.fx.is_nan():
            return
        yield step
        is_still = before is not None and not step.bracket and abs(step.x - before) <= eps * abs(step.x)
        is_pinned = step.model != "midpoint" and step.bracket and step.x in step.bracket
        if not step.fx or step.close or is_still or is_pinned or (zero and abs(step.x) < zero):
            return
        before = step.x
