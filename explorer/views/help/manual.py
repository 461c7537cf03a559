"""The manual's window: contents, search and the page."""

from PySide6.QtCore import QSignalBlocker, QSize, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame, QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from explorer.views.help.pages import Section, pages, search, sections
from explorer.views.help.reader import Reader
from explorer.views.widgets.basic import Annex, button, label, named, stack

_ADDRESS = Qt.ItemDataRole.UserRole
_SIDE, _SIZE = 260, QSize(1040, 760)


class Manual(Annex):
    """It has no parent, so that the main window can come in front of it."""

    def __init__(self, frame: QWidget) -> None:
        super().__init__(frame)
        self.setWindowTitle("Manual – Numerics Explorer")
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.query = QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True)
        self.contents, self.reader, self.remark = named(QTreeWidget(), "contents"), Reader(), label()
        self.back = button("Back", self._go_back)
        self._trail: list[tuple[str, int]] = []
        self._lay_out()
        self.query.textChanged.connect(self._list)
        self.query.returnPressed.connect(self._next_found)
        self.contents.currentItemChanged.connect(self._pick)
        self.contents.itemClicked.connect(self._pick)
        self.reader.anchorClicked.connect(self.follow)
        keys = QKeySequence.StandardKey
        for key, run in ((keys.Find, self._begin_search), (keys.Back, self._go_back), (keys.Close, self.close)):
            QShortcut(key, self, run)
        QShortcut(QKeySequence("Esc"), self, lambda: self.query.clear() if self.query.text() else self.close())
        self.resize(_SIZE.boundedTo(frame.screen().availableSize() * 0.9))
        self._list()
        self._next_found()

    def follow(self, link: QUrl) -> None:
        page = link.path() or self.reader.page
        if link.scheme() in ("http", "https"):
            if not QDesktopServices.openUrl(link):
                self._say(f"No browser could be opened for {link.toString()}")
        elif page in pages():
            self._go(page, link.fragment())
            self._select(f"{page}#{link.fragment()}".rstrip("#"))
        else:
            self._say(f"{page} is with the program’s source, not in the manual.")

    def _lay_out(self) -> None:
        self.query.setAccessibleName("Search the manual")
        self.contents.setAccessibleName("Contents")
        self.contents.setHeaderHidden(True)
        self.contents.setIndentation(14)
        self.contents.setFrameShape(QFrame.Shape.NoFrame)
        self.back.setEnabled(False)
        side, top = QWidget(), stack(self.query, self.back, across=True, gap=6)
        side.setLayout(stack(top, self.remark, self.contents, gap=8, margins=(10, 10, 10, 10)))
        side.setFixedWidth(_SIDE)
        self.setLayout(stack(side, self.reader, across=True, gap=0))

    def _list(self) -> None:
        words = self.query.text().split()
        found = search(self.query.text()) if words else sections()
        with QSignalBlocker(self.contents):
            self.contents.clear()
            self.contents.setRootIsDecorated(not words)
            parents = [self.contents.invisibleRootItem()]
            for section in found:
                del parents[1 if words else section.level :]
                parents.append(item := QTreeWidgetItem(parents[-1], [_entry(section, words)]))
                item.setData(0, _ADDRESS, section.address)
                item.setToolTip(0, section.title)
        if words:
            self._say(f"{len(found)} section{'s' * (len(found) > 1)}" if found else "Not found. Try fewer words.")
            self._next_found()
        else:
            self._say("" if found else "The manual is missing from this copy of the program.")
            self.reader.setExtraSelections([])
            self._select(self.reader.page)

    def _next_found(self) -> None:
        following = (self.contents.currentIndex().row() + 1) % max(self.contents.topLevelItemCount(), 1)
        if item := self.contents.topLevelItem(following):
            self.contents.setCurrentItem(item)

    def _pick(self, item: QTreeWidgetItem | None) -> None:
        if item:
            page, _, section = item.data(0, _ADDRESS).partition("#")
            item.setExpanded(True)
            self._go(page, section, self.query.text())

    def _select(self, address: str) -> None:
        """A page's name alone stands for its first entry."""
        for item in self.contents.findItems("", Qt.MatchFlag.MatchContains | Qt.MatchFlag.MatchRecursive):
            if address in (item.data(0, _ADDRESS), item.data(0, _ADDRESS).partition("#")[0]):
                self.contents.scrollToItem(item)
                with QSignalBlocker(self.contents):
                    self.contents.setCurrentItem(item)
                return

    def _go(self, page: str, section: str, words: str = "") -> None:
        before = self._place()
        self.reader.open(page, section, words)
        if before[0] and before != self._place():
            self._trail.append(before)
            self.back.setEnabled(True)

    def _go_back(self) -> None:
        if self._trail:
            page, scrolled = self._trail.pop()
            self.reader.open(page)
            self.reader.verticalScrollBar().setValue(scrolled)
            self._select(page)
            self.back.setEnabled(bool(self._trail))

    def _place(self) -> tuple[str, int]:
        return self.reader.page, self.reader.verticalScrollBar().value()

    def _begin_search(self) -> None:
        self.query.setFocus()
        self.query.selectAll()

    def _say(self, remark: str) -> None:
        self.remark.setText(remark)
        self.remark.setVisible(bool(remark))


def _entry(section: Section, words: list[str]) -> str:
    return f"{section.title}\n{section.excerpt(words[0])}" if words else section.title
