"""Matrices and systems that a book gives by a rule in i and j, and the values that follow a system."""

import re
from fractions import Fraction

from explorer.numerics.errors import InputError
from explorer.numerics.progress import checkpoint
from explorer.tabular.cells import quoted
from explorer.tabular.literal import Rows
from explorer.tabular.typed import number, written

_LARGEST_ORDER, _LONGEST_RULE = 100, 300
_LE, _DOTS = r" ?(?:≤|<=|\\leq?) ?", r"(?:…|\.\.\.?|\\[lc]?dots|:)"
_BETWEEN = rf"(\d{{1,9}}){_LE}(i ?, ?j|[ijkn]){_LE}(\d{{1,9}})"
_LISTED = rf"(i ?, ?j|[ijkn]) ?= ?(\d{{1,9}})(?: ?, ?(\d{{1,9}}))?[ ,]*{_DOTS}[ ,]*(\d{{1,9}})"
_RANGE = re.compile(rf"(?:[,;]|\bfor\b|\\quad)(?: |\\quad|for\b)*(?:{_BETWEEN}|{_LISTED})")
_ENTRY = re.compile(r"[^\W\d_] ?_?[{(]? ?i ?,? ?j ?[})]? ?=(.+)")
_GIVEN = re.compile(r"[,;]?\s(?:with|where)\s")


def _ruled(text: str) -> tuple[str, str, range, str] | None:
    """The rule, the letters that run, their range, and what follows."""
    text = " ".join(text.replace("$", "").split()) if len(text) <= _LONGEST_RULE else ""
    if not (found := _RANGE.search(text)):
        return None
    first, last = int(found[1] or found[5]), int(found[3] or found[7])
    if not 0 <= last - first < _LARGEST_ORDER or int(found[6] or first + 1) != first + 1:
        raise InputError(f"Let the index rise in steps of 1, through at most {_LARGEST_ORDER} values.")
    return text[: found.start()], found[2] or found[4], range(first, last + 1), text[found.end() :].strip(" ,;.")


def _at(text: str, letter: str, index: int) -> str:
    return re.sub(rf"(?<![A-Za-z\\]){letter}(?![A-Za-z])", f"({index})", text)


def entries_by_rule(text: str) -> Rows | None:
    """`a_ij = 1/(i + j), 1 ≤ i, j ≤ 4`. None for other text."""
    if not (ruled := _ruled(text)) or not (entry := _ENTRY.fullmatch(ruled[0])):
        return None
    _, letters, indices, rest = ruled
    if rest or len(letters) == 1:
        raise InputError("End the rule with one range for both indices, such as 1 ≤ i, j ≤ 4.")
    rule = re.sub(r"(?<![A-Za-z\\])(?:ij|ji)(?![A-Za-z])", "i j", entry[1])

    def value(i: int, j: int) -> str:
        checkpoint()
        found = number(_at(_at(rule, "i", i), "j", j).strip())
        return written(found.exact) if found.is_rational else found.text

    return [[value(i, j) for j in indices] for i in indices]


def equations_by_rule(text: str) -> str | None:
    """`u_{i-1} - 2u_i + u_{i+1} = 1, i = 1, …, 4, u_0 = 0, u_5 = 1`, written out. None for other text."""
    if not (ruled := _ruled(text)) or len(ruled[1]) > 1 or "=" not in ruled[0]:
        return None
    rule, letter, indices, rest = ruled
    subscript = re.compile(rf"_(?:{letter}|[{{(] ?{letter} ?(?:([-+]) ?(\d{{1,2}}))? ?[}})])")
    rule = rule.replace("−", "-")
    if not (shifts := [int(sign + size or 0) for sign, size in subscript.findall(rule)]):
        return None
    if indices[0] + min(shifts) < 0:
        raise InputError("Start the range later, so that no index is negative.")

    def equation(i: int) -> str:
        return _at(subscript.sub(lambda at: f"_{i + int(at[1] + at[2] if at[1] else 0)}", rule), letter, i)

    return "; ".join(map(equation, indices)) + (" with " + re.sub(r"^(?:with|where|and) ", "", rest) if rest else "")


def given_values(text: str) -> tuple[str, dict[str, Fraction]]:
    """The system itself, and the values after `with` or `where`, by names such as V or T0."""
    system, *rest = _GIVEN.split(text, maxsplit=1)
    values: dict[str, Fraction] = {}
    for part in re.split(r"[;\n]|,(?!\d)|\band\b", rest[0]) if rest else []:
        if not part.strip():
            continue
        *names, value = part.split("=")
        for name in [re.sub(r"[\s_{}]", "", name) for name in names] or [""]:
            if not re.fullmatch(r"[^\W\d_]\d{0,3}", name) or name in values or not number(value).is_rational:
                raise InputError(f"At {quoted(part.strip())}, give each letter one decimal or fraction, as in V = 24.")
            values[name] = number(value).exact
    return system, values
