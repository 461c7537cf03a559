"""Lays a scene out as items, repaints those that changed, and eases from one picture to the next."""

import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QEasingCurve, QPoint, QPointF, QRectF, Qt, QVariantAnimation, Signal
from PySide6.QtGui import QDragEnterEvent, QPainter, QPaintEvent, QRegion, QResizeEvent, QTransform
from PySide6.QtWidgets import QGraphicsView, QWidget

from explorer.model.panels import Later, Panel, Plot, Words
from explorer.model.scene import Scene, beside
from explorer.model.snapshot import Ranges
from explorer.views.canvas.easing import between, has_motion, stays, suits
from explorer.views.canvas.items import Corner, Highlight, PanelItem
from explorer.views.canvas.links import linked
from explorer.views.paint import page
from explorer.views.paint.fitting import fitted_ranges, zoomed_ranges
from explorer.views.paint.header import Header, changed_part
from explorer.views.paint.motion import looks_same, same
from explorer.views.paint.plot import same_axes
from explorer.views.paint.sheet import Grip, Sheet, Style, Viewing
from explorer.views.paint.typeset import typeset
from explorer.views.paint.typesetter import typesetter
from explorer.views.runtime.guard import guarded
from explorer.views.session.session import Cause, Session
from explorer.views.style.theme import LIGHT, qcolor

_GLIDE_MS = 300
_ROOMY, _PROJECTED, _SMALLEST = (1200, 900), (1060, 550), (700, 520)
"""Canvas sizes at which the picture is drawn one to one. It grows beyond the first two, and shrinks below the last."""
_BESIDE_CONTROLS = (835, 598)
"""A narrow slide keeps its type large, and gives up width instead."""


@guarded
class Stage(QGraphicsView):
    """The graphics scene holds only what pans and zooms. The items are painted directly, which is much quicker."""

    painted = Signal()

    def __init__(self, session: Session) -> None:
        self.session, self.look = session, Style(LIGHT)
        self.page, self._to_pixels = QRectF(), QTransform()
        super().__init__()
        self.setFrameShape(self.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTransformationAnchor(self.ViewportAnchor.NoAnchor)
        self.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
        self.setMouseTracking(True)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self._painting: QRegion | None = None
        self.panels: list[PanelItem] = []
        self.header, self.footer, self.highlight = PanelItem(self._soil), PanelItem(self._soil), Highlight(self._soil)
        self.corner = Corner(self._soil)
        self.grip: Grip | None = None
        self.aside: Callable[[], Panel] | None = None
        """Notes or code, shown beside the main picture."""
        self.speakers_view: QWidget | None = None
        """Where messages and progress go while the class sees the picture on a screen of its own."""
        self.is_held = False
        """During a drag nothing rescales or moves over."""
        self.is_still = False
        """Motion is reduced: each picture takes the place of the last at once."""
        self._body = QRectF()
        self._making_room: tuple[float, float] | None = None
        """The lower edge of the panels eases from the one to the other."""
        self.glide = QVariantAnimation(self, startValue=0.0, endValue=1.0, duration=_GLIDE_MS)
        self.glide.setEasingCurve(QEasingCurve.Type.InOutCubic)
        self.glide.valueChanged.connect(self._advance)
        self._unset: Header | None = None
        """It is on show without its formula, which is being typeset."""
        session.scene_changed.connect(self.arrange)
        typesetter().advanced.connect(self._complete_header)

    @property
    def parts(self) -> list[PanelItem]:
        return [*self.panels, self.footer]

    @property
    def filled(self) -> int | None:
        k = self.session.filled
        return k if k is not None and k < len(self.panels) > 1 and not self.aside else None

    def set_look(self, look: Style) -> None:
        self.look = look
        self.resizeEvent(None)
        self.viewport().update()

    def set_aside(self, aside: Callable[[], Panel] | None) -> None:
        self.aside = aside
        self.arrange(Cause.OPEN)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        width, height = max(self.width(), 1), max(self.height(), 1)
        roomy, smallest = (
            min(width / w, height / h) for w, h in (_PROJECTED if self.look.presenting else _ROOMY, _SMALLEST)
        )
        narrow = min(width / _BESIDE_CONTROLS[0], height / _BESIDE_CONTROLS[1]) * self.look.presenting
        scale = max(roomy, narrow, min(smallest, 1.0))
        self.page = QRectF(0, 0, width / scale, height / scale)
        self.setSceneRect(self.page)
        self._body = self._body if self.is_held else QRectF()
        self._to_pixels = QTransform.fromScale(scale, scale)
        self.setTransform(self._to_pixels)
        self.arrange(Cause.EDIT)

    def paintEvent(self, event: QPaintEvent) -> None:
        region = self._painting = bare = event.region()
        due, rim = [], 0 if self._to_pixels.isIdentity() and self.devicePixelRatioF().is_integer() else 2
        for item in (self.header, *self.panels, self.footer):
            pixels = self._to_pixels.mapRect(item.rect).toAlignedRect()
            if region.intersects(pixels):
                due.append(item)
                if isinstance(item.panel, Plot):  # It brings its own paper, except on a rim of part pixels.
                    bare = bare.subtracted(QRegion(pixels.adjusted(rim, rim, -rim, -rim)))
        with QPainter(self.viewport()) as painter:
            for part in bare:  # type: ignore[attr-defined]
                painter.fillRect(part, qcolor(self.look.theme.paper))
            painter.setTransform(self._to_pixels)
            sheet = Sheet(painter, self.look, self.grip, region)
            for item in due:
                try:
                    item.paint(sheet)
                except Exception:  # A fault in one panel leaves the others on show.
                    sys.excepthook(*sys.exc_info())
            if due:
                self.painted.emit()
            self._painting = None
            for overlay in (self.corner, self.highlight):
                if overlay.rect.isValid():
                    overlay.paint(sheet)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.ignore()  # The window takes what is dropped.

    def at(self, position: QPointF) -> QPointF:
        """From the widget's pixels to the page."""
        return position / self._to_pixels.m11()

    def screen_point(self, point: QPointF) -> QPoint:
        return self.viewport().mapToGlobal(self.mapFromScene(point))

    def panel_at(self, point: QPointF) -> PanelItem | None:
        return next((item for item in reversed(self.parts) if item.rect.contains(point)), None)

    def arrange(self, cause: Cause = Cause.EDIT) -> None:
        scene, lesson = self._scene(), self.session.shown
        if scene is None:
            return
        if cause is Cause.OPEN:
            self.glide.stop()
        footer = page.footer_of(scene, self.look)
        footer_rect = page.footer_rect(footer, self.page)
        self._put_header(page.header_of(scene, lesson.title, self.session.caption), page.header_rect(self.page))
        self._put(self.footer, footer, footer_rect)
        if not self.is_held:
            self._fit_body(page.body_rect(self.page, footer_rect, scene.layout), cause, scene.awaits_proof)
        panels, ghosts = scene.panels, self.session.ghosts
        while len(self.panels) > len(panels):
            self.panels.pop().update()
        self.panels += [PanelItem(self._soil) for _ in panels[len(self.panels) :]]
        moves = self._making_room is not None
        rects = page.panel_rects(scene.layout, self._body, self.filled)
        for k, (item, panel, rect) in enumerate(zip(self.panels, panels, rects, strict=True)):
            ghost = ghosts[k] if k < len(ghosts) else None
            if (item.viewing.hidden, item.viewing.ghost) != (lesson.hidden, ghost):
                item.update()
            moves |= self._show(k, item, panel, rect, cause)
            item.viewing.hidden, item.viewing.ghost, item.viewing.is_held = lesson.hidden, ghost, self.is_held
        if moves:
            self._start_glide()

    def release(self, dragged: PanelItem | None) -> None:
        """End a drag. The plot that was dragged in keeps its axes, unless they no longer suit the picture."""
        self.is_held = False
        kept = dragged.viewing.ranges if dragged else None
        for item in self.panels:
            item.target = None
            item.update()
        self.arrange()
        if dragged and kept and dragged.target and all(map(suits, kept, dragged.target)):
            dragged.origin = dragged.target = dragged.viewing.ranges = kept

    def zoom(self, item: PanelItem, ranges: Ranges | None) -> None:
        """To these ranges at once, or with None smoothly back to the fit."""
        if not isinstance(item.panel, Plot) or (ranges and self.session.is_opening):
            return
        for other, wanted in [(item, ranges), *linked(self.panels, item.panel, ranges)]:
            k, plot = self.panels.index(other), other.panel
            assert isinstance(plot, Plot)
            if wanted:
                wanted = zoomed_ranges(plot, wanted)
                self.session.zoom[k] = other.origin = other.target = other.viewing.ranges = wanted
                other.update()
            else:
                self.session.zoom.pop(k, None)
                other.target = fitted_ranges(plot)
        if not ranges:
            self._start_glide()

    def fit_all(self) -> None:
        for item in self.panels:
            self.zoom(item, None)

    def _scene(self) -> Scene | None:
        scene = self.session.scene
        if scene and self.aside and not isinstance(scene.layout, Words):  # A slide of words has no notes or code.
            return replace(scene, layout=beside(scene.panels[0], self.aside(), weights=(1, 1.25)))
        return scene

    def _fit_body(self, wanted: QRectF, cause: Cause, awaits_proof: bool) -> None:
        """A proof comes unasked, so its notices ease in and out, and an estimate keeps their room for them."""
        shown, self._making_room = self._body, None
        if cause is Cause.OPEN or shown.isNull():
            self._body = wanted
        elif cause is Cause.PROOF:
            self._making_room = None if shown == wanted else (shown.bottom(), wanted.bottom())
        elif not (awaits_proof and shown.bottom() < wanted.bottom()):
            self._body = wanted

    def _make_room(self, t: float) -> None:
        if self._making_room and not self.is_held and (scene := self._scene()):
            start, end = self._making_room
            self._body.setBottom(end if t >= 1 else start + t * (end - start))
            self._making_room = None if t >= 1 else self._making_room
            for item, rect in zip(self.panels, page.panel_rects(scene.layout, self._body, self.filled), strict=True):
                item.place(rect)

    def _soil(self, rect: QRectF) -> None:
        pixels = self._to_pixels.mapRect(rect).toAlignedRect()
        # The highlight moves while the panels under it are painted, and then needs no paint of its own.
        if self._painting is None or not QRegion(pixels).subtracted(self._painting).isEmpty():
            self.viewport().update(pixels)

    def _complete_header(self) -> None:
        if self._unset:
            self._put_header(self._unset, self.header.rect)

    def _put_header(self, header: Header, rect: QRectF) -> None:
        """Mostly it is the sentence alone that changes."""
        item = self.header
        old, self._unset = item.panel, None
        is_new = header.formula and not (isinstance(old, Header) and old.formula == header.formula)
        if is_new and not typesetter().can(self, partial(typeset, header.formula)):
            self._unset, header = header, replace(header, formula="")
        if isinstance(old, Header) and (old.title, old.formula, item.rect) == (header.title, header.formula, rect):
            item.panel = header
            if (changed := changed_part(old, header, rect, self.look.presenting)).isValid():
                self._soil(changed)
        else:
            self._put(item, header, rect)

    @staticmethod
    def _put(item: PanelItem, panel: Panel, rect: QRectF) -> bool:
        """Whether the panel differs from the one on show."""
        item.place(rect)
        if same(panel, item.panel) and not item.is_pending:
            return False
        item.panel, item.is_pending = panel, False
        item.update()
        return True

    def _show(self, k: int, item: PanelItem, panel: Panel, rect: QRectF, cause: Cause) -> bool:
        """Whether anything is left to glide."""
        old = item.panel
        if isinstance(panel, Later) and cause is not Cause.OPEN and not isinstance(old, Later):
            item.place(rect)
            if not item.is_pending:
                item.is_pending = True
                item.update()
            return False
        stays_put = self.is_held and rect == item.rect and not item.is_pending
        if stays_put and (frame := item.frame):
            if looks_same(old, panel, frame):
                return False
            if cause is Cause.EDIT and isinstance(old, Plot) and isinstance(panel, Plot) and same_axes(old, panel):
                item.panel, viewing = panel, item.viewing
                viewing.is_stepped, viewing.earlier, viewing.progress = False, None, 1.0
                item.update()
                return False
        changed = self._put(item, panel, rect)
        is_other = type(old) is not type(panel) or (
            isinstance(old, Plot) and isinstance(panel, Plot) and not same_axes(old, panel)
        )
        if cause is Cause.OPEN or is_other:
            item.viewing, item.target, item.spots = Viewing(), None, []
            item.update()
        elif cause is Cause.PROOF and isinstance(panel, Plot) and stays(item.target, self.session.zoom.get(k), panel):
            return False
        if changed and cause is Cause.STEP:
            item.viewing.scroll = None
        if changed:
            item.viewing.is_stepped = cause is Cause.STEP
            item.viewing.earlier = old if cause is Cause.STEP and not is_other and has_motion(panel) else None
            item.viewing.progress = 0.0 if item.viewing.earlier else 1.0
        if not isinstance(panel, Plot) or (item.viewing.ranges and (self.is_held or (item.target and not changed))):
            return item.viewing.progress == 0
        moved_on = is_other or (isinstance(old, Plot) and old.x.range != panel.x.range)
        if moved_on and cause is not Cause.OPEN and not isinstance(old, Later):
            self.session.zoom.pop(k, None)
        item.target = self.session.zoom.get(k) or fitted_ranges(panel)
        item.viewing.ranges = item.viewing.ranges or item.target
        return item.viewing.progress == 0 or item.viewing.ranges != item.target

    def _start_glide(self) -> None:
        # A glide that is restarted in each frame of a slider must not keep starting slowly.
        is_running = self.glide.state() == QVariantAnimation.State.Running
        self.glide.stop()
        self.glide.setEasingCurve(QEasingCurve.Type.OutCubic if is_running else QEasingCurve.Type.InOutCubic)
        for item in self.panels:
            item.origin = item.viewing.ranges
        if self.is_still:
            self._advance(1.0)
            return
        self.glide.start()
        if is_running:
            self.glide.setCurrentTime(_GLIDE_MS // 10)

    def _advance(self, t: float) -> None:
        self._make_room(t)
        for item in self.panels:
            viewing = item.viewing
            if viewing.progress < 1:
                viewing.progress = max(t, viewing.progress, 1e-3)
                item.update()
            if item.origin and item.target and viewing.ranges != item.target and not self.is_held:
                x, y = (between(a, b, t) for a, b in zip(item.origin, item.target, strict=True))
                viewing.ranges = item.target if t >= 1 else (x, y)
                item.update()
