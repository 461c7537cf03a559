"""What the pictures state, and what they keep back."""

import pytest

import explorer
from explorer.lessons import lesson_named
from explorer.model.marks import Handles
from explorer.model.markup import plain

_CUBIC = "[0 1; 1 3; 2 11; 3 31]"  # x³ + x + 1, which is 19.125 at 2.5.


@pytest.mark.parametrize(
    ("lesson", "given", "words"),
    [
        ("polynomial", {"points": "[0 1/3; pi 2]"}, "(0, 1/3), (π, 2)"),
        ("polynomial", {"f": "e^x", "nodes": "chebyshev(9, 0, 3)"}, "9 Chebyshev nodes in [0, 3]"),
        ("hermite", {"points": "[0 1 0 2; 1 3]"}, "(0, 1, 0, 2), (1, 3)"),
        ("spline", {"f": "x^2", "n": 12, "boundary": "clamped"}, "12 equidistant nodes in [0, 7]"),
        ("spline", {"f": "x^2", "boundary": "clamped"}, "end slopes 0 and 14"),
        ("runge", {"nodes": "-1, 0.5, 2"}, "−1, 0.5, 2"),
    ],
)
def test_the_statement_gives_the_users_data(lesson, given, words):
    assert words in explorer.compute(lesson, **given)["statement"]


@pytest.mark.parametrize(
    ("lesson", "given", "entry"),
    [
        ("polynomial", {"points": _CUBIC, "basis": "lagrange"}, "$p$"),
        ("divided-differences", {"points": _CUBIC, "scheme": "neville"}, "$p$"),
        ("divided-differences", {"points": _CUBIC, "scheme": "horner"}, "$p = q_1$"),
        ("hermite", {"points": "[0 1 1; 3 31 28]", "view": "table"}, "$H$"),
        ("spline", {"points": _CUBIC, "boundary": "not-a-knot", "view": "pieces"}, "not-a-knot"),
        ("runge", {"f": "x^3+x+1+x(x-1)(x-2)(x-3)", "nodes": "0, 1, 2, 3"}, "$p$"),
        ("families", {"points": _CUBIC, "family": "polynomial"}, "polynomial"),
    ],
)
def test_neither_the_first_step_nor_a_hidden_curve_tells_the_value(lesson, given, entry):
    def tells(shown):
        scene = shown.estimate()
        marks = [mark for panel in scene.panels for mark in getattr(panel, "marks", ())]
        heights = [y for mark in marks if isinstance(mark, Handles) for y in mark.y]
        text = plain(scene.sentence) + "".join(value.words for value in scene.values if value.label)
        return "19.125" in text or pytest.approx(19.125) in heights

    whole = lesson_named(lesson)(at=2.5, **given)
    assert tells(whole) and not tells(whole.replace(hidden=[entry]))
    assert not (whole.estimate().steps and tells(whole.replace(step=0)))
