"""Gain a degree from a node’s place, and rid a rule of negative weights."""

from explorer.lessons.integration.aims import error_below
from explorer.model.challenges import Challenge
from explorer.model.goals import above

CHALLENGES = (
    Challenge(
        "free-node",
        "One node stays at 0. Move the other until the rule misses the integral of $x^2$ by less than 0.005.",
        start={"f": "x^2", "n": 2},
        free="nodes view",
        goal=error_below(0.005),
        keep={"Keep two nodes, one of them at 0.": lambda it: len(it["nodes"]) == 2 and 0 in it["nodes"]},
        hint="The line may lie above $f$ in one part and below it in another. Make the two areas equal.",
        why=r"At $2/3$ the integral of $\omega(x) = x(x - 2/3)$ is 0, so two nodes are exact to degree 2.",
    ),
    Challenge(
        "positive-weights",
        "Move 9 equidistant nodes until every weight is positive.",
        start={"n": 9},
        free="nodes view",
        goal=above(lambda it: float(min(it["weights"])), 0, "Least weight"),
        keep={"Keep 9 nodes.": lambda it: len(it["nodes"]) == 9},
        hint="What tames an interpolating polynomial tames its rule. Start with the neighbours of the two ends.",
        why="The weights are the areas of the Lagrange polynomials, which swing less once the nodes crowd to the ends.",
    ),
)
