"""Newton's method from many starts at once, and the roots that they reach."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from explorer.numerics.arithmetic import to_float
from explorer.numerics.arrays import Array, Floats, Function
from explorer.numerics.formula import Formula
from explorer.numerics.progress import checkpoint
from explorer.numerics.root_finding.guarantees import safe_radius
from explorer.numerics.root_finding.referee import Finding, Referee

MOST_STEPS = 100
MOST_ROOTS = 40
NO_ROOT, OTHER_ROOT = -1, -2
_FEW_ROOTS = 6
_SAMPLES = 1201
_MOST_FALSE_LEADS = 8
_TOLERANCE = 1e-10


@dataclass(frozen=True)
class Roots:
    """In rising order."""

    x: tuple[float, ...] = ()
    reach: tuple[float, ...] = ()
    """An iterate this near has arrived. It is wider where rounding blurs a multiple root."""
    safe: tuple[float, ...] = ()
    """The radius that Theorem 6.1 guarantees. `roots_of` estimates it from samples."""
    is_cut_short: bool = False
    tried: tuple[tuple[float, float], ...] = ()
    """The least and the largest radius between which the safe one was sought."""
    cleared: tuple[float, float] = (np.inf, -np.inf)
    """An interval that is proven to hold no other root."""

    @cached_property
    def arrays(self) -> tuple[Floats, Floats, Floats]:
        """`x`, `reach`, and the middles between neighbours."""
        places = np.array(self.x)
        return places, np.array(self.reach), places[:-1] / 2 + places[1:] / 2


@dataclass(frozen=True, eq=False)
class Fates:
    root: Array
    """For each start the index of its root, or NO_ROOT, or OTHER_ROOT."""
    steps: Array
    last: Floats


def newton_fates(f: Formula, starts: Floats, roots: Roots) -> Fates:
    """All starts step together, and each drops out when its fate is known."""
    df, x = f.differentiated(), np.array(starts, dtype=float)
    root, steps = np.full(len(x), NO_ROOT), np.zeros(len(x), dtype=int)
    running, now = np.arange(len(x)), x.copy()
    with np.errstate(all="ignore"):
        for k in range(MOST_STEPS + 1):
            checkpoint()
            if not (goes_on := (reached := _root_at(now, roots)) == NO_ROOT).all():
                root[running], steps[running], x[running] = reached, k, now
                running, now = running[goes_on], now[goes_on]
            if k == MOST_STEPS or not len(running):
                break
            s = -f.raw(now) / df.raw(now)
            is_still = np.abs(s) <= _TOLERANCE / 100 * np.abs(now)
            if not (moves := np.isfinite(s) & ~is_still).all():
                is_still &= (now < roots.cleared[0]) | (now > roots.cleared[1])
                root[running[is_still]], steps[running], x[running] = _unlisted_root_at(f, now[is_still]), k, now
                running, now, s = running[moves], now[moves], s[moves]
            now = now + s
    steps[running], x[running] = MOST_STEPS, now
    return Fates(root, steps, x)


def newton_path(f: Formula, x0: float, steps: int) -> Floats:
    with np.errstate(all="ignore"):
        return newton_iterates(f.raw, f.differentiated().raw, x0, steps)


def newton_iterates(f: Function, df: Function, x0: float, steps: int) -> Floats:
    x = np.full(steps + 1, x0, dtype=float)
    for k in range(steps):
        x[k + 1] = x[k] - np.divide(f(x[k]), df(x[k]))
    return x


def _root_at(x: Floats, roots: Roots) -> Array:
    if not roots.x:
        return np.full(len(x), NO_ROOT)
    places, reach, borders = roots.arrays
    nearest = borders.searchsorted(x)
    return np.where(np.abs(x - places[nearest]) <= reach[nearest], nearest, NO_ROOT)


def _unlisted_root_at(f: Formula, x: Floats) -> Array:
    """A tiny step proves nothing. At a root |f| grows on both sides, and faster than rounding could make it."""
    if not len(x):
        return np.empty(0, dtype=int)
    h = 1e4 * _TOLERANCE * np.abs(x)
    beside = np.minimum(np.abs(f.raw(x - h)), np.abs(f.raw(x + h)))
    return np.where(100 * np.abs(f.raw(x)) < beside, OTHER_ROOT, NO_ROOT)


@lru_cache(maxsize=16)
def roots_of(f: Formula, a: float, b: float) -> Roots:
    """Those in [a, b], and if they are few, those reached from there. High precision confirms each."""
    if f.is_constant:
        return Roots()
    referee, found = Referee.of(f, 16), dict[float, float]()
    scale = min(b - a, max(abs(a), abs(b)), 1.0)

    def note(finding: Finding | None) -> bool:
        if finding is None or finding.kind != "root":
            return False
        x = to_float(finding.x)
        if is_new := all(abs(x - other) > reach for other, reach in found.items()):
            found[x] = arrival_reach(f, x, abs(x) or scale)
        return is_new

    def follow_up(ends: Floats, most: int) -> None:
        false_leads = 0
        while len(found) <= most and false_leads < _MOST_FALSE_LEADS:
            for x, reach in found.items():
                ends = ends[np.abs(ends - x) > reach]
            if not len(ends):
                return
            size = max(abs(ends[0]), scale)
            if not note(referee.nearest(float(ends[0]), 1e-9 * size, 1e-2 * size)):
                false_leads += 1
                ends = ends[np.abs(ends - ends[0]) > 1e-2 * size]
            ends = ends[1:]

    with np.errstate(all="ignore"):
        x = np.linspace(a, b, _SAMPLES)
        signs = np.sign(f.raw(x))
        crossings = np.flatnonzero(signs[:-1] * signs[1:] < 0)
        for count, i in enumerate(crossings):
            # Poles may alternate with roots. Where nearly every crossing is false, the search below is quicker.
            if len(found) > MOST_ROOTS or count > 2 * len(found) + _MOST_FALSE_LEADS:
                break
            note(referee.crossing(float(x[i]), float(x[i + 1])))
        # A root at which the sign does not change shows only as a place where Newton's method comes to rest.
        ends = newton_fates(f, x, Roots()).last
        strides = np.where(f.raw(ends) == 0, 0, np.abs(f.raw(ends) / f.differentiated().raw(ends)))
        order = np.argsort(strides, kind="stable")
        ends = ends[order][(strides < 1e-3 * np.maximum(np.abs(ends), scale))[order]]
        is_inside = (a <= ends) & (ends <= b)
        follow_up(ends[is_inside], MOST_ROOTS)
        inside = list(found)
        follow_up(ends[~is_inside], _FEW_ROOTS)
    kept = found if len(found) <= _FEW_ROOTS else [x for x in found if x in inside or a <= x <= b]
    return with_radii(f, found, list(kept), b - a)


def with_radii(f: Formula, found: dict[float, float], kept: list[float], width: float) -> Roots:
    """Those that are `kept`, with sampled radii up to `width`. `found` gives the reach of every known root."""
    places = sorted(kept)[:MOST_ROOTS]
    # The search starts at the next root, since a coarser sample could step over it.
    gaps = [min([width, *(abs(x - other) for other in found if other != x)]) for x in places]
    tried = {x: (100 * found[x], max(gap, 200 * found[x])) for x, gap in zip(places, gaps, strict=True)}
    safe = tuple(safe_radius(f, x, *radii) for x, radii in tried.items())
    return Roots(tuple(places), tuple(found[x] for x in places), safe, len(kept) > MOST_ROOTS, tuple(tried.values()))


def arrival_reach(f: Formula, root: float, size: float) -> float:
    """The least distance, of 10⁻¹⁰ of its size or more, at which double precision can still tell f from 0."""
    for h in size * np.geomspace(_TOLERANCE, 1e-2, 9):
        pairs = [(f.raw(x), float(f.precise(x, 20))) for x in root + h * np.array([-1.3, -1, 1, 1.3])]
        if not any(abs(computed - true) > abs(true) / 10 for computed, true in pairs):
            break
    # At a root of multiplicity m a step leaves 1 − 1/m of the error, so from m = 4 on fewer digits must do.
    if 3.5 < (m := _multiplicity(f, root, h)) < np.inf:
        wider = size * min(_TOLERANCE ** (2.5 / m), 1e-2)
        while wider > h and not abs(_multiplicity(f, root, wider) - m) < 0.1:  # Another root is near.
            wider /= 3
        h = max(h, wider)
    return float(h)


def _multiplicity(f: Formula, root: float, h: float) -> float:
    """The power of the distance with which |f| grows from h to 2h."""
    near, far = (abs(f.precise(root - d, 20) * f.precise(root + d, 20)) for d in (h, 2 * h))
    return float(np.log2(float(far / near))) / 2 if near else np.nan


def busiest_border(fates: Fates, a: float, b: float) -> float | None:
    """Of the places where equal cells of [a, b] change their fate, the one with the most changes close by."""
    changes = np.flatnonzero(np.diff(fates.root)) + 1
    if not len(changes):
        return None
    company = (1 / (1 + np.abs(changes[:, None] - changes))).sum(axis=1)
    return a + (b - a) * int(changes[company.argmax()]) / len(fates.root)
