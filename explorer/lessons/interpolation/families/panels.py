"""Each family's curve through the points, above its parameters or the reason that it has none."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.interpolation.families import words
from explorer.lessons.interpolation.families.study import Quotient, Waves, angles_of
from explorer.lessons.interpolation.marker import bounded
from explorer.lessons.interpolation.newton_code import newton_code
from explorer.lessons.interpolation.point_plot import plot_ranges, point_plot
from explorer.lessons.interpolation.triangle import datum
from explorer.lessons.interpolation.typed_points import doubt_of_degree, exact_data
from explorer.model.listing import Call
from explorer.model.marks import Bars, Dots, Graph, Label, Mark, Role, Rule, Segments, series
from explorer.model.numerals import decimal
from explorer.model.panels import Axis, Cell, Column, Panel, Plot, Prose, Table
from explorer.model.scene import Split, below, beside, or_wide
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.arrays import Array, Function, Scalar
from explorer.numerics.interpolation import exponential, rational, trigonometric
from explorer.numerics.interpolation.barycentric import Barycentric
from explorer.numerics.interpolation.bases import true_expansion
from explorer.tabular.grid import Grid

_RATIONAL_CALL = '*_, (p, q) = euclid_steps(x, f, m)\nprint("p:", *p / q[-1])\nprint("q:", *q / q[-1])'
_EXPONENTIAL_CALL = 'found = exponential_interpolant(x, f)\nprint(found.status, "rates:", found.rates)'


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
    call: Call | None = None


def result_of(fit: Fit, family: str) -> tuple[str, ...]:
    """The legend entry of the interpolant, if there is one."""
    return () if not fit.curve else ("Re Φ",) if fit.imaginary else (family,)


def arranged(fit: Fit, family: str, points: Grid, at: float, value: float | None, compare: bool) -> Split:
    x, y = points.array.T
    places, secret = np.linspace(*spread([*x, at]), 120), result_of(fit, family)
    marks = [replace(mark, gives_away=secret) for mark in fit.marks if not isinstance(mark, Dots)]
    if compare and family != "polynomial":
        marks.append(Graph(Barycentric(x, y), Role.RIVAL, label="polynomial", line="dashed", weight="thin"))
    heights = [0.0] if family == "exponential" else []
    if fit.imaginary:
        marks += [
            Graph(fit.imaginary, Role.THIRD, label="Im Φ", gives_away=secret),
            Dots(x, 0 * x, Role.THIRD, shape="circle"),
        ]
        heights += fit.imaginary(places).tolist()
    if fit.curve:
        marks.append(Graph(fit.curve, label=secret[0], weight="bold"))
        heights += fit.curve(places).tolist()
    marks += [mark for mark in fit.marks if isinstance(mark, Dots)]  # Data lie above the curves.
    if fit.status == "pole":
        heights = [-1.7e308, 1.7e308]  # The most room there is, wherever the pole moves.
    held = None if fit.status == "pole" else fit.curve
    ranges = plot_ranges(points, at, heights, 1 if family == "rational" else 3, held)
    plot = point_plot(points, at, math.nan if value is None else value, marks, (), ranges=ranges)
    small = [replace(panel, gives_away=secret) for panel in fit.panels]
    return or_wide(below(plot, beside(*small), weights=(3, 2)), beside(plot, below(*small), weights=(4, 3)))


def _coefficients(*parts: tuple[str, Array]) -> Table:
    rows = [
        [k, *(Cell(a[k], text=datum(a[k], 5)) if k < len(a) else None for _, a in parts)]
        for k in range(max(len(a) for _, a in parts))
    ]
    return Table("parameters", [Column("$k$"), *(Column(title) for title, _ in parts)], rows, title="The parameters")


@lru_cache(maxsize=4)
def polynomial_fit(points: Grid) -> Fit:
    x, f = exact_data(points)
    found = true_expansion("monomial", x, f, x[0])
    degree, a = found.degree, found.coefficients[: found.degree + 1]

    def exact_at(at: Fraction) -> Scalar:
        return true_expansion("lagrange", x, f, at).value

    weights = Plot(
        [Rule(y=[0]), Bars(np.arange(len(a)), to_floats(a))],
        Axis("power $k$", (-0.5, len(x) - 0.5), integer=True),
        Axis("$a_k$", including=[0]),
        title="The weights of the powers",
    )
    panels = [weights, _coefficients(("$a_k$", a))]
    sentence, (code, call) = (
        words.polynomial_sentence(degree, is_sure=not doubt_of_degree(points, degree)),
        newton_code(x, f, x[0], monomial=True),
    )
    return Fit("found", sentence, panels, Barycentric(*points.array.T), exact_at=exact_at, code=code, call=call)


@lru_cache(maxsize=4)
def rational_fit(points: Grid, m: int) -> Fit:
    quotient, (xs, ys) = Quotient(points, m), points.array.T
    found, poles, lost = quotient.found, quotient.poles, list(quotient.found.unattainable)
    marks: list[Mark] = [Rule(x=poles, role=Role.ERROR, line="dashed", label="pole", fit=False)] if len(poles) else []
    if lost:
        marks.append(Segments(xs[lost], ys[lost], xs[lost], quotient.reached, Role.ERROR, line="dotted"))
        marks += [Label(xs[i], ys[i], "unattainable", Role.ERROR, side="right") for i in lost]
    zeros = np.append(poles, xs[lost])
    denominator = Plot(
        [Rule(y=[0]), Graph(quotient.uncancelled_q), Dots(zeros, 0 * zeros, Role.ERROR, shape="cross", fit=False)],
        Axis("$x$", bounded(spread(xs, 0.09)), link="x"),
        Axis("$q$, scaled", including=[0]),
        title="Before cancelling, $q$ is 0 at a node" if lost else "The zeros of $q$ are the poles",
    )
    table = _coefficients(("$a_k$", found.p), ("$b_k$", found.q))
    return Fit(
        "unattainable" if lost else "pole" if len(quotient.poles_inside) else "found",
        words.rational_sentence(quotient),
        [denominator, replace(table, title="The parameters after cancelling") if lost else table],
        quotient,
        marks,
        found.at,
        poles.tolist(),
        [i + 1 for i in lost],
        [rational.euclid_steps],
        call=Call(_RATIONAL_CALL, x=points.exact[:, 0], f=points.exact[:, 1], m=m),
    )


@lru_cache(maxsize=4)
def trigonometric_fit(points: Grid, period: float, is_complex: bool) -> Fit:
    summed = trigonometric.in_powers if is_complex else trigonometric.trigonometric
    weights = trigonometric.powers if is_complex else trigonometric.waves
    if (found := angles_of(points, period)) is None:
        return Fit("not-found", words.BLURRED, [Prose(words.BLURRED_ADVICE, title="What to change")])
    (x, y), (t, clash, again) = points.array.T, found
    if clash:
        angles = np.where(np.isin(np.arange(len(t)), clash), t[clash[0]], t) % (2 * math.pi)
        folded = Plot(
            [Rule(x=angles[clash[:1]], role=Role.ERROR, line="dashed"), Dots(angles, y, Role.EXACT)],
            Axis("angle $ωx$", (0, 2 * math.pi), ticks={0: "0", math.pi: "π", 2 * math.pi: "2π"}),
            title="Folded into one period",
        )
        marks = [Rule(x=x[clash], role=Role.ERROR, line="dashed", label="the same angle")]
        panels: list[Panel] = [folded, Prose(words.CLASH_ADVICE, title="What to do")]
        code, call = [trigonometric.repeated_angles], Call('print("the same angle:", repeated_angles(t))', t=t)
        return Fit("none", words.clash_sentence(*x[clash]), panels, marks=marks, code=code, call=call)
    waves = Waves(np.delete(t, again), np.delete(y, again), period, summed)
    a, b = weights(waves.t, waves.y)
    spectrum = Plot(
        [Bars(np.arange(len(a)), np.hypot(a, b))],
        Axis("frequency $k$", (-0.5, len(a) - 0.5), integer=True),
        Axis("amplitude", including=[0]),
        title="The waves",
    )
    names = ("Re $a_k$", "Im $a_k$") if is_complex else ("$a_k$", "$b_k$")
    return Fit(
        "found",
        words.waves_sentence(waves, is_complex),
        [spectrum, _coefficients(*zip(names, (a, b), strict=True))],
        waves,
        [Dots(np.append(x - period, x + period), np.tile(y, 2), Role.GUIDE, fit=False, label="one period away")],
        code=(summed, weights),
        imaginary=partial(waves, part=np.imag) if is_complex else None,
        magnification=waves.growth,
        call=Call(f'a, b = {weights.__name__}(t, f)\nprint(a, b, sep="\\n")', t=waves.t, f=waves.y),
    )


@lru_cache(maxsize=4)
def exponential_fit(points: Grid) -> Fit:
    order = np.argsort(points.array[:, 0])
    x, f = points.array[order, 0], points.exact[order, 1]
    found = exponential.exponential_interpolant(x, f)
    code, call = (exponential.exponential_interpolant, exponential.prony), Call(_EXPONENTIAL_CALL, x=x, f=f)
    panels: list[Panel] = [] if found.roots is None or not len(found.roots) else [_roots_plot(found.roots)]
    if found.status != "found":
        sentence, advice = words.no_exponentials(found.status, len(x))
        status = "not-found" if found.status == "not-found" else "none"
        return Fit(status, sentence, [*panels, Prose(advice, title="No interpolant")], code=code, call=call)
    a = found.terms(np.zeros(()))
    rows = [[k, _weight(found, k, a[k]), Cell(rate, text=decimal(rate, 5))] for k, rate in enumerate(found.rates)]
    table = Table("parameters", [Column("$k$"), Column("$a_k$"), Column("$λ_k$")], rows, title="The parameters")
    marks = [
        Graph(_term(found, k), series(k + 2), label=f"$a_{k} e^{{λ_{k} x}}$", weight="thin")
        for k in range(len(a))
        if len(a) > 1
    ]
    return Fit("found", words.rates_sentence(found.rates), [*panels, table], found, marks, code=code, call=call)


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
