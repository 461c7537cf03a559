"""In a narrow window, as with large text on a small screen, the lists fold away and leave their room to the picture."""

from collections.abc import Iterable

from PySide6.QtWidgets import QSizePolicy, QWidget

from explorer.views.widgets.basic import button, stack

_NARROW = 900


class Fold(QWidget):
    def __init__(self, lists: QWidget) -> None:
        super().__init__()
        self.setLayout(stack(lists))
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Preferred)
        self.key = button("Lessons", lambda: self.setVisible(self.key.isChecked()), "tool")
        self.key.setToolTip("Show the lessons and slides")
        self.key.setCheckable(True)
        self.key.hide()

    def fit(self, width: int, spare: Iterable[QWidget]) -> None:
        """The spare buttons make way for the key; their commands are in the menus too."""
        is_narrow = width < _NARROW
        if is_narrow == self.key.isHidden():
            self.key.setVisible(is_narrow)
            self.setVisible(not is_narrow or self.key.isChecked())
            for it in spare:
                it.setVisible(not is_narrow)

    def unfold(self) -> None:
        self.key.setChecked(True)
        self.show()
