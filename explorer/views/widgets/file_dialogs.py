"""Asking for a file, without stopping the event loop."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from explorer.files.names import portable_name
from explorer.views.runtime.preferences import settings


def ask_what_to_open(parent: QWidget, title: str, filters: list[str], then: Callable[[Path], object]) -> None:
    dialog = _dialog(parent, title, then)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.setNameFilters([*filters, "All files (*)"])
    dialog.open()


def ask_where_to_save(parent: QWidget, title: str, name: str, suffix: str, then: Callable[[Path], object]) -> None:
    dialog = _dialog(parent, title, then)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilter(f"*{suffix}")
    dialog.setDefaultSuffix(suffix[1:])
    dialog.selectFile(portable_name(name + suffix))
    dialog.open()


def _dialog(parent: QWidget, title: str, then: Callable[[Path], object]) -> QFileDialog:
    def chosen(name: str) -> None:
        settings().setValue("folder", str(Path(name).parent))
        then(Path(name))

    dialog = QFileDialog(parent, title, str(settings().value("folder", "")))
    dialog.fileSelected.connect(chosen)
    dialog.finished.connect(dialog.deleteLater)
    return dialog
