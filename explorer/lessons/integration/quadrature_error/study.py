"""How each rule fares over all costs, and at the cost on show."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from explorer.lessons.integration.outcome import Outcome
from explorer.model.numerals import fixed
from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.integration.composite import RULES, Quadrature, composite
from explorer.numerics.integration.placement import equal_ends
from explorer.numerics.integration.race import (
    COSTS,
    Entry,
    entry,
    log_derivatives,
    measured_order,
    place_without_series,
    within_budget,
)
from explorer.numerics.integration.reference import Reference, reference


@dataclass(frozen=True, eq=False)
class Run:
    """One rule over all costs."""

    evaluations: Floats
    values: Floats
    errors: Floats
    floors: Floats
    bounds: Floats
    order: float
    is_steady: bool
    breaks_bound: bool
    """Then sampling has missed the largest derivative, and none of this rule's bounds is shown."""

    def bound_of(self, made: Entry, outcome: Outcome) -> float:
        return math.nan if self.breaks_bound or outcome.exceeds(made.bound) else made.bound

    @property
    def order_text(self) -> str:
        return fixed(self.order, 1) if self.is_steady else f"about {fixed(self.order, 0)}"

    @property
    def settles_at(self) -> int | None:
        """The cost from which only rounding is left."""
        settled = np.logical_and.accumulate((self.errors <= self.floors)[::-1])[::-1]
        return int(self.evaluations[settled.argmax()]) if settled[-2] else None

    @property
    def has_order(self) -> bool:
        """A plunge into rounding follows no power of h."""
        return math.isfinite(self.order) and not (self.settles_at and (self.order > 7 or not self.is_steady))


@lru_cache(maxsize=64)
def _run(f: Formula, a: float, b: float, name: str) -> Run:
    true = reference(f, a, b)
    rows, breaks_bound = [], False
    for made in {(made := entry(f, a, b, name, cost)).evaluations: made for cost in COSTS}.values():
        outcome = Outcome(made.value, true, made.floor)
        breaks_bound |= outcome.exceeds(made.bound)
        resolution = made.evaluations if name == "gauss" else made.panels
        rows.append(
            (made.evaluations, made.value, abs(outcome.error), made.floor + outcome.doubt, made.bound, resolution)
        )
    evaluations, values, errors, floors, bounds, resolutions = np.array(rows).T
    if breaks_bound:
        bounds = np.full_like(bounds, np.nan)
    return Run(evaluations, values, errors, floors, bounds, *measured_order(resolutions, errors, floors), breaks_bound)


@dataclass(frozen=True, eq=False)
class Race:
    """Every rule at one cost, by name, and the nodes of the rule that is followed."""

    f: Formula
    a: float
    b: float
    cost: int
    rule: str
    true: Reference
    runs: dict[str, Run]
    entries: dict[str, Entry]
    outcomes: dict[str, Outcome]
    bounds: dict[str, float]
    nodes: Quadrature

    def first_rough_derivative(self, most: int) -> tuple[int, float | None] | None:
        """Its order, and a place at which the formula does not give it."""
        rough = np.flatnonzero(log_derivatives(self.f, self.a, self.b)[: most + 1] == math.inf).tolist()
        return (rough[0], place_without_series(self.f, self.a, self.b, rough[0])) if rough else None

    def is_same_at_ends(self, k: int) -> bool:
        left, right = self.f.derivative(k)(np.array([self.a, self.b]))
        return bool(abs(right - left) <= 1e-10 * np.exp(log_derivatives(self.f, self.a, self.b)[k]))


def race_of(f: Formula, a: float, b: float, cost: int, followed: str) -> Race:
    true = reference(f, a, b)
    runs = {name: _run(f, a, b, name) for name in RULES}
    entries = {name: entry(f, a, b, name, cost) for name in RULES}
    outcomes = {name: Outcome(made.value, true, made.floor) for name, made in entries.items()}
    bounds = {name: runs[name].bound_of(entries[name], outcomes[name]) for name in RULES}
    rule, m = within_budget(followed, cost)
    return Race(f, a, b, cost, followed, true, runs, entries, outcomes, bounds, composite(f, equal_ends(a, b, m), rule))
