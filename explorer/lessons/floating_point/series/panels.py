"""The pictures of the lesson on sums."""

from dataclasses import replace

import numpy as np

from explorer.lessons.axes import round_above
from explorer.lessons.convergence_plot import error_axis, guide
from explorer.lessons.floating_point.series.words import COMPUTED, ORDERS, TRUE, cells, index
from explorer.model.certainty import claim_text
from explorer.model.marks import Curve, Dots, Handles, Mark, Role, Rule, Segments
from explorer.model.marks import series as role_of
from explorer.model.numerals import show
from explorer.model.panels import Axis, Cell, Column, Later, Plot, Table
from explorer.model.scene import Layout, below, beside
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.floating_point.series import Series
from explorer.numerics.floating_point.series_error import Sum, error_of
from explorer.numerics.floating_point.summation import error_factor

_MOST_DRAWN, _MOST_MARKED = 150, 90
_COUNTS = sorted({round(10 ** (p / 5)) for p in range(2, 26)})


def layout(run: Sum, step: int) -> Layout:
    series, is_done = run.series, step == run.series.count - 1
    table = Later(_orders, (series, run.order), is_table=True) if is_done else _latest(run, step)
    errors = Later(_errors, (series, run.order, step + 1 if is_done else max([1, *(n for n in _COUNTS if n <= step)])))
    return beside(below(*_plots(run, step), weights=(3, 2)), below(table, errors, weights=(2, 3)), weights=(3, 2.2))


def index_axis(series: Series) -> Axis:
    span = series.first, series.first + round_above(1.1 * series.count)
    return Axis(f"${index(series.term)}$", span, integer=True, link="k")


def last_handle(series: Series, y: float) -> Handles:
    first, last = series.first, series.first + series.count - 1
    reading = f"up to ${index(series.term)}$ = {show(last)}"
    return Handles(
        "last", [last], [y], lambda i, x, y: {"last": max(round(x), first)}, axis="x", reading=lambda i: reading
    )


def terms_around(series: Series, bad: int) -> Plot:
    """Where one term spoils the sum."""
    k = series.first + np.unique([*range(min(series.count, 20)), *np.linspace(0, series.count - 1, 130).round()])
    marks = [Dots(k, series.term(k), Role.EXACT), Rule(x=[bad], role=Role.ERROR, line="dashed"), last_handle(series, 0)]
    return Plot(marks, index_axis(series), Axis("term"), title="The terms")


def _plots(run: Sum, step: int) -> tuple[Plot, Plot]:
    series, n, few = run.series, run.series.count, run.series.count <= _MOST_MARKED
    # An odd stride shows both signs of an alternating series. The widest pairs come last.
    steps = np.arange(max(step - 127, 0), step + 1) if run.order == "pairwise" else np.arange(step + 1)
    steps = np.unique([*steps[:20], *steps[:: (len(steps) // _MOST_DRAWN) | 1], step])
    starts, ends, totals = zip(*(run.totals[s] for s in steps.tolist()), strict=True)
    i, j, y, sums = np.array(starts), np.array(ends), to_floats(totals), series.partial_sums
    places = i if run.order == "backward" else j - 1
    k, all_k, stride = series.first + places, series.first + np.arange(n), (n // _MOST_DRAWN) | 1
    true = sums[n] - sums[:-1] if run.order == "backward" else sums[1:]
    drawn = np.unique([*range(min(n, 20)), *range(0, n, stride), n - 1])
    lost = np.isin(steps, run.lost)
    marks: list[Mark] = [
        Segments(series.first + i, y, k, y, label=COMPUTED)
        if run.order == "pairwise"
        else Curve(k, y, label=COMPUTED, markers=few),
        Curve(all_k[drawn], true[drawn], Role.EXACT, label=TRUE, line="dashed"),
        last_handle(series, true[-1] if step < n - 1 or run.order == "backward" or not np.isfinite(y[-1]) else y[-1]),
    ]
    sizes, floor = np.abs(series.terms), series.arithmetic.unit_roundoff * np.abs(true[drawn])
    last_place = guide(k, series.arithmetic.unit_roundoff * np.abs(y), label=r"$\varepsilon\,|$total$|$")
    small: list[Mark] = [
        Curve(all_k[drawn], sizes[drawn], Role.EXACT, label=f"$|a_{{{index(series.term)}}}|$", markers=few)
    ]
    small += [replace(last_place, gives_away=COMPUTED)] * (run.order != "pairwise" and not series.arithmetic.is_exact)
    small += [Dots(k[lost], sizes[places[lost]], Role.ERROR, label="lost", gives_away=COMPUTED)] * bool(lost.any())
    title = {"backward": "Sums from the end", "pairwise": "Sums of pairs"}.get(run.order)
    height = error_axis(np.maximum(sizes, 1e-6 * np.median(floor)), np.median(floor), label="size")
    return (
        Plot(marks, index_axis(series), Axis("total"), title=title or "Partial sums"),
        Plot(small, index_axis(series), height, title="Terms against the total"),
    )


def _orders(series: Series, chosen: str) -> Table:
    runs = [Sum(series, order) for order in ORDERS]
    rows = [
        [ORDERS[it.order], cells(it, series.count - 1)[0], Cell(it.error.value, text=claim_text(it.error, 2))]
        for it in runs
    ]
    columns = [Column("Order", align="left"), Column("Sum", gives_away=COMPUTED), Column("Error", gives_away=COMPUTED)]
    return Table("orders", columns, rows, current=[*ORDERS].index(chosen), pick=lambda i: {"order": [*ORDERS][i]})


def _latest(run: Sum, step: int) -> Table:
    first, steps = run.series.first, range(max(step - 3, 0), step + 1)
    rows = [[f"{show(first + run.totals[s][0])} … {show(first + run.totals[s][1] - 1)}", *cells(run, s)] for s in steps]
    columns = [Column("Terms", align="left"), Column("Total", gives_away=COMPUTED), Column("True")]
    return Table("totals", columns, rows, current=len(rows) - 1)


def _errors(series: Series, chosen: str, reached: int) -> Plot:
    counts, roundoff = np.array([*(n for n in _COUNTS if n < reached), reached]), series.arithmetic.unit_roundoff
    errors = {order: [error_of(replace(series, count=int(n)), order) for n in counts] for order in ORDERS}
    bound = np.cumsum(np.abs(series.terms))[counts - 1] * [error_factor(chosen, int(n), roundoff) for n in counts]
    marks = [guide(counts, bound, label="bound")] * bool(roundoff)
    for place, (order, title) in enumerate(ORDERS.items()):
        curve = Curve(counts, errors[order], role_of(place), label=title, markers=True, gives_away=COMPUTED)
        marks.append(curve if order == chosen else replace(curve, weight="thin"))
    height = error_axis(*errors.values(), np.minimum(bound, 1e3 * np.abs(series.terms).sum()))
    return Plot(
        marks, Axis("number of terms $N$", (min(series.count, _COUNTS[0]), max(series.count, 10)), log=True), height
    )
