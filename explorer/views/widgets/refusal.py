"""Why the window did not open, for a program that has no console to say it in."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from explorer.views.widgets.application import application


def show_refusal(text: str) -> None:
    box = QMessageBox(QMessageBox.Icon.Warning, application(on_screen=True).applicationName(), text)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.exec()
