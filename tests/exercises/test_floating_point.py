"""Exercises as books print them. The answers were worked out apart from the program."""

from fractions import Fraction

import pytest

from explorer import compute
from explorer.lessons import lesson_named
from explorer.numerics.errors import InputError

P = {"x": "p = 10π/√3", "base": 10, "digits": 5}
QUOTIENT = r"\dfrac{\frac{11}{13} - \frac{5}{6}}{2\pi - 6.2}"
QUADRATIC = {"f": "1.003x² − 57.42x + 0.3180 = 0", "arithmetic": 4}
CUBIC = {"f": "f(x) = x^3 - 5.3x^2 + 4.1x + 2.6", "x": "x = 3.87", "arithmetic": "3 chop"}
MATLAB = {"x": ">> x = 3e-8;", "f": ">> y = (1 - cos(x))/x^2", "g": ">> z = 2*sin(x/2)^2/x^2", "arithmetic": "double"}
TERMS = r"a = 0.4371 \times 10^{-2}, b = 0.6825 \times 10^{2}, c = -0.6819 \times 10^{2}"
DROP = {"f": "h = √(R² + d²) − R, where R = 6371 km and d = 12.5 km", "g": "h = d²/(√(R² + d²) + R)"}
EXERCISES = [
    (
        "number-line",
        {"base": "β = 2", "digits": "p = 4", "emin": "L = −3", "emax": "U = 4"},
        {"total": 129, "xmin": 0.125, "xmax": 30, "unit_roundoff": 0.0625},
    ),
    ("number-line", P | {"rounding": "chop"}, {"fl": 18.137, "relative_error": 5.47823735e-5}),
    ("number-line", P, {"fl": 18.138, "relative_error": 3.50516046e-7}),
    (
        "number-line",
        {"base": 10, "digits": 4, "emin": -9, "emax": 9, "form": "0.ddd"},
        {"xmin": 1e-10, "xmax": 999900000, "exponent": 1},
    ),
    ("ieee", {"bits": "1 10000000110 011010011101" + "0" * 40}, {"stored": -180.90625, "ulp": 2**-45}),
    ("ieee", {"x": "−27.35"}, {"stored": -27.350000381469727, "absolute_error": 3.814697265625e-7}),
    ("cancellation", {"f": QUOTIENT, "arithmetic": 3}, {"computed": 0.163, "relative_error": 0.0576179955}),
    ("cancellation", {"f": QUOTIENT, "arithmetic": "3 chop"}, {"computed": 0.162, "true": 0.154119919}),
    ("cancellation", QUADRATIC, {"computed": 0.004985, "rewritten": 0.00554, "rewritten_error": 2.39068185e-4}),
    ("cancellation", QUADRATIC | {"root": "larger"}, {"computed": 57.23}),
    ("cancellation", {"f": "x^2 + 3x = -2"}, {"computed": -1, "rewritten": -1}),
    (
        "cancellation",
        CUBIC | {"products": True, "nested": True},
        {"computed": -2.9, "rewritten": -2.93, "true": -2.949967},
    ),
    ("cancellation", MATLAB, {"computed": 0.493432455, "rewritten": 0.5, "relative_error": 0.0131350892}),
    (
        "cancellation",
        {"f": f"(a ⊕ b) ⊕ c where {TERMS}", "g": "a ⊕ (b ⊕ c)", "arithmetic": 4},
        {"computed": 0.06, "rewritten": 0.06437, "true": 0.064371},
    ),
    ("cancellation", DROP, {"computed": 0.01, "rewritten": 0.0122626, "rewritten_error": 1.27725547e-6}),
]


@pytest.mark.parametrize(("lesson", "given", "answers"), EXERCISES)
def test_exercise(lesson, given, answers):
    values = compute(lesson, **given)["values"]
    assert {name: float(Fraction(values[name])) for name in answers} == pytest.approx(answers, rel=1e-8, abs=0)


@pytest.mark.parametrize(("f", "advice"), [("R + d where R = 6371 km, d = 12 cm", "units"), ("x^3 = 2", "quadratic")])
def test_what_would_be_misread_is_refused(f, advice):
    with pytest.raises(InputError, match=advice):
        compute("cancellation", f=f)


def test_a_rewriting_that_was_typed_first_stays():
    lesson = lesson_named("cancellation")()
    assert lesson.replace(g="expm1(x)").replace(f="e^x - 1").g.text == "expm1(x)"
    assert lesson.replace(f="e^x - 1").g is None
