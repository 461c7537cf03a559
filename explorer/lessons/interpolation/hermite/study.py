"""Hermite's curve through the points, its table, and its error beside what the formula allows."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.interpolation.marker import bounded
from explorer.lessons.interpolation.sizes import has_short_fractions
from explorer.lessons.interpolation.triangle import Place, Triangle
from explorer.model.marks import Range
from explorer.model.numerals import show
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation.bases import Expansion, true_hermite_expansion
from explorer.numerics.interpolation.divided_differences import doubled_differences
from explorer.numerics.interpolation.hermite import Curve, HermitePieces, HermitePolynomial
from explorer.numerics.interpolation.peaks import between
from explorer.numerics.number import Number
from explorer.tabular.grid import Grid

MOST_IN_TABLE = 20


@dataclass(frozen=True, eq=False)
class Study:
    points: Grid
    f: Formula | None
    at: Number
    piecewise: bool

    @cached_property
    def data(self) -> Grid:
        """The points, with the values and slopes of the formula if there is one."""
        return sampled(self.points, self.f) if self.f else self.points

    @cached_property
    def in_pieces(self) -> bool:
        return self.piecewise and len(self.points) > 1

    @cached_property
    def tabled(self) -> Grid:
        """The points that settle the curve at x̄."""
        if not self.in_pieces:
            return self.data
        order = np.argsort(self.points.array[:, 0])
        i = int(np.searchsorted(self.points.array[order[1:-1], 0], self.at, side="right"))
        return self.data.take(order[i : i + 2])

    @cached_property
    def span(self) -> Range:
        """Of the nodes and x̄."""
        return bounded(spread([*self.points.array[:, 0], self.at]))

    @cached_property
    def curve(self) -> Curve:
        x, y, slopes = self.data.array[np.argsort(self.data.array[:, 0])].T
        return HermitePieces(x, y, slopes) if self.in_pieces else HermitePolynomial(x, y, slopes, np.full(len(x), 2))

    @cached_property
    def is_exact(self) -> bool:
        nodes = self.tabled.exact[:, 0]
        is_short = len(nodes) <= MOST_IN_TABLE and has_short_fractions(np.repeat(nodes, 2))
        return is_short and self.data.is_rational and self.at.is_rational and not self.f

    @cached_property
    def form(self) -> Expansion:
        x, y, slopes = self.tabled.exact.T
        return true_hermite_expansion(x, y, slopes, self.at.exact, exactly=self.is_exact or len(x) < 5)

    @property
    def overflows(self) -> bool:
        return not np.isfinite(self.curve(between(self.curve.x, *self.span, 4))).all()


@lru_cache(maxsize=4)
def sampled(points: Grid, f: Formula) -> Grid:
    x = points.array[:, 0]
    samples = np.column_stack([f(x), f.derivative()(x)])
    if not (finite := np.isfinite(samples).all(axis=1)).all():
        place = show(x[~finite][0])
        raise InputError(f"The formula needs a value and a slope at x = {place}; move that node.", parameter="f")
    stale = np.flatnonzero((samples != points.array[:, 1:]).any(axis=1)).tolist()
    if len(stale) > 1:
        return Grid([[points.entry(i, 0), *row] for i, row in enumerate(samples.tolist())])
    # A drag changes one row, and reading all of them again would slow it.
    return points.with_row(stale[0], [points.entry(stale[0], 0), *samples[stale[0]].tolist()]) if stale else points


@lru_cache(maxsize=4)
def doubled_table(points: Grid) -> Triangle:
    table = doubled_differences(*points.exact.T)
    return Triangle(table.nodes, table.columns, table.columns)


@lru_cache(maxsize=8)
def on_rows(points: Grid, place: Place) -> HermitePolynomial:
    """The polynomial on these rows of the table."""
    nodes, counts = np.unique(np.arange(place[0], place[1] + 1) // 2, return_counts=True)
    x, y, slopes = points.array[nodes].T
    return HermitePolynomial(x, y, slopes, counts)
