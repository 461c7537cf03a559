"""Bring the bias of the linear fit about, and cure it."""

from explorer.model.challenges import Challenge
from explorer.model.goals import at_least, below, near

CHALLENGES = (
    Challenge(
        "half-the-radius",
        "Drag the five points until the linear fit has less than half the radius of the fit by distances.",
        start={"points": "[-4 0; -2 3; 0 4; 2 3.5; 4 0]"},
        free="points",
        goal=below(lambda it: it["radius"] / it["geometric_radius"], 0.5, "Ratio of the radii").even_if_estimated(),
        keep={"Keep five different points.": lambda it: len({*map(tuple, it.points.array)}) == len(it.points) == 5},
        hint="The fits agree when the points go far round a circle, or lie exactly on one. Deny them both.",
        why="The linear fit weighs each distance by about twice the radius, so on a flat arc a small circle is cheap.",
    ),
    Challenge(
        "quiet-arc",
        "An arc of 20° has the true radius 1. Fit it within 10%, with noise of at least 0.001.",
        start={"source": "arc", "arc": 20},
        free="noise",
        goal=[near("radius", 1, within=0.1), at_least(lambda it: it.noise, 0.001, "Noise")],
        hint="This arc rises only 0.015 above its chord. Compare the noise with that, and type small values.",
        why="The radius is read from how far the arc bulges, so the noise must be small beside the bulge.",
    ),
)
