"""Composite rules: one simple rule on many panels."""

import math
from typing import ClassVar

import numpy as np

from explorer.lessons.integration import composite_plots as plots
from explorer.lessons.integration.common import (
    Outcome,
    derivative_symbol,
    failed_node,
    node_notices,
    reference_notices,
    require_room,
)
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Role
from explorer.model.numerals import counted, show
from explorer.model.parameter import Changes
from explorer.model.scene import Action, Scene, Value, below, beside
from explorer.numerics.arrays import Floats
from explorer.numerics.errors import InputError
from explorer.numerics.integration.composite import (
    RULES,
    PanelRule,
    composite,
    error_bound,
    largest_derivative,
    panel_rule,
)
from explorer.numerics.integration.composite_error import PANEL_COUNTS, Refinement, floor_of, refinement
from explorer.numerics.integration.placement import equal_ends
from explorer.numerics.integration.reference import reference
from explorer.tabular.grid import Grid

_VIEWS = {"panels": "Panels", "shared": "Weights", "order": "Order"}
_SUMS = {
    "midpoint": r"\sum_{j=1}^m h_j\, f(x_{j+1/2})",
    "trapezoid": r"\sum_{j=1}^m \frac{h_j}{2}\,(f_j + f_{j+1})",
    "simpson": r"\sum_{j=1}^m \frac{h_j}{6}\,(f_j + 4f_{j+1/2} + f_{j+1})",
}
_GENERAL_SUM = r"\sum_{j=1}^m \sum_{i=1}^n w_{ji}\, f(x_{ji})"
_EXAMPLE = {"f": "x^4", "partition": "0, 1/4, 1/2, 1"}
_ROOT = {"f": "sqrt(x)", "b": 1, "rule": "simpson"}
_CLOSE = 0.25
"""A measured order within this of the rule's agrees with it."""


class Composite(Lesson):
    """A simple rule on many narrow panels converges at a known rate."""

    id = "composite"
    title = "Composite rules"
    section = "4.2"
    presets: ClassVar = {
        "Four trapezoids": {},
        "Example 4.7: composite midpoint": _EXAMPLE | {"rule": "midpoint"},
        "Example 4.8: composite trapezoid": _EXAMPLE,
        "Example 4.9: composite Simpson": _EXAMPLE | {"rule": "simpson"},
        "Neighbours share their ends": {"rule": "simpson", "view": "shared"},
        "Simpson’s rule has order 4": {"rule": "simpson", "view": "order"},
        "A square root lowers the order": _ROOT | {"view": "order"},
        "Narrow panels where f is hard": _ROOT | {"partition": "0, 0.02, 0.12, 0.42, 1"},
        "Periodic: faster than any order": {"f": "e^(cos(x))", "b": "2pi", "view": "order"},
        "sin(x)/x: a limit at a node": {"f": "sin(x)/x", "rule": "simpson"},
        "A pole at a node": {"f": "1/sqrt(x)", "b": 1},
    }

    f = kinds.Function("2 + x sin(3x)")
    a = kinds.Real(0, "Interval")
    b = kinds.Real(2, "Right end", beside=True)
    rule = kinds.Choice("trapezoid", "Rule", RULES)
    n = kinds.Integer(2, "Nodes in a panel", low=1, high=8, when=lambda lesson: lesson.rule == "gauss")
    panels = kinds.Integer(4, "Panels", low=1, high=plots.MOST_PANELS, slider=(1, 64))
    view = kinds.Choice("panels", "Show", _VIEWS)
    partition = kinds.maybe(
        kinds.Vector(
            [0, 1], "Ends of the panels", fewest=2, most=plots.MOST_PANELS + 1, rare=True, hint="From a to b."
        ),
        "equal panels",
    )

    @property
    def ends(self) -> Floats:
        if self.partition is None:
            return equal_ends(float(self.a), float(self.b), self.panels)
        return np.union1d(self.partition.array, (self.a, self.b))

    def check(self) -> None:
        if self.partition is not None:
            x = self.partition.array
            if len(np.unique(x)) < len(x):
                raise InputError("Two ends of panels are the same; move or remove one.", parameter="partition")
            if self.a < self.b and not -1e300 <= self.a <= x.min() <= x.max() <= self.b:
                raise InputError("The ends of the panels must lie between a and b.", parameter="partition")
        require_room(self.a, self.b)

    def follow(self, changes: Changes) -> Changes:
        a, b = changes.get("a", self.a), changes.get("b", self.b)
        if isinstance(partition := changes.get("partition"), Grid):
            x, moved = partition.array, {}
            if "a" not in changes and x.min() != a:
                a = moved["a"] = partition.entry(int(x.argmin()))
            if "b" not in changes and x.max() != b:
                b = moved["b"] = partition.entry(int(x.argmax()))
            return moved | {"panels": max(len(np.union1d(x, (a, b))) - 1, 1)}
        if self.partition is None or "partition" in changes:
            return {}
        if changes.get("panels", self.panels) != self.panels:
            return {"partition": None}
        if (a, b) != (self.a, self.b) and a < b:
            return {"partition": np.interp((self.ends - self.a) / (self.b - self.a), (0, 1), (a, b))}
        return {}

    def unused(self) -> dict[str, str]:
        return {} if self.rule == "gauss" else {"n": "it counts the nodes of the rule gauss; give panels instead"}

    def scene(self) -> Scene:
        f, a, b, ends = self.f, float(self.a), float(self.b), self.ends
        rule = panel_rule(self.rule, self.n)
        run = plots.Run(f, rule, ends, result := composite(f, ends, rule))
        outcome = Outcome(result.value, reference(f, a, b), floor_of(result, ends, rule))
        sweep, derivative = refinement(f, a, b, rule), largest_derivative(f, a, b, rule.order)
        if outcome.exceeds(error_bound(rule, ends, derivative)) or sweep.exceeds(rule, derivative):
            derivative = math.inf
        bound = error_bound(rule, ends, derivative)
        failed = failed_node(result.x, result.y)
        formula = r"\int_a^b f\,dx \approx " + _SUMS.get(self.rule, _GENERAL_SUM)

        match self.view:
            case "panels":
                order = plots.order_plot(run, outcome, sweep, derivative, "Error against $h$")
                layout = below(plots.picture(run), beside(plots.panel_errors(run, outcome), order), weights=(5, 3.3))
                sentence = self._error_sentence(run, outcome, bound)
            case "shared":
                layout = below(plots.picture(run), plots.weights_plot(run), weights=(5, 3.6))
                sentence = _sharing_sentence(run)
            case _:
                small = beside(plots.picture(run, "The panels"), plots.halving_table(run, sweep))
                layout = below(plots.order_plot(run, outcome, sweep, derivative), small, weights=(5, 3.3))
                sentence, formula = _order_sentence(run, sweep, derivative), _bound_formula(rule)
        if failed is not None:
            sentence = f"The rule needs $f$ at $x$ = {show(failed)}, where it has no finite value."

        actions = [Action("Equal panels", {"partition": None}, on=self.partition is None)]
        if failed in (a, b):
            actions.append(Action("Use the midpoint rule", {"rule": "midpoint"}))
        return Scene(
            layout,
            sentence,
            formula=formula,
            values=[
                *outcome.values(),
                Value("evaluations", "Evaluations", result.evaluations),
                Value("order", "Measured order", sweep.order, text=plots.order_text(sweep)),
                Value("bound", "Bound", bound, Role.GUIDE, digits=4, text=None if bound < math.inf else "none"),
                Value("theoretical_order", None, rule.order),
                Value("rounding_floor", None, outcome.floor),
                Value("ends", None, ends),
            ],
            notices=[*node_notices(f, result.x, result.y, a, b), *reference_notices(outcome.true)],
            actions=actions,
            code=[composite, error_bound],
        )

    def _error_sentence(self, run: plots.Run, outcome: Outcome, bound: float) -> str:
        panels = counted(run.m, "panel")
        if not outcome.is_known:
            return f"On {panels} the sum is {show(outcome.value)}, but its error cannot be measured."
        if outcome.is_rounding:
            return f"On {panels} the rule gives the integral, up to rounding."
        miss = f"On {panels} the rule misses the integral by {outcome.error_text()}."
        equal = composite(self.f, equal_ends(run.a, run.b, run.m), run.rule) if self.partition is not None else None
        if equal is not None and (rival := Outcome(equal.value, outcome.true, outcome.floor)).is_known:
            verdict = "give it up to rounding" if rival.is_rounding else f"miss it by {rival.error_text()}"
            return f"{miss} Equal panels {verdict}."
        if bound == math.inf:
            return f"{miss} No bound follows from ${derivative_symbol(run.rule.order)}$."
        return f"{miss} The bound allows {show(bound, 3)}."


def _bound_formula(rule: PanelRule) -> str:
    size, p = 1 / abs(rule.constant), rule.order
    factor = rf"\frac{{b-a}}{{{size}}}" if size.denominator == 1 and size < 10**7 else r"C\,(b-a)"
    return rf"|E| \le {factor}\,h^{{{p}}}\,\max|{derivative_symbol(p)}|"


def _sharing_sentence(run: plots.Run) -> str:
    count, apart = run.result.evaluations, run.result.x.size
    if not run.rule.is_closed:
        return f"No node of an open rule lies at the end of a panel, so none is shared: {counted(count, 'evaluation')}."
    if run.m == 1:
        return f"A single panel shares none of its {count} nodes. Click to split it."
    return (
        f"Where panels meet, one value of $f$ takes both weights: {show(count)} evaluations instead of {show(apart)}."
    )


def _order_sentence(run: plots.Run, sweep: Refinement, derivative: float) -> str:
    p, order = run.rule.order, sweep.order
    if np.isnan(sweep.errors).all():
        return f"For a smooth $f$ this rule has order {p}. Here no error can be measured."
    if order is None:
        above = np.flatnonzero(sweep.errors > sweep.floors)
        if not above.size:
            return "The rule gives this integral up to rounding for each $h$ shown, so there is no order to measure."
        if above[-1] + 1 < len(PANEL_COUNTS) and np.isfinite(sweep.errors).all():
            return (
                f"With {PANEL_COUNTS[above[-1] + 1]} panels only rounding is left, too soon to measure the order {p}."
            )
        return f"Too few errors stand clear of rounding to measure the order {p}."
    measured = f"The measured order is {plots.order_text(sweep)}"
    if abs(order - p) <= _CLOSE:
        return f"{measured}, and theory gives {p}: halving $h$ divides the error by about {show(2**p)}."
    if derivative == math.inf:
        return (
            f"{measured}, not {p}: the theory needs a continuous ${derivative_symbol(p)}$, and this $f$ is too rough."
        )
    slopes = run.f.derivative(p - 1)(np.linspace(run.a, run.b, 34))
    if order > p and abs(slopes[-1] - slopes[0]) <= 1e-10 * np.abs(slopes).max():
        lead = measured if sweep.is_steady else f"The slope steepens to about {order:.0f}"
        return (
            f"{lead}, above {p}: ${derivative_symbol(p - 1)}$ is the same at both ends, "
            f"so the $h^{{{p}}}$ terms of the panels cancel."
        )
    if np.isnan(sweep.slopes[-1]):
        return f"{measured}, not {p}: the error reaches rounding before its slope has settled."
    return f"{measured}, not {p}: even {show(PANEL_COUNTS[-1])} panels are too wide for the slope to settle."
