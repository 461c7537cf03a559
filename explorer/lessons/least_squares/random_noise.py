"""The seed of simulated noise, and the button that draws anew."""

from collections.abc import Callable
from typing import Any

from explorer.model.kinds import Integer
from explorer.model.scene import Action

_LAST_SEED = 10**9


def noise_seed(when: Callable[[Any], bool]) -> Integer:
    return Integer(0, "Seed of the noise", low=0, high=_LAST_SEED, slider=False, when=when, rare=True)


def new_noise(seed: int, used: int = 1) -> Action:
    """Moves past the seeds that the picture has used."""
    return Action("New noise", {"seed": (seed + used) % (_LAST_SEED + 1)})
