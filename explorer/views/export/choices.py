"""The part of the export dialog that says what is written in and around a figure."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from explorer.model.figure import FigureOptions, read_limits
from explorer.views.export.layout import is_large
from explorer.views.widgets.basic import Caption, stack

_ENTRIES = {"title": "Title", "xlabel": "x label", "ylabel": "y label", "xlim": "x range", "ylim": "y range"}
_SWITCHES = {
    "statement": "Statement",
    "sentence": "Sentence",
    "values": "Values",
    "handles": "Drag handles",
    "all_panels": "All panels",
}


class Choices(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.entries = {name: QLineEdit() for name in _ENTRIES}
        self.switches = {name: QCheckBox(title) for name, title in _SWITCHES.items()}
        self._clicked: set[str] = set()
        for name, entry in self.entries.items():
            entry.setAccessibleName(_ENTRIES[name])
            entry.setPlaceholderText("from, to" if name.endswith("lim") else "As it is")
            entry.textChanged.connect(self.changed)
        for name, switch in self.switches.items():
            switch.setAccessibleName(_SWITCHES[name])
            switch.clicked.connect(lambda _=False, name=name: self._click(name))
        fields = (stack(Caption(_ENTRIES[name]), entry, gap=2) for name, entry in self.entries.items())
        switches = stack(*self.switches.values(), None, across=True, gap=12)
        self.setLayout(stack(stack(*fields, across=True, gap=8), switches, gap=8))

    def clear_entries(self) -> None:
        for entry in self.entries.values():
            entry.clear()

    def applied_to(self, options: FigureOptions) -> FigureOptions:
        """Switches that were not clicked follow the size and the panel. A text of blanks leaves a label out."""
        for name, usual in (("statement", options.panel is None), ("sentence", is_large(options))):
            if name not in self._clicked:
                self.switches[name].setChecked(usual)
        typed = {name: entry.text().strip() if entry.text() else None for name, entry in self.entries.items()}
        limits = {name: read_limits(typed[name] or None, f"the {_ENTRIES[name]}") for name in ("xlim", "ylim")}
        switched = {name: switch.isChecked() for name, switch in self.switches.items()}
        return replace(options, **(typed | limits | switched))  # type: ignore[arg-type]

    def _click(self, name: str) -> None:
        self._clicked.add(name)
        self.changed.emit()
