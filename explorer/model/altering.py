"""Changed copies of the parts of a scene, which a frame makes by the dozen."""

from typing import TypeVar

T = TypeVar("T")


def altered(original: T, /, **changes: object) -> T:
    """A quick `dataclasses.replace`, for a class with no `__post_init__` and no cached property of what changes."""
    copy = object.__new__(type(original))
    vars(copy).update(vars(original), **changes)
    return copy
