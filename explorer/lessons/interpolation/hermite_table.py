"""Hermite's table of divided differences on doubled nodes, while its polynomial grows."""

from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.interpolation.hermite_curve import SLOPE, graphs_of
from explorer.lessons.interpolation.triangle import Place, Triangle, datum, edge, listed, with_plot
from explorer.model.marks import Band, Graph, Mark, Role
from explorer.model.markup import plain
from explorer.model.panels import Plot
from explorer.model.scene import Scene, Steps
from explorer.numerics.interpolation.divided_differences import doubled_differences
from explorer.numerics.interpolation.hermite import Curve, HermitePieces, HermitePolynomial
from explorer.tabular.grid import Grid

_LONGEST_FORM = 85


def table_scene(
    curve: Curve, tabled: Grid, cell: Grid | None, stepping: Callable[[int], Steps], plot: Callable[[list[Mark]], Plot]
) -> Scene:
    """`tabled` holds the points of the polynomial, or of the one piece, that the table is for."""
    triangle, in_pieces = _triangle(tabled), isinstance(curve, HermitePieces)
    steps = stepping(len(triangle.order))
    place, degree, clicked = triangle.stand(cell, steps.current)
    lit = edge((0, degree), Role.APPROXIMATION)
    marks: list[Mark] = []
    if in_pieces:
        marks.append(Band(x=spread(tabled.array[:, 0]), label="the piece in the table"))
    if steps.current == steps.last:
        marks += graphs_of(curve)
    else:
        marks.append(Graph(curve, Role.GUIDE, label="$H$", through=curve.x))
        marks.append(Graph(_own(tabled, (0, degree)), label=f"on ${listed((0, degree), 'z')}$", weight="bold"))
    if clicked or place[0]:
        lit |= edge(place, Role.RIVAL, whole=clicked)
        marks.append(Graph(_own(tabled, place), Role.RIVAL, label=f"the entry’s own, on ${listed(place, 'z')}$"))
    lit |= {(i, i + 1): SLOPE for i in range(0, len(triangle.nodes), 2)}
    table = partial(triangle.table, ("$z_i$", "$f_i$", "order {}"), steps.current, place, lit)
    return Scene(
        with_plot(table(), plot(marks)),
        _words(triangle, place, clicked, in_pieces),
        formula=r"f[x_i, x_i] = f'(x_i)",
        steps=steps,
        tables=[table(whole=True)] if triangle.is_wide else [],
    )


def _words(triangle: Triangle, place: Place, clicked: bool, in_pieces: bool) -> str:
    first, last = place
    count = len(triangle.nodes)
    if last - first == count - 1:
        form, ends = triangle.newton_form(place), [datum(node) for node in triangle.nodes[[0, -1]]]
        lead = f"From {ends[0]} to {ends[1]}, the top edge" if in_pieces else "The top edge"
        if len(plain(form)) <= _LONGEST_FORM:
            return f"{lead} gives $H$ = {form}."
        rest = "; step back for the earlier columns" if triangle.is_wide else ", which meets every value and slope"
        return f"{lead} holds the {count} coefficients of $H${rest}."
    if first == last:
        return "Each node is written twice, as $z_{2i-1} = z_{2i} = x_i$, and so is its value."
    if triangle.nodes[first] == triangle.nodes[last]:
        name = f"$f[{listed(place, 'z')}]$"
        return f"The quotient for {name} would be 0/0. Its limit is the slope there, {triangle.text(place)}."
    if first == 0 and not clicked:
        met = "slope" if last % 2 else "value"
        return f"{triangle.quotient(place, 'z')}. With this coefficient the curve meets one more {met}."
    return f"{triangle.quotient(place, 'z')}, the leading coefficient of the polynomial on those rows."


@lru_cache(maxsize=4)
def _triangle(points: Grid) -> Triangle:
    table = doubled_differences(*points.exact.T)
    return Triangle(table.nodes, table.columns, table.columns)


@lru_cache(maxsize=8)
def _own(points: Grid, place: Place) -> HermitePolynomial:
    """The polynomial on these rows of the table."""
    nodes, counts = np.unique(np.arange(place[0], place[1] + 1) // 2, return_counts=True)
    x, y, slopes = points.array[nodes].T
    return HermitePolynomial(x, y, slopes, counts)
