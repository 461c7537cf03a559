"""Choose pivots well, make them fail, and make the entries grow in spite of them."""

from typing import Any

from explorer.model.challenges import Challenge
from explorer.model.goals import Attempt, at_least, below, exactly


def _second_pivot(it: Attempt) -> Any:
    a = it.A.exact
    return a[1, 1] - a[1, 0] * a[0, 1] / a[0, 0]


_THREE_BY_THREE = {"Keep $A$ 3×3.": lambda it: len(it.A) == 3}

CHALLENGES = (
    Challenge(
        "three-digits",
        "Choose pivots that keep three digits of $x$, in arithmetic that has four.",
        start={
            "A": "[8 7 5 90000; 0.003 5 7 2; 5 20 60000 -7; 2 1 -5 4]",
            "arithmetic": 4,
            "pivoting": "manual",
            "step": 0,
        },
        free="pivots view digits storage",
        goal=below("error", 1e-3, "Relative error of $x$"),
        hint="The largest entry of a column can be a poor pivot. Compare each candidate with the rest of its own row.",
        why="A pivot that is tiny within its row adds huge numbers to the other rows, whose own digits are then lost.",
    ),
    Challenge(
        "zero-pivot",
        "Type an invertible $A$ with no zero entry, on which elimination without pivoting breaks down.",
        start={"A": "[2 1 3; 4 5 1; 6 2 7]", "pivoting": "none"},
        free="A view storage",
        goal=[exactly("status", "zero pivot", "Outcome"), exactly("rank", 3, "Rank")],
        keep=_THREE_BY_THREE | {"Use no zero entry.": lambda it: it.A.array.all()},
        nearness=exactly(_second_pivot, 0, "Second pivot"),
        hint="Step 1 cannot fail. Which four entries decide the pivot of step 2?",
        why="The leading 2×2 block is singular though $A$ is not, so only an exchange of rows gets past step 2.",
    ),
    Challenge(
        "most-growth",
        "Type a 3×3 matrix whose entries grow by a factor of 4 under partial pivoting.",
        start={"A": "[1 0 1; 0 1 1; 0 0 1]", "view": "growth"},
        free="A view storage",
        goal=at_least("growth", 4, "Growth factor"),
        keep=_THREE_BY_THREE,
        hint="No multiplier exceeds 1 in size. Which multiplier makes a step add the pivot row to the rows below?",
        why="Each of the two steps doubles the largest entry, which is the most that multipliers of size 1 can do.",
    ),
)
