"""What holds for every lesson in the real window."""

import re

import numpy as np
import pytest
from PySide6.QtGui import QImage

import explorer
from explorer.model.marks import Curve, Graph
from explorer.model.panels import Plot
from explorer.model.resources import notes
from explorer.model.result import whole_scene
from explorer.model.snapshot import Snapshot
from explorer.views.paint.typeset import typeset
from explorer.views.style.theme import LIGHT
from tests.driving import CONTROL, SHIFT, coloured, pixels_of
from tests.listening import assert_all_is_heard


def test_the_motion_between_steps_paints(kind, open_window):
    driver = open_window(kind.id, size=(960, 560))
    for name in kind.presets:
        if steps := kind.preset(name).evaluate().steps:
            driver.session.open(Snapshot(kind.preset(name).replace(step=min(1, max(steps.last - 1, 0)))))
            driver.wait_for_scene()
            driver.window.step_bar.move_by(1)
            driver.wait_for_scene()
            driver.canvas.glide.setCurrentTime(driver.canvas.glide.duration() // 2)
            assert not driver.canvas.grab().isNull()
            assert driver.session.scene.steps.current == min(2, steps.last), name


def test_its_notes_are_typeset(kind, qapp):
    assert all(typeset(latex.strip()) for latex in re.findall(r"\$\$(.+?)\$\$", notes(kind.id).mathematics, re.DOTALL))


def test_it_is_painted_and_heard_and_the_mouse_changes_it_and_undo_restores_it(kind, open_window):
    driver = open_window(kind.id)
    assert not list(driver.empty_panels(driver.picture()))
    assert_all_is_heard(driver)
    start = driver.lesson
    for spot in driver.spots()[:3]:
        for dx, dy in ((70, -40), (-70, 40)):
            if driver.lesson == start:
                driver.drag(spot, dx, dy) if spot.drag else driver.click(spot)
    if driver.lesson == start:
        driver.key("Left" if driver.session.scene.steps.current else "Right")
    changed = driver.lesson
    assert changed != start
    assert driver.session.shown == changed
    driver.key("Z", CONTROL)
    assert driver.lesson == driver.session.shown == start
    driver.key("Z", CONTROL | SHIFT)
    assert driver.lesson == changed


@pytest.mark.usefixtures("without_proofs")
def test_the_keyboard_changes_it(kind, open_window):
    driver = open_window(kind.id)
    start = driver.lesson
    if driver.spots():
        driver.key("Tab")
        assert driver.canvas.focused[1].key == driver.spots()[0].key
    for key, modifiers in (("Right", SHIFT), ("Left", SHIFT), ("Return", None)) if driver.spots() else ():
        if driver.lesson == start:
            driver.key(key, *filter(None, [modifiers]))
    if driver.lesson == start:
        driver.key("Escape")
        driver.key("Home" if driver.session.scene.steps.current else "End")
    assert driver.lesson != start


def test_its_figure_shows_its_curves(kind, qapp, tmp_path):
    pixels = pixels_of(QImage(str(explorer.figure(kind.id, tmp_path / "figure.png"))))[::2, ::2]
    plots = [panel for panel in whole_scene(kind()).panels if isinstance(panel, Plot)]
    roles = {mark.role for plot in plots for mark in plot.marks if isinstance(mark, Graph | Curve) and not mark.faint}
    for colour in {LIGHT.ink, *map(LIGHT.of, roles)}:
        assert np.count_nonzero(coloured(pixels, colour)) > 10
