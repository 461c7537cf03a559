"""A formula in terms of a few operations, so that the prover need know only those.

They are + − × ÷, `neg`, `exp`, `ln`, `sin`, `cos`, `atan`, `asinh`, `erf`, `rgamma` (1/Γ) and `floor`; `^` with a
positive rational exponent and `pow` with any other; and `select(u, a, b)`, which is a for u > 0, b for u < 0, and
their mean for u = 0. Pieces keep their `if` and `nan`; only the piece in force is worked out.
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from explorer.numerics.formula import Formula
from explorer.numerics.formula.doubles import Compiled
from explorer.numerics.formula.lowering import sinc
from explorer.numerics.formula.tree import COMPARISONS, OF_RECIPROCAL, Node, Steps, sign_of_power, steps_of


def _of(name: str, *operands: Node | int) -> Node:
    return Node(name, tuple(Node("number", (), str(u)) if isinstance(u, int) else u for u in operands))


def _times(u: Node, v: Node) -> Node:
    """A quotient is taken last, since only there is a common zero cancelled: x·cot x is (x·cos x)/sin x."""
    for quotient, other in ((u, v), (v, u)):
        if quotient.operator == "/":
            return _of("/", _of("*", quotient.operands[0], other), quotient.operands[1])
    return _of("*", u, v)


def _root(u: Node, degree: int = 2) -> Node:
    return _of("^", u, _of("/", 1, degree))


def _twice(u: Node) -> Node:
    return _of("*", 2, u)


def _asin(u: Node) -> Node:
    return _twice(_of("atan", _of("/", u, _of("+", 1, _root(_of("-", 1, _of("^", u, 2)))))))


def _hyperbolic(sign: str, u: Node) -> Node:
    return _of("/", _of(sign, _of("exp", u), _of("exp", _of("neg", u))), 2)


def _logarithm(base: int, u: Node) -> Node:
    return _of("/", _of("ln", u), _of("ln", base))


def _comparison(name: str, u: Node, v: Node, is_swapped: bool) -> Node:
    """Both x < π and π ≤ x watch the same difference, so that they are known to change at the same point."""
    side = _of("select", _of("-", v, u), 0, 1) if is_swapped else _of("select", _of("-", u, v), 1, 0)
    if name in ("==", "!="):
        margin = _of("-", _of("*", side, _of("-", 1, side)), _of("/", 1, 8))
    else:
        margin = _of("-", side, _of("/", 3 if name in (">", "<=") else 1, 4))
    return _of("select", margin, *((1, 0) if name in (">", ">=", "==") else (0, 1)))


def _is_plain_sinc(node: Node) -> bool:
    """Of a polynomial that is not 0. Its zeros are isolated, so sin(u)/u with its gaps filled is the same."""
    if node.operator != "if" or node.operands[0].operator != "==" or node != sinc(u := node.operands[0].operands[0]):
        return False
    steps = steps_of(u)
    with np.errstate(all="ignore"):
        values = Compiled(steps).values(np.float64(0.7390851332151607))
    return bool(_degree(steps)) and bool(abs(values[-1]) > 1e-6 * max(map(abs, values)))


_RULES: dict[str, Callable[..., Node]] = {
    "*": _times,
    "e": lambda: _of("exp", 1),
    "tan": lambda u: _of("/", _of("sin", u), _of("cos", u)),
    "cot": lambda u: _of("/", _of("cos", u), _of("sin", u)),
    "sec": lambda u: _of("/", 1, _of("cos", u)),
    "csc": lambda u: _of("/", 1, _of("sin", u)),
    "sinh": lambda u: _hyperbolic("-", u),
    "cosh": lambda u: _hyperbolic("+", u),
    "tanh": lambda u: _of("-", 1, _of("/", 2, _of("+", _of("exp", _twice(u)), 1))),
    "coth": lambda u: _of("/", _hyperbolic("+", u), _hyperbolic("-", u)),
    "sech": lambda u: _of("/", 1, _hyperbolic("+", u)),
    "csch": lambda u: _of("/", 1, _hyperbolic("-", u)),
    "asin": _asin,
    "acos": lambda u: _of("-", _of("/", Node("pi"), 2), _asin(u)),
    "acosh": lambda u: _of("ln", _of("+", u, _of("*", _root(_of("-", u, 1)), _root(_of("+", u, 1))))),
    "atanh": lambda u: _of("/", _of("-", _of("ln", _of("+", 1, u)), _of("ln", _of("-", 1, u))), 2),
    "expm1": lambda u: _of("-", _of("exp", u), 1),
    "log1p": lambda u: _of("ln", _of("+", 1, u)),
    "log2": lambda u: _logarithm(2, u),
    "log10": lambda u: _logarithm(10, u),
    "sqrt": _root,
    "cbrt": lambda u: _root(u, 3),
    "gamma": lambda u: _of("/", 1, _of("rgamma", u)),
    "ceil": lambda u: _of("neg", _of("floor", _of("neg", u))),
    "abs": lambda u: _of("select", u, u, _of("neg", u)),
    "sign": lambda u: _of("select", u, 1, _of("neg", 1)),
    "max": lambda u, v: _of("select", _of("-", u, v), u, v),
    "min": lambda u, v: _of("select", _of("-", u, v), v, u),
}


@lru_cache(maxsize=32)
def primitives(f: Formula) -> Steps:
    nodes: list[Node] = []
    for step in f.steps:
        name, operands = step.node.operator, [nodes[i] for i in step.inputs]
        if name in OF_RECIPROCAL:
            name, operands = OF_RECIPROCAL[name], [_of("/", 1, operands[0])]
        if name == "^":
            base, exponent = (f.steps[i] for i in step.inputs)
            if base.node.operator == "e":
                node = _of("exp", operands[1])
            elif exponent.ratio is None:
                node = _of("pow", *operands)
            elif exponent.ratio < 0:
                node = _of("/", 1, _of("^", operands[0], _of("neg", operands[1])))
            else:
                node = _of("^", *operands)
        elif name in COMPARISONS:
            node = _comparison(name, operands[0], operands[1], step.inputs[0] > step.inputs[1])
        elif _is_plain_sinc(step.node):
            node = operands[2]
        else:
            node = _RULES[name](*operands) if name in _RULES else Node(name, tuple(operands), step.node.decimal)
        nodes.append(node)
    return steps_of(nodes[-1])


def guard(steps: Steps, k: int) -> int | None:
    """The step at whose zeros step k is not analytic; for `floor`, at whose whole values."""
    step = steps[k]
    match step.node.operator:
        case "/":
            return step.inputs[1]
        case "^":
            exponent = steps[step.inputs[1]].ratio
            return None if exponent is not None and exponent.denominator == 1 else step.inputs[0]
        case "ln" | "pow" | "select" | "floor":
            return step.inputs[0]
    return None


def is_odd(steps: Steps) -> bool:
    """Whether its form shows that f(−x) = −f(x). False says nothing."""
    parities: list[int] = []  # 1 is even, −1 odd and 0 neither.
    for step in steps:
        name, given = step.node.operator, [parities[i] for i in step.inputs]
        exponent = steps[step.inputs[-1]].ratio if step.inputs else None
        if name == "x" or all(parity == 1 for parity in given):
            parities.append(-1 if name == "x" else 1)
        elif name in ("*", "/"):
            parities.append(given[0] * given[1])
        elif name in ("+", "-", "neg", "sin", "atan", "asinh", "erf"):
            parities.append(given[0] if given[0] == given[-1] else 0)
        elif name == "^":
            parities.append(abs(given[0]) * (sign_of_power(exponent) or 0))
        else:
            parities.append(abs(given[0]) if name == "cos" else 0)
    return parities[-1] == -1


def degree(f: Formula) -> int | None:
    """At least that of f, where its form shows it to be a polynomial."""
    return _degree(f.steps)


def _degree(steps: Steps) -> int | None:
    degrees: list[int] = []
    for step in steps:
        name, given = step.node.operator, [degrees[i] for i in step.inputs]
        exponent = steps[step.inputs[-1]].ratio if step.inputs else None
        if not (step.varies and step.inputs):
            degrees.append(int(step.varies))
        elif name in ("+", "-", "neg") or (name == "/" and not given[1]):
            degrees.append(max(given))
        elif name == "*":
            degrees.append(sum(given))
        elif name == "^" and exponent is not None and exponent.denominator == 1 and exponent >= 0:
            degrees.append(given[0] * int(exponent))
        else:
            return None
    return degrees[-1]
