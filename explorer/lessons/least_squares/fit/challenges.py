"""Find the best line by hand, overturn it with one point, and choose a basis."""

from explorer.model.challenges import Challenge
from explorer.model.goals import Attempt, below

_RISING = [[x, 1 + x / 2] for x in range(8)]


def _moves_one(it: Attempt) -> bool:
    points = it.points.array.tolist()
    return len(points) == len(_RISING) and sum(point in points for point in _RISING) >= len(_RISING) - 1


CHALLENGES = (
    Challenge(
        "by-hand",
        r"Drag your line until $\|r\|_2$ is below 3.6.",
        start={"points": "[0 1.2; 1 1.1; 2 2.9; 3 2.4; 4 4.3; 5 3.6; 6 5.4; 7 1.5]", "view": "hand"},
        free="guess",
        goal=below("guess_residual_norm", 3.6),
        hint="Shrink the total area of the squares. The largest square gains most from a small move.",
        why="Squaring makes a far point count for much, so the best line leaves the trend of the rest to approach it.",
    ),
    Challenge(
        "leverage",
        "Move one point, at a height from 0 to 5, so that the fitted line falls.",
        start={"points": _RISING},
        free="points at",
        goal=below(lambda it: it["coefficients"][1], 0, "Slope"),
        keep={
            "Keep eight points, and move only one.": _moves_one,
            "Keep the heights from 0 to 5.": lambda it: all(0 <= y <= 5 for y in it.points.array[:, 1]),
        },
        hint="Up and down is not enough. Think of a lever, and zoom out if you need room.",
        why="A point pulls on the slope in proportion to its distance from the mean of the $x_i$.",
    ),
    Challenge(
        "two-functions",
        r"Type a basis of two functions that brings $\|r\|_2$ below 0.3.",
        start={"points": "[0.5 8.1; 1 4.9; 1.5 4.1; 2 3.4; 3 3.1; 4 2.7; 6 2.5]", "basis": "1; x"},
        free="basis at",
        goal=below("residual_norm", 0.3),
        keep={"Use two functions, such as 1; x.": lambda it: len(it.basis) <= 2},
        hint="The heights level off near 2. What happens to the part above 2 when $x$ doubles?",
        why="A fit need be linear only in its coefficients, so the basis can have the shape of the data.",
    ),
)
