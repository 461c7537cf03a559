"""The pictures and the table of the race of the rules."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import Literal

import numpy as np

from explorer.lessons.convergence_plot import error_axis, guide, rounding_band
from explorer.lessons.integration.plotting import heights, landmarks, shaded_integrand
from explorer.lessons.integration.quadrature_error.study import Race
from explorer.model.certainty import claim_text, marked_text
from explorer.model.marks import Curve, Dots, Handles, Mark, Role, Rule, series
from explorer.model.numerals import counted
from explorer.model.panels import Axis, Cell, Column, Plot, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Layout, below, beside
from explorer.numerics.arrays import Floats
from explorer.numerics.integration.composite import RULES, panel_rule
from explorer.numerics.integration.race import COSTS

_ROLES = {
    name: series(k) for k, name in enumerate(("simpson", "gauss", "trapezoid", "midpoint", "boole", "three-eighths"))
}
_BOUNDS = "bound", "bounds", "≈ bound", "≈ bounds"
_COST_AXIS = Axis("evaluations of $f$", (4, 300), log=True, ticks={k: str(k) for k in (5, 10, 20, 50, 100, 200)})


@lru_cache(maxsize=16)
def layout(race: Race, all_bounds: bool) -> Layout:
    is_sure = race.true.status == "sure"
    small = beside(_function_plot(race), _table(race) if is_sure else _values_table(race), weights=(2, 3))
    return below(_race_plot(race, all_bounds) if is_sure else _values_plot(race), small, weights=(5, 3.4))


def _budget(cost: int, y: float) -> list[Mark]:
    def move(_: int, x: float, __: float) -> Changes:
        return {"cost": min(COSTS, key=lambda near: abs(math.log(near / max(x, 1))))}

    text = counted(cost, "evaluation")
    return [
        Rule(x=[cost]),
        Handles("budget", [cost], [y], move, Role.EXACT, axis="x", fit=False, tags=["budget"], reading=lambda _: text),
    ]


def _curve(race: Race, name: str, y: Floats) -> Curve:
    weight: Literal["bold", "thin"] = "bold" if name == race.rule else "thin"
    return Curve(race.runs[name].evaluations, y, _ROLES[name], label=RULES[name], markers=True, weight=weight)


def _race_plot(race: Race, all_bounds: bool) -> Plot:
    floors = np.concatenate([run.floors for run in race.runs.values()])
    floor = float(np.median(floors[np.isfinite(floors)])) if np.isfinite(floors).any() else 0.0
    errors = np.concatenate([run.errors for run in race.runs.values()])
    y = error_axis(np.maximum(errors, floor / 10) * 8, np.maximum(errors, floor / 10))
    bottom, top = y.range or (1e-17, 1.0)
    marks = rounding_band(floor, 5) if floor > bottom else []
    for name, run in race.runs.items():
        bounds = race.bound_line(name) if name == race.rule or all_bounds else np.empty(0)
        drawn = (bounds > 0) & (bounds < math.inf)
        if (bounds[drawn] < top).any():
            is_proven = name != "gauss" and race.bounds[name].is_proven
            label = "≈ " * (not is_proven) + ("bounds" if all_bounds else "bound")
            marks.append(
                replace(
                    guide(run.evaluations[drawn], bounds[drawn], _ROLES[name], label, fit=False), gives_away=RULES[name]
                )
            )
    known = {name: run for name, run in race.runs.items() if np.isfinite(run.errors).any()}
    curves = [_curve(race, name, np.maximum(run.errors, bottom)) for name, run in known.items()]
    return Plot([*curves, *marks, *_budget(race.cost, top)], _COST_AXIS, y)


def _values_plot(race: Race) -> Plot:
    finite = {name: run for name, run in race.runs.items() if np.isfinite(run.values).any()}
    values = np.concatenate([[], *(run.values[np.isfinite(run.values)] for run in finite.values())])
    marks = [_curve(race, name, run.values) for name, run in finite.items()]
    budget = _budget(race.cost, values.max() if values.size else 0)
    return Plot([*marks, *budget], _COST_AXIS, Axis("value of the rule"))


def _function_plot(race: Race) -> Plot:
    f, a, b = race.f, race.a, race.b
    x, first = np.unique(race.nodes.x, return_index=True)
    marks = [
        *shaded_integrand(f, (a, b), peaks=landmarks(f, a, b)),
        Dots(x, race.nodes.y.ravel()[first], _ROLES[race.rule], shape="circle" if len(x) < 60 else "tick"),
    ]
    return Plot(marks, Axis("$x$", (a, b)), Axis("$f$", heights(f, a, b)), title=f"{RULES[race.rule]}: the nodes")


def _table(race: Race) -> Table:
    def row(name: str) -> list[object]:
        outcome, run, bound = race.outcomes[name], race.runs[name], race.bounds[name]
        error = marked_text(outcome.claim, outcome.error_text(2))
        return [
            Cell(abs(outcome.claim.value), text="rounding" if outcome.is_rounding else error),
            Cell(bound.value, text=claim_text(bound, 2) if math.isfinite(bound.value) else "–"),
            Cell(run.order, text=f"≈ {run.order_text.removeprefix('about ')}" if run.has_order else "–"),
            "–" if name == "gauss" else panel_rule(name).order,
        ]

    return _by_rule(race.rule, ("error", "bound", "order", "if smooth"), [row(name) for name in RULES])


def _values_table(race: Race) -> Table:
    rows: list[list[object]] = [
        [made.evaluations, Cell(made.value, text=None if math.isfinite(made.value) else "no finite value")]
        for made in race.entries.values()
    ]
    return _by_rule(race.rule, ("evaluations", "value"), rows)


def _secret(entry: object, name: str) -> object:
    return replace(entry, gives_away=RULES[name]) if isinstance(entry, Cell) else entry


def _by_rule(followed: str, titles: tuple[str, ...], cells: list[list[object]]) -> Table:
    columns, names = (
        [Column("rule", align="left"), *(Column(title, gives_away=_BOUNDS * (title == "bound")) for title in titles)],
        list(RULES),
    )
    rows = [
        [Cell(RULES[name], role=_ROLES[name]), *(_secret(entry, name) for entry in row)]
        for name, row in zip(names, cells, strict=True)
    ]
    return Table("race", columns, rows, current=names.index(followed), pick=lambda i: {"rule": names[i]})
