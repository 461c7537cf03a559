"""One panel fills the picture, linked plots zoom together, and the page leaves nothing out."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QRectF, Qt

from explorer.model.marks import Graph
from explorer.model.panels import Axis, Panel, Plot
from explorer.model.scene import Notice, Scene, Value, beside
from explorer.views.paint import page
from explorer.views.paint.header import statement_lines
from explorer.views.paint.sheet import BODY, Style
from explorer.views.session.session import Cause
from explorer.views.style.theme import LIGHT


def on_show(driver):
    return [k for k, item in enumerate(driver.canvas.panels) if item.rect.isValid()]


def put(driver, scene):
    driver.session.scene = scene
    driver.canvas.arrange(Cause.OPEN)
    driver.canvas.grab()


def test_a_click_on_its_corner_fills_the_picture_and_a_snapshot_keeps_that(open_window):
    driver = open_window("runge")
    canvas, every = driver.canvas, on_show(driver)
    before = canvas.panels[1].rect
    driver.click(canvas.panels[1].rect.center())
    driver.click(canvas.corner)
    assert on_show(driver) == [1]
    assert canvas.panels[1].rect.height() > 1.5 * before.height()
    assert {item for item, _ in canvas.spots()} <= {canvas.panels[1], canvas.footer}
    slide, exported = driver.session.snapshot, []
    driver.window.exporter.with_picture(exported.append)
    assert exported[0].snapshot.filled == 1
    driver.key("F")
    assert (on_show(driver), canvas.panels[1].rect) == (every, before)
    driver.session.open(slide)
    driver.settle()
    assert on_show(driver) == [1]
    driver.session.open(replace(slide, filled=9))
    driver.settle()
    assert on_show(driver) == every
    driver.session.fill(None)
    for expected in [*([k] for k in every), every]:
        driver.key("F", Qt.KeyboardModifier.ShiftModifier)
        assert on_show(driver) == expected


def test_linked_axes_zoom_and_fit_together(open_window):
    driver = open_window("runge")
    plots = [Plot([Graph(lambda x: 10 * x)], Axis("$x$", (0, 1), link=link)) for link in ("x", "x", "")]
    put(driver, Scene(beside(*plots), ""))
    canvas = driver.canvas
    fitted = [item.target for item in canvas.panels]
    canvas.zoom(canvas.panels[0], ((0.2, 0.4), (0.1, 0.3)))
    assert [item.target[0] for item in canvas.panels] == [(0.2, 0.4), (0.2, 0.4), fitted[2][0]]
    assert canvas.panels[1].target[1] == pytest.approx((2, 4), abs=0.2)
    canvas.zoom(canvas.panels[1], None)
    assert [item.target for item in canvas.panels] == fitted


def test_the_footer_grows_for_every_value_and_notice(qapp):
    values = [Value(f"v{k}", f"The value number {k}", k) for k in range(12)]
    notices = [Notice("info", f"Remark {k}.") for k in range(5)]
    style, whole = Style(LIGHT, presenting=True), QRectF(0, 0, 1060, 550)
    few, many = (page.footer_of(Scene(Panel(), "", values=values[:n], notices=notices), style) for n in (2, 12))
    assert page.footer_rect(many, whole).height() > page.footer_rect(few, whole).height() + 30
    assert " ".join(notice.text for notice in many.scene.notices) == " ".join(notice.text for notice in notices)


@pytest.mark.parametrize("count, lines, is_cut", [(5, 1, False), (30, 2, False), (300, 2, True)])
def test_a_long_statement_wraps_and_at_worst_ends_in_an_ellipsis(qapp, count, lines, is_cut):
    found = statement_lines("words " * count, 700, BODY)
    assert len(found) == lines
    assert all(line.width <= 703 for line in found)
    assert found[-1].pieces[-1].content.endswith("…") == is_cut


def test_try_this_can_be_opened_where_the_controls_leave_no_room(open_window):
    driver = open_window("roots", size=(1366, 600))
    driver.window.add_slide()
    driver.settle()
    try_this = driver.window.side_panel.try_this
    assert try_this.opener.isVisible()
    try_this.opener.click()
    driver.settle()
    assert try_this.viewport().isVisible() and try_this.height() > 120
    assert driver.window.height() == 600


def test_the_number_line_zooms_along_x_and_its_errors_fill_their_plot(open_window):
    canvas = open_window("number-line").canvas
    rows = canvas.panels[0].target[1]
    canvas.zoom(canvas.panels[0], ((1.1, 1.9), (0.4, 0.6)))
    assert [item.target[0] for item in canvas.panels] == [(1.1, 1.9)] * 3
    assert canvas.panels[0].target[1] == rows
    assert 1 / 8 < canvas.panels[1].target[1][1] < 1 / 6  # Three bits lie a quarter apart here.
