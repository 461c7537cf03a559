"""Large lectures are written and read off the GUI thread, with the guarantees of small ones."""

import json
import threading
import time

import numpy as np
import pytest
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication, QMessageBox

from explorer.files import lectures
from explorer.files.atomic import write_atomically
from explorer.files.figures import open_saved
from explorer.lessons import lesson_named
from explorer.model.figure import FigureOptions
from explorer.model.snapshot import Snapshot
from explorer.numerics.errors import InputError
from explorer.views.export import formats

POINTS = np.c_[np.arange(3000), np.random.default_rng(0).normal(size=3000)]


class Disk:
    """Holds every write until it is let go, and keeps the captions that were written."""

    def __init__(self):
        self.free, self.is_full, self.written = threading.Event(), False, []

    def write(self, path, content):
        assert threading.current_thread() is not threading.main_thread()
        assert self.free.wait(30)
        if self.is_full:
            raise InputError("The disk is full.")
        write_atomically(path, content)
        self.written.append([slide["caption"] for slide in json.loads(content)["slides"]])


@pytest.fixture
def disk(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMERICS_EXPLORER_HOME", str(tmp_path))
    made = Disk()
    monkeypatch.setattr(lectures, "write_atomically", made.write)
    return made


@pytest.fixture
def window(disk, open_window):
    """With one large slide, whose safety copy is being written."""
    window = open_window("fit", points=POINTS).window
    window.add_slide()
    yield window
    disk.free.set()


def drafts(folder):
    return list(folder.glob("unsaved/*.json"))


def let_go(disk, window):
    """The event loop alone must carry the writing to its end."""
    over = []
    window.desk.scribe.in_turn(lambda: over.append(True))
    disk.free.set()
    while not over:
        QApplication.processEvents()
        time.sleep(0.001)
    window.desk.scribe.finish()
    QApplication.processEvents()


def test_changes_during_one_write_share_the_next(window, disk, tmp_path):
    for caption in "abc":
        window.desk.rename(0, caption)
    let_go(disk, window)
    assert disk.written == [[""], ["c"]]
    assert [open_saved(path).lecture for path in drafts(tmp_path)] == [window.desk.slides]


def test_a_close_during_a_write_leaves_no_draft(window, disk, tmp_path):
    window.desk.rename(0, "a")
    disk.free.set()
    window.discard_and_close()
    assert disk.written == [[""]] and not list(tmp_path.glob("unsaved/*"))


def test_a_draft_that_fails_is_reported(window, disk):
    disk.is_full = True
    let_go(disk, window)
    assert window.banner.text.text().endswith("there is no safety copy. The disk is full.")


def test_a_change_during_a_save_stays_unsaved_and_has_a_draft(window, disk, tmp_path):
    window.desk.start_saving(path := tmp_path / "mine.lecture.json")
    window.desk.rename(0, "later")
    let_go(disk, window)
    assert open_saved(path).lecture[0].caption == "" and window.desk.is_unsaved
    assert open_saved(drafts(tmp_path)[0]).lecture[0].caption == "later"


@pytest.mark.parametrize("is_full", [False, True])
def test_closing_waits_for_a_save_and_stays_open_if_it_fails(window, disk, tmp_path, is_full):
    disk.is_full = is_full
    window.desk.start_saving(path := tmp_path / "mine.lecture.json")
    window.close()
    assert window.isVisible() and window.library.question is None
    let_go(disk, window)
    assert window.isVisible() == window.desk.is_unsaved == is_full != path.exists()
    assert window.banner.text.text() == ("The disk is full." if is_full else "Saved mine.lecture.json.")
    assert not drafts(tmp_path)


def test_a_large_lecture_opens_in_the_background_and_can_be_cancelled(open_window, tmp_path):
    slides = (Snapshot(lesson_named("fit")(points=POINTS)),)
    lectures.save_lecture(slides, path := tmp_path / "large.lecture.json")
    assert json.loads(path.read_bytes())["slides"][0]["parameters"]["points"] == POINTS.tolist()
    driver = open_window()
    driver.window.library.open(path)
    driver.window.importer.cancel()
    driver.settle()
    assert not driver.window.desk.slides
    driver.drop(path)
    assert driver.window.desk.slides == slides


def test_a_copied_picture_is_packed_off_the_gui_thread_and_reopens(open_window, tmp_path, monkeypatch):
    threads, encode = [], formats.png_bytes
    monkeypatch.setattr(formats, "png_bytes", lambda image: threads.append(threading.get_ident()) or encode(image))
    driver = open_window("runge", n=6)
    driver.menu("Copy the picture")
    (path := tmp_path / "copy.png").write_bytes(QGuiApplication.clipboard().mimeData().data("image/png").data())
    QGuiApplication.clipboard().clear()
    assert open_saved(path).lecture[0].lesson.n == 6 and threads[0] != threading.get_ident()


def test_an_export_that_cannot_be_written_says_so(open_window, tmp_path):
    driver = open_window()
    exporter, path = driver.window.exporter, tmp_path / "gone" / "figure.svg"
    exporter.with_picture(lambda picture: exporter.start(path, formats.figure_export(picture, "svg", FigureOptions())))
    driver.settle()
    assert driver.window.banner.text.text().startswith("Could not save")


def test_a_slide_that_is_added_while_the_answer_save_is_carried_out_is_asked_about_too(window, disk, tmp_path):
    window.desk.path = tmp_path / "mine.lecture.json"
    window.library.new()
    window.library.question.button(QMessageBox.StandardButton.Save).click()
    window.add_slide()
    let_go(disk, window)
    assert len(window.desk.slides) == 2 and window.library.question.isVisible()
