"""What lies below the spline: its derivatives, its linear system, or the coefficients of its pieces."""

from functools import partial

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.interpolation.marker import bounded
from explorer.model.marks import Dots, Graph, Mark, Role, Rule, Segments
from explorer.model.panels import Axis, Cell, Column, LazyRows, Matrices, Matrix, Panel, Patch, Plot, Prose, Table
from explorer.model.parameter import Changes
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation.spline import Spline
from explorer.tabular.limits import check_matrix

_MOST_KNOTS_DRAWN = 1000
_MOST_DOTS = 15
_MOST_MATRIX_ROWS = 7

_END_ROWS = {1: "first row", 2: "first and last rows"}
_NO_SYSTEM = {
    "linear": "Each piece follows from its own two points: $a_i = f_i$, and $b_i$ is the slope of the chord.",
    "monotone": (
        "Each slope is a weighted harmonic mean of the slopes $s_{i-1}$ and $s_i$ of the two chords beside it, or 0 "
        "where the data turn. Each cubic then follows from its own two values and slopes."
    ),
}


def knots(spline: Spline) -> Floats:
    """The nodes that a drawn curve must pass through, while there are fewer than pixels."""
    return spline.x if len(spline.x) <= _MOST_KNOTS_DRAWN else spline.x[[0, -1]]


def derivative_plots(spline: Spline, at: float, x_axis: Axis, f: Formula | None) -> list[Plot]:
    """A linear spline has only S′ to show."""
    return [_derivative_plot(spline, k, at, x_axis, f) for k in ((1,) if spline.boundary == "linear" else (1, 2, 3))]


def _derivative_plot(spline: Spline, k: int, at: float, x_axis: Axis, f: Formula | None) -> Plot:
    x, noise = spline.x, spline.noise(k)
    ends = float(x[0]), float(x[-1])
    left, right = spline.at_piece_ends(k)
    low, high = spline.ranges[k]
    size = max(abs(low), abs(high))
    jumps = bool((np.abs(left[1:] - right[:-1]) > max(1e-9 * size, noise)).any())
    marks: list[Mark] = [Rule(y=[0]), Rule(x=[at], line="dotted")]
    if f:
        marks.append(Graph(f.derivative(k), Role.EXACT, line="dashed", weight="thin", domain=ends))
    if len(x) <= _MOST_KNOTS_DRAWN and (k > 1 or spline.boundary == "linear"):
        marks.append(Segments(x[:-1], left, x[1:], right))
        if jumps:
            marks.append(Segments(x[1:-1], right[:-1], x[1:-1], left[1:], line="dotted", weight="thin"))
    else:
        marks.append(Graph(partial(spline, derivative=k), domain=ends, through=knots(spline)))
    if len(x) <= _MOST_DOTS and not jumps:
        marks.append(Dots(x, np.append(left, right[-1])))
    y_range = (-1.0, 1.0) if size <= noise else bounded(spread([low, high, 0], 0.08))
    symbol = "$S" + "'" * k + "$"
    return Plot(marks, x_axis, Axis(symbol, y_range), title=f"{symbol} {'jumps' if jumps else 'is continuous'}")


def pieces_table(spline: Spline, at: float) -> Table:
    """A click on a row takes x̄ to that piece."""

    def row(i: int) -> list[object]:
        numbers = zip(spline.coefficients[i].tolist(), spline.is_noise[i], strict=True)
        cells = [Cell(value, text="≈ 0", faint=True) if is_noise else value + 0.0 for value, is_noise in numbers]
        return [i + 1, float(spline.x[i]), float(spline.x[i + 1]), *cells]

    def pick(i: int) -> Changes:
        return {"at": float(spline.x[i] / 2 + spline.x[i + 1] / 2)}

    columns = [Column("$i$"), Column("$x_i$"), Column("$x_{i+1}$"), *(Column(f"${name}_i$") for name in "abcd")]
    rows = LazyRows(len(spline.x) - 1, row)
    return Table("pieces", columns, rows, current=int(spline.piece(at)), pick=pick, title="The pieces")


def system_panel(spline: Spline) -> Panel:
    if spline.system is None:
        reason = _NO_SYSTEM.get(
            spline.boundary, "With two points there is no inner node, and the spline is their chord."
        )
        return Prose(reason, title="No system to solve")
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

        titles = ["$i$", "Before", "Diagonal", "After", "$g_i$", "$c_i$"]
        columns = [Column(title) for title in titles]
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
            Matrix(solution, "$c$", whole=lambda: c),
        ],
        title=f"The system; the ends shape its {_END_ROWS[min(len(from_ends), m)]}" if from_ends else "The system",
    )
