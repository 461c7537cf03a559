"""The choices for a handout."""

from PySide6.QtCore import QLocale, Signal
from PySide6.QtWidgets import QCheckBox, QDialog, QWidget

from explorer.model.figure import MOST_PER_PAGE, PAPERS, FigureOptions
from explorer.views.widgets.basic import Caption, Dropdown, button, label, stack

_ON_LETTER = (QLocale.Country.UnitedStates, QLocale.Country.Canada, QLocale.Country.Mexico)
_THEMES = {"Colour": "light", "Greyscale": "print"}


class HandoutDialog(QDialog):
    save_wanted = Signal(object)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export a handout")
        self.paper, self.per_page, self.colours = Dropdown(), Dropdown(), Dropdown()
        self.paper.addItems([name.capitalize() for name in PAPERS])
        self.paper.setCurrentText("Letter" if QLocale.system().territory() in _ON_LETTER else "A4")
        self.per_page.addItems([str(count + 1) for count in range(MOST_PER_PAGE)])
        self.per_page.setCurrentText("2")
        self.colours.addItems(list(_THEMES))
        self.values = QCheckBox("Values under each picture")
        self.values.setAccessibleName(self.values.text())
        rows = {"Paper": self.paper, "Slides on a page": self.per_page, "Print in": self.colours}
        for name, widget in rows.items():
            widget.setAccessibleName(name)
        self.save = button("Save…", self._finish, "primary")
        self.save.setDefault(True)
        fields = (stack(Caption(name), widget, gap=2) for name, widget in rows.items())
        note = label("Questions are printed with their answers. Speaker's notes are left out.")
        buttons = stack(button("Close", self.reject), self.save, across=True, gap=6)
        self.setLayout(stack(*fields, self.values, note, buttons, gap=10, margins=(18, 18, 18, 18)))

    def _finish(self) -> None:
        self.accept()
        self.save_wanted.emit(
            FigureOptions(
                theme=_THEMES[self.colours.currentText()],
                values=self.values.isChecked(),
                paper=self.paper.currentText().lower(),
                per_page=int(self.per_page.currentText()),
            )
        )
