"""Find a misprint by its trail in the table, and order the points so that few terms suffice."""

import math

from explorer.lessons.interpolation.kept_points import moved_rows
from explorer.model.challenges import Challenge
from explorer.model.goals import Attempt, at_most, below

_MISPRINTED = [[0, 1], [1, 0], [2, -5], [3, -8], [4, 3], [5, 16], [6, 55]]
_LOGARITHMS = [[1, 0], [2, 0.693], [3, 1.099], [4, 1.386], [5, 1.609], [6, 1.792]]


def _left_out(it: Attempt) -> float:
    """What the terms after the third add at x̄."""
    factors = float(it.at) - it.points.array[:, 0]
    return abs(sum(float(a) * math.prod(factors[:k]) for k, a in enumerate(it["coefficients"]) if k > 2))


CHALLENGES = (
    Challenge(
        "find-the-misprint",
        "These are values of a cubic, but one is misprinted. Correct it.",
        start={"points": _MISPRINTED, "at": 2.5},
        free="points at cell written",
        goal=at_most("degree", 3),
        nearness=below(lambda it: abs(it["coefficients"][-1]), 1e-4, "Size of the last difference"),
        keep={
            "Change only one value.": lambda it: len(moved_rows(it, _MISPRINTED)) <= 1,
            "Keep the nodes; type the value in the table.": lambda it: it.points.array[:, 0].tolist() == [*range(7)],
        },
        hint="A cubic’s differences of order 3 are all equal. The wrong value spoils a fan of entries, and is its tip.",
        why="Differences of order 4 vanish for a cubic, so all that stood in that column came from the misprint.",
    ),
    Challenge(
        "three-terms",
        "Reorder the points, so that the first three terms of Newton’s form give $p(4.6)$ to within 0.002.",
        start={"points": _LOGARITHMS, "at": 4.6, "arithmetic": "double"},
        free="points cell written",
        goal=below(_left_out, 0.002, "The other terms add"),
        keep={"Keep the same six points.": lambda it: sorted(it.points.array.tolist()) == _LOGARITHMS},
        hint=r"Type over the rows. Every later term has the factor $(\bar x - x_1)(\bar x - x_2)(\bar x - x_3)$.",
        why=r"The order does not change $p$. With the nodes near $\bar x$ first, the later terms have small factors.",
    ),
)
