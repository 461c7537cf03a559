from fractions import Fraction

import numpy as np
import pytest
from scipy.linalg import solve_banded

from explorer import compute
from explorer.lessons import lesson_named
from explorer.lessons.linear_systems.tridiagonal.lesson import Tridiagonal
from explorer.model.result import result
from explorer.numerics.errors import InputError
from tests.copied_code import run_copied

VIEWS = list(Tridiagonal.view.options)


@pytest.mark.parametrize("view", VIEWS)
def test_the_pivots_of_the_second_difference(view):
    values = compute("tridiagonal", arithmetic="exact", view=view)["values"]
    assert (values["pivots"], values["x"]) == (["2", "3/2", "4/3", "5/4"], ["2", "3", "3", "2"])
    assert (values["flops"], values["solve_flops"], values["dense_flops"]) == (9, 16, 34)


@pytest.mark.parametrize("n", [2, 13, 5000])
def test_it_agrees_with_scipy(n):
    c, d, e, b = np.random.default_rng(n).uniform(-1, 1, (4, n)) + np.array([[0], [4], [0], [0]])
    found = compute("tridiagonal", c=c[:-1], d=d, e=e[1:], b=b)
    assert found["values"]["x"] == pytest.approx(solve_banded((1, 1), [e, d, c], b), abs=1e-14)
    assert not found["notices"]


def test_the_inverse_is_full():
    found = result(Tridiagonal.preset("The inverse is full"))
    assert "13 nonzero entries" in found["sentence"] and "has 25" in found["sentence"]


def test_failures_are_told_apart():
    assert "not singular" in result(Tridiagonal.preset("A zero pivot"))["notices"][0]["text"]
    assert "A is singular" in compute("tridiagonal", d=[1, 2, 1])["notices"][0]["text"]
    assert result(Tridiagonal.preset("A tiny pivot"))["values"]["x"] == [0, 1, 1]


def test_lengths_follow_or_are_refused():
    assert len(Tridiagonal(b=[1] * 7).c) == 6
    with pytest.raises(InputError, match="give c 2, not 3"):
        Tridiagonal(d=[2, 2, 2], c=[1, 1, 1])


def test_the_band_is_edited_in_place():
    A = Tridiagonal().evaluate().panels[0].items[0].entries
    assert A[2, 1].edit("5")["c"].text() == "[-1 5 -1]"
    assert A[0, 3].edit is None


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("arithmetic", ["exact", "double", "half", 1])
def test_hard_diagonals_give_every_picture(view, arithmetic):
    for d in ([0], [3], [0, 0], [1e300, 1e-300], [1e-300, 1e-300, 1], [2] * 13):
        for step in (0, 1, None):
            assert result(Tridiagonal(d=d, view=view, arithmetic=arithmetic, step=step))["sentence"]


def test_the_sentence_says_how_much_dearer_dense_elimination_is():
    dense = sum(m + 2 * m * m for m in range(67))
    assert f"{round(dense / (3 * 66))} times as many" in Tridiagonal(d=[2] * 67).scene().sentence


def test_a_unit_vector_is_not_named_like_the_band_e():
    assert "for column 2 of $I$" in Tridiagonal(view="inverse", step=1).scene().sentence


@pytest.mark.parametrize("arithmetic", ["double", "exact", 3])
def test_the_copied_code_factors_and_solves_the_system_on_show(arithmetic):
    lesson = Tridiagonal(c=[1], d=[2, 3], e=[2], b=[6, 7], arithmetic=arithmetic)
    assert run_copied(lesson)["d"] == [2, 2]
    assert run_copied(lesson.replace(view="solve"))["x"] == [1, 2]
    assert run_copied(lesson.replace(view="inverse"))["x"] == [-0.5, 0.5]


@pytest.mark.parametrize(("d", "first"), [("[1e300 2]", 10**300), ("[0.123 1/7]", Fraction(123, 1000))])
def test_long_entries_and_mixed_ones_stay_numbers_in_the_matrix(d, first):
    scene = lesson_named("tridiagonal")().replace(c="[1]", d=d, e="[1]", b="[1 1]").evaluate()
    corner = scene.panels[0].items[0].entries[0, 0]
    assert corner.value == first and corner.edit("5")["d"].array[0] == 5
