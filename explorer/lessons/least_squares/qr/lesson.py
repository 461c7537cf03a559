"""Least squares by Householder's QR decomposition with column pivoting."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from explorer.lessons.kept_runs import kept
from explorer.lessons.least_squares.problem import VANDERMONDE, check_problem
from explorer.lessons.least_squares.qr import panels, words
from explorer.lessons.least_squares.qr.challenges import CHALLENGES
from explorer.lessons.least_squares.qr.factors import factors_view
from explorer.lessons.least_squares.qr.study import Run, rotation
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.parameter import Changes
from explorer.model.scene import LAST, Scene
from explorer.model.systems import follow_side
from explorer.numerics.least_squares.householder import (
    basic_solution,
    effective_rank,
    householder_qr,
    householder_steps,
    reflection,
    shortest_solution,
)

_PLANE_VIEWS = ("reflection", "rotation")
_FACTOR_VIEWS = ("steps", "factors")
_RANK_TWO = {"A": "[1 2 3; 4 5 6; 7 8 9; 3 2 1]", "b": "[1 2 4 4]", "view": "rank"}
_FACTOR_CALL = """
    R, columns = A.copy(), np.arange(A.shape[1])
    reflections = list(householder_steps(R, columns))
    print(R, "column order:", columns + 1, "rank:", effective_rank(abs(R.diagonal()), tol), sep="\\n")"""
_UNPIVOTED_CALL = """
    R = A.copy()
    reflections = list(householder_steps(R, np.arange(A.shape[1]), pivoting=False))
    print(R)"""
_SOLVE_CALL = """
    qr = householder_qr(A)
    solutions = basic_solution(qr, b, effective_rank(qr.diagonal, tol))
    x = shortest_solution(solutions)
    print("basic:", solutions.basic, "shortest:", x)"""


def _has_matrix(lesson: "Qr") -> bool:
    return lesson.view not in _PLANE_VIEWS


def _has_tolerance(lesson: "Qr") -> bool:
    return _has_matrix(lesson) and (lesson.view not in _FACTOR_VIEWS or lesson.tol is not None)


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
        "A book’s QR, without pivoting": {
            "A": "[1 -4; 2 3; 2 2]",
            "b": "[-3 15 9]",
            "view": "factors",
            "pivoting": False,
        },
        "A wide matrix": {"A": "[1 2 3; 2 1 4]", "b": "[6 7]", "view": "solutions"},
        "The zero matrix": {"A": "[0 0; 0 0; 0 0]", "b": "[1 2 2]", "view": "rank"},
    }
    challenges = CHALLENGES

    A = kinds.Matrix("[1 2 1; 1 4 -1; 1 1 3; 1 2 2; 0 0 1]", "Matrix $A$", when=_has_matrix)
    b = kinds.maybe(kinds.Vector([], "Right-hand side $b$", when=_has_matrix), "the row sums", "[3 5 4 6 2]")
    view = kinds.Choice(
        "steps",
        "Show",
        {
            "steps": "Householder's steps",
            "factors": "Q, R and x",
            "rank": "The rank",
            "solutions": "All solutions",
            "reflection": "A reflection in the plane",
            "rotation": "A rotation in the plane",
        },
    )
    pivoting = kinds.Switch(True, "Column pivoting", when=lambda lesson: lesson.view in _FACTOR_VIEWS)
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
    slide = kinds.Real(0.6, low=-panels.FARTHEST_SLIDE, high=panels.FARTHEST_SLIDE)
    """How far the user's solution is from the shortest one, in lengths of the basic one."""

    def follow(self, changes: Changes) -> Changes:
        following = follow_side(changes, self.A, self.b, self.from_example("b"))
        if (A := changes.get("A", self.A)).shape != self.A.shape:
            following |= {"step": None, "tol": None}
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

    def unused(self) -> dict[str, str]:
        return {} if self.view in _FACTOR_VIEWS else {"pivoting": "only the views steps and factors can do without it"}

    def scene(self) -> Scene:
        run = kept(Run(self.A, self.b, self.tol, self.pivoting or self.view not in _FACTOR_VIEWS))
        views = {
            "steps": lambda: panels.steps_view(run, self.steps),
            "factors": lambda: factors_view(run),
            "rank": lambda: panels.rank_view(run),
            "solutions": lambda: panels.solutions_view(run, self.slide),
            "reflection": lambda: panels.reflection_view(self.vector),
            "rotation": lambda: panels.rotation_view(self.vector, self.angle),
        }
        view = "steps" if self.view in ("solutions", "factors") and not run.is_finite else self.view
        code, call = self._code(view, run)
        scene, values = (
            replace(views[view](), code=code, call=call),
            words.values(run, brief=self.view in _FACTOR_VIEWS),
        )
        if not _has_matrix(self):
            statement = words.plane_statement(self.vector, self.angle if view == "rotation" else None)
            values = [*scene.values, *(replace(value, label=None) for value in values)]
            return replace(scene, statement=statement, values=values)
        # Rank and x come with the last step, and the line of solutions can be hidden.
        held: dict[str, Any] = {"from_step": LAST, "gives_away": scene.sentence_gives_away}
        return replace(
            scene,
            statement=words.statement(run),
            sentence=scene.sentence if run.is_finite else words.OVERFLOW,
            values=[replace(value, **held) for value in values],
            notices=[replace(notice, **held) if run.is_finite else notice for notice in words.notices(run)],
        )

    def _code(self, view: str, run: Run) -> tuple[list[Callable[..., Any]], Call]:
        if view == "reflection":
            return [reflection], Call("H = reflection(x)\nprint(H(x))", x=self.vector)
        if view == "rotation":
            return [rotation], Call("Q = rotation(degrees)\nprint(Q @ x)", x=self.vector, degrees=float(self.angle))
        given = {"A": self.A, "tol": float(run.tol), "effective_rank": effective_rank}
        if view == "solutions":
            return [basic_solution, shortest_solution], Call(
                _SOLVE_CALL, **given, b=run.b, householder_qr=householder_qr
            )
        if not run.pivoting:
            return [householder_steps, reflection], Call(_UNPIVOTED_CALL, A=self.A)
        if view == "rank":
            return [effective_rank, householder_steps], Call(_FACTOR_CALL, **given)
        return [householder_steps, reflection], Call(_FACTOR_CALL, **given)
