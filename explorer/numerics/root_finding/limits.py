"""The root that a sequence approaches, to any number of digits, and the orders that theory expects there."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import lru_cache
from itertools import islice, pairwise

from explorer.numerics.arithmetic import exact
from explorer.numerics.arrays import Scalar
from explorer.numerics.formula import Formula, context
from explorer.numerics.formula.precise import to_mpf
from explorer.numerics.progress import checkpoint
from explorer.numerics.root_finding.algorithms import Map, secant
from explorer.numerics.root_finding.decimals import (
    decimal_evaluator,
    decimal_log_size,
    decimals,
    from_decimal,
    to_decimal,
)
from explorer.numerics.root_finding.referee import Referee

ROUGH_DIGITS = 40
_KEY_DIGITS = 22


def log_size(x: Scalar) -> float:
    """log₁₀|x| of a decimal or an mpmath number, however small."""
    if isinstance(x, Decimal):
        return decimal_log_size(x)
    _, mantissa, exponent, _ = x._mpf_
    if mantissa:
        return math.log10(mantissa) + int(exponent) * math.log10(2)
    return abs(float(x)) if x else -math.inf


def evaluator(f: Formula, digits: int) -> Map:
    """f on the numbers of `context(digits)`. Several times as quick as `f.precise`, since its precision is fixed."""
    mp, within, value = context(digits), decimals(digits + 1), decimal_evaluator(f, digits + 1)
    return lambda x: from_decimal(value(to_decimal(mp.mpf(x), within)), mp)


def limit_of(f: Formula, x: Sequence[Scalar], bracket: tuple[Scalar, Scalar] | None, digits: int) -> Scalar | None:
    """None unless the sequence closes in on a true root."""
    mp = context(ROUGH_DIGITS)
    last = mp.mpf(x[-1])
    is_settled = len(x) > 1 and abs(last - x[-2]) <= abs(last) * 1e-25
    if not is_settled:
        with localcontext(decimals(ROUGH_DIGITS)) as within:
            value, slope = (decimal_evaluator(g, ROUGH_DIGITS) for g in (f, f.differentiated()))
            last = from_decimal(_polished(value, slope, to_decimal(last, within), 25), mp)
    if abs(last) < 1e-25 * max(abs(x[0]), 1e-100) and f.precise(0) == 0:
        last = mp.zero
    # The rounded guess is the same from every start, so the slow work is done once for a whole drag.
    root = _root_near(f, mp.nstr(last, _KEY_DIGITS), digits) if mp.isfinite(last) else None
    if bracket:
        if root is not None and (bracket[0] <= root <= bracket[1] or abs(x[-1] - root) <= abs(root) * 1e-14):
            return root
        finding = Referee.of(f, 16).crossing(*bracket)
        is_root = finding is not None and finding.kind == "root"
        return _root_near(f, mp.nstr(to_mpf(mp, finding.x), _KEY_DIGITS), digits) if finding and is_root else None
    if root is None:
        return None
    errors = [log_size(point - root) for point in x[-8:]]
    has_arrived = errors[-1] < (log_size(root) if root else 0) - 14
    is_closing = len(errors) == 8 and all(later < earlier - 0.001 for earlier, later in pairwise(errors))
    return root if has_arrived or is_closing else None


def _polished(f: Map, df: Map, x: Scalar, digits: int) -> Scalar:
    """The secant method on f/f′, whose roots are all simple. Its zeros include the poles of f."""

    def quotient(t: Scalar) -> Scalar:
        y = f(t)
        return y if not y else y / slope if (slope := df(t)) else type(y)("nan")

    first = quotient(x)
    if not first or not log_size(first) < 308:
        return x
    for new, value, *_ in islice(secant(quotient, x, x - first, 0), 30):
        checkpoint()
        if not log_size(new) < 308:
            break
        x, moved = new, new - x
        if not value or log_size(moved) < log_size(x) - digits:
            break
    return x


@lru_cache(maxsize=64)
def _root_near(f: Formula, guess: str, digits: int) -> Scalar | None:
    if (x := _confirmed(f, guess)) is None:
        return None
    working, df = digits + 20, f.differentiated()
    if x and (root := _simple_root(f, x, working)) is not None:
        return from_decimal(root, context(working))
    start = to_mpf(context(working), x)
    return _polished(lambda t: f.precise(t, working), lambda t: df.precise(t, working), start, digits + 10)


@lru_cache(maxsize=64)
def _confirmed(f: Formula, guess: str) -> Fraction | None:
    x = Fraction(guess) if abs(log_size(context(ROUGH_DIGITS).mpf(guess))) < 400 else Fraction(0)
    finding = Referee.of(f, 16).near(x, abs(x) / 10 ** (_KEY_DIGITS - 3) or Fraction(1, 10**30))
    return exact(finding.x) if finding and finding.kind == "root" else None


def _simple_root(f: Formula, near: Fraction, digits: int) -> Decimal | None:
    """By Newton's method at a fixed precision, which is quick. None unless f is then seen to cross 0 as a line does."""
    value, slope = (decimal_evaluator(g, digits + 5) for g in (f, f.differentiated()))
    with localcontext(decimals(digits + 5)) as within:
        x = start = to_decimal(near, within)
        for _ in range(9):
            checkpoint()
            x -= (step := value(x) / (rate := slope(x)))
            if not abs(log_size(x) - log_size(start)) < 1e-14:
                return None
            if 2 * (log_size(step) - log_size(x)) < -digits - 20:
                break
        h = x.scaleb(-digits - 1)
        is_line = all(abs(float(value(x + side) / (side * rate)) - 1) < 0.01 for side in (-h, h))
    return x if is_line else None


@dataclass(frozen=True)
class Contact:
    """Near its root, f is like h^multiplicity, and leaves its tangent like h^departure. None where no power fits."""

    multiplicity: float | None
    departure: float | None

    def expected_order(self, method: str) -> float | None:
        if method == "bisection" or (method == "regula-falsi" and self.departure == 2) or (self.multiplicity or 0) > 1:
            return 1.0
        if self.multiplicity != 1 or self.departure is None:
            return None
        return {"newton": self.departure, "secant": (1 + math.sqrt(4 * self.departure - 3)) / 2}.get(method)


def contact(f: Formula, root: Scalar) -> Contact:
    """Digits of the root beyond those in use here are dropped, so that a change of them needs no new work."""
    return _contact(f, exact(to_mpf(context(120), root) if hasattr(root, "_mpf_") else root))


@lru_cache(maxsize=64)
def _contact(f: Formula, x: Fraction) -> Contact:
    h = (abs(x) or Fraction(1)) / 10**9
    level, slope = f.precise(x, 100), f.differentiated().precise(x, 100)
    rises = [f.precise(x + n * h, 100) - level for n in (1, 2)]
    gaps = [rise - slope * to_mpf(context(100), n * h) for n, rise in enumerate(rises, start=1)]

    def power(near: Scalar, far: Scalar) -> float | None:
        estimate = (log_size(far) - log_size(near)) / math.log10(2)
        return round(estimate, 2) if math.isfinite(estimate) and estimate < 50 else None

    is_straight = not log_size(gaps[0]) > log_size(rises[0]) - 90
    departure = None if is_straight else power(*gaps)
    return Contact(power(*rises), departure if departure and departure > 1 else None)
