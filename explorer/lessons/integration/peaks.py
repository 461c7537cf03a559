"""A range for an integrand that holds its narrow peaks too."""

from functools import lru_cache

import numpy as np

from explorer.lessons.common import spread
from explorer.lessons.integration.common import heights
from explorer.model.marks import Range
from explorer.numerics.formula import Formula
from explorer.numerics.integration.reference import reference


@lru_cache(maxsize=64)
def heights_with_peaks(f: Formula, a: float, b: float) -> Range:
    true = reference(f, a, b)
    if true.status != "sure" or true.singularities:
        return heights(f, a, b)
    x = np.linspace(true.edges[:-1], true.edges[1:], 17).ravel()
    return spread(np.append(np.clip(f(x), -1e300, 1e300), 0))
