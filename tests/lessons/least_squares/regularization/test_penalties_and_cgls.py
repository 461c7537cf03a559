import numpy as np
import pytest
from scipy.linalg import eigvalsh
from scipy.sparse.linalg import lsqr

import explorer
from explorer.lessons import lesson_named
from explorer.numerics.least_squares import cgls_iterates, ill_posed, solve_regularized

STENCILS = {"first": [-1, 1], "second": [1, -2, 1]}
GRAVITY = ill_posed.gravity(32).A


def values(**given):
    return explorer.compute("regularization", **{"problem": "gravity", "noise": 0.01} | given)["values"]


def operator(penalty, n):
    rows = n + 1 - len(STENCILS[penalty])
    return sum(weight * np.eye(rows, n, k) for k, weight in enumerate(STENCILS[penalty]))


def stacked(A, b, L, lam):
    return np.linalg.lstsq(np.vstack([A, lam**0.5 * L]), [*b, *[0] * len(L)], rcond=1e-13)[0]


@pytest.mark.parametrize("penalty", STENCILS)
@pytest.mark.parametrize("problem", ["shaw", "gravity", "blur"])
def test_the_solution_is_that_of_the_stacked_system(problem, penalty):
    A, L = getattr(ill_posed, problem)(32).A, operator(penalty, 32)
    for lam in (1e-6, 0.1, 1e4):
        found = values(problem=problem, penalty=penalty, lam=lam)
        x = stacked(A, found["b"], L, lam)
        assert found["x"] == pytest.approx(x, abs=1e-7 * abs(x).max())
        sizes = map(np.linalg.norm, (x, L @ x, A @ x - found["b"], x - found["x_true"]))
        names = ("solution_norm", "seminorm", "residual_norm", "error")
        assert [found[name] for name in names] == pytest.approx(list(sizes), rel=1e-6)


@pytest.mark.parametrize("penalty", STENCILS)
@pytest.mark.parametrize("A", [[[1, 2, 4]], [[1, -2, 1], [2, -4, 2]], [[1, -1, 0], [0, 1, -1]], [[0, 0, 0]]])
def test_of_many_minimizers_it_is_the_shortest(A, penalty):
    b = [3, 1][: len(A)]
    x = stacked(np.array(A), b, operator(penalty, 3), 0.5)
    assert solve_regularized(A, b, 0.5, penalty=penalty).x == pytest.approx(x)
    for view in ("filter", "picard", "corner", "rules"):
        assert explorer.compute("regularization", A=A, b=b, lam=0.5, penalty=penalty, view=view)["values"][
            "x"
        ] == pytest.approx(x)


@pytest.mark.parametrize("penalty", STENCILS)
def test_each_rule_meets_its_definition_under_a_penalty(penalty):
    found, L = values(penalty=penalty), operator(penalty, 32)
    b = np.array(found["b"])

    def measures(lam):
        inverse = np.linalg.solve(GRAVITY.T @ GRAVITY + lam * L.T @ L, GRAVITY.T)
        x = inverse @ b
        residual, seminorm, error = map(np.linalg.norm, (GRAVITY @ x - b, L @ x, x - found["x_true"]))
        return {"gcv": residual / (32 - np.trace(GRAVITY @ inverse)), "best": error, "point": (residual, seminorm)}

    def curvature(lam, h=0.02):
        before, here, after = (np.log(measures(lam * np.exp(t))["point"]) for t in (-h, 0, h))
        slope, bend = (after - before) / 2, after - 2 * here + before
        return (slope[0] * bend[1] - slope[1] * bend[0]) / np.linalg.norm(slope) ** 3

    assert measures(found["lam_morozov"])["point"][0] == pytest.approx(found["delta"])
    for factor in (0.01, 0.8, 1.25, 100):
        for rule in ("gcv", "best"):
            assert measures(found[f"lam_{rule}"])[rule] < measures(factor * found[f"lam_{rule}"])[rule]
        assert curvature(found["lam_corner"]) > curvature(factor * found["lam_corner"])
    shares = eigvalsh(GRAVITY.T @ GRAVITY, GRAVITY.T @ GRAVITY + L.T @ L)[::-1][32 - len(L) :][:6]
    assert found["generalized_singular_values"][:6] == pytest.approx(np.sqrt(shares / (1 - shares)))


def test_differences_need_enough_unknowns():
    with pytest.raises(explorer.InputError, match="at least 3 unknowns"):
        values(n=2, penalty="second")


@pytest.mark.parametrize("problem", ["shaw", "gravity", "blur"])
def test_cgls_equals_lsqr_on_its_first_steps(problem):
    A = getattr(ill_posed, problem)(32).A
    for k in range(1, 5):
        found = values(problem=problem, method="cgls", iterations=k)
        x, _, _, residual, *_ = lsqr(A, found["b"], atol=0, btol=0, conlim=0, iter_lim=k)
        assert found["x"] == pytest.approx(x, abs=1e-7)
        assert found["residual_norm"] == pytest.approx(residual)
        assert cgls_iterates(A, found["b"], 4)[k] == pytest.approx(x, abs=1e-7)


def test_cgls_semi_converges_and_the_rules_stop_it():
    found = values(method="cgls")
    runs = [lsqr(GRAVITY, found["b"], atol=0, btol=0, conlim=0, iter_lim=k) for k in range(1, 13)]
    errors = [np.linalg.norm(run[0] - found["x_true"]) for run in runs]
    assert found["iterations_best"] == 1 + np.argmin(errors)
    assert found["iterations_morozov"] == 1 + np.argmax([run[3] <= found["delta"] for run in runs])
    late = values(method="cgls", iterations=60)
    assert late["error"] > 100 * min(errors)
    assert late["residual_norm"] < runs[-1][3]


@pytest.mark.parametrize(("of_A", "of_b"), [(1, 1), (1e200, 1e150), (1e-200, 1e-150)])
def test_cgls_ends_at_the_least_squares_solution_at_any_scale(of_A, of_b):
    A, b = np.array([[1, 2, 3], [4, 5, 6], [7, 8, 9], [1, 1, 1]]), np.array([1, 0, 2, 5])
    assert cgls_iterates(A * of_A, b * of_b, 1000)[-1] * of_A / of_b == pytest.approx(np.linalg.pinv(A) @ b)


@pytest.mark.parametrize("given", [{"A": "[0 0]"}, {"A": "[2]", "b": "[1]"}, {"A": "[1e-300]", "b": "[1e300]"}, {}])
def test_cgls_has_a_picture_at_every_step(given):
    for view in ("filter", "picard", "corner", "rules"):
        for step in range(4):
            lesson = lesson_named("regularization")(method="cgls", iterations=3, view=view, step=step, **given)
            assert lesson.evaluate().sentence
