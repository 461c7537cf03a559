"""Difference quotients, between truncation and rounding."""

from typing import ClassVar

from explorer.lessons import statements
from explorer.lessons.integration.differences import panels, words
from explorer.lessons.integration.differences.challenges import CHALLENGES
from explorer.lessons.integration.differences.study import COMPUTED, LARGEST_STEP, SMALLEST_STEP, TITLES, TRUE, study
from explorer.lessons.kept_runs import kept
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.scene import Scene
from explorer.numerics.integration.quotient_error import Differencing
from explorer.numerics.integration.quotients import central

_CALL = "print({}(lambda t: f.evaluate(t, arithmetic), arithmetic.number(x), arithmetic.number(h)))"


class Differences(Lesson):
    """A smaller step brings the secant nearer to the tangent, until rounding takes over."""

    id = "differences"
    title = "Difference quotients"
    section = "4"
    presets: ClassVar = {
        "A secant for the tangent": {},
        "Central: second order": {"scheme": "central"},
        "Richardson: fourth order": {"scheme": "richardson"},
        "The second derivative": {"scheme": "second", "h": 0.9},
        "Too small a step": {"h": "3e-16"},
        "In four digits": {"f": "ln(x)", "x": 1.8, "h": 0.002, "arithmetic": 4},
        "A kink goes unnoticed": {"f": "|x| + x/2", "x": 0, "scheme": "central"},
        "Too rough for second order": {"f": "x|x| + x", "x": 0, "scheme": "central"},
    }
    challenges = CHALLENGES

    f = kinds.Function("sin(x)")
    x = kinds.Real(1, "At $x$", low=-1e12, high=1e12)
    h = kinds.Real(0.6, "Step $h$", low=SMALLEST_STEP, high=LARGEST_STEP, slider=(1e-16, 1), log=True)
    scheme = kinds.Choice("forward", "Scheme", TITLES)
    arithmetic = kinds.Precision()

    def scene(self) -> Scene:
        problem = kept(Differencing(self.f, self.x.exact, self.scheme, self.arithmetic))
        found, quotient = study(problem, self.h.exact), problem.scheme.quotient
        at, step = statements.equals("x", self.x), statements.equals("h", self.h)
        method = words.METHODS.get(self.scheme, f"{self.scheme} difference")
        return Scene(
            panels.layout(found),
            words.sentence(found),
            statement=statements.statement(statements.function(self.f), at, method, step, self.arithmetic.title),
            sentence_gives_away=(COMPUTED, TRUE),
            question="Which step gives the smallest error?",
            formula=words.FORMULAS[self.scheme],
            values=words.values(found),
            notices=words.notices(found),
            code=[quotient] + [central] * (self.scheme == "richardson"),
            call=Call(_CALL.format(self.scheme), f=self.f, x=problem.x, h=found.h, arithmetic=self.arithmetic),
        )
