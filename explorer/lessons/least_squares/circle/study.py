"""Both fits of a circle, and the radius of the linear one as the arc grows."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from explorer.numerics.arrays import Floats
from explorer.numerics.least_squares.circle import (
    Circle,
    Cloud,
    algebraic_circle,
    circle_system,
    cloud_of,
    geometric_circle,
    noisy_arc,
)
from explorer.numerics.least_squares.circle_search import glanced_circle, least_circle, misfit
from explorer.numerics.proof.effort import proof
from explorer.tabular.grid import Grid

_ARC_POINTS = 30
_ARCS = np.array([10, 15, 20, 25, 30, 35, 40, 45, 50, 60, 70, 80, 90, 105, 120, 150, 180, 240, 300, 360.0])


@dataclass(frozen=True, eq=False)
class Fits:
    cloud: Cloud
    linear: Circle | None = None
    geometric: Circle | None = None
    """The best that was found by the true distances."""
    local: Circle | None = None
    """Where Gauss–Newton steps from the linear fit end, if that is clearly worse."""

    @property
    def digits(self) -> int:
        """As many of the radius as the rounding of the coordinates leaves right."""
        return int(np.clip(-np.log10(self.cloud.blur) - 1, 1, 5))


def fits_of(points: Grid) -> Fits:
    return _searched_fits(points) or _quick_fits(points)


@lru_cache(maxsize=2)
def _first_descent(points: Grid) -> tuple[Cloud, Circle | None, Circle | None]:
    """The linear fit and the minimum that it leads to, both in the cloud's own coordinates."""
    cloud = cloud_of(points.array)
    if cloud.is_collinear:
        return cloud, None, None
    linear = algebraic_circle(cloud.local)
    return cloud, linear, geometric_circle(cloud.local, linear)


def _quick_fits(points: Grid) -> Fits:
    cloud, linear, local = _first_descent(points)
    return _placed(cloud, linear, local, linear and glanced_circle(cloud.local, local))


@proof
def _searched_fits(points: Grid) -> Fits:
    cloud, linear, local = _first_descent(points)
    return _placed(cloud, linear, local, linear and least_circle(cloud.local, local))


def _placed(cloud: Cloud, linear: Circle | None, local: Circle | None, best: Circle | None) -> Fits:
    fits = Fits(cloud, linear and cloud.placed(linear), best and cloud.placed(best))
    if not (local and best) or abs(local.radius / best.radius - 1) < 0.01:
        return fits
    is_worse = misfit(cloud.local, local) > (1 + 1e-6) * misfit(cloud.local, best) + 1e-12 * best.radius
    return replace(fits, local=cloud.placed(local)) if is_worse else fits


@lru_cache(maxsize=4)
def radii_by_arc(noise: float, seed: int) -> Floats:
    """Those of `algebraic_circle`, by LAPACK, which is quicker."""
    systems = map(circle_system, noisy_arc(_ARCS[:, None], noise, _ARC_POINTS, seed))
    c1, c2, c3 = np.transpose([np.linalg.lstsq(A, b)[0] for A, b in systems])
    return np.asarray(np.sqrt(c3 + c1**2 + c2**2))


def passes_through(points: Floats, circle: Circle) -> bool:
    return bool(abs(circle.distances(points)).max() <= 1e-14 * max(circle.radius, abs(points).max()))


def arc_points(arc: float, noise: float, seed: int) -> Grid:
    return Grid(noisy_arc(arc, noise, _ARC_POINTS, seed))


def radii_with(arc: float, fits: Fits, noise: float, seed: int) -> tuple[Floats, Floats]:
    """The arcs and their radii, with the one on show among them."""
    arcs, radii = _ARCS[arc != _ARCS], radii_by_arc(float(noise), seed)[arc != _ARCS]
    k = int(np.searchsorted(arcs, arc))
    return np.insert(arcs, k, arc), np.insert(radii, k, fits.linear.radius if fits.linear else np.nan)
