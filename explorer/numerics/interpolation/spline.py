"""A spline through points in any order, as a function of doubles, with its derivatives and its bending energy."""

import math
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from explorer.numerics.arrays import Array, Floats, Function, times_two_to
from explorer.numerics.errors import InputError
from explorer.numerics.interpolation.spline_pieces import (
    SplineSystem,
    cubic_pieces,
    hermite_pieces,
    linear_pieces,
    monotone_slopes,
)

BOUNDARIES = ("linear", "natural", "clamped", "periodic", "not-a-knot", "monotone")

_NOISE = 2.0**-46
"""A change in S below this share of the largest value is put down to rounding."""
_BLOCK = 8192
"""So many pieces are worked on within the processor's cache."""


class Spline:
    """`slopes` are for clamped ends. Periodic ends tie the last value to the first.

    Beyond the nodes the end pieces carry on, or a periodic spline repeats. The work is done on x and y scaled by powers
    of two, which changes no digit and keeps data of size 1e±300 from overflowing in h³.
    """

    def __init__(
        self, x: ArrayLike, y: ArrayLike, boundary: str = "natural", slopes: tuple[float, float] = (0, 0)
    ) -> None:
        if boundary not in BOUNDARIES:
            raise InputError(f"Choose one of {', '.join(BOUNDARIES)}.")
        nodes = np.asarray(x, dtype=float)
        self.boundary = boundary
        self.order = np.argsort(nodes, kind="stable")
        """Which of the given points each node is."""
        self.x: Floats = nodes[self.order]
        self.y: Floats = np.asarray(y, dtype=float)[self.order]
        if len(nodes) < 2 or (self.x[1:] == self.x[:-1]).any():
            raise InputError("A spline needs at least two points, and no two with the same x.")
        if boundary == "periodic":
            self.y[-1] = self.y[0]
        self._x_power, self._y_power = _power(self.x), _power(self.y)
        self._x, f = times_two_to(self.x, -self._x_power), times_two_to(self.y, -self._y_power)
        self._h, self._inner = np.diff(self._x), self.x[1:-1]
        if boundary == "linear":
            pieces = linear_pieces(self._x, f)
        elif boundary == "monotone":
            pieces = hermite_pieces(self._x, f, monotone_slopes(self._x, f))
        else:
            left, right = np.ldexp(np.array(slopes, dtype=float), self._x_power - self._y_power)
            pieces = cubic_pieces(self._x, f, boundary, (left, right))
        self._pieces = pieces
        self._coefficients = np.array([pieces.a, pieces.b, pieces.c, pieces.d])

    def __call__(self, x: ArrayLike, derivative: int = 0) -> Floats:
        """Algorithm 2.15, with the piece found by bisection. At a node a derivative is the one from the right."""
        place = self._wrapped(x)
        i = self._inner.searchsorted(place, "right")
        values = self._unscaled(
            self._on_pieces(i, np.ldexp(place, -self._x_power) - self._x[i], derivative), derivative
        )
        return values if derivative else np.where(place == self.x[-1], self.y[-1], values)

    def with_derivatives(self, x: Floats) -> Floats:
        """S to S‴ along a new first axis, for x between the ends. Each piece is looked up once for all four."""
        i = self._inner.searchsorted(x, "right")
        t, (a, b, c, d) = np.ldexp(x, -self._x_power) - self._x[i], self._coefficients.take(i, axis=1)
        scaled = ((d * t + c) * t + b) * t + a, (3 * d * t + 2 * c) * t + b, 6 * d * t + 2 * c, 6 * d
        values = np.array([self._unscaled(row, k) for k, row in enumerate(scaled)])
        values[0][x == self.x[-1]] = self.y[-1]
        return values

    def piece(self, x: ArrayLike) -> Array:
        """Which piece gives S(x), from 0."""
        return np.asarray(self._inner.searchsorted(self._wrapped(x), "right"))

    @cached_property
    def is_finite(self) -> bool:
        return bool(np.isfinite(self._coefficients).all())

    @cached_property
    def coefficients(self) -> Floats:
        """One row a piece: a, b, c, d."""
        return np.column_stack([self._unscaled(row, k) for k, row in enumerate(self._coefficients)])

    @cached_property
    def is_noise(self) -> Array:
        """For each of `coefficients`, whether it is nonzero only by as much as rounding could make it."""
        sizes = np.abs(self._coefficients.T)
        nearby = np.abs(self._coefficients[0]) + np.abs(self._on_pieces(np.s_[:], self._h, 0))
        noise = (sizes > 0) & (sizes * self._h[:, None] ** np.arange(4) < _NOISE * nearby[:, None])
        noise[:, 0] = False
        return np.asarray(noise)

    @cached_property
    def system(self) -> tuple[SplineSystem, Floats] | None:
        """The system and its solution in the units of the data, or None where nothing had to be solved."""
        system, unknowns = self._pieces.system, self._pieces.unknowns
        if system is None or unknowns is None or not len(unknowns):
            return None
        below, diagonal, above, corner = (
            np.ldexp(part, self._x_power)
            for part in (system.below, system.diagonal, system.above, float(system.corner))
        )
        g = self._unscaled(system.g, 1)
        return SplineSystem(below, diagonal, above, g, system.first, corner), self._unscaled(unknowns, 2)

    def at_piece_ends(self, derivative: int) -> tuple[Floats, Floats]:
        """A derivative at the left and at the right end of each piece, from inside it."""
        left, right = (self._on_pieces(np.s_[:], t, derivative) for t in (0.0, self._h))
        return self._unscaled(left, derivative), self._unscaled(right, derivative)

    def noise(self, derivative: int) -> float:
        """Below this size a derivative cannot be told from zero."""
        return float(self._unscaled(_NOISE / self._h.mean() ** derivative, derivative))

    def noise_at(self, x: ArrayLike, derivative: int) -> Floats:
        """Like `noise`, but by the size of the piece at x, for data that span many magnitudes."""
        i = self.piece(x)
        size = sum(np.abs(self._coefficients[k, i]) * self._h[i] ** (k - derivative) for k in range(4))
        return self._unscaled(_NOISE * size, derivative)

    @cached_property
    def ranges(self) -> tuple[tuple[float, float], ...]:
        """The least and the greatest of S, S′, S″ and S‴ between the nodes."""
        blocks = np.array([self._ranges_on(i) for i in self._blocks()])
        ends = zip(blocks.min((0, 2)), blocks.max((0, 2)), strict=True)
        return tuple(
            (float(self._unscaled(low, k)), float(self._unscaled(high, k))) for k, (low, high) in enumerate(ends)
        )

    @cached_property
    def jumps(self) -> tuple[float, ...]:
        """The largest of S′, S″ and S‴ at an inner node."""

        def largest(i: slice, k: int) -> float:
            after = math.factorial(k) * self._coefficients[k, 1:][i]
            return float(np.fmax.reduce(abs(after - self._on_pieces(i, self._h[i], k)[: len(after)]), initial=0))

        return tuple(float(self._unscaled(max(largest(i, k) for i in self._blocks()), k)) for k in (1, 2, 3))

    @cached_property
    def integral(self) -> float:
        """From the first node to the last. What cancels to rounding is 0."""
        total, size, widths = 0.0, 0.0, np.diff(self.x)
        for i in self._blocks():
            parts, power = np.empty((len(widths[i]), 4)), widths[i]
            for k, row in enumerate(self._coefficients[:, i]):
                parts[:, k], power = self._unscaled(row, k) * power / (k + 1), power * widths[i]
            total, size = total + parts.sum(), size + np.abs(parts).sum()
        return 0.0 if abs(total) < 2.0**-50 * size else float(total)

    @cached_property
    def is_straight(self) -> bool:
        if not np.abs(np.diff(self._coefficients[1])).max(initial=0) * self._h.min() < _NOISE:
            return False
        return bool((np.abs(self._coefficients[2:]) * [self._h**2, self._h**3]).max() < _NOISE)

    @cached_property
    def bending_energy(self) -> float:
        """∫ S″² over the nodes' interval. A corner makes it infinite."""
        if self.is_straight:
            return 0.0
        if self.boundary == "linear":
            return math.inf
        energy = 0.0
        for i in self._blocks():
            left, right = (self._on_pieces(i, t, 2) for t in (0.0, self._h[i]))
            energy += np.sum(self._h[i] * (left * left + left * right + right * right))
        return float(np.ldexp(energy / 3, 2 * self._y_power - 3 * self._x_power))

    def _wrapped(self, x: ArrayLike) -> Floats:
        place = np.asarray(x, dtype=float)
        if self.boundary != "periodic":
            return place
        a, b = self.x[0], self.x[-1]
        return np.where((a <= place) & (place <= b), place, a + (place - a) % (b - a))

    def _blocks(self) -> list[slice]:
        return [np.s_[k : k + _BLOCK] for k in range(0, len(self._h), _BLOCK)]

    def _ranges_on(self, i: slice) -> list[tuple[float, float]]:
        (_, b, c, d), h = self._coefficients[:, i], self._h[i]
        with np.errstate(all="ignore"):
            q = -(c + np.copysign(np.sqrt(c * c - 3 * b * d), c))
            turning = [[q / (3 * d), b / q], [-c / (3 * d)], [], []]
        ranges = []
        for k, places in enumerate(turning):
            tried: list[Floats | float] = [0.0, h, *(np.fmin(np.fmax(t, 0), h) for t in places)]
            values = np.array([self._on_pieces(i, t, k) for t in tried])
            ranges.append((values.min(), values.max()))
        return ranges

    def _on_pieces(self, i: Array | slice, t: Floats | float, derivative: int) -> Floats:
        coefficients = self._coefficients[:, i] if isinstance(i, slice) else self._coefficients.take(i, axis=1)
        value: Any = 0.0 if derivative < 4 else np.zeros(coefficients.shape[1:])
        for k in range(3, derivative - 1, -1):
            value = value * t + (math.perm(k, derivative) * coefficients[k] if derivative else coefficients[k])
        return np.asarray(value)

    def _unscaled(self, values: ArrayLike, derivative: int) -> Floats:
        return times_two_to(values, self._y_power - derivative * self._x_power)


def largest_error(curve: Function, f: Function, nodes: Floats) -> float:
    """max |f − curve| between the rising nodes: from samples in every gap, and then closer ones round the worst."""
    count = max(4, 1000 // len(nodes))
    share = np.arange(count) / count
    x = np.append(np.outer(nodes[:-1], 1 - share) + np.outer(nodes[1:], share), nodes[-1])
    errors = np.abs(f(x) - curve(x))
    worst = np.argsort(errors)[-8:]
    closer = np.linspace(x[np.maximum(worst - 1, 0)], x[np.minimum(worst + 1, len(x) - 1)], 41).ravel()
    return float(np.append(errors, np.abs(f(closer) - curve(closer))).max())


def _power(values: Floats) -> int:
    return math.frexp(max(values.max(), -values.min()))[1]
