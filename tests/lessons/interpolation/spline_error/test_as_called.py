"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import explorer


def test_an_error_that_halving_raises_is_said_to_grow():
    """S″ climbs from 0 to about f″ within one piece, so S‴ grows like 1/h."""
    assert "multiplies it by 2." in explorer.compute("spline-error", f="x^2", boundary="natural", k=3, n=17)["sentence"]
