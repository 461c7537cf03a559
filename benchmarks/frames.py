"""Times frames from the input event to the finished paint of the whole window, beside matplotlib in the same run.

python benchmarks/frames.py [--quick] [--json] [--only LESSON]
"""

import argparse
import json
import os
import sys
import time
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PySide6.QtCore import QCoreApplication, QPoint
from PySide6.QtTest import QTest

from explorer.numerics.interpolation.barycentric import Barycentric
from tests.driving import Driver

SIZE = (1600, 950)
WARM_UP = 3


def wobble(k):
    """Pixels from the start of a drag, never the same twice running."""
    return QPoint(round(4 + 11 * np.sin(0.7 * k)) + k % 2, round(9 * np.cos(0.9 * k)))


def timed(frame, count):
    """Milliseconds of each frame after the first few."""
    times = []
    for k in range(count + WARM_UP):
        start = time.perf_counter()
        frame(k)
        times.append(1000 * (time.perf_counter() - start))
    return np.array(times[WARM_UP:])


def finish_frame(driver):
    """Return once the new scene is computed and painted."""
    while driver.session.is_busy:
        QCoreApplication.processEvents()
        time.sleep(0.0002)
    for _ in range(2):  # The graphics scene passes its changes to the view in one pass, and it paints in the next.
        QCoreApplication.processEvents()


def dragging(driver, spot):
    start = driver.place(spot)
    driver.press(spot)

    def frame(k):
        QTest.mouseMove(driver.canvas.viewport(), start + wobble(k))
        finish_frame(driver)

    return frame


def matplotlib_frames(n):
    """The curves of the runge lesson, redrawn in the ordinary way and by blitting the two that move."""
    x, nodes = np.linspace(-5, 5, 1000), np.linspace(-5, 5, n)
    figure = Figure(figsize=(SIZE[0] / 100, SIZE[1] / 100), dpi=100)
    canvas, (upper, lower) = FigureCanvasAgg(figure), figure.subplots(2, height_ratios=(5, 3))
    width = 2.5 * 72 / 100

    def f(x):
        return 1 / (1 + x**2)

    upper.plot(x, f(x), "k--", linewidth=width)
    (p,), (dots,) = upper.plot(x, f(x), linewidth=width), upper.plot(nodes, f(nodes), "o")
    (error,) = lower.semilogy(x, f(x), linewidth=width)
    upper.set_ylim(-1, 2)
    lower.set_ylim(1e-6, 1e6)

    def move(k):
        nodes[n // 2] = wobble(k).x() / 100
        y = Barycentric(nodes, f(nodes))(x)
        p.set_ydata(y)
        dots.set_data(nodes, f(nodes))
        error.set_ydata(np.abs(y - f(x)))

    def redraw(k):
        move(k)
        canvas.draw()

    for line in (p, dots, error):
        line.set_visible(False)
    canvas.draw()
    background = canvas.copy_from_bbox(figure.bbox)
    for line in (p, dots, error):
        line.set_visible(True)

    def blit(k):
        move(k)
        canvas.restore_region(background)
        for line in (p, dots, error):
            figure.draw_artist(line)
        canvas.blit(figure.bbox)

    return redraw, blit


def runge_drag(n, count):
    """Median milliseconds. The three take turns, so that a busy moment slows them alike."""
    driver = Driver("runge", size=SIZE, n=n)
    paints, lessons = [], set()
    driver.canvas.painted.connect(lambda: paints.append(None))
    driver.session.scene_changed.connect(lambda: lessons.add(driver.session.shown))
    ours, (redraw, blit) = dragging(driver, driver.spots("node")[n // 2]), matplotlib_frames(n)
    rounds = [[timed(ours, count), timed(redraw, 3), timed(blit, count)] for _ in range(3)]
    if len(paints) < 6 * count or len(lessons) < 10:
        raise RuntimeError("the drag did not repaint the plots in every frame")
    driver.release()
    driver.dispose()
    medians = [float(np.median(np.concatenate(times))) for times in zip(*rounds, strict=True)]
    return dict(zip(("ours", "redraw", "blit"), medians, strict=True))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--quick", action="store_true", help="fewer frames")
    parser.add_argument("--json", action="store_true", help="end with the ratios as one line of JSON")
    options = parser.parse_args()
    drags = {n: runge_drag(n, 20 if options.quick else 100) for n in (15, 41)}
    for n, ms in drags.items():
        print(f"runge, {n} nodes: {ms['ours']:.1f} ms; matplotlib {ms['redraw']:.1f} ms, blitting {ms['blit']:.1f} ms")
    ratios = {f"{peer}_ratio": max(ms["ours"] / ms[peer] for ms in drags.values()) for peer in ("redraw", "blit")}
    ratios = {key: round(ratio, 3) for key, ratio in ratios.items()}
    print(json.dumps(ratios) if options.json else "\n".join(f"{key}: {ratio}" for key, ratio in ratios.items()))


if __name__ == "__main__":
    main()
