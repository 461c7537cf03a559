"""A composite rule on one partition, with its error, its bound and its order."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import numpy as np

from explorer.lessons.integration.outcome import Outcome, failed_node
from explorer.numerics.arithmetic import whole_numbers
from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.integration.composite import PanelRule, Quadrature, composite, error_bound, subintervals_in
from explorer.numerics.integration.composite_error import Refinement, floor_of, refinement
from explorer.numerics.integration.placement import equal_ends
from explorer.numerics.integration.tolerance import panels_needed
from explorer.numerics.integration.truth import NO_BOUND, bound_from, true_derivative, true_integral, typed
from explorer.numerics.interpolation.barycentric import Barycentric
from explorer.numerics.proof.claim import Claim

MOST_PANELS = 10_000


@dataclass(frozen=True, eq=False)
class Study:
    f: Formula
    rule: PanelRule
    ends: Floats
    result: Quadrature
    interval: tuple[float, float] | None = None
    """As it was typed."""
    partition: tuple[Fraction, ...] | None = None
    """Likewise; it is empty for equal panels."""
    name: str = "gauss"
    """Of the rule."""
    tol: Fraction | None = None

    @property
    def a(self) -> float:
        return float(self.ends[0])

    @property
    def b(self) -> float:
        return float(self.ends[-1])

    @property
    def m(self) -> int:
        return len(self.ends) - 1

    @property
    def subintervals(self) -> int:
        return self.m * subintervals_in(self.name)

    @property
    def width(self) -> float | None:
        """Of a panel, if all are equal."""
        h = (self.b - self.a) / self.m
        return h if np.ptp(np.diff(self.ends)) < 1e-6 * h else None

    @property
    def spacing(self) -> float | None:
        return self.width and self.width / subintervals_in(self.name)

    @cached_property
    def needed(self) -> Claim | None:
        """How many equal panels the bound asks for."""
        if self.tol is None:
            return None
        (a, b), p = map(typed, self.interval or (self.a, self.b)), self.rule.order
        return panels_needed(self.largest, abs(self.rule.constant) * (b - a) ** (p + 1), p, self.tol)

    def pieces(self, x: Floats) -> Floats:
        """The polynomial that the rule integrates on the panel of each x."""
        j = np.clip(np.searchsorted(self.ends, np.ravel(x), side="right") - 1, 0, self.m - 1)
        z = (np.ravel(x) - self.ends[j]) / (self.ends[j + 1] - self.ends[j])
        basis = Barycentric(self.rule.nodes, self.rule.weights).basis(z)
        y: Floats = (basis * self.result.y[j]).sum(axis=1).reshape(np.shape(x))
        return np.where(np.isfinite(y), y, np.nan)

    @cached_property
    def outcome(self) -> Outcome:
        true = true_integral(self.f, *(self.interval or (self.a, self.b)))
        return Outcome(self.result.value, true, floor_of(self.result, self.ends, self.rule))

    @property
    def sweep(self) -> Refinement:
        return refinement(self.f, self.a, self.b, self.rule, self.outcome.true)

    @cached_property
    def largest(self) -> Claim:
        """The size of the derivative in the bound; inf if an error shows that sampling has missed it."""
        found = true_derivative(self.f, *(self.interval or (self.a, self.b)), self.rule.order)
        if found.is_proven:
            return found
        is_broken = self.outcome.exceeds(error_bound(self.rule, self.ends, found.value))
        return NO_BOUND if is_broken or self.sweep.exceeds(self.rule, found.value) else found

    @property
    def derivative(self) -> float:
        return float(self.largest.value)

    @cached_property
    def bound(self) -> Claim:
        if not self.largest.enclosure:
            value = error_bound(self.rule, self.ends, self.derivative)
            return replace(self.largest, value=value, is_bound=self.derivative < math.inf)
        (a, b), p = map(typed, self.interval or (self.a, self.b)), self.rule.order
        if self.partition == ():
            return bound_from(self.largest, abs(self.rule.constant) * (b - a) ** (p + 1) / self.m**p)
        ends, unit = whole_numbers((a, b, *(self.partition or map(typed, self.ends))))
        powers = sum((right - left) ** (p + 1) for left, right in pairwise(sorted(ends)))
        return bound_from(self.largest, abs(self.rule.constant) * Fraction(powers, unit ** (p + 1)))

    @property
    def failed(self) -> float | None:
        return failed_node(self.result.x, self.result.y)

    def on_equal_panels(self) -> Outcome:
        return replace(self.outcome, value=composite(self.f, equal_ends(self.a, self.b, self.m), self.rule).value)

    def has_equal_end_slopes(self) -> bool:
        """Of order p − 1. Then the leading terms of the panels' errors cancel."""
        slopes = self.f.derivative(self.rule.order - 1)(np.linspace(self.a, self.b, 34))
        return bool(abs(slopes[-1] - slopes[0]) <= 1e-10 * np.abs(slopes).max())
