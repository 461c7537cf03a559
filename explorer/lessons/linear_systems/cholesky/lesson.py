"""Symmetric positive definite matrices, and their factor R."""

from dataclasses import replace
from typing import ClassVar

import numpy as np

from explorer.lessons import stepped_matrix, system_run
from explorer.lessons.kept_runs import kept
from explorer.lessons.linear_systems.cholesky_curves import curves_view
from explorer.lessons.linear_systems.cholesky_run import Run
from explorer.lessons.linear_systems.cholesky_steps import factor_view, rows_view, solve_view
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Role
from explorer.model.numerals import show
from explorer.model.panels import Matrices, Patch
from explorer.model.parameter import Changes
from explorer.model.scene import Action, Notice, Scene, Value
from explorer.numerics.linear_systems import cholesky, lu
from explorer.tabular.grid import Grid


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

    A = kinds.Matrix("[4 2 -2; 2 17 7; -2 7 14]", "Symmetric matrix $A$", square=True)
    b = kinds.maybe(kinds.Vector([], "Right-hand side $b$", most=kinds.LARGEST_ORDER), "so that x is all ones")
    arithmetic = kinds.Precision("double")
    view = kinds.Choice(
        "factor",
        "Show",
        {"factor": "From LU to RᵀR", "rows": "R row by row", "curves": "Level curves", "solve": "The two solves"},
    )
    v = kinds.Vector([1, 1], "Vector $v$", fewest=2, most=2, when=lambda lesson: lesson.view == "curves", rare=True)

    def follow(self, changes: Changes) -> Changes:
        following = system_run.follow_matrix(changes, self.A, self.b, self.arithmetic)
        if len(changes.get("A", self.A)) != len(self.A) or changes.get("view", self.view) != self.view:
            following["step"] = None
        return following

    def check(self) -> None:
        system_run.check_system(self.A, self.b, self.arithmetic)

    def scene(self) -> Scene:
        run = kept(Run(self.A, self.b, self.arithmetic))
        if run.asymmetry:
            return replace(_not_symmetric(self.A, *run.asymmetry), values=_values(run))
        notices = list(run.notices)
        if self.view == "curves" and run.n > 1:
            scene = curves_view(run, self.v)
            if run.n == 2 and not run.is_definite:
                notices = []  # The sentence says it, and a notice would shift the picture in the middle of a drag.
        elif self.view == "rows":
            scene = rows_view(run, self.steps)
        elif self.view == "solve" and run.x is not None:
            scene = solve_view(run, self.steps)
        else:
            scene = factor_view(run, self.steps)
            if self.view == "curves":
                notices.append(Notice("info", "Level curves need a matrix of at least 2×2."))
        return replace(scene, values=system_run.uncut(_values(run), self.A, self.b), notices=notices)


def _values(run: Run) -> list[Value]:
    is_symmetric = run.asymmetry is None
    is_factored = is_symmetric and not run.has_failed
    failed_step = run.factors.failed_step if is_symmetric else None
    status = "factored" if is_factored else "failed" if is_symmetric else "not symmetric"
    is_luck = is_factored and run.is_definite is False
    return [
        Value("status", "Outcome", status, text="factored by rounding" if is_luck else None),
        Value("failed_step", "In step" if failed_step else None, failed_step, Role.ERROR),
        Value("flops", "Flops for $R$" if is_factored else None, sum(run.factors.flops) if is_factored else None),
        Value("lu_flops", "Flops for $LU$" if is_factored else None, lu.dense_flops(run.n)),
        Value(
            "error",
            "Relative error of $x$" if is_factored and not run.arithmetic.is_exact else None,
            run.error if is_factored else None,
            Role.ERROR,
            digits=2,
        ),
        Value("R", None, run.R if is_factored else None),
        Value("L", None, run.L if is_factored else None),
        Value("pivots", None, run.factors.pivots if is_symmetric else None),
        Value("x", None, run.x if is_factored else None),
    ]


def _not_symmetric(A: Grid, i: int, j: int) -> Scene:
    pair = [f"$a{stepped_matrix.subscript(*at)}$ = {show(A.array[at], 15)}" for at in ((i, j), (j, i))]
    patches = [Patch(at, Role.ERROR) for at in ((i, j), (j, i))]
    return Scene(
        Matrices([stepped_matrix.typed_matrix(A, patches=patches)]),
        f"$A$ is not symmetric: {pair[0]}, but {pair[1]}. No $R^TR$ can equal it.",
        formula="A = A^T",
        notices=[Notice("error", "Cholesky's factorization needs a symmetric matrix. Mirror a triangle, or use $LU$.")],
        actions=[
            Action("Mirror the upper triangle", {"A": A.mirrored()}),
            Action("Mirror the lower triangle", {"A": A.transposed().mirrored()}),
        ],
        code=[cholesky.cholesky],
    )
