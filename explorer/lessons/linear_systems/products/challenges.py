"""Each column of B is a recipe for mixing the columns of A."""

from typing import Any

import numpy as np

from explorer.model.challenges import Challenge
from explorer.model.goals import Attempt, exactly

_FREE = "B view leaf m1 p1 n1"


def _right_columns(it: Attempt) -> int:
    first, second, third = it.A.exact.T
    wanted = np.column_stack([second, first, third - 2 * first])
    return int((it["product"] == wanted).all(axis=0).sum())


def _stretch(it: Attempt) -> Any:
    return None if it.B is None else abs(it["product"]).max() / abs(it.B.exact).max()


CHALLENGES = (
    Challenge(
        "mix-columns",
        "Type a $B$ so that $AB$ has the columns $a_2$, $a_1$ and $a_3 - 2a_1$ of $A$.",
        start={"A": "[2 1 5; 1 3 0; 4 0 1]", "B": "[1 0 0; 0 1 0; 0 0 1]", "view": "columns"},
        free=_FREE,
        goal=exactly(_right_columns, 3, "Right columns"),
        keep={"Keep $B$ 3×3.": lambda it: it.B is not None and it.B.shape == (3, 3)},
        hint="Step through the product. Which entries of $B$ go into the first column of $AB$?",
        why="Column $j$ of $B$ says how much of each column of $A$ goes into column $j$ of $AB$.",
    ),
    Challenge(
        "zero-product",
        "Find a column $B$, not zero, with $AB = 0$.",
        start={"A": "[1 2 7; 3 -1 0; 2 1 5]", "B": "[1; 1; 1]", "view": "columns"},
        free=_FREE,
        goal=exactly(_stretch, 0, "Size of $AB$ over that of $B$"),
        keep={
            "Keep $B$ one column.": lambda it: it.B is not None and it.B.shape == (3, 1),
            "$B$ must not be zero.": lambda it: it.B is None or it.B.array.any(),
        },
        hint="Can you mix the third column of $A$ from the other two? Row 2 gives their ratio.",
        why="The columns of $A$ are dependent: $a_3 = a_1 + 3a_2$. So matrices cannot be cancelled as numbers can.",
    ),
)
