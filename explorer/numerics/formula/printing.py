"""A tree as text that reads back the same, and as LaTeX."""

from explorer.numerics.formula.tree import INVERTIBLE, TRIGONOMETRIC, Node, fold

_SUM, _PRODUCT, _SIGNED, _POWER, _ATOM = range(5)
_BINDING = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "neg": _SIGNED, "^": _POWER}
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


def latex(tree: Node) -> str:
    return fold(tree, _latex)


def _binding(node: Node) -> int:
    return _BINDING.get(node.operator, _ATOM)


def _printed(node: Node, parts: list[str]) -> str:
    name = node.operator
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
    tall = any(mark in text for mark in (r"\frac", r"\left", "^"))
    return rf"\left({text}\right)" if tall else f"({text})"


def _latex(node: Node, parts: list[str]) -> str:
    name = node.operator
    if name == "number":
        mantissa, _, exponent = node.decimal.partition("e")
        return (rf"{mantissa} \cdot " * (mantissa != "1") + f"10^{{{exponent}}}") if exponent else mantissa
    if not parts:
        return r"\pi" if name == "pi" else name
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
        return left + (r" \cdot " if needs_dot else " " if first.decimal or not last.operands else r" \, ") + right
    if first.operator in INVERTIBLE and last.decimal.isdigit() and first.operator in _LATEX_NAMES:
        function = _LATEX_NAMES[first.operator]
        return f"{function}^{{{parts[1]}}}{parts[0].removeprefix(function)}"
    bare = "e" not in first.decimal if not first.operands else first.operator in ("abs", "floor", "ceil")
    exponent = parts[1]
    if last.operator == "/" and not any(part.operands or "e" in part.decimal for part in last.operands):
        exponent = "/".join(_latex(part, []) for part in last.operands)
    return f"{parts[0] if bare else _bracketed(parts[0])}^{{{exponent}}}"
