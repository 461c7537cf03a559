"""Symmetric positive definite matrices, and their factor R."""

from dataclasses import replace
from typing import ClassVar

import numpy as np

from explorer.lessons.kept_runs import kept
from explorer.lessons.linear_systems import stated
from explorer.lessons.linear_systems.cholesky import panels, words
from explorer.lessons.linear_systems.cholesky.challenges import CHALLENGES
from explorer.lessons.system_run import check_system, digits_parameter, follow_matrix, uncut
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.parameter import Changes
from explorer.model.scene import Scene

_STEPPED_VIEWS = {"factor": panels.factor_view, "rows": panels.rows_view, "solve": panels.solve_view}


def _grid_laplacian(m: int) -> list[list[float]]:
    line = 2 * np.eye(m) - np.eye(m, k=1) - np.eye(m, k=-1)
    return list((np.kron(line, np.eye(m)) + np.kron(np.eye(m), line)).tolist())


class Cholesky(Lesson):
    """A symmetric matrix is positive definite just when it factors as RᵀR."""

    id = "cholesky"
    title = "Cholesky"
    section = "3.9"
    presets: ClassVar = {
        "From LU to Cholesky": {},
        "Exact roots, row by row": {"A": "[2 -1 0; -1 2 -1; 0 -1 2]", "arithmetic": "exact", "view": "rows"},
        "Definite means ellipses": {"A": "[2 1; 1 3]", "view": "curves"},
        "Indefinite means hyperbolas": {"A": "[1 2; 2 1]", "view": "curves"},
        "Positive entries, yet it fails": {"A": "[1 2 1; 2 5 4; 1 4 3]", "arithmetic": "exact"},
        "Rounding spoils a Hilbert matrix": {
            "A": [[f"1/{i + j + 1}" for j in range(4)] for i in range(4)],
            "arithmetic": 2,
        },
        "Solving with R": {"b": "[16 16 -13]", "view": "solve"},
        "A grid of 100 points": {"A": _grid_laplacian(10)},
    }
    challenges = CHALLENGES

    A = kinds.Matrix("[4 2 -2; 2 17 7; -2 7 14]", "Symmetric matrix $A$", square=True)
    b = kinds.maybe(kinds.Vector([], "Right-hand side $b$", most=kinds.LARGEST_ORDER), "so that x is all ones")
    arithmetic = kinds.Precision("double")
    digits = digits_parameter()
    view = kinds.Choice(
        "factor",
        "Show",
        {"factor": "From LU to RᵀR", "rows": "R row by row", "curves": "Level curves", "solve": "The two solves"},
    )
    v = kinds.Vector([1, 1], "Vector $v$", fewest=2, most=2, when=lambda lesson: lesson.view == "curves", rare=True)

    def follow(self, changes: Changes) -> Changes:
        following = follow_matrix(changes, self.A, self.b, self.arithmetic, self.from_example("b"))
        if len(changes.get("A", self.A)) != len(self.A) or changes.get("view", self.view) != self.view:
            following["step"] = None
        return following

    def check(self) -> None:
        check_system(self.A, self.b, self.arithmetic)

    def scene(self) -> Scene:
        run = kept(panels.Run(self.A, self.b, self.arithmetic, wanted_digits=self.digits))
        if run.asymmetry:
            scene = panels.asymmetry_view(run, *run.asymmetry)
            statement = words.statement(run, "factor")
            return replace(scene, statement=statement, values=words.values(run), notices=[words.NOT_SYMMETRIC])
        notices = run.notices + [words.NO_CURVES] * (self.view == "curves" and run.n == 1)
        can_show = {"curves": run.n > 1, "rows": True, "solve": run.x is not None}
        view = self.view if can_show.get(self.view) else "factor"
        scene = panels.curves_view(run, self.v) if view == "curves" else _STEPPED_VIEWS[view](run, self.steps)
        if view == "curves" and run.n == 2 and (run.has_failed or not run.is_definite):
            notices = []  # The sentence says it, and a notice would shift the picture in the middle of a drag.
        if view == "curves":
            notices = [replace(notice, gives_away=words.CURVES) for notice in notices]
        values = uncut(words.values_on_show(run, view, scene.steps), self.A, self.b)
        return replace(scene, statement=words.statement(run, view), values=values, notices=stated.at_the_end(notices))
