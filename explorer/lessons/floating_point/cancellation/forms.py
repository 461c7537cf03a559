"""The forms that exercises ask for: products for powers, nesting, and the roots of a quadratic."""

import re
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import zip_longest

import numpy as np

from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.formula.printing import printed
from explorer.numerics.formula.rounded import whole_exponent
from explorer.numerics.formula.tree import Node, bits
from explorer.tabular.typed import written

_HIGHEST_DEGREE, _MOST_BITS = 20, 200


@lru_cache(maxsize=16)
def coefficients(f: Formula) -> tuple[Fraction, ...]:
    """From the constant term on. Empty unless f is a polynomial with short rational coefficients."""
    found: list[list[Fraction]] = []
    for step in f.steps:
        name, parts, power = step.node.operator, [found[i] for i in step.inputs], whole_exponent(step, f.steps)
        if step.ratio is not None or name == "x":
            terms = [Fraction(0), Fraction(1)] if step.ratio is None else [step.ratio]
        elif name in ("+", "-"):
            terms = [u + v if name == "+" else u - v for u, v in zip_longest(*parts, fillvalue=Fraction(0))]
        elif name == "neg":
            terms = [-u for u in parts[0]]
        elif name == "/" and len(parts[1]) == 1 and parts[1][0]:
            terms = [u / parts[1][0] for u in parts[0]]
        elif name == "*":
            terms = _product(*parts)
        elif power and 0 < power * (len(parts[0]) - 1) <= _HIGHEST_DEGREE:
            terms = reduce(_product, parts[:1] * power)
        else:
            return ()
        if len(terms) > _HIGHEST_DEGREE + 1 or max(map(bits, terms)) > _MOST_BITS:
            return ()
        found.append(terms)
    return tuple(np.trim_zeros(found[-1], "b"))


def _product(u: list[Fraction], v: list[Fraction]) -> list[Fraction]:
    return list(np.convolve(np.array(u), np.array(v)))


def nested(f: Formula) -> Formula:
    *lower, leading = coefficients(f)
    text = written(leading)
    for c in reversed(lower):
        text = ("x" if text == "1" else f"({text})*x") + (f" {'-' if c < 0 else '+'} {written(abs(c))}" if c else "")
    return Formula(text)


def root_formulas(equation: Formula, is_smaller: bool) -> tuple[Formula, Formula]:
    """The usual formula for the root that is smaller or larger in size, and the one with a rational numerator."""
    c, b, a = (f"({written(value)})" for value in coefficients(equation))
    sign, other = "+-" if (coefficients(equation)[1] > 0) == is_smaller else "-+"
    root, minus_b = f"sqrt({b}^2 - 4*{a}*{c})", written(-coefficients(equation)[1])
    return Formula(f"({minus_b} {sign} {root})/(2*{a})"), Formula(f"2*{c}/({minus_b} {other} {root})")


def multiplied_out(f: Formula) -> Formula:
    """With x*x*x for x^3."""
    nodes: list[Node] = []
    sizes: list[int] = []
    for step in f.steps:
        operands, power = tuple(nodes[i] for i in step.inputs), whole_exponent(step, f.steps) or 0
        is_product = power > 2 and operands[0].operator != "e"
        sizes.append(1 + sum(sizes[i] for i in step.inputs) * (power if is_product else 1))
        if sizes[-1] > 1000:
            raise InputError("The formula is too long for that.")
        if is_product:
            nodes.append(reduce(lambda u, v: Node("*", (u, v)), operands[:1] * power))
        else:
            nodes.append(Node(step.node.operator, operands, step.node.decimal))
    return f if nodes[-1] == f.tree else Formula(printed(nodes[-1]))


def sharing_constants(text: str, source: Formula) -> str:
    """A rewriting that gives no constants of its own has those of its source."""
    used = [(name, value) for name, value in source.constants if re.search(rf"(?<![A-Za-z]){name}(?![A-Za-z])", text)]
    if used and not re.search(r"where|with|[,;].*=", text):
        with suppress(InputError):
            return Formula(f"{text} where {', '.join(f'{name} = {value}' for name, value in used)}").text
    return text
