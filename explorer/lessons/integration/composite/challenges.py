"""Spend panels where f bends, and evaluations on a higher order."""

from explorer.lessons.integration.aims import error_below
from explorer.model.challenges import Challenge
from explorer.model.goals import at_most

CHALLENGES = (
    Challenge(
        "four-panels",
        r"Four equal trapezoids miss $\int_0^1 \sqrt{x}\,dx$ by 0.023. Move their ends to get below 0.013.",
        start={"f": "sqrt(x)", "b": 1},
        free="partition view",
        goal=error_below(0.013),
        keep={"Keep 4 panels.": lambda it: it["panels"] == 4},
        hint="Compare the errors of the panels. Which one should be narrower?",
        why="A panel’s error is about $h^3 |f''| / 12$, so narrow panels pay where $f$ bends most.",
    ),
    Challenge(
        "two-kinks",
        "Fit three trapezoids to a function with two kinks, for an error below 0.03.",
        start={"f": "|x - 0.4| + 2|x - 1.7|", "panels": 3},
        free="partition view",
        goal=error_below(0.03),
        keep={"Keep 3 panels.": lambda it: it["panels"] == 3},
        hint="On what kind of piece is a trapezoid exact?",
        why="With their ends near the kinks, the panels hold almost straight pieces, and on a line the rule is exact.",
    ),
    Challenge(
        "budget",
        "Get the error below $10^{-6}$ with at most 25 evaluations of $f$, on equal panels.",
        start={"f": "e^x", "panels": 24},
        free="rule panels subintervals spacing view",
        goal=[error_below(1e-6), at_most("evaluations", 25)],
        hint="More trapezoids will not do. Look at the order of each rule, and at what one of its panels costs.",
        why="For a smooth $f$, a few wide panels of a high order beat many narrow ones of a low order.",
    ),
)
