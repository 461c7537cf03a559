"""What each family makes of the points, and why it fails if it does."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from explorer.lessons.interpolation.families.study import Quotient, Waves
from explorer.model.marks import Role
from explorer.model.numerals import counted, decimal, first_few, show
from explorer.model.rounded import equal_to_few
from explorer.model.scene import Notice, Value
from explorer.numerics.arithmetic import to_float
from explorer.numerics.arrays import Floats, Function, Scalar
from explorer.numerics.number import Number
from explorer.tabular.grid import Grid

_HARMFUL_GROWTH = 1e10
FORMULAS = {
    "polynomial": r"\Phi(x) = a_0 + a_1 x + \cdots + a_n x^n",
    "rational": r"\Phi(x) = \frac{p(x)}{q(x)} = \frac{a_0 + \cdots + a_n x^n}{b_0 + \cdots + b_m x^m}",
    "trigonometric": r"\Phi(x) = \sum_{k} (a_k \cos kωx + b_k \sin kωx)",
    "exponential": r"\Phi(x) = a_0 e^{\lambda_0 x} + \cdots + a_n e^{\lambda_n x}",
}
COMPLEX_FORMULA = r"\Phi(x) = a_0 + a_1 e^{iωx} + \cdots + a_n e^{inωx}"
_NO_EXPONENTIALS = {
    "complex": "Prony’s roots $z = e^{λh}$ are complex, as for a wave.",
    "negative": "One of Prony’s roots $z = e^{λh}$ is not positive, so no real $λ$ gives it.",
    "repeated": "Two rates coincide, which takes a term $x e^{λx}$.",
    "no-recurrence": "Its samples would obey a short recurrence, and these obey none.",
    "signs": "It cannot cross zero, or turn, as often as they do.",
}
BLURRED = "The nodes lie so many periods from 0 that rounding blurs their angles."
BLURRED_ADVICE = "Lengthen the period, or move the points towards 0."
CLASH_ADVICE = "Move one of the two marked points sideways, or give both the same value."


def polynomial_sentence(degree: int, *, is_sure: bool = True) -> str:
    here = "here" if is_sure else "which here appears to be"
    return f"The problem is linear, and distinct nodes always give one polynomial, {here} of degree {degree}."


def rational_sentence(quotient: Quotient) -> str:
    kind, poles, inside = "degrees up to {} over {}".format(*quotient.degrees), quotient.poles, quotient.poles_inside
    if len(quotient.lost_nodes):
        return (
            f"No quotient of {kind} meets these points: the equations make $p$ and $q$ both 0 at $x$ "
            f"{equal_to_few(quotient.lost_nodes, 4)}, and that factor cancels."
        )
    meets = f"The quotient of {kind} meets every point"
    if len(inside):
        return f"{meets}, but between them it has {'poles' if len(inside) > 1 else 'a pole'} at {first_few(inside, 4)}."
    if len(poles):
        nearest = poles[np.abs(poles - quotient.centre).argmin()]
        return f"{meets}. The nearest pole lies beyond them, at {show(nearest, 4)}."
    return f"{meets}, and $q$ has no real zero."


def clash_sentence(first: float, second: float) -> str:
    pair = f"{show(first, 4)} and {show(second, 4)}"
    return f"There is no interpolant: {pair} are the same angle, so every such sum has one value at both."


def waves_sentence(waves: Waves, is_complex: bool) -> str:
    if is_complex:
        return "Φ is a polynomial in $e^{iωx}$. At each node Re Φ is the given value and Im Φ is 0."
    angles, period = counted(len(waves.t), "distinct angle"), show(waves.period, 4)
    return f"Waves up to frequency {len(waves.t) // 2} meet any values at {angles}. The period is {period}."


def rates_sentence(rates: Floats) -> str:
    which = "the rate" if len(rates) == 1 else "the rates"
    return f"Unknown rates make the problem nonlinear. These points give {which} {first_few(rates, 4)}."


def no_exponentials(status: str, n: int) -> tuple[str, str]:
    """The sentence, and advice."""
    kind = counted(n // 2, "real exponential") + " and a constant" * (n % 2) if n > 1 else "a constant"
    if status == "not-found":
        advice = "With equally spaced nodes, Prony’s method decides whether there is one."
        return f"A search finds no sum of {kind} through these points. There may be none.", advice
    advice = "The rates enter nonlinearly, so as many parameters as points are no guarantee of a solution."
    return f"No sum of {kind} meets these points. {_NO_EXPONENTIALS[status]}", advice


def readings(
    points: Grid,
    at: Number,
    exact_at: Callable[[Fraction], Scalar] | None,
    curve: Function | None,
    imaginary: Function | None,
) -> list[Value]:
    """Φ(x̄), and its imaginary part if it has one, without digits of mere rounding."""

    def read(part: Function) -> tuple[float | None, str]:
        value = float(part(np.array([float(at)]))[0])
        is_noise = abs(value) < 1e-13 * np.abs(points.array[:, 1]).max()
        return value, "≈ 0" if is_noise and value else decimal(value)

    if exact_at:
        value, text = (None, "a pole") if (exact := exact_at(at.exact)) is None else (to_float(exact), decimal(exact))
    else:
        value, text = read(curve) if curve else (None, "none")
    values = [Value("value", "Re " * bool(imaginary) + r"$\Phi(\bar x)$", value, Role.APPROXIMATION, text=text)]
    if imaginary:
        value, text = read(imaginary)
        values.append(Value("imaginary", r"Im $\Phi(\bar x)$", value, Role.THIRD, text=text))
    return values


def notices(n: int, m: int | None, growth: float) -> list[Notice]:
    """m is the degree asked of a rational interpolant's q; `growth` is that of rounding in a trigonometric one."""
    if m is not None and m >= n:
        return [Notice("info", f"With {counted(n, 'point')} the degree of $q$ is at most {n - 1}, not {m}.")]
    if growth > _HARMFUL_GROWTH:
        text = rf"These angles magnify rounding about {decimal(growth, 1)}-fold at $\bar x$"
        return [Notice("warning", rf"{text}, so $\Phi(\bar x)$ is unsure.")]
    return []
