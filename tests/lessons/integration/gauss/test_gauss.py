import math

import numpy as np
import pytest
from scipy import special

from explorer.lessons.integration.gauss.lesson import Gauss
from explorer.model.marks import Handles, View, Zoomed
from explorer.numerics.errors import InputError
from explorer.numerics.integration.weighted import Weight, rule_of
from tests.copied_code import run_copied

SCIPY = {
    "legendre": special.roots_legendre,
    "chebyshev": special.roots_chebyt,
    "hermite": special.roots_hermite,
    "laguerre": special.roots_laguerre,
}


def values(**given):
    return {value.name: value.value for value in Gauss(**given).evaluate().values}


def test_example_4_10(worked):
    found, expected = values(**Gauss.presets["Example 4.10: two nodes"]), worked["4.10"]["outputs"]
    assert found["nodes"] == pytest.approx(expected["nodes"], abs=3e-16)
    assert found["weights"] == pytest.approx([1, 1], abs=3e-16)
    assert found["gamma_squared"] == pytest.approx([0, 1 / 3])
    assert found["error_constant"] == pytest.approx(1 / 135)
    assert (found["degree"], found["value"]) == (3, pytest.approx(8 / 3))


@pytest.mark.parametrize("weight", SCIPY)
def test_classical_rules_agree_with_scipy(weight):
    for n in range(1, 101):
        (x, w), (true_x, true_w) = rule_of(Weight(weight), n), SCIPY[weight](n)
        assert np.abs(x - true_x).max() < 1e-12
        assert np.abs(w - true_w).max() < 1e-12
        assert np.abs(w / true_w - 1).max() < 1e-10
    assert values(weight=weight, n=100)["degree"] == 199


@pytest.mark.parametrize("n", [1, 5, 30, 100])
@pytest.mark.parametrize(
    ("weight", "a", "b", "true"),
    [
        ("1", -1, 1, special.roots_legendre),
        ("1/sqrt(1-x^2)", -1, 1, special.roots_chebyt),
        ("sqrt(1-x)/(1+x)^0.3", -1, 1, lambda n: special.roots_jacobi(n, 0.5, -0.3)),
        ("e^(-x^2)", -100, 100, special.roots_hermite),
    ],
)
def test_typed_weights_agree_with_scipy(weight, a, b, true, n):
    found, (x, w) = values(weight=weight, a=a, b=b, n=n), true(n)
    assert found["nodes"] == pytest.approx(x, abs=1e-11)
    assert found["weights"] == pytest.approx(w, abs=1e-11)


@pytest.mark.parametrize(
    ("weight", "a", "moment"),
    [("-ln(x)", 0, lambda k: 1 / (k + 1) ** 2), ("|x|", -1, lambda k: (1 + (-1) ** k) / (k + 2))],
)
def test_a_typed_weight_is_exact_to_degree_2n_minus_1(weight, a, moment):
    found = values(weight=weight, a=a, n=5)
    errors = [abs(found["weights"] @ found["nodes"] ** k - moment(k)) for k in range(11)]
    assert max(errors[:10]) < 1e-14
    assert errors[10] > 1e-8


@pytest.mark.parametrize(
    ("weight", "reason"),
    [
        ("x", "negative"),
        ("-1", "negative"),
        ("(x-0.3)^2 - 1e-8", "negative"),
        ("0", "zero"),
        ("1/x^2", "appears to diverge"),
        ("sqrt(x)", "no real value"),
    ],
)
def test_what_is_no_weight_is_refused(weight, reason):
    with pytest.raises(InputError, match=reason) as caught:
        Gauss(weight=weight)
    assert caught.value.parameter == "weight"


@pytest.mark.parametrize(
    ("given", "true"),
    [
        ({"f": "sin(x)", "a": 0, "b": "pi"}, 2),
        ({"f": "x^2", "weight": "chebyshev", "a": 0, "b": 4}, 6 * math.pi),
        ({"f": "cos(x)", "weight": "hermite"}, math.pi**0.5 * math.exp(-0.25)),
        ({"f": "x^5", "weight": "laguerre"}, 120),
        ({"f": "cos(x)", "weight": "-ln(x)", "a": 0}, special.sici(1)[0]),
    ],
)
def test_weighted_integrals(given, true):
    found = values(n=16, **given)
    assert [found["value"], found["reference"]] == pytest.approx([true, true], rel=1e-13)


def test_an_integrand_that_does_not_die_away_has_no_reference():
    assert math.isnan(values(weight="laguerre", f="e^x")["reference"])


def test_a_dragged_node_loses_half_the_degrees_and_snaps_back():
    def dragged(lesson, x):
        handles = next(mark for mark in lesson.evaluate().panels[0].marks if isinstance(mark, Handles))
        return lesson.replace(**handles.move(2, x, 0))

    moved = dragged(Gauss(), 0.5)
    assert values(nodes=moved.nodes)["degree"] == 3
    assert dragged(moved, 0.345) == Gauss()
    assert moved.replace(n=5).nodes is None


def test_own_nodes_give_simpson():
    found = values(nodes=[-1, 0, 1])
    assert (found["degree"], list(found["weights"])) == (3, pytest.approx([1 / 3, 4 / 3, 1 / 3]))


def test_the_opening_polynomial_is_integrated_exactly_only_at_the_roots():
    assert values()["value"] == pytest.approx(2 + 9 * 16 / 105, abs=1e-14)
    assert abs(values(**Gauss.presets["One node off its root"])["error"]) > 0.1


def test_the_bound_against_n():
    marks = Gauss(f="e^x", view="integral").evaluate().panels[1].marks
    bound = next(mark for mark in marks if mark.label == "≈ bound")
    assert bound.y[:3] == pytest.approx([math.e / 3, math.e / 135, math.e / 15750])


@pytest.mark.parametrize(("width", "texts"), [(220, ["0.348", "0.652", "0.652", "0.348"]), (100, [])])
def test_weights_are_labelled_only_where_the_labels_clear_the_bars(width, texts):
    (labels,) = (mark for mark in Gauss().evaluate().panels[3].marks if isinstance(mark, Zoomed))
    assert [label.text for label in labels.build(View((-1.1, 1.1), (0, 0.95), width, 150))] == texts


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"f": "x^5", "a": 0, "b": 2, "n": 3}, 64 / 6),
        ({"f": "x^3", "weight": "laguerre", "n": 2}, 6),
        ({"f": "x^3", "weight": "sqrt(x)", "a": 0, "n": 2}, 2 / 9),
        ({"f": "x^4", "nodes": [-1, 0, 1]}, 2 / 3),
    ],
)
def test_the_copied_code_builds_and_applies_the_rule(given, expected):
    assert run_copied(Gauss(**given))["value"] == pytest.approx(expected)
