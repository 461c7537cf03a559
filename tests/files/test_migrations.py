import json
import math
from pathlib import Path

import pytest

from explorer import cli
from explorer.files.figures import open_saved
from explorer.files.lectures import kept_slides, lecture_bytes, lecture_from
from explorer.model.lecture import name_of
from tests.files.test_lectures import document

VERSION_2 = Path(__file__).parent / "fixtures" / "version-2.lecture.json"


def test_version_2_opens_whole_and_is_written_as_it_came():
    lecture = open_saved(VERSION_2).lecture
    assert [slide.lesson.id for slide in lecture] == ["text", "text", "question", "runge"]
    assert (lecture[2].lesson.step, lecture[3].filled, name_of(lecture[3])) == (0, 0, "p₁₅ for $5")
    given, written = (json.loads(content)["slides"] for content in (VERSION_2.read_bytes(), lecture_bytes(lecture)))
    assert written[3]["parameters"].items() >= given[3]["parameters"].items()
    assert written == [*given[:3], given[3] | {"parameters": written[3]["parameters"]}]


@pytest.mark.parametrize("lesson", ["runge", "fourier"])
def test_a_caption_of_version_1_stays_plain_text(lesson):
    caption = r"From $5 to $6, \$ and \\"
    lecture = lecture_from(document({"lesson": lesson, "caption": caption}))
    assert name_of(lecture[0]) == name_of(lecture_from(lecture_bytes(lecture))[0]) == caption


@pytest.mark.parametrize(
    ("typed", "rewritten", "at_3"),
    [
        ("2E", "2e", 2 * math.e),
        ("y = E^2", "y = e^2", math.e**2),
        ("gamma(x) = X^2", "X^2", 9),
        ("cos(x) = E", "e", math.e),
        ("f(x) = E^X", "f(x) = E^X", math.exp(3)),
    ],
)
def test_a_formula_of_version_1_means_what_it_meant(typed, rewritten, at_3):
    slide = {"lesson": "roots", "parameters": {"f": typed}, "pinned": {"f": typed}}
    (opened,) = lecture_from(document(slide))
    assert opened.lesson.f.text == opened.pinned.f.text == rewritten and opened.lesson.f(3.0) == pytest.approx(at_3)


def test_an_equation_of_version_2_stays_one():
    (slide,) = lecture_from(document({"lesson": "roots", "parameters": {"f": "cos(x) = x"}}, version=2))
    assert slide.lesson.f(3.0) == pytest.approx(math.cos(3) - 3)


def test_a_damaged_card_is_kept():
    slides = [{"text": 5}, {"question": "?", "choices": ["a"]}, {"text": "x" * 2001}, {"lesson": "runge", "filled": 0}]
    lecture = lecture_from(document(*slides, version=2))
    assert len(kept_slides(lecture)) == 4 and json.loads(lecture_bytes(lecture))["slides"] == slides


def test_the_commands_take_cards_and_a_figure_holds_no_notes(qapp, tmp_path, capsys):
    cli.main(["compute", str(VERSION_2), "--json"])
    question = json.loads(capsys.readouterr().out)[2]
    assert question["values"] == {"answer": "C. Near the ends, pₙ swings ever more widely."}
    cli.main(["figure", str(VERSION_2), "--slide", "3", "--size", "400x225px", "-o", str(tmp_path / "q.png")])
    (slide,) = open_saved(tmp_path / "q.png").lecture
    assert slide.lesson == open_saved(VERSION_2).lecture[2].lesson and slide.notes == ""
