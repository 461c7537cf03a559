"""The derivative as a formula, simplified just enough to be shown."""

from decimal import Context, Decimal, Inexact
from fractions import Fraction
from functools import cache

from explorer.numerics.formula.doubles import Compiled
from explorer.numerics.formula.parser import parse
from explorer.numerics.formula.tree import COMPARISONS, OPERATORS, Node, decimal_value, fold, steps_of

_RULES = {
    "sin": "cos(x)",
    "cos": "-sin(x)",
    "tan": "1/cos(x)^2",
    "cot": "-1/sin(x)^2",
    "sec": "sec(x)*tan(x)",
    "csc": "-csc(x)*cot(x)",
    "sinh": "cosh(x)",
    "cosh": "sinh(x)",
    "tanh": "1/cosh(x)^2",
    "coth": "-1/sinh(x)^2",
    "sech": "-sech(x)*tanh(x)",
    "csch": "-csch(x)*coth(x)",
    "asin": "1/sqrt(1 - x^2)",
    "acos": "-1/sqrt(1 - x^2)",
    "atan": "1/(1 + x^2)",
    "acot": "-1/(1 + x^2)",
    "asec": "1/(abs(x)*sqrt(x^2 - 1))",
    "acsc": "-1/(abs(x)*sqrt(x^2 - 1))",
    "asinh": "1/sqrt(x^2 + 1)",
    "acosh": "1/sqrt(x^2 - 1)",
    "atanh": "1/(1 - x^2)",
    "acoth": "1/(1 - x^2)",
    "asech": "-1/(x*sqrt(1 - x^2))",
    "acsch": "-1/(abs(x)*sqrt(1 + x^2))",
    "exp": "exp(x)",
    "expm1": "exp(x)",
    "ln": "1/x",
    "log10": "1/(x*ln(10))",
    "log2": "1/(x*ln(2))",
    "log1p": "1/(1 + x)",
    "sqrt": "1/(2*sqrt(x))",
    "cbrt": "1/(3*cbrt(x)^2)",
    "erf": "2*exp(-x^2)/sqrt(pi)",
    "gamma": "gamma(x)*polygamma(0, x)",
    "abs": "sign(x)",
    **dict.fromkeys(("sign", "floor", "ceil"), "0"),
}
_LONGEST_FOLDED = 30  # characters of a constant that may be merged with another

_ZERO, _ONE, _TWO = (Node("number", decimal=digit) for digit in "012")


def differentiate(tree: Node) -> Node:
    return fold(tree, _derivative)


def _derivative(node: Node, slopes: list[Node]) -> Node:
    name = node.operator
    if name == "if":
        return _by_pieces(node.operands[0], slopes[1], slopes[2])
    if name == "nan":
        return node
    if name in COMPARISONS or all(_value(slope) == 0 for slope in slopes):
        return _ONE if name == "x" else _ZERO
    u, v, du, dv = node.operands[0], node.operands[-1], slopes[0], slopes[-1]
    if name in ("+", "-", "neg"):
        return _negative(du) if name == "neg" else _sum(du, dv if name == "+" else _negative(dv))
    if name == "*":
        return _sum(_product(du, v), _product(u, dv))
    if name == "/":
        if _value(dv) == 0:
            return _quotient(du, v)
        if _value(du) == 0 and v.operator == "^" and v.operands[0].operator == "x" and _value(v.operands[1]):
            x, n = v.operands
            return _quotient(_negative(_product(n, u)), _power(x, _sum(n, _ONE)))
        return _quotient(_sum(_product(du, v), _negative(_product(u, dv))), _power(v, _TWO))
    if name == "^":
        if _value(dv) == 0:
            return _product(_product(v, du), _power(u, _sum(v, _negative(_ONE))))
        logarithm = _ONE if u.operator == "e" else Node("ln", (u,))
        if _value(du) == 0:
            return _product(_product(dv, logarithm), node)
        from_base = du if u.operator == v.operator == "x" else _quotient(_product(v, du), u)
        return _product(node, _sum(_product(dv, logarithm), from_base))
    if name in ("min", "max"):
        # Each slope has a weight of 0 or 1, so that a large one cannot swamp the other.
        side = Node("sign", (_sum(u, _negative(v)),))
        first, second = (_quotient(Node(sign, (_ONE, side)), _TWO) for sign in ("+-" if name == "max" else "-+"))
        return _sum(_product(first, du), _product(second, dv))
    if name == "polygamma":
        return _product(dv, Node(name, (_sum(u, _ONE), v)))
    outer = fold(_rule(name), lambda part, operands: u if part.operator == "x" else _rebuilt(part, operands))
    return _product(du, outer)


def _by_pieces(condition: Node, first: Node, second: Node) -> Node:
    if condition.operator in ("==", "!=") and _is_straight(Node("-", condition.operands)):
        return second if condition.operator == "==" else first  # A single point has no slope of its own.
    return _ZERO if _value(first) == _value(second) == 0 else Node("if", (condition, first, second))


def _is_straight(u: Node) -> bool:
    """Whether it is a line that is not level, and so has just one zero."""
    steps = steps_of(u)
    if any(s.node.operator == "if" or (s.varies and s.node.operator not in ("x", *OPERATORS)) for s in steps):
        return False
    slope = steps_of(differentiate(u))
    return not slope[-1].varies and bool(Compiled(slope).values(0.0)[-1])


@cache
def _rule(name: str) -> Node:
    return parse(_RULES[name])[0]


def _rebuilt(node: Node, operands: list[Node]) -> Node:
    return Node(node.operator, tuple(operands), node.decimal)


def _value(node: Node, depth: int = 3) -> Fraction | None:
    """The value of a short constant such as −2/3."""
    if node.operator == "number":
        value = decimal_value(node.decimal)
        return value if isinstance(value, Fraction) and len(node.decimal) <= _LONGEST_FOLDED else None
    if node.operator not in ("neg", "/") or not depth:
        return None
    values = [_value(operand, depth - 1) for operand in node.operands]
    if None in values or (node.operator == "/" and not values[1]):
        return None
    return Fraction(OPERATORS[node.operator](*values))


def _constant(value: Fraction, *origins: Node) -> Node:
    """Written as a decimal, unless it came from fractions or has no short decimal."""
    if value < 0:
        return _negative(_constant(-value, *origins))
    context = Context(prec=2 * _LONGEST_FOLDED, traps=[])
    decimal = context.divide(Decimal(value.numerator), Decimal(value.denominator))
    if value.denominator > 1 and (context.flags[Inexact] or any(node.operator == "/" for node in origins)):
        return Node("/", (_constant(Fraction(value.numerator)), _constant(Fraction(value.denominator))))
    if context.flags[Inexact]:
        decimal = Decimal(value.numerator)
    elif abs(decimal.adjusted()) > 6:
        short = f"{context.normalize(decimal):e}".replace("+", "")
        return Node("number", decimal=min(f"{decimal:f}", short, key=len))
    return Node("number", decimal=f"{decimal:f}")


def _factors(node: Node) -> tuple[Node, list[Node]]:
    """The first factor, and the products and quotients around it from the inside out."""
    chain: list[Node] = []
    while node.operator in ("*", "/"):
        chain.append(node)
        node = node.operands[0]
    return node, chain[::-1]


def _unsigned(node: Node) -> Node | None:
    """The formula without its leading minus, if it has one."""
    return _negative(node) if _factors(node)[0].operator == "neg" else None


def _negative(u: Node) -> Node:
    if _value(u) == 0:
        return _ZERO
    first, chain = _factors(u)
    u = first.operands[0] if first.operator == "neg" else Node("neg", (first,))
    for parent in chain:
        u = _rebuilt(parent, [u, parent.operands[1]])
    return u


def _sum(u: Node, v: Node) -> Node:
    a, b = _value(u), _value(v)
    if a is not None and b is not None:
        return _constant(a + b, u, v)
    if a == 0 or b == 0:
        return v if a == 0 else u
    return Node("-", (u, unsigned)) if (unsigned := _unsigned(v)) else Node("+", (u, v))


def _product(u: Node, v: Node, depth: int = 20) -> Node:
    """With the sign and the constants in front, and the divisors at the end."""
    a, b = _value(u), _value(v)
    if a == 0 or b == 0:
        return _ZERO
    if a is not None and b is not None:
        return _constant(a * b, u, v)
    if a == 1 or b == 1:
        return v if a == 1 else u
    if not depth:
        return Node("*", (u, v))
    depth -= 1
    if unsigned := _unsigned(u):
        return _negative(_product(unsigned, v, depth))
    if unsigned := _unsigned(v):
        return _negative(_product(u, unsigned, depth))
    if b is not None:
        return _product(v, u, depth)
    if v.operator == "/":
        return _quotient(_product(u, v.operands[0], depth), v.operands[1])
    if u.operator == "/" and _value(u.operands[0]) == 1 and a is None:
        return _quotient(v, u.operands[1])
    if v.operator == "*":
        return _product(_product(u, v.operands[0], depth), v.operands[1], depth)
    return Node("*", (u, v))


def _quotient(u: Node, v: Node) -> Node:
    a, b = _value(u), _value(v)
    if a == 0 or b == 1:
        return u
    if a is not None and b:
        return _constant(a / b, Node("/"))
    return Node("/", (u, v))


def _power(u: Node, v: Node) -> Node:
    b = _value(v)
    if b in (0, 1):
        return u if b else _ONE
    if u.operator == "^" and b == 2 and (a := _value(u.operands[1])) is not None and a.denominator == 1:
        return Node("^", (u.operands[0], _constant(2 * a)))
    return Node("^", (u, v))
