"""Numbers as a program or a book writes them, as opposed to the rows of a table."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import partial

from explorer.numerics.errors import InputError
from explorer.tabular.cells import Kind, kind_of, quoted, readings
from explorer.tabular.delimited import read_table
from explorer.tabular.equations import function_values, linear_system, numbered_entries
from explorer.tabular.generators import GENERATOR, generated, with_ranges
from explorer.tabular.indexed import entries_by_rule, equations_by_rule
from explorer.tabular.latex import latex_rows, undressed, with_names
from explorer.tabular.limits import MAX_ENTRIES, MAX_POINTS, SizeCheck, check_points
from explorer.tabular.literal import BAR, TRANSPOSE, Rows, is_literal, read_literal, split_outside_brackets
from explorer.tabular.printouts import is_printout, read_printout
from explorer.tabular.table import Table
from explorer.tabular.tall_brackets import without_tall_brackets
from explorer.tabular.typed import entries, is_number, scaled, turned, typed_table
from explorer.tabular.variables import chosen_variable, tabulated

_LONGEST_TYPED, _HEAD = 20_000, 2000
_DEEPEST = 4
_FORMULA = re.compile(r"pi|[π√^*(]|\be\b")
_SURE_ENTRY = re.compile(r"\d[])]*(?:, |[ ;\t\n&]|,(?=[-\[(]|\d+[.,]|\d+[])],? ?(?:[][()]|$)))")
_PROMPT = re.compile(r"^(?:>>>?|julia>|octave(?::\d+)?>|In \[\d+\]:|>(?= [A-Za-z]))(?: |$)(.*)", re.MULTILINE)
_OUTPUT = re.compile(r"^Out\[\d+\]:", re.MULTILINE)
_LATEX = re.compile(r"\\(?:begin|[dt]?frac|left|mathbf|\\|\[|\()|^\s*\$[^$]*\$\s*$|^\s*\$\$")
_NAME = r"[^\W\d]\w{0,40}(?:\([xt]\w{0,3}\))?"
_ASSIGNMENT = re.compile(rf"(?<![^\s,;])({_NAME})[ \t]*(?::?=|<-)")
_COMPONENTS = re.compile(r"\(((?:[^\W\d_]_?[\d₀-₉]{0,3}(?:, ?|(?=\)))){2,})\) ?[=≈] ?(\([^=]*\))\.?")
_NO_VARIABLES = ("rows", "cols", "nnz", "dtype", "shape")
_LABEL = re.compile(rf"(?<![^\s,;|])(?!(?:pi|π|e|(?i:nan|inf|na))\b)({_NAME}|[fy]['′]+(?:\(x\))?):?(?![^\s,|])")
_UNIT = r" [(\[][^()\[\]\n]{1,20}[)\]]"
_WORDED_ROW = re.compile(rf"([^\W\d](?:[\w'′]| (?=[^\W\d])){{0,40}}(?:\(\w\))?(?:{_UNIT})?):?[ |]+([-−+.\d].*)")
_ELISION = re.compile(r"[⋮⋱⋯…]|\\[cvdl]?dots|^[ \t]*\.\.\.,?$|[ ,]\.\.\.,? +[-\d\[]", re.MULTILINE)
_OPENING = re.compile(rf"[\[({{]|\\begin|(?:np\.)?array|c\(|{GENERATOR}")
_FACTOR = re.compile(rf"([^\[\n;=]{{1,60}}?)\s*(?:[*·×]\s*)?(?=\[|\\begin|{GENERATOR})")


def written_table(text: str, sheet: str | int | None, check: SizeCheck) -> Table | None:
    """None if the text is a table with separators, or prose. Its lines end in a line feed."""
    text, notices = _without_prompts(text)
    text = without_tall_brackets(text)
    if rows := entries_by_rule(text):
        return typed_table(rows, *notices)
    if equations := equations_by_rule(text):
        return linear_system(equations)
    if len(text) <= _LONGEST_TYPED and (listed := numbered_entries(text)):
        return typed_table([listed], *notices)
    if _LATEX.search(text[:_HEAD]) and ("\\begin{" in text[:_HEAD] or "=" in text or is_literal(text)):
        _check_count(text, check)
        text = undressed(text)
    text = text.strip()
    table = _statements(text, sheet, check) if "=" in text or "≈" in text or "<-" in text else None
    if table is None and len(text) <= _LONGEST_TYPED:
        table = _labelled_rows(text)
    if table is None and (_is_marked(text) or is_literal(text)):
        table = _value(text, check)
    if table is None and len(text) <= _LONGEST_TYPED and ";" not in text and _FORMULA.search(text):
        with suppress(InputError):  # Entries such as pi/2 are typed, and a header such as t (s) is pasted.
            typed = _value(text, check)
            table = typed if all(is_number(entry) for row in entries(typed) for entry in row) else None
    return table and replace(table, notices=(*notices, *table.notices))


def _without_prompts(text: str) -> tuple[str, list[str]]:
    """Where a program has answered, the commands go; else they are what is read."""
    if not _PROMPT.match(text.lstrip()[:_HEAD]):
        return _OUTPUT.sub("", text) if _OUTPUT.match(text) else text, []
    text = text.lstrip()
    if not (answer := _OUTPUT.sub("", _PROMPT.sub("", text))).strip():
        return _PROMPT.sub(r"\1", text), []
    commands = [command for command in _PROMPT.findall(text) if not re.fullmatch(r"\s*\w*\s*", command)]
    return answer, [f"Read what was printed, and not the command {quoted(command)}." for command in commands[-3:]]


def _is_marked(text: str) -> bool:
    """Whether its start shows that this is no table with separators."""
    if is_printout(text) or "\\begin{" in text[:_HEAD]:
        return True
    lines = [line for line in text[:_HEAD].split("\n")[:2] if line.strip()]
    if not lines or any(line.count("|") != 1 for line in lines):
        return False
    left = [line.partition("|")[0].strip("[ ").replace(",", " ").split() for line in lines]
    is_spaced = all(re.search(r"[^\s\[]\s+[^\s|]", line.partition("|")[0]) for line in lines)
    return is_spaced and all(is_number(word) and not re.match(r"0\d\d$", word) for words in left for word in words)


def _statements(text: str, sheet: str | int | None, check: SizeCheck) -> Table | None:
    """Values of a function, equations, or arrays with names. None where the = is in the prose above a table."""
    if not re.search(r"[=≈]|<-", text[:_HEAD]) or re.search(r"(?i)\b(?:sep|decimal) ?=", text[:_HEAD]):
        return None
    text = re.sub(r"[%#](?<![^\s;].).*", "", text).strip() if "%" in text or "#" in text else text
    lines = [line for line in text[:_HEAD].split("\n") if re.search(r"\d", line)]
    is_all_stated = all("=" in line or "≈" in line for line in lines[: -1 if len(text) > _HEAD else None])
    if is_all_stated and len(text) <= 10 * _LONGEST_TYPED:
        if named := _COMPONENTS.fullmatch(text):
            return _components(named[1].replace(" ", "").split(","), _value(named[2], check))
        if rows := function_values(text):
            return typed_table(rows)
        if _are_equations(text):
            return linear_system(text)
    assignments = _ASSIGNMENT.finditer(text, 0, max(text.rfind("="), text.rfind("<-")) + 2)
    found = [name for name in assignments if name[1] not in _NO_VARIABLES or not name.start()]
    if not found or found[0].start():
        return None
    ends = [*(name.start() for name in found[1:]), len(text)]
    values = [_trimmed(text[name.end() : end]) for name, end in zip(found, ends, strict=True)]
    if not (is_all_stated or all(map(_is_array, values))):
        return None
    names = [name[1] for name in found]
    if len(set(names)) < len(names):
        twice = next(name for k, name in enumerate(names) if name in names[:k])
        raise InputError(f"{quoted(twice)} is given twice; keep the one that you mean.")
    if len(names) == 2 and (table := tabulated(names, values[1], partial(_assigned, values[0], check))):
        return table
    variables = {name: partial(_assigned, value, check) for name, value in zip(names, values, strict=True)}
    return chosen_variable(variables, sheet)


def _components(names: list[str], table: Table) -> Table:
    """As in (u, v) = (1, 2). Only the order can tie them to the unknowns of a system."""
    ordered = sorted(names, key=lambda name: (name[0], len(name), name))
    if names not in (ordered, list("xyzw")):
        raise InputError(f"Give the values in the order {', '.join(ordered)}.")
    if sum(map(len, entries(table))) != len(names):
        raise InputError(f"Give one value for each of these {len(names)} names.")
    return table


def _are_equations(text: str) -> bool:
    """Whether something other than a name stands before an equals sign."""
    if "[" in text or "matrix" in text or "array(" in text or "=" not in text:
        return False
    if "\\begin{array}" in text:
        return "=" in text.partition("\\begin{array}")[2].partition("\\end")[0]
    bare = re.findall(rf"(?:^|[;,\n)}}]|\band|[\d.] )\s{{0,9}}{_NAME} *:?=", text)
    return len(bare) < text.count("=") or bool(re.search(r"[-+−] ?[\d.]* ?[^\W\d_]_?\d* *=|^[-\d]", text))


def _trimmed(value: str) -> str:
    """Without what joins it to the next in a sentence."""
    value = value.rstrip().removesuffix("and").rstrip(",; \t\n")
    return value[:-1] if value.endswith(("].", ").", "}.", "T.", "t.")) else value


def _is_array(value: str) -> bool:
    """As opposed to a setting above a table, such as `T = 300` or `data =` over a header."""
    lines = [line.split() for line in value[:_HEAD].split("\n")[:6] if line.strip()]
    if _is_marked(value.strip()) or (is_literal(value) and (len(lines) == 1 or _OPENING.search(value[:80]))):
        return True
    is_numeric = all(kind_of(word) in (Kind.NUMBER, Kind.MISSING) for line in lines[:1] for word in line)
    is_even = len(lines) > 1 and len(lines[0]) == len(lines[1]) > 1
    return bool(lines) and ((is_numeric and (is_even or value.lstrip(" \t")[0] == "\n")) or is_literal(value))


def _assigned(value: str, check: SizeCheck) -> Table:
    is_printed = value.lstrip(" \t").startswith("\n") and not re.search(r"[^-+.\d\seEInfNa]", value)
    return read_printout(value) if is_printed else _value(value.strip(), check)


def _value(text: str, check: SizeCheck, depth: int = 0) -> Table:
    """One array, in any notation."""
    _check_count(text, check)
    if elision := _ELISION.search(text) if re.search(r"[⋮⋱⋯…\\]|\.\.\.", text) else None:
        raise InputError(f"Entries are left out at {quoted(elision[0].strip(' ,-['))}; give all of them.")
    if is_printout(text):
        return read_printout(text)
    if depth < _DEEPEST and (table := _composed(text.rstrip("; \n"), check, depth + 1)):
        return table
    if "|" in text and (rows := _barred_rows(text)):
        return _augmented(rows)
    rows = read_literal(re.sub(r" ?:(?!=) ?", ":", text) if ":" in text else text)
    return typed_table(_without_dates(with_ranges(rows) if ":" in text else rows))


def _composed(text: str, check: SizeCheck, depth: int) -> Table | None:
    """LaTeX or a generator, which may be transposed or in brackets; or any matrix after a factor."""
    read = partial(_value, check=check, depth=depth)
    if factor := _FACTOR.match(text):
        by = {"-": "-1", "−": "-1"}.get(factor[1].strip(), factor[1])
        if is_number(by) and len(split_outside_brackets(by.strip(), r"(?<![eE^])(?<=.)[-+−]|\s")) == 1:
            return scaled(read(text[factor.end() :]), by)
    if "\\begin" not in text and not re.match(GENERATOR, text, re.IGNORECASE):
        return None
    if transposed := TRANSPOSE.search(text):
        return turned(read(text[: transposed.start()].rstrip()))
    if text[0] + text[-1] in ("[]", "()", "{}"):
        return read(text[1:-1].strip())
    if (rows := latex_rows(text)) is not None:
        return _augmented(rows) if any(BAR in row for row in rows) else with_names(rows)
    if "\\begin" in text:
        raise InputError("Give one bmatrix, pmatrix, array or tabular, from \\begin to \\end, with nothing around it.")
    return generated(text, read)


def _check_count(text: str, check: SizeCheck) -> None:
    """Before any entry is made."""
    most = 3 * MAX_POINTS if check is check_points else MAX_ENTRIES
    if len(text) > 2 * most and (text.count("&") > most or _SURE_ENTRY.subn("", text, count=most + 1)[1] > most):
        check(most + 1, 1)


def _barred_rows(text: str) -> Rows:
    """None where the bars are those of absolute values, which come in pairs."""
    try:
        rows = read_literal(re.sub(r",? ?\|(?: ?,)?", f" {BAR} ", text))
    except InputError:
        return []
    if any(row.count(BAR) == 1 for row in rows):
        return rows
    return _refolded(rows[0]) if len(rows) == 1 else []


def _refolded(row: list[str]) -> Rows:
    """An augmented matrix whose line breaks have become spaces; none if the bars are not evenly spread."""
    width = row.index(BAR) + 2 if BAR in row else 0
    rows = [row[k : k + width] for k in range(0, len(row), width)] if width > 3 else []
    return rows if all(len(part) == width and part.count(BAR) == 1 and part[-2] == BAR for part in rows) else []


def _augmented(rows: Rows) -> Table:
    for i, row in enumerate(rows, start=1):
        if row[-2:-1] != [BAR] or row.count(BAR) > 1:
            raise InputError(f"Row {i} needs exactly one entry after its bar, as in [2 1 | 3; 1 3 | 5].")
    return typed_table([row[:-2] for row in rows], side=[row[-1] for row in rows])


def _labelled_rows(text: str) -> Table | None:
    """A book's table, `x 1 2 3` over `f(x) 2 4 8`. Cells that may be empty are left to the reader of tables."""
    text = re.sub(r"(?m)^[-=_+|: ]{5,}$", "", text)
    if re.search(r"\t|[,|] *[,|]", text) or ("\n" in text and ";" in text):
        return None
    before, *parts = _worded_rows(text) or _LABEL.split(text)
    if before.strip("| ") or not 4 <= len(parts) <= 8:
        return None
    if "\n" in text.strip() and not re.fullmatch(rf"[^\W\d](?:_?[\dijk])?|.*{_UNIT}", parts[0]):
        return None  # After a word, the numbers of the first row may name columns.
    cells = [part.replace("|", " ").split() for part in parts[1::2]]
    if "," in text and all(len(row) == len(cells[0]) > 1 and all(map(readings, row)) for row in cells):
        # Spaces part these cells, so the comma of 5,240 or 2,5 belongs to its number.
        return read_table("\n".join(map("\t".join, [parts[::2], *zip(*cells, strict=True)])), separator="\t")
    rows = []
    for part in parts[1::2]:
        try:
            (row,) = read_literal(part.replace("|", " ").strip(" \n,;/"))
        except ValueError:
            return None
        rows.append(row)
    if len(rows[0]) < 2 or not all(is_number(entry) for row in rows for entry in row):
        return None
    return replace(typed_table(_without_dates(rows)), labels=tuple(parts[::2]))


def _worded_rows(text: str) -> list[str]:
    """Like the parts that `_LABEL` splits off, where the first row's name has a unit, as `Time t (s)` has."""
    rows = [_WORDED_ROW.fullmatch(line.strip("| ")) for line in text.split("\n") if line.strip()]
    if not (rows and all(rows) and rows[0] and re.search(_UNIT, rows[0][1])):
        return []
    return ["", *(part for row in rows if row for part in row.groups())]


def _without_dates(rows: Rows) -> Rows:
    """2024-01-31 would pass for a subtraction."""
    for row in rows:
        for entry in row:
            if len(entry) > 7 and max(entry.count("-"), entry.count("/")) > 1 and kind_of(entry) is Kind.DATE:
                raise InputError(f"{quoted(entry)} is a date; put a plain number there.")
    return rows
