"""Sections 6.1.1, 6.3 and 6.4: orders of convergence, and the bounds on the error."""

from typing import ClassVar

from explorer.lessons.function_checks import require_interval
from explorer.lessons.root_finding.convergence import panels, words
from explorer.lessons.root_finding.convergence.challenges import CHALLENGES
from explorer.lessons.root_finding.convergence.study import Study
from explorer.lessons.root_finding.convergence.words import FORMULAS, LOOKS
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.parameter import Changes
from explorer.model.scene import Scene
from explorer.numerics.errors import InputError
from explorer.numerics.root_finding.solve import require_two_starts, second_start

_VIEWS = {
    "steps": "The race, by steps",
    "evaluations": "The race, by evaluations",
    "digits": "The digits of one method",
    "bounds": "The error bounds",
}
_LAYOUTS = {"digits": panels.digits_view, "bounds": panels.bounds_view}
_MOST_GAMMA_DIGITS = 100


def _is_race(lesson: "Convergence") -> bool:
    return lesson.view in ("steps", "evaluations")


class Convergence(Lesson):
    """With hundreds of digits to win, the orders 1, 1.618 and 2 can be read off."""

    id = "convergence"
    title = "Orders of convergence"
    section = "6.3.1"
    presets: ClassVar = {
        "Example 6.1: the race": {},
        "A thousand digits, six methods": {"digits": 1000, "beyond": True},
        "Per evaluation, the secant wins": {"view": "evaluations", "digits": 1000},
        "Newton doubles the digits": {"view": "digits"},
        "A double root: order 1": {"f": "(x - 1)^2 (x + 2)", "a": -3, "b": 0, "x0": 2.5, "x1": 2},
        "No curvature: order 3": {"f": "sin(x)", "a": 2, "b": 4.5, "x0": 4, "x1": 3.7, "digits": 300},
        "Bisection’s bound": {"view": "bounds", "method": "bisection"},
        "Theorem 6.1: Newton’s bound": {"view": "bounds", "digits": 30},
        "Theorem 6.2: Fibonacci’s bound": {
            **{"f": "x^2 - 10^6", "a": 900, "b": 1150, "x0": 1099, "x1": 1090},
            **{"view": "bounds", "method": "secant", "digits": 30},
        },
        "Only the brackets arrive": {"f": "atan(x) - 0.5", "a": -1, "b": 5, "x0": 4, "x1": 4.5},
    }
    challenges = CHALLENGES

    f = kinds.Equation("x^3 - 2x - 5")
    view = kinds.Choice("steps", "Show", _VIEWS)
    method = kinds.Choice(
        "newton", "Method", {word: LOOKS[word].title for word in FORMULAS}, when=lambda lesson: not _is_race(lesson)
    )
    digits = kinds.Integer(100, "Digits", low=16, high=1000)
    beyond = kinds.Switch(False, "Illinois and Brent too", when=_is_race)
    a = kinds.Real(0, "Bracket", rare=True)
    b = kinds.Real(4, "Right end", beside=True, rare=True)
    x0 = kinds.Real(4, "Starts", rare=True)
    x1 = kinds.Real(3, "Second start", beside=True, rare=True)

    def follow(self, changes: Changes) -> Changes:
        """A whole new bracket brings the starting points that are not given with it."""
        if {"a", "b"} <= changes.keys():
            a, b = changes["a"].exact, changes["b"].exact
            x0 = changes.get("x0", changes["a" if changes.get("x1") == changes["b"] else "b"])
            centre = (a + b) / 2
            return {"x0": x0, "x1": (x0.exact + (b if x0.exact == centre else centre)) / 2}
        if "x0" in changes and changes["x0"] == self.x1:
            return {"x1": self.x0 if self.x0 != self.x1 else second_start(self.x1.exact)}
        return {}

    def check(self) -> None:
        require_interval(self.a.exact, self.b.exact)
        require_two_starts(self.x0.exact, self.x1.exact)
        if self.digits > _MOST_GAMMA_DIGITS and any(step.node.operator.endswith("gamma") for step in self.f.steps):
            raise InputError(f"With the gamma function, use at most {_MOST_GAMMA_DIGITS} digits.", parameter="digits")

    def scene(self) -> Scene:
        starts = {"a": self.a, "b": self.b, "x0": self.x0, "x1": self.x1}
        study = Study(self.f, self.view, self.method, self.digits, self.beyond, starts, self.hidden)
        chosen = study.lap(self.method)
        steps = self.steps(study.length + 1 if study.is_race else len(chosen.x))
        return Scene(
            _LAYOUTS.get(self.view, panels.race_view)(study, steps.current),
            words.sentence(study, steps.current),
            statement=words.statement(study),
            sentence_gives_away=words.entries(study),
            question="How fast will the error fall?",
            formula=FORMULAS[self.method] if self.view == "bounds" else words.ORDER,
            values=words.values(study),
            notices=words.notices(study),
            steps=steps,
            tables=[] if self.view == "digits" else [panels.iterates_table(chosen, self.digits, steps.current)],
            code=words.code(study),
            call=words.call(study),
        )
