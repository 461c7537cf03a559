"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import json

import numpy as np
import pytest
from scipy import integrate, special

from explorer.cli import main
from tests.calling import assert_named_as_unused, values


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


def test_a_given_parameter_without_effect_is_named():
    assert_named_as_unused("n", "composite", n=5)


def test_the_command_names_it_too(capsys):
    main(["compute", "composite", "--set", "n=5", "--json"])
    assert "give panels" in json.loads(capsys.readouterr().out)["notices"][0]["text"]
