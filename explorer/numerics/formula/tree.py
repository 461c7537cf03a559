"""The tree of a formula, and the same tree as a flat list of steps.

A sum of a thousand terms is a thousand nodes deep, so everything that walks a tree loops over its steps.
"""

import math
import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")

MAX_EXPONENT = 9000
"""A decimal beyond 10^±9000 is too long to write out; it overflows or underflows in every arithmetic."""
MAX_BITS = 32768
"""The longest numerator or denominator that is kept exactly."""

OPERATORS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "neg": operator.neg,
}
COMPARISONS: dict[str, Callable[..., Any]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
"""Each is 1 where it holds and 0 where it fails."""
TRIGONOMETRIC = ("sin", "cos", "tan", "cot", "sec", "csc")
INVERTIBLE = (*TRIGONOMETRIC, *(name + "h" for name in TRIGONOMETRIC))
FUNCTIONS = (
    *INVERTIBLE,
    *("a" + name for name in INVERTIBLE),
    *("exp", "expm1", "ln", "log10", "log2", "log1p", "sqrt", "cbrt", "erf", "gamma", "polygamma"),
    *("abs", "sign", "floor", "ceil", "min", "max"),
)
RECIPROCAL_OF = {"cot": "tan", "sec": "cos", "csc": "sin", "coth": "tanh", "sech": "cosh", "csch": "sinh"}
OF_RECIPROCAL = {"a" + name: "a" + other for name, other in RECIPROCAL_OF.items()}
"""acot(x) is atan(1/x), and so on."""


@dataclass(frozen=True, eq=False, repr=False)
class Node:
    operator: str
    """`number`, `x`, `y`, `pi`, `e`, `nan`, `^`, `if`, or one of OPERATORS, COMPARISONS or FUNCTIONS.

    if(c, a, b) is a where c is 1 and b where it is 0, whether or not the other has a value. `nan` has none.
    """
    operands: tuple["Node", ...] = ()
    decimal: str = ""
    """The unsigned digits of a number, such as `1.5e-3`. In a formula as written, also the letter of a name."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Node) and (self is other or _outline(self) == _outline(other))

    def __hash__(self) -> int:
        return hash(_outline(self))

    def __repr__(self) -> str:
        return fold(self, lambda node, parts: node.decimal or node.operator + f"({', '.join(parts)})" * bool(parts))

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_outline, (_outline(self),)


class Step(NamedTuple):
    node: Node
    inputs: tuple[int, ...]
    """The earlier steps that give the operands."""
    varies: bool
    """Whether it depends on x, or on the y of a formula in two unknowns."""
    ratio: Fraction | None
    """The value of a rational constant, unless that is too long or undefined."""


Steps = tuple[Step, ...]
Outline = tuple[tuple[str, str, tuple[int, ...]], ...]


def in_order(tree: Node) -> list[tuple[Node, tuple[int, ...]]]:
    """Each distinct sub-formula once, after its operands, with their places in this list."""
    order: list[tuple[Node, tuple[int, ...]]] = []
    place: dict[int, int] = {}
    known: dict[tuple[str, str, tuple[int, ...]], int] = {}
    stack = [tree]
    while stack:
        node = stack[-1]
        if waiting := [operand for operand in node.operands if id(operand) not in place]:
            stack.extend(reversed(waiting))
            continue
        inputs = tuple(place[id(operand)] for operand in stack.pop().operands)
        place[id(node)] = known.setdefault((node.operator, node.decimal, inputs), len(order))
        if place[id(node)] == len(order):
            order.append((node, inputs))
    return order


def fold(tree: Node, combine: Callable[[Node, list[T]], T]) -> T:
    """The result for the root, where `combine` makes a node's result from those of its operands."""
    results: list[T] = []
    for node, inputs in in_order(tree):
        results.append(combine(node, [results[i] for i in inputs]))
    return results[-1]


def steps_of(tree: Node) -> Steps:
    steps: list[Step] = []
    for node, inputs in in_order(tree):
        varies = node.operator in ("x", "y") or any(steps[i].varies for i in inputs)
        steps.append(Step(node, inputs, varies, _ratio(node, [steps[i].ratio for i in inputs])))
    return tuple(steps)


def needed(steps: Steps, holds: Callable[[int], bool | None], last: int | None = None) -> Iterator[int]:
    """The steps to work out, in order, without the pieces that are not in force.

    `holds` is asked about a condition's step once that is worked out, and gives None if it may go either way.
    """
    last = len(steps) - 1 if last is None else last
    done, stack = set[int](), [last]
    while stack:
        inputs = steps[k := stack[-1]].inputs
        if steps[k].node.operator == "if":
            truth = holds(inputs[0]) if inputs[0] in done else ...
            inputs = inputs[:1] if truth is ... else inputs if truth is None else (inputs[1 if truth else 2],)
        if waiting := [i for i in inputs if i not in done]:
            stack += reversed(waiting)
        elif stack.pop() not in done:
            done.add(k)
            yield k


def decimal_value(decimal: str) -> Fraction | float:
    """The exact value; beyond MAX_EXPONENT, inf or zero as a float."""
    mantissa, _, exponent = decimal.lower().partition("e")
    if not (digits := Decimal(mantissa)):
        return Fraction(0)
    if len(exponent.lstrip("+-0")) > 9 or abs(digits.adjusted() + int(Decimal(exponent or 0))) > MAX_EXPONENT:
        return float(decimal)
    return Fraction(Decimal(decimal))


def bits(value: Fraction) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def exact_power(base: Fraction, exponent: Fraction) -> Fraction | None:
    """A whole power, if it is defined and short enough to write out."""
    if exponent.denominator != 1 or (not base and exponent < 0):
        return None
    if base in (1, -1, 0):
        return base ** (2 - exponent.numerator % 2) if exponent else Fraction(1)
    size = math.log2(max(abs(base.numerator), base.denominator))
    return base**exponent.numerator if abs(exponent) <= MAX_BITS / size else None


def sign_of_power(exponent: Fraction | None) -> int | None:
    """(−1)^exponent, where a constant exponent has an odd denominator and so gives a real root."""
    if exponent is None or exponent.denominator % 2 == 0:
        return None
    return -1 if exponent.numerator % 2 else 1


def _ratio(node: Node, operands: list[Any]) -> Fraction | None:
    if node.operator == "number":
        value = decimal_value(node.decimal)
    elif any(operand is None for operand in operands) or (node.operator == "/" and not operands[1]):
        return None
    elif node.operator == "^":
        return exact_power(*operands)
    elif node.operator in OPERATORS:
        value = OPERATORS[node.operator](*operands)
    else:
        return None
    return value if isinstance(value, Fraction) and bits(value) <= MAX_BITS else None


def _outline(tree: Node) -> Outline:
    return tuple((node.operator, node.decimal, inputs) for node, inputs in in_order(tree))


def _from_outline(outline: Outline) -> Node:
    nodes: list[Node] = []
    for name, decimal, inputs in outline:
        nodes.append(Node(name, tuple(nodes[i] for i in inputs), decimal))
    return nodes[-1]
