"""What the lesson of the three bases says about its polynomial."""

import math

import numpy as np

from explorer.lessons.interpolation.polynomial.study import Form
from explorer.lessons.interpolation.typed_points import doubt_of_degree
from explorer.model.marks import Role
from explorer.model.numerals import counted, decimal, is_short_fraction, power_of_ten, show
from explorer.model.rounded import equal_to
from explorer.model.scene import LAST, Notice, Value
from explorer.numerics.arithmetic import DOUBLE, to_float, to_floats
from explorer.numerics.arrays import Scalar
from explorer.numerics.number import Number

MOST_IN_EQUATION = 5
_SHORT_FRACTION = 1000

FORMULAS = {
    "monomial": r"p(x) = \sum_{j=1}^{n} a_j\, \lit{x^{j-1}}",
    "lagrange": r"p(x) = \sum_{j=1}^{n} f_j \; \lit{\prod_{m \neq j} \frac{x - x_m}{x_j - x_m}}",
    "newton": r"p(x) = \sum_{j=1}^{n} a_j \; \lit{\prod_{m < j} (x - x_m)}",
}
METHODS = {
    "monomial": "polynomial in powers of $x$",
    "lagrange": "polynomial in Lagrange’s basis",
    "newton": "polynomial in Newton’s basis",
}
_MORALS = {
    "monomial": "The weights of the powers of $x$ solve a full system, with $κ_2$ {}.",
    "lagrange": "Each $L_j$ is 1 at its own node and 0 at the rest, so the weights are the data.",
    "newton": "Each $N_j$ is 0 at the first $j$ nodes, so the weights come in turn.",
}


def sentence(form: Form, count: int, at: float) -> str:
    if count < form.n:
        weight = show(short(form.expansion.coefficients[count - 1]), 4)
        term = f"Term {count} is {weight} times {form.name(count - 1)}"
        if form.terms_dwarf_data and np.abs(form.partial_sum(count)(form.x)).min() > 100 * np.abs(form.f).max():
            return f"{term}. The sum so far lies far outside the picture, and the later terms must cancel it."
        if form.basis == "monomial":
            return f"{term}. A power is zero only at 0, so each later term can move the sum at every other node."
        if form.basis == "lagrange":
            return f"{term}, which is 1 at $x_{{{count}}}$ and 0 at the other nodes, so it sets one value only."
        met = "the first point" if count == 1 else f"the first {count} points"
        return f"{term}. The sum now meets {met}, and the later terms are zero there."
    if not form.x.min() <= at <= form.x.max():
        return (
            rf"At $\bar x$ {equal_to(at)}, beyond the nodes, $p$ is {decimal(form.expansion.value, 4)}. "
            f"An error in the data can be magnified {show(form.p.lebesgue(float(at)), 3)}-fold there."
        )
    if form.basis == "lagrange" and form.n > MOST_IN_EQUATION and (tallest := form.tallest_cardinal)[1] > 2:
        j, size = tallest
        swing = f"between them it swings to about {show(size, 1)} times that"
        return f"{form.name(j)} is 1 at its own node and 0 at the rest, yet {swing}."
    return _written_out(form) + _MORALS[form.basis].format(_equal_to_condition(form))


def invitation(form: Form) -> str:
    """While p is hidden, nothing may give it away."""
    points = counted(form.n, "point")
    return f"Just one polynomial of degree at most {form.n - 1} meets the {points}. What does it look like?"


def _written_out(form: Form) -> str:
    """The sum as a sentence, such as p = 2 − 3x, where it is short and exact. Otherwise nothing."""
    if form.n > MOST_IN_EQUATION:
        return ""
    text = ""
    for j, a in enumerate(form.expansion.coefficients):
        if max(abs(a.numerator), a.denominator) >= _SHORT_FRACTION:
            return ""
        weight, name = show(short(abs(a)), 9), form.name(j)
        if "/" in weight and name != "$1$":
            weight = f"({weight})"
        if a:
            text += (" − " if a < 0 else " + ") + (
                weight if name == "$1$" else name if weight == "1" else weight + name
            )
    return f"$p$ = {text.replace(' − ', '−', text.startswith(' − ')).removeprefix(' + ') or 0}. "


def short(number: Scalar) -> Scalar:
    """A fraction stays one while it is easier to read than its decimal."""
    if is_short_fraction(number, _SHORT_FRACTION):
        return number if 10**6 % number.denominator or number.denominator == 1 else float(number)
    return to_float(number)


def _equal_to_condition(form: Form) -> str:
    if form.log_condition < 300:
        return equal_to(10**form.log_condition, 3)
    return f"≈ {power_of_ten(round(form.log_condition))}"


def _condition(form: Form) -> str:
    if form.log_condition < 300:
        return show(10**form.log_condition, 3)
    return f"about {power_of_ten(round(form.log_condition))}"


def values(form: Form, count: int, at: Number, *, is_brief: bool) -> list[Value]:
    """`is_brief` leaves the room to the error of a formula, or to the polynomial written out."""
    expansion = form.expansion
    is_exact = expansion.is_exact and form.points.is_rational
    condition = to_float(np.float64(10) ** form.log_condition)
    value = Value(
        "value", r"$p(\bar x)$", to_float(expansion.value), Role.APPROXIMATION, text=decimal(expansion.value, 10)
    )
    degree = Value(
        "degree", None if is_brief else "Degree", expansion.degree, claim=doubt_of_degree(form.points, expansion.degree)
    )
    return [
        value.so_far(form.sum_at(count, at), r"Sum so far at $\bar x$") if count < form.n else value.giving_away("$p$"),
        Value("coefficients", None, to_floats(expansion.coefficients)),
        Value("exact_value", None, expansion.value if is_exact and at.is_rational else None),
        Value("exact_coefficients", None, expansion.coefficients if is_exact else None),
        degree.known_from().giving_away("$p$"),
        Value("condition", None if is_brief else "Condition $κ_2$", condition, text=_condition(form)),
        Value("log10_condition", None, form.log_condition),
        Value("miss", None if is_brief else "Miss in double", form.miss, Role.ERROR, digits=2).known_from(),
    ]


def notices(form: Form) -> list[Notice]:
    notices = []
    size = float(np.abs(form.f).max())
    if not math.isfinite(form.miss):
        notices.append(Notice("warning", "This form leaves the range of double precision. Lagrange’s does not."))
    elif form.miss > 1e-6 * size:
        text = f"Summed in double, the terms cancel and miss the points by {show(form.miss, 2)}."
        notices.append(Notice("warning", f"{text} The curve shown is the true $p$.", from_step=LAST, gives_away="$p$"))
    elif form.terms_dwarf_data:
        notices.append(
            Notice("info", "The terms are over a thousand times the data and cancel, so they are not drawn.")
        )
    if (magnified := form.magnification) * DOUBLE.unit_roundoff > 1e-3 and np.ptp(form.f):
        text = f"These nodes magnify rounding about {show(magnified, 1)}-fold, so large swings can be rounding alone."
        notices.append(Notice("warning", text))
    return notices
