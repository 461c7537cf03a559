"""Exercises on roots, as they are printed. The answers were computed without the program."""

import pytest

from explorer import compute
from explorer.lessons import lesson_named
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula

EXERCISES = [
    (
        {"method": "bisection", "f": "f(x) = x³ − 5x² + 2x + 7", "a": "[1, 2.5]"},
        {0: 1.75, 1: 2.125, 2: 1.9375, 3: 1.84375, 4: 1.796875},
        1.83703814322247,
    ),
    (
        {"method": "bisection", "f": "3\\cos x = e^{x/2}", "a": "0 \\le x \\le \\pi/2"},
        {10: 0.9917185793680671},
        0.9916730527502271,
    ),
    (
        {"f": "M = E − e sin E where e = 0.62 and M = 1.15", "x0": "M"},
        {1: 1.9078478725429608, 2: 1.764505558600141, 3: 1.7590546779774316, 4: 1.7590465763446304},
        1.7590465763267205,
    ),
    (
        {
            "method": "regula-falsi",
            "f": "v = \\frac{gm}{c}\\left(1 - e^{-(c/m)t}\\right) where g = 9.81,\\ m = 72,\\ t = 8,\\ v = 38",
            "a": "[10, 20]",
        },
        {0: 15.9027794297507, 1: 15.246516207811672, 2: 15.144019167070299},
        15.125147384226059,
    ),
    (
        {"method": "secant", "f": "f = lambda x: x*np.exp(-x**2) - np.log(x)/4", "x0": 1, "x1": 2},
        {2: 1.7291455922903711, 3: 1.5731208448013851, 4: 1.616397532613565, 5: 1.6132295465561366},
        1.6131448487058064,
    ),
    (
        {"f": "(p + a/v²)(v − b) = RT where a = 3.592, b = 0.04267, R = 0.08206, T = 320, p = 25", "x0": "RT/p"},
        {1: 0.9497680290255853, 2: 0.9483498405870988, 3: 0.9483494986230498},
        0.94834949862303,
    ),
    (
        {"f": "f (x) = x^2 − 2xe^{−2x} + e^{−4x}", "x0": 1},
        {1: 0.6597604683788011, 2: 0.5318717901046216, 3: 0.4766425246063683, 4: 0.45090206822018947},
        0.42630275100686277,
    ),
    (
        {"f": "f (x) = x^2 − 2xe^{−2x} + e^{−4x}", "x0": 1, "multiplicity": 2},
        {1: 0.31952093675760224, 2: 0.4208428729508627, 3: 0.42628900093008204},
        0.42630275100686277,
    ),
    (
        {
            "method": "bisection",
            "f": "1/√f = −2 log₁₀(ε/(3.7D) + 2.51/(Re √f)) where ε = 5 × 10⁻⁵, D = 0.25, Re = 1.5 × 10⁵",
            "a": "0.01 ≤ f ≤ 0.04",
        },
        {5: 0.01796875},
        0.017814632133319207,
    ),
    (
        {
            "method": "regula-falsi",
            "f": "1/√f = −2 log₁₀(ε/(3.7D) + 2.51/(Re √f)) where ε = 5 × 10⁻⁵, D = 0.25, Re = 1.5 × 10⁵",
            "a": "0.01 ≤ f ≤ 0.04",
        },
        {2: 0.01860646962289071},
        0.017814632133319207,
    ),
    (
        {"f": "A = (P/i)[1 − (1 + i)^(−n)] where A = $185,000, P = $1,150 and n = 300", "x0": 0.01, "tol": "10⁻⁸"},
        {1: 0.0017530573953838335},
        0.004688150236231701,
    ),
]


@pytest.mark.parametrize(("given", "iterates", "root"), EXERCISES)
def test_the_iterates_and_the_root(given, iterates, root):
    result = compute("roots", **given)
    rows = result["tables"]["iterates"]["rows"]
    assert {k: rows[k][1] for k in iterates} == pytest.approx(iterates, rel=1e-11)
    assert result["values"]["root"] == pytest.approx(root, rel=1e-8)


@pytest.mark.parametrize(("exercise", "tol", "count"), [(0, "10⁻⁶", 21), (1, "10⁻³", 11)])
def test_the_steps_that_the_bound_asks_for(exercise, tol, count):
    assert compute("roots", **EXERCISES[exercise][0], tol=tol)["values"]["steps_needed"] == count


def test_a_start_in_degrees_is_answered_in_degrees():
    f = "y = x\\tan\\theta - \\frac{g x^2}{2 v_0^2 \\cos^2\\theta} + y_0"
    f += " where v_0 = 24, g = 9.81, y_0 = 1.8, x = 40, y = 3"
    result = compute("roots", method="secant", f=f, x0="20°", x1="30°")
    angles = [row[-1] for row in result["tables"]["iterates"]["rows"][2:5]]
    assert angles == pytest.approx([23.571879433471665, 23.513556584291244, 23.51450195432098])
    assert result["values"]["degrees"] == pytest.approx(23.514501821160223)


@pytest.mark.parametrize(
    ("text", "value"),
    [("A x where A = $185,000", 185000), ("A x where A = £1,234,567.50", 1234567.5), ("A x where A = $1,5$", 1.5)],
)
def test_an_amount_of_money_has_thousands(text, value):
    assert Formula(text)(1.0) == value


@pytest.mark.parametrize(
    ("text", "ends"),
    [("[1,2]", (1, 2)), ("x ∈ (0,5; 1,5)", (0.5, 1.5)), ("1,5", (1.5, 5)), ("(1,5)/(2+1)", (0.5, 5))],
)
def test_an_interval_is_told_from_a_decimal_comma(text, ends):
    lesson = lesson_named("runge")(a=text)
    assert (lesson.a, lesson.b) == ends


def test_a_start_cannot_use_a_letter_without_a_value():
    with pytest.raises(InputError, match="without"):
        compute("roots", f="x - k where k = 2", x0="k + q")
