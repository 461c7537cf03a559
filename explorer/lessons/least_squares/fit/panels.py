"""The pictures and tables of the fitting lesson."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from explorer.lessons.axes import point_axes, spread
from explorer.lessons.gestures import at_handle, point_adder, point_handles, short_across
from explorer.lessons.least_squares.fit import equation, words
from explorer.lessons.least_squares.fit.basis import body
from explorer.lessons.least_squares.fit.following import line_through
from explorer.lessons.least_squares.fit.study import Study
from explorer.lessons.least_squares.problem import SOLVER_TITLES
from explorer.lessons.least_squares.stems import stem_plot
from explorer.lessons.lost_digits import digit_table, fewest_digits
from explorer.lessons.system_run import LARGEST_IN_NUMBERS
from explorer.model.marks import Graph, Handles, Mark, Polygons, Role, Segments, View, Zoomed, series
from explorer.model.markup import shortened, verbatim
from explorer.model.panels import Cell, Column, Later, LazyRows, Matrices, Matrix, Panel, Plot, Prose, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Action, Scene, Value, below, beside, or_wide
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.arrays import Array, Floats, Function
from explorer.numerics.least_squares.fitting import Functions, Powers
from explorer.numerics.least_squares.solvers import SOLVERS
from explorer.numerics.number import Number
from explorer.tabular.grid import Grid

_MOST_ROWS = 2000


def best_view(study: Study, solver: str, at: Number | None = None, lists_points: bool = False) -> Scene:
    residuals = study.answer(solver).residuals
    marks = [*squares(study, residuals, words.FIT), *curve(study, solver, words.FIT)]
    plot, small = data_plot(study, marks, at=at, fit=_fitted(study, solver)), residual_plot(study, residuals, words.FIT)
    table, written = coefficient_panel(study, (solver,)), Prose(equation.written(study, solver), gives_away=words.FIT)
    if lists_points:
        top = beside(below(plot, table, weights=(3, 2)), point_table(study, residuals))
        layout = below(top, written, weights=(13, 1 + study.size // 5))
    elif study.size <= 4:
        layout = or_wide(
            below(plot, beside(small, table, weights=(4, 5)), written, weights=(9, 5, 1)),
            below(beside(plot, below(small, table), weights=(3, 2)), written, weights=(11, 1)),
        )
    else:
        top = beside(below(plot, small, weights=(2, 1)), table, weights=(3, 2))
        layout = below(top, written, weights=(14, 1 + min(study.size / 6, 3)))
    return Scene(
        layout,
        words.fit_sentence(study, solver),
        sentence_gives_away=words.FIT,
        question=f"Where will the best {words.shape_name(study)} go?",
        formula=r"\min_z \sum w_i r_i^2" if study.weights else r"\min_z \|Az - b\|_2^2 = \min_z \sum r_i^2",
        actions=[Action("Try a line by hand", {"view": "hand"})] if (study.degree, study.basis) == (1, None) else [],
    )


def hand_view(study: Study, solver: str, guess: Grid | None, reveal: bool) -> Scene:
    ends = np.array(spread(study.x))
    heights = np.full(2, np.mean(study.y / 2) * 2) if guess is None else guess.array
    line = partial(line_through, ends, heights)
    # The handles stand a little outside the points, where they cannot be mistaken for one.
    places = np.array(spread(study.x, 0.1)) if study.distinct > 1 else ends

    def move(i: int, x: float, y: float) -> Changes:
        moved = np.where(np.arange(2) == i, y, line(places))
        return {"guess": short_across(np.interp(ends, places, moved), float(np.ptp([*study.y, y])))}

    residuals = line(study.x) - study.y
    marks = [
        *squares(study, residuals),
        *(curve(study, solver, words.BEST_LINE) if reveal else []),
        Graph(line, Role.RIVAL, line="dashed", label="your line"),
        Handles("end of your line", places, line(places), move, Role.RIVAL, axis="y"),
    ]
    is_line = study.degree == 1 and study.basis is None
    best = study.answer(solver).residual_norm if is_line else None
    plot, small = data_plot(study, marks), residual_plot(study, residuals)
    return Scene(
        or_wide(below(plot, small, weights=(5, 2)), beside(plot, small, weights=(5, 2))),
        words.hand_sentence(size := study.length(residuals), best, reveal),
        sentence_gives_away=(words.BEST_LINE,) * reveal,
        formula=r"\min_{a,b} \sum " + "w_i " * bool(study.weights) + "(a x_i + b - y_i)^2",
        values=[Value("guess_residual_norm", r"$\|r\|_2$ of your line", size, Role.RIVAL, digits=4)],
        actions=[Action("Reveal the best line", {"reveal": not reveal}, on=reveal)],
    )


def equations_view(study: Study, solver: str) -> Scene:
    A = _shown_matrix(study)
    condition = [words.typed_condition_value(study, A)] if np.isfinite(A).all() else []
    system, normal = system_panels(study, A)
    marks = [*squares(study, study.answer(solver).residuals, words.FIT), *curve(study, solver, words.FIT)]
    return Scene(
        below(
            beside(system, data_plot(study, marks)),
            beside(normal, coefficient_panel(study, (solver,))),
            weights=(3, 2),
        ),
        words.equations_sentence(study),
        formula="A^TWAz = A^TWb" if study.weights else "A^TAz = A^Tb",
        values=condition,
    )


def solvers_view(study: Study) -> Scene:
    # The three mostly coincide, so each lets the one before it show through.
    marks = [
        replace(mark, line=("solid", "dashed", "dotted")[k])
        for k, (name, title) in enumerate(SOLVER_TITLES.items())
        for mark in curve(study, name, title, series(k))
    ]
    plot, table = data_plot(study, marks), coefficient_panel(study, tuple(SOLVERS))
    return Scene(
        or_wide(below(plot, table, weights=(4, 5)), beside(plot, table, weights=(1, 2))),
        words.solvers_sentence(study),
        sentence_gives_away=tuple(SOLVER_TITLES.values()),
        formula=r"\kappa_2(A^TA) = \kappa_2(A)^2",
    )


def data_plot(
    study: Study,
    marks: Sequence[Mark],
    title: str = "",
    at: Number | None = None,
    fit: Function | None = None,
    entry: str = words.FIT,
) -> Plot:
    """With `at`, it reaches to the point of `fit` there, whose legend entry is `entry`."""
    x, y = study.x, study.y
    if at is not None and fit is not None:
        x = np.append(x, float(at))
        y = np.append(y, fit(x[-1:]))
        marks = [*marks, replace(at_handle(x[-1], y[-1] if np.isfinite(y[-1]) else y[0]), gives_away=entry)]
    across, up = point_axes(study.points, spread(x, 0.15), spread(y, 0.25))
    axes = replace(across, link="x"), up
    return Plot([*marks, point_handles(study.points)], *axes, add=point_adder(study.points), title=title)


def curve(study: Study, solver: str, label: str, role: Role = Role.APPROXIMATION) -> list[Mark]:
    return [Graph(fit, role, label=label)] if (fit := _fitted(study, solver)) else []


def _fitted(study: Study, solver: str) -> Function | None:
    weights = study.answer(solver).weights
    return None if weights is None else partial(study.model.combination, weights)


def squares(study: Study, residuals: Floats | None, *entries: str) -> list[Mark]:
    """They are square on the screen, whatever the scales of the axes. A lesser weight makes one narrower."""
    if residuals is None or len(residuals) > words.MOST_SQUARES:
        return []
    x, y, top = study.x, study.y, study.y + residuals
    # Each lies on the side where a rising or falling curve leaves it room.
    side = -np.sign(residuals) * (1 if top[x.argmax()] >= top[x.argmin()] else -1)
    if study.weights:
        side = side * study.weights.array / study.weights.array.max()

    def build(view: View) -> list[Mark]:
        aspect = (view.x[1] - view.x[0]) / (view.y[1] - view.y[0]) * view.height / max(view.width, 1)
        far = x - side * abs(residuals) * aspect
        far = np.where((view.x[0] <= far) & (far <= view.x[1]), far, 2 * x - far)
        return [Polygons(np.column_stack([x, far, far, x]), np.column_stack([y, y, top, top]), Role.ERROR)]

    return [
        Zoomed(build, gives_away=(words.RESIDUALS, *entries)),
        Segments(x, y, x, top, Role.ERROR, label=words.RESIDUALS, gives_away=entries),
    ]


def residual_plot(study: Study, residuals: Floats | None, *entries: str) -> Plot:
    across = replace(point_axes(study.points, spread(study.x, 0.15))[0], link="x")
    plot = stem_plot(study.x, residuals, across, "$r_i$", "Residuals: fit minus data")
    return replace(plot, gives_away=(words.RESIDUALS, *entries))


def point_table(study: Study, residuals: Floats | None, entry: str = words.FIT) -> Table:
    fitted = {} if residuals is None else {"fit": study.y + residuals, "$r_i$": residuals}
    numbers = {
        "$x_i$": study.x,
        "$y_i$": study.y,
        **({"$w_i$": study.weights.array} if study.weights else {}),
        **fitted,
    }
    rows = LazyRows(len(study.x), lambda i: [column[i] for column in numbers.values()], lambda: [*numbers.values()])
    columns = [Column(title, 7, gives_away=(entry,) * (title in fitted)) for title in numbers]
    return Table("residuals", columns, rows, title="Residuals: fit minus data")


def coefficient_panel(study: Study, solvers: tuple[str, ...]) -> Panel:
    is_ready = study.is_quick or study.is_exact
    return coefficient_table(study, solvers) if is_ready else Later(coefficient_table, (study, solvers), is_table=True)


def coefficient_table(study: Study, solvers: tuple[str, ...]) -> Table:
    answers = {SOLVER_TITLES[name]: study.answer(name).coefficients for name in solvers if name != "exact"}
    true = study.truth
    if true is None:
        title, digits = "Coefficients, too much work to check", 4
    else:
        title, digits = "Coefficients; right digits are bold" if answers else "Coefficients", words.DIGITS
    table = digit_table("coefficients", title, _labels(study), answers, true, digits)
    if len(answers) < 2:
        return replace(table, gives_away=words.FIT)
    columns = [
        replace(column, gives_away=column.title) if column.title in answers else column for column in table.columns
    ]
    table = replace(table, columns=columns)
    if true is None:
        return table
    counts = [
        Cell(None, text="–") if x is None else Cell(fewest_digits(x, true, words.DIGITS), role=series(k))
        for k, x in enumerate(answers.values())
    ]
    return Table(table.name, table.columns, [["Fewest right", *counts, ""], *table.rows], title=title)


def _shown_matrix(study: Study) -> Floats:
    return (Powers(study.degree) if study.basis is None else Functions(study.basis)).matrix(study.x)


def system_panels(study: Study, A: Floats | None = None, unknowns: Sequence[str] = ()) -> tuple[Panel, Panel]:
    """Az ≈ b and its normal equations, for the basis as it was given."""
    A, b = _shown_matrix(study) if A is None else A, study.y
    if not np.isfinite(A).all():
        return Prose("$A$ has an entry that is not a finite number."), Prose("")
    z = np.array(unknowns or [f"$a_{{{j}}}$" for j in range(study.size)], dtype=object)
    WA, AT = (study.weighted(study.weighted(A)), "A^TW") if study.weights else (A, "A^T")
    G, c = WA.T @ A, WA.T @ b
    if study.size <= LARGEST_IN_NUMBERS and study.is_quick and study.equations and len(study.kept) == study.size:
        G, c = to_floats(study.equations.G), to_floats(study.equations.c)
    part = "" if len(A) <= _MOST_ROWS else f", first {_MOST_ROWS:,} rows"
    rows = np.s_[:_MOST_ROWS]
    return (
        Matrices(
            [Matrix(A[rows], "$A$", whole=lambda: A), *_unknowns(z), "$≈$", Matrix(b[rows], "$b$", whole=lambda: b)],
            title="One row a point" + part,
        ),
        Matrices(
            [Matrix(G, f"${AT}A$", digits=7), *_unknowns(z), "$=$", Matrix(c, f"${AT}b$", digits=7)],
            title="The normal equations",
        ),
    )


def _unknowns(z: Array) -> list[Matrix | str]:
    return [Matrix(z, "$z$") if len(z) <= LARGEST_IN_NUMBERS else "$z$"]


def _labels(study: Study) -> list[str]:
    if study.basis is not None:
        return [verbatim(shortened(body(f), 13)) for f in study.basis]
    return [["1", "$x$"][k] if k < 2 else f"$x^{{{k}}}$" for k in range(study.size)]
