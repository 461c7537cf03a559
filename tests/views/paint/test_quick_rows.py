import pytest
import ziamath
from ziamath.nodes import mnode, mrow

from explorer.views.paint.quick_rows import QuickRow


@pytest.mark.parametrize(
    "latex",
    [
        r"\frac{f(x_{i+1}) - f(x_i)}{\sqrt{1 + x^2}}",
        r"\left| \frac{a}{\left( 1 + \frac{b}{c} \right)^2} \right| \le \|A\|",
        r"\int_a^b \sum_{k=0}^n \binom{n}{k} \overline{x + y}",
        r"\begin{bmatrix} 1 & \frac12 \\ 0 & [x] \end{bmatrix} \begin{cases} 1 \\ 2 \end{cases}",
    ],
)
def test_a_formula_looks_as_with_ziamaths_own_rows(latex, monkeypatch):
    assert mnode._node_classes["mrow"] is QuickRow
    quick = ziamath.Latex(latex).svg()
    monkeypatch.setitem(mnode._node_classes, "mrow", mrow.Mrow)
    assert ziamath.Latex(latex).svg() == quick
