"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

from tests.calling import notices


def test_a_parameter_that_goes_unused_is_named():
    assert "clamped" in notices("spline", boundary="natural", slopes=[1, 2])
