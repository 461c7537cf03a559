"""What each family of functions makes of some points: its curve, its parameters, and why it fails if it does."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.interpolation.marker import bounded
from explorer.lessons.interpolation.triangle import datum
from explorer.model.marks import Bars, Dots, Graph, Label, Mark, Role, Rule, Segments, series
from explorer.model.numerals import counted, decimal, first_few, show
from explorer.model.panels import Axis, Cell, Column, Panel, Plot, Prose, Table
from explorer.numerics.arithmetic import to_float, to_floats
from explorer.numerics.arrays import Array, Floats, Function, Scalar
from explorer.numerics.interpolation import exponential, rational, trigonometric
from explorer.numerics.interpolation.barycentric import Barycentric
from explorer.numerics.interpolation.bases import true_expansion
from explorer.numerics.interpolation.divided_differences import divided_differences
from explorer.numerics.interpolation.horner import horner
from explorer.tabular.grid import Grid

_FARTHEST_ANGLE = 1e6
_NO_EXPONENTIALS = {
    "complex": "Prony’s roots $z = e^{λh}$ are complex, as for a wave.",
    "negative": "One of Prony’s roots $z = e^{λh}$ is not positive, so no real $λ$ gives it.",
    "repeated": "Two rates coincide, which takes a term $x e^{λx}$.",
    "no-recurrence": "Its samples would obey a short recurrence, and these obey none.",
    "signs": "It cannot cross zero, or turn, as often as they do.",
}


@dataclass(frozen=True, eq=False)
class Fit:
    status: str
    """`found`, `pole`, `unattainable`, `none` or `not-found`."""
    sentence: str
    panels: Sequence[Panel]
    curve: Function | None = None
    marks: Sequence[Mark] = ()
    exact_at: Callable[[Fraction], Scalar | None] | None = None
    poles: Sequence[float] = ()
    unattainable: Sequence[int] = ()
    code: Sequence[Callable[..., Any]] = ()
    imaginary: Function | None = None
    """Of a complex interpolant, whose real part is `curve`."""
    magnification: Callable[[float], float] | None = None
    """Of rounding errors at an x, where `curve` is summed in doubles and can be unstable."""


def _places(values: Sequence[float] | Floats) -> str:
    return first_few(values, 4)


def _coefficients(*parts: tuple[str, Array]) -> Table:
    rows = [
        [k, *(Cell(a[k], text=datum(a[k], 5)) if k < len(a) else None for _, a in parts)]
        for k in range(max(len(a) for _, a in parts))
    ]
    return Table("parameters", [Column("$k$"), *(Column(title) for title, _ in parts)], rows, title="The parameters")


@lru_cache(maxsize=4)
def polynomial_fit(points: Grid) -> Fit:
    x, f = points.exact.T
    found = true_expansion("monomial", x, f, x[0])
    degree, a = found.degree, found.coefficients[: found.degree + 1]

    def exact_at(at: Fraction) -> Scalar:
        return true_expansion("lagrange", x, f, at).value

    sentence = f"The problem is linear, and distinct nodes always give one polynomial, here of degree {degree}."
    weights = Plot(
        [Rule(y=[0]), Bars(np.arange(len(a)), to_floats(a))],
        Axis("power $k$", (-0.5, len(x) - 0.5), integer=True),
        Axis("$a_k$", including=[0]),
        title="The weights of the powers",
    )
    panels = [weights, _coefficients(("$a_k$", a))]
    return Fit("found", sentence, panels, Barycentric(*points.array.T), exact_at=exact_at, code=[divided_differences])


@lru_cache(maxsize=4)
def rational_fit(points: Grid, m: int) -> Fit:
    (x, f), (xs, ys) = points.exact.T, points.array.T
    found = rational.rational_interpolant(x, f, m)
    centre, radius = (max(x) + min(x)) / 2, (max(x) - min(x)) / 2 or Fraction(1)
    p, q = (rational.shifted(part, centre, radius) for part in (found.p, found.q))
    size = np.abs(q).max()
    near_p, near_q = to_floats(p / size), to_floats(q / size)

    def on_interval(coefficients: Floats, places: Floats) -> Floats:
        return np.asarray(horner(coefficients, (np.asarray(places) - float(centre)) / float(radius)).value)

    offsets = rational.real_roots(q) * float(radius)
    poles = np.where(np.abs(offsets + float(centre)) < 1e-13 * np.abs(offsets), 0.0, offsets + float(centre))
    inside = poles[(xs.min() < poles) & (poles < xs.max())]
    lost = list(found.unattainable)
    marks: list[Mark] = [Rule(x=poles, role=Role.ERROR, line="dashed", label="pole", fit=False)] if len(poles) else []
    kind = f"degrees up to {len(x) - 1 - m} over {m}"
    if lost:
        reached = np.array([math.nan if (value := found.at(x[i])) is None else to_float(value) for i in lost])
        marks.append(Segments(xs[lost], ys[lost], xs[lost], reached, Role.ERROR, line="dotted"))
        marks += [Label(xs[i], ys[i], "unattainable", Role.ERROR, side="right") for i in lost]
        sentence = (
            f"No quotient of {kind} meets these points: the equations make $p$ and $q$ both 0 at $x$ = "
            f"{_places(xs[lost])}, and that factor cancels."
        )
    elif len(inside):
        sentence = f"The quotient of {kind} meets every point, but between them it has a pole at {_places(inside)}."
        if len(inside) > 1:
            sentence = sentence.replace("a pole", "poles")
    elif len(poles):
        nearest = poles[np.abs(poles - float(centre)).argmin()]
        sentence = (
            f"The quotient of {kind} meets every point. The nearest pole lies beyond them, at {show(nearest, 4)}."
        )
    else:
        sentence = f"The quotient of {kind} meets every point, and $q$ has no real zero."

    def uncancelled(places: Floats) -> Floats:
        return np.asarray(on_interval(near_q, places) * (np.subtract.outer(places, xs[lost]) / float(radius)).prod(-1))

    zeros = np.append(poles, xs[lost])
    denominator = Plot(
        [Rule(y=[0]), Graph(uncancelled), Dots(zeros, 0 * zeros, Role.ERROR, shape="cross", fit=False)],
        Axis("$x$", bounded(spread(xs, 0.09))),
        Axis("$q$, scaled", including=[0]),
        title="Before cancelling, $q$ is 0 at a node" if lost else "The zeros of $q$ are the poles",
    )
    table = _coefficients(("$a_k$", found.p), ("$b_k$", found.q))
    return Fit(
        "unattainable" if lost else "pole" if len(inside) else "found",
        sentence,
        [denominator, replace(table, title="The parameters after cancelling") if lost else table],
        lambda places: on_interval(near_p, places) / on_interval(near_q, places),
        marks,
        found.at,
        poles.tolist(),
        [i + 1 for i in lost],
        [rational.rational_interpolant],
    )


@lru_cache(maxsize=4)
def trigonometric_fit(points: Grid, period: float, is_complex: bool) -> Fit:
    summed = trigonometric.in_powers if is_complex else trigonometric.trigonometric
    weights = trigonometric.powers if is_complex else trigonometric.waves
    (x, y), code = points.array.T, (summed, weights)
    t = x / period * (2 * math.pi)
    if not np.abs(t).max() < _FARTHEST_ANGLE:
        advice = Prose("Lengthen the period, or move the points towards 0.", title="What to change")
        return Fit("not-found", "The nodes lie so many periods from 0 that rounding blurs their angles.", [advice])
    pairs = trigonometric.repeated_angles(t)
    if clash := next(([i, j] for i, j in pairs if abs(y[i] - y[j]) > 1e-13 * np.abs(y).max()), None):
        first, second = x[clash]
        sentence = (
            f"There is no interpolant: {show(first, 4)} and {show(second, 4)} are the same angle, so every such sum "
            "has one value at both."
        )
        angles = np.where(np.isin(np.arange(len(t)), clash), t[clash[0]], t) % (2 * math.pi)
        folded = Plot(
            [Rule(x=angles[clash[:1]], role=Role.ERROR, line="dashed"), Dots(angles, y, Role.EXACT)],
            Axis("angle $ωx$", (0, 2 * math.pi), ticks={0: "0", math.pi: "π", 2 * math.pi: "2π"}),
            title="Folded into one period",
        )
        advice = Prose("Move one of the two marked points sideways, or give both the same value.", title="What to do")
        marks = [Rule(x=x[clash], role=Role.ERROR, line="dashed", label="the same angle")]
        return Fit("none", sentence, [folded, advice], marks=marks, code=code)
    again = sorted({j for _, j in pairs})
    t, y = np.delete(t, again), np.delete(y, again)
    a, b = weights(t, y)
    sizes = np.hypot(a, b)
    spectrum = Plot(
        [Bars(np.arange(len(a)), sizes)],
        Axis("frequency $k$", (-0.5, len(a) - 0.5), integer=True),
        Axis("amplitude", including=[0]),
        title="The waves",
    )
    sentence = (
        f"Waves up to frequency {len(a) - 1} meet any values at {counted(len(t), 'distinct angle')}. "
        f"The period is {show(period, 4)}."
    )

    def curve(places: Floats, part: Callable[[Array], Floats] = np.real) -> Floats:
        angles = np.asarray(places) / period * (2 * math.pi)
        return np.where(np.abs(angles) < 10 * _FARTHEST_ANGLE, part(summed(t, y, angles)), math.nan)

    def growth(place: float) -> float:
        return trigonometric.magnification(t, place / period * (2 * math.pi))

    shifted, heights = np.append(x - period, x + period), np.tile(points.array[:, 1], 2)
    copies = Dots(shifted, heights, Role.GUIDE, fit=False, label="one period away")
    if not is_complex:
        panels: list[Panel] = [spectrum, _coefficients(("$a_k$", a), ("$b_k$", b))]
        return Fit("found", sentence, panels, curve, [copies], code=code, magnification=growth)
    sentence = "Φ is a polynomial in $e^{iωx}$. At each node Re Φ is the given value and Im Φ is 0."
    panels = [spectrum, _coefficients(("Re $a_k$", a), ("Im $a_k$", b))]
    return Fit(
        "found",
        sentence,
        panels,
        curve,
        [copies],
        code=code,
        imaginary=partial(curve, part=np.imag),
        magnification=growth,
    )


@lru_cache(maxsize=4)
def exponential_fit(points: Grid) -> Fit:
    order, n = np.argsort(points.array[:, 0]), len(points)
    found = exponential.exponential_interpolant(points.array[order, 0], points.exact[order, 1])
    kind = counted(n // 2, "real exponential") + " and a constant" * (n % 2) if n > 1 else "a constant"
    code = (exponential.exponential_interpolant, exponential.prony)
    panels: list[Panel] = [] if found.roots is None or not len(found.roots) else [_roots_plot(found.roots)]
    if found.status != "found":
        if found.status == "not-found":
            sentence = f"A search finds no sum of {kind} through these points. There may be none."
            advice = "With equally spaced nodes, Prony’s method decides whether there is one."
        else:
            sentence = f"No sum of {kind} meets these points. {_NO_EXPONENTIALS[found.status]}"
            advice = "The rates enter nonlinearly, so as many parameters as points are no guarantee of a solution."
        status = "not-found" if found.status == "not-found" else "none"
        return Fit(status, sentence, [*panels, Prose(advice, title="No interpolant")], code=code)
    a = found.terms(np.zeros(()))
    rows = [[k, _weight(found, k, a[k]), Cell(rate, text=decimal(rate, 5))] for k, rate in enumerate(found.rates)]
    table = Table("parameters", [Column("$k$"), Column("$a_k$"), Column("$λ_k$")], rows, title="The parameters")
    marks = [
        Graph(_term(found, k), series(k + 2), label=f"$a_{k} e^{{λ_{k} x}}$", weight="thin")
        for k in range(len(a))
        if len(a) > 1
    ]
    rates = f"the rate {_places(found.rates)}" if len(a) == 1 else f"the rates {_places(found.rates)}"
    sentence = f"Unknown rates make the problem nonlinear. These points give {rates}."
    return Fit("found", sentence, [*panels, table], found, marks, code=code)


def _term(found: exponential.Exponentials, k: int) -> Function:
    return lambda x: found.terms(x)[..., k]


def _weight(found: exponential.Exponentials, k: int, at_zero: float) -> Cell:
    """Far from x = 0 the weight may leave the range of doubles, and is then written with its power of e."""
    if 0 < abs(at_zero) < math.inf or not found.weights[k]:
        return Cell(at_zero, text=decimal(at_zero, 5))
    return Cell(at_zero, text=f"{decimal(found.weights[k], 5)} exp({decimal(-found.rates[k] * found.anchors[k], 8)})")


def _roots_plot(roots: Array) -> Plot:
    reach = 1.3 * max(float(np.abs(roots).max()), 1.0)
    usable = (roots.real > 0) & (roots.imag == 0)
    marks = [
        Rule(x=[0], y=[0]),
        Segments(0, 0, reach, 0, Role.RIVAL, weight="bold", faint=True),
        Dots(roots.real[usable], roots.imag[usable]),
        Dots(roots.real[~usable], roots.imag[~usable], Role.ERROR, shape="cross"),
    ]
    axes = Axis("Re $z$", (-reach, reach)), Axis("Im $z$", (-reach, reach))
    return Plot(marks, *axes, title="Prony’s roots must be positive")
