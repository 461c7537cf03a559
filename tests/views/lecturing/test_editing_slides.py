import pytest
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

from explorer.files.figures import open_saved
from explorer.lessons import lesson_named
from explorer.model.cards import TextCard
from explorer.model.snapshot import Snapshot
from explorer.views.style.theme import LIGHT
from tests.driving import CONTROL, SHIFT, coloured


@pytest.fixture
def lecturer(open_window, tmp_path, monkeypatch):
    """On the first of three saved slides: one that waits at step 0, one with no steps, and a finished one."""
    monkeypatch.setenv("NUMERICS_EXPLORER_HOME", str(tmp_path / "home"))
    driver, roots, runge = open_window("runge"), lesson_named("roots"), lesson_named("runge")
    slides = Snapshot(roots(step=0), caption="$x_k$"), Snapshot(runge(n=5)), Snapshot(roots())
    driver.window.desk.begin(slides, tmp_path / "mine.lecture.json")
    driver.settle()
    return driver


def said(driver):
    return driver.window.banner.text.text()


def test_an_edit_is_marked_outlasts_turning_away_and_is_saved(lecturer):
    desk = lecturer.window.desk
    lecturer.key("PageDown")
    assert not desk.is_unsaved
    lecturer.key("PageDown", SHIFT)
    lecturer.type("n", "12")
    lecturer.wheel(lecturer.at(4, 0.2), 2)
    zoom = dict(lecturer.session.zoom)
    assert desk.edited == {1} and "not saved" in lecturer.window.windowTitle()
    lecturer.key("PageDown")
    lecturer.key("PageUp")
    assert (lecturer.lesson.n, lecturer.session.zoom) == (12, zoom)
    lecturer.key("S", CONTROL)
    saved = open_saved(desk.path).lecture
    assert (saved[0].lesson.step, saved[1].lesson.n, saved[1].zoom) == (0, 12, zoom)
    assert said(lecturer).endswith("with the edits to slide 2.") and not desk.is_unsaved
    lecturer.key("Z", CONTROL)
    assert (lecturer.lesson.n, desk.edited) == (5, {1})


def test_reverting_can_be_undone_and_what_is_on_no_slide_is_not_called_saved(lecturer):
    desk = lecturer.window.desk
    desk.show(1)
    lecturer.type("n", "12")
    desk.show(0)
    desk.revert(1)
    assert (lecturer.lesson.n, desk.edited) == (5, set())
    lecturer.key("Z", CONTROL)
    assert (lecturer.lesson.n, desk.edited) == (12, {1})
    lecturer.key("L", CONTROL)
    assert [slide.lesson.n for slide in desk.as_edited[1:3]] == [5, 12]
    lecturer.session.switch("spline")
    lecturer.key("S", CONTROL)
    assert "was not saved" in said(lecturer)


def test_page_up_returns_to_the_step_where_a_slide_was_left(lecturer):
    for key, modifiers in [("PageDown", ())] * 2 + [("PageDown", (SHIFT,)), ("PageDown", ())] + [("PageUp", ())] * 2:
        lecturer.key(key, *modifiers)
    assert (lecturer.window.desk.current, lecturer.lesson.step) == (0, 2)
    lecturer.key("PageUp")
    assert lecturer.lesson.step == 1


def test_a_problem_that_is_on_no_slide_stays_between_the_slides(lecturer):
    lecturer.window.desk.show(1)
    lecturer.session.open(Snapshot(lesson_named("runge")(f="sin(7x)")))
    lecturer.key("PageDown")
    assert lecturer.window.desk.current == 2 and "Page Up" in said(lecturer)
    seen = []
    for key in ("PageUp", "PageUp", "PageDown"):
        lecturer.key(key)
        seen.append(lecturer.lesson.f.text == "sin(7x)")
    assert seen == [True, False, True]


@pytest.mark.parametrize(("lesson", "own"), [("elimination", {"A": [[3, 1], [7, 2]]}), ("runge", {"f": "sin(7x)"})])
def test_with_no_lecture_page_down_keeps_the_users_problem(open_window, lesson, own):
    driver = open_window(lesson)
    driver.session.change(own)
    mine = driver.lesson
    driver.key("PageDown")
    assert driver.lesson == mine and "Shift+Page Down" in said(driver)
    driver.key("PageDown", SHIFT)
    assert driver.lesson != mine
    driver.key("PageUp")
    assert driver.lesson == mine and driver.window.side_panel.presets.is_edited


def test_a_question_is_typed_saved_and_answered_by_the_next_click(lecturer):
    window, tint = lecturer.window, LIGHT.tint(LIGHT.accent, 0.1)
    lecturer.key("T", CONTROL | SHIFT)
    QTest.keyClicks(QGuiApplication.focusObject(), "Is $x^2$ odd?")
    lecturer.key("Tab")
    QTest.keyClicks(QGuiApplication.focusObject(), "No.")
    QTest.keyClicks(window.slide_panel.words.notes, "Wait.")
    lecturer.key("S", CONTROL)
    slide = open_saved(window.desk.path).lecture[1]
    assert (slide.lesson.question, slide.lesson.answer, slide.notes) == ("Is $x^2$ odd?", "No.", "Wait.")
    window.desk.show(0)
    lecturer.key("PageDown", SHIFT)
    assert coloured(lecturer.picture(), tint, 3).mean() < 0.01
    lecturer.key("PageDown")
    assert coloured(lecturer.picture(), tint, 3).mean() > 0.03 and not window.desk.is_unsaved
    lecturer.canvas.setFocus()
    for _ in range(2):
        lecturer.menu("Undo")
    lecturer.key("PageDown", SHIFT)
    assert lecturer.lesson.id == "runge" and not window.card_editor.isVisible()


def test_a_caption_is_renamed_as_it_was_typed(lecturer):
    lecturer.window.slide_panel.slides.setFocus()
    lecturer.key("F2")
    assert QGuiApplication.focusObject().text() == "$x_k$"
    lecturer.key("Escape")
    assert lecturer.window.slide_panel.slides.item(0).text() == "xₖ"


def test_an_edit_goes_into_the_safety_copy(lecturer, tmp_path):
    lecturer.window.desk.show(1)
    lecturer.type("n", "12")
    lecturer.window.desk._resting.timeout.emit()
    (draft,) = (tmp_path / "home" / "unsaved").glob("*.json")
    assert open_saved(draft).lecture[1].lesson.n == 12


def test_from_a_card_the_list_leads_back_to_the_lesson_that_it_was_on(lecturer):
    lecturer.window.add_card(TextCard)
    lecturer.settle()
    lecturer.window.lessons.setCurrentRow(0)
    assert lecturer.lesson.id == "roots"


@pytest.mark.parametrize("way_out", ["another lesson", "an example"])
def test_a_zoom_that_was_never_painted_is_still_an_edit(lecturer, way_out):
    desk, session = lecturer.window.desk, lecturer.session
    desk.show(1)
    lecturer.settle()
    lecturer.canvas.setUpdatesEnabled(False)
    lecturer.wheel(lecturer.at(4, 0.2), 2)
    zoom = dict(session.zoom)
    session.switch("spline") if way_out == "another lesson" else session.open(Snapshot(lesson_named("runge")()))
    assert zoom and (desk.edited, desk.as_edited[1].zoom) == ({1}, zoom)


@pytest.mark.parametrize(("answer", "count"), [("Save", 4), ("Discard", 3)])
def test_opening_the_lecture_that_is_open_shows_what_its_file_holds_after_the_question(lecturer, answer, count):
    window, path = lecturer.window, lecturer.window.desk.path
    lecturer.key("S", CONTROL)
    lecturer.key("L", CONTROL)
    lecturer.drop(path)
    window.library.question.button(QMessageBox.StandardButton[answer]).click()
    lecturer.settle()
    assert len(window.desk.slides) == len(open_saved(path).lecture) == count


def test_a_picked_entry_of_a_table_goes_onto_a_new_slide_and_into_an_edit(lecturer):
    desk = lecturer.window.desk
    lecturer.session.open(Snapshot(lesson_named("divided-differences")(cell=[1, 2])))
    lecturer.key("L", CONTROL)
    assert desk.slides[1].lesson.cell.data() == [1, 2] and not desk.edited
    lecturer.session.change({"cell": [2, 3]})
    lecturer.key("S", CONTROL)
    assert open_saved(desk.path).lecture[1].lesson.cell.data() == [2, 3]


def test_the_picture_of_the_lesson_before_is_not_pinned_on_a_slide(lecturer):
    desk, before = lecturer.window.desk, lecturer.session.shown
    desk.show(1)
    lecturer.session.pin(before)
    lecturer.key("S", CONTROL)
    assert open_saved(desk.path).lecture[1].lesson.n == 5
