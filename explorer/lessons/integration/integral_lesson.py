"""A lesson on the integral of f over an interval."""

from explorer.lessons.integration.ends import End, require_ends
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.numerics.formula import Formula
from explorer.numerics.integration.infinite import carried, span
from explorer.numerics.number import Number


class IntegralLesson(Lesson):
    """On the integral of f from a to b. Each lesson declares the three with its own defaults."""

    f: kinds.Function
    a: End
    b: End

    @property
    def posed(self) -> tuple[Formula, Number, Number]:
        """What the rules work on: with an infinite end, the integral after its change of variable."""
        return carried(self.f, self.a, self.b), *span(self.a, self.b)

    @property
    def problem(self) -> tuple[Formula, float, float]:
        f, a, b = self.posed
        return f, float(a), float(b)

    def check(self) -> None:
        require_ends(self.f, self.a, self.b)
