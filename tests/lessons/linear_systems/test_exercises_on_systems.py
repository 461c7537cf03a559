import numpy as np
import pytest

import explorer
from explorer.lessons import lesson_named

GUESS = {"A": "[1 2; 1.0001 2]", "b": "[3 3.0001]", "x_approx": "[3 0]", "p": "inf"}


def values(lesson, **parameters):
    return explorer.compute(lesson, **parameters)["values"]


@pytest.mark.parametrize(("pivoting", "x"), [("partial", [0, 1]), ("scaled", [1, 1])])
def test_scaled_pivoting_on_an_augmented_matrix(pivoting, x):
    assert values("elimination", A="[2 100000 | 100000; 1 1 | 2]", arithmetic=4, pivoting=pivoting)["x"] == x


def test_the_determinant_of_a_named_matrix():
    assert values("elimination", A="hilb(4)", arithmetic="exact")["det"] == "1/6048000"


def test_a_guess_has_a_residual_an_error_and_bounds():
    result = explorer.compute("conditioning", **GUESS)
    right = {"condition": 60002, "residual": 0.0002, "error": 2, "bound": 4, "absolute_error": 2, "absolute_bound": 4}
    right |= {"relative_residual": 0.0002 / 3.0001, "magnification": 30001}
    assert {name: result["values"][name] for name in right} == pytest.approx(right)
    assert {result["certainty"][name] for name in right} == {"proven"}


def test_a_guess_and_a_perturbation_take_each_others_place():
    lesson = lesson_named("conditioning")(**GUESS)
    assert lesson.replace(db="[0 1]").x_approx is None
    assert lesson.replace(db="[0 1]").replace(x_approx="[1 1]").db is None
    for bad in ({"x_approx": "[1 2 3]"}, {"x_approx": "[1 1]", "db": "[0 1]"}, {"x_approx": "[1e308 1e308]"}):
        with pytest.raises(explorer.InputError):
            lesson.replace(**bad)


def test_a_residual_that_may_be_zero_is_not_proven():
    result = explorer.compute("conditioning", A="[sqrt(2) 0; 0 1]", b="[2 1]", x_approx="[sqrt(2) 1]")
    assert {result["certainty"][name] for name in ("residual", "error", "bound", "absolute_error")} == {"estimate"}


@pytest.mark.parametrize("p", [1, 2, np.inf])
def test_a_condition_number_needs_no_b(p):
    A = np.array([[3.9, 1.6, 0], [6.8, 2.9, 1], [1, -2, 5]])
    found = values("conditioning", A=A, p=p, view="inverse")
    right = [np.linalg.cond(A, p), np.linalg.norm(A, p), np.linalg.norm(np.linalg.inv(A), p)]
    assert [found["condition"], found["matrix_norm"], found["norm_of_inverse"]] == pytest.approx(right)


@pytest.mark.parametrize(
    ("A", "radius"), [("[0 -2; 2 0]", 2), ("[5 1; -1 3]", 4), ("[6 -9; 4 -6]", 0), ("[1 pi; pi 1]", 1 + np.pi)]
)
def test_the_spectral_radius_is_proven_even_for_a_defective_matrix(A, radius):
    result = explorer.compute("norms", A=A)
    assert result["values"]["spectral_radius"] == pytest.approx(radius, rel=1e-15, abs=0)
    assert result["certainty"]["spectral_radius"] == "proven"


def test_a_tridiagonal_system_goes_in_as_a_matrix():
    lesson = lesson_named("tridiagonal")(A="[4 1 0 | 6; 2 5 1 | 15; 0 3 6 | 24]", arithmetic="exact")
    assert values("tridiagonal", **lesson.stored())["x"] == ["1", "2", "3"]
    assert lesson.replace(d="[1 2 3]").A is None
    with pytest.raises(explorer.InputError, match="row 1, column 3"):
        lesson.replace(A="[4 1 7; 2 5 1; 0 3 6]")


@pytest.mark.parametrize("given", [{"digits": 8}, {"arithmetic": 8}])
def test_results_can_be_read_to_more_digits(given):
    scene = lesson_named("elimination")(**{"A": "[1/3 0; 0 1]", "arithmetic": "double"} | given).evaluate()
    assert next(value.words for value in scene.values if value.name == "det") == "0.33333333"
