"""The triangle or Horner's brackets, above the polynomials that their entries stand for."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.interpolation.divided_differences import words
from explorer.lessons.interpolation.divided_differences.study import Study
from explorer.lessons.interpolation.from_formula import with_value
from explorer.lessons.interpolation.point_plot import plot_ranges, point_plot, reach_for
from explorer.lessons.interpolation.triangle import Place, datum, edge, listed, right_digits, with_plot
from explorer.lessons.stepping import Stepper, step_table
from explorer.model.marks import Dots, Entries, Graph, Mark, Role
from explorer.model.panels import Cell, Column, Plot
from explorer.model.parameter import Changes
from explorer.model.scene import Scene
from explorer.numerics.arithmetic import to_float, to_floats
from explorer.numerics.arrays import Scalar
from explorer.numerics.interpolation.horner import horner
from explorer.tabular.grid import Grid


def triangle_scene(study: Study, cell: Grid | None, stepping: Stepper) -> Scene:
    triangle, is_neville = study.triangle, study.scheme == "neville"
    steps = stepping(len(triangle.order))
    place, degree, clicked = triangle.stand(cell, steps.current)
    lit = edge((0, degree), Role.APPROXIMATION, whole=not is_neville)
    if own := clicked or place[0] > 0:
        lit |= edge(place, Role.RIVAL, whole=clicked and not is_neville)
    titles = ("$x_i$", "$f_i$", r"$P_{{{}}}(\bar x)$" if is_neville else "order {}")
    table = partial(triangle.table, titles, steps.current, place, lit, partial(_editor, study), result="$p$")
    spoilt = [to_float(study.value)] if not is_neville and study.first_lost is not None else []
    is_last = steps.current == steps.last
    so_far = None if is_last else float(study.through(0, degree)(study.at))
    return Scene(
        with_plot(table(), _plot(study, _curves(study, place, degree, spoilt, own=own), spoilt, so_far)),
        words.neville_sentence(study, place) if is_neville else words.newton_sentence(study, place, clicked),
        sentence_gives_away="$p$" if place == (0, len(study.points) - 1) else (),
        question="Which number ends the table, and what does $p$ look like?",
        formula=words.NEVILLE if is_neville else words.NEWTON,
        steps=steps,
        tables=[table(whole=True)] if triangle.is_wide else [],
    )


def horner_scene(study: Study, stepping: Stepper) -> Scene:
    n, digits = len(study.points), min(study.arithmetic.digits, 6)
    steps, factors = stepping(n), study.factors
    (a, nodes, nested), (true_a, true_nodes, true) = study.nested, study.true.nested

    def cell(value: Scalar, true: Scalar, waiting: bool = False, secret: Entries = ()) -> Cell:
        correct = right_digits(value, true, digits)
        return Cell(value, text=datum(value, digits), correct=correct, lost=True, waiting=waiting, gives_away=secret)

    rows = [
        [
            i + 1,
            Cell(factors[i], text=datum(factors[i], digits)) if k else None,
            cell(a[i], true_a[i]),
            cell(
                nested.brackets[k],
                true.brackets[k],
                k > steps.current,
                words.RESULT if k == steps.current == n - 1 else (),
            ),
        ]
        for k, i in enumerate(reversed(range(n)))
    ]
    factor = r"\bar x" if nodes is None else r"\bar x - x_i"
    columns = [Column(f"${title}$") for title in ("i", factor, "a_i", r"q_i(\bar x)")]
    table = step_table("brackets", columns, rows, steps.current)
    i, p = n - 1 - steps.current, study.through(0, n - 1)
    marks: list[Mark] = [Graph(p, label="$p = q_1$", weight="bold", through=p.x, gives_away="$p$")]
    so_far = to_float(true.brackets[steps.current]) if i else None
    if i:
        tail, tail_nodes = to_floats(true_a[i:]), None if true_nodes is None else to_floats(true_nodes[i:])
        marks = [
            Graph(lambda x: horner(tail, x, tail_nodes).value, label=f"the bracket $q_{{{i + 1}}}$", weight="bold")
        ]
    return Scene(
        with_plot(table, _plot(study, marks, [0.0], so_far)),
        words.horner_sentence(study, steps.current),
        sentence_gives_away=() if i else words.RESULT,
        question=r"What is the last bracket, $p(\bar x)$?",
        formula=r"q_i = q_{i+1} \, x + a_i" if nodes is None else r"q_i = q_{i+1} \, (x - x_i) + a_i",
        steps=steps,
    )


def _plot(study: Study, marks: Sequence[Mark], heights: Sequence[float], so_far: float | None) -> Plot:
    """Before the last step x̄ rides on the curve of that step, at the height `so_far`. The axes stay for all steps."""
    p = study.through(0, len(study.points) - 1)
    value = to_float(study.true.value)
    ranges = plot_ranges(
        study.points, study.at, [*heights, *p(np.linspace(*spread(p.x), 60)), value], reach_for(study.points), p
    )
    height = so_far if so_far is not None else math.nan if study.is_secret else value
    return point_plot(study.points, study.at, height, marks, (), tagged=len(p.x) <= 10, ranges=ranges)


def _editor(study: Study, place: Place) -> Callable[[str], Changes] | None:
    if place[0] != place[1]:
        return None
    return lambda text: {"points": with_value(study.points, place[0], text), "at": study.at}


def _curves(study: Study, place: Place, degree: int, spoilt: list[float], *, own: bool) -> list[Mark]:
    """`spoilt` holds p(x̄) from Newton's table if that has lost a coefficient."""
    (first, last), n, x = place, len(study.points), study.points.array[:, 0]
    marks: list[Mark] = []
    if study.scheme == "neville" and first < last:
        for parent in (study.through(first, last - 1), study.through(first + 1, last)):
            marks.append(Graph(parent, Role.GUIDE, label="the two parents", weight="thin"))
            marks.append(Dots([study.at], [parent(study.at)], Role.GUIDE, shape="circle", gives_away="the two parents"))
    label = "$p$" if degree == n - 1 else f"on ${listed((0, degree))}$"
    marks.append(Graph(study.through(0, degree), label=label, weight="bold", through=x))
    if degree == n - 1 and spoilt:
        a, nodes = to_floats(study.coefficients), to_floats(study.newton.nodes)
        label = "from the rounded table"
        marks.append(
            Graph(lambda xs: horner(a, xs, nodes).value, Role.ERROR, label=label, line="dashed", gives_away="$p$")
        )
        marks.append(Dots([study.at], spoilt, Role.ERROR, shape="circle", gives_away=("$p$", label)))
    if own:
        curve, label = study.through(*place), f"the entry’s own, on ${listed(place)}$"
        secret: Entries = "$p$" if place == (0, n - 1) else ()
        marks.append(Graph(curve, Role.RIVAL, label=label, through=x, gives_away=secret))
        if study.scheme == "neville":
            marks.append(Dots([study.at], [curve(study.at)], Role.RIVAL, gives_away=secret or label))
    return marks
