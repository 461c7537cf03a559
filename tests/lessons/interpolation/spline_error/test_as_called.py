"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import explorer


def test_the_order_that_strays_is_the_one_named():
    assert "−1 for S‴" in explorer.compute("spline-error", f="1/(1+25x^2)", a=-1, b=1, boundary="natural")["sentence"]
