"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import pytest

from tests.calling import assert_named_as_unused, values


def test_listed_nodes_move_the_end_that_is_not_given():
    assert values("rules", f="x^2", nodes=[0, 1, 2], a=0)["value"] == pytest.approx(8 / 3)


def test_a_given_parameter_without_effect_is_named():
    assert_named_as_unused("n", "rules", nodes=[0, 0.3, 1], n=5)
