"""§2.8: a curve with given values and derivatives, as one polynomial or as cubic pieces."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import numpy as np

from explorer.lessons.interpolation import from_formula, written
from explorer.lessons.interpolation.hermite import panels, words
from explorer.lessons.interpolation.hermite.challenges import CHALLENGES
from explorer.lessons.interpolation.hermite.study import (
    MOST_IN_TABLE,
    Study,
    counts_of,
    has_slopes_only,
    repeated,
    sampled,
)
from explorer.lessons.interpolation.point_error import point_error
from explorer.lessons.interpolation.sizes import MOST_NODES, require_short_fractions
from explorer.model import kinds
from explorer.model.derivative_rows import DerivativeRows
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.parameter import Changes
from explorer.model.scene import Scene
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation.divided_differences import confluent_columns, hermite_columns
from explorer.numerics.interpolation.horner import horner_brackets
from explorer.tabular.grid import Grid

_MOST_IN_ONE_POLYNOMIAL = 250
"""Doubled, they are the 500 nodes that any polynomial may have."""
_CALL = """
    a = [column[0] for column in hermite_columns(x, f, slopes)]
    *_, H = horner_brackets(a, at, x.repeat(2))
    print("coefficients:", *a)
    print("H(at) =", H)
"""
_CALL_OF_ANY_ORDER = _CALL.replace("hermite_columns(x, f, slopes)", "confluent_columns(z, data)").replace(
    "x.repeat(2)", "z"
)


def _error_preset(f: str, nodes: Iterable[float], at: float) -> Changes:
    return {"points": sampled(Grid([[x, 0, 0] for x in nodes]), Formula(f)), "f": f, "at": at, "view": "error"}


_RUNGE = _error_preset("1/(1+x^2)", range(-5, 6), 0.5)


class Hermite(Lesson):
    """A node that is counted twice fixes the slope as well as the value."""

    id = "hermite"
    title = "Hermite"
    section = "2.8"
    presets: ClassVar = {
        "Three points with slopes": {},
        "The table on doubled nodes": {"view": "table"},
        "Two points make a cubic": {"points": "[0 0 0; 1 1 0]", "at": 0.25, "view": "table"},
        "Cubic pieces": {"points": "[0 1 2; 1 3 0; 3 2 -1; 4 0 0; 6 2 1]", "at": 2, "piecewise": True},
        "The error formula": _error_preset("sin(2x)", [0, 1.5, 3], 0.6),
        "Slopes do not cure Runge": _RUNGE,
        "Cubic pieces cure Runge": {**_RUNGE, "piecewise": True},
        "One point gives the tangent": _error_preset("e^x", [0], 1),
        "A second derivative, a missing slope": {
            "points": "[0 1 0 2; 1 3; 2 5 -1]",
            "at": 1.5,
            "view": "table",
            "written": True,
        },
    }
    challenges = CHALLENGES

    view = kinds.Choice("curve", "Show", {"curve": "Curve", "table": "Table", "error": "Error"})
    piecewise = kinds.Switch(False, "Cubic pieces")
    points = DerivativeRows("[0 1 2; 1 2 -1; 3 0 1]", hint="x, y, y′, y″, …: each row as far as it is known.")
    f = kinds.maybe(kinds.Function("x", "Values and slopes from"), "the points")
    nodes = from_formula.nodes_field(_MOST_IN_ONE_POLYNOMIAL)
    at = kinds.Real(2, r"Evaluate at $\bar x$")
    written = written.switch()
    cell = kinds.maybe(kinds.Vector([1, 1], "", fewest=2, most=2))
    """The entry that was clicked, by its first and last row."""

    def check(self) -> None:
        if not self.piecewise and len(self.points) > _MOST_IN_ONE_POLYNOMIAL:
            text = f"One polynomial takes at most {_MOST_IN_ONE_POLYNOMIAL} points; choose cubic pieces for more."
            raise InputError(text, parameter="points")
        if self.piecewise and not has_slopes_only(self.points):
            text = "Cubic pieces take x, y and y′ in every row; switch them off for other data."
            raise InputError(text, parameter="points")
        if not self.piecewise and counts_of(self.points).sum() > MOST_NODES:
            raise InputError(f"One polynomial takes at most {MOST_NODES} values and derivatives.", parameter="points")
        if math.isinf(np.ptp([*self.points.array[:, 0], self.at])):
            raise InputError("The nodes are too far apart for double precision; scale them down.", parameter="points")
        if self.view == "table":
            z, _ = repeated(Study(self.points, self.f, self.at, self.piecewise).tabled)
            if len(z) > 2 * MOST_IN_TABLE:
                text = f"The table takes at most {MOST_IN_TABLE} points with slopes; show the curve instead."
                raise InputError(text, parameter="points")
            require_short_fractions(z)

    def follow(self, changes: Changes) -> Changes:
        """A formula sets the values and slopes, and points given alone dismiss the formula."""
        more: dict[str, Any] = {"cell": None} if "step" in changes else {}

        def sample(f: Formula, nodes: Grid) -> Grid:
            if nodes == self.points.column(0):
                return sampled(self.points, f)
            return sampled(Grid([[x, 0, 0] for x in nodes.data()]), f)

        return more | from_formula.following(self, changes, sample)

    def scene(self) -> Scene:
        study = Study(self.points, self.f, self.at, self.piecewise, self.hides("$H$"))
        curve, plot = study.curve, partial(panels.main_plot, study, self.view)
        scene = {
            "curve": partial(panels.curve_scene, curve, study.data, self.at, panels.slope_setter(study)),
            "table": partial(panels.table_scene, curve, study.tabled, self.cell, self.steps),
            "error": partial(panels.error_scene, curve, self.f, study.span, self.at, points=self.points),
        }[self.view](plot)
        z, data = repeated(study.tabled)
        columns: Callable[..., Any] = confluent_columns
        call = Call(_CALL_OF_ANY_ORDER, z=z, data=data, at=self.at.exact)
        if has_slopes_only(study.tabled):
            columns, call = hermite_columns, Call(_CALL, x=z[::2], f=data[::2], slopes=data[1::2], at=self.at.exact)
        values, notices = words.values(study), words.notices(study)
        if self.f:
            miss = point_error(self.f, z, self.at.exact, study.form.value)
            values[1:1] = miss.values("H", "bound_at")
            notices += miss.notices() if self.view != "error" else []
        else:
            notices += from_formula.notices(self, self.points)
        if self.written:
            scene = written.beside_the_plot(scene, "H", study.form.coefficients, z)
        return replace(
            scene,
            statement=words.statement(study),
            values=words.chosen([*scene.values, *values], self.view, bool(self.f)),
            notices=notices,
            code=(columns, horner_brackets),
            call=call,
        )
