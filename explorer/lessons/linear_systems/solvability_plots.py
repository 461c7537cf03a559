"""The columns as arrows, the equations as lines, and the rank as a staircase."""

import math
from fractions import Fraction
from functools import partial

import numpy as np

from explorer.lessons.book_numbers import numeral, numerals
from explorer.lessons.linear_systems.vector_pictures import (
    arrow,
    equation_line,
    plane,
    reach,
    short,
    surrounding,
)
from explorer.lessons.stepped_matrix import subscript
from explorer.model.marks import Curve, Dots, Handles, Label, Mark, Role, Rule, series
from explorer.model.panels import Axis, Plot
from explorer.model.parameter import Changes
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems.norms import length
from explorer.numerics.linear_systems.solvability import Echelon, echelon
from explorer.tabular.grid import Grid

_PULL = 0.025
"""Within this share of the picture's radius, a dragged vector lands on the line of a column, and a dragged line on
what the other lines share."""


def _landed(x: float, y: float, columns: Array, radius: float) -> list[Fraction | float]:
    """Without this pull a hand would never make two vectors exactly parallel."""
    for column in columns:
        u, v = to_floats(column).tolist()
        if 1e-150 < (size := math.hypot(u, v)) < 1e150 and abs(x * (v / size) - y * (u / size)) < _PULL * radius:
            (multiple,) = short([(x * (u / size) + y * (v / size)) / size], 2)
            return list(column * Fraction(repr(multiple)))
    return [*short([x, y, radius], 2 if f"{radius:e}"[0] > "1" else 3)[:2]]


def column_plot(A: Grid, b: Grid, found: Echelon) -> Plot:
    columns, x = A.exact.T, found.x
    corners = np.cumsum(np.vstack([[0, 0], columns * x[:, None]]), axis=0) if x is not None else np.zeros((1, 2))
    given = np.vstack([[0, 0], A.array.T, b.array])
    nearby = [corner for corner in to_floats(corners) if abs(corner).max() <= 2 * abs(given).max()]
    centre, radius = surrounding(np.vstack([given, *nearby]))

    def move_column(j: int, _: int, u: float, v: float) -> Changes:
        u1, u2 = _landed(u, v, np.delete(columns, j, axis=0), radius)
        return {"A": A.with_entry((0, j), u1).with_entry((1, j), u2), "b": b}

    marks: list[Mark] = [Rule(x=[0], y=[0], faint=True)]
    if found.rank == 1:
        u, v = columns[found.pivots[0]]
        marks += equation_line(np.array([v, -u]), Fraction(0), Role.GUIDE, label="span of the columns", line="dashed")
    for j in np.flatnonzero(x).tolist() if x is not None else ():
        name = f"$x{subscript(j)}a{subscript(j)}$"
        marks.append(arrow(corners[j], corners[j + 1], series(j), line="dashed", weight="thin", label=name))
    role = Role.ERROR if x is None else Role.EXACT
    marks.append(arrow((0, 0), b.array, role, weight="bold"))
    for j, (u, v) in enumerate(A.array.T):
        marks.append(arrow((0, 0), (u, v), series(j), weight="bold"))
        marks.append(
            Handles(f"column {j + 1}", [u], [v], partial(move_column, j), series(j), tags=[f"$a{subscript(j)}$"])
        )
    marks.append(
        Handles(
            "b", b.array[:1], b.array[1:], lambda _, u, v: {"b": _landed(u, v, columns, radius)}, role, tags=["$b$"]
        )
    )
    return Plot(marks, *plane("b", radius, centre), equal=True, title="The columns")


def row_plot(A: Grid, b: Grid, found: Echelon) -> Plot:
    """Each line has a handle at its point nearest the origin, which shifts it by changing its entry of b."""
    rows = [i for i, row in enumerate(A.exact) if row.any()]
    feet = to_floats([A.exact[i] * b.exact[i] / (A.exact[i] @ A.exact[i]) for i in rows]).reshape(-1, 2)
    marks: list[Mark] = [Rule(x=[0], y=[0], faint=True)]
    for i in rows:
        role = (Role.THIRD, Role.FOURTH, Role.FIFTH, Role.SIXTH)[i % 4]
        marks += equation_line(A.exact[i], b.exact[i], role, label=f"row {i + 1}", line="dashed" if i % 2 else "solid")
    shown = feet.ravel()
    if found.solutions == "one" and found.x is not None:
        x1, x2 = to_floats(found.x).tolist()
        shown = np.append(shown, [x1, x2])
        marks += [Dots([x1], [x2], Role.EXACT, shape="circle"), Label(x1, x2, numerals(found.x, 3), side="right")]
    radius = reach(1.5 * shown if found.solutions == "one" else 2 * shown)

    def shift(k: int, x1: float, x2: float) -> Changes:
        i = rows[k]
        wanted, needed = A.exact[i] @ [Fraction(x1), Fraction(x2)], _consistent_entry(A, b, i)
        is_near = needed is not None and abs(wanted - needed) < Fraction(_PULL * radius) * length(A.exact[i], 2)
        return {"b": b.with_entry(i, needed if is_near else short([wanted], 2)[0])}

    def reading(k: int) -> str:
        return f"$b{subscript(rows[k])}$ = {numeral(b.exact[rows[k]], 4)}"

    marks.append(Handles("line", feet[:, 0], feet[:, 1], shift, Role.GUIDE, reading=reading))
    return Plot(marks, *plane("x", radius), equal=True, title="The equations")


def _consistent_entry(A: Grid, b: Grid, i: int) -> Fraction | None:
    """The b_i with which line i holds all that the other lines share, if there is one."""
    if len(A) == 1:
        return None
    others = echelon(np.delete(A.exact, i, axis=0), np.delete(b.exact, i), A.is_rational and b.is_rational)
    if others.x is None or any(A.exact[i] @ z for z in others.null_space):
        return None
    return Fraction(A.exact[i] @ others.x)


def staircase(found: Echelon, k: int) -> Plot:
    count = np.arange(found.n + 2)
    ranks = np.searchsorted(found.pivots, count)
    dependent = count[1:][np.diff(ranks) == 0]
    marks = [
        Curve(count, ranks, label="rank"),
        Dots(dependent, ranks[dependent], Role.RIVAL, label="adds nothing"),
        Handles("column", [k], [ranks[k]], lambda _, x, y: {"step": max(round(x), 0)}, axis="x"),
    ]
    x = Axis(r"first $k$ columns of $[A \mid b]$", (0, found.n + 1), integer=True)
    return Plot(marks, x, Axis("rank", (0, 1.2 * max(len(found.pivots), 1)), integer=True))
