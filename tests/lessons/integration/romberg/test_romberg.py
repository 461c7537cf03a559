import math
import re

import numpy as np
import pytest
from scipy import integrate

import explorer
from explorer.lessons import lesson_named
from explorer.model.panels import Cell
from explorer.numerics import integration
from tests.calling import notices, values


@pytest.mark.parametrize(
    ("text", "f", "a", "b", "levels"),
    [
        ("e^(-t) sin t", lambda x: np.exp(-x) * np.sin(x), -1, 2.5, 6),
        ("sqrt(x)", np.sqrt, 0, 2, 9),
        ("sin(x)/x", lambda x: np.sinc(x / np.pi), -0.3, 0.1, 3),
    ],
)
def test_every_entry_equals_scipys(text, f, a, b, levels, capsys):
    y = f(np.linspace(a, b, 2 ** (levels - 1) + 1))
    value = integrate.romb(y, (b - a) / (len(y) - 1), show=(17, 20))
    rows = [re.findall(r"-?\d+\.\d+", line) for line in capsys.readouterr().out.splitlines()]
    expected = [pytest.approx(list(map(float, row)), rel=1e-13) for row in rows if row]
    found = values("romberg", f=text, a=a, b=b, levels=levels)
    assert found["table"] == expected
    assert (found["value"], found["evaluations"]) == (pytest.approx(value, rel=1e-13), len(y))
    assert list(map(list, integration.integrate_romberg(f, a, b, levels).table)) == expected


def test_each_column_gains_two_orders_unless_a_root_spoils_it():
    assert values("romberg", f="e^x", b=4, levels=6)["orders"][:4] == pytest.approx([2, 4, 6, 8], abs=0.2)
    spoilt = values("romberg", f="sqrt(x)", b=1, levels=9)
    assert spoilt["orders"][:6] == pytest.approx([1.5] * 6, abs=0.02)
    assert spoilt["bound"] == "inf"
    assert "does not exist at x = 0" in notices("romberg", f="sqrt(x)")


@pytest.mark.parametrize("levels", [1, 2, 3, 4])
def test_the_bound_is_reached_where_its_derivative_is_constant(levels):
    found = explorer.compute("romberg", f=f"x^{2 * levels}", b=2, levels=levels)
    error = found["values"]["value"] - 2 ** (2 * levels + 1) / (2 * levels + 1)
    assert found["values"]["bound"] == pytest.approx(error, rel=1e-10)
    assert found["certainty"]["bound"] == found["certainty"]["error"] == "proven"


def test_equal_samples_fool_the_estimate():
    found = values("romberg", f="cos(8x)^2", b="pi", levels=4)
    assert (found["value"], found["error"]) == pytest.approx((math.pi, -math.pi / 2))
    assert "an estimate is no bound" in notices("romberg", f="cos(8x)^2", b="pi", levels=4)
    assert not notices("romberg")


def test_a_pole_at_a_node_is_named():
    assert "no finite value at the node x = 0" in notices("romberg", f="1/sqrt(x)")
    with pytest.raises(explorer.InputError, match="not finite"):
        integration.integrate_romberg(math.log, 0, 1)


def test_a_step_shows_its_entry_with_both_parents_and_no_later_one():
    table = lesson_named("romberg")(step=4).evaluate().panels[-1]
    cells = {(k, j): c for k, row in enumerate(table.rows[:-1]) for j, c in enumerate(row[2:]) if isinstance(c, Cell)}
    assert [at for at, cell in cells.items() if not cell.waiting] == [(0, 0), (1, 0), (1, 1), (2, 0), (2, 1)]
    assert [at for at, cell in cells.items() if cell.lit] == [(1, 0), (2, 0), (2, 1)]


def test_an_end_without_a_value_gets_advice_that_can_be_followed_here():
    scene = lesson_named("romberg")(f="ln x").scene()
    assert "move that end" in scene.notices[0].text
    assert "Error of each column" not in [panel.title for panel in scene.panels]
