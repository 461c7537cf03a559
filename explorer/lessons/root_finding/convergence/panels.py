"""The pictures of the race. Errors leave the range of a double, so their logarithms are plotted."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.convergence_plot import rounding_level
from explorer.lessons.gestures import parameter_handles
from explorer.lessons.root_finding.convergence.study import (
    Bound,
    Study,
    correct_at,
    places,
)
from explorer.lessons.root_finding.convergence.words import LOOKS, promise_for
from explorer.lessons.stepping import error_cell, iterate_table
from explorer.model.marks import Band, Curve, Dots, Graph, Label, Mark, Role, Rule, Segments
from explorer.model.numerals import power_of_ten, show
from explorer.model.panels import Axis, Cell, Column, LazyRows, Plot, Prose, Table
from explorer.model.scene import Layout, below, beside, or_wide
from explorer.numerics.arithmetic import to_float
from explorer.numerics.formula import Formula
from explorer.numerics.root_finding.race import Lap

_WRITTEN_DIGITS = 36
_BOUND_STYLES: tuple[tuple[Role, Any], ...] = ((Role.EXACT, "dashed"), (Role.ERROR, "dotted"), (Role.GUIDE, "solid"))


def race_view(study: Study, now: int) -> Layout:
    laps, by_cost = study.shown, study.by_cost
    told = [run for run in laps if LOOKS[run.method].title not in study.hidden]
    expected = [_per_place(order, run, by_cost) for run in told if (order := study.expected_order(run))]
    side = below(
        orders_plot(laps, expected, by_cost, now, study.length), starts_plot(study.f, study.shown_starts, laps)
    )
    return beside(errors_plot(laps, by_cost, now, study.length, digits=study.digits), side, weights=(3, 2))


def digits_view(study: Study, now: int) -> Layout:
    table = iterates_table(study.shown[0], study.digits, now)
    growth = digits_plot(study.shown[0], study.digits, now, study.length)
    graph = starts_plot(study.f, study.shown_starts, study.shown)
    tall = below(table, beside(growth, graph), weights=(3, 2))
    return or_wide(tall, beside(table, below(growth, graph), weights=(7, 3)))


def bounds_view(study: Study, now: int) -> Layout:
    bounds, _, near = promise_for(study)
    graph = starts_plot(study.f, study.shown_starts, study.shown, near.radius if near else 0)
    side = below(slack_plot(study.shown[0], bounds, now, study.length), graph)
    return beside(errors_plot(study.shown, False, now, study.length, bounds), side, weights=(3, 2))


def _per_place(order: Any, lap: Lap, by_cost: bool) -> Any:
    """Per evaluation, Newton's order is the square root of that per step."""
    return order ** (0.5 if by_cost and lap.method == "newton" else 1)


def errors_plot(
    laps: Sequence[Lap], by_cost: bool, now: int, length: int, bounds: Sequence[Bound] = (), digits: int = 0
) -> Plot:
    """Given the `digits` in use, the steep parts of the curves of Newton and the secant say how many are correct."""
    marks: list[Mark] = []
    seen = [0.0]
    for lap in (lap for lap in laps if lap.root is not None):
        t, look = places(lap, by_cost), LOOKS[lap.method]
        seen += lap.errors[t <= length].tolist()
        marks.append(Curve(t[t <= now], lap.errors[t <= now], look.role, markers=True, label=look.title))
    for bound, (role, line) in zip(bounds, _BOUND_STYLES, strict=False):
        k = bound.first + np.arange(len(bound.values))
        values = np.maximum(bound.values, max(3 * min(seen) - 10, laps[0].floor))
        marks.append(Curve(k[k <= now], values[k <= now], role, line=line, label=bound.label))
    floors = [lap.floor for lap in laps if lap.outcome == "finished"]
    if floors:
        marks.insert(0, rounding_level(max(floors), ""))
        marks.append(Label(length / 10, max(floors), "rounding", Role.GUIDE))
    # With all six in the race, Illinois runs where the secant's labels would stand.
    for lap in laps[: 1 if len(laps) == len(LOOKS) else 2] if digits else ():
        marks += [label for label in _digit_labels(lap, by_cost, digits) if label.x <= now]
    marks.sort(key=lambda mark: isinstance(mark, Curve) and mark.markers)
    return Plot(marks, _course_axis(by_cost, length), _powers_axis("$|x_k - x_*|$", min(seen), max(seen)))


@lru_cache(maxsize=16)
def _digit_labels(lap: Lap, by_cost: bool, digits: int) -> list[Label]:
    """At the last iterates that rounding has not cut short. Each curve has them on its outer side."""
    if lap.outcome != "finished" or (lap.order or 0) < 1.3:
        return []
    t, role = places(lap, by_cost), LOOKS[lap.method].role
    side: Any = "left" if (lap.method == "newton") != by_cost else "right"
    steep = np.flatnonzero((lap.errors > lap.floor + 2) & (lap.errors < lap.floor + 0.9 * digits))[-4:]
    return [
        Label(
            t[k],
            lap.errors[k],
            f"{correct_at(lap, k, digits)}{' digits' * (k == int(steep[0]))}",
            role,
            side=side,
            gives_away=LOOKS[lap.method].title,
        )
        for k in steep.tolist()
    ]


def _course_axis(by_cost: bool, length: int) -> Axis:
    return Axis("values of $f$ and $f'$" if by_cost else "step $k$", (0, length), integer=True, link="k")


def _powers_axis(label: str, low: float, high: float, count: int = 6) -> Axis:
    spacing = next(n * 10**e for e in range(9) for n in (1, 2, 5) if n * 10**e * count >= high - low)
    low, high = min(low, high - 1), high + (high - low) / 50
    powers = range(spacing * math.ceil(low / spacing), math.floor(high) + 1, spacing)
    return Axis(label, (low, high), ticks={power: power_of_ten(power) for power in powers})


def orders_plot(laps: Sequence[Lap], expected: Sequence[float], by_cost: bool, now: int, length: int) -> Plot | Prose:
    levels = sorted({1.0, *expected} | ({2.0} if max(expected, default=1) == 1 else set()))
    marks: list[Mark] = [Rule(y=levels, line="dashed")]
    for lap in laps:
        t = places(lap, by_cost)[: len(lap.orders)]
        orders = _per_place(lap.orders, lap, by_cost)
        title, _, role = LOOKS[lap.method]
        marks.append(Curve(t[t <= now], orders[t <= now], role, markers=True, weight="thin", gives_away=title))
    top = max(*levels, *(lap.order or 0 for lap in laps if not by_cost), 1.5 if by_cost else 2)
    up = Axis("$p$", (1 - top / 8, 1.12 * top), ticks={level: show(level, 4) for level in levels})
    title = "Order per value" if by_cost else "Observed order"
    if not any(np.isfinite(lap.orders).any() for lap in laps):
        return Prose(_no_order(laps), title=title, gives_away=tuple(LOOKS[lap.method].title for lap in laps))
    return Plot(marks, _course_axis(by_cost, length), up, title=title)


def _no_order(laps: Sequence[Lap]) -> str:
    if all(lap.root is None for lap in laps):
        return "None: no method on show reaches a root, so there are no errors to compare."
    if all(lap.outcome == "finished" for lap in laps if lap.root is not None):
        return "None: the root is reached too soon. An order takes three falling errors above the level of rounding."
    return "None: an order takes three falling errors above the level of rounding, and no method on show has them."


def slack_plot(lap: Lap, bounds: Sequence[Bound], now: int, length: int) -> Plot:
    marks: list[Mark] = [Rule(y=[0])]
    top = 1.0
    for bound, (role, line) in zip(bounds, _BOUND_STYLES, strict=False):
        k = bound.first + np.arange(len(bound.values))
        slack = np.where(lap.errors[k] > lap.floor, bound.values - lap.errors[k], np.nan)
        top = max([top, *slack[np.isfinite(slack)]])
        marks.append(
            Curve(k[k <= now], slack[k <= now], role, line=line, gives_away=(bound.label, LOOKS[lap.method].title))
        )
    up = _powers_axis("factor", 0, min(top, 6), 3)
    return Plot(marks, _course_axis(False, length), up, title="Bound ÷ error")


def digits_plot(lap: Lap, digits: int, now: int, length: int) -> Plot:
    """On this scale a method of order p > 1 climbs a straight line of slope log p."""
    marks: list[Mark] = []
    if lap.root is not None:
        gained, look = (lap.floor + digits - lap.errors)[: now + 1], LOOKS[lap.method]
        gained = np.where(gained > 0.1, gained, np.nan)
        marks.append(Curve(np.arange(len(gained)), gained, look.role, markers=True))
    return Plot(
        marks,
        _course_axis(False, length),
        Axis("digits", (0.5, 1.5 * digits), log=True),
        title="Digits, on a log scale",
    )


def iterates_table(lap: Lap, digits: int, now: int) -> Table:
    def row(k: int) -> list[Any]:
        correct = None if lap.root is None else correct_at(lap, k, digits)
        order = lap.orders[k] if k < len(lap.orders) and np.isfinite(lap.orders[k]) else None
        error = None if lap.root is None or lap.errors[k] <= lap.floor else abs(lap.x[k] - lap.root)
        return [k, Cell(lap.x[k], correct=correct if lap.root else None), correct, error_cell(error), order]

    columns = [
        Column("$k$", align="left"),
        Column("$x_k$", min(digits, _WRITTEN_DIGITS), align="point"),
        Column("correct"),
        Column("error", 2),
        Column("order", 4, align="point"),
    ]
    return iterate_table("iterates", columns, LazyRows(len(lap.x), row), min(now + 1, len(lap.x)))


def starts_plot(f: Formula, starts: Mapping[str, float], laps: Sequence[Lap], radius: float = 0) -> Plot:
    """A bracket slides along the axis, and starting points along the graph. `radius` is the theorems' ε."""
    ends = {name: starts[name] for name in ("a", "b") if name in starts}
    points = {name: starts[name] for name in ("x0", "x1") if name in starts}
    x = np.array(list(points.values()), dtype=float)
    roots = np.array([to_float(lap.root) for lap in laps if lap.root is not None])
    across = spread(list(starts.values()), 0.15) if ends else spread(np.clip([*x, *roots], -1e300, 1e300), 0.6)
    heights = f(x)
    heights = np.where(np.abs(heights) < 1e300, heights, 0)
    body = np.sort(np.nan_to_num(f.raw(np.linspace(*across, 33)), posinf=0, neginf=0))[5:-5]
    marks: list[Mark] = [
        Rule(y=[0]),
        Graph(f, Role.EXACT),
        Dots(roots, 0 * roots, Role.EXACT, shape="circle", weight="thin"),
        Segments(x, 0, x, heights, line="dotted", weight="thin"),
    ]
    if radius:
        marks.insert(0, Band(x=(roots[0] - radius, roots[0] + radius), label=r"within $\varepsilon$"))
    elif ends:
        marks.insert(0, Band(x=(ends["a"], ends["b"]), role=Role.THIRD, faint=True))
    if ends:
        marks.append(parameter_handles("end", ends, 0, Role.THIRD))
    if points:
        marks.append(parameter_handles("start", points, heights))
    up = spread(np.clip([0, *heights, *body], -1e300, 1e300), 0.25)
    return Plot(marks, Axis("$x$", across), Axis("$f$", up), title="The start" + "s" * (len(starts) > 1))
