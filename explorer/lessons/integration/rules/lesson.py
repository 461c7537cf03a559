"""Interpolatory quadrature, and the rules of Newton and Cotes."""

from dataclasses import replace
from typing import ClassVar

import numpy as np

from explorer.lessons.integration.ends import End, between_ends, is_infinite, with_change_stated
from explorer.lessons.integration.integral_lesson import IntegralLesson
from explorer.lessons.integration.outcome import QUESTION, failed_node
from explorer.lessons.integration.rules import panels, words
from explorer.lessons.integration.rules.challenges import CHALLENGES
from explorer.lessons.integration.rules.study import MOST_NODES, Applied, carried, on_unit_interval, placed
from explorer.model import kinds
from explorer.model.listing import Call
from explorer.model.parameter import Changes
from explorer.model.rounded import equal_to
from explorer.model.scene import Action, Scene
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.errors import InputError
from explorer.numerics.integration.infinite import span
from explorer.numerics.integration.newton_cotes import (
    InterpolatoryRule,
    integral_up_to,
    interpolatory_rule,
    lagrange_integrals,
    newton_cotes,
    with_roots,
    without_root,
)
from explorer.tabular.grid import Grid

_VIEWS = {
    "area": ("Weights and degree", panels.area_view),
    "basis": ("Where weights come from", panels.basis_view),
    "error": ("The error term", panels.error_view),
    "growth": ("More and more nodes", panels.growth_view),
    "tables": ("The Newton–Cotes tables", panels.tables_view),
    "map": ("The reference interval", panels.map_view),
    "working": ("The working", panels.working_view),
}
_CALL = """w = list(lagrange_integrals(z))
value = (b - a) * (to_floats(w) @ f(x))
print(*w, "give", value)"""
_MIDPOINT = {"nodes": "open", "n": 1}
_ERROR = {"f": "e^(3x)", "view": "error"}
_CLOSEST = 1e-6
"""Between two nodes, relative to the interval."""


class Rules(IntegralLesson):
    """Integrate the interpolating polynomial in place of the function."""

    id = "rules"
    title = "Newton–Cotes rules"
    section = "4.1"
    presets: ClassVar = {
        "Example 4.3: Simpson’s rule": {},
        "Example 4.1: midpoint rule": _MIDPOINT,
        "Example 4.2: trapezoidal rule": {"n": 2},
        "A weight is an area": {"view": "basis", "step": 1},
        "Example 4.4: trapezoidal error": _ERROR | {"n": 2},
        "Example 4.5: midpoint error": _ERROR | _MIDPOINT,
        "Example 4.6: Simpson’s error": _ERROR,
        "Both Newton–Cotes tables": {"view": "tables"},
        "From [0, 1] to any interval": {"view": "map", "f": "2 + sin(2x)", "a": 1, "b": 4},
        "Weights turn negative": {"n": 9},
        "More nodes make it worse": {"f": "1/(1+x^2)", "a": -5, "b": 5, "n": 11, "view": "growth"},
        "Large weights magnify rounding": {"f": "e^x", "n": 55, "view": "growth"},
        "Two nodes reach degree 3": {"f": "2 + x^2 - x^3", "a": -1, "b": 1, "nodes": ["-1/sqrt(3)", "1/sqrt(3)"]},
        "The sum written out": {"f": "x ln(x)", "a": 1, "b": 2, "n": 4, "view": "working"},
    }
    challenges = CHALLENGES

    f = kinds.Function("2 + sin(5x)")
    a = End(0, "Interval")
    b = End(1, "Right end", beside=True)
    nodes = kinds.ChoiceOr(
        "closed",
        "Nodes",
        {"closed": "Closed", "open": "Open"},
        kinds.Vector([0], "Nodes", most=MOST_NODES),
        lambda lesson: lesson.grid,
    )
    n = kinds.Integer(3, "Number of nodes", low=1, high=MOST_NODES, slider=(1, 21))
    view = kinds.Choice("area", "Show", {word: label for word, (label, _) in _VIEWS.items()})

    @property
    def rule(self) -> InterpolatoryRule:
        if isinstance(self.nodes, str):
            return newton_cotes(self.n, closed=self.nodes == "closed")
        return interpolatory_rule(on_unit_interval(self.nodes, *(end.exact for end in span(self.a, self.b))))

    @property
    def grid(self) -> Grid:
        return carried(self.rule.nodes, *span(self.a, self.b)) if isinstance(self.nodes, str) else self.nodes

    def check(self) -> None:
        super().check()
        if isinstance(self.nodes, str):
            if self.nodes == "closed" and self.n == 1:
                raise InputError(
                    "A closed rule has both ends as nodes; give at least 2, or choose open.", parameter="n"
                )
            return
        x, (a, b) = np.sort(self.nodes.array), span(self.a, self.b)
        if x[0] < a or x[-1] > b:
            raise InputError(f"The nodes must lie {between_ends(self.a, self.b)}.", parameter="nodes")
        if (close := x[1:][np.diff(x) < _CLOSEST * (b - a)]).size:
            raise InputError(f"Two nodes meet at x {equal_to(close[0])}; move or remove one.", parameter="nodes")

    def follow(self, changes: Changes) -> Changes:
        a, b, n = changes.get("a", self.a), changes.get("b", self.b), changes.get("n", self.n)
        if isinstance(nodes := changes.get("nodes"), Grid):
            x = nodes.array
            if is_infinite(a, b):
                return {"n": len(x)}
            if (x.min() < a or x.max() > b) and len(x) > 1 and "a" not in changes and "b" not in changes:
                return {"n": len(x), "a": nodes.entry(int(x.argmin())), "b": nodes.entry(int(x.argmax()))}
            ends = {"a": nodes.entry(int(x.argmin()))} if x.min() < a else {}
            return {"n": len(x)} | ends | ({"b": nodes.entry(int(x.argmax()))} if x.max() > b else {})
        if nodes is not None:
            return {"n": max(n, 2)} if nodes == "closed" else {}
        if isinstance(self.nodes, str):
            return {"nodes": "open"} if n == 1 else {}
        z = on_unit_interval(self.nodes, *(end.exact for end in span(self.a, self.b)))
        if n != self.n:
            return {"nodes": "closed" if n > 1 and {0, 1} <= set(z) else "open"}
        return {"nodes": carried(z, *span(a, b))} if (a, b) != (self.a, self.b) and a < b else {}

    def unused(self) -> dict[str, str]:
        is_listed = not isinstance(self.nodes, str) and len(self.nodes) != self.n
        return {"n": "the list of nodes decides their number"} if is_listed else {}

    def scene(self) -> Scene:
        (f, a, b), ends, exact = self.problem, span(self.a, self.b), self.rule
        with_bounds = self.view in ("error", "working")
        x = placed(exact.nodes, a, b) if isinstance(self.nodes, str) else self.nodes.array
        rule, steps = Applied(f, a, b, exact, x, ends), self.steps(len(x))
        _, view = _VIEWS[self.view]
        scene = replace(
            view(rule, panels.node_gestures(lambda: self.grid, *ends), steps.current),
            statement=self.statement(words.method(rule), "$p$ interpolates at them"),
            sentence_gives_away=() if self.view in ("basis", "tables", "map") else words.INTERPOLANT,
            question=QUESTION,
            values=words.values(rule, as_fractions=isinstance(self.nodes, str), with_bounds=with_bounds),
            notices=words.notices(rule, with_bounds=with_bounds),
            steps=steps if self.view == "basis" else None,
            actions=[Action("Use the open rule", {"nodes": "open"})] * (failed_node(x, rule.y) in (a, b)),
            code=[lagrange_integrals, with_roots, without_root, integral_up_to],
            call=Call(_CALL, f=f, a=a, b=b, z=exact.nodes, x=x, to_floats=to_floats),
        )
        return with_change_stated(scene, f)
