"""The cobweb over the slope of g, the iterates, and their errors under both bounds."""

from dataclasses import replace

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.convergence_plot import bound_curve, error_axis, rounding_level
from explorer.lessons.gestures import parameter_handles
from explorer.lessons.root_finding.fixed_point.study import Study
from explorer.lessons.root_finding.fixed_point.words import ITERATES, digits
from explorer.lessons.stepping import error_cell, iterate_table
from explorer.model.marks import Band, Curve, Dots, Graph, Label, Line, Mark, Role, Rule, Segments
from explorer.model.numerals import correct_digits
from explorer.model.panels import Axis, Cell, Column, LazyRows, Plot, Table
from explorer.model.scene import Layout, below, beside

_MOST_DRAWN = 300


def layout(found: Study, k: int) -> Layout:
    near = found.x[np.abs(found.x - found.x[0]) <= 4 * max(1, abs(found.x[0]))]
    centre = [] if found.target.x is None else [found.target.claim.value]
    across = Axis("$x$", spread(np.clip([*near, *centre], -1e300, 1e300), 0.25), link="x")
    safe = found.target.interval
    bands: list[Mark] = []
    if safe.value:
        bands = [
            Band(x=safe.value, role=Role.RIVAL, faint=True, label="safe starts" if safe.is_proven else "≈ safe starts")
        ]
    left = below(_cobweb(found, k, across, bands, centre), _slope(found, across, bands, centre), weights=[73, 27])
    return beside(left, below(_table(found, k), _errors(found, k), weights=[45, 55]), weights=[55, 45])


def _cobweb(found: Study, k: int, across: Axis, bands: list[Mark], centre: list[float]) -> Plot:
    x, (low, high) = found.x[: k + 1], across.range or (0, 1)
    corners, is_over = np.repeat(x[:_MOST_DRAWN], 2), k == len(found.x) - 1
    web: list[Mark] = [
        Curve(corners[:-1], corners[1:], label=ITERATES, faint=not is_over, weight="thin" if k > 20 else "normal")
    ]
    if period := found.known.run.period * is_over:
        loop = np.repeat(x[-period - 1 :], 2)
        web.append(Curve(loop[:-1], loop[1:], Role.ERROR, weight="bold", gives_away=ITERATES))
    if j := 1 if is_over and k else k:  # At the end the first step shows the direction.
        u, v = x[j - 1 : j + 1]
        web.append(Segments([u, u], [u, v], [u, v], [v, v], arrows=True, glide="step", gives_away=ITERATES))
        web.append(
            Label(v, v, f"$x_{{{j}}}$", Role.APPROXIMATION, side="below" if v < u else "right", gives_away=ITERATES)
        )
    marks = [*bands, Line(1, -1, 0, Role.GUIDE, label="diagonal"), Graph(found.g, Role.EXACT, label="$g$"), *web]
    marks += [Dots(centre, centre, Role.EXACT), parameter_handles("start", {"x0": x[0]}, x[0])]
    return Plot(marks, across, Axis("$g(x)$", (low, high)))


def _slope(found: Study, across: Axis, bands: list[Mark], centre: list[float]) -> Plot:
    rate, slope = [found.target.rate.value or 0.0] * len(centre), found.g.differentiated()
    marks = [Band(x=found.target.interval.value, role=Role.RIVAL, faint=True, gives_away=band.label) for band in bands]
    top = 1.3 * np.nanmax([1.2, *np.minimum(rate, 1e6)])
    curves = [Rule(y=[1], role=Role.ERROR, line="dashed"), Graph(lambda x: np.abs(slope.raw(x)), Role.EXACT)]
    return Plot([*marks, *curves, Dots(centre, rate, Role.EXACT)], across, Axis("$|g'(x)|$", (0, top)))


def _table(found: Study, k: int) -> Table:
    def row(i: int) -> list[object]:
        true, most = found.target.x, digits(found)
        x, better = (
            Cell(
                x,
                correct=None
                if x is None or true is None or found.arithmetic.is_exact
                else correct_digits(x, true, most),
            )
            for x in (found.points[i], found.aitken[i])
        )
        return [i, x, error_cell(None if true is None else found.errors[i]), better]

    columns = [Column("$k$", align="left"), Column("$x_k$", digits(found), align="point"), Column("error", 2)]
    columns.append(Column("Aitken", digits(found), align="point", gives_away="Aitken"))
    return replace(iterate_table("iterates", columns, LazyRows(len(found.x), row), k + 1), gives_away=ITERATES)


def _errors(found: Study, k: int) -> Plot:
    """Without a fixed point to measure against, it shows the steps."""
    index, has_target = np.arange(k + 1), found.target.x is not None
    sizes = found.errors if has_target else np.abs(np.diff(found.x, prepend=np.nan))
    marks: list[Mark] = []
    if (theorem := found.theorem) and k >= (m := theorem.first):
        about = "" if theorem.L.is_proven else "≈ "
        marks.append(bound_curve(index[m:], theorem.a_priori(found.x)[: k + 1 - m], about + "a priori"))
        after = theorem.a_posteriori(found.x)[: k - m]
        marks.append(Curve(index[m + 1 :], after, Role.THIRD, line="dotted", label=about + "a posteriori"))
    if has_target:
        marks.append(rounding_level(found.arithmetic.unit_roundoff * abs(found.target.claim.value), "", fit=False))
        marks.append(Curve(index, found.aitken_errors[: k + 1], Role.RIVAL, markers=len(sizes) <= 25, label="Aitken"))
    marks.append(Curve(index, sizes[: k + 1], Role.ERROR, markers=len(sizes) <= 25, label="$x_k$"))
    up = error_axis(sizes, 10 * sizes[:1], found.aitken_errors, label="error" if has_target else "step")
    return Plot(marks, Axis("$k$", (0, max(len(sizes) - 1, 1)), integer=True), up, gives_away=ITERATES)
