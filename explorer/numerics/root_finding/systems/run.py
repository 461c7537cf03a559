"""Runs a method, and says how it ended. A short step alone is no root: it also happens beside a pole."""

import math
from dataclasses import dataclass
from itertools import islice

import numpy as np

from explorer.numerics.arrays import Floats
from explorer.numerics.progress import checkpoint
from explorer.numerics.root_finding.systems.algorithms import METHODS, Field, newton_system

_EPS = 2.0**-52
_NOISE = 1e-6
"""Relatively, how far rounding may blur a double root."""
_NUDGES = _NOISE * np.array([[1, 0.37], [-1, -0.37], [0.41, -1], [-0.41, 1]])
_LONGEST_CYCLE, _MOST_POLISHING = 8, 100


@dataclass(frozen=True, eq=False)
class Run:
    status: str
    """`converged`, `singular`, `undefined`, `cycle`, `stalled`, `diverged` or `max-iterations`."""
    iterates: Floats
    """One row for each, from the start on."""
    residuals: Floats
    matrices: Floats
    limit: Floats | None = None
    """The root that it converged to, as well as doubles tell."""
    period: int = 0

    @property
    def root(self) -> tuple[float, ...] | None:
        return tuple(self.iterates[-1].tolist()) if self.status == "converged" else None

    @property
    def iterations(self) -> int:
        return len(self.iterates) - 1


@np.errstate(all="ignore")
def run(method: str, F: Field, J: Field, start: Floats, tol: float, maxit: int) -> Run:
    rows, path, status, limit, period = [], [], "max-iterations", None, 0
    step = math.inf
    for z, Fz, matrix in islice(METHODS[method](F, J, start), maxit + 1):
        checkpoint()
        point = z.tolist()
        if not math.isfinite(math.hypot(*point)):
            status = "diverged"
            break
        rows.append((z, Fz, matrix))
        path.append(point)
        before, step = step, math.dist(*path[-2:]) if len(path) > 1 else math.inf
        least = min(max(math.hypot(*it) for it in path[:3]), 1)
        size = math.hypot(*point)
        is_stuck = step <= 4 * _EPS * size or before <= step <= _NOISE * max(size, least * _NOISE)
        if step <= tol or is_stuck or not Fz.any():
            reach = max(tol, _NOISE * max(size, least) if is_stuck or not Fz.any() else 0)
            if (limit := _root_near(F, J, z, reach, least)) is not None:
                status = "converged"
                break
        if obstacle := "stalled" if step == 0 and Fz.any() else _obstacle(Fz, matrix):
            status = obstacle
            break
        if period := _period(path):
            status = "cycle"
            break
    if status in ("singular", "undefined", "max-iterations") and _runs_away(path):
        status = "diverged"
    iterates, residuals, matrices = map(np.array, zip(*rows, strict=True))
    return Run(status, iterates, residuals, matrices, limit, period)


def _obstacle(Fz: Floats, matrix: Floats) -> str:
    """Why no step can be taken. Singular means as far as rounding can tell, whatever the units."""
    (a, b), (c, d) = matrix.tolist()
    if not all(map(math.isfinite, (a, b, c, d, *Fz.tolist()))):
        return "undefined"
    first, second = max(abs(a), abs(b)) or 1, max(abs(c), abs(d)) or 1
    ad, bc = (a / first) * (d / second), (b / first) * (c / second)
    is_flat = abs(ad - bc) <= 4 * _EPS * (abs(ad) + abs(bc)) or min(first, second) < 1e-300
    return "singular" if is_flat or not np.linalg.slogdet(matrix).sign else ""  # A pivot may underflow to 0.


def _root_near(F: Field, J: Field, z: Floats, reach: float, least: float) -> Floats | None:
    """Where Newton's method comes to rest from z, if that is within reach and looks like a root."""
    last, step = z, math.inf
    for k, (point, Fz, Jz) in enumerate(islice(newton_system(F, J, z), _MOST_POLISHING)):
        size = math.hypot(*point)
        if not math.dist(point, z) <= reach:
            return None
        before, step, last = step, math.dist(point, last) if k else math.inf, point
        scale = max(size, least)
        if not Fz.any() or step <= 4 * _EPS * max(size, least * _EPS) or before <= step <= _NOISE * scale / 10:
            break
        if _obstacle(Fz, Jz):
            if step <= _NOISE * scale / 10:
                break
            return None
    else:
        if step > _NOISE * scale:
            return None
    # Beside a pole the values fall off, and where they have underflowed they stay 0.
    around = np.fmax.reduce([np.abs(F(last + nudge)) for nudge in _NUDGES * (scale or 1)])
    return last if np.all(np.abs(Fz) < around) else None


def _period(path: list[list[float]]) -> int:
    """Of a cycle that the last two points both repeat."""
    for period in range(2, min(_LONGEST_CYCLE, len(path) - 2) + 1):
        near = 1e-10 * math.dist(path[-1], path[-2])
        if math.dist(path[-1], path[-1 - period]) < near and math.dist(path[-2], path[-2 - period]) < near:
            return period
    return 0


def _runs_away(path: list[list[float]]) -> bool:
    sizes = [math.hypot(*point) for point in path]
    return len(sizes) > 4 and sizes[-4:] == sorted(sizes[-4:]) and sizes[-1] > 1e8 * max(sizes[0], sizes[-4] / 1e7, 1)
