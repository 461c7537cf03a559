"""Exercises on least squares as books print them, with answers that were computed independently."""

from fractions import Fraction

import numpy as np
import pytest

import explorer
from explorer.lessons import lesson_named
from explorer.numerics.errors import InputError

SPRING = "F (N)  | 2    4    6     8     10    12\nℓ (cm) | 7.1  8.4  10.2  11.3  13.1  14.2"
MATLAB = "x = [-1.5 -1 0 0.5 1.5 2 3]';\ny = [6.3 3.9 1.2 0.8 2.1 3.6 8.9]';"
TIDE = "(0, 3.4), (2, 4.3), (4, 3.1), (6, 1.2), (8, 0.6), (10, 1.7), (13, 4.2)"
WAVE = "h(t) = c_1 + c_2\\cos(2\\pi t/P) + c_3\\sin(2\\pi t/P) with P = 12.4"
WEIGHTED = (
    "i   xᵢ   yᵢ     wᵢ\n"
    "1   1    2.9    4\n"
    "2   2    5.2    4\n"
    "3   3    6.8    2\n"
    "4   4    9.5    1\n"
    "5   5    10.4   0.25"
)
DECAY = "t (h):      0      1.5    3      5      8      12\nN (counts): 5,240  3,910  2,875  1,960  1,070  495"
MAMMALS = "mass,rate\n0.025,0.21\n0.31,1.5\n2.4,6.3\n14,25\n68,79\n450,340"
HEIGHTS = "h1 = 112.4\nh2 = 187.9\nh3 = 240.3\nh2 − h1 = 74.8\nh3 − h1 = 128.6\nh3 − h2 = 51.9"
TALL = "A = \\begin{bmatrix} 2 & 1 \\\\ 4 & -1 \\\\ -2 & 3 \\\\ 1 & 2 \\end{bmatrix}"
SIDE = "b = \\begin{bmatrix} 3 \\\\ 1 \\\\ 4 \\\\ 5 \\end{bmatrix}"
DRAWN = "    ⎡ 1   2  3 ⎤\nA = ⎢ 2  −1  1 ⎥\n    ⎢ 0   3  3 ⎥\n    ⎣ 4   1  5 ⎦"
DRAG = "v = np.array([40, 55, 70, 85, 100, 120])\nD = np.array([1.21e3, 985, 1.01e3, 1165, 1.42e3, 1.89e3])"
EXERCISES = [
    (
        "fit",
        {"points": SPRING, "at": 9},
        {"coefficients": [5.646666666666669, 0.7242857142857145], "value": 12.165238095238099},
    ),
    (
        "fit",
        {"points": MATLAB, "degree": 2},
        {"coefficients": [1.1830357142857146, -1.4136160714285717, 1.3269345238095243], "rmse": 0.033771566553581635},
    ),
    (
        "fit",
        {"points": MATLAB, "degree": 3},
        {
            "coefficients": [1.1879526927702788, -1.417671165753486, 1.3227805247449786, 0.001808543810414509],
            "rmse": 0.03351056654307883,
        },
    ),
    (
        "fit",
        {"points": TIDE, "basis": WAVE},
        {"coefficients": [2.4200648678535366, 1.2703921129384879, 1.3496859211784842]},
    ),
    (
        "fit",
        {"points": WEIGHTED},
        {"coefficients": [0.9418943533697616, 2.043169398907104], "residual_squared": 0.5863752276867045},
    ),
    (
        "fit",
        {"points": DECAY, "model": "exponential"},
        {"coefficients": [5228.220043195815, -0.19698671706983306], "half_life": 3.5187508623447954},
    ),
    ("fit", {"points": MAMMALS, "model": "power", "at": 30}, {"value": 43.786578544252684}),
    ("solvers", {"A": HEIGHTS}, {"x_exact": [112.4, 187.85, 240.35], "least_residual_norm": 1.1}),
    (
        "qr",
        {"A": TALL, "b": SIDE, "pivoting": False},
        {
            "R": [[-4.999999999999999, 1.2000000000000002], [0.0, 3.682390527904394]],
            "x_basic": [0.7345132743362838, 1.8938053097345136],
        },
    ),
    ("svd", {"A": DRAWN}, {"singular_values": [8.1556205874921, 3.6723089239434, 0.0], "rank": 2}),
    (
        "qr",
        {"A": DRAWN, "b": "b = (2, −1, 4, 3)ᵀ"},
        {"x_min_norm": [-0.19175027870680045, 0.717948717948718, 0.5261984392419174]},
    ),
    ("fit", {"points": DRAG, "basis": "D = αv² + β/v²"}, {"coefficients": [0.12544883538214602, 1685029.5898501838]}),
]


@pytest.mark.parametrize(("lesson", "given", "answers"), EXERCISES)
def test_an_exercise_as_printed(lesson, given, answers):
    values = explorer.compute(lesson, **given)["values"]
    for name, answer in answers.items():
        np.testing.assert_allclose(
            np.vectorize(lambda entry: float(Fraction(entry)))(np.array(values[name], object)),
            answer,
            rtol=1e-9,
            atol=1e-12,
        )


def test_qr_without_pivoting_keeps_the_columns_and_still_finds_the_rank():
    A, b = np.array([[1.0, 2, 5], [2, 4, -7], [2, 4, 1], [0, 0, 3]]), [1, 2, 3, 4]
    values = explorer.compute("qr", A=A, b=b, pivoting=False, view="factors")["values"]
    np.testing.assert_allclose(np.array(values["Q"]) @ values["R"], A, atol=1e-13)
    np.testing.assert_allclose(values["x_min_norm"], np.linalg.pinv(A) @ b)
    assert values["rank"] == 2


def test_a_subtracted_term_keeps_the_sign_of_its_coefficient():
    values = explorer.compute("fit", points="[0 5; 1 3; 2 1]", basis="s = a₀ − a₁F")["values"]
    assert values["coefficients"] == pytest.approx([5, 2])


@pytest.mark.parametrize("model", ["y = a + b^2 x", "y = a e^(bx)", "y = a + b x + x^2", "y = a + a x"])
def test_a_model_that_is_no_sum_of_free_multiples_is_refused(model):
    with pytest.raises(InputError):
        lesson_named("fit")(basis=model)


def test_weights_are_not_cut_in_silence():
    lesson = lesson_named("fit")(weights="[1 1 5 1 1]")
    for points in ("[0 1]", "[0 1; 1 3]", "[0 1; 1 3; 2 2]"):
        lesson = lesson.replace(points=points)
        assert any("Check the weights" in notice.text for notice in lesson.evaluate().notices)


def test_a_plain_column_w_is_not_taken_for_weights():
    values = explorer.compute("fit", points="x y w\n0 0 -1\n1 1 7\n2 1 2", degree=1)["values"]
    assert values["coefficients"] == pytest.approx([1 / 6, 1 / 2])
