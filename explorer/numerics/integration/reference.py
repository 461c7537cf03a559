"""The value against which the rules are measured."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from explorer.numerics.formula import Formula
from explorer.numerics.integration.gauss import gauss_legendre


@dataclass(frozen=True)
class Reference:
    value: float
    error: float
    status: Literal["sure", "unsure", "divergent", "undefined"]
    reason: str = ""
    """A whole sentence, unless the status is sure."""


@lru_cache(maxsize=256)
def reference(f: Formula, a: float, b: float) -> Reference:
    t, w = gauss_legendre(16)
    low, high, value = np.array([float(a)]), np.array([float(b)]), 0.0
    with np.errstate(all="ignore"):
        for _ in range(200):
            middle = (low + high) / 2
            left, right = np.array([low, low, middle]), np.array([high, middle, high])
            y = f(((left + right) / 2)[..., None] + ((right - left) / 2)[..., None] * t)
            if np.isnan(y).any():
                return Reference(np.nan, np.inf, "undefined", "The function is undefined in part of the interval.")
            q = y @ w * (right - left) / 2
            done = np.abs(q[0] - q[1] - q[2]) <= 1e-15 * (abs(value) + np.abs(q[1:]).sum())
            value += float(q[1:, done].sum())
            low, high = left[1:, ~done].ravel(), right[1:, ~done].ravel()
            if not 0 < low.size < 2000:
                break
    if low.size:
        return Reference(value, np.inf, "unsure", "Subdivision does not settle on a value.")
    return Reference(value, 1e-15 * abs(value), "sure")
