"""The sum with its terms, the basis, the system and the weights."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.interpolation import written
from explorer.lessons.interpolation.from_formula import with_value
from explorer.lessons.interpolation.marker import bounded, extrapolation_bands, holding, widened
from explorer.lessons.interpolation.point_plot import linked_axes, point_plot
from explorer.lessons.interpolation.polynomial.study import Form
from explorer.lessons.interpolation.polynomial.words import MOST_IN_EQUATION, short
from explorer.lessons.interpolation.typed_points import exact_data
from explorer.lessons.stepping import step_table
from explorer.model.marks import Dots, Entries, Graph, Mark, Range, Role, series
from explorer.model.numerals import counted
from explorer.model.panels import Axis, Cell, Column, Later, LazyRows, Matrices, Matrix, Patch, Plot, Prose, Table
from explorer.model.scene import Split, below, beside, or_wide
from explorer.numerics.arithmetic import exact, to_float
from explorer.numerics.interpolation.bases import lagrange

_MOST_CURVES = 5
_MOST_TAGS = 6
_SHAPES = {"monomial": "Full matrix", "lagrange": "Identity matrix", "newton": "Triangular matrix"}


def arranged(
    form: Form, count: int, at: float, terms: bool, is_secret: bool, is_written: bool = False
) -> tuple[Split, list[Table]]:
    """The layout for the first `count` terms, and the table of weights if that is not in it."""
    x_range = bounded(spread([*form.x, at], 0.12))
    terms = terms and not form.terms_dwarf_data  # Such terms would be nothing but upright lines.
    main, basis = _plot(form, count, at, x_range, terms, is_secret), _basis_plot(form, count, x_range, named=not terms)
    if is_written and count == form.n and not is_secret:
        return beside(main, Later(_written_out, (form, exact(at))), weights=(2, 3)), [_weights(form, count)]
    system, weights, fits = _system(form, count), _weights(form, count), form.n <= MOST_IN_EQUATION
    pictures = below(main, beside(basis, system, weights=(4, 5 if fits else 3)), weights=(3, 2))
    if fits:
        return or_wide(pictures, beside(main, below(basis, system), weights=(4, 3))), [weights]
    wide = beside(main, below(basis, system), weights, weights=(9, 5, 4))
    return or_wide(beside(pictures, weights, weights=(3, 1)), wide), []


def _written_out(form: Form, at: Fraction) -> Prose:
    if form.n > written.MOST_TERMS:
        return written.TOO_LONG
    (x, f), a, lines = exact_data(form.points), form.expansion.differences, []
    if form.basis == "lagrange":
        names, weighted, there = [f"L_{{{j + 1}}}" for j in range(form.n)], written.Writer(), written.Writer()
        lines.append(weighted.equation("p(x)", weighted.terms(f, [f"{name}(x)" for name in names])))
    elif form.basis == "newton":
        lines.append(written.newton_form("p", a, x))
    lines.append(written.monomial_form("p", a, x))
    if form.basis == "lagrange":
        lines += [written.cardinal(x, j) for j in range(form.n)]
        shares = [
            there.number(lagrange(x, unit, at), as_fraction=True) for unit in np.eye(form.n, dtype=object) * Fraction(1)
        ]
        lines.append(there.equation(r"L_j(\bar x)", [rf"{share},\;" for share in shares[:-1]] + shares[-1:]))
    return Prose("".join(lines), title=written.TITLE)


def _plot(form: Form, count: int, at: float, x_range: Range, terms: bool, is_secret: bool) -> Plot:
    marks: list[Mark] = [*extrapolation_bands(form.x, "extrapolation")]
    heights = form.f
    if terms:
        heights = np.append(heights, 0)
        for k, j in enumerate(_drawn(form.n, count)):
            if j < count and form.a[j]:
                name = f"$a_{{{j + 1}}}$" + form.name(j).removeprefix("$1$")
                marks.append(
                    Graph(
                        form.term(j),
                        _role(k),
                        label=name,
                        weight="thin",
                        through=form.x,
                        gives_away=_secret(form, count),
                    )
                )
    label = "$p$" if count == form.n else f"sum of {counted(count, 'term')}"
    value = to_float(form.expansion.value)
    y_range = widened(spread(heights, 0.15), np.append(form.p(form.samples), value), reach=6)
    y_range = bounded(spread(holding(y_range, form.p, form.x), 0.08))
    marks.append(Graph(form.partial_sum(count), label=label, weight="bold", through=form.x))
    value = math.nan if is_secret else value if count == form.n else form.sum_at(count, at)
    plot = point_plot(form.points, at, value, marks, (), tagged=form.n <= _MOST_TAGS, ranges=(x_range, y_range))
    return replace(plot, title=f"Some of the {form.n} terms") if terms and form.n > _MOST_CURVES else plot


def _secret(form: Form, count: int) -> Entries:
    """With p hidden, the steps still build it up. Only the whole sum is kept back."""
    return "$p$" if count == form.n else ()


def _role(k: int) -> Role:
    """That of the k-th curve drawn. Blue is kept for the sum."""
    return series(1 + k % 5)


def _drawn(n: int, count: int) -> list[int]:
    """Which basis functions get a curve: all of a few, or else a spread of them and the one being added."""
    return sorted({*np.linspace(0, n - 1, min(n, _MOST_CURVES)).round().astype(int).tolist(), count - 1})


def _basis_plot(form: Form, count: int, x_range: Range, *, named: bool) -> Plot:
    """Many functions differ too much in size to share an axis, so each is then scaled to a height of 1."""
    drawn, stepping, many = _drawn(form.n, count), count < form.n, form.n > _MOST_CURVES
    marks: list[Mark] = [*extrapolation_bands(form.x)]
    heights = [-1.0 if many and (form.basis == "lagrange" or form.matrix.min() < 0) else 0.0, 1.0]
    for k, j in enumerate(drawn):
        psi, lit = form.scaled_function(j) if many else form.function(j), stepping and j == count - 1
        label = form.name(j) if named and (lit or not many) else ""
        marks.append(Graph(psi, _role(k), label=label, faint=stepping and not lit, through=form.x))
        if not many and (lit or not stepping):
            marks.append(Dots(form.x, form.matrix[:, j], _role(k), shape="circle"))
        if not many:
            heights += spread(np.append(psi(form.samples), [0, 1]))
    x, y = linked_axes(form.points, x_range)[0], Axis(r"$\psi_j$", bounded(spread(heights, 0.1)))
    if not many:
        return Plot(marks, x, y, title="The basis")
    are_alike = np.ptp([form.scaled_function(j)(form.x) for j in drawn], axis=0).max() < 0.05
    return Plot(marks, x, y, title="Scaled, they look alike" if are_alike else f"{len(drawn)} functions, scaled")


def _system(form: Form, count: int) -> Matrices:
    """Column j holds the j-th basis function at the nodes, in the colour of its curve."""
    title = rf"{_SHAPES[form.basis]} $\psi_j(x_i)$"
    if form.n > MOST_IN_EQUATION:
        return _heat_map(form)
    columns = [Patch(np.s_[:, j], _role(j), "ink") for j in range(form.n)]
    rows = [Patch(np.s_[j, :], _role(j), "ink") for j in range(form.n)]
    if count < form.n:
        columns.append(Patch(np.s_[:, count - 1], _role(count - 1)))
        rows.append(Patch(np.s_[count - 1, :], _role(count - 1)))
    weights = np.array([short(a) if j < count else "·" for j, a in enumerate(form.expansion.coefficients)], object)
    data = Matrix(form.f, digits=3, edit=lambda i, j, text: {"points": with_value(form.points, i, text)})
    return Matrices(
        [
            Matrix(form.matrix, patches=columns, digits=3, whole=form.unrounded_matrix),
            Matrix(weights, patches=rows, digits=3, gives_away=_secret(form, count)),
            "$=$",
            data,
        ],
        title=f"{title}, weights, data",
    )


@lru_cache(maxsize=4)
def _heat_map(form: Form) -> Matrices:
    """With `room_for`, the scale of shades is not carried over from another basis."""
    matrix = Matrix(form.matrix, digits=3, heat_map=True, whole=form.unrounded_matrix)
    return Matrices([replace(matrix, room_for=[matrix])], title=_SHAPES[form.basis])


def _weights(form: Form, count: int) -> Table:
    """A function that has a curve is named in its colour."""
    roles = {j: _role(k) for k, j in enumerate(_drawn(form.n, count))}
    rows = LazyRows(form.n, lambda j: [Cell(form.name(j), role=roles.get(j)), Cell(form.a[j], waiting=j >= count)])
    columns = [Column(r"$\psi_j$", align="left"), Column("$a_j$", 4, gives_away=_secret(form, count))]
    current = count - 1 if count < form.n else None
    return step_table("coefficients", columns, rows, current, "The weights")
