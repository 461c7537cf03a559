"""The pictures of the regularization lesson."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from explorer.lessons.axes import index_axis, positive, spread
from explorer.lessons.gestures import short_within
from explorer.lessons.least_squares.regularization.rule_marks import RuleNames, rule_markers
from explorer.lessons.least_squares.regularization.shared_panels import (
    arranged,
    delta_rule,
    log_range,
    picard_plot,
    solution_plot,
)
from explorer.lessons.least_squares.regularization.study import Study, Sweep
from explorer.lessons.least_squares.regularization.words import RULES, SOLUTION, TRUTH
from explorer.model.marks import Bars, Bead, Curve, Handles, Mark, Range, Role, Rule, Zoomed
from explorer.model.numerals import show
from explorer.model.panels import Axis, Column, LazyRows, Panel, Plot, Prose, Table
from explorer.model.parameter import Changes
from explorer.model.rounded import equal_to
from explorer.model.scene import Action, Layout
from explorer.numerics.arrays import Floats
from explorer.numerics.least_squares.parameter_choice import LARGEST, SMALLEST, curvature
from explorer.numerics.least_squares.regularization import Solution

_RESIDUAL = r"$\|Ax_\lambda - b\|$"


@dataclass(frozen=True, eq=False)
class Pictures:
    sweep: Sweep
    lam: float
    now: Solution

    @property
    def study(self) -> Study:
        return self.sweep.study

    def layout(self, view: str) -> Layout:
        views: dict[str, tuple[Callable[[], Panel], ...]] = {
            "filter": (self.l_curve, self.filter_factors, self.error),
            "picard": (self.filtered_picard, self.filter_factors, self.l_curve),
            "corner": (self.l_curve, self.curvature, self.error),
            "rules": (self.l_curve, self.discrepancy, self.gcv),
        }
        return arranged(self.study, self.solution(), views[view])

    def l_curve(self) -> Panel:
        lam, stops = self.sweep.stops
        smooth, delta = self.sweep.tikhonov_path, self.study.delta
        x, y = stops.residual_norm, stops.solution_norm
        marks = delta_rule(x=delta)
        if self.study.is_truncated:
            marks.append(Curve(smooth.residual_norm, smooth.solution_norm, Role.GUIDE, weight="thin", label="Tikhonov"))
        marks.append(Curve(x, y, markers=self.study.is_truncated, weight="thin" if self.study.is_truncated else "bold"))
        if len(lam) > 1:
            marks.append(self._bead(lam, stops))
        elif not np.any(smooth.solution_norm > 0):
            zero = "Lx" if self.study.is_general else "x"
            return Prose(
                rf"There is no L-curve: ${zero}_\lambda = 0$ for every $\lambda$ in reach.", title="The L-curve"
            )
        across = log_range([*x, *smooth.residual_norm, delta or np.nan], margin=0.08)
        up = log_range([*y, *smooth.solution_norm])
        marks += _rules(self.study, across, up, np.column_stack([x, y]).astype(float).tobytes())
        up = _with_room_above(up, [np.max(at.solution_norm) for _, at in self.study.marked.values()])
        return Plot(
            marks, Axis(_RESIDUAL, across, log=True), Axis(self.study.penalized, up, log=True), title="The L-curve"
        )

    def _bead(self, lam: Floats, stops: Solution) -> Bead:
        x, y = stops.residual_norm, stops.solution_norm
        reading = rf"$\lambda$ {equal_to(self.lam, 3)}"
        if not self.study.is_truncated:
            t = np.log10(lam)
            at = float(np.log10(np.clip(self.lam, lam[0], lam[-1])))
            return Bead("λ", x, y, t, at, lambda t: _moved(10.0**t), reading=reading)
        kept = int(self.now.passed.sum())
        place = float(np.argmin(np.abs(stops.passed.sum(axis=1) - kept)))

        def move(t: float) -> Changes:
            return {"lam": self.study.shortened(lam[int(np.clip(round(t), 0, len(lam) - 1))])}

        return Bead("λ", x, y, np.arange(len(lam)), place, move, reading=reading)

    def solution(self) -> Plot:
        return solution_plot(self.study.measured, self.now.x, SOLUTION)

    def filter_factors(self) -> Plot:
        passed = self.now.passed
        bars = Bars(np.arange(1, len(passed) + 1), passed)
        up = Axis(r"$\varphi_i$", (0, 1), ticks={0: "0", 0.5: "0.5", 1: "1"})
        title = f"Filter: {show(float(passed.sum()), 3)} of {len(passed)} pass"
        if (free := self.study.data.svd.free) and free.rank:
            title = f"Filter: {passed.sum():.1f} of {len(passed)}, {free.rank} free"
        return Plot([bars], replace(index_axis("$i$", len(passed)), link="i"), up, title=title)

    def filtered_picard(self) -> Plot:
        plot = self.picard()
        filtered = Curve(np.arange(1, len(self.now.z) + 1), np.abs(self.now.z), label="kept")
        return replace(plot, marks=[filtered, *plot.marks])

    def picard(self) -> Plot:
        plot, count = picard_plot(self.study), self.study.data.svd.rank
        assert plot.y.range is not None
        level, edge = float(np.clip(np.sqrt(self.lam), *plot.y.range)), count + 1 + count // 10
        line = Rule(y=[level], role=Role.APPROXIMATION, line="dashed")
        handle = Handles("√λ", [edge], [level], lambda i, x, y: _moved(y * y), axis="y", tags=[r"$\sqrt\lambda$"])
        return replace(plot, marks=[*plot.marks, line, handle])

    def error(self) -> Plot:
        exact = self.study.measured.exact
        if exact is None:
            return self.discrepancy()
        lam, (total, smoothing, noise) = self.sweep.lam, self.sweep.errors
        marks: list[Mark] = [
            Curve(lam, noise, Role.GUIDE, weight="thin", line="dotted", label="noise"),
            Curve(lam, smoothing, Role.GUIDE, weight="thin", line="dashed", label="smoothing"),
            Curve(lam, total, Role.ERROR),
        ]
        low, high = log_range(total)
        up = Axis(r"$\|x_\lambda - x\|$", (low / 10, high), log=True)
        plot = self._against_lam(marks, up, self.now.error(exact), self.study.errors, "Error")
        return replace(plot, gives_away=(SOLUTION, TRUTH))

    def discrepancy(self) -> Plot:
        residuals, delta = self.sweep.path.residual_norm, self.study.delta
        marks = delta_rule(y=delta)
        marks.append(Curve(self.sweep.lam, residuals))
        up = Axis(_RESIDUAL, log_range([*residuals, delta or np.nan], margin=0.08), log=True)
        heights = {rule: at.residual_norm for rule, (_, at) in self.study.marked.items() if rule == "morozov"}
        return self._against_lam(marks, up, self.now.residual_norm, heights, r"Morozov: the residual meets $\delta$")

    def gcv(self) -> Plot:
        values = self.sweep.path.gcv**2
        up = Axis(r"$G(\lambda)$", log_range(values, margin=0.08), log=True)
        heights = {rule: at.gcv**2 for rule, (_, at) in self.study.marked.items() if rule == "gcv"}
        return self._against_lam([Curve(self.sweep.lam, values)], up, self.now.gcv**2, heights, "GCV: the least $G$")

    def curvature(self) -> Plot:
        data, kappa = self.study.data, self.sweep.curvature
        heights = {rule: curvature(data, lam) for rule, (lam, _) in self.study.marked.items() if rule == "corner"}
        up = Axis(r"$\kappa$", spread(np.hstack([0, kappa, *heights.values()]), 0.08))
        here = curvature(data, max(self.lam, self.sweep.range[0]))
        title = "Curvature of Tikhonov’s L-curve" if self.study.is_truncated else "Corner: the greatest curvature"
        return self._against_lam([Curve(self.sweep.smooth, kappa)], up, here, heights, title)

    def _against_lam(
        self, marks: Sequence[Mark], up: Axis, here: Floats, heights: Mapping[str, ArrayLike], title: str
    ) -> Plot:
        """Adds the marks of the rules at their `heights`, and the handle for λ. Zero sits on the left edge."""
        assert up.range is not None
        left = self.sweep.range[0]
        dots = rule_markers(
            {rule: np.append(max(self.study.marked[rule][0], left), height) for rule, height in heights.items()}
        )
        lam = max(self.lam, left)
        handle = Handles(
            "λ",
            [lam],
            [np.clip(np.nan_to_num(here), *up.range)],
            lambda i, x, y: _moved(x),
            axis="x",
            reading=lambda i: rf"$\lambda$ {equal_to(self.lam, 3)}",
        )
        across = Axis(r"$\lambda$", self.sweep.range, log=True, link="λ")
        return Plot([Rule(x=[lam]), *marks, *dots, handle], across, up, title=title)


def terms_table(now: Solution) -> Table:
    sigma, beta = now.data.sigma, np.abs(now.data.beta)
    letter = r"\sigma_i" if now.data.svd.free is None else r"\gamma_i"
    titles = ("$i$", f"${letter}$", "$|u_i^T b|$", f"$|u_i^T b| / {letter}$", r"$\varphi_i$")
    rows = LazyRows(len(sigma), lambda i: (i + 1, sigma[i], beta[i], beta[i] / sigma[i], now.passed[i]))
    return Table("picard", [Column(title) for title in titles], rows)


def rule_buttons(known: Study, lam: float) -> list[Action]:
    return [
        Action(RULES[rule].title, {"lam": target}, on=math.isclose(lam, target, rel_tol=1e-3))
        for rule, target in known.targets.items()
    ]


def _moved(lam: float) -> Changes:
    return {"lam": short_within(lam, SMALLEST, LARGEST, 3)}


def _with_room_above(up: Range, marked: list[float]) -> Range:
    """The rules' names stand above their markers. For a singular A these lie at the very top of the curve."""
    low, top = np.log10([up[0], min(positive(marked).max(initial=up[0]), up[1])])
    return up[0], max(up[1], float(10 ** min(low + 1.12 * (top - low), 305)))


@lru_cache(maxsize=2)
def _rules(study: Study, across: Range, up: Range, packed_curve: bytes) -> list[Mark]:
    """The same marks while λ moves, to be painted once. λ = 0 can lie beyond the curve, and is then at its end."""
    curve = np.frombuffer(packed_curve).reshape(-1, 2)
    least = [curve[:, 0].min() if len(curve) else across[0], up[0]]
    points = {
        rule: np.clip(np.nan_to_num(np.ravel([at.residual_norm, at.solution_norm])), least, [across[1], up[1]])
        for rule, (_, at) in study.marked.items()
    }
    return [*rule_markers(points), Zoomed(RuleNames(points, curve))]
