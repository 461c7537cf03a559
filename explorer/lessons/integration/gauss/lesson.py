"""Gauss quadrature: nodes at the roots of an orthogonal polynomial."""

from collections.abc import Callable
from typing import ClassVar

import numpy as np

from explorer.lessons.function_checks import limit_notices
from explorer.lessons.integration import gauss_panels as panels
from explorer.lessons.integration.common import Outcome, failed_node, reference_notices, require_room
from explorer.lessons.integration.gauss_study import Trial, outcome_of, trial_of
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.numerals import counted, show
from explorer.model.parameter import Changes
from explorer.model.scene import Action, Layout, Notice, Scene, Value, below, beside
from explorer.numerics.errors import InputError
from explorer.numerics.integration.gauss import exactness, gauss_rule, jacobi_matrix, polynomials, stieltjes
from explorer.numerics.integration.weighted import UNBOUNDED, Weight, rule_of
from explorer.tabular.grid import Grid

MOST_NODES = 500
_WEIGHTS = {"legendre": "Legendre", "chebyshev": "Chebyshev", "hermite": "Hermite", "laguerre": "Laguerre"}
_VIEWS = {
    "roots": "The roots",
    "integral": "The integral",
    "recurrence": "The three-term recurrence",
    "matrix": "The Jacobi matrix",
}
_RULE = r"\int \omega f\,dx \approx \sum_{i=1}^{n} w_i f(x_i)"
_FORMULAS = {
    "roots": _RULE,
    "integral": _RULE,
    "recurrence": r"p_j = (x - \delta_j)\,p_{j-1} - \gamma_j^2\,p_{j-2}",
    "matrix": r"p_n(x) = \det(xI - J_n)",
}


def _has_interval(lesson: "Gauss") -> bool:
    return lesson.weight not in UNBOUNDED


class Gauss(Lesson):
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
    }

    f = kinds.Function("1 + 9x^2 (1+x) (1-x^2)^2")
    weight = kinds.ChoiceOr(
        "legendre", "Weight", _WEIGHTS, kinds.Function("1", "Weight", symbol=r"\omega(x)"), lambda _: "1/(1+x^2)"
    )
    a = kinds.Real(-1, "Interval", when=_has_interval)
    b = kinds.Real(1, "Right end", beside=True, when=_has_interval)
    n = kinds.Integer(4, "Number of nodes", low=1, high=MOST_NODES, slider=(1, 20))
    view = kinds.Choice("roots", "Show", _VIEWS)
    nodes = kinds.maybe(kinds.Vector([0], "Nodes", most=MOST_NODES, rare=True), "the roots")

    @property
    def omega(self) -> Weight:
        return Weight(self.weight, float(self.a), float(self.b)) if _has_interval(self) else Weight(self.weight)

    def check(self) -> None:
        if _has_interval(self):
            require_room(self.a, self.b)
        parameter = "weight"
        try:
            rule_of(self.omega, self.n)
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

    def follow(self, changes: Changes) -> Changes:
        if isinstance(nodes := changes.get("nodes"), Grid):
            return {"n": len(nodes)}
        is_new = any(changes.get(name, old := getattr(self, name)) != old for name in ("n", "weight", "a", "b"))
        return {"nodes": None} if is_new else {}

    def unused(self) -> dict[str, str]:
        interval = "the whole real line" if self.weight == "hermite" else "x from 0 to ∞"
        return {} if _has_interval(self) else dict.fromkeys("ab", f"this weight belongs to {interval}")

    def scene(self) -> Scene:
        trial = trial_of(self.omega, self.n, None if self.nodes is None else tuple(self.nodes.array.tolist()))
        outcome = outcome_of(self.f, trial)
        code: list[Callable[..., object]] = [gauss_rule, jacobi_matrix, polynomials, stieltjes, exactness]
        steps = None
        layout: Layout
        match self.view:
            case "roots":
                nodes = below(panels.integral_plot(self.f, trial), panels.roots_plot(trial), weights=(5, 3))
                layout = beside(nodes, below(panels.exactness_plot(trial), panels.weights_plot(trial)), weights=(5, 3))
                sentence = f"{_exactness_sentence(trial)} {_effect_sentence(outcome)}".rstrip()
            case "integral":
                small = beside(panels.convergence_plot(self.f, trial, outcome), panels.exactness_plot(trial))
                layout = below(panels.integral_plot(self.f, trial), small, weights=(5, 3))
                sentence = _integral_sentence(trial, outcome)
            case "recurrence":
                steps = self.steps(self.n + 1)
                j = steps.current
                layout = beside(panels.recurrence_plot(trial, j), panels.recurrence_table(trial, j), weights=(5, 3))
                sentence = _recurrence_sentence(trial, j)
                code.insert(0, code.pop(3))
            case _:
                small = beside(panels.roots_plot(trial), panels.rule_table(trial))
                layout = below(panels.matrix_panel(trial), small)
                sentence = _matrix_sentence(trial)
        return Scene(
            layout,
            sentence,
            formula=_FORMULAS[self.view],
            values=[
                Value("degree", "Exact to degree", trial.degree),
                Value("nodes", "Nodes" if self.n <= 2 else None, trial.x, digits=5),
                Value("weights", "Weights" if self.n <= 2 else None, trial.w, digits=5),
                *outcome.values(),
                Value("delta", None, trial.delta),
                Value("gamma_squared", None, trial.gamma**2),
                Value("error_constant", None, trial.error_constant),
            ],
            notices=self._notices(trial, outcome),
            steps=steps,
            actions=[Action("Nodes at the roots", {"nodes": None}, on=trial.is_gauss)] * (self.view != "recurrence"),
            tables=[] if self.view == "matrix" else [panels.rule_table(trial)],
            code=code,
        )

    def _notices(self, trial: Trial, outcome: Outcome) -> list[Notice]:
        notices = reference_notices(outcome.true) + limit_notices(self.f, trial.x)
        if (place := failed_node(trial.x, self.f(trial.x))) is not None:
            notices.append(Notice("error", f"$f$ has no finite value at the node $x$ = {show(place)}."))
        if trial.degree < self.n - 1:
            notices.append(Notice("warning", "With these nodes, rounding spoils the solution of $Pw = g$."))
        return notices


def _exactness_sentence(trial: Trial) -> str:
    n = len(trial.x)
    if trial.degree == 2 * n - 1:
        nodes = "One node at the root" if n == 1 else f"{n} nodes at the roots"
        return f"{nodes} of $p_{{{n}}}$ {'is' if n == 1 else 'are'} exact to degree {2 * n - 1}."
    if trial.degree < 0:
        return "With these nodes, the computed weights do not even integrate a constant."
    return f"Off the roots, the best weights reach only degree {trial.degree}, not {2 * n - 1}."


def _effect_sentence(outcome: Outcome) -> str:
    if not outcome.is_known:
        return ""
    if outcome.is_rounding:
        return "Here $f$ and its interpolant $q$ have the same integral."
    return f"On this $f$ the error is {outcome.error_text()}."


def _integral_sentence(trial: Trial, outcome: Outcome) -> str:
    start = f"With {counted(len(trial.x), 'node')}, the rule"
    if not np.isfinite(outcome.value):
        return f"{start} has no finite value."
    if not outcome.is_known:
        return f"{start} gives {show(outcome.value)}, but there is no sure integral to compare it with."
    if outcome.is_rounding:
        return f"{start} is exact up to rounding: $f$ and its interpolant $q$ have the same integral."
    return f"{start} integrates the interpolant $q$ in place of $f$, and misses by {outcome.error_text()}."


def _recurrence_sentence(trial: Trial, j: int) -> str:
    if j == 0:
        return "The recurrence starts from $p_0 = 1$. Each step multiplies by $x$, and removes what is not orthogonal."
    if j == 1:
        return rf"$p_1$ has its root at the weight’s centre of mass, $\delta_1$ = {show(trial.delta[0])}."
    return (
        f"$p_{{{j}}}$ needs only the two polynomials before it, yet is orthogonal to all of lower degree. "
        f"Its {j} roots interlace those of $p_{{{j - 1}}}$."
    )


def _matrix_sentence(trial: Trial) -> str:
    n = len(trial.x)
    if not trial.is_gauss:
        return _exactness_sentence(trial)
    return (
        rf"$J_{{{n}}}$ has the $\delta_j$ on its diagonal and the $\gamma_j$ beside it. "
        f"Its eigenvalues are the roots of $p_{{{n}}}$, and so the nodes."
    )
