"""Gaussian elimination, and the factors that it leaves behind."""

from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from explorer.lessons.kept_runs import kept
from explorer.lessons.linear_systems.elimination_run import Run
from explorer.lessons.linear_systems.elimination_steps import factor_view, growth_table, growth_view
from explorer.lessons.linear_systems.elimination_uses import determinant_view, inverse_view, solve_view
from explorer.lessons.system_run import check_system, follow_matrix, uncut
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Role
from explorer.model.numerals import correct_digits
from explorer.model.parameter import Changes
from explorer.model.scene import Notice, Scene, Value
from explorer.numerics.errors import InputError
from explorer.numerics.linear_systems import lu


def wilkinson(n: int) -> list[list[int]]:
    """Partial pivoting exchanges no rows of it, and each step doubles its last column."""
    return [[1 if j in (i, n - 1) else -1 if j < i else 0 for j in range(n)] for i in range(n)]


_TINY_PIVOT = {"A": "[0.0001 1; 1 1]", "b": "[1 2]", "arithmetic": 3, "view": "solve"}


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
        "A zero pivot": {"A": "[1 2 3; 2 4 5; 1 3 4]", "pivoting": "none"},
        "A singular matrix": {"A": "[1 2 3; 4 5 6; 7 8 9]"},
        "Wilkinson's matrix": {"A": wilkinson(5), "view": "growth"},
        "Growth ruins 60 equations": {"A": wilkinson(60), "arithmetic": "double", "view": "solve"},
        "The inverse of a Hilbert matrix": {
            "A": "[1 1/2 1/3; 1/2 1/3 1/4; 1/3 1/4 1/5]",
            "arithmetic": 4,
            "view": "inverse",
        },
    }

    A = kinds.Matrix("[1 2 -1; 2 1 0; -1 2 2]", "Matrix $A$", square=True)
    b = kinds.maybe(kinds.Vector([], "Right-hand side $b$", most=kinds.LARGEST_ORDER), "so that x is all ones")
    pivoting = kinds.Choice(
        "partial", "Pivoting", {"none": "None", "partial": "Partial", "complete": "Complete", "manual": "Manual"}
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
    view = kinds.Choice(
        "factor",
        "Show",
        {
            "factor": "The elimination",
            "solve": "The two solves",
            "determinant": "The determinant",
            "inverse": "The inverse",
            "growth": "Growth and flops",
        },
    )
    storage = kinds.Choice(
        "lapack",
        "Stored multipliers",
        {"lapack": "As in L", "course": "Negated"},
        when=lambda lesson: lesson.view == "factor",
        rare=True,
        hint="The course stores −l and leaves it in place. LAPACK stores l and moves it with its row, which gives L.",
    )

    def follow(self, changes: Changes) -> Changes:
        following = follow_matrix(changes, self.A, self.b, self.arithmetic)
        if len(changes.get("A", self.A)) != len(self.A):
            following |= {"pivots": [], "step": None}
        if changes.get("view", self.view) != self.view:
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
        run = kept(Run(self.A, self.b, self.arithmetic, self.pivoting, chosen))
        if self.view == "growth":
            scene = growth_view(run, self.steps)
        elif self.view == "inverse" and run.x is not None:
            scene = inverse_view(run, self.steps)
        elif self.view == "solve" and run.has_factors:
            scene = solve_view(run, self.steps)
        elif self.view == "determinant" and run.has_factors:
            scene = determinant_view(run, self.steps)
        else:
            scene = factor_view(run, self.steps, negated=self.storage == "course")
        notices = list(run.notices)
        if self.view == "inverse" and run.x is None:
            notices.append(Notice("info", "No inverse can be computed, so the elimination is shown."))
        tables = [] if self.view == "growth" else [replace(growth_table(run), pick=None)]
        return replace(scene, values=uncut(self._values_of(run), self.A, self.b), notices=notices, tables=tables)

    def _values_of(self, run: Run) -> list[Value]:
        factors, last = run.factors, run.factors.last
        has_inverse = run.x is not None and (run.is_small or self.view == "inverse")
        matrices = {"P": lu.permutation(last.rows), "Q": lu.permutation(last.columns).T, "L": run.L, "U": run.U}
        unlabelled: dict[str, Any] = {name: matrix if run.has_factors else None for name, matrix in matrices.items()}
        unlabelled |= {
            "x": run.x,
            "inverse": run.inversion.x if has_inverse else None,
            "ipivt": np.array([i + 1 for i, _ in factors.pivots], dtype=int),
            "status": factors.status,
            "singular": run.truth.x is None,
        }
        error_label = None if self.arithmetic.is_exact else "Relative error of $x$"
        return [
            _determinant(run),
            Value("growth", "Growth factor", run.as_number(factors.growth()), text=run.ratio(factors.growth())),
            Value("flops", "Flops for $LU$", sum(factors.flops)),
            Value("solve_flops", "Flops for the solves", None if run.x is None else run.solution.flops),
            Value("error", error_label, run.error, Role.ERROR, digits=2),
            *(Value(name, None, value) for name, value in unlabelled.items()),
        ]


def _determinant(run: Run) -> Value:
    det, true = run.det, run.true_det
    is_checked = det is not None and true is not None and not run.arithmetic.is_exact
    correct = correct_digits(det, true, run.digits) if is_checked else None
    is_doubtful = det is not None and (true is None or (correct is not None and correct < run.digits))
    role = Role.ERROR if is_doubtful else Role.EXACT
    return Value("det", "Determinant", run.as_number(det), role, text=run.ratio(det), correct=correct)
