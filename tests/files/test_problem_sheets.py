"""A slide's challenge is data, and is read as such."""

import json

import pytest

from explorer.cli import main
from explorer.files.lectures import FORMAT, lecture_bytes, lecture_from
from explorer.model.lecture import KeptSlide
from explorer.model.result import slide_result

OWN = {"value": "value", "comparison": "<", "target": 0.34, "free": ["panels"]}
SQUARE = {"f": "x^2", "a": 0, "b": 1, "rule": "trapezoid", "panels": 1}


def sheet(challenge, lesson="composite", parameters=SQUARE):
    slide = {"lesson": lesson, "parameters": parameters, "challenge": challenge}
    return json.dumps({"format": FORMAT, "version": 2, "slides": [slide]}).encode()


@pytest.mark.parametrize(
    "changes",
    [
        {"value": 3},
        {"comparison": "__lt__"},
        {"comparison": ["<"]},
        {"target": None},
        {"target": float("nan")},
        {"target": "__import__('os')"},
        {"within": 0.1},
        {"comparison": "=", "within": -1},
        {"comparison": "is"},
        {"free": []},
        {"free": "panels"},
        {"free": ["panels f"]},
        {"text": "x" * 301},
        {"estimate": "no"},
        {"id": "eleven-nodes"},
        {"keep": {}},
    ],
)
def test_a_bad_one_is_named_and_saved_as_it_came(changes):
    lecture = lecture_from(content := sheet(OWN | changes))
    assert isinstance(lecture[0], KeptSlide)
    assert "challenge" in lecture[0].reason
    assert json.dumps(json.loads(lecture_bytes(lecture))).encode() == content


def test_a_built_in_one_cannot_start_from_another_problem():
    assert "another value of f" in lecture_from(sheet({"id": "eleven-nodes"}, "runge", {"f": "0"}))[0].reason


def test_an_unknown_value_is_reported():
    notices = slide_result(lecture_from(sheet(OWN | {"value": "area"}))[0])["notices"]
    assert notices[-1]["text"].startswith("The challenge checks 'area'")


@pytest.mark.parametrize(("changes", "verdict"), [("panels=4", "not met"), ("panels=6", "met"), ("f=0", "not met")])
def test_compute_marks_an_answer(changes, verdict, tmp_path, capsys):
    """The rule gives 1/3 + 1/(6n²)."""
    (path := tmp_path / "sheet.lecture.json").write_bytes(sheet(OWN | {"text": "Come close."}))
    main(["compute", str(path), "--set", changes])
    assert f"challenge {verdict}: Come close." in capsys.readouterr().out
