"""The slides of the open lecture, in the left column."""

import html
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QModelIndex, QPersistentModelIndex, QPoint, QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QDropEvent, QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QLineEdit, QListWidgetItem, QMenu, QWidget

from explorer.model.cards import QuestionCard, TextCard
from explorer.model.lecture import KeptSlide, caption_of, name_of
from explorer.model.snapshot import Snapshot
from explorer.views.controls.navigation import EntryList
from explorer.views.lecturing.desk import Desk
from explorer.views.lecturing.writing import SlideWords
from explorer.views.runtime.guard import guarded
from explorer.views.widgets.basic import button, label, stack
from explorer.views.widgets.keyboard import is_mac, sequences, with_keys

_KEYS = {"Rename": "F2", "Move up": "Shift+Up", "Move down": "Shift+Down", "Delete": "Del"}


@guarded
class SlideList(EntryList):
    def __init__(self, desk: Desk) -> None:
        super().__init__("Slides", wraps=True)
        self._desk = desk
        self.setDragDropMode(self.DragDropMode.InternalMove)
        self.setEditTriggers(self.EditTrigger.DoubleClicked | self.EditTrigger.EditKeyPressed)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._show_menu)
        self.itemClicked.connect(lambda item: desk.show(self.row(item)))
        self.itemChanged.connect(self._rename)
        desk.changed.connect(self._follow)
        desk.edits_changed.connect(self._follow)
        desk.met.changed.connect(self._mark_current)

    def commands(self) -> dict[str, Callable[[], object]]:
        desk = self._desk

        def on_current(act: Callable[[int], object]) -> Callable[[], object]:
            return lambda: act(self.currentRow()) if self.currentRow() >= 0 else None

        return {
            "Rename": on_current(self._start_renaming),
            "Replace by what is on show": on_current(desk.update),
            "Revert": on_current(desk.revert),
            "Move up": on_current(lambda k: desk.move(k, k - 1)),
            "Move down": on_current(lambda k: desk.move(k, k + 1)),
            "Delete": on_current(desk.delete),
        }

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, is_shifted = event.key(), bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if self.state() == self.State.EditingState:
            event.accept()
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.commands()["Delete"]()
        elif key == Qt.Key.Key_F2 or (is_mac() and key in (Qt.Key.Key_Return, Qt.Key.Key_Enter)):
            self.commands()["Rename"]()
        elif key in (Qt.Key.Key_Up, Qt.Key.Key_Down) and is_shifted:
            self.commands()["Move up" if key == Qt.Key.Key_Up else "Move down"]()
        elif key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            before = self.currentRow()
            super().keyPressEvent(event)
            if self.currentRow() != before:
                self._desk.show(self.currentRow())
        else:
            event.ignore()

    def dropEvent(self, event: QDropEvent) -> None:
        item, source = self.currentItem(), self.currentRow()
        super().dropEvent(event)
        # Later, since Qt still holds the moved row.
        QTimer.singleShot(0, self, partial(self._desk.move, source, self.row(item)))

    def edit(  # type: ignore[override]
        self, index: QModelIndex | QPersistentModelIndex, trigger: QAbstractItemView.EditTrigger, event: QEvent
    ) -> bool:
        """The list shows a caption's mathematics in plain text, but it is edited as it was typed."""
        was_editing, is_editing = self.state() == self.State.EditingState, super().edit(index, trigger, event)
        if is_editing and not was_editing and isinstance(line := self.indexWidget(index), QLineEdit):
            line.setText(caption_of(self._desk.slides[index.row()]) or line.text())
            line.selectAll()
        return is_editing

    def _start_renaming(self, k: int) -> None:
        if self.state() != self.State.EditingState:
            self.editItem(self.item(k))

    def _follow(self) -> None:
        slides = self._desk.slides
        with QSignalBlocker(self):
            while self.count() > len(slides):
                self.takeItem(self.count() - 1)
            for k, slide in enumerate(slides):
                item = self.item(k) or self.add("", "", "")
                item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
                posed = slide.challenge if isinstance(slide, Snapshot) else None
                state = (
                    "edited  " * (k in self._desk.edited)
                    if not posed
                    else "met  "
                    if self._desk.met.has(*posed)
                    else "task  "
                )
                number = state + str(k + 1)
                self.describe(item, name_of(slide), "cannot be shown" if isinstance(slide, KeptSlide) else number)
                item.setToolTip(f"<qt>{html.escape(name_of(slide))}</qt>")
            self.setCurrentRow(-1 if self._desk.current is None else self._desk.current)
        self.viewport().update()

    def _mark_current(self) -> None:
        """A right click marks a slide without showing it."""
        if self.state() != self.State.EditingState:
            self._follow()

    def _rename(self, item: QListWidgetItem) -> None:
        self._desk.rename(self.row(item), item.text())

    def _show_menu(self, place: QPoint) -> None:
        menu = QMenu(self)
        menu.aboutToHide.connect(menu.deleteLater)
        menu.aboutToHide.connect(lambda: QTimer.singleShot(0, self, self._mark_current))
        for title, run in self.commands().items():
            action = menu.addAction(title, run)
            action.setEnabled(title != "Revert" or self.currentRow() in self._desk.edited)
            action.setShortcuts(sequences(_KEYS.get(title, "")))
            action.setShortcutVisibleInContextMenu(True)
        menu.popup(self.viewport().mapToGlobal(place))


class SlidePanel(QWidget):
    card_wanted = Signal(type)
    challenge_wanted = Signal()

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.slides = SlideList(desk)
        commands = self.slides.commands()
        keys = []
        for symbol, title in (("↑", "Move up"), ("↓", "Move down"), ("Rename", "Rename"), ("Delete", "Delete")):
            keys.append(key := button(symbol, commands[title], "quiet"))
            key.setAccessibleName(title)
            key.setToolTip(title)
        empty = label("No slides yet. Set up a picture, then choose “Add to lecture”.")
        empty.setContentsMargins(10, 6, 6, 0)
        desk.changed.connect(lambda: empty.setVisible(not desk.slides))
        self.words, self._edited = SlideWords(desk), QWidget()
        mark, revert = label("This slide is edited", wraps=False), button("Revert", commands["Revert"], "link")
        mark.setToolTip(with_keys("{Ctrl+S} saves the edit into the slide, and {Ctrl+L} makes a new slide of it."))
        self._edited.setLayout(stack(mark, None, revert, across=True, margins=(8, 0, 4, 0)))
        cards = [
            button(f"+ {it.title}", partial(self.card_wanted.emit, it), "quiet") for it in (TextCard, QuestionCard)
        ]
        self.challenge = button("Set a challenge…", self.challenge_wanted.emit, "quiet")
        rows = stack(stack(*keys, across=True), stack(*cards, across=True), self.challenge, gap=0)
        column = stack(empty, self.slides, self._edited, self.words, rows, gap=6, margins=(0, 0, 0, 8))
        column.setStretchFactor(self.slides, 1)
        self.setLayout(column)
        desk.changed.connect(self._show_edited)
        desk.edits_changed.connect(self._show_edited)

    def _show_edited(self) -> None:
        self._edited.setVisible(self._desk.current in self._desk.edited)
