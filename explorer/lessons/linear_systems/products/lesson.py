"""One matrix product, seen by rows, by columns, by blocks and in Strassen's way."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, ClassVar

from explorer.lessons.linear_systems.products import panels, words
from explorer.lessons.linear_systems.products.challenges import CHALLENGES
from explorer.lessons.linear_systems.products.study import cut_places, multiplied, partner, work_so_far
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.numerals import counted
from explorer.model.parameter import Changes
from explorer.model.scene import Scene
from explorer.numerics.errors import InputError
from explorer.tabular.grid import Grid

_MOST_ENTRIES = kinds.LARGEST_ORDER**2


class _RightFactor(kinds.Matrix):
    """A plain list of numbers is a column, as x is in Ax."""

    def checked(self, grid: Grid) -> Grid:
        return super().checked(Grid([[entry] for entry in grid.data()]) if len(grid.shape) == 1 and len(grid) else grid)


def _cut(label: str) -> Any:
    place = kinds.Integer(
        1, label, low=1, high=_MOST_ENTRIES, slider=False, rare=True, when=lambda it: it.view == "blocks"
    )
    return kinds.maybe(place, "middle")


class Products(Lesson):
    """A matrix product is a table of dot products, a combination of columns, and a product of blocks."""

    id = "products"
    title = "Matrix products"
    section = "3.1"
    presets: ClassVar = {
        "Rows times columns": {},
        "Ax combines the columns": {"B": "[2; -1; 3]", "view": "columns"},
        "Example 3.1: by blocks": {"view": "blocks", "m1": 2, "p1": 2, "n1": 1, "step": 0},
        "Strassen's seven products": {"A": "[1 2; 3 4]", "B": "[5 6; 7 8]", "view": "strassen", "step": 0},
        "Strassen on blocks": {
            "A": "[1 2 0 -1; 3 1 2 0; 0 -2 1 4; 2 0 3 1]",
            "B": "[2 0 1 3; -1 1 0 2; 4 2 -1 0; 0 1 3 1]",
            "view": "strassen",
        },
        "Seven can cost more than eight": {"view": "cost"},
        "Strassen pays on large blocks": {"view": "cost", "leaf": 8},
        "Transposing reverses the order": {"A": "[1 2 3; 4 5 6]", "view": "transpose", "step": 1},
        "Zero from nonzero factors": {"A": "[1 2; 2 4]", "B": "[2 -6; -1 3]", "view": "columns"},
    }
    challenges = CHALLENGES

    A = kinds.Matrix("[1 2 3; 4 5 6; 7 8 9]", "Matrix $A$", when=lambda lesson: lesson.view != "cost")
    B = kinds.maybe(
        _RightFactor("[1]", "Matrix $B$", when=lambda lesson: lesson.view != "cost"), "one that fits", "[1 2; 3 4; 5 6]"
    )
    view = kinds.Choice(
        "rows",
        "Show",
        {
            "rows": "By rows",
            "columns": "By columns",
            "blocks": "By blocks",
            "strassen": "Strassen's products",
            "cost": "Strassen's cost",
            "transpose": "The transpose",
        },
    )
    leaf = kinds.Choice(
        "1", "Stop halving at order", {str(n): str(n) for n in (1, 2, 8, 32)}, when=lambda lesson: lesson.view == "cost"
    )
    m1 = _cut("Rows of $A_{11}$")
    p1 = _cut("Columns of $A_{11}$")
    n1 = _cut("Columns of $B_{11}$")

    def follow(self, changes: Changes) -> Changes:
        following: dict[str, Any] = {}
        if "A" in changes and self.B is not None and changes["A"].shape[1] != len(self.B):
            following["B"] = None
        if changes.get("view", self.view) != self.view:
            following["step"] = None
        return following

    def check(self) -> None:
        if self.B is None:
            return
        (m, p), (rows, n) = self.A.shape, self.B.shape
        if rows != p:
            raise InputError(f"A has {counted(p, 'column')}, so give B {counted(p, 'row')}, not {rows}.", parameter="B")
        if m * n > _MOST_ENTRIES:
            raise InputError(f"The product would be {m}×{n}; keep it to {_MOST_ENTRIES:,} entries.", parameter="B")

    def scene(self) -> Scene:
        A, B = self.A, partner(self.A) if self.B is None else self.B
        cuts = cut_places(A, B, self.m1, self.p1, self.n1) if self.view == "blocks" else ()
        study = multiplied(A, B, self.view, cuts)
        run = panels.Run(**vars(study))
        views: dict[str, Callable[[], Scene]] = {
            "rows": lambda: panels.rows_view(run, self.steps),
            "columns": lambda: panels.columns_view(run, self.steps),
            "blocks": lambda: panels.blocks_view(run, self.steps, cuts),
            "strassen": lambda: panels.strassen_view(run, self.steps, multiplied(A, B, "rows", ()).product),
            "cost": lambda: panels.cost_view(self.steps, int(self.leaf)),
            "transpose": lambda: panels.transpose_view(run, self.steps, words.of_wrong_order(study)),
        }
        notices = [] if self.view == "cost" else words.notices(study, self.view, self.B is not None)
        scene = views[self.view]()
        assert scene.steps is not None
        values = words.values(study, self.view, work_so_far(study, self.view, scene.steps.current, cuts))
        return replace(
            scene, statement=words.statement(study, self.view, int(self.leaf)), values=values, notices=notices
        )
