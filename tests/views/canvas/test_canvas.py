import numpy as np
import pytest
from PySide6.QtTest import QTest

from explorer.views.style.theme import DARK, LIGHT
from tests.driving import CONTROL, coloured

POINTS = [[0, 0], [1, 2], [3, 1], [4, 3]]


@pytest.fixture
def spline(open_window):
    return open_window("spline", points=POINTS, at=2)


def plot_pixels(driver):
    box = driver.canvas.mapFromScene(driver.canvas.panels[0].frame.rect).boundingRect()
    return driver.picture()[box.top() : box.bottom(), box.left() : box.right()]


@pytest.mark.parametrize("n", [41, 101, 201])
@pytest.mark.usefixtures("without_proofs")
def test_runges_polynomial_is_visible_with_many_nodes(open_window, n):
    driver = open_window("runge", n=n)
    blue = coloured(plot_pixels(driver), LIGHT.accent, 90)
    height, width = blue.shape
    # Near both ends it swings from the top of the plot to the bottom, where no node is.
    for side in (blue[:, : width // 4], blue[:, -width // 4 :]):
        assert side[3].any() and side[-3].any()
        assert np.count_nonzero(side.any(axis=1)) > 0.95 * height


def test_the_tangent_is_broken_at_its_pole(open_window):
    driver = open_window("roots", f="tan(x)", method="bisection", a=0, b=3)
    top, bottom = (
        driver.canvas.mapFromScene(driver.at(np.pi / 2, y)) for y in driver.canvas.panels[0].frame.y.values[::-1]
    )
    column = coloured(driver.picture(), LIGHT.ink, 60)[top.y() : bottom.y(), top.x() - 1 : top.x() + 2].any(axis=1)
    assert np.count_nonzero(column) < 0.15 * len(column)


def test_a_drag_moves_the_point_holds_the_axes_and_is_one_undo(spline):
    frames, start = [item.frame for item in spline.canvas.panels], spline.lesson
    shift = spline.at(1.5, 3) - spline.at(1, 2)
    spline.press(spline.spots("point")[1])
    for _ in range(4):
        spline.move(shift.x() / 4, shift.y() / 4)
        assert [item.frame for item in spline.canvas.panels] == frames
    spline.release()
    assert spline.lesson.points.array[1] == pytest.approx([1.5, 3], abs=0.05)
    spline.key("Z", CONTROL)
    assert spline.lesson == start


def test_a_drag_cannot_make_two_nodes_coincide_and_may_pass_one(spline):
    shift = spline.at(3, 2) - spline.at(1, 2)
    spline.press(spline.spots("point")[1])
    spline.move(shift.x(), 0)
    assert len(set(spline.lesson.points.array[:, 0])) == 4
    spline.move(shift.x() / 4, 0)
    spline.release()
    assert sorted(spline.lesson.points.array[:, 0]) == pytest.approx([0, 3, 3.5, 4], abs=0.02)


def test_escape_abandons_a_drag(spline):
    start = spline.lesson
    spline.press(spline.spots("point")[1])
    spline.move(30, 30)
    spline.key("Escape")
    assert spline.lesson == start
    assert not spline.session.history.can_undo


def test_click_adds_and_right_click_and_delete_remove(spline):
    spline.click(spline.at(2.5, 2.5))
    assert [2.5, 2.5] in spline.lesson.points.array.round(1).tolist()
    spline.right_click(spline.at(1, 2))
    assert 1 not in spline.lesson.points.array[:, 0]
    spline.click(spline.at(3, 1))
    spline.key("Delete")
    assert sorted(spline.lesson.points.array[:, 0].round(1)) == [0, 2.5, 4]


def test_the_wheel_zooms_about_the_pointer_and_a_double_click_fits(spline):
    fitted, point = spline.canvas.panels[0].frame, spline.at(2.5, 2.5)
    spline.wheel(point, 3)
    assert np.ptp(spline.canvas.panels[0].frame.x.span) < 0.6 * np.ptp(fitted.x.span)
    assert (spline.at(2.5, 2.5) - point).manhattanLength() < 2
    spline.drag(point, 60, -20)
    assert (spline.at(2.5, 2.5) - point).x() == pytest.approx(60, abs=2)
    spline.double_click(point)
    assert spline.canvas.panels[0].frame == fitted
    assert spline.lesson.points.array.tolist() == POINTS


def test_zooming_without_end_stays_finite(open_window):
    driver = open_window("runge")
    for panel in (0, 1):
        for notches in (400, -400, -400, -400, -400, -400, -400, 400):
            driver.wheel(driver.canvas.panels[panel].frame.rect.center(), notches)
            frame = driver.canvas.panels[panel].frame
            assert np.isfinite([*frame.x.values, *frame.y.values]).all()


def test_hovering_a_curve_reads_its_value(open_window):
    driver = open_window("runge")
    QTest.mouseMove(driver.canvas.viewport(), driver.place(driver.at(4.5, 1 / 21.25)))
    driver.settle()
    assert driver.canvas.highlight.text == "$f$  (4.5, 0.0470588)"


def test_a_legend_entry_hides_its_curve(open_window):
    driver = open_window("runge", hidden=[])
    before = np.count_nonzero(coloured(plot_pixels(driver), LIGHT.accent))
    driver.click(next(spot for spot in driver.spots("legend") if spot.key[1] == "$p$"))
    assert np.count_nonzero(coloured(plot_pixels(driver), LIGHT.accent)) < before / 3


def test_a_matrix_entry_is_typed_over_in_place(open_window):
    driver = open_window("elimination", A=[[2, 1], [1, 3]])
    driver.click(next(spot for spot in driver.spots() if spot.edit))
    driver.type_into(driver.canvas.editor, "oops")
    assert driver.canvas.editor.isVisible() and driver.window.banner.isVisible()
    driver.type_into(driver.canvas.editor, "1/2")
    assert not driver.canvas.editor.isVisible()
    assert driver.values["det"] == 0.5


def test_the_dark_theme_repaints_the_picture(open_window):
    driver = open_window("runge")
    driver.menu("Dark theme")
    assert coloured(driver.picture(), DARK.paper, 0).mean() > 0.6


def test_a_side_plot_follows_a_drag_whenever_its_handle_moves_visibly(open_window):
    driver = open_window("runge")
    driver.press(driver.spots("node")[1])
    for dx in (-0.6, -30, -0.6):
        driver.move(dx, 0)
        shown = driver.canvas.panels[2]
        handle = shown.panel.marks[-1]
        assert shown.frame.y.pixel(handle.y[0]) == pytest.approx(
            shown.frame.y.pixel(driver.values["max_error"]), abs=0.5
        )
    driver.release()


def test_a_crowd_of_points_does_not_bury_the_fitted_curve(open_window):
    x = np.linspace(0, 1, 20_000)
    driver = open_window("fit", points=np.column_stack([x, np.random.default_rng(1).uniform(-1, 1, x.size)]))
    middle = driver.place(driver.at(0.5, 0))
    column = driver.picture()[middle.y() - 40 : middle.y() + 40, middle.x()]
    assert 1 <= coloured(column, driver.window.theme.accent).sum() <= 5


def test_a_button_stays_under_the_pointer_when_a_notice_comes(open_window):
    driver = open_window("regularization")
    places, counts = set(), set()
    for _ in range(11):
        button = next(spot for spot in driver.spots("action") if spot.name == "New noise")
        places.add(button.rect.center().toTuple())
        counts.add(len(driver.session.scene.notices))
        driver.click(button)
    assert len(counts) > 1 and len(places) == 1


def test_a_pinned_shape_leaves_its_edge(open_window):
    driver = open_window("norms", A=[[2, 0], [0, 1]])
    driver.menu("Pin the curves")
    driver.type("A", "[1 0; 0 2]")
    edge = driver.place(driver.at(2 * np.cos(0.6), np.sin(0.6)))
    red, green, _ = driver.picture()[edge.y(), edge.x()]
    assert green > red + 20
