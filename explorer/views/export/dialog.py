"""The choices for a figure, beside a preview of it."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QDialog, QLabel, QLineEdit, QWidget

from explorer.model.figure import THEME_NAMES, FigureOptions, read_size
from explorer.model.markup import plain
from explorer.numerics.errors import InputError
from explorer.views.export.choices import Choices
from explorer.views.export.drawing import Picture, figure_image, omissions
from explorer.views.export.formats import FORMATS
from explorer.views.widgets.basic import Caption, Dropdown, Options, button, label, stack

_SIZES = {
    "Handout": "10x6.25in",
    "Slide": "13.33x7.5in",
    "Page width": "6.5x4.2in",
    "Journal column": "3.4x2.6in",
}
_PREVIEW, _SIDE = QSize(720, 450), 250
_AROUND_PREVIEW = QSize(_SIDE + 90, 190)


class ExportDialog(QDialog):
    copy_wanted = Signal(object, object)
    save_wanted = Signal(object, object, str)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export a figure")
        self._picture: Picture | None = None
        self._options: FigureOptions | None = None
        self._chosen = {"format": "png", "theme": "light"}
        self.part, self.uses = Dropdown(), Dropdown()
        self.uses.addItems(list(_SIZES))
        self.uses.setPlaceholderText("Your own")
        self.size_entry, self.dpi_entry = QLineEdit(_SIZES["Handout"]), QLineEdit(str(FigureOptions.dpi))
        self.preview, self.problem, self._note = QLabel(), label(name="problem"), label()
        self.preview.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.choices = Choices()
        self.formats = self._choice("format", {kind: kind.upper() for kind in FORMATS})
        rows: dict[str, QWidget] = {
            "What": self.part,
            "Format": self.formats,
            "For a": self.uses,
            "Size": self.size_entry,
            "Dots per inch": self.dpi_entry,
            "Theme": self._choice("theme", {name: name.capitalize() for name in THEME_NAMES}),
        }
        for name, widget in rows.items():
            widget.setAccessibleName(name)
        self._copy = button("Copy", lambda: self._finish(save=False))
        self.save = button("Save…", lambda: self._finish(save=True), "primary")
        self.save.setDefault(True)
        side = QWidget()
        side.setFixedWidth(_SIDE)
        fields = (stack(Caption(name), widget, gap=2) for name, widget in rows.items())
        buttons = stack(button("Close", self.reject), self._copy, self.save, across=True, gap=6)
        side.setLayout(stack(*fields, self._note, self.problem, None, buttons, gap=8))
        self.setLayout(
            stack(stack(self.preview, self.choices, gap=8), side, across=True, gap=18, margins=(18, 18, 18, 18))
        )
        self.choices.changed.connect(self._refresh)
        self.part.activated.connect(self._refresh)
        self.uses.textActivated.connect(lambda use: self.size_entry.setText(_SIZES[use]))
        self.size_entry.textChanged.connect(self._refresh)
        self.dpi_entry.textChanged.connect(self._refresh)

    def offer(self, picture: Picture, panel: int | None) -> None:
        earlier, self._picture = self._picture, None
        if earlier and earlier.snapshot.lesson.id != picture.snapshot.lesson.id:
            self.choices.clear_entries()
        self._picture = picture
        self.preview.setFixedSize(_PREVIEW.boundedTo(self.screen().availableSize() - _AROUND_PREVIEW))
        self.part.clear()
        titles = [plain(panel.title) or f"Panel {k}" for k, panel in enumerate(picture.scene.panels, start=1)]
        self.part.addItems(["The whole scene", *titles])
        self.part.setCurrentIndex(panel or 0)
        self._refresh()
        self.show()
        self.raise_()

    def _choice(self, name: str, titles: dict[str, str]) -> Options:
        def choose(word: str) -> None:
            self._chosen[name] = word
            self._refresh()

        options = Options(titles, name, _SIDE)
        options.select(self._chosen[name])
        options.chosen.connect(choose)
        return options

    def _refresh(self) -> None:
        if self._picture is None:
            return
        sizes, kind = list(_SIZES.values()), self._chosen["format"]
        self.uses.setCurrentIndex(sizes.index(self.size_entry.text()) if self.size_entry.text() in sizes else -1)
        try:
            self._options = options = self.choices.applied_to(self._read_options())
            if kind == "gif" and self._picture.scene.steps is None:
                raise InputError("This picture has no steps to animate; choose another format.")
            omitted = omissions(self._picture, options)
        except InputError as error:
            self._options = None
            self.problem.setText(str(error))
        else:
            self.problem.clear()
            ratio, (width, height) = self.devicePixelRatio(), options.inches
            room = min(self.preview.width(), self.preview.height() * width / height)
            image = figure_image(self._picture, options, max(round(ratio * room), 1))
            image.setDevicePixelRatio(ratio)
            self.preview.setPixmap(QPixmap.fromImage(image))
            reopens = "Open the file here later, and the live lesson is back."
            notes = {"png": "{} × {} pixels. ".format(*options.pixels) + reopens, "gif": "One frame a step."}
            self._note.setText(omitted * (kind != "gif") or notes.get(kind, f"Vector graphics. {reopens}"))
        for key in (self._copy, self.save):
            key.setEnabled(self._options is not None)

    def _read_options(self) -> FigureOptions:
        typed = self.dpi_entry.text().strip()
        dpi = int(typed) if typed.isdecimal() and len(typed) < 6 else 0
        return FigureOptions(
            read_size(self.size_entry.text(), dpi), dpi, self._chosen["theme"], self.part.currentIndex() or None
        )

    def _finish(self, save: bool) -> None:
        self.accept()
        if save:
            self.save_wanted.emit(self._picture, self._options, self._chosen["format"])
        else:
            self.copy_wanted.emit(self._picture, self._options)
