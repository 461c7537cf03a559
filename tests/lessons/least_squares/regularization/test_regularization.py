from fractions import Fraction

import numpy as np
import pytest

import explorer
from explorer.lessons.least_squares.regularization.lesson import Regularization
from explorer.model.marks import Bead, Dots, Handles, Label, Segments, View, Zoomed
from explorer.model.result import result
from explorer.numerics.errors import InputError
from explorer.numerics.least_squares.ill_posed import gravity
from tests.copied_code import run_copied


def values(**parameters):
    return result(Regularization(**parameters))["values"]


def said(lesson):
    return " ".join(notice["text"] for notice in result(lesson)["notices"])


def movers(lesson, kind):
    return [mark for panel in lesson.evaluate().panels for mark in panel.marks if isinstance(mark, kind)]


def test_example_5_5(worked):
    inputs, outputs = worked["5.5"]["inputs"], worked["5.5"]["outputs"]
    fixed, lambdas = outputs["fixed_u"], [Fraction(lam) for lam in inputs["lambdas"]]
    for noise, errors in [(1e-3, fixed["error"]), (0, outputs["error_without_noise"])]:
        found = [values(problem="vandermonde", lam=lam, noise=noise)["error"] for lam in lambdas]
        assert found == pytest.approx(errors, rel=1e-5)
    shown = result(Regularization.preset("Example 5.5"))["values"]
    assert shown["x"] == pytest.approx(fixed["x_at_lambda_1e_3"], rel=1e-11)
    assert shown["delta"] == pytest.approx(fixed["noise_norm"], rel=1e-11)
    assert shown["lam_morozov"] == pytest.approx(fixed["morozov_lambda"], rel=1e-9)


def test_giving_a_and_b_solves_that_problem_without_added_noise():
    lesson = Regularization(A="[1 0; 0 2; 0 0]", b="[2 5 1]", lam=1)
    assert lesson.problem == "custom"
    assert result(lesson)["values"]["x"] == pytest.approx([1, 2])
    assert result(lesson)["values"]["lam_best"] is None


def test_a_matrix_alone_gets_data_from_a_known_solution():
    lesson = Regularization.preset("No corner").replace(A=[[2, 1], [1, 3]], noise=0, lam=0)
    assert result(lesson)["values"]["x"] == pytest.approx([1, 1])


def test_a_right_side_of_the_wrong_length_is_refused():
    with pytest.raises(InputError, match="2 rows") as refusal:
        Regularization(A=np.eye(2), b=[1, 2, 3])
    assert refusal.value.parameter == "b"


def test_no_corner():
    lesson = Regularization(A=np.diag([1, 0.8, 0.6]), b=[1.0001, 0.7999, 0.6001])
    assert result(lesson)["values"]["lam_corner"] is None
    assert "No corner" in said(lesson)
    assert "Corner" not in [action.label for action in lesson.evaluate().actions]


@pytest.mark.parametrize("method", ["tikhonov", "tsvd"])
@pytest.mark.parametrize(("delta", "reason"), [(2, "below the least-squares residual 3"), (6, "‖b‖ = 5")])
def test_no_such_lambda(method, delta, reason):
    lesson = Regularization(A=[[1], [0]], b=[4, 3], delta=delta, method=method)
    assert result(lesson)["values"]["lam_morozov"] is None
    assert "No such λ" in said(lesson) and reason in said(lesson)


def test_the_best_lambda_beats_both_extremes():
    best = values(lam=values()["lam_best"])["error"]
    assert 10 * best < min(values(lam=0)["error"], values(lam=100)["error"])
    assert "noise" in result(Regularization(lam=1e-10))["sentence"]
    assert "smooths" in result(Regularization(lam=1))["sentence"]


def test_gcv_is_fooled_in_its_preset():
    assert "GCV fails" in said(Regularization.preset("GCV is fooled"))


@pytest.mark.parametrize("method", ["tikhonov", "tsvd"])
def test_each_action_jumps_to_its_mark(method):
    lesson = Regularization(method=method)
    *jumps, noise = lesson.evaluate().actions
    assert [action.label for action in jumps] == ["Corner", "Morozov", "GCV", "Best"]
    for i, action in enumerate(jumps):
        moved = lesson.replace(**action.changes)
        assert moved.lam == pytest.approx(values(method=method)[f"lam_{action.label.lower()}"], rel=1e-3)
        assert moved.evaluate().actions[i].on
    assert result(lesson.replace(**noise.changes))["values"]["b"] != values()["b"]


def test_the_bead_and_the_handles_set_lambda():
    (bead,), (handle,) = movers(Regularization(), Bead), movers(Regularization(), Handles)
    assert (bead.at, bead.move(-5), handle.move(0, 0.02, 1)) == (-3, {"lam": 1e-5}, {"lam": 0.02})
    (level,) = movers(Regularization(view="picard"), Handles)
    assert level.move(0, 1, 0.1) == {"lam": 0.01}


def test_the_bead_of_the_truncated_svd_moves_by_whole_terms():
    lesson = Regularization.preset("Truncated SVD")
    (bead,) = movers(lesson, Bead)
    kept = [sum(values(method="tsvd", **bead.move(bead.at + shift))["filter_factors"]) for shift in (-1, 0, 1)]
    assert kept == [8, 7, 6]


def test_the_filter_factors_have_a_linear_axis():
    plot = Regularization(A=np.diag([3, 1, 1 / 3]), lam=1).evaluate().panels[2]
    assert not plot.y.log and plot.marks[0].y == pytest.approx([0.9, 0.5, 0.1])


def test_the_magnified_corner_parts_the_rules_and_keeps_them_on_the_curve():
    plot = Regularization().evaluate().panels[0]
    (names,) = [mark for mark in plot.marks if isinstance(mark, Zoomed)]
    marks = names.build(View(plot.x.range, plot.y.range, 600, 600))
    assert {"Corner", "Morozov", "GCV", "Best"} < {mark.text for mark in marks if isinstance(mark, Label)}
    curve = [mark for mark in marks if isinstance(mark, Segments)][-1]
    x, y = np.log10([[mark.x[0], mark.y[0]] for mark in marks if isinstance(mark, Dots)]).T
    assert np.ptp(x) > 1
    assert y == pytest.approx(np.interp(x, np.log10(curve.x0), np.log10(curve.y0)), abs=0.02)


def test_a_drag_repeats_no_svd(monkeypatch):
    Regularization(n=40).evaluate()
    monkeypatch.setattr(np.linalg, "svd", lambda *args, **options: pytest.fail("The SVD was not kept."))
    assert values(n=40, lam=1e-7, noise=0.01)["rank"] > 0


@pytest.mark.parametrize("method", ["tikhonov", "tsvd"])
@pytest.mark.parametrize(
    ("A", "b", "x"),
    [
        ([[1, 1]], [2], [1, 1]),
        ([[1], [1]], [1, 3], [2]),
        ([[1, 1], [1, 1]], [1, 3], [1, 1]),
        ([[0, 0], [0, 0]], [1, 2], [0, 0]),
        ([[1, 2], [3, 4]], [0, 0], [0, 0]),
        ([[1], [0]], [0, 1], [0]),
        ([[1e300]], [1e300], [1]),
        ([[1e-300]], [1e-300], [1]),
        ([[1e300]], [1e-300], [0]),
    ],
)
def test_degenerate_problems_in_every_view(A, b, x, method):
    for view in Regularization.view.options:
        assert values(A=A, b=b, lam=0, view=view, method=method)["x"] == pytest.approx(x)
        assert np.isfinite(values(A=A, b=b, lam=1e300, delta=1, view=view, method=method)["x"]).all()


def test_lost_digits_and_overflow_are_announced():
    assert "Rounding may spoil" in said(Regularization(lam=0))
    assert "overflows" in said(Regularization(A=[[1e-300]], b=[1e300], lam=0))


@pytest.mark.parametrize(("method", "x"), [("tikhonov", [0.8, 0.4]), ("tsvd", [1, 0])])
def test_the_copied_code_filters(method, x):
    assert run_copied(Regularization(A="[2 0; 0 0.5]", b="[2 1]", lam=1, method=method))["x"] == pytest.approx(x)


def test_the_rules_are_marked_on_the_l_curve():
    scene = Regularization(problem="gravity", noise=0.02).evaluate()
    marked = [(mark.x[0], mark.y[0]) for mark in scene.panels[0].marks if isinstance(mark, Dots)]
    A = gravity(32).A
    values = {value.name: value.value for value in scene.values}
    for point, rule in zip(marked, ("corner", "morozov", "gcv", "best"), strict=True):
        x = np.linalg.solve(A.T @ A + values[f"lam_{rule}"] * np.eye(32), A.T @ values["b"])
        assert point == pytest.approx((np.linalg.norm(A @ x - values["b"]), np.linalg.norm(x)))


def test_a_lost_singular_value_that_would_matter_is_mentioned():
    result = explorer.compute("regularization", A="[1e-6 -6e10; -5e-6 -2e10]", noise=0.01, lam=1e-4)
    assert "count as 0" in result["notices"][0]["text"]
