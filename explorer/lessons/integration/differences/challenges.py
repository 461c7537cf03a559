"""Find the bottom of the V, and make its leading term vanish."""

from explorer.model.challenges import Challenge
from explorer.model.goals import below

CHALLENGES = (
    Challenge(
        "best-step",
        "Find a step with which the forward quotient of $e^x$ errs by less than $10^{-7}$.",
        start={"f": "e^x", "h": "1e-14"},
        free="h",
        goal=below("error", 1e-7),
        hint="The step is tiny already, and the error large. Which of its two parts is to blame?",
        why=r"Truncation grows like $h$ and rounding like $\varepsilon/h$; they balance near $\sqrt{\varepsilon}$.",
    ),
    Challenge(
        "flat-spot",
        "Find an $x$ where the forward quotient of the sine, with step 0.1, errs by under 0.005.",
        start={"x": 0.5, "h": 0.1},
        free="x",
        goal=below("error", 0.005),
        hint="Which derivative stands in the error term, and where is it small?",
        why="The error is $hf''(\\xi)/2$, and $f''$ is nearly 0 close to a point of inflection.",
    ),
)
