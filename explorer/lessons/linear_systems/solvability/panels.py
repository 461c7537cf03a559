"""The columns as arrows, the equations as lines, and the rank as a staircase."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from explorer.lessons.book_numbers import equal_to_numeral, numerals
from explorer.lessons.linear_systems.solvability import words
from explorer.lessons.linear_systems.solvability.study import consistent_entry
from explorer.lessons.linear_systems.vector_pictures import arrow, equation_line, plane, reach, short, surrounding
from explorer.lessons.stepped_matrix import computed, editable, sign_between, subscript
from explorer.lessons.stepping import Stepper
from explorer.model.marks import Curve, Dots, Handles, Label, Mark, Role, Rule, series
from explorer.model.panels import Axis, Matrices, Matrix, Panel, Patch, Plot
from explorer.model.parameter import Changes
from explorer.model.scene import Scene, below, beside
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems.norms import length
from explorer.numerics.linear_systems.solvability import Echelon
from explorer.tabular.grid import Grid

_MOST_FREE_SHOWN = 3
_PULL = 0.025
"""Within this share of the picture's radius, a dragged vector lands on the line of a column, and a dragged line on
what the other lines share."""


def plane_view(A: Grid, b: Grid, found: Echelon) -> Scene:
    m, n = A.shape
    plots: list[Panel] = [column_plot(A, b, found)] if m == 2 else []
    plots += [row_plot(A, b, found)] if n == 2 else []
    unknowns = Matrix([f"$x{subscript(j)}$" for j in range(n)], "$x$")
    system = Matrices([editable(A, "A"), unknowns, "$=$", editable(b, "b")])
    if len(plots) == 2:
        layout = beside(plots[0], below(plots[1], system, weights=[2.2, 1]), weights=[1.35, 1])
    else:
        layout = beside(plots[0], system, weights=[1.5, 1])
    return Scene(
        layout,
        words.of_plane(found, m),
        formula=words.COMBINATION,
        sentence_gives_away=words.answers(found),
        question="Can the columns be combined to give $b$, and in how many ways?",
    )


def rank_view(A: Grid, b: Grid, found: Echelon, stepper: Stepper) -> Scene:
    n = found.n
    steps = stepper(n + 2)
    k = steps.current
    done = [j for j in found.pivots if j < k]
    lit = [Patch(np.s_[:, [j for j in done if j < n]])] if found.stages else []
    ring = [Patch(np.s_[:, k - 1], Role.THIRD, "ring")] if 0 < k <= n else []
    system = Matrices([editable(A, "A", patches=lit + ring), "$x =$", editable(b, "b")])
    if not found.stages:
        layout = beside(system, staircase(found, k), weights=[1.1, 1])
    else:
        system = replace(system, title="The system" + "; pivot columns are lit" * bool(done))
        pivots = [Patch((i, j), Role.APPROXIMATION if j < n else Role.ERROR) for i, j in enumerate(done)]
        stage = computed(found.stages[k], r"$[A \mid b]$", 4, column_cuts=[n], patches=pivots)
        after = Matrices([stage], title="After the row operations" if k else "Before any row operation")
        layout = below(beside(system, after), _solution_set(found, is_known=k > n), weights=[1.25, 1])
    return Scene(
        layout, words.of_step(found, k), formula=words.RANKS, steps=steps, sentence_gives_away=(words.RANK,) * bool(k)
    )


def _solution_set(found: Echelon, is_known: bool) -> Matrices:
    if not is_known:
        return Matrices(["$x$ = ?"], title="All solutions")
    if (x := found.x) is None:
        return Matrices([f"None: row {found.rank + 1} now reads 0 = 1"], title="All solutions")
    items: list[Matrix | str] = [computed(x, digits=4)]
    for k, z in enumerate(found.null_space[:_MOST_FREE_SHOWN]):
        items += [f"+ $t{subscript(k)}$", computed(z, digits=4)]
    items.insert(0, f"$x {sign_between(*items)[1:]}")
    return Matrices(items + ["+ ⋯"] * (found.n - found.rank > _MOST_FREE_SHOWN), title="All solutions")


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
        marks += equation_line(np.array([v, -u]), Fraction(0), Role.GUIDE, label=words.SPAN, line="dashed")
    for j in np.flatnonzero(x).tolist() if x is not None else ():
        name, others = words.term(j), words.answers(found)
        marks.append(
            arrow(corners[j], corners[j + 1], series(j), line="dashed", weight="thin", label=name, gives_away=others)
        )
    role = Role.ERROR if x is None else Role.EXACT
    marks.append(arrow((0, 0), b.array, role, weight="bold"))
    for j, (u, v) in enumerate(A.array.T):
        marks.append(arrow((0, 0), (u, v), series(j), weight="bold"))
        tags = [f"$a{subscript(j)}$"]
        marks.append(Handles(f"column {j + 1}", [u], [v], partial(move_column, j), series(j), tags=tags))
    u, v = b.array
    marks.append(Handles("b", [u], [v], lambda _, u, v: {"b": _landed(u, v, columns, radius)}, role, tags=["$b$"]))
    return Plot(marks, *plane("b", radius, centre), equal=True, title=words.COLUMNS)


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
        marks.append(Dots([x1], [x2], Role.EXACT, shape="circle", gives_away=words.answers(found)))
        marks.append(Label(x1, x2, numerals(found.x, 3), side="right", gives_away=words.answers(found)))
    radius = reach(1.5 * shown if found.solutions == "one" else 2 * shown)

    def shift(k: int, x1: float, x2: float) -> Changes:
        i = rows[k]
        wanted, needed = A.exact[i] @ [Fraction(x1), Fraction(x2)], consistent_entry(A, b, i)
        is_near = needed is not None and abs(wanted - needed) < Fraction(_PULL * radius) * length(A.exact[i], 2)
        return {"b": b.with_entry(i, needed if is_near else short([wanted], 2)[0])}

    def reading(k: int) -> str:
        return f"$b{subscript(rows[k])}$ {equal_to_numeral(b.exact[rows[k]], 4)}"

    marks.append(Handles("line", feet[:, 0], feet[:, 1], shift, Role.GUIDE, reading=reading))
    return Plot(marks, *plane("x", radius), equal=True, title="The equations")


def staircase(found: Echelon, k: int) -> Plot:
    count = np.arange(k + 1)
    ranks = np.searchsorted(found.pivots, count)
    dependent = count[1:][np.diff(ranks) == 0]
    marks = [
        Curve(count, ranks, label=words.RANK),
        Dots(dependent, ranks[dependent], Role.RIVAL, label="adds nothing", gives_away=words.RANK),
        Handles("column", [k], [ranks[k]], lambda _, x, y: {"step": max(round(x), 0)}, axis="x", gives_away=words.RANK),
    ]
    x = Axis(r"first $k$ columns of $[A \mid b]$", (0, found.n + 1), integer=True)
    return Plot(marks, x, Axis("rank", (0, 1.2 * max(len(found.pivots), 1)), integer=True))
