import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
from scipy.io import mmread

from explorer.lessons.linear_systems.elimination.lesson import Elimination
from explorer.model.markup import plain
from explorer.model.numerals import jsonable
from explorer.model.result import result
from explorer.numerics.errors import InputError
from tests.copied_code import run_copied

VIEWS = list(Elimination.view.options)


def values(lesson):
    return result(lesson)["values"]


def warnings(lesson):
    return " ".join(plain(notice.text) for notice in lesson.evaluate().notices)


def array(lesson):
    return lesson.evaluate().panels[0].items[0]


def real_matrix(shared, name):
    return mmread(shared / f"reference/matrices/{name}.mtx").toarray()


@pytest.mark.parametrize("view", VIEWS)
def test_example_3_2(worked, view):
    found, wanted = values(Elimination.preset("Example 3.2").replace(view=view)), worked["3.2"]["outputs"]
    assert np.array(found["P"]).astype(str).tolist() == wanted["P"]
    assert all(found[name] == wanted[name] for name in ("L", "U", "x", "det"))
    assert (found["growth"], found["flops"], found["solve_flops"]) == ("5/4", 13, 15)


def test_example_3_2_shows_the_courses_arrays(worked):
    for k, step in enumerate(worked["3.2"]["outputs"]["steps"]):
        lesson = Elimination.preset("Example 3.2").replace(step=2 * k + 2)
        assert jsonable(array(lesson).entries[:, :3]) == step["packed"]
        assert jsonable(array(lesson).entries[:, 3]) == step["rhs"]
        (M,), (P,) = (lesson.replace(step=2 * k + at).evaluate().panels[1].items for at in (2, 1))
        assert (jsonable(M.entries), P.entries.astype(str).tolist()) == (step["M"], step["P"])


def test_exchanged_rows_keep_their_identity():
    assert [array(Elimination(step=step)).row_ids for step in (0, 1, 3)] == [[0, 1, 2], [1, 0, 2], [1, 2, 0]]


def test_clicked_pivots_change_the_factors_but_not_the_answer():
    lesson = Elimination(pivoting="manual")
    assert array(lesson).click(0, 1) is None
    lesson = lesson.replace(**array(lesson).click(2, 0))
    lesson = lesson.replace(**array(lesson).click(2, 1))
    found = values(lesson)
    assert found["U"] == [["-1", "2", "2"], ["0", "4", "1"], ["0", "0", "11/4"]]
    assert (found["x"], found["det"]) == (["1"] * 3, "-11")


def test_a_click_on_a_cleared_column_takes_that_row():
    lesson = Elimination(pivoting="manual", step=None)
    assert values(lesson.replace(**array(lesson).click(2, 0)))["U"][0] == ["1", "2", "-1"]


def test_a_tiny_pivot_loses_x1_and_pivoting_saves_it():
    lesson = Elimination.preset("A tiny pivot")
    assert values(lesson)["x"] == [0, 1]
    assert "gives back 0 for a₂₂ = 1" in warnings(lesson)
    first, second = lesson.evaluate().panels[-1].rows
    assert (first[1].correct, second[1].correct, first[2].value) == (0, 3, Fraction(10000, 9999))
    assert values(lesson.replace(pivoting="partial"))["x"] == [1, 1]
    assert not warnings(lesson.replace(pivoting="partial"))


def test_wilkinsons_matrix_reaches_the_bound_unless_pivoting_is_complete():
    lesson = Elimination.preset("Growth ruins")
    assert (values(lesson)["growth"], values(lesson)["error"]) == (2.0**59, 1)
    cured = values(lesson.replace(pivoting="complete"))
    assert (cured["growth"], cured["error"]) == (2, 0)


def test_b_follows_a_and_a_big_matrix_moves_to_double():
    example = Elimination.preset("Example 3.2")
    assert example.replace(A=np.eye(3)).b == example.b
    assert values(example.replace(A="[1 2; 3 4]"))["x"] == ["1", "1"]
    own = example.replace(b=[0, 2, 71])
    assert values(own.replace(A="[1 2; 3 4]"))["x"] == ["2", "-1"]
    assert Elimination(A=np.eye(13)).arithmetic.name == "double"
    assert Elimination(A=np.eye(13), arithmetic="exact").replace(A=2 * np.eye(13)).arithmetic.is_exact


def test_editing_the_row_sums_makes_them_b():
    lesson = Elimination(view="solve")
    b = lesson.evaluate().panels[0].items[-1]
    assert lesson.replace(**b.edit(0, 0, "1/3")).b.exact.tolist() == [Fraction(1, 3), 3, 3]


@pytest.mark.parametrize(
    ("given", "message"),
    [({"b": [1, 2]}, "3 entries"), ({"pivots": [2, 1]}, "2 to 3"), ({"A": np.eye(31), "arithmetic": "exact"}, "30×30")],
)
def test_refusals_say_what_to_change(given, message):
    with pytest.raises(InputError, match=message):
        Elimination(**given)


def test_rounding_neither_hides_nor_invents_singularity():
    assert "A is singular, of rank 2" in warnings(Elimination(A="[1 2 3; 4 5 6; 7 8 9]", arithmetic="double"))
    assert "A is not singular" in warnings(Elimination(A="[1 1; 1 1.0001]", arithmetic=3))


def test_west0067_needs_pivoting(shared):
    A, b = real_matrix(shared, "west0067"), np.arange(67.0)
    stopped = Elimination(A=A, pivoting="none")
    assert values(stopped)["x"] is None
    assert "Zero pivot in step 1" in warnings(stopped)
    assert values(Elimination(A=A, b=b))["x"] == pytest.approx(np.linalg.solve(A, b), rel=1e-10)


def test_ragusa16_is_singular(shared):
    A = real_matrix(shared, "Ragusa16")
    assert f"singular, of rank {np.linalg.matrix_rank(A)}" in warnings(Elimination(A=A))
    assert (values(Elimination(A=A))["x"], values(Elimination(A=A))["det"]) == (None, 0)


def test_stepping_the_largest_matrix_keeps_few_copies():
    A = np.random.default_rng(0).normal(size=(500, 500))
    lesson = Elimination(A=A)
    tracemalloc.start()
    for step in (1, 250, 501, 998):
        lesson.replace(step=step).evaluate()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30 * A.nbytes


@pytest.mark.parametrize("arithmetic", ["exact", "double", "half", 2])
@pytest.mark.parametrize(
    "A",
    [
        "[0]",
        "[5]",
        "[0 0; 0 0]",
        "[0 1; 1 0]",
        "[1e-300 1e300; 1e300 1]",
        "[1 2 3; 2 4 6; 1 1 pi]",
        "[1e308 1e308; 1 0]",
    ],
)
def test_every_step_of_awkward_matrices_has_a_sentence(A, arithmetic):
    for pivoting in ("none", "complete"):
        for view in VIEWS:
            lesson = Elimination(A=A, arithmetic=arithmetic, pivoting=pivoting, view=view)
            assert {"P", "L", "U", "x", "det", "growth"} <= values(lesson).keys()
            for step in range(lesson.evaluate().steps.last):
                assert 10 < len(plain(lesson.replace(step=step).evaluate().sentence)) < 170


def test_wilkinsons_growth_is_drawn_on_its_bound():
    bound, growth = Elimination.preset("Wilkinson").evaluate().panels[1].marks
    assert growth.y.tolist() == [1, 2, 4, 8, 16]
    assert bound.y == [1, 16]


@pytest.mark.parametrize(
    ("pivoting", "place"),
    [({"pivoting": "none"}, (0, 0)), ({}, (1, 0)), ({"pivoting": "complete"}, (1, 1)), ({"pivots": [1]}, (0, 0))],
)
def test_the_copied_code_works_on_the_system_on_show(pivoting, place):
    lesson = Elimination(A="[1 2; 3 4]", b="[5 11]").replace(**pivoting)
    assert run_copied(lesson)["pivots"] == [place]
    assert run_copied(lesson.replace(view="solve"))["x"].tolist() == [1, 2]
    assert run_copied(lesson.replace(view="determinant"))["det"] == -2
    assert run_copied(lesson.replace(view="inverse"))["x"].tolist() == [[-2, 1], [1.5, -0.5]]


def test_the_copied_code_gives_no_x_for_a_singular_matrix():
    assert "x" not in run_copied(Elimination(A="[1 2; 2 4]", view="solve"))


def test_a_rounded_determinant_does_not_pass_for_a_whole_number():
    scene = Elimination(A="[0.003 59.14 2; 5.291 -6.13 1; 1 4 -7.5]").finished()
    assert next(value.words for value in scene.values if value.name == "det") == "2460.676975"
