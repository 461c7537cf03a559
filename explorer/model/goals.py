"""What a challenge asks of a lesson's values, and how near they come."""

import math
import operator
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from explorer.model.certainty import claim_text, has_value
from explorer.model.markup import verbatim
from explorer.model.numerals import show
from explorer.model.scene import Value

RELATIONS = {"<": "below", "<=": "at most", ">": "above", ">=": "at least", "=": "exactly"}
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_HAIR = Fraction(1, 2**48)
"""An enclosure of exactly 0.25 reaches a hair beyond it, which is no reason to deny that it is at most 0.25."""


class Attempt:
    """What a challenge's functions get: `it.n` is the lesson's attribute, and `it["root"]` a finished value."""

    def __init__(self, lesson: object, values: Sequence[Value]) -> None:
        self._lesson, self._values = lesson, {value.name: value for value in values}
        self.values_read: list[Value] = []

    def __getattr__(self, name: str) -> Any:
        return getattr(self._lesson, name)

    def __getitem__(self, name: str) -> Any:
        self.values_read.append(self._values[name])
        return self._values[name].value

    def answer(self, question: "Measure") -> Any:
        """None where a value that it needs is missing."""
        self.values_read = []
        try:
            with np.errstate(all="ignore"):
                found = self[question] if isinstance(question, str) else question(self)
        except (LookupError, TypeError, ValueError, ArithmeticError):
            return None
        return found.item() if isinstance(found, np.generic) else found


Measure = str | Callable[[Attempt], Any]
"""The name of a value, or a function of the attempt."""


class Reading(NamedTuple):
    label: str
    now: str
    aim: str
    holds: bool
    is_sure: bool
    """Nothing that it rests on is only an estimate."""
    nearness: float
    """From 0 to 1."""


class Goal(NamedTuple):
    of: Measure
    relation: str
    target: Any
    label: str = ""
    within: float = 0
    takes_estimate: bool = False

    def even_if_estimated(self) -> "Goal":
        """For a claim that is never proven, such as a measured order."""
        return self._replace(takes_estimate=True)

    @property
    def aim(self) -> str:
        if not is_number(self.target):
            return _words(self.target)
        if self.within:
            return f"within {show(self.within, 12)} of {show(self.target, 12)}"
        return f"{RELATIONS[self.relation]} {show(self.target, 12)}"

    def read(self, attempt: Attempt) -> Reading:
        found = attempt.answer(self.of)
        used = attempt.values_read
        own = used[0] if used and isinstance(self.of, str) else None
        claim = own.claim if own else None
        is_proven = all(value.claim.is_proven for value in used if value.claim)
        if is_number(self.target) and is_number(found):
            ends = claim.enclosure if claim and claim.enclosure else (found, found)
            is_wide = ends[0] != ends[1] and ends[1] - ends[0] > _HAIR * abs(ends[0])
            holds = all(map(self._admits, ends if is_wide else [found]))
            # More digits where four could not tell it from the target.
            digits = 4 if holds or show(found, 4) != show(self.target, 4) else 12
            now = claim_text(claim, digits) if claim and claim.value is found else show(found, digits)
            now = now if is_proven or now.startswith("≈") else f"≈ {now}"
            nearness = 1 if holds else self._nearness(found)
        else:
            is_there = bool(used) or found is not None
            holds = is_there and isinstance(found, str | int | None) and found == self.target
            now, nearness = _words(found), float(holds)
        label = self.label or (own and own.label) or verbatim(str(self.of).replace("_", " ").capitalize())
        return Reading(label, now, self.aim, holds, is_proven or self.takes_estimate, nearness)

    def _admits(self, x: Any) -> bool:
        x = Fraction(x) if isinstance(x, Decimal) and x.is_finite() else x
        # The target means its decimal digits, except beside a double, where 0.1 must equal 0.1.
        as_found = (lambda t: Fraction(str(t))) if isinstance(x, Fraction | int) else float
        target = as_found(self.target) if math.isfinite(self.target) else self.target
        if self.relation in _ORDERS:
            return bool(_ORDERS[self.relation](x, target))
        return bool(x == target or (self.within and abs(_double(x) - self.target) <= self.within))

    def _nearness(self, found: Any) -> float:
        x, target = _double(found), float(self.target)
        if self.within:
            gap = math.log(max(abs(x - target) / self.within, 1))
        elif x and target and (x > 0) == (target > 0):
            gap = abs(math.log(abs(x)) - math.log(abs(target)))
        else:
            gap = 2 * math.log1p(abs(x - target) / (abs(target) or 1))
        return 0 if math.isnan(gap) else 0.95 / (1 + gap / 2)


def below(of: Measure, target: float | Fraction, label: str = "") -> Goal:
    return Goal(of, "<", target, label)


def at_most(of: Measure, target: float | Fraction, label: str = "") -> Goal:
    return Goal(of, "<=", target, label)


def above(of: Measure, target: float | Fraction, label: str = "") -> Goal:
    return Goal(of, ">", target, label)


def at_least(of: Measure, target: float | Fraction, label: str = "") -> Goal:
    return Goal(of, ">=", target, label)


def exactly(of: Measure, target: float | Fraction | str | None, label: str = "") -> Goal:
    """A number, a word, or None."""
    return Goal(of, "=", target, label)


def near(of: Measure, target: float | Fraction, within: float, label: str = "") -> Goal:
    return Goal(of, "=", target, label, within)


def holds(test: Callable[[Attempt], Any], label: str) -> Goal:
    """Reads as “label: yes” or “label: no”."""
    return Goal(lambda attempt: bool(test(attempt)), "=", True, label)


def is_number(value: object) -> bool:
    return isinstance(value, Real | Decimal) and not isinstance(value, bool) and value == value


def _double(x: Any) -> float:
    try:
        return float(x)
    except OverflowError:
        return math.inf if x > 0 else -math.inf


def _words(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return verbatim(value)
    return show(value, 4) if has_value(value) else "none"
