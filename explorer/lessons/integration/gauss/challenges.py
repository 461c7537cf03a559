"""Find Lobatto’s nodes, and put a singularity into the weight."""

import numpy as np

from explorer.lessons.integration.aims import error_below
from explorer.model.challenges import Challenge
from explorer.model.goals import Attempt, below


def _miss(it: Attempt, k: int) -> float:
    return abs(float(it["weights"] @ it["nodes"] ** k) - (k % 2 == 0) * 2 / (k + 1))


def _leaves_a_factor(it: Attempt) -> bool:
    x = np.linspace(0.1, 0.9, 9)
    return isinstance(it.weight, str) or bool(np.ptp(np.log(it.f(x) / it.weight(x))) > 0.1)


CHALLENGES = (
    Challenge(
        "both-ends",
        "Two nodes stay at −1 and 1. Move the other two until $x^4$ and $x^5$ are both integrated within 0.02.",
        start={"f": "x^4", "nodes": [-1, -0.7, 0.1, 1], "view": "integral"},
        free="nodes view",
        goal=[
            below(lambda it: _miss(it, 4), 0.02, "Error for $x^4$"),
            below(lambda it: _miss(it, 5), 0.02, "Error for $x^5$"),
        ],
        keep={
            "Keep four nodes, two of them at −1 and 1.": lambda it: (
                len(it["nodes"]) == 4 and {-1, 1} <= set(it["nodes"])
            )
        },
        hint="Symmetry settles the odd power. The roots of Legendre’s polynomial are of no help with the even one.",
        why=r"Each free node buys one degree: at $\pm 1/\sqrt{5}$ this is Lobatto’s rule, which is exact to degree 5.",
    ),
    Challenge(
        "own-weight",
        r"Type a weight with which three nodes give $\int_0^1 \sqrt{x}\,e^x dx$ within $10^{-6}$.",
        start={"f": "sqrt(x) e^x", "weight": "1", "includes_weight": True, "a": 0, "n": 3, "view": "integral"},
        free="weight view",
        goal=error_below(1e-6).even_if_estimated(),
        keep={"Leave a factor to the rule: this weight needs the answer first.": _leaves_a_factor},
        hint="The rule works on the integrand divided by the weight. Which factor is unlike any polynomial?",
        why="The nodes and weights now take care of the root, and what is left is close to a polynomial of degree 5.",
    ),
)
