"""Matrix Market text, through SciPy."""

import io
import re
from dataclasses import replace

from explorer.numerics.errors import InputError
from explorer.numerics.progress import checkpoint
from explorer.tabular.cells import quoted
from explorer.tabular.limits import SizeCheck, check_matrix
from explorer.tabular.sheets import table_of_array
from explorer.tabular.table import Table

_BANNER = re.compile(
    r"\s*%%?matrixmarket +matrix +(coordinate|array) +(real|double|integer|pattern|complex) +"
    r"(general|symmetric|skew-symmetric|hermitian)\b",
    re.IGNORECASE,
)
_CONTENT = re.compile(r"^[ \t]*([^%\s].*)", re.MULTILINE)
_WHOLE = r"[0-9]{1,18}"
_REAL = r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_VALUE = {"real": [_REAL], "double": [_REAL], "integer": [f"[-+]?{_WHOLE}"], "pattern": []}


def is_matrix_market(text: str) -> bool:
    return text[:64].lstrip().lower().startswith(("%%matrixmarket", "%matrixmarket"))


def matrix_market_table(text: str, check: SizeCheck) -> Table:
    from scipy.io import mmread

    clean, notices = _checked(text, check)
    try:
        matrix = mmread(io.BytesIO(clean.encode()))
    except (ValueError, OverflowError) as error:
        raise InputError(f"The entries do not fit the declared matrix ({quoted(str(error))}); correct them.") from None
    dense = matrix.toarray() if hasattr(matrix, "toarray") else matrix
    return replace(table_of_array(dense), notices=notices, is_matrix=True)


def _checked(text: str, check: SizeCheck) -> tuple[str, tuple[str, ...]]:
    """The file in its plainest spelling, and notices. SciPy trusts the declared size, and reads 1,5 as 1."""
    banner = _BANNER.match(text)
    if not banner or (banner[1].lower(), banner[2].lower()) == ("array", "pattern"):
        raise InputError("The first line must be like “%%MatrixMarket matrix coordinate real general”.")
    layout, field, symmetry = (word.lower() for word in banner.groups())
    if field == "complex":
        raise InputError("The matrix is complex; use a real one.")
    is_sparse = layout == "coordinate"
    lines = (match[1].strip() for match in _CONTENT.finditer(text))
    size = next(lines, "").split()
    if len(size) != 2 + is_sparse or not all(re.fullmatch(_WHOLE, word) for word in size):
        raise InputError(f"Give the numbers of rows{', columns and entries' if is_sparse else ' and columns'} first.")
    m, n = int(size[0]), int(size[1])
    check(m, n)
    check_matrix(m, n)
    stored = {"general": m * n, "skew-symmetric": n * (n - 1) // 2}.get(symmetry, n * (n + 1) // 2)
    count = int(size[2]) if is_sparse else stored
    if not m * n or count > m * n or (symmetry != "general" and m != n):
        raise InputError(f"A {symmetry} {m}×{n} matrix cannot have {count:,} entries; correct the size line.")

    entry = re.compile(r"[ \t]+".join([_WHOLE] * (2 * is_sparse) + _VALUE[field]))
    entries: list[str] = []
    places: set[tuple[int, ...]] = set()
    repeated: list[tuple[int, int]] = []
    for line in lines:
        checkpoint()
        if not entry.fullmatch(line):
            raise InputError(f"{quoted(line)} is no entry of a {field} matrix in {layout} form; correct that line.")
        words = [word.removeprefix("+") for word in line.split()]
        entries.append(" ".join(words))
        if len(entries) > count:
            break
        if is_sparse:
            i, j = int(words[0]), int(words[1])
            if symmetry != "general" and i != j and (j, i) in places:
                raise InputError(f"Entry ({i}, {j}) is given in both triangles; keep one, or declare “general”.")
            if (i, j) in places:
                repeated.append((i, j))
            places.add((i, j))
    if len(entries) != count:
        found = "more" if len(entries) > count else f"only {len(entries):,}"
        raise InputError(f"The size line calls for {count:,} entries but {found} follow; correct it or the entries.")
    clean = "\n".join([f"%%MatrixMarket matrix {layout} {field} {symmetry}", " ".join(size), *entries, ""])
    if not repeated:
        return clean, ()
    lines_repeat = "1 line repeats" if len(repeated) == 1 else f"{len(repeated):,} lines repeat"
    return clean, (f"{lines_repeat} an entry, first {repeated[0]}; the values given for one entry were added up.",)
