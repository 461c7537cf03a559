"""Lower the degree, find the point with the most leverage, and rescue the monomials."""

import numpy as np

from explorer.lessons.interpolation.kept_points import moved_rows, only_moved
from explorer.model.challenges import Challenge
from explorer.model.goals import above, below

_CUBIC = [[-1, 0], [0, 2], [1, 1], [2, 3]]
_LEVEL = [[k, 0] for k in range(11)]
_YEARS = [[2020, 3], [2021, 5], [2022, 4], [2023, 7]]

CHALLENGES = (
    Challenge(
        "nearly-a-parabola",
        "Drag the third point until the cubic is nearly a parabola: the coefficient of $x^3$ is within 0.05 of 0.",
        start={"points": _CUBIC},
        free="points at terms written",
        goal=below(lambda it: abs(it["coefficients"][3]), 0.05, "Size of the coefficient"),
        keep={
            "Move only the third point.": only_moved(_CUBIC, 2),
            "Keep it between its neighbours.": lambda it: 0 < it.points.array[2, 0] < 2,
        },
        hint="Three points already fix a parabola. Where does it run between the second point and the last?",
        why="Only one polynomial of degree at most 3 meets four points. If they lie on a parabola, that is the one.",
    ),
    Challenge(
        "most-leverage",
        "Move one point up or down by at most 1, so that $p(0.5)$ exceeds 4.",
        start={"points": _LEVEL, "at": 0.5, "basis": "lagrange"},
        free="points basis terms written",
        goal=above("value", 4),
        keep={
            "Move only one point.": lambda it: len(moved_rows(it, _LEVEL)) <= 1,
            "Move it at most 1 up or down, and 0.2 sideways.": lambda it: (
                abs(it.points.array - _LEVEL) <= [0.2, 1]
            ).all(),
        },
        hint="Point $j$ counts with the weight $L_j(0.5)$. The nearest points do not have the largest weights.",
        why="On equidistant nodes, the basis polynomials of the middle points swing far beyond 1 near the ends.",
    ),
    Challenge(
        "count-the-years",
        "Count these four years from another origin, so that the monomials’ $κ_2$ falls below 30.",
        start={"points": _YEARS, "at": 2021.5},
        free="points at terms written",
        goal=below("condition", 30),
        keep={
            "Keep the four values, one year apart.": lambda it: np.allclose(
                it.points.array - [it.points.array[0, 0] - 2020, 0], _YEARS, rtol=0, atol=1e-9
            )
        },
        hint="Type new $x$ in the table. Around which $x$ do 1, $x$, $x^2$ and $x^3$ look least alike?",
        why="Far from 0 the powers of $x$ are nearly proportional on the nodes. Around 0 the columns differ clearly.",
    ),
)
