"""The pictures and tables of the lesson on interpolatory rules."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.convergence_plot import ErrorCurve, bound_curve, size_handle
from explorer.lessons.integration.outcome import NO_INTEGRAL, derivative_symbol
from explorer.lessons.integration.plotting import (
    heights,
    integrand_axes,
    interval_axis,
    interval_handles,
    landmarks,
    shaded_integrand,
    weight_bars,
    weight_labels,
)
from explorer.lessons.integration.rules import words
from explorer.lessons.integration.rules.study import MOST_NODES, Applied, growth_in_time
from explorer.lessons.integration.working import bound_working, sum_table
from explorer.model.marks import Area, Bars, Curve, Dots, Graph, Handles, Label, Mark, Role, Rule, Segments
from explorer.model.numerals import counted, show
from explorer.model.panels import Axis, Cell, Column, Later, LazyRows, Panel, Plot, Prose, Table
from explorer.model.parameter import Changes
from explorer.model.rounded import equal_to
from explorer.model.scene import Layout, Scene, below, beside, or_wide
from explorer.numerics.arrays import Floats
from explorer.numerics.integration.newton_cotes import newton_cotes, spacing, table_constant
from explorer.numerics.integration.truth import where_smooth
from explorer.numerics.interpolation.barycentric import Barycentric
from explorer.tabular.grid import Grid

_MOST_LABELS = 5
_SIDE = "The area under $p$"


@dataclass(frozen=True, eq=False)
class Gestures:
    move: Callable[[int, float, float], Changes]
    remove: Callable[[int], Changes]
    add: Callable[[float, float], Changes]

    def handles(self, x: Floats, y: Floats | float = 0.0) -> Handles:
        return Handles("node", x, np.broadcast_to(y, x.shape), self.move, axis="x", remove=self.remove)


def node_gestures(grid: Callable[[], Grid], a: float, b: float) -> Gestures:
    """The nodes are written out as a grid only once a gesture needs them."""

    def inside(place: float) -> float:
        return a if place <= a else b if place >= b else place

    def add(place: float, _: float) -> Changes:
        if inside(place) in grid().array:
            return {}
        return {"nodes": grid().inserted(int((grid().array < place).sum()), inside(place))}

    return Gestures(
        lambda i, place, _: {"nodes": grid().with_entry(i, inside(place))},
        lambda i: {"nodes": grid().without_row(i)},
        add,
    )


def area_view(rule: Applied, gestures: Gestures, i: int) -> Scene:
    layout = _stacked(picture(rule, gestures), weights_plot(rule), monomial_table(rule))
    return Scene(layout, words.area_sentence(rule), formula=words.RULE)


def basis_view(rule: Applied, gestures: Gestures, i: int) -> Scene:
    layout = _stacked(basis_plot(rule, gestures, i), weights_plot(rule, i), picture(rule, gestures, _SIDE))
    return Scene(layout, words.basis_sentence(rule, i), formula=words.WEIGHT)


def error_view(rule: Applied, gestures: Gestures, i: int) -> Scene:
    layout = _stacked(picture(rule, gestures), omega_plot(rule, gestures), derivative_plot(rule))
    return Scene(layout, words.error_sentence(rule), formula=words.error_formula(rule))


def growth_view(rule: Applied, gestures: Gestures, i: int) -> Scene:
    layout = _stacked(picture(rule, gestures), weights_plot(rule), growth_plot(rule, {0, 1} <= set(rule.rule.nodes)))
    return Scene(layout, words.growth_sentence(rule), formula=words.RULE)


def tables_view(rule: Applied, gestures: Gestures, i: int) -> Scene:
    tables, side = [newton_cotes_table(family, rule) for family in ("closed", "open")], picture(rule, gestures, _SIDE)
    layout = or_wide(below(*tables, side), beside(below(*tables), side, weights=(5, 2)))
    return Scene(layout, words.table_sentence(rule), formula=words.RULE)


def map_view(rule: Applied, gestures: Gestures, i: int) -> Scene:
    layout = _stacked(map_plot(rule), picture(rule, gestures, _SIDE), node_table(rule))
    return Scene(layout, words.map_sentence(rule), formula=words.MAP)


def working_view(rule: Applied, gestures: Gestures, i: int) -> Scene:
    table = sum_table(rule.x, (rule.b - rule.a) * rule.weights, rule.y, entry=words.INTERPOLANT)
    constant = rule.rule.error_constant if rule.has_error_term else rule.rule.crude_constant
    text = bound_working(constant, rule.b - rule.a, rule.order, rule.largest(rule.order), rule.bound_claim)
    parts = picture(rule, gestures, _SIDE), Prose(text, title="The bound")
    layout = or_wide(below(beside(*parts), table), beside(below(*parts, weights=(3, 2)), table, weights=(2, 3)))
    return Scene(layout, words.error_sentence(rule), formula=words.RULE)


def _stacked(main: Panel, left: Panel, right: Panel) -> Layout:
    return below(main, beside(left, right), weights=(5, 3.4))


def _interval_bar(rule: Applied, low: float, high: float) -> list[Mark]:
    """Below these heights, so that its ends keep clear of the nodes."""
    y = low - 0.1 * (high - low)
    bar = Segments(rule.a, y, rule.b, y, Role.EXACT, weight="thin", with_handles=True)
    return [bar, interval_handles(rule.a, rule.b, y)]


def picture(rule: Applied, gestures: Gestures, title: str = "") -> Plot:
    """With a title it is a side panel, which has no room for a legend."""
    is_finite = np.isfinite(rule.y)
    p = rule.p if is_finite.all() else None
    labels, peaks = ("$f$", words.INTERPOLANT), landmarks(rule.f, rule.a, rule.b)
    marks = shaded_integrand(rule.f, (rule.a, rule.b), p, peaks=peaks, nodes=rule.x, labels=labels, is_listed=not title)
    y = np.where(is_finite, rule.y, 0)
    marks += [Segments(rule.x, 0, rule.x, y, weight="thin", faint=True), gestures.handles(rule.x, y)]
    if not title:
        marks += _interval_bar(rule, *heights(rule.f, rule.a, rule.b))
    return Plot(marks, *integrand_axes(rule.f, rule.a, rule.b), add=gestures.add, title=title)


def weights_plot(rule: Applied, lit: int | None = None) -> Plot:
    x, w, length = rule.x, rule.weights, rule.b - rule.a
    width = length * min(0.07, 0.6 / rule.n)
    found = rule.n if lit is None else lit + 1
    marks = weight_bars(x[:found], w[:found], width, faint=lit is not None)
    if lit is not None:
        marks.append(Bars([x[lit]], [w[lit]], Role.ERROR if w[lit] < 0 else Role.APPROXIMATION, width=width))
    labelled = range(found) if rule.n <= _MOST_LABELS else [] if lit is None else [lit]
    texts = {i: words.short(rule.rule.weights[i], 2 if rule.n > 3 else 3, 100) for i in labelled}
    marks.append(weight_labels(x, w, width, texts))
    low, high = spread(np.clip([0, *w], -1e300, 1e300))
    y = Axis(r"$\hat w_i$", including=(low, high + 0.25 * (high - low) * bool(labelled)))
    return Plot(marks, Axis("$x$", (rule.a - width, rule.b + width), link="x"), y, title="Weights, summing to 1")


def monomial_table(applied: Applied) -> Table:
    rule = applied.rule

    def row(k: int) -> list[object]:
        integral, error = Fraction(1, k + 1), rule.monomial_error(k)
        if k <= rule.degree:
            verdict = Cell(error, text="≈ 0" if error else "0", role=Role.RIVAL)
            return [k, integral, Cell(integral - error, text=show(integral), role=Role.APPROXIMATION), verdict]
        result = Cell(integral - error, text=words.short(integral - error, 5), role=Role.APPROXIMATION)
        return [k, integral, result, Cell(error, text=words.short(error), role=Role.ERROR)]

    columns = [Column("$k$"), Column("Integral"), Column("Rule"), Column("Error")]
    rows = LazyRows(rule.degree + 2, row)
    return Table("monomials", columns, rows, current=rule.degree + 1, title="Tested on $z^k$ over [0, 1]")


def basis_plot(rule: Applied, gestures: Gestures, i: int) -> Plot:
    units, domain = np.eye(rule.n), (rule.a, rule.b)
    basis = Barycentric(rule.x, units[i])
    others = [j for j in range(rule.n) if j != i and rule.n <= _MOST_LABELS]
    marks: list[Mark] = [
        Area(lambda x: np.maximum(basis(x), 0), role=Role.APPROXIMATION, domain=domain, through=rule.x),
        Area(lambda x: np.minimum(basis(x), 0), role=Role.ERROR, domain=domain, through=rule.x),
        *(Graph(Barycentric(rule.x, units[j]), Role.GUIDE, domain=domain, weight="thin") for j in others),
        Graph(basis, label=rf"$\ell_{{{i + 1}}}$", domain=domain, through=rule.x),
        gestures.handles(rule.x, units[i]),
        *_interval_bar(rule, -0.15, 1),
    ]
    return Plot(marks, interval_axis(*domain), Axis("$y$", including=(0, 1.15)), add=gestures.add)


def growth_plot(rule: Applied, closed: bool) -> Panel:
    title = f"Error of the {'closed' if closed else 'open'} rules"
    if rule.outcome.true.status != "sure":
        return Prose(NO_INTEGRAL, title=title)
    sweep = growth_in_time(rule.f, rule.a, rule.b, closed, 21 if rule.n <= 21 else MOST_NODES, rule.outcome.true)
    if sweep is None:
        return Later(growth_plot, (rule, closed), title=title)
    if np.isnan(sweep.errors).all():
        return Prose("None of them has a value.", title=title)
    error, curve = abs(rule.outcome.error), ErrorCurve(sweep.n, sweep.errors, sweep.floors)
    axis = curve.axis(30 * sweep.errors, error)
    low, high = axis.range or (0, 1)
    bounds = where_smooth(rule.f, *(rule.interval or (rule.a, rule.b)), sweep.n + sweep.n % 2, sweep.bounds)
    has_bound = ((bounds > low) & (bounds < high)).any()
    marks = curve.marks([bound_curve(sweep.n, bounds, words.BOUND)] if has_bound else [])

    def move(x: float) -> Changes:
        return {"n": round(np.clip(x, sweep.n[0], sweep.n[-1])), "nodes": "closed" if closed else "open"}

    marks.append(size_handle("n", rule.n, error, (low, high), move, counted(rule.n, "node"), Role.ERROR))
    return Plot(marks, Axis("$n$", (1, sweep.n[-1]), integer=True), axis, title=title, gives_away=words.INTERPOLANT)


def omega_plot(rule: Applied, gestures: Gestures) -> Plot:
    omega, domain = rule.p.omega, (rule.a, rule.b)
    marks = [
        Area(omega, role=Role.GUIDE, domain=domain, through=rule.x),
        Graph(omega, Role.EXACT, domain=domain, through=rule.x),
        gestures.handles(rule.x),
    ]
    is_balanced = rule.rule.degree >= rule.n
    title = r"The areas of $\omega$ cancel" if is_balanced else r"The node polynomial $\omega$"
    return Plot(marks, Axis("$x$", domain, link="x"), Axis(r"$\omega(x)$"), add=gestures.add, title=title)


def derivative_plot(rule: Applied) -> Plot:
    k = rule.order
    symbol, domain = derivative_symbol(k), (rule.a, rule.b)
    x = np.linspace(*domain, 201)
    marks: list[Mark] = [Curve(x, y := rule.f.derivative(k)(x), Role.EXACT)]
    if 0 < (largest := rule.largest(k).value) < math.inf:
        top = math.copysign(largest, y[np.abs(y).argmax()])
        marks.append(Rule(y=[top], line="dashed"))
    if rule.mean_value:
        xi, level = rule.mean_value
        marks += [
            Rule(y=[level], role=Role.ERROR, gives_away=words.INTERPOLANT),
            Dots([xi], [level], Role.ERROR, shape="circle", gives_away=words.INTERPOLANT),
            Label(xi, level, rf"$\xi$ ≈ {show(xi, 3)}", Role.ERROR, gives_away=words.INTERPOLANT),
        ]
    title = rf"${symbol}(\xi)$ gives the error" if rule.mean_value else "The derivative in the bound"
    return Plot(marks, Axis("$x$", domain, link="x"), Axis(f"${symbol}(x)$", including=[0]), title=title)


def newton_cotes_table(family: str, rule: Applied) -> Table:
    first = 2 if family == "closed" else 1
    titles = "$n$", "$h$", r"Weights $\hat w_i$", "Degree", "Integral − rule"
    columns = [*(Column(title, align="centre") for title in titles), Column("Name", align="left", optional=True)]
    return Table(
        family,
        columns,
        [_table_row(family, n) for n in range(first, first + 4)],
        current=rule.n - first if rule.family == family and rule.n < first + 4 else None,
        pick=lambda i: {"nodes": family, "n": first + i},
        title=f"{family.capitalize()} Newton–Cotes rules",
    )


@cache
def _table_row(family: str, n: int) -> tuple[object, ...]:
    closed = family == "closed"
    rule, parts = newton_cotes(n, closed=closed), spacing(n, closed=closed).denominator
    common = math.lcm(*(weight.denominator for weight in rule.weights))
    weights = ", ".join(show(weight * common) for weight in rule.weights)
    constant, k = table_constant(n, closed=closed), rule.degree + 1
    return (
        n,
        f"$(b-a)/{parts}$" if parts > 1 else "$b-a$",
        f"({weights})/{common}" if common > 1 else weights,
        rule.degree,
        Cell(rf"{show(constant)} $h^{{{k + 1}}}\,{derivative_symbol(k)}(\xi)$", role=Role.ERROR),
        words.NAMES.get((family, n), ""),
    )


def map_plot(rule: Applied) -> Plot:
    z, x, a, b = np.array(rule.rule.nodes, dtype=float), rule.x, rule.a, rule.b
    marks: list[Mark] = [
        Segments([0, 1], 1, [a, b], 0, Role.GUIDE, line="dotted", weight="thin"),
        Segments(z, 1, x, 0, Role.GUIDE, weight="thin"),
        Segments(0, 1, 1, 1, Role.EXACT, label="reference interval, with its weights"),
        Segments(a, 0, b, 0, label="$[a, b]$"),
        Dots(z, np.ones(rule.n), Role.EXACT, shape="circle"),
        Dots(x, np.zeros(rule.n)),
        interval_handles(a, b),
    ]
    if rule.n <= _MOST_LABELS:
        for i, weight in enumerate(rule.rule.weights):
            marks.append(Label(z[i], 1.03, words.short(weight, 2)))
            scaled = f"$w_{i + 1}$ {equal_to((b - a) * rule.weights[i], 3)}"
            marks.append(Label(x[i], -0.05, scaled, Role.APPROXIMATION, side="below"))
    return Plot(marks, Axis("$x$", spread([0, 1, a, b], 0.15)), Axis("", (-0.25, 1.2), hidden=True))


def node_table(rule: Applied) -> Table:
    exact = rule.rule

    def row(i: int) -> list[object]:
        z, w = (Cell(value, text=words.short(value, 4)) for value in (exact.nodes[i], exact.weights[i]))
        carried = rule.x[i], (rule.b - rule.a) * rule.weights[i]
        return [z, w, *(Cell(value, role=Role.APPROXIMATION) for value in carried)]

    columns = [Column(title, 4) for title in (r"$\hat z_i$", r"$\hat w_i$", "$x_i$", "$w_i$")]
    return Table("nodes", columns, LazyRows(rule.n, row), title="Nodes and weights")
