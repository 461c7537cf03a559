"""Adaptive Simpson: halve a panel until its own error estimate meets its share of the tolerance."""

import math
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

from explorer.numerics.integration.placement import middle
from explorer.numerics.progress import checkpoint

MOST_EVALUATIONS = 20_000
MOST_HALVINGS = 40
Status = Literal["converged", "too deep", "too costly", "undefined"]
Verdict = Status | Literal["halved"]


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
    status: Status
    panels: tuple[Panel, ...]
    """All that were made. Split k, counted from 0, made panels 2k + 1 and 2k + 2."""
    splits: tuple[int, ...]
    """The panels that were halved, in order."""


def adaptive_simpson(f: Callable[[float], float], a: float, b: float, tol: float) -> Adaptation:
    panels, splits, value = list[Panel](), list[int](), 0.0
    status: Status = "converged"
    for i, (panel, verdict) in enumerate(tested_panels(f, a, b, tol)):
        checkpoint()
        panels.append(panel)
        if verdict == "halved":
            splits.append(i)
        else:
            value = math.nan if verdict == "undefined" else value + panel.value
            status = status if verdict == "converged" else verdict
    return Adaptation(value, 5 + 4 * len(splits), status, tuple(panels), tuple(splits))


def tested_panels(f: Callable[[float], float], a: float, b: float, tol: float) -> Iterator[tuple[Panel, Verdict]]:
    """Widest first. The values of those that are not halved add up to the integral."""
    ends = (a, middle(a, b), b)
    waiting, evaluations = deque([examine(f, ends, tuple(map(f, ends)), tol)]), 5
    while waiting and math.isfinite(waiting[0].estimate):
        panel = waiting.popleft()
        x, y = panel.x, panel.y
        if panel.passes:  # |S₂ − S₁|/15 is within its share of tol.
            yield panel, "converged"
        elif evaluations + 4 > MOST_EVALUATIONS:
            yield panel, "too costly"
        elif panel.share <= tol / 2**MOST_HALVINGS or x[1] - x[0] < 4 * math.ulp(x[2]):
            yield panel, "too deep"
        else:
            waiting.append(examine(f, x[:3], y[:3], panel.share / 2))
            waiting.append(examine(f, x[2:], y[2:], panel.share / 2))
            evaluations += 4
            yield panel, "halved"
    yield from ((panel, "undefined") for panel in waiting)


def examine(f: Callable[[float], float], x: tuple[float, ...], y: tuple[float, ...], share: float) -> Panel:
    """Three values of f are known already, so the estimate costs two more."""
    (a, m, b), (fa, fm, fb) = x, y
    left, right = middle(a, m), middle(m, b)
    fl, fr = f(left), f(right)
    S1 = (b - a) / 6 * (fa + 4 * fm + fb)
    S2 = (b - a) / 12 * (fa + 4 * fl + 2 * fm + 4 * fr + fb)
    return Panel((a, left, m, right, b), (fa, fl, fm, fr, fb), S2, (S2 - S1) / 15, share)
