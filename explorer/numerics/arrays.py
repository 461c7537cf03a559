"""Names for the array types that all layers pass around."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

Array = NDArray[Any]
"""Numbers of any arithmetic: a hardware dtype, or objects such as fractions."""

Scalar = Any
"""One number of any arithmetic. They share the ordinary operators but no base class."""

Function = Callable[[Floats], Floats]


def greatest(values: Floats) -> float:
    """`values.max()` in a third of the time, for the short arrays of a frame."""
    return values.item(values.argmax())


def least(values: Floats) -> float:
    return values.item(values.argmin())


def times_two_to(values: Any, powers: int | Array) -> Floats:
    """`ldexp` for doubles. For many of them a product, which gives the same, is several times quicker."""
    is_quick = np.size(values) > 1000 and np.max(np.abs(powers)) < 1000
    return np.asarray(values * np.ldexp(1.0, powers) if is_quick else np.ldexp(values, powers))
