"""Adaptive Simpson: halve a panel until its own error estimate meets its share of the tolerance."""

import math
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from explorer.numerics.integration.placement import middle
from explorer.numerics.progress import checkpoint

MOST_EVALUATIONS = 20_000
MOST_HALVINGS = 40


@dataclass(frozen=True)
class Panel:
    x: tuple[float, ...]
    """Five equidistant nodes."""
    y: tuple[float, ...]
    value: float
    """S₂: Simpson's rule on each half."""
    estimate: float
    """(S₂ − S₁)/15, for integral minus S₂."""
    share: float
    """Of the tolerance."""

    @property
    def passes(self) -> bool:
        return abs(self.estimate) <= self.share


@dataclass(frozen=True)
class Adaptation:
    value: float
    evaluations: int
    status: Literal["converged", "too deep", "too costly", "undefined"]
    panels: tuple[Panel, ...]
    """All that were made. Split k, counted from 0, made panels 2k + 1 and 2k + 2."""
    splits: tuple[int, ...]
    """The panels that were halved, in order."""


def adaptive_simpson(f: Callable[[float], float], a: float, b: float, tol: float) -> Adaptation:
    x = (a, middle(a, b), b)
    panels = [examine(f, x, tuple(map(f, x)), tol)]
    waiting, splits, value = deque([0]), list[int](), 0.0
    status: Literal["converged", "too deep", "too costly", "undefined"] = "converged"
    while waiting:
        checkpoint()
        panel = panels[i := waiting.popleft()]
        x5, y5 = panel.x, panel.y
        if not math.isfinite(panel.estimate):
            value, status = math.nan, "undefined"
            break
        if panel.passes:
            value += panel.value
        elif 9 + 4 * len(splits) > MOST_EVALUATIONS:
            value, status = value + panel.value, "too costly"
        elif panel.share <= tol / 2**MOST_HALVINGS or x5[1] - x5[0] < 4 * math.ulp(x5[2]):
            value, status = value + panel.value, "too deep"
        else:
            splits.append(i)
            waiting += (len(panels), len(panels) + 1)
            panels.append(examine(f, x5[:3], y5[:3], panel.share / 2))
            panels.append(examine(f, x5[2:], y5[2:], panel.share / 2))
    return Adaptation(value, 5 + 4 * len(splits), status, tuple(panels), tuple(splits))


def examine(f: Callable[[float], float], x: tuple[float, ...], y: tuple[float, ...], share: float) -> Panel:
    """Three values of f are known already, so the estimate costs two more."""
    (a, m, b), (fa, fm, fb) = x, y
    left, right = middle(a, m), middle(m, b)
    fl, fr = f(left), f(right)
    S1 = (b - a) / 6 * (fa + 4 * fm + fb)
    S2 = (b - a) / 12 * (fa + 4 * fl + 2 * fm + 4 * fr + fb)
    return Panel((a, left, m, right, b), (fa, fl, fm, fr, fb), S2, (S2 - S1) / 15, share)
