"""The pictures of the Gauss lesson."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import Literal

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.convergence_plot import bound_curve, error_axis, rounding_band
from explorer.lessons.integration.gauss import words
from explorer.lessons.integration.gauss.study import Trial, interpolant_of, sweep_in_time
from explorer.lessons.integration.outcome import Outcome
from explorer.lessons.integration.plotting import heights, landmarks, shaded_integrand, weight_bars, weight_labels
from explorer.lessons.integration.working import sum_table, without_noise
from explorer.lessons.stepping import iterate_table
from explorer.model.marks import Area, Bead, Curve, Dots, Graph, Handles, Mark, Range, Role, Rule, Segments
from explorer.model.numerals import counted, show
from explorer.model.panels import Axis, Column, Later, Matrices, Matrix, Patch, Plot, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Scene, below, beside, or_wide
from explorer.numerics.arrays import Floats, Function
from explorer.numerics.formula import Formula
from explorer.numerics.integration.gauss import Recurrence, jacobi_matrix, polynomials
from explorer.numerics.integration.truth import where_smooth
from explorer.numerics.integration.weighted import UNBOUNDED, Weight, recurrence_of, rule_of

_SNAP = 0.008
"""Of the width of the plot: a node dragged this near to its root falls back onto it."""
_MOST_LABELS = 4
_LINES: tuple[Literal["solid", "dashed", "dotted"], ...] = ("solid", "dashed", "dotted")


def roots_view(f: Formula, trial: Trial, outcome: Outcome, j: int) -> Scene:
    nodes = below(integral_plot(f, trial), roots_plot(trial), weights=(5, 3))
    layout = beside(nodes, below(exactness_plot(trial), weights_plot(trial)), weights=(5, 3))
    return Scene(layout, words.roots_sentence(trial, outcome))


def integral_view(f: Formula, trial: Trial, outcome: Outcome, j: int) -> Scene:
    small = beside(convergence_plot(f, trial, outcome), exactness_plot(trial))
    return Scene(below(integral_plot(f, trial), small, weights=(5, 3)), words.integral_sentence(trial, outcome))


def recurrence_view(f: Formula, trial: Trial, outcome: Outcome, j: int) -> Scene:
    layout = beside(recurrence_plot(trial, j), recurrence_table(trial, j), weights=(5, 3))
    return Scene(layout, words.recurrence_sentence(trial, j))


def matrix_view(f: Formula, trial: Trial, outcome: Outcome, j: int) -> Scene:
    return Scene(below(matrix_panel(trial), beside(roots_plot(trial), rule_table(trial))), words.matrix_sentence(trial))


def working_view(f: Formula, trial: Trial, outcome: Outcome, j: int) -> Scene:
    weight, first = trial.weight, {}
    if is_mapped := weight.kind in ("legendre", "chebyshev") and (weight.a, weight.b) != (-1, 1):
        stretch = weight.scale if weight.kind == "legendre" else 1
        first = {r"$\hat z_i$": without_noise(weight.t(trial.x)), r"$\hat w_i$": trial.w / stretch}
    table = sum_table(
        without_noise(trial.x), trial.w, f(trial.x), first=first, entry=words.INTERPOLANTS[weight.kind != "legendre"]
    )
    plot = integral_plot(f, trial)
    sentence = words.map_sentence(trial) if is_mapped else words.integral_sentence(trial, outcome)
    stacked = below(plot, replace(table, essential=True))
    return Scene(stacked if is_mapped else or_wide(stacked, beside(plot, table, weights=(2, 3))), sentence)


def _span(weight: Weight, roots: Floats) -> Range:
    if weight.kind == "hermite":
        return float(roots[0]) - 1.5, float(roots[-1]) + 1.5
    return (0.0, 1.15 * float(roots[-1]) + 3) if weight.kind == "laguerre" else (weight.a, weight.b)


@lru_cache(maxsize=256)
def _polynomial(weight: Weight, j: int) -> Function:
    """On an endless interval, √ω keeps it within the picture."""
    recurrence = recurrence_of(weight, max(j, 1))

    def p(x: Floats) -> Floats:
        y: Floats = polynomials(recurrence, weight.t(x))[j]
        return y * np.sqrt(weight(x)) if weight.kind in UNBOUNDED else y

    return p


@lru_cache(maxsize=64)
def _polynomial_axis(weight: Weight, n: int) -> Axis:
    roots = weight.x(rule_of(weight, n)[0])
    p = _polynomial(weight, n)
    whole = np.abs(p(np.linspace(*_span(weight, roots), 301))).max()
    humps = np.abs(p(roots[1:] / 2 + roots[:-1] / 2)).max(initial=1)
    top = 1.15 * float(np.fmin(max(whole, 1), 3 * humps))
    return Axis(r"$\omega^{1/2} p$, scaled" if weight.kind in UNBOUNDED else "$p$, scaled", (-top, top))


@lru_cache(maxsize=64)
def _backdrop(weight: Weight, span: Range, top: float) -> Area:
    y = weight(np.linspace(*span, 201))
    y = y[np.isfinite(y)]
    unit = float(max(np.quantile(y, 0.98), y.max() / 3)) if y.size else 1.0
    factor = 0.8 * top / (unit or 1)
    formula = words.OMEGAS.get(weight.kind) if isinstance(weight.kind, str) else None
    label = rf"shape of $\omega = {formula}$" if formula else r"shape of $\omega$"
    return Area(lambda x: factor * weight(x), role=Role.GUIDE, domain=span, label=label, fit=False)


def _handles(trial: Trial, y: Floats, span: Range) -> Handles:
    def move(i: int, place: float, _: float) -> Changes:
        x = trial.x.copy()
        x[i] = min(max(place, span[0]), span[1])
        if abs(x[i] - trial.roots[i]) <= min(_SNAP, 0.2 / len(x) ** 2) * (span[1] - span[0]):
            x[i] = trial.roots[i]
        return {"nodes": None if (x == trial.roots).all() else x}

    return Handles("node", trial.x, y, move, axis="x", reading=lambda i: show(trial.x[i]), is_data=True)


def _root_lines(trial: Trial) -> Rule:
    """They lead from the roots up to the nodes in the picture above."""
    return Rule(x=trial.roots if len(trial.roots) <= 20 else (), line="dotted", fit=False)


def roots_plot(trial: Trial) -> Plot:
    weight, n = trial.weight, len(trial.x)
    span, y = _span(weight, trial.roots), _polynomial_axis(weight, n)
    p = _polynomial(weight, n)
    marks: list[Mark] = [
        Rule(y=[0]),
        _root_lines(trial),
        Graph(p, Role.EXACT, domain=span, through=trial.roots),
        Dots(trial.roots, np.zeros(n), Role.EXACT, shape="tick"),
        Segments(trial.x, 0, trial.x, p(trial.x), Role.ERROR),
        _handles(trial, np.zeros(n), span),
    ]
    if y.range and weight.kind != "legendre":
        marks.insert(0, _backdrop(weight, span, y.range[1]))
    title = f"The nodes {'are' if trial.is_gauss else 'miss'} the roots of $p_{{{n}}}$"
    return Plot(marks, Axis("$x$", span, link="x"), y, title=title)


def weights_plot(trial: Trial) -> Plot:
    n, top, (a, b) = len(trial.x), float(trial.gauss_weights.max()), _span(trial.weight, trial.roots)
    width = min(0.07 * (b - a), 0.8 * float(np.diff(trial.roots).min(initial=b - a)))
    width = max(width, (b - a) / 300)
    marks = weight_bars(trial.x, trial.w, width)
    if not trial.is_gauss:
        marks.append(Dots(trial.roots, trial.gauss_weights, Role.EXACT, shape="cross", label="Gauss’s"))
    elif n <= _MOST_LABELS:
        marks.append(weight_labels(trial.x, trial.w, width, {i: show(w, 3) for i, w in enumerate(trial.w)}))
    y = Axis("$w_i$", including=(0, 1.4 * top), within=(-2 * top, 4 * top))
    return Plot(marks, Axis("$x$", spread([a, b], 0.04), link="x"), y, title="The weights")


def exactness_plot(trial: Trial) -> Plot:
    k = np.arange(len(trial.errors))
    errors, exact = np.clip(trial.errors, 1e-17, 1e3), k <= trial.degree
    marks = [
        *rounding_band(max(1e-14, 3 * float(errors[exact].max(initial=0))), k[-1] / 4),
        Dots(k[exact], errors[exact], Role.RIVAL),
        Dots(k[~exact], errors[~exact], Role.ERROR),
    ]
    x, y = Axis("degree $i + j$", (-0.3, k[-1] + 0.3), integer=True), Axis("error", (1e-17, 1e3), log=True)
    return Plot(marks, x, y, title="Error on $p_i p_j$, not on $f$")


@lru_cache(maxsize=16)
def _integrand(f: Formula, weight: Weight, span: Range) -> tuple[Function, Range, Floats]:
    """ωf, its range, and the places of its narrow peaks."""
    if weight.kind == "legendre":
        low, high = heights(f, *span)
        return f, (low - 0.12 * (high - low), high + 0.1 * (high - low)), landmarks(f, *span)

    def product(x: Floats) -> Floats:
        y: Floats = weight(x) * f(x)
        return y

    samples = product(np.linspace(*span, 303)[1:-1])
    return product, spread(np.append(np.clip(samples, -1e300, 1e300), 0), 0.15), landmarks(f, *span)


def integral_plot(f: Formula, trial: Trial) -> Plot:
    weight, span = trial.weight, _span(trial.weight, trial.roots)
    product, y_range, peaks = _integrand(f, weight, span)
    omega, y = "" if weight.kind == "legendre" else r"\omega ", np.nan_to_num(product(trial.x), posinf=0, neginf=0)
    marks = [
        _root_lines(trial),
        *shaded_integrand(product, span, interpolant_of(f, trial), peaks=peaks, labels=(f"${omega}f$", f"${omega}q$")),
        Segments(trial.x, 0, trial.x, y, weight="thin", faint=True),
        _handles(trial, y, span),
    ]
    return Plot(marks, Axis("$x$", span, link="x"), Axis("$y$", y_range))


def convergence_plot(f: Formula, trial: Trial, outcome: Outcome) -> Plot | Later:
    n, title = len(trial.x), "Gauss’s error against $n$"
    most = 20 if n <= 20 else 100 * math.ceil(n / 100)
    x = Axis("$n$", (1, most), integer=True)
    if outcome.true.status != "sure":
        return Plot([], x, error_axis([]), title="No integral, so no errors")
    if (found := sweep_in_time(f, trial.weight, most, outcome.true)) is None:
        return Later(convergence_plot, (f, trial, outcome), title=title)
    counts, errors, floors, bounds = found
    if np.isfinite(bounds).any():
        bounds = where_smooth(f, trial.weight.a, trial.weight.b, 2 * counts, bounds)
    floor = float(np.nanmax(floors, initial=0))
    y = error_axis(errors, floor / 30)
    lowest, highest = y.range or (0, 1)
    falls_early = (errors[counts <= 0.4 * most] < 1e5 * floor).any()
    marks: list[Mark] = [
        *rounding_band(floor, (0.8 if falls_early else 0.22) * most),
        Curve(counts, errors, Role.ERROR, markers=True),
    ]
    if (bounds < highest).any():
        marks.append(bound_curve(counts, bounds, "≈ bound"))
    if not trial.is_gauss:
        marks.append(Dots([n], [abs(outcome.error)], shape="cross", label="your nodes"))
    if (known := np.isfinite(errors)).any():
        path = counts[known], np.maximum(errors[known], lowest)
        marks.append(
            Bead("number of nodes", *path, counts[known], n, lambda t: {"n": round(t)}, reading=counted(n, "node"))
        )
    return Plot(marks, x, y, title=title, gives_away=words.INTERPOLANTS)


def recurrence_plot(trial: Trial, j: int) -> Plot:
    weight = trial.weight
    span = _span(weight, trial.roots)
    marks: list[Mark] = [Rule(y=[0])]
    for i in range(max(j - 2, 0), j + 1):
        role, line = (Role.APPROXIMATION, Role.RIVAL, Role.GUIDE)[j - i], _LINES[j - i]
        marks.append(Graph(_polynomial(weight, i), role, label=f"$p_{{{i}}}$", domain=span, line=line))
        if i >= max(j - 1, 1):
            marks.append(Dots(weight.x(rule_of(weight, i)[0]), np.zeros(i), role))
    return Plot(marks, Axis("$x$", span, link="x"), _polynomial_axis(weight, len(trial.x)))


def recurrence_table(trial: Trial, j: int) -> Table:
    def written(value: float) -> float | Fraction:
        """The coefficients of a classical weight on its own interval are fractions."""
        is_classical = isinstance(trial.weight.kind, str) and trial.weight == Weight(trial.weight.kind)
        return Fraction(value).limit_denominator(10**5) if is_classical else float(value)

    columns = [Column("$j$"), Column(r"$\delta_j$"), Column(r"$\gamma_j^2$")]
    rows = list(zip(range(1, len(trial.x) + 1), map(written, trial.delta), map(written, trial.gamma**2), strict=True))
    return iterate_table("recurrence", columns, rows, j, lambda row: row + 1)


def matrix_panel(trial: Trial) -> Matrices:
    J = jacobi_matrix(Recurrence(trial.delta, np.append(trial.gamma, 0), trial.recurrence.mass))
    n = len(J)
    patches = [Patch(np.eye(n, dtype=bool)), Patch(np.eye(n, k=1) + np.eye(n, k=-1) > 0, Role.RIVAL)]
    return Matrices([f"$J_{{{n}}} =$", Matrix(J, patches=patches)])


def rule_table(trial: Trial) -> Table:
    x = without_noise(trial.x)
    return Table(
        "rule",
        [Column("$i$"), Column("$x_i$", 10, align="point"), Column("$w_i$", 10, align="point")],
        list(zip(range(1, len(x) + 1), x.tolist(), trial.w.tolist(), strict=True)),
        title="Nodes and weights",
    )
