"""Romberg's table, one entry at a time."""

import math
from typing import ClassVar

from explorer.lessons.integration.ends import End, with_change_stated
from explorer.lessons.integration.integral_lesson import IntegralLesson
from explorer.lessons.integration.romberg import panels, words
from explorer.lessons.integration.romberg.challenges import CHALLENGES
from explorer.lessons.integration.romberg.study import study
from explorer.model import kinds
from explorer.model.listing import Call
from explorer.model.numerals import counted
from explorer.model.panels import Prose
from explorer.model.parameter import Changes
from explorer.model.scene import Scene, below, beside
from explorer.numerics.integration.romberg import MOST_LEVELS, romberg_rows
from explorer.numerics.integration.romberg_error import diagonal_bound

_CALL = "for row in romberg_rows(f, a, b, levels):\n    print(*row)\nvalue = row[-1]"


class Romberg(IntegralLesson):
    """Trapezoid sums, extrapolated to h = 0, gain two orders with each column."""

    id = "romberg"
    title = "Romberg’s method"
    section = "4"
    presets: ClassVar = {
        "Two orders with each column": {},
        "Entry by entry": {"f": "1/x", "a": 1, "b": 4, "levels": 4, "view": "limit", "step": 0},
        "The digits of π": {"f": "4/(1+x^2)", "b": 1, "levels": 6},
        "Exact for degree 5": {"f": "x^5", "b": 2, "levels": 3, "view": "limit"},
        "A square root spoils it": {"f": "sqrt(x)", "b": 1, "view": "errors"},
        "A kink caps the order": {"f": "|x - 0.3|", "b": 1, "levels": 6, "view": "errors"},
        "Periodic: the first column wins": {"f": "1/(2+cos(x))", "b": "2pi", "view": "errors"},
        "Fooled between the nodes": {"f": "x^2/4 + cos(8x)^2", "b": "pi", "levels": 4, "view": "limit"},
    }
    challenges = CHALLENGES

    f = kinds.Function("e^x sin(x)")
    a = End(0, "Interval")
    b = End(3, "Right end", beside=True)
    levels = kinds.Integer(5, "Rows", low=1, high=MOST_LEVELS, slider=(1, 10))
    view = kinds.Choice("orders", "Show", {"orders": "Orders", "limit": "The limit", "errors": "Errors"})

    def follow(self, changes: Changes) -> Changes:
        return {"step": None} if "levels" in changes else {}

    def scene(self) -> Scene:
        f, a, b = self.posed
        found = study(f, a, b, self.levels)
        bound, steps = found.outcome.upheld(diagonal_bound(f, a, b, self.levels - 1)), self.steps(len(found.cells))
        k, j = found.cells[steps.current]
        side = panels.extrapolation if self.view == "limit" else panels.convergence
        table = panels.table(found, steps.current, self.view == "errors")
        second = side(found, k, j) if math.isfinite(found.run.table[0][0]) else Prose(words.NO_SUMS, title="No sums")
        scene = Scene(
            below(beside(panels.trapezoids(found, k, j), second), table, weights=(3, 2.2)),
            words.sentence(found, k, j),
            statement=self.statement("Romberg’s method", counted(self.levels, "row")),
            sentence_gives_away=words.ENTRIES,
            question="How many digits can be won from the trapezoid sums, with no new value of $f$?",
            formula=words.FIRST_COLUMN if k and not j else words.FORMULA,
            values=words.values(found, bound, k, j),
            notices=words.notices(found, bound),
            steps=steps,
            code=[romberg_rows],
            call=Call(_CALL, f=f, a=float(a), b=float(b), levels=self.levels),
        )
        return with_change_stated(scene, f)
