"""What a composite rule really misses: on each panel, and as the panels shrink."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.integration.composite import (
    PanelRule,
    Quadrature,
    composite,
    panel_rule,
    rounding_floor,
    scaled_bound,
)
from explorer.numerics.integration.placement import equal_ends
from explorer.numerics.integration.reference import Reference, reference
from explorer.numerics.progress import checkpoint

PANEL_COUNTS = 2 ** np.arange(13)
_CLEAR = 30
"""An error counts towards the order only if it is this many times the rounding floor."""
_STEADY = 0.1


@dataclass(frozen=True, eq=False)
class Refinement:
    """The rule on 1, 2, 4, … equal panels."""

    h: Floats
    errors: Floats
    """Their sizes; nan where the rule fails or the integral is not known."""
    floors: Floats
    values: Floats | None = None

    def bounds(self, rule: PanelRule, derivative: float) -> Floats:
        """Given the largest size of the derivative in the rule's error."""
        each = [scaled_bound(rule.constant, h, rule.order, derivative) for h in self.h]
        return np.array(np.multiply(each, PANEL_COUNTS))

    def exceeds(self, rule: PanelRule, derivative: float) -> bool:
        return bool((self.errors > 1.001 * self.bounds(rule, derivative) + _CLEAR * self.floors).any())

    @property
    def slopes(self) -> Floats:
        """log₂ of each error over the next; nan where rounding has a say in either."""
        logs = np.log2(np.where(self.errors > _CLEAR * self.floors, self.errors, np.nan))
        return -np.diff(logs)

    @property
    def is_steady(self) -> bool:
        last = self.slopes[np.isfinite(self.slopes)][-2:]
        return len(last) == 2 and bool(abs(last[1] - last[0]) < _STEADY)

    @property
    def order(self) -> float | None:
        """The last slope above the rounding floor, or a fitted one if the errors zigzag to the end."""
        slopes = self.slopes[np.isfinite(self.slopes)]
        if not slopes.size:
            return None
        zigzags = (np.diff(slopes[-6:]) > _STEADY).any() and (np.diff(slopes[-6:]) < -_STEADY).any()
        if not self.is_steady and zigzags and np.isfinite(self.slopes[-2:]).any():
            logs = np.cumsum([0, *slopes[-8:]])
            return float(np.polyfit(np.arange(len(logs)), logs, 1)[0])
        return float(slopes[-1])


def floor_of(result: Quadrature, ends: Floats, rule: PanelRule) -> float:
    return rounding_floor(result.x, result.y, np.diff(ends)[:, None] * rule.weights)


@lru_cache(maxsize=32)
def refinement(f: Formula, a: float, b: float, rule: PanelRule, true: Reference | None = None) -> Refinement:
    true = true or reference(f, a, b)
    errors, floors, values = np.full((3, len(PANEL_COUNTS)), np.nan)
    for k, m in enumerate(PANEL_COUNTS):
        checkpoint()
        ends = equal_ends(a, b, int(m))
        values[k] = (result := composite(f, ends, rule)).value
        if math.isfinite(result.value) and true.status == "sure":
            errors[k], floors[k] = abs(true.value - result.value), floor_of(result, ends, rule) + true.error
    return Refinement((b - a) / PANEL_COUNTS, errors, floors, values)


def panel_integrals(f: Formula, ends: Floats, effort: int = 0) -> tuple[Floats, Floats]:
    """The integral over each panel and how far off it may be; nan where it is not known.

    A Gauss rule of high order is believed where a lower one agrees and the panels add up to the reference. Elsewhere
    the panels are split into two groups with a reference each, at most `effort` times.
    """
    fine, coarse = (composite(f, ends, panel_rule("gauss", n)) for n in (24, 17))
    doubts = np.abs(fine.parts - coarse.parts)
    noise = 1e-15 * np.diff(ends) * np.abs(fine.y).max(axis=1) + np.spacing(np.abs(ends[1:])) * np.ptp(fine.y, axis=1)
    integrals, groups = np.full(len(doubts), np.nan), [(0, len(doubts))]
    while groups:
        checkpoint()
        i, j = groups.pop(0)
        if (true := reference(f, float(ends[i]), float(ends[j]))).status != "sure":
            continue
        allowed = 100 * noise[i:j].sum() + true.error
        if doubts[i:j].sum() <= allowed and abs(fine.parts[i:j].sum() - true.value) <= allowed:
            integrals[i:j] = fine.parts[i:j]
        elif j == i + 1:
            integrals[i], doubts[i] = true.value, true.error
        elif (effort := effort - 1) >= 0:
            groups += [(i, (i + j) // 2), ((i + j) // 2, j)]
    return integrals, doubts + noise
