"""Flatten the ellipse, round it, and compress a picture."""

import numpy as np

from explorer.model.challenges import Challenge
from explorer.model.goals import at_most, below

_SQUARE = {"Keep $A$ 2×2.": lambda it: it.A and it.A.shape == (2, 2)}

CHALLENGES = (
    Challenge(
        "flatten",
        r"Bring $\sigma_2$ below 0.1, while both columns keep a length of 1 or more.",
        free="A",
        goal=below(lambda it: it["singular_values"][1], 0.1, r"$\sigma_2$").even_if_estimated(),
        keep=_SQUARE | {"Keep both columns at least 1 long.": lambda it: (np.hypot(*it.A.array) >= 1).all()},
        hint=r"$\sigma_1\sigma_2$ is the area of the parallelogram that the columns span.",
        why=r"Nearly parallel columns nearly cancel for some unit $x$, and $\sigma_2$ is the least $\|Ax\|_2$.",
    ),
    Challenge(
        "make-round",
        "Make the ellipse nearly a circle, $κ$ below 1.1, with no entry of $A$ between −0.3 and 0.3.",
        free="A",
        goal=below("condition", 1.1),
        keep=_SQUARE | {"Keep each entry at least 0.3 from 0.": lambda it: (abs(it.A.array) >= 0.3).all()},
        hint="Two things matter: the angle between the columns, and their lengths.",
        why="Orthogonal columns of equal length make $A^TA$ a multiple of $I$, so all directions stretch alike.",
    ),
    Challenge(
        "compress",
        r"Approximate the picture with $\|A - A_k\|_2$ below 1,400, in at most 14 terms.",
        start={"A": None, "k": 2},
        free="k",
        goal=[below("error_2", 1400), at_most(lambda it: it.k, 14, "Terms")],
        hint="You need not try each $k$. Look at the singular values, and at the first one that is dropped.",
        why=r"The error is $\sigma_{k+1}$, the largest singular value left out, and no matrix of rank $k$ does better.",
    ),
)
