"""The pictures of the lesson on composite rules."""

import math
from dataclasses import replace

import numpy as np

from explorer.lessons.convergence_plot import ErrorCurve, bound_curve, guide, size_handle
from explorer.lessons.integration.composite import words
from explorer.lessons.integration.composite.study import MOST_PANELS, Study
from explorer.lessons.integration.outcome import NO_INTEGRAL, Outcome
from explorer.lessons.integration.plotting import (
    integrand_axes,
    interval_axis,
    interval_handles,
    landmarks,
    shaded_integrand,
)
from explorer.lessons.integration.working import sum_table
from explorer.model.certainty import marked_text
from explorer.model.marks import Bars, Curve, Dots, Handles, Label, Mark, Role, Rule, Segments
from explorer.model.numerals import counted, fixed, show
from explorer.model.panels import Axis, Cell, Column, Later, LazyRows, Panel, Plot, Prose, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Scene, below, beside, or_wide
from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.integration.composite import PanelRule, composite, subintervals_in
from explorer.numerics.integration.composite_error import PANEL_COUNTS, Refinement, panel_integrals

_MOST_DRAWN = 200
_MOST_DOTS = 130
_EFFORT = 30
_PANEL_ERRORS = "Error of each panel"


class Run(Study):
    """With the gestures that change its partition."""

    def handles(self) -> list[Mark]:
        """An inner end stops short of its neighbours. An outer one stretches all panels."""

        def move(i: int, x: float, _: float) -> Changes:
            left, right = self.ends[i], self.ends[i + 2]
            gap = (right - left) / 200
            ends = self.ends.copy()
            ends[i + 1] = min(max(x, left + gap), right - gap)
            return {"partition": ends}

        def remove(i: int) -> Changes:
            return {"partition": np.delete(self.ends, i + 1)}

        inner = self.ends[1:-1]
        handles = Handles(
            "panel end",
            inner,
            0 * inner,
            move,
            axis="x",
            remove=remove,
            reading=lambda i: show(inner[i]),
            is_data=False,
        )
        outer = interval_handles(self.a, self.b)
        return [handles, outer] if 1 < self.m <= _MOST_DRAWN else [outer]

    def split(self, x: float, _: float) -> Changes:
        return {"partition": np.union1d(self.ends, x)} if self.a < x < self.b else {}


def panels_view(run: Run, name: str, has_own_ends: bool) -> Scene:
    order = order_plot(run, run.outcome, run.sweep, run.derivative, "Error against $h$")
    left = tolerance_panel(run) if run.tol else panel_errors(run, run.outcome)
    layout = below(picture(run), beside(left, order), weights=(5, 3.3))
    return Scene(layout, words.error_sentence(run, has_own_ends), formula=words.sum_formula(name))


def shared_view(run: Run, name: str, has_own_ends: bool) -> Scene:
    layout = below(picture(run), weights_plot(run), weights=(5, 3.6))
    return Scene(layout, words.sharing_sentence(run), formula=words.sum_formula(name))


def order_view(run: Run, name: str, has_own_ends: bool) -> Scene:
    left = tolerance_panel(run) if run.tol else picture(run, "The panels")
    order, table = order_plot(run, run.outcome, run.sweep, run.derivative), refinement_table(run)
    layout = or_wide(
        below(order, beside(left, table, weights=(2, 4)), weights=(5, 3.6)),
        beside(order, below(left, table, weights=(2, 3))),
    )
    return Scene(layout, words.order_sentence(run), formula=words.bound_formula(run.rule))


def working_view(run: Run, name: str, has_own_ends: bool) -> Scene:
    bound = (
        tolerance_panel(run)
        if run.tol
        else Prose(words.bound_text(run), title="The bound", gives_away=words.bound_entries(run))
    )
    parts, table = (picture(run, "The panels"), bound), terms_table(run)
    layout = or_wide(
        below(beside(*parts), table, weights=(3, 4.5)), beside(below(*parts, weights=(3, 2)), table, weights=(2, 3))
    )
    return Scene(layout, words.error_sentence(run, has_own_ends), formula=words.sum_formula(name))


def tolerance_panel(run: Run) -> Prose:
    return Prose(words.tolerance_text(run), title="Panels for the tolerance")


def terms_table(run: Run) -> Table:
    """A shared node stands once, with both its weights."""
    x, first, place = np.unique(run.result.x.ravel(), return_index=True, return_inverse=True)
    w = np.bincount(place, (np.diff(run.ends)[:, None] * run.rule.weights).ravel()).astype(float)
    return sum_table(x, w, run.result.y.ravel()[first], entry=words.RULE)


def picture(run: Run, title: str = "") -> Plot:
    """With a title it is a side panel, which has no room for a legend."""
    ends, x, y = run.ends, run.result.x, run.result.y
    is_drawn = run.m <= _MOST_DRAWN
    before = np.nextafter(ends[1:], -np.inf)
    through = np.concatenate([ends, before]) if is_drawn else ends[:0]
    labels, peaks = ("$f$", words.RULE), landmarks(run.f, run.a, run.b)
    marks = shaded_integrand(
        run.f, (run.a, run.b), run.pieces, peaks=peaks, nodes=through, labels=labels, is_listed=not title
    )
    if is_drawn:
        walls = np.concatenate([ends[:-1], before])
        marks.append(Segments(walls, 0, walls, run.pieces(walls), weight="thin", fit=False, gives_away=words.RULE))
    if run.result.evaluations <= _MOST_DOTS and not title:
        is_shared = np.isin(x, ends[1:-1])
        marks.append(Dots(x[~is_shared], y[~is_shared], label="node"))
        if is_shared.any():
            marks.append(Dots(x[1:, 0], y[1:, 0], Role.RIVAL, label="shared node"))
    return Plot([*marks, *run.handles()], *integrand_axes(run.f, run.a, run.b), add=run.split, title=title)


def panel_errors(run: Run, outcome: Outcome) -> Panel:
    if outcome.true.status != "sure":
        return Prose(NO_INTEGRAL, title=_PANEL_ERRORS)
    integrals, doubts = panel_integrals(run.f, run.ends)
    if np.isnan(integrals).any():
        return Later(_hard_panel_errors, (run.f, run.rule, tuple(run.ends.tolist())), title=_PANEL_ERRORS)
    return _error_bars(run, integrals, doubts)


def _hard_panel_errors(f: Formula, rule: PanelRule, places: tuple[float, ...]) -> Panel:
    ends = np.array(places)
    return _error_bars(Run(f, rule, ends, composite(f, ends, rule)), *panel_integrals(f, ends, _EFFORT))


def _error_bars(run: Run, integrals: Floats, doubts: Floats) -> Plot:
    errors, h = integrals - run.result.parts, np.diff(run.ends)
    is_unknown = ~np.isfinite(errors)
    errors = np.where(is_unknown, np.nan, np.where(np.abs(errors) > 3 * doubts, errors, 0))
    middles = run.ends[:-1] + h / 2
    is_drawn = run.m <= _MOST_DRAWN
    shape = Bars(middles, errors, Role.ERROR, width=0.9 * h) if is_drawn else Curve(middles, errors, Role.ERROR)
    marks: list[Mark] = [Rule(y=[0]), shape]
    if is_unknown.any():
        marks.append(Dots(middles[is_unknown], 0, Role.GUIDE, shape="cross", label="not known"))
    elif not errors.any():
        marks.append(Label((run.a + run.b) / 2, 0, "nothing above rounding", Role.GUIDE))
    return Plot(
        marks,
        Axis("$x$", (run.a, run.b), link="x"),
        Axis("integral − rule", including=[0]),
        title=_PANEL_ERRORS,
        gives_away=words.RULE,
    )


def weights_plot(run: Run) -> Plot:
    """At a shared node, the share of the right panel stands on that of the left. Handles would hide the lower one."""
    x, w = run.result.x, np.diff(run.ends)[:, None] * run.rule.weights
    marks: list[Mark] = [Segments(x.ravel(), 0, x.ravel(), w.ravel(), weight="bold")]
    if run.rule.is_closed and run.m > 1:
        inner, lower = run.ends[1:-1], w[:-1, -1]
        own = ~np.isin(x, inner)
        marks = [
            Segments(x[own], 0, x[own], w[own], weight="bold"),
            Segments(inner, 0, inner, lower, weight="bold"),
            Segments(inner, lower, inner, lower + w[1:, 0], Role.RIVAL, weight="bold", label="from the next panel"),
        ]
    top = 1.3 * max(w.max(), 2 * w[:, 0].max() * run.rule.is_closed)
    axes = interval_axis(run.a, run.b), Axis("weight", including=(0, top))
    return Plot(marks, *axes, add=run.split, title="The weight of each value of $f$")


def order_plot(run: Run, outcome: Outcome, sweep: Refinement, derivative: float, title: str = "") -> Panel:
    """The handle stands at the widest panel, for which the bound holds too."""
    if np.isnan(sweep.errors).all():
        is_sure = outcome.true.status == "sure"
        why = "the rule has no value for any $h$ tried" if is_sure else "the integral is not known"
        return Prose(f"No order can be measured: {why}.", title="Error against $h$")
    p, length, curve = run.rule.order, run.b - run.a, ErrorCurve(sweep.h, sweep.errors, sweep.floors)
    axis, theory = curve.axis(abs(outcome.error)), []
    if 0 < derivative < math.inf:
        theory = [bound_curve(sweep.h, sweep.bounds(run.rule, derivative), words.bound_entries(run)[1])]
    elif derivative:
        theory = [guide(sweep.h, np.nanmax(sweep.errors) / PANEL_COUNTS.astype(float) ** p, label=f"slope {p}")]
    marks = curve.marks(theory, floor_label="") if title else curve.marks(theory, words.ERRORS)
    marks[-1] = replace(marks[-1], gives_away=(words.RULE, words.ERRORS))
    h = float(np.diff(run.ends).max())
    if outcome.is_known and axis.range:

        def move(x: float) -> Changes:
            return {"panels": round(np.clip(length / x, 1, MOST_PANELS)) if x > 0 else MOST_PANELS, "partition": None}

        handle = size_handle("h", h, abs(outcome.error), axis.range, move, counted(run.m, "panel"), Role.ERROR)
        marks.append(replace(handle, gives_away=(words.RULE, words.ERRORS)))
    return Plot(marks, Axis("$h$", (min(h, sweep.h[-1]), length), log=True), axis, title=title)


def _size_text(run: Run, error: float) -> str:
    return "–" if math.isnan(error) else marked_text(run.outcome.true.claim, show(error, 2))


def _halving(run: Run, sweep: Refinement, name: str, titles: tuple[str, ...]) -> Table:
    def row(i: int) -> list[object]:
        m, error, slope = int(PANEL_COUNTS[i]), sweep.errors[i], sweep.slopes[i - 1] if i else math.nan
        cells = {
            "Panels": m,
            "Subintervals": m * subintervals_in(run.name),
            "$h$": float(sweep.h[i]),
            "Value": None if sweep.values is None else float(sweep.values[i]),
            "Error": Cell(
                error, text="rounding" if error <= sweep.floors[i] else _size_text(run, error), role=Role.ERROR
            ),
            "Ratio": Cell(2**slope, text="–" if math.isnan(slope) else show(2**slope, 4)),
            "Order": Cell(slope, text="–" if math.isnan(slope) else f"≈ {fixed(slope, 2)}"),
        }
        return [cells[title] for title in titles]

    secrets = dict.fromkeys(("Value", "Error", "Ratio", "Order"), (words.RULE, words.ERRORS))
    digits = {"$h$": 4, "Value": 10, "Error": 2}
    return Table(
        name,
        [
            Column(
                title,
                digits.get(title, 6),
                optional=title in ("Order", "Subintervals"),
                gives_away=secrets.get(title, ()),
            )
            for title in titles
        ],
        LazyRows(len(PANEL_COUNTS), row),
        current=run.m.bit_length() - 1 if run.width and run.m in PANEL_COUNTS else None,
        pick=lambda i: {"panels": int(PANEL_COUNTS[i]), "partition": None},
        title="Halving the width $h$ of a panel",
    )


def halving_table(run: Run, sweep: Refinement) -> Table:
    """For results, whose callers may count on the places of the first three columns."""
    return _halving(run, sweep, "halving", ("Panels", "Error", "Order", "$h$", "Value", "Ratio", "Subintervals"))


def refinement_table(run: Run) -> Table:
    counts = ("Panels", "Subintervals") if subintervals_in(run.name) > 1 else ("Panels",)
    return _halving(run, run.sweep, "refinement", (*counts, "$h$", "Value", "Error", "Ratio", "Order"))
