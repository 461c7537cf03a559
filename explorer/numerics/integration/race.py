"""All rules at equal cost, with their error bounds and measured orders (§4.4)."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.integration.composite import PanelRule, composite, panel_rule, rounding_floor
from explorer.numerics.integration.placement import equal_ends
from explorer.numerics.integration.reference import reference
from explorer.numerics.progress import checkpoint

COSTS = (5, 7, 9, 13, 19, 25, 37, 49, 73, 97, 145, 193, 289)
"""From 13 on, nearly all are 12k + 1, which every closed rule can spend in full."""
_HIGHEST_DERIVATIVE = 50


@dataclass(frozen=True)
class Entry:
    """What one rule achieves within a budget."""

    value: float
    evaluations: int
    panels: int
    floor: float
    bound: float
    """inf if f lacks the derivative that it needs, and nan if that derivative is too high to compute."""


def within_budget(name: str, cost: int) -> tuple[PanelRule, int]:
    """The rule and its number of panels. Gauss spends everything on one panel."""
    if name == "gauss":
        return panel_rule(name, cost), 1
    rule = panel_rule(name)
    return rule, (cost - rule.is_closed) // (len(rule.nodes) - rule.is_closed)


@lru_cache(maxsize=1024)
def entry(f: Formula, a: float, b: float, name: str, cost: int) -> Entry:
    checkpoint()
    rule, panels = within_budget(name, cost)
    h = (b - a) / panels
    result = composite(f, equal_ends(a, b, panels), rule)
    floor = rounding_floor(result.x, result.y, np.tile(h * rule.weights, panels))
    return Entry(result.value, result.evaluations, panels, floor, _bound(f, a, b, rule, h))


def _bound(f: Formula, a: float, b: float, rule: PanelRule, h: float) -> float:
    """|C| (b − a) hᵖ max |f⁽ᵖ⁾|, by logarithms."""
    logs = log_derivatives(f, a, b)
    if rule.order >= len(logs):
        return math.inf if logs[-1] == math.inf else math.nan
    log_constant = math.log(abs(rule.constant.numerator)) - math.log(rule.constant.denominator)
    with np.errstate(over="ignore"):
        return float(np.exp(log_constant + math.log(b - a) + rule.order * math.log(h) + logs[rule.order]))


@lru_cache(maxsize=32)
def log_derivatives(f: Formula, a: float, b: float) -> Floats:
    """Of max |f⁽ᵏ⁾| from k = 0 on; inf from the first that is not continuous.

    The samples follow the panels of the reference, and so meet every narrow peak, kink and jump.
    """
    x = _samples(f, a, b)
    most = _HIGHEST_DERIVATIVE if len(x) * len(f.steps) < 15_000 else 6
    with np.errstate(all="ignore"):
        c = f.taylor(x, most + 1)
        sizes = np.abs(c).max(axis=1, keepdims=True)
        # By the mean value theorem, a derivative that moves more than the next one allows has a jump.
        allowed = 2 * np.diff(x) * np.arange(1, most + 2)[:, None] * sizes[1:] + 1e-9 * sizes[:-1] + 1e-290
        leaps = np.abs(np.diff(c[:-1])) > allowed
        jumps = leaps.any(axis=1)
        # Beside a removable singularity, as of (1 − cos x)/x², the values leap by rounding alone.
        jumps[0] = any(_rise(f, x[i], x[i + 1]) > allowed[0, i] for i in np.flatnonzero(leaps[0]))
        jumps |= ~np.isfinite(sizes[:-1, 0])
        logs = np.log(sizes[:-1, 0]) + [math.lgamma(k + 1) for k in range(most + 1)]
    return np.where(np.logical_or.accumulate(jumps), np.inf, logs)


def place_without_series(f: Formula, a: float, b: float, k: int) -> float | None:
    """A place where f has a value but its formula has no Taylor series, so that nothing is known of f⁽ᵏ⁾ there."""
    x = _samples(f, a, b)
    c = f.taylor(x, k)
    return next(iter(x[np.isfinite(c[0]) & np.isnan(c[k])].tolist()), None)


def _samples(f: Formula, a: float, b: float) -> Floats:
    edges = reference(f, a, b).edges
    return np.union1d(np.interp(np.arange(0, len(edges), 1 / 12), np.arange(len(edges)), edges), equal_ends(a, b, 192))


def _rise(f: Formula, left: float, right: float) -> float:
    """|f(right) − f(left)| without rounding in the formula; inf where f has no value."""
    checkpoint()
    rise = float(abs(f.precise(right, 100) - f.precise(left, 100)))
    return math.inf if math.isnan(rise) else rise


def measured_order(resolution: Floats, errors: Floats, floors: Floats) -> tuple[float, bool]:
    """The slope of log error against log resolution, and whether the errors keep to that line.

    It is fitted to the last errors that stand clear of rounding, or to all of them if they scatter; nan if too few do.
    """
    clear = np.flatnonzero(np.isfinite(errors) & (errors > 10 * floors))
    if len(clear) < 3:
        return math.nan, False
    for used in (clear[-5:], clear):
        u, v = np.log(resolution[used]), np.log(errors[used])
        u, v = u - u.mean(), v - v.mean()
        slope = float(u @ v / (u @ u))
        if np.abs(v - slope * u).max() < 0.15:
            return -slope, True
    return -slope, False
