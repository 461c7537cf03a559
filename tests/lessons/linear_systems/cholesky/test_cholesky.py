import tracemalloc

import numpy as np
import pytest
import scipy.linalg
from scipy.io import mmread

from explorer import compute
from explorer.lessons.linear_systems.cholesky.lesson import Cholesky
from explorer.lessons.linear_systems.cholesky.study import level_curves
from explorer.model.result import result
from tests.copied_code import run_copied

VIEWS = list(Cholesky.view.options)


@pytest.mark.parametrize("view", VIEWS)
def test_the_default_by_hand(view):
    values = compute("cholesky", view=view, b=[16, 16, -13])["values"]
    assert (values["R"], values["x"], values["failed_step"]) == ([[2, 1, -1], [0, 4, 2], [0, 0, 3]], [3, 1, -1], None)


def test_lund_a_has_lapacks_factor(shared):
    A = mmread(shared / "reference/matrices/lund_a.mtx").toarray()
    values, wanted = compute("cholesky", A=A)["values"], scipy.linalg.cholesky(A)
    assert abs(np.array(values["R"]) - wanted).max() < 1e-13 * abs(wanted).max()
    assert values["x"] == pytest.approx(np.ones(147), abs=1e-9)


def test_irrational_roots_are_not_passed_off_as_fractions():
    values = compute("cholesky", A="[2 -1; -1 2]", b="[1 0]", arithmetic="exact")["values"]
    assert values["R"][0] == [2**0.5, -(0.5**0.5)]
    assert (values["pivots"], values["x"]) == (["2", "3/2"], ["2/3", "1/3"])


@pytest.mark.parametrize(("A", "step"), [("[-1 0; 0 1]", 1), ("[1 2; 2 1]", 2), ("[1 1; 1 1]", 2), ("[0]", 1)])
def test_the_step_that_fails(A, step):
    found = compute("cholesky", A=A)
    assert [found["values"][name] for name in ("failed_step", "R", "x")] == [step, None, None]
    assert "not positive definite" in found["notices"][0]["text"]


def test_rounding_is_blamed_when_it_is_to_blame():
    assert "A is positive definite, but" in result(Cholesky.preset("Hilbert"))["notices"][0]["text"]


def test_an_unsymmetric_matrix_gets_no_factor_and_can_be_mirrored():
    lesson = Cholesky(A="[4 1; 2 3]")
    assert (result(lesson)["values"]["R"], result(lesson)["notices"][0]["level"]) == (None, "error")
    mirrored = [lesson.replace(**action.changes).A.text() for action in lesson.evaluate().actions]
    assert mirrored == ["[4 1; 1 3]", "[4 2; 2 3]"]


def test_editing_keeps_the_symmetry():
    changes = Cholesky().evaluate().panels[0].items[0].edit(0, 2, "1/3")
    assert changes["A"].text() == "[4 2 1/3; 2 17 7; 1/3 7 14]"


@pytest.mark.parametrize("A", [[[2, 1], [1, 3]], [[1, 2], [2, 1]], [[1, 1], [1, 1]], [[0, 1], [1, 0]]])
def test_level_curves_are_level(A):
    v = np.array(level_curves(np.array(A, dtype=float), np.array([4.0])))
    v = v[:, np.isfinite(v[0])]
    assert v.size and np.einsum("ik,ij,jk->k", v, A, v) == pytest.approx(4)


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("arithmetic", ["exact", "double", "half", 1])
def test_hard_matrices_give_every_picture(view, arithmetic):
    for A in (
        "[0 0; 0 0]",
        "[1e300 1; 1 1e-300]",
        "[1e-300 1e300; 1e300 1]",
        "[1e-320 0; 0 1e-320]",
        "[pi 1; 1 e]",
        "[3]",
    ):
        for step in (0, 1, 2, 3, None):
            assert result(Cholesky(A=A, view=view, arithmetic=arithmetic, step=step))["sentence"]


def test_stepping_a_large_matrix_keeps_few_copies():
    A = np.eye(500) + 0.001
    lesson = Cholesky(A=A)
    tracemalloc.start()
    for step in range(0, 503, 50):
        lesson.replace(step=step).evaluate()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20 * A.nbytes


@pytest.mark.parametrize(("y", "shape"), [(1.2, "parallel lines"), (1.6, "ellipses"), (0.7, "hyperbolas")])
def test_the_dragged_entries_land_on_the_edge_of_definiteness(y, shape):
    lesson = Cholesky.preset("Definite means ellipses")  # With a₁₁ = 2 and a₁₂ = 1.5, the edge is at a₂₂ = 1.125.
    handle = lesson.scene().panels[-1].marks[-1]
    assert shape in lesson.replace(**handle.move(0, 1.5, y)).scene().sentence


@pytest.mark.parametrize(("step", "sign"), [(1, "$=$"), (2, "$=$"), (4, r"$\approx$")])
def test_lu_is_exact_although_the_roots_are_rounded(step, sign):
    assert Cholesky(A="[2 1; 1 3]", step=step).scene().panels[0].items[1] == sign


def test_a_singular_matrix_that_rounding_lets_through_is_named_without_a_notice():
    assert 2 - (2 / 2**0.5) ** 2 > 0
    scene = Cholesky(A="[2 2; 2 2]", view="curves").scene()
    assert (scene.values[0].text, list(scene.notices)) == ("factored by rounding", [])


@pytest.mark.parametrize("arithmetic", ["double", "exact", 3])
def test_the_copied_code_factors_and_solves_the_system_on_show(arithmetic):
    lesson = Cholesky(A="[9 3; 3 5]", b="[15 13]", arithmetic=arithmetic)
    assert run_copied(lesson)["R"].tolist() == [[3, 1], [0, 2]]
    assert run_copied(lesson.replace(view="solve"))["x"].tolist() == [1, 2]
