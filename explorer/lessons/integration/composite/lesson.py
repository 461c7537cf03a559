"""Composite rules: one simple rule on many panels."""

from dataclasses import replace
from typing import ClassVar

import numpy as np

from explorer.lessons.function_checks import require_room
from explorer.lessons.gestures import short_across
from explorer.lessons.integration.composite import words
from explorer.lessons.integration.composite.panels import Run, order_view, panels_view, shared_view
from explorer.lessons.integration.composite.study import MOST_PANELS
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.parameter import Changes
from explorer.model.scene import Action, Scene
from explorer.numerics.arrays import Floats
from explorer.numerics.errors import InputError
from explorer.numerics.integration.composite import RULES, composite, error_bound, panel_rule
from explorer.numerics.integration.placement import equal_ends
from explorer.tabular.grid import Grid

_VIEWS = {"panels": "Panels", "shared": "Weights", "order": "Order"}
_SCENES = {"panels": panels_view, "shared": shared_view, "order": order_view}
_CALL = """value = composite(f, ends, rule).value
print(value, "with an error of at most", error_bound(rule, ends, derivative))"""
_EXAMPLE = {"f": "x^4", "partition": "0, 1/4, 1/2, 1"}
_ROOT = {"f": "sqrt(x)", "b": 1, "rule": "simpson"}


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
    panels = kinds.Integer(4, "Panels", low=1, high=MOST_PANELS, slider=(1, 64))
    view = kinds.Choice("panels", "Show", _VIEWS)
    partition = kinds.maybe(
        kinds.Vector([0, 1], "Ends of the panels", fewest=2, most=MOST_PANELS + 1, rare=True, hint="From a to b."),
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
            ends = np.interp((self.ends - self.a) / (self.b - self.a), (0, 1), (a, b))
            return {"partition": [a, *short_across(ends[1:-1], 10 * np.diff(ends).min()), b]}
        return {}

    def unused(self) -> dict[str, str]:
        return {} if self.rule == "gauss" else {"n": "it counts the nodes of the rule gauss; give panels instead"}

    def scene(self) -> Scene:
        ends, rule = self.ends, panel_rule(self.rule, self.n)
        partition = () if self.partition is None else tuple(self.partition.exact)
        run = Run(self.f, rule, ends, composite(self.f, ends, rule), (self.a, self.b), partition)
        view = _SCENES[self.view](run, self.rule, self.partition is not None)
        actions = [Action("Equal panels", {"partition": None}, on=self.partition is None)]
        if run.failed in (run.a, run.b):
            actions.append(Action("Use the midpoint rule", {"rule": "midpoint"}))
        return replace(
            view,
            sentence=words.failure_sentence(run) or view.sentence,
            values=words.values(run),
            notices=words.notices(run),
            actions=actions,
            code=[composite, error_bound],
            call=Call(_CALL, f=self.f, ends=ends, rule=rule, derivative=run.derivative),
        )
