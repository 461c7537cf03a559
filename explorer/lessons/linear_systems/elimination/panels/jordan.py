"""Gauss–Jordan, stepped on [A b] or on [A I], with its cost beside that of LU."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from explorer.lessons.linear_systems.elimination import jordan, words
from explorer.lessons.linear_systems.elimination.jordan import JordanRun
from explorer.lessons.linear_systems.elimination.panels.steps import pivot_picker, ratio_table, transformation
from explorer.lessons.linear_systems.elimination.panels.uses import call_on_A, rule_function, solution_panel
from explorer.lessons.linear_systems.error_plot import error_plot
from explorer.lessons.lost_digits import digit_table
from explorer.lessons.stepped_matrix import bracketed, marked_entries, ringed, subscript, typed_matrix, typed_right_side
from explorer.lessons.stepping import Stepper
from explorer.model.marks import Curve, Role
from explorer.model.panels import Axis, Matrices, Matrix, Panel, Patch, Plot
from explorer.model.scene import Scene, below, beside
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems import gauss_jordan, lu

_LARGEST_PLANNED, _MOST_MARKERS = 6, 30
_QUESTION = "No back substitution is needed. Is that cheaper than $LU$?"
_CALL = 'a = np.column_stack([A, B])\nprint("Pivots, counted from 0:", *gauss_jordan(a, {rule}))\n'
_CODE = (gauss_jordan.gauss_jordan, gauss_jordan.clear_above_and_below, gauss_jordan.divided_by_pivots, lu.exchange)


def jordan_view(run: JordanRun, stepper: Stepper, view: str) -> Scene:
    """Picture 2k + 1 has the pivot of step k in place, and 2k + 2 its column cleared. The last one divides."""
    n, is_inverse = run.n, view == "inverse"
    reduction = run.inverse_reduction if is_inverse else run.reduction
    steps = stepper(2 * reduction.steps + 2)
    k, is_last = steps.current // 2, steps.current == steps.last
    exchanged = steps.current % 2 == 1 and k < n
    stage = reduction.stage(k, exchanged=exchanged)
    right, found = ("$I$", "$A^{-1}$") if is_inverse else ("$b$", "$x$")
    title = f"$A$ and {right}"
    if is_last and k == n:
        array = _divided(run, stage, is_inverse)
        title = f"$I$ and {found}" + ", with its rows in the order of the pivots’ columns" * run.is_complete
    else:
        array = _array(run, stage, exchanged, is_last)
        title = f"Stopped by a zero pivot in step {k + 1}" if is_last else title
    array = replace(array, room_for=_room(run, reduction))
    if not run.is_complete:
        array = replace(array, click=pivot_picker(run, stage))
    main = Matrices([array], title=title)
    given = [typed_matrix(run.A)] if is_inverse else [typed_matrix(run.A, ""), typed_right_side(run.A, run.b)]
    side = _side(run, stage, exchanged, is_last, view)
    layout = below(
        main if is_inverse else beside(main, side, weights=[2, 1.2 if view == "solve" else 1]),
        beside(Matrices(given, title="The matrix" if is_inverse else "The system"), _cost_plot(run, k), weights=[2, 3]),
        weights=run.heights,
    )
    sentence, formula = jordan.step_words(run, stage, steps, view)
    text = _CALL + ("print(a)" if run.x is None else "print(divided_by_pivots(a))")
    call = call_on_A(run, text, B=run.arithmetic.identity(n) if is_inverse else run.rhs)
    code: list[Callable[..., Any]] = [*_CODE, rule_function(run), *[lu.row_scales] * (run.pivoting == "scaled")]
    return Scene(
        layout,
        sentence,
        formula=formula,
        steps=steps,
        code=code,
        call=call,
        sentence_gives_away=jordan.NAME,
        question=_QUESTION,
    )


def _matrix(run: JordanRun, stage: lu.Stage, entries: Array, patches: list[Patch], notes: dict[int, str]) -> Matrix:
    return Matrix(
        entries,
        patches=patches if run.is_small else patches[-1:],
        digits=run.digits,
        column_cuts=[run.n],
        row_ids=stage.rows.tolist(),
        row_notes=notes if run.is_small else {},
    )


def _array(run: JordanRun, stage: lu.Stage, exchanged: bool = False, is_stuck: bool = False) -> Matrix:
    """With zeros where the multipliers are stored."""
    k, entries = stage.k, stage.a.copy()
    entries[:, :k] = np.where(np.eye(run.n, k, dtype=bool), entries[:, :k], run.arithmetic.zeros((run.n, k)))
    if exchanged:
        return _matrix(run, stage, entries, ringed(k, k, Role.ERROR if is_stuck else Role.THIRD), words.origins(stage))
    patches = [Patch(np.s_[: k - 1, k - 1]), Patch(np.s_[k:, k - 1]), Patch((k - 1, k - 1), Role.THIRD)] if k else []
    if run.pivoting == "manual" and k < run.n - 1:
        patches.append(Patch(np.s_[k:, k], Role.THIRD, "ring"))
    return _matrix(run, stage, entries, patches, jordan.row_operations(run, stage) if k and run.is_small else {})


def _divided(run: JordanRun, stage: lu.Stage, is_inverse: bool) -> Matrix:
    X = gauss_jordan.divided_by_pivots(stage.a)
    if is_inverse and not run.arithmetic.is_exact and (true := run.true_inverse) is not None:
        X = marked_entries(X, true[stage.columns], run.digits)
    notes = {i: f"÷ {bracketed(d, run.digits)}" for i, d in enumerate(stage.a.diagonal()) if run.is_small}
    entries = np.column_stack([run.arithmetic.identity(run.n), X])
    return _matrix(run, stage, entries, [Patch(np.s_[:, run.n :])], notes)


@lru_cache(maxsize=4)
def _room(run: JordanRun, reduction: gauss_jordan.Reduction) -> list[Matrix]:
    """What the changing matrix must have room for."""
    if run.n > _LARGEST_PLANNED:
        return []
    stages = [reduction.stage(k) for k in range(reduction.steps + 1)]
    last = [] if reduction.X is None else [_divided(run, stages[-1], reduction.X.shape[1] > 1)]
    return [*(_array(run, stage) for stage in stages), *last]


def _side(run: JordanRun, stage: lu.Stage, exchanged: bool, is_last: bool, view: str) -> Panel:
    if is_last and run.errors is not None:
        return error_plot(run.errors, np.arange(run.n), run.arithmetic)
    if is_last and view == "solve" and run.residuals:
        labels = [f"$x{subscript(i)}$" for i in range(run.n)]
        answers = {jordan.NAME: run.x, "$LU$": run.by_lu.x}
        return digit_table("solution", "The solution", labels, answers, run.system.x, run.digits)
    if is_last:
        return solution_panel(run)
    if run.pivoting == "scaled" and (exchanged or not stage.k):
        return ratio_table(run, stage, exchanged)
    if exchanged and stage.k < run.n - 1:
        return transformation(run, stage, exchanged)
    if exchanged or not stage.k:
        return solution_panel(run, 0)
    k, M = stage.k - 1, run.arithmetic.identity(run.n)
    others = np.arange(run.n) != k
    M[others, k] -= stage.a[others, k]
    patches = [Patch(np.s_[:k, k], style="ink"), Patch(np.s_[k + 1 :, k], style="ink")]
    return Matrices([Matrix(M, f"$M{subscript(k)}$", patches=patches, digits=run.digits)], title="As a matrix")


def _cost_plot(run: JordanRun, k: int) -> Plot:
    """Each right-hand side costs both methods the same, so it is left out."""
    n, steps = run.n, np.arange(k + 1)
    ours = np.cumsum([0, *run.reduction.flops[:k]])
    theirs = [lu.dense_flops(n) - lu.dense_flops(n - step) for step in range(k + 1)]
    few = n <= _MOST_MARKERS
    marks = [
        Curve(steps, theirs, Role.RIVAL, markers=few, line="dashed", label="$LU$"),
        Curve(steps, ours, markers=few, label=jordan.NAME),
    ]
    up = Axis("flops on $A$", (0, 1.1 * max(n * n * (n - 1), 1)), integer=True)
    return Plot(marks, Axis("step $k$", (0, n), integer=True), up, title="The cost: about $n^3$ against $2n^3/3$")
