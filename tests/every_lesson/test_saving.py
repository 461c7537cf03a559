"""Every lesson survives lectures, figures and copied commands, and its vector figures match its PNG."""

import ast
import base64
import os
import re
import shlex
import shutil
import subprocess

import numpy as np
import pytest
from PySide6.QtGui import QImage
from scipy.ndimage import gaussian_filter

from explorer.files.figures import open_saved
from explorer.files.lectures import save_lecture
from explorer.model import transcripts
from explorer.model.figure import FigureOptions
from explorer.model.marks import Image, Zoomed
from explorer.model.panels import Matrices
from explorer.model.result import whole_scene
from explorer.model.snapshot import Snapshot
from explorer.views.export.formats import save_figure
from tests.driving import pixels_of


def test_every_preset_survives_a_lecture_file(kind, tmp_path):
    slides = tuple(Snapshot(kind.preset(name), {0: ((0.1, 2.0), (-3.0, 1e-9))}, kind(), name) for name in kind.presets)
    save_lecture(slides, tmp_path / "all.lecture.json")
    assert open_saved(tmp_path / "all.lecture.json").lecture == slides


def test_every_preset_comes_back_from_its_figure(kind, qapp, tmp_path):
    for k, name in enumerate(kind.presets):
        snapshot = Snapshot(kind.preset(name), caption=name)
        path = tmp_path / f"figure.{('png', 'svg', 'pdf')[k if k < 3 else 0]}"
        save_figure(snapshot, path, FigureOptions((3.4, 2.6), dpi=50, panel=1, theme="print"))
        assert open_saved(path).lecture == (snapshot,)


def test_copied_commands_give_every_preset_again(kind, posix_shell):
    for lesson in map(kind.preset, kind.presets):
        call = ast.parse(transcripts.python_call(lesson), mode="eval").body
        assert kind(**{keyword.arg: ast.literal_eval(keyword.value) for keyword in call.keywords}) == lesson
        words = shlex.split(transcripts.command_line(lesson))
        assert kind(**dict(setting.split("=", 1) for setting in words[3::2])) == lesson


@pytest.mark.skipif(not (shutil.which("rsvg-convert") and shutil.which("pdftoppm")), reason="needs librsvg and poppler")
def test_svg_and_pdf_are_vector_and_match_the_png(kind, qapp, tmp_path):
    for suffix in ("png", "svg", "pdf"):
        save_figure(Snapshot(kind()), tmp_path / f"figure.{suffix}", FigureOptions((8, 5), dpi=100))
    # Unlike a browser, librsvg must be handed the fonts that the file embeds.
    for k, data in enumerate(re.findall(rb"font/ttf;base64,([^)]+)", (tmp_path / "figure.svg").read_bytes())):
        (tmp_path / f"{k}.ttf").write_bytes(base64.b64decode(data))
    fonts = tmp_path / "fonts.conf"
    fonts.write_text(f"<fontconfig><dir>{tmp_path}</dir><cachedir>{tmp_path}/cache</cachedir></fontconfig>")
    convert = ["rsvg-convert", "-w", "800", "-h", "500", "figure.svg", "-o", "svg.png"]
    subprocess.run(convert, cwd=tmp_path, check=True, env=os.environ | {"FONTCONFIG_FILE": str(fonts)})
    subprocess.run(["pdftoppm", "-r", "100", "-png", "-singlefile", "figure.pdf", "pdf"], cwd=tmp_path, check=True)

    def blurred(name):
        return gaussian_filter(sum(pixels_of(QImage(str(tmp_path / name))).transpose(2, 0, 1)) / 3, 2.5)

    png = blurred("figure.png")
    for other in (blurred("svg.png"), blurred("pdf.png")):
        assert np.abs(other - png).mean() < 1.5
        assert np.abs(other - png).max() < 45
    panels = whole_scene(kind()).panels
    marks = [mark for panel in panels for mark in getattr(panel, "marks", ())]
    if not any(isinstance(part, Image | Zoomed | Matrices) for part in panels + marks):
        assert b"<image" not in (tmp_path / "figure.svg").read_bytes()
        assert b"/Subtype /Image" not in (tmp_path / "figure.pdf").read_bytes()
