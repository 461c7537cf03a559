"""How many digits each solver keeps, and where Cholesky loses them."""

import math
from collections.abc import Callable, Collection
from dataclasses import replace

import numpy as np

from explorer.lessons.axes import decades_around, index_axis
from explorer.lessons.least_squares.common import SOLVER_TITLES
from explorer.lessons.least_squares.solvers_study import LARGEST_KAPPA, Study, sweep
from explorer.lessons.lost_digits import digit_table, fewest_digits, marked
from explorer.lessons.stepped_matrix import subscript
from explorer.model.marks import Bars, Curve, Dots, Graph, Handles, Mark, Role, Rule, series
from explorer.model.numerals import counted, decimal, show
from explorer.model.panels import Axis, Cell, Column, Plot, Table
from explorer.model.scene import Action, Scene, Steps, below, beside, or_wide
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.least_squares.householder import householder_qr
from explorer.numerics.least_squares.solvers import SOLVERS, gram_pivots, solve_normal
from explorer.numerics.linear_systems.cholesky import cholesky

_FEW_DIGITS, _MOST_DIGITS = 6, 16
_FAILED = 100.0
"""The height at which a solver without an answer is marked."""


def accuracy_view(study: Study, kappa: float | None, residual: float, hidden: Collection[str] = ()) -> Scene:
    """`kappa` is None for the user's own matrix. A solver that is hidden in the plot is not given away elsewhere."""
    answers = {SOLVER_TITLES[name]: solved.x for name, solved in study.answers.items()}
    labels = [f"$x_{{{j + 1}}}$" for j in range(study.A.shape[1])]
    if study.truth is None:
        title, digits = "The solution; its digits could not be checked", min(study.arithmetic.digits, 4)
    else:
        title, digits = "The solution; wrong digits are orange", min(study.arithmetic.digits, _MOST_DIGITS)
    table = _masked(digit_table("solutions", title, labels, answers, study.truth, digits), hidden)
    plot = _error_plot(study, kappa, residual)
    if len(labels) <= 3:
        wide = beside(plot, table, weights=(4, 3)) if digits <= _FEW_DIGITS else below(plot, table, weights=(7, 4))
        layout = or_wide(below(plot, table, weights=(2, 1)), wide)
    else:
        layout = or_wide(below(plot, table, weights=(5, 4)), beside(plot, table, weights=(2, 3)))
    return Scene(
        layout,
        _accuracy_sentence(study, hidden),
        formula=r"\kappa_2(A^TA) = \kappa_2(A)^2",
        actions=[Action("Slide κ instead", {"A": None, "b": None})] if kappa is None else [],
        code=[*SOLVERS.values(), householder_qr],
    )


def _masked(table: Table, hidden: Collection[str]) -> Table:
    secret = [column.title in hidden for column in table.columns]
    rows = [
        [
            replace(cell, waiting=True) if hides and isinstance(cell, Cell) else cell
            for cell, hides in zip(row, secret, strict=True)
        ]
        for row in table.rows
    ]
    return replace(table, rows=rows)


def _error_plot(study: Study, kappa: float | None, residual: float) -> Plot:
    eps, rho = study.arithmetic.unit_roundoff, study.misfit
    here, label = kappa or study.condition or math.inf, "condition number $κ$"
    if here == math.inf and (r := study.visible_rank):
        here, label = (
            study.svd[1][0] / study.svd[1][r - 1],
            f"$κ = σ_1/σ_{{{r}}}$, without the singular values that count as zero",
        )
    floor, reach = (eps or 1e-16) / 30, min(10 / eps, LARGEST_KAPPA) if eps else LARGEST_KAPPA
    here, marks = min(here, 1e300) if study.visible_rank else 1.0, list[Mark]()
    if eps:
        marks += [
            Graph(lambda k: k * eps, Role.GUIDE, line="dashed", label="$κε$"),
            Graph(lambda k: k * k * eps, Role.GUIDE, line="dotted", label="$κ^2ε$"),
            Rule(y=[eps], text="$ε$"),
        ]
        if rho > 1 / reach:
            marks.append(Graph(lambda k: k * eps * (1 + k * rho), Role.GUIDE, weight="thin", label="$κε + κ^2ερ$"))
    failures = [here] * any(solved.x is None for solved in study.answers.values())
    if eps and kappa is not None:
        kappas, errors = sweep(study.arithmetic, residual)
        failures += list(kappas[np.isnan(errors["normal"])])
        marks += [
            Dots(kappas, errors[name], series(k), weight="thin", label=title)
            for k, (name, title) in enumerate(SOLVER_TITLES.items())
        ]
    marks.append(Rule(x=[here], role=Role.EXACT))
    for k, (name, error) in enumerate(study.errors.items()):
        height = math.nan if error is None else error and min(max(error, floor), _FAILED)
        marks.append(Dots([here], [height], series(k), weight="bold", label=SOLVER_TITLES[name]))
    if failures:
        marks.append(Dots(failures, np.full(len(failures), _FAILED), Role.ERROR, shape="cross", label="breakdown"))
    if kappa is not None:
        marks.append(
            Handles(
                "κ",
                [kappa],
                [floor * 3],
                lambda i, x, y: {"kappa": float(f"{min(max(x, 1), LARGEST_KAPPA):.2g}")},
                Role.EXACT,
                axis="x",
                reading=lambda i: f"κ = {show(kappa, 2)}",
            )
        )
    x_axis = Axis(label, (1, max(reach, here)), log=True)
    return Plot(marks, x_axis, Axis("relative error of $x$", (floor, 3 * _FAILED), log=True))


def _accuracy_sentence(study: Study, hidden: Collection[str]) -> str:
    condition, (normal, qr, _) = study.condition, study.errors.values()
    start = "Here" if condition is None else f"With $κ$ = {show(condition, 3)},"
    if study.truth is None:
        return "The exact solution is out of reach, so the errors of the solvers cannot be measured."
    if study.arithmetic.is_exact and qr is not None:
        who = "QR and the SVD" if normal is None else "all three solvers"
        return f"Without rounding, {who} give the exact solution, whatever $κ$ is."
    if not any(study.truth):
        return "$b$ is orthogonal to the range of $A$, so $x$ = 0 has no digits to keep. The errors shown are absolute."
    most = study.arithmetic.digits if study.equations else min(study.arithmetic.digits, _MOST_DIGITS)
    counts = [
        None if solved.x is None else fewest_digits(solved.x, study.truth, most) for solved in study.answers.values()
    ]
    first = "fail" if counts[0] is None else f"keep {counted(counts[0], 'digit')}"
    second = "fails" if counts[1] is None else f"keeps {counted(counts[1], 'digit')}"
    third = "fails" if counts[2] is None else f"keeps {counts[2]}"
    if secret := [title for title in SOLVER_TITLES.values() if title in hidden]:
        told = "how many digits are kept?" if SOLVER_TITLES["normal"] in secret else f"the normal equations {first}."
        return f"{start} {told} Click {' and '.join(secret)} in the legend to compare."
    return f"{start} the normal equations {first}. QR {second}, the SVD {third}."


def cholesky_view(study: Study, stepper: Callable[[int], Steps]) -> Scene:
    arithmetic, exact = study.arithmetic, study.equations and study.equations.pivots
    if arithmetic.is_exact:
        pivots = list((exact or [])[: study.answers["normal"].rank + 1])
    else:
        pivots = gram_pivots(study.A.rounded(arithmetic), arithmetic)
    steps, n = stepper(len(pivots) + 1), study.A.shape[1]
    j, number = steps.current - 1, np.arange(1, n + 1)
    floors = arithmetic.unit_roundoff * np.square(study.A.array).sum(axis=0)
    computed, true = to_floats(pivots), to_floats(exact or [])
    shown, is_good = computed[: j + 1], computed[: j + 1] > 0
    marks: list[Mark] = [Bars(number[: len(shown)][is_good], shown[is_good], width=0.5, label="computed")]
    if not is_good.all():
        marks.append(Bars(number[j : j + 1], abs(shown[-1:]), Role.ERROR, width=0.5, label="≤ 0"))
    if exact:
        marks.append(Dots(number, true, Role.EXACT, shape="circle", label="exact"))
    if not arithmetic.is_exact:
        marks.append(Curve(number, floors, Role.GUIDE, line="dashed", label="rounding"))
    y_axis = Axis("pivot $r_{jj}^2$", decades_around([*abs(computed), *true, *floors]), log=True)
    digits = min(arithmetic.digits, 5)
    rows = [
        [
            i + 1,
            marked(pivot, exact[i], digits) if exact else pivot,
            Cell(exact[i], text=decimal(exact[i], digits)) if exact else None,
        ]
        for i, pivot in enumerate(pivots)
    ]
    columns = [Column("$j$"), Column("Computed", 2), Column("Exact")]
    table = Table(
        "pivots",
        columns,
        rows,
        current=j if j >= 0 else None,
        shown=j + 1,
        pick=lambda i: {"step": i + 1},
        title="The pivots",
    )
    if not pivots:
        sentence = f"$A^TA$ cannot be formed in {arithmetic.title}."
    elif j < 0:
        sentence = "Each step takes the square root of a pivot, so every pivot must come out positive."
    else:
        sentence = f"Step {j + 1} finds $r{subscript(j, j)}^2$ = {decimal(pivots[j], 2)}"
        if not pivots[j] > 0:
            sentence += ", so Cholesky stops." + (f" Without rounding it is {decimal(exact[j], 2)}." if exact else "")
        elif computed[j] < 10 * floors[j]:
            sentence += ". That is no more than rounding noise, and positive only by luck."
        else:
            sentence += (
                "." if arithmetic.is_exact else f", well above the rounding of $A^TA$, which is {show(floors[j], 1)}."
            )
    return Scene(
        beside(Plot(marks, index_axis("step $j$", n), y_axis), table, weights=(3, 2)),
        sentence,
        formula=r"r_{jj}^2 = (A^TA)_{jj} - \sum_{k<j} r_{kj}^2",
        steps=steps,
        code=[solve_normal, cholesky],
    )
