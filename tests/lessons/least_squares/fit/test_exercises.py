"""Weights, exponentials and powers, and what exercises read off a fit."""

from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import curve_fit

import explorer
from explorer.lessons.least_squares.fit.lesson import Fit
from tests.calling import assert_named_as_unused, values
from tests.copied_code import run_copied

X, Y = np.arange(1.0, 6), np.array([3.1, 4.4, 6.9, 9.8, 15.2])
POINTS = np.column_stack([X, Y])
CURVES = {
    "exponential": lambda x, a, b: a * np.exp(b * x),
    "power": lambda x, a, b: a * x**b,
    "surge": lambda x, a, b: a * x * np.exp(b * x),
}


@pytest.mark.parametrize("solver", ["normal", "qr", "svd", "exact"])
@pytest.mark.parametrize("basis", [None, "1; x"])
def test_a_weight_counts_its_point_so_many_times(solver, basis):
    given = {"points": POINTS, "weights": "1, 1, 4, 4, 1", "solver": solver, "basis": basis}
    found, repeated = values("fit", **given), np.repeat(POINTS, [1, 1, 4, 4, 1], axis=0)
    assert [float(Fraction(c)) for c in found["coefficients"]] == pytest.approx([-1.1567164, 2.8395522])
    total = np.polyfit(*repeated.T, 1, full=True)[1][0]
    assert (float(Fraction(found["residual_squared"])), found["rmse"]) == pytest.approx((total, (total / 11) ** 0.5))
    assert np.array(run_copied(Fit(**given))["z"], float) == pytest.approx([-1.1567164, 2.8395522])


def test_weights_reach_every_block_of_many_points():
    x = np.arange(4200) % 97
    y, w = x * x % 13, 1 + np.arange(4200) // 1000
    found = values("fit", points=np.column_stack([x, y]), weights=w, solver="exact")["coefficients"]
    assert [float(Fraction(c)) for c in found] == pytest.approx(np.polyfit(x, y, 1, w=w**0.5)[::-1])


def test_weights_stay_with_their_points():
    lesson = Fit(points="[0 1; 1 3; 2 2]", weights="[2 1/3 4]")
    assert lesson.replace(points="[0 1; 2 2]").weights.text() == "[2 4]"
    assert lesson.replace(points="[0 1; 5 5; 1 3; 2 2]").weights.text() == "[2 1 1/3 4]"
    assert lesson.replace(points="[0 1; 1 9; 2 2]").weights == lesson.weights


@pytest.mark.parametrize(("weights", "message"), [("1 2", "5, not 2"), ("1 1 0 1 1", "Weight 3 is not positive")])
def test_bad_weights_are_refused(weights, message):
    with pytest.raises(explorer.InputError, match=message):
        Fit(weights=weights)


@pytest.mark.parametrize(
    ("model", "wanted", "equation"),
    [("exponential", [2.0451514, 0.3980564], "y ≈ 2.045151 e"), ("power", [2.6932048, 0.9596981], "y ≈ 2.693205 x")],
)
def test_the_fit_through_logarithms(model, wanted, equation):
    found = values("fit", points=POINTS, model=model, at=6)
    assert found["coefficients"] == pytest.approx(wanted)
    assert found["value"] == pytest.approx(CURVES[model](6, *wanted))
    assert found["residual_squared"] == pytest.approx(sum((CURVES[model](X, *wanted) - Y) ** 2), rel=1e-5)
    assert found["equation"].startswith(equation)


@pytest.mark.parametrize("model", CURVES)
@pytest.mark.parametrize("weights", [None, [1, 1, 4, 4, 1]])
def test_the_true_minimum_is_scipys_and_an_estimate(model, weights):
    found = explorer.compute("fit", points=POINTS, model=model, weights=weights)
    wanted = curve_fit(CURVES[model], X, Y, [2, 0.3], weights and np.array(weights) ** -0.5, ftol=1e-15, xtol=1e-15)[0]
    assert found["values"]["nonlinear_coefficients"] == pytest.approx(wanted, rel=1e-6)
    assert found["certainty"]["nonlinear_coefficients"] == "estimate"


def test_growth_in_years_is_found_again():
    years = np.arange(1950, 2030, 10)
    found = values("fit", points=np.column_stack([years, 3e-20 * np.exp(0.025 * years)]), model="exponential")
    for name in ("coefficients", "nonlinear_coefficients"):
        assert found[name] == pytest.approx([3e-20, 0.025], rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("model", "points", "message", "has_minimum"),
    [
        ("exponential", "[0 -0.2; 1 2; 2 4; 3 9]", "point 1, where y = −0.2", True),
        ("exponential", "[0 0; 1 0; 2 1]", "nor at 1 other point", False),
        ("power", "[1 2; 0 1; 2 4]", "point 2, where x = 0", False),
        ("power", "[2 1; 2 3]", "two different x", False),
        ("exponential", "[1e6 1; 1000001 3; 1000002 8]", "beyond the range", False),
    ],
)
def test_data_that_logarithms_cannot_take(model, points, message, has_minimum):
    found = explorer.compute("fit", points=points, model=model)
    assert found["values"]["coefficients"] is None and message in found["notices"][0]["text"]
    assert (found["values"]["nonlinear_coefficients"] is not None) == has_minimum


@pytest.mark.parametrize(
    ("given", "equation", "value"),
    [
        ({}, "y = 1.4 + 0.8 x", 9.4),
        ({"solver": "exact"}, "y = 7/5 + (4/5) x", "47/5"),
        ({"points": "[-1 -1; 0 0; 0.3 -0.09; 2 -4]", "degree": 2}, "y = −x²", -100),
        ({"points": "[0 1; 1 -1; 2 -3]", "basis": "1; x+1"}, "y = 3 − 2 (x + 1)", -19),
        ({"points": "[100000 1; 100001 0; 100002 1]", "degree": 2}, "y = (x − 100001)²", 99991**2),
    ],
)
def test_the_equation_and_its_value(given, equation, value):
    found = values("fit", at=10, **given)
    assert (found["equation"], found["value"]) == (equation, pytest.approx(value))


def test_the_fit_at_each_point():
    rows = explorer.compute("fit", view="residuals")["tables"]["residuals"]["rows"]
    assert rows[1] == pytest.approx([1, 3, 2.2, -0.8])


def test_a_model_and_a_degree_exclude_each_other():
    assert Fit(model="power").replace(degree=2).model == "linear"
    assert Fit(view="hand").replace(model="power").view == "fit"
    assert_named_as_unused("degree", "fit", model="exponential", degree=3)


@pytest.mark.parametrize(
    "basis",
    [
        "1; cos 2πt; sin 2πt",
        "1; cos 2πt; sin(c t) where c = 2π",
        "1, cos 2πθ, sin 2πθ",
        "1, cos ωt, sin ωt where T = 1, ω = 2π/T",
        r"1; \cos(2\pi t); {t < 9: sin 2πt, 0}",
    ],
)
def test_a_periodic_basis_in_any_variable(basis):
    lesson = Fit(points="[0 1; 1/4 3; 1/2 2; 3/4 0]", basis=basis)
    # On four equal steps the columns are orthogonal, so each coefficient is a mean.
    assert values("fit", **lesson.parameters())["coefficients"] == pytest.approx([1.5, -0.5, 1.5])
    assert Fit(**lesson.stored()) == lesson and not lesson.evaluate().notices
    assert lesson.evaluate().panels[0].x.label in ("$t$", r"$\theta$", "$θ$")


@pytest.mark.parametrize(("basis", "message"), [("1; x; t", "not x and t"), ("1; cos wt", "where w = 1")])
def test_a_basis_with_a_second_letter_is_refused(basis, message):
    with pytest.raises(explorer.InputError, match=message):
        Fit(basis=basis)
