"""§2.3, 2.4: the table of divided differences, Neville's table at x̄, and Horner's nested steps."""

from copy import copy
from dataclasses import replace
from typing import ClassVar

from explorer.lessons.interpolation import from_formula, stated, written
from explorer.lessons.interpolation.divided_differences import panels, words
from explorer.lessons.interpolation.divided_differences.challenges import CHALLENGES
from explorer.lessons.interpolation.divided_differences.study import Study
from explorer.lessons.interpolation.newton_code import newton_code
from explorer.lessons.interpolation.point_error import point_error
from explorer.lessons.interpolation.sizes import MOST_NODES
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.parameter import Changes
from explorer.model.scene import Scene
from explorer.numerics.arithmetic import DOUBLE
from explorer.numerics.errors import InputError
from explorer.numerics.interpolation.divided_differences import neville_columns

_NEVILLE_CALL = '*_, [p] = neville_columns(x, f, at)\nprint("p(at) =", p)'
_TEN = [[k, y] for k, y in enumerate([1, 3, 4, 3, 2, 2, 3, 5, 6, 4])]
_ROOTS = "[2 1.414; 2.1 1.449; 2.2 1.483; 2.3 1.517; 2.4 1.549]"
_FORCED_DOUBLE = copy(DOUBLE)
"""Equal to double precision, but known not to be the user’s choice."""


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
        "A function at four nodes": {"f": "ln x", "nodes": "1, 2, 4, 5", "at": 3, "written": True},
    }
    challenges = CHALLENGES

    scheme = kinds.Choice("newton", "Scheme", {"newton": "Newton", "neville": "Neville", "horner": "Horner"})
    monomial = kinds.Switch(False, "In powers of $x$", when=lambda lesson: lesson.scheme == "horner")
    points = kinds.Points("[0 -5; 1 -3; -1 -15; 2 39; -2 -9]", most=MOST_NODES)
    f = from_formula.function_field()
    nodes = from_formula.nodes_field(MOST_NODES)
    at = kinds.Real(1.5, r"Evaluate at $\bar x$")
    arithmetic = kinds.Precision("exact")
    written = written.switch()
    cell = kinds.maybe(kinds.Vector([1, 1], "", fewest=2, most=2))
    """The entry that was clicked, by its first and last node."""

    def check(self) -> None:
        if trouble := words.size_trouble(
            from_formula.data_of(self), self.at.exact if self.scheme == "neville" else None, self.arithmetic
        ):
            raise InputError(trouble, parameter="arithmetic")

    def follow(self, changes: Changes) -> Changes:
        more = from_formula.following(self, changes)
        if (points := changes.get("points", more.get("points"))) and words.size_trouble(points, None, self.arithmetic):
            more["arithmetic"] = _FORCED_DOUBLE
        return {**more, "cell": None} if "step" in changes else more

    def scene(self) -> Scene:
        is_horner, data = self.scheme == "horner", from_formula.data_of(self)
        study = Study(
            self.scheme, self.monomial and is_horner, data, self.at, self.arithmetic, self.hides(*words.RESULT)
        )
        scene = (
            panels.horner_scene(study, self.steps) if is_horner else panels.triangle_scene(study, self.cell, self.steps)
        )
        x, f, at = study.newton.nodes, study.newton.columns[0], self.arithmetic.number(self.at)
        code, call = newton_code(x, f, at, monomial=study.monomial)
        if self.scheme == "neville":
            code, call = (neville_columns,), Call(_NEVILLE_CALL, x=x, f=f, at=at)
        code = code[::-1] if is_horner else code
        values, notices = words.values(study, bool(self.f)), from_formula.notices(self, data) + words.notices(study)
        if self.arithmetic is _FORCED_DOUBLE:
            notices.append(words.SWITCHED)
        if self.f:
            miss = point_error(self.f, data.exact[:, 0], self.at.exact, study.true.value, overall=True)
            added = [*miss.values(), miss.interval_value()]
            # With rounding there are two more values, so the error's details make way.
            values[1:1] = (
                added if self.arithmetic.is_exact else [*added[:3], *(replace(it, label=None) for it in added[3:])]
            )
            notices += miss.notices()
        scene = scene.mapped(lambda panel: from_formula.along_formula(panel, self.f, data, self.at))
        if self.written:
            scene = written.beside_the_plot(scene, "p", study.coefficients, x)
        statement = stated.statement(stated.data(data, self.f), words.method(study), self.at, self.arithmetic.title)
        return replace(scene, statement=statement, values=values, notices=notices, code=code, call=call)
