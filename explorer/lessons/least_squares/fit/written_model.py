"""The basis of a model that is written with its coefficients, such as y = a + b sin x."""

import re
from collections.abc import Collection
from itertools import pairwise

from explorer.numerics.errors import InputError
from explorer.numerics.formula.spelling import LETTER, raised
from explorer.numerics.formula.tokens import BRACKETS, canonical, spelled, tokenize

_HEAD = re.compile(rf"\s*[^\W\d]\w*\s*(?:\(\s*{LETTER}\s*\))?\s*[=≈]")
_ENDS_FACTOR = ("name", "number", "pi", "!", "°", *BRACKETS.values())


def model_basis(typed: str, constants: Collection[str]) -> list[str] | None:
    """None unless each term starts with a coefficient of its own, which stands nowhere else."""
    try:
        head = _HEAD.match(text := spelled(typed))
        tokens = tokenize(text := text[head.end() if head else 0 :])[0]
    except InputError:
        return None
    starts, depth = [0], 0
    for k, token in enumerate(tokens):
        depth += (token.kind in BRACKETS) - (token.kind in BRACKETS.values())
        if not depth and token.kind in (",", "|", "="):
            return None
        if k and not depth and token.kind in ("+", "-") and tokens[k - 1].kind in _ENDS_FACTOR:
            starts.append(k)
    names = [canonical(token.text) for token in tokens if token.kind == "name"]
    basis = []
    for start, stop in pairwise([*starts, len(tokens) - 1]):
        first = tokens[start + (tokens[start].kind in ("+", "-"))]
        name = canonical(first.text)
        if first.kind != "name" or name in ("x", "e", *map(canonical, constants)) or names.count(name) > 1:
            return None
        rest = " ".join(text[first.position + len(first.text) : tokens[stop].position].split())
        if rest.startswith(("^", "**", "!")) or raised(rest[:1]):
            return None
        rest = "1" + rest if rest[:1] in ("", "/") else rest.lstrip("* ")
        basis.append(f"-({rest})" if tokens[start].kind == "-" else rest)
    return basis if head or len(basis) > 1 else None
