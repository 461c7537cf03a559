"""macOS hands a file to a program as an event, and not as an argument."""

import sys
from pathlib import Path

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication


class MacApplication(QApplication):
    """Unlike a filter, this sees only the application's own events, and so costs a drag nothing."""

    file_opened = Signal(object)

    def __init__(self, arguments: list[str]) -> None:
        # Started from a terminal, macOS also announces the command's words as files. Qt does not know ours.
        self._obeyed = {Path(word).absolute() for word in sys.argv}
        super().__init__(arguments)

    def event(self, event: QEvent) -> bool:
        if not (isinstance(event, QFileOpenEvent) and event.file()):
            return super().event(event)
        if (path := Path(event.file()).absolute()) in self._obeyed:
            self._obeyed.remove(path)
        else:
            self.file_opened.emit(path)
        return True
