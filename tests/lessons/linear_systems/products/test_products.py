import numpy as np
import pytest

from explorer import compute
from explorer.lessons.linear_systems.products.lesson import Products
from explorer.lessons.linear_systems.products.study import ORDERS, costs
from explorer.numerics.errors import InputError
from explorer.numerics.linear_systems.products import strassen
from tests.copied_code import run_copied


@pytest.mark.parametrize("view", Products.view.options)
def test_example_3_1_in_every_view(worked, view):
    assert compute("products", "Example 3.1", view=view)["values"]["product"] == worked["3.1"]["outputs"]["C"]


def test_strassens_seven_products_by_hand():
    lesson = Products.preset("Strassen's seven")
    shown = [lesson.replace(step=k).scene().panels[1].items for k in range(7)]
    factors = [[items[k].entries[0, 0].value for k in (0, 2, 4)] for items in shown]
    assert [M for _, _, M in factors] == [65, 35, -2, 8, 24, 22, -30]
    assert all(left * right == M for left, right, M in factors)


def test_a_cut_moves_its_partner_and_stays_inside():
    lesson = Products.preset("Example 3.1")
    A = lesson.scene().panels[0].items[0]
    A, B, *_ = lesson.replace(**A.move_cut(1, 0, 0)).scene().panels[0].items
    assert A.column_cuts == B.row_cuts == [1]


def test_a_alone_is_multiplied_by_its_transpose():
    assert compute("products", A="[1/2 2]")["values"]["product"] == [["17/4"]]


def test_large_products_are_counted_too():
    A = np.random.default_rng(0).standard_normal((60, 40))
    values = compute("products", A=A, view="blocks")["values"]
    assert np.allclose(values["product"], A @ A.T)
    assert values["multiplications"] == 60 * 40 * 60


def test_sizes_that_do_not_fit_are_refused():
    with pytest.raises(InputError, match="3 rows"):
        Products(B="[1 2; 3 4]")


def test_strassens_table_ends_in_the_product():
    table = Products.preset("Strassen's seven").replace(step=None).scene().panels[2]
    assert [value.value for _, value in table.rows[7:]] == [19, 22, 43, 50]


def test_a_plain_list_is_a_column():
    assert compute("products", A=[[1, 2], [3, 4]], B=[5, "1/3"])["values"]["product"] == [["17/3"], ["49/3"]]


@pytest.mark.parametrize("view", ["rows", "columns", "blocks", "strassen", "transpose"])
def test_the_copied_code_multiplies(view):
    C = run_copied(Products(A="[1 2 0; 1/2 -1 3]", B="[2 1; 4 0; -1 1]", view=view))["C"]
    assert C.tolist() == [[10, 1], [-6, 3.5]]


def test_the_copied_recursion_counts_its_multiplications():
    found = run_copied(Products(view="cost", leaf=2, step=3))
    assert found["printed"] == f"{7**3 * 2**3} multiplications\n"
    assert (found["C"] == 16).all()


@pytest.mark.parametrize("leaf", [1, 3, 8, 256])
def test_the_plotted_costs_are_those_of_real_runs(leaf):
    for n, cost in zip(ORDERS[:5], costs(leaf).tolist(), strict=False):
        run = strassen(np.ones((n, n)), np.ones((n, n)), max((n // leaf).bit_length() - 1, 0))
        assert cost == [run.multiplications, run.flops]
