"""The quick value against which the rules are measured, with an estimate of its own error. `truth` proves it."""

import math
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.integration.gauss import gauss_legendre
from explorer.numerics.integration.improper import diverges, limit_of_sum
from explorer.numerics.integration.subdivision import EPSILON, Panels, subdivide
from explorer.numerics.proof.claim import Claim

OVERFLOWS = "The integral overflows double precision."
_SURE = 1e-9
"""The largest error of a sure value, relative to the integral of |f|."""
_MOST_SINGULARITIES = 40
_MOST_SHELLS = 1100


class Singularity(NamedTuple):
    """A point at which the formula breaks down, and the integral over a stretch round it."""

    x: float
    low: float
    high: float
    value: float


@dataclass(frozen=True)
class Reference:
    value: float
    """nan if the integral is undefined or divergent."""
    error: float
    status: Literal["sure", "unsure", "divergent", "undefined"]
    reason: str = ""
    """A whole sentence, unless the status is sure."""
    size: float = math.nan
    """The integral of |f|, roughly."""
    edges: Floats = field(default_factory=lambda: np.empty(0), compare=False, repr=False)
    """Of panels on which f is smooth or negligible. They crowd at its peaks, kinks and jumps."""
    singularities: tuple[Singularity, ...] = ()
    proof: Claim | None = None
    """What the prover made of it, if anything."""

    @property
    def claim(self) -> Claim:
        return self.proof or Claim(self.value if self.status == "sure" else math.nan)


@lru_cache(maxsize=128)
def reference(f: Formula, a: float, b: float) -> Reference:
    """The integral of f between the doubles a < b."""
    a, b = float(a), float(b)
    with np.errstate(all="ignore"):
        finest = max(min(b - a, 1.0) * 2.0**-60, 1e-320)
        panels = subdivide(f, np.unique([*np.linspace(a, b, 9), min(max(a, 0.0), b)]), finest)
        if np.isinf(panels.error).any():
            return _improper(f, a, b, panels, finest)
        return _verdict(panels, _total(panels.value), float((panels.error + panels.noise).sum()))


def point_masses(f: Formula, a: float, b: float, cuts: Floats) -> tuple[Floats, Floats]:
    """Places and masses whose sums stand for integrals of f times anything that is smooth between the cuts."""
    known = reference(f, a, b)
    edges = np.unique(np.concatenate([known.edges, cuts]))
    t, w = gauss_legendre(20)
    half = np.diff(edges)[:, None] / 2
    with np.errstate(all="ignore"):
        x = (edges[:-1, None] + half * (1 + t)).ravel()
        mass = f.raw(x) * (half * w).ravel()
    mass[~np.isfinite(mass)] = 0
    rest = []
    for point in known.singularities:
        mass[np.abs(x - point.x) < 1e-13 * abs(point.x)] = 0
        rest.append(point.value - mass[(point.low <= x) & (x < point.high)].sum())
    return np.append(x, [point.x for point in known.singularities]), np.append(mass, rest)


def _total(values: Floats) -> float:
    return math.fsum(values.tolist()) if np.abs(values).sum() < 1e308 else float(values.sum())


def _verdict(panels: Panels, value: float, error: float, singularities: tuple[Singularity, ...] = ()) -> Reference:
    edges = np.append(panels.low, panels.high[-1])
    size = max(float(panels.size[np.isfinite(panels.error) & ~panels.lost].sum()), abs(value))
    error += 2 * EPSILON * size
    is_only_noise = size < error < 1e-14 * (edges[-1] - edges[0])
    if not math.isfinite(value + size):
        return Reference(math.nan, math.inf, "unsure", OVERFLOWS, edges=edges)
    if error <= _SURE * size or is_only_noise:
        return Reference(value, error, "sure", "", size, edges, singularities)
    if singularities:
        near = f" near x = {_place(singularities[0].x)}" if len(singularities) == 1 else ""
        reason = f"The integral does not settle{near}, and may diverge."
        error = error if error < 1e-6 * size else math.inf
    elif panels.noise.sum() > error / 4:
        reason = "Rounding in the formula leaves too few digits of the integral."
    else:
        reason = f"The function varies too quickly to follow near x = {_place(panels.low[panels.error.argmax()])}."
    return Reference(value, error, "unsure", reason, size, edges, singularities)


def _improper(f: Formula, a: float, b: float, panels: Panels, finest: float) -> Reference:
    """Where f may be unbounded, the integral is the limit of those that stop short."""
    edges = np.append(panels.low, panels.high[-1])
    gaps = _gaps(panels)

    def failure(status: Literal["unsure", "divergent", "undefined"], reason: str, x: float) -> Reference:
        return Reference(math.nan, math.inf, status, reason.format(_place(x)), edges=edges)

    for low, high in gaps[:_MOST_SINGULARITIES]:
        if high - low > max(64 * np.spacing(max(abs(low), abs(high))), 8 * finest):
            inside = low + (high - low) * np.array([0.4871, 0.1237, 0.8713])
            for x in inside[~np.isfinite(f.raw(inside))].tolist():
                if math.isnan(f.precise(x, 20)):
                    return failure("undefined", "The function has no real value near x = {}.", x)
            if high - low > 1e-4 * (b - a) and not np.isfinite(f.raw(inside)).all():
                return failure("unsure", "The formula has no finite value in double precision near x = {}.", inside[0])

    points = [_simplest(low, high, a, b) for low, high in gaps]
    stops = [a, *((left + right) / 2 for left, right in pairwise(points)), b]
    singularities, error = [], 0.0
    for x, gap, low, high in zip(points[:_MOST_SINGULARITIES], gaps, stops, stops[1:], strict=False):
        nearest = max(4 * (gap[1] - gap[0]), 256 * float(np.spacing(abs(x))))
        value = 0.0
        for end in {low, high} - {x}:
            shells, noise = _shells(f, panels, x, end, nearest)
            if diverges(shells, noise):
                return failure("divergent", "The integral appears to diverge at x = {}.", x)
            part, part_error = limit_of_sum(shells, noise)
            value, error = value + part, error + part_error
        singularities.append(Singularity(x, low, high, value))
    if len(points) > _MOST_SINGULARITIES:
        return failure("unsure", "The function has too many singular points to follow, from x = {} on.", points[0])
    return _verdict(panels, sum(point.value for point in singularities), error, tuple(singularities))


def _gaps(panels: Panels) -> list[tuple[float, float]]:
    """The stretches on which f may be unbounded. Those that all but touch are one."""
    gaps: list[tuple[float, float]] = []
    bad = panels.chosen(np.isinf(panels.error))
    for low, high in zip(bad.low.tolist(), bad.high.tolist(), strict=True):
        if gaps and low - gaps[-1][1] <= 4 * max(high - low, gaps[-1][1] - gaps[-1][0]):
            low = gaps.pop()[0]
        gaps.append((low, high))
    return gaps


def _simplest(low: float, high: float, a: float, b: float) -> float:
    """The point meant by a narrow stretch: an end of the interval, or its shortest decimal."""
    slack = 4 * float(np.spacing(max(abs(low), abs(high))))
    decimals = (float(f"{low / 2 + high / 2:.{digits}e}") for digits in range(17))
    return next((x for x in (a, b, 0.0, *decimals) if low - slack <= x <= high + slack), low)


def _shells(f: Formula, panels: Panels, x: float, end: float, nearest: float) -> tuple[Floats, Floats]:
    """The integrals over the shells from `end` in towards x, and their errors."""
    cuts = x + np.ldexp(end - x, -np.arange(_MOST_SHELLS))
    cuts[0] = end
    cuts = np.unique(cuts[np.abs(cuts - x) >= nearest])
    if len(cuts) < 2:
        return np.empty(0), np.empty(0)
    known = panels.low[(cuts[0] < panels.low) & (panels.low < cuts[-1])]
    finer = subdivide(f, np.union1d(cuts, known), nearest, effort=0.02)
    shell = np.searchsorted(cuts, finer.low, side="right") - 1
    inwards = slice(None, None, -1 if end > x else 1)
    values, errors = (np.bincount(shell, part).astype(float) for part in (finer.value, finer.error + finer.noise))
    return values[inwards], errors[inwards]


def _place(x: float) -> str:
    return f"{x + 0.0:.6g}".replace("-", "−")
