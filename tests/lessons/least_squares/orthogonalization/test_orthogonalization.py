import mpmath
import numpy as np
import pytest
import scipy.linalg

import explorer
from explorer.lessons import lesson_named
from explorer.numerics.least_squares import factor_qr

METHODS = ["classical", "modified", "givens", "householder"]
EPS = 2.0**-53


def run(**parameters):
    return explorer.compute("orthogonalization", **parameters)


def true_loss(Q):
    with mpmath.workdps(60):
        Q = mpmath.matrix(np.asarray(Q).tolist())
        return float(max(abs(value) for value in mpmath.eigsy(Q.T * Q - mpmath.eye(Q.cols), eigvals_only=True)))


@pytest.mark.parametrize(("method", "power"), list(zip(METHODS, [2, 1, 0, 0], strict=True)))
def test_the_loss_grows_like_a_power_of_kappa(method, power):
    generator, kappas, losses = np.random.default_rng(1), np.geomspace(1e2, 1e7, 16), []
    for kappa in kappas:
        U, V = (scipy.linalg.orth(generator.standard_normal(shape)) for shape in ((9, 4), (4, 4)))
        losses.append(true_loss(factor_qr(U / [1, 1, kappa, kappa] @ V.T, method).Q))
    assert np.polyfit(np.log(kappas), np.log(losses), 1)[0] == pytest.approx(power, abs=0.2)
    assert (np.array(losses) < 20 * EPS * kappas**power).all()
    shown = run(kappa=1e6, method=method)["values"]
    assert shown["condition"] == pytest.approx(1e6)
    assert 0.01 < shown["orthogonality"] / (EPS * 1e6**power) < 20


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("shape", [(6, 4), (3, 3), (2, 5), (4, 1)])
def test_the_factors_are_scipys(method, shape):
    A = np.random.default_rng(2).standard_normal(shape)
    Q, R = scipy.linalg.qr(A, mode="economic")
    signs, found = np.sign(R.diagonal()), run(A=A, method=method)
    np.testing.assert_allclose(found["values"]["Q"], Q * signs, atol=1e-13)
    np.testing.assert_allclose(found["values"]["R"], R * signs[:, None], atol=1e-13)
    loss = pytest.approx(true_loss(found["values"]["Q"]), rel=1e-6, abs=0)
    assert found["values"]["orthogonality"] == loss
    assert factor_qr(A, method).orthogonality == loss
    assert found["certainty"] == dict.fromkeys(["orthogonality", "residual", "condition"], "proven")


def test_lauchlis_matrix_gives_sixty_degrees_unless_modified():
    A = [[1, 1, 1], [1e-8, 0, 0], [0, 1e-8, 0], [0, 0, 1e-8]]
    classical, modified = (np.array(run(A=A, method=method)["values"]["Q"]) for method in METHODS[:2])
    assert classical[:, 1] @ classical[:, 2] == pytest.approx(0.5)
    assert abs(modified[:, 1] @ modified[:, 2]) < 1e-15


def test_fractions_stay_exact_until_a_root_is_irrational():
    found = run(A="[3 1; 4 2]", arithmetic="exact")
    assert found["values"]["Q"] == [["3/5", "-4/5"], ["4/5", "3/5"]]
    assert (found["values"]["orthogonality"], found["notices"]) == (0, [])
    by_hand = run(**lesson_named("orthogonalization").presets["Gram–Schmidt by hand"])
    assert (by_hand["values"]["orthogonality"], by_hand["notices"]) == (0, [])
    found = run(A="[1 2; 1 0]", arithmetic="exact", method="givens")
    np.testing.assert_allclose(found["values"]["R"], np.sqrt(2) * np.array([[1, 1], [0, 1]]))
    assert "50 digits" in found["notices"][0]["text"]


@pytest.mark.parametrize("method", METHODS)
def test_only_gram_schmidt_breaks_down_on_dependent_columns(method):
    values = run(A="[1 2; 1 2; 1 2]", arithmetic="exact", method=method)["values"]
    assert values["condition"] == "inf"
    assert values["status"] == ("breakdown" if method in METHODS[:2] else "factored")
    assert values["orthogonality"] == pytest.approx(int(method in METHODS[:2]), abs=1e-40)


@pytest.mark.parametrize("method", METHODS)
def test_an_overflow_is_named_and_each_step_has_a_picture(method):
    given = {"A": "[6e4 1e9; 6e4 2]", "arithmetic": "half", "method": method, "view": "steps"}
    found = run(**given)
    assert (found["values"]["status"], found["values"]["orthogonality"]) == ("overflow", None)
    assert "overflows" in found["sentence"]
    assert all(lesson_named("orthogonalization")(**given, step=step).evaluate().sentence for step in range(4))


def test_numbers_beyond_a_double_are_not_taken_for_zero_or_infinity():
    found = run(A="[1e-320 0; 0 1e-310; 1 0]")
    assert "misses I" in found["sentence"]
    assert not any("dependent" in notice["text"] for notice in found["notices"])
