"""The spline with its handles, above its derivatives, its linear system or its pieces."""

import math
from functools import partial

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.interpolation.marker import bounded, extrapolation_bands, holding, marker, widened
from explorer.lessons.interpolation.point_plot import linked_axes, piecewise_graphs
from explorer.lessons.interpolation.spline import words
from explorer.lessons.interpolation.spline.study import MOST_KNOTS_DRAWN, Study, knots
from explorer.model.marks import Area, Dots, Graph, Handles, Mark, Range, Role, Rule, Segments, series
from explorer.model.numerals import show
from explorer.model.panels import Axis, Cell, Column, LazyRows, Matrices, Matrix, Panel, Patch, Plot, Prose, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Layout, below, beside, or_wide
from explorer.numerics.arrays import Array
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation.spline import Spline
from explorer.tabular.grid import Grid
from explorer.tabular.limits import check_matrix

_TANGENT_SHARE = 0.07
_MOST_DOTS = 15
_MOST_MATRIX_ROWS = 7
_END_ROWS = {1: "first row", 2: "first and last rows"}


def arranged(study: Study, view: str) -> tuple[Layout, list[Table]]:
    """The layout, and the table of pieces if that is not in it."""
    spline, at = study.spline, study.at
    x_range = bounded(spread([spline.x[0], spline.x[-1], at], 0.1 if spline.boundary == "clamped" else 0.06))
    plot, pieces = _plot(study, x_range), pieces_table(spline, at)
    if view == "derivatives":
        derivatives = derivative_plots(spline, at, linked_axes(study.points, x_range)[0], study.f)
        return below(plot, beside(*derivatives), weights=(3, 2)), [pieces]
    lower = system_panel(spline) if view == "system" else pieces
    layout = or_wide(
        below(plot, lower, weights=(3, 2)), beside(plot, lower, weights=(2, 3) if lower is pieces else (1, 1))
    )
    return layout, [] if lower is pieces else [pieces]


def _plot(study: Study, x_range: Range) -> Plot:
    spline, rivals = study.spline, study.rivals
    ends, through = (float(spline.x[0]), float(spline.x[-1])), knots(spline)
    value = float(spline(study.at))
    heights = [*spline.ranges[0], value]
    marks: list[Mark] = [*extrapolation_bands(spline.x, "extrapolation")]
    if study.f:
        marks.append(Area(study.f, spline, domain=ends, through=through, gives_away=study.boundary))
        heights += spread(study.f(np.linspace(*ends, 200)))
    for k, (name, rival) in enumerate(rivals.items(), start=1):
        marks.append(Graph(rival, series(k), label=name, domain=ends, through=through))
        heights += rival.ranges[0] if isinstance(rival, Spline) else spread(rival(np.linspace(*ends, 200)))
    if study.f:  # After the rivals, since one that matches f would hide it.
        marks.append(Graph(study.f, Role.EXACT, label="$f$", line="dashed"))
    marks += piecewise_graphs(spline, through, study.boundary)
    if study.boundary == "clamped":
        tangents, tips = _tangents(study, spline)
        marks += [tangents, tips]
        heights += np.asarray(tips.y).tolist()
    y_range = widened(spread(spline.y), np.array(heights), reach=4)
    y_range = bounded(spread(holding(y_range, spline, spline.x), 0.08))
    marks += [*marker(study.at, math.nan if study.is_secret else value, y_range), _handles(study, spline)]
    count = len(study.points)
    return Plot(
        marks,
        *linked_axes(study.points, x_range, y_range),
        add=lambda x, y: _placed(study, study.points.inserted(count, [x, y]), count, x, y),
    )


def _tangents(study: Study, spline: Spline) -> tuple[Segments, Handles]:
    """Their tips lie outside the data, where no point can cover them."""
    x, y, slopes = spline.x[[0, -1]], spline.y[[0, -1]], study.end_slopes()
    run = np.array([-1, 1]) * (_TANGENT_SHARE * x[1] - _TANGENT_SHARE * x[0])
    rise = run * slopes

    def turn(i: int, _: float, height: float) -> Changes:
        given = Grid(slopes) if study.slopes is None else study.slopes
        return {"slopes": given.with_entry(i, f"{(height - float(y[i])) / float(run[i]):.3g}")}

    tips = Handles(
        "end slope", x + run, y + rise, turn, Role.THIRD, axis="y", reading=lambda i: f"slope {show(slopes[i], 4)}"
    )
    return Segments(x - run, y - rise, x + run, y + rise, Role.THIRD, label="end slopes"), tips


def _handles(study: Study, spline: Spline) -> Handles:
    y = np.empty(len(study.points))
    y[spline.order] = spline.y
    return Handles(
        "point",
        study.points.array[:, 0],
        y,
        lambda i, x, y: _placed(study, study.points, i, x, y),
        axis="x" if study.f else "xy",
        remove=lambda i: _edited(study, study.points.without_row(i)),
    )


def _placed(study: Study, points: Grid, i: int, x: float, y: float) -> Changes:
    """Point i goes to (x, y), or onto the formula. The two ends of a periodic spline rise and fall together."""
    if study.f:
        height = float(study.f(x))
        return _edited(study, points.with_row(i, [x, height])) if math.isfinite(height) else {}
    points = points.with_row(i, [x, y])
    if study.boundary == "periodic":
        first, last = int(points.array[:, 0].argmin()), int(points.array[:, 0].argmax())
        leader, follower = (last, first) if i == last else (first, last)
        points = points.with_entry((follower, 1), points.entry(leader, 1))
    return _edited(study, points)


def _edited(study: Study, points: Grid) -> Changes:
    return {"points": points, "at": study.at} | ({"f": study.f} if study.f else {})


def derivative_plots(spline: Spline, at: float, x_axis: Axis, f: Formula | None) -> list[Plot]:
    """A linear spline has only S′ to show."""
    return [_derivative_plot(spline, k, at, x_axis, f) for k in ((1,) if spline.boundary == "linear" else (1, 2, 3))]


def _derivative_plot(spline: Spline, k: int, at: float, x_axis: Axis, f: Formula | None) -> Plot:
    x, noise = spline.x, spline.noise(k)
    ends = float(x[0]), float(x[-1])
    left, right = spline.at_piece_ends(k) if len(x) <= MOST_KNOTS_DRAWN else (x[:0], x[:0])
    low, high = spline.ranges[k]
    size = max(abs(low), abs(high))
    jumps = spline.jumps[k - 1] > max(1e-9 * size, noise)
    marks: list[Mark] = [Rule(y=[0]), Rule(x=[at], line="dotted")]
    if f:
        marks.append(Graph(f.derivative(k), Role.EXACT, line="dashed", weight="thin", domain=ends))
    if len(left) and (k > 1 or spline.boundary == "linear"):
        marks.append(Segments(x[:-1], left, x[1:], right))
        if jumps:
            marks.append(Segments(x[1:-1], right[:-1], x[1:-1], left[1:], line="dotted", weight="thin"))
    else:
        marks.append(Graph(partial(spline, derivative=k), domain=ends, through=knots(spline)))
    if len(x) <= _MOST_DOTS and not jumps:
        marks.append(Dots(x, np.append(left, right[-1])))
    y_range = (-1.0, 1.0) if size <= noise else bounded(spread([low, high, 0], 0.08))
    symbol = "$S" + "'" * k + "$"
    title = f"{symbol} {'jumps' if jumps else 'is continuous'}"
    return Plot(marks, x_axis, Axis(symbol, y_range), title=title, gives_away=spline.boundary)


def pieces_table(spline: Spline, at: float) -> Table:
    """A click on a row takes x̄ to that piece."""

    def row(i: int) -> list[object]:
        numbers = zip(spline.coefficients[i].tolist(), spline.is_noise[i], strict=True)
        cells = [Cell(value, text="≈ 0", faint=True) if is_noise else value + 0.0 for value, is_noise in numbers]
        return [i + 1, float(spline.x[i]), float(spline.x[i + 1]), *cells]

    def numbers() -> list[Array]:
        return [np.arange(1, len(spline.x)), spline.x[:-1], spline.x[1:], *(spline.coefficients.T + 0.0)]

    def pick(i: int) -> Changes:
        return {"at": float(spline.x[i] / 2 + spline.x[i + 1] / 2)}

    columns = [Column("$i$"), Column("$x_i$"), Column("$x_{i+1}$"), Column("$a_i$", 8)]
    columns += [Column(f"${name}_i$", 8, gives_away=spline.boundary) for name in "bcd"]
    rows = LazyRows(len(spline.x) - 1, row, numbers)
    return Table("pieces", columns, rows, current=int(spline.piece(at)), pick=pick, title="The pieces", essential=True)


def system_panel(spline: Spline) -> Panel:
    if spline.system is None:
        return Prose(words.why_no_system(spline), title="No system to solve")
    system, c = spline.system
    m, first = len(c), system.first + 1
    if m > _MOST_MATRIX_ROWS:
        corner = system.corner or ""

        def row(i: int) -> list[object]:
            before, after = system.below[i - 1] if i else corner, system.above[i] if i < m - 1 else corner
            return [first + i, before, system.diagonal[i], after, system.g[i], c[i]]

        def whole() -> Array:
            check_matrix(m, m)
            return system.dense()

        titles = ["$i$", "Before", "Diagonal", "After", "$g_i$"]
        columns = [*map(Column, titles), Column("$c_i$", gives_away=spline.boundary)]
        return Table("system", columns, LazyRows(m, row), title="The rows of $Ac = g$", whole=whole)
    matrix = system.dense()
    from_ends = {"clamped": [0, m - 1], "not-a-knot": [0, m - 1], "periodic": [0]}.get(spline.boundary, [])
    tinted = np.isin(np.arange(m), from_ends)[:, None]
    patches = [Patch((matrix != 0) & ~tinted), Patch((matrix != 0) & tinted, Role.THIRD)]
    names = np.array([f"$c_{{{first + i}}}$" for i in range(m)], object)
    nodes = spline.x[system.first :][:m]
    g = np.where(np.abs(system.g) < spline.noise_at(nodes, 1), 0, system.g)
    solution = np.where(np.abs(c) < spline.noise_at(nodes, 2), 0, c)
    return Matrices(
        [
            Matrix(matrix, "$A$", patches=patches),
            Matrix(names, "$c$"),
            "$=$",
            Matrix(g, "$g$", whole=lambda: system.g),
            "so",
            Matrix(solution, "$c$", whole=lambda: c, gives_away=spline.boundary),
        ],
        title=f"The system; the ends shape its {_END_ROWS[min(len(from_ends), m)]}" if from_ends else "The system",
    )
