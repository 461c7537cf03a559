"""Seeded formulas over the whole language, each with its own evaluation in mpmath."""

from fractions import Fraction

import mpmath

mp = mpmath.MPContext()
mp.dps = 60

SMOOTH = ("sin", "cos", "exp", "expm1", "sinh", "cosh", "tanh", "sech", "atan", "asinh", "erf")
SINGULAR = (
    *("tan", "cot", "sec", "csc", "coth", "csch", "asin", "acos", "acot", "asec", "acsc", "acosh", "atanh", "acoth"),
    *("asech", "acsch", "ln", "log10", "log2", "log1p", "sqrt", "cbrt", "gamma", "abs", "sign", "floor", "ceil"),
)
_OWN = {"abs": abs, "cbrt": lambda u: mp.sign(u) * mp.cbrt(abs(u)), "log2": lambda u: mp.log(u, 2)}
_BINARY = {
    "({})+({})": lambda u, v: u + v,
    "({})-({})": lambda u, v: u - v,
    "({})*({})": lambda u, v: u * v,
    "({})/({})": lambda u, v: u / v,
    "max({}, {})": max,
    "min({}, {})": min,
    "({})^({})": lambda u, v: u**v,
}
_EXPONENTS = tuple(map(Fraction, ("2", "3", "4", "-1", "-2", "1/2", "3/2", "1/3", "2/3", "5/3", "-1/2", "5/2")))


def number(x):
    return mp.mpf(x.numerator) / x.denominator


def real(y):
    if not isinstance(y, mp.mpf) or not abs(y) < 1e60:
        raise ValueError
    return y


def value(f, x):
    """None where it is not real, or too large to go on with."""
    try:
        return real(f(x))
    except (ValueError, ZeroDivisionError):
        return None


def applied(name, inner):
    text, f = inner
    return f"{name}({text})", lambda x: real((_OWN.get(name) or getattr(mp, name))(_modest(f(x))))


def line(random):
    slope, shift = Fraction(random.choice((1, 1, -1, 2, 3, -5)), random.choice((1, 1, 2))), short(random)
    return f"({slope})*x+({shift})", lambda x: number(slope) * x + number(shift)


def short(random):
    return Fraction(random.randint(-6, 6), random.choice((1, 2, 3, 10))) * (random.random() < 0.7)


def at_zero(random):
    """Formulas made of these are singular at 0 in many ways at once."""
    return random.choice([("x", lambda x: x)] * 3 + [("-2x", lambda x: -2 * x), ("x+1", lambda x: x + 1)])


def formula(random, depth, is_smooth=False, leaf=line):
    """Its text, and the function."""
    if not depth:
        return leaf(random)
    text, f = inner = formula(random, depth - 1, is_smooth, leaf)
    if (kind := random.random()) < 0.5:
        return applied(random.choice(SMOOTH if is_smooth or random.random() < 0.4 else SINGULAR), inner)
    if kind < 0.65:
        exponent = random.choice(_EXPONENTS[: 2 if is_smooth else None])
        return f"({text})^({exponent})", lambda x: _power(f(x), exponent)
    other, g = formula(random, random.randrange(depth), is_smooth, leaf)
    pattern = random.choice(list(_BINARY)[: 3 if is_smooth else None])
    return pattern.format(text, other), lambda x: real(_BINARY[pattern](f(x), _modest(g(x))))


def _modest(u):
    if abs(u) > 1e30:
        raise ValueError
    return u


def _power(u, exponent):
    if u < 0 and exponent.denominator % 2:
        return (-1) ** exponent.numerator * real((-u) ** number(exponent))
    return real(u ** number(exponent))
