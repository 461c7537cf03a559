"""The kinds of parameter. A lesson may subclass `Parameter` for another; it then gets a plain text field."""

import re
from collections.abc import Callable, Mapping
from typing import Any, Generic, TypeVar, Unpack

import numpy as np

from explorer.model.formula_kinds import AnyFormula as AnyFormula
from explorer.model.formula_kinds import Equation as Equation
from explorer.model.formula_kinds import Function as Function
from explorer.model.formula_kinds import PlaneEquation as PlaneEquation
from explorer.model.formula_kinds import WithConstants as WithConstants
from explorer.model.grid_kinds import LARGEST_ORDER as LARGEST_ORDER
from explorer.model.grid_kinds import MOST_POINTS as MOST_POINTS
from explorer.model.grid_kinds import GridKind as GridKind
from explorer.model.grid_kinds import Matrix as Matrix
from explorer.model.grid_kinds import Points as Points
from explorer.model.grid_kinds import Vector as Vector
from explorer.model.grid_kinds import require_distinct as require_distinct
from explorer.model.numerals import show
from explorer.model.parameter import Parameter, Shown
from explorer.numerics.arithmetic import Arithmetic, arithmetic_named
from explorer.numerics.errors import InputError
from explorer.numerics.number import Number, read_number

T = TypeVar("T")

_NAMED_NUMBER = re.compile(r"\s*(?:>>>? *)?(?:\\?[^\W\d]\w{0,7}(?:\{\w{1,3}\})?) *=(?!=)")


def _unnamed(value: object) -> object:
    """Without the `x =` of `x = 3.87`. Blanks take its place, so that a fault keeps its position."""
    if isinstance(value, str) and (name := _NAMED_NUMBER.match(value)):
        return " " * name.end() + value[name.end() :].rstrip("; ")
    return value


class Real(Parameter[Number]):
    """A number that remembers how it was typed. `slider` is the range of its slider, which typing may leave."""

    def __init__(
        self,
        default: float | str,
        label: str = "",
        *,
        low: float = -1e300,
        high: float = 1e300,
        slider: tuple[float, float] | None = None,
        log: bool = False,
        finite: bool = True,
        **shown: Unpack[Shown],
    ) -> None:
        super().__init__(default, label, **shown)
        self.low, self.high, self.slider, self.log, self.finite = low, high, slider, log, finite

    def parse(self, value: object) -> Number:
        number = read_number(_unnamed(value), finite=self.finite)
        if number < self.low:
            raise InputError(f"Give a number of at least {show(self.low)}.")
        if number > self.high:
            raise InputError(f"Give a number of at most {show(self.high)}.")
        return number

    def text(self, value: Number) -> str:
        is_round = value.text.endswith("000000") and value.text.lstrip("-").isdigit() and np.isfinite(value)
        if is_round and read_number(brief := f"{float(value):.5g}").exact == value.exact:
            return brief.replace("e+0", "e").replace("e+", "e")  # A narrow field would hide some of the zeros.
        return value.text.removesuffix(".0") if value.text[:-2].lstrip("-").isdigit() else value.text

    def notices(self, value: Number) -> tuple[str, ...]:
        return value.notices

    def data(self, value: Number) -> Any:
        is_plain = np.isfinite(value) and value.is_rational and value.exact == read_number(float(value)).exact
        return float(value) if is_plain else value.text


class Integer(Parameter[int]):
    """`slider` is the range of its slider: all of low…high unless given, and none if False."""

    def __init__(
        self,
        default: int,
        label: str = "",
        *,
        low: int,
        high: int,
        slider: tuple[int, int] | bool = True,
        **shown: Unpack[Shown],
    ) -> None:
        super().__init__(default, label, **shown)
        self.low, self.high = low, high
        self.slider = slider if isinstance(slider, tuple) else (low, high) if slider else None

    def parse(self, value: object) -> int:
        number = value if type(value) is int else read_number(_unnamed(value)).exact
        if number.denominator != 1 or not self.low <= number <= self.high:
            raise InputError(f"Give a whole number from {self.low:,} to {self.high:,}.")
        return int(number)

    def data(self, value: int) -> Any:
        return value


class Choice(Parameter[str]):
    """`options` maps each public word to its title."""

    def __init__(self, default: str, label: str, options: Mapping[str, str], **shown: Unpack[Shown]) -> None:
        super().__init__(default, label, **shown)
        self.options = options

    def parse(self, value: object) -> str:
        if (word := _option(value, self.options)) is None:
            raise InputError(f"Choose one of {', '.join(self.options)}.")
        return word


def _option(value: object, options: Mapping[str, str]) -> str | None:
    if not isinstance(value, str | int):
        return None
    typed = str(value).strip().casefold().replace("_", "-").replace(" ", "-")
    by_title = {title.casefold().replace(" ", "-"): word for word, title in options.items()}
    return (by_title | {word.casefold().replace("_", "-"): word for word in options}).get(typed)


class Switch(Parameter[bool]):
    def parse(self, value: object) -> bool:
        word = str(value).strip().lower()
        if word not in ("true", "on", "yes", "1", "false", "off", "no", "0"):
            raise InputError("Give on or off.")
        return word in ("true", "on", "yes", "1")

    def text(self, value: bool) -> str:
        return "on" if value else "off"

    def data(self, value: bool) -> Any:
        return value


class Precision(Parameter[Arithmetic]):
    """The arithmetic switch."""

    def __init__(self, default: str | int = "double", label: str = "Arithmetic", **shown: Unpack[Shown]) -> None:
        super().__init__(default, label, **shown)

    def parse(self, value: object) -> Arithmetic:
        return value if isinstance(value, Arithmetic) else arithmetic_named(str(value))


class _Names(tuple[str, ...]):
    def __contains__(self, name: object) -> bool:
        """A legend entry loses its ≈ when a proof arrives, and is still the same entry."""
        return isinstance(name, str) and any(name.removeprefix("≈ ") == own.removeprefix("≈ ") for own in self)


class Labels(Parameter[tuple[str, ...]]):
    """A set of names, typed with semicolons between them."""

    def parse(self, value: object) -> tuple[str, ...]:
        names = value.split(";;" if ";;" in value else ";") if isinstance(value, str) else value
        if not isinstance(names, list | tuple | set) or not all(isinstance(name, str) for name in names):
            raise InputError("Give a list of names.")
        return _Names(sorted({name.strip() for name in names} - {""}))

    def text(self, value: tuple[str, ...]) -> str:
        return ";;".join(value) + ";;" if any(";" in name for name in value) else "; ".join(value)

    def data(self, value: tuple[str, ...]) -> Any:
        return list(value)


class _Wrapper(Parameter[Any], Generic[T]):
    """Adds values of its own, each a word or None, to those of another kind."""

    def __init__(self, default: object, label: str, inner: Parameter[T], **shown: Unpack[Shown]) -> None:
        super().__init__(default, label, **shown)
        self.inner = inner

    @property
    def core(self) -> Parameter[Any]:
        core: Parameter[Any] = self.inner.core
        return core

    def text(self, value: Any) -> str:
        return value or "" if self._is_own(value) else self.inner.text(value)

    def data(self, value: Any) -> Any:
        return value if self._is_own(value) else self.inner.data(value)

    def stored(self, value: Any) -> Any:
        return value if self._is_own(value) else self.inner.stored(value)

    def notices(self, value: Any) -> tuple[str, ...]:
        return () if self._is_own(value) else self.inner.notices(value)

    @staticmethod
    def _is_own(value: object) -> bool:
        return value is None or isinstance(value, str)


class _Maybe(_Wrapper[T]):
    def __init__(self, inner: Parameter[T], empty: str, default: object) -> None:
        super().__init__(default, inner.label, inner, **inner.shown)
        self.empty = empty

    def parse(self, value: object) -> T | None:
        is_empty = value is None or (isinstance(value, str) and value.strip().lower() in ("", "none", self.empty))
        return None if is_empty else self.inner.parse(value)


def maybe(inner: Parameter[T], empty: str = "automatic", default: object = None) -> Parameter[T | None]:
    """`inner`, or None for an empty field, in which `empty` then stands in grey. The default of `inner` is unused."""
    return _Maybe(inner, empty, default)


def placeholder(parameter: Parameter[Any]) -> str:
    return parameter.empty if isinstance(parameter, _Maybe) else ""


class ChoiceOr(_Wrapper[T]):
    """One of some words, or the user's own value of another kind. `start(lesson)` gives the first such value."""

    def __init__(
        self,
        default: object,
        label: str,
        options: Mapping[str, str],
        inner: Parameter[T],
        start: Callable[[Any], object],
        own_title: str = "Mine",
        **shown: Unpack[Shown],
    ) -> None:
        super().__init__(default, label, inner, **shown)
        self.options, self.start, self.own_title = options, start, own_title

    def parse(self, value: object) -> str | T:
        try:
            return _option(value, self.options) or self.inner.parse(value)
        except InputError as error:
            if isinstance(value, str) and value.strip().isalpha():
                raise InputError(f"Choose one of {', '.join(self.options)}, or type your own. {error}") from None
            raise
