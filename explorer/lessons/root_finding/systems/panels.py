"""The plane, the table of iterates, and their errors."""

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.convergence_plot import error_axis, guide, rounding_level
from explorer.lessons.root_finding.systems.plane import LINES, ground, home
from explorer.lessons.root_finding.systems.study import OTHER, Study
from explorer.lessons.root_finding.systems.words import ITERATES, TITLES
from explorer.lessons.stepping import error_cell, iterate_table
from explorer.model.marks import Curve, Dots, Handles, Label, Line, Mark, Role
from explorer.model.numerals import correct_digits
from explorer.model.panels import Axis, Cell, Column, LazyRows, Plot, Table


def plane(found: Study, k: int, zoom: bool) -> Plot:
    run, path = found.run, found.run.iterates[: k + 1]
    x, y, is_equal = home(found.system, [path[0], path[0] if run.limit is None else run.limit])
    if zoom and k:
        least = 1e-12 * np.abs(path[-1]).max() + 1e-200
        x, y = (spread([*side, side[-1] - least, side[-1] + least], 0.8) for side in path[-2:].T)
    marks = ground(found.system, found.method, found.maxit)
    base = k if run.status == "singular" and k == run.iterations else k - 1
    for i, line in enumerate(LINES if base >= 0 else ()):
        normal, value = run.matrices[base, i], run.residuals[base, i]
        a, b, c = np.append(normal, normal @ path[base] - value) / np.hypot(*normal)
        if np.isfinite([a, b, c]).all():
            marks.append(Line(a, b, c, line=line, weight="thin", label="lines", gives_away=ITERATES))
    marks += [
        Curve(*path.T, markers=True, label=ITERATES, weight="thin" if k > 15 else "normal"),
        Dots(*path[-1:].T, weight="bold", glide="latest", gives_away=ITERATES),
        Handles("start", path[:1, 0], path[:1, 1], lambda i, x, y: {"x0": x, "y0": y}, tags=["$z_0$"]),
    ]
    named = [k, *(j for j in range(1, min(k, 3)) if np.hypot(*(path[j] - path[k])) > (x[1] - x[0]) / 15)] if k else []
    marks += [Label(path[j, 0], path[j, 1], f"$z_{{{j}}}$", Role.APPROXIMATION, gives_away=ITERATES) for j in named]
    across, up = found.system.f.unknowns_latex
    return Plot(marks, Axis(f"${across}$", x), Axis(f"${up}$", y), equal=is_equal)


def table(found: Study, k: int) -> Table:
    run, known = found.run, found.known

    def row(j: int) -> list[object]:
        true = known.true.value if known else (None, None)
        cells = [
            Cell(it, correct=None if root is None else correct_digits(it, root))
            for it, root in zip(run.iterates[j].tolist(), true, strict=True)
        ]
        return [j, *cells, error_cell(known.errors[j] if known else np.hypot(*run.residuals[j]))]

    columns = [Column(f"${it}$", 9, align="point", gives_away=ITERATES) for it in found.system.f.unknowns_latex]
    last = Column("error" if known else r"$\|F\|$", gives_away=ITERATES)
    return iterate_table("iterates", [Column("$k$"), *columns, last], LazyRows(len(run.iterates), row), k + 1)


def errors(found: Study, k: int) -> Plot:
    run, known, marks = found.run, found.known, list[Mark]()
    sizes = known.errors if known else np.hypot(*run.residuals.T)
    steps, last = np.arange(k + 1), run.iterations
    if known:
        marks.append(rounding_level(known.floor))
        bound = known.constant * sizes[:k] ** 2
        if known.constant > 0:
            marks.append(guide(steps[1:], np.where(bound > known.floor / 100, bound, np.nan), label="$C e_{k-1}^2$"))
        if found.roots_differ is False:
            rival, last = known.errors_of(found.rival), max(last, found.rival.iterations)
            rival = rival if k == run.iterations else rival[: k + 1]
            marks.append(Curve(range(len(rival)), rival, Role.RIVAL, markers=True, label=TITLES[OTHER[found.method]]))
    marks.append(Curve(steps, sizes[: k + 1], Role.ERROR, markers=True, label=TITLES[found.method]))
    y = error_axis(sizes, [known.floor] if known else [], label="error $e_k$" if known else r"$\|F(z_k)\|$")
    return Plot(marks, Axis("$k$", (0, max(last, 1)), integer=True), y, gives_away=ITERATES)
