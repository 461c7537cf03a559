"""An exponential or a power among its points, and as a line among their logarithms."""

from functools import partial

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.least_squares.fit import growth_words, panels
from explorer.lessons.least_squares.fit.growth_study import GrowthStudy, coefficients
from explorer.lessons.least_squares.fit.growth_words import LOGARITHMS, MINIMUM
from explorer.model.marks import Curve, Dots, Graph, Mark, Role
from explorer.model.numerals import show
from explorer.model.panels import Axis, Cell, Column, Panel, Plot, Prose, Table
from explorer.model.scene import Layout, below, beside, or_wide
from explorer.numerics.least_squares.growth import Growth
from explorer.numerics.number import Number

_DIGITS = 8


def layout(study: GrowthStudy, view: str, at: Number | None) -> Layout:
    curve, least = study.through_logarithms, study.least
    marks = panels.squares(study.data, study.residuals(curve), LOGARITHMS)
    if curve:
        marks.append(Graph(curve, label=LOGARITHMS))
    if least:
        marks.append(Graph(least, Role.RIVAL, label=MINIMUM, line="dashed"))
    plot, table = (
        panels.data_plot(study.data, marks, at=at, fit=curve or least, entry=LOGARITHMS if curve else MINIMUM),
        _comparison(study),
    )
    equation = Prose(growth_words.written(curve), gives_away=LOGARITHMS)
    if view == "residuals":
        return beside(
            below(plot, table),
            below(panels.point_table(study.data, study.residuals(curve), LOGARITHMS), equation, weights=(9, 1)),
        )
    small = _normal_equations(study) if view == "equations" else _straightened(study)
    return or_wide(
        below(plot, beside(small, table, weights=(4, 5)), equation, weights=(9, 5, 1)),
        below(beside(plot, below(small, table), weights=(3, 2)), equation, weights=(11, 1)),
    )


def _normal_equations(study: GrowthStudy) -> Panel:
    if study.straightened is None:
        return Prose("")
    return panels.system_panels(study.straightened, unknowns=[r"$\ln a$", "$b$"])[1]


def _straightened(study: GrowthStudy) -> Plot:
    shown = np.isfinite(study.u + study.v)
    ends = np.array(spread(study.u[shown], 0.1))
    marks: list[Mark] = [Dots(study.u[shown], study.v[shown], Role.EXACT)]
    if curve := study.through_logarithms:
        marks.insert(0, Curve(ends, np.log(curve.level) + curve.b * (ends - curve.origin), gives_away=LOGARITHMS))
    across = Axis(
        r"$\ln x$" if study.model == "power" else "$x$", (ends[0], ends[1]), link="x" * (study.model != "power")
    )
    upwards = Axis(r"$\ln(y/x)$" if study.model == "surge" else r"$\ln y$", spread(study.v[shown], 0.15))
    return Plot(marks, across, upwards)


def _comparison(study: GrowthStudy) -> Table:
    def numbers(curve: Growth | None) -> list[float | None]:
        size = study.residual_norm(curve)
        a, b = coefficients(curve) or (None, None)
        return [a, b, size and size * size, study.data.rmse(size)]

    def cell(mark: str, role: Role, value: float | None) -> Cell:
        return Cell(value, text="–" if value is None else mark + show(value, _DIGITS), role=role)

    rows = zip(
        ["$a$", "$b$", r"$\sum r_i^2$" if study.data.weights is None else r"$\sum w_i r_i^2$", "RMSE"],
        map(partial(cell, "", Role.APPROXIMATION), numbers(study.through_logarithms)),
        map(partial(cell, "≈ ", Role.RIVAL), numbers(study.least)),
        strict=True,
    )
    columns = [Column("Logarithms", gives_away=LOGARITHMS), Column("True minimum", gives_away=MINIMUM)]
    return Table("coefficients", [Column("", align="left"), *columns], list(rows))
