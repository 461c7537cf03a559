"""How each rule fares over all costs, and at the cost on show."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from explorer.lessons.integration.outcome import Outcome
from explorer.model.numerals import fixed
from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.integration.composite import RULES, Quadrature, composite, panel_rule
from explorer.numerics.integration.placement import equal_ends
from explorer.numerics.integration.race import (
    COSTS,
    Entry,
    entry,
    log_derivatives,
    measured_order,
    within_budget,
)
from explorer.numerics.integration.reference import Reference
from explorer.numerics.integration.truth import (
    NO_BOUND,
    bound_from,
    is_flaw,
    true_derivative,
    true_integral,
    typed,
    where_smooth,
)
from explorer.numerics.proof.claim import Claim
from explorer.numerics.proof.effort import remembered

_HIGHEST_PROVEN = 100
"""The order of a derivative, which for Gauss’s rule is twice the cost."""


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
def _run(f: Formula, a: float, b: float, name: str, true: Reference) -> Run:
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
    bounds: dict[str, Claim]
    """inf where f lacks the derivative, and nan where nothing is known of it."""
    nodes: Quadrature
    interval: tuple[float, float]
    """As it was typed."""

    def bound_line(self, name: str) -> Floats:
        """Over all costs. Gauss’s needs a new derivative at each, and stays an estimate."""
        run, bound = self.runs[name], self.bounds[name]
        if name == "gauss":
            return where_smooth(self.f, *self.interval, 2 * run.evaluations, run.bounds)
        rule = panel_rule(name)
        panels = (run.evaluations - rule.is_closed) // (len(rule.nodes) - rule.is_closed)
        line: Floats = bound.value * (self.entries[name].panels / panels) ** rule.order
        return line

    @property
    def is_spoilt(self) -> bool:
        """Whether rounding in f lifts an error above its proven bound."""
        return any(bound.is_proven and self.outcomes[name].exceeds(bound.value) for name, bound in self.bounds.items())

    def is_same_at_ends(self, k: int) -> bool:
        left, right = self.f.derivative(k)(np.array([self.a, self.b]))
        largest = np.exp(log_derivatives(self.f, self.a, self.b)[k])
        return bool(abs(right - left) <= 1e-10 * largest < math.inf)


def race_of(f: Formula, a: float, b: float, cost: int, followed: str) -> Race:
    # A typed 0.1 equals its double, so the exact ends keep the two apart.
    return _race(f, a, b, cost, followed, (typed(a), typed(b)))


@remembered
def _race(f: Formula, a: float, b: float, cost: int, followed: str, _exact: object) -> Race:
    true, interval, a, b = true_integral(f, a, b), (a, b), float(a), float(b)
    runs = {name: _run(f, a, b, name, true) for name in RULES}
    entries = {name: entry(f, a, b, name, cost) for name in RULES}
    outcomes = {name: Outcome(made.value, true, made.floor) for name, made in entries.items()}
    bounds = {name: _bound(f, interval, name, cost, runs[name], outcomes[name]) for name in RULES}
    rule, m = within_budget(followed, cost)
    nodes = composite(f, equal_ends(a, b, m), rule)
    return Race(f, a, b, cost, followed, true, runs, entries, outcomes, bounds, nodes, interval)


def _bound(f: Formula, interval: tuple[float, float], name: str, cost: int, run: Run, outcome: Outcome) -> Claim:
    (rule, m), (a, b) = within_budget(name, cost), interval
    sampled = run.bound_of(entry(f, float(a), float(b), name, cost), outcome)
    largest = true_derivative(f, a, b, min(rule.order, _HIGHEST_PROVEN), math.nan)
    if is_flaw(largest):
        return largest
    if rule.order <= _HIGHEST_PROVEN and largest is not NO_BOUND:
        factor = abs(rule.constant) * (typed(b) - typed(a)) ** (rule.order + 1) / m**rule.order
        bound = outcome.upheld(bound_from(largest, factor))
        if bound.is_proven or not bound.value < sampled < math.inf:
            return bound
    return Claim(sampled, is_bound=sampled < math.inf)
