"""The sentences of the lesson on interpolatory rules."""

import math

from explorer.lessons.integration.common import derivative_symbol, failed_node
from explorer.lessons.integration.rules_panels import short
from explorer.lessons.integration.rules_study import NAMES, Applied
from explorer.model.numerals import counted, decimal, show
from explorer.numerics.integration.newton_cotes import table_constant

_SHAPES = {1: "is a constant", 2: "is a line", 3: "is at most a parabola"}


def _name(rule: Applied) -> str:
    if (name := NAMES.get((rule.family or "", rule.n))) is None:
        return f"The {rule.family + ' ' if rule.family else ''}rule on {counted(rule.n, 'node')}"
    return name if "’" in name else f"The {name.lower()}"


def _result(rule: Applied) -> str:
    if (failed := failed_node(rule.x, rule.y)) is not None:
        return f"{_name(rule)} needs $f$ at $x$ = {show(failed)}, where it has no finite value."
    if not rule.outcome.is_known:
        return f"{_name(rule)} gives {show(rule.value)}, but its error cannot be measured."
    if rule.outcome.is_rounding and rule.rule.amplification < 1000:
        return f"{_name(rule)} gives the integral, up to rounding."
    return f"{_name(rule)} misses the integral by {rule.outcome.error_text()}."


def area_sentence(rule: Applied) -> str:
    exact = f"It is exact to degree {rule.rule.degree}"
    if negative := int((rule.weights < 0).sum()):
        return f"{_result(rule)} {exact}, but {counted(negative, 'weight is', 'weights are')} negative."
    if rule.rule.degree >= rule.n:
        shape = _SHAPES.get(rule.n, f"has at most degree {rule.n - 1}")
        return f"{_result(rule)} {exact}, although $p$ {shape}."
    return f"{_result(rule)} {exact}."


def basis_sentence(rule: Applied, i: int) -> str:
    return (
        rf"$\ell_{{{i + 1}}}$ is 1 at node {i + 1} and 0 at any other. "
        f"Its signed area, divided by $b - a$, is the weight {short(rule.rule.weights[i], 4)}."
    )


def growth_sentence(rule: Applied) -> str:
    if rule.rule.amplification == 1:
        return f"{_result(rule)} No weight is negative, so errors in $f$ are not magnified."
    # With a negative weight the sum exceeds 1, so it takes as many digits as show that.
    texts = (decimal(rule.rule.amplification, digits) for digits in range(3, 17))
    growth = next((text for text in texts if text != "1"), "just over 1")
    if rule.outcome.is_rounding:
        return f"{_result(rule)} Weights of both signs magnify the rounding in $f$ up to {growth} times."
    return f"{_result(rule)} Its weights have both signs, and their sizes add up to {growth}."


def table_sentence(rule: Applied) -> str:
    if not rule.family:
        return "Your nodes are in neither table. Click a row to see its rule."
    parity = "An odd $n$ gains a degree by symmetry" if rule.n % 2 else "An even $n$ gives degree $n - 1$"
    return f"{_name(rule)} is exact to degree {rule.rule.degree}. {parity}. Click a row to see its rule."


def error_sentence(rule: Applied) -> str:
    symbol = derivative_symbol(rule.rule.degree + 1 if rule.has_error_term else rule.n)
    if not rule.outcome.is_known:
        return _result(rule)
    if rule.bound == math.inf:
        return f"{_result(rule)} No bound follows from ${symbol}$."
    allowed = f"{_result(rule)} The largest $|{symbol}|$ allows {show(rule.bound, 3)}"
    if rule.outcome.is_rounding and abs(rule.outcome.error) > rule.bound:
        return f"{allowed}, but knows nothing of rounding."
    return f"{allowed}."


def error_formula(rule: Applied) -> str:
    k = rule.rule.degree + 1
    if not rule.has_error_term:
        return r"|E| \le \frac{\max|f^{(n)}|}{n!}\int_a^b |\omega|\,dx"
    if not rule.family or rule.n > 9:
        return r"E = C\,(b-a)^{d+2} f^{(d+1)}(\xi)"
    if rule.n == 1:
        return rf"E = \frac{{(b-a)^3}}{{{1 / rule.rule.error_constant}}}\,f''(\xi)"
    closed = rule.family == "closed"
    c, parts = table_constant(rule.n, closed=closed), rule.n - 1 if closed else rule.n + 1
    h = rf"\frac{{b-a}}{{{parts}}}" if parts > 1 else "b-a"
    constant = rf"{'-' * (c < 0)}\frac{{{abs(c.numerator)}}}{{{c.denominator}}}"
    return rf"E = {constant}\,h^{{{k + 1}}} {derivative_symbol(k)}(\xi), \quad h = {h}"
