"""Which parameters share a table. The form asks this before any table is loaded."""

from explorer.model import kinds
from explorer.model.lesson import Lesson


def shares_table(lesson: type[Lesson], name: str) -> bool:
    """A and b do. But where A may be left out and b may not, b needs a table of its own."""
    declared = lesson.declared()
    is_system = name in ("A", "b") and {"A", "b"} <= declared.keys()
    return is_system and bool(kinds.placeholder(declared["b"]) or not kinds.placeholder(declared["A"]))
