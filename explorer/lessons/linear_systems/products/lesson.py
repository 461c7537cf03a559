"""One matrix product, seen by rows, by columns, by blocks and in Strassen's way."""

from dataclasses import replace
from functools import lru_cache
from typing import Any, ClassVar

import numpy as np

from explorer.lessons.linear_systems import products_views as views
from explorer.lessons.linear_systems.products_strassen import cost_view, strassen_view
from explorer.lessons.system_run import uncut
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.numerals import counted
from explorer.model.parameter import Changes
from explorer.model.scene import Notice, Scene, Value
from explorer.numerics.arithmetic import all_finite
from explorer.numerics.errors import InputError
from explorer.numerics.linear_systems import products
from explorer.tabular.grid import Grid

_MOST_EXACT_TERMS = 30_000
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
        A, B = self.A, _partner(self.A) if self.B is None else self.B
        sizes = (len(A), *B.shape)
        wanted = (self.m1, self.p1, self.n1)
        cuts = tuple(min(cut or (size + 1) // 2, size - 1) for cut, size in zip(wanted, sizes, strict=True))
        run = _run(A, B, self.view, cuts if self.view == "blocks" else ())
        if self.view == "columns":
            scene = views.columns_view(run, self.steps)
        elif self.view == "blocks":
            scene = views.blocks_view(run, self.steps, cuts)
        elif self.view == "strassen":
            scene = strassen_view(run, self.steps, _run(A, B, "rows", ()).product)
        elif self.view == "transpose":
            scene = views.transpose_view(run, self.steps, _wrong_order(run))
        elif self.view == "cost":
            scene = cost_view(self.steps, int(self.leaf))
        else:
            scene = views.rows_view(run, self.steps)
        counts = {name: getattr(run.product, name) for name in ("multiplications", "additions", "flops")}
        values = [Value(name, None if self.view == "cost" else name.title(), count) for name, count in counts.items()]
        notices = [] if self.view == "cost" else self._notices(run)
        return replace(scene, values=uncut([Value("product", None, run.product.C), *values], A, B), notices=notices)

    def _notices(self, run: views.Run) -> list[Notice]:
        notices = []
        if not all_finite(run.product.C):
            notices.append(Notice("warning", "The product overflows in double precision; scale $A$ or $B$ down."))
        elif run.A.dtype != object:
            notices.append(Notice("info", "A product this large is computed in double precision, not exactly."))
        elif not (run.typed_A.is_rational and run.typed_B.is_rational):
            notices.append(
                Notice("info", "Irrational entries are cut to 50 digits, so a zero may show as a tiny number.")
            )
        if self.view == "strassen" and any(size % 2 for size in (len(run.A), *run.B.shape)):
            notices.append(Notice("info", "Odd sizes are padded with zeros, and the work on those is counted too."))
        if self.B is None:
            partner = "$A^T$" if len(self.A) <= kinds.LARGEST_ORDER else "a column of ones"
            notices.append(Notice("info", f"No $B$ is given, so $B$ is {partner}."))
        return notices


@lru_cache(maxsize=2)
def _partner(A: Grid) -> Grid:
    if len(A) > kinds.LARGEST_ORDER:
        return Grid(np.ones((A.shape[1], 1)))
    return Grid(list(zip(*A.data(), strict=True)) if A.array.size <= _MOST_EXACT_TERMS else A.array.T)


@lru_cache(maxsize=4)
def _run(A: Grid, B: Grid, view: str, cuts: tuple[int, ...]) -> views.Run:
    a, b = (A.exact, B.exact) if len(A) * B.array.size <= _MOST_EXACT_TERMS else (A.array, B.array)
    methods: dict[str, Any] = {
        "columns": products.by_columns,
        "blocks": products.by_blocks,
        "strassen": products.strassen,
    }
    return views.Run(A, B, a, b, methods.get(view, products.by_rows)(a, b, *cuts))


@lru_cache(maxsize=2)
def _wrong_order(run: views.Run) -> str:
    if len(run.A) != run.B.shape[1]:
        return "$A^TB^T$ does not even exist."
    if len(run.A) != len(run.B):
        return f"$A^TB^T$ has another size, {len(run.B)}×{len(run.B)}."
    if run.A.dtype != object or not (run.typed_A.is_rational and run.typed_B.is_rational):
        return ""
    commute = np.array_equal(run.B @ run.A, run.product.C)
    return "Here $AB = BA$, so $A^TB^T$ is the same too." if commute else "$A^TB^T$ is another matrix."
