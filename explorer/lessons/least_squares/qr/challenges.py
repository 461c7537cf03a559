"""Clear an entry, choose a rank, and lose one."""

import numpy as np

from explorer.model.challenges import Challenge
from explorer.model.goals import Attempt, below, exactly

_COLUMNS = [[1, 2], [2, -1], [0, 3], [1, 1]]


def _has_no_parallel_columns(it: Attempt) -> bool:
    unit = it.A.array / np.linalg.norm(it.A.array, axis=0)
    return bool((abs(unit[:, 2] @ unit[:, :2]) < 0.99).all())


CHALLENGES = (
    Challenge(
        "clear-an-entry",
        "Rotate $x$ = (5, 12) until its second entry is within 0.2 of 0.",
        start={"view": "rotation", "vector": "[5 12]", "angle": 20},
        free="angle",
        goal=below(lambda it: abs(it["image"][1]), 0.2, "Size of the second entry"),
        hint="Drag the tip of $Qx$. On which axis is the second entry 0?",
        why="A rotation keeps the length, so all 13 of it moves into the first entry, as in a column of $R$.",
    ),
    Challenge(
        "honest-rank",
        "These data are measured to about 0.002. Set the tolerance so that $x$ is short and still fits.",
        start={"A": "[1 2 3.001; 4 5 5.999; 7 8 9.002; 3 2 1]", "b": "[1 2 4 4]", "view": "rank"},
        free="tol view slide",
        goal=[below("min_norm", 2), below("residual_norm", 1.5)],
        hint="Which of the bars could be nothing but an error of measurement?",
        why="Dividing by an $r_{kk}$ of the size of the noise makes $x$ huge, and hardly lowers the residual.",
    ),
    Challenge(
        "lose-a-rank",
        "Change the third column so that the rank is 2, though no two columns are parallel.",
        start={"A": "[1 2 1; 2 -1 0; 0 3 0; 1 1 4]", "b": "[1 2 3 4]", "view": "factors", "pivoting": False},
        free="A view pivoting",
        goal=exactly("exact_rank", 2),
        keep={
            "Change only the third column.": lambda it: it.A.shape == (4, 3) and it.A.exact[:, :2].tolist() == _COLUMNS,
            "Keep the third column away from 0, and from the directions of the others.": _has_no_parallel_columns,
        },
        nearness=below(lambda it: abs(it["R"][2][2]), 0.01, "$|r_{33}|$"),
        hint="$|r_{33}|$ is the distance of the last column from the plane of the other two.",
        why="A combination of the first two columns lies in their plane, so $r_{33}$ is 0 but for rounding.",
    ),
)
