"""§2.2: the interpolating polynomial as a weighted sum of monomials, of Lagrange's basis or of Newton's."""

from typing import ClassVar

from explorer.lessons.interpolation import from_formula, stated, written
from explorer.lessons.interpolation.newton_code import newton_code
from explorer.lessons.interpolation.point_error import point_error
from explorer.lessons.interpolation.polynomial import panels, words
from explorer.lessons.interpolation.polynomial.challenges import CHALLENGES
from explorer.lessons.interpolation.polynomial.study import form_of
from explorer.lessons.interpolation.sizes import MOST_NODES
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.parameter import Changes
from explorer.model.scene import Scene
from explorer.numerics.interpolation.bases import lagrange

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
        "A function at three nodes": {
            "f": "1/x",
            "nodes": "2, 2.75, 4",
            "at": 3,
            "basis": "lagrange",
            "terms": False,
            "written": True,
        },
    }
    challenges = CHALLENGES

    basis = kinds.Choice("monomial", "Basis", {"monomial": "Monomial", "lagrange": "Lagrange", "newton": "Newton"})
    points = kinds.Points("[-1 0; 0 2; 1 1; 2 3]", most=MOST_NODES)
    f = from_formula.function_field()
    nodes = from_formula.nodes_field(MOST_NODES)
    at = kinds.Real(0.5, r"Evaluate at $\bar x$")
    terms = kinds.Switch(True, "Show the weighted terms")
    written = written.switch()

    def check(self) -> None:
        from_formula.data_of(self)

    def follow(self, changes: Changes) -> Changes:
        return from_formula.following(self, changes)

    def scene(self) -> Scene:
        data = from_formula.data_of(self)
        form = form_of(self.basis, data, self.at.exact)
        steps = self.steps(form.n)
        count = steps.current + 1
        is_secret = self.hides("$p$") and count == form.n
        layout, tables = panels.arranged(form, count, self.at, self.terms, is_secret, self.written)
        (x, f), at = data.exact.T, self.at.exact
        values = words.values(form, count, self.at, is_brief=self.written or bool(self.f))
        notices = from_formula.notices(self, data) + words.notices(form)
        if self.f:
            miss = point_error(self.f, x, at, form.expansion.value, overall=True)
            values[1:1] = [*miss.values(), miss.interval_value()]
            notices += miss.notices()
        code, call = newton_code(x, f, at, monomial=self.basis == "monomial")
        if self.basis == "lagrange" and form.expansion.is_exact:  # Longer sums come from Newton's table.
            code, call = (lagrange,), Call('p = lagrange(x, f, at)\nprint("p(at) =", p)', x=x, f=f, at=at)
        return Scene(
            layout,
            words.sentence(form, count, self.at),
            statement=stated.statement(stated.data(data, self.f), words.METHODS[self.basis], self.at),
            sentence_gives_away="$p$" if count == form.n else (),
            question=words.invitation(form),
            formula=words.FORMULAS[self.basis],
            values=values,
            notices=notices,
            steps=steps,
            tables=tables,
            code=code,
            call=call,
        ).mapped(lambda panel: from_formula.along_formula(panel, self.f, data, self.at))
