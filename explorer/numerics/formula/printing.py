"""A tree as text that reads back the same, and as LaTeX."""

import re
from functools import lru_cache

from explorer.numerics.formula.spelling import GREEK
from explorer.numerics.formula.tokens import canonical
from explorer.numerics.formula.tree import COMPARISONS, INVERTIBLE, TRIGONOMETRIC, Node, fold

_SUM, _PRODUCT, _SIGNED, _POWER, _ATOM = range(5)
_BINDING = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "neg": _SIGNED, "^": _POWER}
_RELATIONS = {"<=": r"\leq", ">=": r"\geq", "==": "=", "!=": r"\neq"}
_CONDITIONS = (*COMPARISONS, "and", "or")
_GREEK_COMMANDS = {letter: "\\" + name for name, letter in GREEK.items()} | {"ε": r"\varepsilon", "φ": r"\varphi"}
_LEAVES = {"pi": r"\pi", "inf": r"\infty", "nan": r"\text{no value}"}
_ENCLOSING = {
    "sqrt": r"\sqrt{%s}",
    "cbrt": r"\sqrt[3]{%s}",
    "abs": r"\left|%s\right|",
    "floor": r"\left\lfloor %s\right\rfloor",
    "ceil": r"\left\lceil %s\right\rceil",
}
_LATEX_NAMES = {
    **{name: "\\" + name for name in (*TRIGONOMETRIC, "sinh", "cosh", "tanh", "coth", "exp", "ln")},
    **{"a" + name: rf"\operatorname{{{'ar' if name.endswith('h') else 'arc'}{name}}}" for name in INVERTIBLE},
    **{"log10": r"\log_{10}", "log2": r"\log_{2}", "gamma": r"\Gamma"},
    **{name: rf"\text{{{name}}}" for name in ("log1p", "expm1")},  # An operator's name with a digit is set in italics.
}


def printed(tree: Node) -> str:
    return fold(tree, _printed)


def latex(tree: Node, variable: str = "x") -> str:
    letter = name_latex(variable)
    if tree.operator == "=":
        tree = tree.operands[0] if tree.operands[1].decimal == "0" else Node("-", tree.operands)
    return fold(tree, lambda node, parts: letter if node.operator == "x" else _latex(node, parts, letter))


@lru_cache(maxsize=256)
def name_latex(name: str) -> str:
    """Of a variable or constant such as `k`, `theta`, `c1` or `v_max`."""
    stem, index = re.split("(?=[_0-9]|$)", canonical(name), maxsplit=1)
    stem = _GREEK_COMMANDS.get(stem, stem if len(stem) == 1 else rf"\text{{{stem}}}")
    return stem + f"_{{{index.lstrip('_')}}}" * bool(index)


def _binding(node: Node) -> int:
    return _BINDING.get(node.operator, _ATOM)


def _printed(node: Node, parts: list[str]) -> str:
    name = node.operator
    if name in _CONDITIONS:
        return f"({parts[0]} {name} {parts[1]})"
    if name in ("!", "°"):
        return (f"({parts[0]})" if node.operands[0].operands else parts[0]) + name
    if name == "if":
        parts = [parts[0][1:-1] if node.operands[0].operator in _CONDITIONS else parts[0], *parts[1:]]
    if name not in _BINDING:
        return f"{name}({', '.join(parts)})" if parts else node.decimal or name

    def operand(i: int, least: int) -> str:
        bare = _binding(node.operands[i]) >= least and not (i and parts[i].startswith("-"))
        return parts[i] if bare else f"({parts[i]})"

    if name == "neg":
        return "-" + operand(0, _POWER)
    if name == "^":
        return f"{operand(0, _ATOM)}^{operand(1, _POWER)}"
    return operand(0, _BINDING[name]) + (f" {name} " if name in "+-" else name) + operand(1, _BINDING[name] + 1)


def _bracketed(text: str) -> str:
    tall = any(mark in text for mark in (r"\frac", r"\left", "^", r"\begin"))
    return rf"\left({text}\right)" if tall else f"({text})"


def _condition(node: Node, parts: list[str]) -> str:
    first, last = node.operands
    if node.operator in COMPARISONS:
        return f"{parts[0]} {_RELATIONS.get(node.operator, node.operator)} {parts[1]}"
    if node.operator == "or":
        return rf"{parts[0]} \text{{ or }} {parts[1]}"
    if {first.operator, last.operator} <= {*COMPARISONS} and first.operands[1] is last.operands[0]:
        relation = f" {_RELATIONS.get(last.operator, last.operator)} "
        return parts[0] + relation + parts[1].partition(relation)[2]
    parts = [_bracketed(part) if u.operator == "or" else part for u, part in zip(node.operands, parts, strict=True)]
    return rf"{parts[0]} \text{{ and }} {parts[1]}"


def _cases(node: Node, parts: list[str]) -> str:
    start, rows = r"\begin{cases} ", f"{parts[1]} & {parts[0]}"
    if node.operands[2].operator == "if":
        return rf"{start}{rows} \\ {parts[2].removeprefix(start)}"
    rest = rf" \\ {parts[2]} & \text{{otherwise}}" * (node.operands[2].operator != "nan")
    return rf"{start}{rows}{rest} \end{{cases}}"


def _notation(node: Node, parts: list[str]) -> str | None:
    """The forms that only a formula as written has."""
    u = node.operands[0]
    match node.operator:
        case "!" | "°":
            is_bare = not u.operands and (u.operator != "number" or "e" not in u.decimal)
            return (parts[0] if is_bare else _bracketed(parts[0])) + node.operator.replace("°", r"^{\circ}")
        case "log_":
            return rf"\log_{{{parts[0]}}}{_bracketed(parts[1])}"
        case "root":
            return rf"\sqrt[{{{parts[0]}}}]{{{parts[1]}}}"
        case "np.sinc":
            return r"\operatorname{sinc}" + _bracketed(rf"\pi \cdot {_bracketed(parts[0]) if u.operands else parts[0]}")
    return None


def _latex(node: Node, parts: list[str], letter: str) -> str:
    name = node.operator
    if name == "if":
        return _cases(node, parts)
    if name not in ("and", "or"):
        enclosed = (*_CONDITIONS, "if") if name in (*_BINDING, *COMPARISONS) else ()
        parts = [_bracketed(p) if u.operator in enclosed else p for u, p in zip(node.operands, parts, strict=True)]
    if name in _CONDITIONS:
        return _condition(node, parts)
    if parts and (notation := _notation(node, parts)):
        return notation
    if name == "number":
        mantissa, _, exponent = node.decimal.partition("e")
        return (rf"{mantissa} \cdot " * (mantissa != "1") + f"10^{{{exponent}}}") if exponent else mantissa
    if not parts:
        return letter if name == "x" else name_latex(node.decimal) if name == "name" else _LEAVES.get(name, name)
    if name in _ENCLOSING:
        return _ENCLOSING[name] % parts[0]
    if name == "polygamma":
        return r"\psi" + f"^{{({parts[0]})}}" * (parts[0] != "0") + _bracketed(parts[1])
    if name not in _BINDING:
        return _LATEX_NAMES.get(name, rf"\operatorname{{{name}}}") + _bracketed(", ".join(parts))

    def operand(i: int, *loose: str) -> str:
        signed = parts[i].startswith("-") and (i == 1 or name == "neg")
        return _bracketed(parts[i]) if signed or node.operands[i].operator in loose else parts[i]

    first, last = node.operands[0], node.operands[-1]
    if name == "neg":
        return "-" + operand(0, "+", "-")
    if name in "+-":
        return f"{parts[0]} {name} {operand(1, '+', '-')}"
    if name == "/":
        if first.operator in ("neg", "*") and parts[0].startswith("-"):
            above = parts[0][1:]
            if first.operator == "neg" and above.startswith(("(", r"\left(")) and _binding(first.operands[0]) == _SUM:
                above = above.removeprefix(r"\left")[1:-1].removesuffix(r"\right")
            return rf"-\frac{{{above}}}{{{parts[1]}}}"
        return rf"\frac{{{parts[0]}}}{{{parts[1]}}}"
    if name == "*":
        left, right = operand(0, "+", "-"), operand(1, "+", "-", "*")
        needs_dot = right[0].isdigit() or right.startswith(r"\frac")
        return (
            left
            + (r" \cdot " if needs_dot else " " if first.operator == "number" or not last.operands else r" \, ")
            + right
        )
    if first.operator in INVERTIBLE and last.decimal.isdigit() and first.operator in _LATEX_NAMES:
        function = _LATEX_NAMES[first.operator]
        return f"{function}^{{{parts[1]}}}{parts[0].removeprefix(function)}"
    bare = first.operator in ("x", "name", "pi", "e", "abs", "floor", "ceil", "if", *_CONDITIONS)
    bare |= first.operator == "number" and "e" not in first.decimal
    exponent = parts[1]
    if last.operator == "/" and not any(part.operands or "e" in part.decimal for part in last.operands):
        exponent = "/".join(_latex(part, [], letter) for part in last.operands)
    return f"{parts[0] if bare else _bracketed(parts[0])}^{{{exponent}}}"
