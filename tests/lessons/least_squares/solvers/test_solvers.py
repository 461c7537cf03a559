from fractions import Fraction

import numpy as np
import pytest

from explorer import InputError, compute
from explorer.lessons.least_squares.solvers.lesson import Solvers
from explorer.model.marks import Handles
from tests.copied_code import run_copied


def test_cholesky_on_the_courses_matrix(worked):
    wanted, result = worked["5-cholesky"]["outputs"], compute("solvers", "Cholesky breaks down")
    values, rows = result["values"], result["tables"]["pivots"]["rows"]
    assert values["condition"] == pytest.approx(wanted["cond2_A"], rel=1e-12)
    assert values["condition_normal"] == pytest.approx(wanted["cond2_AtA"], rel=1e-12)
    exact = [float(Fraction(row[2])) for row in rows]
    assert exact == pytest.approx(wanted["exact_cholesky_pivots_r_jj_squared"], rel=1e-12, abs=0)
    # The last pivot is rounding noise, so its sign depends on the machine.
    assert not 0.5 < rows[5][1] / exact[5] < 2
    assert values["breakdown_step"] == (None if rows[5][1] > 0 else 6)
    assert values["x_qr"] == pytest.approx(np.ones(6), abs=1e-4)


def test_small_singular_values_amplify_noise(worked):
    sigma, result = worked["5-svd"]["outputs"]["singular_values"], compute("solvers", "Six singular values")
    assert result["values"]["singular_values"] == pytest.approx(sigma, rel=1e-5, abs=0)
    rows = result["tables"]["noise"]["rows"]
    assert len(rows) == 10
    assert all(1e6 < error / noise <= 1 / sigma[-1] for _, noise, error in rows)


@pytest.mark.parametrize(
    ("arithmetic", "eps", "kappa"), [("double", 2**-53, 1e6), ("single", 2**-24, 1e3), (12, 5e-12, 1e4)]
)
def test_the_errors_follow_their_guides(arithmetic, eps, kappa):
    values = compute("solvers", kappa=kappa, arithmetic=arithmetic)["values"]
    assert values["condition"] == pytest.approx(kappa)
    assert max(values["error_qr"], values["error_svd"]) < 5 * kappa * eps < values["error_normal"] < 5 * kappa**2 * eps


def test_lauchli_loses_its_rank_in_four_digits():
    values = compute("solvers", "Läuchli")["values"]
    assert (values["breakdown_step"], values["x_exact"]) == (2, ["1", "2"])
    assert values["x_qr"] == pytest.approx([1, 2], abs=0.1)


@pytest.mark.parametrize("A", [[[1, 2, 3], [2, 1, 4]], [[0, 0], [0, 0]], [[1, 2], [2, 4]]])
@pytest.mark.parametrize("arithmetic", ["double", "exact", 8])
def test_dependent_columns_give_the_shortest_solution(A, arithmetic):
    result = compute("solvers", A=A, b=[1, 3], arithmetic=arithmetic)
    for name in ("x_qr", "x_svd", "x_exact"):
        x = [float(Fraction(entry)) for entry in result["values"][name]]
        assert x == pytest.approx(np.linalg.pinv(A) @ [1, 3], abs=1e-6)
    assert "dependent" in result["notices"][0]["text"]


def test_lifting_b_leaves_x_alone():
    lesson = Solvers.preset("Theorem 5.1")
    handle = next(mark for mark in lesson.scene().panels[0].marks if isinstance(mark, Handles))
    before = compute("solvers", "Theorem 5.1")["values"]
    after = compute("solvers", "Theorem 5.1", **handle.move(0, handle.x[0], handle.y[0] + 1))["values"]
    assert after["x_qr"] == pytest.approx(before["x_qr"], abs=1e-3)
    assert after["distance"] == pytest.approx(before["distance"] + 1, abs=1e-3)


def test_a_slow_arithmetic_states_its_limit():
    with pytest.raises(InputError, match="at most 20,000"):
        compute("solvers", A=np.eye(40), arithmetic=5)


def test_the_sentence_gives_kappa_as_the_value_does():
    assert "= 141," in Solvers.preset("Läuchli").evaluate().sentence  # √(2.0001/0.0001) = 141.42


def test_the_handles_of_the_projection_read_distances():
    plot = Solvers.preset("Theorem 5.1").replace(trial=[1, 0]).evaluate().panels[0]
    readings = [mark.reading(0).split(" ≈ ")[1] for mark in plot.marks if isinstance(mark, Handles)]
    assert readings == ["3.674", "7.382"]  # √13.5, and √(13.5 + ‖b‖²) with ‖b‖² = 41


def test_a_solution_of_zero_has_no_digits_to_lose():
    assert "orthogonal to the range" in Solvers(A="[1 0; 1 1; 1 2]", b=[1, -2, 1]).evaluate().sentence


def test_the_copied_code_works_in_the_arithmetic_on_show():
    lesson = Solvers(A="[1 1; 0.02 0; 0 0.02]", b="[2 0.02 0.02]", arithmetic=3)
    assert run_copied(lesson)["printed"].startswith("solve_normal Solved(x=None, status='breakdown'")
    assert run_copied(lesson.replace(arithmetic="exact"))["printed"] == "1 1\n"
    pivots = run_copied(lesson.replace(arithmetic="double", view="cholesky"))["U"].diagonal()
    assert pivots == pytest.approx([1.0004, 1.0004 - 1 / 1.0004])


def test_the_rounding_of_an_irrational_entry_is_not_taken_for_rank():
    result = compute("solvers", A="[1 sqrt(2); sqrt(2) 2]", b="[3 0]")
    values = result["values"]
    assert (values["rank"], values["condition"], result["certainty"]["rank"]) == (1, "inf", "estimate")
    assert values["x_exact"] == pytest.approx([1 / 3, 2**0.5 / 3])


@pytest.mark.parametrize(("b", "scale"), [("[3 1 1]", 1), ("[3pi pi pi]", np.pi)])
def test_the_normal_equations_are_worked_with_their_residual(b, scale):
    scene = Solvers(A="[1 2; 0 1; 2 1]", b=b, view="equations").evaluate()
    shown = {item.name: item.entries for panel in scene.panels for item in panel.items if not isinstance(item, str)}
    assert shown["$A^TA$"].tolist() == [[5, 4], [4, 6]]
    for name, by_hand in {"$A^Tb$": [35, 56], "$x$": [-1, 10], "$r$": [2, -3, -1]}.items():
        assert shown[name].astype(float) * 7 / scale == pytest.approx(by_hand)
    assert {value.name: value.value for value in scene.values}["rmse"] == pytest.approx(scale * (2 / 21) ** 0.5)
