"""The race of the root finders, and the bounds of chapter 6 laid beside one run."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from explorer.model.numerals import correct_digits
from explorer.numerics.arithmetic import exact, is_finite, to_float
from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula, context
from explorer.numerics.formula.precise import to_mpf
from explorer.numerics.progress import checkpoint
from explorer.numerics.proof.claim import Claim
from explorer.numerics.root_finding.guarantees import Ball, a_priori_bound, ball, bisection_bound, residual_bound
from explorer.numerics.root_finding.limits import contact, log_size
from explorer.numerics.root_finding.nearest import root_at, vanishes
from explorer.numerics.root_finding.proven_guarantees import proven_ball
from explorer.numerics.root_finding.race import MOST_STEPS, Lap, lap
from explorer.numerics.root_finding.solve import start_names

_USUAL = ("newton", "secant", "bisection", "regula-falsi")
_BEYOND = ("illinois", "brent")
_UNSEEN_DIGITS = 100


@dataclass(frozen=True, eq=False)
class Study:
    f: Formula
    view: str
    method: str
    digits: int
    beyond: bool
    starts: Mapping[str, float]
    """a, b, x0 and x1, as they were typed."""
    hidden: tuple[str, ...] = ()

    @property
    def is_race(self) -> bool:
        return self.view in ("steps", "evaluations")

    @property
    def by_cost(self) -> bool:
        return self.view == "evaluations"

    @property
    def entrants(self) -> tuple[str, ...]:
        return _USUAL + _BEYOND if self.beyond and self.is_race else _USUAL

    def lap(self, method: str) -> Lap:
        """Of a method that is not on show only the order is reported, and that needs fewer digits."""
        digits = self.digits if method in self.entrants else min(self.digits, _UNSEEN_DIGITS)
        return lap(method, self.f, tuple(exact(self.starts[name]) for name in start_names(method)), digits)

    @cached_property
    def shown(self) -> list[Lap]:
        return [self.lap(method) for method in (self.entrants if self.is_race else [self.method])]

    @cached_property
    def shown_starts(self) -> dict[str, float]:
        return {name: self.starts[name] for run in self.shown for name in start_names(run.method)}

    @cached_property
    def length(self) -> int:
        return MOST_STEPS if self.shown[0].outcome == "closing-in" else course_length(self.shown, self.by_cost)

    @property
    def width(self) -> Fraction:
        return exact(self.starts["b"]) - exact(self.starts["a"])

    def expected_order(self, run: Lap) -> float | None:
        return None if run.root is None else contact(self.f, run.root).expected_order(run.method)

    def end_without_value(self) -> str | None:
        return next((name for name in "ab" if not is_finite(self.f.precise(exact(self.starts[name]), 20))), None)


class Bound(NamedTuple):
    label: str
    first: int
    """The step from which it holds."""
    values: Floats

    def largest_slack(self, lap: Lap) -> float:
        return float(10 ** min(float(np.max(self.values - lap.errors[self.first :])), 300))

    def is_broken(self, lap: Lap) -> bool:
        errors = lap.errors[self.first :]
        return bool(np.any((errors > self.values + 1e-3) & (errors > lap.floor + 2)))


def places(lap: Lap, by_cost: bool) -> Floats:
    return lap.evaluations if by_cost else np.arange(len(lap.x), dtype=np.float64)


def course_length(laps: Sequence[Lap], by_cost: bool) -> int:
    """Long enough for all that finish, in round numbers so that a drag seldom changes it."""
    ends = [places(lap, by_cost)[-1] for lap in laps if lap.outcome == "finished"]
    return max(5 * math.ceil((max(ends) + 1) / 5), 15 if len(laps) > 1 else 10) if ends else MOST_STEPS


@lru_cache(maxsize=256)
def correct_at(lap: Lap, k: int, digits: int) -> int:
    """A root at 0 has no leading digit, so there the zeros after the point are counted."""
    return max(int(-lap.errors[k]), 0) if lap.root == 0 else correct_digits(lap.x[k], lap.root, digits)


def bounds_of(lap: Lap, f: Formula, width: Fraction) -> tuple[list[Bound], Ball | None]:
    """The a priori bound first, where there is one. Those after it need a ball with q < 1."""
    count, bounds = len(lap.x), []
    first, tried = _first_ball(lap, f)
    near = tried if tried and tried.q < 1 else None
    if lap.method == "bisection":
        bounds.append(Bound("a priori", 0, bisection_bound(log_size(to_mpf(context(16), width)), count)))
    elif near is not None:
        bounds.append(Bound("a priori", first, a_priori_bound(lap.method, near, count - first)))
    if near is not None:
        residuals = np.maximum(residual_bound(np.array([log_size(y) for y in lap.fx[first:]]), near), lap.floor)
        bounds.append(Bound("$|f(x_k)| / m$", first, residuals))
        if lap.method == "secant" and count > first + 2 and near.L > 0:
            x = lap.x[first:]
            steps = [log_size(c - b) + log_size(c - a) for (a, b), c in zip(pairwise(x), x[2:], strict=False)]
            bounds.append(Bound("by steps", first + 2, np.log10(near.L / (2 * near.m)) + np.array(steps)))
    return bounds, tried


def multiplicity(f: Formula, lap: Lap) -> Claim:
    root = root_at(f, exact(lap.root))
    return (
        Claim.exactly(float(root.multiplicity))
        if root and root.multiplicity
        else Claim(contact(f, lap.root).multiplicity)
    )


def is_proven_straight(f: Formula, lap: Lap) -> bool:
    """Whether f″ is proven to vanish at the root."""
    root = root_at(f, exact(lap.root))
    return root is not None and root.low == root.high and vanishes(f, root.low, 2)


def _first_ball(lap: Lap, f: Formula) -> tuple[int, Ball | None]:
    """The first step from which all iterates lie in a ball round the root with q < 1. Or else the last that failed."""
    failed = None
    if multiplicity(f, lap).value == 1 or contact(f, lap.root).multiplicity == 1:
        root = root_at(f, exact(lap.root))
        # The logarithms of the errors are rounded, so the radius has a hair to spare.
        sizes = np.maximum.accumulate(lap.errors[::-1])[::-1] + 1e-13
        for k, size in enumerate(sizes[:-1].tolist()):
            checkpoint()
            # Closer in, a proof could no longer see the flaw that it has just found.
            if failed and failed.flaw and root and root.high - root.low > 10 ** (size - 13):
                break
            if abs(size) < 300 and (near := ball(f, to_float(lap.root), 10**size)).q < 1:
                near = proven_ball(f, root, near) if root else near
                if near.q < 1:
                    return k, near
                failed = near
    return 0, failed
