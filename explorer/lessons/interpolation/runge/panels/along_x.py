"""The pictures of the Runge lesson that run along x."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from explorer.lessons.axes import decades_between, spread
from explorer.lessons.gestures import at_handle
from explorer.lessons.interpolation.runge.study import Problem, outline, standardised
from explorer.model.marks import Area, Curve, Dots, Graph, Handles, Mark, Range, Role, Rule, Segments
from explorer.model.panels import Axis, Plot
from explorer.model.parameter import Changes
from explorer.numerics.arrays import Floats, Function, greatest, least
from explorer.numerics.interpolation.barycentric import Barycentric
from explorer.numerics.interpolation.node_families import chebyshev_nodes
from explorer.numerics.interpolation.polynomial_error import Interpolation
from explorer.tabular.grid import Grid

_MOST_RAYS = 41


@dataclass(frozen=True, eq=False)
class Nodes:
    """The nodes, and the gestures that change them."""

    x: Floats
    move: Callable[[int, float, float], Changes]
    remove: Callable[[int], Changes]
    add: Callable[[float, float], Changes]

    def handles(self, y: Floats | float) -> Handles:
        return Handles("node", self.x, y + np.zeros(len(self.x)), self.move, axis="x", remove=self.remove)


def movable_nodes(problem: Problem, grid: Grid) -> Nodes:
    x = grid.array
    low, high = _reach(problem, x)

    def placed(place: float) -> float:
        return min(max(float(place), low), high)

    def move(i: int, place: float, _: float) -> Changes:
        return {"nodes": grid.with_entry(i, placed(place))}

    def add(place: float, _: float) -> Changes:
        return {"nodes": grid.inserted(int((x < place).sum()), placed(place))}

    return Nodes(x, move, lambda i: {"nodes": grid.without_row(i)}, add)


def _reach(problem: Problem, x: Floats) -> Range:
    return min(problem.a, least(x)), max(problem.b, greatest(x))


def _x_axis(problem: Problem, x: Floats) -> Axis:
    return Axis("$x$", _reach(problem, x), link="x")


def function_plot(
    problem: Problem, nodes: Nodes, fit: Interpolation | None, at: float, value: float = 0.0, title: str = ""
) -> Plot:
    """`value` is p at that place. With a title it is a side panel, which has no room for a legend."""
    f, axis = problem.f, _x_axis(problem, nodes.x)
    low, high = outline(problem).range
    y = f(nodes.x)
    graph = Graph(f, Role.EXACT, label="" if title else "$f$", line="dashed")
    handles = nodes.handles(np.where(np.isfinite(y), y, low))
    marks: list[Mark] = [graph, handles]
    if fit:
        p = fit.p
        low, high = min(low, max(least(p.y), -1e300)), max(high, min(greatest(p.y), 1e300))
    # Beyond this the polynomial leaves the picture, rather than flatten f.
    limits = low - 1.1 * (high - low), high + 1.1 * (high - low)
    if fit:
        height = min(max(0.0 if math.isnan(value) else value, limits[0]), limits[1])
        marks = [
            Area(f, p, domain=axis.range, through=p.x, gives_away="$p$"),
            graph,
            Graph(p, label="" if title else "$p$", domain=axis.range, through=p.x, gives_away="$p$"),
            Segments(at, f(at), at, height, Role.ERROR, weight="thin", fit=False, gives_away="$p$"),
            handles,
            at_handle(at, height),
        ]
    return Plot(marks, axis, Axis("$y$", within=limits), add=nodes.add, title=title)


def error_plot(
    problem: Problem,
    fit: Interpolation,
    at: float,
    log_factor: float = math.nan,
    drawn_factor: float | None = None,
    peaks: Sequence[float] = (),
) -> Plot:
    """With ln(max |f⁽ⁿ⁾|/n!), it also shows the bound that Theorem 2.9 gives at each x.

    A proof may change the factor that is drawn, and add peaks that the samples missed, but the axes stay.
    """
    x, axis = fit.p.x, _x_axis(problem, fit.p.x)
    middles = (x[1:] + x[:-1]) / 2
    humps = fit.error(middles)
    humps = np.sort(humps[humps > 0])
    worst = fit.worst.height if fit.worst.height < math.inf else 10 * outline(problem).size
    low, high = (humps[len(humps) // 8] if humps.size else worst) / 30, worst
    through = np.append(x, peaks) if peaks else x
    marks: list[Mark] = [
        Rule(x=[at], faint=True, fit=False),
        Graph(fit.error, Role.ERROR, weight="thin" if len(x) > 25 else "normal", domain=axis.range, through=through),
    ]

    def bound(factor: float, xs: Floats) -> Floats:
        values: Floats = np.exp(factor + np.log(np.abs(np.subtract.outer(xs, x))).sum(axis=-1))
        return values

    if math.isfinite(drawn := log_factor if drawn_factor is None else drawn_factor):
        graph = Graph(partial(bound, drawn), Role.GUIDE, label="bound", line="dashed", domain=axis.range, through=x)
        marks.insert(0, graph)
    if math.isfinite(log_factor):
        high = max(high, min(np.nan_to_num(bound(log_factor, np.array([fit.worst.x]))[0]), 1e8 * high))
    if fit.floor > 1e-3 * worst:
        marks.append(Graph(fit.rounding, Role.GUIDE, label="rounding", line="dotted", domain=axis.range))
        high = max(high, fit.floor)
    y_axis = Axis("$|f-p|$", decades_between(low, high), log=True)
    return Plot(marks, axis, y_axis, title="Error along the interval", gives_away="$p$")


def omega_plot(problem: Problem, nodes: Nodes, title: str = "") -> Plot:
    n, domain = len(nodes.x), (problem.a, problem.b)
    scale = float(np.float64((problem.b - problem.a) / 4) ** n)
    label = r"$\omega(x)$"
    if not 1e-100 < scale < 1e100:
        scale, label = 1.0, r"$\omega(x)\,(4/(b-a))^n$"

    def omega(x: Floats) -> Function:
        p = Barycentric(standardised(problem, x), x)
        return lambda xs: scale * p.omega(standardised(problem, xs))

    best = chebyshev_nodes(problem.a, problem.b, n)
    marks = [
        Rule(y=[-2 * scale, 2 * scale], line="dashed", gives_away="Chebyshev"),
        Graph(omega(best), Role.RIVAL, label="" if title else "Chebyshev", weight="thin", domain=domain, through=best),
        Graph(omega(nodes.x), label="" if title else "these nodes", domain=domain, through=nodes.x),
        nodes.handles(0.0),
    ]
    y_axis = Axis(label, including=(-3 * scale, 3 * scale), within=(-1e200, 1e200))
    return Plot(marks, _x_axis(problem, nodes.x), y_axis, add=nodes.add, title=title)


def lebesgue_plot(problem: Problem, nodes: Nodes, fit: Interpolation, rival: Interpolation | None) -> Plot:
    domain = (problem.a, problem.b)
    marks: list[Mark] = [
        Graph(
            which.p.lebesgue,
            role,
            label=label,
            weight="normal" if which is fit else "thin",
            domain=domain,
            through=which.p.x,
        )
        for which, role, label in ((rival, Role.RIVAL, "Chebyshev"), (fit, Role.APPROXIMATION, "these nodes"))
        if which
    ]
    top = min(fit.lebesgue.height, 1e280)
    marks += [Rule(y=[top], text=r"$\Lambda$", line="dashed", gives_away="these nodes"), nodes.handles(1.0)]
    y_axis = Axis(r"$\sum |\ell_j(x)|$", (1, 10.0 ** math.ceil(1.1 * math.log10(max(top, 2)))), log=True)
    return Plot(marks, _x_axis(problem, nodes.x), y_axis, add=nodes.add)


def semicircle_plot(problem: Problem, nodes: Nodes) -> Plot:
    """Each node lifted to the semicircle over [a, b], beside Chebyshev's evenly spaced points on it."""
    centre, radius, n = (problem.a + problem.b) / 2, (problem.b - problem.a) / 2, len(nodes.x)

    def lifted(x: Floats) -> Floats:
        return radius * np.sqrt(np.maximum(0, 1 - ((x - centre) / radius) ** 2))

    angles = np.linspace(0, np.pi, 181)
    best = chebyshev_nodes(problem.a, problem.b, n)
    rays = best if n <= _MOST_RAYS else best[:0]
    cuts = radius * np.exp(1j * np.pi * np.arange(1, len(rays)) / n)
    inner, outer = centre + 0.965 * cuts, centre + 1.035 * cuts
    marks = [
        Segments(inner.real, inner.imag, outer.real, outer.imag, Role.EXACT, weight="thin"),
        Segments(centre, 0, rays, lifted(rays), Role.RIVAL, weight="thin", faint=True),
        Curve(centre - radius * np.cos(angles), radius * np.sin(angles), Role.GUIDE, weight="thin"),
        Segments(problem.a, 0, problem.b, 0, Role.EXACT, weight="thin"),
        Segments(nodes.x, 0, nodes.x, lifted(nodes.x), weight="thin"),
        Dots(nodes.x, lifted(nodes.x), weight="thin"),
        Dots(best, lifted(best), Role.RIVAL, label="midpoints of equal arcs"),
        nodes.handles(0.0),
    ]
    y_axis = Axis("height", spread([0, 1.15 * radius]), hidden=True)
    return Plot(marks, replace(_x_axis(problem, nodes.x), link=""), y_axis, equal=True, add=nodes.add)
