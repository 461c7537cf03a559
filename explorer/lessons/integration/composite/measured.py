"""The scene for measured points in place of f."""

import math

import numpy as np

from explorer.lessons import statements
from explorer.lessons.gestures import point_adder, point_handles
from explorer.lessons.integration.composite.words import RULE, rule_name
from explorer.lessons.integration.working import sum_table
from explorer.model.listing import Call
from explorer.model.marks import Area, Dots, Graph, Mark, Role, Rule, Segments
from explorer.model.numerals import counted, show
from explorer.model.panels import Axis, Cell, Column, Plot, Table
from explorer.model.rounded import equal_to
from explorer.model.scene import Action, Notice, Scene, Value, below, beside
from explorer.numerics.arrays import Floats
from explorer.numerics.integration.composite import RULES
from explorer.numerics.integration.measured import SUBINTERVALS, TableSum, first_uneven, fits_count, lagrange, table_sum
from explorer.tabular.grid import Grid

_MOST_DRAWN = 200
_FORMULA = r"\int y\,dx \approx \sum_i w_i\,y_i"


def measured_scene(points: Grid, rule: str, has_tolerance: bool) -> Scene:
    order = np.argsort(points.array[:, 0])
    x, y = points.array[order].T
    sums = {name: table_sum(x, y, k, name == "midpoint") for name, k in SUBINTERVALS.items() if not _misfit(x, name)}
    found, notices = sums.get(rule), _notices(x, rule)
    if (np.diff(order) < 0).any():
        notices.append(Notice("info", "The points are taken in order of rising $x$."))
    if has_tolerance:
        notices.append(Notice("info", "A tolerance needs a formula: points alone give no bound on the error."))
    small = _rules_table(sums, rule)
    return Scene(
        below(
            _plot(points, x, y, found),
            beside(sum_table(x, found.weights, y, height="y_i", entry=RULE), small, weights=(3, 2)) if found else small,
            weights=(4, 4),
        ),
        _sentence(x, rule, found),
        statement=statements.statement(statements.points(points, "measured point"), rule_name(rule)),
        sentence_gives_away=RULE,
        question="What area do the points enclose?",
        formula=_FORMULA,
        values=[
            Value("value", "Rule", found.value if found else None, Role.APPROXIMATION, digits=11, gives_away=RULE),
            Value("panels", "Panels", len(found.nodes) if found else None),
            Value("subintervals", "Subintervals", len(x) - 1),
            Value("evaluations", None, int(np.count_nonzero(found.weights)) if found else None),
            *(Value(name, None, None) for name in ("reference", "error", "order", "bound", "panels_needed")),
        ],
        notices=notices,
        actions=[Action("Back to the formula", {"points": None})],
        code=[table_sum, lagrange],
        call=Call(
            "value = table_sum(x, y, k, only_middle).value\nprint(value)",
            x=x,
            y=y,
            k=SUBINTERVALS[rule] if found else 1,
            only_middle=bool(found) and rule == "midpoint",
        ),
    )


def _misfit(x: Floats, rule: str) -> str:
    """Why the rule cannot be used on these points, if so."""
    if rule == "gauss":
        return "Gauss’s rule needs values at its own nodes, which a table lacks."
    if not fits_count(rule, len(x)):
        k = SUBINTERVALS[rule]
        return f"{RULES[rule]} needs {k + 1}, {2 * k + 1}, {3 * k + 1}, … points, and there are {len(x):,}."
    if rule == "midpoint" and (i := first_uneven(x, rule)) is not None:
        return f"Midpoint needs a point halfway between $x$ {equal_to(x[i])} and {show(x[i + 2])}."
    return ""


def _notices(x: Floats, rule: str) -> list[Notice]:
    if misfit := _misfit(x, rule):
        return [Notice("error", f"{misfit} The trapezoid rule takes any points.")]
    if (i := first_uneven(x, rule)) is None:
        return []
    where = f"From $x$ {equal_to(x[i])} to {show(x[i + SUBINTERVALS[rule]])} the spacing is unequal"
    text = (
        f"{where}, so the usual weights of {RULES[rule]} do not fit. The polynomial through each panel is integrated."
    )
    return [Notice("warning", text)]


def _sentence(x: Floats, rule: str, found: TableSum | None) -> str:
    if found is None:
        return _misfit(x, rule)
    if not math.isfinite(found.value):
        return "The sum overflows; scale the points down."
    counts = counted(len(found.nodes), "panel") + f" ({len(x) - 1:,} subintervals)" * (rule != "trapezoid")
    return f"On {counts} the points give {show(found.value, 8)}. Without a formula, the error is not known."


def _plot(points: Grid, x: Floats, y: Floats, found: TableSum | None) -> Plot:
    marks: list[Mark] = [Rule(y=[0])]
    if found:
        nodes, ends = found.nodes, x[:: (len(x) - 1) // len(found.nodes)]

        def pieces(at: Floats) -> Floats:
            used = nodes[np.searchsorted(ends[1:-1], np.ravel(at), side="right")]
            heights: Floats = (lagrange(x[used], np.ravel(at)) * y[used]).sum(axis=1).reshape(np.shape(at))
            return heights

        walls = np.append(ends[:-1], np.nextafter(ends[1:], -np.inf))[: None if len(nodes) <= _MOST_DRAWN else 0]
        domain = float(x[0]), float(x[-1])
        marks += [
            Area(pieces, role=Role.APPROXIMATION, domain=domain, through=walls, gives_away=RULE),
            Graph(pieces, label=RULE, domain=domain, through=walls),
            Segments(walls, 0, walls, pieces(walls), weight="thin", fit=False, gives_away=RULE),
        ]
    marks.append(point_handles(points) if len(x) <= _MOST_DRAWN else Dots(x, y, Role.EXACT))
    return Plot(marks, Axis("$x$"), Axis("$y$", including=[0]), add=point_adder(points))


def _rules_table(sums: dict[str, TableSum], rule: str) -> Table:
    names = list(SUBINTERVALS)
    rows = [[RULES[name], sums[name].value if name in sums else Cell(None, text="does not fit")] for name in names]
    return Table(
        "rules",
        [Column("Rule", align="left"), Column("Value", 8, gives_away=RULE)],
        rows,
        current=names.index(rule) if rule in names else None,
        pick=lambda i: {"rule": names[i]},
        title="Every rule on these points",
    )
