"""Gaussian elimination, and the factors that it leaves behind."""

from dataclasses import replace
from functools import partial
from typing import ClassVar

from explorer.lessons.kept_runs import kept
from explorer.lessons.linear_systems import stated
from explorer.lessons.linear_systems.elimination import jordan, results, troubles, words
from explorer.lessons.linear_systems.elimination.challenges import CHALLENGES
from explorer.lessons.linear_systems.elimination.panels import steps, uses
from explorer.lessons.linear_systems.elimination.panels.jordan import jordan_view
from explorer.lessons.linear_systems.stated import wilkinson
from explorer.lessons.system_run import check_system, digits_parameter, follow_matrix, uncut
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.parameter import Changes
from explorer.model.scene import Scene
from explorer.numerics.errors import InputError

_TINY_PIVOT = {"A": "[0.0001 1; 1 1]", "b": "[1 2]", "arithmetic": 3, "view": "solve"}
_BADLY_SCALED = {"A": "[2 100000; 1 1]", "b": "[100000 2]", "arithmetic": 4}
_NEARLY_SINGULAR = {"A": "[1 0.75 0.61; 0 0.002 0.38; 0 0 0.6]", "b": "[2.563 0.509 0.8]", "arithmetic": 3}


class Elimination(Lesson):
    """Row operations turn A into U, and their multipliers make up L."""

    id = "elimination"
    title = "Gaussian elimination"
    section = "3.6"
    presets: ClassVar = {
        "Three equations": {},
        "Example 3.2: partial pivoting": {"b": "[0 2 1]", "storage": "course"},
        "Pick the pivots yourself": {"A": "[2 4 -2 2; 1 2 3 -1; -4 -5 1 2; 3 3 2 4]", "pivoting": "manual"},
        "A tiny pivot in three digits": _TINY_PIVOT | {"pivoting": "none"},
        "The same with pivoting": _TINY_PIVOT,
        "A large row misleads the pivoting": _BADLY_SCALED,
        "Scaled pivoting sees through it": _BADLY_SCALED | {"pivoting": "scaled"},
        "A zero pivot": {"A": "[1 2 3; 2 4 5; 1 3 4]", "pivoting": "none"},
        "A singular matrix": {"A": "[1 2 3; 4 5 6; 7 8 9]"},
        "Wilkinson's matrix": {"A": wilkinson(5), "view": "growth"},
        "Growth ruins 60 equations": {"A": wilkinson(60), "arithmetic": "double", "view": "solve"},
        "The inverse of a Hilbert matrix": {
            "A": "[1 1/2 1/3; 1/2 1/3 1/4; 1/3 1/4 1/5]",
            "arithmetic": 4,
            "view": "inverse",
        },
        "Gauss–Jordan clears above too": {"method": "gauss-jordan", "b": "[2 4 9]", "step": 4},
        "Gauss–Jordan inverts": {"method": "gauss-jordan", "view": "inverse"},
        "Gauss–Jordan leaves a residual": {"method": "gauss-jordan", "view": "solve"} | _NEARLY_SINGULAR,
    }
    challenges = CHALLENGES

    A = kinds.Matrix("[1 2 -1; 2 1 0; -1 2 2]", "Matrix $A$", square=True)
    b = kinds.maybe(kinds.Vector([], "Right-hand side $b$", most=kinds.LARGEST_ORDER), "so that x is all ones")
    method = kinds.Choice("lu", "Method", {"lu": "LU", "gauss-jordan": jordan.NAME})
    pivoting = kinds.Choice(
        "partial",
        "Pivoting",
        {"none": "None", "partial": "Partial", "scaled": "Scaled", "complete": "Complete", "manual": "Manual"},
    )
    pivots = kinds.Vector(
        [],
        "Pivot rows",
        fewest=0,
        most=kinds.LARGEST_ORDER,
        when=lambda lesson: lesson.pivoting == "manual",
        rare=True,
        hint="The row that each step exchanges with its own: the course's ipivt.",
    )
    arithmetic = kinds.Precision("exact")
    digits = digits_parameter()
    view = kinds.Choice(
        "factor",
        "Show",
        {
            "factor": "The elimination",
            "solve": "The solution",
            "determinant": "The determinant",
            "inverse": "The inverse",
            "growth": "Growth and flops",
        },
    )
    storage = kinds.Choice(
        "lapack",
        "Stored multipliers",
        {"lapack": "As in L", "course": "Negated"},
        when=lambda lesson: lesson.view == "factor" and lesson.method == "lu",
        rare=True,
        hint="The course stores −l and leaves it in place. LAPACK stores l and moves it with its row, which gives L.",
    )

    def follow(self, changes: Changes) -> Changes:
        following = follow_matrix(changes, self.A, self.b, self.arithmetic, self.from_example("b"))
        if len(changes.get("A", self.A)) != len(self.A):
            following |= {"pivots": [], "step": None}
        if changes.get("view", self.view) != self.view or changes.get("method", self.method) != self.method:
            following["step"] = None
        if len(changes.get("pivots", ())):
            following["pivoting"] = "manual"
        elif changes.get("pivoting") == "manual" != self.pivoting and changes.get("view", self.view) == "factor":
            following |= {"pivots": [], "step": 0}
        return following

    def check(self) -> None:
        check_system(self.A, self.b, self.arithmetic)
        n = len(self.A)
        if len(self.pivots) > n:
            raise InputError(f"Give at most {n} pivot rows.", parameter="pivots")
        for k, row in enumerate(self.pivots.array, start=1):
            if not (row.is_integer() and k <= row <= n):
                raise InputError(f"The pivot row of step {k} must be one of {k} to {n}.", parameter="pivots")

    def scene(self) -> Scene:
        chosen = tuple(int(row) - 1 for row in self.pivots.array) if self.pivoting == "manual" else ()
        kind = words.Run if self.method == "lu" else jordan.JordanRun
        run = kept(kind(self.A, self.b, self.arithmetic, self.pivoting, chosen, wanted_digits=self.digits))
        views = {
            "growth": steps.growth_view,
            "solve": uses.solve_view if run.has_factors else None,
            "determinant": uses.determinant_view if run.has_factors else None,
            "inverse": uses.inverse_view if run.x is not None else None,
        }
        name = self.view if views.get(self.view) else "factor"
        draw = views.get(name) or partial(steps.factor_view, negated=self.storage == "course")
        method, remarks = "$LU$", [words.NO_INVERSE] * (self.view == "inverse" and run.x is None)
        if isinstance(run, jordan.JordanRun) and name not in ("growth", "determinant"):
            scene, method = jordan_view(run, self.steps, name), jordan.NAME
        else:
            scene = draw(run, self.steps)
            remarks += [jordan.SHARED] * (self.method != "lu")
        assert scene.steps is not None
        found = troubles.of_inverse(run) if name == "inverse" else run.notices
        notices = stated.at_the_end(found) + remarks
        if name == "growth":
            notices = [replace(notice, gives_away=words.GROWTH) for notice in notices]
        return replace(
            scene,
            statement=words.statement(run, name, method),
            values=uncut(results.values(run, name, scene.steps), self.A, self.b),
            notices=notices,
            tables=[] if name == "growth" else [replace(steps.growth_table(run), pick=None)],
        )
