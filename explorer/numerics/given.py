"""What a caller of the library gives, checked and turned into doubles."""

from collections.abc import Callable, Collection
from numbers import Integral
from typing import Any

import numpy as np

from explorer.numerics.arithmetic import to_floats
from explorer.numerics.arrays import Floats, Function
from explorer.numerics.errors import InputError

_SHAPES = ("a real number", "a list of real numbers", "a matrix of real numbers, as rows of equal length")


def numbers(name: str, values: Any, dimensions: int, rows: int | None = None) -> Floats:
    """A new array of finite doubles: one number, a vector or a matrix."""
    try:
        array = None if np.iscomplexobj(values) else to_floats(values)
    except (TypeError, ValueError):
        array = None
    if array is None or array.ndim != dimensions or not array.size:
        raise InputError(f"Give {name} as {_SHAPES[dimensions]}.", parameter=name)
    if not np.isfinite(array).all():
        raise InputError(f"Give {name} without inf or nan.", parameter=name)
    if rows is not None and len(array) != rows:
        raise InputError(f"Give {name} the length {rows}, not {len(array)}.", parameter=name)
    return array


def real(name: str, value: Any) -> float:
    return float(numbers(name, value, 0))


def whole(name: str, value: Any, low: int, high: int) -> int:
    if not isinstance(value, Integral) or not low <= int(value) <= high:
        raise InputError(f"Give {name} as a whole number from {low:,} to {high:,}.", parameter=name)
    return int(value)


def choice(name: str, word: Any, words: Collection[str]) -> str:
    if not isinstance(word, str) or word not in words:
        raise InputError(f"There is no {name} {word!r}; choose from {', '.join(words)}.", parameter=name)
    return word


def function(name: str, f: Callable[[Any], Any]) -> Function:
    """For a number or an array, though f may take only one number. Where f raises a domain error, it gives nan."""
    if not callable(f):
        raise InputError(f"Give {name} as a function of one number, such as math.sin.", parameter=name)

    def value(x: float) -> float:
        try:
            y = f(float(x))
        except (ArithmeticError, ValueError):
            return np.nan
        if y is None or isinstance(y, str) or np.ndim(y):
            raise InputError(f"Make {name} return one number, not {y!r}.", parameter=name)
        return np.nan if np.iscomplexobj(y) else float(to_floats(y))

    return lambda x: np.reshape([value(point) for point in np.ravel(x)], np.shape(x))[()]
