"""Section 6.3.2: where Newton's method goes from each start."""

from fractions import Fraction
from typing import ClassVar

from explorer.lessons.function_checks import require_interval
from explorer.lessons.root_finding.basins import panels, words
from explorer.lessons.root_finding.basins.challenges import CHALLENGES
from explorer.lessons.root_finding.basins.study import CLOSEST, follow_start
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.parameter import Changes
from explorer.model.scene import Scene
from explorer.numerics.errors import InputError
from explorer.numerics.root_finding.basins import (
    newton_iterates,
)
from explorer.numerics.root_finding.guarantees import safe_radius


class Basins(Lesson):
    """Near a root Newton’s method is safe; farther off, the least change of the start can change where it ends."""

    id = "basins"
    title = "Basins of attraction"
    section = "6.3.2"
    presets: ClassVar = {
        "Three roots": {},
        "Theorem 6.1: a safe start": {"x0": 0.88, "zoom": 1},
        "Borders within borders": {"x0": 0.44723, "zoom": 10_000},
        "Example 6.1: long detours": {"f": "x^3 - 2x - 5", "a": -3, "b": 3, "x0": 0, "zoom": 5},
        "A cycle that attracts": {"f": "x^3 - 2x + 2", "a": -2.5, "b": 2, "x0": 0.05, "zoom": 3},
        "The sine: roots without end": {"f": "sin(x)", "a": -7, "b": 7, "x0": 1.3, "zoom": 10},
        "Beyond 1.39 it runs away": {"f": "atan(x)", "a": -4, "b": 4, "x0": 1.45, "zoom": 10},
        "A double root: no guarantee": {"f": "(x - 1)^2 (x + 2)", "a": -3, "b": 2.5, "x0": 2, "zoom": 1},
        "No real root: chaos": {"f": "x^2 + 1", "a": -4, "b": 4, "x0": 0.4, "zoom": 1},
    }
    challenges = CHALLENGES

    f = kinds.Equation("x^3 - x")
    a = kinds.Real(-1.5, "Interval")
    b = kinds.Real(1.5, "Right end", beside=True)
    x0 = kinds.Real(0.46, "Start")
    zoom = kinds.Real(30, "Magnification", low=1, high=CLOSEST, slider=(1, CLOSEST), log=True)

    def follow(self, changes: Changes) -> Changes:
        """The start stays in a new interval."""
        a, b = changes.get("a", self.a), changes.get("b", self.b)
        if {"a", "b"} & changes.keys() and not a <= self.x0 <= b:
            return {"x0": a.exact + (b.exact - a.exact) * Fraction(7, 10)}
        return {}

    def check(self) -> None:
        require_interval(self.a, self.b)
        if self.b - self.a < max(1e-9 * abs(self.a), 1e-290):
            raise InputError("Widen the interval; double precision has too few starts in it.", parameter="b")

    def scene(self) -> Scene:
        study = follow_start(self.f, (self.a, self.b), float(self.x0), self.zoom)
        return Scene(
            panels.layout(study),
            words.sentence(study),
            statement=words.statement(study),
            sentence_gives_away=words.ITERATES,
            question="Which root will this start reach?",
            formula=words.FORMULA,
            values=words.values(study, panels.role_of(study.which)),
            notices=words.notices(study),
            actions=panels.actions(study),
            tables=[panels.table(study)],
            code=[newton_iterates, safe_radius],
            call=words.call(study),
        )
