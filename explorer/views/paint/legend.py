"""A plot's title and legend, in a row above it where they hide nothing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF

from explorer.model import marks
from explorer.model.marks import Mark, Role
from explorer.model.markup import plain
from explorer.model.parameter import Changes
from explorer.views.paint.frame import Frame, Scale
from explorer.views.paint.markers import Marker, shape_of, stamp
from explorer.views.paint.marks import Easel
from explorer.views.paint.sheet import SMALL, Sheet, Spot
from explorer.views.paint.text import fitted, measured

ROW = 20
_SWATCH, _GAP = 20, 13
_TINTED = (marks.Area, marks.Polygons, marks.Band, marks.Bars, marks.Image)


class Entry(NamedTuple):
    label: str
    role: Role
    line: str
    weight: str
    faint: bool
    shape: str
    """Of its markers; `tint` for an area, and empty for none."""
    joined: bool


@dataclass(frozen=True)
class Heading:
    title: str
    places: tuple[tuple[Entry, float, int], ...]
    """Each entry with its left edge and its row."""
    rows: int


def entries_of(listed: Sequence[Mark]) -> tuple[Entry, ...]:
    entries: dict[str, Entry] = {}
    for mark in listed:
        if mark.label and (mark.label not in entries or (entries[mark.label].faint and not mark.faint)):
            entries[mark.label] = _entry(mark)
    return tuple(entries.values())


def _entry(mark: Mark) -> Entry:
    role = getattr(mark, "role", Role.EXACT)
    dotted = isinstance(mark, marks.Dots | marks.Handles | marks.Bead)
    shape = (getattr(mark, "shape", None) or shape_of(role)) if dotted or getattr(mark, "markers", False) else ""
    tinted = isinstance(mark, _TINTED)
    weight = "thin" if isinstance(mark, marks.Rule) else mark.weight
    faint = not isinstance(mark, marks.Bars) if tinted else mark.faint
    return Entry(mark.label, role, mark.line, weight, faint, "tint" if tinted else shape, not dotted and not tinted)


def _width(entry: Entry) -> float:
    return _SWATCH + 5 + measured(entry.label, SMALL).width


@lru_cache(maxsize=64)
def heading_of(title: str, entries: tuple[Entry, ...], width: float, margin: float = 0) -> Heading:
    """The legend reaches into the margin on its left if that saves a row."""
    heading = _heading(title, entries, width)
    if heading.rows > 1 and not title and (wide := _heading("", entries, width + margin)).rows < heading.rows:
        return Heading("", tuple((entry, x - margin, row) for entry, x, row in wide.places), wide.rows)
    return heading


def _heading(title: str, entries: tuple[Entry, ...], width: float) -> Heading:
    total = sum(_width(entry) + _GAP for entry in entries) - _GAP
    title_width = measured(title, SMALL + 1, True).width + _GAP if title else 0
    if title_width + total <= width:
        x, row = (width - total if title else (width - total) / 2), 0
    else:
        x, row = 0.0, int(bool(title))
    places = []
    for entry in entries:
        if x > 0 and x + _width(entry) > width + 0.5:
            x, row = 0.0, row + 1
        places.append((entry, x, row))
        x += _width(entry) + _GAP
    return Heading(title, tuple(places), row + 1 if entries else int(bool(title)))


def paint_heading(sheet: Sheet, heading: Heading, rect: QRectF, hidden: tuple[str, ...]) -> None:
    if heading.title:
        sheet.write(
            fitted(heading.title, rect.width(), SMALL + 1, True), rect.left(), rect.top() + ROW / 2, sheet.theme.ink
        )
    for entry, x, row in heading.places:
        box = QRectF(rect.left() + x, rect.top() + row * ROW, _width(entry), ROW)
        is_hidden = entry.label in hidden
        _paint_swatch(sheet, entry._replace(faint=True, role=Role.GUIDE) if is_hidden else entry, box)
        colour = sheet.theme.axis if is_hidden else sheet.theme.ink
        sheet.write(
            fitted(entry.label, rect.width() - _SWATCH, SMALL), box.left() + _SWATCH + 5, box.center().y(), colour
        )
        name = f"{'Show' if is_hidden else 'Hide'} {plain(entry.label)}"
        toggle = partial(_toggled, hidden, entry.label)
        sheet.spots.append(Spot(("legend", entry.label), box.adjusted(-4, 0, 4, 0), name, click=toggle))


def _toggled(hidden: tuple[str, ...], label: str) -> Changes:
    return {
        "hidden": set(hidden) - {label, f"≈ {label}", label.removeprefix("≈ ")} if label in hidden else {*hidden, label}
    }


def _paint_swatch(sheet: Sheet, entry: Entry, box: QRectF) -> None:
    left, middle = box.left(), box.center().y()
    sample = marks.Curve((), (), entry.role, markers=bool(entry.shape), faint=entry.faint)
    sample = replace(sample, line=entry.line, weight=entry.weight)  # type: ignore[arg-type]
    easel = Easel(
        sheet, Frame(Scale((0, 1), left, box.right(), False), Scale((0, 1), box.bottom(), box.top(), False)), {}
    )
    if entry.joined:
        easel.stroke(sample, np.array([[left + 1, middle, left + _SWATCH - 1, middle]]))
    if entry.shape == "tint":
        sheet.box(QRectF(left + 4, middle - 5, _SWATCH - 5, 10), easel.colour(sample), radius=2)
    elif entry.shape:
        radius = 2.9 if entry.joined and not sheet.style.live else 3.8
        centre = left + _SWATCH * (0.5 if entry.joined else 0.7)
        stamp(sheet, np.array([centre]), np.array([middle]), Marker(entry.shape, radius, easel.colour(sample)))
