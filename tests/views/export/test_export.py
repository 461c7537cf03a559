from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from PySide6.QtGui import QGuiApplication

import explorer
from explorer.files.figures import open_saved
from explorer.model.figure import FigureOptions
from explorer.model.markup import verbatim
from explorer.model.panels import Prose
from explorer.model.scene import Scene
from explorer.model.snapshot import Snapshot
from explorer.views.export.adjusting import for_paper
from explorer.views.export.formats import save_figure
from explorer.views.style.theme import LIGHT
from tests.driving import CONTROL, coloured, pixels_of

AWKWARD = r"<b>& =1+1 \input{x}_% $5$"


def test_the_dialog_previews_and_saves_a_figure_that_reopens_when_dropped(open_window, tmp_path):
    driver = open_window("runge", n=6)
    driver.key("E", CONTROL)
    dialog = driver.window.exporter.dialog
    dialog.size_entry.setText("4 by 3")
    assert "6x4in" in dialog.problem.text() and not dialog.save.isEnabled()
    dialog.size_entry.setText("4x3in")
    assert coloured(pixels_of(dialog.preview.pixmap().toImage()), LIGHT.accent).any()
    dialog.save.click()
    driver.choose_file(tmp_path / "six.png")
    assert Image.open(tmp_path / "six.png").size == (800, 600)
    driver.session.switch("roots")
    driver.drop(tmp_path / "six.png")
    assert (driver.lesson.id, driver.lesson.n) == ("runge", 6)


def test_one_key_copies_the_picture(open_window):
    open_window("runge").key("C", CONTROL)
    assert coloured(pixels_of(QGuiApplication.clipboard().image()), LIGHT.accent).any()
    QGuiApplication.clipboard().clear()


@pytest.mark.parametrize(("entry", "between"), [("Copy as CSV", ","), ("Copy the table for a spreadsheet", "\t")])
def test_a_right_click_copies_a_table(open_window, entry, between):
    driver = open_window("roots")
    driver.right_click(driver.canvas.panels[1].rect.center())
    menu = driver.window.context_menu
    next(action for action in menu.actions() if action.text() == entry).trigger()
    menu.hide()
    driver.settle()
    assert QGuiApplication.clipboard().text().splitlines()[2].startswith(f"1{between}{4 - 51 / 46}")


def test_a_gif_has_a_frame_for_each_step(qapp, tmp_path):
    gif = Image.open(explorer.figure("roots", tmp_path / "newton.gif"))
    assert gif.n_frames == explorer.compute("roots")["values"]["iterations"] + 1
    assert coloured(np.array(gif.convert("RGB")).astype(int), LIGHT.ink).any()


def test_a_figure_invites_nobody_to_click():
    scene = for_paper(
        Scene(Prose("", title="The matrix; click a pivot"), "It is singular. Drag an entry. Now click a pivot.")
    )
    assert (scene.layout.title, scene.sentence) == ("The matrix", "It is singular.")


def test_a_caption_stays_text_in_svg(open_window, tmp_path):
    path = save_figure(Snapshot(open_window().lesson, caption=verbatim(AWKWARD)), tmp_path / "c.svg", FigureOptions())
    assert ElementTree.parse(path).find("{*}title").text == AWKWARD
    assert open_saved(path).lecture[0].caption == verbatim(AWKWARD)


def test_the_typed_ending_chooses_the_format(open_window, tmp_path):
    driver = open_window("runge")
    driver.key("E", CONTROL)
    driver.window.exporter.dialog.save.click()
    driver.choose_file(tmp_path / "typed.svg")
    assert ElementTree.parse(tmp_path / "typed.svg").getroot().tag.endswith("svg")


def test_the_export_dialog_fits_a_small_screen(open_window):
    driver = open_window("runge")
    driver.key("E", CONTROL)
    assert driver.window.exporter.dialog.width() <= driver.window.screen().availableSize().width()
