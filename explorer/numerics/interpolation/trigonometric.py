"""Trigonometric interpolation (Example 2.3) at any angles: the real form, and the powers of eⁱᵗ."""

import numpy as np

from explorer.numerics.arrays import Array, Floats
from explorer.numerics.interpolation.hermite import all_but_one

_SAME_ANGLE = 1e-13


def repeated_angles(t: Floats) -> list[tuple[int, int]]:
    """The pairs of nodes that are a whole number of periods apart, the earlier one first."""
    gaps = t[:, None] - t
    same = (np.abs(np.sin(gaps / 2)) < _SAME_ANGLE * np.abs(gaps)) | (gaps == 0)
    return [(int(i), int(j)) for i, j in np.argwhere(np.triu(same, 1))]


def trigonometric(t: Floats, f: Floats, at: Floats) -> Floats:
    """Lagrange's formula with half-angle sines in place of differences (Gauss).

    For 2m + 1 nodes the frequencies go up to m. For 2m nodes a cosine fills the gap in each product, and of all the
    interpolants with frequencies up to m this gives the one whose last wave is smallest.
    """
    halves = (np.asarray(at)[..., None] - t) / 2
    cardinals = _cardinals(np.sin(halves), np.sin((t[:, None] - t) / 2))
    return np.asarray((cardinals * (1 if len(t) % 2 else np.cos(halves))) @ f)


def magnification(t: Floats, at: float) -> float:
    """About how much an error in the data, such as their rounding, can grow in the interpolant at this angle."""
    return float(np.abs(_cardinals(np.sin((at - t) / 2), np.sin((t[:, None] - t) / 2))).sum())


def waves(t: Floats, f: Floats) -> tuple[Floats, Floats]:
    """The weights of cos kt and of sin kt for k = 0 … m, from equally spaced samples. Mere rounding becomes 0."""
    count = len(t) // 2 * 2 + 1
    samples = trigonometric(t, f, 2 * np.pi * np.arange(count) / count)
    c = np.fft.rfft(samples) / count
    c[1:] *= 2
    return _cleaned(c.real, samples), _cleaned(-c.imag, samples)


def in_powers(t: Floats, f: Floats, at: Floats) -> Array:
    """a₀ + a₁eⁱᵗ + … + aₙeⁱⁿᵗ is a polynomial in z = eⁱᵗ, so Lagrange's formula on the unit circle gives it."""
    z, places = np.exp(1j * t), np.exp(1j * np.asarray(at))[..., None]
    return np.asarray(_cardinals(places - z, z[:, None] - z) @ f)


def powers(t: Floats, f: Floats) -> tuple[Floats, Floats]:
    """The real and imaginary parts of a₀ … aₙ, from equally spaced samples. Mere rounding becomes 0."""
    samples = in_powers(t, f, 2 * np.pi * np.arange(len(t)) / len(t))
    a = np.fft.fft(samples) / len(t)
    return _cleaned(a.real, samples), _cleaned(a.imag, samples)


def _cardinals(factors: Array, gaps: Array) -> Array:
    """For each j, the product of all factors but the j-th, over the same product at node j, whose factors are row j."""
    unit = np.exp(np.log(np.abs(gaps[gaps != 0])).mean()) if len(gaps) > 1 else 1.0  # Keeps the products in range.
    return np.asarray(all_but_one(factors / unit) / all_but_one(gaps / unit).diagonal())


def _cleaned(weights: Floats, samples: Array) -> Floats:
    return np.where(np.abs(weights) < 1e-13 * np.abs(samples).max(), 0.0, weights)
