"""Interpolatory quadrature, and the rules of Newton and Cotes."""

import math
from fractions import Fraction
from typing import ClassVar

import numpy as np

from explorer.lessons.integration import rules_panels as panels
from explorer.lessons.integration import rules_words as words
from explorer.lessons.integration.common import failed_node, node_notices, reference_notices, require_room
from explorer.lessons.integration.rules_study import MOST_NODES, Applied, placed
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Role
from explorer.model.numerals import show
from explorer.model.parameter import Changes
from explorer.model.scene import Action, Scene, Value, below, beside, or_wide
from explorer.numerics.arithmetic import to_float
from explorer.numerics.errors import InputError
from explorer.numerics.integration.newton_cotes import (
    InterpolatoryRule,
    interpolatory_rule,
    newton_cotes,
    table_constant,
)
from explorer.numerics.number import Number
from explorer.tabular.grid import Grid

_VIEWS = {
    "area": "Weights and degree",
    "basis": "Where weights come from",
    "error": "The error term",
    "growth": "More and more nodes",
    "tables": "The Newton–Cotes tables",
    "map": "The reference interval",
}
_RULE = r"\int_a^b f\,dx \approx (b-a)\sum_{i=1}^n \hat w_i\, f(x_i)"
_MIDPOINT = {"nodes": "open", "n": 1}
_ERROR = {"f": "e^(3x)", "view": "error"}
_CLOSEST = 1e-6
"""Between two nodes, relative to the interval."""
_FINEST = 2**72
"""Nodes with a longer common denominator are rounded to this one, far below what doubles resolve."""
_SIZES = (5, 3.4)


class Rules(Lesson):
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
    }

    f = kinds.Function("2 + sin(5x)")
    a = kinds.Real(0, "Interval")
    b = kinds.Real(1, "Right end", beside=True)
    nodes = kinds.ChoiceOr(
        "closed",
        "Nodes",
        {"closed": "Closed", "open": "Open"},
        kinds.Vector([0], "Nodes", most=MOST_NODES),
        lambda lesson: lesson.grid,
    )
    n = kinds.Integer(3, "Number of nodes", low=1, high=MOST_NODES, slider=(1, 21))
    view = kinds.Choice("area", "Show", _VIEWS)

    @property
    def rule(self) -> InterpolatoryRule:
        if isinstance(self.nodes, str):
            return newton_cotes(self.n, closed=self.nodes == "closed")
        return interpolatory_rule(self._z())

    @property
    def grid(self) -> Grid:
        return self._carried(self.a, self.b) if isinstance(self.nodes, str) else self.nodes

    def _z(self) -> tuple[Fraction, ...]:
        """The nodes on [0, 1]."""
        if isinstance(self.nodes, str):
            return self.rule.nodes
        a, b = self.a.exact, self.b.exact
        z = tuple(min(max((x - a) / (b - a), Fraction(0)), Fraction(1)) for x in self.nodes.exact)
        if math.lcm(*(z_i.denominator for z_i in z)) > _FINEST:
            return tuple(Fraction(round(z_i * _FINEST), _FINEST) for z_i in z)
        return z

    def _carried(self, a: Number, b: Number) -> Grid:
        """The nodes on another interval: fractions where those are short."""
        z = self._z()
        x = [a.exact + (b.exact - a.exact) * z_i for z_i in z]
        nearest = placed(z, float(a), float(b)).tolist()
        is_short = [x_i.denominator < 1000 and abs(x_i) < 10**6 and 1000 % x_i.denominator for x_i in x]
        return Grid([x[i] if is_short[i] else nearest[i] for i in range(len(z))])

    def check(self) -> None:
        require_room(self.a, self.b)
        if isinstance(self.nodes, str):
            if self.nodes == "closed" and self.n == 1:
                raise InputError(
                    "A closed rule has both ends as nodes; give at least 2, or choose open.", parameter="n"
                )
            return
        x = np.sort(self.nodes.array)
        if x[0] < self.a or x[-1] > self.b:
            raise InputError("The nodes must lie between a and b.", parameter="nodes")
        if (close := x[1:][np.diff(x) < _CLOSEST * (self.b - self.a)]).size:
            raise InputError(f"Two nodes meet at x = {show(close[0])}; move or remove one.", parameter="nodes")

    def follow(self, changes: Changes) -> Changes:
        a, b, n = changes.get("a", self.a), changes.get("b", self.b), changes.get("n", self.n)
        if isinstance(nodes := changes.get("nodes"), Grid):
            x = nodes.array
            if (x.min() < a or x.max() > b) and len(x) > 1 and "a" not in changes and "b" not in changes:
                return {"n": len(x), "a": nodes.entry(int(x.argmin())), "b": nodes.entry(int(x.argmax()))}
            ends = {"a": nodes.entry(int(x.argmin()))} if x.min() < a else {}
            return {"n": len(x)} | ends | ({"b": nodes.entry(int(x.argmax()))} if x.max() > b else {})
        if nodes is not None:
            return {"n": max(n, 2)} if nodes == "closed" else {}
        if isinstance(self.nodes, str):
            return {"nodes": "open"} if n == 1 else {}
        if n != self.n:
            return {"nodes": "closed" if n > 1 and self._has_both_ends() else "open"}
        return {"nodes": self._carried(a, b)} if (a, b) != (self.a, self.b) and a < b else {}

    def unused(self) -> dict[str, str]:
        is_listed = not isinstance(self.nodes, str) and len(self.nodes) != self.n
        return {"n": "the list of nodes decides their number"} if is_listed else {}

    def _has_both_ends(self) -> bool:
        return self.nodes == "closed" if isinstance(self.nodes, str) else {0, 1} <= set(self._z())

    def _gestures(self) -> panels.Gestures:
        def inside(place: float) -> float:
            return self.a if place <= self.a else self.b if place >= self.b else place

        def add(place: float, _: float) -> Changes:
            if inside(place) in self.grid.array:
                return {}
            return {"nodes": self.grid.inserted(int((self.grid.array < place).sum()), inside(place))}

        return panels.Gestures(
            lambda i, place, _: {"nodes": self.grid.with_entry(i, inside(place))},
            lambda i: {"nodes": self.grid.without_row(i)},
            add,
        )

    def scene(self) -> Scene:
        a, b, exact = float(self.a), float(self.b), self.rule
        x = placed(exact.nodes, a, b) if isinstance(self.nodes, str) else self.nodes.array
        rule, gestures = Applied(self.f, a, b, exact, x), self._gestures()
        picture, side_picture = (panels.picture(rule, gestures, title) for title in ("", "The area under $p$"))
        formula, steps = _RULE, None

        match self.view:
            case "area":
                layout = below(picture, beside(panels.weights_plot(rule), panels.monomial_table(rule)), weights=_SIZES)
                sentence = words.area_sentence(rule)
            case "basis":
                steps = self.steps(rule.n)
                small = beside(panels.weights_plot(rule, steps.current), side_picture)
                layout = below(panels.basis_plot(rule, gestures, steps.current), small, weights=_SIZES)
                sentence = words.basis_sentence(rule, steps.current)
                formula = r"\hat w_i = \frac{1}{b-a}\int_a^b \ell_i(x)\,dx"
            case "error":
                small = beside(panels.omega_plot(rule, gestures), panels.derivative_plot(rule))
                layout = below(picture, small, weights=_SIZES)
                sentence, formula = words.error_sentence(rule), words.error_formula(rule)
            case "growth":
                small = beside(panels.weights_plot(rule), panels.growth_plot(rule, self._has_both_ends()))
                layout, sentence = below(picture, small, weights=_SIZES), words.growth_sentence(rule)
            case "tables":
                tables = [panels.newton_cotes_table(family, rule) for family in ("closed", "open")]
                layout = or_wide(below(*tables, side_picture), beside(below(*tables), side_picture, weights=(5, 2)))
                sentence = words.table_sentence(rule)
            case _:
                layout = below(panels.map_plot(rule), beside(side_picture, panels.node_table(rule)), weights=_SIZES)
                sentence = (
                    f"The nodes move with the interval, and each weight is multiplied by $b - a$ = {show(b - a)}."
                )
                formula = r"x_i = a + (b-a)\,\hat z_i, \quad w_i = (b-a)\,\hat w_i"

        notices = node_notices(self.f, x, rule.y, a, b) + reference_notices(rule.outcome.true)
        fails_at_end = failed_node(x, rule.y) in (a, b)
        return Scene(
            layout,
            sentence,
            formula=formula,
            values=self._results(rule),
            notices=notices,
            steps=steps,
            actions=[Action("Use the open rule", {"nodes": "open"})] * fails_at_end,
            code=[interpolatory_rule, newton_cotes],
        )

    def _results(self, applied: Applied) -> list[Value]:
        rule, view = applied.rule, self.view
        values = [
            *applied.outcome.values(),
            Value("degree", "Exact to degree", rule.degree),
            Value("weights", None, rule.weights if isinstance(self.nodes, str) else applied.weights),
            Value("nodes", None, applied.x),
            Value(
                "amplification",
                None if view == "error" else r"$\sum|\hat w_i|$",
                to_float(rule.amplification),
                digits=4,
            ),
        ]
        if applied.family:
            values.append(Value("error_constant", None, table_constant(applied.n, closed=applied.family == "closed")))
        if view == "error":
            is_sharper = applied.has_error_term and rule.degree >= applied.n
            for name, label, bound in (
                ("bound", "Bound", applied.bound),
                ("crude_bound", "Bound (4.7)" if is_sharper else None, applied.crude_bound),
            ):
                values.append(
                    Value(name, label, bound, Role.GUIDE, digits=4, text=None if bound < math.inf else "none")
                )
        return values
