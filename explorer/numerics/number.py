"""A number that remembers its exact value and how it was typed."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from explorer.numerics.arithmetic import EXACT, exact, to_float
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula, MissingConstants, context, precise
from explorer.numerics.formula.spelling import plain
from explorer.numerics.formula.tree import COMPARISONS, MAX_BITS, MAX_EXPONENT, bits, decimal_value
from explorer.numerics.formula.written import Written

_IRRATIONAL_DIGITS = 50
_SHORT_BITS = 64
_LONGEST = 20_000  # characters: room for any fraction within MAX_BITS
_NEVER_ZERO = ("exp", "gamma", "sech", "csch")
_DECIMAL = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]+|\.)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_RATIO = re.compile(r"([-+]?[0-9]+)/(0*[1-9][0-9]*)")
_SPECIAL = re.compile(r"([-+]?)\s*(?:np\.|math\.)?(inf|infinity|∞|nan)", re.IGNORECASE)
_OUT_OF_REACH = f"Use a number between 1e-{MAX_EXPONENT} and 1e{MAX_EXPONENT} in size, with fewer digits than that."


class Number(float):
    """The nearest double to a typed value. It compares and computes as that double. Make one with `read_number`."""

    __slots__ = ("_exact", "_is_rational", "_notices", "_text")
    _exact: Fraction | None
    _is_rational: bool
    _notices: tuple[str, ...]
    _text: str

    def __new__(cls, value: Any = 0) -> "Number":
        return read_number(value, finite=False)

    @property
    def has_exact(self) -> bool:
        """False for inf and nan themselves; true for 1e400, although its double is inf."""
        return self._exact is not None

    @property
    def exact(self) -> Fraction:
        """The typed value, to 50 digits where it is irrational."""
        if self._exact is None:
            raise InputError(f"Use a finite number: {self._text} has no exact value.")
        return self._exact

    @property
    def is_rational(self) -> bool:
        """Whether `exact` is the whole truth."""
        return self._is_rational

    @property
    def text(self) -> str:
        """Reads back to the same Number."""
        return self._text

    @property
    def notices(self) -> tuple[str, ...]:
        """Where it came from, if the user did not type it so."""
        return getattr(self, "_notices", ())

    def noted(self, notice: str) -> "Number":
        number = _number(float(self), self._exact, self._text, self._is_rational)
        number._notices = (notice,)
        return number

    def refined(self, value: Fraction, is_rational: bool) -> "Number":
        """The same text, with a better value than its first 50 digits gave."""
        return _number(to_float(value), value, self._text, is_rational)

    def __reduce__(self) -> tuple[Any, ...]:
        return _number, (float(self), self._exact, self._text, self._is_rational)


def read_number(value: Any, *, finite: bool = True) -> Number:
    """A number from text such as `0,5` or `pi/2`, or from a Python number. A float means its shortest repr."""
    number = _read(value)
    if finite and not math.isfinite(number):
        if number.has_exact:
            raise InputError("Use a number below 1.8e308 in size, the limit of double precision.")
        raise InputError(f"Use a finite number, not {number.text}.")
    return number


def read_with_constants(text: str, formula: Written) -> Number:
    """Such as RT/p, from the values that these letters have in the formula now."""
    values = ", ".join(f"{name} = {value}" for name, value in formula.constants)
    found = read_number(f"{text} where {values}")
    number = read_number(float(found))
    if found.is_rational and number.exact != found.exact and bits(found.exact) < _SHORT_BITS:
        number = read_number(found.exact)
    return number.noted(f"{text.strip()} was read as {float(number):.10g}, from the constants as they were then.")


def _number(double: float, value: Fraction | None, text: str, is_rational: bool = True) -> Number:
    number = float.__new__(Number, double)
    number._exact, number._text, number._is_rational = value, text, is_rational
    return number


def _read(value: Any) -> Number:
    if isinstance(value, Number):
        return value
    if isinstance(value, str):
        return _read_text(value)
    if isinstance(value, float):
        return _read_text(float.__repr__(value).removesuffix(".0"))
    if isinstance(value, np.floating | Decimal):
        return _read_text(str(value))
    if isinstance(value, int | np.integer | Fraction) and not isinstance(value, bool | np.timedelta64):
        return _read_ratio(exact(value))
    kind = "an empty value" if value is None else f"a value of type {type(value).__name__}"
    raise InputError(f"Give one real number, such as 0.5 or 1/3, not {kind}.")


def _read_ratio(ratio: Fraction) -> Number:
    if bits(ratio) > MAX_BITS:
        raise InputError(_OUT_OF_REACH)
    # Unlike int, Decimal writes out any number of digits.
    text = f"{Decimal(ratio.numerator)}/{Decimal(ratio.denominator)}".removesuffix("/1")
    return _number(to_float(ratio), ratio, text)


def _read_text(typed: str) -> Number:
    text = typed.strip().replace("−", "-")
    if not text:
        raise InputError("Type a number, such as 0.5 or 1/3.", position=0)
    if len(text) > _LONGEST:
        raise InputError(f"Shorten the number to at most {_LONGEST:,} characters.", position=_LONGEST)
    if _DECIMAL.fullmatch(text):
        text = text.replace(",", ".")
        if not isinstance(value := decimal_value(text), Fraction):
            raise InputError(_OUT_OF_REACH)
        return _number(float(text), value, text)
    if match := _RATIO.fullmatch(text):
        return _read_ratio(Fraction(int(Decimal(match[1])), int(Decimal(match[2]))))
    if match := _SPECIAL.fullmatch(plain(text).strip()):
        double = float(match[1] + match[2].replace("∞", "inf"))
        return _number(double, None, repr(double), is_rational=False)
    try:
        formula = Formula(typed)
        if formula.variable == "E":  # A number has no variable.
            formula = Formula("".join("e" if c == "E" else t for t, c in zip(typed, plain(typed), strict=True)))
    except MissingConstants as error:
        raise InputError(f"Give a number here, without {error.names[0]}.", position=error.position) from None
    except InputError as error:
        raise InputError(
            str(error).replace("Use a function", "Use a number, pi, a function"), position=error.position
        ) from None
    return _read_formula(formula)


def _read_formula(formula: Formula) -> Number:
    if not formula.is_constant:
        place = plain(formula.text).lower().rfind(formula.variable.lower())
        raise InputError(f"Give a number here, without {formula.variable}.", position=max(place, 0))
    if formula.is_equation or formula.tree.operator in COMPARISONS:
        raise InputError("Give one number here, not a comparison.", position=0)
    text = " ".join(formula.text.split())
    if (ratio := formula.steps[-1].ratio) is not None:
        return _number(to_float(ratio), ratio, text)
    value = formula.precise(0, EXACT.working_digits)
    if math.isnan(value):
        raise InputError("This has no real value; check its divisors, roots and logarithms.")
    mp = context(EXACT.working_digits)
    if not value and _underflows(formula):
        raise InputError(_OUT_OF_REACH)
    if mp.isinf(value) or not isinstance(size := decimal_value(mp.nstr(value, _IRRATIONAL_DIGITS)), Fraction):
        raise InputError(_OUT_OF_REACH)
    return _number(to_float(size), size, text, is_rational=False)


def _underflows(formula: Formula) -> bool:
    """Whether a value of 0 only stands for something too small, as that of exp(-1e6) does."""
    values, lost = precise.values(formula.steps, 0, EXACT.working_digits), list[bool]()
    for step, value in zip(formula.steps, values, strict=True):
        name, is_true_zero = step.node.operator, [not values[i] and not lost[i] for i in step.inputs]
        if name in ("*", "/", "^"):
            is_lost = not any(is_true_zero)
        else:
            is_lost = (
                name in _NEVER_ZERO or (name == "number" and step.ratio is None) or any(lost[i] for i in step.inputs)
            )
        lost.append(is_lost and not value)
    return lost[-1]
