"""A composite rule on one partition, with its error, its bound and its order."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from explorer.lessons.integration.outcome import Outcome, failed_node
from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.integration.composite import PanelRule, Quadrature, composite, error_bound, largest_derivative
from explorer.numerics.integration.composite_error import Refinement, floor_of, refinement
from explorer.numerics.integration.placement import equal_ends
from explorer.numerics.integration.reference import reference
from explorer.numerics.interpolation.barycentric import Barycentric

MOST_PANELS = 10_000


@dataclass(frozen=True, eq=False)
class Study:
    f: Formula
    rule: PanelRule
    ends: Floats
    result: Quadrature

    @property
    def a(self) -> float:
        return float(self.ends[0])

    @property
    def b(self) -> float:
        return float(self.ends[-1])

    @property
    def m(self) -> int:
        return len(self.ends) - 1

    def pieces(self, x: Floats) -> Floats:
        """The polynomial that the rule integrates on the panel of each x."""
        j = np.clip(np.searchsorted(self.ends, np.ravel(x), side="right") - 1, 0, self.m - 1)
        z = (np.ravel(x) - self.ends[j]) / (self.ends[j + 1] - self.ends[j])
        basis = Barycentric(self.rule.nodes, self.rule.weights).basis(z)
        y: Floats = (basis * self.result.y[j]).sum(axis=1).reshape(np.shape(x))
        return np.where(np.isfinite(y), y, np.nan)

    @cached_property
    def outcome(self) -> Outcome:
        return Outcome(
            self.result.value, reference(self.f, self.a, self.b), floor_of(self.result, self.ends, self.rule)
        )

    @property
    def sweep(self) -> Refinement:
        return refinement(self.f, self.a, self.b, self.rule)

    @cached_property
    def derivative(self) -> float:
        """The largest size of the one in the bound; inf if an error shows that sampling has missed it."""
        found = largest_derivative(self.f, self.a, self.b, self.rule.order)
        is_broken = self.outcome.exceeds(error_bound(self.rule, self.ends, found))
        return math.inf if is_broken or self.sweep.exceeds(self.rule, found) else found

    @cached_property
    def bound(self) -> float:
        return error_bound(self.rule, self.ends, self.derivative)

    @property
    def failed(self) -> float | None:
        return failed_node(self.result.x, self.result.y)

    def on_equal_panels(self) -> Outcome:
        return replace(self.outcome, value=composite(self.f, equal_ends(self.a, self.b, self.m), self.rule).value)

    def has_equal_end_slopes(self) -> bool:
        """Of order p − 1. Then the leading terms of the panels' errors cancel."""
        slopes = self.f.derivative(self.rule.order - 1)(np.linspace(self.a, self.b, 34))
        return bool(abs(slopes[-1] - slopes[0]) <= 1e-10 * np.abs(slopes).max())
