"""A linear system as its equations, and points as values of a function."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from explorer.numerics.errors import InputError
from explorer.numerics.progress import checkpoint
from explorer.tabular.cells import quoted
from explorer.tabular.indexed import given_values
from explorer.tabular.limits import check_matrix
from explorer.tabular.literal import Rows, split_outside_brackets
from explorer.tabular.table import Table
from explorer.tabular.typed import is_number, number, typed_table, written

_SPELLING = str.maketrans("₀₁₂₃₄₅₆₇₈₉−–′’", "0123456789--''", "&")
_BREAK = r"(?:[;\n]|,(?!\d)|(?<!\d),|\band\b)"
_LABEL = re.compile(r"\b[ER]_?\d+ ?:")
_RUN_ON = re.compile(r"\s*([-+]? ?[\d.]+(?:[eE][-+]?\d+|/\d+)?)(?:\s+|,(?=\d+[^\W\d]))(?=[^\s*/^])")
_SIGN = r"(?<![*/^·×])(?<![*/^·×] )(?<![\d.][eE])(?=[-+])|(?<=[\d.][eE])(?=[-+](?!\d))"
_TERM = re.compile(r"(.*?)[ *·×]*([^\W\d_π]) ?(?:_?(\d{1,3})|_\{(\d{1,3})\})?(?: ?/ ?([\d.]+))?")
_CONSTANT_END = re.compile(r"(?:pi|[\d.][eE]\d+|(?<![a-zA-Z])e)(?: ?/ ?[\d.]+)?$")
_VALUE_OF = re.compile(r"(?<![\w\\])([^\W\d_])\s?('*|″)\s?\(((?:[^()=]|\([^()=]*\))+)\)\s*[=≈]")
_BRACKETED = re.compile(r"(\([^()]*\)|[^()]*?) ?\*? ?\((.+)\)(?: ?/ ?([\d.]+(?:\^\d|²)?))?")
_NUMBERED = re.compile(r"(?<![^\s,;])([^\W\d_])_?\{?(\d{1,3})\}?\s*=")
_LONGEST_TERM = 200

Unknown = tuple[str, int]
_CONSTANT: Unknown = ("", -1)


def function_values(text: str) -> Rows | None:
    """`f(0.1) = 0.62, f(0.2) = …` as rows of x, f(x) and then the derivatives that are given. None for other text."""
    before, *parts = _VALUE_OF.split(text.translate(_SPELLING))
    if before.strip() or not parts or not is_number(parts[2]):
        return None
    if len(set(parts[::4])) > 1:
        raise InputError(f"These are values of {' and '.join(sorted(set(parts[::4])))}; give those of one function.")
    points: dict[Fraction, tuple[str, dict[int, str]]] = {}
    for primes, x, value in zip(parts[1::4], parts[2::4], parts[3::4], strict=True):
        checkpoint()
        _, known = points.setdefault(number(x).exact, (x.strip(), {}))
        if (order := len(primes.replace("″", "''"))) in known:
            raise InputError(f"{quoted(f'{parts[0]}{primes}({x})')} is given twice; remove one.")
        known[order] = re.sub(r"\band$", "", value.strip()).strip().rstrip(",;. \n")
    for x, known in points.values():
        if max(known) >= len(known):
            raise InputError(f"At {quoted(x)} a derivative is given without the lower ones; add them.")
    return [[x, *(known[order] for order in sorted(known))] for x, known in points.values()]


def numbered_entries(text: str) -> list[str]:
    """The values in `x_0 = 0, x_1 = 0.4, x_2 = 0.9`. None of them for any other text."""
    before, *parts = _NUMBERED.split(re.sub(r"\\(?:[ ,;]|q?quad)|\$", " ", text.translate(_SPELLING)))
    indices = list(map(int, parts[1::3]))
    if before.strip() or len(indices) < 2 or len(set(parts[::3])) > 1:
        return []
    values = [value.strip().removesuffix("and").rstrip(",;. \n") for value in parts[2::3]]
    is_counted = indices[0] < 2 and indices == list(range(indices[0], indices[0] + len(indices)))
    return values if is_counted and all(map(is_number, values)) else []


def linear_system(text: str) -> Table:
    """A with b as its side."""
    text = re.sub(r"\\(?:begin|end)\{array\}(?:\{[lcr ]*\})?", " ", text.translate(_SPELLING))
    text = _LABEL.sub(";", re.sub(r"\\(?:cdot|times)", "*", text)).strip().removesuffix(".")
    text, given = given_values(text)
    if text.startswith("{"):
        text = text[1:] if text.count("{") > text.count("}") else text[1:].removesuffix("}")
    lines = [" ".join(line.split()) for line in split_outside_brackets(text, _BREAK)]
    equations = [equation for line in lines if line for equation in _apart(line)]
    has_e = bool(re.search(r"(?<![a-zA-Z\\])d(?![a-zA-Z])", text))
    rows = [_terms(equation, has_e) for equation in equations]
    for name, value in given.items():
        known = (name[0], int(name[1:] or -1))
        if not any(known in row for row in rows):
            raise InputError(f"No equation has {name}; remove its value.")
        for row in rows:
            row[_CONSTANT] += [_tidy(f"({written(-value)})*({factor})") for factor in row.pop(known, [])]
    unknowns = _ordered([unknown for row in rows for unknown in row if unknown != _CONSTANT])
    if not unknowns:
        raise InputError("Every letter has a value; leave the unknowns without one.")
    check_matrix(len(rows), len(unknowns))
    names = [f"{letter}{index if index >= 0 else ''}" for letter, index in unknowns]
    listed = ", ".join(names if len(names) < 9 else [*names[:3], "…", names[-1]])
    table = typed_table([[_sum(row[unknown]) for unknown in unknowns] for row in rows])
    side = tuple(_sum(row[_CONSTANT]) for row in rows)
    return replace(table, side=side, notices=(f"The unknowns are {listed}, in this order.",))


def _apart(line: str) -> list[str]:
    """Where line breaks have become spaces, an equation ends with the one number after its equals sign."""
    left, *rights = line.split("=")
    if not rights:
        raise InputError(f"{quoted(line)} is no equation; write each like 2x + y = 3.")
    equations = []
    for middle in rights[:-1]:
        if not (end := _RUN_ON.match(middle)) or re.match(r"[-+] ?[\d./]+ ?[-+]", middle[end.end() :]):
            raise InputError(f"It is not clear where an equation ends in {quoted(middle)}; put a semicolon there.")
        equations.append(f"{left}={end[1]}")
        left = middle[end.end() :]
    return [*equations, f"{left}={rights[-1]}"]


def _terms(equation: str, has_e: bool) -> dict[Unknown, list[str]]:
    """The coefficients of each unknown on the left, and the constants on the right. After d, e is an unknown too."""
    found: dict[Unknown, list[str]] = defaultdict(list)
    for is_right, side in enumerate(equation.split("=")):
        side = re.sub(r"\+ ?-", "-", side.strip())
        if not side:
            raise InputError(f"{quoted(equation)} has an empty side; write each equation like 2x + y = 3.")
        for unknown, is_negative, factor in _summands(side, has_e):
            is_negated = is_negative ^ (bool(is_right) != (unknown == _CONSTANT))
            found[unknown].append(("-" * is_negated + factor).removeprefix("--"))
    if found.keys() <= {_CONSTANT}:
        raise InputError(f"{quoted(equation)} has no unknown; write each equation like 2x + y = 3.")
    return found


def _summands(side: str, has_e: bool) -> Iterator[tuple[Unknown, bool, str]]:
    """Each with whether it is subtracted, and its factor. Brackets are multiplied out."""
    for signed in filter(None, split_outside_brackets(side, _SIGN)):
        checkpoint()
        term, is_negative = signed.lstrip("+-").strip(), signed.startswith("-")
        unknown, factor = _CONSTANT, term
        parts = _TERM.fullmatch(term) if len(term) <= _LONGEST_TERM else None
        if parts and (not _CONSTANT_END.search(term) or (has_e and term.endswith("e"))):
            unknown = (parts[2], int(parts[3] or parts[4] or -1))
            factor = f"({parts[1] or 1})/{parts[5]}" if parts[5] else parts[1] or "1"
        if is_number(factor):
            yield unknown, is_negative, factor
        elif len(term) <= _LONGEST_TERM and (group := _BRACKETED.fullmatch(term)) and is_number(group[1] or "1"):
            for unknown, is_inner_negative, factor in _summands(group[2].strip(), has_e):
                yield unknown, is_negative ^ is_inner_negative, _tidy(f"({group[1] or 1})*({factor})/{group[3] or 1}")
        else:
            raise InputError(f"{quoted(signed)} is not a number times one unknown; write terms like 2x or 3x1.")


def _tidy(product: str) -> str:
    return written(value.exact) if (value := number(product)).is_rational else product


def _ordered(seen: list[Unknown]) -> list[Unknown]:
    """By letter and index, but w comes after z where it is written so."""
    letters = [letter for letter, _ in seen]
    is_w_last = {"w", "x"} <= set(letters) and letters.index("x") < letters.index("w")
    return sorted(set(seen), key=lambda unknown: (is_w_last and unknown[0] == "w", unknown))


def _sum(terms: list[str]) -> str:
    values = list(map(number, terms))
    if len(values) != 1 and all(value.is_rational for value in values):
        return written(sum((value.exact for value in values), Fraction()))
    return "+".join(value.text for value in values).replace("+-", "-")
