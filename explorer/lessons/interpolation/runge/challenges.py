"""Cure the phenomenon, improve on the cure, and tell it from rounding."""

from explorer.model.challenges import Challenge
from explorer.model.goals import above, below

CHALLENGES = (
    Challenge(
        "eleven-nodes",
        "Place 11 nodes so that the error is below 0.11.",
        free="nodes view at",
        goal=below("max_error", 0.11),
        keep={"Keep 11 nodes.": lambda it: len(it.x) == 11},
        hint="The error is largest near the ends, and small in the middle. Where are nodes needed, and where to spare?",
        why=r"Nodes that crowd towards the ends keep $|\omega|$ small there, where equal spacing lets it grow.",
    ),
    Challenge(
        "beat-chebyshev",
        "Beat Chebyshev: move his 6 nodes until the error for $|x|$ is below 0.13.",
        start={"f": "|x|", "a": -1, "b": 1, "nodes": "chebyshev", "n": 6},
        free="nodes view at",
        goal=below("max_error", 0.13),
        keep={"Keep 6 nodes.": lambda it: len(it.x) == 6},
        hint="Find the tallest hump of the error. A hump shrinks when the nodes on its two sides come closer.",
        why=r"Chebyshev’s nodes make $\max|\omega|$ least, but the error has a second factor, which depends on $f$.",
    ),
    Challenge(
        "spoil-exp",
        "In theory more nodes only help for $e^x$. Add nodes until the error exceeds $10^{-8}$.",
        start={"f": "e^x", "a": -1, "b": 1},
        free="n view at",
        goal=above("max_error", 1e-8).even_if_estimated(),  # Rounding errors are measured, not proven.
        keep={"Keep at least 11 nodes.": lambda it: it.n >= 11},
        hint="The error falls at first. Go on, and watch the Lebesgue constant.",
        why="This is rounding: the data are off by about $10^{-16}$, and the Lebesgue constant magnifies that.",
    ),
)
