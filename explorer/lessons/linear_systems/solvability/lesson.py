"""When Ax = b has no solution, one or many: in the plane, and by rank."""

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import ClassVar

import numpy as np

from explorer.lessons.book_numbers import joined, numerals
from explorer.lessons.linear_systems.solvability_plots import column_plot, row_plot, staircase
from explorer.lessons.stepped_matrix import computed, editable, subscript
from explorer.lessons.system_run import check_side, exact_side, uncut
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Role
from explorer.model.numerals import counted
from explorer.model.panels import Matrices, Matrix, Panel, Patch
from explorer.model.parameter import Changes
from explorer.model.scene import Notice, Scene, Value, below, beside
from explorer.numerics.errors import InputError
from explorer.numerics.linear_systems.norms import scaled
from explorer.numerics.linear_systems.solvability import LARGEST_REDUCED, Echelon, echelon, gauss_jordan
from explorer.tabular.grid import Grid

_MOST_IN_PLANE = 6
_MOST_FREE_SHOWN = 3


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

    A = kinds.Matrix("[2 -1; 1 1]", "Matrix $A$")
    b = kinds.maybe(kinds.Vector([], "Right-hand side $b$"), "the sum of the columns", "[3 3]")
    view = kinds.Choice("plane", "Show", {"plane": "The plane", "rank": "The rank"}, when=lambda it: _fits_plane(it.A))

    def follow(self, changes: Changes) -> Changes:
        A = changes.get("A", self.A)
        if len(A) != len(self.A):
            return {"b": None, "step": None}
        return {"step": None} if A.shape != self.A.shape else {}

    def check(self) -> None:
        check_side(len(self.A), self.b)
        if self.b is None and not np.isfinite(2 * self.A.array.sum(axis=1)).all():
            raise InputError("The sum of these columns is too large; give b, or scale A down.", parameter="A")

    def scene(self) -> Scene:
        b, found, notices = _system(self.A, self.b)
        is_plane = self.view == "plane" and _fits_plane(self.A)
        scene = self._plane(b, found) if is_plane else self._rank(b, found)
        values = [
            Value("rank", "Rank of $A$", found.rank),
            Value("augmented_rank", "Rank with $b$", len(found.pivots)),
            Value("unknowns", "Unknowns", found.n),
            Value("solutions", "Solutions", found.solutions, Role.ERROR if found.solutions == "none" else Role.EXACT),
            Value("always_solvable", "Solvable for every $b$", found.rank == len(self.A)),
            Value("x", None, found.x),
            Value("null_space", None, found.null_space if found.stages else None),
        ]
        return replace(scene, values=uncut(values, self.A, self.b), notices=notices, code=[gauss_jordan])

    def _plane(self, b: Grid, found: Echelon) -> Scene:
        (m, n), x = self.A.shape, found.x
        plots: list[Panel] = [column_plot(self.A, b, found)] if m == 2 else []
        plots += [row_plot(self.A, b, found)] if n == 2 else []
        unknowns = Matrix([f"$x{subscript(j)}$" for j in range(n)], "$x$")
        system = Matrices([editable(self.A, "A"), unknowns, "$=$", editable(b, "b")])
        if len(plots) == 2:
            layout = beside(plots[0], below(plots[1], system, weights=[2.2, 1]), weights=[1.35, 1])
        else:
            layout = beside(plots[0], system, weights=[1.5, 1])
        if m == 2:
            span = ("only the origin", "only a line", "the plane")[found.rank]
            sentence = f"The {'columns span' if n > 1 else 'column spans'} {span}, and $b$ "
            sentence += "is out of reach: no solution." if x is None else f"= {joined(x, _column)}"
            if x is not None:
                sentence += " in exactly one way." if found.solutions == "one" else " is one of infinitely many ways."
        elif x is None:
            sentence = "No point satisfies all the equations: $b$ is no combination of the two columns."
        else:
            others = "the only solution." if found.solutions == "one" else "one of infinitely many solutions."
            sentence = f"The point {numerals(x)} satisfies every equation, and is {others}"
        return Scene(layout, sentence, formula=r"x_1 a_1 + \cdots + x_n a_n = b")

    def _rank(self, b: Grid, found: Echelon) -> Scene:
        n = found.n
        steps = self.steps(n + 2)
        k = steps.current
        done = [j for j in found.pivots if j < k]
        lit = [Patch(np.s_[:, [j for j in done if j < n]])] if found.stages else []
        ring = [Patch(np.s_[:, k - 1], Role.THIRD, "ring")] if 0 < k <= n else []
        if not found.stages:
            system = Matrices([editable(self.A, "A", patches=ring), "$x =$", editable(b, "b")])
            layout = beside(system, staircase(found, k), weights=[1.1, 1])
        else:
            system = Matrices(
                [editable(self.A, "A", patches=lit + ring), "$x =$", editable(b, "b")], title="Pivot columns are lit"
            )
            pivots = [Patch((i, j), Role.APPROXIMATION if j < n else Role.ERROR) for i, j in enumerate(done)]
            stage = computed(found.stages[k], r"$[A \mid b]$", 4, column_cuts=[n], patches=pivots)
            reduced = Matrices([stage], title="After the row operations")
            layout = below(beside(system, reduced), _solution_set(found, is_known=k > n), weights=[1.25, 1])
        formula = r"\text{solvable} \;\Leftrightarrow\; \operatorname{rank}(A) = \operatorname{rank}(A \mid b)"
        return Scene(layout, _step_sentence(found, k), formula=formula, steps=steps)


def _column(j: int) -> str:
    return f"$a{subscript(j)}$"


def _step_sentence(found: Echelon, k: int) -> str:
    rank, n = found.rank, found.n
    if k == 0:
        return "Go through the columns from the left. Each that is no combination of the earlier ones raises the rank."
    if k <= n:
        so_far = sum(j < k for j in found.pivots)
        if k - 1 in found.pivots:
            return f"Column {k} points in a new direction, so the rank rises to {so_far}."
        how = f"= {joined(found.weights(k - 1), _column)}" if found.stages else "depends on the earlier columns"
        return f"{_column(k - 1)} {how}, so the rank stays at {so_far} and $x{subscript(k - 1)}$ is free."
    if found.solutions == "none":
        return f"$b$ raises the rank from {rank} to {rank + 1}, so it is no combination of the columns: no solution."
    if found.solutions == "one":
        return f"$b$ leaves the rank at {rank}, which is the number of unknowns: exactly one solution."
    return f"$b$ leaves the rank at {rank}, and {counted(n - rank, 'unknown')} of {n} can be anything: many solutions."


def _solution_set(found: Echelon, is_known: bool) -> Matrices:
    if not is_known:
        return Matrices(["$x$ = ?"], title="All solutions")
    if (x := found.x) is None:
        return Matrices([f"None: row {found.rank + 1} now reads 0 = 1"], title="All solutions")
    items: list[Matrix | str] = ["$x =$", computed(x, digits=4)]
    for k, z in enumerate(found.null_space[:_MOST_FREE_SHOWN]):
        items += [f"+ $t{subscript(k)}$", computed(z, digits=4)]
    return Matrices(items + ["+ ⋯"] * (found.n - found.rank > _MOST_FREE_SHOWN), title="All solutions")


@lru_cache(maxsize=4)
def _system(A: Grid, b: Grid | None) -> tuple[Grid, Echelon, list[Notice]]:
    right = exact_side(A, b)
    is_rational = A.is_rational and (b is None or b.is_rational)
    found, notices = echelon(A.exact, right, is_rational), []
    if (seen := int(np.linalg.matrix_rank(scaled(A.array)[0]))) < found.rank:
        text = f"The entries as typed give rank {found.rank}, but $A$ is within rounding of a matrix of rank {seen}."
        notices.append(Notice("warning", text))
    if not is_rational and max(A.shape) > LARGEST_REDUCED:
        notices.append(Notice("info", "Irrational entries are cut to 50 digits, which can hide a dependence."))
    return Grid([Fraction(entry) for entry in right]) if b is None else b, found, notices
