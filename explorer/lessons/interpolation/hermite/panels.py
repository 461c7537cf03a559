"""Hermite's curve with its tangents, above its derivative and basis, its table, or its error."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.convergence_plot import rounding_level
from explorer.lessons.interpolation.hermite import words
from explorer.lessons.interpolation.hermite.error import error_terms
from explorer.lessons.interpolation.hermite.study import Study, counts_of, doubled_table, on_rows, sampled, sloped
from explorer.lessons.interpolation.marker import bounded, holding, widened
from explorer.lessons.interpolation.point_plot import piecewise_graphs, plot_ranges, point_plot, reach_for
from explorer.lessons.interpolation.triangle import MOST_ROWS_ABOVE, edge, listed, with_plot
from explorer.lessons.stepping import Stepper
from explorer.model.marks import Area, Band, Dots, Entries, Graph, Handles, Mark, Range, Role, Rule, Segments
from explorer.model.numerals import show
from explorer.model.panels import Axis, Plot
from explorer.model.parameter import Changes
from explorer.model.scene import Scene, below, beside
from explorer.numerics.arithmetic import to_float
from explorer.numerics.arrays import Floats
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation.barycentric import Barycentric
from explorer.numerics.interpolation.hermite import (
    Curve,
    HermitePieces,
    HermitePolynomial,
    error_factor,
    is_doubled,
    slope_of,
    with_data,
)
from explorer.numerics.interpolation.peaks import between
from explorer.tabular.grid import Grid

_MOST_TAGS = 8
SLOPE = Role.THIRD
"""The colour of the given slopes, in the plots and in the table."""

SetSlope = Callable[[int, float], Changes]


def slope_setter(study: Study) -> SetSlope | None:
    """None where a formula settles the slopes."""
    if study.f:
        return None
    return lambda i, slope: {"points": study.points.with_entry((i, 2), f"{slope:.3g}"), "at": study.at}


def main_plot(study: Study, view: str, marks: list[Mark], so_far: Curve | None = None) -> Plot:
    """Before the last step x̄ rides on the curve `so_far`."""
    data, curve, value = study.data, study.curve, to_float(study.form.value)
    places = between(curve.x, *study.span, 6, 60)
    heights = [*curve(places), value, *(study.f(places) if study.f else [])]
    ranges = plot_ranges(data, study.at, heights, reach_for(data) if view == "table" else 6, curve)
    if study.f:
        marks = [Graph(study.f, Role.EXACT, label="$f$", line="dashed"), *marks]
    is_crowded = view == "table" and counts_of(study.tabled).sum() > MOST_ROWS_ABOVE
    lines, tips = tangents(data, ranges, None if is_crowded else slope_setter(study))
    if view == "curve" or not study.f:
        marks = [*marks, lines, *tips]
    for tip in tips:
        ranges = widened(ranges[0], np.asarray(tip.x), 1), widened(ranges[1], np.asarray(tip.y), 1)
    tagged = view == "curve" and len(data) <= _MOST_TAGS
    height = float(so_far(np.array([float(study.at)]))[0]) if so_far else math.nan if study.is_secret else value
    plot = point_plot(data, study.at, height, marks, (), tagged=tagged, ranges=ranges)

    def added(x: float, y: float) -> Grid:
        return data.inserted(len(data), [x, y] + [0] * (int(counts_of(data).min()) - 1))

    if not (f := study.f):
        return replace(plot, add=lambda x, y: {"points": added(x, y), "at": study.at})
    *others, handles = plot.marks
    assert isinstance(handles, Handles)

    def placed(points: Grid) -> Changes:
        try:
            return {"points": sampled(points, f), "f": f, "at": study.at}
        except InputError:  # The formula fails at a node, so nothing changes.
            return {"at": study.at}

    sliding = replace(
        handles,
        axis="x",
        move=lambda i, x, y: placed(data.with_entry((i, 0), x)),
        remove=lambda i: placed(data.without_row(i)),
    )
    return replace(plot, marks=[*others, sliding], add=lambda x, y: placed(added(x, y)))


def graphs_of(curve: Curve) -> list[Mark]:
    if isinstance(curve, HermitePieces):
        return piecewise_graphs(curve, curve.x, "$H$")
    return [Graph(curve, label="$H$", weight="bold", through=curve.x)]


def _domain(curve: Curve) -> Range | None:
    """Pieces end with their nodes."""
    return spread(curve.x) if isinstance(curve, HermitePieces) else None


def tangents(data: Grid, ranges: tuple[Range, Range], set_slope: SetSlope | None) -> tuple[Segments, list[Handles]]:
    """All about equally long on the screen, however steep. Their tips turn them, if the slopes are free."""
    rows, given = sloped(data)
    x, y, slopes = given.T
    width, height = (max(high / 2 - low / 2, 1e-300) for low, high in ranges)
    run = 1 / np.hypot(max(6, 1.3 * len(x)) / width, slopes / (0.45 * height))
    rise = run * slopes
    lines = Segments(x - run, y - rise, x + run, y + rise, SLOPE, label="given slopes" * bool(len(x)))
    if set_slope is None or not len(x):
        return lines, []

    def turn(i: int, tip_x: float, tip_y: float) -> Changes:
        return set_slope(
            int(rows[i]), (tip_y - float(y[i])) / max(tip_x - float(x[i]), float(run[i]) / 20, math.ulp(0))
        )

    return lines, [Handles("slope", x + run, y + rise, turn, SLOPE, reading=partial(_reading, slopes))]


def _reading(slopes: Floats, i: int) -> str:
    return f"slope {show(slopes[i], 4)}"


def curve_scene(
    curve: Curve, data: Grid, at: float, set_slope: SetSlope | None, plot: Callable[[list[Mark]], Plot]
) -> Scene:
    marks = graphs_of(curve)
    if isinstance(curve, HermitePolynomial) and len(data) > 1 and curve.counts.max() > 1:
        plain = Barycentric(curve.x, curve.y)
        marks.insert(0, Graph(plain, Role.RIVAL, label="from the values alone", line="dashed", weight="thin"))
    main = plot(marks)
    lower = _slope_plot(curve, data, _places(curve.x), main.x, set_slope), _basis_plot(curve, data, main.x, at)
    formula = r"H(x_i) = f(x_i), \quad H'(x_i) = f'(x_i)" if is_doubled(curve) else words.CONDITIONS
    return Scene(below(main, beside(*lower), weights=(2, 1)), words.curve_sentence(curve), formula=formula)


def _slope_plot(curve: Curve, data: Grid, places: Floats, x_axis: Axis, set_slope: SetSlope | None) -> Plot:
    rows, points = sloped(data)
    x, _, slopes = points.T
    given: Mark = Dots(x, slopes, SLOPE, shape="circle")
    if set_slope and len(x):
        reading = partial(_reading, slopes)
        given = Handles(
            "slope",
            x,
            slopes,
            lambda i, _, slope: set_slope(int(rows[i]), slope),
            SLOPE,
            axis="y",
            reading=reading,
            is_data=True,
        )
    heights = widened(bounded(spread([*slopes, 0])), slope_of(curve, places), reach=4)
    heights = holding(heights, partial(slope_of, curve), curve.x)
    marks = [
        Rule(y=[0]),
        Graph(partial(slope_of, curve), domain=_domain(curve), through=curve.x, gives_away="$H$"),
        given,
    ]
    title = f"$H'$ meets the given slope{'s' * (len(x) > 1)}" if len(x) else "$H'$; no slope is given"
    return Plot(marks, x_axis, Axis("$H'$", bounded(spread(heights, 0.15))), title=title)


def _basis_plot(curve: Curve, data: Grid, x_axis: Axis, at: float) -> Plot:
    """What the curve gains when the value or the slope at the node nearest x̄ rises by 1."""
    i = int(np.abs(data.array[:, 0] - at).argmin())
    counts = tuple(curve.counts.tolist()) if isinstance(curve, HermitePolynomial) else None
    marks, heights = _basis(tuple(curve.x.tolist()), counts, data.array[i, 0])
    marks = marks if counts_of(data)[i] > 1 else marks[::2]
    return Plot(marks, x_axis, Axis("$y$", spread(heights, 0.15)), title=f"Basis for $x_{{{i + 1}}}$")


@lru_cache(maxsize=2)
def _basis(nodes: tuple[float, ...], counts: tuple[int, ...] | None, node: float) -> tuple[list[Mark], Range]:
    """It depends on the nodes alone, so it stays still while a value or a slope is dragged. Pieces have no counts."""
    x, zero = np.array(nodes), np.zeros(len(nodes))
    curve: Curve = HermitePieces(x, zero, zero)
    if counts:
        curve = HermitePolynomial(x, zero, zero, np.array(counts), np.zeros((len(x), max(max(counts) - 2, 0))))
    unit, places = (x == node).astype(float), _places(x)
    by_value, by_slope = with_data(curve, unit, zero), with_data(curve, zero, unit)
    heights = widened((0, 1), np.append(by_value(places), by_slope(places)), reach=4)
    marks: list[Mark] = [
        Graph(by_value, label="value", domain=_domain(curve), through=x),
        Graph(by_slope, SLOPE, label="slope", line="dashed", domain=_domain(curve), through=x),
        Dots(x, zero, Role.GUIDE, shape="circle"),
    ]
    return marks, holding(holding(heights, by_value, x), by_slope, x)


def _places(nodes: Floats) -> Floats:
    return between(nodes, *bounded(spread(nodes)), 8, 60)


def table_scene(curve: Curve, tabled: Grid, cell: Grid | None, stepping: Stepper, plot: Callable[..., Plot]) -> Scene:
    """`tabled` holds the points of the polynomial, or of the one piece, that the table is for."""
    triangle, in_pieces = doubled_table(tabled), isinstance(curve, HermitePieces)
    steps = stepping(len(triangle.order))
    place, degree, clicked = triangle.stand(cell, steps.current)
    lit = edge((0, degree), Role.APPROXIMATION)
    marks: list[Mark] = []
    if in_pieces:
        marks.append(Band(x=spread(tabled.array[:, 0]), label="the piece in the table"))
    so_far = on_rows(tabled, (0, degree)) if steps.current < steps.last else None
    secret: Entries = "$H$" if place == (0, len(triangle.nodes) - 1) else ()
    if so_far is None:
        marks += graphs_of(curve)
    else:
        marks.append(Graph(so_far, label=f"on ${listed((0, degree), 'z')}$", weight="bold"))
    if clicked or place[0]:
        lit |= edge(place, Role.RIVAL, whole=clicked)
        label = f"the entry’s own, on ${listed(place, 'z')}$"
        marks.append(Graph(on_rows(tabled, place), Role.RIVAL, label=label, gives_away=secret))
    lit |= {(i, k): SLOPE for i, k in triangle.order[1:] if triangle.nodes[i] == triangle.nodes[k]}
    table = partial(triangle.table, ("$z_i$", "$f_i$", "order {}"), steps.current, place, lit, result="$H$")
    return Scene(
        with_plot(table(), plot(marks, so_far)),
        words.table_sentence(triangle, place, clicked, in_pieces),
        sentence_gives_away=secret,
        question="Which number ends the table, and what does $H$ look like?",
        formula=r"f[x_i, x_i] = f'(x_i)" if is_doubled(curve) else words.CONFLUENT,
        steps=steps,
        tables=[table(whole=True)] if triangle.is_wide else [],
    )


def error_scene(
    curve: Curve,
    f: Formula | None,
    span: Range,
    at: float,
    plot: Callable[[list[Mark]], Plot],
    points: Grid | None = None,
) -> Scene:
    order, largest_factor, miss = error_terms(curve, f, span, at, points)
    factor, graph = partial(error_factor, curve), partial(Graph, domain=span, through=curve.x)
    upper, product = graphs_of(curve), r"\prod (x-x_i)^2" if is_doubled(curve) else r"\prod |x-z_i|"
    top = largest = float(f"{largest_factor.value:.3g}")  # The digits that a proof leaves as they are.
    lower: list[Mark] = [Rule(x=[at], line="dotted")]
    if f and miss:
        error, bound = miss.sampled
        largest = max(error, miss.floor)
        top = max(largest, bound) if bound < math.inf else largest
        upper.insert(0, Area(f, curve, domain=span, through=curve.x, gives_away=("$H$", "error")))
        peak = [miss.largest.at] if math.isfinite(miss.largest.at) else []
        lower.append(graph(miss.error, Role.ERROR, label="error", through=np.append(curve.x, peak), gives_away="$H$"))
        if 0 < miss.bound.value < math.inf:
            lower.append(graph(lambda x: miss.size * factor(x), Role.GUIDE, label="bound", line="dashed"))
        lower.append(rounding_level(miss.floor))
    else:
        lower.append(graph(factor, Role.ERROR, label=rf"${product} / {order}!$"))
    main = plot(upper)
    shown = (largest * 1e-4, top * 3) if 1e-290 < largest <= top < 1e290 else (1e-16, 1.0)
    errors = Plot(lower, main.x, Axis("$|f - H|$" if miss else "factor", shown, log=True), essential=True)
    return Scene(
        below(main, errors, weights=(3, 2)),
        words.error_sentence(len(curve.x), order, largest_factor, miss),
        sentence_gives_away=("$H$", "error", "bound") if miss else (),
        question="Where will $H$ miss $f$ most, and how close does the bound come?",
        formula=words.error_formula(curve),
        values=words.error_values(miss) if miss else [],
    )
