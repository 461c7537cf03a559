"""The chapter tabs, the list of lessons, and the jump to any lesson or preset."""

import unicodedata

from PySide6.QtCore import QEvent, QModelIndex, QObject, QPersistentModelIndex, QRectF, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QWheelEvent
from PySide6.QtWidgets import (
    QFrame,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTabBar,
    QWidget,
)

from explorer.lessons import Chapter, chapter_of, chapters, lesson_ids, lesson_named, place_in_course
from explorer.model.markup import plain, verbatim
from explorer.model.snapshot import Snapshot
from explorer.views.paint.sheet import SMALL, Sheet, Style
from explorer.views.paint.text import fitted, measured, wrapped
from explorer.views.runtime.guard import guarded
from explorer.views.session.session import Session
from explorer.views.widgets.basic import stack, theme_of

_ENTRY, _HEADING, _MOST_LETTERS = 36, 26, 80
_ID, _DETAIL, _PRESET = (Qt.ItemDataRole.UserRole + k for k in range(3))


class ChapterTabs(QTabBar):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._visited: dict[int, str] = {}
        self._room = 10**6
        self.setAccessibleName("Chapters")
        self.setDrawBase(False)
        self.setExpanding(False)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for chapter in chapters():
            self.addTab(f"{chapter.number}  {chapter.title}")
        self.currentChanged.connect(lambda k: session.switch(self._visited.get(k, chapters()[k].ids[0])))
        session.moved_on.connect(self._follow)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # A swipe that coasts on under the pointer must not change the chapter.

    def fit(self, room: int) -> None:
        """Where the titles do not all fit, the other chapters go by their numbers."""
        self._room = room
        for k, chapter in enumerate(chapters()):
            self.setTabText(k, f"{chapter.number}  {chapter.title}")
            self.setTabToolTip(k, chapter.title)
        if self.sizeHint().width() > room:
            for k, chapter in enumerate(chapters()):
                if k != self.currentIndex():
                    self.setTabText(k, f" {chapter.number} ")

    def _follow(self) -> None:
        lesson_id = self._session.lesson.id
        if lesson_id in lesson_ids() and self._visited.get(self.currentIndex()) != lesson_id:
            k = chapters().index(chapter_of(lesson_id))
            self._visited[k] = lesson_id
            with QSignalBlocker(self):
                self.setCurrentIndex(k)
        if self.tabText(self.currentIndex()).strip().isdigit():
            self.fit(self._room)


def _is_heading(index: QModelIndex | QPersistentModelIndex) -> bool:
    return index.flags() == Qt.ItemFlag.NoItemFlags


@guarded
class _Entries(QStyledItemDelegate):
    """A title, with a detail in grey on the right."""

    def __init__(self, parent: QObject, wraps: bool) -> None:
        super().__init__(parent)
        self._wraps = wraps

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        return QSize(100, _HEADING if _is_heading(index) else _ENTRY + 6 * self._wraps)

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        sheet = Sheet(painter, Style(theme_of(option.widget)))
        theme, box, states = sheet.theme, QRectF(option.rect).adjusted(1, 2, -1, -2), type(option.state)
        is_chosen = bool(option.state & states.State_Selected)
        with sheet.saved():
            if _is_heading(index):
                sheet.write(measured(index.data(), SMALL - 1), box.left() + 10, box.bottom() - 7, theme.muted)
                return
            if is_chosen or option.state & states.State_MouseOver:
                ring = theme.accent if option.state & states.State_HasFocus else None
                sheet.box(box, theme.tint(theme.accent, 0.14) if is_chosen else theme.grid, ring, 6)
            detail = measured(index.data(_DETAIL), SMALL - 1)
            words, room = verbatim(index.data()), box.width() - detail.width - 26
            lines = (
                wrapped(words, room, SMALL, is_chosen) if self._wraps else (fitted(words, room, SMALL + 1, is_chosen),)
            )
            kept = index.data()[:_MOST_LETTERS]
            while len(lines) > 2:
                kept = kept.rpartition(" ")[0]
                lines = wrapped(verbatim(kept) + "…", room, SMALL, is_chosen)
            for k, line in enumerate(lines):
                y = box.center().y() + 16 * (k - (len(lines) - 1) / 2)
                sheet.write(line, box.left() + 10, y, theme.accent if is_chosen else theme.ink)
            sheet.write(detail, box.right() - 8, box.center().y(), theme.muted, 1)


class EntryList(QListWidget):
    def __init__(self, name: str, wraps: bool = False) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setObjectName("entries")
        self.setItemDelegate(_Entries(self, wraps))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMouseTracking(True)

    def add(self, title: str, detail: str, lesson_id: str) -> QListWidgetItem:
        item = QListWidgetItem(self)
        item.setData(_ID, lesson_id)
        self.describe(item, title, detail)
        return item

    @staticmethod
    def describe(item: QListWidgetItem, title: str, detail: str) -> None:
        item.setText(title)
        item.setData(_DETAIL, detail)


class LessonList(EntryList):
    def __init__(self, session: Session) -> None:
        super().__init__("Lessons")
        self._session, self._shown = session, ""
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.currentItemChanged.connect(lambda item: session.switch(item.data(_ID)) if item else None)

    def fill(self) -> None:
        """The titles need the chapter's lessons imported, which can wait until the first picture is up."""
        self._session.moved_on.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        if (lesson_id := self._session.lesson.id) == self._shown:
            return
        is_card = lesson_id not in lesson_ids()  # Then none is marked, so that a click on any leads to it.
        chapter = chapter_of((self.item(0).data(_ID) if self.count() else lesson_ids()[0]) if is_card else lesson_id)
        with QSignalBlocker(self):
            if self._shown not in chapter.ids:
                self._list(chapter)
            self.setCurrentRow(-1 if is_card else chapter.ids.index(lesson_id) + (lesson_id in chapter.beyond))
        self._shown = lesson_id

    def _list(self, chapter: Chapter) -> None:
        self.clear()
        for kind in map(lesson_named, chapter.ids):
            if [kind.id] == chapter.beyond[:1]:
                QListWidgetItem("Beyond the notes", self).setFlags(Qt.ItemFlag.NoItemFlags)
            section = "" if kind.id in chapter.beyond else kind.section
            self.add(kind.title, section, kind.id).setToolTip(plain(kind.summary()))
        self.setFixedHeight(sum(map(self.sizeHintForRow, range(self.count()))) + 4)


def _as_typed(text: str) -> str:
    """As on a plain keyboard: “Bézier” is bezier, and “Gauss–Jordan” has a hyphen."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("’", "'").replace("–", "-"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@guarded
class Jump(QFrame):
    """Type a few letters of any lesson or preset."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self._session = session
        self.setObjectName("card")
        self.search, self.found = QLineEdit(), EntryList("Matches")
        self.search.setAccessibleName("Jump to a lesson or example")
        self.search.setPlaceholderText("A lesson, an example or a section")
        self.search.textChanged.connect(self._filter)
        self.search.installEventFilter(self)
        self.found.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.found.itemClicked.connect(self._go)
        self.setLayout(stack(self.search, self.found, gap=8, margins=(12, 12, 12, 12)))
        self.hide()

    def open(self) -> None:
        window = self.window()
        self.setGeometry(window.width() // 2 - 290, 90, 580, min(440, window.height() - 120))
        self.search.clear()
        self._filter("")
        self.show()
        self.raise_()
        window.activateWindow()  # The keys may have been going to the speaker's view.
        self.search.setFocus()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        key = event.key() if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress else None
        if key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            row = self.found.currentRow() + (1 if key == Qt.Key.Key_Down else -1)
            self.found.setCurrentRow(row % max(self.found.count(), 1))
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._go(self.found.currentItem())
        elif key == Qt.Key.Key_Escape:
            self._go(None)
        else:
            if event.type() == QEvent.Type.FocusOut and not self.underMouse():
                self.hide()
            return False
        return True

    def _filter(self, text: str) -> None:
        def matches(*fields: str) -> bool:
            haystack = _as_typed(" ".join(fields))
            return all(word in haystack for word in words)

        words = _as_typed(text).split()
        self.found.clear()
        lessons = [lesson_named(lesson_id) for lesson_id in lesson_ids()]
        for kind in lessons:
            if matches(kind.id, kind.title, place_in_course(kind), chapter_of(kind.id).title):
                self.found.add(kind.title, place_in_course(kind), kind.id)
        presets = [
            (kind, name)
            for kind in lessons
            for name, changes in kind.presets.items()
            if matches(kind.id, kind.title, name, str(changes.get("method", "")))
        ]
        # Those that match by their own name come before those that match only by their lesson's.
        for kind, name in sorted(presets, key=lambda preset: not matches(preset[1])) if text.strip() else ():
            self.found.add(name, kind.title, kind.id).setData(_PRESET, name)
        self.found.setCurrentRow(0)

    def _go(self, item: QListWidgetItem | None) -> None:
        self.hide()
        self.window().setFocus()
        if item and item.data(_PRESET):
            self._session.open(Snapshot(lesson_named(item.data(_ID)).preset(item.data(_PRESET))))
        elif item:
            self._session.switch(item.data(_ID))
