"""The Python functions. Qt is loaded only by those that draw."""

import logging
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from explorer import files, system
from explorer.files.parameters import Columns, with_values
from explorer.lessons import FIRST_LESSON, chapter_of, is_beyond_the_notes, lesson_ids, lesson_named
from explorer.model.figure import FigureOptions, read_limits, read_size
from explorer.model.kinds import Integer
from explorer.model.lesson import Lesson
from explorer.model.markup import plain
from explorer.model.result import result
from explorer.model.snapshot import Snapshot
from explorer.numerics.arrays import Floats
from explorer.numerics.errors import InputError


def catalogue() -> list[dict[str, Any]]:
    """Every lesson, with the default of each parameter and the names of its presets."""
    return [
        {
            "id": kind.id,
            "title": kind.title,
            "chapter": chapter_of(kind.id).number,
            "section": kind.section,
            "beyond_the_notes": is_beyond_the_notes(kind.id),
            "summary": plain(kind.summary()),
            "parameters": kind().parameters(),
            "presets": list(kind.presets),
        }
        for kind in map(lesson_named, lesson_ids())
    ]


def compute(lesson: str, preset: str | None = None, **parameters: object) -> dict[str, Any]:
    """The values, tables and notices of a lesson, as data that JSON can hold."""
    return result(_lesson(lesson, preset, parameters), parameters)


def figure(
    lesson: str,
    path: str | os.PathLike[str],
    preset: str | None = None,
    *,
    figsize: str | tuple[float, float] | None = None,
    dpi: int = FigureOptions.dpi,
    theme: str = "light",
    panel: int | None = None,
    xlim: str | Sequence[float] | None = None,
    ylim: str | Sequence[float] | None = None,
    xlabel: str | None = None,
    ylabel: str | None = None,
    title: str | None = None,
    handles: bool = False,
    statement: bool | None = None,
    sentence: bool | None = None,
    values: bool = False,
    all_panels: bool = False,
    **parameters: object,
) -> Path:
    """Save the lesson's picture as PNG, SVG or PDF, or its steps as GIF, as the name of the file says.

    `figsize` is text such as "12x8cm", or width and height in inches. `panel` counts from 1. Limits are in data
    units; they and the labels are for the first plot shown. What has no room is logged as a warning.
    """
    target, snapshot = _path(path), Snapshot(_lesson(lesson, preset, parameters))
    dpi = _whole("dpi", dpi)
    size = "x".join(map(str, figsize)) + "in" if isinstance(figsize, tuple | list) else figsize
    inches = None if size is None else read_size(str(size), dpi)
    options = FigureOptions(
        inches,
        dpi,
        str(theme).lower(),
        None if panel is None else _whole("panel", panel),
        xlim=read_limits(xlim, "xlim"),
        ylim=read_limits(ylim, "ylim"),
        xlabel=None if xlabel is None else str(xlabel),
        ylabel=None if ylabel is None else str(ylabel),
        title=None if title is None else str(title),
        handles=handles,
        statement=statement,
        sentence=sentence,
        values=values,
        all_panels=all_panels,
    )
    system.check_qt_libraries(on_screen=False)
    from explorer.views.export.formats import save_figure

    return save_figure(snapshot, target, options, logging.getLogger("explorer").warning)


def show(lesson: str | None = None, preset: str | None = None, **parameters: object) -> None:
    """Open the window, and return when it is closed."""
    snapshot = Snapshot(_lesson(lesson or FIRST_LESSON, preset, parameters))
    system.check_screen()
    from explorer.views.window.app import run

    run(snapshot)


def read_table(path: str | os.PathLike[str], columns: Columns = None, sheet: str | None = None) -> Floats:
    """The chosen columns of a table; by default those that the window would take for x and y, or a whole matrix."""
    return files.read_columns(_path(path), columns, sheet).array.copy()


def _lesson(lesson: str, preset: str | None, parameters: dict[str, object]) -> Lesson:
    try:
        return with_values(lesson_named(lesson).preset(preset), parameters)
    except InputError as error:
        if error.parameter:  # There is no field here to mark.
            error.args = (f"{error.parameter}: {error}",)
        raise


def _path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Give the file by its name or as a pathlib.Path, not as {type(path).__name__}.")
    return Path(os.path.expanduser(path))  # noqa: PTH111


def _whole(name: str, value: object) -> int:
    try:
        return Integer(1, low=1, high=10**6).parse(value)
    except InputError:
        raise InputError(f"{name}: Give a whole number from 1.") from None
