"""Find the natural ends by their energy, and spend nodes where f needs them."""

from explorer.lessons.interpolation.kept_points import spanning
from explorer.model.challenges import Challenge
from explorer.model.goals import below

CHALLENGES = (
    Challenge(
        "least-bending",
        "Turn the two end slopes until the bending energy is below 9.6.",
        start={"boundary": "clamped", "points": "[0 2; 2 4; 3 3; 5 0; 7 2]", "slopes": "[-1 -1]"},
        free="slopes view at compare",
        goal=below("bending_energy", 9.6),
        hint="Turn one end at a time, and watch $S''$ at that end as the energy falls.",
        why="The energy is least when $S'' = 0$ at both ends. That is the natural spline: a lath that nobody clamps.",
    ),
    Challenge(
        "spend-six-nodes",
        r"Type 6 nodes from 0 to 4, under “More”, so that the spline misses $\sqrt{x}$ by less than 0.09.",
        start={"f": "sqrt(x)", "nodes": "0, 0.8, 1.6, 2.4, 3.2, 4"},
        free="nodes points n view at compare",
        goal=below("max_error", 0.09),
        keep={"Keep six nodes, with the outer ones at 0 and 4.": spanning(6, 0, 4)},
        hint="Where is the error? Let the gaps grow steadily from there.",
        why="A spline’s error is mostly local. It needs short pieces only where $f$ bends sharply.",
    ),
)
