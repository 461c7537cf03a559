"""The views that put the factors to use: a solution, the determinant and the inverse."""

from collections.abc import Callable
from typing import Any

import numpy as np

from explorer.lessons.linear_systems.elimination import words
from explorer.lessons.linear_systems.elimination.words import Run
from explorer.lessons.linear_systems.error_plot import error_plot
from explorer.lessons.lost_digits import marked
from explorer.lessons.stepped_matrix import (
    lit_part,
    marked_entries,
    named,
    sign_between,
    subscript,
    typed_matrix,
    typed_right_side,
)
from explorer.lessons.stepping import Stepper
from explorer.model.listing import Call
from explorer.model.marks import Role
from explorer.model.numerals import decimal, show
from explorer.model.panels import Cell, Column, LazyRows, Matrices, Matrix, Panel, Patch, Prose, Table
from explorer.model.scene import Scene, below, beside
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems import lu
from explorer.numerics.linear_systems.substitution import backward_rows, forward_columns

_SOLVE_CODE = (forward_columns, backward_rows)
_FORWARD = "LU = factor(A, {rule}).last\n*_, y = forward_columns(LU.a, b[LU.rows], unit=True)\n"
_SOLVE = _FORWARD + "*_, z = backward_rows(LU.a, y)\nx = z[LU.columns.argsort()]\nprint(x)"


def solve_view(run: Run, stepper: Stepper) -> Scene:
    """One picture for each y_i, one for each x_i, and one that sums up."""
    n, forward, backward = run.n, run.solution.forward, run.solution.backward
    steps = stepper(n + len(backward.order) + 2)
    step, is_last = steps.current, steps.current == steps.last
    found_y, found_x = min(step, n), min(max(step - n, 0), len(backward.order))
    row_y = step - 1 if 0 < step <= n else None
    row_x = 2 * n - step if n < step < steps.last else backward.zero_at if is_last else None
    unknown = "z" if run.is_complete else "x"
    Pb, y, x = forward.history[0], forward.history[-1], backward.history[-1]

    def vector(entries: Array, name: str, missing: slice, row: int | None, role: Role) -> Matrix:
        patches = [] if row is None else [Patch(np.s_[row, :], role)]
        return named(entries, name, run.digits, Patch(np.s_[missing, :], Role.GUIDE, "blank"), *patches)

    def triangle(entries: Array, name: str, row: int | None, part: slice, role: Role) -> Matrix:
        return lit_part(entries, name, None if row is None else np.s_[row, part], run.digits, role)

    lit = Role.APPROXIMATION
    lit_x = Role.ERROR if is_last else lit
    first: list[Matrix | str] = [
        triangle(run.L, "L", row_y, np.s_[:found_y], lit),
        vector(y, "y", np.s_[found_y:], row_y, lit),
        "$=$",
        vector(Pb, "Pb", np.s_[:0], row_y, lit),
    ]
    second: list[Matrix | str] = [
        triangle(run.U, "U", row_x, np.s_[row_x:], lit_x),
        vector(x, unknown, np.s_[: n - found_x], row_x, lit_x),
        "$=$",
        vector(y, "y", np.s_[found_y:], row_x, lit_x),
    ]
    given: Panel = Matrices([typed_matrix(run.A), "$x =$", typed_right_side(run.A, run.b)], title="The system")
    if run.errors is not None:
        given = error_plot(run.errors, run.factors.last.columns[n - found_x :], run.arithmetic)
    layout = below(
        beside(given, Matrices(first, title="Forward substitution")),
        beside(Matrices(second, title="Back substitution"), solution_panel(run, found_x), weights=[1.15, 1]),
    )
    sentence, formula = words.solve_words(run, steps, unknown)
    text = _FORWARD + 'print("U is singular, so there is only y =", *y)' if run.x is None else _SOLVE
    call = call_on_A(run, text, b=run.rhs, factor=lu.factor)
    return Scene(layout, sentence, formula=formula, steps=steps, code=_SOLVE_CODE, call=call)


def solution_panel(run: Run, found: int | None = None) -> Panel:
    """x beside the true solution, once back substitution has `found` so many unknowns."""
    if (x := run.x) is None:
        return Prose(words.no_solution(run, found), title="The solution")
    true, digits = run.system.x, min(run.arithmetic.digits, 16)
    known = set(run.factors.last.columns[run.n - (run.n if found is None else found) :].tolist())

    if run.arithmetic.is_exact and run.is_small:
        missing = Patch(np.array([[i not in known] for i in range(run.n)]), style="blank")
        return Matrices(["$x$ =", Matrix(x, patches=[missing])], title="The solution")

    def row(i: int) -> list[Any]:
        wanted = None if true is None else true[i]
        computed = marked(x[i], wanted, digits) if i in known else Cell(x[i], text="·", faint=True)
        text = "–" if wanted is None else decimal(wanted, min(digits + 2, 16))
        return [f"$x{subscript(i)}$", computed, Cell(wanted, text=text, waiting=i not in known)]

    columns, title = [Column(""), Column("Computed"), Column(run.system.heading)], "The solution"
    worst = int(run.errors.argmax()) if run.errors is not None and run.error and len(known) == run.n else None
    return Table("solution", columns, LazyRows(run.n, row), current=worst, title=title)


def determinant_view(run: Run, stepper: Stepper) -> Scene:
    steps = stepper(run.n + 1)
    k = steps.current
    sentence, title = words.determinant_words(run, k)
    used = [Patch((np.arange(k), np.arange(k)), Role.THIRD)]
    layout = below(
        Matrices([Matrix(run.U, "$U$", patches=used, digits=run.digits)], title="The pivots"),
        Matrices(permuted(run, run.factors.last), title=title),
        weights=run.heights,
    )
    call = call_on_A(run, "det = determinant(factor(A, {rule}))\nprint(show(det, 16))", factor=lu.factor, show=show)
    return Scene(layout, sentence, formula=words.DETERMINANT_FORMULA, steps=steps, code=[lu.determinant], call=call)


def inverse_view(run: Run, stepper: Stepper) -> Scene:
    n, inversion = run.n, run.inversion
    X, Y, Z = inversion.x, inversion.forward.x, inversion.backward.x
    assert X is not None and Y is not None and Z is not None
    steps = stepper(n)
    j, is_marked = steps.current, run.is_small and not run.arithmetic.is_exact
    shown = marked_entries(X, run.true_inverse, run.digits) if is_marked else X
    column = [Patch(np.s_[:, j])]
    inverse = Matrix(shown, "$A^{-1}$", patches=[*column, Patch(np.s_[:, j + 1 :], style="blank")], digits=run.digits)
    identity = np.eye(n, dtype=np.int8)
    unknown, index = "z" if run.is_complete else "x", subscript(j)

    def system(title: str, *parts: tuple[Array, str]) -> Matrices:
        T, x, b = (named(entries, name, run.digits) for entries, name in parts)
        return Matrices([T, x, "$=$", b], title=title)

    sign = sign_between(inverse, is_exact=run.arithmetic.is_exact)
    product = Matrices(
        [typed_matrix(run.A), inverse, sign, Matrix(identity, "$I$", patches=column)],
        title="One column at a time" + "; the right digits are bold" * is_marked,
    )
    y, unit = (Y[:, j], "y"), (identity[run.factors.last.rows, j], f"Pe{index}")
    forward = system("Forward substitution", (run.L, "L"), y, unit)
    backward = system("Back substitution", (run.U, "U"), (Z[:, j], unknown + index), y)
    layout, sentence = below(product, beside(forward, backward), weights=run.heights), words.inverse_sentence(run, j)
    call = call_on_A(run, "b = arithmetic.identity(len(A))\n" + _SOLVE, arithmetic=run.arithmetic, factor=lu.factor)
    return Scene(layout, sentence, formula=words.INVERSE_FORMULA, steps=steps, code=_SOLVE_CODE, call=call)


def permuted(run: Run, stage: lu.Stage) -> list[Matrix | str]:
    """PA, or PAQ."""
    items: list[Matrix | str] = [Matrix(lu.permutation(stage.rows), "$P$"), typed_matrix(run.A)]
    return [*items, Matrix(lu.permutation(stage.columns).T, "$Q$")] if run.is_complete else items


def call_on_A(run: Run, text: str, **given: object) -> Call:
    """`{rule}` in the text stands for the pivot rule."""
    rule = rule_function(run)
    written = rule.__name__ + {"manual": f"({list(run.chosen)})", "scaled": "(A)"}.get(run.pivoting, "")
    return Call(text.format(rule=written), A=run.a, **given, **{rule.__name__: rule})


def rule_function(run: Run) -> Callable[..., Any]:
    makers: dict[str, Callable[..., Any]] = {"manual": lu.given_pivots, "scaled": lu.scaled_pivoting}
    return makers.get(run.pivoting) or lu.PIVOTING[run.pivoting]
