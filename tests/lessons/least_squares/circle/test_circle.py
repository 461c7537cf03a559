import numpy as np
import pytest
from scipy.optimize import least_squares

from explorer import compute
from explorer.lessons.least_squares.circle.lesson import CircleFit
from tests.copied_code import run_copied


def test_course_example(worked):
    example = worked["5.3"]
    values = compute("circle", "Example 5.3")["values"]
    assert values == compute("circle", "A short arc", points=example["inputs"]["points"])["values"]
    assert values["c"] == pytest.approx([float(c) for c in example["outputs"]["c"]])
    assert values["radius"] ** 2 == pytest.approx(float(example["outputs"]["radius_squared"]))


def test_both_fits_agree_with_scipy():
    x, y = CircleFit().points.array.T
    c = np.linalg.lstsq(np.column_stack([2 * x, 2 * y, x**0]), x**2 + y**2)[0]
    best = least_squares(lambda p: np.hypot(x - p[0], y - p[1]) - p[2], [1, 2, 5], xtol=1e-14, ftol=1e-14).x
    values = compute("circle")["values"]
    assert values["c"] == pytest.approx(c)
    assert [*values["geometric_center"], values["geometric_radius"]] == pytest.approx(best, rel=1e-5)


def test_a_short_arc_shrinks_the_circle():
    assert compute("circle", arc=30)["values"]["radius"] < 0.6
    assert compute("circle", arc=300)["values"]["radius"] == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize(("shift", "scale"), [(1e9, 1), (0, 1e300), (0, 1e-300)])
def test_far_huge_and_tiny_circles(shift, scale):
    values = compute("circle", points=shift + scale * np.array([[5, 0], [3, 4], [-4, 3], [3, -4]]))["values"]
    assert values["radius"] / scale == pytest.approx(5, rel=1e-12)


@pytest.mark.parametrize(
    ("points", "words"),
    [
        ("[0.1 0.3; 0.2 0.6; 0.7 2.1]", "collinear"),
        ("[2000.1 1; 2000.2 2; 2000.3 3]", "collinear"),
        ("[1 0; 1 1; 1 5; 1 7]", "collinear"),
        ("[1 1]", "Too few"),
        ("[1 1; 2 0; 1 1]", "Too few"),
    ],
)
def test_no_circle_is_explained(points, words):
    result = compute("circle", points=points)
    assert result["values"]["center"] is result["values"]["radius"] is None
    assert words in result["notices"][0]["text"]


def test_the_most_points():
    angles = np.linspace(0, 3, 200_000)
    scene = CircleFit(points=np.column_stack([2 * np.cos(angles), 1 + 2 * np.sin(angles)])).evaluate()
    assert next(value.value for value in scene.values if value.name == "radius") == pytest.approx(2)


def test_the_copied_code_finds_the_circle_by_both_fits():
    found = run_copied(CircleFit(points="[4 1; 2 3; 0 1; 2 -1]"))
    for circle in (found["circle"], found["nearest"]):
        assert [*circle.center, circle.radius] == pytest.approx([2, 1, 2])


def test_a_local_minimum_is_not_taken_for_the_least():
    points = [[6, 3], [2, 5], [9, 8], [5, 5], [2, 0]]
    result = compute("circle", points=points)
    assert result["values"]["geometric_radius"] == pytest.approx(14.8144, abs=1e-4)
    assert result["certainty"]["geometric_radius"] == "estimate"
    assert "3.36 is only a local minimum" in result["sentence"]
    assert run_copied(CircleFit(points=points))["nearest"].radius == pytest.approx(14.8144, abs=1e-4)


def test_a_line_can_beat_every_circle():
    result = compute("circle", points="[-3 0; -2 0; 2 0; 3 0; 0 0.1; 0 -0.1]")
    assert result["values"]["geometric_radius"] is None
    assert "straight line" in result["sentence"]
