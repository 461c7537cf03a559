"""Triangular systems, one unknown at a time."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from explorer.lessons import lost_digits, stepped_matrix, system_run
from explorer.lessons.kept_runs import kept
from explorer.lessons.linear_systems.error_plot import entry_errors, error_plot
from explorer.lessons.stepped_matrix import bracketed, equals, subscript
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Role
from explorer.model.numerals import counted, decimal
from explorer.model.panels import Cell, Column, LazyRows, Matrices, Matrix, Patch, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Action, Layout, Notice, Scene, Value, below, beside
from explorer.numerics.arithmetic import all_finite, to_float
from explorer.numerics.arrays import Array
from explorer.numerics.errors import InputError
from explorer.numerics.linear_systems import substitution

_ALGORITHMS: dict[tuple[bool, bool], Callable[[Array, Array], substitution.Substitution]] = {
    (True, True): substitution.backward_by_rows,
    (True, False): substitution.backward_by_columns,
    (False, True): substitution.forward_by_rows,
    (False, False): substitution.forward_by_columns,
}
_LARGE_LOSS = 10
"""An error of more than this many times nε deserves an explanation."""


def _ones_above(n: int, entry: float) -> list[list[float]]:
    return [[1 if i == j else entry if j > i else 0 for j in range(n)] for i in range(n)]


@dataclass(frozen=True)
class _Run(system_run.SystemRun):
    by_rows: bool

    @cached_property
    def is_upper(self) -> bool:
        return not np.tril(self.A.array, -1).any()

    @cached_property
    def T(self) -> Array:
        return self.A.rounded(self.arithmetic)

    @cached_property
    def result(self) -> substitution.Substitution:
        b = system_run.right_side(self.A, self.b, self.arithmetic)
        return _ALGORITHMS[self.is_upper, self.by_rows](self.T, b)

    @cached_property
    def truth(self) -> Array | None:
        if self.result.x is None or self.arithmetic.is_exact:
            return self.result.x
        return system_run.true_solution(self.A, self.b).x

    @cached_property
    def error(self) -> float | None:
        return (
            None
            if self.result.x is None or self.truth is None
            else lost_digits.relative_error(self.result.x, self.truth)
        )

    @cached_property
    def errors(self) -> Array | None:
        """Of each unknown, where a plot has to stand in for their digits."""
        if self.arithmetic.is_exact or len(self.A) <= system_run.LARGEST_IN_NUMBERS:
            return None
        return None if self.result.x is None or self.truth is None else entry_errors(self.result.x, self.truth)

    @cached_property
    def states(self) -> list[Matrix]:
        """b at each step."""
        return [Matrix(b, digits=self.digits) for b in self.result.history]

    def known(self, i: int) -> slice:
        """The unknowns that are found before x_i."""
        return np.s_[i + 1 :] if self.is_upper else np.s_[:i]

    def waiting(self, i: int) -> slice:
        return np.s_[:i] if self.is_upper else np.s_[i + 1 :]

    def work(self, k: int) -> str:
        """The calculation of the unknown that is found after k others."""
        i, before, digits = self.result.order[k], self.result.history[k], self.digits
        top = bracketed(before[i], digits)
        if self.by_rows and k:
            known = self.known(i)
            top = f"({stepped_matrix.minus_products(before[i], self.T[i, known], before[known], self.arithmetic)})"
        return f"{top} ÷ {bracketed(self.T[i, i], digits)}"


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

    A = kinds.Matrix("[2 1 -1 3; 0 3 2 -1; 0 0 4 1; 0 0 0 2]", "Triangular matrix $A$", square=True)
    b = kinds.maybe(
        kinds.Vector([], "Right-hand side $b$", most=kinds.LARGEST_ORDER), "so that x is all ones", "[14 1 -1 6]"
    )
    orientation = kinds.Choice("rows", "Work by", {"rows": "Rows", "columns": "Columns"})
    arithmetic = kinds.Precision("exact")

    def follow(self, changes: Changes) -> Changes:
        following = system_run.follow_matrix(changes, self.A, self.b, self.arithmetic)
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
        system_run.check_system(self.A, self.b, self.arithmetic)

    def scene(self) -> Scene:
        run = kept(_Run(self.A, self.b, self.arithmetic, self.orientation == "rows"))
        result, n = run.result, len(self.A)
        steps = self.steps(len(result.order) + 2)
        found, is_last = min(steps.current, len(result.order)), steps.current == steps.last
        i = result.order[found - 1] if found and not is_last else None
        actions = [Action("Transpose the matrix", {"A": self.A.transposed(), "b": self.b})] if n > 1 else []
        error_label = None if self.arithmetic.is_exact else "Relative error of $x$"
        top: Layout = _equation(run, found, i, is_last)
        if run.errors is not None:
            top = beside(top, error_plot(run.errors, np.array(result.order[:found], dtype=int), self.arithmetic))
        return Scene(
            below(top, _table(run, found, i), weights=[5, 4]),
            _verdict(run) if is_last else _opening(run) if i is None else _step_sentence(run, found - 1),
            formula=_formula(run),
            values=system_run.uncut(
                [
                    Value("x", None, result.x),
                    Value("direction", "Direction", "backward" if run.is_upper else "forward"),
                    Value("flops", "Flops", result.flops),
                    Value("error", error_label, run.error, Role.ERROR, digits=2),
                    Value("zero_row", None, None if result.zero_at is None else result.zero_at + 1),
                ],
                self.A,
                self.b,
            ),
            notices=_notices(run),
            steps=steps,
            actions=actions,
            code=[_ALGORITHMS[run.is_upper, run.by_rows]],
        )


def _formula(run: _Run) -> str:
    letter, later, earlier = ("u", "j>i", "i<j") if run.is_upper else ("l", "j<i", "i>j")
    if run.by_rows:
        return rf"x_i = (b_i - \sum_{{{later}}} \lit{{{letter}_{{ij}}x_j}})\,/\,{letter}_{{ii}}"
    return rf"x_j = b_j/{letter}_{{jj}},\quad b_i \leftarrow b_i - \lit{{{letter}_{{ij}}x_j}}\;\;({earlier})"


def _equation(run: _Run, found: int, i: int | None, is_last: bool) -> Matrices:
    result, digits = run.result, run.digits
    missing = np.ones(len(run.A), dtype=bool)
    missing[list(result.order[:found])] = False
    patches, in_x, in_b = [], [Patch(missing, style="blank")], []
    if i is not None:
        patches = [Patch(np.s_[i, run.known(i)] if run.by_rows else np.s_[run.waiting(i), i])]
        patches.append(Patch(np.s_[i, i], Role.THIRD))
        in_x += [Patch(np.s_[i], Role.THIRD, "ring"), Patch(run.known(i) if run.by_rows else np.s_[i])]
        in_b = [Patch(np.s_[i], Role.THIRD)] * run.by_rows
    elif is_last and (zero := result.zero_at) is not None:
        patches = stepped_matrix.ringed(zero, zero, Role.ERROR)
    items: list[Matrix | str] = [
        stepped_matrix.typed_matrix(run.A, "$U$" if run.is_upper else "$L$", patches=patches),
        Matrix(result.history[-1], "$x$", patches=in_x, digits=digits, room_for=run.states[-1:]),
        "$=$",
        stepped_matrix.typed_right_side(run.A, run.b, patches=in_b),
    ]
    if not run.by_rows:
        changed = [Patch(~missing, Role.THIRD, "ink")] + ([] if i is None else [Patch(run.waiting(i))])
        items += [
            r"$\rightarrow$",
            Matrix(result.history[found], "$b$ now", patches=changed, digits=digits, room_for=run.states),
        ]
    return Matrices(items)


def _table(run: _Run, found: int, i: int | None) -> Table:
    result, n, is_exact = run.result, len(run.A), run.arithmetic.is_exact
    digits = min(run.arithmetic.digits, 16)

    def row(k: int) -> list[Any]:
        j = result.order[k]
        x, true = result.history[-1][j], None if run.truth is None else run.truth[j]
        flops = 2 * (k if run.by_rows else n - 1 - k) + 1
        if is_exact:
            return [f"$x{subscript(j)}$", run.work(k), x, flops]
        computed = Cell(x) if result.x is None else lost_digits.marked(x, true, digits)
        return [f"$x{subscript(j)}$", run.work(k), computed, None if true is None else to_float(true), flops]

    columns = [Column("Unknown", align="left"), Column("Calculation", align="left", optional=True)]
    columns += [Column("Value")] if is_exact else [Column("Computed"), Column("Exact", min(digits + 2, 8))]
    return Table(
        "steps",
        [*columns, Column("Flops", optional=True)],
        LazyRows(len(result.order), row),
        current=found - 1 if found and (i is not None or n > system_run.LARGEST_IN_NUMBERS) else None,
        shown=found,
        pick=lambda k: {"step": k + 1},
    )


def _opening(run: _Run) -> str:
    shape, end, way = ("upper", "last", "up") if run.is_upper else ("lower", "first", "down")
    return f"The matrix is {shape} triangular: its {end} equation has one unknown. Start there and work {way}."


def _step_sentence(run: _Run, k: int) -> str:
    i, left = run.result.order[k], len(run.A) - 1 - k
    value = run.show(run.result.history[-1][i])
    text = f"Row {i + 1} gives $x{subscript(i)}$ = {run.work(k)} {equals(run.arithmetic)} {value}."
    if run.by_rows or not left:
        return text
    place = f"{'rows' if left > 1 else 'row'} {'above' if run.is_upper else 'below'}"
    return f"{text} That multiple of column {i + 1} is then taken from $b$ in the {place}."


def _verdict(run: _Run) -> str:
    result, name = run.result, "Back" if run.is_upper else "Forward"
    if (i := result.zero_at) is not None:
        entry = ("u" if run.is_upper else "l") + subscript(i, i)
        return f"{name} substitution stops in row {i + 1}: it would have to divide by ${entry}$ = 0."
    done = f"{name} substitution finds {counted(len(run.A), 'unknown')} in $n^2$ = {counted(result.flops, 'flop')}"
    if run.arithmetic.is_exact or run.error is None:
        return f"{done}, by rows or columns."
    return f"{done}, with a relative error of {decimal(run.error, 2)}."


def _notices(run: _Run) -> list[Notice]:
    result, title = run.result, run.arithmetic.title
    if (i := result.zero_at) is not None:
        if run.A.array[i, i] != 0:
            return [Notice("warning", f"The diagonal entry of row {i + 1} underflows to zero in {title}.")]
        return [Notice("warning", "A zero on the diagonal makes the matrix singular: no solution, or infinitely many.")]
    if not (all_finite(result.history[-1]) and all_finite(run.T)):
        return [Notice("warning", system_run.overflow_advice(run.arithmetic))]
    if run.error is None:
        return [Notice("warning", "The matrix is too close to singular to check $x$, so no digit is marked as right.")]
    if run.error > _LARGE_LOSS * len(run.A) * run.arithmetic.unit_roundoff:
        return [
            Notice("warning", "Each unknown passes its rounding error on to the next, and this system magnifies it.")
        ]
    return []
