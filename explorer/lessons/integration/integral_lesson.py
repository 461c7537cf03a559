"""A lesson on the integral of f over an interval, and the check of that interval."""

from explorer.lessons.function_checks import require_interval
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.numerics.errors import InputError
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


def require_room(a: float, b: float) -> None:
    """An interval in which thousands of nodes are still distinct doubles."""
    require_interval(a, b)
    if b - a < max(1e-9 * max(abs(a), abs(b)), 1e-300):
        raise InputError("The interval is too narrow for distinct nodes; move b further from a.", parameter="b")
