"""Reach each of the three outcomes."""

import math
from fractions import Fraction

from explorer.lessons.system_run import exact_side
from explorer.model.challenges import Challenge
from explorer.model.goals import Attempt, below, exactly


def _side(it: Attempt) -> list[Fraction]:
    return list(exact_side(it.A, it.b))


def _angle(it: Attempt) -> float:
    """Between the lines of the two columns, in degrees."""
    first, second = (math.atan2(v, u) for u, v in it.A.array.T)
    return abs(math.degrees(math.remainder(first - second, math.pi)))


CHALLENGES = (
    Challenge(
        "no-solution",
        "Move $a_2$, but not to zero, so that there is no solution.",
        free="A view",
        goal=exactly("solutions", "none"),
        keep={
            "Keep two columns, and leave $a_1$ where it is.": lambda it: it.A.exact[:, :-1].tolist() == [[2], [1]],
            "$a_2$ must not be zero.": lambda it: it.A.array[:, 1].any(),
        },
        nearness=below(_angle, 1, "Degrees between the columns"),
        hint="Watch the two equations as you drag. When do two lines fail to meet?",
        why="Parallel columns reach only their own line, and $b$ lies off it. The two equations are then parallel too.",
    ),
    Challenge(
        "three-lines",
        "Three equations in two unknowns: change only $b_3$, so that there is a solution.",
        start={"A": "[2 -1; 1 1; 1 -2]", "b": "[3 3 -3]"},
        free="b view",
        goal=exactly("solutions", "one"),
        keep={"Leave $b_1$ and $b_2$ at 3.": lambda it: _side(it)[:2] == [3, 3]},
        nearness=exactly(lambda it: abs(exact_side(it.A, it.b) @ [-1, 1, 1]), 0, "Residual of equation 3"),
        hint="The first two equations have settled $x$ already. Where must the third line pass?",
        why="Row 3 of $A$ is row 1 minus row 2, so there is a solution just when $b_3 = b_1 - b_2$.",
    ),
    Challenge(
        "many-solutions",
        "Change only $a_{33}$ and $b_3$, so that there are infinitely many solutions.",
        start={"A": "[1 2 1; 2 5 3; 1 4 8]", "b": "[1 4 1]"},
        free="A b view",
        goal=[exactly("rank", 2), exactly("augmented_rank", 2)],
        keep={
            "Change no entry of $A$ but the last.": lambda it: [*it.A.exact.flat][:-1] == [1, 2, 1, 2, 5, 3, 1, 4],
            "Change no entry of $b$ but the last.": lambda it: _side(it)[:-1] == [1, 4],
        },
        hint="Step on until two columns are cleared. What would have to be left of row 3?",
        why="Equation 3 is now twice the second minus three times the first, so two equations bind three unknowns.",
    ),
)
