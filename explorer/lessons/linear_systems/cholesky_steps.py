"""The stepped views of the Cholesky factorization."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from explorer.lessons import stepped_matrix
from explorer.lessons.axes import index_axis
from explorer.lessons.linear_systems.cholesky_run import Run
from explorer.lessons.stepped_matrix import Stepper, known_part, subscript
from explorer.model.marks import Bars, Curve, Dots, Label, Mark, Role, Rule
from explorer.model.numerals import counted, decimal, show
from explorer.model.panels import Axis, Matrices, Matrix, Panel, Patch, Plot
from explorer.model.scene import Action, Layout, Scene, below, beside
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems import cholesky, lu
from explorer.numerics.linear_systems.substitution import backward_by_rows, forward_by_rows


def factor_view(run: Run, stepper: Stepper) -> Scene:
    """One picture for each pivot of A = LU, then LDLᵀ, the making of R, and RᵀR."""
    n, factors = run.n, run.factors
    steps = stepper(len(factors.pivots) + 3 * (not run.has_failed))
    k, sign = steps.current, _sign(run.is_lu_unrounded if steps.current <= n else run.is_unrounded)
    diagonal = [Patch(np.diag_indices(n), Role.THIRD)]

    def named(entries: Array, name: str, patches: list[Patch] | None = None) -> Matrix:
        return Matrix(entries, f"${name}$", patches=patches or [], digits=run.digits)

    items: list[Matrix | str]
    if k < n:
        is_stuck = k == factors.steps
        pivots = [Patch((np.arange(k), np.arange(k)), Role.THIRD)]
        pivots += stepped_matrix.ringed(k, k, Role.ERROR if is_stuck else Role.THIRD)
        L = named(cholesky.lower(factors, k, run.arithmetic), "L")
        left = named(cholesky.reduced(run.a, factors, k), "U" if k == n - 1 else f"A^{{({k})}}", pivots)
        items, lit = [run.typed(), sign, L, left], 0
        sentence = run.obstacle if is_stuck else _pivot_sentence(run, k)
    elif k == n:
        D = named(_diagonal(run, factors.pivots), "D", diagonal)
        items, lit = [run.typed(), sign, named(run.L, "L"), D, named(run.L.T, "L^T")], 1
        sentence = "Take the pivots out of the rows of $U$. Because $A$ is symmetric, what remains is $L^T$."
    elif k == n + 1:
        root = named(_diagonal(run, run.shown_R.diagonal()), "D^{1/2}", diagonal)
        items, lit = [named(run.shown_R, "R"), sign, root, named(run.L.T, "L^T")], 1
        sentence = "The pivots are positive, so $D = D^{1/2}D^{1/2}$. Give one factor to $L^T$, and the other to $L$."
    else:
        items, lit = [run.typed(), sign, named(run.shown_R.T, "R^T"), named(run.shown_R, "R", diagonal)], 2
        sentence = "Every pivot is positive, so $A$ is positive definite, and one triangle $R$ holds both factors."
        if run.is_definite is False:
            sentence = f"In {run.arithmetic.title} every pivot comes out positive, and one triangle holds both factors."
    forms = ("LU", "LDL^T", "R^TR")
    places = [] if run.has_failed else [n - 1, n, n + 2]
    return Scene(
        _with_plots(run, Matrices(items), k),
        sentence,
        formula="A = " + " = ".join(rf"\lit{{{form}}}" if j == lit else form for j, form in enumerate(forms)),
        steps=steps,
        actions=[Action(f"${forms[j]}$", {"step": place}, on=j == lit) for j, place in enumerate(places)],
        code=_code(run),
    )


def rows_view(run: Run, stepper: Stepper) -> Scene:
    steps = stepper(len(run.factors.pivots))
    k, R = steps.current, run.shown_R
    is_stuck = k == run.factors.steps
    patches = [Patch(np.s_[k + (not is_stuck) :], style="blank"), Patch(np.s_[:k, k], Role.THIRD)]
    patches.append(Patch(np.s_[k, k], Role.ERROR, "ring") if is_stuck else Patch(np.s_[k, k:]))
    items: list[Matrix | str] = [
        run.typed(patches=[Patch(np.s_[k, k:])]),
        _sign(run.is_unrounded),
        known_part(R.T, "$R^T$", np.s_[:, k + (not is_stuck) :], None, run.digits),
        Matrix(R, "$R$", patches=patches, digits=run.digits),
    ]
    sentence = run.obstacle
    if not is_stuck:
        sentence = f"Row {k + 1} starts with the root of the pivot {run.show(run.factors.pivots[k])}, "
        sentence += f"$r{subscript(k, k)}$ {stepped_matrix.equals(run.arithmetic)} {run.show(R[k, k])}. "
        sentence += f"It takes {counted(run.factors.flops[k], 'flop')}."
    formula = r"r_{kk}\,r_{kj} = a_{kj} - \sum_{i<k} r_{ik}r_{ij}"
    return Scene(_with_plots(run, Matrices(items), k), sentence, formula=formula, steps=steps, code=_code(run))


def solve_view(run: Run, stepper: Stepper) -> Scene:
    n, (lower, upper), (forward, backward) = run.n, run.triangles, run.solves
    steps = stepper(2 * n + 2)
    step, y, x = steps.current, forward.history[-1], backward.history[-1]
    i, j = step - 1 if 0 < step <= n else None, 2 * n - step if n < step <= 2 * n else None
    names = ("L", "DL^T") if run.arithmetic.is_exact else ("R^T", "R")

    def triangle(entries: Array, name: str, row: int | None) -> Matrix:
        return Matrix(entries, f"${name}$", patches=[] if row is None else [Patch(np.s_[row])], digits=run.digits)

    first: list[Matrix | str] = [triangle(lower, names[0], i), known_part(y, "$y$", np.s_[step:], i, run.digits), "$=$"]
    second: list[Matrix | str] = [
        triangle(upper, names[1], j),
        known_part(x, "$x$", np.s_[: max(2 * n - step, 0)], j, run.digits),
        "$=$",
        known_part(y, "$y$", np.s_[step:], j, run.digits),
    ]
    sign = stepped_matrix.equals(run.arithmetic)
    if i is not None:
        sentence = f"Going down, row {i + 1} gives $y{subscript(i)}$ {sign} {run.show(y[i])}."
    elif j is not None:
        sentence = f"Going up, row {j + 1} gives $x{subscript(j)}$ {sign} {run.show(x[j])}."
    elif step == 0:
        sentence = stepped_matrix.TWO_SOLVES
    else:
        sentence = f"The two solves take {counted(forward.flops + backward.flops, 'flop')}."
        if run.arithmetic.is_exact:
            sentence += " In exact fractions they use $L$ and $D$, which hold no roots."
        elif run.error is not None:
            sentence += f" In {run.arithmetic.title} the relative error of $x$ is {decimal(run.error, 2)}."
    layout = below(
        Matrices([*first, stepped_matrix.typed_right_side(run.A, run.b)], title="Forward substitution"),
        Matrices(second, title="Back substitution"),
    )
    formula = rf"{names[0]}y = b,\quad {names[1]}x = y"
    return Scene(layout, sentence, formula=formula, steps=steps, code=[forward_by_rows, backward_by_rows])


def _code(run: Run) -> list[Callable[..., cholesky.Cholesky]]:
    return [cholesky.cholesky, cholesky.exact_cholesky] if run.arithmetic.is_exact else [cholesky.cholesky]


def _sign(is_exact: bool) -> str:
    return "$=$" if is_exact else r"$\approx$"


def _diagonal(run: Run, entries: Array) -> Array:
    matrix = run.arithmetic.zeros((run.n, run.n))
    np.fill_diagonal(matrix, entries)
    return matrix


def _pivot_sentence(run: Run, k: int) -> str:
    pivot = f"$d{subscript(k)}$ = {run.show(run.factors.pivots[k])}"
    if k == run.n - 1:
        return f"The last pivot, {pivot}, is positive. Elimination gives $A = LU$ with no exchange of rows."
    return f"The pivot {pivot} is positive. It clears column {k + 1}, and what is left stays symmetric."


def _with_plots(run: Run, main: Panel, k: int) -> Layout:
    return below(main, beside(_pivot_plot(run, k), _cost_plot(run.n)), weights=[6, 5])


def _pivot_plot(run: Run, k: int) -> Plot:
    pivots = to_floats(run.factors.pivots)
    steps, finite = np.arange(1, len(pivots) + 1), pivots[np.isfinite(pivots)]
    good = min(k + 1, run.factors.steps)
    is_log = bool(not run.has_failed and pivots.min() > 0 and pivots.max() > 300 * pivots.min())
    kind = Bars if run.n <= 30 and not is_log else Dots
    marks: list[Mark] = [kind(steps[:good], pivots[:good], Role.THIRD)]
    if run.has_failed and k == run.factors.steps:
        has_bar = kind is Bars and abs(pivots[k]) > 0.05 * abs(pivots).max()
        at = steps[k:], pivots[k:]
        marks.append(Bars(*at, Role.ERROR) if has_bar else Dots(*at, Role.ERROR, shape="cross"))
    ends = [finite.min(), finite.max()] if finite.size else []
    return Plot(
        marks + [Rule(y=0)] * (not is_log),
        index_axis("step $k$", run.n),
        Axis("$d_k$", log=is_log, including=ends + [0] * (not is_log)),
        title="The pivots must be positive",
    )


@lru_cache(maxsize=4)
def _cost_plot(n: int) -> Plot:
    """The flops are counted on identity matrices, since they do not depend on the entries."""
    orders = sorted({n, *np.geomspace(2, max(n, 100), 14).round().astype(int).tolist()} - {1})
    shares = [sum(cholesky.cholesky(np.eye(m)).flops) / lu.dense_flops(m) for m in orders]
    marks: list[Mark] = [Rule(y=0.5), Curve(orders, shares)]
    if n > 1:
        share = shares[orders.index(n)]
        marks += [
            Dots([n], [share]),
            Label(n, share, f"this $A$: {show(share, 2)}", Role.APPROXIMATION, side="right" if n < 6 else "above"),
        ]
    return Plot(
        marks,
        Axis("order $n$", log=True),
        Axis("ratio", (0, 1.75), ticks={0: "0", 0.5: "1/2", 1: "1", 1.5: "3/2"}),
        title="The cost tends to half that of $LU$",
    )
