"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import pytest

import explorer


@pytest.mark.parametrize(
    ("f", "verdict"),
    [
        ("(1-cos(x))/x^2", "order of about 4.0, as its bound does"),
        ("x^2 ln(x)", "f″ does not exist at x = 0"),
        ("floor(3x+0.2)", "f jumps at x ≈ 0.266667"),
    ],
)
def test_only_a_real_jump_is_called_one(f, verdict):
    assert verdict in explorer.compute("quadrature-error", f=f, a=0, b=1)["sentence"]
