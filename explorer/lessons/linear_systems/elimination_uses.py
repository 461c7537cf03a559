"""The views that put the factors to use: a solution, the determinant and the inverse."""

from typing import Any

import numpy as np

from explorer.lessons.linear_systems.elimination_run import Run
from explorer.lessons.linear_systems.error_plot import error_plot
from explorer.lessons.lost_digits import marked, relative_error
from explorer.lessons.stepped_matrix import (
    TWO_SOLVES,
    Stepper,
    bracketed,
    equals,
    minus_products,
    subscript,
    typed_matrix,
    typed_right_side,
)
from explorer.model.marks import Role
from explorer.model.numerals import counted, decimal, show
from explorer.model.panels import Cell, Column, LazyRows, Matrices, Matrix, Panel, Patch, Prose, Table
from explorer.model.scene import Scene, below, beside
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems import lu
from explorer.numerics.linear_systems.substitution import backward_by_rows, forward_by_columns

_SOLVE_CODE = (lu.solve, forward_by_columns, backward_by_rows)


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
        patches = [Patch(np.s_[missing, :], Role.GUIDE, "blank")] + (
            [] if row is None else [Patch(np.s_[row, :], role)]
        )
        return Matrix(entries, f"${name}$", patches=patches, digits=run.digits)

    def triangle(entries: Array, name: str, row: int | None, part: slice, role: Role) -> Matrix:
        patches = [] if row is None else [Patch(np.s_[row, part], role)]
        return Matrix(entries, f"${name}$", patches=patches, digits=run.digits)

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
    lower, upper = "Ly = Pb", f"U{unknown} = y"
    if is_last:
        sentence = run.obstacle or _verdict(run)
    elif row_y is not None:
        sentence, lower = _forward_sentence(run, row_y), rf"\lit{{{lower}}}"
    elif row_x is not None:
        sentence, upper = _backward_sentence(run, row_x, unknown), rf"\lit{{{upper}}}"
    else:
        sentence = TWO_SOLVES
    given: Panel = Matrices([typed_matrix(run.A), "$x =$", typed_right_side(run.A, run.b)], title="The system")
    if run.errors is not None:
        given = error_plot(run.errors, run.factors.last.columns[n - found_x :], run.arithmetic)
    layout = below(
        beside(given, Matrices(first, title="Forward substitution")),
        beside(Matrices(second, title="Back substitution"), solution_panel(run, found_x), weights=[1.15, 1]),
    )
    formula = rf"{lower},\quad {upper}" + r",\quad x = Qz" * run.is_complete
    return Scene(layout, sentence, formula=formula, steps=steps, code=_SOLVE_CODE)


def solution_panel(run: Run, found: int | None = None) -> Panel:
    """x beside the true solution, once back substitution has `found` so many unknowns."""
    if (x := run.x) is None:
        unknown = found == 0 and run.factors.status != "overflow"
        reason = "$U$ is singular" if run.has_factors else "the factors overflow"
        return Prose("Not known yet." if unknown else f"None is found, since {reason}.", title="The solution")
    true, digits = run.truth.x, min(run.arithmetic.digits, 16)
    known = set(run.factors.last.columns[run.n - (run.n if found is None else found) :].tolist())

    if run.arithmetic.is_exact and run.is_small:
        missing = Patch(np.array([[i not in known] for i in range(run.n)]), style="blank")
        return Matrices(["$x$ =", Matrix(x, patches=[missing])], title="The solution")

    def row(i: int) -> list[Any]:
        wanted = None if true is None else true[i]
        computed = marked(x[i], wanted, digits) if i in known else Cell(x[i], text="·", faint=True)
        text = "–" if wanted is None else decimal(wanted, min(digits + 2, 16))
        return [f"$x{subscript(i)}$", computed, Cell(wanted, text=text)]

    columns, title = [Column(""), Column("Computed"), Column("Exact")], "The solution"
    worst = int(run.errors.argmax()) if run.errors is not None and run.error else None
    return Table("solution", columns, LazyRows(run.n, row), current=worst, title=title)


def determinant_view(run: Run, stepper: Stepper) -> Scene:
    factors, n = run.factors, run.n
    steps = stepper(n + 1)
    k, exchanges = steps.current, counted(factors.exchanges, "exchange")
    product, sign = run.ratio(lu.determinant(factors, k)), "−1" if factors.exchanges % 2 else "+1"
    terms = " · ".join([sign] + [bracketed(u, run.digits) for u in factors.a.diagonal()[: min(k, 4)]] + ["⋯"] * (k > 4))
    if k == 0:
        sentence = f"Each exchange flips the sign, and det $L$ = 1. With {exchanges} the product starts at {sign}."
    elif k < n:
        sentence = f"The sign and {counted(k, 'pivot')} give {terms} = {product}."
    else:
        sentence = f"After {exchanges}, det $A$ = {terms} = {product}."
        if run.true_det is not None and (true := run.ratio(run.true_det)) != product:
            sentence += f" The true value is {true}."
    used = [Patch((np.arange(k), np.arange(k)), Role.THIRD)]
    layout = below(
        Matrices([Matrix(run.U, "$U$", patches=used, digits=run.digits)], title="The pivots"),
        Matrices(_permuted(run), title=f"{exchanges}, so the sign is {sign}"),
        weights=run.heights,
    )
    formula = r"\det\,A = {\pm} u_{11}u_{22}\cdots u_{nn}"
    return Scene(layout, sentence, formula=formula, steps=steps, code=[lu.determinant])


def inverse_view(run: Run, stepper: Stepper) -> Scene:
    n, inversion = run.n, run.inversion
    X, Y, Z = inversion.x, inversion.forward.x, inversion.backward.x
    assert X is not None and Y is not None and Z is not None
    steps = stepper(n)
    j, true = steps.current, run.true_inverse
    shown = X
    if run.is_small and not run.arithmetic.is_exact:
        cells = [marked(X[at], None if true is None else true[at], run.digits) for at in np.ndindex(n, n)]
        shown = np.array(cells, dtype=object).reshape(n, n)
    column = [Patch(np.s_[:, j])]
    inverse = Matrix(shown, "$A^{-1}$", patches=[*column, Patch(np.s_[:, j + 1 :], style="blank")], digits=run.digits)
    identity = np.eye(n, dtype=np.int8)
    unknown, index = "z" if run.is_complete else "x", subscript(j)

    def system(T: Array, x: Array, b: Array, names: tuple[str, str, str], title: str) -> Matrices:
        left, middle, right = (
            Matrix(a, f"${name}$", digits=run.digits) for a, name in zip((T, x, b), names, strict=True)
        )
        return Matrices([left, middle, "$=$", right], title=title)

    each = counted(inversion.flops // n, "flop")
    sentence = f"Column {j + 1} of $A^{{-1}}$ solves $Ax = e{index}$, with the same factors, in {each}."
    if j == n - 1:
        cost = counted(run.solution.flops, "flop")
        sentence = f"After $LU$, a solve takes {cost} and the inverse {show(inversion.flops)}."
        if true is not None and not run.arithmetic.is_exact:
            sentence += f" Its relative error is {decimal(relative_error(X, true), 2)}."
    sign = "$=$" if run.arithmetic.is_exact else r"$\approx$"
    layout = below(
        Matrices(
            [typed_matrix(run.A), inverse, sign, Matrix(identity, "$I$", patches=column)],
            title="One column at a time" + "; wrong digits are orange" * (shown is not X),
        ),
        beside(
            system(
                run.L, Y[:, j], identity[run.factors.last.rows, j], ("L", "y", f"Pe{index}"), "Forward substitution"
            ),
            system(run.U, Z[:, j], Y[:, j], ("U", unknown + index, "y"), "Back substitution"),
        ),
        weights=run.heights,
    )
    return Scene(
        layout, sentence, formula=r"Ax_j = e_j,\quad A^{-1} = (x_1, \ldots, x_n)", steps=steps, code=_SOLVE_CODE
    )


def _permuted(run: Run) -> list[Matrix | str]:
    last = run.factors.last
    items: list[Matrix | str] = [Matrix(lu.permutation(last.rows), "$P$"), typed_matrix(run.A)]
    return items + [Matrix(lu.permutation(last.columns).T, "$Q$")] * run.is_complete


def _forward_sentence(run: Run, i: int) -> str:
    Pb, y = run.solution.forward.history[0], run.solution.forward.history[-1]
    if i == 0:
        return f"Row 1 of $L$ has a single 1, so $y_1$ = {run.show(y[0])}."
    work = minus_products(Pb[i], run.L[i, :i], y[:i], run.arithmetic)
    return f"Going down, row {i + 1} gives $y{subscript(i)}$ = {work} {equals(run.arithmetic)} {run.show(y[i])}."


def _backward_sentence(run: Run, i: int, unknown: str) -> str:
    y, x = run.solution.backward.history[0], run.solution.backward.history[-1]
    rest = minus_products(y[i], run.U[i, i + 1 :], x[i + 1 :], run.arithmetic)
    work = f"({rest})" if i < run.n - 1 else bracketed(y[i], run.digits)
    quotient = f"{work} ÷ {bracketed(run.U[i, i], run.digits)}"
    return (
        f"Going up, row {i + 1} gives ${unknown}{subscript(i)}$ = {quotient} {equals(run.arithmetic)} {run.show(x[i])}."
    )


def _verdict(run: Run) -> str:
    if run.error is None:
        return "Both solves finish, but $A$ is singular or too close to it for $x$ to mean anything."
    if run.arithmetic.is_exact:
        cost = f"{counted(run.solution.flops, 'flop')}, after {show(sum(run.factors.flops))} for the factors"
        return f"The two triangular solves take {cost}. Another $b$ needs only the solves."
    how = "without pivoting" if run.pivoting == "none" else f"with {run.pivoting} pivoting"
    outcome = f"has a relative error of {decimal(run.error, 2)}" if run.error else "is exact"
    return f"In {run.arithmetic.title} {how}, $x$ {outcome}. The growth factor is {run.ratio(run.factors.growth())}."
