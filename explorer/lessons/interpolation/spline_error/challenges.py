"""Use the order to predict, win it back for natural ends, and lose it to a rough f."""

from explorer.model.challenges import Challenge
from explorer.model.goals import at_least, at_most, below, near

CHALLENGES = (
    Challenge(
        "just-enough",
        "Bring the error below $10^{-9}$ with no node to spare.",
        free="n",
        goal=[below("max_error", 1e-9), at_most(lambda it: it.n, 53, "Nodes")],
        hint="By what factor must the error fall? Its fourth root tells how many times more pieces that takes.",
        why="The error falls like $h^4$, so 6.5 times as many pieces divide it by about 1800.",
    ),
    Challenge(
        "suit-natural-ends",
        "Find an $f$, other than a straight line, for which natural ends keep order 4 on [0, 1.5].",
        start={"boundary": "natural", "b": 1.5},
        free="f n k",
        goal=at_least(lambda it: it["orders"][0], 3.8, "Order of $S$").even_if_estimated(),
        hint="What do natural ends assume about the second derivative?",
        why="Natural ends set $S'' = 0$. That costs two orders, unless $f''$ is 0, or too small to show, at both ends.",
    ),
    Challenge(
        "order-one-and-a-half",
        "Find an $f$ for which the clamped spline has only order 1.5.",
        start={"a": -1},
        free="f n k",
        goal=near(lambda it: it["orders"][0], 1.5, 0.1, "Order of $S$").even_if_estimated(),
        hint="Order 4 needs four derivatives. Try $|x|$, and then something a little smoother.",
        why="Near a point where $f$ behaves like $|x|^{1.5}$, halving $h$ shrinks the whole picture by only $2^{1.5}$.",
    ),
)
