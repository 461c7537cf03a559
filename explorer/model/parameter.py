"""What every kind of parameter can do: read a value, print it, and say how it is shown."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, Generic, Self, TypedDict, TypeVar, Unpack, overload

T = TypeVar("T")

Changes = Mapping[str, Any]
"""New values by parameter name. Every gesture comes down to one of these."""


class Shown(TypedDict, total=False):
    when: Callable[[Any], bool]
    """Takes the lesson. The control is there only while this holds."""
    rare: bool
    """Folded away under "More"."""
    beside: bool
    """Shares a row, and its label, with the parameter declared before it."""
    wide: bool
    """A number that is often a long expression gets a whole row."""
    hint: str


class Parameter(ABC, Generic[T]):
    """Declared in the body of a lesson. Without a label it has no control, and only gestures change it."""

    name = ""

    def __init__(self, default: object, label: str = "", **shown: Unpack[Shown]) -> None:
        self.given_default = default
        self.label = label
        self.shown = shown

    @abstractmethod
    def parse(self, value: object) -> T:
        """From a Python value, typed text, or what `data` or `stored` gave. Raises InputError. T is hashable."""

    def text(self, value: T) -> str:
        """What one would type to get this value."""
        return str(value)

    def data(self, value: T) -> Any:
        """The value for JSON."""
        return self.text(value)

    def stored(self, value: T) -> Any:
        """`data`, and whatever else a saved lesson needs to come back whole."""
        return self.data(value)

    def notices(self, value: T) -> tuple[str, ...]:
        """What the user should know about how the value was read."""
        return ()

    @property
    def core(self) -> "Parameter[Any]":
        """The kind that reads typed values, where this one only wraps it."""
        return self

    @cached_property
    def default(self) -> T:
        return self.parse(self.given_default)

    def applies_to(self, lesson: object) -> bool:
        return "when" not in self.shown or self.shown["when"](lesson)

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, lesson: None, owner: type) -> Self: ...
    @overload
    def __get__(self, lesson: object, owner: type) -> T: ...
    def __get__(self, lesson: object, owner: type) -> Self | T:
        return self if lesson is None else vars(lesson)[self.name]
