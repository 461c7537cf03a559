"""What the class sees while a result is hidden."""

import math

from explorer.lessons import lesson_named


def test_the_search_for_the_nearest_point_shows_its_score_but_not_the_right_angle():
    lesson = lesson_named("solvers")(A="[1 0; 0 1; 0 0]", b=[0, 0, 4], view="projection", trial=[0.75, 0])
    asked = lesson.replace(hidden=["residual"]).evaluate()
    assert f"Yours is {math.hypot(4, 0.75 * 4):g} away" in asked.sentence
    assert "A^T" in lesson.evaluate().formula and "A^T" not in asked.formula


def test_the_best_penalty_is_hidden_with_the_true_solution():
    scene = lesson_named("regularization")(hidden=["true $x$"]).evaluate()
    assert {value.name for value in scene.values if value.text == "?"} == {"error", "lam_best"}
