"""Tells fingers on a trackpad from a wheel, and follows them."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QGuiApplication, QInputDevice, QNativeGestureEvent, QWheelEvent

from explorer.views.canvas.items import PanelItem
from explorer.views.canvas.navigator import Navigator

_ZOOM_PER_UNIT = 0.995


def is_swipe(event: QWheelEvent) -> bool:
    """X11 gives a swipe no phases, while other systems may call any mouse a trackpad."""
    is_pad = QGuiApplication.platformName() == "xcb" and event.deviceType() == QInputDevice.DeviceType.TouchPad
    return is_pad or event.phase() != Qt.ScrollPhase.NoScrollPhase


def swipe(navigator: Navigator, item: PanelItem, event: QWheelEvent, point: QPointF, scale: float) -> None:
    """A table coasts on after the fingers lift. A plot does not, since a slide keeps its ranges."""
    shift = (QPointF(event.angleDelta()) / 2 if event.pixelDelta().isNull() else QPointF(event.pixelDelta())) / scale
    if item.frame is None:
        navigator.scroll(item, -shift.y())
    elif event.phase() == Qt.ScrollPhase.ScrollMomentum or shift.isNull():
        return
    elif event.modifiers() & Qt.KeyboardModifier.ControlModifier:
        navigator.look_about(item, _ZOOM_PER_UNIT ** min(max(shift.y(), -200), 200), 0, 0, point)
    else:
        inner = item.frame.rect
        navigator.look_about(item, 1, -10 * shift.x() / inner.width(), -10 * shift.y() / inner.height())


def pinch(navigator: Navigator, item: PanelItem, event: QNativeGestureEvent, point: QPointF) -> None:
    if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture and event.value():
        navigator.look_about(item, 1 / max(1 + event.value(), 0.1), 0, 0, point)
