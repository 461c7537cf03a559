"""The pictures of the Gauss lesson."""

from fractions import Fraction
from functools import lru_cache
from typing import Literal

import numpy as np

from explorer.lessons.common import spread
from explorer.lessons.integration.common import Outcome, error_axis
from explorer.lessons.integration.gauss_study import Trial, outcome_of, trial_of
from explorer.model.marks import Area, Band, Bead, Curve, Dots, Graph, Handles, Label, Mark, Range, Role, Rule, Segments
from explorer.model.panels import Axis, Column, Matrices, Matrix, Patch, Plot, Table
from explorer.model.parameter import Changes
from explorer.numerics.arrays import Floats, Function
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.integration.gauss import Recurrence, jacobi_matrix, polynomials
from explorer.numerics.integration.weighted import UNBOUNDED, Weight, recurrence_of, rule_of
from explorer.numerics.progress import checkpoint

_SNAP = 0.008
"""Of the width of the plot: a node dragged this near to its root falls back onto it."""
_OMEGAS = {"legendre": "1", "hermite": "e^{-x^2}", "laguerre": "e^{-x}"}
_LINES: tuple[Literal["solid", "dashed", "dotted"], ...] = ("solid", "dashed", "dotted")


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
    heights = weight(np.linspace(*span, 201))
    heights = heights[np.isfinite(heights)]
    unit = float(max(np.quantile(heights, 0.98), heights.max() / 3)) if heights.size else 1.0
    factor = (0.33 if weight.kind == "legendre" else 0.8) * top / (unit or 1)
    formula = _OMEGAS.get(weight.kind) if isinstance(weight.kind, str) else None
    label = rf"weight $\omega = {formula}$" if formula else r"weight $\omega$"
    return Area(lambda x: factor * weight(x), role=Role.GUIDE, domain=span, label=label, fit=False)


def _handles(trial: Trial, y: Floats, span: Range) -> Handles:
    def move(i: int, place: float, _: float) -> Changes:
        x = trial.x.copy()
        x[i] = min(max(place, span[0]), span[1])
        if abs(x[i] - trial.roots[i]) <= min(_SNAP, 0.2 / len(x) ** 2) * (span[1] - span[0]):
            x[i] = trial.roots[i]
        return {"nodes": None if (x == trial.roots).all() else x}

    return Handles("node", trial.x, y, move, axis="x")


def roots_plot(trial: Trial, title: str = "") -> Plot:
    weight, n = trial.weight, len(trial.x)
    span, y = _span(weight, trial.roots), _polynomial_axis(weight, n)
    p = _polynomial(weight, n)
    marks: list[Mark] = [
        Rule(y=[0]),
        Graph(p, Role.EXACT, label="" if title else f"$p_{{{n}}}$", domain=span, through=trial.roots),
        Dots(trial.roots, np.zeros(n), Role.EXACT, shape="tick"),
        Segments(trial.x, 0, trial.x, p(trial.x), Role.ERROR),
        _handles(trial, np.zeros(n), span),
    ]
    if y.range and not title:
        marks.insert(0, _backdrop(weight, span, y.range[1]))
    return Plot(marks, Axis("$x$", span), y, title=title)


def weights_plot(trial: Trial) -> Plot:
    top = float(trial.gauss_weights.max())
    marks: list[Mark] = [Rule(y=[0])]
    if not trial.is_gauss:
        marks.append(Dots(trial.roots, trial.gauss_weights, Role.GUIDE, shape="cross", label="Gauss’s"))
    marks += [Segments(trial.x, 0, trial.x, trial.w), Dots(trial.x, trial.w)]
    y = Axis("$w_i$", including=(0, 1.4 * top), within=(-2 * top, 4 * top))
    return Plot(marks, Axis("$x$", _span(trial.weight, trial.roots)), y, title="The weights")


def _rounding(floor: float, x: float) -> list[Mark]:
    """The word stands above the band, which the markers fill."""
    return [Band(y=(1e-300, floor)), Label(x, floor, "rounding", Role.GUIDE, fit=False)] if floor > 1e-300 else []


def exactness_plot(trial: Trial) -> Plot:
    k = np.arange(len(trial.errors))
    errors, exact = np.clip(trial.errors, 1e-17, 1e3), k <= trial.degree
    marks = [
        *_rounding(max(1e-14, 3 * float(errors[exact].max(initial=0))), k[-1] / 4),
        Dots(k[exact], errors[exact], Role.RIVAL),
        Dots(k[~exact], errors[~exact], Role.ERROR),
    ]
    x, y = Axis("degree", (-0.3, k[-1] + 0.3), integer=True), Axis("error", (1e-17, 1e3), log=True)
    return Plot(marks, x, y, title="Error on a polynomial of each degree")


@lru_cache(maxsize=16)
def _integrand(f: Formula, weight: Weight, span: Range) -> tuple[Function, Range]:
    def product(x: Floats) -> Floats:
        y: Floats = weight(x) * f(x)
        return y

    samples = product(np.linspace(*span, 303)[1:-1])
    return product, spread(np.append(np.clip(samples, -1e300, 1e300), 0), 0.15)


def integral_plot(f: Formula, trial: Trial) -> Plot:
    weight, span = trial.weight, _span(trial.weight, trial.roots)
    product, heights = _integrand(f, weight, span)
    # In the orthogonal basis, the interpolant's coefficients solve a system with the matrix of Lemma 4.5.
    P = polynomials(trial.recurrence, weight.t(trial.x))[:-1]
    scale = np.abs(P).max(axis=0)
    try:
        coefficients = np.linalg.solve((P / scale).T, f(trial.x) / scale)
    except np.linalg.LinAlgError:
        coefficients = np.full(len(P), np.nan)

    def interpolant(x: Floats) -> Floats:
        y: Floats = weight(x) * np.tensordot(coefficients, polynomials(trial.recurrence, weight.t(x))[:-1], 1)
        return y

    omega, y = "" if weight.kind == "legendre" else r"\omega ", np.nan_to_num(product(trial.x), posinf=0, neginf=0)
    marks = [
        Area(interpolant, role=Role.APPROXIMATION, domain=span),
        Area(product, interpolant, domain=span),
        Graph(product, Role.EXACT, label=f"${omega}f$", line="dashed", domain=span),
        Graph(interpolant, label=f"${omega}q$", domain=span),
        Segments(trial.x, 0, trial.x, y, Role.GUIDE, weight="thin"),
        _handles(trial, y, span),
    ]
    return Plot(marks, Axis("$x$", span), Axis("$y$", heights))


@lru_cache(maxsize=16)
def _sweep(f: Formula, weight: Weight, most: int) -> tuple[Floats, Floats, Floats]:
    rows = []
    for n in range(1, most + 1) if most <= 20 else (1, *range(5, most + 1, 5)):
        checkpoint()
        try:
            outcome = outcome_of(f, trial_of(weight, n))
        except InputError:
            break
        rows.append((n, abs(outcome.error), outcome.floor + outcome.doubt))
    counts, errors, floors = np.array(rows).T
    return counts, errors, floors


def convergence_plot(f: Formula, trial: Trial, outcome: Outcome) -> Plot:
    n = len(trial.x)
    most = 20 if n <= 20 else 100
    x = Axis("$n$", (1, most), integer=True)
    if outcome.true.status != "sure":
        return Plot([], x, error_axis([]), title="No sure integral, so no errors")
    counts, errors, floors = _sweep(f, trial.weight, most)
    floor = float(np.nanmax(floors, initial=0))
    y = error_axis(errors, floor / 30)
    lowest = y.range[0] if y.range else 0
    marks: list[Mark] = [
        *_rounding(floor, 0.85 * most),
        Curve(counts, errors, Role.ERROR, markers=True),
    ]
    if not trial.is_gauss:
        marks.append(Dots([n], [abs(outcome.error)], shape="cross", label="your nodes"))
    if (known := np.isfinite(errors)).any():
        path = counts[known], np.maximum(errors[known], lowest)
        marks.append(Bead("number of nodes", *path, counts[known], n, lambda t: {"n": round(t)}))
    return Plot(marks, x, y, title="Gauss’s error against $n$")


def recurrence_plot(trial: Trial, j: int) -> Plot:
    weight = trial.weight
    span = _span(weight, trial.roots)
    marks: list[Mark] = [Rule(y=[0])]
    for i in range(max(j - 2, 0), j + 1):
        role, line = (Role.APPROXIMATION, Role.RIVAL, Role.GUIDE)[j - i], _LINES[j - i]
        marks.append(Graph(_polynomial(weight, i), role, label=f"$p_{{{i}}}$", domain=span, line=line))
        if i >= max(j - 1, 1):
            marks.append(Dots(weight.x(rule_of(weight, i)[0]), np.zeros(i), role))
    return Plot(marks, Axis("$x$", span), _polynomial_axis(weight, len(trial.x)))


def recurrence_table(trial: Trial, j: int) -> Table:
    def written(value: float) -> float | Fraction:
        """The coefficients of a classical weight on its own interval are fractions."""
        is_classical = isinstance(trial.weight.kind, str) and trial.weight == Weight(trial.weight.kind)
        return Fraction(value).limit_denominator(10**5) if is_classical else float(value)

    return Table(
        "recurrence",
        [Column("$j$"), Column(r"$\delta_j$"), Column(r"$\gamma_j^2$")],
        list(zip(range(1, len(trial.x) + 1), map(written, trial.delta), map(written, trial.gamma**2), strict=True)),
        current=j - 1 if j else None,
        shown=j,
        pick=lambda row: {"step": row + 1},
    )


def matrix_panel(trial: Trial) -> Matrices:
    J = jacobi_matrix(Recurrence(trial.delta, np.append(trial.gamma, 0), trial.recurrence.mass))
    n = len(J)
    patches = [Patch(np.eye(n, dtype=bool)), Patch(np.eye(n, k=1) + np.eye(n, k=-1) > 0, Role.RIVAL)]
    return Matrices([f"$J_{{{n}}} =$", Matrix(J, patches=patches)])


def rule_table(trial: Trial) -> Table:
    x = np.where(np.abs(trial.x) < 1e-14 * np.abs(trial.x).max(), 0, trial.x)
    return Table(
        "rule",
        [Column("$i$"), Column("$x_i$", 10, align="point"), Column("$w_i$", 10, align="point")],
        list(zip(range(1, len(x) + 1), x.tolist(), trial.w.tolist(), strict=True)),
        title="Nodes and weights",
    )
