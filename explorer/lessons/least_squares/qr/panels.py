"""The pictures of the QR lesson: the steps, the rank, the solutions, and maps of the plane."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from explorer.lessons.axes import decades_around
from explorer.lessons.gestures import short_within, vector_handle
from explorer.lessons.least_squares.problem import without_noise
from explorer.lessons.least_squares.qr import words
from explorer.lessons.least_squares.qr.study import Run, Stage, mirrored_column, rotation, slid_solution, stage_at, unit
from explorer.lessons.lost_digits import digit_table
from explorer.lessons.stepped_matrix import named, sign_between, typed_matrix, typed_right_side
from explorer.lessons.stepping import Stepper
from explorer.lessons.system_run import LARGEST_IN_NUMBERS
from explorer.model.marks import (
    Band,
    Bars,
    Bead,
    Curve,
    Dots,
    Handles,
    Label,
    Line,
    Mark,
    Polygons,
    Role,
    Rule,
    Segments,
)
from explorer.model.numerals import counted, show
from explorer.model.panels import Axis, Cell, Column, Matrices, Matrix, Patch, Plot, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Layout, Scene, Steps, below, beside, or_wide
from explorer.numerics.arrays import Floats
from explorer.numerics.least_squares.householder import norm, reflection
from explorer.tabular.grid import Grid

FARTHEST_SLIDE = 1.5
SOLUTIONS = "solutions"
_MOST_HELD_STEADY = 6
_LARGEST_SQUARE = 4
_NOISE = 1e-14
_FLAG = np.array([0.55, 0.55 + 0.16j, 0.8])
"""A pennant on the left of a unit arrow, which shows whether a map turns the plane over."""
_CIRCLE = np.exp(1j * np.linspace(0, 2 * np.pi, 121))


def steps_view(run: Run, stepper: Stepper) -> Scene:
    """Each column takes two pictures: the exchange, then the reflection."""
    steps = stepper(2 * len(run.qr.reflections) + 1)
    stage = stage_at(run, steps.current)
    problem = _system(run, steps.current == steps.last)
    work = _work(run, stage, steps)
    k = max(run.rank - 1, 0) if steps.current == steps.last else stage.k
    mirror = _mirror(run, k, stage.j if steps.current == 0 else None, steps.current > 0 and steps.current % 2 == 0)
    return Scene(
        or_wide(
            below(work, beside(problem, mirror), weights=(4, 3)),
            beside(below(work, problem), mirror, weights=(7, 3)),
        ),
        words.finished_sentence(run) if steps.current == steps.last else words.step_sentence(run, stage, steps.current),
        formula=rf"A{'P' * run.pivoting} = QR, \quad Q = H_1 \cdots H_n",
        steps=steps,
    )


def _problem(run: Run, title: str) -> Matrices:
    return Matrices([typed_matrix(run.A), typed_right_side(run.A, run.given_b)], title=title)


def _system(run: Run, is_solved: bool) -> Matrices:
    basic = run.solutions.basic
    name = "basic $x$" if is_solved and run.rank < len(basic) else "$x$"
    x = Matrix(basic, name, digits=6)
    if not is_solved:
        x = Matrix(0 * np.nan_to_num(basic), name, patches=[Patch(np.s_[:], style="blank")], room_for=[x])
    parts: list[Matrix | str] = [typed_matrix(run.A), x, "$≈$", typed_right_side(run.A, run.given_b)]
    return Matrices(parts, title="The problem" + " and its solution" * is_solved, essential=is_solved)


def _digits(run: Run) -> int:
    return 4 if sum(run.A.shape) <= 6 else 3


def _q_after(run: Run, done: int) -> Floats:
    """Square while there is room, so that it fits the R beside it."""
    if len(run.A) <= _LARGEST_SQUARE:
        return without_noise(run.partial_Q(done, len(run.A)), 1e-15)
    return without_noise(run.Q if done == len(run.qr.reflections) else run.partial_Q(done, min(run.A.shape)), 1e-15)


@lru_cache(maxsize=2)
def _all_steps(run: Run) -> tuple[list[Matrix], list[Matrix], list[Matrix]]:
    """Q, R and Qᵀb."""
    steps = range(2 * len(run.qr.reflections) + 1 if max(run.A.shape) <= _MOST_HELD_STEADY else 0)
    stages = [stage_at(run, step) for step in steps]
    return (
        [Matrix(_q_after(run, step // 2), digits=_digits(run)) for step in steps[::2]],
        [Matrix(stage.R, digits=_digits(run)) for stage in stages],
        [Matrix(stage.c, digits=_digits(run)) for stage in stages],
    )


def _work(run: Run, stage: Stage, steps: Steps) -> Matrices:
    (m, n), r, k = run.A.shape, run.rank, stage.k
    done, is_exchanged = divmod(steps.current, 2)
    patches, side_patches = [Patch(np.tri(m, n, -1, dtype=bool) & (np.arange(n) < done), Role.GUIDE, "ink")], []
    names = f"${_product(done)}A{'P' * (run.pivoting and steps.current > 0)}$", f"${_product(done)}b$"
    if steps.current == steps.last:
        names = "$R$", "$Q^Tb$"
        patches.append(Patch(~np.tri(m, n, -1, dtype=bool) & (np.arange(m)[:, None] < r)))
        side_patches = [Patch(np.s_[:r]), Patch(np.s_[r:], Role.ERROR)]
    elif steps.current:
        patches.append(Patch(np.s_[k:, k], Role.EXACT if is_exchanged else Role.APPROXIMATION))
    patches.append(Patch((abs(stage.R) <= run.course_tol) & (stage.R != 0), Role.ERROR, "ink"))
    factors, matrices, sides = _all_steps(run)
    Q, reflections = _q_after(run, done), ["I", "H_1", "H_1H_2"][done] if done < 3 else f"H_1⋯H_{{{done}}}"
    factor = ("$Q$" if steps.current == steps.last else f"${reflections}$") + ", thin" * (Q.shape[1] < m)
    columns = ", ".join(str(column + 1) for column in stage.order[:LARGEST_IN_NUMBERS])
    return Matrices(
        [
            Matrix(Q, factor, digits=_digits(run), room_for=factors),
            Matrix(stage.R, names[0], digits=_digits(run), patches=patches, room_for=matrices),
            Matrix(stage.c, names[1], digits=_digits(run), patches=side_patches, room_for=sides),
        ],
        title=(f"After {counted(done, 'reflection')}" if done else "Before reflecting")
        + f"; column order {columns}" * (run.pivoting and 1 < n <= _MOST_HELD_STEADY),
    )


def _mirror(run: Run, k: int, before_exchange: int | None, is_done: bool) -> Plot:
    is_pair = len(run.A) - k == 2
    labels = (f"entry in row {k + 1}", f"entry in row {k + 2}" if is_pair else "length below it")
    column, number = mirrored_column(run, k), (k if before_exchange is None else before_exchange) + 1
    if not is_done:
        return _plane(column, None, "H", [], labels, f"Column {number}", "a")
    return mirror_plot(column, axes=labels, title=f"$H_{{{k + 1}}}$ on column {number}", letter="a")


def _product(done: int) -> str:
    return ["", "H_1", "H_2H_1"][done] if done < 3 else f"H_{{{done}}}⋯H_1"


def rank_view(run: Run) -> Scene:
    r, count = run.rank, len(run.qr.diagonal)
    blocks = Matrix(
        run.qr.R[:count],
        "$R$",
        digits=2,
        patches=[Patch(np.s_[:r, :r]), Patch(np.s_[r:, r:], Role.ERROR, "ink")],
        row_cuts=[r] * (0 < r < count),
        column_cuts=[r] * (0 < r < run.A.shape[1]),
    )
    title = "The top rows are kept; the lower right block counts as zero"
    if r in (0, count):
        title = "All pivots are kept" if r else "All of $R$ counts as zero"
    plot, matrix = _diagonal_plot(run), Matrices([blocks], title=title)
    return Scene(
        or_wide(below(plot, matrix, weights=(5, 4)), beside(plot, matrix, weights=(4, 5))),
        words.rank_sentence(run),
        formula=r"|r_{kk}| > \mathrm{tol} \quad \text{for } k \le r",
    )


def _diagonal_plot(run: Run) -> Plot:
    diagonal, r, tol = run.qr.diagonal, run.rank, run.tol
    k, count = np.arange(1, len(diagonal) + 1), len(diagonal)
    low, high = decades_around([*diagonal, run.course_tol, *([] if run.given_tol is None else [tol])])
    zeros = k[diagonal == 0]
    marks = [
        Band(y=(low / 10, run.course_tol or low / 10), label="rounding" * (run.course_tol > 0)),
        Bars(k[:r], diagonal[:r], width=0.5),
        Bars(k[r:], diagonal[r:], Role.ERROR, width=0.5),
        Dots(zeros, 0 * zeros, Role.ERROR),
        Rule(y=[tol], role=Role.EXACT, line="dashed"),
        Handles(
            "tolerance",
            [count + 0.5 + count / 40],
            [max(tol, low)],
            lambda i, x, y: {"tol": short_within(y, 0, np.inf, 3)},
            Role.EXACT,
            axis="y",
            tags=["tol"],
            reading=lambda i: show(tol, 2),
        ),
    ]
    ticks = {float(i): str(i) for i in k} if count <= LARGEST_IN_NUMBERS else None
    x_axis = Axis("$k$", (0.5, count + 0.6 + count / 20), integer=True, ticks=ticks)
    return Plot(marks, x_axis, Axis("$|r_{kk}|$", (low, high), log=True), title="The diagonal of $R$")


def solutions_view(run: Run, slide: float) -> Scene:
    basic, shortest, null = run.solutions.basic, run.shortest, run.solutions.null
    free, size = null.shape[1], norm(basic) or 1.0
    moved, along = slid_solution(run, slide)
    if len(basic) == 2:
        frame, labels = np.eye(2), ("$x_1$", "$x_2$")
    else:
        frame, labels = np.array([along, unit(shortest)]), ("along the null space", "along the shortest solution")
    p, q, here, direction = (frame @ x for x in (shortest, basic, moved, along))
    circle = norm(shortest) * _CIRCLE
    marks: list[Mark] = [Rule(x=[0], y=[0], faint=True), Segments(0, 0, p[0], p[1], arrows=True)]
    if free:
        ends, t = p[:, None] - np.outer(direction, [-size, size]) * FARTHEST_SLIDE, [-FARTHEST_SLIDE, FARTHEST_SLIDE]
        marks += [
            Curve(circle.real, circle.imag, Role.GUIDE, weight="thin", line="dashed", label="length of the shortest"),
            Line(-direction[1], direction[0], direction[0] * p[1] - direction[1] * p[0], Role.EXACT, label=SOLUTIONS),
            Segments(0, 0, q[0], q[1], Role.RIVAL, arrows=True, line="dashed"),
            Segments(0, 0, here[0], here[1], Role.GUIDE, weight="thin"),
            Label(q[0], q[1], "basic", Role.RIVAL),
            Bead("solution", ends[0], ends[1], t, slide, lambda at: {"slide": at}, Role.EXACT, tag="$x$"),
        ]
    marks.append(Label(p[0], p[1], "shortest" if free else "the solution", Role.APPROXIMATION))
    marks[1:] = [mark if mark.label == SOLUTIONS else replace(mark, gives_away=SOLUTIONS) for mark in marks[1:]]
    axes = [
        Axis(label, (middle / 2 - 1.1 * size, middle / 2 + 1.1 * size)) for label, middle in zip(labels, p, strict=True)
    ]
    problem = _problem(run, "The problem")
    return Scene(
        beside(Plot(marks, axes[0], axes[1], equal=True), below(problem, _solution_table(run, moved)), weights=(4, 3)),
        words.solutions_sentence(run, moved),
        sentence_gives_away=SOLUTIONS,
        formula=r"y_1 = R_1^{-1}(c_1 - R_2 y_2)",
    )


def _solution_table(run: Run, moved: Floats) -> Table:
    basic, shortest, digits = run.solutions.basic, run.shortest, 4
    labels = [f"$x_{{{j + 1}}}$" for j in range(len(basic))]
    true_shortest = run.equations.shortest if run.equations and run.true_rank == run.rank else None
    parts = [
        digit_table("", "", labels, {"": x}, true, digits).rows
        for x, true in ((basic, run.true_basic), (_tidy(shortest), true_shortest), (_tidy(moved), None))
    ]
    rows = [[label, *(part[j][1] for part in parts)] for j, label in enumerate(labels)]
    residuals = [r"$\|Ax-b\|$", *(Cell(run.residual(x), role=Role.ERROR) for x in (basic, shortest, moved))]
    columns = [Column("", align="left"), *(Column(title, digits) for title in ("Basic", "Shortest", "Yours"))]
    return Table("solutions", columns, [*rows, residuals], title="Three solutions", gives_away=SOLUTIONS)


def _tidy(x: Floats) -> Floats:
    return without_noise(x, 1e-15 * norm(x))


def mirror_plot(
    x: Floats,
    extra: Sequence[Mark] = (),
    axes: tuple[str, str] = ("$x_1$", "$x_2$"),
    title: str = "",
    letter: str = "x",
) -> Plot:
    H, marks = reflection(x), list(extra)
    matrix = H(np.eye(2))
    if H.tau:
        marks += [
            Line(H.v[0], H.v[1], 0, Role.GUIDE, label="mirror"),
            Segments(x[0], x[1], H.alpha, 0, Role.GUIDE, line="dotted", label="along $v$"),
        ]
    return _plane(x, matrix, "H", marks, axes, title, letter)


def reflection_view(vector: Grid) -> Scene:
    x = vector.array
    H = reflection(x)
    return Scene(
        _with_equations(mirror_plot(x, [_tip(vector)]), H(np.eye(2)), "H", x),
        words.reflection_sentence(H),
        formula=r"H = I - 2\frac{vv^T}{v^Tv}",
        values=words.plane_values(H(np.eye(2)), "H", x),
    )


def rotation_view(vector: Grid, degrees: float) -> Scene:
    x, theta, Q = vector.array, np.radians(degrees), rotation(degrees)
    start, image = np.arctan2(x[1], x[0]), Q @ x

    def turn(i: int, u: float, v: float) -> Changes:
        return {"angle": round(180 - (180 - np.degrees(start - np.arctan2(v, u))) % 360)}

    arc = 0.3 * norm(x) * np.exp(1j * (start - np.linspace(0, theta, 60)))
    marks = [
        Curve(arc.real, arc.imag, Role.GUIDE, weight="thin"),
        Label(1.3 * arc[30].real, 1.3 * arc[30].imag, "$θ$", Role.GUIDE, side="centre"),
        Handles("Qx", image[:1], image[1:], turn, reading=lambda i: f"{show(degrees)}°"),
        _tip(vector),
    ]
    return Scene(
        _with_equations(_plane(x, Q, "Q", marks, ("$x_1$", "$x_2$")), Q, "Q", x),
        words.rotation_sentence(x, degrees),
        formula=r"Q = \begin{pmatrix} \cos\theta & \sin\theta \\ -\sin\theta & \cos\theta \end{pmatrix}",
        values=words.plane_values(Q, "Q", x),
    )


def _plane(
    x: Floats,
    Q: Floats | None,
    name: str,
    extra: Sequence[Mark],
    axes: tuple[str, str],
    title: str = "",
    letter: str = "x",
) -> Plot:
    """Without Q, it shows x alone."""
    size = norm(x)
    circle, flag = size * _CIRCLE, complex(*x) * _FLAG
    flags = np.array([flag.real, flag.imag])
    marks: list[Mark] = [
        Rule(x=[0], y=[0], faint=True),
        Curve(circle.real, circle.imag, Role.GUIDE, weight="thin", faint=True),
        *extra,
    ]
    arrows = [(x, flags, Role.EXACT, f"${letter}$")]
    if Q is not None:
        arrows.append((Q @ x, Q @ flags, Role.APPROXIMATION, f"${name}{letter}$"))
    for (u, v), corners, role, text in arrows:
        marks += [
            Polygons(corners[0], corners[1], role),
            Segments(0, 0, u, v, role, arrows=True),
            Label(u, v, text, role, side="above" if v >= -1e-9 * size else "below"),
        ]
    reach = 1.2 * size or 1.0
    return Plot(marks, Axis(axes[0], (-reach, reach)), Axis(axes[1], (-reach, reach)), equal=True, title=title)


def _tip(vector: Grid) -> Handles:
    return vector_handle("x", vector.array, "vector", tagged=False)


def _with_equations(plot: Plot, Q: Floats, name: str, x: Floats) -> Layout:
    factors = named(without_noise(Q, _NOISE), name, 3), named(x, "x", 3)
    product = named(without_noise(Q @ x, _NOISE * norm(x)), f"{name}x", 3)
    image = Matrices([*factors, sign_between(*factors, product), product], title="The image")
    identity = Matrices([f"${name}^T{name} =$", Matrix(without_noise(Q.T @ Q, _NOISE))], title="Orthogonal")
    return beside(plot, below(image, identity), weights=(3, 2))
