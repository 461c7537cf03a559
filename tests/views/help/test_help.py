import re
import threading

import pytest
from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QGuiApplication, QTextTable
from PySide6.QtTest import QTest

import explorer
from explorer.model.resources import MANUAL
from explorer.views.help.about import About
from explorer.views.help.pages import pages, sections
from explorer.views.help.reader import Reader
from explorer.views.window.app import reporting_bugs
from tests.driving import LEFT, NO_KEYS


def choose(driver, command):
    driver.window.menus.actions[command].trigger()
    driver.settle()


def test_every_link_and_picture_of_the_manual_is_in_it():
    known = {*pages(), *(section.address for section in sections())}
    for page, text in pages().items():
        for mark, target in re.findall(r"(!?)\[[^\]`]+\]\((?!https?:)([^)]+)\)", text):
            assert (MANUAL / target).is_file() if mark else page * target.startswith("#") + target in known, page


def test_the_manual_is_read_searched_and_followed(open_window, monkeypatch):
    driver, opened = open_window("runge"), []
    choose(driver, "Manual")
    manual = driver.window.help.manual
    reader, bar = manual.reader, manual.reader.verticalScrollBar()
    assert manual.isVisible() and not manual.isModal() and reader.toPlainText().startswith("Lessons")
    assert isinstance(reader.document().rootFrame().childFrames()[0], QTextTable)

    link = reader.document().find("number-line")
    QTest.mouseClick(reader.viewport(), LEFT, NO_KEYS, reader.cursorRect(link).center() - QPoint(20, 0))
    assert reader.cursorForPosition(QPoint(40, 32)).block().text() == "number-line"
    assert manual.contents.currentItem().text(0) == "number-line"
    picture = reader.document().resource(2, QUrl("pictures/lessons/number-line.png"))
    assert 0 < picture.width() <= reader.viewport().width()
    manual.back.click()
    assert bar.value() == 0

    manual.query.setText("EXPLORER_home formulas/")
    assert reader.page == "formats.md" and reader.extraSelections()
    manual.query.setText("(xyzzy[")
    assert manual.contents.topLevelItemCount() == 0 and "Not found" in manual.remark.text()
    monkeypatch.setattr(QDesktopServices, "openUrl", opened.append)
    manual.follow(QUrl("https://example.invalid/"))
    assert opened == [QUrl("https://example.invalid/")] and "No browser" in manual.remark.text()

    choose(driver, "About Numerics Explorer")
    assert re.search(r"PySide6\S*\s+\S+\s+LGPL", driver.window.findChild(About).licences.toPlainText())


def test_the_hints_point_at_their_parts_and_leave_before_a_class(open_window):
    driver = open_window("runge")
    window = driver.window
    assert window.help.hints is None
    choose(driver, "Show the hints")
    hints = window.help.hints

    def is_pointed_at(widget):
        return widget.rect().contains(widget.mapFrom(window, hints.tip - QPoint(0, 6)))

    assert driver.canvas.spot_at(driver.canvas.at(driver.canvas.mapFrom(window, hints.tip.toPointF() - QPoint(0, 8))))
    driver.drag(driver.spots()[-1] if not driver.spots("node") else driver.spots("node")[0], 12, 0)
    assert "Type" in hints.text.text() and is_pointed_at(window.side_panel.form.fields["f"])
    QTest.keyClick(hints.next, Qt.Key.Key_Space)
    assert is_pointed_at(window.buttons["Present"]) and window.rect().contains(hints.geometry())
    driver.key("F5")
    choose(driver, "Show the hints")
    assert window.help.hints is None


def test_the_hint_about_typing_uncovers_the_fields_message(open_window):
    driver = open_window("runge")
    choose(driver, "Show the hints")
    hints, form = driver.window.help.hints, driver.window.side_panel.form
    hints.next.click()
    driver.type("f", "g(t) = exp(-a t)")
    message = form.rows[0].message
    assert message.isVisible() and "Present" in hints.text.text()
    assert not hints.geometry().intersects(message.rect().translated(message.mapTo(driver.window, QPoint())))


def test_the_picture_gets_the_keys_when_a_lesson_is_left_from_a_field(open_window):
    driver = open_window("runge")
    driver.window.side_panel.form.fields["f"].entries()[0].setFocus()
    driver.key("6", Qt.KeyboardModifier.ControlModifier)
    assert driver.lesson.id == "roots" and driver.window.focusWidget() is driver.canvas


@pytest.mark.parametrize("where", ["a thread", "a finaliser", "painting"])
def test_an_error_anywhere_gives_a_report_and_the_lesson_goes_on(open_window, monkeypatch, where):
    driver = open_window("runge", f="sin(3x)", n=6)
    window = driver.window

    def fail(*_):
        raise KeyError("planted")

    with monkeypatch.context() as patch, reporting_bugs(window):
        if where == "a thread":
            (thread := threading.Thread(target=fail)).start()
            thread.join()
        elif where == "a finaliser":
            type("Doomed", (), {"__del__": fail})()
        else:
            patch.setattr(type(driver.canvas.header), "paint", fail)
            driver.canvas.viewport().update()
        driver.settle()
    assert window.banner.isVisible() and "went wrong" in window.banner.text.text() and window.failures
    window.failures.clear()
    driver.session.change({"n": 8})
    choose(driver, "Copy a report")
    report = QGuiApplication.clipboard().text()
    for part in (explorer.__version__, "System: ", "'runge', f='sin(3x)', n=6", "in fail", "KeyError: 'planted'"):
        assert part in report
    assert driver.session.shown.n == 8


def test_a_table_after_code_has_a_level_header(qtbot):
    qtbot.addWidget(reader := Reader())
    reader.resize(1000, 700)
    reader.show()
    reader.open("formats.md")
    for table in (it for it in reader.document().rootFrame().childFrames() if isinstance(it, QTextTable)):
        first, second = (reader.cursorRect(table.cellAt(0, j).firstCursorPosition()) for j in (0, 1))
        assert table.cellAt(0, 0).firstCursorPosition().block().text()
        assert abs(first.top() - second.top()) <= 2
