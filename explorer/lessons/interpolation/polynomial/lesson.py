"""§2.2: the interpolating polynomial as a weighted sum of monomials, of Lagrange's basis or of Newton's."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import ClassVar

import numpy as np

from explorer.lessons.axes import point_axes, spread
from explorer.lessons.interpolation.marker import bounded, extrapolation_bands, marker_inside, widened
from explorer.lessons.interpolation.point_plot import point_plot
from explorer.lessons.interpolation.polynomial_form import Form, form_of
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Dots, Graph, Mark, Range, Role, series
from explorer.model.numerals import counted, decimal, is_short_fraction, power_of_ten, show
from explorer.model.panels import Axis, Cell, Column, LazyRows, Matrices, Matrix, Patch, Plot, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Notice, Scene, Split, Value, below, beside, or_wide
from explorer.numerics.arithmetic import DOUBLE, to_float, to_floats
from explorer.numerics.arrays import Scalar
from explorer.numerics.interpolation.barycentric import Barycentric
from explorer.numerics.interpolation.bases import basis_matrix, expand
from explorer.numerics.interpolation.divided_differences import divided_differences
from explorer.numerics.interpolation.horner import horner, newton_to_monomial

MOST_NODES = 500
_MOST_CURVES = 5
_MOST_TAGS = 6
_MOST_IN_EQUATION = 5
_SHORT_FRACTION = 1000

_FORMULAS = {
    "monomial": r"p(x) = \sum_{j=1}^{n} a_j\, \lit{x^{j-1}}",
    "lagrange": r"p(x) = \sum_{j=1}^{n} f_j \; \lit{\prod_{m \neq j} \frac{x - x_m}{x_j - x_m}}",
    "newton": r"p(x) = \sum_{j=1}^{n} a_j \; \lit{\prod_{m < j} (x - x_m)}",
}
_SHAPES = {"monomial": "Full matrix", "lagrange": "Identity matrix", "newton": "Triangular matrix"}
_MORALS = {
    "monomial": "The weights of the powers of $x$ solve a full system, with $κ_2$ = {}.",
    "lagrange": "Each $L_j$ is 1 at its own node and 0 at the rest, so the weights are the data.",
    "newton": "Each $N_j$ is 0 at the first $j$ nodes, so the weights come in turn.",
}
_CODE = {
    "monomial": (horner, basis_matrix, expand, newton_to_monomial),
    "lagrange": (Barycentric.basis, basis_matrix),
    "newton": (divided_differences, horner, basis_matrix),
}
_EXAMPLE_2_6 = "[0 -5; 1 -3; -1 -15; 2 39; -2 -9]"
_YEARS = "[2016 3; 2017 5; 2018 4; 2019 7; 2020 2; 2021 6; 2022 8; 2023 7]"


class Polynomial(Lesson):
    """One polynomial passes through the points; the basis decides how hard it is to find."""

    id = "polynomial"
    title = "Three bases"
    section = "2.2"
    presets: ClassVar = {
        "Four points": {},
        "Example 2.5: Lagrange’s basis": {"points": "[0 1; 1 3; 3 2]", "at": 2, "basis": "lagrange"},
        "Example 2.6: Newton’s basis": {"points": _EXAMPLE_2_6, "at": 1.5, "basis": "newton"},
        "Years: the monomials fail": {"points": _YEARS, "at": 2019.5},
        "One point off the line": {"points": [[k, int(k == 5)] for k in range(11)], "at": 0.5, "basis": "lagrange"},
        "Extrapolation goes astray": {
            "points": "[1 1; 2 2.1; 3 2.9; 4 4.1; 5 4.9; 6 6.1]",
            "at": 7,
            "terms": False,
            "basis": "newton",
        },
    }

    basis = kinds.Choice("monomial", "Basis", {"monomial": "Monomial", "lagrange": "Lagrange", "newton": "Newton"})
    points = kinds.Points("[-1 0; 0 2; 1 1; 2 3]", most=MOST_NODES)
    at = kinds.Real(0.5, r"Evaluate at $\bar x$")
    terms = kinds.Switch(True, "Show the weighted terms")

    def follow(self, changes: Changes) -> Changes:
        return marker_inside(changes["points"].array[:, 0], self.at) if "points" in changes else {}

    def scene(self) -> Scene:
        form = form_of(self.basis, self.points, self.at.exact)
        steps = self.steps(form.n)
        count = steps.current + 1
        x_range = bounded(spread([*form.x, self.at], 0.12))
        is_secret = "$p$" in self.hidden and count == form.n
        weights = _weights(form, count)
        basis = _basis_plot(form, count, x_range, named=not self._shows_terms(form))
        fits = form.n <= _MOST_IN_EQUATION
        main, system = self._plot(form, count, x_range, is_secret), _system(form, count, is_secret)
        values = _values(form, self.at.is_rational)
        return Scene(
            _arranged(main, basis, system, None if fits else weights),
            _invitation(form) if is_secret else self._sentence(form, count),
            formula=_FORMULAS[self.basis],
            values=[replace(values[0], text="?"), *values[1:]] if is_secret else values,
            notices=_notices(form),
            steps=steps,
            tables=[weights] if fits else [],
            code=_CODE[self.basis],
        )

    def _shows_terms(self, form: Form) -> bool:
        """Terms that dwarf the data would be nothing but upright lines."""
        return self.terms and not form.terms_dwarf_data

    def _plot(self, form: Form, count: int, x_range: Range, is_secret: bool) -> Plot:
        marks: list[Mark] = [*extrapolation_bands(form.x, "extrapolation")]
        heights = form.f
        if self._shows_terms(form):
            heights = np.append(heights, 0)
            for k, j in enumerate(_drawn(form.n, count)):
                if j < count and form.a[j]:
                    name = f"$a_{{{j + 1}}}$" + form.name(j).removeprefix("$1$")
                    marks.append(Graph(form.term(j), _role(k), label=name, weight="thin", through=form.x))
        if count < form.n:
            marks.append(Graph(form.p, Role.EXACT, label="$p$", line="dashed", through=form.x))
        label = "$p$" if count == form.n else f"sum of {counted(count, 'term')}"
        value = to_float(form.expansion.value)
        y_range = bounded(spread(widened(spread(heights, 0.15), np.append(form.p(form.samples), value), reach=6), 0.08))
        marks.append(Graph(form.partial_sum(count), label=label, weight="bold", through=form.x))
        value = math.nan if is_secret else value
        return point_plot(
            self.points, self.at, value, marks, (), tagged=form.n <= _MOST_TAGS, ranges=(x_range, y_range)
        )

    def _sentence(self, form: Form, count: int) -> str:
        if count < form.n:
            weight = show(_short(form.expansion.coefficients[count - 1]), 4)
            term = f"Term {count} is {weight} times {form.name(count - 1)}"
            if self.basis == "monomial":
                return f"{term}. A power is zero only at 0, so each later term can move the sum at every other node."
            if self.basis == "lagrange":
                return f"{term}, which is 1 at $x_{{{count}}}$ and 0 at the other nodes, so it sets one value only."
            met = "the first point" if count == 1 else f"the first {count} points"
            return f"{term}. The sum now meets {met}, and the later terms are zero there."
        if not form.x.min() <= self.at <= form.x.max():
            return (
                rf"At $\bar x$ = {show(self.at)}, beyond the nodes, $p$ is {decimal(form.expansion.value, 4)}. "
                f"An error in the data can be magnified {show(form.p.lebesgue(float(self.at)), 3)}-fold there."
            )
        if self.basis == "lagrange" and form.n > _MOST_IN_EQUATION and (tallest := form.tallest_cardinal)[1] > 2:
            j, size = tallest
            swing = f"between them it swings to about {show(size, 1)} times that"
            return f"{form.name(j)} is 1 at its own node and 0 at the rest, yet {swing}."
        return _written_out(form) + _MORALS[self.basis].format(_condition(form))


def _invitation(form: Form) -> str:
    """While p is hidden, nothing may give it away."""
    points = counted(form.n, "point")
    return f"Just one polynomial of degree at most {form.n - 1} meets the {points}. Click $p$ in the legend to see it."


def _arranged(main: Plot, basis: Plot, system: Matrices, weights: Table | None) -> Split:
    pictures = below(main, beside(basis, system, weights=(4, 3 if weights else 5)), weights=(3, 2))
    if weights:
        wide = beside(main, below(basis, system), weights, weights=(9, 5, 4))
        return or_wide(beside(pictures, weights, weights=(3, 1)), wide)
    return or_wide(pictures, beside(main, below(basis, system), weights=(4, 3)))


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
    x, y = Axis(point_axes(form.points)[0].label, x_range), Axis(r"$\psi_j$", bounded(spread(heights, 0.1)))
    if not many:
        return Plot(marks, x, y, title="The basis")
    are_alike = np.ptp([form.scaled_function(j)(form.x) for j in drawn], axis=0).max() < 0.05
    return Plot(marks, x, y, title="Scaled, they look alike" if are_alike else f"{len(drawn)} functions, scaled")


def _system(form: Form, count: int, is_secret: bool) -> Matrices:
    """Column j holds the j-th basis function at the nodes, in the colour of its curve."""
    title = rf"{_SHAPES[form.basis]} $\psi_j(x_i)$"
    if form.n > _MOST_IN_EQUATION:
        return _heat_map(form)
    columns = [Patch(np.s_[:, j], _role(j), "ink") for j in range(form.n)]
    rows = [Patch(np.s_[j, :], _role(j), "ink") for j in range(form.n)]
    if count < form.n:
        columns.append(Patch(np.s_[:, count - 1], _role(count - 1)))
        rows.append(Patch(np.s_[count - 1, :], _role(count - 1)))
    weights = np.array(["?" if is_secret else _short(a) for a in form.expansion.coefficients], object)
    data = Matrix(form.f, digits=3, edit=lambda i, j, text: {"points": form.points.with_entry((i, 1), text)})
    return Matrices(
        [
            Matrix(form.matrix, patches=columns, digits=3, whole=form.unrounded_matrix),
            Matrix(weights, patches=rows, digits=3),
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
    rows = LazyRows(form.n, lambda j: [Cell(form.name(j), role=roles.get(j)), form.a[j]])
    columns = [Column(r"$\psi_j$", align="left"), Column("$a_j$", 4)]
    current = count - 1 if count < form.n else None
    return Table("coefficients", columns, rows, current=current, pick=lambda j: {"step": j}, title="The weights")


def _written_out(form: Form) -> str:
    """The sum as a sentence, such as p = 2 − 3x, where it is short and exact. Otherwise nothing."""
    if form.n > _MOST_IN_EQUATION:
        return ""
    text = ""
    for j, a in enumerate(form.expansion.coefficients):
        if max(abs(a.numerator), a.denominator) >= _SHORT_FRACTION:
            return ""
        weight, name = show(_short(abs(a)), 9), form.name(j)
        if "/" in weight and name != "$1$":
            weight = f"({weight})"
        if a:
            text += (" − " if a < 0 else " + ") + (
                weight if name == "$1$" else name if weight == "1" else weight + name
            )
    return f"$p$ = {text.replace(' − ', '−', text.startswith(' − ')).removeprefix(' + ') or 0}. "


def _short(number: Scalar) -> Scalar:
    """A fraction stays one while it is easier to read than its decimal."""
    if is_short_fraction(number, _SHORT_FRACTION):
        return number if 10**6 % number.denominator or number.denominator == 1 else float(number)
    return to_float(number)


def _condition(form: Form) -> str:
    if form.log_condition < 300:
        return show(10**form.log_condition, 3)
    return f"about {power_of_ten(round(form.log_condition))}"


def _values(form: Form, is_at_rational: bool) -> list[Value]:
    expansion = form.expansion
    is_exact = expansion.is_exact and form.points.is_rational
    condition = to_float(np.float64(10) ** form.log_condition)
    return [
        Value("value", r"$p(\bar x)$", to_float(expansion.value), Role.APPROXIMATION, text=decimal(expansion.value)),
        Value("coefficients", None, to_floats(expansion.coefficients)),
        Value("exact_value", None, expansion.value if is_exact and is_at_rational else None),
        Value("exact_coefficients", None, expansion.coefficients if is_exact else None),
        Value("degree", "Degree", expansion.degree),
        Value("condition", "Condition $κ_2$", condition, text=_condition(form)),
        Value("log10_condition", None, form.log_condition),
        Value("miss", "Miss in double", form.miss, Role.ERROR, digits=2),
    ]


def _notices(form: Form) -> list[Notice]:
    notices = []
    size = float(np.abs(form.f).max())
    if not math.isfinite(form.miss):
        notices.append(Notice("warning", "This form leaves the range of double precision. Lagrange’s does not."))
    elif form.miss > 1e-6 * size:
        text = f"Summed in double, the terms cancel and miss the points by {show(form.miss, 2)}."
        notices.append(Notice("warning", f"{text} The curve shown is the true $p$."))
    elif form.terms_dwarf_data:
        notices.append(
            Notice("info", "The terms are over a thousand times the data and cancel, so they are not drawn.")
        )
    magnified = float(form.p.lebesgue(form.samples).max())
    if magnified * DOUBLE.unit_roundoff > 1e-3 and np.ptp(form.f):
        text = f"These nodes magnify rounding about {show(magnified, 1)}-fold, so large swings can be rounding alone."
        notices.append(Notice("warning", text))
    return notices
