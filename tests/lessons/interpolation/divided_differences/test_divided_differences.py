from fractions import Fraction

import pytest

from explorer.lessons import lesson_ids, lesson_named
from explorer.lessons.interpolation.divided_differences.lesson import DividedDifferences
from explorer.lessons.interpolation.polynomial.lesson import Polynomial
from explorer.model.marks import Graph, Role
from explorer.model.result import result
from explorer.numerics.errors import InputError
from tests.copied_code import run_copied


def table_of(found):
    return [[entry for entry in row[1:] if entry is not None] for row in found["tables"]["table"]["rows"]]


def test_every_example_of_the_chapter_is_a_preset():
    ids = [name for name in lesson_ids() if name in ("polynomial", "divided-differences", "runge", "families")]
    titles = [title for name in ids for title in lesson_named(name).presets]
    assert all(any(title.startswith(f"Example 2.{k}:") for title in titles) for k in range(1, 11))


def test_example_2_5(worked):
    lesson = Polynomial.preset("Example 2.5")
    outputs = worked["2.5"]["outputs"]
    monomial = lesson.replace(basis="monomial")
    assert result(monomial)["values"]["exact_coefficients"] == outputs["monomial_ascending"]
    for j, basis in enumerate(outputs["lagrange_basis_ascending"]):
        unit = [[x, int(i == j)] for i, x in enumerate(lesson.points.array[:, 0])]
        assert result(monomial.replace(points=unit))["values"]["exact_coefficients"] == basis


def test_example_2_6(worked):
    found, outputs = result(DividedDifferences.preset("Example 2.6")), worked["2.6"]["outputs"]
    assert table_of(found) == outputs["table"]
    assert found["values"]["coefficients"] == outputs["newton_coefficients"]
    powers = result(DividedDifferences(scheme="horner", monomial=True))["tables"]["brackets"]["rows"]
    assert [row[2] for row in reversed(powers)] == outputs["monomial_ascending"]


def test_example_2_7(worked):
    found, outputs = result(DividedDifferences.preset("Example 2.7")), worked["2.7"]["outputs"]
    assert table_of(found) == outputs["table"]
    assert found["values"]["value"] == outputs["value"]


@pytest.mark.parametrize(
    ("row", "form", "at_zero"),
    [(4, "−15 + 18(x + 1) + 6(x + 1)(x − 2)", -9), (3, "−3 + 6(x − 1) + 12(x − 1)(x + 1)", -21)],
)
def test_a_click_shows_the_entrys_own_polynomial(row, form, at_zero):
    lesson = DividedDifferences()
    lesson = lesson.replace(**lesson.scene().panels[0].rows[row][3].click)
    assert form in result(lesson)["sentence"]
    own = next(m for m in lesson.scene().panels[1].marks if isinstance(m, Graph) and m.role is Role.RIVAL)
    assert own.f(0.0) == pytest.approx(at_zero)
    assert lesson.replace(step=2).cell is None


@pytest.mark.parametrize("scheme", ["newton", "neville", "horner"])
@pytest.mark.parametrize("arithmetic", ["exact", "double", "single", "half", 4])
def test_all_schemes_agree(scheme, arithmetic):
    value = result(DividedDifferences(scheme=scheme, arithmetic=arithmetic, at=3))["values"]["value"]
    assert float(value) == pytest.approx(241, rel=2e-3 if arithmetic in ("half", 4) else 1e-6)


@pytest.mark.parametrize("points", ["[0 1; 1 3; 3 2; 4 7]", [[k, k % 3] for k in range(12)]])
def test_each_step_adds_one_entry_made_from_its_two_parents(points):
    lesson = DividedDifferences(points=points)
    for step in range(1, lesson.scene().steps.last + 1):
        table = lesson.replace(step=step).scene().panels[0]
        (above, target), (under, _) = table.links
        cells = [table.rows[i][j] for i, j in (above, under, target)]
        order = int(table.columns[target[1]].title.split()[1])
        width = table.rows[target[0]][0].value - table.rows[target[0] - order][0].value
        assert not any(cell.waiting for cell in cells)
        assert cells[2].value == (cells[1].value - cells[0].value) / width
        assert all(row[target[1]].waiting for row in table.rows[target[0] + 1 :])


def test_ten_points_stay_in_fractions():
    rows = DividedDifferences.preset("Ten points").scene().panels[0].rows
    assert all(Fraction(cell.text.replace("−", "-")) == cell.value for row in rows for cell in row if cell.text)


def test_three_digits_by_hand():
    found = result(DividedDifferences.preset("Three digits"))
    assert found["values"]["coefficients"] == [1.41, 0.4, -0.5, 3.33, -16.7]
    assert "order 2" in found["sentence"]


def test_nodes_that_coincide_are_explained():
    with pytest.raises(InputError, match="x = 2 is repeated"):
        DividedDifferences(points="[0 1; 2 1; 2 3; 5 0]")
    found = result(DividedDifferences(points="[1 1; 1.001 2]", arithmetic=3))
    assert "same number" in found["notices"][0]["text"]


def test_the_value_from_a_spoilt_table_is_in_view():
    """In three digits the brackets are −16.7, −3.35, −2.18, −0.91 and 0.773."""
    plot = DividedDifferences.preset("Three digits").scene().panels[1]
    dot = next(mark for mark in plot.marks if mark.role is Role.ERROR and not isinstance(mark, Graph))
    assert dot.y == pytest.approx([0.773])
    assert plot.y.range[0] < 0.773


@pytest.mark.parametrize("arithmetic", ["exact", "double", 4])
@pytest.mark.parametrize("scheme", ["newton", "neville", "horner"])
def test_the_copied_code_finds_a_cubic_again(scheme, arithmetic):
    points = [[k, k**3 - 2] for k in (2, 1, 0, 4)]
    lesson = DividedDifferences(points=points, at=3, scheme=scheme, monomial=True, arithmetic=arithmetic)
    assert float(run_copied(lesson)["p"]) == pytest.approx(25)
