"""The coefficients of a spline's pieces (§2.9), in the arithmetic of the arrays that are given.

The nodes x rise. On [x_i, x_(i+1)] the spline is a_i + b_i t + c_i t² + d_i t³ with t = x − x_i.
"""

from dataclasses import dataclass

import numpy as np

from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.linear_systems.tridiagonal import dense_tridiagonal, solve_cyclic, solve_tridiagonal

Slopes = tuple[Scalar, Scalar]


@dataclass(frozen=True, eq=False)
class SplineSystem:
    """A c = g for those c_i = S″(x_i)/2 that the ends leave unknown."""

    below: Array
    diagonal: Array
    above: Array
    g: Array
    first: int
    """The node of the first unknown, from 0."""
    corner: Scalar = 0
    """Added at the top right and the bottom left; only periodic ends have one."""

    def solve(self) -> Array:
        if self.corner:
            return solve_cyclic(self.below, self.diagonal, self.above, self.corner, self.g)
        return solve_tridiagonal(self.below, self.diagonal, self.above, self.g)

    def dense(self) -> Array:
        matrix = dense_tridiagonal(self.below, self.diagonal, self.above)
        matrix[0, -1] += self.corner
        matrix[-1, 0] += self.corner
        return matrix


@dataclass(frozen=True, eq=False)
class Pieces:
    a: Array
    b: Array
    c: Array
    d: Array
    system: SplineSystem | None = None
    unknowns: Array | None = None
    """The solution of the system."""


def linear_pieces(x: Array, f: Array) -> Pieces:
    """Algorithm 2.11."""
    h = np.diff(x)
    return Pieces(f[:-1], np.diff(f) / h, h * 0, h * 0)


def cubic_pieces(x: Array, f: Array, boundary: str = "natural", slopes: Slopes = (0, 0)) -> Pieces:
    """Algorithm 2.14, for natural, clamped, periodic or not-a-knot ends. Periodic ends need f_1 = f_n."""
    h = np.diff(x)
    s = np.diff(f) / h
    system = spline_system(h, s, boundary, slopes)
    c = unknowns = system.solve()
    if boundary == "periodic":
        c = np.append(c, c[0])
    elif boundary == "not-a-knot" and len(x) > 2:
        c = np.concatenate([[_outer_c(h, s, c)], c, [_outer_c(h[::-1], -s[::-1], c[::-1])]])
    elif boundary != "clamped":
        c = np.concatenate([h[:1] * 0, c, h[:1] * 0])
    b = s - h * (2 * c[:-1] + c[1:]) / 3
    d = np.diff(c) / (3 * h)
    return Pieces(f[:-1], b, c[:-1], d, system, unknowns)


def spline_system(h: Array, s: Array, boundary: str, slopes: Slopes = (0, 0)) -> SplineSystem:
    """The rows (2.25), closed by the end conditions. h holds the widths, and s the slopes of the chords."""
    if boundary == "clamped":
        widths = np.concatenate([[0], h, [0]]).astype(h.dtype)
        chords = np.concatenate([slopes[:1], s, slopes[1:]]).astype(s.dtype)
        return SplineSystem(h, 2 * (widths[:-1] + widths[1:]), h, 3 * np.diff(chords), first=0)
    if boundary == "periodic":
        return SplineSystem(h[:-1], 2 * (np.roll(h, 1) + h), h[:-1], 3 * (s - np.roll(s, 1)), first=0, corner=h[-1])
    below, diagonal, above, g = h[1:-1].copy(), 2 * (h[:-1] + h[1:]), h[1:-1].copy(), 3 * np.diff(s)
    if boundary == "not-a-knot" and len(g) == 1:
        diagonal = 3 * (h[:-1] + h[1:])  # One parabola: c_1 = c_2 = c_3.
    elif boundary == "not-a-knot" and len(g) > 1:
        # d_1 = d_2 removes c_1 from the first row, and likewise c_n from the last.
        diagonal[0], above[0], g[0] = h[0] + 2 * h[1], h[1] - h[0], g[0] * h[1] / (h[0] + h[1])
        diagonal[-1], below[-1], g[-1] = h[-1] + 2 * h[-2], h[-2] - h[-1], g[-1] * h[-2] / (h[-1] + h[-2])
    return SplineSystem(below, diagonal, above, g, first=1)


def _outer_c(h: Array, s: Array, inner: Array) -> Scalar:
    """c_1 of a not-a-knot spline from c_3, in a form that is accurate however unequal the widths are."""
    return inner[0] if len(inner) == 1 else (3 * (s[1] - s[0]) - (2 * h[0] + h[1]) * inner[1]) / (h[0] + 2 * h[1])


def hermite_pieces(x: Array, f: Array, slopes: Array) -> Pieces:
    """The cubics that take the given value and slope at each node."""
    h = np.diff(x)
    s = np.diff(f) / h
    left, right = slopes[:-1] - s, slopes[1:] - s
    return Pieces(f[:-1], slopes[:-1], -(2 * left + right) / h, (left + right) / h / h)


def monotone_slopes(x: Array, f: Array) -> Array:
    """Fritsch and Butland's slopes, with which no piece leaves the range of its two values."""
    h = np.diff(x)
    s = np.diff(f) / h
    if len(s) == 1:
        return np.repeat(s, 2)
    slopes = np.append(s, s[-1]) * 0
    # Level where the data turn; elsewhere a weighted harmonic mean of the two chords.
    i = np.flatnonzero(((s[:-1] > 0) & (s[1:] > 0)) | ((s[:-1] < 0) & (s[1:] < 0)))
    before, after = h[i] + 2 * h[i + 1], 2 * h[i] + h[i + 1]
    slopes[i + 1] = (before + after) / (before / s[i] + after / s[i + 1])
    slopes[0], slopes[-1] = _end_slope(h, s), _end_slope(h[::-1], s[::-1])
    return slopes


def _end_slope(h: Array, s: Array) -> Scalar:
    """That of the parabola through three points, kept between 0 and three times the chord's."""
    slope = ((2 * h[0] + h[1]) * s[0] - h[0] * s[1]) / (h[0] + h[1])
    return sorted([s[0] * 0, slope, 3 * s[0]])[1]
