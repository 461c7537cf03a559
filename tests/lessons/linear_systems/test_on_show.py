"""What the class sees before the last step, and while a curve is hidden."""

from fractions import Fraction

import numpy as np
import pytest

from explorer import compute
from explorer.lessons import lesson_named
from explorer.model.on_show import at_step


def shown(scene):
    return {value.name: value.words for value in at_step(scene).values if value.label}


def test_the_hilbert_inverse_has_one_error_which_is_its_own():
    lesson = lesson_named("elimination").preset("The inverse of a Hilbert matrix")
    true = np.array([[9, -36, 30], [-36, 192, -180], [30, -180, 180]])
    values = compute("elimination", "Hilbert")["values"]
    computed = np.array([[float(Fraction(entry)) for entry in row] for row in values["inverse"]])
    error, scene = abs(computed - true).max() / 192, lesson.scene()
    assert values["inverse_error"] == pytest.approx(error)
    assert [name for name in shown(scene) if "error" in name] == ["inverse_error"]
    assert f"{error:.2g}" in scene.sentence
    assert ["748" in notice.text and "relative error" not in notice.text for notice in scene.notices] == [True]


@pytest.mark.parametrize(
    ("lesson_id", "given", "name", "wanted"),
    [
        ("products", {"A": "[1 2; 3 4]", "B": "[1; 2]", "view": "rows"}, "flops", [3, 6]),
        ("products", {"A": "[1 2; 3 4]", "B": "[1; 2]", "view": "columns"}, "flops", [2, 6]),
        ("products", {"A": "[1 2; 3 4; 5 6]", "B": "[1; 2]", "view": "blocks"}, "flops", [6, 9]),
        ("solvability", {"A": "[1 2 0; 2 4 1; 3 6 1]"}, "rank", [0, 1, 1, 2, 2]),
        ("substitution", {"A": "[1 2 3; 0 1 2; 0 0 1]"}, "flops", [0, 1, 4, 9, 9]),
        ("elimination", {"A": "[1 0 1; -1 1 1; -1 -1 1]"}, "growth", [1, 1, 2, 2, 4, 4]),
        ("tridiagonal", {"d": [2, 2, 2]}, "flops", [0, 3, 6, 6]),
    ],
)
def test_a_count_follows_the_step(lesson_id, given, name, wanted):
    lesson = lesson_named(lesson_id)(**given)
    assert [int(shown(lesson.replace(step=k).scene())[name]) for k in range(len(wanted))] == wanted


@pytest.mark.parametrize("view", ["factor", "rows"])
def test_nothing_foretells_that_cholesky_will_fail(view):
    good, bad = (lesson_named("cholesky")(A=A, view=view, step=0).scene() for A in ("[1 2; 2 5]", "[1 2; 2 3]"))
    assert shown(good) == shown(bad)
    assert not at_step(bad).notices


def test_the_heading_of_a_hidden_change_goes_with_it():
    lesson = lesson_named("conditioning")(A="[100 0; 0 1]", b="[1 0]", db="[0 0.001]")
    assert "10%" in lesson.scene().panels[0].title
    assert not lesson.replace(hidden={"from the cloud"}).scene().panels[0].title


def test_an_orthogonal_matrix_passes_a_change_on_just_as_it_is():
    assert "just as much" in compute("conditioning", A="[0 1; -1 0]", b=[3, 4])["sentence"]
