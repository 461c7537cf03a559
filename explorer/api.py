"""The Python functions. Qt is loaded only by those that draw."""

import os
from pathlib import Path
from typing import Any

from explorer import files, system
from explorer.files.parameters import Columns, with_values
from explorer.lessons import FIRST_LESSON, chapter_of, lesson_ids, lesson_named
from explorer.model.lesson import Lesson
from explorer.model.markup import plain
from explorer.model.result import result
from explorer.model.snapshot import Snapshot
from explorer.numerics.arrays import Floats


def catalogue() -> list[dict[str, Any]]:
    """Every lesson, with the default of each parameter and the names of its presets."""
    return [
        {
            "id": kind.id,
            "title": kind.title,
            "chapter": chapter_of(kind.id).number,
            "section": kind.section,
            "summary": plain(kind.summary()),
            "parameters": kind().parameters(),
            "presets": list(kind.presets),
        }
        for kind in map(lesson_named, lesson_ids())
    ]


def compute(lesson: str, preset: str | None = None, **parameters: object) -> dict[str, Any]:
    """The values, tables and notices of a lesson, as data that JSON can hold."""
    return result(_lesson(lesson, preset, parameters))


def figure(lesson: str, path: str | os.PathLike[str], preset: str | None = None, **parameters: object) -> Path:
    """Save the lesson's picture as PNG, SVG or PDF, or its steps as GIF, as the name of the file says."""
    snapshot = Snapshot(_lesson(lesson, preset, parameters))
    system.check_qt_libraries(on_screen=False)
    from explorer.views.export.formats import save_figure

    return save_figure(snapshot, Path(path))


def show(lesson: str | None = None, preset: str | None = None, **parameters: object) -> None:
    """Open the window, and return when it is closed."""
    snapshot = Snapshot(_lesson(lesson or FIRST_LESSON, preset, parameters))
    system.check_screen()
    from explorer.views.app import run

    run(snapshot)


def read_table(path: str | os.PathLike[str], columns: Columns = None, sheet: str | None = None) -> Floats:
    """The chosen columns of a table; by default those that the window would take for x and y."""
    return files.read_points(Path(path), columns, sheet).array.copy()


def _lesson(lesson: str, preset: str | None, parameters: dict[str, object]) -> Lesson:
    return with_values(lesson_named(lesson).preset(preset), parameters)
