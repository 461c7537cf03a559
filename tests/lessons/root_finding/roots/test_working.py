"""The working that exercises ask for."""

from fractions import Fraction

import pytest

import explorer
from explorer.lessons.root_finding.roots.lesson import Roots
from explorer.model.marks import Role
from tests.calling import values


def test_bisection_gives_its_brackets_and_values_after_the_first_three_columns():
    table = explorer.compute("roots", f="x^2 - 3", a=1, b=2, maxit=3)["tables"]["iterates"]
    assert table["columns"] == ["k", "cₖ", "error", "aₖ", "bₖ", "f(cₖ)"]
    by_hand = [[0, 1.5, 1, 2, -0.75], [1, 1.75, 1.5, 2, 0.0625], [2, 1.625, 1.5, 1.75, -0.359375]]
    assert [row[:2] + row[3:] for row in table["rows"]] == by_hand


@pytest.mark.parametrize("method", ["regula-falsi", "illinois", "brent"])
def test_every_bracket_in_the_table_holds_its_point_and_the_root(method):
    rows = explorer.compute("roots", f="x^2 - 3", a=1, b=2, method=method, tol=1e-6)["tables"]["iterates"]["rows"]
    assert len(rows) > 3
    for _, c, _, a, b, value in rows:
        assert a < c < b and a < 3**0.5 < b
        assert value == pytest.approx(c * c - 3, abs=1e-15)


@pytest.mark.parametrize(
    ("a", "b", "tol", "count"),
    [(1, 2, "1e-3", 10), (0, 4, "1e-5", 19), (1, 2, "1/1024", 10), (0.1, 0.4, 0.075, 2), (1, 2, 5, 0), (1, 2, 0, None)],
)
def test_the_steps_that_the_bound_needs(a, b, tol, count):
    assert values("roots", f="x^2 - 3", a=a, b=b, tol=tol)["steps_needed"] == count


def test_a_tie_of_irrational_numbers_is_not_called_proven():
    found = explorer.compute("roots", f="x - 1", a=0, b="pi", tol="pi/8")
    assert (found["values"]["steps_needed"], found["certainty"]["steps_needed"]) == (3, "estimate")


@pytest.mark.parametrize(
    ("given", "last"),
    [
        ({"x0": 1, "maxit": 1}, "3/2"),
        ({"x0": 1, "maxit": 3}, "577/408"),
        ({"x0": 1, "x1": 2, "maxit": 2}, "7/5"),
        ({"a": 1, "b": 2, "maxit": 3}, "11/8"),
    ],
)
def test_a_few_steps_are_no_failure(given, last):
    scene = Roots(f="x^2 - 2", arithmetic="exact", **given).evaluate()
    shown = {value.name: value for value in scene.values if value.label}
    assert scene.sentence.startswith(f"After {given['maxit']} step") and last in scene.sentence
    assert shown["last_iterate"].value == Fraction(last) and "root" not in shown
    assert shown["status"].role is not Role.ERROR


def test_many_steps_without_a_root_are_a_failure():
    assert explorer.compute("roots", f="x^2 + 1", x0=0.4, maxit=50)["sentence"].startswith("Out of steps")


@pytest.mark.parametrize(("f", "is_estimate"), [("1 - cos(x)", True), ("sin(x)", False)])
def test_errors_are_marked_where_the_root_is_an_estimate(f, is_estimate):
    rows = Roots(f=f, x0=6, tol=1e-4).evaluate().panels[1].rows
    assert {row[2].text.startswith("≈") for row in rows} == {is_estimate}
