import inspect
import subprocess
import sys
from dataclasses import replace

import pytest
from PySide6.QtGui import QGuiApplication

from explorer.lessons import lesson_named
from explorer.model.figure import FigureOptions
from explorer.model.listing import Call
from explorer.model.panels import Code
from explorer.model.scene import Scene
from explorer.views.export.drawing import Picture, figure_image
from explorer.views.paint.code import source_lines
from explorer.views.paint.sheet import Sheet
from tests.driving import CONTROL, SHIFT


def test_show_the_code_has_the_real_source(open_window):
    driver = open_window("roots", method="secant")
    driver.key("F4")
    functions = driver.canvas.panels[1].panel.functions
    shown = "\n".join("".join(letter for letter, _ in line) for line in source_lines(tuple(functions)))
    assert shown.startswith(inspect.getsource(functions[0]).rstrip()) and "def secant" in shown


def copied():
    return QGuiApplication.clipboard().text()


@pytest.fixture
def calling(monkeypatch):
    """Gives the roots lesson `halve` as its code, with or without a call on the start that is on show."""
    kind = lesson_named("roots")
    scene = kind.scene

    def give(has_call=True, code=(halve,)):
        def with_code(lesson):
            call = Call("print(halve(x))", x=float(lesson.x0)) if has_call else None
            return replace(scene(lesson), code=code, call=call)

        monkeypatch.setattr(kind, "scene", with_code)

    QGuiApplication.clipboard().setText("")
    return give


def halve(x):
    return x / 2


@pytest.mark.parametrize("presenting", [False, True])
def test_the_button_copies_a_script_that_runs_on_the_problem_on_show(open_window, calling, presenting):
    calling()
    driver = open_window("roots", x0=3)
    driver.window.presenter.present(presenting, full_screen=False)
    driver.key("F4")
    driver.session.change({"x0": 5})
    driver.settle()
    before = driver.lesson
    driver.click(*driver.spots("copy"))
    assert subprocess.run([sys.executable, "-c", copied()], capture_output=True, text=True).stdout == "2.5\n"
    assert driver.window.banner.text.text() == "Copied the code." and driver.lesson is before


def test_the_call_stands_under_the_functions(open_window, calling, monkeypatch):
    calling()
    driver, written, write = open_window("roots"), [], Sheet.write
    monkeypatch.setattr(Sheet, "write", lambda sheet, text, *rest: written.append(text) or write(sheet, text, *rest))
    driver.key("F4")
    shown = "".join(piece.content for text in written for piece in text.pieces if isinstance(piece.content, str))
    assert "x / 2print(halve(x))" in shown


def test_the_keyboard_reaches_the_button_and_the_command(open_window, calling):
    calling(has_call=False)
    driver = open_window("roots")
    driver.key("C", CONTROL | SHIFT)
    assert copied() == inspect.getsource(halve)
    QGuiApplication.clipboard().setText("")
    driver.key("F4")
    for _ in range([spot.key for spot in driver.spots()].index(("copy",)) + 1):
        driver.key("Tab")
    driver.key("Return")
    assert copied() == inspect.getsource(halve)


def test_with_no_code_nothing_is_copied(open_window, calling):
    calling(code=())
    driver = open_window("roots")
    driver.key("F4")
    driver.menu("Copy the code")
    assert not driver.spots("copy") and not copied() and "no algorithm" in driver.window.banner.text.text()


def test_a_figure_of_the_panel_has_no_button(open_window):
    driver = open_window("roots")
    driver.key("F4")
    listing = driver.canvas.panels[1].panel
    with_button, without = (
        figure_image(Picture(driver.session.snapshot, Scene(panel, "")), FigureOptions())
        for panel in (replace(listing, call=""), Code(listing.functions, title=listing.title))
    )
    assert with_button == without
