"""Arithmetic on truncated power series, for many points at once.

Row k of a series holds the coefficients of t^k, with a column for each point. Rows that are left out are zero, and
`n` is the number of rows wanted. The first row of a function's result is given to it as `value`.
"""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from explorer.numerics.arithmetic import to_float
from explorer.numerics.arrays import Floats
from explorer.numerics.formula.doubles import FUNCTIONS, special
from explorer.numerics.formula.tree import COMPARISONS, OF_RECIPROCAL, RECIPROCAL_OF
from explorer.numerics.progress import checkpoint

_LARGEST_PRODUCT_POWER = 64
_LOGARITHM_BASES = {"ln": math.e, "log10": 10, "log2": 2, "log1p": math.e}


def padded(a: Floats, n: int) -> Floats:
    """A copy with exactly n rows."""
    result = np.zeros((n, a.shape[1]))
    result[: len(a)] = a[:n]
    return result


def add(a: Floats, b: Floats) -> Floats:
    result = padded(a, max(len(a), len(b)))
    result[: len(b)] += b
    return result


def multiply(a: Floats, b: Floats, n: int) -> Floats:
    result = np.empty((min(n, len(a) + len(b) - 1), a.shape[1]))
    if min(len(a), len(b)) == 1:
        return a[:n] * b[:n]
    for k in range(len(result)):
        result[k] = _convolved(a, b, k, max(0, k - len(b) + 1))
    return result


def divide(a: Floats, b: Floats, n: int) -> Floats:
    if len(b) == 1:
        return a[:n] / b
    q = padded(a, n)
    for k in range(n):
        q[k] = (q[k] - _convolved(b, q, k)) / b[0]
    return q


def power(u: Floats, p: float, value: Any, n: int) -> Floats:
    """u^p for a constant p."""
    if p.is_integer() and 0 <= p <= _LARGEST_PRODUCT_POWER:
        w = np.ones_like(u[:1])
        for bit in f"{int(p):b}":
            w = multiply(w, w, n)
            w = multiply(w, u, n) if bit == "1" else w
        return w
    w, du = _start(value, u, n), _weighted(u)
    for k in range(1, n):
        w[k] = ((p + 1) / k * _convolved(du, w, k) - _convolved(u, w, k)) / u[0]
    if p > 0 and (zero := u[0] == 0).any():
        w[1:, zero] = _power_at_zero(u[:, zero], p, n)
    return w


def operate(name: str, operands: list[Floats], value: Any, ratio: Fraction | None, n: int) -> Floats:
    """Any operation of a formula. `ratio` is the exponent of a power, if that is a rational constant."""
    u, v = operands[0], operands[-1]
    if name == "if" and n > 1:
        rows = max(len(operands[1]), len(v))
        return np.asarray(FUNCTIONS[name](u[0], padded(operands[1], rows), padded(v, rows)))
    if name in ("==", "!=") and n > 1:  # A piece that is a single point has no slope of its own.
        return _start(FUNCTIONS[name](_sign(add(u, -v)), 0), u, 1)
    if n == 1 or name in ("sign", "floor", "ceil", *COMPARISONS) or len(u) == len(v) == 1:
        return _start(value, u, 1)
    if name in ("+", "-"):
        return add(u, v if name == "+" else -v)
    if name in ("*", "/"):
        return multiply(u, v, n) if name == "*" else divide(u, v, n)
    if name in ("min", "max"):
        first = (_sign(add(u, -v)) > 0) == (name == "max")
        return np.where(first, padded(u, max(len(u), len(v))), padded(v, max(len(u), len(v))))
    if name == "^":
        if len(v) == 1 and np.all(v == v[0, 0]):
            return power(u, float(v[0, 0]) if ratio is None else to_float(ratio), value, n)
        return _exp(multiply(v, operate("ln", [u], np.log(u[0]), None, n), n), value, n)
    if name == "polygamma":
        return _composed(_polygamma(int(u[0, 0]), v[0], n), v, n)
    w = _function(name, u, value, n)
    w[0] = value
    return w


def _function(name: str, u: Floats, value: Any, n: int) -> Floats:
    one = np.ones_like(u[:1])
    if name in ("neg", "abs"):
        return -u if name == "neg" else u * _sign(u)
    if name in ("sqrt", "cbrt"):
        return power(u, 1 / 2 if name == "sqrt" else 1 / 3, value, n)
    if name in ("exp", "expm1"):
        return _exp(u, np.exp(u[0]), n)
    if name in ("sin", "cos", "sinh", "cosh"):
        return _sine_and_cosine(u, "h" * name.endswith("h"), n)[name.startswith("cos")]
    if name in ("tan", "cot", "tanh", "coth"):
        return _tangent(name, u, value, n)
    if name in RECIPROCAL_OF:
        other = RECIPROCAL_OF[name]
        return divide(one, _function(other, u, FUNCTIONS[other](u[0]), n), n)
    if name == "gamma":
        return _exp(_integral(multiply(_composed(_polygamma(0, u[0], n), u, n), _slope(u), n), n), value, n)
    if name in _LOGARITHM_BASES:
        below = add(u, one) if name == "log1p" else u
        return _integral(divide(_slope(u), below, n), n) / math.log(_LOGARITHM_BASES[name])
    square = multiply(u, u, n)
    if name == "erf":
        return _integral(multiply(_exp(-square, np.exp(-square[0]), n), _slope(u), n), n) * (2 / math.sqrt(math.pi))
    if name in ("atan", "acot"):
        return _integral(divide(_slope(u), add(one, square), n), n) * (1 if name == "atan" else -1)
    if name in OF_RECIPROCAL and name != "acoth":
        return _function(OF_RECIPROCAL[name], divide(one, u, n), value, n)
    gap = multiply(add(one, -u), add(one, u), n)  # 1 − u², without cancellation near ±1
    if name in ("atanh", "acoth"):
        return _integral(divide(_slope(u), gap, n), n)
    radicand = add(one, square) if name == "asinh" else -gap if name == "acosh" else gap
    factor = power(radicand, -0.5, radicand[0] ** -0.5, n)
    return _integral(multiply(factor, _slope(u), n), n) * (-1 if name == "acos" else 1)


def _convolved(a: Floats, b: Floats, k: int, first: int = 1) -> Any:
    """The sum of a_j · b_(k−j) from j = first to k."""
    if k % 64 == 63:
        checkpoint()
    last = min(k, len(a) - 1)
    if last == first:
        return a[first] * b[k - first]
    return np.einsum("jp,jp->p", a[first : last + 1], b[k - last : k - first + 1][::-1]) if last > first else 0.0


def _start(value: Any, u: Floats, n: int) -> Floats:
    w = np.zeros((n, u.shape[1]))
    w[0] = value
    return w


def _weighted(u: Floats) -> Floats:
    return u * np.arange(len(u))[:, None]


def _slope(u: Floats) -> Floats:
    return _weighted(u)[1:] if len(u) > 1 else np.zeros_like(u)


def _integral(u: Floats, n: int) -> Floats:
    return np.concatenate([np.zeros_like(u[:1]), u / np.arange(1, len(u) + 1)[:, None]])[:n]


def _sign(u: Floats) -> Any:
    """The sign just to the right of the point."""
    return np.sign(u[np.argmax(u != 0, axis=0), np.arange(u.shape[1])])


def _power_at_zero(u: Floats, p: float, n: int) -> Any:
    """Rows 1 to n − 1 of u^p where u vanishes: zero below the order of the root, and infinite above it."""
    k = np.arange(1, n)[:, None]
    multiplicity = np.where(u.any(axis=0), np.argmax(u != 0, axis=0), np.inf)
    order = p * multiplicity
    if p.is_integer():
        w = np.ones_like(u[:1])
        for _ in range(min(int(p), n)):
            w = multiply(w, u, n)
        return padded(w, n)[1:]
    signs = np.cumprod(np.sign(order - k + 1), axis=0) * np.where(multiplicity == 1, _sign(u) ** k, 1)
    return np.where(k < order, 0.0, np.where(order % 1 == 0, np.nan, signs * np.inf))


def _exp(u: Floats, value: Any, n: int) -> Floats:
    w, du = _start(value, u, n), _weighted(u)
    for k in range(1, n):
        w[k] = _convolved(du, w, k) / k
    return w


def _sine_and_cosine(u: Floats, h: str, n: int) -> tuple[Floats, Floats]:
    s, c, du = _start(FUNCTIONS["sin" + h](u[0]), u, n), _start(FUNCTIONS["cos" + h](u[0]), u, n), _weighted(u)
    for k in range(1, n):
        s[k] = _convolved(du, c, k) / k
        c[k] = _convolved(du, s, k) / (k if h else -k)
    return s, c


def _tangent(name: str, u: Floats, value: Any, n: int) -> Floats:
    """t' = w·u', where w is ±1 ± t². The first row of w comes from its own function, lest 1 − tanh² cancel."""
    first, partner, sign = {
        "tan": (1, "sec", 1),
        "cot": (-1, "csc", -1),
        "tanh": (1, "sech", -1),
        "coth": (-1, "csch", -1),
    }[name]
    t, w, du = _start(value, u, n), _start(first * FUNCTIONS[partner](u[0]) ** 2, u, n), _weighted(u)
    for k in range(1, n):
        t[k] = _convolved(du, w, k) / k
        w[k] = sign * _convolved(t, t, k, 0)
    return t


def _polygamma(m: int, x: Floats, n: int) -> Floats:
    """The series of ψ^(m) at x, from Hurwitz's zeta function."""
    w = _start(FUNCTIONS["polygamma"](m, x), x[None], n)
    x = np.where(x < -1e4, np.nan, x)
    for k in range(1, n):
        w[k] = (-1) ** (m + k + 1) * float(math.perm(m + k, m)) * special("zeta", m + k + 1, x)
    return w


def _composed(outer: Floats, u: Floats, n: int) -> Floats:
    """Horner's scheme for a series given at u's first row."""
    w = outer[-1:]
    for k in reversed(range(len(outer) - 1)):
        w = np.concatenate([outer[k : k + 1], multiply(w, u[1:], n - k - 1)])
    return w
