"""The lecture format, which docs/formats.md describes. Reading it runs no code and opens no other file."""

import json
import math
import weakref
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from explorer.files.atomic import write_atomically
from explorer.files.migrations import from_version_1
from explorer.files.old_pictures import as_it_was_seen
from explorer.lessons import lesson_ids, lesson_named
from explorer.model.cards import Card, QuestionCard, TextCard
from explorer.model.lecture import MOST_SLIDES, KeptSlide, Lecture, Slide
from explorer.model.lesson import Lesson
from explorer.model.marks import Range
from explorer.model.own_challenges import document_of, posed_from
from explorer.model.parameter import Parameter
from explorer.model.snapshot import Posed, Snapshot
from explorer.numerics.errors import InputError
from explorer.numerics.progress import checkpoint
from explorer.tabular.grid import Grid
from explorer.tabular.limits import check_bytes

FORMAT, VERSION = "numerics-explorer-lecture", 2
SUFFIX = ".lecture.json"
_LINE, _DEEPEST_INDENT = 100, 8
_BLOCK = 5000
"""Numbers in one call of `json.dumps`, during which no other thread runs."""
_texts: dict[tuple[int, object], str] = {}
"""By the identity of a slide or a grid. The safety copy is written after each change, and may hold megabytes."""


@dataclass(frozen=True)
class _Data:
    """Stands for a grid in a document, so that slides with the same data share its text."""

    parameter: Parameter[Any]
    grid: Grid


def is_large(lecture: Lecture) -> bool:
    """Whether writing it may take long enough to notice."""
    slides = [slide for slide in lecture if isinstance(slide, Snapshot)]
    lessons = [lesson for slide in slides for lesson in (slide.lesson, slide.pinned) if lesson]
    values = [getattr(lesson, name) for lesson in lessons for name in lesson.declared()]
    return sum(value.array.size if isinstance(value, Grid) else 1 for value in values) > _BLOCK


def save_lecture(lecture: Lecture, path: Path) -> None:
    write_atomically(path, lecture_bytes(lecture))


def lecture_bytes(lecture: Lecture) -> bytes:
    document = {"format": FORMAT, "version": VERSION, "slides": list(lecture)}
    content = (_readable(document, 0) + "\n").encode("utf-8", "backslashreplace")
    check_bytes(len(content))  # Or it could not be opened again.
    return content


def lecture_from(content: bytes) -> Lecture:
    try:
        # Calls back into Python let other threads run; otherwise megabytes are parsed in one go.
        document = json.loads(content, parse_float=lambda text: float(text), parse_int=lambda text: int(text))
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
    if (
        version not in (1, VERSION)
        or not isinstance(slides, list)
        or not all(isinstance(slide, dict) for slide in slides)
    ):
        raise InputError("The lecture is damaged: its version or its list of slides is missing. Open an earlier copy.")
    if len(slides) > MOST_SLIDES:
        raise InputError(f"The limit is {MOST_SLIDES} slides; split the lecture.")
    read = _slide_of_version_1 if version == 1 else _slide
    return tuple(read(slide, k / len(slides)) for k, slide in enumerate(slides))


def kept_slides(lecture: Lecture) -> list[str]:
    """One sentence for each slide that cannot be shown."""
    return [
        f"Slide {number} is kept but cannot be shown: {slide.reason}"
        for number, slide in enumerate(lecture, start=1)
        if isinstance(slide, KeptSlide)
    ]


def _slide_document(slide: Slide) -> Mapping[str, Any]:
    if isinstance(slide, KeptSlide):
        words = {"caption": slide.caption, "notes": slide.notes}
        changed = {key: text for key, text in words.items() if text or isinstance(slide.document.get(key), str)}
        return {**slide.document, **changed}
    notes = {"notes": slide.notes} if slide.notes else {}
    if isinstance(card := slide.lesson, Card):
        is_revealed = isinstance(card, QuestionCard) and card.step != 0
        texts = {key: getattr(card, key) for key in _texts_of(type(card))}
        return texts | ({"revealed": True} if is_revealed else {}) | notes
    # Every parameter is written, so that a later change of a default cannot change a slide.
    document: dict[str, Any] = {"lesson": slide.lesson.id, "caption": slide.caption, **notes}
    document["parameters"] = _stored(slide.lesson)
    if slide.filled is not None:
        document["filled"] = slide.filled + 1
    if slide.zoom:
        document["zoom"] = {str(k + 1): {"x": list(x), "y": list(y)} for k, (x, y) in sorted(slide.zoom.items())}
    if slide.pinned:
        document["pinned"] = _stored(slide.pinned)
    if slide.challenge and slide.lesson.differences(slide.challenge.start) in ([], ["step"]):  # Not an attempt at it.
        document["challenge"] = dict(document_of(slide.challenge.challenge))
    return document


def _stored(lesson: Lesson) -> dict[str, Any]:
    return {
        name: _Data(parameter, value) if isinstance(value := getattr(lesson, name), Grid) else parameter.stored(value)
        for name, parameter in lesson.declared().items()
    }


def _slide_of_version_1(document: Mapping[str, Any], done: float) -> Slide:
    slide = _slide(from_version_1(document), done)
    return as_it_was_seen(slide) if isinstance(slide, Snapshot) else slide


def _slide(document: Mapping[str, Any], done: float) -> Slide:
    checkpoint(done)
    lesson_id, filled = document.get("lesson"), document.get("filled")
    caption, notes = (text if isinstance(text := document.get(key), str) else "" for key in ("caption", "notes"))
    try:
        if lesson_id is None and ("text" in document or "question" in document):
            return Snapshot(_card(document), notes=notes)
        if filled is not None and (type(filled) is not int or filled < 1):
            raise InputError("give “filled” as the number of a panel, from 1.")
        if lesson_id not in lesson_ids():
            raise InputError(f"this release has no lesson {lesson_id!r}.")
        kind = lesson_named(lesson_id)
        pinned = _lesson(kind, document["pinned"]) if document.get("pinned") is not None else None
        zoom = {int(k) - 1: (_range(view["x"]), _range(view["y"])) for k, view in document.get("zoom", {}).items()}
        lesson = _lesson(kind, document.get("parameters", {}))
        posed = _posed(document["challenge"], lesson) if document.get("challenge") is not None else None
        return Snapshot(lesson, zoom, pinned, caption, notes, filled and filled - 1, challenge=posed)
    except InputError as error:
        return KeptSlide(document, f"{error.parameter}: {error}" if error.parameter else str(error), caption, notes)
    except (AttributeError, KeyError, OverflowError, RecursionError, TypeError, ValueError):
        return KeptSlide(document, "its parameters or its zoom are damaged.", caption, notes)


def _posed(document: object, start: Lesson) -> Posed:
    try:
        return posed_from(document, start)
    except InputError as error:
        error.parameter = f"the challenge’s “{error.parameter}”" if error.parameter else "its challenge"
        raise


def _card(document: Mapping[str, Any]) -> Card:
    kind = QuestionCard if "question" in document else TextCard
    if unknown := set(document) - {*_texts_of(kind), "notes", "revealed"}:
        raise InputError(f"a {kind.id} slide has no {min(unknown)!r}.")
    card = kind(**{key: document[key] for key in _texts_of(kind) if key in document})
    return card.replace(step=None) if document.get("revealed") else card


def _texts_of(kind: type[Card]) -> list[str]:
    return [name for name in kind.declared() if name not in Lesson.declared()]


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
        return _kept(value, None, lambda: _readable(_slide_document(value), depth))
    if isinstance(value, _Data):
        return _kept(value.grid, value.parameter, lambda: _readable(value.parameter.stored(value.grid), depth))
    is_table = isinstance(value, list) and bool(value) and isinstance(value[0], list | dict | Snapshot | KeptSlide)
    if depth > _DEEPEST_INDENT or not (is_table or (isinstance(value, dict) and value)):
        return f"[{', '.join(_blocks(value))}]" if isinstance(value, list) else json.dumps(value, ensure_ascii=False)
    if is_table and isinstance(value[0], list) and len(value) < 20 and len(line := json.dumps(value)) < _LINE:
        return line
    if isinstance(value, dict):
        brackets, lines = "{}", [f"{json.dumps(key)}: {_readable(entry, depth + 1)}" for key, entry in value.items()]
    else:
        brackets, lines = "[]", _flat_rows(value) or [_readable(entry, depth + 1) for entry in value]
    indent = "\n" + "  " * depth
    return f"{brackets[0]}{indent}  {f',{indent}  '.join(lines)}{indent}{brackets[1]}"


def _kept(owner: object, use: object, write: Callable[[], str]) -> str:
    if (key := (id(owner), use)) not in _texts:
        _texts[key] = write()
        weakref.finalize(owner, _texts.pop, key, None)
    return _texts[key]


def _blocks(entries: list[Any], width: int = 1) -> Iterator[str]:
    """The JSON of a list, in pieces and without its outer brackets."""
    count = _BLOCK // max(width, 1) + 1
    for start in range(0, len(entries), count):
        checkpoint()
        yield json.dumps(entries[start : start + count], ensure_ascii=False)[1:-1]


def _flat_rows(rows: list[Any]) -> list[str]:
    """The lines of a table many at a time, which is much quicker. None if the rows hold brackets of their own."""
    if not all(type(row) is list for row in rows):
        return []
    blocks = list(_blocks(rows, len(rows[0])))
    if sum(block.count("[") for block in blocks) != len(rows):
        return []
    return [line for block in blocks for line in block.replace("], [", "]\n[").split("\n")]
