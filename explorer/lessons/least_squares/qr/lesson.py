"""Least squares by Householder's QR decomposition with column pivoting."""

from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from explorer.lessons.kept_runs import kept
from explorer.lessons.least_squares.common import VANDERMONDE, check_problem
from explorer.lessons.least_squares.qr_plane import reflection_view, rotation_view
from explorer.lessons.least_squares.qr_run import Run
from explorer.lessons.least_squares.qr_steps import steps_view
from explorer.lessons.least_squares.qr_views import FARTHEST_SLIDE, rank_view, solutions_view
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Role
from explorer.model.numerals import show
from explorer.model.parameter import Changes
from explorer.model.scene import Notice, Scene, Value
from explorer.numerics.least_squares.householder import norm

_PLANE_VIEWS = ("reflection", "rotation")
_RANK_TWO = {"A": "[1 2 3; 4 5 6; 7 8 9; 3 2 1]", "b": "[1 2 4 4]", "view": "rank"}


def _has_matrix(lesson: "Qr") -> bool:
    return lesson.view not in _PLANE_VIEWS


def _has_tolerance(lesson: "Qr") -> bool:
    return _has_matrix(lesson) and (lesson.view != "steps" or lesson.tol is not None)


class Qr(Lesson):
    """Reflections make A triangular without changing any length, and reveal its rank."""

    id = "qr"
    title = "QR decomposition"
    section = "5.2"
    presets: ClassVar = {
        "Three reflections": {},
        "A reflection in the plane": {"view": "reflection"},
        "Example 5.4: a rotation": {"view": "rotation"},
        "A line of solutions": {"A": "[1 2; 2 4; 2 4]", "b": "[4 9 11.5]", "view": "solutions"},
        "Rank 2: noise on the diagonal": _RANK_TWO,
        "Noise mistaken for rank": _RANK_TWO | {"tol": 1e-18},
        "Vandermonde: no clear gap": {"A": VANDERMONDE, "b": None, "tol": 1e-8, "view": "rank"},
        "A wide matrix": {"A": "[1 2 3; 2 1 4]", "b": "[6 7]", "view": "solutions"},
        "The zero matrix": {"A": "[0 0; 0 0; 0 0]", "b": "[1 2 2]", "view": "rank"},
    }

    A = kinds.Matrix("[1 2 1; 1 4 -1; 1 1 3; 1 2 2; 0 0 1]", "Matrix $A$", when=_has_matrix)
    b = kinds.maybe(kinds.Vector([], "Right-hand side $b$", when=_has_matrix), "the row sums", "[3 5 4 6 2]")
    view = kinds.Choice(
        "steps",
        "Show",
        {
            "steps": "Householder's steps",
            "rank": "The rank",
            "solutions": "All solutions",
            "reflection": "A reflection in the plane",
            "rotation": "A rotation in the plane",
        },
    )
    tol = kinds.maybe(
        kinds.Real(0, "Rank tolerance", low=0, when=_has_tolerance, hint="The course takes max(m, n)·eps·|r₁₁|.")
    )
    vector = kinds.Vector("[3 4]", "Vector $x$", fewest=2, most=2, when=lambda lesson: not _has_matrix(lesson))
    angle = kinds.Real(
        90,
        "Angle $θ$ in degrees",
        low=-360,
        high=360,
        slider=(-180, 180),
        when=lambda lesson: lesson.view == "rotation",
    )
    slide = kinds.Real(0.6, low=-FARTHEST_SLIDE, high=FARTHEST_SLIDE)
    """How far the user's solution is from the shortest one, in lengths of the basic one."""

    def follow(self, changes: Changes) -> Changes:
        following: dict[str, Any] = {}
        if (A := changes.get("A", self.A)).shape != self.A.shape:
            following |= {"step": None, "tol": None} | ({"b": None} if len(A) != len(self.A) else {})
        if self.b == type(self).b.default and len(A) == len(self.A):
            # The opening b stays while its matrix is edited, but does not pass to another one.
            shared = min(A.shape[1], self.A.shape[1])
            if np.count_nonzero(A.array[:, :shared] != self.A.array[:, :shared]) > 1:
                following["b"] = None
        if changes.keys() & {"A", "b"} and not _has_matrix(self):
            following["view"] = "steps"
        return following | ({"view": "rotation"} if "angle" in changes else {})

    def check(self) -> None:
        check_problem(self.A.shape, self.b)

    def scene(self) -> Scene:
        run = kept(Run(self.A, self.b, self.tol))
        values = _values(run, brief=self.view == "steps")
        if not _has_matrix(self):
            scene = rotation_view(self.vector, self.angle) if self.view == "rotation" else reflection_view(self.vector)
            return replace(scene, values=[*scene.values, *(replace(value, label=None) for value in values)])
        if self.view == "rank":
            scene = rank_view(run)
        elif self.view == "solutions" and run.is_finite:
            scene = solutions_view(run, self.slide)
        else:
            scene = steps_view(run, self.steps)
        if not run.is_finite:
            scene = replace(scene, sentence="Double precision cannot hold this decomposition or its solution.")
        return replace(scene, values=values, notices=_notices(run))


def _values(run: Run, brief: bool) -> list[Value]:
    basic, qr = run.solutions.basic, run.qr
    return [
        Value("rank", "Rank", run.rank),
        Value("tolerance", None if brief else "Tolerance", run.tol, digits=2),
        Value("residual_norm", r"$\|Ax - b\|_2$", run.residual(basic), Role.ERROR, digits=4),
        Value("basic_norm", None if brief else r"$\|x\|_2$, basic", norm(basic), Role.RIVAL, digits=4),
        Value("min_norm", None if brief else r"$\|x\|_2$, shortest", norm(run.shortest), Role.APPROXIMATION, digits=4),
        Value("x_basic", None, basic),
        Value("x_min_norm", None, run.shortest),
        Value("R", None, qr.R[: len(qr.diagonal)]),
        Value("permutation", None, qr.columns + 1),
        Value("flops", None, qr.flops),
    ]


def _notices(run: Run) -> list[Notice]:
    r, true = run.rank, run.true_rank
    if not run.is_finite:
        return [
            Notice("error", "The numbers overflow in double precision. Rescale $A$ and $b$, or raise the tolerance.")
        ]
    if not run.A.array.any():
        return [Notice("info", "$A$ is zero, so every $x$ leaves the residual $b$. The shortest solution is 0.")]
    if true is not None and r > true:
        return [
            Notice("warning", f"The exact rank is {true}. Rounding noise is taken for a pivot, so $x$ is meaningless.")
        ]
    if r and run.qr.diagonal[r - 1] <= run.course_tol:
        noise = f"A pivot is below {show(run.course_tol, 2)}, the size of the rounding errors"
        return [Notice("warning", f"{noise}, so $x$ may have no correct digit.")]
    if true is not None and r < true:
        return [Notice("info", f"The exact rank is {true}. These solutions belong to a nearby matrix of rank {r}.")]
    return []
