"""Unit balls, and the matrix norm as the largest stretch of one."""

import math
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from explorer.lessons.linear_systems import norms_views as views
from explorer.lessons.linear_systems.norms_formulas import formulas_view
from explorer.lessons.linear_systems.vector_pictures import Exponent, indexed, usual_norms
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Role
from explorer.model.numerals import counted, show
from explorer.model.parameter import Changes
from explorer.model.scene import Action, Notice, Scene, Value
from explorer.numerics.errors import InputError
from explorer.numerics.linear_systems import norms
from explorer.tabular.grid import Grid

_LARGEST_ENTRY = 1e300
"""Leaves room for sums of entries."""


class Norms(Lesson):
    """The norm of a matrix is the most that it stretches any vector of the unit ball."""

    id = "norms"
    title = "Norms"
    section = "3.11"
    presets: ClassVar = {
        "A circle becomes an ellipse": {},
        "p = 1: a column wins": {"p": 1, "x": "[0.6 0.4]"},
        "p = ∞: a corner wins": {"p": "inf", "x": "[0.3 1]"},
        "p = 3 has no formula": {"p": 3},
        "Unit balls from 1 to ∞": {"view": "vector", "p": 3, "x": "[1.2 -0.4]"},
        "Example 3.3: three vector norms": {"view": "vector", "x": "[1 -2 3 -4]"},
        "Remark 3.1: the bounds are sharp": {"view": "vector", "x": [1] * 9},
        "Column sums and row sums": {"view": "formulas", "A": "[1 -2 3; 4 0 -6; -1 2 2]"},
        "Corollary 3.2: a symmetric matrix": {"view": "formulas", "A": "[1 -2 3; -2 0 -4; 3 -4 -3]"},
        "A rotation can stretch": {"A": "[0.6 -0.8; 0.8 0.6]", "p": 1, "x": "[0.3 0.7]"},
        "Eigenvalues 0, yet norm 2": {"A": "[0 2; 0 0]"},
        "Frobenius overrates the identity": {"view": "formulas", "A": np.eye(4, dtype=int).tolist()},
    }

    A = kinds.maybe(
        kinds.Matrix("[1]", "Matrix $A$", when=lambda it: it.view != "vector"), "the identity", "[1.5 1; 0 1]"
    )
    x = kinds.maybe(kinds.Vector([], "Vector $x$", most=kinds.LARGEST_ORDER), "all ones", "[0.28 0.96]")
    p = Exponent()
    view = kinds.Choice(
        "matrix", "Show", {"matrix": "The stretch by A", "vector": "Vector norms", "formulas": "Formulas for ‖A‖"}
    )

    def follow(self, changes: Changes) -> Changes:
        A, x = changes.get("A", self.A), changes.get("x", self.x)
        if A is None or x is None or A.shape[1] == len(x):
            return {}
        return {"x": None} if "A" in changes else {"A": None, "view": "vector"}

    def check(self) -> None:
        if self.A is not None and self.x is not None and (n := self.A.shape[1]) != len(self.x):
            wanted = f"A has {counted(n, 'column')}, so give x as many entries"
            raise InputError(f"{wanted}, not {len(self.x)}, or leave it empty.", parameter="x")
        for name, grid in (("A", self.A), ("x", self.x)):
            if grid is not None and abs(grid.array).max() > _LARGEST_ENTRY:
                raise InputError(f"Keep the entries of {name} within 1e300 in size.", parameter=name)

    def scene(self) -> Scene:
        A = Grid(np.eye(2 if self.x is None else len(self.x))) if self.A is None else self.A
        x, p = Grid(np.ones(A.shape[1])) if self.x is None else self.x, float(self.p)
        norm = views.norm_of(A, p)
        stretch = float(norms.vector_norm(A.array @ norms.unit(x.array, p), p)) if x.array.any() else None
        actions, notices = usual_norms(p), []
        if self.view == "vector":
            scene = views.vector_view(x, p)
        elif self.view == "formulas":
            scene = formulas_view(A, p)
        else:
            scene = views.stretch_view(A, x, p, stretch)
            if len(x) <= kinds.LARGEST_ORDER:
                actions.append(Action("Find the maximum", {"x": np.round(norm.x, 9).tolist()}))
        if norm.is_estimate and self.view != "vector" and len(x) > 2:
            text = f"This norm has no formula and is only estimated: it lies between {views.bracket(norm)}."
            notices.append(Notice("info", text))

        def label(text: str, is_of_matrix: bool) -> str | None:
            return text if is_of_matrix == (self.view != "vector") else None

        usual: dict[str, Any] = {"1": 1, "2": 2, "inf": math.inf}
        values = [
            Value("vector_norm", indexed(r"\|x\|", p), float(norms.vector_norm(x.array, p)), Role.APPROXIMATION),
            Value("stretch", label(r"Stretch $\|Ax\| / \|x\|$", True), stretch, Role.RIVAL),
            Value(
                "matrix_norm",
                label(indexed(r"\|A\|", p) + ", estimated" * norm.is_estimate, True),
                norm.value,
                text=f"≈ {show(norm.value, 4)}" if norm.is_estimate else None,
            ),
            Value("frobenius", label(r"Frobenius $\|A\|_F$", True), norms.frobenius_norm(A.array)),
            Value("matrix_norm_upper", None, norm.upper),
            Value("estimated", None, norm.is_estimate),
            *(
                Value(
                    f"norm_{name}",
                    label(indexed(r"\|x\|", q), False) if q != p else None,
                    float(norms.vector_norm(x.array, q)),
                )
                for name, q in usual.items()
            ),
        ]
        return replace(scene, values=values, actions=[*actions, *scene.actions], notices=notices)
