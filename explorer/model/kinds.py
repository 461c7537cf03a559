"""The kinds of parameter. A lesson may subclass `Parameter` for another; it then gets a plain text field."""

import json
import math
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from numbers import Rational
from typing import Any, Generic, TypeVar, Unpack

import numpy as np

from explorer.model.grid import Grid
from explorer.model.numerals import counted, show
from explorer.model.parameter import Parameter, Shown
from explorer.model.tabular import limits, read_grid, read_points_text
from explorer.numerics.arithmetic import Arithmetic, arithmetic_named
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.number import Number, read_number

T = TypeVar("T")

MOST_POINTS = limits.MAX_POINTS
LARGEST_ORDER = limits.MAX_SIDE


class Function(Parameter[Formula]):
    """A formula in x. `symbol` stands to the left of its typeset echo."""

    def __init__(self, default: str, label: str = "Function", *, symbol: str = "f(x)", **shown: Unpack[Shown]) -> None:
        super().__init__(default, label, **shown)
        self.symbol = symbol

    def parse(self, value: object) -> Formula:
        if isinstance(value, Formula):
            return value
        if isinstance(value, bool) or not isinstance(value, str | int | float):
            raise InputError("Give the formula as text, such as sin(x).")
        return Formula(str(value))

    def text(self, value: Formula) -> str:
        return value.text

    def notices(self, value: Formula) -> tuple[str, ...]:
        return tuple(value.notices)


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
        number = read_number(value, finite=self.finite)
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
        number = value if type(value) is int else read_number(value).exact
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


class Labels(Parameter[tuple[str, ...]]):
    """A set of names, typed with semicolons between them."""

    def parse(self, value: object) -> tuple[str, ...]:
        names = value.split(";;" if ";;" in value else ";") if isinstance(value, str) else value
        if not isinstance(names, list | tuple | set) or not all(isinstance(name, str) for name in names):
            raise InputError("Give a list of names.")
        return tuple(sorted({name.strip() for name in names} - {""}))

    def text(self, value: tuple[str, ...]) -> str:
        return ";;".join(value) + ";;" if any(";" in name for name in value) else "; ".join(value)

    def data(self, value: tuple[str, ...]) -> Any:
        return list(value)


class GridKind(Parameter[Grid]):
    """An array of numbers, which may also come from a file."""

    def parse(self, value: object) -> Grid:
        if isinstance(value, str) and value.startswith('{"names"'):
            with suppress(ValueError, RecursionError):
                value = json.loads(value)
        if isinstance(value, dict) and value.keys() == {"names", "rows"} and isinstance(value["names"], list):
            value = Grid(self._within_limits(value["rows"]), map(str, value["names"]))
        value = self._within_limits(value)
        return self.checked(self.read_text(value) if isinstance(value, str) else read_grid(value))

    def _within_limits(self, value: Any) -> Any:
        """Refuses by the shape alone, before any entry is copied."""
        if isinstance(value, Iterator):  # Such as zip(x, y). It may have no end.
            value = list(islice(value, limits.MAX_ENTRIES + 1))
        if math.prod(shape := _shape(value)) > limits.MAX_ENTRIES:
            self.check_shape(shape)
        return value.toarray() if hasattr(value, "toarray") else value

    def check_shape(self, shape: tuple[int, ...]) -> None:
        limits.check_matrix(math.prod(shape), 1)

    def read_text(self, text: str) -> Grid:
        return read_grid(text)

    def checked(self, grid: Grid) -> Grid:
        return grid

    def text(self, value: Grid) -> str:
        return value.text()

    def data(self, value: Grid) -> Any:
        return value.data()

    def stored(self, value: Grid) -> Any:
        return {"names": list(value.names), "rows": value.data()} if value.names else value.data()

    def notices(self, value: Grid) -> tuple[str, ...]:
        return value.notices


def _shape(value: Any, depth: int = 2) -> tuple[int, ...]:
    """Of an array, or of nested lists as far as their first entries tell."""
    if isinstance(shape := getattr(value, "shape", None), tuple):
        return shape
    if not depth or isinstance(value, str) or not isinstance(value, Sequence) or not value:
        return ()
    try:
        return len(value), *_shape(value[0], depth - 1)
    except OverflowError:
        return (sys.maxsize,)


class Points(GridKind):
    """One row a point, in the given order. With `distinct`, no two share their x."""

    def __init__(
        self,
        default: object,
        label: str = "Points",
        *,
        columns: tuple[str, ...] = ("x", "y"),
        fewest: int = 1,
        most: int = MOST_POINTS,
        distinct: bool = True,
        **shown: Unpack[Shown],
    ) -> None:
        super().__init__(default, label, **shown)
        self.columns, self.fewest, self.most, self.distinct = columns, fewest, most, distinct

    def read_text(self, text: str) -> Grid:
        return read_points_text(text, len(self.columns))

    def check_shape(self, shape: tuple[int, ...]) -> None:
        if shape[1:] != (len(self.columns),):
            names = ", ".join(self.columns)
            advice = f" These look like columns; zip({names}) makes rows of them."
            is_turned = len(shape) == 2 and shape[0] == len(self.columns) < shape[1]
            raise InputError(
                f"Give one row for each point, with {len(self.columns)} entries: {names}.{advice * is_turned}"
            )
        if shape[0] > self.most:
            raise InputError(f"This lesson takes at most {self.most:,} points; there are {shape[0]:,}.")

    def checked(self, grid: Grid) -> Grid:
        if len(grid) < self.fewest:
            raise InputError(f"Give at least {counted(self.fewest, 'point')}; there are {len(grid)}.")
        self.check_shape(grid.shape)
        if self.distinct:
            require_distinct(grid.array[:, 0])
        return grid


def require_distinct(x: Any) -> None:
    ordered = np.sort(x)
    if len(repeated := ordered[1:][ordered[1:] == ordered[:-1]]):
        raise InputError(f"The node x = {show(repeated[0], 15)} is repeated; move or remove one of the two.")


class Matrix(GridKind):
    """At most `largest` × `largest`, or as many entries in another shape."""

    def __init__(
        self, default: object, label: str, *, square: bool = False, largest: int = LARGEST_ORDER, **shown: Unpack[Shown]
    ) -> None:
        super().__init__(default, label, **shown)
        self.square, self.largest = square, largest

    def parse(self, value: object) -> Grid:
        return super().parse([value] if isinstance(value, Rational | float) else value)

    def checked(self, grid: Grid) -> Grid:
        if grid.shape == (1,):
            return Grid([grid])
        if len(grid.shape) != 2 or 0 in grid.shape:
            raise InputError("Give a matrix by its rows, such as [1 2; 3 4].")
        m, n = grid.shape
        if m * n > self.largest**2:
            limit = f"{self.largest}×{self.largest}"
            raise InputError(f"A matrix here may be {limit}, or have as many entries; this one is {m}×{n}.")
        if self.square and m != n:
            raise InputError(f"The matrix must be square; this one is {m}×{n}.")
        return grid


class Vector(GridKind):
    """A list of numbers, typed as a row or as a column."""

    def __init__(
        self, default: object, label: str, *, fewest: int = 1, most: int = LARGEST_ORDER**2, **shown: Unpack[Shown]
    ) -> None:
        super().__init__(default, label, **shown)
        self.fewest, self.most = fewest, most

    def parse(self, value: object) -> Grid:
        if isinstance(value, str) and not value.strip("[] "):
            value = []
        return super().parse([value] if isinstance(value, Rational | float) else value)

    def checked(self, grid: Grid) -> Grid:
        if len(grid.shape) == 2 and min(grid.shape) > 1:
            raise InputError("Give one row or one column of numbers, such as [1 2 3].")
        grid = grid.flattened()
        if not self.fewest <= len(grid) <= self.most:
            wanted = f"{self.most:,}" if self.fewest == self.most else f"from {self.fewest} to {self.most:,}"
            raise InputError(f"Give {wanted} numbers, not {len(grid):,}.")
        return grid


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
