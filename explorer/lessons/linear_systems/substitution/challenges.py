"""See a change travel up the rows, and a subtraction lose its digits."""

from fractions import Fraction

from explorer.model.challenges import Challenge
from explorer.model.goals import Attempt, above, at_least

_SUMS = [-26, -17, -8, 1]


def _error_of_first(it: Attempt) -> float | None:
    return None if it.b is None else abs(float(it["x"][0]) / float(it.b.exact[0] - Fraction(1, 3)) - 1)


CHALLENGES = (
    Challenge(
        "small-push",
        "Change no entry of $b$ by more than 0.001, yet move $x_1$ from 1 by 0.5 or more.",
        start={"A": "[1 -9 -9 -9; 0 1 -9 -9; 0 0 1 -9; 0 0 0 1]", "b": _SUMS},
        free="b orientation digits",
        goal=at_least(lambda it: float(abs(it["x"][0] - 1)), 0.5, "Change of $x_1$"),
        keep={
            "Stay within 0.001 of (−26, −17, −8, 1).": lambda it: (
                it.b is None or max(abs(it.b.exact - _SUMS)) <= Fraction(1, 1000)
            )
        },
        hint="Step through. Which unknown is used in all the other rows?",
        why="Each unknown feeds all those found after it, so a change of $b_4$ reaches $x_1$ 900 times as large.",
    ),
    Challenge(
        "lose-the-digits",
        "In three digits, choose $b_1$ so that $x_1$ comes out more than 10% wrong.",
        start={"A": "[1 1; 0 3]", "b": "[2 1]", "arithmetic": 3},
        free="b orientation digits",
        goal=above(_error_of_first, 0.1, "Relative error of $x_1$"),
        keep={
            "Keep $b_2 = 1$, and $b_1$ between −10 and 10.": lambda it: (
                it.b is not None and it.b.exact[1] == 1 and abs(it.b.exact[0]) <= 10
            )
        },
        hint="The first row subtracts the rounded $x_2$ from $b_1$. When does a subtraction lay a rounding error bare?",
        why="The leading digits of $b_1 - x_2$ cancel, so the small rounding errors are a large part of what is left.",
    ),
)
