"""The picture in words. It is read off what was painted, so it holds back whatever the picture does."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from PySide6.QtCore import QRectF

from explorer.model import marks
from explorer.model.certainty import explanation
from explorer.model.digits import Digits, Numeral
from explorer.model.listing import source
from explorer.model.numerals import show
from explorer.model.panels import Axis, Code, Covered, Later, Matrices, Matrix, Plot, Prose, Table, Words
from explorer.model.scene import Value
from explorer.model.speech import aloud, spoken
from explorer.views.canvas.canvas import Canvas
from explorer.views.canvas.items import PanelItem
from explorer.views.canvas.reading import entry_reading, matrices_in, table_reading
from explorer.views.paint.frame import Scale, floats
from explorer.views.paint.header import Header
from explorer.views.paint.marks import MOST_HANDLES
from explorer.views.paint.matrix_layout import Laid
from explorer.views.paint.sheet import Spot

_MOST_LABELS = 30
_IN_GRIDS = ("cell", "row", "entry", "matrix")
_BLANKS = {"?": "hidden", "–": "no value", "·": "not known yet"}


@dataclass(frozen=True)
class Grid:
    """Its entries are made when they are asked for."""

    columns: Sequence[str]
    count: int
    entry: Callable[[int, int], str]


@dataclass(frozen=True)
class Part:
    """Text; or with parts a group, with a grid a table, and with `press` a button."""

    name: str
    rect: QRectF
    description: str = ""
    parts: Sequence["Part"] = field(default=(), kw_only=True)
    grid: Grid | None = field(default=None, kw_only=True)
    press: Callable[[], object] | None = field(default=None, kw_only=True)


def outline(canvas: Canvas) -> list[Part]:
    top, foot, scene = canvas.header.rect, canvas.footer.rect, canvas.session.scene
    parts = [Part(words, top, kind) for kind, words in heading(canvas).items()]
    parts += [Part(words, foot) for words in notices(canvas)]
    if values := [_value(value, foot) for value in (scene.values if scene else ()) if value.label]:
        parts.append(Part("Values", foot, parts=values))
    parts += [_panel(canvas, item) for item in canvas.panels if not item.rect.isNull()]
    return parts + list(_spots(canvas, canvas.footer))


def heading(canvas: Canvas) -> dict[str, str]:
    header, scene = canvas.header.panel, canvas.session.scene
    if not (isinstance(header, Header) and scene):
        return {}
    lines = {"Title": header.title, "Problem": header.statement, "Formula": header.formula and f"${header.formula}$"}
    lines["What the picture shows"] = header.sentence
    if isinstance(scene.layout, Words):
        lines = {"Title": scene.layout.title, "Text": scene.sentence}
        lines["Answer"] = " ".join(_paragraphs(scene.layout.answer or "")) if scene.layout.is_answered else ""
    return {kind: spoken(words) for kind, words in lines.items() if words}


def notices(canvas: Canvas) -> list[str]:
    scene, levels = canvas.session.scene, {"info": "Note", "warning": "Warning", "error": "Error"}
    return [f"{levels[notice.level]}: {spoken(notice.text)}" for notice in (scene.notices if scene else ())]


def spot_words(item: PanelItem, spot: Spot) -> str:
    """Its name, and its place or value."""
    name, reading = aloud(spot.name), _entry(spot.reading()) if spot.reading else ""
    match spot.key, item.panel:
        case ("cell", int(i), int(j)), Table() as table:
            reading = _entry(table_reading(table, i, j))
        case ("row", int(i)), Table() as table:
            reading = ", ".join(_entry(table_reading(table, i, j)) for j in range(len(table.columns)))
        case ("entry", int(k), int(i), int(j)), Matrices() if k in (matrices := matrices_in(item)):
            reading = _entry(entry_reading(matrices[k][0], i, j))
    return ": ".join(filter(None, [name, reading if reading.replace(" ", "") != name.replace(" ", "") else ""]))


def _entry(words: str) -> str:
    return _BLANKS.get(words) or spoken(words)


def _value(value: Value, rect: QRectF) -> Part:
    sureness = spoken(explanation(value.claim)) if value.claim else ""
    return Part(f"{spoken(value.label or '')}: {_entry(value.words)}", rect, sureness)


def _panel(canvas: Canvas, item: PanelItem) -> Part:
    panel, rect, title = item.panel, item.rect, spoken(item.panel.title)
    kind, lines, parts = "Panel", list[str](), list[Part]()
    match panel:
        case _ if item.is_pending or isinstance(panel, Later):
            lines = ["Computing…"]
        case Plot():
            kind, lines = "Plot", list(_plot(panel, item))
            title = title or " against ".join(spoken(axis.label) for axis in (panel.y, panel.x) if axis.label)
        case Table():
            return Part(title or "Table", rect, grid=_table(panel))
        case Matrices():
            kind, parts = "Matrices", list(_matrices(panel, item))
        case Covered():
            lines = [spoken(f"Hidden with {', '.join(panel.entries)}")]
        case Digits():
            kind = "Digits"
            lines = [spoken(f"{it.name} {it.meaning}: {' '.join(it.digits)} {it.after}") for it in panel.fields]
        case Numeral():
            kind, lines = "Number", [spoken(panel.text), f"Correct digits: {panel.correct}"]
        case Prose() | Words():
            kind, lines = "Text", [spoken(paragraph) for paragraph in _paragraphs(panel.text)]
        case Code():
            kind, lines = "Code", [line for line in source(panel.functions).splitlines() if line.strip()]
    parts += [*(Part(line, rect) for line in lines), *_spots(canvas, item)]
    return Part(f"{kind}: {title}" if title else kind, rect, parts=parts)


def _paragraphs(text: str) -> list[str]:
    blocks = text.replace("$$", "$").replace("\n- ", "\n\n").split("\n\n")
    return [" ".join(block.split()).lstrip("# ").removeprefix("- ") for block in blocks if block.strip()]


def _spots(canvas: Canvas, item: PanelItem) -> Iterator[Part]:
    for spot in item.spots:
        if spot.is_active and spot.key[0] not in _IN_GRIDS:
            press = (lambda spot=spot: canvas.activate(spot)) if spot.click else None
            yield Part(spot_words(item, spot), spot.rect, "Handle" * spot.is_handle, press=press)


def _plot(plot: Plot, item: PanelItem) -> Iterator[str]:
    if frame := item.frame:
        yield from _axis("Horizontal", plot.x, frame.x)
        yield from _axis("Vertical", plot.y, frame.y)
    shown = [mark for mark in plot.marks if mark.label not in item.viewing.hidden]
    written = [mark.text for mark in shown if isinstance(mark, marks.Label | marks.Rule | marks.Band) and mark.text]
    if written:
        yield "Labels: " + "; ".join(map(spoken, written[:_MOST_LABELS])) + "; and more" * (len(written) > _MOST_LABELS)
    reachable = {spot.key[0] for spot in item.spots}
    for mark in shown:
        if isinstance(mark, marks.Handles) and mark.name not in reachable and floats(mark.x).size > MOST_HANDLES:
            yield f"{mark.name}: {floats(mark.x).size} of them. Zoom in to reach each."


def _axis(side: str, axis: Axis, scale: Scale) -> Iterator[str]:
    if not axis.hidden:
        low, high = scale.values
        span = ", ".join(axis.ticks.values()) if axis.ticks else f"from {show(low, 4)} to {show(high, 4)}"
        yield spoken(f"{side} axis: {axis.label}, {'logarithmic, ' * axis.log}{span}")


def _table(table: Table) -> Grid:
    count = len(table.rows) if table.shown is None else min(table.shown, len(table.rows))
    return Grid([spoken(it.title) for it in table.columns], count, lambda i, j: _entry(table_reading(table, i, j)))


def _matrices(panel: Matrices, item: PanelItem) -> Iterator[Part]:
    matrices = matrices_in(item)
    for k, given in enumerate(panel.items):
        if isinstance(given, str):
            yield Part(spoken(given), item.rect)
        elif k in matrices:
            yield _matrix(given, *matrices[k])


def _matrix(matrix: Matrix, laid: Laid, box: QRectF) -> Part:
    m, n = laid.entries.shape
    notes = [f"row {i + 1}: {note}" for i, note in matrix.row_notes.items()]
    notes += [f"column {j + 1}: {note}" for j, note in matrix.column_notes.items()]
    grid = Grid([f"Column {j + 1}" for j in range(n)], m, lambda i, j: _entry(entry_reading(laid, i, j)))
    return Part(spoken(matrix.name) or "Matrix", box, spoken("; ".join([f"{m} by {n}", *notes])), grid=grid)
