"""§2.9: splines through draggable points, with six ways to close the ends."""

from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar

from explorer.lessons.function_checks import require_interval
from explorer.lessons.interpolation import from_formula
from explorer.lessons.interpolation.marker import marker_following
from explorer.lessons.interpolation.sizes import MOST_NODES
from explorer.lessons.interpolation.spline import panels, words
from explorer.lessons.interpolation.spline.challenges import CHALLENGES
from explorer.lessons.interpolation.spline.end_slopes import EndSlopes, require_ends
from explorer.lessons.interpolation.spline.study import Study, sampled
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.parameter import Changes
from explorer.model.scene import Scene
from explorer.numerics.interpolation.spline_pieces import (
    cubic_pieces,
    hermite_pieces,
    linear_pieces,
    monotone_slopes,
    spline_system,
)
from explorer.numerics.linear_systems.tridiagonal import eliminate_band, solve_cyclic, substitute_band

_CUBIC = (cubic_pieces, spline_system, eliminate_band, substitute_band)
_CODE: dict[str, tuple[tuple[Callable[..., Any], ...], str]] = {
    "linear": ((linear_pieces,), "linear_pieces(x, f)"),
    "monotone": ((monotone_slopes, hermite_pieces), "hermite_pieces(x, f, monotone_slopes(x, f))"),
    "periodic": ((*_CUBIC[:2], solve_cyclic), 'cubic_pieces(x, f, "periodic")'),
}
_CALL = 'S = {}\nfor piece in zip(S.a, S.b, S.c, S.d):\n    print("a, b, c, d:", *piece)'
_STEP = [[k, int(k > 3)] for k in range(8)]


class Splines(Lesson):
    """Cubic pieces join smoothly, and two conditions at the ends settle them all."""

    id = "spline"
    title = "Splines"
    section = "2.9"
    presets: ClassVar = {
        "Five points, natural ends": {},
        "Clamped: drag the slopes": {"boundary": "clamped", "slopes": "[-1 1]", "compare": "natural"},
        "Periodic": {"points": "[0 0; 1 2; 3 1; 4 -1; 7 0]", "boundary": "periodic", "at": 5},
        "The tridiagonal system": {"view": "system"},
        "Runge’s function, tamed": {"f": "1/(1+x^2)", "a": -5, "b": 5, "n": 11, "at": 0.5, "compare": "polynomial"},
        "A step makes it overshoot": {"points": _STEP, "at": 4.4, "compare": "monotone"},
        "Natural ends miss a parabola": {"f": "x^2", "a": -1, "b": 1, "n": 3, "at": 0.4, "compare": "not-a-knot"},
        "Straight pieces": {"boundary": "linear", "view": "pieces"},
        "A function at uneven nodes": {"f": "ln x", "nodes": "1, 2, 4, 5", "boundary": "clamped", "view": "pieces"},
    }
    challenges = CHALLENGES

    boundary = kinds.Choice("natural", "Spline", words.TITLES)
    slopes = kinds.maybe(
        EndSlopes(
            "[0 0]",
            "End slopes",
            fewest=2,
            most=2,
            when=lambda lesson: "clamped" in (lesson.boundary, lesson.compare) or lesson.compare == "all",
            hint="Left and right. If empty, those of the formula, or else 0.",
        )
    )
    compare = kinds.Choice(
        "none",
        "Compare with",
        {"none": "Nothing", "polynomial": "One polynomial", **words.TITLES, "all": "All the others"},
    )
    view = kinds.Choice("derivatives", "Show", {"derivatives": "Derivatives", "system": "System", "pieces": "Pieces"})
    points = kinds.Points("[0 1; 1 3; 3 2; 4 5; 7 0]", fewest=2)
    at = kinds.Real(2, r"Evaluate at $\bar x$")
    n = kinds.Integer(
        5, "Samples of $f$", low=2, high=kinds.MOST_POINTS, slider=(2, 41), when=lambda lesson: bool(lesson.f)
    )
    f = kinds.maybe(kinds.Function("x", "Sample a formula", rare=True), "none")
    a = kinds.Real(0, "Interval of the samples", rare=True)
    b = kinds.Real(7, "Right end", beside=True, rare=True)
    nodes = from_formula.nodes_field(MOST_NODES, 2, rare=True, empty="evenly spaced")

    def check(self) -> None:
        require_interval(self.a, self.b)

    def follow(self, changes: Changes) -> Changes:
        """The points are always the data. A formula makes new ones, and points given alone dismiss the formula."""
        more: dict[str, Any] = {}
        f, points = changes.get("f", self.f), changes.get("points")
        if points is not None:
            more = {"n": len(points)} if changes.get("f") else {"f": None}
            more["nodes"] = None
        elif f and (
            nodes := changes.get("nodes", self.nodes if "f" in changes and not changes.keys() & {*"abn"} else None)
        ):
            ends = (nodes.entry(int(i)) for i in (nodes.array.argmin(), nodes.array.argmax()))
            points = from_formula.replacing(self, from_formula.stored_points(f, nodes))
            more = {"points": points, "n": len(nodes), **dict(zip("ab", ends, strict=True))}
        elif f and changes.keys() & {"f", "a", "b", "n", "nodes"}:
            more["nodes"] = None
            samples = sampled(f, *(changes.get(name, getattr(self, name)) for name in "abn"))
            more["points"] = points = from_formula.replacing(self, samples)
        if points is not None:
            more |= marker_following(points.array[:, 0], self)
        if (slopes := changes.get("slopes")) is not None:
            require_ends(slopes, points or self.points)
            if not type(self).slopes.applies_to(self):
                more["boundary"] = "clamped"
        return more

    def scene(self) -> Scene:
        study = Study(
            self.points,
            self.boundary,
            self.slopes,
            self.compare,
            self.f,
            self.at,
            (self.a, self.b),
            self.hides(self.boundary),
        )
        spline, natural = study.spline, partial(study.with_ends, "natural")
        layout, tables = panels.arranged(study, self.view)
        slopes = f", {study.end_slopes()}" if self.boundary == "clamped" else ""
        code, pieces = _CODE.get(self.boundary, (_CUBIC, f'cubic_pieces(x, f, "{self.boundary}"{slopes})'))
        return Scene(
            layout,
            words.sentence(spline, self.at, self.view, natural, study.error, study.rival_errors),
            statement=words.statement(study),
            sentence_gives_away=() if self.view == "system" and spline.system else (self.boundary, *study.rivals),
            question=words.question(study),
            formula=words.formula(spline, self.view),
            values=words.values(study, self.view),
            notices=words.notices(study, type(self).slopes.applies_to(self))
            + ([] if self.f else from_formula.notices(self, self.points)),
            tables=tables,
            code=code,
            call=Call(_CALL.format(pieces), x=spline.x, f=spline.y),
        )
