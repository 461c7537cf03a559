"""§2.1: the same points, met by a polynomial, a quotient of two, a sum of waves or a sum of exponentials."""

from typing import ClassVar

from explorer.lessons import statements
from explorer.lessons.interpolation import stated
from explorer.lessons.interpolation.families import panels, words
from explorer.lessons.interpolation.families.challenges import CHALLENGES
from explorer.lessons.interpolation.marker import marker_following
from explorer.lessons.interpolation.sizes import MOST_NODES, require_short_fractions
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.parameter import Changes
from explorer.model.scene import Scene, Value
from explorer.numerics.errors import InputError

_MOST_POINTS = {"polynomial": MOST_NODES, "rational": 12, "trigonometric": MOST_NODES, "exponential": 8}
_MOST_RATIONAL_BITS = 16_000
_BUMP = {"points": "[-4 1/17; -2 0.2; 0 1; 1 0.5; 4 1/17]", "at": -1}


class Families(Lesson):
    """Polynomials are one family among many, and the nonlinear ones can fail."""

    id = "families"
    title = "Other families"
    section = "2.1"
    presets: ClassVar = {
        "Example 2.3: trigonometric": {},
        "Example 2.3: the complex form": {"form": "complex", "compare": False},
        "Example 2.1: polynomial": _BUMP | {"family": "polynomial"},
        "Example 2.2: rational": _BUMP | {"family": "rational"},
        "Example 2.4: exponential": {"family": "exponential", "points": "[0 9; 1 4; 2 4.5; 3 8.125]", "at": 1.5},
        "A pole between the points": {"family": "rational", "points": "[0 1; 1 3; 3 2]", "at": 2},
        "An unattainable point": {"family": "rational", "points": "[0 1; 1 2; 2 2]", "at": 1.5},
        "One angle, two values": {"points": "[0 1; 2 3; 4 0; 2pi 2]", "at": 3},
        "No exponentials fit": {"family": "exponential", "points": "[0 1; 1 3; 2 2; 3 -1]", "at": 1.5},
    }
    challenges = CHALLENGES

    family = kinds.Choice("trigonometric", "Family", {name: name.capitalize() for name in _MOST_POINTS})
    m = kinds.maybe(
        kinds.Integer(1, "Degree of $q$", low=0, high=11, slider=False, when=lambda lesson: lesson.family == "rational")
    )
    form = kinds.Choice(
        "real", "Form", {"real": "Real", "complex": "Complex"}, when=lambda lesson: lesson.family == "trigonometric"
    )
    period = kinds.Real("2pi", "Period $2π/ω$", low=1e-300, when=lambda lesson: lesson.family == "trigonometric")
    points = kinds.Points("[0 1; 1 3; 2.5 2; 4 -1; 5 0.5]", most=max(_MOST_POINTS.values()))
    at = kinds.Real(7, r"Evaluate at $\bar x$")
    compare = kinds.Switch(True, "Compare with the polynomial", when=lambda lesson: lesson.family != "polynomial")

    def check(self) -> None:
        if len(self.points) > (most := _MOST_POINTS[self.family]):
            text = f"The {self.family} family takes at most {most} points; there are {len(self.points)}."
            raise InputError(text, parameter="points")
        if self.family in ("rational", "exponential"):
            for column in self.points.exact.T:
                require_short_fractions(column, _MOST_RATIONAL_BITS)

    def follow(self, changes: Changes) -> Changes:
        return marker_following(changes["points"].array[:, 0], self) if "points" in changes else {}

    def _degree_of_q(self) -> int:
        most = len(self.points) - 1
        return most // 2 if self.m is None else min(self.m, most)

    def _method(self) -> str:
        if self.family == "rational":
            return f"rational, degrees {len(self.points) - 1 - self._degree_of_q()} over {self._degree_of_q()}"
        if self.family == "trigonometric":
            return f"{'complex ' * (self.form == 'complex')}trigonometric, period {statements.number(self.period)}"
        return "one polynomial" if self.family == "polynomial" else "sum of exponentials"

    def _fit(self) -> panels.Fit:
        if self.family == "rational":
            return panels.rational_fit(self.points, self._degree_of_q())
        if self.family == "trigonometric":
            return panels.trigonometric_fit(self.points, float(self.period), self.form == "complex")
        return (panels.polynomial_fit if self.family == "polynomial" else panels.exponential_fit)(self.points)

    def scene(self) -> Scene:
        fit, is_complex = self._fit(), (self.family, self.form) == ("trigonometric", "complex")
        readings = words.readings(self.points, self.at, fit.exact_at, fit.curve, fit.imaginary)
        facts = [Value(name, None, getattr(fit, name)) for name in ("status", "poles", "unattainable")]
        growth = fit.magnification(float(self.at)) if fit.magnification else 1.0
        secret = panels.result_of(fit, self.family)
        height = None if self.hides(*secret) else readings[0].value
        readings = [value.giving_away(*secret, *["Im Φ"] * (value.name == "imaginary")) for value in readings]
        return Scene(
            panels.arranged(fit, self.family, self.points, self.at, height, self.compare),
            fit.sentence,
            statement=stated.statement(stated.data(self.points), self._method(), self.at),
            sentence_gives_away=secret,
            question=f"What will the {self.family} interpolant of these points look like?",
            formula=words.COMPLEX_FORMULA if is_complex else words.FORMULAS[self.family],
            values=[*readings, *facts],
            notices=words.notices(len(self.points), self.m if self.family == "rational" else None, growth),
            code=fit.code,
            call=fit.call,
        )
