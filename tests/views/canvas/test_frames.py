"""The short cuts that keep a drag quick must not show."""

import subprocess
import sys

import pytest
from PySide6.QtWidgets import QLineEdit

from tests.driving import pixels_of


def on_screen(driver):
    """What the repaints have left there. `grab` would paint everything afresh."""
    return pixels_of(driver.window.screen().grabWindow(driver.window.winId()).toImage())


@pytest.mark.parametrize("presenting", [False, True])
@pytest.mark.parametrize("lesson", ["runge", "elimination", "divided-differences", "svd"])
def test_partial_repaints_leave_what_a_whole_one_would(open_window, lesson, presenting):
    driver = open_window(lesson)
    driver.window.presenter.present(presenting, full_screen=False)
    driver.settle()
    driver.press(next(spot for spot in driver.spots() if spot.drag))
    for dx, dy in ((14, 3), (11, -9), (-6, 4)):
        driver.move(dx, dy)
    patched = on_screen(driver)
    driver.window.repaint()
    assert (patched == on_screen(driver)).all()
    driver.release()


@pytest.mark.parametrize("lesson", ["solvability", "spline-error"])
def test_a_heading_that_follows_a_drag_is_painted_over_axes_that_are_kept(open_window, lesson):
    driver = open_window(lesson)
    driver.press(next(spot for spot in driver.spots() if spot.is_handle))
    for dx, dy in ((14, 3), (11, -9), (9, 4)):
        driver.move(dx, dy)
    kept = on_screen(driver)
    for item in driver.canvas.panels:
        item.viewing.memory.pop("heading moves", None)
        item.viewing.memory.pop("layer key", None)
    driver.window.repaint()
    assert abs(kept.astype(int) - on_screen(driver)).max() <= 2
    driver.release()


def test_a_drag_frame_is_painted_once_with_the_new_reading(open_window):
    driver = open_window("runge")
    driver.press(driver.spots("node")[5])
    driver.move(5, 0)
    paints = []

    def note():
        if driver.session.scene.awaits_proof:  # The proof brings a paint of its own, once the hand rests.
            paints.append(driver.canvas.highlight.text)

    driver.canvas.painted.connect(note)
    driver.move(12, 0)
    assert len(paints) == 1
    assert paints[0].startswith(f"({driver.lesson.x[5]:g}, ")
    driver.release()
    assert len(driver.spots("node")) == 11


def test_the_hidden_end_of_a_field_is_up_to_date_once_it_has_the_focus(open_window):
    driver = open_window("runge", n=15)
    driver.drag(driver.spots("node")[12], 12, 0, moves=3)
    entry = driver.entry("nodes")
    entry.setFocus()
    assert [float(word) for word in QLineEdit.text(entry).strip("[]").split()] == list(driver.lesson.x)


def test_the_first_picture_does_not_wait_for_pyqtgraph():
    program = "import sys, explorer.views.window.app; sys.exit('pyqtgraph' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
