"""§2.3, 2.4: the table of divided differences, Neville's table at x̄, and Horner's nested steps."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import ClassVar

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.interpolation.divided_differences_tables import (
    is_short,
    neville_table,
    newton_table,
    size_trouble,
    true_nesting,
)
from explorer.lessons.interpolation.marker import marker_inside
from explorer.lessons.interpolation.point_plot import point_plot
from explorer.lessons.interpolation.polynomial.lesson import MOST_NODES
from explorer.lessons.interpolation.triangle import (
    Place,
    Triangle,
    datum,
    difference,
    edge,
    listed,
    right_digits,
    with_plot,
)
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Dots, Graph, Mark, Role
from explorer.model.markup import plain
from explorer.model.numerals import counted, decimal
from explorer.model.panels import Cell, Column, Plot, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Notice, Scene, Value
from explorer.numerics.arithmetic import DOUBLE, EXACT, Arithmetic, exact, is_finite, to_float, to_floats
from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.errors import InputError
from explorer.numerics.interpolation.barycentric import Barycentric
from explorer.numerics.interpolation.divided_differences import divided_differences, neville
from explorer.numerics.interpolation.horner import Nested, horner, newton_to_monomial
from explorer.tabular.grid import Grid

_LONGEST_FORM = 100
_NEWTON = r"f[x_i, …, x_k] = \frac{f[x_{i+1}, …, x_k] - f[x_i, …, x_{k-1}]}{x_k - x_i}"
_NEVILLE = r"P_{i…k} = P_{i…k-1} + \frac{\bar x - x_i}{x_k - x_i}(P_{i+1…k} - P_{i…k-1})"
_TEN = [[k, y] for k, y in enumerate([1, 3, 4, 3, 2, 2, 3, 5, 6, 4])]
_ROOTS = "[2 1.414; 2.1 1.449; 2.2 1.483; 2.3 1.517; 2.4 1.549]"


class DividedDifferences(Lesson):
    """Each entry comes from two neighbours, and the edge of the table is the polynomial."""

    id = "divided-differences"
    title = "Divided differences"
    section = "2.3"
    presets: ClassVar = {
        "Example 2.6: Newton’s table": {},
        "Example 2.6: a table within it": {"cell": [3, 5]},
        "Example 2.7: Neville’s table": {"scheme": "neville", "at": 3},
        "Horner’s nested steps": {"scheme": "horner", "at": 3},
        "Ten points, in fractions": {"points": _TEN, "at": 4.5},
        "A cubic: the table runs out": {"points": [[k, k**3 - 4 * k] for k in range(-3, 4)]},
        "Three digits are not enough": {"points": _ROOTS, "at": 2.7, "arithmetic": 3},
    }

    scheme = kinds.Choice("newton", "Scheme", {"newton": "Newton", "neville": "Neville", "horner": "Horner"})
    monomial = kinds.Switch(False, "In powers of $x$", when=lambda lesson: lesson.scheme == "horner")
    points = kinds.Points("[0 -5; 1 -3; -1 -15; 2 39; -2 -9]", most=MOST_NODES)
    at = kinds.Real(1.5, r"Evaluate at $\bar x$")
    arithmetic = kinds.Precision("exact")
    cell = kinds.maybe(kinds.Vector([1, 1], "", fewest=2, most=2))
    """The entry that was clicked, by its first and last node."""

    def check(self) -> None:
        if trouble := size_trouble(self.points, self.at.exact if self.scheme == "neville" else None, self.arithmetic):
            raise InputError(trouble, parameter="arithmetic")

    def follow(self, changes: Changes) -> Changes:
        more = dict(marker_inside(changes["points"].array[:, 0], self.at)) if "points" in changes else {}
        if "points" in changes and size_trouble(changes["points"], None, self.arithmetic):
            more["arithmetic"] = DOUBLE
        return {**more, "cell": None} if "step" in changes else more

    def scene(self) -> Scene:
        scene = self._horner_scene() if self.scheme == "horner" else self._table_scene()
        value, true = self._value(self.arithmetic), self._value(EXACT)
        digits = min(self.arithmetic.digits, 8)
        error = abs(exact(value) - true) if is_finite(value) else abs(to_float(value))
        rounds = not self.arithmetic.is_exact
        text, correct = datum(value, digits, longest=7), right_digits(value, true, digits)
        coefficients, true_text = self._coefficients(self.arithmetic), decimal(true, max(digits, 6))
        # A fraction is reported only where it is the whole truth.
        is_rational = self.points.is_rational and self.at.is_rational
        if not (is_rational and is_short(self.points, self.at.exact if self.scheme == "neville" else None)):
            true = to_float(true)
        if not rounds:
            value, coefficients = true, coefficients if self.points.is_rational else to_floats(coefficients)
        values = [
            Value("value", r"$p(\bar x)$", value, Role.APPROXIMATION, text=text, correct=correct),
            Value("coefficients", None, coefficients),
            Value("true_value", "Without rounding" if rounds else None, true, text=true_text),
            Value("error", "Rounding error" if rounds else None, to_float(error), Role.ERROR, digits=2),
            Value("degree", "Degree", self._degree()),
        ]
        return replace(scene, values=values, notices=self._notices(value))

    def _coefficients(self, arithmetic: Arithmetic) -> Array:
        return np.array([column[0] for column in newton_table(self.points, arithmetic).columns], arithmetic.dtype)

    def _degree(self) -> int:
        return int(np.flatnonzero(self._coefficients(EXACT) != 0).max(initial=0))

    def _nested(self, arithmetic: Arithmetic) -> tuple[Array, Array | None, Nested]:
        """Horner's coefficients, nodes and brackets."""
        a, x, at = (
            self._coefficients(arithmetic),
            newton_table(self.points, arithmetic).nodes,
            arithmetic.number(self.at),
        )
        is_monomial = self.monomial and self.scheme == "horner"
        if arithmetic.is_exact and not is_short(self.points):
            a, brackets = true_nesting(self.points, self.at.exact, is_monomial)
            return a, None if is_monomial else x, Nested(tuple(brackets), flops=0)
        if is_monomial:
            a = newton_to_monomial(a, x)
            return a, None, horner(a, at)
        return a, x, horner(a, at, x)

    def _value(self, arithmetic: Arithmetic) -> Scalar:
        if self.scheme == "neville":
            return neville_table(self.points, self.at.exact, arithmetic).columns[-1][0]
        return self._nested(arithmetic)[2].value

    def _notices(self, value: Scalar) -> list[Notice]:
        nodes, title = newton_table(self.points, self.arithmetic).nodes, self.arithmetic.title
        if all(map(is_finite, nodes)) and len(set(nodes)) < len(nodes):
            return [Notice("error", f"In {title} two nodes are the same number, so the table divides by zero.")]
        if not is_finite(value):
            return [Notice("error", f"The numbers leave the range of {title}.")]
        true, size = self._value(EXACT), abs(self.points.exact[:, 1]).max()
        if not is_short(self.points) and abs(exact(value) - true) > max(abs(true), size) / 1000:
            return [Notice("warning", rf"Rounding in {title} spoils $p(\bar x)$. The true value is {decimal(true)}.")]
        return []

    def _plot(self, marks: Sequence[Mark], p: Barycentric, heights: Sequence[float] = ()) -> Plot:
        heights = [*heights, *p(np.linspace(*spread(p.x), 60))]
        return point_plot(self.points, self.at, to_float(self._value(EXACT)), marks, heights, tagged=len(p.x) <= 10)

    def _table_scene(self) -> Scene:
        is_neville = self.scheme == "neville"
        triangle = (
            neville_table(self.points, self.at.exact, self.arithmetic)
            if is_neville
            else newton_table(self.points, self.arithmetic)
        )
        steps = self.steps(len(triangle.order))
        place, degree, clicked = triangle.stand(self.cell, steps.current)
        lit = edge((0, degree), Role.APPROXIMATION, whole=not is_neville)
        if own := clicked or place[0] > 0:
            lit |= edge(place, Role.RIVAL, whole=clicked and not is_neville)
        titles = ("$x_i$", "$f_i$", r"$P_{{{}}}(\bar x)$" if is_neville else "order {}")
        table = partial(triangle.table, titles, steps.current, place, lit, self._editor)
        p = _through(self.points, (0, len(self.points) - 1))
        return Scene(
            with_plot(table(), self._plot(self._curves(place, degree, own=own), p, self._spoilt_value())),
            (self._neville_words if is_neville else self._newton_words)(triangle, place, clicked),
            formula=_NEVILLE if is_neville else _NEWTON,
            steps=steps,
            tables=[table(whole=True)] if triangle.is_wide else [],
            code=(neville,) if is_neville else (divided_differences, horner),
        )

    def _spoilt_value(self) -> list[float]:
        """p(x̄) from Newton's table if that has lost a coefficient, or else nothing."""
        return (
            [to_float(self._value(self.arithmetic))]
            if self.scheme == "newton" and self._first_lost() is not None
            else []
        )

    def _editor(self, place: Place) -> Callable[[str], Changes] | None:
        if place[0] != place[1]:
            return None
        return lambda text: {"points": self.points.with_entry((place[0], 1), text), "at": self.at}

    def _curves(self, place: Place, degree: int, *, own: bool) -> list[Mark]:
        (first, last), n, x = place, len(self.points), self.points.array[:, 0]
        marks: list[Mark] = []
        if degree < n - 1:
            marks.append(Graph(_through(self.points, (0, n - 1)), Role.EXACT, label="$p$", line="dashed", through=x))
        if self.scheme == "neville" and first < last:
            for parent in (_through(self.points, (first, last - 1)), _through(self.points, (first + 1, last))):
                marks.append(Graph(parent, Role.GUIDE, label="the two parents", weight="thin"))
                marks.append(Dots([self.at], [parent(self.at)], Role.GUIDE, shape="circle"))
        label = "$p$" if degree == n - 1 else f"on ${listed((0, degree))}$"
        marks.append(Graph(_through(self.points, (0, degree)), label=label, weight="bold", through=x))
        if degree == n - 1 and (spoilt := self._spoilt_value()):
            a, nodes = (
                to_floats(self._coefficients(self.arithmetic)),
                to_floats(newton_table(self.points, self.arithmetic).nodes),
            )
            label = "from the rounded table"
            marks.append(Graph(lambda xs: horner(a, xs, nodes).value, Role.ERROR, label=label, line="dashed"))
            marks.append(Dots([self.at], spoilt, Role.ERROR, shape="circle"))
        if own:
            curve = _through(self.points, place)
            marks.append(Graph(curve, Role.RIVAL, label=f"the entry’s own, on ${listed(place)}$", through=x))
            if self.scheme == "neville":
                marks.append(Dots([self.at], [curve(self.at)], Role.RIVAL))
        return marks

    def _newton_words(self, triangle: Triangle, place: Place, clicked: bool) -> str:
        (first, last), n = place, len(self.points)
        is_whole = last - first == n - 1
        if is_whole and not all(map(is_finite, self._coefficients(self.arithmetic))):
            return f"The table breaks down in {self.arithmetic.title}. The curve is the true polynomial."
        if is_whole and (right := self._first_lost()) is not None:
            return (
                f"In {self.arithmetic.title}, cancellation leaves no right digit in the coefficient of order {right}."
            )
        if is_whole and self.arithmetic.is_exact and self._degree() < n - 1:
            degree = self._degree()
            return f"The points lie on a polynomial of degree {degree}, so every difference above order {degree} is 0."
        if clicked or is_whole:
            form, lead = triangle.newton_form(place), f"The edge from $f_{{{first + 1}}}$" if first else "The top edge"
            if len(plain(form)) > _LONGEST_FORM:
                return f"{triangle.quotient(place)}. {lead} holds the coefficients."
            name = "$p$" if is_whole else rf"$P_{{{last - first}}}(f \,|\, {listed(place)})$"
            return f"{lead} gives {name} = {form}."
        if first == last:
            return "The table starts from the values, $f[x_i] = f_i$. The first of them is the polynomial of degree 0."
        if first == 0:
            return f"{triangle.quotient(place)}. With this coefficient the curve meets one more point."
        return f"{triangle.quotient(place)}, the leading coefficient of the polynomial on those nodes."

    def _first_lost(self) -> int | None:
        """The lowest order whose coefficient is not zero in truth and has no right digit."""
        if self.arithmetic.is_exact or not all(map(is_finite, self._coefficients(self.arithmetic))):
            return None
        pairs = zip(self._coefficients(self.arithmetic), self._coefficients(EXACT), strict=True)
        return next((j for j, (a, true) in enumerate(pairs) if true and 2 * abs(exact(a) - true) > abs(true)), None)

    def _neville_words(self, triangle: Triangle, place: Place, clicked: bool) -> str:
        i, k = place
        if i == k:
            return r"A polynomial of degree 0 has its point’s value everywhere, so at $\bar x$ too."
        at, left, right = (datum(x, triangle.digits) for x in (self.at.exact, *triangle.nodes[[i, k]]))
        upper, lower = triangle.text((i, k - 1)), triangle.text((i + 1, k))
        return (
            f"At {at}, the polynomial on ${listed(place)}$ is {upper} + ({difference(at, left)}) / "
            f"({difference(right, left)}) · ({difference(lower, upper)}) = {triangle.text(place)}."
        )

    def _horner_scene(self) -> Scene:
        n, digits = len(self.points), min(self.arithmetic.digits, 6)
        steps = self.steps(n)
        a, nodes, nested = self._nested(self.arithmetic)
        true_a, true_nodes, true = self._nested(EXACT)
        at = self.arithmetic.number(self.at)
        factors = [at] * n if nodes is None else [at - node for node in nodes]

        def cell(value: Scalar, true: Scalar, waiting: bool = False) -> Cell:
            correct = right_digits(value, true, digits)
            return Cell(value, text=datum(value, digits), correct=correct, lost=True, waiting=waiting)

        rows = [
            [
                i + 1,
                Cell(factors[i], text=datum(factors[i], digits)) if k else None,
                cell(a[i], true_a[i]),
                cell(nested.brackets[k], true.brackets[k], k > steps.current),
            ]
            for k, i in enumerate(reversed(range(n)))
        ]
        factor = r"\bar x" if nodes is None else r"\bar x - x_i"
        columns = [Column(f"${title}$") for title in ("i", factor, "a_i", r"q_i(\bar x)")]
        table = Table("brackets", columns, rows, current=steps.current, pick=lambda k: {"step": k})
        i, p = n - 1 - steps.current, _through(self.points, (0, n - 1))
        marks: list[Mark] = [Graph(p, label="$p = q_1$", weight="bold", through=p.x)]
        if i:
            tail, tail_nodes = to_floats(true_a[i:]), None if true_nodes is None else to_floats(true_nodes[i:])
            marks = [
                Graph(p, Role.EXACT, label="$p$", line="dashed", through=p.x),
                Graph(lambda x: horner(tail, x, tail_nodes).value, label=f"the bracket $q_{{{i + 1}}}$", weight="bold"),
                Dots([self.at], [to_float(true.brackets[steps.current])]),
            ]
        result = datum(nested.brackets[steps.current], digits)
        sentence = f"The innermost bracket is the last coefficient: $q_{{{n}}}$ = {result}."
        if steps.current:
            before, times, plus = (datum(v, digits) for v in (nested.brackets[steps.current - 1], factors[i], a[i]))
            product = f"{before} · {f'({times})' if times.startswith('−') else times}"
            sentence = rf"$q_{{{i + 1}}}(\bar x)$ = {product} {'−' if a[i] < 0 else '+'} {plus.lstrip('−')} = {result}."
            if not i:
                sentence += rf" That is $p(\bar x)$, after only {counted(n - 1, 'multiplication')}."
        return Scene(
            with_plot(table, self._plot(marks, p, [0.0])),
            sentence,
            formula=r"q_i = q_{i+1} \, x + a_i" if nodes is None else r"q_i = q_{i+1} \, (x - x_i) + a_i",
            steps=steps,
            code=(horner, newton_to_monomial if nodes is None else divided_differences),
        )


@lru_cache(maxsize=16)
def _through(points: Grid, place: Place) -> Barycentric:
    return Barycentric(*points.array[place[0] : place[1] + 1].T)
