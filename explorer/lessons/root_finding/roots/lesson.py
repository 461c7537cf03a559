"""Sections 6.1 to 6.4: root finders step by step, and one that the class steers."""

from collections.abc import Callable
from dataclasses import replace
from typing import ClassVar

from explorer.lessons.function_checks import limit_notices, require_interval
from explorer.lessons.root_finding.method_code import CODE
from explorer.lessons.root_finding.roots import game_panels, iterates, panels, words
from explorer.lessons.root_finding.roots.challenges import CHALLENGES
from explorer.lessons.root_finding.roots.game import Game
from explorer.lessons.root_finding.roots.picks import Picks
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.numerals import show
from explorer.model.parameter import Changes
from explorer.model.scene import Layout, Scene
from explorer.numerics.errors import InputError
from explorer.numerics.formula.spelling import plain
from explorer.numerics.number import Number
from explorer.numerics.root_finding.solve import (
    TWO_STARTS,
    has_bracket,
    require_two_starts,
    second_start,
    start_names,
)

_METHODS = {word: title.split("’")[0].removesuffix(" method") for word, title in words.TITLES.items()} | {
    "inverse-quadratic": "Inverse quadratic",
    "manual": "Manual",
}
_MOST_STEPS = 5000
_MOST_SLOW_STEPS = 1000


def _brackets(lesson: "Roots") -> bool:
    return has_bracket(lesson.method)


def _by_hand(lesson: "Roots") -> bool:
    return lesson.method == "manual"


class Roots(Lesson):
    """Brackets, chords and tangents close in on a root, or fail in ways that have names."""

    id = "roots"
    title = "Finding a root"
    section = "6.1"
    presets: ClassVar = {
        "Newton’s method on a cubic": {},
        "Example 6.1: bisection": {"method": "bisection", "tol": "1e-5"},
        "Example 6.1: regula falsi loses": {"method": "regula-falsi", "tol": "1e-5"},
        "Illinois frees the stuck end": {"method": "illinois", "tol": "1e-5"},
        "Secant method on the cubic": {"method": "secant"},
        "Brent’s method on the cubic": {"method": "brent"},
        "Theorem 6.2: a close start": {"method": "secant", "f": "x^2 - 10^6", "x0": 1099, "x1": 1090},
        "Four steps of bisection": {"method": "bisection", "a": 2, "b": 3, "tol": "1e-3", "maxit": 4},
        "Bisection misses a straight line": {"method": "bisection", "f": "x - 1.3", "tol": "1e-5"},
        "Heron’s fractions for √2": {"f": "x^2 - 2", "x0": 1, "arithmetic": "exact", "tol": "1e-5"},
        "Kepler’s equation": {"f": "E - k sin E = M where k = 0.9, M = 1", "x0": 1},
        "A double root slows Newton": {"f": "(x - 1)^2 (x + 2)", "x0": 3, "tol": "1e-6"},
        "Newton in a cycle": {"f": "x^3 - 5x", "x0": 1},
        "Newton overshoots": {"f": "atan(x)", "x0": 1.45, "maxit": 6},
        "Tiny values, but no root": {"f": "x e^-x", "x0": 2, "maxit": 40},
        "A tiny step, but no root": {"method": "secant", "f": "x^6 + 2", "x0": 0.1, "x1": 0.2, "tol": "1e-8"},
        "A level secant": {"method": "secant", "f": "x^2 - 3", "x0": -2, "x1": 2},
        "A pole changes sign too": {"method": "bisection", "f": "1/(x^2 - 2)", "a": 1, "b": 2, "tol": "1e-5"},
        "A sideways parabola": {"method": "inverse-quadratic", "f": "e^x - 2", "x0": 1.6, "x1": -0.1, "step": 2},
        "Equal values, no parabola": {"method": "inverse-quadratic", "f": "x^2 - 3", "x0": -2, "x1": 1},
        "Pick the points yourself": {"method": "manual", "tol": "1e-6"},
        "Picks on a flat stretch": {
            "method": "manual",
            "f": "x^9 - 0.5",
            "a": 0,
            "b": 1.3,
            "tol": "1e-6",
            "picks": "s",
        },
    }
    challenges = CHALLENGES

    f = kinds.Equation("x^3 - 2x - 5")
    method = kinds.Choice("newton", "Method", _METHODS)
    a = kinds.Real(0, "Bracket", when=_brackets)
    b = kinds.Real(4, "Right end", beside=True, when=_brackets)
    x0 = kinds.Real(4, "Start", when=lambda lesson: not _brackets(lesson))
    x1 = kinds.Real(3, "Second start", beside=True, when=lambda lesson: lesson.method in TWO_STARTS)
    picks = Picks(
        (),
        "Picks",
        when=_by_hand,
        hint="Each is midpoint, secant, parabola (or m, s, p) or a number, such as: m; 2.1; p",
    )
    zoom = kinds.Switch(False, "Follow the iterates", hint="The view closes in on the step on show.")
    tol = kinds.Real("1e-10", "Tolerance", low=0, hint="With 0 the method goes on until rounding stops it.")
    maxit = kinds.Integer(
        200,
        "Most steps",
        low=1,
        high=_MOST_STEPS,
        slider=False,
        when=lambda lesson: not _by_hand(lesson),
        hint="Type 3 to do three steps.",
    )
    multiplicity = kinds.Integer(
        1,
        "Multiplicity $m$",
        low=1,
        high=99,
        slider=False,
        rare=True,
        when=lambda lesson: lesson.method == "newton",
        hint="Each step is m times Newton’s, which is quick again at a root of this multiplicity.",
    )
    arithmetic = kinds.Precision(rare=True)

    def follow(self, changes: Changes) -> Changes:
        """Picks ask for the manual method, which opens on the next pick and follows it."""
        if changes.get("picks"):
            changes = {"method": "manual", **changes}
        following = {"method": changes.get("method", self.method), **self._starts_following(changes)}
        if following["method"] == "manual" != self.method:
            return following | {"zoom": True, "step": None}
        if following["method"] != "manual" == self.method:
            return following | {"zoom": False}
        return following | ({"step": None} if "picks" in changes else {})

    def _starts_following(self, changes: Changes) -> Changes:
        """Starting values without a method choose one that uses them. A method converts a pair of the other kind."""
        given = changes.keys() & {"a", "b", "x0", "x1"}
        method = changes.get("method", self.method)
        if "method" not in changes and given and not given <= set(start_names(self.method)):
            if given <= {"a", "b"}:
                method = "bisection"
            elif given <= {"x0", "x1"}:
                method = "secant" if "x1" in given else "newton"
        if given == {"a", "b"} and not has_bracket(method) and changes["a"].exact < changes["b"].exact:
            a, b = changes["a"], changes["b"]
            return {"x0": a, "x1": b} if method in TWO_STARTS else {"x0": (a.exact + b.exact) / 2}
        if given == {"x0", "x1"} and has_bracket(method) and changes["x0"].exact != changes["x1"].exact:
            return dict(zip("ab", sorted((changes["x0"], changes["x1"]), key=lambda x: x.exact), strict=True))
        x0 = changes.get("x0", self.x0)
        if method in TWO_STARTS and method != self.method and x0 == self.x1:
            return {"method": method, "x1": second_start(x0.exact)}
        return {"method": method}

    def unused(self) -> dict[str, str]:
        used, a, b = start_names(self.method), self.a.exact, self.b.exact
        if {self.x0.exact, self.x1.exact} == {a, b} or (self.method == "newton" and 2 * self.x0.exact == a + b):
            return {}  # One pair stands for the other.
        starts = " and ".join(f"{name} = {show(getattr(self, name))}" for name in used)
        return {name: f"this method starts from {starts}" for name in ("a", "b", "x0", "x1") if name not in used}

    def check(self) -> None:
        if _brackets(self):
            require_interval(self.a.exact, self.b.exact)
        if self.method in TWO_STARTS:
            require_two_starts(self.x0.exact, self.x1.exact)
        if self.maxit > _MOST_SLOW_STEPS and self.arithmetic.name != "double":
            raise InputError(
                f"In {self.arithmetic.title}, allow at most {_MOST_SLOW_STEPS:,} steps.", parameter="maxit"
            )

    def scene(self) -> Scene:
        typed = [getattr(self, name) for name in start_names(self.method)]
        starts, in_degrees = tuple(x.exact for x in typed), any("°" in plain(x.text) for x in typed)
        if _by_hand(self):
            game = Game.played(self.f, starts, self.picks, self.tol.exact, self.arithmetic, in_degrees)
            return self._game_scene(game, typed)
        m = self.multiplicity if self.method == "newton" else 1
        story = words.Story.of(self.method, self.f, starts, self.tol.exact, self.maxit, self.arithmetic, m, in_degrees)
        return self._scene(story, typed, lambda step: panels.layout(story, step, self.zoom))

    def _game_scene(self, game: Game, typed: list[Number]) -> Scene:
        scene = self._scene(game, typed, lambda step: game_panels.layout(game, step, self.zoom))
        actions = game_panels.actions(game, self.steps(game.last + 1).current)
        return replace(scene, values=game.scored(scene.values), actions=actions)

    def _scene(self, story: words.Story, typed: list[Number], layout: Callable[[int], Layout]) -> Scene:
        steps, m = self.steps(story.last + 1), story.multiplicity
        k = story.row_at(steps.current)
        return Scene(
            layout(steps.current),
            story.sentence(steps.current),
            statement=words.statement(story, typed, self.tol),
            sentence_gives_away=words.RESULTS if steps.current or not story.last else (),
            question="Where will the iterates go?",
            title=words.TITLES[self.method],
            formula=words.formula(self.method, story.rows[k].model if steps.current else "start", m),
            values=[*words.values_at(story, steps.current), words.steps_needed(self.method, self.a, self.b, self.tol)],
            notices=[*story.notices, *limit_notices(self.f, story.x)],
            steps=steps,
            tables=[] if story.last or _by_hand(self) else [iterates.table(story, k)],
            code=CODE[self.method],
            call=story.call(self.tol.exact),
        )
