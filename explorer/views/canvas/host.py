"""The little that every part which works on the picture is given of the window."""

from typing import Protocol

from PySide6.QtWidgets import QWidget

from explorer.views.canvas.banner import Banner
from explorer.views.canvas.canvas import Canvas
from explorer.views.session.session import Session


class Host(Protocol):
    """A part that needs more extends this, beside itself."""

    session: Session
    canvas: Canvas
    banner: Banner

    def window(self) -> QWidget: ...
