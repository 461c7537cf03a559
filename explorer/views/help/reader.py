"""Shows one page of the manual, in the window's theme."""

from collections.abc import Iterator

from PySide6.QtCore import QEvent, QRegularExpression, Qt, QUrl
from PySide6.QtGui import (
    QImage,
    QResizeEvent,
    QTextBlock,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QFrame, QTextBrowser, QTextEdit

from explorer.model.marks import Role
from explorer.model.resources import MANUAL
from explorer.views.help.pages import anchor, pages
from explorer.views.paint.fonts import font
from explorer.views.runtime.guard import guarded
from explorer.views.style.theme import qcolor
from explorer.views.widgets.basic import theme_of

_MARGIN, _TEXT, _HEADINGS = 24, 14, {1: 26, 2: 19}
_FOUND_AT_MOST = 500


@guarded
class Reader(QTextBrowser):
    def __init__(self) -> None:
        self.page = ""
        super().__init__()
        self._headings: dict[str, QTextBlock] = {}
        self._pictures: list[tuple[QTextCursor, QImage]] = []
        self._theme = theme_of(self)
        self.setOpenLinks(False)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("The manual’s page")
        self.document().setUndoRedoEnabled(False)

    def open(self, page: str, section: str = "", words: str = "") -> None:
        """At the section's heading, or at the first of the words from there on."""
        if page != self.page:
            self._set(page)
        heading = self._headings.get(section, self.document().begin())
        found = self._mark(words.split())
        self.setTextCursor(QTextCursor(heading))
        self.document().size()  # Finishes the layout, which gives the scroll bar its range.
        bar = self.verticalScrollBar()
        bar.setValue(bar.value() + self.cursorRect().top() - _MARGIN)
        first = next((cursor for cursor in found if cursor.position() >= heading.position()), None)
        if first and self.cursorRect(first).bottom() > self.viewport().height() - _MARGIN:
            bar.setValue(bar.value() + self.cursorRect(first).top() - self.viewport().height() // 3)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if self.page and event.type() == QEvent.Type.StyleChange and theme_of(self) is not self._theme:
            place = self.verticalScrollBar().value()
            self._set(self.page)
            self.document().size()
            self.verticalScrollBar().setValue(place)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_pictures()

    def _set(self, page: str) -> None:
        self.page, self._theme, self._headings, self._pictures = page, theme_of(self), {}, []
        document = self.document()
        self.setExtraSelections([])
        document.setDefaultFont(font(_TEXT))
        document.setMarkdown(pages()[page])
        whole = QTextCursor(document)
        whole.beginEditBlock()
        document.setDocumentMargin(_MARGIN)
        for block in self._blocks():
            self._style_block(block)
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                self._style_table(table)
        self._fit_pictures()
        whole.endEditBlock()

    def _blocks(self) -> Iterator[QTextBlock]:
        return map(self.document().findBlockByNumber, range(self.document().blockCount()))

    def _style_block(self, block: QTextBlock) -> None:
        cursor, form = QTextCursor(block), block.blockFormat()
        level, is_code = form.headingLevel(), form.hasProperty(QTextFormat.Property.BlockCodeLanguage)
        if level:
            self._headings.setdefault(anchor(block.text()), block)
            form.setTopMargin(0 if level == 1 else 22)
            form.setBottomMargin(8)
        elif is_code:
            form.setNonBreakableLines(False)
            form.setLeftMargin(18)
            form.setTextIndent(-18)  # A line that had to be broken hangs in.
            form.setBackground(qcolor(self._theme.chrome))
        cursor.setBlockFormat(form)
        for start, length, letters in [(it.start, it.length, QTextCharFormat(it.format)) for it in block.textFormats()]:
            piece = QTextCursor(block)
            piece.setPosition(block.position() + start)
            piece.setPosition(block.position() + start + length, QTextCursor.MoveMode.KeepAnchor)
            if letters.isImageFormat():
                self._pictures.append((piece, QImage(str(MANUAL / letters.toImageFormat().name()))))
                continue
            if level:
                letters.clearProperty(QTextFormat.Property.FontSizeAdjustment)
                letters.setFont(font(_HEADINGS.get(level, _TEXT + 2), bold=True))
            elif is_code or letters.fontFixedPitch():
                letters.clearProperty(QTextFormat.Property.FontPointSize)
                letters.setFont(font(_TEXT - 1, False, "code"))
            if letters.isAnchor():
                letters.setForeground(qcolor(self._theme.accent))
            piece.setCharFormat(letters)

    def _style_table(self, table: QTextTable) -> None:
        form = table.format()
        form.setBorder(1)
        form.setBorderCollapse(True)
        form.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
        form.setBorderBrush(qcolor(self._theme.border))
        form.setCellSpacing(0)
        form.setCellPadding(5)
        form.setTopMargin(8)
        form.setBottomMargin(8)
        table.setFormat(form)
        first = table.cellAt(0, 0)
        cursor = first.firstCursorPosition()
        if cursor.block() != first.lastCursorPosition().block():  # After code, Qt puts an empty line here.
            cursor.deleteChar()
            cursor.setBlockFormat(QTextBlockFormat())

    def _fit_pictures(self) -> None:
        """Qt would scale them roughly, or not at all."""
        room, ratio = max(self.viewport().width() - 2 * _MARGIN - 12, 100), self.devicePixelRatioF()
        for piece, picture in self._pictures:
            form, width = piece.charFormat().toImageFormat(), min(picture.width(), room)
            if width and form.width() != width:
                scaled = picture.scaledToWidth(round(width * ratio), Qt.TransformationMode.SmoothTransformation)
                self.document().addResource(QTextDocument.ResourceType.ImageResource, QUrl(form.name()), scaled)
                form.setWidth(width)
                form.setHeight(width * picture.height() / picture.width())
                piece.setCharFormat(form)

    def _mark(self, words: list[str]) -> list[QTextCursor]:
        pattern = QRegularExpression("|".join(map(QRegularExpression.escape, words)))
        found: list[QTextCursor] = []
        cursor, marks = QTextCursor(self.document()), []
        while words and len(found) < _FOUND_AT_MOST and not (cursor := self.document().find(pattern, cursor)).isNull():
            found.append(cursor)
            marks.append(mark := QTextEdit.ExtraSelection())
            mark.cursor = cursor
            mark.format.setBackground(qcolor(self._theme.tint(self._theme.of(Role.FIFTH), 0.35)))
        self.setExtraSelections(marks)
        return found
