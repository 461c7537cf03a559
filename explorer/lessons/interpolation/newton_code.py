"""What the Code panel shows and runs for a polynomial that comes from Newton's table."""

from collections.abc import Callable
from typing import Any

from explorer.model.listing import Call
from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.interpolation.divided_differences import difference_columns
from explorer.numerics.interpolation.horner import horner_brackets, multiplied_out

Code = tuple[tuple[Callable[..., Any], ...], Call]

_TABLE = "a = [column[0] for column in difference_columns(x, f)]\n"
_POWERS = "*_, a = multiplied_out(a, x)\n"
_NESTED = '*_, p = horner_brackets({})\nprint("coefficients:", *a)\nprint("p(at) =", p)'


def newton_code(x: Array, f: Array, at: Scalar, *, monomial: bool = False) -> Code:
    code = (difference_columns, multiplied_out, horner_brackets) if monomial else (difference_columns, horner_brackets)
    text = _POWERS + _NESTED.format("a, at") if monomial else _NESTED.format("a, at, x")
    return code, Call(_TABLE + text, x=x, f=f, at=at)
