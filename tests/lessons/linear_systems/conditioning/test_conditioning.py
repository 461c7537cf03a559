import math

import numpy as np
import pytest

from explorer import compute
from explorer.lessons.linear_systems.conditioning.lesson import Conditioning
from tests.copied_code import run_copied

EXPONENTS = [1, 1.5, 2, 4, math.inf]


@pytest.mark.parametrize("p", EXPONENTS)
def test_the_error_is_the_real_one_and_stays_within_its_bound(p):
    random, bounded = np.random.default_rng(0), 0
    for trial, n in enumerate([1, 2, 2, 3, 5, 14] * 2):
        A, b = random.standard_normal((n, n)), random.standard_normal(n)
        db, dA = 1e-3 * random.standard_normal(n), 1e-3 * random.standard_normal((n, n)) * (trial > 5)
        values = compute("conditioning", A=A, b=b, db=db, dA=dA, p=p)["values"]
        x = np.linalg.solve(A, b)
        assert values["error"] == pytest.approx(
            np.linalg.norm(np.linalg.solve(A + dA, b + db) - x, p) / np.linalg.norm(x, p)
        )
        if p in (1, 2, math.inf):
            assert values["condition"] == pytest.approx(np.linalg.cond(A, p))
        if values["bound"] is not None:
            bounded += 1
            assert values["error"] <= values["bound"]
    assert bounded >= 10


@pytest.mark.parametrize("p", EXPONENTS)
@pytest.mark.parametrize("n", [2, 4])
def test_every_trial_lies_under_the_curve_of_its_theorem(p, n):
    A = np.random.default_rng(n).standard_normal((n, n))
    for dots, curve, *_ in (plot.marks for plot in Conditioning(A=A, p=p, view="bounds").scene().panels):
        bounds = np.exp(np.interp(np.log(dots.x), np.log(curve.x), np.log(curve.y), right=np.inf))
        assert np.all(dots.y <= bounds * (1 + 1e-9))


def test_the_bound_is_sharp():
    values = compute("conditioning", A="[100 0; 0 1]", b="[1 0]", db="[0 0.001]")["values"]
    assert values["error"] <= values["bound"] == pytest.approx(values["error"]) == 0.1


def test_a_small_residual_hides_a_large_error():
    values = compute("conditioning", "Small residual")["values"]
    assert values["dx"] == ["-1", "1"]
    assert values["residual"] < 1e-4


def test_a_change_of_a_alone_leaves_b_as_it_is():
    assert compute("conditioning", dA="[0 0; 0 0.01]")["values"]["change_of_b"] == 0


def test_singular_matrices():
    assert compute("conditioning", A="[1 2; 2 4]")["values"]["condition"] == "inf"
    result = compute("conditioning", "makes A singular")
    assert result["values"]["error"] is result["values"]["bound"] is None
    assert "Theorem 3.8 needs" in result["notices"][0]["text"]


@pytest.mark.parametrize("arithmetic", ["double", "single", 10])
def test_hilbert_matrices_keep_the_digits_that_the_rule_promises(arithmetic):
    measured, rule, *_ = Conditioning(view="digits", arithmetic=arithmetic).scene().panels[0].marks
    surplus = measured.y - np.interp(measured.x, rule.x, rule.y)
    assert np.all((surplus >= 0) & (surplus < 4))


@pytest.mark.parametrize("p", [1, 2, math.inf])
def test_lemma_3_1_agrees_with_numpy_and_holds(p):
    random = np.random.default_rng(3)
    A, dA = 4 * np.eye(3) + random.standard_normal((3, 3)).round(2), random.uniform(-0.3, 0.3, (3, 3)).round(2)
    B = np.linalg.solve(A, dA)
    values = compute("conditioning", A=A, dA=dA, p=p, view="lemma")["values"]
    assert values["inverse_norm"] == pytest.approx(np.linalg.norm(np.linalg.inv(np.eye(3) + B), p))
    assert values["inverse_bound"] == pytest.approx(1 / (1 - np.linalg.norm(B, p)))
    *_, curve, _ = Conditioning(A=A, dA=dA, p=p, view="lemma").scene().panels[0].marks
    assert np.all(curve.y * (1 - curve.x) <= 1 + 1e-12)


def test_lemma_3_1_promises_nothing_for_a_singular_sum():
    values = compute("conditioning", "A change that makes A singular", view="lemma")["values"]
    assert values["size_of_B"] == pytest.approx(math.sqrt(2))
    assert values["inverse_norm"] is values["inverse_bound"] is None


def test_zeros_do_not_stand_in_for_digits_of_the_condition_number():
    scene = Conditioning.preset("Small residual, large error").scene()
    wanted = f"{np.linalg.cond([[1, 1], [1, 1.0001]]):.0f}"
    assert wanted == "40002" == scene.values[0].text
    assert wanted in scene.sentence


def test_the_first_hilbert_matrix_without_a_digit_shows_its_order_and_its_digits():
    scene = Conditioning(A=[[f"1/{i + j + 1}" for j in range(13)] for i in range(13)], view="digits").scene()
    assert "13×13 Hilbert" in scene.statement
    assert len(scene.panels[-1].rows) == 13
    assert any(cell.correct == 0 for _, cell in scene.panels[-1].rows)


def test_the_copied_code_finds_the_bounds_and_the_solution():
    lesson = Conditioning(A="[1 2; 3 4]", b="[4 10]", db="[0 0.1]", p="inf")
    found = run_copied(lesson)
    assert [float(found["kappa"].value), float(found["bound"])] == pytest.approx([21, 0.21])
    assert float(run_copied(lesson.replace(view="lemma", dA="[0.25 0; 0 0]"))["bound"]) == pytest.approx(2)
    assert run_copied(lesson.replace(view="digits", arithmetic="exact"))["x"].tolist() == [2, 1]


@pytest.mark.parametrize("view", Conditioning.view.options)
@pytest.mark.parametrize("data", [{"A": "[1 2; 2 4]"}, {"b": "[0 0]"}, {"A": "[1 1; 1 1+1e-20]"}])
def test_the_copied_code_runs_on_a_degenerate_system(view, data):
    assert run_copied(Conditioning(view=view, **data))["printed"]
