"""Turn a repelling form into an attracting one, and flatten it."""

import re

from explorer.model.challenges import Challenge
from explorer.model.goals import below, exactly, near
from explorer.numerics.formula import Formula

_RELAXED = "x - c (x^3 - 2x - 5) where c = 0.02"
CHALLENGES = (
    Challenge(
        "rearrange",
        "Write $x + e^x = 3$ as another $x = g(x)$, so that the iteration converges to its solution.",
        start={"g": "3 - e^x", "x0": 1},
        free="g",
        goal=[exactly("status", "converged"), near("fixed_point", 0.792059968430677, 1e-13, "Fixed point")],
        keep={"Use no number with over four digits.": lambda it: not re.search(r"(\d\.?){5}", it.g.printed)},
        hint="The equation has $x$ in two places. Solve for the other one.",
        why="The solution is the same, but this $g$ does not push the iterates away from it, as a slope of −2.2 did.",
    ),
    Challenge(
        "flatten",
        "In $g(x) = x - cf(x)$, choose $c$ so that the rate falls below 0.1.",
        start={"g": _RELAXED, "x0": 2.5},
        free="g x0",
        goal=below("rate", 0.1),
        keep={"Change only $c$ in the formula.": lambda it: it.g.latex == Formula(_RELAXED).latex},
        hint="Watch the slope of $g$ where it crosses the diagonal. A staircase and a spiral lie on either side.",
        why="For $g = x - cf$ the rate is $|1 - cf'(x_*)|$. It vanishes at $c = 1/f'(x_*)$, which is Newton’s choice.",
    ),
)
