"""Whether a view moves, and by which way."""

import numpy as np

from explorer.model.marks import Range
from explorer.model.panels import Matrices, Panel, Plot
from explorer.model.snapshot import Ranges
from explorer.views.paint.fitting import fitted_ranges
from explorer.views.paint.frame import usable


def has_motion(panel: Panel) -> bool:
    if isinstance(panel, Matrices):
        return any(len(getattr(item, "row_ids", ())) for item in panel.items)
    return isinstance(panel, Plot) and any(mark.glide for mark in panel.marks)


def stays(shown: Ranges | None, zoom: Ranges | None, proven: Plot) -> bool:
    """Nothing moves when a proof arrives, unless it has found what these axes cannot show."""
    return shown is not None and all(map(suits, shown, zoom or fitted_ranges(proven)))


def suits(shown: Range, wanted: Range) -> bool:
    slack = 0.05 * (wanted[1] - wanted[0])
    return shown[0] <= wanted[0] + slack and wanted[1] - slack <= shown[1] and shown[1] - shown[0] < 40 * slack


def between(a: Range, b: Range, t: float) -> Range:
    """The width changes by equal factors, so that a zoom by a million looks steady."""
    with np.errstate(all="ignore"):
        ratio = np.float64(b[1] - b[0]) / (a[1] - a[0])
        share = (ratio**t - 1) / (ratio - 1)
    done = float(share) if np.isfinite(share) else t
    return usable((a[0] + done * (b[0] - a[0]), a[1] + done * (b[1] - a[1])), log=False)
