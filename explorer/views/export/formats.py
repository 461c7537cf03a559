"""The bytes of a figure in each format. Long exports yield their progress, so that the window can stay live."""

import io
from collections.abc import Callable, Generator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QImage, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from explorer.files.atomic import write_atomically
from explorer.files.figures import png_with_state, svg_with_state, xmp_packet
from explorer.model.figure import FigureOptions
from explorer.model.lecture import Lecture, name_of
from explorer.model.lesson import Lesson
from explorer.model.markup import plain, verbatim
from explorer.model.panels import Prose
from explorer.model.scene import Scene
from explorer.model.snapshot import Snapshot
from explorer.numerics.errors import InputError
from explorer.views.export.drawing import Picture, figure_image, omissions, paint_figure
from explorer.views.export.handout import pages_of, paint_slide
from explorer.views.paint.lettering import with_text
from explorer.views.widgets.application import application

FORMATS = ("png", "svg", "pdf", "gif")
_VECTOR_DPI = 288
_MOST_FRAMES, _WIDEST_FRAME = 120, 1600
_FRAME_MS, _SHORTEST_FRAME_MS, _LOOP_MS = 1100, 200, 25_000

Wanted = tuple[float, Callable[[], object]]
"""The finished share of an export, and slow work whose result it must be sent next. Any thread may do that work."""
Export = Generator[Wanted, Any, bytes]
Saving = Generator[Wanted, Any, None]


def save_figure(
    snapshot: Snapshot, path: Path, options: FigureOptions | None = None, tell: Callable[[str], object] | None = None
) -> Path:
    """`tell` hears what the figure had no room for."""
    application()
    picture, options = Picture.of(snapshot), options or FigureOptions()
    _finished(saving(path, figure_export(picture, format_of(path), options)), path)
    if tell and not options.is_on_paper and (omitted := omissions(picture, options)):
        tell(omitted)
    return path


def save_handout(lecture: Lecture, path: Path, options: FigureOptions) -> Path:
    application()
    return _finished(saving(path, handout_export(lecture, options)), path)


def _finished(steps: Saving, path: Path) -> Path:
    result = None
    while True:
        try:
            _, compute = steps.send(result)
        except StopIteration:
            return path
        result = compute()


def saving(path: Path, export: Export) -> Saving:
    content = yield from export
    yield 1, partial(write_atomically, path, content)


def finished_export(content: bytes) -> Export:
    yield from ()
    return content


def format_of(path: Path) -> str:
    if (suffix := path.suffix.lower()[1:]) not in FORMATS:
        raise InputError(f"End the name {path.name} in .png, .svg, .pdf or .gif.")
    return suffix


def figure_export(picture: Picture, kind: str, options: FigureOptions) -> Export:
    if options.is_on_paper and kind != "pdf":
        raise InputError("The paper and the slides on a page are for a handout; end the name in .pdf.")
    if options.is_on_paper:
        return (yield from _pdf([lambda: picture], (picture.snapshot,), options, is_handout=True))
    if kind == "gif":
        return (yield from _gif(picture, options))
    if kind == "pdf":
        return (yield from _pdf([lambda: picture], (picture.snapshot,), options))
    if kind == "svg":
        pack = partial(svg_with_state, _svg(picture, options), (picture.snapshot,))
    else:
        pack = partial(reopening_png, figure_image(picture, options), picture.snapshot)
    content: bytes = yield 0.5, pack
    return content


def reopening_png(image: QImage, snapshot: Snapshot) -> bytes:
    return png_with_state(png_bytes(image), (snapshot,))


def handout_export(lecture: Lecture, options: FigureOptions) -> Export:
    if not lecture:
        raise InputError("The lecture has no slides yet; add one first.")
    if options.changes_axes or options.title is not None:
        raise InputError("Ranges, labels and a title are for one picture; choose it with --slide N.")
    pictures: list[Callable[[], Picture]] = [
        partial(Picture.of, _played(slide))
        if isinstance(slide, Snapshot)
        else partial(_placeholder, slide.reason, verbatim(name_of(slide)))
        for slide in lecture
    ]
    return _pdf(pictures, lecture, options, is_handout=True)


def _played(slide: Snapshot) -> Snapshot:
    """A slide that waits at its first step has little on it, so paper gets the finished run."""
    return replace(slide, lesson=slide.lesson.replace(step=None)) if slide.lesson.step == 0 else slide


class _Missing(Lesson):
    """Stands in a handout for a slide that cannot be shown, so that the pages keep their numbers."""

    title = ""

    def scene(self) -> Scene:
        return Scene(Prose(""), "")


def _placeholder(reason: str, caption: str) -> Picture:
    scene = replace(_Missing().scene(), sentence=verbatim(f"This slide cannot be shown: {reason}"))
    return Picture(Snapshot(_Missing(), caption=caption), scene)


def png_bytes(image: QImage) -> bytes:
    buffer = _buffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def _buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    return buffer


def _svg(picture: Picture, options: FigureOptions) -> bytes:
    # The default profile writes no clip paths.
    buffer, generator = _buffer(), QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
    size = (QSizeF(*options.inches) * _VECTOR_DPI).toSize()
    generator.setOutputDevice(buffer)
    generator.setResolution(_VECTOR_DPI)
    generator.setSize(size)
    generator.setViewBox(QRectF(0, 0, size.width(), size.height()))
    generator.setTitle(_printable(name_of(picture.snapshot)))
    generator.setDescription(_printable(plain(picture.scene.sentence)))
    with QPainter(generator) as painter:
        paint_figure(painter, size.width(), picture, options, vector=True)
    return with_text(bytes(buffer.data().data()))


def _printable(text: str) -> str:
    """XML has no way to write a control character."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _pdf(
    pictures: list[Callable[[], Picture]], lecture: Lecture, options: FigureOptions, is_handout: bool = False
) -> Export:
    pages = pages_of(options)
    state = yield 0, partial(xmp_packet, lecture)
    buffer = _buffer()
    writer = QPdfWriter(buffer)
    writer.setResolution(_VECTOR_DPI)
    # A PDF page is measured in whole points.
    points = QSizeF(*(round(72 * side) for side in pages.size))
    writer.setPageSize(QPageSize(points, QPageSize.Unit.Point, "Figure", QPageSize.SizeMatchPolicy.ExactMatch))
    writer.setPageMargins(QMarginsF())
    writer.setCreator("Numerics Explorer")
    writer.setTitle(name_of(lecture[0]))
    writer.setDocumentXmpMetadata(state)
    with QPainter(writer) as painter:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        for k, compute in enumerate(pictures):
            picture = yield k / len(pictures), compute
            if k and k % len(pages.places) == 0:
                writer.newPage()
            if not is_handout:
                paint_figure(painter, writer.width(), picture, options, vector=True)
                continue
            try:
                paint_slide(painter, _VECTOR_DPI, pages, picture, k, len(pictures))
            except InputError as error:
                raise InputError(f"Slide {k + 1}: {error}") from None
    return bytes(buffer.data().data())


def _gif(picture: Picture, options: FigureOptions) -> Export:
    """One frame a step; of very many steps, an even choice that includes the first and the last."""
    from PIL import Image

    snapshot, steps = picture.snapshot, picture.scene.steps
    if steps is None:
        raise InputError("This picture has no steps to animate; save it as PNG, SVG or PDF.")
    options = replace(options, all_panels=True)  # Else panels would come and go.
    count, frames = min(steps.last + 1, _MOST_FRAMES), []
    for k in range(count):
        lesson = snapshot.lesson.replace(step=round(k * steps.last / max(count - 1, 1)))
        frame = yield k / count, partial(Picture.of, replace(snapshot, lesson=lesson, pinned=None))
        frame = replace(frame, ghosts=picture.ghosts)
        image = figure_image(frame, options, min(options.pixels[0], _WIDEST_FRAME)).convertToFormat(
            QImage.Format.Format_RGB888
        )
        colours = Image.frombytes(
            "RGB", (image.width(), image.height()), bytes(image.constBits()), "raw", "RGB", image.bytesPerLine()
        )
        reduce = partial(colours.quantize, 128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
        frames.append((yield k / count, reduce))
    pause = max(min(_FRAME_MS, _LOOP_MS // count), _SHORTEST_FRAME_MS)
    content = io.BytesIO()
    pauses = [pause] * (count - 1) + [2 * _FRAME_MS]
    yield 1, partial(frames[0].save, content, "GIF", save_all=True, append_images=frames[1:], duration=pauses, loop=0)
    return content.getvalue()
