"""Regenerates every picture of the manual, and the gallery in lessons.md: python docs/make_pictures.py"""

import io
import os
import sys
import tempfile
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QWidget

from explorer.lessons import chapters, lesson_named
from explorer.model.figure import FigureOptions
from explorer.model.lesson import Lesson
from explorer.model.markup import plain
from explorer.model.resources import ready_made_lectures
from explorer.model.snapshot import Snapshot
from explorer.views.export.drawing import Picture, figure_image
from explorer.views.export.formats import png_bytes
from explorer.views.widgets.application import application, dress
from explorer.views.widgets.basic import Slider
from explorer.views.window.app import dispose
from explorer.views.window.gallery import settle
from explorer.views.window.window import Window

DOCS = Path(__file__).resolve().parent
PICTURES = DOCS / "pictures"
_GALLERY_MARK = "<!-- The rest of this page is written by make_pictures.py. -->"
_GALLERY_WIDTH = 640
_FRAME_MS = 70
_ARROW = np.array([(0, 0), (0, 17), (4.2, 13.2), (7, 19.6), (10, 18.2), (7.2, 12), (12.6, 12)])
_LEFT, _NO_KEYS = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def main() -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as home:
        os.environ["NUMERICS_EXPLORER_HOME"] = home
        dress(application())
        (PICTURES / "lessons").mkdir(parents=True, exist_ok=True)
        save_window()
        save_gallery()
        save_tour()
    print(f"{sum(path.stat().st_size for path in PICTURES.rglob('*.*')) / 1e6:.1f} MB in {PICTURES}")


@contextmanager
def opened() -> Iterator[Window]:
    window = Window(Snapshot(lesson_named("runge")()))
    window.resize(1280, 720)
    window.show()
    window.activateWindow()
    # A painter's exception goes to the hook, and would otherwise leave a half-painted frame unnoticed.
    sys.excepthook = lambda *failure: window.failures.append("".join(traceback.format_exception(*failure)))
    try:
        settle(window)
        yield window
        if window.failures:
            raise RuntimeError(window.failures[0])
    finally:
        sys.excepthook = sys.__excepthook__
        dispose(window)


def as_pillow(image: QImage) -> Image.Image:
    return Image.open(io.BytesIO(png_bytes(image))).convert("RGB")


def screenshot(window: Window) -> Image.Image:
    settle(window)
    return as_pillow(window.grab().toImage())


def palette_for(image: Image.Image) -> NDArray[np.int64]:
    """The commonest colours exactly, and an even cover of the rest. One place stays free for a GIF's transparency."""
    counted = sorted(image.getcolors(1 << 24) or [], reverse=True)
    cover = image.quantize(190, Image.Quantize.MAXCOVERAGE).getpalette() or []
    return np.vstack([[colour for _, colour in counted[:65]], np.reshape(cover, (-1, 3))[:190]])


def in_palette(image: Image.Image, palette: NDArray[np.int64]) -> Image.Image:
    """Each pixel takes the nearest colour. Pillow's own search is coarse, and tints the greys."""
    packed = np.asarray(image).astype(np.int32) @ np.array([1 << 16, 1 << 8, 1], np.int32)
    used = np.unique(packed)
    colours = (used[:, None] >> np.array([16, 8, 0])) & 255
    nearest = np.zeros(1 << 24, np.uint8)
    nearest[used] = ((palette**2).sum(axis=1) - 2 * colours @ palette.T).argmin(axis=1)
    indexed = Image.fromarray(nearest[packed])
    indexed.putpalette(palette.ravel().tolist())
    return indexed


def save_png(image: Image.Image, name: str) -> None:
    in_palette(image, palette_for(image)).save(PICTURES / f"{name}.png", optimize=True)


def save_window() -> None:
    with opened() as window:
        window.library.open(ready_made_lectures()["2 Interpolation"])
        window.desk.show(14)
        save_png(screenshot(window), "window")


def save_gallery() -> None:
    page = DOCS / "lessons.md"
    lines = [page.read_text(encoding="utf-8").partition(_GALLERY_MARK)[0] + _GALLERY_MARK]
    for chapter in chapters():
        lines.append(f"## {chapter.number} {chapter.title}")
        for kind in map(lesson_named, chapter.ids):
            image = figure_image(Picture.of(Snapshot(kind())), FigureOptions(), 2 * _GALLERY_WIDTH)
            save_png(as_pillow(image).reduce(2), f"lessons/{kind.id}")
            lines.append(gallery_entry(kind))
    page.write_text("\n\n".join(lines) + "\n", encoding="utf-8")


def gallery_entry(kind: type[Lesson]) -> str:
    parameters = []
    for name, parameter in kind.declared().items():
        words = getattr(parameter, "options", None) or getattr(parameter.core, "options", ())
        if name not in Lesson.declared():
            parameters.append(f"`{name}`" + (f" ({', '.join(words)})" if words else ""))
    values = dict.fromkeys(f"`{value.name}`" for name in kind.presets for value in kind.preset(name).evaluate().values)
    return (
        f"### {kind.id}\n\n"
        f"**{kind.title}.** {plain(kind.summary())}\n\n"
        f"![{kind.title}](pictures/lessons/{kind.id}.png)\n\n"
        f"- Parameters: {', '.join(parameters)}\n"
        f"- Values: {', '.join(values)}"
    )


class Recorder:
    """Sends mouse events to the window as a window system would, and keeps a frame after each."""

    def __init__(self, window: Window) -> None:
        self.window = window
        self.frames: list[Image.Image] = []
        self.durations: list[int] = []
        self._place = window.rect().center()
        self._is_down = False

    def hold(self, milliseconds: int) -> None:
        frame, pointer = screenshot(self.window), drawn_pointer(self._is_down)
        frame.paste(pointer, (self._place.x() - pointer.width // 2, self._place.y() - pointer.height // 2), pointer)
        self.frames.append(frame)
        self.durations.append(milliseconds)

    def move(self, goal: QPoint, frames: int = 6) -> None:
        start = self._place
        for share in (1 - np.cos(np.linspace(0, np.pi, frames + 1)[1:])) / 2:
            self._place = start + (goal - start) * float(share)
            QTest.mouseMove(self.window.windowHandle(), self._place)
            self.hold(_FRAME_MS)

    def press(self, place: QPoint) -> None:
        self.move(place)
        QTest.mousePress(self.window.windowHandle(), _LEFT, _NO_KEYS, place)
        self._is_down = True
        self.hold(2 * _FRAME_MS)

    def release(self, pause: int) -> None:
        QTest.mouseRelease(self.window.windowHandle(), _LEFT, _NO_KEYS, self._place)
        self._is_down = False
        self.hold(pause)

    def click(self, place: QPoint, pause: int) -> None:
        self.press(place)
        self.release(pause)

    def within(self, widget: QWidget, point: QPoint) -> QPoint:
        return widget.mapTo(self.window, point)

    def button(self, name: str) -> QPoint:
        keys = (key for key in self.window.findChildren(QAbstractButton) if key.isVisible())
        key = next(key for key in keys if (key.text() or key.accessibleName()).startswith(name))
        return self.within(key, key.rect().center())

    def chapter(self, number: int) -> QPoint:
        return self.within(self.window.tabs, self.window.tabs.tabRect(number - 1).center())

    def expect(self, holds: object, what: str) -> None:
        """A recording of clicks that miss must not replace a good one."""
        if not holds:
            raise RuntimeError(f"The tour failed to {what}.")


def drawn_pointer(is_down: bool) -> Image.Image:
    """Its tip is at the centre. It is drawn large and reduced, for smooth edges."""
    image = Image.new("RGBA", (256, 256))
    pen = ImageDraw.Draw(image)
    if is_down:
        pen.ellipse((68, 68, 188, 188), fill=(20, 100, 210, 70))
    corners = [(x, y) for x, y in (128 + 5.6 * _ARROW).tolist()]
    pen.line([*corners, *corners[:2]], fill="white", width=12, joint="curve")
    pen.polygon(corners, fill="black")
    return image.reduce(4)


def drag_a_node(tour: Recorder) -> None:
    canvas, session = tour.window.canvas, tour.window.session
    node = [spot for _, spot in canvas.spots() if spot.key[0] == "node"][9]
    place = tour.within(canvas.viewport(), canvas.mapFromScene(node.rect.center()))
    tour.hold(900)
    tour.press(place)
    tour.move(place + QPoint(40, 0), 12)
    tour.release(600)
    tour.expect("nodes" in session.lesson.differences(session.start), "drag a node")
    tour.click(tour.button("Chebyshev"), 1600)
    tour.expect(session.lesson.parameters()["nodes"] == "chebyshev", "choose Chebyshev's nodes")


def play_newton(tour: Recorder) -> None:
    bar = tour.window.step_bar
    tour.click(tour.chapter(6), 300)
    tour.click(tour.button("Play"), 500)
    tour.expect(bar.is_playing, "play Newton's method")
    while bar.is_playing:
        step = bar.steps
        while bar.is_playing and bar.steps == step:
            QTest.qWait(10)
        tour.hold(550)


def slide_lambda(tour: Recorder) -> None:
    window = tour.window
    tour.click(tour.chapter(5), 200)
    (entry,) = window.lessons.findItems(lesson_named("regularization").title, Qt.MatchFlag.MatchExactly)
    tour.click(tour.within(window.lessons.viewport(), window.lessons.visualItemRect(entry).center()), 500)
    tour.expect(window.session.lesson.id == "regularization", "open the lesson on regularization")
    assert window.side_panel.form
    slider = window.side_panel.form.fields["lam"].findChild(Slider)
    assert slider

    def along(share: float) -> QPoint:
        return tour.within(slider, QPoint(round(share * slider.width()), slider.height() // 2))

    tour.press(along(slider.value() / slider.maximum()))
    for share, frames in ((0.35, 10), (0.85, 14), (0.58, 8)):
        tour.move(along(share), frames)
        tour.durations[-1] = 400
    tour.release(1800)
    tour.expect(window.session.lesson.differences(window.session.start) == ["lam"], "slide λ")


def save_tour() -> None:
    with opened() as window:
        tour = Recorder(window)
        for act in (drag_a_node, play_newton, slide_lambda):
            act(tour)
    # With one palette for all frames, what does not move is stored once.
    sample = Image.fromarray(np.vstack([np.asarray(frame) for frame in tour.frames[::8]]))
    palette = palette_for(sample)
    first, *others = (in_palette(frame, palette) for frame in tour.frames)
    first.save(PICTURES / "tour.gif", save_all=True, append_images=others, duration=tour.durations, loop=0)


if __name__ == "__main__":
    main()
