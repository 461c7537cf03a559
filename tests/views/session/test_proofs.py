"""The estimate shows at once, and the proof replaces it."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QPoint
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QApplication, QToolTip

from explorer.model.scene import Notice
from explorer.numerics.proof import balls
from explorer.views.session.session import Cause


def _error(scene):
    return next(value for value in scene.values if value.name == "max_error")


def test_a_drag_shows_estimates_and_rest_brings_the_proof_without_moving_the_axes(open_window):
    driver, seen = open_window("runge", f="atan(3x)+x/7", n=7), []
    session, plot = driver.session, driver.canvas.panels[0]
    session.scene_changed.connect(lambda _: seen.append((_error(session.scene).words, plot.viewing.ranges)))
    driver.drag([spot for spot in driver.spots() if spot.is_handle][2], 17, 0, moves=1)
    assert seen[0][0].startswith("≈") and not seen[-1][0].startswith("≈")
    assert plot.viewing.ranges == seen[0][1]

    values = driver.window.side_panel.values
    for y in range(12, values.height(), 8):
        driver.send(values, QHelpEvent(QEvent.Type.ToolTip, QPoint(40, y), values.mapToGlobal(QPoint(40, y))))
        seen.append(QToolTip.text())
    QToolTip.hideText()
    assert any("Proven: it lies between" in text for text in seen)


def test_a_proof_that_cannot_start_holds_up_no_edit_and_a_figure_waits_for_it(open_window):
    driver, pictures = open_window("runge"), []
    with balls.precision(64):
        for n in (6, 8):
            driver.session.change({"f": "cos(x^2/3.1)", "n": n})
            while driver.session.shown.n != n:
                QApplication.processEvents()
            assert driver.session.scene.awaits_proof and not driver.session.is_busy
        driver.window.exporter.with_picture(pictures.append)
        assert not pictures
    driver.settle()
    assert _error(pictures[0].scene).claim.is_proven


def test_the_plots_ease_aside_for_a_notice_that_comes_with_a_proof(open_window):
    driver = open_window("runge")
    session, canvas, plain = driver.session, driver.canvas, driver.session.scene

    def bottom_after(scene, cause):
        session.scene = scene
        session.scene_changed.emit(cause)
        return canvas.panels[-1].rect.bottom()

    full = canvas.panels[-1].rect.bottom()
    assert bottom_after(replace(plain, notices=[Notice("info", "Found by the proof.")]), Cause.PROOF) == full
    canvas.glide.setCurrentTime(canvas.glide.duration() // 2)
    halfway = canvas.panels[-1].rect.bottom()
    canvas.glide.setCurrentTime(canvas.glide.duration())
    assert (eased := canvas.panels[-1].rect.bottom()) < halfway < full
    assert eased <= canvas.footer.rect.top()
    assert bottom_after(replace(plain, awaits_proof=True), Cause.EDIT) == eased
    assert bottom_after(plain, Cause.EDIT) == full
