"""How fast a spline on equal pieces, and its derivatives, approach a function (§2.9.1, 2.9.4)."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from explorer.numerics.arrays import Array, Floats
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation.peaks import highest
from explorer.numerics.interpolation.polynomial_bounds import log_derivative_factors
from explorer.numerics.interpolation.spline import Spline
from explorer.numerics.progress import checkpoint

PIECES = 2 ** np.arange(1, 11)
DERIVATIVES = np.arange(4)
_FACTORIALS = np.array([1, 1, 2, 6])
_ROUNDING = 2.0**-52 * np.array([1, 3, 12, 24])
"""About how much S to S‴ move, times hᵏ, when data of size 1 are rounded."""
_CLEAR_OF_ROUNDING = 100
_HALL_MEYER = np.array([5 / 384, 1 / 24, 3 / 8, 1])


@dataclass(frozen=True, eq=False)
class Smoothness:
    sizes: Floats
    """max |f⁽ᵏ⁾| for k = 0 … 4: inf if it is unbounded, and nan if f has no value somewhere."""
    rough: int | None
    """The lowest derivative up to the fourth that is not continuous."""
    ends: Floats
    """f⁽ᵏ⁾ at a and at b, in row k. What is mere rounding is 0."""
    turns: bool
    """Whether f′ has a zero."""


@dataclass(frozen=True, eq=False)
class Study:
    h: Floats
    errors: Floats
    """max |S⁽ᵏ⁾ − f⁽ᵏ⁾| in column k, one row for each h."""
    floors: Floats
    """What rounding alone can cause."""

    @property
    def is_clear(self) -> Array:
        return np.asarray(np.isfinite(self.errors) & (self.errors > _CLEAR_OF_ROUNDING * self.floors))

    def finest(self, k: int) -> int | None:
        """The row of the smallest h at which the error, and that at the h before, stands clear of rounding."""
        rows = np.flatnonzero(self.is_clear[1:, k] & self.is_clear[:-1, k])
        return int(rows[-1]) + 1 if len(rows) else None

    def order(self, k: int) -> float | None:
        """The slope over the last two halvings that stand clear of rounding, or over the only one."""
        if (row := self.finest(k)) is None:
            return None
        halvings = 2 if row >= 2 and self.is_clear[row - 2, k] else 1
        return float(np.log2(self.errors[row - halvings, k]) - np.log2(self.errors[row, k])) / halvings


def smoothness(f: Formula, a: float, b: float) -> Smoothness:
    x = np.linspace(a, b, 1025)
    sizes = np.array([highest(f.derivative(k) if k else f, x).height for k in range(5)])
    if np.isnan(f(x)).any():
        sizes[:] = math.nan
    broken = ~(log_derivative_factors(f, a, b, 4) < math.inf) | ~np.isfinite(sizes)
    ends = f.taylor(np.array([a, b]), 3) * _FACTORIALS[:, None]
    ends[np.abs(ends) < 1e-11 * np.nan_to_num(sizes[:4, None], posinf=0)] = 0
    slopes = f.derivative()(x)
    turns = not (slopes.min() > 1e-11 * sizes[1] or slopes.max() < -1e-11 * sizes[1])
    return Smoothness(sizes, int(broken.argmax()) if broken.any() else None, ends, turns)


def sampled_spline(f: Formula, a: float, b: float, pieces: int, boundary: str) -> Spline:
    """Clamped ends take the slopes of f, or 0 where it has none."""
    x = np.linspace(a, b, pieces + 1)
    return Spline(x, f(x), boundary, _end_slopes(f, a, b))


@lru_cache(maxsize=4)
def _end_slopes(f: Formula, a: float, b: float) -> tuple[float, float]:
    left, right = np.nan_to_num(f.derivative()(np.array([a, b], dtype=float)), posinf=0, neginf=0).tolist()
    return left, right


def largest_errors(spline: Spline, f: Formula) -> Floats:
    """Of S to S‴: from samples in every piece, and then many more in the worst pieces."""

    def errors(pieces: Array, samples: int) -> Floats:
        left, right = spline.x[pieces, None], spline.x[pieces + 1, None]
        # A kink that was typed on a node may lie a few doubles beside it, where f′ is that of the next piece.
        margin = np.minimum(2.0**-49 * np.abs(spline.x[[0, -1]]).max(), (right - left) / 100)
        left, right = left + margin * (pieces[:, None] > 0), right - margin * (pieces[:, None] < count - 1)
        x = np.minimum(left + (right - left) * np.linspace(0, 1, samples), right)
        true = f.taylor(x, 3) * _FACTORIALS[:, None, None]
        return np.asarray(np.fmax.reduce(np.abs(spline.with_derivatives(x) - true), axis=2))

    count = len(spline.x) - 1
    coarse = errors(np.arange(count), max(9, 256 // count + 1))
    worst = np.array(list({*np.argsort(coarse)[:, -2:].ravel().tolist()}))
    return np.asarray(np.maximum(coarse.max(axis=1), errors(worst, 201).max(axis=1)))


def rounding_floors(smooth: Smoothness, a: float, b: float, h: Floats) -> Floats:
    """One row for each h. Rounding x moves f too."""
    value, slope = (size if math.isfinite(size) else 0.0 for size in smooth.sizes[:2])
    return np.asarray(_ROUNDING * (value + slope * max(abs(a), abs(b)) / 2) / h[:, None] ** DERIVATIVES)


def study(f: Formula, a: float, b: float, boundary: str, smooth: Smoothness) -> Study:
    """Halves h again and again."""
    errors = np.empty((len(PIECES), 4))
    for row, pieces in enumerate(PIECES.tolist()):
        checkpoint()
        errors[row] = largest_errors(sampled_spline(f, a, b, pieces, boundary), f)
    errors[:, np.isinf(smooth.sizes[:4])] = math.inf
    h = (b - a) / PIECES
    return Study(h, errors, rounding_floors(smooth, a, b, h))


def expected_order(boundary: str, smooth: Smoothness) -> int:
    """Of the error in S itself, for an f with four continuous derivatives. Each derivative loses one."""
    if boundary == "natural":
        return 2 if smooth.ends[2].any() else 4
    if boundary == "periodic":
        differs = np.abs(smooth.ends[:3, 0] - smooth.ends[:3, 1]) > 1e-11 * smooth.sizes[:3]
        return int(differs.argmax()) if differs.any() else 4
    return {"linear": 2, "monotone": 2 if smooth.turns else 3}.get(boundary, 4)


def error_bounds(boundary: str, smooth: Smoothness, h: Floats) -> Floats | None:
    """For S and each derivative that has one: the course's for linear pieces, Hall and Meyer's for clamped ends.

    A natural spline has the latter too where f″ is 0 at both ends.
    """
    if boundary == "linear" and (smooth.rough is None or smooth.rough > 2):
        return np.asarray(smooth.sizes[2] * np.column_stack([h**2 / 8, h / 2]))
    if boundary in ("clamped", "natural") and smooth.rough is None and expected_order(boundary, smooth) == 4:
        return np.asarray(smooth.sizes[4] * _HALL_MEYER * h[:, None] ** (4 - DERIVATIVES))
    return None
