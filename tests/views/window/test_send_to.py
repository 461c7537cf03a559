from fractions import Fraction

import numpy as np
import pytest
from PySide6.QtWidgets import QMenu

from explorer.lessons import lesson_named, sending
from explorer.model.panels import Matrices, Matrix, Table
from explorer.numerics.errors import InputError


def opened(menu, *titles):
    """The entries of a submenu, as they are when it shows."""
    for title in titles:
        menu.aboutToShow.emit()
        menu = next(child for child in menu.findChildren(QMenu) if child.title() == title)
    menu.aboutToShow.emit()
    return {action.text(): action for action in menu.actions() if action.isVisible()}


def send(driver, entries, lesson_id):
    driver.window.context_menu.hide()
    entries[lesson_named(lesson_id).title].trigger()
    driver.settle()
    assert driver.lesson.id == lesson_id


def sendable(lesson):
    panels = lesson.evaluate().with_later_panels(build=True).panels
    shown = [part for panel in panels for part in (panel.items if isinstance(panel, Matrices) else [panel])]
    return [whole for part in shown if isinstance(part, Matrix | Table) and (whole := sending.whole(part))]


def test_points_go_with_their_names_and_fractions_and_undo_brings_back_the_old_ones(open_window):
    driver = open_window("fit", points={"names": ["t", "v"], "rows": [[0, "1/3"], [1, 2], [1, 1], [3, 1]]})
    points = driver.lesson.points
    driver.right_click(driver.at(2, 1.9))
    entries = opened(driver.window.context_menu, "Send the points to")
    assert lesson_named("fit").title not in entries
    refusing = entries[lesson_named("hermite").title]
    assert not refusing.isEnabled() and "repeated" in refusing.toolTip()
    send(driver, entries, "circle")
    assert driver.lesson.points == points
    driver.menu("Undo")
    assert driver.lesson == lesson_named("circle")()


def test_a_vandermonde_matrix_goes_in_fractions(open_window):
    driver = open_window("polynomial", points="[1/3 1; 0.1 2; 2 0]", basis="monomial")
    driver.right_click(driver.canvas.panels[2].rect.center())
    send(driver, opened(driver.window.context_menu, "Matrix 1", "Send to"), "conditioning")
    nodes = Fraction(1, 3), Fraction(1, 10), 2
    assert driver.lesson.A.exact.tolist() == [[1, x, x**2] for x in nodes]


def test_a_value_goes_from_the_edit_menu_with_all_its_digits(open_window):
    driver = open_window("spline")
    value = driver.values["bending_energy"]
    send(driver, opened(driver.window.menus.menu("Edit"), "Send to", "Bending energy"), "ieee")
    assert driver.lesson.x == value


def test_cropped_and_decorated_pictures_give_the_whole_matrix():
    x = np.arange(2500.0)
    points = np.column_stack([x, np.sin(x)])
    spline = lesson_named("spline")
    [A] = sendable(spline(points=points[:22], view="system"))
    assert np.array_equal(A().array / A().array[0, 1], 4 * np.eye(20) + np.eye(20, k=1) + np.eye(20, k=-1))
    with pytest.raises(InputError, match="500×500"):
        sendable(spline(points=points, view="system"))[0]()
    assert sendable(lesson_named("circle")(points=points[:50]))[0]().shape == (50, 3)
    eliminated = lesson_named("elimination")(A="[2 1; 1 3]")
    assert [[2, 1], [Fraction(1, 2), Fraction(5, 2)]] not in [it().exact.tolist() for it in sendable(eliminated)]


@pytest.mark.parametrize("target", sending.targets("matrix"), ids=lambda target: target.lesson.id)
def test_every_matrix_lesson_shows_what_it_is_sent_whatever_its_view(target):
    A = target.kind.parse("[4 0 0; 0 1/3 0; 0 0 2]")
    for preset in target.lesson.presets:
        assert sending.data_of(target.given(A, target.lesson.preset(preset)), "matrix") == A


def test_slopes_stay_behind_and_short_numbers_keep_their_value():
    points = sending.data_of(lesson_named("hermite")(points="[0 1 2; 1 2 3]"), "points")
    spline = lesson_named("spline")
    assert sending.Target(spline, "points").given(points, spline()).points.data() == [[0, 1], [1, 2]]
    assert sending.stored(np.float32(0.1)) == 13421773 / 2**27
