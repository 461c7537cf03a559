"""The pictures of the lesson on Romberg's method, for the entry in row k and column j."""

import math
from dataclasses import replace

import numpy as np

from explorer.lessons.convergence_plot import error_axis, guide, rounding_level, size_handle
from explorer.lessons.integration.plotting import integrand_axes, interval_handles, landmarks, shaded_integrand
from explorer.lessons.integration.romberg.study import Study
from explorer.lessons.integration.romberg.words import ENTRIES, EXTRAPOLATED, TRAPEZOIDS
from explorer.model.marks import Curve, Dots, Label, Mark, Role, Rule, Segments, series
from explorer.model.numerals import counted, fixed
from explorer.model.panels import Axis, Cell, Column, Plot, Table
from explorer.model.parameter import Changes
from explorer.numerics.integration.romberg import MOST_LEVELS
from explorer.numerics.integration.romberg_error import CLEAR
from explorer.numerics.interpolation.barycentric import Barycentric

_MOST_DRAWN, _MOST_COLUMNS, _DIGITS = 32, 5, 11


def trapezoids(found: Study, k: int, j: int) -> Plot:
    """Those of row k, over the coarser ones that the entry draws on."""
    f, a, b = found.f, float(found.x[0]), float(found.x[-1])
    strides = [(len(found.x) - 1) >> i for i in range(k - j, k + 1)]
    *coarser, (x, y) = [(found.x[::stride], found.y[::stride]) for stride in strides]
    coarser = [row for row in coarser if np.isfinite(row[1]).all()]
    marks: list[Mark] = [Curve(*row, Role.GUIDE, weight="thin", gives_away=TRAPEZOIDS) for row in coarser[:4]]
    marks += shaded_integrand(
        f, (a, b), lambda t: np.interp(t, x, y), peaks=landmarks(f, a, b), nodes=x[:257], labels=("$f$", TRAPEZOIDS)
    )
    if 2**k <= _MOST_DRAWN:
        new = slice(1, None, 2) if k and not j else slice(None)
        marks.append(Segments(x, 0, x, y, weight="thin", gives_away=TRAPEZOIDS))
        marks.append(Dots(x[new], y[new], gives_away=TRAPEZOIDS))
    return Plot([*marks, interval_handles(a, b)], *integrand_axes(f, a, b), title=counted(2**k, "panel"))


def extrapolation(found: Study, k: int, j: int) -> Plot:
    """The entry is the value at h = 0 of the polynomial in h² through j + 1 sums. The last three are in view."""
    t, sums, true = 4.0 ** np.arange(k, -1, -1), [row[0] for row in found.run.table[: k + 1]], found.outcome.true
    marks: list[Mark] = [Rule(y=true.value, role=Role.EXACT, line="dashed", text="integral")] * (true.status == "sure")
    if j and math.isfinite(value := found.run.table[k][j]):
        across = np.linspace(0, t[-3:][0], 65)
        curve = Barycentric(t[k - j :], sums[k - j :])(across)
        marks.append(Curve(across, curve, Role.RIVAL, label=EXTRAPOLATED, fit=False))
        marks.append(Dots([0], [value], Role.RIVAL, shape="diamond", gives_away=EXTRAPOLATED))
    marks.append(Dots(t[-3:], sums[-3:]))
    ticks = {0.0: "0", 1.0: "$h^2$", 4.0: "$(2h)^2$", 16.0: "$(4h)^2$"}
    x = Axis("squared width of a panel", (0, 1.1 * t[-3:][0]), ticks=ticks)
    return Plot(marks, x, Axis("trapezoid sum"), title="On to $h = 0$", gives_away=TRAPEZOIDS)


def convergence(found: Study, k: int, j: int) -> Plot:
    """Each column beside the slope that a smooth f would give it."""
    levels, floor = len(found.errors), found.outcome.floor + found.outcome.doubt
    errors, panels = np.maximum(found.errors, floor / 10), 2.0 ** np.arange(levels)
    y = error_axis(errors, errors / 3)
    shown = y.range or (floor, 1)
    marks: list[Mark] = [guide([], [], label="theory"), rounding_level(floor, fit=False)]
    for i in range(min(k + 1, _MOST_COLUMNS)):
        rows = slice(i, k + (i <= j))
        m, sizes, secret = panels[rows], errors[rows, i], EXTRAPOLATED if i else ()
        if (clear := np.flatnonzero(sizes > CLEAR * floor)).size > 1:
            p = 2 * i + 2
            at = clear[-1] if abs((found.orders[i] or 0) - p) < 0.5 else clear[0]
            ends = np.array([m[0], min(1.6 * m[-1], m[at] * (sizes[at] / shown[0]) ** (1 / p))])
            heights = sizes[at] * (m[at] / ends) ** p
            marks.append(replace(guide(ends, heights, label="theory"), gives_away=secret))
            marks.append(Label(ends[1], heights[1], f"$h^{{{p}}}$", series(i), side="right", gives_away=secret))
        marks.append(Curve(m, sizes, series(i), markers=True, gives_away=secret))

    def move(x: float) -> Changes:
        return {"levels": min(round(math.log2(max(x, 1))) + 1, MOST_LEVELS)}

    if (k, j) == found.cells[-1]:
        marks.append(size_handle("rows", panels[k], errors[k, j], shown, move, counted(levels, "row"), Role.ERROR))
    x = Axis("panels", (1, 2.0 ** (levels + 0.5)), log=True, ticks={2.0**i: str(2**i) for i in range(levels + 1)})
    return Plot(marks, x, y, title="Error of each column", gives_away=ENTRIES)


def table(found: Study, step: int, shows_errors: bool) -> Table:
    """A click on an entry goes to its step."""
    (k, j), levels, true = found.cells[step], len(found.errors), found.outcome.true
    parents = [(k - 1, j - 1), (k, j - 1)] if j else [(k - 1, 0)] * (k > 0)
    rows: list[list[object]] = [[i, 2**i] + [""] * levels for i in range(levels)]
    for n, (i, column) in enumerate(found.cells):
        entry = found.entry(i, column)
        rows[i][column + 2] = Cell(
            entry.error if shows_errors else entry.value,
            text=entry.error_text(signed=True) if shows_errors else None,
            correct=None if shows_errors else found.correct[n],
            lit=Role.APPROXIMATION if n == step else Role.GUIDE if (i, column) in parents else None,
            waiting=n > step,
            click={"step": n},
            gives_away=ENTRIES if column else TRAPEZOIDS,
        )
    texts, waits = ["" if p is None else f"≈ {fixed(p, 2)}" for p in found.orders], step < len(found.cells) - 1
    orders = [
        Cell(p, text=t, waiting=waits and bool(t), gives_away=ENTRIES) for p, t in zip(found.orders, texts, strict=True)
    ]
    kept = range(levels) if levels <= _MOST_COLUMNS else (0, 1, j - 1, j)
    columns = [Column("$k$"), Column("Panels")] + [
        Column(f"$R_{{k,{i}}}$, $O(h^{{{2 * i + 2}}})$", _DIGITS, align="point", optional=i not in kept)
        for i in range(levels)
    ]
    title = ("Integral − entry" + " (estimates)" * (not true.claim.is_proven)) * shows_errors
    links = [((i, column + 2), (k, j + 2)) for i, column in parents if j]
    rows += [["", "Order", *orders]] * any(texts)
    return Table("romberg", columns, rows, links=links, title=title, essential=True)
