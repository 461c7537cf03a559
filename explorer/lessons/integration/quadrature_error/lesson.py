"""All rules race at equal cost."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar, Literal

import numpy as np

from explorer.lessons.function_checks import limit_notices
from explorer.lessons.integration.common import (
    IntegralLesson,
    Outcome,
    derivative_symbol,
    error_axis,
    heights,
    landmarks,
    reference_notices,
    rounding_band,
    shaded_integrand,
)
from explorer.model import kinds
from explorer.model.marks import Curve, Dots, Handles, Mark, Role, Rule, series
from explorer.model.numerals import counted, fixed, show
from explorer.model.panels import Axis, Cell, Column, Plot, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Notice, Scene, Value, below, beside
from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.integration.composite import RULES, composite, panel_rule
from explorer.numerics.integration.placement import equal_ends
from explorer.numerics.integration.race import (
    COSTS,
    Entry,
    entry,
    log_derivatives,
    measured_order,
    place_without_series,
    within_budget,
)
from explorer.numerics.integration.reference import reference

_ROLES = {
    name: series(k) for k, name in enumerate(("simpson", "gauss", "trapezoid", "midpoint", "boole", "three-eighths"))
}
_FORMULAS = {
    "midpoint": r"|E| \le \frac{b-a}{24}\,h^2\,\max|f''|",
    "trapezoid": r"|E| \le \frac{b-a}{12}\,h^2\,\max|f''|",
    "simpson": r"|E| \le \frac{b-a}{2880}\,h^4\,\max|f^{(4)}|",
    "three-eighths": r"|E| \le \frac{b-a}{6480}\,h^4\,\max|f^{(4)}|",
    "boole": r"|E| \le \frac{b-a}{1935360}\,h^6\,\max|f^{(6)}|",
    "gauss": r"|E| \le \frac{(p_n, p_n)}{(2n)!} \max|f^{(2n)}|",
}
_COST_AXIS = Axis("evaluations of $f$", (4, 300), log=True, ticks={k: str(k) for k in (5, 10, 20, 50, 100, 200)})


@dataclass(frozen=True, eq=False)
class Run:
    """One rule over all costs."""

    evaluations: Floats
    values: Floats
    errors: Floats
    floors: Floats
    bounds: Floats
    order: float
    is_steady: bool
    breaks_bound: bool
    """Then sampling has missed the largest derivative, and none of this rule's bounds is shown."""

    def bound_of(self, made: Entry, outcome: Outcome) -> float:
        return math.nan if self.breaks_bound or outcome.exceeds(made.bound) else made.bound

    @property
    def order_text(self) -> str:
        return fixed(self.order, 1) if self.is_steady else f"about {fixed(self.order, 0)}"

    @property
    def settles_at(self) -> int | None:
        """The cost from which only rounding is left."""
        settled = np.logical_and.accumulate((self.errors <= self.floors)[::-1])[::-1]
        return int(self.evaluations[settled.argmax()]) if settled[-2] else None

    @property
    def has_order(self) -> bool:
        """A plunge into rounding follows no power of h."""
        return math.isfinite(self.order) and not (self.settles_at and (self.order > 7 or not self.is_steady))


@lru_cache(maxsize=64)
def _run(f: Formula, a: float, b: float, name: str) -> Run:
    true = reference(f, a, b)
    rows, breaks_bound = [], False
    for made in {(made := entry(f, a, b, name, cost)).evaluations: made for cost in COSTS}.values():
        outcome = Outcome(made.value, true, made.floor)
        breaks_bound |= outcome.exceeds(made.bound)
        resolution = made.evaluations if name == "gauss" else made.panels
        rows.append(
            (made.evaluations, made.value, abs(outcome.error), made.floor + outcome.doubt, made.bound, resolution)
        )
    evaluations, values, errors, floors, bounds, resolutions = np.array(rows).T
    if breaks_bound:
        bounds = np.full_like(bounds, np.nan)
    return Run(evaluations, values, errors, floors, bounds, *measured_order(resolutions, errors, floors), breaks_bound)


class QuadratureError(IntegralLesson):
    """At equal cost, the smoothness of f decides which rule wins."""

    id = "quadrature-error"
    title = "The race of the rules"
    section = "4.4"
    presets: ClassVar = {
        "Smooth: Gauss runs away": {},
        "Periodic: the simplest rules win": {"f": "1/(2+cos(x))", "b": "2pi", "rule": "trapezoid"},
        "A kink levels the field": {"f": "|x - 0.62| + cos(x)"},
        "An infinite slope at the end": {"f": "sqrt(x)", "b": 1},
        "A singularity at the end": {"f": "1/sqrt(x)", "b": 1, "rule": "midpoint"},
        "Gauss’s own bound": {"f": "sin(10x)", "rule": "gauss", "cost": 13},
        "A peak that the rules miss": {"f": "e^(-(x-30)^2)", "b": 10000},
        "A divergent integral": {"f": "1/x", "b": 1, "rule": "midpoint"},
    }

    f = kinds.Function("e^x cos(2x)")
    a = kinds.Real(0, "Interval")
    b = kinds.Real(2, "Right end", beside=True)
    cost = kinds.Integer(25, "Evaluations allowed", low=COSTS[0], high=COSTS[-1])
    rule = kinds.Choice("simpson", "Follow the rule", RULES)
    all_bounds = kinds.Switch(False, "Every rule’s bound")

    def scene(self) -> Scene:
        true = reference(*self.problem)
        runs = {name: _run(*self.problem, name) for name in RULES}
        entries = {name: entry(*self.problem, name, self.cost) for name in RULES}
        outcomes = {name: Outcome(made.value, true, made.floor) for name, made in entries.items()}
        bounds = {name: runs[name].bound_of(entries[name], outcomes[name]) for name in RULES}
        value, integral, error = outcomes[self.rule].values()
        rule, panels = within_budget(self.rule, self.cost)
        nodes = composite(self.f, equal_ends(float(self.a), float(self.b), panels), rule)
        notices = reference_notices(true) + limit_notices(self.f, nodes.x)
        if true.status == "sure" and (out := [name for name in RULES if not math.isfinite(entries[name].value)]):
            names = ", ".join(RULES[name] for name in out)
            notices.append(Notice("warning", f"Out of the race, as $f$ has no finite value at a node: {names}."))
        is_sure = true.status == "sure"
        table = self._table(runs, outcomes, bounds) if is_sure else self._values_table(entries)
        x, first = np.unique(nodes.x, return_index=True)
        small = beside(self._function_plot(x, nodes.y.ravel()[first]), table, weights=(2, 3))
        return Scene(
            below(self._race_plot(runs) if is_sure else self._values_plot(runs), small, weights=(5, 3.4)),
            self._sentence(runs, outcomes),
            formula=_FORMULAS[self.rule],
            values=[
                integral,
                Value("reference_error", "Its own error, about", true.error, digits=1, text=None if is_sure else "–"),
                value,
                error,
                Value("reference_status", None, true.status),
                Value("errors", None, {name: abs(outcome.error) for name, outcome in outcomes.items()}),
                Value("bounds", None, bounds),
                Value("orders", None, {name: run.order if run.has_order else None for name, run in runs.items()}),
            ],
            notices=notices,
            code=[composite, within_budget, measured_order],
        )

    def _budget(self, y: float) -> list[Mark]:
        def move(_: int, x: float, __: float) -> Changes:
            return {"cost": min(COSTS, key=lambda cost: abs(math.log(cost / max(x, 1))))}

        reading = counted(self.cost, "evaluation")
        handle = Handles(
            "budget",
            [self.cost],
            [y],
            move,
            Role.EXACT,
            axis="x",
            fit=False,
            tags=["budget"],
            reading=lambda _: reading,
        )
        return [Rule(x=[self.cost]), handle]

    def _curve(self, name: str, run: Run, y: Floats) -> Curve:
        weight: Literal["bold", "thin"] = "bold" if name == self.rule else "thin"
        return Curve(run.evaluations, y, _ROLES[name], label=RULES[name], markers=True, weight=weight)

    def _race_plot(self, runs: dict[str, Run]) -> Plot:
        floors = np.concatenate([run.floors for run in runs.values()])
        floor = float(np.median(floors[np.isfinite(floors)])) if np.isfinite(floors).any() else 0.0
        errors = np.concatenate([run.errors for run in runs.values()])
        y = error_axis(np.maximum(errors, floor / 10) * 8, np.maximum(errors, floor / 10))
        bottom, top = y.range or (1e-17, 1.0)
        marks = rounding_band(floor, 5) if floor > bottom else []
        for name, run in runs.items():
            drawn = (run.bounds > 0) & (run.bounds < math.inf)
            if (name == self.rule or self.all_bounds) and (run.bounds[drawn] < top).any():
                label = "bounds" if self.all_bounds else "bound"
                role = _ROLES[name]
                marks.append(
                    Curve(
                        run.evaluations[drawn],
                        run.bounds[drawn],
                        role,
                        line="dashed",
                        weight="thin",
                        label=label,
                        fit=False,
                    )
                )
        curves = [
            self._curve(name, run, np.maximum(run.errors, bottom))
            for name, run in runs.items()
            if np.isfinite(run.errors).any()
        ]
        return Plot([*curves, *marks, *self._budget(top)], _COST_AXIS, y)

    def _values_plot(self, runs: dict[str, Run]) -> Plot:
        finite = {name: run for name, run in runs.items() if np.isfinite(run.values).any()}
        values = np.concatenate([[], *(run.values[np.isfinite(run.values)] for run in finite.values())])
        marks = [self._curve(name, run, run.values) for name, run in finite.items()]
        return Plot([*marks, *self._budget(values.max() if values.size else 0)], _COST_AXIS, Axis("value of the rule"))

    def _function_plot(self, x: Floats, y: Floats) -> Plot:
        f, a, b = self.problem
        marks = [
            *shaded_integrand(f, (a, b), peaks=landmarks(f, a, b)),
            Dots(x, y, _ROLES[self.rule], shape="circle" if len(x) < 60 else "tick"),
        ]
        return Plot(marks, Axis("$x$", (a, b)), Axis("$f$", heights(f, a, b)), title=f"{RULES[self.rule]}: the nodes")

    def _table(self, runs: dict[str, Run], outcomes: dict[str, Outcome], bounds: dict[str, float]) -> Table:
        rows: list[list[object]] = []
        for name, outcome in outcomes.items():
            run, bound = runs[name], bounds[name]
            rows.append(
                [
                    Cell(abs(outcome.error), text="rounding" if outcome.is_rounding else outcome.error_text(2)),
                    Cell(bound, text=show(bound, 2) if math.isfinite(bound) else "–"),
                    Cell(run.order, text=run.order_text if run.has_order else "–"),
                    "–" if name == "gauss" else panel_rule(name).order,
                ]
            )
        return self._by_rule(("error", "bound", "order", "if smooth"), rows)

    def _values_table(self, entries: dict[str, Entry]) -> Table:
        rows: list[list[object]] = [
            [made.evaluations, Cell(made.value, text=None if math.isfinite(made.value) else "no finite value")]
            for made in entries.values()
        ]
        return self._by_rule(("evaluations", "value"), rows)

    def _by_rule(self, titles: tuple[str, ...], cells: list[list[object]]) -> Table:
        columns, names = [Column("rule", align="left"), *map(Column, titles)], list(RULES)
        rows = [[Cell(RULES[name], role=_ROLES[name]), *row] for name, row in zip(names, cells, strict=True)]
        return Table("race", columns, rows, current=names.index(self.rule), pick=lambda i: {"rule": names[i]})

    def _sentence(self, runs: dict[str, Run], outcomes: dict[str, Outcome]) -> str:
        true = reference(*self.problem)
        if true.status == "divergent":
            return "The integral diverges. A rule may still return a number, but that number is not its value."
        if true.status != "sure":
            return "There is no sure value of the integral, so the picture shows the rules’ values, and no errors."
        known = {name: outcome for name, outcome in outcomes.items() if outcome.is_known}
        if not known:
            return f"With {self.cost} evaluations, no rule has a finite value."
        best = min(known, key=lambda name: abs(known[name].error))
        if exact := [RULES[name] for name, outcome in known.items() if outcome.is_rounding]:
            who = " and ".join(exact) if len(exact) < 3 else f"{len(exact)} rules"
            lead = f"{who} {'is' if len(exact) == 1 else 'are'} down to rounding"
        elif abs(known[best].error) > true.size / 2:
            return f"With {self.cost} evaluations no rule has one correct digit: the nodes miss what matters in $f$."
        else:
            lead = f"{RULES[best]} leads, with error {known[best].error_text(2)}"
        return f"At {self.cost} evaluations {lead}. {self._verdict(runs[self.rule])}"

    def _verdict(self, run: Run) -> str:
        """How the order of the followed rule compares with theory, and why."""
        f, a, b = self.problem
        name = RULES[self.rule]
        logs = log_derivatives(f, a, b)
        theory = 6 if self.rule == "gauss" else panel_rule(self.rule).order
        if not np.isfinite(run.errors).any():
            return f"{name} cannot start."
        if run.settles_at == run.evaluations[0]:
            return f"{name} is exact for this $f$."
        found = f"{name} shows order {run.order_text}"
        if (rough := np.flatnonzero(logs[: theory + 1] == math.inf)).size:
            cause = f"${derivative_symbol(int(rough[0]))}$ is not continuous"
            if (place := place_without_series(f, a, b, int(rough[0]))) is not None:
                cause = f"the formula gives no derivatives at $x$ = {show(place)}"
            return f"{found}, and has no bound: {cause}." if run.has_order else f"{name} has no bound: {cause}."
        if run.breaks_bound:
            return f"{name} has no bound: sampling misses the largest derivative of this $f$."
        if self.rule == "gauss":
            return "Each Gauss node adds two to the degree."
        if run.has_order and run.is_steady and abs(run.order - theory) < 0.25:
            return f"{found}, as its bound does."
        left, right = f.derivative(theory - 1)(np.array([a, b]))
        if not (run.has_order and run.order < theory) and abs(right - left) <= 1e-10 * np.exp(logs[theory - 1]):
            return f"{name} beats order {theory}, as ${derivative_symbol(theory - 1)}$ is the same at both ends."
        if run.settles_at and not run.has_order:
            return f"{name} reaches rounding before its order can show."
        return f"{name} has not settled to its order {theory}: the panels are still too wide."
