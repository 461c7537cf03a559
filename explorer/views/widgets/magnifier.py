"""Shows a widget enlarged, and working as before."""

from math import ceil

from PySide6.QtCore import QEvent, QObject, QRectF, Qt, QTimer
from PySide6.QtGui import QDragEnterEvent, QPainter, QResizeEvent, QTransform
from PySide6.QtWidgets import QGraphicsProxyWidget, QGraphicsScene, QGraphicsView, QWidget

from explorer.views.runtime.guard import guarded
from explorer.views.widgets.basic import Annex, stack


@guarded
class Magnifier(QGraphicsView):
    """A style sheet would enlarge the text alone, and not what is painted or has a fixed size."""

    def __init__(self, frame: QWidget) -> None:
        super().__init__(frame)
        self.setFrameShape(self.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
        self.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
        self.setAccessibleName("Controls")
        self.setScene(scene := QGraphicsScene(self))
        self._holder, self._column = Annex(frame), stack()
        self._holder.setLayout(self._column)
        self._holder.installEventFilter(self)
        self._proxy = scene.addWidget(self._holder)
        scene.focusItemChanged.connect(self._take_focus)
        self.hide()

    @property
    def inner_focus(self) -> QWidget | None:
        return self._holder.focusWidget() if self._proxy.hasFocus() else None

    @property
    def has_list_open(self) -> bool:
        return any(item.isVisible() for item in self._proxy.childItems() if isinstance(item, QGraphicsProxyWidget))

    def hold(self, widget: QWidget) -> None:
        self._column.addWidget(widget)
        widget.show()
        self._fit()

    def magnify(self, scale: float) -> None:
        self.setTransform(QTransform.fromScale(scale, scale))
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.ignore()  # The window takes what is dropped.

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self._fit()
        return False

    def _take_focus(self) -> None:
        if self._proxy.hasFocus():
            self.setFocus()
        QTimer.singleShot(0, self, self._keep_popups_in_view)

    def _keep_popups_in_view(self) -> None:
        room = self.sceneRect()
        for popup in self._proxy.childItems():
            box = popup.sceneBoundingRect()
            beyond = room.bottomRight() - box.bottomRight()
            popup.moveBy(max(min(beyond.x(), 0), -box.left()), max(min(beyond.y(), 0), -box.top()))

    def _fit(self) -> None:
        scale, width = self.transform().m11(), self._column.minimumSize().width()
        self.setFixedWidth(int(width * scale))
        self._proxy.setGeometry(QRectF(0, 0, width, ceil(self.height() / scale)))
        self.setSceneRect(0, 0, self.width() / scale, self.height() / scale)
