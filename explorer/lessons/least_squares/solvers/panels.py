"""The pictures of the lesson on three solvers: errors, pivots, the projection of b, and noise."""

import math
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from explorer.lessons.axes import decades_around, index_axis
from explorer.lessons.convergence_plot import size_handle
from explorer.lessons.gestures import short_within
from explorer.lessons.least_squares.problem import SOLVER_TITLES, without_noise
from explorer.lessons.least_squares.random_noise import new_noise
from explorer.lessons.least_squares.solvers import words
from explorer.lessons.least_squares.solvers.graded import LARGEST_KAPPA, sweep
from explorer.lessons.least_squares.solvers.study import (
    FAINTEST_NOISE,
    LEVELS,
    NEGLIGIBLE,
    Study,
    noise_experiment,
    projection,
)
from explorer.lessons.lost_digits import digit_table, marked
from explorer.lessons.stepped_matrix import sign_between, typed_matrix, typed_right_side
from explorer.lessons.stepping import Stepper, iterate_table
from explorer.model.marks import Bars, Curve, Dots, Graph, Handles, Label, Mark, Polygons, Role, Rule, Segments, series
from explorer.model.numerals import decimal
from explorer.model.panels import Axis, Cell, Column, Matrices, Matrix, Plot, Table
from explorer.model.parameter import Changes
from explorer.model.rounded import equal_to
from explorer.model.scene import Action, Scene, Value, below, beside, or_wide
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.arrays import Floats
from explorer.numerics.least_squares.householder import norm

_FEW_DIGITS = 6
_FAILED = 100.0
"""The height at which a solver without an answer is marked."""
_DEPTH = 0.5 + 0.4j
"""Where the second direction of the range points on the screen."""


def accuracy_view(study: Study, kappa: float | None, residual: float, hidden: Collection[str] = ()) -> Scene:
    """`kappa` is None for the user's own matrix. A solver that is hidden in the plot is not given away elsewhere."""
    answers = {SOLVER_TITLES[name]: solved.x for name, solved in study.answers.items()}
    labels = [f"$x_{{{j + 1}}}$" for j in range(study.A.shape[1])]
    if study.truth is None:
        title, digits = "The solution; its digits could not be checked", min(study.arithmetic.digits, 4)
    else:
        title, digits = "The solution; right digits are bold", min(study.arithmetic.digits, words.MOST_DIGITS)
    table = _masked(digit_table("solutions", title, labels, answers, study.truth, digits), hidden)
    plot = _error_plot(study, kappa, residual)
    if len(labels) <= 3:
        wide = beside(plot, table, weights=(4, 3)) if digits <= _FEW_DIGITS else below(plot, table, weights=(7, 4))
        layout = or_wide(below(plot, table, weights=(2, 1)), wide)
    else:
        layout = or_wide(below(plot, table, weights=(5, 4)), beside(plot, table, weights=(2, 3)))
    return Scene(
        layout,
        words.accuracy_sentence(study, hidden),
        formula=r"\kappa_2(A^TA) = \kappa_2(A)^2",
        actions=[Action("Slide κ instead", {"A": None, "b": None})] if kappa is None else [],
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
        here = study.svd[1][0] / study.svd[1][r - 1]
        label = f"$κ = σ_1/σ_{{{r}}}$, without the singular values that count as zero"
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
        marks.append(
            Dots(
                failures,
                np.full(len(failures), _FAILED),
                Role.ERROR,
                shape="cross",
                label="breakdown",
                gives_away=SOLVER_TITLES["normal"],
            )
        )
    shown = (floor, 3 * _FAILED)
    if kappa is not None:
        marks.append(size_handle("κ", kappa, 3 * floor, shown, _with_kappa, f"κ {equal_to(kappa, 2)}", Role.EXACT))
    return Plot(marks, Axis(label, (1, max(reach, here)), log=True), Axis("relative error of $x$", shown, log=True))


def _with_kappa(kappa: float) -> Changes:
    return {"kappa": short_within(kappa, 1, LARGEST_KAPPA, 2)}


def cholesky_view(study: Study, stepper: Stepper) -> Scene:
    arithmetic, exact = study.arithmetic, study.equations and study.equations.pivots
    pivots, floors = study.pivots, study.pivot_floors
    steps, n = stepper(len(pivots) + 1), study.A.shape[1]
    j, number = steps.current - 1, np.arange(1, n + 1)
    computed, true = to_floats(pivots), to_floats(exact or [])
    shown, is_good = computed[: j + 1], computed[: j + 1] > 0
    marks: list[Mark] = [Bars(number[: len(shown)][is_good], shown[is_good], width=0.5, label="computed")]
    if not is_good.all():
        marks.append(
            Bars(number[j : j + 1], abs(shown[-1:]), Role.ERROR, width=0.5, label="≤ 0", gives_away="computed")
        )
    if exact:
        marks.append(Dots(number[: j + 1], true[: j + 1], Role.EXACT, shape="circle", label="exact"))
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
    columns = [Column("$j$"), Column("Computed", 2, gives_away="computed"), Column("Exact", gives_away="exact")]
    table = iterate_table("pivots", columns, rows, j + 1, lambda i: i + 1, "The pivots")
    return Scene(
        beside(Plot(marks, index_axis("step $j$", n), y_axis), table, weights=(3, 2)),
        words.cholesky_sentence(study, j),
        sentence_gives_away=("computed", "exact") * (j >= 0),
        formula=r"r_{jj}^2 = (A^TA)_{jj} - \sum_{k<j} r_{kj}^2",
        steps=steps,
    )


def projection_view(study: Study, trial: Floats, is_asked: bool = False) -> Scene:
    """An oblique view of three directions: two in the range of A, and that of the residual."""
    A, b, rank = study.A.array, study.b, study.visible_rank
    U, size, (p, r) = study.svd[0][:, :rank], norm(b) or 1.0, projection(study)
    first, second, normal = _frame(A, U, p, r)
    along, back, height = float(first @ p), float(second @ p), norm(r)
    foot = along + _DEPTH * back
    offset = size * trial * [rank > 0, rank > 1]
    yours = float(np.hypot(height, norm(offset)))
    tip, other = foot + 1j * height, foot + offset[0] + _DEPTH * offset[1]

    def move_b(i: int, x: float, y: float) -> Changes:
        moved = p + (x - tip.real) * first + max(y - foot.imag, 0) * normal
        return {"A": study.A, "b": _short(moved)}

    def move_trial(i: int, x: float, y: float) -> Changes:
        depth = (y - foot.imag) / _DEPTH.imag if rank > 1 else 0.0
        return {"trial": np.clip(np.array([x - foot.real - _DEPTH.real * depth, depth]) / size, -9, 9).round(3)}

    across = np.array(sorted([0, along]))[[0, 1, 1, 0]] + size * np.array([-0.3, 0.55, 0.55, -0.3]) * (rank > 0)
    deep = np.array(sorted([0, back]))[[0, 0, 1, 1]] + size * np.array([-0.5, -0.5, 0.4, 0.4]) * (rank > 1)
    plane, corner = across + _DEPTH * deep, 0.05 * size * np.array([-foot / (abs(foot) or 1), 0, 1j])
    corner[1] = corner[0] + corner[2]
    marks: list[Mark] = [
        Polygons(plane.real, plane.imag, Role.GUIDE, label="range of $A$"),
        replace(_segment(0, foot, Role.APPROXIMATION, arrows=True), gives_away="residual"),
        _segment(foot, tip, Role.ERROR, label="residual"),
        _segment(0, tip, Role.EXACT, arrows=True),
        Label(tip.real, tip.imag, "$b$"),
        Label(foot.real, foot.imag, "$Ax$", Role.APPROXIMATION, side="below", gives_away="residual"),
        # Places in an oblique view are not coordinates, so the handles read out what they stand for.
        Handles("b", [tip.real], [tip.imag], move_b, Role.EXACT, reading=lambda i: _distance("Ax", height)),
    ]
    for j, column in enumerate(A.T if A.shape[1] <= 2 else []):
        end = float(first @ column) + _DEPTH * float(second @ column)
        marks[1:1] = [_segment(0, end, Role.GUIDE, arrows=True)]
        marks.append(Label(end.real, end.imag, f"$a_{j + 1}$", Role.GUIDE, side="below"))
    if height and foot:
        x, y = (foot + corner).real, (foot + corner).imag
        marks.append(Segments(x[:2], y[:2], x[1:], y[1:], Role.ERROR, weight="thin", gives_away="residual"))
    if rank:
        marks += [
            replace(_segment(other, tip, Role.RIVAL, label="your residual"), line="dashed"),
            Segments(foot.real, foot.imag, other.real, other.imag, Role.GUIDE, line="dotted", gives_away="residual"),
            Handles(
                "Az",
                [other.real],
                [other.imag],
                move_trial,
                Role.RIVAL,
                tags=["$Az$"],
                reading=lambda i: _distance("Az", yours),
            ),
        ]
    ys = (plane.imag.min() - 0.1 * size, max(plane.imag.max(), tip.imag) + 0.15 * size)
    plot = Plot(
        marks, Axis("", (plane.real.min(), plane.real.max()), hidden=True), Axis("", ys, hidden=True), equal=True
    )
    parts: list[Matrix | str] = [
        Matrix(without_noise(p, NEGLIGIBLE * size), "$Ax$", digits=3, gives_away="residual"),
        "$+$",
        Matrix(without_noise(r, NEGLIGIBLE * size), "$b - Ax$", digits=3, gives_away="residual"),
    ]
    side = typed_right_side(study.A, study.given_b)
    equation = Matrices([typed_matrix(study.A), "  ", side, sign_between(*parts), *parts])
    return Scene(
        or_wide(
            below(plot, equation, weights=(7, 3) if len(A) <= 4 else (3, 2)), beside(plot, equation, weights=(3, 2))
        ),
        words.projection_sentence(height, yours, rank),
        sentence_gives_away="residual",
        question=words.projection_question(yours, rank),
        formula=r"\min_z \|Az - b\|_2" if is_asked else "A^T(b - Ax) = 0",
        values=[Value("distance", r"$\|Ax - b\|_2$", height, Role.ERROR, digits=4, gives_away="residual")],
    )


def noise_view(study: Study, level: float, seed: int) -> Scene:
    r, noise = study.visible_rank, noise_experiment(study, seed)
    (size, shares, growth, sizes, errors), sigma = noise, study.svd[1][:r]
    marks: list[Mark] = [Dots(sizes, errors, Role.ERROR, shape="star", label="ten draws")]
    span = decades_around([FAINTEST_NOISE * norm(study.b), norm(study.b)], 0, 0)
    if r and size:
        marks += [
            Graph(lambda d: d / sigma[-1], Role.GUIDE, line="dashed", label=rf"$\|δb\|/σ_{{{r}}}$"),
            Graph(lambda d: d / sigma[0], Role.GUIDE, line="dotted", label=r"$\|δb\|/σ_1$"),
            Handles(
                "noise",
                [level * size],
                [level * growth],
                lambda i, x, y: {"noise": short_within(x / size, FAINTEST_NOISE, 1, 2)},
                Role.ERROR,
                axis="x",
                gives_away="ten draws",
            ),
        ]
    heights = decades_around([span[0] / sigma[0], span[1] / sigma[-1]] if r else [], 0, 0)
    main = Plot(marks, Axis(r"$\|δb\|_2$", span, log=True), Axis(r"$\|δx\|_2$", heights, log=True))
    parts = [Bars(np.arange(1, r + 1), level * shares / sigma, Role.ERROR, width=0.5)]
    by_direction = Plot(
        parts,
        index_axis("$i$", r),
        Axis("$|u_i^Tδb|/σ_i$", heights, log=True),
        title="The parts of $δx$",
        gives_away="ten draws",
    )
    rows = [[i + 1, sigma[i], level * shares[i]] for i in range(r)]
    table = Table("singular_values", [Column("$i$"), Column("$σ_i$", 2), Column("$|u_i^Tδb|$", 2)], rows)
    experiment = [Column("Level"), Column(r"$\|δb\|$"), Column(r"$\|δx\|$")]
    return Scene(
        or_wide(
            beside(main, below(table, by_direction), weights=(3, 2)),
            beside(main, table, by_direction, weights=(9, 5, 6)),
        ),
        words.noise_sentence(noise, sigma, level),
        sentence_gives_away="ten draws",
        formula=r"\delta x = \sum \frac{u_i^T \delta b}{\sigma_i} v_i",
        values=[
            Value(
                "amplification",
                r"$\|δx\|_2 / \|δb\|_2$",
                growth / size if size else None,
                Role.ERROR,
                digits=2,
                gives_away="ten draws",
            )
        ],
        actions=[new_noise(seed, len(LEVELS) + 1)],
        tables=[Table("noise", experiment, list(zip(LEVELS, sizes, errors, strict=True)))],
    )


def _frame(A: Floats, U: Floats, p: Floats, r: Floats) -> tuple[Floats, Floats, Floats]:
    """Unit vectors, or zeros: along the first column, further in the range so as to hold p, and off the range."""
    rank, first, second = U.shape[1], np.zeros(len(p)), np.zeros(len(p))
    columns = list((U @ (U.T @ A[:, :8])).T) + list(U.T[:2])
    if rank > 0:
        first = _new_direction(columns, np.zeros((len(p), 0)))
    if rank > 1:
        second = _new_direction([p] * (rank > 2) + columns, first[:, None])
    spare = np.eye(1, len(p), int(np.square(U).sum(axis=1).argmin()))[0]
    return first, second, _new_direction([r, spare], U)


def _new_direction(candidates: list[Floats], known: Floats) -> Floats:
    for vector in candidates:
        rest = vector - known @ (known.T @ vector)
        if norm(rest) > 1e-10 * norm(vector):
            return np.asarray(rest / norm(rest))
    return np.zeros(len(known))


def _distance(point: str, size: float) -> str:
    return rf"$\|b - {point}\|_2$ {equal_to(size, 4)}"


def _segment(tail: complex, tip: complex, role: Role, *, arrows: bool = False, label: str = "") -> Segments:
    return Segments(tail.real, tail.imag, tip.real, tip.imag, role, arrows=arrows, label=label)


def _short(vector: Floats) -> list[float]:
    """To four digits of its length."""
    return [float(f"{entry:.4g}") for entry in without_noise(vector, 1e-4 * norm(vector))]
