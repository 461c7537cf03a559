"""Find the border of positive definiteness, and two witnesses of what lies beyond it."""

from typing import Any

import numpy as np

from explorer.model.challenges import Challenge
from explorer.model.goals import Attempt, below, exactly

_OTHERS = [4, 2, -2, 2, 17, 7, -2, 7]


def _last_pivot(it: Attempt) -> Any:
    return it["pivots"][2]


def _is_a_correlation(it: Attempt) -> bool:
    a, others = it.A.exact, ~np.eye(3, dtype=bool)
    return bool(a.shape == (3, 3) and all(a.diagonal() == 1) and all(0 < entry < 1 for entry in a[others]))


def _form(it: Attempt) -> Any:
    v = it.v.exact
    return v @ it.A.exact @ v / (v @ v)


CHALLENGES = (
    Challenge(
        "border",
        "Change only $a_{33}$, so that $A$ lies just on the border: semidefinite, but not definite.",
        free="A view digits",
        goal=exactly("definiteness", "positive semidefinite", "$A$ is"),
        keep={"Change no entry but the last.": lambda it: [*it.A.exact.flat][:-1] == _OTHERS},
        nearness=exactly(_last_pivot, 0, "Last pivot"),
        hint="Which pivots change with $a_{33}$, and by how much?",
        why="The last pivot is $a_{33} - r_{13}^2 - r_{23}^2$. At zero $A$ is singular, and below zero indefinite.",
    ),
    Challenge(
        "positive-entries",
        "Keep ones on the diagonal and the other entries between 0 and 1, yet make $A$ indefinite.",
        start={"A": "[1 0.5 0.5; 0.5 1 0.5; 0.5 0.5 1]"},
        free="A view digits",
        goal=exactly("definiteness", "indefinite", "$A$ is"),
        keep={"Keep $A$ 3×3, with ones on the diagonal and the rest strictly between 0 and 1.": _is_a_correlation},
        nearness=below(_last_pivot, 0, "Last pivot"),
        hint="Read $a_{ij}$ as the cosine between two vectors. If two are close to a third, can they be far apart?",
        why="$A = R^TR$ would make the entries cosines between the columns of $R$, and no vectors have these angles.",
    ),
    Challenge(
        "negative-direction",
        "Every entry of this $A$ is positive. Find a $v$ with $v^TAv < 0$.",
        start={"A": "[4 5; 5 6]", "view": "curves"},
        free="v digits",
        goal=below(_form, 0, "$v^TAv / v^Tv$"),
        hint="Only the term $2a_{12}v_1v_2$ can be negative. Look between the asymptotes of the level curves.",
        why=r"Elimination gives $v^TAv = 4(v_1 + 1.25v_2)^2 - 0.25v_2^2$, and along $v$ the negative pivot wins.",
    ),
)
