"""Arrays as NumPy and MATLAB save them. Their sizes are checked before they are loaded, and nothing is unpickled."""

import io
import math
import struct
import zlib
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from explorer.files.plain_text import read_plain_text
from explorer.files.reading import refusing_damage
from explorer.files.source import Source
from explorer.model.tabular import Table
from explorer.model.tabular.cells import quoted
from explorer.model.tabular.doubts import Undecided
from explorer.model.tabular.limits import MAX_BYTES, check_unpacked
from explorer.model.tabular.sheets import check_array, named_sheet, other_sheets, table_of_array
from explorer.numerics.errors import InputError
from explorer.numerics.progress import checkpoint

_NUMERIC = {"double", "single", "logical", "sparse", *(f"{u}int{bits}" for u in ("", "u") for bits in (8, 16, 32, 64))}
_MAT_HEADER, _COMPRESSED = 128, 15
_DAMAGED_MAT = "This MAT-file is damaged; save it again with save('data.mat', '-v7')."

Shapes = dict[str, tuple[int, ...]]


def read_npy(source: Source) -> Table:
    if source.sheet is not None:
        raise InputError("A .npy file has no sheets; leave the sheet out.")
    with refusing_damage("This .npy file is damaged; save the array again with numpy.save."):
        file, npy = io.BytesIO(source.data), np.lib.format
        read_header = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
        shape, _, dtype = read_header(file)
        if dtype.hasobject:
            raise InputError("The array holds Python objects, which could run code; save it as an array of floats.")
        check_array((math.prod(shape), len(dtype.names)) if dtype.names else shape, source.check)
        check_unpacked(math.prod(shape) * dtype.itemsize)
        array = np.load(io.BytesIO(source.data), allow_pickle=False)
    return table_of_array(array)


def read_mat(source: Source) -> Table:
    """Each variable is a sheet, and so are vectors of one length together, as named columns."""
    from scipy.io import whosmat

    data = source.data
    if data.startswith((b"MATLAB 7.3", b"\x89HDF")):
        raise InputError("This is an HDF5 file, such as a v7.3 MAT-file; save it with save('data.mat', '-v7').")
    if b"\0" not in data[:_MAT_HEADER] or data.startswith((b"\xff\xfe", b"\xfe\xff")):
        return read_plain_text(source)  # From save -ascii, or from Octave.
    with refusing_damage(_DAMAGED_MAT):
        _check_unpacked_mat(data)
        shapes = {name: shape for name, shape, kind in whosmat(io.BytesIO(data)) if kind in _NUMERIC}
    sheets = _sheets({name: shape for name, shape in shapes.items() if all(shape) and not name.startswith("__")})
    if not sheets:
        raise InputError("No variable is an array of numbers; take them out of their struct, cell or table.")
    names = tuple(sheets)
    chosen = names[0] if source.sheet is None else named_sheet(source.sheet, names)
    try:
        table = _variables(source, {name: shapes[name] for name in sheets[chosen]})
    except InputError as error:
        refusal = (Undecided if len(names) > 1 else InputError)(f"Variable {quoted(chosen)}: {error}")
        if isinstance(refusal, Undecided):
            refusal.sheets = names
        raise refusal from None
    others = [name for name in names if name not in sheets[chosen]] if source.sheet is None else []
    notices = other_sheets(chosen, others, "variable" if len(sheets[chosen]) == 1 else "variables")
    return replace(table, sheets=names if len(names) > 1 else (), sheet=chosen, notices=notices)


def _sheets(shapes: Shapes) -> dict[str, list[str]]:
    """The variables of each sheet, the likeliest sheet first."""
    by_length = defaultdict(list)
    for name, shape in shapes.items():
        if len(shape) == 2 and min(shape) == 1 < max(shape):
            by_length[max(shape)].append(name)
    matrices = [[name] for name, shape in shapes.items() if len(shape) == 2 and min(shape) > 1]
    vectors = [[name] for names in by_length.values() for name in names]
    return {", ".join(names): names for names in [*matrices, *by_length.values(), *vectors, *([n] for n in shapes)]}


def _variables(source: Source, shapes: Shapes) -> Table:
    from scipy.io import loadmat

    first = next(iter(shapes.values()))
    check_array(first if len(shapes) == 1 else (max(first), len(shapes)), source.check)
    with refusing_damage(_DAMAGED_MAT):
        loaded = loadmat(io.BytesIO(source.data), variable_names=list(shapes))
        arrays = [_dense(loaded[name]) for name in shapes]
    if len(arrays) == 1:
        return table_of_array(arrays[0])
    return table_of_array(np.column_stack([array.ravel() for array in arrays]), list(shapes))


def _dense(array: Any) -> np.typing.NDArray[Any]:
    if hasattr(array, "check_format"):
        array.check_format(full_check=True)  # Or a wrong index would write outside the dense copy.
    return np.asarray(array.toarray() if hasattr(array, "toarray") else array)


def _check_unpacked_mat(data: bytes) -> None:
    """Unpacking also tests the checksums, which SciPy does only after it has trusted the content."""
    if 0 in data[:4]:  # Version 4 has no compression.
        return
    order, place, total = "<" if data[126:128] == b"IM" else ">", _MAT_HEADER, 0
    while place + 8 <= len(data):
        checkpoint()
        kind, size = struct.unpack_from(f"{order}II", data, place)
        content, place = data[place + 8 : place + 8 + size], place + 8 + size
        total += len(zlib.decompressobj().decompress(content, MAX_BYTES + 1) if kind == _COMPRESSED else content)
        check_unpacked(total)
