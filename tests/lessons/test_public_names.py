"""Chapters 1 to 3 as a programmer calls them, with the public parameters alone."""

import math
import struct
from fractions import Fraction

import numpy as np
import pytest
from scipy.interpolate import BarycentricInterpolator, CubicHermiteSpline

import explorer


def values(lesson, **parameters):
    return explorer.compute(lesson, **parameters)["values"]


def notices(lesson, **parameters):
    return " ".join(notice["text"] for notice in explorer.compute(lesson, **parameters)["notices"])


def chebyshev(n):
    return np.cos(np.pi * (np.arange(n) + 0.5) / n)


@pytest.mark.parametrize(("name", "code", "kind"), [("half", ">e", np.float16), ("single", ">f", np.float32)])
def test_a_python_float_on_a_tie_is_stored_as_the_hardware_stores_it(name, code, kind):
    for below in (10 ** np.random.default_rng(1).uniform(-6, 4, 20)).astype(kind):
        tie = (float(below) + float(np.nextafter(below, kind(np.inf)))) / 2
        assert values("ieee", x=tie, format=name)["hex"] == struct.pack(code, tie).hex().upper()


def test_a_power_of_two_is_not_chopped_but_its_typed_repr_is():
    system = {"digits": 24, "emin": -126, "emax": 127, "rounding": "chop"}
    for x, fl in [(2.0**-30, Fraction(1, 2**30)), (repr(2.0**-30), Fraction(2**24 - 1, 2**54))]:
        result = explorer.compute("number-line", x=x, **system)
        assert result["values"]["fl"] == str(fl)
        assert explorer.compute("number-line", **result["parameters"]) == result


@pytest.mark.parametrize(("x", "fl"), [(1234, "1230"), (999.9, "1000"), (0.001234, "123/100000")])
def test_a_system_without_exponents_holds_its_number(x, fl):
    assert values("number-line", base=10, digits=3, x=x)["fl"] == fl


def test_given_exponents_stand():
    assert values("number-line", base=10, digits=3, emax=2, x=1234)["fl"] == "inf"
    assert values("number-line", x=8)["fl"] == "inf"


@pytest.mark.parametrize(
    ("f", "x", "true"),
    [("sin(x)", "pi", 0), ("x^2 - 2", "sqrt(2)", 0), ("tan(x)", "pi/2", "nan"), ("cos(x)", "pi", -1)],
)
def test_the_true_value_at_an_irrational_zero_or_pole(f, x, true):
    assert values("cancellation", f=f, x=x, arithmetic="double")["true"] == true


def test_a_parameter_that_goes_unused_is_named():
    assert "clamped" in notices("spline", boundary="natural", slopes=[1, 2])
    assert "not used" in notices("runge", nodes=[0, 1, 3], n=5)


def test_the_end_that_is_not_given_follows_the_nodes():
    x = np.linspace(0, 10, 20001)
    error = abs(x * (x - 5) * (x - 10)).max()
    assert values("runge", f="x^3", nodes=[0, 5, 10], a=0, at=1)["max_error"] == pytest.approx(error)
    assert explorer.compute("runge", nodes=[0, 5, 10], a=0)["parameters"]["b"] == 10


@pytest.mark.parametrize("scheme", ["newton", "neville", "horner"])
def test_a_long_table_is_computed_in_double_beside_its_true_value(scheme):
    x = np.random.default_rng(2).permutation(chebyshev(45))
    found = values("divided-differences", points=np.c_[x, np.exp(x)], at=0.3, scheme=scheme)
    assert found["value"] == pytest.approx(math.exp(0.3), rel=1e-9)
    assert found["true_value"] == pytest.approx(math.exp(0.3), rel=1e-14)
    assert len(found["coefficients"]) == 45


def test_a_long_table_knows_its_zeros_and_says_when_rounding_spoils_it():
    cubic = [[3 * k, k**3] for k in range(45)]
    assert values("divided-differences", points=cubic)["degree"] == 3
    with pytest.raises(explorer.InputError, match="at most 40 points; choose double"):
        explorer.compute("divided-differences", points=cubic, arithmetic="exact")
    x = chebyshev(80)
    assert "1.34986" in notices("divided-differences", points=np.c_[x, np.exp(x)], at=0.3, arithmetic="single")


def test_hermite_takes_many_points():
    x = chebyshev(60)
    assert values("hermite", points=np.c_[x, np.exp(x), np.exp(x)], at=0.3)["value"] == pytest.approx(math.exp(0.3))
    x, y, slopes = np.arange(2000.0), *np.random.default_rng(3).normal(size=(2, 2000))
    found = values("hermite", points=np.c_[x, y, slopes], at=1234.3, piecewise=True)["value"]
    assert found == pytest.approx(CubicHermiteSpline(x, y, slopes)(1234.3))


def test_the_linear_families_take_many_points():
    x = chebyshev(70)
    found = values("families", points=np.c_[x, abs(x)], at=0.3, family="polynomial")["value"]
    assert found == pytest.approx(BarycentricInterpolator(x, abs(x))(0.3), rel=1e-12)
    t = 2 * np.pi * np.arange(201) / 201
    assert values("families", points=np.c_[t, np.sin(90 * t)], at=1)["value"] == pytest.approx(math.sin(90))
    assert "magnify rounding" in notices("families", points=np.c_[x, np.sin(x)], at=3)


def test_the_order_that_strays_is_the_one_named():
    assert "−1 for S‴" in explorer.compute("spline-error", f="1/(1+25x^2)", a=-1, b=1, boundary="natural")["sentence"]


@pytest.mark.parametrize(
    ("lesson", "given", "name", "expected"),
    [
        ("divided-differences", {"points": "[0 0; pi/2 1; pi 0]", "at": "pi/4"}, "value", 0.75),
        ("elimination", {"A": "[pi 1; 1 2]"}, "det", 2 * math.pi - 1),
        ("substitution", {"A": "[pi]", "b": [1]}, "x", [1 / math.pi]),
        ("solvability", {"A": "[pi]", "b": [1]}, "x", [1 / math.pi]),
        ("conditioning", {"A": "[pi]", "b": [1]}, "x", [1 / math.pi]),
        ("cholesky", {"A": "[4]", "b": "pi", "arithmetic": "exact"}, "x", [math.pi / 4]),
        ("tridiagonal", {"d": "pi", "b": 1, "arithmetic": "exact"}, "x", [1 / math.pi]),
        ("products", {"A": "[pi]", "B": 2}, "product", [[2 * math.pi]]),
    ],
)
def test_results_of_irrational_data_do_not_pose_as_exact(lesson, given, name, expected):
    np.testing.assert_allclose(values(lesson, **given)[name], expected, rtol=1e-15)


@pytest.mark.parametrize("A", [5, 5.0, [5], "5", [[5]], Fraction(5), np.int64(5)])
def test_a_number_is_a_matrix_of_order_one(A):
    assert values("elimination", A=A, b=Fraction(1, 2))["x"] == ["1/10"]


@pytest.mark.parametrize("n", [3, 4, 5])
def test_a_triangle_without_b_is_solved_by_ones_whatever_its_order(n):
    assert values("substitution", A=np.tri(n))["x"] == ["1"] * n


def test_the_marker_lands_on_zero_between_nodes_that_mirror_up_to_rounding():
    x = chebyshev(6)
    assert explorer.compute("hermite", points=np.c_[x, x, x])["parameters"]["at"] == 0
