"""Triangular systems, one unknown at a time."""

from typing import ClassVar

import numpy as np

from explorer.lessons.kept_runs import kept
from explorer.lessons.linear_systems import stated
from explorer.lessons.linear_systems.substitution import panels, words
from explorer.lessons.linear_systems.substitution.challenges import CHALLENGES
from explorer.lessons.linear_systems.substitution.study import Study
from explorer.lessons.system_run import check_system, digits_parameter, follow_matrix, uncut, warnings
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.parameter import Changes
from explorer.model.scene import Action, Scene
from explorer.numerics.errors import InputError


def _ones_above(n: int, entry: float) -> list[list[float]]:
    return [[1 if i == j else entry if j > i else 0 for j in range(n)] for i in range(n)]


class Substitution(Lesson):
    """A triangular system gives up its unknowns one at a time."""

    id = "substitution"
    title = "Triangular systems"
    section = "3.5"
    presets: ClassVar = {
        "Algorithm 3.1: back, by rows": {},
        "Algorithm 3.2: back, by columns": {"orientation": "columns"},
        "Example 3.2: forward, Ly = Pb": {"A": "[1 0 0; -1/2 1 0; 1/2 3/5 1]", "b": "[2 1 0]"},
        "Example 3.2: back, Ux = y": {"A": "[2 1 0; 0 5/2 2; 0 0 -11/5]", "b": "[2 2 -11/5]"},
        "A zero on the diagonal": {"A": "[2 1 -1 3; 0 0 2 -1; 0 0 4 1; 0 0 0 2]"},
        "One rounding spoils the rest": {
            "A": _ones_above(4, -9),
            "b": "[-26/3 -17/3 -8/3 1/3]",
            "arithmetic": 4,
        },
        "Errors double in 60 rows": {
            "A": _ones_above(60, -1),
            "b": [f"{i - 58}/10" for i in range(60)],
            "arithmetic": "double",
        },
    }
    challenges = CHALLENGES

    A = kinds.Matrix("[2 1 -1 3; 0 3 2 -1; 0 0 4 1; 0 0 0 2]", "Triangular matrix $A$", square=True)
    b = kinds.maybe(
        kinds.Vector([], "Right-hand side $b$", most=kinds.LARGEST_ORDER), "so that x is all ones", "[14 1 -1 6]"
    )
    orientation = kinds.Choice("rows", "Work by", {"rows": "Rows", "columns": "Columns"})
    arithmetic = kinds.Precision("exact")
    digits = digits_parameter()

    def follow(self, changes: Changes) -> Changes:
        following = follow_matrix(changes, self.A, self.b, self.arithmetic, self.from_example("b"))
        A = changes.get("A", self.A)
        if self.b == type(self).b.default and A.shape == self.A.shape and (A.array != self.A.array).sum() > 1:
            following["b"] = None  # The default b belongs to the default A, and outlasts only an edit of one entry.
        return following | ({"step": None} if len(changes.get("A", self.A)) != len(self.A) else {})

    def check(self) -> None:
        lower, upper = np.tril(self.A.array, -1), np.triu(self.A.array, 1)
        if lower.any() and upper.any():
            i, j = np.argwhere(min(lower, upper, key=np.count_nonzero))[0] + 1
            raise InputError(
                f"A must be triangular: make the entry in row {i}, column {j} zero, or use Gaussian elimination.",
                parameter="A",
            )
        check_system(self.A, self.b, self.arithmetic)

    def scene(self) -> Scene:
        run = kept(Study(self.A, self.b, self.arithmetic, self.orientation == "rows", wanted_digits=self.digits))
        steps = self.steps(len(run.result.order) + 2)
        return Scene(
            panels.layout(run, steps),
            words.sentence(run, steps),
            statement=words.statement(run),
            formula=words.formula(run),
            values=uncut(words.values(run, steps), self.A, self.b),
            notices=stated.at_the_end(warnings(words.trouble(run))),
            steps=steps,
            actions=[Action("Transpose the matrix", {"A": self.A.transposed(), "b": self.b})] if run.n > 1 else [],
            code=[run.method],
            call=panels.call(run),
        )
