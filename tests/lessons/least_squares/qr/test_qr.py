import numpy as np
import pytest

from explorer import InputError, compute
from explorer.lessons.least_squares.qr.lesson import Qr
from explorer.model.marks import Bead, Handles
from tests.copied_code import run_copied


@pytest.mark.parametrize(
    ("preset", "rank"), [("Three reflections", 3), ("A line of", 1), ("Rank 2", 2), ("A wide", 2), ("The zero", 0)]
)
def test_rank_and_solutions(preset, rank):
    lesson, values = Qr.preset(preset), compute("qr", preset)["values"]
    A, x = lesson.A.array, np.linalg.pinv(lesson.A.array, 1e-12) @ lesson.b.array
    assert values["rank"] == np.count_nonzero(values["x_basic"]) == rank
    assert values["x_min_norm"] == pytest.approx(x)
    assert A @ values["x_basic"] == pytest.approx(A @ x)


def test_noise_on_the_diagonal_can_pass_for_rank():
    assert 0 < abs(compute("qr", "Rank 2")["values"]["R"][2][2]) < 1e-14
    fooled = compute("qr", "Noise mistaken")
    assert fooled["values"]["rank"] == 3 and fooled["values"]["basic_norm"] > 1e12
    assert "The exact rank is 2" in fooled["notices"][0]["text"]


def test_every_step_keeps_the_lengths_of_the_columns():
    lengths = np.sort(np.linalg.norm(Qr().A.array, axis=0))
    for step in range(7):
        _, R, c = (matrix.entries for matrix in Qr(step=step).scene().panels[0].items)
        assert np.sort(np.linalg.norm(R, axis=0)) == pytest.approx(lengths)
        assert np.linalg.norm(c) == pytest.approx(np.linalg.norm(Qr().b.array))
        assert not np.tril(R, -1)[:, : step // 2].any()


def test_q_and_x_are_in_sight_and_match_a_hand_computation():
    A = np.array([[1, -4], [2, 3], [2, 2]])
    scenes = [Qr(A=A, b=[-3, 15, 9], pivoting=False, step=step).evaluate() for step in range(5)]
    for scene in scenes:
        Q, R, _ = (matrix.entries for matrix in scene.panels[0].items)
        assert (Q @ R).ravel() == pytest.approx(A.ravel())
    assert 15 * Q[:, :2] == pytest.approx(np.array([[-5, 14], [-10, -5], [-10, -2]]))
    first, last = (scenes[k].panels[1].items[1] for k in (0, -1))
    assert last.entries == pytest.approx([3.8, 1.8]) and not first.entries.any()
    assert {value.words for value in scenes[0].values if value.label} == {"–"}


def test_the_rotation_turns_clockwise(worked):
    wanted = worked["5.4"]["outputs"]
    values = compute("qr", "Example 5.4", vector=[1, 0])["values"]
    assert values["image"] == pytest.approx([float(entry) for entry in wanted["image_of_e1_at_theta_pi_over_2"]])
    assert values["det"] == pytest.approx(float(wanted["det"]))
    assert compute("qr", "A reflection")["values"]["image"] == pytest.approx([-5, 0])


def test_dragging_the_tolerance_changes_the_rank():
    lesson = Qr.preset("Vandermonde")
    handle = next(mark for mark in lesson.scene().panels[0].marks if isinstance(mark, Handles))
    ranks = [compute("qr", "Vandermonde", **handle.move(0, 0, tol))["values"]["rank"] for tol in (1e-13, 1e-5, 9)]
    assert ranks == [6, 4, 0]


def test_every_point_of_the_line_is_a_solution():
    bead = next(mark for mark in Qr.preset("A line of").scene().panels[0].marks if isinstance(mark, Bead))
    assert bead.x + 2 * bead.y == pytest.approx([5, 5])


def test_real_matrices(shared):
    for name, rank in (("Ragusa16", 18), ("ash219", 85)):
        assert compute("qr", A=shared / f"reference/matrices/{name}.mtx")["values"]["rank"] == rank


def test_b_must_fit():
    with pytest.raises(InputError, match="5 rows"):
        compute("qr", b=[1, 2])


def test_the_copied_code_factors_and_solves():
    assert abs(run_copied(Qr(A="[1 3; 0 4]"))["R"]) == pytest.approx(np.array([[5, 0.6], [0, 0.8]]))
    assert run_copied(Qr(A="[3 4]", b="[25]", view="solutions"))["x"] == pytest.approx([3, 4])


def test_a_tolerance_does_not_make_the_solution_ambiguous():
    result = compute("qr", A="[1 0; 0 1e-17]")
    assert (result["values"]["rank"], result["values"]["exact_rank"]) == (1, 2)
    assert "not unique" not in result["sentence"]
