from fractions import Fraction

import numpy as np
import pytest

from explorer.lessons.interpolation.polynomial.lesson import Polynomial
from explorer.model.marks import Graph, Handles
from explorer.model.result import result
from explorer.numerics.errors import InputError
from tests.copied_code import run_copied

BASES = ["monomial", "lagrange", "newton"]


def values(**given):
    return result(Polynomial(**given))["values"]


def notices(lesson):
    return " ".join(notice.text for notice in lesson.evaluate().notices)


@pytest.mark.parametrize(
    ("basis", "weights"),
    [("monomial", ["1", "17/6", "-5/6"]), ("lagrange", ["1", "3", "2"]), ("newton", ["1", "2", "-5/6"])],
)
def test_example_2_5_in_each_basis(basis, weights):
    found = result(Polynomial.preset("Example 2.5").replace(basis=basis))["values"]
    assert (found["exact_coefficients"], found["exact_value"], found["value"]) == (weights, "10/3", 10 / 3)


def test_example_2_6_keeps_its_order():
    found = result(Polynomial.preset("Example 2.6").replace(at=3))["values"]
    assert (found["coefficients"], found["value"]) == ([-5, 2, -4, 8, 3], 241)


def test_the_condition_numbers():
    assert values()["condition"] == pytest.approx(np.linalg.cond(np.vander([-1, 0, 1, 2])))
    assert values(basis="lagrange")["condition"] == 1


@pytest.mark.parametrize("basis", BASES)
def test_the_drawn_terms_add_up_to_each_partial_sum(basis):
    x = np.linspace(-2, 3, 7)
    for step in range(4):
        graphs = [m for m in Polynomial(basis=basis, step=step).scene().panels[0].marks if isinstance(m, Graph)]
        assert sum(graph.f(x) for graph in graphs if graph.weight == "thin") == pytest.approx(graphs[-1].f(x))
    assert graphs[-1].f(x) == pytest.approx(2 - x / 2 - 1.5 * x**2 + x**3)


def test_years_defeat_the_monomials_only():
    years = Polynomial.preset("Years")
    assert "cancel" in notices(years)
    assert not notices(years.replace(basis="newton"))


@pytest.mark.parametrize("basis", BASES)
def test_hard_inputs(basis):
    line = values(points=[[k, k] for k in range(25)], at=11.5, basis=basis)
    assert (line["value"], line["degree"]) == (11.5, 1)
    x = 500 - 500 * np.cos((2 * np.arange(151) + 1) * np.pi / 302)
    assert values(points=np.c_[x, np.sin(x / 100)], at=123, basis=basis)["value"] == pytest.approx(np.sin(1.23))
    x = np.linspace(-1, 1, 81)
    assert "rounding alone" in notices(Polynomial(points=np.c_[x, np.exp(x)], basis=basis))


def test_a_repeated_node_is_named():
    with pytest.raises(InputError, match="x = 2 is repeated"):
        Polynomial(points="[0 1; 2 1; 2 3; 5 0]")


def test_new_points_bring_the_marker_inside_but_a_drag_leaves_it():
    assert Polynomial(points="[100 1; 110 2; 130 0]").at == 105
    lesson = Polynomial(at=3)
    points = next(m for m in lesson.scene().panels[0].marks if isinstance(m, Handles) and m.name == "point")
    assert lesson.replace(**points.move(0, -2, 1)).at == 3


@pytest.mark.parametrize("basis", ["monomial", "lagrange", "newton"])
def test_the_copied_code_finds_a_cubic_again(basis):
    lesson = Polynomial(points=[[k, k**3 - 2] for k in (3, -1, 0, 4)], at="1/3", basis=basis)
    assert run_copied(lesson)["p"] == Fraction(1, 27) - 2
