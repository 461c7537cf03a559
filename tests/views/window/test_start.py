import os
import subprocess
import sys
from dataclasses import FrozenInstanceError, dataclass

import numpy as np
import pytest
from PySide6.QtCore import QPointF

from explorer.quick_imports import deferred_dataclass_methods
from explorer.views.canvas.navigator import Navigator


@pytest.mark.parametrize("beside", [0, 20], ids=["inside", "on the x axis"])
def test_a_pan_and_a_zoom_are_the_same_before_the_view_box_is_there(open_window, beside):
    driver, found = open_window("runge"), []
    canvas, plot = driver.canvas, driver.canvas.panels[0]
    for navigator in (canvas.navigator, Navigator(canvas)):
        canvas.navigator = navigator
        canvas.fit_all()
        driver.settle()
        inner, fitted = plot.frame.rect, plot.viewing.ranges
        place = QPointF(inner.left() + 150, inner.bottom() - 8 + beside)
        driver.wheel(place, 2)
        driver.settle()
        zoomed = plot.viewing.ranges
        driver.drag(place, 40, -30)
        assert fitted != zoomed != plot.viewing.ranges
        found.append((navigator.is_boxed, [zoomed, plot.viewing.ranges]))
    assert [is_boxed for is_boxed, _ in found] == [True, False]
    np.testing.assert_allclose(found[1][1], found[0][1], rtol=1e-6)


def test_the_rest_is_loaded_unasked_and_pyqtgraph_off_the_gui_thread():
    program = """
import sys, threading, time
from PySide6.QtWidgets import QApplication
from explorer.cli import main

def note(event, details):
    if event == "import" and details[0] == "pyqtgraph.functions":
        print(threading.current_thread() is threading.main_thread())

def until_loaded():
    window = next(widget for widget in QApplication.topLevelWidgets() if hasattr(widget, "canvas"))
    while window.canvas.scene() is None:
        QApplication.processEvents()
        time.sleep(0.001)
    print(window.lessons.count(), window.failures)

sys.addaudithook(note)
QApplication.exec = staticmethod(until_loaded)
main(["runge"])
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True, timeout=60)
    assert done.stdout.splitlines() == ["False", "9 []"]


@pytest.mark.parametrize(("asked", "used"), [(None, "1"), ("3", "3")])
def test_linear_algebra_keeps_to_one_thread_unless_the_user_says_otherwise(asked, used):
    program = """
import os, sys
from explorer.cli import main

sys.addaudithook(lambda event, it: event == "import" and it[0] == "numpy" and print(os.getenv("OPENBLAS_NUM_THREADS")))
main(["compute", "svd"])
"""
    environment = {name: value for name, value in (os.environ | {"OPENBLAS_NUM_THREADS": asked}).items() if value}
    assert subprocess.check_output([sys.executable, "-c", program], env=environment, text=True).split()[0] == used


def test_a_dataclass_with_deferred_methods_behaves_as_usual():
    with deferred_dataclass_methods():

        @dataclass(frozen=True)
        class Point:
            x: int = 1

    assert Point(x=2) == Point(2) != Point() and len({Point(), Point(1)}) == 1
    assert repr(Point(2)).endswith(".Point(x=2)")
    with pytest.raises(FrozenInstanceError):
        Point().x = 2
    with pytest.raises(FrozenInstanceError):
        del Point().x
