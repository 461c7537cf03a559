"""Steer the pivots, undo the full inverse, and weigh the cost."""

import numpy as np

from explorer.model.challenges import Challenge
from explorer.model.goals import below, exactly, near

CHALLENGES = (
    Challenge(
        "third-pivot",
        "Change only $d_1$, so that the third pivot is zero.",
        start={"arithmetic": "exact"},
        free="d view digits",
        goal=exactly("zero_pivot", 3, "Zero pivot in row"),
        keep={"Keep the other three entries of $d$ at 2.": lambda it: list(it.d.exact[1:]) == [2, 2, 2]},
        nearness=below(lambda it: float(abs(it["pivots"][2])), 0.01, "Size of the third pivot"),
        hint="Each pivot is 2 minus the reciprocal of the one before. Work backwards, and type a fraction.",
        why="The leading 3×3 block is now singular, though $A$ is not. Only an exchange of rows could go on.",
    ),
    Challenge(
        "one-bump",
        "Choose $b$ so that $x$ is within 0.1 of (0, 0, 1, 0, 0).",
        start={"d": [2] * 5, "b": [0, 0, 1, 0, 0], "view": "solve"},
        free="b view digits",
        goal=below(lambda it: np.abs(it["x"] - [0, 0, 1, 0, 0]).max(), 0.1, "Largest difference"),
        hint="One load moves the whole string. What must pull on the neighbours to hold them down? Or work out $Ax$.",
        why="That $b$ is a column of $A$, with three entries. A single load gives a column of $A^{-1}$, which is full.",
    ),
    Challenge(
        "thousand-times",
        "Find an order at which dense $LU$ costs about 1000 times as much.",
        free="c d e b view digits",
        goal=near(lambda it: it["dense_flops"] / it["flops"], 1000, 150, "Ratio of the flops"),
        keep={"The elimination must reach the last row.": lambda it: it["zero_pivot"] is None},
        hint="Drag the order along the line of costs. What does doubling it do to the ratio?",
        why="The ratio of $2n^3/3$ to $3n$ grows like $n^2$, and passes 1000 before $n$ is 70.",
    ),
)
