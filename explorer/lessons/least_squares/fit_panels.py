"""The pictures and tables of the fitting lesson."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from explorer.lessons.axes import point_axes, spread
from explorer.lessons.gestures import point_adder, point_handles
from explorer.lessons.least_squares.common import SOLVER_TITLES, stem_plot
from explorer.lessons.least_squares.fit_study import Study
from explorer.lessons.lost_digits import digit_table, fewest_digits
from explorer.lessons.system_run import LARGEST_IN_NUMBERS
from explorer.model.marks import Graph, Mark, Polygons, Role, Segments, View, Zoomed, series
from explorer.model.markup import shortened, verbatim
from explorer.model.panels import Cell, Later, Matrices, Matrix, Panel, Plot, Prose, Table
from explorer.numerics.arithmetic import EXACT, to_floats
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.least_squares.fitting import Functions, Powers

MOST_SQUARES = 60
DIGITS = 15
_MOST_ROWS = 2000


def data_plot(study: Study, marks: Sequence[Mark], title: str = "") -> Plot:
    axes = point_axes(study.points, spread(study.x, 0.15), spread(study.y, 0.25))
    return Plot([*marks, point_handles(study.points)], *axes, add=point_adder(study.points), title=title)


def curve(study: Study, solver: str, label: str, role: Role = Role.APPROXIMATION) -> list[Mark]:
    weights = study.answer(solver).weights
    return [] if weights is None else [Graph(partial(study.model.combination, weights), role, label=label)]


def squares(study: Study, residuals: Floats | None) -> list[Mark]:
    """They are square on the screen, whatever the scales of the axes."""
    if residuals is None or len(residuals) > MOST_SQUARES:
        return []
    x, y, top = study.x, study.y, study.y + residuals
    # Each lies on the side where a rising or falling curve leaves it room.
    side = -np.sign(residuals) * (1 if top[x.argmax()] >= top[x.argmin()] else -1)

    def build(view: View) -> list[Mark]:
        aspect = (view.x[1] - view.x[0]) / (view.y[1] - view.y[0]) * view.height / max(view.width, 1)
        far = x - side * abs(residuals) * aspect
        far = np.where((view.x[0] <= far) & (far <= view.x[1]), far, 2 * x - far)
        return [Polygons(np.column_stack([x, far, far, x]), np.column_stack([y, y, top, top]), Role.ERROR)]

    return [Zoomed(build), Segments(x, y, x, top, Role.ERROR, label="residuals $r_i$")]


def residual_plot(study: Study, residuals: Floats | None) -> Plot:
    across = point_axes(study.points, spread(study.x, 0.15))[0]
    return stem_plot(study.x, residuals, across, "$r_i$", "Residuals: fit minus data")


def coefficient_panel(study: Study, solvers: tuple[str, ...]) -> Panel:
    is_ready = study.is_quick or study.is_exact
    return coefficient_table(study, solvers) if is_ready else Later(coefficient_table, (study, solvers), is_table=True)


def coefficient_table(study: Study, solvers: tuple[str, ...]) -> Table:
    answers = {SOLVER_TITLES[name]: study.answer(name).coefficients for name in solvers if name != "exact"}
    true = study.truth
    if true is None:
        title, digits = "Coefficients, too much work to check", 4
    else:
        title, digits = "Coefficients; wrong digits are orange" if answers else "Coefficients", DIGITS
    table = digit_table("coefficients", title, _labels(study), answers, true, digits)
    if true is None or len(answers) < 2:
        return table
    counts = [
        Cell(None, text="–") if x is None else Cell(fewest_digits(x, true, DIGITS), role=series(k))
        for k, x in enumerate(answers.values())
    ]
    return Table(table.name, table.columns, [["Fewest right", *counts, ""], *table.rows], title=title)


def system_panels(study: Study) -> tuple[Panel, Panel]:
    """Az ≈ b and its normal equations, for the basis as it was given."""
    model = Powers(study.degree) if study.basis is None else Functions(study.basis)
    A, b = model.matrix(study.x), study.y
    if not np.isfinite(A).all():
        return Prose("$A$ has an entry that is not a finite number."), Prose("")
    z = np.array([f"$a_{{{j}}}$" for j in range(study.size)], dtype=object)
    G, c = A.T @ A, A.T @ b
    if study.size <= LARGEST_IN_NUMBERS and study.is_quick and study.equations and len(study.kept) == study.size:
        G, c = to_floats(study.equations.G), to_floats(study.equations.c)
    part = "" if len(A) <= _MOST_ROWS else f", first {_MOST_ROWS:,} rows"
    rows = np.s_[:_MOST_ROWS]
    return (
        Matrices(
            [Matrix(A[rows], "$A$", whole=lambda: A), *_unknowns(z), "$≈$", Matrix(b[rows], "$b$", whole=lambda: b)],
            title="One row a point" + part,
        ),
        Matrices([Matrix(G, "$A^TA$"), *_unknowns(z), "$=$", Matrix(c, "$A^Tb$")], title="The normal equations"),
    )


def exact_coefficients(study: Study, coefficients: Array | None) -> Array | None:
    """Fractions only where they are the whole truth."""
    if coefficients is None or coefficients.dtype != EXACT.dtype or study.is_rational:
        return coefficients
    return to_floats(coefficients)


def _unknowns(z: Array) -> list[Matrix | str]:
    return [Matrix(z, "$z$") if len(z) <= LARGEST_IN_NUMBERS else "$z$"]


def _labels(study: Study) -> list[str]:
    if study.basis is not None:
        return [verbatim(shortened(f.text, 13)) for f in study.basis]
    return [["1", "$x$"][k] if k < 2 else f"$x^{{{k}}}$" for k in range(study.size)]
