"""The hollow circles of a plot, and the spots that make them move."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from explorer.model.marks import Bead, Handles
from explorer.model.numerals import show
from explorer.model.parameter import Changes
from explorer.numerics.arrays import Array, Floats
from explorer.views.paint.frame import floats, paired
from explorer.views.paint.labels import Caption
from explorer.views.paint.markers import HANDLE_RADIUS, Marker
from explorer.views.paint.marks import MOST_HANDLES, Easel
from explorer.views.paint.sheet import Grip, Spot

_REACH = 13
_MOST_AVOIDED = 40


def add_handles(mark: Handles | Bead, easel: Easel) -> list[QRectF]:
    """Gives the boxes that labels should keep clear of."""
    x, y = easel.points(mark)
    if isinstance(mark, Bead):
        return _add_bead(mark, easel, x, y)
    if mark.axis == "x":  # It stays within reach when its curve leaves the picture.
        y = np.maximum(np.fmin(y, easel.frame.y.start), easel.frame.y.end)
    shown = easel.frame.holds(x, y).nonzero()[0]
    if len(shown) < len(x):
        x, y = x[shown], y[shown]
    if (locks := easel.sheet.style.locks) and len(x) <= MOST_HANDLES:
        xs, ys = paired(floats(mark.x), floats(mark.y))
        moves = np.array(
            [locks.allow((mark.name, i), mark.move, i, xs.item(i), ys.item(i)) for i in shown.tolist()], bool
        )
        _add_fixed(mark, easel, x[~moves], y[~moves], [mark.tags[i] for i in shown[~moves] if i < len(mark.tags)])
        shown, x, y = shown[moves], x[moves], y[moves]
    if not _add_circles(mark, easel, x, y):
        return []
    grip = easel.sheet.grip
    if grip and grip.spot.key[0] == mark.name and len(x):
        easel.sheet.spots += [
            _spot(mark, easel, shown.item(k), x.item(k), y.item(k)) for k in _in_hand(mark, shown, x, y, grip)
        ]
    if grip and not (len(mark.tags) or (easel.captions and len(x) < _MOST_AVOIDED)):
        return []
    places = list(zip(shown.tolist(), x.tolist(), y.tolist(), strict=True))
    if not grip:
        easel.sheet.spots += [_spot(mark, easel, *place) for place in places]
    if len(mark.tags):
        tags = [Caption(mark.tags[i], x, y, easel.colour(mark), "below") for i, x, y in places if i < len(mark.tags)]
        easel.captions[:0] = [tag for tag in tags if tag.text]
    return [_box(x, y, HANDLE_RADIUS) for _, x, y in places] if easel.captions and len(places) < _MOST_AVOIDED else []


def _in_hand(mark: Handles, shown: Array, x: Floats, y: Floats, grip: Grip) -> list[int]:
    """The handle that was picked up and the one nearest the pointer, which may have taken its place."""
    distance = np.abs(y - grip.goal.y()) if mark.axis == "y" else np.abs(x - grip.goal.x())
    if mark.axis == "xy":
        distance += np.abs(y - grip.goal.y())
    return sorted({int(distance.argmin()), *(shown == grip.spot.key[1]).nonzero()[0].tolist()})


def _add_circles(mark: Handles | Bead, easel: Easel, x: Floats, y: Floats) -> bool:
    """Whether there are few enough to be grabbed. A figure shows data as dots, and a place with a name by a mark."""
    few, style, colour = len(x) <= MOST_HANDLES, easel.sheet.style, easel.colour(mark)
    radius = round(min(max(easel.rect.width() / 3.4 / max(len(x), 1), 2.6), HANDLE_RADIUS), 1)
    if not few:  # Paler than the curve that runs through them.
        marker = Marker("circle", 1.6 if style.live else 2.0, style.theme.tint(colour, 0.5))
    elif style.live or style.handles:
        marker = Marker("circle", radius, colour, style.theme.paper)
    elif isinstance(mark, Handles) and (mark.remove if mark.is_data is None else mark.is_data):
        marker = Marker("circle", max(0.62 * radius, 2.3), colour)
    elif mark.tag if isinstance(mark, Bead) else any(mark.tags):
        slides = isinstance(mark, Handles) and mark.axis == "x"
        marker = Marker("tick" if slides else "circle", 2.2, colour)
    else:
        return few
    easel.markers.append((x, y, marker))
    return few


def _add_fixed(mark: Handles | Bead, easel: Easel, x: Floats, y: Floats, tags: list[str]) -> None:
    """What a challenge keeps fixed is no hollow circle."""
    if len(x):
        easel.markers.append((x, y, Marker("circle", 3.4, easel.colour(mark))))
    places = zip(tags, x.tolist(), y.tolist(), strict=False)
    easel.captions[:0] = [Caption(tag, x, y, easel.colour(mark), "below") for tag, x, y in places if tag]


def _box(x: float, y: float, radius: float) -> QRectF:
    return QRectF(x - radius, y - radius, 2 * radius, 2 * radius)


def _spot(mark: Handles, easel: Easel, i: int, x: float, y: float) -> Spot:
    frame, remove = easel.frame, mark.remove

    def place() -> tuple[float, float]:
        xs, ys = paired(floats(mark.x), floats(mark.y))
        return float(xs[i]), float(ys[i])

    def drag(point: QPointF) -> Changes:
        # A coordinate that has not moved keeps all its digits.
        (new_x, new_y), (old_x, old_y) = frame.snapped(point), place()
        keeps_x, keeps_y = "x" not in mark.axis or point.x() == x, "y" not in mark.axis or point.y() == y
        return mark.move(i, old_x if keeps_x else new_x, old_y if keeps_y else new_y)

    return Spot(
        (mark.name, i),
        _box(x, y, _REACH),
        f"{mark.name} {i + 1}",
        is_handle=True,
        reading=lambda: mark.reading(i) if mark.reading else show(place(), 5),
        drag=drag,
        axis=mark.axis,
        remove=(lambda: remove(i)) if remove else None,
    )


def _add_bead(mark: Bead, easel: Easel, x: Floats, y: Floats) -> list[QRectF]:
    t = floats(mark.t)
    defined = (np.abs(x) < 1e7) & (np.abs(y) < 1e7)
    if not defined.any():
        return []
    t, path = t[defined], (x + 1j * y)[defined]
    here = complex(np.interp(float(mark.at), t, path))
    rect = easel.rect
    here = complex(np.clip(here.real, rect.left(), rect.right()), np.clip(here.imag, rect.top(), rect.bottom()))
    if (locks := easel.sheet.style.locks) and not locks.allow(mark.name, mark.move, float(mark.at)):
        _add_fixed(mark, easel, np.array([here.real]), np.array([here.imag]), [mark.tag])
        return []
    _add_circles(mark, easel, np.array([here.real]), np.array([here.imag]))

    def drag(point: QPointF) -> Changes:
        if len(path) < 2:
            return mark.move(float(t[0]))
        with np.errstate(all="ignore"):
            target, step = complex(point.x(), point.y()), np.diff(path)
            share = np.clip(np.nan_to_num(((target - path[:-1]) / step).real), 0, 1)
            k = int(np.abs(path[:-1] + share * step - target).argmin())
        return mark.move(float(f"{t[k] + share[k] * (t[k + 1] - t[k]):.4g}"))

    def nudge(steps: float) -> Changes:
        return mark.move(float(f"{np.clip(mark.at + steps * (t[-1] - t[0]) / 400, t[0], t[-1]):.4g}"))

    box = _box(here.real, here.imag, _REACH)
    easel.sheet.spots.append(Spot((mark.name, 0), box, mark.name, True, lambda: mark.reading, drag=drag, nudge=nudge))
    if mark.tag:
        easel.captions.insert(0, Caption(mark.tag, here.real, here.imag, easel.colour(mark), "right", gap=10))
    return [_box(here.real, here.imag, HANDLE_RADIUS)]
