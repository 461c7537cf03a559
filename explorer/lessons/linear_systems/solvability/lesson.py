"""When Ax = b has no solution, one or many: in the plane, and by rank."""

from dataclasses import replace
from typing import ClassVar

import numpy as np

from explorer.lessons import statements
from explorer.lessons.linear_systems import stated
from explorer.lessons.linear_systems.solvability import panels, words
from explorer.lessons.linear_systems.solvability.challenges import CHALLENGES
from explorer.lessons.linear_systems.solvability.study import reduced
from explorer.lessons.system_run import check_side, uncut
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.parameter import Changes
from explorer.model.scene import Scene
from explorer.model.systems import follow_side
from explorer.numerics.errors import InputError
from explorer.numerics.linear_systems.solvability import CANCELLED, row_reduce
from explorer.tabular.grid import Grid

_MOST_IN_PLANE = 6
_CALL = """*_, (R, pivots) = row_reduce(np.column_stack([A, b]), tolerance)
print(R, "has pivots in the columns", pivots)"""


def _fits_plane(A: Grid) -> bool:
    return 2 in A.shape and max(A.shape) <= _MOST_IN_PLANE


class Solvability(Lesson):
    """Ax = b has a solution when b is a combination of the columns, and only one when they are independent."""

    id = "solvability"
    title = "Solvability"
    section = "3.3"
    presets: ClassVar = {
        "Independent columns: one solution": {},
        "Parallel columns: none": {"A": "[2 -1; 1 -0.5]"},
        "b on their line: many": {"A": "[2 -1; 1 -0.5]", "b": "[3 1.5]"},
        "Three columns in the plane": {"A": "[2 -1 1; 1 1 -2]"},
        "Three lines miss each other": {"A": "[2 -1; 1 1; 1 -2]", "b": "[2 -2 -2]"},
        "Rank 2 in three unknowns": {"A": "[1 2 3; 4 5 6; 7 8 9]", "b": "[6 15 24]"},
        "More unknowns, yet no solution": {"A": "[1 2 0 1; 2 4 1 3; 3 6 1 4]", "b": "[1 3 5]"},
    }
    challenges = CHALLENGES

    A = kinds.Matrix("[2 -1; 1 1]", "Matrix $A$")
    b = kinds.maybe(kinds.Vector([], "Right-hand side $b$"), "the sum of the columns", "[3 3]")
    view = kinds.Choice("plane", "Show", {"plane": "The plane", "rank": "The rank"}, when=lambda it: _fits_plane(it.A))

    def follow(self, changes: Changes) -> Changes:
        following = follow_side(changes, self.A, self.b, self.from_example("b"))
        return following | ({"step": None} if changes.get("A", self.A).shape != self.A.shape else {})

    def check(self) -> None:
        check_side(len(self.A), self.b)
        if self.b is None and not np.isfinite(2 * self.A.array.sum(axis=1)).all():
            raise InputError("The sum of these columns is too large; give b, or scale A down.", parameter="A")

    def scene(self) -> Scene:
        study = reduced(self.A, self.b)
        if self.view == "plane" and _fits_plane(self.A) and study.found.stages:
            scene = panels.plane_view(self.A, study.b, study.found)
            if not self.hides(*words.answers(study.found)):
                title = words.heading(study)
                scene = scene.mapped(lambda it: replace(it, title=title) if it.title == words.COLUMNS else it)
        else:
            scene = panels.rank_view(self.A, study.b, study.found, self.steps)
        call = Call(_CALL, A=self.A.exact, b=study.b.exact, tolerance=0 if study.is_rational else CANCELLED)
        values = uncut(words.values(study, scene.steps), self.A, self.b)
        is_opening = scene.steps is not None and scene.steps.current == 0
        sentence = scene.sentence if is_opening else words.hedged(scene.sentence, study)
        method = "the rank, column by column" if scene.steps else "in the plane"
        return replace(
            scene,
            sentence=sentence,
            statement=statements.statement(stated.system(self.A, self.b), method),
            values=values,
            notices=stated.at_the_end(words.notices(study)),
            code=[row_reduce],
            call=call,
        )
