"""Parameter values that are given as files."""

import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from explorer import files
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.parameter import Parameter
from explorer.numerics.errors import InputError
from explorer.tabular.grid import Grid

Columns = str | Sequence[str | int] | None
_FILE_NAME = re.compile(r"[^\n;\[]{1,1000}\.[A-Za-z]{3,4}")


def takes_file(parameter: Parameter[Any]) -> bool:
    return isinstance(parameter.core, kinds.GridKind)


def file_parameter(lesson: Lesson) -> str | None:
    """The parameter that a dropped file is meant for: the points or the first matrix, and failing those a vector."""
    takers = [parameter for parameter in lesson.declared().values() if takes_file(parameter) and parameter.label]
    main = [parameter for parameter in takers if not isinstance(parameter.core, kinds.Vector)]
    return next((parameter.name for parameter in main + takers), None)


def read_for(parameter: Parameter[Any], path: Path, columns: Columns = None, sheet: str | None = None) -> Grid:
    kind = parameter.core
    try:
        if isinstance(kind, kinds.Points):
            from explorer.files.imports import uneven_text  # The readers load on first use.

            if columns is None and sheet is None and (text := uneven_text(path, kind)):
                return kind.parse(text)
            return files.read_points(path, columns, sheet, len(kind.columns))
        if takes_file(parameter):
            return files.read_matrix(path, columns, sheet)
        raise InputError("Only points and matrices can be read from a file; type this value.")
    except InputError as error:
        error.parameter = parameter.name
        raise


def with_values(
    lesson: Lesson, values: Mapping[str, object], columns: Columns = None, sheet: str | None = None
) -> Lesson:
    """The lesson with these values put in, where a path stands for what the file holds."""
    read = {
        name: read_for(lesson.parameter(name), Path(value), columns, sheet)
        for name, value in values.items()
        if isinstance(value, os.PathLike)
    }
    try:
        return lesson.replace(**{**values, **read})
    except InputError as error:
        text = values.get(error.parameter or "")
        if isinstance(text, str) and _FILE_NAME.fullmatch(text) and takes_file(lesson.parameter(str(error.parameter))):
            advice = "This looks like a file’s name. Give it as a pathlib.Path, or in a command with @ before it."
            raise InputError(advice, parameter=error.parameter) from None
        raise
