"""The typed matrix is kept apart from what an arithmetic makes of it, and a notice blames only what was tested."""

import numpy as np
import pytest

import explorer
from explorer.lessons import lesson_named
from explorer.numerics.linear_systems.library import factor_lu

LARGE_ROW = {"A": "[2 100000; 1 1]", "b": "[100000 2]", "arithmetic": 4}


def told(lesson, **parameters):
    result = explorer.compute(lesson, **parameters)
    words = " ".join([result["sentence"], *(notice["text"] for notice in result["notices"])])
    return result["values"], result["certainty"], words


def test_a_large_row_is_blamed_on_its_scale_and_scaled_pivoting_cures_it():
    values, _, words = told("elimination", **LARGE_ROW)
    assert values["x"] == [0, 1]
    assert "scales" in words
    assert "ill-conditioned" not in words
    assert told("elimination", **LARGE_ROW, pivoting="scaled")[0]["x"] == [1, 1]


def test_scales_are_those_of_A_and_move_with_their_rows():
    # Step 1 takes row 3. Step 2 compares 2/4 in row 2 with 9/100 in row 1, which now stands last.
    A = [[1, 10, 100], [1, 3, 4], [2, 2, 1]]
    result = explorer.compute("elimination", A=A, pivoting="scaled", step=3)
    assert result["values"]["ipivt"] == [3, 2]
    assert [row[1:] for row in result["tables"]["ratios"]["rows"]] == [["2", "4", "1/2"], ["9", "100", "9/100"]]
    assert factor_lu(A, "scaled").P.argmax(axis=1).tolist() == [2, 1, 0]


def test_conditioning_is_blamed_where_the_residual_is_at_rounding_level():
    hilbert = [[f"1/{i + j + 1}" for j in range(6)] for i in range(6)]
    for lesson in ("elimination", "cholesky"):
        assert "ill-conditioned" in told(lesson, A=hilbert, arithmetic=8)[2]


@pytest.mark.parametrize("arithmetic", ["double", "exact", 3])
@pytest.mark.parametrize("lesson", ["elimination", "cholesky"])
def test_irrational_entries_appear_singular_in_any_arithmetic(lesson, arithmetic):
    values, certainty, words = told(lesson, A="[1 sqrt(2); sqrt(2) 2]", arithmetic=arithmetic)
    assert "appears to be singular" in words
    assert values["error"] is None
    assert certainty["rank" if lesson == "elimination" else "definiteness"] == "estimate"


def test_positive_rounded_pivots_do_not_make_a_matrix_definite():
    values, certainty, words = told("cholesky", A=23 * np.eye(23) - 1)
    assert (values["definiteness"], certainty["definiteness"]) == ("positive semidefinite", "proven")
    assert "singular" in words
    assert "A is positive definite" not in words


def test_an_irrational_singular_matrix_has_no_finite_condition_number():
    values, certainty, _ = told("conditioning", A="[1 pi; pi pi^2]")
    assert (values["condition"], certainty["condition"], values["bound"]) == ("inf", "estimate", None)


def test_a_difference_beyond_50_digits_still_raises_the_rank():
    values, certainty, _ = told("solvability", A="[1 e; e e^2+1e-60]", b="[1 1]")
    assert (values["rank"], values["solutions"], certainty["solutions"]) == (2, "one", "proven")


def test_a_large_irrational_matrix_keeps_its_dependence():
    A = np.eye(13, dtype=int).astype(object)
    A[:2, :2] = [[1, "pi"], ["pi", "pi^2"]]
    values, certainty, _ = told("solvability", A=A.tolist())
    assert (values["rank"], certainty["rank"]) == (12, "estimate")


def test_a_long_singular_band_is_found_out():
    values, certainty, _ = told("tridiagonal", c=[-0.1] * 39, d=[0.1, *[0.2] * 38, 0.1], e=[-0.1] * 39, b=[1] * 40)
    assert (values["singular"], certainty["singular"]) == (True, "proven")


def test_the_proof_replaces_the_estimate_of_a_kept_run():
    lesson = lesson_named("cholesky")(A=17 * np.eye(17) - 1)
    quick, proven = lesson.estimate(), lesson.evaluate()
    assert quick.awaits_proof
    assert "appears" in quick.notices[0].text
    assert "appears" not in proven.notices[0].text


def test_the_cut_of_irrational_entries_is_not_taken_for_conditioning():
    values, _, words = told("elimination", A="[1 pi; 2 1]", b="[1 e]", arithmetic=80)
    assert 1e-53 < values["error"] < 1e-48
    assert "cut to 50 digits" in words
