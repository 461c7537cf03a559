import pytest
from PySide6.QtWidgets import QMenu

from explorer.files.figures import open_saved
from explorer.files.lectures import kept_slides
from explorer.lessons import chapter_of, chapters, lesson_named
from explorer.model.lecture import caption_of, card_of
from explorer.model.markup import plain
from explorer.model.resources import ready_made_lectures
from explorer.model.result import result, whole_scene

TITLES = {f"{chapter.number} {chapter.title}": chapter for chapter in chapters()}


def slides_of(title):
    return open_saved(ready_made_lectures()[title]).lecture


def pictures_of(title):
    return [slide for slide in slides_of(title) if not card_of(slide)]


def test_there_is_one_for_each_chapter():
    assert list(ready_made_lectures()) == list(TITLES)


@pytest.mark.parametrize("title", TITLES)
def test_it_has_captioned_slides_of_its_own_chapter(title):
    slides = slides_of(title)
    assert kept_slides(slides) == []
    assert len(slides) >= 6
    assert {chapter_of(slide.lesson.id) for slide in pictures_of(title)} == {TITLES[title]}
    assert len({caption_of(slide) for slide in slides}) == len(slides)
    assert all(0 < len(plain(caption_of(slide))) <= 40 for slide in slides)


@pytest.mark.parametrize("title", TITLES)
def test_every_slide_computes_and_has_what_it_hides_steps_and_zooms(title):
    for slide in pictures_of(title):
        scene, lesson = whole_scene(slide.lesson), slide.lesson
        labels = {mark.label for panel in scene.panels for mark in getattr(panel, "marks", ())}
        assert scene.sentence and scene.values, slide.caption
        assert set(lesson.hidden) <= labels, slide.caption
        assert lesson.step is None or lesson.step < scene.steps.last, slide.caption
        assert all(hasattr(scene.panels[k], "marks") for k in slide.zoom), slide.caption
        assert slide.pinned is None or whole_scene(slide.pinned).sentence != scene.sentence, slide.caption


@pytest.mark.parametrize("title", TITLES)
def test_every_step_that_the_clicker_reaches_computes(title):
    for slide in pictures_of(title):
        if slide.lesson.step is not None:
            for step in range(slide.lesson.step, slide.lesson.evaluate().steps.last + 1):
                assert whole_scene(slide.lesson.replace(step=step)).steps.current == step, slide.caption


def test_the_menu_opens_each_and_saving_cannot_overwrite_it(open_window):
    driver = open_window()
    menus = driver.window.menuBar().findChildren(QMenu)
    actions = next(menu for menu in menus if menu.title() == "Ready-made lectures").actions()
    assert [action.text() for action in actions] == list(TITLES)
    for action in actions:
        action.trigger()
        driver.settle()
        slides = slides_of(action.text())
        assert driver.window.desk.slides == slides
        assert driver.session.shown == slides[0].lesson
        assert driver.window.desk.path is None


@pytest.mark.parametrize(
    ("lesson_id", "hidden", "secret", "value"),
    [("polynomial", ["$p$"], "1.5$x^{2}$", "value"), ("solvers", ["QR", "SVD"], "QR keeps", "error_qr")],
)
def test_a_slide_that_asks_for_a_guess_does_not_give_the_answer(lesson_id, hidden, secret, value):
    told, asked = (lesson_named(lesson_id)(hidden=labels).evaluate() for labels in ([], hidden))
    assert secret in told.sentence and secret not in asked.sentence
    known, masked = (next(found for found in scene.values if found.name == value) for scene in (told, asked))
    assert masked.text == "?"
    assert result(lesson_named(lesson_id)(hidden=hidden))["values"][value] == known.value
