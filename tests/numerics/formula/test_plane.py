"""Formulas in two unknowns."""

import math
import pickle

import pytest
import sympy

from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula, MissingConstants
from explorer.numerics.formula.plane import PlaneFormula


@pytest.mark.parametrize(
    ("text", "unknowns", "at_2_3"),
    [
        ("x^2 + y^2 = 4", "x y", 9),
        ("y = e^x", "x y", 3 - math.exp(2)),
        ("y = 1", "x y", 2),
        ("2xy - sin y", "x y", 12 - math.sin(3)),
        ("X² − Y", "x y", 1),
        ("f(x, y) = x - y^2 = 0", "x y", -7),
        ("g(y, x) = x - y^2", "x y", -7),
        ("f = @(x,y) x.^2 - y", "x y", 1),
        ("lambda w, z: w - z**2", "w z", -7),
        ("max(x, y) = 1", "x y", 2),
        ("x1^2 + x1x2 = 10", "x1 x2", 0),
        ("f_1(x_1, x_2) = x₁ − x₂²", "x1 x2", -7),
        (r"\frac{x_{1}}{x_2} = 1", "x1 x2", -1 / 3),
        ("x2 = 1", "x1 x2", 2),
        ("@(x) x(1)^2 - x(2)", "x1 x2", 1),
        ("x[0]**2 - x[1]", "x1 x2", 1),
        ("x(2) + y", "x y", 7),
        ("v = u^3", "u v", -5),
        ("r cos theta = 1", "r θ", 2 * math.cos(3) - 1),
        ("x^2/a^2 + y^2 = r where a = 2, r = 5", "x y", 5),
        ("y = {x < y: x, 0}", "x y", 1),
    ],
)
def test_it_is_read_as_books_and_programs_write_it(text, unknowns, at_2_3):
    f = pickle.loads(pickle.dumps(PlaneFormula(text)))
    assert (f.unknowns, f(2, 3)) == (tuple(unknowns.split()), pytest.approx(at_2_3))


@pytest.mark.parametrize("text", ["x**y + sin(x*y)/y", "exp(x - y**2)*atan(y/x)", "sqrt(x + y)/x**2 + x/y**3"])
def test_the_partial_derivatives_equal_sympys(text):
    for partial, letter in zip(PlaneFormula(text).partials, "xy", strict=True):
        assert partial(0.7, 1.3) == pytest.approx(float(sympy.diff(text, letter).subs({"x": 0.7, "y": 1.3})), 1e-14)


def test_faults_say_what_to_change():
    with pytest.raises(InputError, match="a field of its own"):
        PlaneFormula("x^2 + y^2 = 4, y = x")
    with pytest.raises(MissingConstants) as missing:
        PlaneFormula("y = k x")
    assert PlaneFormula(missing.value.offer).with_constant("k", "5")(2, 3) == -7


def test_a_formula_of_one_variable_still_has_no_y():
    assert Formula("y = x^2")(3) == 9
    with pytest.raises(MissingConstants):
        Formula("x + y")
