"""Equations, other letters and constants, in every lesson on roots."""

import pytest

import explorer

PROBLEMS = [
    ("E - 0.9 sin E - 1", 1.8620866869),
    ("x - k sin x - M where k = 0.9, M = 1", 1.8620866869),
    ("M = E - k sin E where k = 0.9, M = 1", 1.8620866869),
    ("cos x = x", 0.7390851332),
    ("λ^3 = c where c = 27/8", 1.5),
]


@pytest.mark.parametrize(("f", "root"), PROBLEMS)
def test_each_lesson_finds_the_root(f, root):
    found = explorer.compute("roots", f=f, a=0, b=4)
    assert (found["values"]["root"], found["certainty"]["error"]) == (pytest.approx(root, abs=2e-10), "proven")
    assert explorer.compute("roots", f=f, x0=2)["values"]["root"] == pytest.approx(root, abs=1e-10)
    assert explorer.compute("basins", f=f, a=0.5, b=3)["values"]["roots"] == pytest.approx([root])
    orders = explorer.compute("convergence", f=f, a=0.5, b=2.1)["values"]["orders"]
    assert orders["newton"] == pytest.approx(2, abs=0.05)
