"""The ground under a run in the plane: basins and zero curves, worked out afresh for whatever is in view."""

import math
from functools import lru_cache, partial
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from explorer.model.marks import Curve, Dots, Image, Label, Mark, Range, Role, View, Zoomed, series
from explorer.numerics.formula.plane import PlaneFormula
from explorer.numerics.proof.effort import proof
from explorer.numerics.root_finding.systems.basins import NO_ROOT, Basins, basins, known_roots
from explorer.numerics.root_finding.systems.system import System
from explorer.numerics.root_finding.systems.zero_curves import zero_curve

Dash = Literal["solid", "dashed"]

LINES: tuple[Dash, Dash] = ("solid", "dashed")
"""Of the first equation and of the second."""
BASINS = "basins"
_ROLES = (*map(series, (1, 2, 0, 3, 4, 5)), Role.GUIDE, Role.ERROR)
"""The last two are those of OTHER_ROOT and NO_ROOT, whose numbers are −2 and −1."""
_ROUGH, _FINE = 1.5e6, 1e7
"""Operations for the basins while an equation is changing, and afterwards."""
_MOST_FRAMED = 9
"""More roots than these are likely to repeat without end."""


def ground(system: System, method: str, maxit: int) -> list[Mark]:
    return list(_ground(system, method, maxit, _FINE if _has_rested(system) else _ROUGH))


@lru_cache(maxsize=4)
def _ground(system: System, method: str, maxit: int, work: float) -> list[Mark]:
    marks: list[Mark] = []
    for name, f, line in zip("fg", (system.f, system.g), LINES, strict=True):
        label = f"${name} = 0$"
        marks += [Curve([], [], Role.EXACT, label=label, line=line), Zoomed(partial(_curve, f, line), label=label)]
    marks += [
        Dots([x], [y], _ROLES[i % 6], shape="diamond", gives_away=BASINS)
        for i, (x, y) in enumerate(known_roots(system))
    ]
    key = Image(np.empty((0, 0)), (0, 1), (0, 1), label=BASINS, fit=False)
    return [Zoomed(partial(_basins, system, method, maxit, work), gives_away=BASINS), *marks, key]


def home(system: System, points: ArrayLike) -> tuple[Range, Range, bool]:
    """Ranges round the origin that hold the nearest roots and these points, and whether one scale serves both."""
    roots = known_roots(system)
    sizes = np.hypot(*roots.T)
    near = np.abs(roots[np.argsort(sizes)[: 2 if len(roots) > _MOST_FRAMED else None]])
    near = near[np.hypot(*near.T) <= 10 * min(sizes[sizes > 1e-5], default=1)]
    reach = 1.4 * near.max(axis=0, initial=0)
    is_equal = bool(reach.min() < 1e-5 or reach.max() < 12 * reach.min())
    reach = np.full(2, reach.max() if reach.max() > 1e-5 else 3) if is_equal else reach
    reach = 2 ** (np.ceil(3 * np.log2(reach)) / 3)  # So that it seldom moves with a slider.
    x, y = (
        (min(-half, 1.1 * it.min()), max(half, 1.1 * it.max()))
        for half, it in zip(reach, np.clip(points, -1e299, 1e299).T, strict=True)
    )
    return x, y, is_equal


@proof
def _has_rested(system: System) -> bool:
    return True


def _snapped(span: Range) -> Range:
    """A little wider, with ends that stay the same through a small pan or zoom."""
    unit = 2.0 ** (math.floor(math.log2(max(span[1] - span[0], 1e-290))) - 3)
    return math.floor(span[0] / unit) * unit, math.ceil(span[1] / unit) * unit


def _curve(f: PlaneFormula, line: Dash, view: View) -> list[Mark]:
    return [Curve(*zero_curve(f, _snapped(view.x), _snapped(view.y)), Role.EXACT, line=line)]


def _basins(system: System, method: str, maxit: int, work: float, view: View) -> list[Mark]:
    shape = max(round(view.width / max(view.height, 1), 1), 0.1)
    return _picture(basins(system, method, maxit, _snapped(view.x), _snapped(view.y), shape, work))


@lru_cache(maxsize=4)
def _picture(found: Basins) -> list[Mark]:
    """Deep where a root is reached quickly, pale where slowly."""
    arrived = found.root != NO_ROOT
    quick = max(np.percentile(found.steps[arrived], 5), 3) if arrived.any() else 1
    strength = np.where(arrived, np.clip(0.34 * (quick / found.steps) ** 0.8, 0.1, 0.4), 0.2)
    colours = np.where(found.root >= 0, found.root % 6, found.root % len(_ROLES))
    return [Image(colours, found.x, found.y, roles=_ROLES, strength=strength), *_no_root(found)]


def _no_root(found: Basins) -> list[Mark]:
    """Names a wide area from which no root is reached, away from the edges."""
    rows, columns = (side // 16 for side in found.root.shape)
    blocks = (found.root[: 16 * rows, : 16 * columns] == NO_ROOT).reshape(16, rows, 16, columns)
    if not rows * columns or not (full := np.argwhere(blocks.all(axis=(1, 3))[2:-2, 2:-2])).size:
        return []
    down, across = (full[len(full) // 3] + 2.5) * (rows, columns) / found.root.shape
    (left, right), (low, high) = found.x, found.y
    x, y = left + across * (right - left), high - down * (high - low)
    return [Label(x, y, "no root reached", Role.ERROR, side="centre")]
