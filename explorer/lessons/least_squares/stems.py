"""Residuals as stems above and below zero."""

from explorer.model.marks import Dots, Mark, Role, Rule, Segments
from explorer.model.panels import Axis, Plot
from explorer.numerics.arrays import Floats

MOST_STEMS = 60


def stem_plot(x: Floats, residuals: Floats | None, across: Axis, label: str, title: str, least: float = 0) -> Plot:
    """It reaches `least` in any case, so that a drag from a perfect fit stays in view."""
    marks: list[Mark] = [Rule(y=[0])]
    reach = 1.0
    if residuals is not None:
        reach = max(1.2 * float(abs(residuals).max()), least) or 1.0
        if len(residuals) <= MOST_STEMS:
            marks.append(Segments(x, 0, x, residuals, Role.ERROR, weight="thin"))
        marks.append(Dots(x, residuals, Role.ERROR, shape="circle"))
    return Plot(marks, across, Axis(label, (-reach, reach)), title=title)
