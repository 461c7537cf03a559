"""Where everything goes in a figure of a given size, and what is left out so that the rest can be read."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from explorer.model.figure import FigureOptions
from explorer.model.panels import Matrices, Panel, Plot, Table, Words
from explorer.model.scene import Layout, Scene, Split, below
from explorer.model.snapshot import Snapshot
from explorer.numerics.errors import InputError
from explorer.views.export.adjusting import for_paper, with_own_axes
from explorer.views.export.bands import Band, lines_of, statement_lines, value_lines
from explorer.views.paint import page
from explorer.views.paint.axes import Axes, axes_of
from explorer.views.paint.legend import entries_of
from explorer.views.paint.sheet import BODY, SMALL, Sheet, Style, Viewing, paint_panel
from explorer.views.paint.text import measured

_UNITS_PER_INCH, _DENSEST, _DENSEST_HANDOUT = 110, 132, 156
"""These make the text of a plot 8.5, 7 and 6 points."""
_SMALLEST_TEXT = 10.5
"""In units at the greatest density. Tables and matrices shrink their text to fit."""
_WIDEST_SCENE, _WIDEST_PANEL = 1060, 760
"""In units. A larger figure is a slide or a poster, and its text grows with it."""
_LEAST_WITH_HEADER, _LEAST_PANEL = (5.5, 3.4), (150, 140)
_LEAST_AXES, _LEAST_MAIN_AXES = (90, 60), (190, 110)
_LEAST_SLIDE = (7, 4.4)
_LEAST_CUT_TABLE, _MOST_LEGEND_ROWS = 170, 2
_STACKS = (1, 1), (6, 5), (5, 6), (2, 3), (1, 2)
"""The weights that are tried for the main panel and an essential one."""
_NO_ROOM = "No room for {} at this size; enlarge the figure, or ask for all panels."

Part = tuple[Panel, QRectF, Viewing]


@dataclass(frozen=True)
class Laid:
    whole: QRectF
    parts: list[Part]
    omissions: str


def laid_out(scene: Scene, snapshot: Snapshot, ghosts: Sequence[Panel], options: FigureOptions, style: Style) -> Laid:
    """Text shrinks only if panels need it, and only so far. Then side panels go, the smallest first."""
    return _Figure(for_paper(scene), snapshot, ghosts, options, style).laid_out()


def is_large(options: FigureOptions) -> bool:
    """Whether it has room for the window's header. A smaller figure is expected to get a caption."""
    (width, height), least = options.inches, _LEAST_SLIDE if options.is_handout else _LEAST_WITH_HEADER
    return options.panel is None and width >= least[0] and height >= least[1]


class _Figure:
    def __init__(
        self, scene: Scene, snapshot: Snapshot, ghosts: Sequence[Panel], options: FigureOptions, style: Style
    ) -> None:
        self._scene, self._snapshot, self._options, self._style = scene, snapshot, options, style
        self._ghosts, panels = dict(enumerate(ghosts)), dict(enumerate(scene.panels))
        if options.panel is not None and options.panel - 1 not in panels:
            raise InputError(f"Choose a panel from 1 to {len(panels)}.")
        only = snapshot.filled if options.panel is None else options.panel - 1
        if isinstance(scene.layout, Words) and options.title is not None:
            panels = {0: replace(scene.layout, title=options.title)}
        elif only is not None and only in panels:
            panels = {only: panels[only] if options.panel is None or options.title is None else _untitled(panels[only])}
        self._panels, self._zoom, self._adjusted = with_own_axes(panels, dict(snapshot.zoom), options)
        self._left_out: list[int] = []
        self._stack: tuple[int, int] | None = None
        self._is_large, width = is_large(options), options.inches[0]
        self._loosest = min(_UNITS_PER_INCH, (_WIDEST_SCENE if options.panel is None else _WIDEST_PANEL) / width)
        self._densest = _DENSEST_HANDOUT if options.is_handout else _DENSEST

    def laid_out(self) -> Laid:
        rects = self._arranged(self._loosest)[2]  # In a tiny figure the header and the values may leave no room.
        areas = {k: max(rect.width(), 0) * max(rect.height(), 0) for k, rect in rects.items()}
        largest = max(areas, key=lambda k: round(areas[k], -3))
        first_large = next(k for k, area in areas.items() if area >= 0.5 * max(areas.values()))
        self._main = largest if self._panels[largest].essential else first_large
        spare = sorted(areas.keys() - {self._main, self._adjusted}, key=lambda k: (round(areas[k], -3), -k))
        spare.sort(key=lambda k: self._panels[k].essential)
        density, body = None, self._framed(QRectF(0, 0, *(self._densest * side for side in self._options.inches)))[1]
        self._in_numbers = {k for k in areas if self._shows_numbers(k, body)}
        if not (self._is_large or self._options.all_panels):
            while (density := self._legible_density() or self._stacked_density()) is None and spare:
                self._left_out.append(spare.pop(0))
            if density is None and self._main in self._in_numbers:
                density = self._densest
        density = density or next(self._roomy_densities(10 * self._loosest, is_strict=False), self._loosest)
        whole, parts, rects = self._arranged(density)
        omissions = [_NO_ROOM.format(self._which_panels())] if self._left_out else []
        for k, rect in rects.items():
            rect = self._with_equal_scales(k, rect)
            if self._trial(k, rect)[1]:
                note = Band(quiet=lines_of(["…"], rect.width()))
                rect = rect.adjusted(0, 0, 0, -note.height)
                words = self._trial(k, rect)[1]
                place = QRectF(rect.left() + 7, rect.bottom(), rect.width() - 7, note.height)
                parts.append((Band(quiet=lines_of([words], place.width())), place, Viewing()))
                omissions.append(f"Panel {k + 1}: {words.lower()}.")
            parts.append((self._panels[k], rect, self._viewing(k)))
        return Laid(whole, parts, " ".join(omissions))

    def _which_panels(self) -> str:
        *others, last = (str(k + 1) for k in sorted(self._left_out))
        return f"panels {', '.join(others)} and {last}" if others else f"panel {last}"

    def _for_readers(self) -> str:
        """They have not seen the panels, so numbers would tell them nothing."""
        panels = [self._panels[k] for k in sorted(self._left_out)]
        names = [f"a table of {len(panel.rows):,} rows" for panel in panels if isinstance(panel, Table)]
        if others := len(panels) - len(names):
            names.append("one more picture" if others == 1 else f"{others} more pictures")
        return f"Not shown for lack of room: {' and '.join(names)}."

    def _stacked_density(self) -> float | None:
        """Where two panels are left and one is essential, stacks them if both can then be read."""
        kept = [panel for k, panel in self._panels.items() if k not in self._left_out]
        if len(kept) == 2 and any(panel.essential for panel in kept):
            for self._stack in _STACKS:
                if density := self._legible_density():
                    return density
        self._stack = None
        return None

    def _legible_density(self) -> float | None:
        """The least that cuts nothing off, or else the greatest, if enough of each table is left there."""
        found = None
        for density in self._roomy_densities(self._densest, is_strict=len(self._panels) - len(self._left_out) > 1):
            rects = self._arranged(density)[2]
            trials = {k: self._trial(k, rect) for k, rect in rects.items()}
            if not all(self._shows_numbers(k, rects[k]) for k in self._in_numbers & rects.keys()):
                continue
            if all(size / density >= _SMALLEST_TEXT / self._densest for size, _ in trials.values()):
                heights = [rects[k].height() for k, (_, cut) in trials.items() if cut]
                if not heights and all(self._legend_rows(k, rect) <= _MOST_LEGEND_ROWS for k, rect in rects.items()):
                    return density
                if not heights or (min(heights) >= _LEAST_CUT_TABLE and not self._stack):
                    found = density
        return found

    def _shows_numbers(self, k: int, rect: QRectF) -> bool:
        """Whether these are matrices that need not turn into heat maps for lack of room."""
        return isinstance(self._panels[k], Matrices) and not self._painted(k, rect)[1].memory["lost its numbers"]

    def _legend_rows(self, k: int, rect: QRectF) -> int:
        plot = self._panels[k]
        return _unit_axes(plot, rect).heading.rows if isinstance(plot, Plot) else 0

    def _roomy_densities(self, most: float, is_strict: bool) -> Iterator[float]:
        """Those at which every panel has room, in units to an inch, from the least."""
        steps = math.ceil(math.log(most / self._loosest, 1.04))
        for density in np.geomspace(self._loosest, most, steps + 1).tolist():
            if all(self._is_roomy(k, rect, is_strict) for k, rect in self._arranged(density)[2].items()):
                yield density

    def _is_roomy(self, k: int, rect: QRectF, is_strict: bool) -> bool:
        """Axes need height, also below a long legend. A strip, a table or a line of text makes do with what it gets."""
        panel = self._panels[k]
        if is_strict and 0.85 * measured(panel.title, SMALL + 1, True).width > rect.width() - 50:
            return False
        if not isinstance(panel, Plot) or panel.y.hidden:
            return rect.width() >= 0.6 * _LEAST_PANEL[0] and rect.height() >= 0.3 * _LEAST_PANEL[1]
        axes, is_strict = _unit_axes(panel, rect).frame.rect, is_strict and not self._stack
        width, height = _LEAST_MAIN_AXES if is_strict and k == self._main else _LEAST_AXES
        return rect.height() >= _LEAST_PANEL[1] * is_strict and axes.width() >= width and axes.height() >= height

    def _trial(self, k: int, rect: QRectF) -> tuple[float, str]:
        """The size of the panel's smallest text, and words for what it cuts off. Only painting it can tell."""
        if isinstance(self._panels[k], Plot):
            return SMALL, ""
        sheet, viewing = self._painted(k, rect)
        if not viewing.memory.get("is cut"):
            return sheet.smallest, ""
        rows = viewing.memory.get("rows")
        return sheet.smallest, "Rows {:,} to {:,} of {:,}".format(*rows) if rows else "Only a part fits"

    def _painted(self, k: int, rect: QRectF) -> tuple[Sheet, Viewing]:
        image, viewing = QImage(1, 1, QImage.Format.Format_RGB32), self._viewing(k)
        with QPainter(image) as painter:
            paint_panel(self._panels[k], sheet := Sheet(painter, replace(self._style, vector=False)), rect, viewing)
        return sheet, viewing

    def _viewing(self, k: int) -> Viewing:
        return Viewing(self._zoom.get(k), hidden=self._snapshot.lesson.hidden, ghost=self._ghosts.get(k))

    def _with_equal_scales(self, k: int, rect: QRectF) -> QRectF:
        """Where circles must be round and both ranges are given, it is the plot that gives way."""
        plot = self._panels[k]
        if not (
            k == self._adjusted and isinstance(plot, Plot) and plot.equal and self._options.xlim and self._options.ylim
        ):
            return rect
        (left, right), (bottom, top) = ranges = self._zoom[k]
        for _ in range(3):  # A narrower plot may wrap its legend.
            axes = axes_of(plot, entries_of(plot.marks), rect, ranges).frame.rect
            shape = min(max(abs((right - left) / (top - bottom)), 0.2), 8)
            across, up = max(axes.width() - axes.height() * shape, 0), max(axes.height() - axes.width() / shape, 0)
            rect = rect.adjusted(across / 2, up / 2, -across / 2, -up / 2)
        return rect

    def _arranged(self, density: float) -> tuple[QRectF, list[Part], dict[int, QRectF]]:
        width, height = self._options.inches
        whole = QRectF(0, 0, width * density, height * density)
        around, body = self._framed(whole)
        kept = [k for k in self._panels if k not in self._left_out]
        layout = _pruned(self._scene.layout, kept, count()) or Panel()
        if self._stack:
            layout = below(*(self._panels[k] for k in kept), weights=self._stack)
        rects = page.panel_rects(layout, body)
        return whole, [(panel, rect, Viewing()) for panel, rect in around], dict(zip(kept, rects, strict=True))

    def _framed(self, whole: QRectF) -> tuple[list[tuple[Panel, QRectF]], QRectF]:
        """The text over and under the panels, and the room that it leaves them."""
        scene, options, snapshot = self._scene, self._options, self._snapshot
        if isinstance(scene.layout, Words):
            return [], whole
        statement = scene.statement if _chosen(options.statement, options.panel is None) else ""
        sentence = scene.sentence if _chosen(options.sentence, self._is_large or options.is_handout) else ""
        named = snapshot.caption or scene.title or snapshot.lesson.title
        title = named * (self._is_large or options.is_handout) if options.title is None else options.title
        around: list[tuple[Panel, QRectF]] = []
        notices = [notice.text for notice in scene.notices] if self._is_large or options.is_handout else []
        if self._is_large and title:
            header = page.header_of(replace(scene, sentence=sentence, statement=statement), "", title)
            footer, notices = page.footer_of(scene, self._style), []
            around = [(header, page.header_rect(whole)), (footer, page.footer_rect(footer, whole))]
            body, over = page.body_rect(whole, around[1][1]), Band()
        else:
            body = whole.adjusted(2, 2, -2, -2)
            room = body.width() - 12
            heading = lines_of([title], room, BODY, bold=True) + statement_lines(statement, room, SMALL - 1)
            over = Band(heading, lines_of([sentence], room, SMALL - 1))
        notices += [self._for_readers()] if self._left_out and options.is_handout else []
        values = value_lines(scene.values, body.width() - 12) if options.values else []
        task = [f"Challenge: {snapshot.challenge.challenge.text}"] if snapshot.challenge else []
        under = Band(
            lines_of(task, body.width() - 12, BODY if self._is_large else SMALL, bold=True) + values,
            lines_of(notices, body.width() - 12, SMALL - 1),
        )
        around.append((over, QRectF(body.left() + 4, body.top(), body.width() - 4, over.height)))
        around.append((under, QRectF(body.left() + 4, body.bottom() - under.height, body.width() - 4, under.height)))
        return around, body.adjusted(0, over.height + 2, 0, -under.height)


def _unit_axes(plot: Plot, rect: QRectF) -> Axes:
    return axes_of(plot, entries_of(plot.marks), rect, ((0, 1), (0, 1)))


def _chosen(choice: bool | None, default: bool) -> bool:
    return default if choice is None else choice


def _untitled(panel: Panel) -> Panel:
    return replace(panel, title="")


def _pruned(layout: Layout, kept: Sequence[int], numbers: Iterator[int]) -> Layout | None:
    if not isinstance(layout, Split):
        return layout if next(numbers) in kept else None
    parts = [_pruned(part, kept, numbers) for part in layout.parts]
    if all(new is old for new, old in zip(parts, layout.parts, strict=True)):
        return layout
    left = [(part, weight) for part, weight in zip(parts, layout.weights, strict=True) if part]
    if len(left) < 2:
        return left[0][0] if left else None
    return Split([part for part, _ in left], [weight for _, weight in left], layout.across)
