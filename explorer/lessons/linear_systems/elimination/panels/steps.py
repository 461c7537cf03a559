"""The views that step through the elimination itself."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import numpy as np

from explorer.lessons.convergence_plot import bound_curve
from explorer.lessons.linear_systems.elimination import words
from explorer.lessons.linear_systems.elimination.panels.uses import call_on_A, permuted, rule_function, solution_panel
from explorer.lessons.linear_systems.elimination.study import as_in_the_course
from explorer.lessons.linear_systems.elimination.words import Run
from explorer.lessons.stepped_matrix import remainder_name, ringed, sign_between, subscript, typed_matrix
from explorer.lessons.stepping import Stepper, step_table
from explorer.lessons.system_run import LARGEST_IN_NUMBERS
from explorer.model.marks import Curve, Role
from explorer.model.panels import Axis, Cell, Column, LazyRows, Matrices, Matrix, Panel, Patch, Plot, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Scene, below, beside
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.linear_systems import lu

_LARGEST_PLANNED = 6
_CALL = 'a, pivots = eliminate(A, {rule})\nprint("Pivots, counted from 0:", *pivots)\nprint(a)'


def factor_view(run: Run, stepper: Stepper, negated: bool) -> Scene:
    """Picture 2k + 1 has the pivot of step k in place, and 2k + 2 its column cleared. The last one sums up."""
    factors = run.factors
    steps = stepper(2 * factors.steps + 2)
    k, is_last = steps.current // 2, steps.current == steps.last
    is_done = is_last and k == run.n - 1
    exchanged = steps.current % 2 == 1 and not is_done
    stage = factors.last if is_last else factors.stage(k, exchanged=exchanged)
    notes, patches = words.origins(stage), []
    if is_done:
        diagonal, zeros = np.arange(run.n), np.flatnonzero(stage.a.diagonal() == 0)
        patches = [Patch((diagonal, diagonal), Role.THIRD), Patch((zeros, zeros), Role.ERROR)]
    elif exchanged:
        patches = ringed(k, k, Role.ERROR if is_last else Role.THIRD)
    else:
        if k:
            notes = words.row_operations(run, stage)
            patches = [Patch(np.s_[k - 1, k - 1], Role.THIRD), Patch(np.s_[k:, k:], Role.APPROXIMATION)]
        if run.pivoting == "manual" and k < run.n - 1:
            patches.append(Patch(np.s_[k:, k], Role.THIRD, "ring"))
    array = _array(run, stage, patches, notes, negated=negated, with_b=_shows_b(run))
    array = replace(array, room_for=_all_steps(run, negated)["array"])
    if not run.is_complete:
        array = replace(array, click=pivot_picker(run, stage))
    stored = f"; the multipliers ${'-' * negated}l_{{ik}}$ replace the zeros" * (stage.k > 0)
    title = ("$A$ and $b$" if _shows_b(run) else "$A$") + stored
    if is_last and not is_done and stage.a[k, k] == 0:
        title = f"Stopped by a zero pivot in step {k + 1}"
    main = Matrices([array], title=title if run.is_small else "$A$, overwritten by $L$ and $U$")
    if is_done or run.n == 1:
        side = solution_panel(run)
    elif run.pivoting == "scaled" and (exchanged or not steps.current):
        side = ratio_table(run, stage, exchanged)
    else:
        side = transformation(run, stage, exchanged) if steps.current else solution_panel(run, 0)
    is_narrow = run.arithmetic.is_exact and run.is_small and run.pivoting not in ("complete", "scaled")
    top = beside(main, side, weights=[3.1 if is_narrow else 2, 1])
    layout = below(top, _equation(run, stage), weights=run.heights)
    sentence, formula = words.factor_words(run, stage, steps, negated)
    return Scene(layout, sentence, formula=formula, steps=steps, code=_code(run), call=call_on_A(run, _CALL))


def growth_view(run: Run, stepper: Stepper) -> Scene:
    factors, n = run.factors, run.n
    steps = stepper(factors.steps + 1)
    k = steps.current
    stage = factors.stage(k)
    i, j = divmod(int(np.argmax(abs(stage.a[k:, k:]))), n - k)
    array = _array(run, stage, ringed(k + i, k + j, Role.THIRD), {})
    layout = below(
        beside(
            Matrices([array], title="The largest entry that is left", gives_away=words.GROWTH), _growth_plot(run, k)
        ),
        beside(Matrices([typed_matrix(run.A, "")], title="The matrix $A$"), growth_table(run, k), weights=[2, 3]),
        weights=[1.2, 1],
    )
    sentence, call = words.growth_sentence(run, k), call_on_A(run, _CALL)
    return Scene(
        layout,
        sentence,
        formula=words.GROWTH_FORMULA,
        steps=steps,
        code=_code(run),
        call=call,
        sentence_gives_away=words.GROWTH,
        question="How large can the entries grow?",
    )


def _growth_plot(run: Run, k: int) -> Plot:
    steps = np.arange(run.factors.steps + 1)
    growth = to_floats([run.factors.growth(step) or 1 for step in steps.tolist()])
    # The bound of a large matrix would flatten the usual growth to nothing.
    highest = min(2.0 ** max(run.n - 1, 1), 1000 * growth.max())
    marks = [
        bound_curve([0, run.n - 1], [1, 2.0 ** (run.n - 1)], "$2^k$"),
        Curve(steps[: k + 1], growth[: k + 1], Role.THIRD, markers=run.n <= 30, label=words.GROWTH),
    ]
    x = Axis("step $k$", (0, max(run.n - 1, 1)), integer=True)
    return Plot(marks, x, Axis(r"$\rho$", (1, min(max(highest, growth.max()), 1e300)), log=True))


def growth_table(run: Run, current: int | None = None) -> Table:
    factors = run.factors

    def row(k: int) -> list[Any]:
        growth = run.as_number(factors.growth(k))
        return [k, factors.largest[k], growth, 2**k if k < 17 else 2.0**k, sum(factors.flops[:k])]

    secrets = {"Step $k$": "", "Largest": words.GROWTH, "Growth": words.GROWTH, "$2^k$": "", "Flops": ""}
    columns = [Column(title, run.digits, gives_away=entry or ()) for title, entry in secrets.items()]
    table = step_table("growth", columns, LazyRows(factors.steps + 1, row), current)
    return table if current is None else replace(table, shown=current + 1)


def _code(run: Run) -> list[Callable[..., Any]]:
    helpers = [lu.row_scales] * (run.pivoting == "scaled")
    return [lu.eliminate, lu.clear_column, lu.exchange, lu.is_stuck, rule_function(run), *helpers]


def _shows_b(run: Run) -> bool:
    return run.n < LARGEST_IN_NUMBERS


def _array(
    run: Run,
    stage: lu.Stage,
    patches: list[Patch],
    notes: dict[int, str],
    *,
    negated: bool = False,
    with_b: bool = False,
) -> Matrix:
    entries, multipliers = as_in_the_course(run, stage) if negated else stage.a, stage.multipliers
    if with_b:
        # Elimination does to b just what forward substitution by columns does to Pb.
        b = run.solution.forward.history[stage.k][np.argsort(run.factors.last.rows)[stage.rows]]
        entries, multipliers = np.column_stack([entries, b]), np.column_stack([multipliers, np.zeros(len(b), bool)])
    return Matrix(
        entries,
        patches=[Patch(multipliers, Role.APPROXIMATION, "ink"), *patches] if run.is_small else patches[-1:],
        digits=run.digits,
        column_cuts=[run.n] * with_b,
        row_ids=stage.rows.tolist(),
        row_notes=notes if run.is_small else {},
        whole=lambda: stage.upper(run.arithmetic),
    )


def pivot_picker(run: Run, stage: lu.Stage) -> Callable[[int, int], Changes | None]:
    """A click makes its row the pivot row of the next column. When picking by hand, a cleared column can be redone."""

    def pick(i: int, j: int) -> Changes | None:
        if j > min(i, stage.k, run.n - 2) or (j < stage.k and run.pivoting != "manual"):
            return None
        place = run.factors.order(j)[0].tolist().index(stage.rows[i])
        rows = [row + 1 for row, _ in run.factors.pivots[:j]] + [place + 1]
        return {"pivoting": "manual", "pivots": rows, "step": 2 * j + 2}

    return pick


def transformation(run: Run, stage: lu.Stage, exchanged: bool) -> Panel:
    """The matrix of what has just been done: P_k after an exchange, and M_k after clearing a column."""
    if not exchanged:
        k, M = stage.k - 1, lu.gauss_transformation(stage, run.arithmetic)
        patches = [Patch(np.s_[k + 1 :, k], style="ink")]
        return Matrices([Matrix(M, f"$M{subscript(k)}$", patches=patches, digits=run.digits)], title="As a matrix")
    k = stage.k

    def swap(letter: str, other: int) -> Matrix:
        order = np.arange(run.n)
        order[[k, other]] = other, k
        patches = [Patch(([k, other], [other, k]), Role.THIRD)]
        return Matrix(lu.permutation(order), f"${letter}{subscript(k)}$", patches=patches)

    i, j = run.factors.pivots[k]
    return Matrices([swap("P", i)] + [swap("Q", j)] * run.is_complete, title="As a matrix")


def ratio_table(run: Run, stage: lu.Stage, is_chosen: bool) -> Table:
    """The rows in their present order, so that the winner stands first once it is chosen."""
    k, ratios = stage.k, run.ratios(stage)

    def row(i: int) -> list[Any]:
        ratio = Cell(ratios[i], lit=Role.THIRD if is_chosen and not i else None)
        return [k + i + 1, abs(stage.a[k + i, k]), run.scales[stage.rows[k + i]], ratio]

    titles = ("Row $i$", f"$|a_{{i,{k + 1}}}|$", "Scale $s_i$", "Ratio")
    columns = [Column(title, run.digits, optional=j == 1) for j, title in enumerate(titles)]
    return Table("ratios", columns, LazyRows(run.n - k, row), title="The largest ratio wins")


def _equation(run: Run, stage: lu.Stage) -> Panel:
    """PA = LU holds after every step, with what is left of A in place of U."""
    is_triangular = stage.k == run.n - 1
    L, U = (run.L, run.U) if stage is run.factors.last else (stage.lower(run.arithmetic), stage.upper(run.arithmetic))
    room, multipliers = _all_steps(run, False), [Patch(stage.multipliers, style="ink")] * run.is_small
    factors = [
        Matrix(L, "$L$", patches=multipliers, digits=run.digits, room_for=room["L"]),
        Matrix(U, f"${remainder_name(stage.k, run.n)}$", digits=run.digits, room_for=room["U"]),
    ]
    title = "The factors" if is_triangular else "The factors so far"
    sign = sign_between(*factors, is_exact=run.arithmetic.is_exact)
    return Matrices([*permuted(run, stage), sign, *factors], title=title)


@lru_cache(maxsize=4)
def _all_steps(run: Run, negated: bool) -> dict[str, list[Matrix]]:
    """What the changing matrices must have room for."""
    stages = [run.factors.stage(k) for k in range(run.factors.steps + 1) if run.n <= _LARGEST_PLANNED]
    array = partial(_array, run, patches=[], negated=negated, with_b=_shows_b(run))
    return {
        "array": [
            array(stage, notes=words.row_operations(run, stage) if stage.k else {0: "was row 0"}) for stage in stages
        ],
        "L": [Matrix(stage.lower(run.arithmetic), digits=run.digits) for stage in stages[-1:]],
        "U": [Matrix(stage.upper(run.arithmetic), digits=run.digits) for stage in stages],
    }
