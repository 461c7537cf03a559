"""The removable singularities of a formula: where they are, their limits, and the Taylor series there."""

import math
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from explorer.numerics.arrays import Floats
from explorer.numerics.formula import precise, taylor
from explorer.numerics.formula.doubles import Compiled
from explorer.numerics.formula.tree import COMPARISONS, Steps
from explorer.numerics.progress import checkpoint

_DOUBLE_DIGITS = 20
_NEIGHBOUR = 2.0**-10
_REACH = 30  # Farther from a gap, its series is no longer the better one.
_NEARLY_POLE = 1e10


class Gaps:
    """Doubles find the suspects, and the slow test in high precision decides."""

    def __init__(self, steps: Steps, compiled: Compiled) -> None:
        self.steps, self.compiled = steps, compiled

    def limits(self, x: Floats, raw: Any) -> dict[float, float]:
        """The limits to use among the points x, where the hardware gave `raw`."""
        found = {point: limit for point, limit in self.hidden.items() if (x == point).any()}
        if np.count_nonzero(np.isfinite(raw)) == np.size(raw):
            return found
        points = np.unique(x[np.isfinite(x) & ~np.isfinite(raw)])
        if (points := points[self._is_singular(points)]).size:
            # Only an isolated failure can be removable.
            h = _step_beside(points)
            with np.errstate(over="ignore"):
                points = points[~(self._is_singular(points - h) & self._is_singular(points + h))]
            points = points[self._is_singular(points, isolated=True)]
        return found | {point: limit for point in points.tolist() if math.isfinite(limit := _limit(self, point))}

    def series(self, x: Floats, n: int, scale: float) -> Floats:
        """The first n coefficients of f(x + scale·t), for a flat array x."""
        with np.errstate(all="ignore"):
            c = taylor.coefficients(self.steps, self.compiled, x, n, scale)
            values = c[0].copy()
            limits = self.limits(x, values)
            for point, limit in limits.items():
                values[x == point], c[:, x == point] = limit, np.nan
            gaps = {
                gap: known
                for gap in sorted({*limits, *self._likely} if n > 1 else ())
                if (np.abs(x - gap) < _REACH).any() and (known := _series_at(self, gap, n, scale)) is not None
            }
            distances = np.abs(np.subtract.outer(list(gaps), x))
            for (gap, known), distance in zip(gaps.items(), distances, strict=True):
                near = (distance == distances.min(axis=0)) & (distance < _REACH) & ~np.isnan(values)
                near &= self._in_piece_of(gap, x)
                c[:, near] = taylor.mended(c[:, near], known, (x[near] - gap) / scale)
        c[0] = values
        return c

    def _in_piece_of(self, gap: float, x: Floats) -> Any:
        """A gap's series is that of the piece to its right, and says nothing of another."""
        places = [k for k, step in enumerate(self.steps) if step.varies and step.node.operator in COMPARISONS]
        if not places:
            return True
        here, beside = self.compiled.values(x), self.compiled.values(np.float64(gap + 1e-12 * max(abs(gap), 1)))
        return np.logical_and.reduce([here[k] == beside[k] for k in places]) | (x == gap)

    @cached_property
    def hidden(self) -> dict[float, float]:
        """Gaps at which rounding yields a finite, wrong value: (x − 1)/sin(πx) gives 0/1e-16 at 1."""
        watched = [
            (k, step)
            for k, step in enumerate(self.steps)
            if step.node.operator in ("/", "tan", "cot", "sec", "csc") and self.steps[step.inputs[-1]].varies
        ]
        if not watched:
            return {}
        points = self._usual_points
        suspect = np.zeros(points.shape, dtype=bool)
        with np.errstate(all="ignore"):
            here, beside = self.compiled.values(points), self.compiled.values(points + _NEIGHBOUR)
            for k, step in watched:
                i = step.inputs[-1]
                suspect |= np.abs(beside[i] / here[i] if step.node.operator == "/" else here[k]) > _NEARLY_POLE
            suspect &= np.abs(here[-1]) < _NEARLY_POLE
        return {
            point: limit
            for point, raw in zip(points[suspect].tolist(), here[-1][suspect].tolist(), strict=True)
            if math.isfinite(limit := _limit(self, point))
            and not math.isclose(limit, raw, rel_tol=1e-12, abs_tol=1e-14)
        }

    @cached_property
    def _usual_points(self) -> Floats:
        """Where people put gaps: at small whole numbers, at multiples of π/2, and at the constants that they type."""
        with np.errstate(all="ignore"):
            values = zip(self.steps, self.compiled.values(np.float64(0)), strict=True)
        points = np.array([*range(11), *np.arange(9) * math.pi / 2, *(v for step, v in values if not step.varies)])
        points = points[np.isfinite(points)]
        return np.array(sorted({*(points + 0.0).tolist(), *(0.0 - points).tolist()}))  # np.unique imports np.ma.

    @cached_property
    def _likely(self) -> list[float]:
        return [*self._usual_points[self._is_singular(self._usual_points)].tolist(), *self.hidden]

    def _is_singular(self, points: Floats, isolated: bool = False) -> Any:
        """Where an operation meets a pole, as 1/0 and ln(0) do, or the border of a piece has no value.

        With `isolated`, an operand that is 0 on both sides too, as one that has underflowed is, does not count.
        """
        with np.errstate(all="ignore"):
            values = self.compiled.values(points)
            sides = [self.compiled.values(points + side * _step_beside(points)) for side in (-1, 1) * isolated]
        singular = np.zeros(points.shape, dtype=bool)
        for step, value in zip(self.steps, values, strict=True):
            if (name := step.node.operator) in COMPARISONS and step.varies:
                singular |= (values[step.inputs[0]] == values[step.inputs[1]]) & np.isnan(values[-1])
            elif step.varies and step.inputs and name not in ("+", "-", "*", "neg", "if"):
                u = values[operand := step.inputs[0 if name == "^" else -1]]
                at_pole = u == 0 if name in ("/", "^") else (u <= 1) & (u == np.rint(u)) & np.isfinite(u)
                if at_pole.any():
                    if sides and self.steps[operand].varies:
                        at_pole = at_pole & ((sides[0][operand] != 0) | (sides[1][operand] != 0))
                    singular |= at_pole & (np.isinf(value) | (name in ("/", "gamma") and np.isnan(value)))
        return singular


def _step_beside(points: Floats) -> Floats:
    return _NEIGHBOUR * np.maximum(1, np.abs(points) * _NEIGHBOUR)


@lru_cache(maxsize=1024)
def _limit(gaps: Gaps, x: float) -> float:
    checkpoint()
    # The shortest decimal is the point meant: (x² − 0.01)/(x − 0.1) has its gap at 1/10.
    return float(precise.limit(gaps.steps, Fraction(repr(x)), _DOUBLE_DIGITS))


@lru_cache(maxsize=256)
def _series_at(gaps: Gaps, x: float, n: int, scale: float) -> Floats | None:
    # A short series rules out a pole far sooner than the limit does.
    short = taylor.at_gap(gaps.steps, gaps.compiled, x, 1, 1.0)
    if short is None or not math.isclose(short[0], _limit(gaps, x), rel_tol=1e-8):
        return None
    return taylor.at_gap(gaps.steps, gaps.compiled, x, n + taylor.SHIFT_TERMS, scale)
