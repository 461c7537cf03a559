"""Trap Newton's method, cure it at a multiple root, and outdo Brent's."""

from explorer.model.challenges import Challenge
from explorer.model.goals import Attempt, at_least, at_most, below, exactly


def _return_gap(it: Attempt) -> float:
    f, df, x0 = it.f, it.f.differentiated(), float(it.x0)
    x1 = x0 - f(x0) / df(x0)
    return float(abs((x1 - f(x1) / df(x1) - x0) / (x1 - x0)))


CHALLENGES = (
    Challenge(
        "newton-cycles",
        "Find a start from which Newton’s method cycles.",
        start={"f": "x^3 - 2x + 2", "x0": 2},
        free="x0 zoom",
        goal=exactly("status", "cycle"),
        nearness=below(_return_gap, 0.05, "$|x_2 - x_0|/|x_1 - x_0|$"),
        hint="Look for two tangents that each lead to the foot of the other. The dip of the graph lies between them.",
        why="The tangent at 0 leads to 1, and that at 1 back to 0. This cycle draws in the starts near it.",
    ),
    Challenge(
        "multiplicity",
        "Newton’s method crawls to a multiple root. Set the multiplicity, under More, so that 6 steps do.",
        start={"f": "(x sin x)^2 atan x", "x0": 0.9},
        free="multiplicity zoom",
        goal=[at_most("iterations", 6), exactly("status", "converged")],
        hint="At a root of multiplicity $m$, a plain step multiplies the error by $1 - 1/m$. Compare two rows.",
        why="Near 0 this $f$ is like $x^5$, so the tangent goes a fifth of the way, and five times that step arrives.",
    ),
    Challenge(
        "beat-brent",
        "Beat Brent’s method, picking only midpoints, secants and parabolas.",
        start={"method": "manual", "f": "x^5 - 3", "a": 0, "b": 3, "tol": "1e-6"},
        free="picks zoom",
        goal=at_least("lead", 1, "Your lead"),
        keep={"Take back each pick that is not a candidate.": lambda it: not it["free_picks"]},
        nearness=below(lambda it: abs(it.f(it["last_iterate"])), 1e-5, "$|f|$ at the last point"),
        hint="You can see the graph, and Brent cannot. Is it anything like a line between the ends?",
        why="Halving pays while the graph is far from straight, and interpolation once it is nearly so.",
    ),
)
