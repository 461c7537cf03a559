"""Hermite's curve through the points, its table, and its error beside what the formula allows."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.interpolation.marker import bounded
from explorer.lessons.interpolation.sizes import has_short_fractions
from explorer.lessons.interpolation.triangle import Place, Triangle
from explorer.model.marks import Range
from explorer.model.rounded import equal_to
from explorer.numerics.arithmetic import to_float
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation.bases import Expansion, true_confluent_expansion
from explorer.numerics.interpolation.divided_differences import confluent_differences
from explorer.numerics.interpolation.hermite import Curve, HermitePieces, HermitePolynomial, slope_of
from explorer.numerics.interpolation.peaks import between
from explorer.numerics.number import Number
from explorer.tabular.grid import Grid
from explorer.tabular.ragged import grid_of, row_lengths

MOST_IN_TABLE = 20


@dataclass(frozen=True, eq=False)
class Study:
    points: Grid
    f: Formula | None
    at: Number
    piecewise: bool
    is_secret: bool = False
    """Whether H is hidden."""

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
        order = np.argsort(self.data.array[:, 0])
        rows = self.data.array[order]
        return HermitePieces(*rows.T) if self.in_pieces else _polynomial(rows, counts_of(self.data)[order])

    @cached_property
    def is_exact(self) -> bool:
        z, _ = repeated(self.tabled)
        is_short = len(z) <= 2 * MOST_IN_TABLE and has_short_fractions(z)
        return is_short and self.data.is_rational and self.at.is_rational and not self.f

    @cached_property
    def form(self) -> Expansion:
        z, data = repeated(self.tabled)
        return true_confluent_expansion(z, data, self.at.exact, exactly=self.is_exact or len(z) < 10)

    @cached_property
    def slope(self) -> float:
        """H′(x̄), by differentiating Horner's steps where they are exact."""
        z, _ = repeated(self.tabled)
        if not self.form.is_exact:
            return float(slope_of(self.curve, np.array([float(self.at)]))[0])
        value = slope = Fraction(0)
        for node, coefficient in zip(z[::-1], self.form.coefficients[::-1], strict=True):
            value, slope = value * (self.at.exact - node) + coefficient, slope * (self.at.exact - node) + value
        return to_float(slope)

    @property
    def overflows(self) -> bool:
        return not np.isfinite(self.curve(between(self.curve.x, *self.span, 4))).all()


def counts_of(points: Grid) -> Array:
    """How many data each node has."""
    return row_lengths(points) - 1


def has_slopes_only(points: Grid) -> bool:
    return bool((counts_of(points) == 2).all())


def _is_given(points: Grid) -> Array:
    return np.asarray(np.arange(points.shape[1] - 1) < counts_of(points)[:, None])


def repeated(points: Grid) -> tuple[Array, Array]:
    """Each node once for each of its data, and those data, as fractions."""
    return np.repeat(points.exact[:, 0], counts_of(points)), points.exact[:, 1:][_is_given(points)]


def sloped(points: Grid) -> tuple[Array, Floats]:
    """Which rows have a slope, and their x, y and slope."""
    rows = np.flatnonzero(counts_of(points) > 1)
    return rows, points.array[rows, :3].reshape(-1, 3)


def _polynomial(rows: Floats, counts: Array) -> HermitePolynomial:
    slopes = rows[:, 2] if rows.shape[1] > 2 else np.zeros(len(rows))
    return HermitePolynomial(rows[:, 0], rows[:, 1], slopes, counts, rows[:, 3:])


@lru_cache(maxsize=4)
def sampled(points: Grid, f: Formula) -> Grid:
    """Each row keeps its length."""
    x, is_given = points.array[:, 0], _is_given(points)
    samples = np.column_stack([f(x), *(f.derivative(k)(x) for k in range(1, is_given.shape[1]))])
    samples[~is_given] = 0
    if not (finite := np.isfinite(samples)).all():
        i, k = np.argwhere(~finite)[0]
        wanted = "a value and a slope" if k < 2 else f"a derivative of order {k}"
        raise InputError(f"The formula needs {wanted} at x {equal_to(x[i])}; move that node.", parameter="f")
    if not is_given.all():
        return grid_of([points.entry(i, 0), *row[is_given[i]]] for i, row in enumerate(samples))
    stale = np.flatnonzero((samples != points.array[:, 1:]).any(axis=1)).tolist()
    if len(stale) > 1:
        return Grid([[points.entry(i, 0), *row] for i, row in enumerate(samples.tolist())])
    # A drag changes one row, and reading all of them again would slow it.
    return points.with_row(stale[0], [points.entry(stale[0], 0), *samples[stale[0]].tolist()]) if stale else points


@lru_cache(maxsize=4)
def doubled_table(points: Grid) -> Triangle:
    table = confluent_differences(*repeated(points))
    return Triangle(table.nodes, table.columns, table.columns)


@lru_cache(maxsize=8)
def on_rows(points: Grid, place: Place) -> HermitePolynomial:
    """The polynomial on these rows of the table."""
    owners = np.repeat(np.arange(len(points)), counts_of(points))
    nodes, counts = np.unique(owners[place[0] : place[1] + 1], return_counts=True)
    return _polynomial(points.array[nodes], counts)
