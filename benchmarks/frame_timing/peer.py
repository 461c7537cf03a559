"""matplotlib in a Qt window of its own process, drawing the plots of the runge lesson.

It has the same plots in the same places, with the same marks, widths, ticks and labels. In each frame it computes
only the curves that move. It has no header, no values and no controls to keep up, and does not look for the largest
error.
"""

import json
import os
import subprocess
import sys
from contextlib import contextmanager
from itertools import count
from pathlib import Path

import numpy as np

from benchmarks.frame_timing.clock import timed
from explorer.lessons import lesson_named
from explorer.model import marks
from explorer.numerics.interpolation.barycentric import Barycentric

_DPI = 100
_POINT = 72 / _DPI
_WIDTHS = {"thin": 1.3, "normal": 2.5, "bold": 4.0}
_SAMPLES = 1000


class Peer:
    """The other process, as the benchmark sees it."""

    def __init__(self):
        command, root = [sys.executable, "-m", __name__], Path(__file__).resolve().parents[2]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, cwd=root)

    def copy(self, driver):
        """Show what this window shows, which must be the runge lesson."""
        size, plots = driver.window.size().toTuple(), [_layout(driver, item) for item in driver.canvas.panels]
        pixels = self._ask("copy", size, driver.lesson.n, plots)
        if not np.allclose(pixels, np.multiply(size, driver.window.devicePixelRatioF()), atol=2):
            raise RuntimeError(f"matplotlib draws {pixels} pixels, which is not our window's size")

    def frames(self, way, number):
        """Milliseconds of each, to `redraw` or to `blit`."""
        return self._ask(way, number)

    @contextmanager
    def on_our_processor(self):
        """Processors differ in speed from moment to moment, so both sides use the same one, where that can be set."""
        if not hasattr(os, "sched_setaffinity"):
            yield
            return
        allowed = os.sched_getaffinity(0)
        for process in (0, self._process.pid):
            os.sched_setaffinity(process, {max(allowed)})
        try:
            yield
        finally:
            for process in (0, self._process.pid):
                os.sched_setaffinity(process, allowed)

    def close(self):
        self._process.communicate()

    def _ask(self, *request):
        print(json.dumps(request), file=self._process.stdin, flush=True)
        return json.loads(self._process.stdout.readline())


def _layout(driver, item):
    axes = item.viewing.memory["axes"]
    box = driver.canvas.mapFromScene(axes.frame.rect).boundingRect()
    box.translate(driver.canvas.mapTo(driver.window, driver.canvas.rect().topLeft()))

    def ticks(scale, found):
        return [10**place if scale.log else place for place, _ in found], [label for _, label in found]

    return {
        "box": box.getRect(),
        "ranges": (axes.frame.x.values, axes.frame.y.values),
        "ticks": (ticks(axes.frame.x, axes.x_ticks), ticks(axes.frame.y, axes.y_ticks)),
    }


class _Window:
    def __init__(self, size, n, layouts):
        from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
        from matplotlib.figure import Figure

        self.lesson, self._moves = lesson_named("runge")().replace(n=n), count()
        scene = self.lesson.evaluate()
        self.at = next(value.value for value in scene.values if value.name == "at")
        self.figure = Figure(dpi=_DPI)
        self.canvas = FigureCanvasQTAgg(self.figure)
        upper, error, growth = (self._plot(*pair, size) for pair in zip(scene.panels, layouts, strict=True))
        self.area, _, self.p, self.gap, self.nodes, self.point = upper
        self.error, self.worst = error[1], growth[-1]
        self.moving = [self.area, self.p, self.gap, self.nodes, self.point, self.error, self.worst]
        self.x, self.x_nodes = np.linspace(self.lesson.a, self.lesson.b, _SAMPLES, dtype=float), self.lesson.x.copy()
        self.y = self.lesson.f(self.x)
        self.canvas.resize(*size)
        self.canvas.show()
        self._background = None
        self.redraw(2)

    def redraw(self, number):
        return [timed(self._redraw) for _ in range(number)]

    def blit(self, number):
        if self._background is None:
            for artist in self.moving:
                artist.set_visible(False)
            self.canvas.draw()
            self._background = [(axes, self.canvas.copy_from_bbox(axes.bbox)) for axes in self.figure.axes]
            for artist in self.moving:
                artist.set_visible(True)
        return [timed(self._blit) for _ in range(number)]

    def _redraw(self):
        self._move()
        self.canvas.draw()
        self.canvas.flush_events()

    def _blit(self):
        self._move()
        for _, background in self._background:
            self.canvas.restore_region(background)
        for artist in self.moving:
            self.figure.draw_artist(artist)
        for axes, _ in self._background:
            self.canvas.blit(axes.bbox)
        self.canvas.flush_events()

    def _move(self):
        f, x, nodes = self.lesson.f, self.x, self.x_nodes
        nodes[len(nodes) // 2] = 0.2 * np.sin(0.17 * next(self._moves) + 0.1)
        p = Barycentric(nodes, f(nodes))
        y, height = p(x), float(p(self.at))
        error = np.abs(y - self.y)
        self.area.set_xy(np.column_stack([np.concatenate([x, x[::-1]]), np.concatenate([self.y, y[::-1]])]))
        self.p.set_data(x, y)
        self.gap.set_ydata([self.gap.get_ydata()[0], height])
        self.nodes.set_data(nodes, p.y)
        self.point.set_ydata([height])
        self.error.set_data(x, error)
        self.worst.set_ydata([error.max()])

    def _plot(self, plot, layout, size):
        left, top, width, height = np.divide(layout["box"], [*size, *size])
        axes = self.figure.add_axes((left, 1 - top - height, width, height), yscale="log" if plot.y.log else "linear")
        artists = [_artist(axes, mark, layout["ranges"][0]) for mark in plot.marks]
        for axis, ticks in zip((axes.xaxis, axes.yaxis), layout["ticks"], strict=True):
            axis.set_ticks(*ticks)
        axes.set(xlim=layout["ranges"][0], ylim=layout["ranges"][1], xlabel=plot.x.label, ylabel=plot.y.label)
        axes.set_title(plot.title, y=1)
        axes.minorticks_off()
        axes.tick_params(length=0)
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(linewidth=_POINT, color="0.9")
        if any(mark.label for mark in plot.marks):
            axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4, frameon=False)
        return artists


def _artist(axes, mark, shown):
    colour = f"C{mark.role.value}"
    style = {"color": colour, "linewidth": _WIDTHS[mark.weight] * _POINT, "linestyle": mark.line, "label": mark.label}
    x = np.linspace(*(getattr(mark, "domain", None) or shown), _SAMPLES)
    match mark:
        case marks.Area():
            corners = [*x, *x[::-1]], [*mark.f(x), *mark.g(x)[::-1]]
            return axes.fill(*corners, facecolor=colour, edgecolor="none", alpha=0.14, antialiased=False)[0]
        case marks.Graph():
            return axes.plot(x, mark.f(x), **style)[0]
        case marks.Curve():
            return axes.plot(mark.x, mark.y, marker="o" if mark.markers else "", markersize=6.8 * _POINT, **style)[0]
        case marks.Segments():
            return axes.plot(np.ravel([mark.x0, mark.x1]), np.ravel([float(mark.y0), float(mark.y1)]), **style)[0]
        case marks.Rule():
            return axes.axvline(mark.x[0], **(style | {"linewidth": _WIDTHS["thin"] * _POINT}))
        case marks.Dots():
            return axes.plot(mark.x, mark.y, "o", color=colour, markersize=6.4 * _POINT)[0]
        case marks.Handles():
            return axes.plot(mark.x, mark.y, "o", color=colour, mfc="w", mew=2.3 * _POINT, ms=12.6 * _POINT)[0]
        case marks.Label():
            return axes.text(mark.x, mark.y, mark.text, color=colour)
    raise NotImplementedError(f"runge now shows a {type(mark).__name__}, which the peer must learn to draw")


def _serve():
    from PySide6.QtWidgets import QApplication

    application, window = QApplication([]), None
    for line in sys.stdin:
        request, *arguments = json.loads(line)
        if request == "copy":
            if window:
                window.canvas.close()
            window = _Window(*arguments)
            answer = window.canvas.get_width_height(physical=True)
        else:
            answer = getattr(window, request)(*arguments)
        print(json.dumps(answer), flush=True)
    application.quit()


if __name__ == "__main__":
    _serve()
