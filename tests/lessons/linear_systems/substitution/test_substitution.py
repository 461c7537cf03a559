import numpy as np
import pytest
from scipy.linalg import solve_triangular

from explorer import compute
from explorer.lessons.linear_systems.substitution.lesson import Substitution
from explorer.model.result import result
from explorer.numerics.errors import InputError
from tests.copied_code import run_copied

pytestmark = pytest.mark.parametrize("orientation", ["rows", "columns"])


def outcome(preset, orientation):
    return result(Substitution.preset(preset).replace(orientation=orientation))


def test_example_3_2(worked, orientation):
    wanted = worked["3.2"]["outputs"]
    assert outcome("Example 3.2: forward", orientation)["values"]["x"] == wanted["y"]
    assert outcome("Example 3.2: back", orientation)["values"]["x"] == wanted["x"]


@pytest.mark.parametrize("lower", [False, True])
def test_it_agrees_with_scipy_in_n_squared_flops(orientation, lower):
    random = np.random.default_rng(1)
    A, b = (np.tril if lower else np.triu)(random.normal(size=(20, 20))) + 5 * np.eye(20), random.normal(size=20)
    found = compute("substitution", A=A, b=b, orientation=orientation)
    assert found["values"]["x"] == pytest.approx(solve_triangular(A, b, lower=lower), abs=1e-13)
    assert found["values"]["flops"] == sum(row[-1] for row in found["tables"]["steps"]["rows"]) == 400


def test_a_zero_on_the_diagonal_stops_it(orientation):
    found = outcome("A zero", orientation)
    assert (found["values"]["x"], found["values"]["zero_row"]) == (None, 2)
    assert "singular" in found["notices"][0]["text"]


def test_errors_are_magnified(orientation):
    assert outcome("One rounding", orientation)["values"]["error"] > 0.05
    assert outcome("Errors double", orientation)["notices"]


def test_a_full_matrix_is_refused(orientation):
    with pytest.raises(InputError, match="row 3, column 1"):
        Substitution(A="[1 2 3; 0 4 5; 7 0 6]", orientation=orientation)


@pytest.mark.parametrize("arithmetic", ["exact", "double", "half", 1])
def test_hard_matrices_give_every_picture(orientation, arithmetic):
    for A in ("[0 0; 0 0]", "[1e-300 1e300; 0 1e-300]", "[1e300 0; 1 1]", "[3]"):
        for step in (0, 1, 2, None):
            lesson = Substitution(A=A, orientation=orientation, arithmetic=arithmetic, step=step)
            assert result(lesson)["sentence"]


def test_the_errors_of_a_large_system_are_plotted(orientation):
    lesson = Substitution.preset("Errors double").replace(orientation=orientation)
    x = np.array(result(lesson)["values"]["x"])
    dots = lesson.scene().panels[1].marks[-1]
    assert dots.y == pytest.approx(abs(x[dots.x - 1] - 0.1) / 0.1, abs=1e-15)


def test_transposing_keeps_the_right_hand_side(orientation):
    lesson = Substitution(orientation=orientation)
    transposed = lesson.replace(**lesson.scene().actions[0].changes)
    x = result(transposed.replace(arithmetic="double"))["values"]["x"]
    assert x == pytest.approx(solve_triangular(lesson.A.array, lesson.b.array, trans="T"))
    assert transposed.replace(**transposed.scene().actions[0].changes) == lesson


@pytest.mark.parametrize(("A", "x"), [("[2 1; 0 4]", [1.5, 2]), ("[2 0; 1 4]", [2.5, 1.375])])
def test_the_copied_code_solves_the_system_on_show(A, x, orientation):
    assert list(run_copied(Substitution(A=A, b="[5 8]", orientation=orientation))["x"]) == x


def test_the_copied_code_says_where_a_zero_stops_it(orientation):
    assert run_copied(Substitution(A="[2 1; 0 0]", b="[5 8]", orientation=orientation))["printed"].endswith(
        "diagonal: 0\n"
    )
