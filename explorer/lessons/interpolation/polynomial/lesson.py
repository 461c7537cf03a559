"""§2.2: the interpolating polynomial as a weighted sum of monomials, of Lagrange's basis or of Newton's."""

from typing import ClassVar

from explorer.lessons.interpolation.marker import marker_inside
from explorer.lessons.interpolation.newton_code import newton_code
from explorer.lessons.interpolation.polynomial import panels, words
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
        is_secret = "$p$" in self.hidden and count == form.n
        layout, tables = panels.arranged(form, count, self.at, self.terms, is_secret)
        (x, f), at = self.points.exact.T, self.at.exact
        code, call = newton_code(x, f, at, monomial=self.basis == "monomial")
        if self.basis == "lagrange" and form.expansion.is_exact:  # Longer sums come from Newton's table.
            code, call = (lagrange,), Call('p = lagrange(x, f, at)\nprint("p(at) =", p)', x=x, f=f, at=at)
        return Scene(
            layout,
            words.invitation(form) if is_secret else words.sentence(form, count, self.at),
            formula=words.FORMULAS[self.basis],
            values=words.values(form, self.at.is_rational, is_secret),
            notices=words.notices(form),
            steps=steps,
            tables=tables,
            code=code,
            call=call,
        )
