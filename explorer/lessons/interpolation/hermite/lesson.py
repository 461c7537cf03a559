"""§2.8: a curve with given values and slopes, as one polynomial or as cubic pieces."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import numpy as np

from explorer.lessons.interpolation.hermite import panels, words
from explorer.lessons.interpolation.hermite.study import MOST_IN_TABLE, Study, sampled
from explorer.lessons.interpolation.marker import marker_inside
from explorer.lessons.interpolation.sizes import require_short_fractions
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.parameter import Changes
from explorer.model.scene import Scene
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation.divided_differences import hermite_columns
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
    }

    view = kinds.Choice("curve", "Show", {"curve": "Curve", "table": "Table", "error": "Error"})
    piecewise = kinds.Switch(False, "Cubic pieces")
    points = kinds.Points("[0 1 2; 1 2 -1; 3 0 1]", columns=("x", "y", "slope"))
    f = kinds.maybe(kinds.Function("x", "Values and slopes from"), "the points")
    at = kinds.Real(2, r"Evaluate at $\bar x$")
    cell = kinds.maybe(kinds.Vector([1, 1], "", fewest=2, most=2))
    """The entry that was clicked, by its first and last row."""

    def check(self) -> None:
        if not self.piecewise and len(self.points) > _MOST_IN_ONE_POLYNOMIAL:
            text = f"One polynomial takes at most {_MOST_IN_ONE_POLYNOMIAL} points; choose cubic pieces for more."
            raise InputError(text, parameter="points")
        if math.isinf(np.ptp([*self.points.array[:, 0], self.at])):
            raise InputError("The nodes are too far apart for double precision; scale them down.", parameter="points")
        if self.view == "table":
            if len(tabled := Study(self.points, self.f, self.at, self.piecewise).tabled) > MOST_IN_TABLE:
                text = f"The table takes at most {MOST_IN_TABLE} points; show the curve, or choose cubic pieces."
                raise InputError(text, parameter="points")
            require_short_fractions(np.repeat(tabled.exact[:, 0], 2))

    def follow(self, changes: Changes) -> Changes:
        """A formula sets the values and slopes, and points given alone dismiss the formula."""
        more: dict[str, Any] = {"cell": None} if "step" in changes else {}
        if "points" in changes:
            more |= {"f": None, **marker_inside(changes["points"].array[:, 0], self.at)}
        elif changes.get("f"):
            more["points"] = sampled(self.points, changes["f"])
        return more

    def scene(self) -> Scene:
        study = Study(self.points, self.f, self.at, self.piecewise)
        curve, plot = study.curve, partial(panels.main_plot, study, self.view)
        scene = {
            "curve": partial(panels.curve_scene, curve, study.data, self.at, panels.slope_setter(study)),
            "table": partial(panels.table_scene, curve, study.tabled, self.cell, self.steps),
            "error": partial(panels.error_scene, curve, self.f, study.span, self.at, points=self.points),
        }[self.view](plot)
        x, f, slopes = study.tabled.exact.T
        return replace(
            scene,
            values=[*words.values(study), *scene.values],
            notices=words.notices(study),
            code=(hermite_columns, horner_brackets),
            call=Call(_CALL, x=x, f=f, slopes=slopes, at=self.at.exact),
        )
