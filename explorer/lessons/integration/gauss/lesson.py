"""Gauss quadrature: nodes at the roots of an orthogonal polynomial."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import ClassVar

import numpy as np

from explorer.lessons import statements
from explorer.lessons.integration.ends import End, is_infinite, with_change_stated
from explorer.lessons.integration.gauss import panels, words
from explorer.lessons.integration.gauss.challenges import CHALLENGES
from explorer.lessons.integration.gauss.study import Trial, outcome_of, trial_of
from explorer.lessons.integration.integral_lesson import IntegralLesson
from explorer.lessons.integration.outcome import QUESTION
from explorer.model import kinds
from explorer.model.listing import Call
from explorer.model.numerals import counted
from explorer.model.parameter import Changes
from explorer.model.scene import Action, Notice, Scene
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.integration.gauss import gauss_rule, jacobi_matrix, polynomials, stieltjes, weights_for
from explorer.numerics.integration.infinite import span
from explorer.numerics.integration.weighted import (
    UNBOUNDED,
    Weight,
    masses_of,
    recurrence_of,
    rule_of,
    weighted_reference,
    without_weight,
)
from explorer.tabular.grid import Grid

MOST_NODES = 500
_WEIGHTS = {"legendre": "Legendre", "chebyshev": "Chebyshev", "hermite": "Hermite", "laguerre": "Laguerre"}
_NEEDS_ENDS = (
    "This weight needs finite ends. Choose Laguerre for 0 to ∞, Hermite for the whole line, "
    "or Legendre with the weight as a factor of f."
)
_DIVIDED = "The function is the whole integrand, so $f$ here is that function divided by the weight."
_VIEWS = {
    "roots": ("The roots", panels.roots_view),
    "integral": ("The integral", panels.integral_view),
    "recurrence": ("The three-term recurrence", panels.recurrence_view),
    "matrix": ("The Jacobi matrix", panels.matrix_view),
    "working": ("The working", panels.working_view),
}


def _has_interval(lesson: "Gauss") -> bool:
    return lesson.weight not in UNBOUNDED


class Gauss(IntegralLesson):
    """At the roots of an orthogonal polynomial, n nodes are exact to degree 2n − 1."""

    id = "gauss"
    title = "Gauss quadrature"
    section = "4.3"
    presets: ClassVar = {
        "Four nodes, degree seven": {},
        "One node off its root": {"nodes": [-0.8611363115940526, -0.3399810435848563, 0.5, 0.8611363115940526]},
        "Example 4.10: two nodes": {"n": 2, "f": "x^3+x^2+1", "view": "integral"},
        "The three-term recurrence": {"n": 5, "f": "e^x cos(2x)", "view": "recurrence"},
        "Roots as eigenvalues: Laguerre": {"weight": "laguerre", "n": 3, "f": "sin(x)", "view": "matrix"},
        "Chebyshev: equal weights": {"weight": "chebyshev", "n": 6, "f": "1/(1+9x^2)"},
        "Hermite: the whole real line": {"weight": "hermite", "n": 7, "f": "cos(3x)", "view": "integral"},
        "A weight of your own": {"weight": "1/(1+x^2)", "a": -4, "b": 4, "n": 5, "f": "cos(x)"},
        "A singularity defeats it": {"f": "-ln(x) cos(x)", "a": 0, "view": "integral"},
        "The singularity as the weight": {"weight": "-ln(x)", "f": "cos(x)", "a": 0, "view": "integral"},
        "Nodes carried to [a, b]": {"f": "x ln(x)", "a": 1, "b": 4, "n": 3, "view": "working"},
    }
    challenges = CHALLENGES

    f = kinds.Function("1 + 9x^2 (1+x) (1-x^2)^2")
    weight = kinds.ChoiceOr(
        "legendre", "Weight", _WEIGHTS, kinds.Function("1", "Weight", symbol=r"\omega(x)"), lambda _: "1/(1+x^2)"
    )
    includes_weight = kinds.Switch(
        False,
        "The function includes the weight",
        when=lambda lesson: lesson.weight != "legendre",
        hint="It is the whole integrand, so the rule works on it divided by the weight.",
    )
    a = End(-1, "Interval", when=_has_interval)
    b = End(1, "Right end", beside=True, when=_has_interval)
    n = kinds.Integer(4, "Number of nodes", low=1, high=MOST_NODES, slider=(1, 20))
    view = kinds.Choice("roots", "Show", {word: label for word, (label, _) in _VIEWS.items()})
    nodes = kinds.maybe(kinds.Vector([0], "Nodes", most=MOST_NODES, rare=True), "the roots")

    @property
    def omega(self) -> Weight:
        a, b = span(self.a, self.b)
        return Weight(self.weight, float(a), float(b)) if _has_interval(self) else Weight(self.weight)

    def check(self) -> None:
        if _has_interval(self):
            super().check()
            if is_infinite(self.a, self.b) and self.weight != "legendre":
                raise InputError(_NEEDS_ENDS, parameter="b" if math.isinf(self.b) else "a")
        parameter = "weight"
        try:
            rule_of(self.omega, self.n)
            if self.includes_weight and self.weight != "legendre":
                without_weight(self.f, self.omega)
            parameter = "nodes"
            if self.nodes is not None:
                kinds.require_distinct(self.nodes.array)
                if len(self.nodes) != self.n:
                    raise InputError(f"Give {counted(self.n, 'node')}, or leave the field empty for the roots.")
                if np.abs(self.nodes.array).max() > 1e300:
                    raise InputError("Give nodes between −10³⁰⁰ and 10³⁰⁰.")
        except InputError as error:
            error.parameter = parameter
            raise

    def whole_integral(self, limits: Changes) -> Changes:
        return {**limits, "includes_weight": True}

    def follow(self, changes: Changes) -> Changes:
        weight, ends = changes.get("weight", self.weight), tuple(changes.get(k, getattr(self, k)) for k in "ab")
        is_stated = (
            self.includes_weight and _has_interval(self) if "a" not in changes else changes.get("includes_weight")
        )
        is_edit = "nodes" not in changes  # A stored lesson names everything, with ends that these weights ignore.
        if (
            is_stated
            and is_edit
            and weight in UNBOUNDED
            and ends != (0 if weight == "laguerre" else -math.inf, math.inf)
        ):
            text = f"This integral has other limits than the weight of {_WEIGHTS[weight]}; choose Legendre."
            raise InputError(text, parameter="weight")
        if isinstance(nodes := changes.get("nodes"), Grid):
            return {"n": len(nodes)}
        is_new = any(changes.get(name, old := getattr(self, name)) != old for name in ("n", "weight", "a", "b"))
        return {"nodes": None} if is_new else {}

    def unused(self) -> dict[str, str]:
        interval = "the whole real line" if self.weight == "hermite" else "x from 0 to ∞"
        return {} if _has_interval(self) else dict.fromkeys("ab", f"this weight belongs to {interval}")

    def scene(self) -> Scene:
        trial = trial_of(self.omega, self.n, None if self.nodes is None else tuple(self.nodes.array.tolist()))
        f, a, b = self.posed if _has_interval(self) else (self.f, self.a, self.b)
        divides = self.includes_weight and self.weight != "legendre"
        f = without_weight(f, self.omega) if divides else f
        true = weighted_reference(f, self.omega, (a, b))
        outcome, steps = outcome_of(f, trial, true), self.steps(self.n + 1)
        _, view = _VIEWS[self.view]
        code, call = self._listing(f, trial)
        scene = replace(
            view(f, trial, outcome, steps.current),
            statement=self._statement(trial, divides),
            sentence_gives_away=words.INTERPOLANTS if self._shows_f else (),
            question=QUESTION,
            formula=words.FORMULAS[self.view],
            values=words.values(trial, outcome, self._shows_f),
            notices=[*words.notices(f, trial, outcome), *[Notice("info", _DIVIDED)] * divides],
            steps=steps if self.view == "recurrence" else None,
            actions=[Action("Nodes at the roots", {"nodes": None}, on=trial.is_gauss)] * (self.view != "recurrence"),
            tables=[] if self.view == "matrix" else [panels.rule_table(trial)],
            code=code,
            call=call,
        )
        return with_change_stated(scene, f)

    @property
    def _shows_f(self) -> bool:
        return self.view not in ("recurrence", "matrix")

    def _statement(self, trial: Trial, divides: bool) -> str:
        family = _WEIGHTS[self.weight] if isinstance(self.weight, str) else ""
        if self.weight == "legendre" and self._shows_f:
            return self.statement(words.method(trial, family), "$q$ interpolates at them")
        ends = (
            span(self.a, self.b) if _has_interval(self) else (0 if self.weight == "laguerre" else -math.inf, math.inf)
        )
        if isinstance(self.weight, Formula):
            weight = statements.function(self.weight, r"\omega", on=ends)
        else:
            chebyshev = r"1/\sqrt{1-x^2}" if ends == (-1, 1) else r"1/\sqrt{(x-a)(b-x)}"
            latex = (words.OMEGAS | {"legendre": "1", "chebyshev": chebyshev})[self.weight]
            weight = rf"$\omega(x) = {latex}$ on {statements.interval(*ends)}"
        given = statements.function(self.f, r"\omega f" if divides else "f") if self._shows_f else ""
        return statements.statement(given, weight, words.method(trial, family))

    def _listing(self, f: Formula, trial: Trial) -> tuple[list[Callable[..., object]], Call]:
        code: list[Callable[..., object]] = [gauss_rule, jacobi_matrix, polynomials]
        given: dict[str, object] = {"f": f, "weight": trial.weight, "n": self.n}
        text = "t, w = gauss_rule(recurrence)\nx = weight.x(t)"
        if not trial.is_gauss:
            code, text = [weights_for, polynomials], "w = weights_for(recurrence, weight.t(x))"
            given["x"] = trial.x
        if self.view == "recurrence":
            code.insert(0, code.pop())
        if isinstance(self.weight, str):  # Its recurrence is known in closed form.
            start, given["recurrence_of"] = "recurrence = recurrence_of(weight, n)", recurrence_of
        else:
            start = "places, mass = masses_of(weight, n)\nrecurrence = stieltjes(weight.t(places), mass, n)"
            given["masses_of"] = masses_of
            code.insert(0 if self.view == "recurrence" else len(code), stieltjes)
        return code, Call(f"{start}\n{text}\nvalue = w @ f(x)\nprint(x, w, value)", **given)
