"""The cache of runs, so that stepping does not compute again."""

from collections.abc import Hashable
from functools import lru_cache
from typing import Any, TypeVar

_Run = TypeVar("_Run", bound=Hashable)


def kept(run: _Run) -> _Run:
    """An equal run from an earlier frame, with all that its cached properties have worked out."""
    return _earlier(run)  # type: ignore[no-any-return]


@lru_cache(maxsize=6)
def _earlier(run: Any) -> Any:
    return run
