"""The pictures of vector norms and matrix norms."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from functools import lru_cache

import numpy as np

from explorer.lessons.gestures import vector_handle
from explorer.lessons.linear_systems.vector_pictures import (
    DEGREES,
    MOST_HANDLES,
    USUAL_NORMS,
    arrow,
    ball,
    entry_axis,
    entry_marks,
    indexed,
    plane,
    reach,
    short,
)
from explorer.lessons.stepped_matrix import editable
from explorer.model.marks import Bead, Curve, Dots, Handles, Label, Mark, Polygons, Role, Rule
from explorer.model.numerals import decimal, show
from explorer.model.panels import Axis, Column, Matrices, Plot, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Layout, Scene, below, beside
from explorer.numerics.linear_systems import norms
from explorer.numerics.linear_systems.norms import MatrixNorm, unit, unit_circle, vector_norm
from explorer.tabular.grid import Grid

_STRETCH = r"\|A\|_p = \max_{\|x\|_p = 1} \|Ax\|_p"


@lru_cache(maxsize=16)
def norm_of(A: Grid, p: float) -> MatrixNorm:
    return norms.matrix_norm(A.array, p)


def bracket(norm: MatrixNorm) -> str:
    """Rounded outwards, so that it stays true."""
    ends = ((ROUND_FLOOR, norm.value), (ROUND_CEILING, norm.upper))
    return " and ".join(decimal(float(Context(5, way).create_decimal(end)), 5) for way, end in ends)


def stretch_view(A: Grid, x: Grid, p: float, stretch: float | None) -> Scene:
    norm, name = norm_of(A, p), indexed(r"\|A\|", p)
    most = (
        f"{name} ≈ {show(norm.value, 4)}, estimated by a search"
        if norm.is_estimate
        else f"{name} = {show(norm.value, 4)}"
    )
    if stretch is None:
        sentence = f"The zero vector has no direction to stretch. The largest stretch is {most}."
    elif stretch >= norm.value * (1 - 1e-5):
        sentence = (
            f"This $x$ is stretched {'the most of all those tried' if norm.is_estimate else 'as much as any'}: {most}."
        )
    else:
        hint = "Drag $x$ to find the largest factor," if len(x) <= MOST_HANDLES else "The largest factor is"
        sentence = f"$A$ scales this $x$ by {show(stretch, 4)}. {hint} {most}."
    matrix = Matrices([editable(A, "A")])
    layout: Layout
    if A.shape == (2, 2):
        side = below(_against_direction(A, x, p), matrix, weights=[2, 1])
        layout = beside(_image_plot(A, x, p), side, weights=[1.8, 1])
    else:
        image = A.array @ unit(x.array, p)
        limit = reach(np.append(image, A.array @ norm.x))
        marks = [entry_marks(image, Role.RIVAL, "this $x$", -0.17, 0.34)]
        marks.append(entry_marks(A.array @ norm.x, Role.GUIDE, "the best found", 0.17, 0.34))
        images = Plot(marks, entry_axis(len(A)), Axis(r"$(Ax)_i / \|x\|$", (-limit, limit)))
        layout = below(beside(_entries_plot(x), matrix, weights=[1.5, 1]), images)
    return Scene(layout, sentence, formula=_STRETCH, code=[norms.matrix_norm, norms.estimated_norm, norms.vector_norm])


def _turned(u: float, v: float, p: float) -> Changes:
    """The unit vector in this direction. It settles on an axis or a diagonal, where the balls have their corners."""
    degrees = math.degrees(math.atan2(v, u))
    if abs(degrees - (corner := 45 * round(degrees / 45))) < 1.5:
        degrees = corner
    return {"x": np.round(unit_circle(np.radians([degrees]), p)[:, 0], 6).tolist()}


def _image_plot(A: Grid, x: Grid, p: float) -> Plot:
    norm, circle, here = norm_of(A, p), ball(p), unit(x.array, p)
    image, there, best = A.array @ circle, A.array @ here, np.outer(A.array @ norm.x, [1, -1])
    tag = "$x$" if abs(vector_norm(x.array, p) - 1) < 1e-5 else r"$x / \|x\|$"
    marks = [
        Polygons(circle[0], circle[1], label="unit ball"),
        Polygons(image[0], image[1], Role.RIVAL, label="its image"),
        Curve(norm.value * circle[0], norm.value * circle[1], Role.GUIDE, line="dashed", label=r"radius $\|A\|$"),
        Dots(best[0], best[1], Role.EXACT, shape="diamond"),
        arrow((0, 0), there, Role.RIVAL, weight="bold"),
        arrow((0, 0), here, Role.APPROXIMATION, weight="bold"),
        Label(there[0], there[1], "$A" + tag[1:], Role.RIVAL),
        Handles("x", here[:1], here[1:], lambda _, u, v: _turned(u, v, p), tags=[tag]),
    ]
    return Plot(marks, *plane("x", max(1.1, 1.03 * widest(A))), equal=True)


def widest(A: Grid) -> float:
    """No p-norm of A is larger, so the picture keeps still as p slides."""
    return max(norm_of(A, 1).value, norm_of(A, math.inf).value)


def _against_direction(A: Grid, x: Grid, p: float) -> Plot:
    stretch, norm = vector_norm(A.array @ ball(p), p), norm_of(A, p)
    at = math.degrees(math.atan2(x.array[1], x.array[0])) % 360

    def move(degrees: float) -> Changes:
        return _turned(math.cos(math.radians(degrees)), math.sin(math.radians(degrees)), p)

    marks = [
        Rule(y=[norm.value], line="dashed", text=r"$\|A\|$"),
        Curve(DEGREES, stretch, Role.RIVAL),
        Bead("direction", DEGREES, stretch, DEGREES, at, move, reading=f"{at:.0f}°"),
    ]
    direction = Axis("direction of $x$", (0, 360), ticks={k: f"{k}°" for k in (0, 90, 180, 270)})
    return Plot(marks, direction, Axis(r"$\|Ax\|$", (0, 1.2 * widest(A) or 1)), title="The stretch")


def _entries_plot(x: Grid) -> Plot:
    marks, limit = [entry_marks(x.array, Role.APPROXIMATION)], reach(x.array)
    if len(x) <= MOST_HANDLES:
        marks.append(
            Handles("entry", np.arange(len(x)) + 1, x.array, lambda i, _, y: {"x": x.with_entry(i, y)}, axis="y")
        )
    return Plot(marks, entry_axis(len(x)), Axis("$x_i$", (-limit, limit)))


def _exponent(reciprocal: float) -> float:
    """The p with this 1/p, which settles on 1, 2 and ∞."""
    nearest = min(USUAL_NORMS, key=lambda p: abs(1 / p - reciprocal))
    return nearest if abs(1 / nearest - min(max(reciprocal, 0), 1)) < 0.015 else short([1 / reciprocal], 3)[0]


def _balls_plot(x: Grid, p: float) -> Plot:
    circle, radius, corner = ball(p), float(vector_norm(x.array, p)), 2 ** (-1 / p)

    def bulge(_: int, u: float, v: float) -> Changes:
        return {"p": _exponent(-math.log2(min(max((u + v) / 2, 0.5), 1)))}

    marks: list[Mark] = [
        Curve(ball(q)[0], ball(q)[1], Role.GUIDE, line="dotted", weight="thin", label="$p$ = 1, 2, ∞")
        for q in USUAL_NORMS
    ]
    marks += [
        Polygons(circle[0], circle[1], label="unit ball"),
        Curve(radius * circle[0], radius * circle[1], line="dashed", weight="thin", label="as long as $x$"),
        arrow((0, 0), x.array, Role.APPROXIMATION, weight="bold"),
        vector_handle("x", x.array, "x", Role.APPROXIMATION),
        Handles("p", [corner], [corner], bulge, Role.EXACT, tags=["$p$"], reading=lambda _: f"$p$ = {show(p, 4)}"),
    ]
    return Plot(marks, *plane("x", max(1.3, 1.03 * float(vector_norm(x.array, 1)))), equal=True)


def _against_p(x: Grid, p: float) -> Plot:
    t = np.linspace(0, 1, 41)
    lengths = [float(vector_norm(x.array, 1 / (1 - s) if s < 1 else math.inf)) for s in t]
    marks = [
        Curve(t, lengths),
        Curve(t, lengths[-1] * len(x) ** (1 - t), Role.GUIDE, line="dashed", label=r"$n^{1/p}\|x\|_\infty$"),
        Curve([0, 1], [lengths[-1]] * 2, Role.GUIDE, line="dotted", label=r"$\|x\|_\infty$"),
        Bead(
            "p", t, lengths, t, 1 - 1 / p, lambda s: {"p": _exponent(1 - s)}, Role.EXACT, reading=f"$p$ = {show(p, 4)}"
        ),
    ]
    exponents = Axis("$p$", (0, 1), ticks={0: "1", 0.5: "2", 0.75: "4", 1: "∞"})
    return Plot(marks, exponents, Axis(r"$\|x\|_p$", (0, 1.05 * len(x) * lengths[-1] or 1)))


def vector_view(x: Grid, p: float) -> Scene:
    n, value = len(x), float(vector_norm(x.array, p))
    one, two, most = (float(vector_norm(x.array, q)) for q in USUAL_NORMS)
    rows = [
        [r"$\|x\|_2 / \|x\|_\infty$", 1, two / most if most else None, math.sqrt(n)],
        [r"$\|x\|_1 / \|x\|_2$", 1, one / two if most else None, math.sqrt(n)],
        [r"$\|x\|_1 / \|x\|_\infty$", 1, one / most if most else None, n],
    ]
    columns = [Column("Ratio", align="left"), Column("from"), Column("here", 3), Column("to", 3)]
    table = Table("equivalence", columns, rows, title="Equivalence constants")
    main = _balls_plot(x, p) if n == 2 else _entries_plot(x)
    name = indexed(r"\|x\|", p)
    trend = (
        f"it falls from the sum {show(one, 4)} to the largest size {show(most, 4)}" if one > most else "it stays there"
    )
    return Scene(
        beside(main, below(_against_p(x, p), table, weights=[1.7, 1]), weights=[1.45, 1]),
        f"{name} = {show(value, 4)}. As $p$ goes from 1 to ∞, {trend}.",
        formula=r"\|x\|_p = \left(|x_1|^p + \cdots + |x_n|^p\right)^{1/p}",
        code=[norms.vector_norm],
    )
