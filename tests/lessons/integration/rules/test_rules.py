import math
from fractions import Fraction

import numpy as np
import pytest

from explorer import compute
from explorer.lessons.integration.rules.lesson import Rules
from explorer.lessons.integration.rules.study import growth
from explorer.model.marks import Handles
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from tests.copied_code import run_copied


def values(preset=None, **given):
    return compute("rules", preset, **given)["values"]


def handles(lesson):
    return next(mark for mark in lesson.evaluate().panels[0].marks if isinstance(mark, Handles))


@pytest.mark.parametrize("example", ["4.1", "4.2", "4.3"])
def test_examples_of_rules(worked, example):
    found, expected = values(f"Example {example}"), worked[example]["outputs"]
    assert found["weights"] == expected["weights"]
    assert found["nodes"] == [Fraction(node) for node in expected["nodes"]]
    assert found["degree"] == int(expected["exact_degree"])


def test_examples_of_errors(worked):
    top = math.exp(3)
    trapezoid, midpoint, simpson = (values(f"Example 4.{k}") for k in (4, 5, 6))
    assert trapezoid["error_constant"] == worked["4.4"]["outputs"]["constant"]
    assert simpson["error_constant"] == worked["4.6"]["outputs"]["constant"]
    assert midpoint["bound"] == pytest.approx(9 * top * Fraction(worked["4.5"]["outputs"]["constant"]))
    assert midpoint["crude_bound"] == pytest.approx(3 * top / 4)
    assert simpson["crude_bound"] == pytest.approx(27 * top / 12 / 2**4)
    assert trapezoid["error"] == pytest.approx((top - 1) / 3 - (top + 1) / 2)


def test_both_tables_are_on_show():
    tables = compute("rules", view="tables")["tables"]
    assert tables["closed"]["rows"][3][2] == "(7, 32, 12, 32, 7)/90"
    assert [row[4].split()[0] for row in tables["open"]["rows"]] == ["1/3", "3/4", "14/45", "95/144"]


@pytest.mark.parametrize("view", Rules.view.options)
def test_public_values_in_every_view(view):
    found = values(f="x^3", nodes=[1, 2, 3], view=view)
    assert (found["value"], found["degree"]) == (pytest.approx(20), 3)
    assert found["weights"] == pytest.approx([1 / 6, 2 / 3, 1 / 6])


def test_dragging_simpsons_middle_node_costs_a_degree():
    moved = Rules().replace(**handles(Rules()).move(1, 0.6, 0))
    assert moved.rule.degree == 2
    assert moved.replace(**handles(moved).move(1, 0.5, 0)).rule.degree == 3


def test_own_nodes_move_with_the_interval():
    lesson = Rules(nodes="0, 1/3, 1", view="map")
    assert lesson.replace(**handles(lesson).move(1, 6, 0)).nodes.data() == [0, 2, 6]


def test_two_nodes_reach_degree_3():
    found = values("Two nodes")
    assert (found["degree"], found["value"]) == (3, pytest.approx(14 / 3))


def test_bounds_hold():
    rng = np.random.default_rng(41)
    for _ in range(60):
        k, n = round(rng.uniform(0.5, 9), 2), int(rng.integers(2, 13))
        nodes = ["closed", "open", (rng.choice(101, n, replace=False) / 50).tolist()][rng.integers(3)]
        found = values(f=f"cos({k}x)", a=0, b=2, n=n, nodes=nodes, view="error")
        error = abs(math.sin(2 * k) / k - found["value"])
        assert error <= min(found["bound"], found["crude_bound"]) + 1e-14 * found["amplification"]


@pytest.mark.parametrize("closed", [True, False])
@pytest.mark.parametrize("text", ["e^x", "1/(1+25x^2)", "sin(9x+1)"])
def test_the_drawn_bound_and_floor_hold(text, closed):
    sweep = growth(Formula(text), -1.0, 1.0, closed, 60)
    assert np.isfinite(sweep.bounds).all()
    assert (sweep.errors <= sweep.bounds + sweep.floors).all()


def test_a_pole_at_an_end_is_named():
    found = compute("rules", f="1/sqrt(x)", n=2)
    assert found["values"]["value"] == "nan"
    assert "node x = 0. Use an open rule" in found["notices"][0]["text"]


def test_no_error_against_a_divergent_integral():
    found = compute("rules", f="1/x", nodes="open")
    assert found["values"]["error"] == "nan"
    assert "No error is shown" in found["notices"][0]["text"]


@pytest.mark.parametrize("given", [{"nodes": "closed", "n": 1}, {"nodes": [0, 0.5, 0.5]}, {"nodes": [0, 2], "b": 1}])
def test_refusals(given):
    with pytest.raises(InputError):
        Rules(**given)


def test_a_barely_negative_weight_shows_in_the_sum_of_the_sizes():
    # On the nodes 0, t, 1 the first weight is 1/2 − 1/(6t), which is −0.0005 here.
    assert Rules(nodes=[0, 0.333, 1], view="growth").evaluate().sentence.endswith("add up to 1.001.")


def test_the_copied_code_finds_the_three_eighths_rule():
    copied = run_copied(Rules(f="x^3", a=1, b=3, n=4))
    assert copied["printed"].startswith("1/8 3/8 3/8 1/8")
    assert copied["value"] == pytest.approx(20)
