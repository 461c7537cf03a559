"""Adaptive Simpson, one split at a time."""

import math
from typing import ClassVar

import numpy as np

from explorer.lessons.function_checks import limit_notices
from explorer.lessons.integration.adaptive_study import History, history_of
from explorer.lessons.integration.common import (
    IntegralLesson,
    Outcome,
    heights,
    interval_axis,
    interval_handles,
    landmarks,
    reference_notices,
)
from explorer.model import kinds
from explorer.model.marks import Band, Curve, Dots, Graph, Handles, Mark, Polygons, Role, Rule, Segments
from explorer.model.numerals import counted, show
from explorer.model.panels import Axis, Plot
from explorer.model.parameter import Changes
from explorer.model.scene import Notice, Scene, below, beside
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.integration.adaptive import MOST_EVALUATIONS, adaptive_simpson, examine

_TOLERANCES = (1e-10, 1e-1)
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
    across, tops = np.hstack([left, x, right]).ravel(), np.hstack([0 * left, y, 0 * left]).ravel()
    # A neighbour of the same kind continues the top, and draws the wall between the two.
    is_last = np.append(right[:-1] != left[1:], True)
    drawn = np.ones((len(x), x.shape[1] + 1), dtype=bool)
    drawn[:, -1] = drawn[:, -2] = is_last
    walls, ends = np.append(left, right[is_last]), np.append(y[:, 0], y[is_last, -1])
    bases = left[np.append(True, is_last[:-1]), 0], right[is_last, 0]
    zero = np.zeros(len(bases[0]))
    return [
        Polygons(across, tops, role, label=label, outline=False),
        Segments(
            np.append(walls, bases[0]),
            0,
            np.append(walls, bases[1]),
            np.append(ends, zero),
            role,
            label=label,
            weight="thin",
        ),
        Curve(np.hstack([x, gap])[drawn], np.hstack([y, gap])[drawn], role, label=label, weight="thin"),
    ]


class Adaptive(IntegralLesson):
    """Halving only the panels that fail a test puts the nodes where f needs them."""

    id = "adaptive"
    title = "Adaptive Simpson"
    section = "4"
    presets: ClassVar = {
        "Nodes gather at the peak": {},
        "From the first panel on": {"step": 0},
        "An infinite slope at the end": {"f": "sqrt(x)"},
        "Ever faster waves": {"f": "sin(1/x)", "a": 0.05},
        "A jump is never accepted": {"f": "floor(x + 0.7) + x^2"},
        "Equal panels can win": {"f": "e^(-400(x-0.27)^2)"},
        "Fooled by five zeros": {"f": "sin(4*pi*x)^2"},
        "A narrow peak goes unseen": {"f": "e^x + 2e^(-(100(x-0.6))^2)", "tol": 1e-4},
    }

    f = kinds.Function("1/sqrt(1+40000(x-0.3)^2) + x/2")
    a = kinds.Real(0, "Interval")
    b = kinds.Real(1, "Right end", beside=True)
    tol = kinds.Real(1e-5, "Tolerance", low=1e-16, high=1e100, slider=_TOLERANCES, log=True)

    def follow(self, changes: Changes) -> Changes:
        return {"step": None} if changes.keys() & {"tol", "a", "b"} else {}

    def scene(self) -> Scene:
        history = history_of(*self.problem, float(self.tol))
        steps = self.steps(len(history.run.splits) + 1)
        step, shown = steps.current, history.on_show(steps.current)
        small = below(self._panels_plot(history, shown), self._progress_plot(history, step))
        return Scene(
            beside(self._picture(history, shown, step), small, weights=(5, 3.6)),
            self._step_sentence(history, step) if step < steps.last else self._last_sentence(history),
            formula=r"\frac{|S_2 - S_1|}{15} \le \mathrm{tol}\,\frac{h}{b-a}",
            values=history.values,
            notices=[
                *self._notices(history),
                *reference_notices(history.outcome.true),
                *limit_notices(self.f, history.x[history.final]),
            ],
            steps=steps,
            code=[adaptive_simpson, examine],
        )

    def _picture(self, history: History, shown: Array, step: int) -> Plot:
        f, a, b = self.problem
        x, y = history.x[shown], history.y[shown]
        s, basis = _CURVED if len(shown) < _MOST_CURVED else _STRAIGHT
        across, tops = x[:, :1] * (1 - s) + x[:, 4:] * s, y @ basis
        passes, finite = history.estimates[shown] <= history.shares[shown], np.isfinite(tops).all(axis=1)
        marks: list[Mark] = []
        if step < len(history.run.splits):
            low, *_, high = history.x[history.run.splits[step]]
            marks.append(Band(x=(low, high), faint=True))
        for which, role, label in (
            (finite & passes, Role.APPROXIMATION, "accepted"),
            (finite & ~passes, Role.ERROR, "fails the test"),
        ):
            if which.any():
                marks += _panel_marks(across[which], tops[which], role, label)
        marks.append(Graph(f, Role.EXACT, label="$f$", line="dashed", domain=(a, b), through=landmarks(f, a, b)))
        if 4 * len(shown) < _MOST_DOTS:
            marks.append(Dots(np.append(x[:, :4], b), np.append(y[:, :4], y[-1, 4])))
        low, high = heights(f, a, b)
        room = 0.12 * (high - low)
        y_axis = Axis("$y$", (low - room * (low < 0), high + room))
        return Plot([*marks, interval_handles(a, b)], interval_axis(a, b), y_axis)

    def _panels_plot(self, history: History, shown: Array) -> Plot:
        left, middle, right = history.x[shown, ::2].T
        y = history.panel_axis
        bottom = y.range[0] if y.range else 0
        shares, estimates, errors = (
            np.maximum(sizes[shown], bottom) for sizes in (history.shares, history.estimates, history.errors)
        )
        marks: list[Mark] = [
            Curve(np.column_stack([left, right]).ravel(), shares.repeat(2), Role.GUIDE, label="allowed")
        ]
        if history.outcome.true.status == "sure":
            marks.append(Dots(middle, errors, Role.ERROR, label="true"))
        some = history.estimates[shown] != 0
        marks.append(Segments(left[some], estimates[some], right[some], estimates[some], label="estimated"))
        if not some.all():
            marks.append(Dots(middle[~some], 0.0, label="estimated"))
        return Plot(marks, Axis("$x$", self.problem[1:]), y, title="Error by panel")

    def _progress_plot(self, history: History, step: int) -> Plot:
        estimates, errors, rival, y = history.progress
        costs, tol, so_far = 5.0 + 4 * np.arange(len(estimates)), history.tol, slice(step + 1)
        marks: list[Mark] = [
            Rule(y=[tol]),
            Curve(costs[so_far], estimates[so_far], markers=step < 8),
        ]
        if errors.size:
            rival_costs = history.equal_panels[0]
            reached = rival_costs <= costs[step]
            marks += [
                Curve(costs[so_far], errors[so_far], Role.ERROR, markers=step < 8),
                Curve(rival_costs[reached], rival[reached], Role.RIVAL, line="dashed", label="equal panels"),
            ]

        def move(_: int, __: float, y: float) -> Changes:
            return {"tol": float(f"{min(max(y, 1e-14), 1e100):.1g}")}

        marks.append(
            Handles("tolerance", [0], [tol], move, Role.EXACT, axis="y", tags=["tol"], reading=lambda _: show(tol))
        )
        return Plot(marks, Axis("evaluations", (0, max(costs[-1], 10)), integer=True), y, title="Total error")

    def _step_sentence(self, history: History, step: int) -> str:
        panel = history.run.panels[history.run.splits[step]]
        digits = int(np.clip(2 - math.log10((panel.x[4] - panel.x[0]) / max(map(abs, panel.x))), 4, 16))
        return (
            f"On [{show(panel.x[0], digits)}, {show(panel.x[4], digits)}] the estimate {show(abs(panel.estimate), 2)} "
            f"exceeds the {show(panel.share, 2)} allowed, so this panel is halved next."
        )

    def _last_sentence(self, history: History) -> str:
        run, outcome, estimate = history.run, history.outcome, history.estimate
        cost = counted(run.evaluations, "evaluation")
        if run.status == "undefined":
            return f"The method stops after {cost}, without a value."
        if not outcome.is_known:
            return f"After {cost} the estimated error is {show(estimate, 2)}, but no sure integral can confirm it."
        start = f"After {cost} the estimated error is {show(estimate, 2)}"
        if history.is_fooled:
            return f"{start} and all panels pass, but the true error is {outcome.error_text(2)}."
        sentence = f"{start} and the true one {outcome.error_text(2)}."
        rival = Outcome(history.equal_panels[1][-1], outcome.true, outcome.floor)
        if run.splits and rival.is_known:
            sentence += f" At that cost, equal panels miss by {rival.error_text(2)}."
        return sentence

    def _notices(self, history: History) -> list[Notice]:
        final, outcome = history.final, history.outcome
        x, y = history.x[final], history.y[final]
        failing = x[~(history.estimates[final] <= history.shares[final]), 2]
        match history.run.status:
            case "undefined" if np.isfinite(y).all():
                return [Notice("error", "Simpson’s sum overflows; scale $f$ or the interval down.")]
            case "undefined":
                place = show(x[~np.isfinite(y)][0])
                advice = "Move the interval off it, or use an open rule"
                return [Notice("error", f"$f$ has no finite value at the node $x$ = {place}. {advice}.")]
            case "too deep":
                return [
                    Notice("warning", f"Near $x$ = {show(failing[0])} halving never met the test, and was stopped.")
                ]
            case "too costly":
                return [Notice("warning", f"The tolerance was not met within {show(MOST_EVALUATIONS)} evaluations.")]
        if history.is_fooled:
            low, *_, high = x[np.nan_to_num(history.errors[final]).argmax()]
            where = f"[{show(low)}, {show(high)}]"
            if abs(outcome.error) < 10 * self.tol:
                return [
                    Notice("warning", f"The tolerance is missed: an estimate is no bound, least of all on {where}.")
                ]
            return [
                Notice("warning", f"The method was fooled: five samples on {where} miss what $f$ does between them.")
            ]
        if abs(outcome.error) > self.tol:
            return [Notice("info", "The tolerance is below what rounding allows.")]
        return []
