"""Ill-posed test problems whose solution is known, and noise for their data.

Shaw's and the gravity problem are the standard ones of P. C. Hansen's Regularization Tools.
"""

from dataclasses import dataclass

import numpy as np

from explorer.numerics.arrays import Floats

# With this seed the Mersenne Twister draws what `rand` does in a fresh MATLAB, in which the course is written.
_FIRST_SEED = 5489


@dataclass(frozen=True, eq=False)
class Problem:
    A: Floats
    x: Floats
    t: Floats | None = None
    """Where x samples a function, if it does."""

    @property
    def b(self) -> Floats:
        return self.A @ self.x


def vandermonde() -> Problem:
    """Example 5.5: a quintic through eleven points that crowd towards zero."""
    return Problem(np.vander(np.logspace(0, -10, 11), 6, increasing=True), np.ones(6))


def shaw(n: int) -> Problem:
    """Light that comes through a slit from the angle t, and is seen at the angle s."""
    s, t, h = _midpoints(-np.pi / 2, np.pi / 2, n)
    kernel = ((np.cos(s) + np.cos(t)) * np.sinc(np.sin(s) + np.sin(t))) ** 2
    return Problem(h * kernel, 2 * np.exp(-6 * (t - 0.8) ** 2) + np.exp(-2 * (t + 0.5) ** 2), t)


def gravity(n: int, depth: float = 0.25) -> Problem:
    """The pull at the surface of a buried line of mass."""
    s, t, h = _midpoints(0, 1, n)
    kernel = depth / (depth**2 + (s - t) ** 2) ** 1.5
    return Problem(h * kernel, np.sin(np.pi * t) + 0.5 * np.sin(2 * np.pi * t), t)


def blur(n: int, width: float = 0.05) -> Problem:
    """A box and a spike under a Gaussian blur."""
    s, t, h = _midpoints(0, 1, n)
    kernel = np.exp(-0.5 * ((s - t) / width) ** 2) / (width * np.sqrt(2 * np.pi))
    return Problem(h * kernel, (np.abs(t - 0.3) < 0.15) + np.maximum(0, 1.5 - 12 * np.abs(t - 0.72)), t)


def white_noise(b: Floats, level: float, seed: int) -> Floats:
    """Gaussian δb with ‖δb‖ = level·‖b‖."""
    direction = _generator(seed).standard_normal(len(b))
    return np.asarray(level * np.hypot.reduce(np.abs(b)) * (direction / np.linalg.norm(direction)))


def entrywise_noise(b: Floats, level: float, seed: int) -> Floats:
    """The course's δbᵢ = level·(½ − uᵢ)·bᵢ, with uniform uᵢ of two decimals, so that a draw can be written down."""
    return level * (0.5 - _generator(seed).random_sample(len(b)).round(2)) * b


def _generator(seed: int) -> np.random.RandomState:
    # Unlike default_rng, its stream is frozen, so a saved lesson keeps its noise.
    return np.random.RandomState(_FIRST_SEED + seed)


def _midpoints(a: float, b: float, n: int) -> tuple[Floats, Floats, float]:
    """The nodes of the midpoint rule as a column and as a row, and their spacing."""
    h = (b - a) / n
    t = a + h * (np.arange(n, dtype=np.float64) + 0.5)
    return t[:, None], t, h
