"""The cache of runs, and the checks and notices that lessons of several chapters share."""

from collections.abc import Hashable
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from explorer.model.numerals import show
from explorer.model.scene import Notice
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula

_Run = TypeVar("_Run", bound=Hashable)


def kept(run: _Run) -> _Run:
    """An equal run from an earlier frame, with all that its cached properties have worked out."""
    return _earlier(run)  # type: ignore[no-any-return]


@lru_cache(maxsize=6)
def _earlier(run: Any) -> Any:
    return run


def require_interval(a: float | Fraction, b: float | Fraction, parameter: str = "b") -> None:
    if not a < b:
        raise InputError("The interval must run from left to right; make a less than b.", parameter=parameter)


def limit_notices(f: Formula, x: ArrayLike) -> list[Notice]:
    """Says so where the value of f at one of these places is a limit."""
    places = ", ".join(show(place) for place in f.limits_used(np.asarray(x, dtype=float))[:3])
    return [Notice("info", f"The formula has no value at $x$ = {places}, so its limit is used.")] if places else []
