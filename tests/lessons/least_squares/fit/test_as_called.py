"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

from tests.calling import assert_named_as_unused


def test_a_given_parameter_without_effect_is_named():
    assert_named_as_unused("degree", "fit", basis="1; x", degree=3)
