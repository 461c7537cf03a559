"""A scene as it goes on paper: with the user's own ranges and labels, and inviting nobody to click."""

import math
import re
from dataclasses import replace

from explorer.model.figure import FigureOptions
from explorer.model.marks import Range
from explorer.model.panels import Axis, Panel, Plot, Table
from explorer.model.scene import Scene
from explorer.model.snapshot import Ranges
from explorer.numerics.errors import InputError
from explorer.views.paint.fitting import fitted_ranges
from explorer.views.paint.frame import usable

_INVITATION = re.compile(r"(; (click|drag)|(^|(?<=\. ))(Click|Drag|Now click|Step on, or click)) .*?(\. |\.?$)")


def for_paper(scene: Scene) -> Scene:
    return replace(scene.mapped(_uninviting), sentence=_INVITATION.sub("", scene.sentence).strip())


def _uninviting(panel: Panel) -> Panel:
    if isinstance(panel, Table):
        panel = replace(panel, columns=[replace(it, title=_INVITATION.sub("", it.title)) for it in panel.columns])
    return replace(panel, title=_INVITATION.sub("", panel.title))


def with_own_axes(
    panels: dict[int, Panel], zoom: dict[int, Ranges], options: FigureOptions
) -> tuple[dict[int, Panel], dict[int, Ranges], int | None]:
    """The panels, their ranges, and which of them the options are for: the first plot. Linked axes follow it."""
    if not options.changes_axes:
        return panels, zoom, None
    plots = {k: panel for k, panel in panels.items() if isinstance(panel, Plot)}
    if not plots:
        raise InputError("Ranges and axis labels need a plot, and there is none here; choose another panel or view.")
    first, plot = next(iter(plots.items()))
    plots[first] = replace(plot, x=_labelled(plot.x, options.xlabel), y=_labelled(plot.y, options.ylabel))
    zoom = dict(zoom)
    if options.xlim or options.ylim:
        given = [(axis, limits) for axis, limits in ((plot.x, options.xlim), (plot.y, options.ylim)) if axis.link]
        linked = {(axis.link, axis.log): limits for axis, limits in given}
        for k, other in plots.items():
            shared = [linked.get((axis.link, axis.log)) for axis in (other.x, other.y)]
            xlim, ylim = (options.xlim, options.ylim) if k == first else shared
            if xlim or ylim:
                zoom[k] = _ranges(other, zoom.get(k), xlim, ylim)
    return panels | plots, zoom, first


def _labelled(axis: Axis, label: str | None) -> Axis:
    return axis if label is None else replace(axis, label=label, hidden=axis.hidden and not label)


def _ranges(plot: Plot, zoom: Ranges | None, xlim: Range | None, ylim: Range | None) -> Ranges:
    across, up = _places(xlim, plot.x, "x"), _places(ylim, plot.y, "y")
    x, y = zoom or fitted_ranges(replace(plot, x=replace(plot.x, range=xlim)) if xlim else plot)
    if plot.equal:  # One scale for both: the axis that is not given grows from its middle to suit.
        x, y = (usable(((a + b) / 2,) * 2, log=False) if a < b else (a, b) for a, b in (x, y))
    return across or x, (up[::-1] if y[0] > y[1] else up) if up else y


def _places(limits: Range | None, axis: Axis, name: str) -> Range | None:
    if limits is None:
        return None
    if axis.log and limits[0] <= 0:
        raise InputError(f"The {name} axis is logarithmic; give limits above zero, such as 1e-16,1.")
    places = (math.log10(limits[0]), math.log10(limits[1])) if axis.log else limits
    if usable(places, axis.log) != places:
        raise InputError(f"The {name} axis cannot show this range; give limits further apart, and within ±1e305.")
    return places
