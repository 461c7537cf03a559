"""The circle through the middle of some points, and its bias on a short arc."""

from itertools import islice
from typing import ClassVar

from explorer.lessons.least_squares.circle import panels, words
from explorer.lessons.least_squares.circle.challenges import CHALLENGES
from explorer.lessons.least_squares.circle.study import arc_points, fits_of
from explorer.lessons.least_squares.random_noise import new_noise, noise_seed
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.parameter import Changes
from explorer.model.scene import Scene
from explorer.numerics.least_squares.circle import algebraic_circle, circle_system, cloud_of, gauss_newton_circles
from explorer.numerics.least_squares.circle_search import least_circle

_CALL = """
    cloud = cloud_of(points)  # Moved and scaled to size 1, where squares are safe.
    start = algebraic_circle(cloud.local)
    *_, last = islice(gauss_newton_circles(cloud.local, start), 60)
    circle, nearest = cloud.placed(start), cloud.placed(last)
    print("linear fit:", circle, "fit of the distances:", nearest)"""
_SEARCH_CALL = """
    nearest = cloud.placed(least_circle(cloud.local, last))
    print("the best from many starts:", nearest)"""
_SYSTEM_CALL = "print(*circle_system(points))"


def _is_arc(lesson: "CircleFit") -> bool:
    return lesson.source == "arc"


class CircleFit(Lesson):
    """A third unknown turns the fit of a circle into a linear problem, at a price."""

    id = "circle"
    title = "Fitting a circle"
    section = "5"
    presets: ClassVar = {
        "Seven points": {},
        "Example 5.3: best circle": {"points": "[6 2; 4 6; 1 7; -3 5; -2 -2]"},
        "A short arc shrinks the circle": {"source": "arc"},
        "Half a circle is enough": {"source": "arc", "arc": 180},
        "A point near the centre": {"points": "[5 0; 3 4; 0 5; -4 3; -5 0; -3 -4; 0 -5; 4 -3; 1 1]"},
        "Collinear points": {"points": "[0 0; 2 1; 4 2; 6 3]"},
        "Too few points": {"points": "[0 0; 4 2]"},
    }
    challenges = CHALLENGES

    source = kinds.Choice("points", "Data", {"points": "My points", "arc": "A noisy arc"})
    points = kinds.Points(
        "[7 2; 4 5; 1 8; -3 4; -4 0; 0 -2; 5 -2]", distinct=False, when=lambda lesson: not _is_arc(lesson)
    )
    arc = kinds.Real(40, "Arc in degrees", low=1, high=360, slider=(10, 360), when=_is_arc)
    noise = kinds.Real(0.02, "Noise", low=0, high=1, slider=(0, 0.1), when=_is_arc)
    seed = noise_seed(_is_arc)

    def follow(self, changes: Changes) -> Changes:
        if "points" in changes:
            return {"source": "points"}
        return {"source": "arc"} if changes.keys() & {"arc", "noise", "seed"} else {}

    def scene(self) -> Scene:
        is_arc = _is_arc(self)
        points = arc_points(self.arc, self.noise, self.seed) if is_arc else self.points
        fits = fits_of(points)
        text = _CALL + _SEARCH_CALL * bool(fits.geometric) if fits.linear else _SYSTEM_CALL
        return Scene(
            panels.arc_layout(points.array, fits, self.arc, self.noise, self.seed)
            if is_arc
            else panels.points_layout(points, fits),
            words.sentence(points, fits, self.arc if is_arc else None),
            statement=words.statement(points, (self.arc, self.noise, self.seed) if is_arc else None),
            sentence_gives_away=(words.LINEAR, words.GEOMETRIC),
            question="Where will the fitted circle lie?",
            formula=r"2x c_1 + 2y c_2 + c_3 = x^2 + y^2",
            values=words.values(fits),
            notices=words.notices(points, fits),
            actions=[new_noise(self.seed)] if is_arc else [],
            code=[algebraic_circle, circle_system, gauss_newton_circles],
            call=Call(text, points=points, cloud_of=cloud_of, islice=islice, least_circle=least_circle),
        )
