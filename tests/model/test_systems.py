import pytest

import explorer
from explorer.lessons import lesson_ids, lesson_named
from explorer.numerics.errors import InputError

WITH_SIDES = [lesson for lesson in map(lesson_named, lesson_ids()) if {"A", "b"} <= lesson.declared().keys()]


@pytest.mark.parametrize("lesson", WITH_SIDES)
@pytest.mark.parametrize("name", ["A", "b"])
def test_a_system_sets_both(lesson, name):
    given = lesson(**{name: "2x + y = 7; 3y = 5"})
    assert (given.A.data(), given.b.data(), given.A.side) == ([[2, 1], [0, 3]], [7, 5], None)


@pytest.mark.parametrize("lesson", WITH_SIDES)
def test_b_keeps_its_entries(lesson):
    given = lesson(A="[1 2 0; 0 4 5; 0 0 6]", b="[7 1/3 9]")
    grown = given.replace(A="eye(4)").b
    assert grown.data() == [7, "1/3", 9, 0]
    assert grown.notices == ("A now has 4 rows, so b got 1 zero.",)
    assert given.replace(A="[1 2; 0 4]").b.data() == [7, "1/3"]
    assert given.replace(A="[1 0; 0 6]").b.data() == [7, 9]


def test_a_system_from_a_file(tmp_path):
    (path := tmp_path / "system.txt").write_text("2 1 | 3\n1 3 | 5\n")
    assert explorer.compute("elimination", A=path, arithmetic="exact")["values"]["x"] == ["4/5", "7/5"]


def test_no_side_is_lost_in_silence():
    assert any("right side" in notice["text"] for notice in explorer.compute("svd", A="[1 2 | 3; 4 5 | 6]")["notices"])
    with pytest.raises(InputError, match="both A and b"):
        explorer.compute("elimination", A="[1 2 | 3; 4 5 | 6]", b=[1, 1])
