"""A lesson on the integral of f over an interval."""

from explorer.lessons.function_checks import require_room
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.numerics.formula import Formula


class IntegralLesson(Lesson):
    """On the integral of f from a to b. Each lesson declares the three with its own defaults."""

    f: kinds.Function
    a: kinds.Real
    b: kinds.Real

    @property
    def problem(self) -> tuple[Formula, float, float]:
        return self.f, float(self.a), float(self.b)

    def check(self) -> None:
        require_room(self.a, self.b)
