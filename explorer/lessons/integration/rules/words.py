"""What the lesson on interpolatory rules says."""

import math
from fractions import Fraction

from explorer.lessons.integration.outcome import (
    bound_value,
    derivative_symbol,
    failed_node,
    lacks_value,
    no_bound_sentence,
    node_notices,
    reference_notices,
    rounding_notices,
)
from explorer.lessons.integration.rules.study import Applied
from explorer.model.certainty import in_words
from explorer.model.numerals import counted, decimal, show
from explorer.model.rounded import equal_to
from explorer.model.scene import Notice, Value
from explorer.numerics.arithmetic import to_float
from explorer.numerics.integration.newton_cotes import table_constant
from explorer.numerics.proof.claim import Claim

NAMES = {
    ("open", 1): "Midpoint rule",
    ("open", 3): "Milne’s rule",
    ("closed", 2): "Trapezoidal rule",
    ("closed", 3): "Simpson’s rule",
    ("closed", 4): "3/8 rule",
    ("closed", 5): "Boole’s rule",
}
RULE = r"\int_a^b f\,dx \approx (b-a)\sum_{i=1}^n \hat w_i\, f(x_i)"
WEIGHT = r"\hat w_i = \frac{1}{b-a}\int_a^b \ell_i(x)\,dx"
MAP = r"x_i = a + (b-a)\,\hat z_i, \quad w_i = (b-a)\,\hat w_i"
INTERPOLANT, BOUND = "$p$", "≈ bound"
"""Legend entries."""
_SHAPES = {1: "is a constant", 2: "is a line", 3: "is at most a parabola"}


def short(value: Fraction, digits: int = 3, longest: int = 1000) -> str:
    """A fraction where it is easier to read than its decimals."""
    return (
        show(value) if value.denominator <= longest and abs(value.numerator) < 10 * longest else decimal(value, digits)
    )


def _name(rule: Applied) -> str:
    if (name := NAMES.get((rule.family or "", rule.n))) is None:
        return f"The {rule.family + ' ' if rule.family else ''}rule on {counted(rule.n, 'node')}"
    return name if "’" in name else f"The {name.lower()}"


def method(rule: Applied) -> str:
    count = counted(rule.n, "node")
    if rule.family:
        name = NAMES.get((rule.family, rule.n))
        return f"{name}: " * bool(name) + f"{rule.family} Newton–Cotes on {count}"
    listed = ", ".join(map(show, rule.x[:20].tolist()))
    return f"interpolatory rule on {count}" + f": {listed}" * (len(listed) <= 50)


def _result(rule: Applied) -> str:
    if (failed := failed_node(rule.x, rule.y)) is not None:
        return f"{_name(rule)} needs $f$ at $x$ {equal_to(failed)}, where it {lacks_value(rule.f, failed)}."
    if not rule.outcome.is_known:
        return f"{_name(rule)} gives {show(rule.value)}, but its error cannot be measured."
    if rule.outcome.is_rounding and rule.rule.amplification < 1000:
        return f"{_name(rule)} {rule.outcome.gives} the integral, up to rounding."
    return f"{_name(rule)} misses the integral by {rule.outcome.error_words()}."


def area_sentence(rule: Applied) -> str:
    exact = f"It {'is' if rule.is_degree_sure else 'appears'} exact to degree {rule.rule.degree}"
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


def map_sentence(rule: Applied) -> str:
    return f"The nodes move with the interval, and each weight is multiplied by $b - a$ {equal_to(rule.b - rule.a)}."


def error_sentence(rule: Applied) -> str:
    symbol = derivative_symbol(rule.order)
    if not rule.outcome.is_known:
        return _result(rule)
    if rule.bound == math.inf:
        return f"{_result(rule)} {no_bound_sentence(rule.bound_claim, rule.order)}"
    allowed = f"{_result(rule)} The largest $|{symbol}|$ allows {in_words(rule.bound_claim)}"
    if abs(rule.outcome.claim.value) > rule.bound and (rule.outcome.is_rounding or rule.bound_claim.is_proven):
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


def values(applied: Applied, *, as_fractions: bool, with_bounds: bool) -> list[Value]:
    rule = applied.rule
    rounded = Claim(rule.degree, reason="With these nodes it holds up to rounding.")
    found = [
        *applied.outcome.values(INTERPOLANT),
        Value("degree", "Exact to degree", rule.degree, claim=None if applied.is_degree_sure else rounded),
        Value("weights", None, rule.weights if as_fractions else applied.weights),
        Value("nodes", None, applied.x),
        Value("amplification", None if with_bounds else r"$\sum|\hat w_i|$", to_float(rule.amplification), digits=4),
    ]
    if applied.family:
        found.append(Value("error_constant", None, table_constant(applied.n, closed=applied.family == "closed")))
    if with_bounds:
        is_sharper = applied.has_error_term and rule.degree >= applied.n
        found.append(bound_value("bound", "Bound", applied.bound_claim))
        found.append(bound_value("crude_bound", "Bound (4.7)" if is_sharper else None, applied.crude_claim))
    return [value if value.name == "reference" else value.known_from() for value in found]


def notices(rule: Applied, *, with_bounds: bool = False) -> list[Notice]:
    found = node_notices(rule.f, rule.x, rule.y, rule.a, rule.b) + reference_notices(rule.outcome.true)
    return found + (rounding_notices(rule.outcome, rule.bound_claim) if with_bounds else [])
