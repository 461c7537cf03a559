"""Part the normal equations from QR, take QR's advantage away, and hide b from A."""

from explorer.model.challenges import Challenge
from explorer.model.goals import Attempt, above, at_most, below
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.least_squares.householder import norm


def _share_in_range(it: Attempt) -> float:
    return norm(it.A.array @ to_floats(it["x_exact"])) / norm(it.b.array) if it.b else 1.0


CHALLENGES = (
    Challenge(
        "part-them",
        "In single precision, find a $κ$ at which the normal equations are off by over 1%, and QR by under 0.1%.",
        start={"kappa": 10, "arithmetic": "single"},
        free="kappa",
        goal=[above("error_normal", 0.01), below("error_qr", 0.001)],
        hint="Here $ε$ is 6×10⁻⁸. Follow the two slanted guides, and stop before Cholesky breaks down.",
        why="Forming $A^TA$ squares the condition number, so the normal equations lose about twice as many digits.",
    ),
    Challenge(
        "hurt-qr",
        "Make the error of QR exceed 10⁻⁶, with $κ$ at most 10⁷.",
        start={"kappa": 1000},
        free="kappa residual",
        goal=[above("error_qr", 1e-6), at_most(lambda it: it.kappa, 1e7, "$κ$")],
        hint="$κε$ stays near 10⁻⁹ or below, so $A$ alone cannot do it. What about $b$?",
        why="With a residual, the problem itself is sensitive in proportion to $κ^2$, whichever method solves it.",
    ),
    Challenge(
        "nothing-to-fit",
        "Type a $b$ other than 0 whose best fit $Ax$ has under 1% of its length.",
        start={"A": "[2 0; 0 2; 1 1]", "b": "[2 1 6]", "view": "projection"},
        free="b trial view",
        goal=below(_share_in_range, 0.01, r"$\|Ax\|_2 / \|b\|_2$").even_if_estimated(),
        hint="What does $A^Tb$ have to be, if the normal equations are to give $x = 0$?",
        why="$Ax$ is the projection of $b$ on the range, and a $b$ orthogonal to every column projects to 0.",
    ),
)
