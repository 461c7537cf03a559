"""Where a formula in two unknowns changes its sign by passing through 0, and not by a pole or a jump."""

from functools import lru_cache, reduce

import numpy as np

from explorer.numerics.arrays import Floats
from explorer.numerics.formula.plane import PlaneFormula

_WORK = 2_000_000
_HALVINGS = 7


@lru_cache(maxsize=12)
@np.errstate(all="ignore")
def zero_curve(f: PlaneFormula, x: tuple[float, float], y: tuple[float, float]) -> tuple[Floats, Floats]:
    """Its points in this rectangle, with nan between its branches."""
    from contourpy import contour_generator

    count = int(np.clip((_WORK / len(f.steps)) ** 0.5, 40, 180))
    # The grid overhangs unevenly, so that no line of it lies on an axis, where zeros and poles like to be.
    cell = np.array([x[1] - x[0], y[1] - y[0]]) / (count - 2)
    corner = np.array([x[0], y[0]]) - cell * (0.382, 0.447)
    u, v = (corner + cell * np.arange(count)[:, None]).T
    heights = np.clip(f(u[None, :], v[:, None]), -1e300, 1e300)
    if not (heights < 0).any() or not (heights > 0).any():
        return np.empty(0), np.empty(0)
    places = np.asarray(contour_generator(z=heights, line_type="ChunkCombinedNan").lines(0)[0][0], dtype=float)
    if places.ndim != 2:
        return np.empty(0), np.empty(0)
    points = corner + cell * places
    if not f.is_continuous:
        points = _crossings(f, corner + cell * np.floor(places + 1e-9), corner + cell * np.ceil(places - 1e-9))
    return points[:, 0], points[:, 1]


def _crossings(f: PlaneFormula, low: Floats, high: Floats) -> Floats:
    """Bisects each edge. Towards a zero the values shrink, while at a jump they stay and at a pole they grow."""
    is_positive, sizes = f(*low.T) > 0, []
    for _ in range(2):
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            is_low = ((f(*middle.T) > 0) == is_positive)[:, None]
            low, high = np.where(is_low, middle, low), np.where(is_low, high, middle)
        sizes.append(np.abs(f(*low.T)) + np.abs(f(*high.T)))
    rounding = 1e-13 * reduce(np.fmax, map(np.abs, f.compiled.values(*low.T)))
    is_zero = np.isfinite(sizes[1]) & (sizes[1] <= np.fmax(0.6 * sizes[0], rounding))
    return np.where(is_zero[:, None], (low + high) / 2, np.nan)
