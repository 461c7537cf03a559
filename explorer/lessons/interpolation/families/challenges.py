"""Drive a pole out, and find where the waves cannot tell two nodes apart."""

from explorer.lessons.interpolation.kept_points import Rows, only_moved
from explorer.model.challenges import Challenge
from explorer.model.goals import Attempt, above

_PEAK = [[0, 0], [1, 3], [3, 2]]
_WAVE: Rows = [[0, 1], [1, 3], [2.5, 2], [4, -1], [5, -1]]


def _clearance(it: Attempt) -> float:
    """How far the nearest pole is outside [0, 3]. A straight line has none."""
    return min((abs(float(pole) - 1.5) - 1.5 for pole in it["poles"]), default=float("inf"))


CHALLENGES = (
    Challenge(
        "banish-the-pole",
        "Drag the middle point until the pole lies more than 1 outside the interval [0, 3].",
        start={"family": "rational", "points": _PEAK, "at": 2},
        free="points at compare",
        goal=above(_clearance, 1, "Distance outside"),
        keep={
            "Move only the middle point.": only_moved(_PEAK, 1),
            "Keep it between the others.": lambda it: 0 < it.points.array[1, 0] < 3,
            "The curve must meet all three points.": lambda it: not len(it["unattainable"]),
        },
        hint="A line divided by a line is a hyperbola. Can one branch of it rise and then fall?",
        why="Each branch is monotone, so one branch can meet only monotone data. Near the chord it is almost straight.",
    ),
    Challenge(
        "same-angle",
        "Drag the last point to the right, until $|\\Phi(8)|$ exceeds 10.",
        start={"points": _WAVE, "at": 8},
        free="points compare",
        goal=above(lambda it: abs(it["value"]), 10, r"$|\Phi(8)|$"),
        keep={
            "Move only the last point.": only_moved(_WAVE, 4),
            "Keep its $x$ at 5 or more.": lambda it: it.points.array[4, 0] >= 5,
            "Keep its height between −3 and 3.": lambda it: abs(it.points.array[4, 1]) <= 3,
        },
        hint="$\\Phi$ repeats itself after $2π$. Where else must it take the value of the first point?",
        why="Nodes a whole period apart are the same angle. Nearly so, with different values, they force a steep wave.",
    ),
)
