"""Starts that end far away, or take long to decide."""

from explorer.model.challenges import Challenge
from explorer.model.goals import above, at_least, near

CHALLENGES = (
    Challenge(
        "farthest-root",
        "Start nearer to the root 1 than to any other, and reach −1.",
        start={"x0": 1.2, "zoom": 5},
        free="x0 zoom",
        goal=near("root", -1, within=0.001),
        keep={"Keep the start above 0.5.": lambda it: it.x0 > 0.5},
        hint="Which way does the tangent slope on either side of the dip?",
        why="Just left of the dip the tangent falls gently, so it meets the axis far to the left, beyond −1.",
    ),
    Challenge(
        "long-way",
        "Find a start between 0 and 0.5 that needs at least 12 steps to reach a root.",
        start={"x0": 0.3},
        free="x0 zoom",
        goal=at_least("iterations", 12),
        keep={
            "Keep the start between 0 and 0.5.": lambda it: 0 < it.x0 < 0.5,
            "The run must reach a root.": lambda it: it["root"] is not None,
        },
        hint="The strip is faint where many steps are needed. Magnify such a place.",
        why="Beside a border the iterates linger by a cycle, or meet a nearly level tangent and have far to come back.",
    ),
    Challenge(
        "distant-root",
        "Start between 0 and 3, and reach a root of the sine beyond 20.",
        start={"f": "sin(x)", "a": -1, "b": 7, "x0": 2.5, "zoom": 10},
        free="x0 zoom",
        goal=above("root", 20),
        keep={"Keep the start between 0 and 3.": lambda it: 0 <= it.x0 <= 3},
        hint="The step is $-f/f'$. Where is that large and positive?",
        why=r"Just right of $\pi/2$ the tangent is nearly level, so the first step jumps over many roots.",
    ),
)
