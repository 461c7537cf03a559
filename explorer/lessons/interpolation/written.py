"""Polynomials written out as a book prints them: in fractions where those are exact, and with ≈ where rounded."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby

import numpy as np

from explorer.model import kinds
from explorer.model.numerals import decimal, is_short_fraction
from explorer.model.panels import Later, Plot, Prose, Table
from explorer.model.scene import Scene, below, beside
from explorer.numerics.arithmetic import exact, is_finite
from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.interpolation.horner import newton_to_monomial

MOST_TERMS = 12
TITLE = "Written out"
TOO_LONG = Prose(f"A polynomial is written out for at most {MOST_TERMS} data.", title=TITLE)
_NOT_YET = Prose("The polynomial is written out at the last step.", title=TITLE)
_DIGITS, _SHORT = 8, 10**5
_LINE = 48
"""About how many characters of a formula fit across its panel."""
_PLAIN = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--")


def switch() -> kinds.Switch:
    return kinds.Switch(False, "Write the polynomial out")


class Writer:
    """Writes one equation in LaTeX, and remembers whether any number in it was rounded."""

    def __init__(self, is_rounded: bool = False) -> None:
        self._is_rounded = is_rounded

    def number(self, value: Scalar, *, as_fraction: bool = False) -> str:
        """A decimal stays one unless `as_fraction`."""
        ratio = exact(value)
        if ratio.denominator > 1 and is_short_fraction(ratio, _SHORT) and (as_fraction or not _ends(ratio)):
            return "-" * (ratio < 0) + rf"\frac{{{abs(ratio.numerator)}}}{{{ratio.denominator}}}"
        return self._decimal(ratio)

    def _decimal(self, value: Fraction) -> str:
        text = decimal(value, 12)
        if text != decimal(value, 40):
            text, self._is_rounded = decimal(value, _DIGITS), True
        text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda power: f"^{{{power[0]}}}", text)
        return text.replace("×", r" \cdot ").translate(_PLAIN)

    def difference(self, first: str, node: Scalar) -> str:
        return f"({first} {'-' if node >= 0 else '+'} {self.number(abs(node))})"

    def product(self, nodes: Sequence[Scalar] | Array) -> str:
        """Π (x − z), with a power for a node that is repeated."""
        runs = [(node, len(list(copies))) for node, copies in groupby(nodes)]
        return "".join((self.difference("x", node) if node else "x") + _power(count) for node, count in runs)

    def terms(
        self, weights: Sequence[Scalar] | Array, factors: Sequence[str], *, as_fractions: bool = False
    ) -> list[str]:
        """Those that are not zero, each with its sign. They are all fractions or all decimals."""
        ratios = [exact(weight) for weight in weights]
        are_short = all(is_short_fraction(ratio, _SHORT) for ratio in ratios)
        in_fractions = are_short and (
            as_fractions or not all(map(_ends, ratios)) or all(r.denominator % 5 for r in ratios)
        )
        terms = []
        for ratio, factor in zip(ratios, factors, strict=True):
            size = self.number(abs(ratio), as_fraction=True) if in_fractions else self._decimal(abs(ratio))
            if ratio:
                terms.append(
                    ("- " if ratio < 0 else "+ ") + ("" if factor and abs(ratio) == 1 else size + " ") + factor
                )
        return [terms[0].removeprefix("+ "), *terms[1:]] if terms else ["0"]

    def powers(self, coefficients: Array, *, as_fractions: bool = False) -> list[str]:
        """From the highest down."""
        factors = ["x" * bool(k) + _power(k) for k in range(len(coefficients))]
        return self.terms(coefficients[::-1], factors[::-1], as_fractions=as_fractions)

    def equation(self, name: str, *sides: list[str]) -> str:
        """Displayed, on as many lines as it needs."""
        relation, lines = r"\approx" if self._is_rounded else "=", [name]
        for side in sides:
            for k, term in enumerate(side):
                piece = relation + " " + re.sub("^- ?", r"\\text{−}", term) if k == 0 else term
                if lines[-1] != name and _width(lines[-1] + piece) > _LINE:
                    lines.append("{}")
                lines[-1] += " " + piece
        return "".join(f"$${line}$$" for line in lines)


def newton_form(name: str, a: Array, nodes: Array, is_rounded: bool = False) -> str:
    writer = Writer(is_rounded)
    return writer.equation(f"{name}(x)", writer.terms(a, [writer.product(nodes[:k]) for k in range(len(a))]))


def monomial_form(name: str, a: Array, nodes: Array, is_rounded: bool = False) -> str:
    """From Newton's coefficients."""
    writer = Writer(is_rounded)
    return writer.equation(f"{name}(x)", writer.powers(_multiplied_out(a, nodes)))


def both_forms(name: str, a: tuple[Scalar, ...], nodes: tuple[Scalar, ...], is_rounded: bool) -> Prose:
    if len(a) > MOST_TERMS:
        return TOO_LONG
    if not all(map(is_finite, (*a, *nodes))):
        return Prose("Some coefficients have no value in this arithmetic.", title=TITLE)
    weights, z = np.array([*map(exact, a)]), np.array([*map(exact, nodes)])
    return Prose(newton_form(name, weights, z, is_rounded) + monomial_form(name, weights, z, is_rounded), title=TITLE)


def beside_the_plot(scene: Scene, name: str, a: Array, nodes: Array) -> Scene:
    """Newton's form and the powers of x, under the table. They take the place of any smaller plots."""
    is_rounded = not all(isinstance(weight, Fraction) for weight in a)
    first, text = scene.panels[0], Later(both_forms, (name, tuple(a), tuple(nodes), is_rounded), gives_away=f"${name}$")
    is_early = scene.steps and scene.steps.current < scene.steps.last
    plot = next(panel for panel in scene.panels if isinstance(panel, Plot))
    row = beside(plot, _NOT_YET if is_early else text, weights=(2, 3))
    if isinstance(first, Table):
        return replace(scene, layout=below(first, row, weights=(min(len(first.rows), MOST_TERMS) + 3, 9)))
    return replace(scene, layout=row)


def cardinal(nodes: Array, j: int) -> str:
    """Lagrange's L_j as a quotient of products, and multiplied out. j counts from 0."""
    writer, others = Writer(), np.delete(nodes, j)
    scale = math.prod(nodes[j] - others, start=Fraction(1))
    under = "".join(writer.difference(writer.number(nodes[j]), node) for node in others)
    above = "".join(writer.difference("x", node) for node in others)
    quotient = [[rf"\frac{{{above}}}{{{under}}}"]] if len(others) else []
    a = np.array([Fraction(0)] * len(others) + [1 / scale])
    return writer.equation(f"L_{{{j + 1}}}(x)", *quotient, writer.powers(_multiplied_out(a, others), as_fractions=True))


def _multiplied_out(a: Array, nodes: Array) -> Array:
    """What cancels to 40 digits is the noise of irrational numbers."""
    coefficients, sizes = newton_to_monomial(a, nodes), newton_to_monomial(np.abs(a), -np.abs(nodes))
    is_long = np.array([not is_short_fraction(c, 10**30) for c in coefficients])
    coefficients[is_long & (np.abs(coefficients) * 10**40 < sizes)] = Fraction(0)
    return coefficients


def _ends(ratio: Fraction) -> bool:
    """As a decimal."""
    return bool(10**12 % ratio.denominator == 0)


def _power(count: int) -> str:
    return f"^{{{count}}}" if count > 1 else ""


def _width(latex: str) -> int:
    latex = re.sub(r"\\text\{−\}", "-", latex)
    latex = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", lambda parts: max(parts.groups(), key=len), latex)
    return len(re.sub(r"[ {}^_]", "", re.sub(r"\\[a-z]+", "=", latex)))
