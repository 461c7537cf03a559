"""§2.9.1, 2.9.4: the errors of a spline and of its derivatives, against h and along x."""

from typing import ClassVar

from explorer.lessons.function_checks import require_room
from explorer.lessons.interpolation.spline_error import panels, words
from explorer.lessons.interpolation.spline_error.challenges import CHALLENGES
from explorer.lessons.interpolation.spline_error.study import Study
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.scene import Scene
from explorer.numerics.interpolation import spline_error as errors
from explorer.numerics.interpolation.spline import BOUNDARIES
from explorer.numerics.interpolation.spline_error import PIECES

_CALL = """
    coarse = largest_errors(sampled_spline(f, a, b, pieces, boundary), f)
    fine = largest_errors(sampled_spline(f, a, b, 2 * pieces, boundary), f)
    print("errors of S and its three derivatives:", coarse)
    print("orders:", np.log2(coarse / fine))
"""


class SplineError(Lesson):
    """Halving a small h divides the error by 16, unless the ends spoil it."""

    id = "spline-error"
    title = "Spline error"
    section = "2.9"
    presets: ClassVar = {
        "Clamped ends: 4, 3, 2, 1": {},
        "Natural ends lose two orders": {"boundary": "natural"},
        "Natural ends: S″ never arrives": {"boundary": "natural", "k": "2"},
        "Natural ends that suit f": {"boundary": "natural", "f": "sin(pi x)"},
        "Straight pieces: h²/8": {"boundary": "linear"},
        "Not-a-knot needs no slopes": {"boundary": "not-a-knot"},
        "A rough function": {"f": "|x|^2.5", "a": -1},
        "Periodic ends, wrong function": {"boundary": "periodic", "f": "sin(pi x)"},
    }
    challenges = CHALLENGES

    f = kinds.Function("e^x")
    a = kinds.Real(0, "Interval", low=-1e50, high=1e50)
    b = kinds.Real(1, "Right end", low=-1e50, high=1e50, beside=True)
    boundary = kinds.Choice("clamped", "Spline", {name: name.capitalize() for name in BOUNDARIES})
    n = kinds.Integer(9, "Number of nodes", low=3, high=int(PIECES[-1]) + 1, slider=(3, 65))
    k = kinds.Choice("0", "Error of", {"0": "S", "1": "S′", "2": "S″", "3": "S‴"})

    def check(self) -> None:
        require_room(self.a, self.b, 1e-50)

    def scene(self) -> Scene:
        study = Study(
            self.f, float(self.a), float(self.b), self.boundary, self.n, int(self.k), (self.a.exact, self.b.exact)
        )
        secret = words.symbol("S", study.k)
        return Scene(
            panels.arranged(study),
            words.sentence(study),
            statement=words.statement(study, self.a, self.b),
            sentence_gives_away=secret,
            question=f"By what factor will halving $h$ divide the error of {secret}?",
            formula="" if self.hides(secret) else words.formula(study),
            values=words.values(study),
            notices=words.notices(study),
            tables=[panels.orders_table(study), panels.sweep_table(study)],
            code=(errors.sampled_spline, errors.largest_errors),
            call=Call(_CALL, f=self.f, a=study.a, b=study.b, pieces=self.n - 1, boundary=self.boundary),
        )
