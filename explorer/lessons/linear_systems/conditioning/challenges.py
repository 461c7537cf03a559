"""The harm depends on the directions of Δb and of b, and a residual hides it."""

from explorer.model.challenges import Challenge
from explorer.model.goals import above, below

CHALLENGES = (
    Challenge(
        "harmless-change",
        "Change $b$ by at least 1%, so that the relative error of $x$ is less than twice that change.",
        free="db view",
        goal=below(lambda it: it["error"] / it["change_of_b"], 2, "Magnification"),
        keep={"Change $b$ by at least 1%.": lambda it: it["change_of_b"] >= 0.01},
        hint=r"Drag $b + \Delta b$ round the cloud, and watch which direction lands across the needle.",
        why=r"This $\Delta b$ lies near the direction that $A^{-1}$ stretches least. $\kappa$ is for the worst one.",
    ),
    Challenge(
        "safe-side",
        "The change is 2% of $b$, in the worst direction. Find a $b$ for which $x$ changes by less than 2.1%.",
        free="b view",
        goal=below(lambda it: 100 * it["error"], 2.1, "Error of $x$ in %"),
        hint="The error is relative to $x$. Which $b$ of a given length has the longest $x$?",
        why=r"$A^{-1}$ now stretches $b$ almost as much as any $\Delta b$, so the relative error hardly grows.",
    ),
    Challenge(
        "false-comfort",
        r"The solution is (1, 1). Find an $\tilde x$ with a residual below 0.05 and an error above 100%.",
        start={"A": "[1 2; 1.01 2]", "b": "[3 3.01]", "x_approx": "[1.2 1.2]"},
        free="x_approx view",
        goal=[
            below("residual", 0.05),
            above(lambda it: 100 * it["error"], 100, "Error in %"),
        ],
        keep={r"Give an $\tilde x$.": lambda it: it.x_approx is not None},
        hint="Look for another point that satisfies the first equation. How badly does it miss the second?",
        why=r"The two lines nearly coincide, so even points far from their crossing nearly satisfy both equations.",
    ),
)
