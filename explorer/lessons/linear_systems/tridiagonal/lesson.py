"""Elimination on three diagonals."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, ClassVar

from explorer.lessons.kept_runs import kept
from explorer.lessons.linear_systems import stated
from explorer.lessons.linear_systems.tridiagonal import panels, words
from explorer.lessons.linear_systems.tridiagonal.challenges import CHALLENGES
from explorer.lessons.linear_systems.tridiagonal.study import LONGEST, bands_of, resized
from explorer.lessons.stepping import Stepper
from explorer.lessons.system_run import digits_parameter, largest_order, uncut
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.numerals import counted
from explorer.model.parameter import Changes
from explorer.model.scene import Scene
from explorer.model.systems import follow_side
from explorer.numerics.arithmetic import DOUBLE
from explorer.numerics.errors import InputError

_VIEWS: dict[str, Callable[[words.Run, Stepper], Scene]] = {
    "factor": panels.factor_view,
    "solve": lambda run, stepper: panels.solve_view(run),
    "inverse": panels.inverse_view,
}
_SHORTER = {"d": 0, "b": 0, "c": 1, "e": 1}


class Tridiagonal(Lesson):
    """L and U keep the band of A, so elimination takes 3n flops."""

    id = "tridiagonal"
    title = "Tridiagonal systems"
    section = "3.10"
    presets: ClassVar = {
        "Algorithm 3.3": {},
        "The pivots as fractions": {"d": [2] * 5, "arithmetic": "exact"},
        "The inverse is full": {"d": [2] * 5, "arithmetic": "exact", "view": "inverse"},
        "The inverse of order 60": {"d": [2] * 60, "view": "inverse"},
        "A string with two loads": {"d": [2] * 12, "b": [0, 0, 1, 0, 0, 0, 0, 0, 1.5, 0, 0, 0], "view": "solve"},
        "A zero pivot": {"c": [1] * 3, "d": [1] * 4, "e": [1] * 3, "arithmetic": "exact"},
        "A tiny pivot in three digits": {
            "c": [1, 1],
            "d": [0.0001, 1, 2],
            "e": [1, 1],
            "b": [1, 3, 3],
            "arithmetic": 3,
            "view": "solve",
        },
        "A thousand equations": {"d": [2] * 1000},
        "Typed as a matrix": {"A": "[4 1 0; 2 5 1; 0 3 6]", "b": "[6 15 24]", "arithmetic": "exact"},
    }
    challenges = CHALLENGES

    c = kinds.Vector([-1] * 3, "Below the diagonal, $c$", fewest=0, most=LONGEST)
    d = kinds.Vector(
        [2] * 4, "Diagonal $d$", most=LONGEST, hint="With another length, c, e and b are cut or continued."
    )
    e = kinds.Vector([-1] * 3, "Above the diagonal, $e$", fewest=0, most=LONGEST)
    b = kinds.Vector([1] * 4, "Right-hand side $b$", most=LONGEST)
    A = kinds.maybe(kinds.Matrix("[1]", "Or the whole matrix $A$", square=True), "from c, d and e")
    arithmetic = kinds.Precision("double")
    digits = digits_parameter()
    view = kinds.Choice("factor", "Show", {"factor": "Factors", "solve": "Solution", "inverse": "Inverse"})

    def follow(self, changes: Changes) -> Changes:
        bands = {} if changes.get("A") is None else bands_of(changes["A"])
        given = {"A": None} if changes.keys() & {"c", "d", "e"} else {}
        changes = {**bands, **changes}
        n = next((len(changes[name]) + less for name, less in _SHORTER.items() if name in changes), len(self.d))
        following: dict[str, Any] = {}
        if n != len(self.d):
            following = {name: resized(getattr(self, name), n - less) for name, less in _SHORTER.items()}
        if bands and self.b != type(self).b.default:
            following |= follow_side(changes, self.A or changes["A"], self.b)
        if not self.arithmetic.is_hardware and n > largest_order(self.arithmetic):
            following["arithmetic"] = DOUBLE
        if following or changes.get("view", self.view) != self.view:
            following["step"] = None
        return following | bands | ({"A": None} if n != len(self.d) else given)

    def check(self) -> None:
        n = len(self.d)
        if self.A is not None and any(band != getattr(self, name) for name, band in bands_of(self.A).items()):
            raise InputError("Give either A or its diagonals c, d and e.", parameter="A")
        for name, less in _SHORTER.items():
            if (length := len(getattr(self, name))) != n - less:
                wanted = f"d has {counted(n, 'entry', 'entries')}, so give {name} {n - less}, not {length}."
                raise InputError(wanted, parameter=name)
        if not self.arithmetic.is_hardware and n > (most := largest_order(self.arithmetic)):
            advice = f"In {self.arithmetic.title} the order may be at most {most}; choose double for this one."
            raise InputError(advice, parameter="arithmetic")

    def scene(self) -> Scene:
        run = kept(words.Run(self.c, self.d, self.e, self.b, self.arithmetic, wanted_digits=self.digits))
        view = "factor" if run.x is None else self.view
        is_too_large = view == "inverse" and run.n > kinds.LARGEST_ORDER
        view = "factor" if is_too_large else view
        scene = _VIEWS[view](run, self.steps)
        values = uncut(words.values(run, view, scene.steps), self.c, self.d, self.e, self.b)
        troubles = [replace(notice, gives_away=words.SOLUTIONS) for notice in stated.at_the_end(run.notices)]
        notices = troubles + [words.NO_INVERSE] * is_too_large
        return replace(scene, statement=words.statement(run, view), values=values, notices=notices)
