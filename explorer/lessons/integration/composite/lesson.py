"""Composite rules: one simple rule on many panels."""

from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from explorer.lessons import statements
from explorer.lessons.gestures import short_across
from explorer.lessons.integration.composite import words
from explorer.lessons.integration.composite.challenges import CHALLENGES
from explorer.lessons.integration.composite.counts import count_for, panels_for
from explorer.lessons.integration.composite.measured import measured_scene
from explorer.lessons.integration.composite.panels import (
    Run,
    halving_table,
    order_view,
    panels_view,
    shared_view,
    working_view,
)
from explorer.lessons.integration.composite.study import MOST_PANELS
from explorer.lessons.integration.ends import End, between_ends, is_infinite, with_change_stated
from explorer.lessons.integration.integral_lesson import IntegralLesson
from explorer.lessons.integration.outcome import QUESTION
from explorer.model import kinds
from explorer.model.listing import Call
from explorer.model.numerals import counted
from explorer.model.parameter import Changes
from explorer.model.scene import Action, Scene
from explorer.numerics.arrays import Floats
from explorer.numerics.errors import InputError
from explorer.numerics.integration.composite import RULES, composite, error_bound, panel_rule
from explorer.numerics.integration.infinite import span
from explorer.numerics.integration.placement import equal_ends
from explorer.numerics.number import Number
from explorer.tabular.grid import Grid

_VIEWS = {"panels": "Panels", "shared": "Weights", "order": "Order", "working": "The working"}
_SCENES = {"panels": panels_view, "shared": shared_view, "order": order_view, "working": working_view}
_CALL = """value = composite(f, ends, rule).value
print(value, "with an error of at most", error_bound(rule, ends, derivative))"""
_COUNTS = "subintervals", "spacing"
_SOME_POINTS = [[0, 0], [1, 2.6], [2, 4.1], [3, 4.4], [4, 3.5], [5, 3.2], [6, 3.9]]
_EXAMPLE = {"f": "x^4", "partition": "0, 1/4, 1/2, 1"}
_ROOT = {"f": "sqrt(x)", "b": 1, "rule": "simpson"}


def _has_formula(lesson: "Composite") -> bool:
    return lesson.points is None


class Composite(IntegralLesson):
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
        "A book’s Simpson with n = 4": {
            "f": "x ln(x)",
            "a": 1,
            "rule": "simpson",
            "subintervals": 4,
            "view": "working",
        },
        "Panels for a tolerance": {"f": "e^(-x^2)", "rule": "simpson", "tol": 1e-6},
        "Measured points": {"points": _SOME_POINTS},
        "To infinity": {"f": "1/(1+x^3)", "b": "inf", "rule": "simpson"},
    }
    challenges = CHALLENGES

    f = kinds.Function("2 + x sin(3x)", when=_has_formula)
    a = End(0, "Interval", when=_has_formula)
    b = End(2, "Right end", beside=True, when=_has_formula)
    rule = kinds.Choice("trapezoid", "Rule", RULES)
    n = kinds.Integer(
        2, "Nodes in a panel", low=1, high=8, when=lambda lesson: lesson.rule == "gauss" and _has_formula(lesson)
    )
    panels = kinds.Integer(4, "Panels", low=1, high=MOST_PANELS, slider=(1, 64), when=_has_formula)
    subintervals = kinds.maybe(
        kinds.Integer(
            1,
            "Or a book’s $n$, $h$",
            low=1,
            high=4 * MOST_PANELS,
            slider=False,
            when=_has_formula,
            hint="The number of subintervals between nodes. A panel of Simpson’s rule has two.",
        ),
        "n",
    )
    spacing = kinds.maybe(
        kinds.Real(
            1, "Spacing", low=1e-300, beside=True, when=_has_formula, hint="The distance between neighbouring nodes."
        ),
        "h",
    )
    view = kinds.Choice("panels", "Show", _VIEWS, when=_has_formula)
    tol = kinds.maybe(kinds.Real(1, "Tolerance", low=1e-300, when=_has_formula), "none")
    points = kinds.maybe(
        kinds.Points([[0, 0], [1, 1]], "Points", fewest=2, hint="Measured data, in place of f."), "none"
    )
    partition = kinds.maybe(
        kinds.Vector(
            [0, 1],
            "Ends of the panels",
            fewest=2,
            most=MOST_PANELS + 1,
            rare=True,
            hint="From a to b.",
            when=_has_formula,
        ),
        "equal panels",
    )

    @property
    def ends(self) -> Floats:
        a, b = map(float, span(self.a, self.b))
        return equal_ends(a, b, self.panels) if self.partition is None else np.union1d(self.partition.array, (a, b))

    def check(self) -> None:
        if self.points is not None and np.abs(self.points.array).max() > 1e300:
            raise InputError("Give points between −10³⁰⁰ and 10³⁰⁰.", parameter="points")
        if self.partition is not None:
            x, (a, b) = self.partition.array, span(self.a, self.b)
            if len(np.unique(x)) < len(x):
                raise InputError("Two ends of panels are the same; move or remove one.", parameter="partition")
            if a < b and not -1e300 <= a <= x.min() <= x.max() <= b:
                raise InputError(
                    f"The ends of the panels must lie {between_ends(self.a, self.b)}.", parameter="partition"
                )
        super().check()
        for name in _COUNTS if self.points is None else ():
            if (given := getattr(self, name)) is not None:
                m = _panels_by(name, given, self.rule, self.a, self.b)
                if m != self.panels or self.partition is not None:
                    text = f"That makes {counted(m, 'equal panel')}. Give the panels in one way only."
                    raise InputError(text, parameter=name)

    def follow(self, changes: Changes) -> Changes:
        counts = self._follow_counts(changes)
        return {**self._follow_partition({**counts, **changes}), **counts}

    def _follow_counts(self, changes: Changes) -> Changes:
        """The latest way to count wins. A book's n or h outlasts a change of the rule, as in an exercise."""
        a, b, rule = (changes.get(name, getattr(self, name)) for name in ("a", "b", "rule"))
        cleared = dict.fromkeys(_COUNTS)
        typed = [name for name in _COUNTS if changes.get(name) is not None]
        kept = [name for name in _COUNTS if name not in changes and getattr(self, name) is not None]
        if not typed and ("panels" in changes or changes.get("partition") is not None):
            return cleared
        if not (a < b and (typed or kept)) or changes.get("points", self.points) is not None:
            return {}
        name = (typed or kept)[0]
        given = changes.get(name, getattr(self, name))
        try:
            return cleared | {name: given, "panels": _panels_by(name, given, rule, a, b), "partition": None}
        except InputError:
            # A dragged end outgrows h. Anything else is for `check` to refuse.
            return cleared if not typed and changes.keys() & {"a", "b"} else cleared | {name: given}

    def _follow_partition(self, changes: Changes) -> Changes:
        ends = changes.get("a", self.a), changes.get("b", self.b)
        (a, b), (low, high) = span(*ends), span(self.a, self.b)
        if isinstance(partition := changes.get("partition"), Grid):
            x, moved = partition.array, {}
            if "a" not in changes and x.min() != a and not is_infinite(*ends):
                a = moved["a"] = partition.entry(int(x.argmin()))
            if "b" not in changes and x.max() != b and not is_infinite(*ends):
                b = moved["b"] = partition.entry(int(x.argmax()))
            return moved | {"panels": max(len(np.union1d(x, (a, b))) - 1, 1)}
        if self.partition is None or "partition" in changes:
            return {}
        if changes.get("panels", self.panels) != self.panels:
            return {"partition": None}
        if (a, b) != (low, high) and a < b:
            x = np.interp((self.ends - low) / (high - low), (0, 1), (a, b))
            return {"partition": [a, *short_across(x[1:-1], 10 * np.diff(x).min()), b]}
        return {}

    def unused(self) -> dict[str, str]:
        if self.points is not None:
            names = "f", "a", "b", "n", "panels", *_COUNTS, "partition"
            return dict.fromkeys(names, "the points take the place of the formula and its panels")
        reason = "it counts the nodes of the rule gauss; give panels instead, or subintervals for a book’s n"
        return {} if self.rule == "gauss" else {"n": reason}

    def scene(self) -> Scene:
        if self.points is not None:
            return measured_scene(self.points, self.rule, self.tol is not None)
        (f, a, b), ends, rule = self.posed, self.ends, panel_rule(self.rule, self.n)
        partition = () if self.partition is None else tuple(self.partition.exact)
        tol = None if self.tol is None else self.tol.exact
        run = Run(f, rule, ends, composite(f, ends, rule), (a, b), partition, self.rule, tol)
        view = _SCENES[self.view](run, self.rule, self.partition is not None)
        actions = [Action("Equal panels", {"partition": None}, on=self.partition is None)]
        actions.append(Action("Measured points in place of f", {"points": _SOME_POINTS}))
        if run.failed in (run.a, run.b):
            actions.append(Action("Use the midpoint rule", {"rule": "midpoint"}))
        if run.needed and (m := run.needed.value) and m <= MOST_PANELS:
            actions.append(Action(f"Take {counted(m, 'panel')}", {"panels": m, "partition": None}, on=m == run.m))
        scene = replace(
            view,
            sentence=words.failure_sentence(run) or view.sentence,
            statement=self.statement(
                words.rule_name(self.rule, self.n),
                words.partition(run),
                "" if self.tol is None else f"tolerance {statements.number(self.tol)}",
            ),
            sentence_gives_away=() if self.view == "shared" else (words.RULE, words.ERRORS, *words.bound_entries(run)),
            question="By what factor does halving $h$ divide the error?" if self.view == "order" else QUESTION,
            values=words.values(run, self.view == "order" or (self.view == "panels" and self.tol is None)),
            notices=words.notices(run),
            actions=actions,
            tables=[halving_table(run, run.sweep)],
            code=[composite, error_bound],
            call=Call(_CALL, f=f, ends=ends, rule=rule, derivative=run.derivative),
        )
        return with_change_stated(scene, f)


def _panels_by(name: str, given: Any, rule: str, a: Number, b: Number) -> int:
    low, high = span(a, b)
    return panels_for(rule, count_for(high.exact - low.exact, given.exact) if name == "spacing" else given, name)
