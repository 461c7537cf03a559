"""Runge's phenomenon, and Chebyshev's nodes as its cure."""

import math
from typing import ClassVar

import numpy as np

from explorer.lessons.function_checks import require_room
from explorer.lessons.interpolation.runge import words
from explorer.lessons.interpolation.runge.challenges import CHALLENGES
from explorer.lessons.interpolation.runge.claims import Claims
from explorer.lessons.interpolation.runge.panels import along_x, views
from explorer.lessons.interpolation.runge.study import Problem, Study, between_nodes, measure
from explorer.lessons.interpolation.sizes import MOST_NODES
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.parameter import Changes
from explorer.model.scene import Scene, Value
from explorer.numerics.arrays import Floats, greatest, least
from explorer.numerics.errors import InputError
from explorer.numerics.interpolation.node_families import FAMILIES, chebyshev_nodes, equidistant_nodes
from explorer.numerics.interpolation.polynomial_bounds import log_omega_bounds
from explorer.numerics.interpolation.polynomial_error import polynomial_and_error
from explorer.numerics.number import read_number
from explorer.tabular.grid import Grid

_CODE = (polynomial_and_error, equidistant_nodes, chebyshev_nodes)
_VIEWS = {
    "error": "The error",
    "bounds": "The three bounds",
    "omega": "The node polynomial ω",
    "lebesgue": "The Lebesgue function",
    "semicircle": "Chebyshev’s semicircle",
}
_REFITTED = "The nodes reached beyond the interval, so it was set to run from the first of them to the last."
_SINE = {"f": "sin(3x)", "a": 0, "b": "pi", "view": "bounds"}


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
    challenges = CHALLENGES

    f = kinds.Function("1/(1+x^2)")
    a = kinds.Real(-5, "Interval")
    b = kinds.Real(5, "Right end", beside=True)
    nodes = kinds.ChoiceOr(
        "equidistant",
        "Nodes",
        {"equidistant": "Equidistant", "chebyshev": "Chebyshev"},
        kinds.Vector([0], most=MOST_NODES, label="Nodes"),
        lambda lesson: lesson.x,
    )
    n = kinds.Integer(11, "Number of nodes", low=1, high=MOST_NODES, slider=(1, 41))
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
        require_room(self.a, self.b)
        if not self.family:
            try:
                kinds.require_distinct(self.x)
                if greatest(np.abs(self.x)) > 1e300:
                    raise InputError("Give nodes between −10³⁰⁰ and 10³⁰⁰.")
            except InputError as error:
                error.parameter = "nodes"
                raise

    def follow(self, changes: Changes) -> Changes:
        if isinstance(nodes := changes.get("nodes"), Grid):
            low, high = least(nodes.array), greatest(nodes.array)
            if self.a <= low and high <= self.b:
                return {"n": len(nodes)}
            is_free = changes.get("a", low) < changes.get("b", high) and self._holds_nodes()
            ends = {"a": read_number(low).noted(_REFITTED), "b": read_number(high).noted(_REFITTED)}
            return {"n": len(nodes), **(ends if is_free else {})}
        if "nodes" not in changes and not self.family and (n := changes.get("n", len(self.x))) != len(self.x):
            if min(n, len(self.x)) == 1:
                return {"nodes": "equidistant"}
            # More or fewer nodes, which crowd where the user's own do.
            return {"nodes": np.quantile(self.x, np.linspace(0, 1, n))}
        return {}

    def _holds_nodes(self) -> bool:
        return bool(self.family or self.a <= self.x.min() <= self.x.max() <= self.b)

    def scene(self) -> Scene:
        problem, x = Problem(self.f, float(self.a), float(self.b)), self.x
        nodes = along_x.movable_nodes(problem, Grid(x) if self.family else self.nodes)
        at = between_nodes(problem, len(x)) if self.at is None else float(self.at)
        study = measure(problem, self.family, x, at, self.hides("$p$"))
        statement = words.statement(self.f, self.a, self.b, self.nodes, len(x), None if self.view == "bounds" else at)
        if study is None:
            return Scene(
                along_x.function_plot(problem, nodes, None, at),
                words.NOTHING,
                statement=statement,
                formula=words.FORMULAS[self.view],
                values=[Value(name, None, math.nan) for name in ("value", "max_error", "lebesgue", "node_bound")],
                notices=[words.NO_VALUES],
            )
        ends, other = (self.a.exact, self.b.exact), "equidistant" if self.family == "chebyshev" else "chebyshev"
        claims = Claims(problem, ends, self.nodes, len(x), study.fit)
        rival = Claims(problem, ends, other, len(x), study.rival) if study.rival else None
        return Scene(
            views.LAYOUTS[self.view](study, claims, nodes),
            words.sentence(study, claims, rival, self.view),
            statement=statement,
            sentence_gives_away=words.secrets(self.family, self.view),
            question=words.QUESTIONS[self.view],
            formula=words.formula(claims, self.view),
            values=words.values(study, claims, self.view),
            notices=words.notices(study, claims, self.n, self.view),
            code={"bounds": (log_omega_bounds, *_CODE), "semicircle": _CODE[::-1]}.get(self.view, _CODE),
            call=_call(study, self.view),
        )


def _call(study: Study, view: str) -> Call:
    text = 'p, worst = polynomial_and_error(f, x, a, b)\nprint("largest error", worst.height, "at", worst.x)'
    if view == "bounds":
        text += '\nprint("ln of the bounds on max |omega|:", log_omega_bounds(a, b, len(x)))'
    problem, x = vars(study.problem), study.fit.p.x
    if study.family and len(x) == len(study.x):
        return Call(f"x = {study.family}_nodes(a, b, n)\n{text}", **problem, n=len(x))
    return Call(text, **problem, x=x)
