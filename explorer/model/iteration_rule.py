"""The kind of parameter for the g of an iteration."""

import re

from explorer.model import kinds
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula

_RECURRENCE = re.compile(r"\s*\$*\s*(\\?[^\W\d_]+)(_[{(]?\s*([a-z])\s*\+\s*1\s*[})]?)\s*=")


class IterationRule(kinds.Equation):
    """`cos x`, or as a book prints it: `x = cos x`, `cos x = x` or `x_{n+1} = cos x_n`. Those become `g(x) = cos x`."""

    def parse(self, value: object) -> Formula:
        typed = super().parse(_without_indices(value) if isinstance(value, str) else value)
        if not typed.is_equation:
            return typed
        name, text = typed.variable, " ".join(typed.text.replace("$", " ").split())
        alone = rf"(?:{re.escape(name)}|{re.escape(typed.variable_latex)})"
        for pattern in (rf"^{alone} ?==?", rf" ?==? ?{alone}(?= ?$| ?[,;]| (?:where|with|for)\b)"):
            side, count = re.subn(pattern, "", text, count=1)
            if count and not (g := Formula(f"g({name}) = {side.strip()}")).is_equation:
                return g
        message = f"Bring the equation to the form {name} = g({name}), with {name} alone on one side."
        raise InputError(message, position=max(typed.text.find("="), 0))


def _without_indices(text: str) -> str:
    """Blanks take their place, so that a fault keeps its position."""
    if not (head := _RECURRENCE.match(text)):
        return text
    index = rf"(?<={re.escape(head[1])})(?:{re.escape(head[2])}|_(?:{head[3]}|\{{{head[3]}\}}|\({head[3]}\)))"
    return re.sub(index, lambda found: " " * len(found[0]), text)
