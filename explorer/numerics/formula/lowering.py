"""From a formula as it was written to the few operations that every arithmetic knows."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from explorer.numerics.errors import InputError
from explorer.numerics.formula.tokens import canonical
from explorer.numerics.formula.tree import COMPARISONS, Node, fold, in_order, steps_of

MAX_OPERATIONS = 10_000
"""With every constant written out. Constants made of constants could double that with each few letters."""
_LARGEST_EXACT_FACTORIAL = 200
_ZERO, _ONE, _HALF_TURN = (Node("number", decimal=digits) for digits in ("0", "1", "180"))
_PI = Node("pi")


class _Mask(NamedTuple):
    """A product of conditions, and one of the other factors. Either may be missing."""

    condition: Node | None
    factor: Node | None


def lowered(written: Node, constants: Mapping[str, Node]) -> Node:
    nodes: list[Node] = []
    masks: list[_Mask] = []
    for node, inputs in in_order(written):
        if mask := _masked(node.operator, [masks[i] for i in inputs]):
            assert mask.condition
            nodes.append(Node("if", (mask.condition, mask.factor or _ONE, _ZERO)))
        else:
            is_name = node.operator == "name"
            nodes.append(constants[canonical(node.decimal)] if is_name else _lowered(node, [nodes[i] for i in inputs]))
            mask = _Mask(nodes[-1], None) if node.operator in (*COMPARISONS, "and", "or") else _Mask(None, nodes[-1])
        masks.append(mask)
    if fold(nodes[-1], lambda _, sizes: min(1 + sum(sizes), MAX_OPERATIONS + 1)) > MAX_OPERATIONS:
        raise InputError(f"Shorten the formula: written out, it has over {MAX_OPERATIONS:,} operations.", position=0)
    return nodes[-1]


def sinc(u: Node) -> Node:
    return Node("if", (Node("==", (u, _ZERO)), _ONE, Node("/", (Node("sin", (u,)), u))))


def _masked(name: str, operands: list[_Mask]) -> _Mask | None:
    """(x > 0)·ln x is 0 for x < 0, although ln x has no value there."""
    if name not in ("*", "/"):
        return None
    (first, u), (second, v) = operands
    if name == "/":
        return _Mask(first, Node("/", (u or _ONE, v))) if first and v and not second else None
    if not (first or second):
        return None
    condition = Node("if", (first, second, _ZERO)) if first and second else first or second
    return _Mask(condition, Node("*", (u, v)) if u and v else u or v)


def _lowered(node: Node, operands: list[Node]) -> Node:
    if not operands:
        return Node("x") if node.operator == "x" else node
    u, v = operands[0], operands[-1]
    match node.operator:
        case "=":
            return u if v.decimal == "0" else Node("-", (u, v))
        case "and":
            return Node("if", (u, v, _ZERO))
        case "or":
            return Node("if", (u, _ONE, v))
        case "°":
            return Node("/", (Node("*", (u, _PI)), _HALF_TURN))
        case "!":
            n = steps_of(u)[-1].ratio
            if n is not None and n.denominator == 1 and 0 <= n <= _LARGEST_EXACT_FACTORIAL:
                return Node("number", decimal=str(math.factorial(int(n))))
            return Node("gamma", (Node("+", (u, _ONE)),))
        case "log_":
            return Node("/", (Node("ln", (v,)), Node("ln", (u,))))
        case "root":
            return Node("^", (v, Node("/", (_ONE, u))))
        case "sinc":
            return sinc(u)
        case "np.sinc":
            return sinc(Node("*", (_PI, u)))
        case name if name in COMPARISONS and (_endless(u) or _endless(v)):
            holds = COMPARISONS[name](_endless(u), _endless(v))
            return Node("<", (_ZERO, _ONE) if holds else (_ONE, _ZERO))
    return Node(node.operator, tuple(operands))


def _endless(u: Node) -> int:
    """1 for ∞, −1 for −∞, and else 0."""
    if u.operator == "neg":
        return -(u.operands[0].operator == "inf")
    return int(u.operator == "inf")
