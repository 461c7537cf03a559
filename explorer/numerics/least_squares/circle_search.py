"""The sum of the squared distances from a circle can have several minima. A search for the least, for points of size 1.

It proves nothing: a minimum in a very narrow valley can be missed.
"""

from itertools import islice

import numpy as np

from explorer.numerics.arrays import Array, Floats
from explorer.numerics.least_squares.circle import Circle, gauss_newton_circles
from explorer.numerics.least_squares.householder import norm
from explorer.numerics.progress import checkpoint

_MOST_SCANNED = 200
_MOST_STARTS = 8
_STEPS_AT_A_TIME = 25
_MOST_ROUNDS = 12
_FLATTEST = 1e7
_TIE = 1 - 1e-9


def misfit(points: Floats, circle: Circle | None) -> float:
    """The norm of the distances. None stands for the best straight line, which ever larger circles approach."""
    if circle is None:
        return float(np.linalg.svd(points - points.mean(axis=0), compute_uv=False)[-1])
    return norm(circle.distances(points))


def glanced_circle(points: Floats, local: Circle | None) -> Circle | None:
    """Quick enough for a drag: a second descent only if a coarse scan sees something better than `local`."""
    centres = _polar_grid(8, 16).ravel()
    scanned = _thinned(points)
    start = _around(points, centres[_spreads(scanned, centres).argmin()])
    least = misfit(points, local)
    return local if least <= misfit(points, start) else _best(points, [local, _descended(points, start, 2)])


def least_circle(points: Floats, local: Circle | None) -> Circle | None:
    """The best of `local` and of descents from the hollows of a scan. None if a line is no worse than all of them."""
    scanned, centres = _thinned(points), _polar_grid(48, 96)
    spreads = _spreads(scanned, centres)
    hollows = _is_hollow(spreads)
    starts = [*centres[hollows][spreads[hollows].argsort()[:_MOST_STARTS]], *_bend(points)]
    found = [_descended(scanned, _around(scanned, centre), _MOST_ROUNDS) for centre in starts]
    if len(scanned) < len(points):
        leader = _best(points, [circle for circle in found if circle])
        found = [leader and _descended(points, leader, 2)]
    return _best(points, [None, local, *found])


def _best(points: Floats, circles: list[Circle | None]) -> Circle | None:
    """Of two that are equally good, the earlier."""
    best, least = None, np.inf
    for circle in circles:
        if (size := misfit(points, circle)) < _TIE * least:
            best, least = circle, size
    return best


def _descended(points: Floats, circle: Circle, rounds: int) -> Circle | None:
    """Gauss–Newton creeps where the distances are large, so each round ends with a leap along its last step."""
    for _ in range(rounds):
        checkpoint()
        path = list(islice(gauss_newton_circles(points, circle), _STEPS_AT_A_TIME))
        if not (circle := path[-1]).radius < _FLATTEST:
            return None
        if len(path) < _STEPS_AT_A_TIME:
            break
        here, before = complex(*circle.center), complex(*path[-3].center)
        leaps = here + (here - before) * np.append(0, 2.0 ** np.arange(12))
        circle = _around(points, leaps[_spreads(points, leaps).argmin()])
    return circle


def _thinned(points: Floats) -> Floats:
    if len(points) <= _MOST_SCANNED:
        return points
    return points[np.random.default_rng(0).choice(len(points), _MOST_SCANNED, replace=False)]


def _polar_grid(rings: int, rays: int) -> Array:
    """Centres as complex numbers: evenly spaced among the points, and by curvature far from them."""
    radii = np.tan(np.pi / 2 * (np.arange(rings) + 0.5) / rings)
    return np.asarray(np.outer(radii, np.exp(2j * np.pi * (np.arange(rays) + 0.3) / rays)))


def _spreads(points: Floats, centres: Array) -> Floats:
    """About a given centre the best radius is the mean distance, which leaves the variance."""
    return np.asarray(abs(centres[..., None] - points @ [1, 1j]).var(axis=-1))


def _around(points: Floats, centre: complex) -> Circle:
    return Circle(np.array([centre.real, centre.imag]), float(abs(points @ [1, 1j] - centre).mean()))


def _is_hollow(spreads: Floats) -> Array:
    walled = np.pad(spreads, ((1, 1), (0, 0)), constant_values=np.inf)
    around = [np.roll(walled, (i, j), axis=(0, 1))[1:-1] for i in (-1, 0, 1) for j in (-1, 0, 1)]
    return np.asarray(spreads <= np.min(around, axis=0))


def _bend(points: Floats) -> list[complex]:
    """The centre of curvature of the best parabola along the best line, which may lie far beyond the scan."""
    middle = points.mean(axis=0)
    along = complex(*np.linalg.svd(points - middle, full_matrices=False)[2][0])
    turned = (points - middle) @ [1, 1j] / along
    a, b, c = np.linalg.lstsq(np.vander(turned.real, 3), turned.imag)[0]
    if abs(a) * _FLATTEST < 0.5:
        return []
    return [complex(*middle) + along * (1j * c + (1j - b) * (1 + b * b) / (2 * a))]
