"""Exercises on interpolation, as they are printed. The answers were computed without the program."""

import pytest

from explorer import compute
from explorer.lessons import lesson_named
from explorer.numerics.errors import InputError

EXERCISES = [
    (
        "polynomial",
        {"points": "(−2, 7), (0, 1), (1, −2), (4, 13)", "at": 2.5},
        {"value": -0.875, "coefficients": [1, -3.6666666666666665, 0.3333333333333333, 0.3333333333333333]},
    ),
    (
        "divided-differences",
        {
            "points": "T (°C)      0      10     20     30     40\nμ (mPa·s)   1.792  1.307  1.002  0.797  0.653",
            "at": 24,
            "arithmetic": "double",
        },
        {"value": 0.9111024, "coefficients": [1.792, -0.0485, 0.0009, -1.3333333333333333e-05, 1.7083333333333332e-07]},
    ),
    (
        "divided-differences",
        {
            "scheme": "neville",
            "points": "f(2.0) = 0.57672, f(2.3) = 0.53987, f(2.5) = 0.49709, f(2.9) = 0.37543",
            "at": 2.4,
            "arithmetic": "double",
        },
        {"value": 0.5201603703703703},
    ),
    (
        "polynomial",
        {"f": "f(x) = e^{-x}\\sin 2x", "nodes": "x_0 = 0,\\ x_1 = 0.4,\\ x_2 = 0.9", "at": 0.6},
        {
            "value": 0.538355524401566,
            "true_error": 0.0268416287283115,
            "largest_derivative": 5.254495438450975,
            "bound": 0.03152697263070585,
        },
    ),
    (
        "polynomial",
        {"f": "cos θ", "nodes": "θ = 30°, 45°, 60°, 90°", "at": "52°"},
        {"value": 0.6155596918869776, "true_error": 0.00010178343868071888},
    ),
    (
        "runge",
        {"f": "g(t) = t ln t", "a": "1 ≤ t ≤ 4", "nodes": "chebyshev", "n": 5, "at": 2},
        {
            "value": 1.3854042199207646,
            "nodes": [1.0734152255572695, 1.6183221215612904, 2.5, 3.3816778784387096, 3.9265847744427305],
            "node_bound": 0.02373046875,
        },
    ),
    (
        "hermite",
        {
            "points": "Time t (s)   Distance s (m)   Speed v (m/s)\n"
            "0            0                18\n"
            "2            41               23\n"
            "5            116              25",
            "at": 3.5,
        },
        {"value": 77.65100000000001, "slope": 25.502249999999997},
    ),
    (
        "spline",
        {
            "points": "\\begin{tabular}{c|cccc}\n"
            "$x_j$ & 0 & 1 & 2.5 & 4 \\\\ \\hline\n"
            "$y_j$ & 2 & $-1$ & 0.5 & 3\n"
            "\\end{tabular}",
            "at": 1.8,
        },
        {"value": -0.7982302302302298},
    ),
    (
        "spline",
        {"f": "f(x) = x cos πx", "nodes": "x = 0, 1/4, 1/2, 1", "slopes": "S′(0) = 1 and S′(1) = −1", "at": 0.7},
        {"value": -0.41844911444956134, "slope": -2.3692514759173973, "true_error": 0.0069994378448302585},
    ),
    (
        "spline",
        {
            "points": "x = np.linspace(-2, 2, 9)\ny = 1 / (1 + 6*x**2)",
            "boundary": "not-a-knot",
            "compare": "polynomial",
            "at": 1.85,
        },
        {"value": 0.04053904509283821, "rival_value": -0.9673330185220688},
    ),
    (
        "spline",
        {"nodes": "x = np.linspace(-2, 2, 9)", "f": "y = 1 / (1 + 6*x**2)", "boundary": "not-a-knot", "at": 1.85},
        {"value": 0.04053904509283821, "f_value": 0.04643603436266542},
    ),
]


@pytest.mark.parametrize(("lesson", "given", "answers"), EXERCISES)
def test_the_answers(lesson, given, answers):
    values = compute(lesson, **given)["values"]
    for name, answer in answers.items():
        assert values[name] == pytest.approx(answer, rel=1e-9), name


@pytest.mark.parametrize("name", ["polynomial", "divided-differences", "spline", "families"])
def test_only_an_examples_marker_follows_new_points_and_says_so(name):
    lesson, far = lesson_named(name)(), "[100 1; 110 2; 130 0]"
    moved = lesson.replace(points=far)
    assert any("moved to 105" in notice.text for notice in moved.estimate().notices)
    assert moved.replace(points="[10 1; 20 2; 30 0]").at == 15
    assert lesson.replace(at=140).replace(points=far).at == 140


def test_stated_slopes_go_to_their_own_ends():
    spline = lesson_named("spline")(points="[0 1; 1 3; 2 2]")
    assert spline.replace(slopes="f'(2) = 5, f'(0) = -1").slopes.array.tolist() == [-1, 5]
    assert spline.replace(slopes="S'(0) = S'(2) = 3").slopes.array.tolist() == [3, 3]
    with pytest.raises(InputError, match="ends at 0 and 2"):
        spline.replace(slopes="S'(0) = 1, S'(1) = 2")
