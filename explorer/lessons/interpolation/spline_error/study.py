"""The errors of one spline, of all those with h halved again and again, and what theory expects."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache

import numpy as np

from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation import claims
from explorer.numerics.interpolation import spline_error as errors
from explorer.numerics.interpolation.spline import Spline
from explorer.numerics.proof import questions
from explorer.numerics.proof.claim import OUT_OF_REACH, Claim, settled
from explorer.numerics.proof.effort import proof
from explorer.numerics.proof.facts import Survey

_smoothness = lru_cache(maxsize=4)(errors.smoothness)
_MOST_HALVINGS = 6
MOST_PIECES = int(errors.PIECES[-1])


@dataclass(frozen=True)
class Halving:
    """A row of the table: the sampled error of the derivative on show."""

    pieces: int
    h: float
    error: float
    floor: float

    def ratio_to(self, finer: "Halving") -> float | None:
        """None where rounding has a say in it."""
        is_clear = all(100 * row.floor < row.error < math.inf for row in (self, finer))
        return self.error / finer.error if is_clear else None


@dataclass(frozen=True, eq=False)
class Study:
    """Made anew for each scene, since a frame has no time for proofs."""

    f: Formula
    a: float
    b: float
    boundary: str
    n: int
    k: int
    """The derivative that is shown along x."""
    ends: tuple[Fraction, Fraction]
    """As typed."""

    @cached_property
    def sampled(self) -> errors.Smoothness:
        return _smoothness(self.f, self.a, self.b)

    @cached_property
    def survey(self) -> Survey | None:
        return questions.survey(self.f, *self.ends)

    @cached_property
    def smooth(self) -> errors.Smoothness:
        """As sampled, and corrected by what is proven."""
        found, sizes, rough = self.survey, self.sampled.sizes.copy(), self.sampled.rough
        if found is None:
            return self.sampled
        for spot in found.spots:
            sizes[int(min(spot.unbounded, 5)) :] = math.inf
        if found.undefined is not None:
            sizes[:] = math.nan
        seems_rough = [rough is not None and k >= rough and not found.is_smooth(k) for k in range(5)]
        rough = next((k for k in range(5) if found.flaw(k) or seems_rough[k]), None)
        return replace(self.sampled, sizes=sizes, rough=rough)

    def flaw(self, order: int) -> Claim | None:
        return self.survey.flaw(order) if self.survey else None

    def bounds(self, h: Floats) -> tuple[Floats | None, bool]:
        """And whether they are proven. Those of natural ends rest on an f″ that is 0 to within rounding."""
        if errors.error_bounds(self.boundary, self.smooth, h) is None:
            return None, False
        order, sizes = 2 if self.boundary == "linear" else 4, self.smooth.sizes.copy()
        size = settled(questions.largest_derivative(self.f, *self.ends, order), sizes[order]).as_bound()
        if size.value is None:
            return None, False
        sizes[order] = size.value
        bounds = errors.error_bounds(self.boundary, replace(self.smooth, sizes=sizes), h)
        return bounds, size.is_proven and self.boundary != "natural"

    @cached_property
    def sweep(self) -> errors.Study:
        return _sweep(self.f, self.a, self.b, self.boundary)

    @cached_property
    def present(self) -> tuple[Spline, Floats]:
        """The spline on n nodes, and the sampled errors of S to S‴."""
        spline, found = _present(self.f, self.a, self.b, self.boundary, self.n - 1)
        return spline, np.where(np.isfinite(self.sampled.sizes[:4]), found, self.sampled.sizes[:4])

    @cached_property
    def largest(self) -> list[Claim]:
        """The errors of S to S‴."""
        found = [self._error(0)]
        for k in range(1, 4):
            # Where the budget ran out, it would again for a higher derivative.
            is_hopeless = found[-1].reason == OUT_OF_REACH and np.isfinite(self.smooth.sizes[k])
            found.append(Claim(float(self.present[1][k]), reason=OUT_OF_REACH) if is_hopeless else self._error(k))
        return found

    def _error(self, k: int) -> Claim:
        spline, sampled = self.present
        if np.isnan(self.smooth.sizes[0]):
            return Claim(math.nan)
        knots = _knots(*self.ends, self.n)
        error = settled(claims.spline_error(spline, self.f, knots, k) if knots else None, float(sampled[k]))
        is_touched = error.enclosure and error.value < 1000 * self.floors[k]
        return error.doubted(claims.NEAR_ROUNDING) if is_touched else error

    def halving(self, pieces: int) -> Halving:
        h, size = (self.b - self.a) / pieces, self.sampled.sizes[self.k]
        error = _present(self.f, self.a, self.b, self.boundary, pieces)[1][self.k] if np.isfinite(size) else size
        floor = errors.rounding_floors(self.sampled, self.a, self.b, np.array([h]))[0, self.k]
        return Halving(pieces, h, float(error), float(floor))

    @property
    def halvings(self) -> list[Halving]:
        """From coarse to fine, with the present h and its half among them."""
        counts = [self.n - 1, 2 * (self.n - 1)]
        while len(counts) < _MOST_HALVINGS and counts[0] % 2 == 0 and counts[0] > 2:
            counts.insert(0, counts[0] // 2)
        while len(counts) < _MOST_HALVINGS and 2 * counts[-1] <= MOST_PIECES:
            counts.append(2 * counts[-1])
        return [self.halving(pieces) for pieces in counts]

    @property
    def gain(self) -> Claim | None:
        """By how much halving this h divides the error on show. None where rounding has a say in it."""
        finer, coarse = replace(self, n=2 * self.n - 1), self.largest[self.k]
        if (
            sampled := self.halving(self.n - 1).ratio_to(self.halving(finer.n - 1))
        ) is None or coarse.value == math.inf:
            return None
        if (
            coarse.enclosure
            and finer.n <= claims.MOST_PIECES + 1
            and (fine := finer._error(self.k).enclosure)
            and fine[0]
        ):
            return Claim.between(coarse.enclosure[0] / fine[1], coarse.enclosure[1] / fine[0])
        return Claim(sampled) if self.missed is None else None

    @property
    def missed(self) -> float | None:
        """The place of a peak in the error of S that the samples missed."""
        error = self.largest[0]
        return error.at if 2 * self.present[1][0] + 1000 * self.floors[0] < error.value < math.inf else None

    @property
    def h(self) -> float:
        return (self.b - self.a) / (self.n - 1)

    @cached_property
    def floors(self) -> Floats:
        return np.asarray(errors.rounding_floors(self.sampled, self.a, self.b, np.array([self.h]))[0])

    @cached_property
    def orders(self) -> list[float | None]:
        return [self.sweep.order(k) if np.isfinite(self.smooth.sizes[0]) else None for k in range(4)]

    @property
    def shown(self) -> range:
        """A linear spline has no higher derivatives to speak of."""
        return range(2 if self.boundary == "linear" and self.k < 2 else 4)

    @cached_property
    def expected(self) -> int | None:
        """An order needs only that many continuous derivatives, so ends that cost orders can hide a rough f."""
        order, rough = errors.expected_order(self.boundary, self.smooth), self.smooth.rough
        return order if rough is None or rough > order else None

    def theory(self, k: int) -> int | None:
        expected, rough = self.expected, self.smooth.rough
        is_beyond = (self.boundary == "linear" and k > 1) or (rough is not None and k >= rough)
        return None if expected is None or is_beyond else expected - k


@proof
def _knots(a: Fraction, b: Fraction, n: int) -> claims.Nodes:
    return claims.exact_nodes("equidistant", a, b, n)


@lru_cache(maxsize=8)
def _sweep(f: Formula, a: float, b: float, boundary: str) -> errors.Study:
    return errors.study(f, a, b, boundary, _smoothness(f, a, b))


@lru_cache(maxsize=64)
def _present(f: Formula, a: float, b: float, boundary: str, pieces: int) -> tuple[Spline, Floats]:
    spline = errors.sampled_spline(f, a, b, pieces, boundary)
    return spline, errors.largest_errors(spline, f)
