"""What better data buy, what a penalty cannot see, and when an iteration should stop."""

import numpy as np

from explorer.model.challenges import Challenge
from explorer.model.goals import at_most, below, holds

CHALLENGES = (
    Challenge(
        "halve-the-error",
        r"Bring the error for Shaw’s slit from 0.3 to below 0.15, with noise of at least $10^{-5}$.",
        start={"lam": 6.76e-5},
        free="lam noise view",
        goal=below("error", 0.15),
        keep={"Keep the noise at $10^{-5}$ or more.": lambda it: it.noise >= 1e-5},
        hint=r"No $\lambda$ does it alone, nor does half the noise. With less noise, where does the best $\lambda$ go?",
        why=r"The $\sigma_i$ fall so fast that a tenth of the noise uncovers only a term or two more.",
    ),
    Challenge(
        "unseen-by-the-penalty",
        r"Type a true $x$, not constant, that even $\lambda = 10^6$ on second differences leaves unharmed.",
        start={"x_true": "[1 3 2 5 4 3]", "noise": 0, "penalty": "second", "lam": 1e6},
        free="x_true view",
        goal=below(lambda it: it["error"] / np.ptp(it["x_true"]), 0.01, "Error over the range of $x$"),
        keep={"The entries of $x$ must not all be equal.": lambda it: np.ptp(it["x_true"]) > 0},
        hint=r"What shape has $x_\lambda$ now? Try other true solutions, and see what all the results have in common.",
        why=r"A straight line has no second differences, so it costs no penalty, however large $\lambda$ is.",
    ),
    Challenge(
        "stop-early",
        "Set the noise so that CGLS is at its best by step 3, and stop it there.",
        start={"problem": "gravity", "method": "cgls", "iterations": 12},
        free="noise iterations view",
        goal=[
            at_most("iterations_best", 3, "Best step"),
            holds(lambda it: it.iterations == it["iterations_best"], "Stopped there"),
        ],
        keep={"Keep the noise at 0.2 or less.": lambda it: it.noise <= 0.2},
        hint="Watch the lowest point of the error while you move the noise.",
        why="CGLS fits the large singular values first. With more noise, it comes sooner to terms that noise rules.",
    ),
)
