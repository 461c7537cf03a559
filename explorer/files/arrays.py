"""Arrays as NumPy and MATLAB save them. Their sizes are checked before they are loaded, and nothing is unpickled."""

import io
import math
import struct
import zlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from explorer.files.plain_text import read_plain_text
from explorer.files.reading import refusing_damage
from explorer.files.source import Source
from explorer.numerics.errors import InputError
from explorer.numerics.progress import checkpoint
from explorer.tabular import Table
from explorer.tabular.cells import quoted
from explorer.tabular.doubts import Undecided
from explorer.tabular.limits import MAX_BYTES, check_unpacked
from explorer.tabular.sheets import check_array, named_sheet, other_sheets, table_of_array

_NUMERIC = {"double", "single", "logical", "sparse", *(f"{u}int{bits}" for u in ("", "u") for bits in (8, 16, 32, 64))}
_MAT_HEADER, _MATRIX, _COMPRESSED, _SPARSE, _COMPLEX = 128, 14, 15, 5, 0x800
_NUMERIC_CLASSES, _NUMBER_TYPES = range(5, 16), (1, 2, 3, 4, 5, 6, 7, 9, 12, 13)
_VERSION_2 = (b"\0\2IM", b"\2\0MI")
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
    if data.startswith((b"MATLAB 7.3", b"\x89HDF")) or data[124:128] in _VERSION_2:
        raise InputError("This is an HDF5 file, such as a v7.3 MAT-file; save it with save('data.mat', '-v7').")
    if b"\0" not in data[:_MAT_HEADER] or data.startswith((b"\xff\xfe", b"\xfe\xff")):
        return read_plain_text(source)  # From save -ascii, or from Octave.
    with refusing_damage(_DAMAGED_MAT):
        data = _numeric_part(data)
        shapes = {name: shape for name, shape, kind in whosmat(io.BytesIO(data)) if kind in _NUMERIC}
    sheets = _sheets({name: shape for name, shape in shapes.items() if all(shape) and not name.startswith("__")})
    if not sheets:
        raise InputError("No variable is an array of numbers; take them out of their struct, cell or table.")
    names = tuple(sheets)
    chosen = names[0] if source.sheet is None else named_sheet(source.sheet, names)
    try:
        table = _variables(replace(source, data=data), {name: shapes[name] for name in sheets[chosen]})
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
    if hasattr(array, "indptr"):  # A wrong index would write outside the dense copy.
        array.check_format(full_check=True)
        if (np.diff(array.indptr) < 0).any():
            raise InputError(_DAMAGED_MAT)
    return np.asarray(array.toarray() if hasattr(array, "toarray") else array)


def _numeric_part(data: bytes) -> bytes:
    """The file with only its arrays of numbers, since SciPy cannot list one with a string or a table.

    Checks the unpacked size, and the structure, since SciPy crashes on a damaged one. Version 4 needs none of this.
    """
    if 0 in data[:4]:
        return data
    kept = [data[:_MAT_HEADER]]
    order, total = "<" if data[126:128] == b"IM" else ">", 0
    for kind, content in _elements(memoryview(data)[_MAT_HEADER:], order):
        checkpoint()
        if kind == _COMPRESSED:
            unpacked = zlib.decompressobj().decompress(content, MAX_BYTES + 1)
            check_unpacked(total := total + len(unpacked))
            _, content = next(_elements(memoryview(unpacked), order))
        parts = list(islice(_elements(content, order), 8))
        (flags,) = struct.unpack_from(f"{order}I", parts[0][1])
        if (array_class := flags & 0xFF) in _NUMERIC_CLASSES:
            # Flags, shape and name; the two index lists of a sparse matrix; real and imaginary parts.
            count = 3 + 2 * (array_class == _SPARSE) + 1 + bool(flags & _COMPLEX)
            if len(parts) < count or any(kind not in _NUMBER_TYPES for kind, _ in parts[3:count]):
                raise InputError(_DAMAGED_MAT)
            padding = bytes(-len(content) % 8)
            kept += [struct.pack(f"{order}II", _MATRIX, len(content) + len(padding)), bytes(content), padding]
    return b"".join(kept)


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    """The type and the content of each. One of at most four bytes shares its eight with its tag."""
    place = 0
    while place + 8 <= len(data):
        kind, size = struct.unpack_from(f"{order}II", data, place)
        if kind >> 16:
            yield kind & 0xFFFF, data[place + 4 : place + 4 + (kind >> 16)]
            place += 8
        else:
            yield kind, data[place + 8 : place + 8 + size]
            place += 8 + size + (0 if kind == _COMPRESSED else -size % 8)
