"""Runge's phenomenon, and Chebyshev's nodes as its cure."""

import math
from collections.abc import Callable
from typing import ClassVar

import numpy as np

from explorer.lessons.function_checks import limit_notices, require_interval
from explorer.lessons.interpolation import runge_plots as plots
from explorer.lessons.interpolation import runge_study as study
from explorer.lessons.interpolation import runge_sweeps as sweeps
from explorer.lessons.interpolation import runge_words as words
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Role
from explorer.model.numerals import show
from explorer.model.parameter import Changes
from explorer.model.scene import Notice, Scene, Value, below, beside
from explorer.numerics.arrays import Floats
from explorer.numerics.errors import InputError
from explorer.numerics.interpolation.node_families import FAMILIES, chebyshev_nodes, equidistant_nodes
from explorer.numerics.interpolation.polynomial_bounds import log_omega_bounds
from explorer.numerics.interpolation.polynomial_error import Interpolation, interpolate
from explorer.tabular.grid import Grid

_VIEWS = {
    "error": "The error",
    "bounds": "The three bounds",
    "omega": "The node polynomial ω",
    "lebesgue": "The Lebesgue function",
    "semicircle": "Chebyshev’s semicircle",
}
_FORMULAS = {
    "error": r"f(x) - p(x) = \frac{f^{(n)}(\xi)}{n!}\,\omega(x)",
    "bounds": r"|f - p| \le \frac{\max|f^{(n)}|}{n!}\,\max|\omega|",
    "omega": r"\omega(x) = (x - x_1) \cdots (x - x_n)",
    "lebesgue": r"\Lambda = \max\,(|\ell_1| + \cdots + |\ell_n|)",
    "semicircle": r"x_i = \frac{a+b}{2} + \frac{a-b}{2}\cos\frac{(2i-1)\pi}{2n}",
}
_WITHOUT_DERIVATIVES = r"f(x) - p(x) = f[x_1, \dots, x_n, x]\,\omega(x)"
_SINE = {"f": "sin(3x)", "a": 0, "b": "pi", "view": "bounds"}
_NARROWEST = 1e-9
"""Relative to its ends. In a narrower interval, some of 500 Chebyshev nodes would be the same double."""


class Runge(Lesson):
    """More nodes can make a polynomial worse; where they stand decides."""

    id = "runge"
    title = "Runge and Chebyshev"
    section = "2.5"
    presets: ClassVar = {
        "Example 2.10: Runge’s function": {},
        "More nodes make it worse": {"n": 21},
        "Chebyshev’s nodes cure it": {"nodes": "chebyshev", "n": 21},
        "Why: the node polynomial": {"view": "omega"},
        "Chebyshev’s semicircle": {"nodes": "chebyshev", "view": "semicircle"},
        "How data errors grow": {"view": "lebesgue"},
        "Example 2.8: the crude bound": _SINE | {"n": 20},
        "Example 2.9: the equidistant bound": _SINE | {"n": 30},
        "Rounding, not Runge": {"f": "e^x", "a": -1, "b": 1, "n": 81},
        "A kink converges slowly": {"f": "|x|", "a": -1, "b": 1, "nodes": "chebyshev"},
    }

    f = kinds.Function("1/(1+x^2)")
    a = kinds.Real(-5, "Interval")
    b = kinds.Real(5, "Right end", beside=True)
    nodes = kinds.ChoiceOr(
        "equidistant",
        "Nodes",
        {"equidistant": "Equidistant", "chebyshev": "Chebyshev"},
        kinds.Vector([0], most=study.MOST_NODES, label="Nodes"),
        lambda lesson: lesson.x,
    )
    n = kinds.Integer(11, "Number of nodes", low=1, high=study.MOST_NODES, slider=(1, 41))
    view = kinds.Choice("error", "Show", _VIEWS)
    at = kinds.maybe(kinds.Real(0, r"Point $\bar x$", rare=True))

    @property
    def family(self) -> str | None:
        return self.nodes if isinstance(self.nodes, str) else None

    @property
    def x(self) -> Floats:
        """The nodes, in their given order."""
        x: Floats = FAMILIES[self.family](self.a, self.b, self.n) if self.family else self.nodes.array
        return x

    def check(self) -> None:
        require_interval(self.a, self.b)
        if self.b - self.a < max(_NARROWEST * max(abs(self.a), abs(self.b)), 1e-300):
            raise InputError("The interval is too narrow for distinct nodes; move b further from a.", parameter="b")
        if not self.family:
            try:
                kinds.require_distinct(self.x)
                if np.abs(self.x).max() > 1e300:
                    raise InputError("Give nodes between −10³⁰⁰ and 10³⁰⁰.")
            except InputError as error:
                error.parameter = "nodes"
                raise

    def follow(self, changes: Changes) -> Changes:
        if isinstance(nodes := changes.get("nodes"), Grid):
            low, high = float(nodes.array.min()), float(nodes.array.max())
            sticks_out = low < self.a or high > self.b
            is_free = changes.get("a", low) < changes.get("b", high) and self._holds_nodes()
            return {"n": len(nodes)} | ({"a": low, "b": high} if sticks_out and is_free else {})
        if "nodes" not in changes and not self.family and (n := changes.get("n", len(self.x))) != len(self.x):
            if min(n, len(self.x)) == 1:
                return {"nodes": "equidistant"}
            # More or fewer nodes, which crowd where the user's own do.
            return {"nodes": np.quantile(self.x, np.linspace(0, 1, n))}
        return {}

    def _holds_nodes(self) -> bool:
        return bool(self.family or self.a <= self.x.min() <= self.x.max() <= self.b)

    def _gestures(self) -> plots.Nodes:
        x = self.x
        grid = Grid(x) if self.family else self.nodes
        low, high = min(float(self.a), float(x.min())), max(float(self.b), float(x.max()))

        def placed(place: float) -> float:
            return min(max(float(place), low), high)

        def move(i: int, place: float, _: float) -> Changes:
            return {"nodes": grid.with_entry(i, placed(place))}

        def add(place: float, _: float) -> Changes:
            return {"nodes": grid.inserted(int((x < place).sum()), placed(place))}

        return plots.Nodes(x, move, lambda i: {"nodes": grid.without_row(i)}, add)

    def scene(self) -> Scene:
        problem = study.Problem(self.f, float(self.a), float(self.b))
        nodes, family = self._gestures(), self.family
        n = len(nodes.x)
        at = _between_nodes(problem, n) if self.at is None else float(self.at)
        fit = study.on_family(problem, family, n) if family else study.on_nodes(problem, np.sort(nodes.x))
        if fit is None:
            return Scene(
                plots.function_plot(problem, nodes, None, at),
                "There is nothing to interpolate: $f$ has no value at any node.",
                formula=_FORMULAS[self.view],
                values=[Value(name, None, math.nan) for name in ("value", "max_error", "lebesgue")],
                notices=[Notice("error", "Choose an interval on which $f$ has finite values.")],
            )

        rival = study.on_family(problem, "equidistant" if family == "chebyshev" else "chebyshev", n)
        exact = math.nan
        if family == "equidistant" and len(fit.p.x) == n > 1 and 0 < fit.worst.height < 100 * fit.floor:
            exact = study.exact_error(self.f, self.a.exact, self.b.exact, n)
        value = float(fit.p(at))
        values = _values(problem, fit, at, value, exact)
        counts = study.counts_up_to(n)
        picture = plots.function_plot(problem, nodes, fit, at, value, "" if self.view == "error" else "$f$ and $p$")
        code: list[Callable[..., object]] = [interpolate, equidistant_nodes, chebyshev_nodes]

        match self.view:
            case "error":
                growth = sweeps.error_backdrop(problem, counts).plot(n, fit.worst.height, "Largest error against $n$")
                large, small = picture, (plots.error_plot(problem, fit, at), growth)
                sentence = words.error_sentence(problem, family, fit, rival, exact)
            case "bounds":
                factor = study.derivative_factor(problem, n)
                bounds = study.bounds(problem, n, factor)
                large = sweeps.bounds_backdrop(problem, counts).plot(n, fit.worst.height)
                small = picture, plots.error_plot(problem, fit, at, factor if self._holds_nodes() else math.nan)
                sentence = words.bounds_sentence(family, fit, bounds, exact)
                if not self._holds_nodes():
                    sentence = "The bounds are for nodes within the interval, and some of yours lie outside it."
                values = _with_bounds(values, bounds)
                code.insert(0, log_omega_bounds)
            case "omega":
                large, small = plots.omega_plot(problem, nodes), (picture, plots.error_plot(problem, fit, at))
                sentence = words.omega_sentence(family, n, study.omega_ratio(problem, nodes.x))
            case "lebesgue":
                large = plots.lebesgue_plot(problem, nodes, fit, None if family == "chebyshev" else rival)
                backdrop = sweeps.lebesgue_backdrop(problem, counts)
                small = picture, backdrop.plot(n, fit.lebesgue.height, "Lebesgue constant against $n$")
                sentence = words.lebesgue_sentence(family, fit, rival)
            case _:
                large = plots.semicircle_plot(problem, nodes)
                small = picture, plots.omega_plot(problem, nodes, "The node polynomial")
                sentence = words.semicircle_sentence(family, n)
                code.reverse()

        return Scene(
            below(large, beside(*small), weights=(5, 3)),
            sentence,
            formula=_WITHOUT_DERIVATIVES
            if self.view == "error" and study.is_rough(problem, n)
            else _FORMULAS[self.view],
            values=values,
            notices=[*self._domain_notices(problem, fit), *words.rounding_notices(problem, fit, exact)],
            code=code,
        )

    def _domain_notices(self, problem: study.Problem, fit: Interpolation) -> list[Notice]:
        notices = limit_notices(self.f, fit.p.x)
        if self.n != len(self.x):
            notices.append(Notice("info", f"The list has {len(self.x)} nodes, so $n$ = {self.n} is not used."))
        if not self._holds_nodes():
            interval = f"from {show(problem.a)} to {show(problem.b)}"
            notices.append(Notice("info", f"Not every node is in the interval. The maxima are taken only {interval}."))
        if len(fit.p.x) < len(x := self.x):
            missing = np.setdiff1d(x, fit.p.x)
            which = f"{len(missing)} nodes, which are" if missing[1:].size else f"the node {show(missing[0])}, which is"
            notices.append(Notice("warning", f"$f$ has no finite value at {which} left out."))
        elif not study.outline(problem).is_defined:
            notices.append(Notice("warning", "$f$ is undefined in part of the interval; the error is for the rest."))
        return notices


def _between_nodes(problem: study.Problem, n: int) -> float:
    """Towards the right end, halfway between two equidistant nodes, so that a node drag leaves it where it is."""
    gaps = max(n - 1, 1)
    return problem.a + (problem.b - problem.a) * (int(0.86 * gaps) + 0.5) / gaps


def _values(problem: study.Problem, fit: Interpolation, at: float, value: float, exact: float) -> list[Value]:
    lebesgue, noise = fit.lebesgue.height, float(fit.rounding(np.array(at)))
    values = [
        Value("max_error", "Largest error", fit.worst.height, Role.ERROR, text=words.error_text(fit, 5)),
        Value("lebesgue", "Lebesgue constant", lebesgue, text=show(lebesgue, 5, zeros=True)),
        Value("degree", "Degree at most", len(fit.p.x) - 1),
        Value("value", r"$p(\bar x)$", value, Role.APPROXIMATION, text=words.value_text(value, noise)),
        Value("at", None, at),
        Value("nodes", None, fit.p.x),
        Value("max_error_at", None, fit.worst.x),
        Value("rounding_floor", None, fit.floor),
        Value("cause", None, "rounding" if words.is_rounding(fit, exact) else "interpolation"),
    ]
    if not math.isnan(exact):
        values.insert(1, Value("exact_error", "Without rounding", exact, text=words.exact_text(problem, exact)))
    return values


def _with_bounds(values: list[Value], bounds: dict[str, float]) -> list[Value]:
    """The bounds take the place on show of the values that they have no bearing on."""
    kept = [Value(v.name, None, v.value) if v.name in ("lebesgue", "degree", "exact_error") else v for v in values]
    return kept + [
        Value(f"{name}_bound", title[0].upper() + title[1:], bounds[name], sweeps.ROLES[name], digits=3)
        for name, title in sweeps.BOUND_NAMES.items()
    ]
