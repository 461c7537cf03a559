"""The pictures of CGLS. While it is stepped, they end at the iterate on show."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from explorer.lessons.axes import index_axis, spread
from explorer.lessons.least_squares.regularization.iteration_study import Iteration
from explorer.lessons.least_squares.regularization.iteration_words import ITERATE
from explorer.lessons.least_squares.regularization.rule_marks import RuleNames, rule_markers
from explorer.lessons.least_squares.regularization.shared_panels import (
    arranged,
    delta_rule,
    log_range,
    picard_plot,
    solution_plot,
)
from explorer.lessons.least_squares.regularization.words import RULES, TRUTH
from explorer.model.marks import Bars, Bead, Curve, Label, Mark, Role, Rule, Zoomed
from explorer.model.panels import Axis, Column, LazyRows, Panel, Plot, Prose, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Action, Layout
from explorer.numerics.arrays import Array, Floats

_RESIDUAL = r"$\|Ax_k - b\|$"
_MOST_MARKERS = 30


@dataclass(frozen=True, eq=False)
class IterationPictures:
    run: Iteration
    k: int
    is_whole: bool

    def layout(self, view: str) -> Layout:
        views: dict[str, tuple[Callable[[], Panel], ...]] = {
            "filter": (self.error, self.filter_factors, self.l_curve),
            "picard": (self.picard, self.filter_factors, self.error),
            "corner": (self.l_curve, self.filter_factors, self.error),
            "rules": (self.residual, self.l_curve, self.filter_factors if self.run.errors is None else self.error),
        }
        solution = solution_plot(self.run.known.measured, self.run.found.x[self.k], ITERATE)
        return arranged(self.run.known, solution, views[view])

    @property
    def steps(self) -> Array:
        """Those on show. Step 0 has no place on a log axis."""
        return np.arange(1, (self.run.last if self.is_whole else self.k) + 1)

    @property
    def stops(self) -> dict[str, int]:
        return {rule: k for rule, k in self.run.stops.items() if k and self.is_whole}

    def error(self) -> Plot:
        if (errors := self.run.errors) is None:
            return self.residual()
        steps, residuals = self.steps, self.run.found.residual_norms
        falling = Curve(steps, residuals[steps], weight="thin", line="dashed", label="residual")
        low, high = log_range([*errors, *np.maximum(residuals, errors.min() / 100)], margin=0.05)
        plot = self._against_k([falling], errors, Role.ERROR, Axis("norm", (low / 2, high), log=True), "error")
        is_semi = self.is_whole and errors.argmin() > 0 and errors[-1] > 2 * errors.min()
        return replace(plot, title="Semi-convergence" if is_semi else "Error", gives_away=(ITERATE, TRUTH))

    def residual(self) -> Plot:
        residuals, delta = self.run.found.residual_norms, self.run.known.delta
        up = Axis(_RESIDUAL, log_range([*residuals, delta or np.nan], margin=0.08), log=True)
        plot = self._against_k(delta_rule(y=delta), residuals, Role.APPROXIMATION, up)
        return replace(plot, title=r"Morozov: stop once the residual meets $\delta$" if delta else "Residual")

    def _against_k(self, behind: list[Mark], heights: Floats, role: Role, up: Axis, label: str = "") -> Plot:
        steps, every = self.steps, np.arange(1, self.run.last + 1)
        points = {rule: np.array([k, heights[k]]) for rule, k in self.stops.items()}
        marks = [*behind, self._path(steps, heights[steps], role, label), *rule_markers(points)]
        if (rule := "best" if role is Role.ERROR else "morozov") in points:
            marks.append(Label(points[rule][0], points[rule][1], RULES[rule].title, RULES[rule].role, side="below"))
        if self.k:
            marks = [Rule(x=[self.k]), *marks, *self._bead(every, heights[1:], up)]
        return Plot(marks, Axis("step $k$", (1, max(self.run.last, 10)), log=True, link="k"), up)

    def l_curve(self) -> Panel:
        x, y, delta = self.run.found.residual_norms, self.run.norms, self.run.known.delta
        if not self.run.last:
            return Prose("There is no L-curve: $A^Tb = 0$, so $x_k$ stays 0.", title="The L-curve")
        across = Axis(_RESIDUAL, log_range([*x[1:], delta or np.nan], margin=0.08), log=True)
        up, steps = Axis(r"$\|x_k\|$", log_range(y[1:], margin=0.1), log=True), self.steps
        points = {rule: np.array([x[k], y[k]]) for rule, k in self.stops.items() if x[k] > 0}
        marks = [*delta_rule(x=delta), self._path(x[steps], y[steps], Role.APPROXIMATION), *rule_markers(points)]
        marks.append(Zoomed(RuleNames(points, np.column_stack([x[1:], y[1:]]))))
        if self.k and across.range:
            marks += self._bead(np.clip(x[1:], *across.range), y[1:], up)
        return Plot(marks, across, up, title="The L-curve")

    def _path(self, x: Floats, y: Floats, role: Role, label: str = "") -> Curve:
        return Curve(x, y, role, label=label, markers=len(x) <= _MOST_MARKERS)

    def _bead(self, x: Array, y: Floats, up: Axis) -> list[Mark]:
        def move(k: float) -> Changes:
            return _stopped_at(min(max(round(k), 1), len(x)))

        assert up.range is not None
        heights, places = np.clip(np.nan_to_num(y), *up.range), np.arange(1, len(x) + 1)
        return [Bead("k", x, heights, places, self.k, move, reading=f"$k$ = {self.k}")] * (len(x) > 1)

    def filter_factors(self) -> Plot:
        passed = self.run.passed[self.k]
        up = Axis(r"$\varphi_i$", spread(np.clip([0, 1.1, *passed], -2, 3), 0))
        across = replace(index_axis("$i$", len(passed)), link="i")
        marks = [Bars(np.arange(1, len(passed) + 1), passed), Rule(y=[1], line="dotted")]
        return Plot(marks, across, up, title="Filter factors of $x_k$")

    def picard(self) -> Plot:
        plot, z = picard_plot(self.run.known), self.run.z[self.k]
        return replace(plot, marks=[Curve(np.arange(1, len(z) + 1), np.abs(z), label="kept"), *plot.marks])


def iterates_table(run: Iteration, k: int) -> Table:
    columns = {"$k$": range(k + 1), _RESIDUAL: run.found.residual_norms, r"$\|x_k\|$": run.norms, "Error": run.errors}
    known = {title: column for title, column in columns.items() if column is not None}
    rows = LazyRows(k + 1, lambda i: [column[i] for column in known.values()])
    return Table("iterates", [Column(title) for title in known], rows)


def stop_buttons(run: Iteration, k: int) -> list[Action]:
    stops = run.stops
    return [Action(RULES[rule].title, _stopped_at(stops[rule]), on=stops[rule] == k) for rule in RULES if rule in stops]


def _stopped_at(k: int) -> Changes:
    return {"iterations": k, "step": None}
