"""An immutable array of numbers that remembers what was typed."""

import math
import re
import sys
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import repeat
from operator import is_not
from typing import Any

import numpy as np

from explorer.numerics.arithmetic import DOUBLE, Arithmetic
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.errors import InputError
from explorer.numerics.number import Number, read_number
from explorer.numerics.progress import checkpoint

Typed = str | Number | None
"""What a double does not tell: a long decimal, any other number as typed, or None where its shortest repr will do."""

_DECIMAL = re.compile(r"[-+]?(?:[0-9]{1,99}(?:\.[0-9]{0,99})?|\.[0-9]{1,99})(?:[eE][-+]?[0-9]{1,3})?")
_SAFE_DIGITS = sys.float_info.dig
_FEW = 64


class Grid:
    """A 1-D or 2-D array of finite numbers. Equal grids have the same exact values and the same names."""

    def __init__(self, values: Any, names: Iterable[str] = (), notices: Iterable[str] = ()) -> None:
        self._fill(*((values._array, values._typed) if isinstance(values, Grid) else _read(values)), names, notices)

    def _fill(self, array: Floats, typed: Array | None, names: Iterable[str], notices: Iterable[str]) -> None:
        self._array = np.ascontiguousarray(array) + 0.0  # A copy, in which -0 is 0, so that equal grids hash alike.
        self._array.flags.writeable = False
        self._typed = typed if typed is not None and any(map(is_not, typed.flat, repeat(None))) else None
        self._names, self._notices = tuple(names), tuple(notices)
        self._side: Grid | None = None
        width = array.shape[1] if array.ndim == 2 else 1
        if self._names and len(self._names) != width:
            raise InputError(f"Give one name for each column: there are {width}, not {len(self._names)}.")

    @staticmethod
    def _of(array: Floats, typed: Array | None, names: Iterable[str]) -> "Grid":
        grid = Grid.__new__(Grid)
        grid._fill(array, typed, names, ())
        return grid

    @staticmethod
    def of_parts(array: Floats, typed: Array, names: Iterable[str] = ()) -> "Grid":
        """From cells of `parts`, without reading them again."""
        return Grid._of(array, typed, names)

    def parts(self) -> tuple[Floats, Array]:
        """The doubles, and what was typed for each. Neither may be written to."""
        return self._array, self._all_typed()

    @property
    def array(self) -> Floats:
        """The nearest doubles, read-only."""
        return self._array

    @property
    def shape(self) -> tuple[int, ...]:
        return self._array.shape

    @property
    def names(self) -> tuple[str, ...]:
        """One name a column, or none at all."""
        return self._names

    @property
    def notices(self) -> tuple[str, ...]:
        """What the reader left out. No part of equality, and dropped on editing."""
        return self._notices

    @property
    def side(self) -> "Grid | None":
        """The b of this A, or the weights of these points, until a lesson takes both. No part of equality."""
        return self._side

    def with_side(self, side: "Grid") -> "Grid":
        if side.array.size != len(self):
            raise InputError(f"A has {len(self)} rows but b has {side.array.size} entries; give one for each row.")
        system = Grid(self, self.names, self.notices)
        system._side = side.flattened()
        return system

    @cached_property
    def exact(self) -> Array:
        """The typed values as fractions, read-only. A plain float means its shortest repr."""
        exact = np.empty(self._array.size, dtype=object)
        for k, (value, typed) in enumerate(self._entries()):
            if k % 4096 == 0:
                checkpoint()
            exact[k] = _number(value, None).exact if typed is None and len(exact) <= _FEW else _exact(value, typed)
        exact.flags.writeable = False
        return exact.reshape(self.shape)

    @property
    def is_plain(self) -> bool:
        """Whether each entry is the shortest repr of its double."""
        return self._typed is None

    @cached_property
    def is_rational(self) -> bool:
        typed = [] if self._typed is None else self._typed.ravel().tolist()
        return set(map(type, typed)) <= {str, type(None)} or all(map(_is_rational, typed))

    @cached_property
    def has_fractions(self) -> bool:
        """Whether any entry was typed as one."""
        entries = () if self._typed is None else self._typed.flat
        return any(isinstance(typed, Number) and typed.is_rational and "/" in typed.text for typed in entries)

    def rounded(self, arithmetic: Arithmetic) -> Array:
        """A fresh writable array, each entry rounded once from its typed value."""
        return self._array.copy() if arithmetic == DOUBLE else arithmetic.array(self.exact.copy())

    def entry(self, *index: int) -> Number:
        typed = None if self._typed is None else self._typed[index]
        return typed if isinstance(typed, Number) else _number(float(self._array[index]), typed)

    def with_entry(self, index: int | tuple[int, ...], value: Any) -> "Grid":
        array, (double, extra) = self._array.copy(), _read_entry(value)
        array[index] = double
        if self._typed is None and extra is None:
            return self._of(array, None, self.names)
        typed = self._all_typed().copy()
        typed[index] = extra
        return self._of(array, typed, self.names)

    def with_row(self, i: int, values: Any) -> "Grid":
        """Replace row i; in a 1-D grid a row is one number."""
        row = self._row(values)
        array = self._array.copy()
        array[i] = row._array[0]
        if self._typed is None and row._typed is None:
            return self._of(array, None, self.names)
        typed = self._all_typed().copy()
        typed[i] = row._all_typed()[0]
        return self._of(array, typed, self.names)

    def inserted(self, i: int, values: Any) -> "Grid":
        """Add a row before row i."""
        row = self._row(values)
        array, typed = self._array, self._all_typed()
        return self._of(
            np.concatenate([array[:i], row._array, array[i:]]),
            np.concatenate([typed[:i], row._all_typed(), typed[i:]]),
            self.names,
        )

    def without_row(self, i: int) -> "Grid":
        return self.take(np.delete(np.arange(len(self)), i))

    def take(self, row_indices: Sequence[int] | Array) -> "Grid":
        return self._part(np.asarray(row_indices, dtype=np.intp), self.names)

    def column(self, j: int) -> "Grid":
        return self._part((slice(None), j), [self.names[j]] if self.names else [])

    def transposed(self) -> "Grid":
        return self._of(self._array.T, None if self._typed is None else self._typed.T, ())

    def mirrored(self) -> "Grid":
        """The symmetric matrix with the same upper triangle."""
        i, j = np.indices(self.shape)
        return self._part((np.minimum(i, j), np.maximum(i, j)), self.names)

    def flattened(self) -> "Grid":
        """All entries in one dimension, row by row. The same data, so the notices stay."""
        typed = None if self._typed is None else self._typed.ravel()
        flat = self._of(self._array.ravel(), typed, self.names if len(self.names) == 1 else ())
        flat._notices = self.notices
        return flat

    def text(self) -> str:
        """`[1 2; 3 4]` or `[1 2 3]`, which reads back the same."""
        data, word = (self._array.tolist(), _plain_word) if self._typed is None else (self.data(), _word)
        rows = data if self._array.ndim == 2 else [data]
        return "[" + "; ".join(" ".join(map(word, row)) for row in rows) + "]"

    def data(self) -> list[Any]:
        """Nested lists for JSON, which read back the same. Strings stand only where a float would lose something."""
        data, is_whole = self._array.astype(object), (self._array == np.rint(self._array)) & (abs(self._array) < 2**53)
        data[is_whole] = self._array[is_whole].astype(np.int64)
        if self._typed is not None:
            is_typed = np.fromiter(map(is_not, self._typed.flat, repeat(None)), bool).reshape(self.shape)
            data[is_typed] = np.array([_datum(0.0, typed) for typed in self._typed[is_typed]], dtype=object)
        return list(data.tolist())

    def __len__(self) -> int:
        return len(self._array)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Grid):
            return NotImplemented
        if self is other:
            return True
        if (self.names, self.shape) != (other.names, other.shape) or np.count_nonzero(self._array != other._array):
            return False
        return (self._typed is None and other._typed is None) or all(
            a is b or (_exact(value, a) == _exact(value, b) and spelling(a) == spelling(b))
            for (value, a), b in zip(self._entries(), other._all_typed().flat, strict=True)
        )

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        return f"Grid({self.text() if self._array.size <= 144 else '×'.join(map(str, self.shape)) + ' entries'})"

    @cached_property
    def _hash(self) -> int:
        return hash((self.shape, self.names, self._array.tobytes()))

    def _all_typed(self) -> Array:
        return np.empty(self.shape, dtype=object) if self._typed is None else self._typed

    def _entries(self) -> Iterable[tuple[float, Typed]]:
        return zip(self._array.ravel().tolist(), self._all_typed().flat, strict=True)

    def _part(self, index: Any, names: Iterable[str]) -> "Grid":
        return self._of(self._array[index], None if self._typed is None else self._typed[index], names)

    def _row(self, values: Any) -> "Grid":
        row = Grid([values])
        if row.shape[1:] != self.shape[1:]:
            raise InputError(f"A row here has {math.prod(self.shape[1:])} entries, not {row._array.size}.")
        return row


def _exact(value: float, typed: Typed) -> Fraction:
    return typed.exact if isinstance(typed, Number) else Fraction(Decimal(typed or repr(value)))


def _is_rational(typed: Typed) -> bool:
    return not isinstance(typed, Number) or typed.is_rational


def spelling(number: Typed) -> str:
    """What tells irrational numbers apart whose first 50 digits agree. Empty for a rational one."""
    if not isinstance(number, Number) or number.is_rational:
        return ""
    text = "".join(number.text.split())
    while text.startswith("+(") and text.endswith(")"):
        text = text[2:-1]
    return text


def _datum(value: float, typed: Typed) -> int | float | str:
    if typed is None:
        return int(value) if value.is_integer() and abs(value) < 2**53 else value
    return typed.text if isinstance(typed, Number) else typed


@lru_cache(maxsize=4 * _FEW)
def _number(value: float, typed: str | None) -> Number:
    """A drag leaves most entries as they were."""
    return read_number(_datum(value, typed))


@lru_cache(maxsize=1024)
def _plain_word(value: float) -> str:
    return str(_datum(value, None))


def _word(datum: int | float | str) -> str:
    """Brackets keep an entry such as `1 + pi` in one piece."""
    return f"+({datum})" if isinstance(datum, str) and re.search(r"[\s,;]|^[(\[{]", datum) else str(datum)


def _read_entry(value: Any) -> tuple[float, Typed]:
    # Plain floats and decimals fill large tables, so they avoid the cost of a Number.
    if type(value) is float and math.isfinite(value):
        return value, None
    if type(value) is int and abs(value) < 2**53:
        return float(value), None
    if type(value) is str and _DECIMAL.fullmatch(value):
        double = float(value)
        if sys.float_info.min <= abs(double) < math.inf:
            return double, None if len(value) <= _SAFE_DIGITS or value == repr(double) else value
        if not value.lower().partition("e")[0].strip("+-0."):
            return 0.0, None
    if isinstance(value, complex | np.complexfloating):
        raise InputError(f"{value} is complex; use real numbers.")
    if isinstance(value, np.generic):
        return _read_entry(float(value) if isinstance(value, np.floating) else value.item())
    if isinstance(value, Decimal):
        return _read_entry(str(value))
    if not isinstance(value, str | int | float | Fraction):
        raise InputError(f"Expected a number, not {'an empty entry' if value is None else type(value).__name__}.")
    number = value if isinstance(value, Number) else read_number(value)
    double = float(number)
    if not math.isfinite(double):
        raise InputError("Every entry must be a finite number.")
    is_typed_fraction = isinstance(value, str | Number) and "/" in number.text
    is_plain = number.is_rational and number.exact == _exact(double, None) and not is_typed_fraction
    return double, None if is_plain else number


def _is_row(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, list | tuple | Grid | Sequence) and not isinstance(value, str | bytes)


def _read(values: Any) -> tuple[Floats, Array | None]:
    if hasattr(values, "__array__"):
        if type(values) is not np.ndarray and np.ma.is_masked(values):  # type: ignore[no-untyped-call, unused-ignore]
            raise InputError("Some entries are masked; fill them in or leave their rows out.")
        values = np.asarray(values)
        if values.ndim not in (1, 2):
            raise InputError(f"Give a list of numbers or of rows, not an array of {values.ndim} dimensions.")
        if values.dtype.kind in "biuf":
            array = values.astype(np.float64)
            if np.all(np.abs(array) < (math.inf if values.dtype.kind == "f" else 2**53)):
                return array, None
        values = values.tolist()
    if not _is_row(values):
        raise InputError("Give a list of numbers or of rows, such as [1 2; 3 4].")
    nested = len(values) > 0 and _is_row(values[0])
    width = len(values[0]) if nested else 1
    doubles: list[float] = []
    typed: list[Typed] = []
    for i, row in enumerate(values, start=1):
        if i % 2048 == 0:
            checkpoint()
        if not nested or not _is_row(row):
            row = [row]
        if len(row) != width:
            count = f"{len(row)} {'entry' if len(row) == 1 else 'entries'}"
            raise InputError(f"Row {i} has {count} but row 1 has {width}; make all rows equally long.")
        for j, value in enumerate(row.data() if isinstance(row, Grid) else row, start=1):
            try:
                double, extra = _read_entry(value)
            except InputError as error:
                raise InputError(f"Row {i}, entry {j}: {error}" if nested else f"Entry {i}: {error}") from None
            doubles.append(double)
            typed.append(extra)
    shape = (len(values), width) if nested else (len(values),)
    return np.array(doubles, dtype=np.float64).reshape(shape), np.array(typed, dtype=object).reshape(shape)
