import numpy as np
import pytest
from scipy.io import mmread

from explorer import compute
from explorer.lessons.linear_systems.solvability.lesson import Solvability
from explorer.model.marks import Handles
from tests.copied_code import run_copied


@pytest.mark.parametrize(
    ("A", "b", "rank", "solutions"),
    [
        ("[2 -1; 1 1]", "[3 3]", 2, "one"),
        ("[0.1 0.3; 0.2 0.6]", "[1 2]", 1, "many"),
        ("[0.1 0.3; 0.2 0.6]", "[1 3]", 1, "none"),
        ("[0 0; 0 0]", "[0 0]", 0, "many"),
        ("[1; 2; 3]", "[2 4 6]", 1, "one"),
        ("[1 sqrt(2); sqrt(2) 2]", "[1 sqrt(2)]", 1, "many"),
        ("[1e300 0; 0 1e-300]", "[1 1]", 2, "one"),
    ],
)
def test_verdicts(A, b, rank, solutions):
    values = compute("solvability", A=A, b=b)["values"]
    assert (values["rank"], values["solutions"]) == (rank, solutions)


@pytest.mark.parametrize(("name", "solutions"), [("Ragusa16", "many"), ("west0067", "one"), ("ash219", "one")])
def test_real_matrices_have_their_true_rank(shared, name, solutions):
    path = shared / f"reference/matrices/{name}.mtx"
    values = compute("solvability", A=path)["values"]
    assert (values["rank"], values["solutions"]) == (np.linalg.matrix_rank(mmread(path).toarray()), solutions)


def dragged(lesson, name, x, y):
    handle = next(mark for mark in lesson.scene().panels[0].marks if isinstance(mark, Handles) and mark.name == name)
    lesson = lesson.replace(**handle.move(0, x, y))
    return lesson, {value.name: value.value for value in lesson.scene().values}["solutions"]


def test_a_hand_can_reach_both_singular_cases():
    lesson, solutions = dragged(Solvability(), "column 2", -1.43, -0.68)
    assert solutions == "none"
    assert dragged(lesson, "b", 3.01, 1.53)[1] == "many"


@pytest.mark.parametrize(
    ("A", "b", "line", "to", "entry", "solutions"),
    [
        ("[2 -1; 1 1; 1 -2]", "[2 -2 -2]", 2, (0.78, -1.56), 4, "one"),
        ("[2 -1; 1 1; 1 -2]", "[2 -1 -2]", 2, (0.6, -1.22), 3, "one"),
        ("[2 -1; 1 1; 1 -2]", "[2 -2 -2]", 2, (0.4, -0.8), 2, "none"),
        ("[2 -1; 1 -0.5]", "[3 3]", 1, (1.25, -0.62), 1.5, "many"),
        ("[2 -1; 1 1]", "[3 3]", 1, (0.8, 0.8), 1.6, "one"),
    ],
)
def test_a_dragged_line_lands_on_what_the_others_share(A, b, line, to, entry, solutions):
    marks = [mark for panel in Solvability(A=A, b=b).scene().panels for mark in getattr(panel, "marks", ())]
    moved = next(mark for mark in marks if isinstance(mark, Handles) and mark.name == "line").move(line, *to)["b"]
    assert moved.array[line] == entry
    assert compute("solvability", A=A, b=moved)["values"]["solutions"] == solutions


def test_the_copied_code_reduces_the_system():
    found = run_copied(Solvability(A="[1 2 1; 2 4 0]", b="[4 2]"))
    assert (found["R"].tolist(), found["pivots"]) == ([[1, 2, 0, 1], [0, 0, 1, 3]], [0, 2])
