"""A computed lesson as plain data."""

from collections.abc import Collection
from typing import Any

import numpy as np

from explorer.model.certainty import has_value
from explorer.model.lecture import Slide, caption_of
from explorer.model.lesson import Lesson
from explorer.model.markup import plain
from explorer.model.numerals import jsonable
from explorer.model.panels import Cell, Later, LazyRows, Table
from explorer.model.scene import Scene
from explorer.model.snapshot import Posed, Snapshot
from explorer.numerics.arrays import Array


def whole_scene(lesson: Lesson) -> Scene:
    return lesson.evaluate().with_later_panels(build=True)


def result(lesson: Lesson, given: Collection[str] = (), posed: Posed | None = None) -> dict[str, Any]:
    """`given` names the parameters that the caller set, who is told of those that have no effect.

    `posed` is a slide's challenge, which takes the place of the lesson's.
    """
    scene = lesson.finished()
    challenges = [posed] if posed else [Posed(it, lesson.start_of(it)) for it in lesson.challenges]
    if any(isinstance(panel, Later) and panel.is_table for panel in scene.panels):
        scene = scene.with_later_panels(build=True)
    tables = [panel for panel in scene.panels if isinstance(panel, Table)] + list(scene.tables)
    return {
        "lesson": lesson.id,
        "parameters": lesson.parameters(),
        "statement": plain(scene.statement),
        "sentence": plain(lesson.on_show(scene).sentence),
        "values": {value.name: jsonable(value.value) for value in scene.values},
        "certainty": {v.name: v.claim.certainty for v in scene.values if v.claim and has_value(v.value)},
        "tables": {table.name: table_data(table) for table in tables},
        "notices": [{"level": notice.level, "text": plain(notice.text)} for notice in scene.notices]
        + [{"level": "info", "text": text} for text in _unused(lesson, given)]
        + [{"level": "warning", "text": text} for text in _unknown_values(posed, scene)],
        "challenges": [
            {"text": plain(it.text), "met": it.judge(start, lesson, scene).is_met} for it, start in challenges
        ],
    }


def _unknown_values(posed: Posed | None, scene: Scene) -> list[str]:
    names = [value.name for value in scene.values]
    wanted = [goal.of for goal in posed.challenge.goals] if posed and posed.challenge.document else []
    return [f"The challenge checks {it!r}, but the values are {', '.join(names)}." for it in wanted if it not in names]


def _unused(lesson: Lesson, given: Collection[str]) -> list[str]:
    if set(given) >= set(lesson.declared()):  # A whole state that is passed back holds no mistake.
        return []
    names: dict[str, list[str]] = {}
    for name, reason in lesson.unused().items():
        if name in given and getattr(lesson, name) is not None:
            names.setdefault(reason, []).append(name)
    return [f"No use is made of {' and '.join(listed)}: {reason}." for reason, listed in names.items()]


def slide_result(slide: Slide, given: Collection[str] = ()) -> dict[str, Any]:
    if isinstance(slide, Snapshot):
        words = {"caption": caption_of(slide), "notes": slide.notes.replace("$$", "$")}
        words["task"] = slide.challenge.challenge.text if slide.challenge else ""
        return result(slide.lesson, given, slide.challenge) | {key: plain(text) for key, text in words.items() if text}
    problem = {"level": "error", "text": f"This slide is kept but cannot be shown: {slide.reason}"}
    empty: dict[str, Any] = {"parameters": {}, "sentence": "", "values": {}, "certainty": {}, "tables": {}}
    return {
        "lesson": str(slide.document.get("lesson")),
        "statement": "",
        **empty,
        "notices": [problem],
        "challenges": [],
    }


def table_data(table: Table) -> dict[str, Any]:
    with np.errstate(all="ignore"):
        if isinstance(table.rows, LazyRows) and table.rows.columns:
            rows = list(map(list, zip(*map(_column_data, table.rows.columns()), strict=True)))
        else:
            rows = [[cell_data(entry) for entry in row] for row in table.rows]
    return {"columns": [plain(column.title) for column in table.columns], "rows": rows}


def _column_data(column: Array) -> Any:
    return column.tolist() if np.isfinite(column).all() else jsonable(column)


def cell_data(entry: Any) -> Any:
    value = entry.value if isinstance(entry, Cell) else entry
    return plain(value) if isinstance(value, str) else jsonable(value)
