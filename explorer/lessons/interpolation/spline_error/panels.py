"""The table that halves h, the error along x, and the errors against h."""

import math
from typing import Literal

import numpy as np

from explorer.lessons.axes import positive
from explorer.lessons.convergence_plot import guide, rounding_floor
from explorer.lessons.interpolation.spline_error.study import MOST_PIECES, Halving, Study
from explorer.lessons.interpolation.spline_error.words import PRIMES, error_text, order_text, symbol
from explorer.model.altering import altered
from explorer.model.marks import Area, Bead, Curve, Graph, Label, Mark, Role, Rule, series
from explorer.model.numerals import counted, decimal, fixed, show
from explorer.model.panels import Axis, Cell, Column, Plot, Table
from explorer.model.scene import Split, below, beside
from explorer.numerics.arrays import Floats
from explorer.numerics.interpolation import spline_error as errors
from explorer.numerics.interpolation.spline_error import PIECES

_FAR_ABOVE_ROUNDING = 1e4
"""Then the line of rounding would only leave half the plot empty."""
_FINEST_FIRST = np.arange(int(PIECES[-1]), 1, -1)


def arranged(study: Study) -> Split:
    return beside(below(_halving_table(study), _along(study), weights=(7, 4)), _against_h(study))


def _halving_table(study: Study) -> Table:
    """Each ratio stands between its two errors. Those that the sentence speaks of are lit."""
    rows = study.halvings
    secret = symbol("S", study.k)
    current = [row.pieces for row in rows].index(study.n - 1)

    def cells(i: int, row: Halving) -> list[object]:
        is_rounding = row.error <= 3 * row.floor < math.inf
        digits = 3 if row.error > 1000 * row.floor else 2 if row.error > 100 * row.floor else 1
        text = "rounding" if is_rounding else decimal(row.error, digits, zeros=True)
        tint = Role.APPROXIMATION if i == current else None
        error = Cell(row.error, text=text, role=Role.ERROR, faint=is_rounding, lit=tint)
        measured = [Cell(row.pieces + 1, lit=tint), Cell(row.h, lit=tint), error]
        if not i or (ratio := rows[i - 1].ratio_to(row)) is None:
            return [*measured, *[Cell(None, text="–" * bool(i))] * 2]
        order, lit = math.log2(ratio), Role.RIVAL if i == current + 1 else None
        return [*measured, Cell(ratio, text=decimal(ratio, 3, zeros=True), lit=lit), Cell(order, text=fixed(order, 2))]

    return Table(
        "halving",
        [
            Column("$n$"),
            Column("$h$", 4),
            Column("Error", gives_away=secret),
            Column("Ratio", align="centre", drop=-0.5, gives_away=secret),
            Column("Order", drop=-0.5, optional=True, gives_away=secret),
        ],
        [cells(i, row) for i, row in enumerate(rows)],
        links=[((i, 2), (current + 1, 3)) for i in (current, current + 1)],
        pick=lambda i: {"n": rows[i].pieces + 1} if rows[i].pieces <= MOST_PIECES else {},
        title=f"Halving $h$: the largest sampled error of {secret}",
    )


def _against_h(study: Study) -> Plot:
    sweep, error = study.sweep, study.present[1][study.k]
    marks: list[Mark] = [Rule(x=[study.h], line="dotted")]
    (bounds, are_proven), chosen = study.bounds(sweep.h), study.k
    heights = np.where(np.isfinite(sweep.errors), sweep.errors, math.nan)
    for k in study.shown:
        row, order = sweep.finest(k), study.theory(k)
        if np.isnan(heights[:, k]).all():
            continue
        own = len(marks)
        weight: Literal["bold", "normal"] = "bold" if k == chosen else "normal"
        marks.append(Curve(sweep.h, heights[:, k], series(k), label=symbol("S", k), markers=True, weight=weight))
        if (slope := study.orders[k]) is not None and row is not None:
            text = f"order ≈ {order_text(slope, 1).removesuffix('.0')}"
            i = min(max(row, 1), len(sweep.h) - 2)
            under = np.sqrt(heights[i, k]) * np.sqrt(heights[i - 1 : i + 2, k].min())  # Clears a steep line.
            marks.append(Label(sweep.h[i], under, text, series(k), side="below", fit=False))
        if bounds is not None and k < bounds.shape[1] and bounds[:, k].all():
            marks.append(guide(sweep.h, bounds[:, k], series(k), fit=False))
        elif row is not None and order is not None:
            expected = 2.5 * sweep.errors[row, k] * (sweep.h / sweep.h[row]) ** order
            marks.append(guide(sweep.h, expected, series(k), fit=False))
        marks[own:] = [altered(mark, gives_away=symbol("S", k)) for mark in marks[own:]]
    if any(mark.line == "dashed" for mark in marks):
        marks.append(guide([], [], label="theory" if bounds is None else "bounds" if are_proven else "≈ bounds"))
    floor = sweep.floors[:, chosen]
    if floor.all() and error != math.inf and not (heights[:, chosen] > _FAR_ABOVE_ROUNDING * floor).all():
        marks.append(rounding_floor(sweep.h, floor))
        marks.append(
            Label(sweep.h[len(floor) // 2], floor[len(floor) // 2], f"rounding in {symbol('S', chosen)}", Role.GUIDE)
        )
    widths = (study.b - study.a) / _FINEST_FIRST
    path = np.exp(np.interp(np.log(widths), np.log(sweep.h[::-1]), np.log(heights[::-1, chosen])))
    path[study.n - 1 == _FINEST_FIRST] = error
    usable = np.isfinite(path) & (path > 0)
    path[~usable] = floor[0] if 0 < floor[0] < math.inf else 1.0
    if error == math.inf:  # At the rounding floor, an unbounded error would look like the smallest.
        path[:] = 10 * positive(heights[:, study.shown]).max(initial=0.1)
    marks.append(
        Bead(
            "width h",
            widths,
            path,
            -_FINEST_FIRST,
            1 - study.n,
            lambda place: {"n": round(1 - place)},
            series(chosen),
            reading=counted(study.n, "node"),
            gives_away=symbol("S", chosen),
        )
    )
    below_labels = positive(np.sort(positive(heights[:, study.shown]))[:1] / 10).tolist()
    sampled = errors.error_bounds(study.boundary, study.sampled, sweep.h[[0, -1]])  # A proof must not move the axis.
    room = [] if sampled is None else positive(sampled).tolist()
    y_axis = Axis("largest sampled error", log=True, including=[*below_labels, *room])
    return Plot(marks, Axis("$h$", (sweep.h[-1], sweep.h[0]), log=True), y_axis)


def _along(study: Study) -> Plot:
    spline, k = study.present[0], study.k
    true, domain = study.f.derivative(k) if k else study.f, (study.a, study.b)

    def error(x: Floats) -> Floats:
        return np.asarray(spline(x, k) - true(x))

    # Both sides of each node, since S‴ jumps there.
    nodes = np.append(spline.x, np.nextafter(spline.x[1:], -math.inf)) if study.n <= 130 else spline.x
    peaks = [] if (place := study.missed) is None else [place]
    marks = [
        *(Rule(x=[x], role=Role.ERROR, line="dotted", fit=False) for x in peaks),
        Rule(y=[0]),
        Area(error, domain=domain, through=nodes),
        Graph(error, Role.ERROR, domain=domain, through=nodes),
    ]
    title = f"$S{PRIMES[k]} - f{PRIMES[k]}$ with {counted(study.n, 'node')}"
    return Plot(marks, Axis("$x$", domain), Axis("error", including=[0]), title=title, gives_away=symbol("S", k))


def orders_table(study: Study) -> Table:
    orders, texts = study.orders, [error_text(study, k) for k in study.shown]
    rows = [
        [
            Cell(symbol("S", k), role=series(k)),
            Cell(study.largest[k].value, text=texts[k], faint=texts[k] == "rounding"),
            Cell(orders[k], text="≈ " * (orders[k] is not None) + order_text(orders[k], 2)),
            Cell(study.theory(k), text=show(study.theory(k))),
        ]
        for k in study.shown
    ]
    columns = [Column("of", align="left"), Column("Error"), Column("Order"), Column("Theory")]
    return Table("orders", columns, rows)


def sweep_table(study: Study) -> Table:
    columns = [Column("$h$"), *(Column(f"error of {symbol('S', k)}") for k in range(4))]
    return Table(
        "errors", columns, np.column_stack([study.sweep.h, study.sweep.errors]).tolist(), title="Sampled errors"
    )
