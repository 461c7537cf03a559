"""Chapters 4 to 6 through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import json
import math

import numpy as np
import pytest
from scipy import integrate, special

import explorer
from explorer.cli import main


def values(lesson, preset=None, **parameters):
    return explorer.compute(lesson, preset, **parameters)["values"]


def notices(lesson, preset=None, **parameters):
    return " ".join(notice["text"] for notice in explorer.compute(lesson, preset, **parameters)["notices"])


@pytest.mark.parametrize(
    ("rule", "panels", "oracle"), [("trapezoid", 10, integrate.trapezoid), ("simpson", 5, integrate.simpson)]
)
def test_a_composite_node_meant_to_be_zero_is_zero(rule, panels, oracle):
    x = np.arange(-3, 8) / 10
    found = values("composite", f="(e^x-1)/x", a=-0.3, b=0.7, rule=rule, panels=panels)
    assert found["value"] == pytest.approx(oracle(special.exprel(x), x=x), rel=1e-14)
    assert values("composite", f="1/x", a=-0.3, b=0.7, rule=rule, panels=panels)["value"] == "nan"


def test_a_tiny_end_is_not_moved_to_zero():
    found = values("composite", f="1/sqrt(x)", a=1e-20, b=1, panels=1)
    assert found["value"] == pytest.approx((1e10 + 1) / 2)


def test_midpoints_of_typed_decimals_meet_a_removable_singularity():
    x = np.arange(-3, 2) / 10
    found = values("adaptive", f="(e^x-1)/x", a=-0.3, b=0.1)
    assert found["value"] == pytest.approx(integrate.simpson(special.exprel(x), x=x), rel=1e-14)
    assert values("gauss", f="(x^2-0.09)/(x-0.3)", a=0.2, b=0.4, n=3)["value"] == pytest.approx(0.12, rel=1e-13)


@pytest.mark.parametrize(
    ("f", "verdict"),
    [
        ("(1-cos(x))/x^2", "order 4.0, as its bound does"),
        ("x^2 ln(x)", "no derivatives at x = 0"),
        ("floor(3x+0.2)", "f is not continuous"),
    ],
)
def test_only_a_real_jump_is_called_one(f, verdict):
    assert verdict in explorer.compute("quadrature-error", f=f, a=0, b=1)["sentence"]


@pytest.mark.parametrize("weight", ["legendre", "1"])
def test_gauss_takes_as_many_nodes_as_a_polynomial(weight):
    assert values("gauss", weight=weight, n=500)["nodes"] == pytest.approx(special.roots_legendre(500)[0], abs=1e-13)


def test_listed_nodes_move_the_end_that_is_not_given():
    assert values("rules", f="x^2", nodes=[0, 1, 2], a=0)["value"] == pytest.approx(8 / 3)


def test_the_opening_b_does_not_pass_to_another_matrix():
    assert values("qr", A=np.vander(np.arange(5), 3))["x_basic"] == pytest.approx([1, 1, 1])
    edited = [[2, 2, 1], [1, 4, -1], [1, 1, 3], [1, 2, 2], [0, 0, 1]]
    assert values("qr", A=edited)["x_basic"] == pytest.approx(np.linalg.lstsq(edited, [3, 5, 4, 6, 2])[0])


@pytest.mark.parametrize("method", ["bisection", "regula-falsi", "newton", "secant", "illinois", "brent"])
@pytest.mark.parametrize("starts", [{"a": 6, "b": 7}, {"x0": 7, "x1": 6}])
def test_every_method_starts_from_either_pair(method, starts):
    assert values("roots", f="sin(x)", method=method, **starts)["root"] == pytest.approx(2 * math.pi, abs=1e-9)


@pytest.mark.parametrize("start", [{"x0": 6.5}, {"x1": 7}])
def test_a_bracket_brings_the_missing_start(start):
    roots = values("convergence", f="sin(x)", a=6, b=7, digits=20, **start)["roots"]
    assert list(roots.values()) == pytest.approx([2 * math.pi] * 6)


def test_illinois_leaves_an_end_that_rounding_pins_its_chord_to():
    assert values("roots", f="(x-1) e^-x", a=0, b=45, method="illinois")["root"] == pytest.approx(1, abs=1e-10)


@pytest.mark.parametrize(
    ("f", "root"), [("(x-1)^5 (x+1)", 1), ("(x-1)^12", 1), ("(x+0.14)^5 (x+0.15)^3 (x+0.89)", -0.14)]
)
def test_a_root_of_high_multiplicity_has_a_basin(f, root):
    assert values("basins", f=f, x0=0.6)["root"] == pytest.approx(root)


def test_creeping_up_to_a_root_is_not_running_away():
    assert "creeping" in explorer.compute("basins", f="(x-1)^20", x0=-1000)["sentence"]


@pytest.mark.parametrize(
    ("f", "x0", "maxit", "status"),
    [
        ("(x-1)^20", 0, 20, "max-iterations"),
        ("(x-1)^20 (x+2)", 0, 200, "max-iterations"),
        ("ln(x) - 30", 1, 8, "max-iterations"),
        ("1/x - 1e-6", 1, 10, "max-iterations"),
        ("1/x", 1, 10, "diverged"),
        ("e^(-x^2)", 1, 200, "diverged"),
        ("x e^-x", 2, 10, "diverged"),
    ],
)
def test_a_run_on_its_way_to_a_root_has_not_diverged(f, x0, maxit, status):
    assert values("roots", f=f, x0=x0, maxit=maxit)["status"] == status


def test_roots_outside_the_interval_are_named():
    assert "outside the interval: −3, 3" in notices("basins", f="x^2 - 9", a=-1, b=1)


@pytest.mark.parametrize(
    ("lesson", "parameters", "names"),
    [
        ("rules", {"nodes": [0, 0.3, 1], "n": 5}, "n"),
        ("composite", {"n": 5}, "n"),
        ("gauss", {"weight": "hermite", "a": 0, "b": 1}, "a and b"),
        ("fit", {"basis": "1; x", "degree": 3}, "degree"),
        ("regularization", {"problem": "vandermonde", "n": 4}, "n"),
        ("regularization", {"problem": "gravity", "A": [[1, 0], [0, 1]]}, "A"),
        ("regularization", {"A": [[1, 0], [0, 1]], "b": [1, 2], "noise": 0.1}, "noise"),
        ("roots", {"method": "bisection", "x0": 1}, "x0"),
    ],
)
def test_a_given_parameter_without_effect_is_named(lesson, parameters, names):
    computed = explorer.compute(lesson, **parameters)
    assert computed["notices"][-1]["text"].startswith(f"No use is made of {names}:")
    assert "No use" not in notices(lesson, **computed["parameters"])


def test_the_command_names_it_too(capsys):
    main(["compute", "composite", "--set", "n=5", "--json"])
    assert "give panels" in json.loads(capsys.readouterr().out)["notices"][0]["text"]


def test_b_for_a_built_in_problem_is_refused_for_that_reason():
    with pytest.raises(explorer.InputError, match="choose custom"):
        explorer.compute("regularization", problem="shaw", b=[1] * 32)
