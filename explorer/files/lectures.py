"""The lecture format, which docs/formats.md describes. Reading it runs no code and opens no other file."""

import json
import math
import weakref
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from explorer.files.atomic import write_atomically
from explorer.lessons import lesson_ids, lesson_named
from explorer.model.lecture import MOST_SLIDES, KeptSlide, Lecture, Slide
from explorer.model.lesson import Lesson
from explorer.model.limits import check_bytes
from explorer.model.marks import Range
from explorer.model.snapshot import Snapshot
from explorer.numerics.errors import InputError
from explorer.numerics.progress import checkpoint

FORMAT, VERSION = "numerics-explorer-lecture", 1
SUFFIX = ".lecture.json"
_LINE, _DEEPEST_INDENT = 100, 8
_texts: dict[int, str] = {}
"""By the identity of a slide. The safety copy is written after each change, and a slide may hold megabytes."""


def save_lecture(lecture: Lecture, path: Path) -> None:
    write_atomically(path, lecture_bytes(lecture))


def lecture_bytes(lecture: Lecture) -> bytes:
    document = {"format": FORMAT, "version": VERSION, "slides": list(lecture)}
    content = (_readable(document, 0) + "\n").encode("utf-8", "backslashreplace")
    check_bytes(len(content))  # Or it could not be opened again.
    return content


def lecture_from(content: bytes) -> Lecture:
    try:
        document = json.loads(content)
    except (ValueError, RecursionError):
        if FORMAT.encode() in content:
            raise InputError("The lecture is cut short or damaged; open an earlier copy.") from None
        document = None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError("This is no lecture or figure made by Numerics Explorer; choose another file.")
    version, slides = document.get("version"), document.get("slides")
    if type(version) is int and version > VERSION:
        raise InputError(
            f"The lecture has format version {version}, and this release reads {VERSION}; update the program."
        )
    if version != VERSION or not isinstance(slides, list) or not all(isinstance(slide, dict) for slide in slides):
        raise InputError("The lecture is damaged: its version or its list of slides is missing. Open an earlier copy.")
    if len(slides) > MOST_SLIDES:
        raise InputError(f"The limit is {MOST_SLIDES} slides; split the lecture.")
    return tuple(_slide(slide, k / len(slides)) for k, slide in enumerate(slides))


def kept_slides(lecture: Lecture) -> list[str]:
    """One sentence for each slide that cannot be shown."""
    return [
        f"Slide {number} is kept but cannot be shown: {slide.reason}"
        for number, slide in enumerate(lecture, start=1)
        if isinstance(slide, KeptSlide)
    ]


def _slide_document(slide: Slide) -> Mapping[str, Any]:
    if isinstance(slide, KeptSlide):
        return {**slide.document, "caption": slide.caption} if slide.caption else slide.document
    # Every parameter is written, so that a later change of a default cannot change a slide.
    document = {"lesson": slide.lesson.id, "caption": slide.caption, "parameters": slide.lesson.stored()}
    if slide.zoom:
        document["zoom"] = {str(k + 1): {"x": list(x), "y": list(y)} for k, (x, y) in sorted(slide.zoom.items())}
    if slide.pinned:
        document["pinned"] = slide.pinned.stored()
    return document


def _slide(document: Mapping[str, Any], done: float) -> Slide:
    checkpoint(done)
    lesson_id, caption = document.get("lesson"), document.get("caption")
    caption = caption if isinstance(caption, str) else ""
    try:
        if lesson_id not in lesson_ids():
            raise InputError(f"this release has no lesson {lesson_id!r}.")
        kind = lesson_named(lesson_id)
        pinned = _lesson(kind, document["pinned"]) if document.get("pinned") is not None else None
        zoom = {int(k) - 1: (_range(view["x"]), _range(view["y"])) for k, view in document.get("zoom", {}).items()}
        return Snapshot(_lesson(kind, document.get("parameters", {})), zoom, pinned, caption)
    except InputError as error:
        return KeptSlide(document, f"{error.parameter}: {error}" if error.parameter else str(error), caption)
    except (AttributeError, KeyError, OverflowError, RecursionError, TypeError, ValueError):
        return KeptSlide(document, "its parameters or its zoom are damaged.", caption)


def _lesson(kind: type[Lesson], parameters: Mapping[str, Any]) -> Lesson:
    return kind().replace(**parameters)


def _range(ends: Any) -> Range:
    low, high = map(float, ends)
    if low == high or not math.isfinite(high - low):
        raise ValueError("not a range")
    return low, high


def _readable(value: Any, depth: int) -> str:
    """JSON with one parameter a line, and one row a line where a table is long."""
    if isinstance(value, Snapshot | KeptSlide):
        if id(value) not in _texts:
            _texts[id(value)] = _readable(_slide_document(value), depth)
            weakref.finalize(value, _texts.pop, id(value), None)
        return _texts[id(value)]
    is_table = isinstance(value, list) and bool(value) and isinstance(value[0], list | dict | Snapshot | KeptSlide)
    if depth > _DEEPEST_INDENT or not (is_table or (isinstance(value, dict) and value)):
        return json.dumps(value, ensure_ascii=False)
    if is_table and isinstance(value[0], list) and len(value) < 20 and len(line := json.dumps(value)) < _LINE:
        return line
    if isinstance(value, dict):
        brackets, lines = "{}", [f"{json.dumps(key)}: {_readable(entry, depth + 1)}" for key, entry in value.items()]
    else:
        brackets, lines = "[]", _flat_rows(value) or [_readable(entry, depth + 1) for entry in value]
    indent = "\n" + "  " * depth
    return f"{brackets[0]}{indent}  {f',{indent}  '.join(lines)}{indent}{brackets[1]}"


def _flat_rows(rows: list[Any]) -> list[str]:
    """The lines of a table in one go, which is much quicker. None at all if the rows hold brackets of their own."""
    if not all(type(row) is list for row in rows):
        return []
    text = json.dumps(rows, ensure_ascii=False)
    return text[1:-1].replace("], [", "]\n[").split("\n") if text.count("[") == len(rows) + 1 else []
