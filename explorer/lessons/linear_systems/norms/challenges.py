"""Find the largest stretch in two norms, and tell it from the eigenvalues."""

from explorer.model.challenges import Challenge
from explorer.model.goals import above, below

CHALLENGES = (
    Challenge(
        "longest-axis",
        "Turn $x$ until $A$ stretches it by more than 1.9.",
        free="x view",
        goal=above("stretch", 1.9),
        hint="Watch where $Ax$ lies on the ellipse. The eigenvector (1, 0) is not the answer.",
        why=r"$Ax$ now lies near the long axis of the ellipse, where the stretch is greatest: $\|A\|_2 \approx 1.905$.",
    ),
    Challenge(
        "right-corner",
        "In the maximum norm, find an $x$ that is stretched by more than 2.9.",
        start={"A": "[1 -2; 1 0.5]", "p": "inf", "x": "[1 0.3]"},
        free="x view",
        goal=above("stretch", 2.9),
        hint="Which row of $A$ can give the largest entry of $Ax$, and which signs in $x$ does it need?",
        why=r"At this corner nothing cancels in the first row, so $\|A\|_\infty$ is that row’s sum $|1| + |-2| = 3$.",
    ),
    Challenge(
        "small-eigenvalues",
        "Type a matrix whose eigenvalues are all below 1 in size, but whose norm exceeds 10.",
        start={"view": "formulas"},
        free="A x view",
        goal=[below("spectral_radius", 1, "Spectral radius").even_if_estimated(), above("matrix_norm", 10)],
        hint="The eigenvalues of a triangular matrix are on its diagonal.",
        why="Eigenvalues tell only how eigenvectors are stretched. Other vectors can grow far more.",
    ),
)
