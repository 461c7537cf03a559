"""A plot of curves through draggable points, with x̄."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from explorer.lessons.axes import point_axes, spread
from explorer.lessons.gestures import point_adder, point_handles
from explorer.lessons.interpolation.marker import bounded, holding, marker, widened
from explorer.model.altering import altered
from explorer.model.marks import Graph, Mark, Range
from explorer.model.panels import Axis, Plot
from explorer.numerics.arrays import Floats, Function
from explorer.tabular.grid import Grid


def plot_ranges(
    points: Grid, at: float, heights: ArrayLike, reach: float, curve: Function | None = None
) -> tuple[Range, Range]:
    """Room for the points and x̄, and for the heights unless they dwarf the data."""
    x, y = points.array[:, :2].T
    y_range = widened(bounded(spread(y, 0.05)), np.asarray(heights, dtype=float), reach)
    y_range = holding(y_range, curve, x) if curve else y_range
    return bounded(spread([*x, at], 0.09)), bounded(spread(y_range, 0.08))


def reach_for(points: Grid) -> float:
    """Many points leave the plot less height, and their polynomial swings further."""
    return 6 if len(points) <= 6 else 1


def piecewise_graphs(curve: Function, nodes: Floats, label: str) -> list[Mark]:
    """Bold from the first of the rising nodes to the last, and dotted where the end pieces are only carried on."""
    first, last = float(nodes[0]), float(nodes[-1])
    return [
        Graph(curve, label=label, weight="bold", domain=(first, last), through=nodes),
        Graph(curve, line="dotted", domain=(-math.inf, first), gives_away=label),
        Graph(curve, line="dotted", domain=(last, math.inf), gives_away=label),
    ]


def linked_axes(points: Grid, x_range: Range, y_range: Range | None = None) -> tuple[Axis, Axis]:
    """Plots with this x axis zoom together."""
    x, y = point_axes(points, x_range, y_range)
    return altered(x, link="x"), y


def point_plot(
    points: Grid,
    at: float,
    value: float,
    marks: Sequence[Mark],
    heights: ArrayLike,
    *,
    tagged: bool = False,
    ranges: tuple[Range, Range] | None = None,
) -> Plot:
    """Each gesture names `at` among its changes, so that x̄ stays where it is."""
    x_range, y_range = ranges or plot_ranges(points, at, np.append(heights, value), reach_for(points))
    handles, add, stay = point_handles(points), point_adder(points), {"at": at}
    staying = altered(
        handles,
        move=lambda i, x, y: {**handles.move(i, x, y), **stay},
        remove=lambda i: {"points": points.without_row(i), **stay},
        tags=[f"$x_{{{i + 1}}}$" for i in range(len(points))] if tagged else (),
    )
    return Plot(
        [*marks, *marker(at, value, y_range), staying],
        *linked_axes(points, x_range, y_range),
        add=lambda x, y: {**add(x, y), **stay},
    )
