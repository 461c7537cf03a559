"""Where to put n nodes in [a, b]."""

import numpy as np

from explorer.numerics.arrays import Floats


def equidistant_nodes(a: float, b: float, n: int) -> Floats:
    """xᵢ = a + (i − 1)h with h = (b − a)/(n − 1). A single node stands in the middle."""
    if n == 1:
        return np.array([(a + b) / 2])
    i = np.arange(1.0, n + 1)
    x = (a * (n - i) + b * (i - 1)) / (n - 1)  # Unlike multiples of a rounded h, this is symmetric.
    x[0], x[-1] = a, b
    return x


def chebyshev_nodes(a: float, b: float, n: int) -> Floats:
    """xᵢ = (a + b)/2 + (a − b)/2 · cos((2i − 1)π/(2n)), which make max |ω| as small as it can be."""
    i = np.arange(1.0, n + 1)
    cosines = np.sin((n - (2 * i - 1)) * np.pi / (2 * n))  # As a sine, it is symmetric and exactly 0 in the middle.
    x: Floats = (a + b) / 2 + (a - b) / 2 * cosines
    return x


FAMILIES = {"equidistant": equidistant_nodes, "chebyshev": chebyshev_nodes}
