"""Panning, zooming and scrolling."""

from typing import Any

from PySide6.QtCore import QPointF, QRectF

from explorer.model.marks import Range
from explorer.views.canvas.items import PanelItem
from explorer.views.canvas.stage import Stage

_ZOOM_PER_ANGLE = 1.02 ** (-1 / 8)
"""As in the view box."""


class Navigator:
    """One view box, laid over whichever plot is under the pointer, turns drags and the wheel into ranges.

    The box is there a moment after the first picture. Until then `pan` and `turn_wheel` stand in for it.
    """

    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        self._item: PanelItem | None = None
        self._box: Any = None
        self._axes, self._last = (True, True), QPointF()
        self.is_boxed = False
        """Whether the box gets the events of the gesture that was taken last."""

    def prepare(self) -> None:
        """Make the box. This waits for pyqtgraph, unless that is loaded."""
        if self._box is not None:
            return
        import pyqtgraph as pg

        pg.setConfigOption("mouseRateLimit", 0)
        box = pg.ViewBox(enableMenu=False, defaultPadding=0)
        box.sigRangeChangedManually.connect(self._follow_box)
        box.hide()
        self._stage.setScene(scene := pg.GraphicsScene(parent=self._stage))
        scene.addItem(box)
        box.updateMatrix()
        self._box = box

    def take(self, item: PanelItem | None, point: QPointF) -> bool:
        """Whether this is a plot, which then gets the mouse events. Beside an axis, only that axis answers."""
        self._item = item if item and item.frame else None
        self.is_boxed = self._box is not None
        if self.is_boxed:
            self._box.setVisible(self._item is not None)
        if item is None or item.frame is None:
            return False
        inner, is_equal = item.frame.rect, getattr(item.panel, "equal", False)
        self._axes = is_equal or point.x() >= inner.left(), is_equal or point.y() <= inner.bottom()
        self._last = point
        if self.is_boxed:
            self._box.setMouseEnabled(*self._axes)
            self._box.setGeometry(item.rect)
            self._rest(item.rect, inner)
        return True

    def pan(self, point: QPointF) -> None:
        if (item := self._item) and item in self._stage.panels and item.frame:
            shift, inner, self._last = point - self._last, item.frame.rect, point
            dx, dy = -10 * shift.x() / inner.width(), -10 * shift.y() / inner.height()
            self.look_about(item, 1, dx * self._axes[0], dy * self._axes[1])

    def turn_wheel(self, angle: int) -> None:
        if (item := self._item) and item.frame:
            factor = _ZOOM_PER_ANGLE**angle
            x, y = _about(item.frame.rect, self._last, factor, 0, 0)
            self._zoom(item, x if self._axes[0] else (0, 1), y if self._axes[1] else (0, 1))

    def look_about(self, item: PanelItem, factor: float, dx: float, dy: float, centre: QPointF | None = None) -> None:
        """Widen the view by a factor about a place, and shift it by tenths."""
        if item.frame:
            inner = item.frame.rect
            self._zoom(item, *_about(inner, inner.center() if centre is None else centre, factor, dx, dy))

    def stretch(self, item: PanelItem, axis: str, factor: float, centre: QPointF | None = None) -> None:
        """Widen the view along one axis, unless both have one scale."""
        if item.frame:
            inner, is_equal = item.frame.rect, getattr(item.panel, "equal", False)
            x, y = _about(inner, inner.center() if centre is None else centre, factor, 0, 0)
            self._zoom(item, x if is_equal or axis == "x" else (0, 1), y if is_equal or axis == "y" else (0, 1))

    @staticmethod
    def scroll(item: PanelItem, pixels: float) -> None:
        item.scroll_by(pixels)

    def _rest(self, outer: QRectF, inner: QRectF) -> None:
        """The box's coordinates are shares of the plot's present ranges, which keeps deep zooms exact."""
        left, bottom = (outer.left() - inner.left()) / inner.width(), (inner.bottom() - outer.bottom()) / inner.height()
        self._box.setRange(
            QRectF(left, bottom, outer.width() / inner.width(), outer.height() / inner.height()), padding=0
        )
        self._box.updateMatrix()

    def _follow_box(self) -> None:
        item = self._item
        if item in self._stage.panels and item and item.frame:
            inner = item.frame.rect
            shares = self._box.mapSceneToView(inner).boundingRect()
            self._zoom(item, (shares.left(), shares.right()), (shares.top(), shares.bottom()))
            self._rest(item.rect, inner)

    def _zoom(self, item: PanelItem, x: Range, y: Range) -> None:
        """To these shares of the present ranges."""
        frame, zoomed = item.frame, self._stage.session.zoom.get(self._stage.panels.index(item))
        if frame:
            # A zoom that is not painted yet counts, unless equal scales have widened it.
            spans = zoomed if zoomed and not getattr(item.panel, "equal", False) else (frame.x.span, frame.y.span)
            self._stage.zoom(item, (_part(spans[0], x), _part(spans[1], y)))


def _about(inner: QRectF, centre: QPointF, factor: float, dx: float, dy: float) -> tuple[Range, Range]:
    x, y = (centre.x() - inner.left()) / inner.width(), (inner.bottom() - centre.y()) / inner.height()
    x, y = x * (1 - factor) + dx / 10, y * (1 - factor) - dy / 10
    return (x, x + factor), (y, y + factor)


def _part(span: Range, shares: Range) -> Range:
    low, length = span[0], span[1] - span[0]
    return low + shares[0] * length, low + shares[1] * length
