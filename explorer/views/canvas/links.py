"""Plots that share an axis, and so pan and zoom together."""

from collections.abc import Iterator, Sequence

from explorer.model.panels import Plot
from explorer.model.snapshot import Ranges
from explorer.views.canvas.items import PanelItem
from explorer.views.paint.fitting import fitted_over, fitted_ranges


def linked(
    items: Sequence[PanelItem], zoomed: Plot, ranges: Ranges | None
) -> Iterator[tuple[PanelItem, Ranges | None]]:
    """The others that share an axis with this plot, and what its ranges mean for them."""
    sides = {(axis.link, axis.log): k for k, axis in enumerate((zoomed.x, zoomed.y)) if axis.link}
    for item in items:
        if isinstance(plot := item.panel, Plot) and plot is not zoomed:
            x, y = (sides.get((axis.link, axis.log)) for axis in (plot.x, plot.y))
            if ranges is None and (x, y) != (None, None):
                yield item, None
            elif ranges and y is not None:
                yield item, ((item.target or fitted_ranges(plot))[0] if x is None else ranges[x], ranges[y])
            elif ranges and x is not None:
                yield item, fitted_over(plot, ranges[x])
