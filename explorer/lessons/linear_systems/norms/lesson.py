"""Unit balls, and the matrix norm as the largest stretch of one."""

from collections.abc import Callable
from dataclasses import replace
from typing import ClassVar

import numpy as np

from explorer.lessons.linear_systems.norms import panels, words
from explorer.lessons.linear_systems.norms.challenges import CHALLENGES
from explorer.lessons.linear_systems.norms.study import filled_in, norm_of, stretch_of
from explorer.lessons.linear_systems.vector_pictures import Exponent, usual_norms
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.numerals import counted
from explorer.model.parameter import Changes
from explorer.model.scene import Scene
from explorer.numerics.errors import InputError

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
        "The spectral radius is below every norm": {"view": "formulas", "A": "[1 3 0; -1 1 2; 0 1 -1]"},
        "Frobenius overrates the identity": {"view": "formulas", "A": np.eye(4, dtype=int).tolist()},
    }
    challenges = CHALLENGES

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
        (A, x), p = filled_in(self.A, self.x), float(self.p)
        stretch, shows_A = stretch_of(A, x, p), self.view != "vector"
        views: dict[str, Callable[[], Scene]] = {
            "matrix": lambda: panels.stretch_view(A, x, p, stretch),
            "vector": lambda: panels.vector_view(x, p),
            "formulas": lambda: panels.formulas_view(A, p),
        }
        scene, values = views[self.view](), words.values(A, x, p, stretch, self.view)
        notices = words.notices(norm_of(A, p), p) if shows_A else []
        return replace(
            scene,
            statement=words.statement(A, x, p, self.view),
            values=values,
            actions=[*usual_norms(p), *scene.actions],
            notices=notices,
        )
