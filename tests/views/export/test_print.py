"""Figures and handouts, as other programs read them."""

import base64
import io
import re
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from fontTools.ttLib import TTFont

import explorer
from explorer.cli import main
from explorer.lessons import lesson_named
from explorer.model.cards import QuestionCard, TextCard
from explorer.model.figure import FigureOptions, read_limits
from explorer.model.marks import Graph, Handles, Role
from explorer.model.panels import Axis, Column, Plot, Table
from explorer.model.scene import Scene, below
from explorer.model.snapshot import Snapshot
from explorer.views.export.drawing import Picture, figure_image
from explorer.views.export.formats import save_handout
from explorer.views.export.layout import laid_out
from explorer.views.paint.sheet import Style
from explorer.views.style.theme import LIGHT
from tests.driving import CONTROL, coloured, pixels_of

AWKWARD = "</text><b>& =1+1 x_%"
SLIDE = Snapshot(lesson_named("runge")())
pytestmark = pytest.mark.usefixtures("qapp")


def poppler(*words):
    if not shutil.which(words[0]):
        pytest.skip("needs poppler-utils")
    return subprocess.run(words, capture_output=True, text=True, check=True).stdout


def drawn(layout, **options):
    return pixels_of(figure_image(Picture(SLIDE, Scene(layout, "")), FigureOptions((3.4, 2.6), **options)))


def parts(layout, **options):
    return laid_out(Scene(layout, ""), SLIDE, (), FigureOptions(**options), Style(LIGHT, live=False))


def test_a_pdf_has_real_text_in_embedded_fonts(tmp_path):
    path = tmp_path / "roots.pdf"
    labels = ["--xlabel", "Time $t$ in s", "--ylabel", r"$\frac{w}{q}$ офис", "--title", AWKWARD]
    assert main(["figure", "roots", "--xlim", "-7,5", "--values", *labels, "-o", str(path)]) == 0
    text = poppler("pdftotext", "-raw", path, "-")
    assert all(words in text for words in ("Time t in s", "офис", AWKWARD, "−6", "2.0945514", "Root: "))
    assert re.search(r"w\s*q", text)
    fonts = poppler("pdffonts", path).splitlines()[2:]
    assert fonts and all(line.split()[-5] == line.split()[-3] == "yes" for line in fonts)


def test_an_svg_has_real_text_and_carries_its_letters(tmp_path):
    path = explorer.figure("runge", tmp_path / "a.svg", panel=1, title=AWKWARD + "\x07", xlabel="$t$", ylabel="Höhe")
    root = ElementTree.parse(path).getroot()
    texts = ["".join(text.itertext()).strip() for text in root.iterfind(".//{*}text")]
    assert {AWKWARD, "t", "Höhe"} <= set(texts) and root.find(".//{*}b") is None
    fonts = [
        TTFont(io.BytesIO(base64.b64decode(data))) for data in re.findall("base64,([^)]+)", path.read_text("utf-8"))
    ]
    assert set("".join(texts)) <= {chr(code) for font in fonts for code in font.getBestCmap()}


def test_a_journal_column_is_legible_and_says_what_it_leaves_out(tmp_path, capsys):
    path = tmp_path / "small.pdf"
    assert main(["figure", "runge", "--size", "3.4x2.6in", "-o", str(path)]) == 0
    assert "No room for panel" in capsys.readouterr().err
    heights = re.findall(
        r'yMin="([\d.]+)" xMax="[\d.]+" yMax="([\d.]+)">−?\d+\.\d<', poppler("pdftotext", "-bbox", path, "-")
    )
    assert heights and min(float(bottom) - float(top) for top, bottom in heights) >= 7
    assert main(["figure", "runge", "--size", "3.4x2.6in", "--all-panels", "-o", str(path)]) == 0
    assert not capsys.readouterr().err


def test_a_small_figure_states_its_problem_unless_told_not_to(tmp_path):
    word = max(re.findall("[a-z]+", explorer.compute("substitution")["statement"]), key=len)
    for statement in (None, False):
        path = explorer.figure("substitution", tmp_path / "a.pdf", figsize="3.4x2.6in", statement=statement)
        assert (word in poppler("pdftotext", path, "-")) == (statement is None)


def test_handles_are_drawn_on_request_and_data_always():
    def shows(is_data, **options):
        plot = Plot([Handles("end", [0], [0], dict, Role.ERROR, is_data=is_data)])
        return coloured(drawn(plot, **options), LIGHT.of(Role.ERROR)).any()

    assert (shows(False), shows(False, handles=True), shows(True)) == (False, True, True)


def test_in_grey_each_data_point_stands_apart_from_its_curve():
    from scipy.ndimage import label

    x = np.linspace(0, 1, 49)
    plot = Plot([Graph(np.zeros_like, domain=(0, 1)), Handles("point", x, 0 * x, dict, is_data=True)])
    dark = drawn(plot, theme="print", dpi=600).max(axis=2) < 60
    row = dark.sum(axis=1).argmax()
    assert label(dark[row + 7])[1] >= 49  # Just beyond the curve's own width.


def test_limits_are_data_units_and_linked_axes_follow():
    x, y = Axis("$x$", link="x"), Axis("error", log=True)
    layout = below(Plot([Graph(np.exp)], x, y), Plot([Graph(np.square)], x))
    first, second = (viewing.ranges for panel, _, viewing in parts(layout, xlim=(2, 3), ylim=(1e-8, 100)).parts[-2:])
    assert first == ((2, 3), (-8, 2)) and second[0] == (2, 3) and second[1] == pytest.approx((4, 9), abs=0.5)
    with pytest.raises(explorer.InputError, match="logarithmic"):
        parts(layout, ylim=(0, 1))


@pytest.mark.parametrize(
    "given", ["-0.5,1.5", "-0,5; 1,5", "-0,5, 1,5", "[-1/2 3/2]", (-0.5, "3/2"), np.array([-0.5, 1.5])]
)
def test_limits_as_people_write_them(given):
    assert read_limits(given, "xlim") == (-0.5, 1.5)


@pytest.mark.parametrize(
    "flags",
    [
        "--xlim 1",
        "--xlim 2,1",
        "--ylim 0,inf",
        "--xlim 1,1.000000000000001",
        "--per-page 7",
        "--paper a3",
        "--paper a4",
    ],
)
def test_a_bad_choice_is_refused_in_one_line(flags, tmp_path, capsys):
    assert main(["figure", "runge", *flags.split(), "-o", str(tmp_path / "a.png")]) == 2
    assert capsys.readouterr().err.count("\n") == 1 and not list(tmp_path.glob("*.png"))


def test_a_table_that_is_cut_says_so():
    table = Table("t", [Column("k")], [[k] for k in range(500)])
    assert re.fullmatch(r"Panel 1: rows 1 to \d\d of 500\.", parts(table).omissions)


@pytest.mark.parametrize(("paper", "per_page", "pages"), [("A4", 3, 2), ("letter", 6, 1)])
def test_a_handout_is_numbered_and_owns_up_to_missing_rows(paper, per_page, pages, tmp_path):
    bisection = lesson_named("roots")(method="bisection", a=0, b=4, tol=1e-12)
    cards = TextCard(text="Halving is sure"), QuestionCard(question="How many steps?", answer="About forty")
    lecture = (*(Snapshot(card, notes="Private") for card in cards), Snapshot(bisection), SLIDE)
    path = save_handout(lecture, tmp_path / "h.pdf", FigureOptions(paper=paper.lower(), per_page=per_page))
    about, text = poppler("pdfinfo", path), " ".join(poppler("pdftotext", "-raw", path, "-").split())
    assert f"({paper})" in about and re.search(rf"Pages: +{pages}\n", about)
    assert re.findall(r"Slide (\d)", text) == list("1234") and f"Page {pages} of {pages}" in text
    assert "Halving is sure" in text and "About forty" in text and "Private" not in text
    assert re.search(r"Rows \d+ to \d+ of \d\d|a table of \d\d rows", text)


def test_a_figure_shows_the_panel_that_fills_the_slide():
    plot, table = Plot([]), Table("t", [Column("k")], [[1]], title="Only this")
    filled = Snapshot(SLIDE.lesson, filled=1)
    laid = laid_out(Scene(below(plot, table), ""), filled, (), FigureOptions(), Style(LIGHT, live=False))
    assert [panel.title for panel, _, _ in laid.parts if isinstance(panel, Plot | Table)] == ["Only this"]


def test_the_dialogs_take_ranges_labels_and_paper(open_window, tmp_path):
    driver = open_window("runge")
    driver.key("E", CONTROL)
    dialog = driver.window.exporter.dialog
    dialog.choices.entries["xlim"].setText("3")
    assert "two numbers" in dialog.problem.text() and not dialog.save.isEnabled()
    dialog.choices.entries["xlim"].setText("100, 200")
    dialog.choices.entries["xlabel"].setText("Depth")
    dialog.save.click()
    driver.choose_file(tmp_path / "a.pdf")
    assert {"Depth", "200"} <= set(poppler("pdftotext", tmp_path / "a.pdf", "-").split())
    driver.window.add_slide()
    driver.settle()
    driver.window.exporter.export_handout()
    driver.window.exporter.handout_dialog.paper.setCurrentText("Letter")
    driver.window.exporter.handout_dialog.save.click()
    driver.choose_file(tmp_path / "h.pdf")
    assert "(letter)" in poppler("pdfinfo", tmp_path / "h.pdf")
