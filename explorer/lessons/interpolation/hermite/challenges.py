"""Steep tangents bend a cubic back, and a node belongs where f is hardest."""

from explorer.lessons.interpolation.kept_points import spanning
from explorer.model.challenges import Challenge
from explorer.model.goals import below

CHALLENGES = (
    Challenge(
        "fall-between",
        "The data rise, and so do both tangents. Turn the tangents until $H$ falls in the middle all the same.",
        start={"points": "[0 0 0.5; 4 2 0.5]", "at": 2},
        free="points view written cell",
        goal=below("slope", 0),
        keep={
            "Leave the two points where they are.": lambda it: it.points.array[:, :2].tolist() == [[0, 0], [4, 2]],
            "Give each a rising tangent, and no more.": lambda it: (
                it.points.shape == (2, 3) and (it.points.array[:, 2] > 0).all()
            ),
        },
        hint="The mean of $H'$ is the slope of the chord, whatever the tangents do.",
        why="In the middle $H' = (6s - m_1 - m_2)/4$, for the chord’s slope $s$ and the tangents’ $m_1$ and $m_2$.",
    ),
    Challenge(
        "place-the-node",
        r"Slide the middle node until the two cubic pieces miss $\ln x$ by less than 0.036.",
        start={"f": "ln x", "nodes": "1, 5.5, 10", "at": 8, "view": "error", "piecewise": True},
        free="points nodes written cell",
        goal=below("max_error", 0.036),
        keep={
            "Keep three nodes, with the outer ones at 1 and 10.": spanning(3, 1, 10),
            "Give no derivative beyond the first.": lambda it: it.points.shape[1] == 3,
        },
        hint="The error has two humps. Make them equally tall.",
        why="A piece errs by up to $h^4 \\max|f^{(4)}|/384$, so it must be short where $f^{(4)}$ is large.",
    ),
)
