import math

import numpy as np
import pytest

import explorer
from explorer.lessons import lesson_named
from explorer.numerics import interpolation
from tests.referee.interpolation.curves import scipys

P = [[0, 1], [5, 2], [7, 5], [5.5, 7], [4, 5], [6, 1.5], [11, 1]]
T = np.linspace(0, 1, 41)
CURVES = [
    *({"kind": "spline", "spacing": spacing} for spacing in ("uniform", "chord", "centripetal")),
    {"kind": "bezier"},
    *({"kind": "b-spline", "degree": degree} for degree in (1, 2, 3, 6)),
]
KNOTS = [[0, 0, 0, 0, 2, 2, 2, 5, 5, 5, 5], [-3, -1, 0, 1, 2, 4, 4, 7, 8, 9, 12]]


def values(**given):
    return explorer.compute("curves", **given)["values"]


@pytest.mark.parametrize(
    "given",
    [it | {"closed": closed} for it in CURVES for closed in (False, True)]
    + [{"kind": "b-spline", "knots": knots} for knots in KNOTS],
    ids=str,
)
def test_the_curves_are_scipys(given):
    theirs, _ = scipys(P, **given)
    make = getattr(interpolation, given["kind"].replace("-", "_") + "_curve")
    assert make(P, **{k: v for k, v in given.items() if k != "kind"})(T) == pytest.approx(theirs(T), abs=1e-12)
    scene = lesson_named("curves")(points=P, at=0.37, **given).estimate()
    assert scene.values[0].value == pytest.approx(theirs(0.37), abs=1e-12)


def test_de_casteljaus_rounds_are_midpoints_at_one_half():
    found = explorer.compute("curves", kind="bezier", points="[0 0; 0 8; 8 8; 8 0]", at="1/2")
    assert found["tables"]["rounds"]["rows"] == [[1, 0, 4], [1, 4, 8], [1, 8, 4], [2, 2, 6], [2, 6, 6], [3, 4, 6]]
    assert found["values"]["weights"] == [1 / 8, 3 / 8, 3 / 8, 1 / 8]


@pytest.mark.parametrize(
    ("given", "length"),
    [
        ({"kind": "bezier", "points": "[0 0; 1/2 0; 1 1]"}, math.sqrt(5) / 2 + math.asinh(2) / 4),  # y = x²
        ({"kind": "bezier", "points": "[0 0; 1 1; 0 1; 1 0]"}, 2 * math.sqrt(2) - 1),  # With a cusp.
        ({"points": "[0 0; 3 4; 9 12]"}, 15),
        ({"points": "[0 0; 3e-200 4e-200]"}, 5e-200),
        ({"kind": "b-spline", "degree": 1, "closed": True, "points": "[0 0; 3 0; 3 4]"}, 12),
    ],
)
def test_the_length_is_proven(given, length):
    found = explorer.compute("curves", **given)
    assert found["values"]["length"] == pytest.approx(length, rel=1e-8, abs=0)
    assert found["certainty"] == {"length": "proven", "crossings": "estimate"}


def test_equal_steps_tie_loops_that_chord_lengths_do_not():
    found = explorer.compute("curves", "Equal steps")
    assert found["values"]["crossings"] == 4
    assert "the polygon has none" in found["sentence"]
    assert values(preset="Equal steps", spacing="chord")["crossings"] == 0


@pytest.mark.parametrize(
    ("points", "count"),
    [
        ("[0 0; 2 2; 2 0; 0 2]", 1),
        ("[0 0; 1 0; 1 1; 0 1]", 0),
        ("[0 10; 6 -8; -9 3; 9 3; -6 -8]", 5),
        ("[0 0; 1 3]", 0),
    ],
)
def test_the_crossings_of_closed_polygons(points, count):
    assert values(kind="b-spline", degree=1, closed=True, points=points)["crossings"] == count


def test_a_triple_knot_reaches_a_control_point():
    assert values(preset="A triple knot", at=0.4)["point"] == [4, 0]


@pytest.mark.parametrize(
    ("given", "same", "said"),
    [
        ({"points": [*P, P[0]], "closed": True}, {"points": P, "closed": True}, "repeats the first"),
        ({"points": [*P[:3], *P[2:]]}, {"points": P}, "point 4"),
        ({"points": P[:3], "kind": "b-spline"}, {"points": P[:3], "kind": "bezier"}, "allow degree 2"),
        ({"points": P, "knots": "0 1 2"}, {"points": P, "kind": "b-spline"}, "need 11 knots, not 3"),
    ],
)
def test_what_cannot_be_used_as_given_is_said(given, same, said):
    found = explorer.compute("curves", **given)
    assert found["values"]["point"] == pytest.approx(values(**same)["point"])
    assert said in found["notices"][0]["text"]


@pytest.mark.parametrize(
    ("knots", "said"),
    [("0 0 0 0 3 2 4 5 5 5 5", "rising"), ("0 0 0 1 1 1 1 1 2 2 2", "differ"), ("0 0 0 0 0 1 2 3 3 3 3", "at most")],
)
def test_bad_knots_are_refused(knots, said):
    with pytest.raises(explorer.InputError, match=said):
        values(points=P, knots=knots)


def test_the_library_refuses_what_is_no_curve():
    for call in (
        lambda: interpolation.bezier_curve([[0, 0]]),
        lambda: interpolation.bezier_curve(P)(1.5),
        lambda: interpolation.b_spline_curve(P[:3]),
        lambda: interpolation.b_spline_curve(P, knots=[0, 1]),
    ):
        with pytest.raises(explorer.InputError, match="Give"):
            call()


def test_a_click_near_an_edge_goes_into_it():
    lesson = lesson_named("curves")(points="[0 0; 4 0; 4 4]")
    add = lesson.estimate().panels[0].add
    assert add(2, 0.2)["points"].data()[1] == [2, 0.2]
    assert add(0, 4)["points"].data()[3] == [0, 4]
