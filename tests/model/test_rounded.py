from fractions import Fraction

import pytest

from explorer.lessons import lesson_named
from explorer.model.panels import Matrices
from explorer.model.rounded import entry_text, equal_to


@pytest.mark.parametrize(
    "value, entry, equal",
    [
        (Fraction(6), "6", "= 6"),
        (Fraction(1, 3), "1/3", "= 1/3"),
        (0.1 + 0.2, "0.3", "= 0.3"),
        (1e9, "10⁹", "= 10⁹"),
        (1 / 3, "0.3333", "≈ 0.3333"),
        (Fraction("6.000000002"), "6.000000002", "≈ 6"),
        (Fraction(10**9 + 1), "1000000001", "≈ 10⁹"),
        (6 + Fraction(1, 10**30), "≈6", "≈ 6"),
        (0.43 + 1e-5 / 3, "0.4300", "≈ 0.43"),
        (-40002 - 1 / 3, "≈−40002", "≈ −40002"),
        (float("inf"), "∞", "= ∞"),
    ],
)
def test_a_rounded_number_never_reads_as_exact(value, entry, equal):
    assert (entry_text(value, 4), equal_to(value, 4)) == (entry, equal)


def test_a_point_is_equal_to_its_digits_only_if_no_coordinate_is_rounded():
    assert (equal_to((0.5, 2.0), 3), equal_to((0.5, 1 / 3), 3)) == ("= (0.5, 2)", "≈ (0.5, 0.333)")


@pytest.mark.parametrize(("A", "sign"), [("[3 0; 0 0.5]", "$=$"), ("[1 2; 3 4]", r"$\approx$")])
def test_a_matrix_is_equal_to_its_svd_only_if_no_factor_is_rounded(A, sign):
    panels = lesson_named("svd")(A=A).scene().panels
    (equation,) = (panel for panel in panels if isinstance(panel, Matrices))
    assert equation.items[1] == sign


@pytest.mark.parametrize(("corner", "sign"), [("1", "$=$"), ("1e-9", r"$\approx$")])
def test_exact_factors_are_equal_to_their_matrix_only_if_no_fraction_is_too_long_to_show(corner, sign):
    panels = lesson_named("elimination")(A=f"[0 1 2; 1 1/3 0; 2 0 {corner}]").evaluate().panels
    assert sign in next(panel for panel in panels if panel.title == "The factors").items


@pytest.mark.parametrize("view", ["factor", "rows"])
@pytest.mark.parametrize(("A", "sign"), [("[4 2; 2 3]", "$=$"), ("[7 1e-9; 1e-9 1/3]", r"$\approx$")])
def test_so_are_the_exact_factors_of_cholesky(view, A, sign):
    panels = lesson_named("cholesky")(A=A, arithmetic="exact", view=view, step=1).evaluate().panels
    assert next(panel for panel in panels if isinstance(panel, Matrices)).items[1] == sign


def test_the_svd_shows_a_typed_fraction_as_one():
    panels = lesson_named("svd")(A="[1 2; 1/3 2/3]").scene().panels
    typed = next(panel for panel in panels if isinstance(panel, Matrices)).items[0]
    assert [entry_text(entry, typed.digits) for entry in typed.entries.flat] == ["1", "2", "1/3", "2/3"]
