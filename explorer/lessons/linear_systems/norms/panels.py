"""The pictures of vector norms and matrix norms."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

import numpy as np

from explorer.lessons.book_numbers import numeral
from explorer.lessons.gestures import vector_handle
from explorer.lessons.linear_systems.norms import words
from explorer.lessons.linear_systems.norms.study import eigenvalues, length_of, norm_of, related_norms, sums_of, widest
from explorer.lessons.linear_systems.vector_pictures import (
    DEGREES,
    MOST_HANDLES,
    USUAL_NORMS,
    arrow,
    ball,
    entry_axis,
    entry_marks,
    plane,
    reach,
    short,
)
from explorer.lessons.stepped_matrix import editable
from explorer.lessons.system_run import LARGEST_IN_NUMBERS, double_if_possible
from explorer.model import kinds
from explorer.model.listing import Call
from explorer.model.marks import Bead, Curve, Dots, Handles, Label, Mark, Polygons, Role, Rule
from explorer.model.numerals import decimal
from explorer.model.panels import Axis, Cell, Column, Later, Matrices, Patch, Plot, Table
from explorer.model.parameter import Changes
from explorer.model.rounded import equal_to
from explorer.model.scene import Action, Layout, Scene, below, beside
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems import norms
from explorer.numerics.linear_systems.norms import unit, unit_circle, vector_norm
from explorer.tabular.grid import Grid

_MOST_EIGENVALUES = 200


def stretch_view(A: Grid, x: Grid, p: float, stretch: float | None) -> Scene:
    norm, matrix = norm_of(A, p), Matrices([editable(A, "A")])
    layout: Layout
    if A.shape == (2, 2):
        side = below(_against_direction(A, x, p), matrix, weights=[2, 1])
        layout = beside(_image_plot(A, x, p), side, weights=[1.8, 1])
    else:
        image = A.array @ unit(x.array, p)
        limit = reach(np.append(image, A.array @ norm.x))
        marks = [entry_marks(image, Role.RIVAL, words.THIS_X, -0.17, 0.34)]
        marks.append(entry_marks(A.array @ norm.x, Role.GUIDE, words.BEST, 0.17, 0.34))
        images = Plot(marks, entry_axis(len(A)), Axis(r"$(Ax)_i / \|x\|$", (-limit, limit)))
        layout = below(beside(_entries_plot(x), matrix, weights=[1.5, 1]), images)
    call = Call("norm = matrix_norm(A, p).value\nprint(norm, vector_norm(A @ x, p), vector_norm(x, p))", A=A, x=x, p=p)
    sentence, code = words.of_stretch(norm, p, stretch), (norms.matrix_norm, vector_norm)
    actions = [Action("Find the maximum", {"x": np.round(norm.x, 9).tolist()})] * (len(x) <= kinds.LARGEST_ORDER)
    return Scene(
        layout,
        sentence,
        formula=words.STRETCH,
        actions=actions,
        code=code,
        call=call,
        sentence_gives_away=(words.THIS_X, *words.showing_norm(p)),
        question="Which $x$ does $A$ stretch most, and by how much?",
    )


def _turned(u: float, v: float, p: float) -> Changes:
    """The unit vector in this direction. It settles on an axis or a diagonal, where the balls have their corners."""
    degrees = math.degrees(math.atan2(v, u))
    if abs(degrees - (corner := 45 * round(degrees / 45))) < 1.5:
        degrees = corner
    return {"x": np.round(unit_circle(np.radians([degrees]), p)[:, 0], 4).tolist()}


def _image_plot(A: Grid, x: Grid, p: float) -> Plot:
    norm, circle, here = norm_of(A, p), ball(p), unit(x.array, p)
    image, there, best = A.array @ circle, A.array @ here, np.outer(A.array @ norm.x, [1, -1])
    tag = "$x$" if abs(vector_norm(x.array, p) - 1) < 1e-5 else r"$x / \|x\|$"
    marks = [
        Polygons(circle[0], circle[1], label="unit ball"),
        Polygons(image[0], image[1], Role.RIVAL, label=words.IMAGE),
        Curve(
            norm.value * circle[0],
            norm.value * circle[1],
            Role.GUIDE,
            line="dashed",
            label=words.RADIUS,
            gives_away=words.IMAGE,
        ),
        Dots(best[0], best[1], Role.EXACT, shape="diamond", gives_away=(words.IMAGE, words.RADIUS)),
        arrow((0, 0), there, Role.RIVAL, weight="bold"),
        arrow((0, 0), here, Role.APPROXIMATION, weight="bold"),
        Label(there[0], there[1], "$A" + tag[1:], Role.RIVAL),
        Handles("x", here[:1], here[1:], lambda _, u, v: _turned(u, v, p), tags=[tag]),
    ]
    return Plot(marks, *plane("x", max(1.1, 1.03 * widest(A))), equal=True)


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
    return Plot(
        marks,
        direction,
        Axis(r"$\|Ax\|$", (0, 1.2 * widest(A) or 1)),
        title="The stretch",
        gives_away=(words.IMAGE, words.RADIUS),
    )


def _entries_plot(x: Grid) -> Plot:
    marks, limit = [entry_marks(x.array, Role.APPROXIMATION)], reach(x.array)
    if len(x) <= MOST_HANDLES:
        index = np.arange(len(x)) + 1
        marks.append(Handles("entry", index, x.array, lambda i, _, y: {"x": x.with_entry(i, y)}, axis="y"))
    return Plot(marks, entry_axis(len(x)), Axis("$x_i$", (-limit, limit)))


def _exponent(reciprocal: float) -> float:
    """The p with this 1/p, which settles on 1, 2 and ∞."""
    nearest = min(USUAL_NORMS, key=lambda p: abs(1 / p - reciprocal))
    return nearest if abs(1 / nearest - min(max(reciprocal, 0), 1)) < 0.015 else short([1 / reciprocal], 3)[0]


def _balls_plot(x: Grid, p: float) -> Plot:
    circle, radius, corner = ball(p), length_of(x, p), 2 ** (-1 / p)

    def bulge(_: int, u: float, v: float) -> Changes:
        return {"p": _exponent(-math.log2(min(max((u + v) / 2, 0.5), 1)))}

    marks: list[Mark] = [
        Curve(ball(q)[0], ball(q)[1], Role.GUIDE, line="dotted", weight="thin", label="$p$ = 1, 2, ∞")
        for q in USUAL_NORMS
    ]
    marks += [
        Polygons(circle[0], circle[1], label="unit ball"),
        Curve(radius * circle[0], radius * circle[1], line="dashed", weight="thin", label=words.AS_LONG),
        arrow((0, 0), x.array, Role.APPROXIMATION, weight="bold"),
        vector_handle("x", x.array, "x", Role.APPROXIMATION),
        Handles("p", [corner], [corner], bulge, Role.EXACT, tags=["$p$"], reading=lambda _: f"$p$ {equal_to(p, 4)}"),
    ]
    return Plot(marks, *plane("x", max(1.3, 1.03 * length_of(x, 1))), equal=True)


def _against_p(x: Grid, p: float) -> Plot:
    t = np.linspace(0, 1, 41)
    lengths = [length_of(x, 1 / (1 - s) if s < 1 else math.inf) for s in t]
    marks = [
        Curve(t, lengths),
        Curve(t, lengths[-1] * len(x) ** (1 - t), Role.GUIDE, line="dashed", label=r"$n^{1/p}\|x\|_\infty$"),
        Curve([0, 1], [lengths[-1]] * 2, Role.GUIDE, line="dotted", label=r"$\|x\|_\infty$"),
        Bead(
            "p",
            t,
            lengths,
            t,
            1 - 1 / p,
            lambda s: {"p": _exponent(1 - s)},
            Role.EXACT,
            reading=f"$p$ {equal_to(p, 4)}",
        ),
    ]
    exponents = Axis("$p$", (0, 1), ticks={0: "1", 0.5: "2", 0.75: "4", 1: "∞"})
    return Plot(marks, exponents, Axis(r"$\|x\|_p$", (0, 1.05 * len(x) * lengths[-1] or 1)), gives_away=words.AS_LONG)


def vector_view(x: Grid, p: float) -> Scene:
    n, value = len(x), length_of(x, p)
    one, two, most = (length_of(x, q) for q in USUAL_NORMS)
    rows = [
        [r"$\|x\|_2 / \|x\|_\infty$", 1, two / most if most else None, math.sqrt(n)],
        [r"$\|x\|_1 / \|x\|_2$", 1, one / two if most else None, math.sqrt(n)],
        [r"$\|x\|_1 / \|x\|_\infty$", 1, one / most if most else None, n],
    ]
    columns = [Column("Ratio", align="left"), Column("from"), Column("here", 3), Column("to", 3)]
    table = Table("equivalence", columns, rows, title="Equivalence constants")
    main = _balls_plot(x, p) if n == 2 else _entries_plot(x)
    layout = beside(main, below(_against_p(x, p), table, weights=[1.7, 1]), weights=[1.45, 1])
    sentence, call = words.of_vector(p, value, one, most), Call("print(vector_norm(x, p))", x=x, p=p)
    return Scene(
        layout,
        sentence,
        formula=words.VECTOR_NORM,
        code=[vector_norm],
        call=call,
        sentence_gives_away=words.AS_LONG,
        question="How long is $x$ in this norm?",
    )


def formulas_view(A: Grid, p: float) -> Scene:
    (m, n), sums = A.shape, sums_of(A)
    i, j = int(sums.across.argmax()), int(sums.down.argmax())
    patches = [Patch(np.s_[:, j]), Patch(np.s_[i], Role.RIVAL, "ring")]
    across, down = map(_notes, (sums.across, sums.down)) if max(m, n) <= LARGEST_IN_NUMBERS else ({}, {})
    matrix = editable(A, "A", patches=patches, row_notes=across, column_notes=down)
    top: Layout = Matrices([matrix], title="The sums of $|a_{ij}|$ in each column and row")
    if m == n <= _MOST_EIGENVALUES:
        top = beside(top, _eigenvalue_plot(A, p))
    table = _norm_table(A, p) if p in USUAL_NORMS else Later(_norm_table, (A, p), is_table=True)
    return Scene(
        below(top, replace(table, gives_away=words.radius(p)), weights=[1.7, 1]),
        words.of_sums(A, sums, i, j),
        formula=words.formula(p, sums.is_symmetric),
        actions=[Action("Make it symmetric", {"A": A.mirrored()})] if m == n and not sums.is_symmetric else [],
        sentence_gives_away=words.radius(p),
        question="How large is the norm of $A$?",
        code=[norms.matrix_norm, norms.frobenius_norm],
        call=Call("print(matrix_norm(A, p).value, frobenius_norm(A))", A=A, p=p),
    )


def _notes(totals: Array) -> dict[int, str]:
    return {k: numeral(total, 4) for k, total in enumerate(totals)}


@lru_cache(maxsize=4)
def _eigenvalue_plot(A: Grid, p: float) -> Plot:
    """No eigenvalue lies outside the circle of any p-norm."""
    values, (x, y) = eigenvalues(A), norm_of(A, p).value * ball(2)
    marks = [
        Rule(x=[0], y=[0], faint=True),
        Curve(x, y, Role.GUIDE, line="dashed", label=words.radius(p)),
        Dots(values.real, values.imag, Role.THIRD, shape="circle", weight="bold" if len(A) <= 20 else "thin"),
    ]
    radius = 1.05 * widest(A) or 1
    axes = (Axis(rf"{part} $\lambda$", (-radius, radius)) for part in ("Re", "Im"))
    return Plot(marks, *axes, equal=True, title="Eigenvalues of $A$")


@lru_cache(maxsize=4)
def _norm_table(A: Grid, p: float) -> Table:
    exponents, names = sorted({*USUAL_NORMS, p}), (r"$\|A\|$", r"$\|A^T\|$", r"$\|A^2\|$", r"$\|A\|^2$")
    found = zip(names, related_norms(A, exponents), strict=False)
    columns = [Column("", align="left"), *(Column(f"$p$ {equal_to(q, 4)}") for q in exponents), Column("Frobenius")]
    return Table("norms", columns, [[name, *(_norm_cell(*pair) for pair in row)] for name, row in found])


def _norm_cell(value: Fraction, is_estimate: bool) -> Cell:
    return Cell(double_if_possible(value), text="≈ " * is_estimate + decimal(value, 4 if is_estimate else 6))
