"""Puts a figure on the clipboard."""

import atexit

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication, QImage
from shiboken6 import isValid


def put_figure(image: QImage, png: bytes) -> None:
    """`png` is the same picture, with the state that reopens it."""
    data = QMimeData()
    data.setImageData(image)
    data.setData("image/png", png)
    QGuiApplication.clipboard().setMimeData(data)
    atexit.unregister(_leave_plain_image)
    atexit.register(_leave_plain_image, data, image)


def _leave_plain_image(data: QMimeData, image: QImage) -> None:
    """Qt may free the clipboard's content after Python has ended, which crashes if Python made it."""
    if isValid(data) and QGuiApplication.instance():
        QGuiApplication.clipboard().setImage(image)
