import numpy as np
import pytest
from PIL import Image

import explorer
from explorer.files.parameters import with_values
from explorer.lessons.least_squares.lighthouse import lighthouse
from explorer.lessons.least_squares.svd.lesson import Svd
from explorer.lessons.least_squares.svd.study import study
from explorer.model import marks
from tests.copied_code import run_copied


def values(lesson):
    return {value.name: value.value for value in lesson.evaluate().values}


def test_the_six_singular_values_of_the_course(worked):
    found = values(Svd.preset("Section 5.3"))
    assert found["singular_values"] == pytest.approx(worked["5-svd"]["outputs"]["singular_values"], rel=1e-6, abs=0)
    assert found["rank"] == 6


@pytest.mark.parametrize("view", ["ellipse", "subspaces", "approximation"])
@pytest.mark.parametrize(
    ("A", "rank"),
    [
        ("[1 0; 1 1; 1 2]", 2),
        ("[1 2 3; 4 5 6]", 2),
        ("[0 0; 0 0]", 0),
        ("[0 0 0]", 0),
        ("[1 2 3; 4 5 6; 7 8 9]", 2),
        ([[5]], 1),
        ("[1e300 1e300; -1e300 1e300]", 2),
        ("[1e-300 0; 0 1e-300]", 2),
        (np.ones((700, 2)), 1),
        (np.ones((2, 700)), 1),
    ],
)
def test_the_rank_of_every_shape(A, rank, view):
    assert values(Svd(A=A, view=view))["rank"] == rank


@pytest.mark.parametrize("k", [0, 1, 3, 4, 9])
def test_the_errors_are_those_of_the_projection_on_k_eigenvectors(k):
    A = np.random.default_rng(1).normal(size=(6, 4))
    V = np.linalg.eigh(A.T @ A)[1][:, ::-1][:, :k]
    found, rest = values(Svd(A=A, k=k)), A - A @ V @ V.T
    assert found["error_2"] == pytest.approx(np.linalg.norm(rest, 2), abs=1e-13)
    assert found["error_fro"] == pytest.approx(np.linalg.norm(rest), abs=1e-13)


@pytest.mark.parametrize("A", [[[1, 3], [0, 1]], [[0, 2], [1, 0]], [[-1, 0], [0, -3]]])
def test_the_factors_multiply_to_a_and_v_only_turns(A):
    found = values(Svd(A=A))
    assert found["U"] * found["singular_values"] @ found["V"].T == pytest.approx(np.array(A), abs=1e-14)
    assert np.linalg.det(found["V"]) == pytest.approx(1)


def test_a_photograph_is_shown_as_a_picture_and_decomposed_once(tmp_path):
    stripes = np.outer(np.arange(40) % 5, np.arange(60) % 7 * 10).astype(np.uint8)
    Image.fromarray(stripes).save(tmp_path / "stripes.png")
    lesson = with_values(Svd(), {"A": tmp_path / "stripes.png"})
    picture = lesson.replace(k=1).evaluate().panels[0].marks[0]
    assert isinstance(picture, marks.Image) and np.array_equal(picture.pixels, stripes)
    misses = study.cache_info().misses
    assert values(lesson.replace(k=0))["error_fro"] == pytest.approx(np.linalg.norm(stripes.astype(float)))
    assert study.cache_info().misses == misses


def test_the_built_in_picture_is_a_choice_and_its_greys_are_those_of_a_k():
    lesson = Svd.preset("A picture")
    assert lesson.stored()["A"] is None
    U, sigma, Vt = np.linalg.svd(lighthouse().array)
    expected = np.clip(U[:, :20] * sigma[:20] @ Vt[:20], 0, 255)
    assert np.abs(lesson.evaluate().panels[0].marks[0].pixels - expected).max() < 0.51


def test_a_dropped_photograph_opens_in_the_window(open_window, tmp_path):
    Image.fromarray(np.eye(30, 20, dtype=np.uint8) * 200).save(tmp_path / "diagonal.png")
    driver = open_window("svd")
    driver.drop(tmp_path / "diagonal.png")
    assert (driver.lesson.view, driver.lesson.A.shape) == ("approximation", (30, 20))


def test_the_diagram_gains_a_stage_with_each_step():
    A = np.array([[0.9, 0.5], [-0.2, 0.6]])
    scenes = [Svd(A=A, step=step).evaluate().panels for step in range(4)]
    drawn = [[mark for mark in panels[1].marks if isinstance(mark, marks.Polygons)][-1] for panels in scenes]
    assert [len(letters.x) for letters in drawn] == [1, 2, 3, 4]
    letters = drawn[-1]
    shapes = np.diff(np.stack([letters.x, letters.y], axis=1))
    assert shapes[3] == pytest.approx(A @ shapes[0])
    assert np.hypot(*shapes[1]) == pytest.approx(np.hypot(*shapes[0]))
    assert shapes[2] == pytest.approx(np.linalg.svd(A)[1][:, None] * shapes[1])


def test_a_tiny_singular_value_is_shown_to_eight_digits():
    # The eigenvalues of [1 1; 1 1+d] are 2 + d/2 and d/2, to within d²/8.
    shown = Svd(A="[1 1; 1 1.0000000000024691358]").evaluate().values[0]
    assert shown.text == "2, 1.2345679×10⁻¹²"


def test_the_copied_code_keeps_the_largest_term():
    assert run_copied(Svd(A="[3 1; 1 3]", k=1))["A_k"] == pytest.approx(np.full((2, 2), 2))


def test_the_numerical_rank_stands_beside_the_exact_one():
    result = explorer.compute("svd", A="[1 0; 0 1e-17]")
    values = result["values"]
    assert (values["rank"], values["exact_rank"], result["certainty"]["exact_rank"]) == (1, 2, "proven")
    assert (values["tolerance"], values["condition"] / 1e17) == (2**-51, pytest.approx(1))
    assert "numerical rank is 1" in result["sentence"]
    assert "exact rank is 2" in result["notices"][0]["text"]


def test_a_condition_number_lost_in_rounding_is_withheld():
    result = explorer.compute("svd", A=np.diag([1.0] * 59 + [1e-20]))
    assert (result["values"]["condition"], result["values"]["exact_rank"]) == (None, 60)


@pytest.mark.parametrize("A", [[[1, 2], [0, 1], [2, 1]], [[1, 2, 3], [2, 4, 6]], [[0, 0]]])
def test_the_pseudoinverse_is_numpys(A):
    found = explorer.compute("svd", A=A, view="pseudoinverse")["values"]["pseudoinverse"]
    assert np.array(found) == pytest.approx(np.linalg.pinv(A))
