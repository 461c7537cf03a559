"""Adaptive Simpson, one split at a time."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar

import numpy as np

from explorer.lessons.common import limit_notices
from explorer.lessons.integration.common import (
    IntegralLesson,
    Outcome,
    error_axis,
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
from explorer.model.scene import Notice, Scene, Value, below, beside
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.formula import Formula
from explorer.numerics.integration.adaptive import MOST_EVALUATIONS, Adaptation, adaptive_simpson, examine
from explorer.numerics.integration.composite import composite, panel_rule, rounding_floor
from explorer.numerics.integration.placement import equal_ends
from explorer.numerics.integration.reference import point_masses, reference

_TOLERANCES = (1e-10, 1e-1)


@dataclass(frozen=True, eq=False)
class History:
    """Arrays with one row for each panel that was made, then totals with one entry a step."""

    run: Adaptation
    x: Floats
    y: Floats
    estimates: Floats
    shares: Floats
    errors: Floats
    split_at: Array
    """The step that replaces each panel by its halves."""
    values: Floats
    total_estimates: Floats

    def on_show(self, step: int) -> Array:
        """The panels after this many splits, from left to right."""
        present = np.flatnonzero(self.split_at[: 2 * step + 1] > step)
        return present[np.argsort(self.x[present, 0])]


@lru_cache(maxsize=16)
def _history(f: Formula, a: float, b: float, tol: float) -> History:
    run = adaptive_simpson(f, a, b, tol)
    x, y = np.array([panel.x for panel in run.panels]), np.array([panel.y for panel in run.panels])
    values, estimates, shares = np.array([(p.value, abs(p.estimate), p.share) for p in run.panels]).T
    split = np.array(run.splits, dtype=int)
    split_at = np.full(len(x), len(x) + 1)
    split_at[split] = np.arange(1, len(split) + 1)

    def totals(parts: Floats) -> Floats:
        """Afresh at each step if that is cheap, since a running total keeps the rounding of its first, large terms."""
        if len(split) > 600:
            return np.cumsum(np.append(parts[0], parts[1::2] + parts[2::2] - parts[split]))
        return np.array([parts[: 2 * k + 1][split_at[: 2 * k + 1] > k].sum() for k in range(len(split) + 1)])

    true = np.full(len(x), np.nan)
    if reference(f, a, b).status == "sure":
        leaves = np.flatnonzero(split_at > len(split))
        leaves = leaves[np.argsort(x[leaves, 0])]
        places, masses = point_masses(f, a, b, x[leaves, 0])
        true[leaves] = np.bincount(np.searchsorted(x[leaves[1:], 0], places, side="right"), masses, len(leaves))
        for k in reversed(range(len(split))):
            true[split[k]] = true[2 * k + 1] + true[2 * k + 2]
    return History(run, x, y, estimates, shares, np.abs(true - values), split_at, totals(values), totals(estimates))


@lru_cache(maxsize=64)
def _equal_panels(f: Formula, a: float, b: float, splits: int) -> tuple[Floats, Floats]:
    """Costs, and the values of composite Simpson at them."""
    panels = 2 * np.unique(np.geomspace(1, splits + 1, 16).round().astype(int))
    values = [composite(f, equal_ends(a, b, m), panel_rule("simpson")).value for m in panels]
    return 2.0 * panels + 1, np.array(values)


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
        history = _history(*self.problem, float(self.tol))
        run = history.run
        steps = self.steps(len(run.splits) + 1)
        shown, final = history.on_show(steps.current), history.on_show(steps.last)
        x, y = history.x[final], history.y[final]
        floor = rounding_floor(x, y, (x[:, 4:] - x[:, :1]) * np.array([1, 4, 2, 4, 1]) / 12)
        outcome = Outcome(run.value, reference(*self.problem), floor)
        estimate = float(history.estimates[final].sum())
        is_fooled = run.status == "converged" and abs(outcome.error) > self.tol and not outcome.is_rounding
        small = below(self._panels_plot(history, shown, outcome), self._progress_plot(history, steps.current, outcome))
        if steps.current < steps.last:
            sentence = self._step_sentence(history, steps.current)
        else:
            sentence = self._last_sentence(history, outcome, estimate, is_fooled)
        return Scene(
            beside(self._picture(history, shown, steps.current), small, weights=(5, 3.6)),
            sentence,
            formula=r"\frac{|S_2 - S_1|}{15} \le \mathrm{tol}\,\frac{h}{b-a}",
            values=[
                *outcome.values(),
                Value("estimate", "Estimated error", estimate, digits=3),
                Value("evaluations", "Evaluations", run.evaluations),
                Value("panels", None, len(final)),
                Value("status", None, "fooled" if is_fooled else run.status),
            ],
            notices=[
                *self._notices(history, final, outcome, is_fooled),
                *reference_notices(outcome.true),
                *limit_notices(self.f, x),
            ],
            steps=steps,
            code=[adaptive_simpson, examine],
        )

    def _picture(self, history: History, shown: Array, step: int) -> Plot:
        f, a, b = self.problem
        x, y = history.x[shown], history.y[shown]
        s = np.linspace(0, 1, 13 if len(shown) < 200 else 3)
        parabola = np.array([(1 - s) * (1 - 2 * s), 4 * s * (1 - s), s * (2 * s - 1)])
        across = np.hstack([x[:, :1], x[:, :1] + (x[:, 4:] - x[:, :1]) * np.append(s, 1 + s) / 2, x[:, 4:]])
        outline = np.pad(np.hstack([y[:, :3] @ parabola, y[:, 2:] @ parabola]), ((0, 0), (1, 1)))
        passes, finite = history.estimates[shown] <= history.shares[shown], np.isfinite(outline).all(axis=1)
        marks: list[Mark] = []
        if step < len(history.run.splits):
            low, *_, high = history.x[history.run.splits[step]]
            marks.append(Band(x=(low, high), faint=True))
        for which, role, label in (
            (passes, Role.APPROXIMATION, "accepted"),
            (finite & ~passes, Role.ERROR, "fails the test"),
        ):
            if which.any():
                marks.append(Polygons(across[which], outline[which], role, label=label, weight="thin"))
        marks.append(Graph(f, Role.EXACT, label="$f$", line="dashed", domain=(a, b), through=landmarks(f, a, b)))
        nodes, first = np.unique(x, return_index=True)
        if len(nodes) <= 130:
            marks.append(Dots(nodes, y.ravel()[first]))
        low, high = heights(f, a, b)
        room = 0.12 * (high - low)
        y_axis = Axis("$y$", (low - room * (low < 0), high + room))
        return Plot([*marks, interval_handles(a, b)], interval_axis(a, b), y_axis)

    def _panels_plot(self, history: History, shown: Array, outcome: Outcome) -> Plot:
        left, middle, right = history.x[shown, ::2].T
        smallest = max(float(history.shares.min()) / 100, float(self.tol) * 1e-7)
        y = error_axis(*(np.maximum(sizes, smallest) for sizes in (history.estimates, history.errors, history.shares)))
        bottom = y.range[0] if y.range else 0
        shares, estimates, errors = (
            np.maximum(sizes[shown], bottom) for sizes in (history.shares, history.estimates, history.errors)
        )
        marks: list[Mark] = [
            Curve(np.column_stack([left, right]).ravel(), shares.repeat(2), Role.GUIDE, label="allowed"),
            Segments(left, estimates, right, estimates, label="estimated"),
        ]
        if outcome.true.status == "sure":
            marks.append(Dots(middle, errors, Role.ERROR, label="true"))
        return Plot(marks, Axis("$x$", self.problem[1:]), y, title="Error of each panel")

    def _progress_plot(self, history: History, step: int, outcome: Outcome) -> Plot:
        costs, tol = 5.0 + 4 * np.arange(len(history.values)), float(self.tol)
        floor = float(np.fmax(outcome.floor, tol * 1e-9))
        estimates = np.maximum(history.total_estimates, floor / 10)
        errors, rival, so_far = np.empty(0), np.empty(0), slice(step + 1)
        marks: list[Mark] = [Rule(y=[tol]), Curve(costs[so_far], estimates[so_far], markers=step < 8)]
        if outcome.true.status == "sure":
            errors = np.maximum(np.abs(outcome.true.value - history.values), floor / 10)
            rival_costs, values = _equal_panels(*self.problem, len(costs) - 1)
            rival, reached = np.maximum(np.abs(outcome.true.value - values), floor / 10), rival_costs <= costs[step]
            marks.append(Curve(costs[so_far], errors[so_far], Role.ERROR, markers=step < 8))
            if step:
                marks.append(
                    Curve(rival_costs[reached], rival[reached], Role.RIVAL, line="dashed", label="equal panels")
                )

        def move(_: int, __: float, y: float) -> Changes:
            return {"tol": float(f"{min(max(y, 1e-14), 1e100):.1g}")}

        marks.append(
            Handles("tolerance", [0], [tol], move, Role.EXACT, axis="y", tags=["tol"], reading=lambda _: show(tol))
        )
        y = error_axis(estimates, errors, rival, tol / 30, tol * 10)
        return Plot(marks, Axis("evaluations", (0, max(costs[-1], 10)), integer=True), y, title="Total error")

    def _step_sentence(self, history: History, step: int) -> str:
        panel = history.run.panels[history.run.splits[step]]
        digits = int(np.clip(2 - math.log10((panel.x[4] - panel.x[0]) / max(map(abs, panel.x))), 4, 16))
        return (
            f"On [{show(panel.x[0], digits)}, {show(panel.x[4], digits)}] the estimate {show(abs(panel.estimate), 2)} "
            f"exceeds the {show(panel.share, 2)} allowed, so this panel is halved next."
        )

    def _last_sentence(self, history: History, outcome: Outcome, estimate: float, is_fooled: bool) -> str:
        run = history.run
        cost = counted(run.evaluations, "evaluation")
        if run.status == "undefined":
            return f"The method stops after {cost}, without a value."
        if not outcome.is_known:
            return f"After {cost} the estimated error is {show(estimate, 2)}, but no sure integral can confirm it."
        start = f"After {cost} the estimated error is {show(estimate, 2)}"
        if is_fooled:
            return f"{start} and all panels pass, but the true error is {outcome.error_text(2)}."
        sentence = f"{start} and the true one {outcome.error_text(2)}."
        rival = Outcome(_equal_panels(*self.problem, len(run.splits))[1][-1], outcome.true, outcome.floor)
        if run.splits and rival.is_known:
            sentence += f" At that cost, equal panels miss by {rival.error_text(2)}."
        return sentence

    def _notices(self, history: History, final: Array, outcome: Outcome, is_fooled: bool) -> list[Notice]:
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
        if is_fooled:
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
