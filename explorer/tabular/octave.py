"""The text files that Octave's `save` writes."""

import re
from dataclasses import replace
from functools import partial

from explorer.numerics.errors import InputError
from explorer.tabular.generators import with_ranges
from explorer.tabular.limits import SizeCheck, check_cells
from explorer.tabular.literal import Rows
from explorer.tabular.printouts import filled
from explorer.tabular.table import Table
from explorer.tabular.typed import typed_table
from explorer.tabular.variables import chosen_variable

_VARIABLE = re.compile(r"^[#%] name: (.+)\n[#%] type: (?:global )?(.+)$", re.MULTILINE)
_FIELD = re.compile(r"^[#%] (\w+): (.*)$", re.MULTILINE)
_NUMERIC = re.compile(
    r"(?:float |u?int\d+ |bool |sparse (?:bool )?|permutation )?(?:complex )?(?:diagonal )?(?:matrix|scalar)"
    r"|bool|(?:double_)?range"
)
_DAMAGED = "The entries do not fit the declared size; save the variable again."


def is_octave(text: str) -> bool:
    found = _VARIABLE.search(text, 0, 1000)
    return bool(found and (_NUMERIC.fullmatch(found[2].strip()) or "Created by Octave" in text[:100]))


def read_octave(text: str, sheet: str | int | None, check: SizeCheck) -> Table:
    parts = _VARIABLE.split(text)[1:]
    variables: dict[str, partial[Table]] = {}
    for name, kind, body in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        if _NUMERIC.fullmatch(kind.strip()) and not name.startswith("<"):
            # The fields of a struct are listed like variables, so a name may come again.
            unique = name.strip() if name.strip() not in variables else f"{name.strip()} ({len(variables) + 1})"
            variables[unique] = partial(_variable, kind.strip(), body, check)
    if not variables:
        raise InputError("No variable is an array of numbers; take them out of their cell or table.")
    return chosen_variable(variables, sheet)


def _variable(kind: str, body: str, check: SizeCheck) -> Table:
    if "complex" in kind:
        raise InputError("The matrix is complex; use a real one.")
    fields = {name: value.strip() for name, value in _FIELD.findall(body)}
    if "rows" in fields:
        m, n = _count(fields["rows"]), _count(fields.get("columns", ""))
        check_cells(m, n)
        check(*((m, n) if m > 1 else (n, 1)))
    lines = [line.split() for line in body.split("\n") if line.strip() and line[0] not in "#%"]
    return replace(typed_table(_rows(kind, fields, lines)), is_typed=False)


def _rows(kind: str, fields: dict[str, str], lines: Rows) -> Rows:
    words = [word for line in lines for word in line]
    if kind.endswith("range") and len(words) == 3:
        start, limit, step = (_short(word) for word in words)
        return with_ranges([[f"{start}:{step}:{limit}"]])
    if kind.endswith(("scalar", "bool")) and len(words) == 1:
        return [words]
    if kind.startswith("permutation") and len(words) == (n := _count(fields.get("size", ""))):
        places = [(_count(word) - 1, k) for k, word in enumerate(words)]
        return filled((n, n), {place if fields.get("orient") == "c" else place[::-1]: "1" for place in places})
    if "ndims" in fields:
        if fields["ndims"] != "2":
            raise InputError("The array has more than two dimensions; save one or two of them.")
        if len(words) < 3 or (m := _count(words[0])) * _count(words[1]) != len(words) - 2:
            raise InputError(_DAMAGED)
        return [words[2 + i :: m] for i in range(m)]
    m, n = _count(fields.get("rows", "")), _count(fields.get("columns", ""))
    if kind.startswith("sparse"):
        values = {(_count(line[0]) - 1, _count(line[1]) - 1): line[2] for line in lines if len(line) == 3}
        if len(values) == len(lines) == _count(fields.get("nnz", "")):
            return filled((m, n), values)
    elif "diagonal" in kind:
        if len(words) == min(m, n):
            return filled((m, n), {(k, k): word for k, word in enumerate(words)})
    elif len(lines) == m and all(len(line) == n for line in lines):
        return lines
    raise InputError(_DAMAGED)


def _count(word: str) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", word):
        raise InputError(_DAMAGED)
    return int(word)


def _short(word: str) -> str:
    """Octave writes the step 0.1 as 0.10000000000000001, of which ten would pass the end."""
    try:
        return repr(float(word))
    except ValueError:
        raise InputError(_DAMAGED) from None
