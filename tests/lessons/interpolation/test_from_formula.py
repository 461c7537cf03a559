import math

import pytest

from explorer.files.lectures import lecture_bytes, lecture_from
from explorer.model.snapshot import Snapshot


@pytest.mark.parametrize("lesson_id", ["polynomial", "divided-differences"])
def test_typing_over_a_value_of_a_formula_leaves_points_that_are_saved_as_they_are(open_window, lesson_id):
    driver = open_window(lesson_id, f="sqrt(x)", nodes="2, 3, 5")
    lesson = driver.lesson.replace(**next(spot for spot in driver.spots() if spot.edit).edit("7"))
    assert lesson.f is None and sorted(lesson.points.array[:, 1]) == [math.sqrt(3), math.sqrt(5), 7]
    assert lecture_from(lecture_bytes((Snapshot(lesson),)))[0].lesson == lesson
