"""What the QR decomposition reveals: the rank, and the line of solutions."""

import numpy as np

from explorer.lessons.axes import decades_around
from explorer.lessons.least_squares.common import without_noise
from explorer.lessons.least_squares.qr_run import Run
from explorer.lessons.lost_digits import digit_table
from explorer.lessons.stepped_matrix import typed_matrix, typed_right_side
from explorer.lessons.system_run import LARGEST_IN_NUMBERS
from explorer.model.marks import Band, Bars, Bead, Curve, Dots, Handles, Label, Line, Mark, Role, Rule, Segments
from explorer.model.numerals import show
from explorer.model.panels import Axis, Cell, Column, Matrices, Matrix, Patch, Plot, Table
from explorer.model.scene import Scene, below, beside, or_wide
from explorer.numerics.arrays import Floats
from explorer.numerics.least_squares.householder import (
    basic_solution,
    effective_rank,
    householder_qr,
    norm,
    shortest_solution,
)

FARTHEST_SLIDE = 1.5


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
    size, residual = show(norm(run.solutions.basic), 4), show(run.residual(run.solutions.basic), 4)
    title = "The blue $R_1$ is kept; what is orange counts as zero"
    if r in (0, count):
        title = "All pivots are kept" if r else "All of $R$ counts as zero"
    plot, matrix = _diagonal_plot(run), Matrices([blocks], title=title)
    return Scene(
        or_wide(below(plot, matrix, weights=(5, 4)), beside(plot, matrix, weights=(4, 5))),
        f"This tolerance gives rank {r}. The basic solution then has length {size} and residual {residual}.",
        formula=r"|r_{kk}| > \mathrm{tol} \quad \text{for } k \le r",
        code=[effective_rank, householder_qr],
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
            lambda i, x, y: {"tol": y},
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
    gap = basic - shortest
    along = _unit(gap if norm(gap) > 1e-9 * size or not free else null[:, 0])
    moved = shortest - slide * size * along if free else shortest
    if len(basic) == 2:
        frame, labels = np.eye(2), ("$x_1$", "$x_2$")
    else:
        frame, labels = np.array([along, _unit(shortest)]), ("along the null space", "along the shortest solution")
    p, q, here, direction = (frame @ x for x in (shortest, basic, moved, along))
    circle = norm(shortest) * np.exp(1j * np.linspace(0, 2 * np.pi, 121))
    marks: list[Mark] = [Rule(x=[0], y=[0], faint=True), Segments(0, 0, p[0], p[1], arrows=True)]
    if free:
        ends, t = p[:, None] - np.outer(direction, [-size, size]) * FARTHEST_SLIDE, [-FARTHEST_SLIDE, FARTHEST_SLIDE]
        marks += [
            Curve(circle.real, circle.imag, Role.GUIDE, weight="thin", line="dashed", label="length of the shortest"),
            Line(-direction[1], direction[0], direction[0] * p[1] - direction[1] * p[0], Role.EXACT, label="solutions"),
            Segments(0, 0, q[0], q[1], Role.RIVAL, arrows=True),
            Segments(0, 0, here[0], here[1], Role.GUIDE, weight="thin"),
            Label(q[0], q[1], "basic", Role.RIVAL),
            Bead("solution", ends[0], ends[1], t, slide, lambda at: {"slide": at}, Role.EXACT, tag="$x$"),
        ]
        family = "a line" if free == 1 else "a plane" if free == 2 else f"a space of {free} dimensions"
        sentence = (
            f"With rank {run.rank}, the solutions fill {family}. Yours has length {show(norm(moved), 4)}, "
            f"and the shortest {show(norm(shortest), 4)}."
        )
    else:
        sentence = "$A$ has full column rank, so there is one solution only: it is both the basic and the shortest one."
    marks.append(Label(p[0], p[1], "shortest" if free else "the solution", Role.APPROXIMATION))
    axes = [
        Axis(label, (middle / 2 - 1.1 * size, middle / 2 + 1.1 * size)) for label, middle in zip(labels, p, strict=True)
    ]
    problem = Matrices([typed_matrix(run.A), typed_right_side(run.A, run.given_b)], title="The problem")
    return Scene(
        beside(Plot(marks, axes[0], axes[1], equal=True), below(problem, _solution_table(run, moved)), weights=(4, 3)),
        sentence,
        formula=r"y_1 = R_1^{-1}(c_1 - R_2 y_2)",
        code=[basic_solution, shortest_solution],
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
    return Table("solutions", columns, [*rows, residuals], title="Three solutions")


def _unit(x: Floats) -> Floats:
    return x / (norm(x) or 1.0)


def _tidy(x: Floats) -> Floats:
    return without_noise(x, 1e-15 * norm(x))
