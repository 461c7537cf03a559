"""The pictures of the lesson on adaptive Simpson."""

import numpy as np

from explorer.lessons.gestures import short_within
from explorer.lessons.integration.adaptive.study import History
from explorer.lessons.integration.adaptive.words import ACCEPTED, EQUAL, ESTIMATED, TRUE
from explorer.lessons.integration.plotting import heights, interval_axis, interval_handles, landmarks
from explorer.model.marks import Band, Curve, Dots, Graph, Handles, Mark, Polygons, Role, Rule, Segments
from explorer.model.numerals import show
from explorer.model.panels import Axis, Cell, Column, LazyRows, Plot, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Layout, below, beside
from explorer.numerics.arrays import Array, Floats

_MOST_DOTS = 130
_MOST_CURVED = 200


def _parabolas(points: int) -> tuple[Floats, Floats]:
    """Places in [0, 1], and the matrix that takes a panel's five values to its two parabolas there."""
    s = np.linspace(0, 1, points)
    basis = np.zeros((5, 2 * points - 1))
    basis[:3, :points] = basis[2:, points - 1 :] = (1 - s) * (1 - 2 * s), 4 * s * (1 - s), s * (2 * s - 1)
    return np.linspace(0, 1, 2 * points - 1), basis


_CURVED, _STRAIGHT = _parabolas(13), _parabolas(3)


def _panel_marks(x: Floats, y: Floats, role: Role, label: str) -> list[Mark]:
    """The panels under these tops as one shape, which is much quicker to paint than one for each."""
    left, right, gap = x[:, :1], x[:, -1:], np.full((len(x), 1), np.nan)
    # A neighbour of the same kind continues the top, and draws the wall between the two.
    is_last = np.append(right[:-1] != left[1:], True)
    drawn = np.ones((len(x), x.shape[1] + 1), dtype=bool)
    drawn[:, -1] = drawn[:, -2] = is_last
    is_first = np.append(True, is_last[:-1])
    is_corner = np.column_stack([is_first, drawn])
    across, tops = np.hstack([left, x, right])[is_corner], np.hstack([0 * left, y, 0 * left])[is_corner]
    walls, ends = np.append(left, right[is_last]), np.append(y[:, 0], y[is_last, -1])
    bases = left[is_first, 0], right[is_last, 0]
    x0, x1, y1 = np.append(walls, bases[0]), np.append(walls, bases[1]), np.append(ends, np.zeros(len(bases[0])))
    return [
        Polygons(across, tops, role, label=label, outline=False),
        Segments(x0, 0, x1, y1, role, label=label, weight="thin"),
        Curve(np.hstack([x, gap])[drawn], np.hstack([y, gap])[drawn], role, label=label, weight="thin"),
    ]


def layout(history: History, step: int) -> Layout:
    shown = history.on_show(step)
    small = below(_panels_plot(history, shown), _progress_plot(history, step))
    return beside(_picture(history, shown, step), small, weights=(5, 3.6))


def working_layout(history: History, step: int) -> Layout:
    return below(_picture(history, history.on_show(step), step), tests_table(history, step))


def tests_table(history: History, step: int) -> Table:
    """Simpson's rule on each panel against its two halves, in the order of the tests."""
    run = history.run

    def row(i: int) -> list[object]:
        panel = run.panels[i]
        x, y = panel.x, panel.y
        sums = [(x[k] - x[j]) / 6 * (y[j] + 4 * y[(j + k) // 2] + y[k]) for j, k in ((0, 4), (0, 2), (2, 4))]
        verdict = "accept" if panel.passes else "halve" if history.split_at[i] <= len(run.splits) else "give up"
        role = Role.APPROXIMATION if panel.passes else Role.ERROR
        return [x[0], x[4], *sums, Cell(abs(panel.estimate), role=role), panel.share, Cell(verdict, role=role)]

    columns = [
        Column("$a$"),
        Column("$b$"),
        *(Column(title, 8) for title in ("$S(a,b)$", "$S(a,m)$", "$S(m,b)$")),
        Column("$|S_2 - S_1|/15$", 3, gives_away=ESTIMATED),
        Column("Allowed", 3),
        Column("Verdict", align="left"),
    ]
    return Table(
        "tests",
        columns,
        LazyRows(len(run.panels), row),
        current=run.splits[step] if step < len(run.splits) else None,
        shown=2 * step + 1,
        title="$S_1 = S(a,b)$ against its halves, $S_2 = S(a,m) + S(m,b)$",
        gives_away=ACCEPTED,
    )


def _picture(history: History, shown: Array, step: int) -> Plot:
    f, a, b = history.f, history.a, history.b
    x, y = history.x[shown], history.y[shown]
    s, basis = _CURVED if len(shown) < _MOST_CURVED else _STRAIGHT
    across, tops = x[:, :1] * (1 - s) + x[:, 4:] * s, y @ basis
    passes, finite = history.estimates[shown] <= history.shares[shown], np.isfinite(tops).all(axis=1)
    marks: list[Mark] = []
    if step < len(history.run.splits):
        low, *_, high = history.x[history.run.splits[step]]
        marks.append(Band(x=(low, high), faint=True))
    for which, role, label in (
        (finite & passes, Role.APPROXIMATION, ACCEPTED),
        (finite & ~passes, Role.ERROR, "fails the test"),
    ):
        if which.any():
            marks += _panel_marks(across[which], tops[which], role, label)
    marks.append(Graph(f, Role.EXACT, label="$f$", line="dashed", domain=(a, b), through=landmarks(f, a, b)))
    if 4 * len(shown) < _MOST_DOTS:
        marks.append(Dots(np.append(x[:, :4], b), np.append(y[:, :4], y[-1, 4]), gives_away=ACCEPTED))
    low, high = heights(f, a, b)
    room = 0.12 * (high - low)
    y_axis = Axis("$y$", (low - room * (low < 0), high + room))
    return Plot([*marks, interval_handles(a, b)], interval_axis(a, b), y_axis)


def _panels_plot(history: History, shown: Array) -> Plot:
    left, middle, right = history.x[shown, ::2].T
    y = history.panel_axis
    bottom = y.range[0] if y.range else 0
    shares, estimates, errors = (
        np.maximum(sizes[shown], bottom) for sizes in (history.shares, history.estimates, history.errors)
    )
    marks: list[Mark] = [Curve(np.column_stack([left, right]).ravel(), shares.repeat(2), Role.GUIDE, label="allowed")]
    if np.isfinite(errors).any():
        marks.append(Dots(middle, errors, Role.ERROR, label=TRUE))
    some = history.estimates[shown] != 0
    marks.append(Segments(left[some], estimates[some], right[some], estimates[some], label=ESTIMATED))
    if not some.all():
        marks.append(Dots(middle[~some], 0.0, label=ESTIMATED))
    return Plot(marks, Axis("$x$", (history.a, history.b), link="x"), y, title="Error by panel", gives_away=ACCEPTED)


def _progress_plot(history: History, step: int) -> Plot:
    estimates, errors, rival, y = history.progress
    costs, tol, so_far = 5.0 + 4 * np.arange(len(estimates)), history.tol, slice(step + 1)
    marks: list[Mark] = [Rule(y=[tol]), Curve(costs[so_far], estimates[so_far], markers=step < 8, label=ESTIMATED)]
    if errors.size:
        rival_costs = history.equal_panels[0]
        reached = rival_costs <= costs[step]
        marks += [
            Curve(costs[so_far], errors[so_far], Role.ERROR, markers=step < 8, line="dotted", label=TRUE),
            Curve(rival_costs[reached], rival[reached], Role.RIVAL, line="dashed", label=EQUAL),
        ]

    def move(_: int, __: float, y: float) -> Changes:
        return {"tol": short_within(y, 1e-14, 1e100, 1)}

    marks.append(
        Handles("tolerance", [0], [tol], move, Role.EXACT, axis="y", tags=["tol"], reading=lambda _: show(tol))
    )
    return Plot(
        marks, Axis("evaluations", (0, max(costs[-1], 10)), integer=True), y, title="Total error", gives_away=ACCEPTED
    )
