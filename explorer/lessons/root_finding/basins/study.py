"""Where one start leads, and where all the others do."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from explorer.numerics.arithmetic import exact
from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.proof.claim import Claim
from explorer.numerics.root_finding.basins import (
    MOST_STEPS,
    NO_ROOT,
    OTHER_ROOT,
    Fates,
    Roots,
    busiest_border,
    newton_fates,
    newton_path,
)
from explorer.numerics.root_finding.proven_basins import Census, census, unlisted_root
from explorer.numerics.root_finding.runaway import is_under_way

SURVEYED = 600
CLOSEST = 1e10
_NARROWEST = 1e-12
_LONGEST_CYCLE = 12


@dataclass(frozen=True, eq=False)
class Study:
    f: Formula
    interval: tuple[float, float]
    zoom: float
    roots: Roots
    path: Floats
    which: int
    """The index of the root that the path reaches, or NO_ROOT, or OTHER_ROOT."""
    known: Census
    reached: Claim

    @property
    def x0(self) -> float:
        return float(self.path[0])

    @property
    def steps(self) -> int:
        return len(self.path) - 1

    @property
    def root(self) -> float | None:
        return None if self.which == NO_ROOT else float(self.reached.value)

    @property
    def window(self) -> tuple[float, float]:
        """Round the start. It moves in jumps, so that most of a drag leaves it as it is."""
        a, b = self.interval
        width = max((b - a) / self.zoom, _NARROWEST * abs(self.x0), 1e-300)
        middle = (a + b) / 2
        if self.zoom > 1 or not a <= self.x0 <= b:
            middle = float(np.round(self.x0 / width * 4) * (width / 4))
        return middle - width / 2, middle + width / 2

    def share(self, which: int) -> float:
        """Of the starts in the interval, those with this fate."""
        return float(np.mean(survey(self.f, self.roots, self.interval, SURVEYED).root == which))

    def next_border(self) -> tuple[float | None, float]:
        """With the magnification at which to look at it."""
        border = busiest_border(survey(self.f, self.roots, self.window, SURVEYED), *self.window)
        if border is not None:
            return border, min(10 * float(self.zoom), CLOSEST)
        # The close-up lies inside one basin, so start again from the whole interval.
        return busiest_border(survey(self.f, self.roots, self.interval, SURVEYED), *self.interval), 10.0


def follow_start(f: Formula, interval: tuple[float, float], x0: float, zoom: float) -> Study:
    known = census(f, *map(exact, interval))
    roots, interval = known.roots, (float(interval[0]), float(interval[1]))
    path, which = _followed(f, roots, x0)
    reached = known.places[which] if which >= 0 else Claim(None)
    if which == OTHER_ROOT and (reached := unlisted_root(f, float(path[-1]))).value is None:
        which = NO_ROOT
    return Study(f, interval, zoom, roots, path, which, known, reached)


@lru_cache(maxsize=4)
def _followed(f: Formula, roots: Roots, x0: float) -> tuple[Floats, int]:
    """The same at every magnification."""
    fate = newton_fates(f, np.array([x0]), roots)
    return newton_path(f, x0, int(fate.steps[0])), int(fate.root[0])


@lru_cache(maxsize=16)
def survey(f: Formula, roots: Roots, x: tuple[float, float], count: int) -> Fates:
    """The fates of the middles of `count` equal cells."""
    t = (np.arange(count) + 0.5) / count
    return newton_fates(f, (1 - t) * x[0] + t * x[1], roots)


def runs_away(path: Floats) -> bool:
    k, grows = len(path) - 1, np.diff(np.abs(path)) > 0
    # Iterates also grow on their way up to a root, but then their strides die away.
    keeps_pace = k > 5 and abs(path[-1] - path[-2]) > 0.3 * abs(path[k // 2 + 1] - path[k // 2])
    return bool(keeps_pace and grows[-5 if k < MOST_STEPS else -39 :].all())


def has_root_ahead(f: Formula, path: Floats) -> bool:
    """Or may have: the iterates march towards a change of sign, or a dip."""
    return is_under_way(lambda x: f.precise(x, 16), [Fraction(x) for x in path[-4:] if np.isfinite(x)])


def cycle_of(path: Floats) -> Floats | None:
    for period in range(2, _LONGEST_CYCLE + 1):
        if abs(path[-1 - period] - path[-1]) < (tiny := 1e-9 * np.ptp(path[-period:])):
            return np.sort(np.where(np.abs(path) < tiny, 0, path)[-period:])
    return None


def creeps(path: Floats) -> bool:
    strides = np.diff(path[-20:])
    return bool(np.all(np.diff(np.abs(strides)) < 0) and np.ptp(np.sign(strides)) == 0)
