"""A run of adaptive Simpson as arrays, with all that stays the same from step to step."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from explorer.lessons.convergence_plot import error_axis
from explorer.lessons.integration.outcome import Outcome
from explorer.model.panels import Axis
from explorer.model.scene import Value
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.formula import Formula
from explorer.numerics.integration.adaptive import Adaptation, adaptive_simpson
from explorer.numerics.integration.composite import rounding_floor
from explorer.numerics.integration.placement import snapped
from explorer.numerics.integration.reference import Reference, point_masses, reference
from explorer.numerics.integration.truth import true_integral
from explorer.numerics.proof.claim import Claim

_TWO_SIMPSONS = np.array([1, 4, 2, 4, 1]) / 12


@dataclass(frozen=True, eq=False)
class History:
    """The arrays have one row for each panel that was made."""

    f: Formula
    a: float
    b: float
    tol: float
    run: Adaptation
    x: Floats
    y: Floats
    parts: Floats
    estimates: Floats
    shares: Floats
    split_at: Array
    """The step that replaces each panel by its halves."""
    true: Reference | None = None

    def on_show(self, step: int) -> Array:
        """The panels after this many splits, from left to right."""
        present = np.flatnonzero(self.split_at[: 2 * step + 1] > step)
        return present[np.argsort(self.x[present, 0])]

    @cached_property
    def final(self) -> Array:
        return self.on_show(len(self.run.splits))

    @cached_property
    def outcome(self) -> Outcome:
        x, y = self.x[self.final], self.y[self.final]
        floor = rounding_floor(x, y, (x[:, 4:] - x[:, :1]) * _TWO_SIMPSONS)
        return Outcome(self.run.value, self.true or reference(self.f, self.a, self.b), floor)

    @cached_property
    def estimate(self) -> float:
        return float(self.estimates[self.final].sum())

    @property
    def is_fooled(self) -> bool:
        return self.run.status == "converged" and abs(self.outcome.error) > self.tol and not self.outcome.is_rounding

    @cached_property
    def values(self) -> list[Value]:
        estimate = Claim(self.estimate, reason="It is the method’s own, from five values of $f$ on each panel.")
        return [
            *self.outcome.values(),
            Value("estimate", "Estimated error", self.estimate, digits=3, claim=estimate),
            Value("evaluations", "Evaluations", self.run.evaluations),
            Value("panels", None, len(self.final)),
            Value("status", None, "fooled" if self.is_fooled else self.run.status),
        ]

    @cached_property
    def errors(self) -> Floats:
        """The true error of each panel; nan unless samples find the integral too."""
        true, lefts = np.full(len(self.x), np.nan), self.x[self.final, 0]
        if self.outcome.true.status == "sure" and self.outcome.true.value == reference(self.f, self.a, self.b).value:
            places, masses = point_masses(self.f, self.a, self.b, lefts)
            true[self.final] = np.bincount(np.searchsorted(lefts[1:], places, side="right"), masses, len(lefts))
            for k, parent in reversed(list(enumerate(self.run.splits))):
                true[parent] = true[2 * k + 1] + true[2 * k + 2]
        errors: Floats = np.abs(true - self.parts)
        return errors

    @cached_property
    def panel_axis(self) -> Axis:
        smallest = max(float(self.shares.min()) / 100, self.tol * 1e-7)
        return error_axis(np.maximum([self.estimates, self.errors, self.shares], smallest))

    @cached_property
    def equal_panels(self) -> tuple[Floats, Floats]:
        """Costs up to that of the run, and the values of composite Simpson at them."""
        costs, starts, z, weights = _equal_rules(len(self.run.splits))
        length = self.b - self.a
        x = snapped(self.a + length * z, self.a, self.b, length / costs[-1])
        x[starts], x[starts - 1] = self.a, self.b
        return costs, np.add.reduceat(length * weights * self.f(x), starts)

    @cached_property
    def progress(self) -> tuple[Floats, Floats, Floats, Axis]:
        """The estimated and the true total error at each step, the errors of `equal_panels`, and an axis for all."""
        true, least = self.outcome.true, float(np.fmax(self.outcome.floor, self.tol * 1e-9)) / 10
        totals, errors, rival = self._totals(self.estimates), np.empty(0), np.empty(0)
        estimates = np.where(totals == 0, 0, np.maximum(totals, least))
        if true.status == "sure":
            errors = np.maximum(np.abs(true.value - self._totals(self.parts)), least)
            rival = np.maximum(np.abs(true.value - self.equal_panels[1]), least)
        return estimates, errors, rival, error_axis(estimates, errors, rival, [self.tol / 30, self.tol * 10])

    def _totals(self, parts: Floats) -> Floats:
        """At each step. The rounding of the first, large terms would stay in a running total, so it is taken out."""
        changes = np.column_stack([-parts[list(self.run.splits)], parts[1::2], parts[2::2]])
        terms = np.append(parts[0], changes)
        sums = terms.cumsum()
        before = np.append(0.0, sums[:-1])
        taken = sums - before
        lost = (before - (sums - taken)) + (terms - taken)  # Knuth's error of a sum.
        return np.asarray(np.where(np.isfinite(sums), sums + lost.cumsum(), sums)[::3])


def history_of(f: Formula, a: float, b: float, tol: float) -> History:
    return _judged(_history(f, float(a), float(b), tol), true_integral(f, a, b))


@lru_cache(maxsize=16)
def _judged(history: History, true: Reference) -> History:
    return replace(history, true=true)


@lru_cache(maxsize=16)
def _history(f: Formula, a: float, b: float, tol: float) -> History:
    with np.errstate(all="ignore"):
        run = adaptive_simpson(f.at_double, a, b, tol)
    rows = np.array([(*p.x, *p.y, p.value, abs(p.estimate), p.share) for p in run.panels])
    split_at = np.full(len(rows), len(rows) + 1)
    split_at[list(run.splits)] = np.arange(1, len(run.splits) + 1)
    return History(f, a, b, tol, run, rows[:, :5], rows[:, 5:10], rows[:, 10], rows[:, 11], rows[:, 12], split_at)


@lru_cache(maxsize=32)
def _equal_rules(splits: int) -> tuple[Array, Array, Floats, Floats]:
    """Composite Simpson rules on [0, 1], end to end for one call of f: their costs, starts, nodes and weights."""
    costs = 4 * np.unique(np.geomspace(1, splits + 1, 16).round().astype(int)) + 1
    starts, gaps = np.cumsum(costs) - costs, np.repeat(costs - 1, costs)
    i = np.arange(costs.sum()) - np.repeat(starts, costs)
    return costs, starts, i / gaps, np.where(i % gaps, 2 + 2 * (i % 2), 1) / (3 * gaps)
