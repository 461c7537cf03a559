"""The order belongs to the root as much as to the method."""

from explorer.model.challenges import Challenge
from explorer.model.goals import above, below

CHALLENGES = (
    Challenge(
        "order-three",
        "Find a start from which Newton’s method has order 3.",
        start={"f": "x^3 - 3x^2 + x + 1", "a": 2, "b": 3, "x0": 3, "x1": 2.8},
        free="x0 x1",
        goal=above(lambda it: it["orders"]["newton"], 2.8, "Newton’s order").even_if_estimated(),
        hint="The factor of $e_k^2$ holds $f''(x_*)$. At which root is the graph straightest?",
        why="At this root $f'' = 0$, so the term in $e_k^2$ drops out of the error, and that in $e_k^3$ leads.",
    ),
    Challenge(
        "order-one",
        "Find a start from which Newton’s method has only order 1.",
        start={"f": "x^4 - 2x^3 - 2x^2 + 6x - 3", "a": 1.5, "b": 2.2, "x0": 2.2, "x1": 2},
        free="x0 x1",
        goal=below(lambda it: it["orders"]["newton"], 1.1, "Newton’s order").even_if_estimated(),
        hint="The theorem on order 2 assumes something about $f'(x_*)$. Where does that fail?",
        why="At this double root $f' = 0$ too, so each step only halves the error.",
    ),
)
