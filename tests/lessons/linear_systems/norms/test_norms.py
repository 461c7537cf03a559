import numpy as np
import pytest

from explorer import compute
from explorer.lessons.linear_systems.norms.lesson import Norms
from explorer.numerics.errors import InputError
from tests.copied_code import run_copied


@pytest.mark.parametrize(("p", "key"), [(1, "norm1"), (2, "norm2"), ("inf", "norm_inf")])
def test_example_3_3(worked, p, key):
    wanted = pytest.approx(float(worked["3.3"]["outputs"][key]), rel=1e-15)
    assert compute("norms", "Example 3.3", p=p)["values"]["vector_norm"] == wanted
    assert compute("norms", x=[1, -2, 3, -4], p=p)["values"]["vector_norm"] == wanted


@pytest.mark.parametrize("A", ["[1 2; 3 4]", "[1 2 3; 4 5 -6]"])
@pytest.mark.parametrize("p", [1, 2, 3.5, "inf"])
def test_only_an_estimate_is_called_one_and_the_button_finds_the_maximum(A, p):
    lesson = Norms(A=A, p=p)
    scene = lesson.replace(**lesson.scene().actions[-1].changes).scene()
    values = {value.name: value.value for value in scene.values}
    assert values["stretch"] == pytest.approx(values["matrix_norm"])
    assert values["estimated"] == ("estimated" in scene.sentence) == (p == 3.5)


def test_the_equivalence_constants_hold():
    random = np.random.default_rng(0)
    for n in range(1, 12):
        rows = compute("norms", x=random.standard_normal(n), view="vector")["tables"]["equivalence"]["rows"]
        assert all(low <= here <= high for _, low, here, high in rows)


def test_the_table_shows_submultiplicativity_and_the_transpose():
    A = np.random.default_rng(0).standard_normal((4, 4))
    own, transposed, square, bound = (
        row[1:] for row in compute("norms", A=A, view="formulas")["tables"]["norms"]["rows"]
    )
    assert own == pytest.approx([np.linalg.norm(A, p) for p in (1, 2, np.inf, "fro")])
    assert transposed[:3] == pytest.approx(own[2::-1])
    assert np.all(np.less_equal(square, bound))


@pytest.mark.parametrize("p", [0.5, "nan", "-inf"])
def test_what_is_no_norm_is_refused(p):
    with pytest.raises(InputError, match="at least 1"):
        Norms(p=p)


def test_corollary_3_2_puts_an_eigenvalue_on_the_circle():
    lesson = Norms(view="formulas", A="[-2 3; 3 -2]")  # Its eigenvalues are 1 and −5.
    _, circle, eigenvalues = lesson.scene().panels[1].marks
    assert sorted(eigenvalues.x) == pytest.approx([-5, 1])
    assert np.hypot(circle.x, circle.y) == pytest.approx(5)
    assert "symmetric" in lesson.scene().sentence
    assert "symmetric" not in lesson.replace(A="[-2 3; 0 -2]").scene().sentence


@pytest.mark.parametrize(
    ("view", "p", "wanted"), [("matrix", "inf", [7, 25, 4]), ("vector", 2, [5]), ("formulas", 1, [6, 30**0.5])]
)
def test_the_copied_code_prints_the_norms(view, p, wanted):
    printed = run_copied(Norms(A="[1 2; 3 4]", x="[3 4]", p=p, view=view))["printed"]
    assert list(map(float, printed.split())) == pytest.approx(wanted)
