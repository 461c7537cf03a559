"""The same function without a quotient of huge numbers: eˣ/(1 + eˣ) as 1/(e⁻ˣ + 1)."""

from contextlib import suppress
from functools import lru_cache

from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula, Node
from explorer.numerics.formula.printing import printed
from explorer.numerics.formula.tree import Step

_ONE = Node("number", (), "1")


@lru_cache(maxsize=32)
def divided_through(f: Formula) -> Formula | None:
    """By the powers of its first exponential; None if it has none."""
    growing = next((step.node for step in f.steps if step.varies and _exponent(step.node)), None)
    if growing is None or not (u := _exponent(growing)):
        return None
    parts: list[tuple[int, Node]] = []
    for step in f.steps:
        is_it = step.node.operator == growing.operator and step.node == growing
        parts.append((1, _ONE) if is_it else _parted(step, [parts[i] for i in step.inputs], f, u))
    with suppress(InputError):
        return Formula(printed(_grown(*parts[-1], u)))
    return None


def _exponent(node: Node) -> Node | None:
    is_exponential = node.operator == "exp" or (node.operator == "^" and node.operands[0].operator == "e")
    return node.operands[-1] if is_exponential else None


def _multiple(k: int, u: Node) -> Node:
    size = Node("*", (Node("number", (), str(abs(k))), u))
    return size if k > 0 else Node("neg", (size,))


def _grown(k: int, rest: Node, u: Node) -> Node:
    return Node("*", (rest, Node("exp", (_multiple(k, u),)))) if k else rest


def _parted(step: Step, operands: list[tuple[int, Node]], f: Formula, u: Node) -> tuple[int, Node]:
    """k and the rest, where the step is exp(k·u) times that rest."""
    name, powers, rests = step.node.operator, [k for k, _ in operands], tuple(rest for _, rest in operands)
    if not operands:
        return 0, step.node
    if name in ("+", "-", "neg"):
        return max(powers), Node(name, tuple(_grown(k - max(powers), rest, u) for k, rest in operands))
    if name in ("*", "/"):
        return powers[0] + powers[1] * (1 if name == "*" else -1), Node(name, rests)
    if name == "^" and (exponent := f.steps[step.inputs[1]].ratio) is not None and exponent.denominator == 1:
        return powers[0] * int(exponent), Node(name, rests)
    if name == "ln" and powers[0]:
        return 0, Node("+", (_multiple(powers[0], u), Node(name, rests)))
    return 0, Node(name, tuple(_grown(k, rest, u) for k, rest in operands))
