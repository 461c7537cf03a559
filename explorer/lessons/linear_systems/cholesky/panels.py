"""The pictures of a Cholesky factorization: its steps, its solves and its level curves."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from explorer.lessons.axes import index_axis
from explorer.lessons.gestures import vector_handle
from explorer.lessons.linear_systems.cholesky import words
from explorer.lessons.linear_systems.cholesky.study import Study, cost_ratio, leading_form, level_curves
from explorer.lessons.linear_systems.truth import until_proven
from explorer.lessons.stepped_matrix import (
    known_part,
    lit_part,
    named,
    remainder_name,
    ringed,
    sign_between,
    typed_matrix,
    typed_right_side,
)
from explorer.lessons.stepping import Stepper
from explorer.model.listing import Call
from explorer.model.marks import Area, Bars, Curve, Dots, Graph, Handles, Label, Mark, Role, Rule
from explorer.model.numerals import decimal, show
from explorer.model.panels import Axis, Cell, Matrices, Matrix, Panel, Patch, Plot
from explorer.model.parameter import Changes
from explorer.model.scene import Action, Layout, Notice, Scene, below, beside
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.arrays import Array, Floats, Scalar
from explorer.numerics.linear_systems import cholesky
from explorer.numerics.linear_systems.substitution import backward_rows, forward_rows
from explorer.tabular.grid import Grid

_LEVELS = np.array([1.0, 4, 9, 16])
_REACH = 3.0
_PULL = 0.04


class Run(Study):
    """A study with its matrices and its troubles as they are shown."""

    @cached_property
    def shown_R(self) -> Array:
        if not self.arithmetic.is_exact or not self.is_small:
            return self.R
        U, shown = self.factors.U, self.factors.R.copy()
        for i, j in np.argwhere(shown != 0):
            shown[i, j] = Cell(shown[i, j], text=words.surd(*cholesky.as_surd(U[i, j], U[i, i]), shown[i, j]))
        return shown

    def show(self, value: Scalar) -> str:
        return value.text or "" if isinstance(value, Cell) else super().show(value)

    def typed(self, **options: Any) -> Matrix:
        """A, in which typing over an entry changes its mirror image too."""

        def edit(i: int, j: int, text: str) -> Changes:
            return {"A": self.A.with_entry((i, j), text).with_entry((j, i), text)}

        return typed_matrix(self.A, edit=edit, **options)

    @property
    def obstacle(self) -> str:
        return words.obstacle(self)

    @property
    @until_proven
    def notices(self) -> list[Notice]:
        return words.notices(self)


def factor_view(run: Run, stepper: Stepper) -> Scene:
    """One picture for each pivot of A = LU, then LDLᵀ, the making of R, and RᵀR."""
    steps = stepper(len(run.factors.pivots) + 3 * (not run.has_failed))
    n, k = run.n, steps.current
    lit, places = (k >= n) + (k > n + 1), [] if run.has_failed else [n - 1, n, n + 2]
    return Scene(
        _with_plots(run, _product(_factors(run, k), run.is_lu_unrounded if k <= n else run.is_unrounded), k),
        words.factor_sentence(run, k),
        formula=words.factor_formula(lit),
        steps=steps,
        actions=[Action(f"${words.FORMS[j]}$", {"step": place}, on=j == lit) for j, place in enumerate(places)],
        code=_code(run),
        call=_call(run),
    )


def rows_view(run: Run, stepper: Stepper) -> Scene:
    steps = stepper(len(run.factors.pivots))
    k, R = steps.current, run.shown_R
    is_stuck = k == run.factors.steps
    patches = [Patch(np.s_[k + (not is_stuck) :], style="blank"), Patch(np.s_[:k, k], Role.THIRD)]
    patches.append(Patch(np.s_[k, k], Role.ERROR, "ring") if is_stuck else Patch(np.s_[k, k:]))
    items = [
        run.typed(patches=[Patch(np.s_[k, k:])]),
        known_part(R.T, "$R^T$", np.s_[:, k + (not is_stuck) :], None, run.digits),
        Matrix(R, "$R$", patches=patches, digits=run.digits),
    ]
    layout = _with_plots(run, _product(items, run.is_unrounded), k)
    sentence = words.row_sentence(run, k, run.show(R[k, k]))
    return Scene(layout, sentence, formula=words.ROWS_FORMULA, steps=steps, code=_code(run), call=_call(run))


def solve_view(run: Run, stepper: Stepper) -> Scene:
    n, (lower, upper), (forward, backward) = run.n, run.triangles, run.solves
    steps = stepper(2 * n + 2)
    step, y, x = steps.current, forward.history[-1], backward.history[-1]
    i, j = step - 1 if 0 < step <= n else None, 2 * n - step if n < step <= 2 * n else None
    names = ("L", "DL^T") if run.arithmetic.is_exact else ("R^T", "R")

    first: list[Matrix | str] = [
        lit_part(lower, names[0], i, run.digits),
        known_part(y, "$y$", np.s_[step:], i, run.digits),
        "$=$",
        typed_right_side(run.A, run.b),
    ]
    second: list[Matrix | str] = [
        lit_part(upper, names[1], j, run.digits),
        known_part(x, "$x$", np.s_[: max(2 * n - step, 0)], j, run.digits),
        "$=$",
        known_part(y, "$y$", np.s_[step:], j, run.digits),
    ]
    layout = below(Matrices(first, title="Forward substitution"), Matrices(second, title="Back substitution"))
    sentence, formula = words.solve_sentence(run, step), words.solve_formula(*names)
    call = Call("*_, y = forward_rows(L, b)\n*_, x = backward_rows(U, y)\nprint(*x)", L=lower, U=upper, b=run.rhs)
    return Scene(layout, sentence, formula=formula, steps=steps, code=[forward_rows, backward_rows], call=call)


def curves_view(run: Run, v: Grid) -> Scene:
    """For a larger A, in the plane of the first two coordinates."""
    size = abs(run.A.array[:2, :2]).max()
    unit = 1.0 if size == 0 or 0.05 < size < 50 else 10.0 ** max(math.floor(math.log10(size)), -300)
    scaled = run.A.array[:2, :2] / unit
    levels = ", ".join(map(decimal, _LEVELS)) + f" × {decimal(unit)}" * (unit != 1)
    marks: list[Mark] = [
        Curve(*level_curves(scaled, _LEVELS), label="positive"),
        Curve(*level_curves(-scaled, _LEVELS), Role.ERROR, label="negative", line="dashed"),
        vector_handle("v", v.array, "v"),
    ]
    marks = [mark for mark in marks if not isinstance(mark, Curve) or np.isfinite(mark.x).any()]
    span = (-_REACH, _REACH)
    main = Plot(marks, Axis("$v_1$", span), Axis("$v_2$", span), equal=True, title=f"$|v^TAv|$ = {levels}")
    matrix = run.typed(patches=[Patch(np.s_[:2, :2])] * (run.n > 2))
    side = below(Matrices([matrix]), _region(run, unit), weights=[2, 3])
    layout, sentence = beside(main, side, weights=[3, 2]), words.curves_sentence(run, *leading_form(run.A, v))
    return Scene(
        layout,
        sentence,
        formula=words.CURVES_FORMULA,
        code=_code(run),
        call=_call(run),
        sentence_gives_away=words.CURVES,
        question="What shape do the level curves have?",
    )


def asymmetry_view(run: Run, i: int, j: int) -> Scene:
    return Scene(
        Matrices([typed_matrix(run.A, patches=[Patch((i, j), Role.ERROR), Patch((j, i), Role.ERROR)])]),
        words.asymmetry_sentence(run.A, i, j),
        formula=words.SYMMETRY_FORMULA,
        actions=[
            Action("Mirror the upper triangle", {"A": run.A.mirrored()}),
            Action("Mirror the lower triangle", {"A": run.A.transposed().mirrored()}),
        ],
        code=_code(run),
        call=_call(run),
    )


def _code(run: Run) -> list[Callable[..., Any]]:
    return [cholesky.cholesky_rows, *[cholesky.exact_cholesky_rows] * run.arithmetic.is_exact]


def _call(run: Run) -> Call:
    factoring = f"R, U = {_code(run)[-1].__name__}(A, arithmetic.sqrt)  # Reads only the upper triangle."
    return Call(f'{factoring}\nprint("Pivots:", *U.diagonal())\nprint(R)', A=run.a, arithmetic=run.arithmetic)


def _product(items: list[Matrix], is_unrounded: bool) -> Matrices:
    """The first is the product of the others."""
    return Matrices([items[0], sign_between(*items, is_exact=is_unrounded), *items[1:]])


def _factors(run: Run, k: int) -> list[Matrix]:
    n, factors, digits = run.n, run.factors, run.digits
    if k < n:
        pivots = [Patch((np.arange(k), np.arange(k)), Role.THIRD)]
        pivots += ringed(k, k, Role.ERROR if k == factors.steps else Role.THIRD)
        left = named(cholesky.reduced(run.a, factors, k), remainder_name(k, n), digits, *pivots)
        return [run.typed(), named(cholesky.lower(factors, k, run.arithmetic), "L", digits), left]
    diagonal = Patch(np.diag_indices(n), Role.THIRD)
    if k == n:
        D = named(_diagonal(run, factors.pivots), "D", digits, diagonal)
        return [run.typed(), named(run.L, "L", digits), D, named(run.L.T, "L^T", digits)]
    if k == n + 1:
        root = named(_diagonal(run, run.shown_R.diagonal()), "D^{1/2}", digits, diagonal)
        return [named(run.shown_R, "R", digits), root, named(run.L.T, "L^T", digits)]
    return [run.typed(), named(run.shown_R.T, "R^T", digits), named(run.shown_R, "R", digits, diagonal)]


def _diagonal(run: Run, entries: Array) -> Array:
    matrix = run.arithmetic.zeros((run.n, run.n))
    np.fill_diagonal(matrix, entries)
    return matrix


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
    if run.has_failed and k < run.factors.steps:  # Room below zero would foretell the failure.
        finite = finite[finite > 0]
    ends = [finite.min(), finite.max()] if finite.size else []
    return Plot(
        marks + [Rule(y=0)] * (not is_log),
        index_axis("step $k$", run.n),
        Axis("$d_k$", log=is_log, including=ends + [0] * (not is_log)),
        title="The pivots must be positive",
    )


@lru_cache(maxsize=4)
def _cost_plot(n: int) -> Plot:
    orders = sorted({n, *np.geomspace(2, max(n, 100), 14).round().astype(int).tolist()} - {1})
    shares = [cost_ratio(m) for m in orders]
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


def _region(run: Run, unit: float) -> Plot:
    """The a₁₂ and a₂₂ that make the block positive definite, for this a₁₁."""
    (a, b), (_, c) = run.A.array[:2, :2]
    across, top = max(5 * unit, 1.2 * abs(b)), max(6 * unit, 1.2 * c)

    def edge(x: Floats) -> Floats:
        return np.asarray(x * (x / a))

    def move(i: int, x: float, y: float) -> Changes:
        # Without a pull, a hand would hardly ever land on the edge, where the ellipses open into lines.
        on_edge = Fraction(repr(float(x))) ** 2 / run.A.entry(0, 0).exact if a > 0 else None
        last = on_edge if on_edge is not None and abs(on_edge - Fraction(y)) < _PULL * top else y
        return {"A": run.A.with_entry((0, 1), x).with_entry((1, 0), x).with_entry((1, 1), last)}

    marks: list[Mark] = []
    if a > 0:
        ceiling = Area(edge, lambda x: np.maximum(edge(x), 100 * top), Role.APPROXIMATION)
        marks = [ceiling, Graph(edge, Role.GUIDE)]
    return Plot(
        [*marks, Handles("entries", [b], [c], move)],
        Axis("$a_{12}$", (-across, across)),
        Axis("$a_{22}$", (min(-unit, 1.2 * c), top)),
        title="Shaded: positive definite" if a > 0 else "No choice helps while $a_{11}$ ≤ 0",
        gives_away=words.CURVES,
    )
