"""Where a method goes from many starts at once. These are samples, and prove nothing."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from explorer.numerics.arrays import Array, Floats
from explorer.numerics.root_finding.systems.system import System, evaluated

Span = tuple[float, float]

OTHER_ROOT, NO_ROOT = -2, -1
_MOST_ROOTS, _MOST_STEPS = 24, 60
_MOST_STARTS = 22_000
_OVERHEAD = 30
"""The operations of a step beside those of the formulas."""
_TURNS = np.arange(240)
_SPIRAL = np.geomspace(0.05, 500, len(_TURNS)) * np.array([np.cos(2.39996 * _TURNS), np.sin(2.39996 * _TURNS)])


@dataclass(frozen=True, eq=False)
class Basins:
    x: Span
    y: Span
    root: Array
    """In rows from the top: a place in `known_roots`, OTHER_ROOT or NO_ROOT."""
    steps: Array


@np.errstate(all="ignore")
def ends(system: System, method: str, x: Floats, y: Floats, tol: float, most: int) -> tuple[Floats, Array]:
    """The point at which each start comes to rest, or nan, and its number of steps. Finished ones drop out."""
    found, steps, left = np.full((2, len(x)), np.nan), np.full(len(x), most), np.arange(len(x))
    f, g = evaluated((system.f, system.g), x, y)
    a, b, c, d = evaluated(system.partials, x, y)
    first = np.broadcast_to(f * f + g * g, x.shape)
    for k in range(1, most + 1):
        det = a * d - b * c
        dx, dy = (b * g - d * f) / det, (c * f - a * g) / det
        x, y, length = x + dx, y + dy, np.broadcast_to(dx * dx + dy * dy, x.shape)
        f, g = evaluated((system.f, system.g), x, y)
        if not (goes_on := (length > tol * tol) & (length < 1e100)).all():
            short = np.flatnonzero(length <= tol * tol)
            rest = _taken(f, short) ** 2 + _taken(g, short) ** 2
            short = short[rest <= first[left[short]] * (1 if k == 1 else 1e-2)]
            found[0, left[short]], found[1, left[short]], steps[left[short]] = x[short], y[short], k
            if not (kept := np.flatnonzero(goes_on)).size:
                break
            left, x, y, f, g = (_taken(part, kept) for part in (left, x, y, f, g))
            if method == "broyden":
                a, b, c, d, dx, dy, length = (_taken(part, kept) for part in (a, b, c, d, dx, dy, length))
        if method == "broyden":
            dx, dy = dx / length, dy / length
            a, b, c, d = a + f * dx, b + f * dy, c + g * dx, d + g * dy
        else:
            a, b, c, d = evaluated(system.partials, x, y)
    return found, steps


def _taken(values: Any, places: Array) -> Any:
    return values[places] if values.ndim else values


@lru_cache(maxsize=16)
def known_roots(system: System) -> Floats:
    """Those nearest to the origin that a spiral of starts finds, one a row. They give the basins their colours."""
    found = ends(system, "newton", _SPIRAL[0], _SPIRAL[1], 1e-6, 28)[0]
    points = (found[0] + 1j * found[1])[np.isfinite(found[0])]
    points, roots = points[np.argsort(abs(points))], list[complex]()
    while points.size and len(roots) < _MOST_ROOTS:
        roots.append(points[0])
        points = points[abs(points - points[0]) > 1e-5 * max(abs(points[0]), 1)]
    return np.array(sorted((round(z.real, 9), round(z.imag, 9)) for z in roots)).reshape(-1, 2)


def nearest_root(roots: Floats, x: Any, y: Any, reach: float) -> Any:
    which, best = np.where(np.isnan(x), NO_ROOT, OTHER_ROOT), np.full(np.shape(x), reach * reach)
    for i, (u, v) in enumerate(roots):
        distance = (x - u) ** 2 + (y - v) ** 2
        which, best = np.where(distance < best, i, which), np.fmin(distance, best)
    return which


def scale_of(roots: Floats) -> float:
    sizes = np.hypot(*roots.T)
    return float(sizes[sizes > 1e-5].min()) if (sizes > 1e-5).any() else 1.0


@lru_cache(maxsize=6)
@np.errstate(all="ignore")
def basins(system: System, method: str, maxit: int, x: Span, y: Span, shape: float, work: float) -> Basins:
    """As finely as `work` operations allow, in a picture that is `shape` times as wide as it is tall.

    Cells at a border are then split in four, unless they are too many.
    """
    roots, most = known_roots(system), min(maxit, _MOST_STEPS)
    scale = scale_of(roots)

    def fates(u: Floats, v: Floats) -> tuple[Array, Array]:
        end, steps = ends(system, method, u.ravel(), v.ravel(), 1e-4 * scale, most)
        return nearest_root(roots, end[0], end[1], 3e-3 * scale).reshape(u.shape), steps.reshape(u.shape)

    def grid(rows: int, columns: int) -> tuple[Floats, ...]:
        return tuple(np.meshgrid(_middles(x, columns), _middles(y, rows)[::-1]))

    is_fine = work > 5e6
    effort = (fates(*grid(8, 8))[1].mean() if is_fine else 10) * (system.operations + _OVERHEAD)
    count = min(work / effort, _MOST_STARTS)
    rows, columns = (max(round((count * side) ** 0.5), 2) for side in (1 / shape, shape))
    root, steps = fates(*grid(rows, columns))
    around = np.pad(root, 1, "edge")
    border = (around[2:, 1:-1] != root) | (around[:-2, 1:-1] != root)
    border |= (around[1:-1, 2:] != root) | (around[1:-1, :-2] != root)
    if is_fine and 0 < border.mean() < 0.3:
        root, steps, border = (it.repeat(2, 0).repeat(2, 1) for it in (root, steps, border))
        u, v = grid(2 * rows, 2 * columns)
        root[border], steps[border] = fates(u[border], v[border])
    return Basins(x, y, root, steps)


def _middles(span: Span, count: int) -> Floats:
    """A hair off the middles of the cells, since on an axis of symmetry J is often singular."""
    return span[0] + (span[1] - span[0]) * (np.arange(count) + 0.5013) / count
