"""A spline, Bézier or B-spline curve as a function of t in doubles, with what can be measured along it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from explorer.numerics.arrays import Array, Floats
from explorer.numerics.errors import InputError
from explorer.numerics.interpolation.curves import (
    SPACINGS,
    basis_values,
    coordinate_splines,
    de_boor,
    even_knots,
    parameter_values,
)
from explorer.numerics.proof.claim import Claim
from explorer.numerics.proof.effort import proof

MOST_CONTROLS = 200
"""Of a Bézier curve, whose work at each t grows with their square."""
_CLOSEST = 1e-12
"""Neighbours nearer than this share of the longest chord would get the same t."""
_MOST_PAIRS = 400_000
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)


class PlaneCurve(ABC):
    """The work is done on the points scaled by a power of two, so that sizes of 1e±300 do not overflow."""

    degree: int
    knots: Floats
    """For a spline through the points, the t of each."""
    breaks: Floats
    """The values of t where its pieces begin and end."""
    rows: Array
    """Which of the given points it uses, in order. A closed curve takes some twice."""

    def __init__(self, points: Floats, closed: bool) -> None:
        self.points, self.closed = points, closed
        self._power = math.frexp(np.abs(points).max())[1]
        self._scaled: Floats = np.ldexp(points, -self._power)
        self.repeats_start = closed and len(points) > 2 and bool((points[0] == points[-1]).all())
        """Then the last point only says that the curve closes."""
        self.rows = np.arange(len(points) - self.repeats_start)

    def __call__(self, t: Floats) -> Floats:
        return np.ldexp(self._at(t), self._power)

    @abstractmethod
    def _at(self, t: Floats) -> Floats: ...

    @abstractmethod
    def _velocity(self, t: Floats) -> Floats: ...

    @abstractmethod
    def _proven_length(self, points: Any, knots: Any) -> Claim | None: ...

    def rounds(self, t: float) -> list[Floats]:
        """Of de Casteljau's or de Boor's algorithm. A spline through the points has none."""
        return []

    @cached_property
    def t(self) -> Floats:
        """Samples, as many in each piece."""
        pieces = len(self.breaks) - 1
        count = max(360 // pieces, 16 if pieces < 200 else 4)
        return np.interp(np.arange(pieces * count + 1) / count, np.arange(pieces + 1), self.breaks)

    @cached_property
    def path(self) -> Floats:
        return self(self.t)

    @cached_property
    def speed(self) -> Floats:
        """At the samples, as a multiple of the mean speed."""
        return np.asarray(np.hypot(*self._velocity(self.t).T) / (self._length or 1))

    def length(self, points: Any, knots: Any = None) -> Claim:
        """Proven where there is time, for the grids of its points and its knots as they were typed."""
        found = self._proven_length(points, knots) or Claim(None)
        return found if found.is_proven else replace(found, value=float(np.ldexp(self._length, self._power)))

    @cached_property
    def _length(self) -> float:
        half = np.diff(self.t)[:, None] / 2
        t = self.t[:-1, None] + half * (1 + _NODES)
        return float(np.hypot(*self._velocity(t.ravel()).T) @ (half * _WEIGHTS).ravel())

    @cached_property
    def crossings(self) -> Floats | None:
        """Where the line through the samples crosses itself, or None if it is too tangled to count."""
        found = crossings_of(np.ldexp(self.path, -self._power))
        return None if found is None else np.ldexp(found, self._power)

    @property
    def crossing_count(self) -> int | None:
        return None if self.crossings is None else len(self.crossings)

    @cached_property
    def is_polygon_simple(self) -> bool:
        found = crossings_of(self._scaled[[*range(len(self.points)), *[0] * self.closed]])
        return found is not None and not len(found)

    @cached_property
    def hull(self) -> Floats:
        return self.points[convex_hull(self._scaled)]


class SplineCurve(PlaneCurve):
    """Through the points, with natural or periodic ends."""

    degree = 3

    def __init__(self, points: Floats, closed: bool = False, spacing: str = "chord") -> None:
        super().__init__(points, closed)
        rows, self.exponent = np.append(self.rows, [0] * closed).astype(int), SPACINGS[spacing]
        chords = np.hypot(*np.diff(self._scaled[rows], axis=0).T)
        self.exponent *= bool(chords.any())
        is_kept = np.append(True, chords > _CLOSEST * chords.max()) | (self.exponent == 0)
        self.rows, self.merged = rows[is_kept], rows[~is_kept]
        """`merged` are the points that lie on the one before them, and so get no t of their own."""
        if closed:
            self.rows[-1] = 0
        self.knots = self.breaks = parameter_values(self._scaled[self.rows], self.exponent)
        pieces = coordinate_splines(self.breaks, self._scaled[self.rows], closed)
        self._coefficients = np.array([[S.a, S.b, S.c, S.d] for S in pieces]).transpose(1, 0, 2)

    def _local(self, t: Floats) -> tuple[Floats, Floats]:
        """The coefficients a, b, c, d of both coordinates at each t, and how far it is into its piece."""
        i = np.searchsorted(self.breaks[1:-1], t, side="right")
        return self._coefficients.take(i, axis=2), t - self.breaks[i]

    def _at(self, t: Floats) -> Floats:
        (a, b, c, d), s = self._local(t)
        return np.where(t == 1, self._scaled[self.rows[-1], :, None], a + s * (b + s * (c + s * d))).T

    def _velocity(self, t: Floats) -> Floats:
        (_, b, c, d), s = self._local(t)
        return np.asarray(b + s * (2 * c + 3 * s * d)).T

    def _proven_length(self, points: Any, knots: Any) -> Claim | None:
        return _spline_length(points, tuple(self.rows.tolist()), self.exponent, self.closed)


class ControlledCurve(PlaneCurve):
    """A B-spline curve, of a lower degree if there are too few points. Without a degree it is Bézier's."""

    def __init__(
        self, points: Floats, closed: bool = False, degree: int | None = None, knots: Floats | None = None
    ) -> None:
        super().__init__(points, closed)
        n = len(self.rows)
        if degree is None:
            if len(points) > MOST_CONTROLS:
                advice = "remove some, or choose a B-spline"
                raise InputError(f"A Bézier curve takes at most {MOST_CONTROLS} points; {advice}.", parameter="points")
            self.degree, self.rows = n + closed - 1, np.arange(n + closed) % n
        else:
            self.degree = degree if closed else min(degree, n - 1)
            self.rows = np.arange(n + self.degree * closed) % n
        even = even_knots(len(self.rows), self.degree, closed and degree is not None)
        self.has_own_knots = knots is not None and len(knots) == len(even) and not closed
        self.given_knots: Array = knots if knots is not None and self.has_own_knots else even
        _require_knots(self.given_knots, self.degree)
        first, last = self.given_knots[[self.degree, -self.degree - 1]]
        self.knots = (self.given_knots - first) / (last - first)
        _require_knots(self.knots, self.degree)
        self.breaks, self.repeats = np.unique(self.knots[self.degree : -self.degree], return_counts=True)

    @property
    def smoothness(self) -> int | None:
        """How many derivatives the knots keep continuous; None for a single piece."""
        repeats = self.repeats[1:-1] if not self.closed else self.repeats[1:] * (len(self.breaks) > 2)
        return self.degree - int(repeats.max()) if repeats.any() else None

    def weights(self, t: Floats) -> Floats:
        """A row for each t, with the share that each given point has in the curve there."""
        values, numbers = _basis(self.knots.tobytes(), self.degree, t.tobytes())
        weights = np.zeros((len(t), len(self.points)))
        np.add.at(weights, (np.arange(len(t))[:, None], self.rows[numbers]), values)
        return weights

    def rounds(self, t: float) -> list[Floats]:
        return list(de_boor(self.points[self.rows], self.knots, t))

    def _proven_length(self, points: Any, knots: Any) -> Claim | None:
        typed = knots.exact if self.has_own_knots else self.given_knots
        return _b_spline_length(points, tuple(self.rows.tolist()), tuple(typed.tolist()))

    def _at(self, t: Floats) -> Floats:
        return _combined(self._scaled[self.rows], self.knots, self.degree, t)

    def _velocity(self, t: Floats) -> Floats:
        widths = self.knots[self.degree + 1 : -1] - self.knots[1 : -self.degree - 1]
        edges = self.degree * np.diff(self._scaled[self.rows], axis=0) / np.where(widths, widths, 1)[:, None]
        return _combined(edges, self.knots[1:-1], self.degree - 1, t)


@proof
def _spline_length(points: Any, rows: tuple[int, ...], exponent: float, closed: bool) -> Claim:
    from explorer.numerics.interpolation import arc_length  # The window opens without flint.

    return arc_length.of_spline(points.exact[list(rows)], exponent, closed)


@proof
def _b_spline_length(points: Any, rows: tuple[int, ...], knots: tuple[Any, ...]) -> Claim:
    from explorer.numerics.interpolation import arc_length

    return arc_length.of_b_spline(points.exact[list(rows)], knots)


def _require_knots(knots: Array, degree: int) -> None:
    first, last = knots[[degree, -degree - 1]]
    if not np.isfinite(knots[-1] - knots[0]):
        raise InputError("These knots are too far apart for double precision; bring them closer.", parameter="knots")
    if (np.diff(knots) < 0).any():
        raise InputError("Give the knots in rising order; they may repeat.", parameter="knots")
    if first == last:
        ends = f"knot {degree + 1} to knot {len(knots) - degree}"
        raise InputError(f"The curve runs from {ends}; make these two differ.", parameter="knots")
    values, repeats = np.unique(knots, return_counts=True)
    if (repeats > degree + ((values <= first) | (values >= last))).any():
        most = f"Let an inner knot occur at most {degree} times, and an end {degree + 1} times"
        raise InputError(f"{most}; more would break the curve or leave a point out.", parameter="knots")


@lru_cache(maxsize=8)
def _basis(knots: bytes, degree: int, t: bytes) -> tuple[Array, Array]:
    """It stays the same while a point is dragged."""
    return basis_values(np.frombuffer(knots), degree, np.frombuffer(t))


def _combined(controls: Floats, knots: Floats, degree: int, t: Floats) -> Floats:
    values, numbers = _basis(knots.tobytes(), degree, t.tobytes())
    return np.asarray((values[:, None, :] @ controls.take(numbers, axis=0))[:, 0])


def crossings_of(path: Floats) -> Floats | None:
    """The places where segments cross at an angle. Only those that overlap along the wider axis are compared."""
    z, along = path @ [1, 1j], path[:, np.ptp(path, axis=0).argmax()]
    low, high = np.minimum(along[:-1], along[1:]), np.maximum(along[:-1], along[1:])
    order = np.argsort(low)
    counts = np.searchsorted(low[order], high[order], side="right") - np.arange(1, len(low) + 1)
    if counts.sum() > _MOST_PAIRS:
        return None
    first = np.repeat(np.arange(len(low)), counts)
    i, j = order[first], order[first + 1 + np.arange(len(first)) - np.repeat(np.cumsum(counts) - counts, counts)]
    is_apart = (abs(i - j) > 1) & ((abs(i - j) < len(low) - 1) | (abs(z[0] - z[-1]) > 1e-14))
    i, j = i[is_apart], j[is_apart]
    u, v, w = z[i + 1] - z[i], z[j + 1] - z[j], z[j] - z[i]
    turn = (u.conj() * v).imag
    is_angled = abs(turn) > 1e-7 * abs(u * v) + 1e-14 * (abs(u) + abs(v))
    shares = np.array([(w.conj() * v).imag, (w.conj() * u).imag]) / np.where(is_angled, turn, 1)
    # Shifted a little, so that a crossing at a sample counts once.
    is_crossing = is_angled & (abs(shares - 0.5 - 1e-7) < 0.5).all(axis=0)
    found = (z[i] + shares[0] * u)[is_crossing]
    return np.column_stack([found.real, found.imag])


def convex_hull(points: Floats) -> list[int]:
    """The rows of its corners, by Andrew's chains."""
    z, order = (points @ [1, 1j]).tolist(), np.lexsort(points.T[::-1]).tolist()

    def chain(rows: Sequence[int]) -> list[int]:
        kept: list[int] = []
        for i in rows:
            while len(kept) > 1 and ((z[kept[-1]] - z[kept[-2]]).conjugate() * (z[i] - z[kept[-1]])).imag <= 0:
                kept.pop()
            kept.append(i)
        return kept[:-1]

    return chain(order) + chain(order[::-1])


def insertion_place(points: Floats, closed: bool, x: float, y: float) -> int:
    """The row for a new point: on the edge that it lengthens least, or at the end if it is near no edge."""
    z = points @ [1, 1j]
    z = np.append(z, z[: int(closed)])
    distances, edges = abs(z - complex(x, y)), abs(np.diff(z))
    detours = distances[:-1] + distances[1:] - edges
    k = int(detours.argmin())
    return k + 1 if closed or detours[k] < edges[k] / 20 else len(points)


def moved_knot(knots: Floats, degree: int, k: int, t: float) -> tuple[int, float]:
    """Which knot takes which value when the k-th is pulled to t. It leaves its equals, and stops at a neighbour."""
    value = knots[degree] + t * (knots[-degree - 1] - knots[degree])
    k = int(np.flatnonzero(knots == knots[k])[-1 if value > knots[k] else 0].clip(degree + 1, len(knots) - degree - 2))
    return k, float(np.clip(value, knots[k - 1], knots[k + 1]))
