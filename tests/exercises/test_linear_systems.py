"""Exercises as books print them. The answers were worked out apart from the program."""

from fractions import Fraction

import numpy as np
import pytest

from explorer import compute
from explorer.numerics.errors import InputError

FOUR = "2x₁ − x₂ + 3x₃ + x₄ = 1,\n4x₁ + x₂ − 2x₄ = −4,\n−2x₁ + 4x₂ + x₃ = −8,\n3x₂ − x₃ + 5x₄ = 10."
TINY = {"A": "E1: 0.002100x + 47.35y = 47.37\nE2: 6.118x - 3.274y = 57.91", "arithmetic": 4}
AUGMENTED = r"\left[\begin{array}{rrr|r} 4 & -12 & 40 & 7 \\ 3 & 2 & -1 & 5 \\ -2 & 7 & 3 & -4 \end{array}\right]"
DEFINITE = r"A = \begin{pmatrix} 9 & -3 & 6 \\ -3 & 5 & 0 \\ 6 & 0 & 12 \end{pmatrix}"
FIN = "−T_{i−1} + 2.25T_i − T_{i+1} = 5, i = 1, …, 6, with T_0 = 100 and T_7 = 40"
NUMPY = "A = np.array([[3., -1., 0.5],\n              [2., 4., -6.],\n              [0., -2.5, 1.]])"
GUESS = {"A": "2u + 3v = 5, 4.001u + 6v = 10.001", "x_approx": "(u, v) = (−0.5, 2)", "p": "inf"}
RULE = {"A": r"a_{ij} = 1/(i + j + 1), \quad 1 \le i, j \le 4", "b": "b = [1, 1, 1, 1]^t", "p": "inf"}
CIRCUIT = "5I1 + 10(I1 − I2) + 20(I1 − I3) = V\n30I2 + 15(I2 − I3) = 10(I1 − I2)\n20(I3 − I1) + 15(I3 − I2) = −6"
EXERCISES = [
    ("elimination", {"A": FOUR, "pivoting": "none"}, {"x": [0.6076923, -1.3538462, -1.3692308, 2.5384615]}),
    ("elimination", TINY | {"pivoting": "none"}, {"x": [9.524, 1]}),
    ("elimination", TINY, {"x": [10, 1]}),
    (
        "elimination",
        {"A": AUGMENTED, "pivoting": "scaled"},
        {"P": np.eye(3)[[1, 2, 0]], "x": [1.710387, -0.07482394, -0.01848592]},
    ),
    ("elimination", {"A": "A = [1 3 -2; 4 2 1; -2 5 6]", "b": "b = [9; 7; 2]"}, {"det": -119, "x": [1, 2, -1]}),
    ("cholesky", {"A": DEFINITE, "b": r"\mathbf{b} = (3, 7, -2)^T"}, {"x": [1.952381, 2.571429, -1.142857]}),
    ("tridiagonal", {"A": FIN}, {"x": [69.33379, 51.00102, 40.4185, 34.94061, 33.19788, 34.75461]}),
    ("tridiagonal", {"A": "u_{i-1} - 2u_i + u_{i+1} = 6i, i = 1, 2, ..., 3, u_0 = 0, u_4 = 64"}, {"x": [1, 8, 27]}),
    ("norms", {"A": NUMPY}, {"matrix_norm": 7.800486, "frobenius": 8.573214}),
    ("conditioning", {"A": NUMPY, "p": 1}, {"condition": 8.283582}),
    ("conditioning", GUESS, {"residual": 0.0015, "change_of_b": 1.49985e-4, "error": 1.5, "condition": 30003}),
    ("conditioning", RULE, {"condition": 211470, "x": [-60, 420, -840, 504]}),
    ("elimination", {"A": CIRCUIT + "\nwith V = 24", "pivoting": "none"}, {"x": [1.189286, 0.4017857, 0.6803571]}),
    ("elimination", {"A": "x - (y - 2(x + 1))/2 = 2; -(x - y) = 1"}, {"x": [1, 2]}),
]


@pytest.mark.parametrize(("lesson", "given", "answers"), EXERCISES)
def test_exercise(lesson, given, answers):
    values = compute(lesson, **given)["values"]
    for name, answer in answers.items():
        np.testing.assert_allclose(np.vectorize(lambda v: float(Fraction(str(v))))(values[name]), answer, rtol=1e-6)


@pytest.mark.parametrize(
    ("given", "advice"),
    [
        ({"A": "x(x + y) = 1; x - y = 0"}, "one unknown"),
        ({"A": "x + y = 1; x - y = 0 with V = 2"}, "No equation has V"),
        ({"A": "u_{i-1} - u_i = 1, i = 1, 3, …, 7"}, "steps of 1"),
        (GUESS | {"x_approx": "(v, u) = (2, 1)"}, "order u, v"),
    ],
)
def test_what_would_be_misread_is_refused(given, advice):
    with pytest.raises(InputError, match=advice):
        compute("conditioning", **given)
