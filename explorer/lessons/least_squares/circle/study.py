"""Both fits of a circle, and the radius of the linear one as the arc grows."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from explorer.numerics.arrays import Floats
from explorer.numerics.least_squares.circle import (
    Circle,
    Cloud,
    algebraic_circle,
    cloud_of,
    geometric_circle,
    noisy_arc,
)
from explorer.tabular.grid import Grid

_ARC_POINTS = 30
_ARCS = np.array([10, 15, 20, 25, 30, 35, 40, 45, 50, 60, 70, 80, 90, 105, 120, 150, 180, 240, 300, 360.0])


@dataclass(frozen=True, eq=False)
class Fits:
    cloud: Cloud
    linear: Circle | None = None
    geometric: Circle | None = None

    @property
    def digits(self) -> int:
        """As many of the radius as the rounding of the coordinates leaves right."""
        return int(np.clip(-np.log10(self.cloud.blur) - 1, 1, 5))


@lru_cache(maxsize=2)
def fits_of(points: Grid) -> Fits:
    cloud = cloud_of(points.array)
    if cloud.is_collinear:
        return Fits(cloud)
    linear = algebraic_circle(cloud.local)
    geometric = geometric_circle(cloud.local, linear)
    return Fits(cloud, cloud.placed(linear), geometric and cloud.placed(geometric))


@lru_cache(maxsize=4)
def radii_by_arc(noise: float, seed: int) -> Floats:
    return np.array([algebraic_circle(noisy_arc(arc, noise, _ARC_POINTS, seed)).radius for arc in _ARCS])


def passes_through(points: Floats, circle: Circle) -> bool:
    return bool(abs(circle.distances(points)).max() <= 1e-14 * max(circle.radius, abs(points).max()))


def arc_points(arc: float, noise: float, seed: int) -> Grid:
    return Grid(noisy_arc(arc, noise, _ARC_POINTS, seed))


def radii_with(arc: float, fits: Fits, noise: float, seed: int) -> tuple[Floats, Floats]:
    """The arcs and their radii, with the one on show among them."""
    arcs, radii = _ARCS[arc != _ARCS], radii_by_arc(float(noise), seed)[arc != _ARCS]
    k = int(np.searchsorted(arcs, arc))
    return np.insert(arcs, k, arc), np.insert(radii, k, fits.linear.radius if fits.linear else np.nan)
