import math

import numpy as np
import pytest
from scipy.signal import resample

from explorer.lessons.interpolation.families.lesson import Families
from explorer.model.result import result
from tests.copied_code import run_copied


def values(**given):
    return result(Families(**given))["values"]


@pytest.mark.parametrize(
    ("preset", "expected"),
    [("Example 2.2", 1 / 2), ("Example 2.4", 8 * 4**-1.5 + 2**1.5), ("An unattainable point", 2)],
)
def test_presets_recover_their_functions(preset, expected):
    assert result(Families.preset(preset))["values"]["value"] == pytest.approx(expected, rel=1e-12)


def test_example_2_1_is_the_polynomial():
    lesson = Families.preset("Example 2.1")
    assert result(lesson)["values"]["value"] == pytest.approx(np.polyval(np.polyfit(*lesson.points.array.T, 4), -1))


def test_example_2_3_is_the_courses_complex_sum_shifted():
    x, y = Families().points.array.T
    k = np.arange(5) - 2
    a = np.linalg.solve(np.exp(1j * np.outer(x, k)), y)
    found = result(Families.preset("Example 2.3"))
    assert found["values"]["value"] == pytest.approx((a @ np.exp(7j * k)).real)
    assert found["tables"]["parameters"]["rows"][1][1:] == pytest.approx([2 * a[3].real, -2 * a[3].imag])


@pytest.mark.parametrize("n", [1, 2, 5, 8])
def test_equal_angles_give_the_fourier_interpolant(n):
    y = np.random.default_rng(n).normal(size=n)
    found = values(points=np.column_stack([np.arange(n), y]), period=n, at=0.25)
    assert found["value"] == pytest.approx(resample(y, 4 * n)[1])


def test_one_angle_with_two_values_has_no_interpolant():
    assert result(Families.preset("One angle"))["values"]["value"] is None
    assert values(points="[0 1; 2pi 1]", at=1)["value"] == pytest.approx(1)


@pytest.mark.parametrize(
    ("points", "m", "status", "poles", "lost"),
    [
        ("[0 1; 1 3; 3 2]", None, "pole", [0.6], []),  # (9x − 3)/(5x − 3)
        ("[0 1; 1 2; 2 2]", None, "unattainable", [], [1]),
        ("[-1 1; 1 1; 2 1/4]", 2, "pole", [0], []),
        ("[0 0; 1 0; 2 0]", None, "found", [], []),
        ("[0 0; 1 1; 2 3]", 2, "unattainable", [], [2, 3]),
        ("[1 1; 2 1/2; 3 1/3; 4 1/4]", None, "found", [0], []),
    ],
)
def test_rational_trouble_is_named(points, m, status, poles, lost):
    found = values(family="rational", points=points, m=m)
    assert (found["status"], found["unattainable"]) == (status, lost)
    assert found["poles"] == pytest.approx(poles)


def test_there_is_no_value_at_a_pole():
    assert values(family="rational", points="[0 1; 1 3; 3 2]", at=0.6)["value"] is None


@pytest.mark.parametrize(
    ("f", "x"),
    [
        (lambda x: 3 * math.exp(-0.7 * x), [0, 2]),
        (lambda x: math.exp(x), [0, 1, 2, 3]),
        (lambda x: 5 - 2 * math.exp(-x), [0, 1, 2]),
        (lambda x: 5 - 2 * math.exp(-x), [0, 0.4, 3]),
        (lambda x: 2 * math.exp(-x) - math.exp(0.3 * x), [3, 0, 0.4, 1.7]),
        (lambda x: math.exp(-2 * x) + math.exp(-x / 3) + math.exp(x / 2), [0, 0.5, 1.2, 2, 3.1, 4]),
        (lambda x: 4, [0, 1, 3, 4]),
    ],
)
def test_sums_of_exponentials_are_recovered(f, x):
    assert values(family="exponential", points=[[t, f(t)] for t in x], at=0.9)["value"] == pytest.approx(f(0.9))


@pytest.mark.parametrize(
    ("points", "words"),
    [
        ("[0 1; 1 -1]", "not positive"),
        ("[0 1; 1 3; 2 2; 3 -1]", "complex"),
        ("[0 1; 1 2; 2 3; 3 4]", "coincide"),
        ("[0 1; 1 2; 2 3]", "coincide"),
        ("[0 0; 1 0; 2 0; 3 1]", "recurrence"),
        ("[0 1; 1 -1; 3 1; 4 2]", "cross zero"),
    ],
)
def test_a_missing_sum_of_exponentials_is_explained(points, words):
    found = result(Families(family="exponential", points=points))
    assert (found["values"]["status"], found["values"]["value"]) == ("none", None)
    assert words in found["sentence"]


@pytest.mark.parametrize("n", [1, 4, 5])
def test_the_complex_form_solves_the_courses_system(n):
    x, y = Families().points.array[:n].T
    k = np.arange(n)
    a = np.linalg.solve(np.exp(1j * np.outer(x, k)), y)
    found = result(Families(points=np.column_stack([x, y]), form="complex", at=0.7))
    assert complex(found["values"]["value"], found["values"]["imaginary"]) == pytest.approx(a @ np.exp(0.7j * k))
    assert [complex(*row[1:]) for row in found["tables"]["parameters"]["rows"]] == pytest.approx(a)


def test_the_denominator_is_drawn_with_its_zero_at_the_unattainable_node():
    """By hand, p = 2x and q = x."""
    _, curve, zeros = Families.preset("An unattainable point").scene().panels[1].marks
    heights = curve.f(np.array([0.0, 1.0, 2.0]))
    assert heights / heights[1] == pytest.approx([0, 1, 2])
    assert list(zeros.x) == [0]


def test_a_degree_that_the_points_no_longer_allow_is_pointed_out():
    """Three points leave room for a constant over a quadratic, and these lie on 1/(1 + x²)."""
    lesson = Families(family="rational", m=4)
    fewer = lesson.replace(points=[[0, 1], [1, 0.5], [2, 0.2]]).replace(at=3)
    assert result(fewer)["values"]["value"] == pytest.approx(0.1)
    assert "at most 2, not 4" in fewer.scene().notices[0].text and not lesson.scene().notices


def test_the_copied_code_finds_a_member_of_each_family_again():
    assert list(run_copied(Families(family="polynomial", points="[1 2; 2 5; 4 17]"))["a"]) == [1, 0, 1]
    found = run_copied(Families(family="rational", points="[0 1/2; 1 2/3; 2 3/4]"))
    assert [list(found[part] / found["q"][-1]) for part in "pq"] == [[1, 1], [2, 1]]
    found = run_copied(Families(points=[[t, 2 + 3 * math.sin(t)] for t in (0, 1, 3)]))
    assert np.allclose([found["a"], found["b"]], [[2, 0], [0, 3]])
    found = run_copied(Families(family="exponential", points="[0 2; 1 5; 2 13; 3 35]"))["found"]
    assert np.allclose(found.rates, np.log([2, 3]))
