"""The graph with the construction of each step and the place of a failure, and the errors."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.convergence_plot import guide, rounding_level
from explorer.lessons.gestures import parameter_handles
from explorer.lessons.root_finding.roots.iterates import table
from explorer.lessons.root_finding.roots.words import ITERATES, RESULTS, Story
from explorer.model.marks import Band, Bead, Curve, Dots, Graph, Label, Line, Mark, Range, Role, Rule, Segments
from explorer.model.panels import Axis, Plot
from explorer.model.scene import Layout, below, beside
from explorer.numerics.arithmetic import to_float, to_floats
from explorer.numerics.arrays import Floats
from explorer.numerics.root_finding.iteration import Ending
from explorer.numerics.root_finding.methods import Iterate
from explorer.numerics.root_finding.solve import (
    start_names,
)

_TRAIL = 30
_MOST_BOLD = 8
_RUNGS = 8
_LADDER_SHARE = 0.3
_LARGEST = 1e300
_NARROWEST = 1e-13

_TROUBLE = {
    Ending.POLE: "pole",
    Ending.JUMP: "jump",
    Ending.NO_VALUE: "no value",
    Ending.NO_TANGENT: "no tangent",
    Ending.OVERFLOW: "overflow",
    Ending.FALSE_ZERO: "false zero",
    Ending.STUCK: "stuck",
    Ending.NEAR_MISS: "no root",
}


def layout(story: Story, step: int, zoom: bool) -> Layout:
    graph, k = picture(story, step, start_names(story.method), zoom), story.row_at(step)
    if not story.last:
        return graph
    if story.is_bracket:
        return beside(graph, below(table(story, k), _errors(story, k), weights=[3, 2]), weights=[42, 58])
    return beside(graph, below(table(story, k), _errors(story, k), weights=[11, 9]), weights=[61, 39])


def picture(story: Story, step: int, parameters: Sequence[str], zoom: bool) -> Plot:
    """`parameters` names those that the starting points stand for."""
    k = story.row_at(step)
    is_close_up = zoom and step > 0
    x, y = _close_up(story, k) if is_close_up else _overview(story)
    f = story.f
    under: list[Mark] = []
    if story.is_bracket and story.rows:
        floor = y[0] - _LADDER_SHARE * (y[1] - y[0])
        under += _brackets(story, k, (floor, y[0]), first=max(k - 2, 0) if is_close_up else 0)
        y = (floor, y[1])
    under += _trail(story, k, is_over=step == story.last and not is_close_up)
    over = _construction(story.rows[k]) if step > 0 else []
    if step == story.last:
        over += _trouble(story, x, y)
    marks: list[Mark] = [
        Rule(y=[0]),
        *_of_run(under),
        Graph(f, Role.EXACT, label="$f$"),
        *[Dots([], [], label=ITERATES)] * bool(story.last),
        *_of_run([*over, *_names(story, k, x)]),
    ]
    return Plot([*marks, *start_marks(story, step, parameters)], Axis("$x$", x), Axis("$f(x)$", y))


def start_marks(story: Story, step: int, parameters: Sequence[str]) -> list[Mark]:
    starts = to_floats([start.x for start in story.run.starts])
    heights = to_floats([start.fx for start in story.run.starts])
    return [
        Segments(starts, 0, starts, heights, line="dotted", weight="thin", faint=step > 1),
        Dots(starts, heights, Role.EXACT, shape="circle", weight="thin"),
        parameter_handles("start", dict(zip(parameters, starts, strict=True)), 0),
    ]


def _of_run(marks: Sequence[Mark]) -> list[Mark]:
    return [replace(mark, gives_away=ITERATES) for mark in marks]


@lru_cache(maxsize=1)
def _overview(story: Story) -> tuple[Range, Range]:
    """The same at every step. Iterates that fly far off are left out."""
    run = story.run
    places = to_floats([start.x for start in run.starts])
    if not story.is_bracket:
        near = story.x[np.abs(story.x - places[0]) <= 6 * max(1, *np.abs(places))]
        places = np.append(places, near)
        if run.true_root is None:
            # With no root to close in on, the shape of the graph is what explains the run.
            places = np.append(places, [places[0] - 1, places[0] + 1])
    if run.true_root is not None and len(story.rows) > 1:
        places = np.append(places, to_float(run.true_root))
    if not story.is_bracket and run.true_root is not None and (turn := _turn_beside(story, places)) is not None:
        return window(story, np.append(places, turn), 0.1)
    return window(story, places, 0.06 if story.is_bracket else 0.18)


def _turn_beside(story: Story, places: Floats) -> float | None:
    """The nearest turning point of f, if it lies a little outside the run: a start is worth dragging there."""
    x = np.linspace(*spread(np.clip(places, -_LARGEST, _LARGEST), 0.75), 101)
    slopes = np.sign(np.diff(story.f.raw(x)))
    turns: list[int] = (np.flatnonzero(slopes[:-1] * slopes[1:] < 0) + 1).tolist()
    nearest = min(turns, key=lambda i: abs(i - 50), default=50)
    return float(x[nearest]) if abs(nearest - 50) > 24 else None


def _close_up(story: Story, k: int) -> tuple[Range, Range]:
    row = story.rows[k]
    places = to_floats([row.x, *(row.bracket or [x for x, _ in row.through])])
    places = places[np.abs(places) < _LARGEST]
    if not places.size:
        return _overview(story)
    # Any closer, and doubles could not tell one pixel from the next.
    least = max(abs(places[0]) * max(_NARROWEST, 4 * story.arithmetic.unit_roundoff), 1 / _LARGEST)
    return window(story, np.append(places, [places[0] - least, places[0] + least]), 0.3)


def window(story: Story, places: Floats, margin: float) -> tuple[Range, Range]:
    places = np.clip(places, -_LARGEST, _LARGEST)
    x = spread(places, margin)
    samples = story.f.raw(np.linspace(*x, 61))
    samples = np.sort(samples[np.abs(samples) < _LARGEST])
    heights = story.f.raw(places)
    heights = heights[np.abs(heights) < _LARGEST]
    # The extremes are left out, so that a pole does not flatten the rest.
    cut = len(samples) // 8
    body = np.append(samples[cut : len(samples) - cut], 0)
    low, high = spread(np.append(body, heights))
    room = 0.1 * (high - low)
    return x, (min(low - room / 2, -1.3 * room), max(high + room / 2, room))


def _brackets(story: Story, k: int, strip: Range, first: int) -> list[Mark]:
    """The bracket in use as a tint, and the succession of brackets as a ladder below the graph."""
    k = max(k, 0)
    ends = to_floats([row.bracket for row in story.rows[first : k + 1][:_RUNGS]])
    levels = strip[1] - (strip[1] - strip[0]) * (np.arange(len(ends)) + 0.5) / _RUNGS
    a, b = to_floats(story.rows[k].bracket)
    marks: list[Mark] = [
        Band(x=(a, b), role=Role.APPROXIMATION, glide="bracket", faint=True),
        Segments(ends[:, 0], levels, ends[:, 1], levels, Role.GUIDE, label="brackets"),
    ]
    if k - first < _RUNGS:
        marks.append(Segments([a], levels[-1:], [b], levels[-1:], weight="bold", glide="rung"))
    return marks


def model_curve(row: Iterate) -> tuple[Floats, Floats]:
    """The line or parabola whose root is this iterate."""
    if not row.through:
        return np.empty(0), np.empty(0)
    x, y = to_floats(row.through).T
    if row.model == "parabola":
        t = np.linspace(min(*y, 0), max(*y, 0), 60)
        first, last = ((t - y[1]) / (y[i] - y[1]) * ((t - y[2 - i]) / (y[i] - y[2 - i])) for i in (0, 2))
        return x[1] + (x[0] - x[1]) * first + (x[2] - x[1]) * last, t
    x, y = np.array([*x, to_float(row.x)]), np.array([*y, 0])
    ends = [x.argmin(), x.argmax()]
    return x[ends], y[ends]


def _joined(rows: Sequence[Iterate]) -> tuple[Floats, Floats]:
    models = [model_curve(row) for row in rows]
    x, y = (np.concatenate([[], *(part for model in models for part in (model[i], [np.nan]))]) for i in (0, 1))
    return x, y


def _trail(story: Story, k: int, is_over: bool) -> list[Mark]:
    """The earlier steps, paler until the run is over. Of a long run, only the first and the latest."""
    new = range(story.row_at(1), k)
    chosen = sorted({*new[: _TRAIL // 2], *new[-_TRAIL // 2 :]})
    x, fx = story.x[chosen], story.fx[chosen]
    weight: Any = "thin" if is_over and len(chosen) > _MOST_BOLD else "normal"
    return [
        Curve(*_joined([story.rows[i] for i in chosen]), faint=not is_over, weight=weight),
        Segments(x, 0, x, fx, line="dotted", weight="thin", faint=True),
        Dots(x, 0 * x, faint=not is_over, weight="thin" if is_over else "normal"),
    ]


def _construction(row: Iterate) -> list[Mark]:
    x, fx = to_float(row.x), to_float(row.fx)
    marks: list[Mark] = [Segments([x], [0], [x], [fx], line="dotted", glide="rise")]
    if row.through:
        px, py = to_floats(row.through).T
        marks += [
            Curve(*model_curve(row), weight="bold", glide="parabola" if row.model == "parabola" else "line"),
            Segments(px, 0 * py, px, py, line="dotted", glide="posts"),
            Dots(px, py, weight="thin", glide="through"),
        ]
    return [*marks, Dots([x], [0], weight="bold", glide="iterate")]


def _names(story: Story, k: int, x: Range) -> list[Mark]:
    """The current iterate, and the earlier ones that stand clear of those already named."""
    named = [to_float(start.x) for start in story.run.starts]
    labels: list[Mark] = []
    new = range(story.row_at(1), k + 1)
    for i in [*new[-1:], *new[:-1][:_TRAIL]]:
        is_clear = all(abs(story.x[i] - other) > (x[1] - x[0]) / 20 for other in named)
        if x[0] <= story.x[i] <= x[1] and (is_clear or i == k):
            named.append(story.x[i])
            side: Any = "above" if story.fx[i] < -1e-3 * abs(story.fx[0]) else "below"
            labels.append(Label(story.x[i], 0, story.name(i), Role.APPROXIMATION, side=side, glide="name" * (i == k)))
    return labels


def _trouble(story: Story, x: Range, y: Range) -> list[Mark]:
    run, place = story.run, to_float(story.run.place)
    if run.ending in _TROUBLE and np.isfinite(place):
        return [Rule(x=[place], role=Role.ERROR, line="dashed", text=_TROUBLE[run.ending])]
    if run.ending is Ending.SAME_SIGN:
        ends, heights = to_floats([(start.x, start.fx) for start in run.starts]).T
        roots = np.array(story.missed_roots)
        return [
            Segments(ends, 0, ends, heights, Role.ERROR, label="no sign change"),
            Dots(roots, 0 * roots, Role.RIVAL),
        ]
    if run.ending is Ending.LEVEL:
        return [Line(0, 1, story.fx[-1], Role.ERROR, label="zero slope"), Dots(story.x[-1:], story.fx[-1:], Role.ERROR)]
    if run.ending is Ending.CYCLE:
        loop = story.rows[-run.period :][:_TRAIL]
        px, py = to_floats([(row.x, row.fx) for row in loop]).T
        return [
            Curve(*_joined(loop), Role.ERROR, weight="bold", label="cycle"),
            Segments(px, 0, px, py, Role.ERROR, line="dotted", label="cycle"),
        ]
    if run.ending is Ending.RUNAWAY:
        width, height = x[1] - x[0], y[1] - (y[1] - y[0]) / 4
        tail, tip = (x[0] + width / 5, x[0]) if place < x[0] else (x[1] - width / 5, x[1])
        return [
            Segments([tail], [height], [tip], [height], Role.ERROR, arrows=True),
            Label((tail + tip) / 2, height, "runs away", Role.ERROR),
        ]
    return []


def _errors(story: Story, k: int) -> Plot:
    """Without a root to measure against, it shows |f| instead."""
    root, index = story.run.true_root, np.arange(len(story.rows))
    sizes = np.abs(story.fx) if root is None else story.errors
    marks: list[Mark] = []
    if root is not None and story.is_bracket:
        label = "bound" if story.method == "bisection" else "bisection’s bound"
        if story.method == "bisection" and np.any(sizes > 1.001 * story.bisection_bound(index + 1)):
            label = "bound without rounding"
        marks.append(guide(index, story.bisection_bound(index + 1), label=label))
    if root is not None and (floor := story.arithmetic.unit_roundoff * abs(to_float(root))) > 0:
        is_near = bool(np.nanmin(sizes) < 1e4 * floor)
        marks.append(rounding_level(floor, "", fit=is_near))
        if is_near:
            # On the left, since the errors come down to it on the right.
            marks.append(Label(index[-1] / 5, floor, "rounding", Role.GUIDE))
    markers = len(index) <= 25
    if story.row_at(0) < k < len(index) - 1:
        marks.append(Curve(index, sizes, Role.ERROR, markers=markers, faint=True, weight="thin"))
    marks.append(Curve(index[: k + 1], sizes[: k + 1], Role.ERROR, markers=markers))
    seen = np.isfinite(sizes) & (sizes > 0)
    if k >= 0 and seen[k]:
        path = index[seen]
        marks.append(
            Bead("step", path, sizes[seen], path, k, lambda t: {"step": story.step_at(t)}, Role.ERROR, glide="step")
        )
    label = f"$|f({story.letter}_k)|$" if root is None else f"$|{story.letter}_k - x_*|$"
    up = Axis(label, log=True, including=[sizes[seen].min(), sizes[seen].max()] if seen.any() else ())
    return Plot(marks, Axis("$k$", (0, max(len(index) - 1, 1)), integer=True), up, gives_away=RESULTS)
