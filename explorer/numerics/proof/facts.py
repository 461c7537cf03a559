"""What the prover finds out about a formula on an interval, as plain data."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from explorer.numerics.arithmetic import to_float
from explorer.numerics.proof.claim import NEARLY_ZERO, Claim


class Term(NamedTuple):
    """coefficient · t^power · (−ln t)^logs, where t is the distance from a point."""

    coefficient: float
    power: Fraction
    logs: int


@dataclass(frozen=True)
class Spot:
    """A point at which some operation of the formula is not analytic. Orders are those of derivatives; 0 is f."""

    low: Fraction
    high: Fraction
    """They are equal if the point is known exactly."""
    is_sure: bool = False
    """Whether the orders below are proven. If not, they hold to dozens of digits, or nothing is known."""
    smooth: float = 0
    """The derivatives below this order are continuous there. It is inf at a removable gap."""
    rough: float = math.inf
    """From this order on they are not."""
    unbounded: float = math.inf
    """From this order on they are unbounded. It is 0 at a pole."""
    sides: Mapping[int, tuple[Term, ...]] = field(default_factory=dict, compare=False)
    """The first terms of f to the left (−1) and right (1), where it is defined there and inside the interval."""
    cancelled: Mapping[int, int] = field(default_factory=dict, compare=False)
    """At a gap: for each quotient among the primitive steps, the order of the common zero."""

    is_vague: bool = False
    """On some side there may be a larger term than the first in `sides`."""
    is_by_hole: bool = False
    """On some side, inside the interval, f surely has no real value."""

    @property
    def x(self) -> float:
        return to_float((self.low + self.high) / 2)

    @property
    def diverges(self) -> bool:
        """Whether the integral of f does, up to this point."""
        return any(terms and (terms[0].power, -terms[0].logs) <= (-1, 1) for terms in self.sides.values())


@dataclass(frozen=True)
class Survey:
    spots: tuple[Spot, ...] = ()
    undefined: float | None = None
    """A place inside a stretch on which f surely has no real value."""
    is_complete: bool = True
    """Apart from these spots and such stretches, f is proven analytic."""

    def is_smooth(self, order: int) -> bool:
        """Whether the derivative of this order is proven continuous throughout. False says nothing."""
        is_whole = self.is_complete and self.undefined is None
        return is_whole and all(spot.is_sure and spot.smooth > order for spot in self.spots)

    def roughest(self, order: int) -> Spot | None:
        """A spot at which the derivative of this order is not continuous; a sure one if there is any."""
        spots = [spot for spot in self.spots if spot.rough <= order]
        return min(spots, key=lambda spot: (not spot.is_sure, spot.rough), default=None)

    def flaw(self, order: int) -> Claim | None:
        """Why a theorem that needs this derivative continuous does not apply: no value, a reason, and a place."""
        if self.undefined is not None:
            return Claim.exactly(None, f"$f$ has no real value at $x$ {place(self.undefined)}.", self.undefined)
        if (spot := self.roughest(order)) is None:
            return None
        if spot.rough:
            verb = "does not exist" if spot.is_sure else "appears not to exist"
        elif spot.unbounded:
            verb = "jumps" if spot.is_sure else "appears to jump"
        else:
            verb = "is unbounded" if spot.is_sure else "appears to be unbounded"
        name = "f" + "'" * int(spot.rough) if spot.rough < 4 else f"f^{{({spot.rough})}}"
        return Claim(None, spot.is_sure, f"${name}$ {verb} at $x$ {place(spot.x)}.", at=spot.x)


@dataclass(frozen=True)
class Root:
    low: Fraction
    high: Fraction
    is_proven: bool
    """If not, f is too small there to tell from 0."""
    multiplicity: Fraction | None = None
    """None where it is not proven."""

    @property
    def x(self) -> float:
        return 0.0 if self.low <= 0 <= self.high else to_float((self.low + self.high) / 2)

    @property
    def claim(self) -> Claim:
        found = Claim.between(self.low, self.high)
        if self.is_proven and self.low < 0 < self.high:
            return found.doubted(NEARLY_ZERO)
        if self.is_proven and (self.high - self.low) * 2**44 > abs(self.low):
            return found.doubted("There is a root here, but $f$ is too flat to tell all its digits.")
        return found if self.is_proven else found.doubted("Here $f$ is too small to tell from 0, but may not reach it.")


@dataclass(frozen=True)
class Roots:
    roots: tuple[Root, ...]
    """From left to right."""
    is_complete: bool
    """It is proven that there is none elsewhere. Roots too close for 24 digits to part count as one."""


@dataclass(frozen=True)
class Integral:
    claim: Claim
    """Its value is None, with the reason, where the integral diverges or f is undefined; nan where nothing is known."""
    error: float = math.inf
    """How far the double in `claim` may be off."""
    size: float = math.nan
    """The integral of |f|, roughly."""
    converges: bool | None = None
    """None unless that is proven either way."""


def place(x: float) -> str:
    """With = or ≈ before it."""
    text = f"{x + 0.0:.6g}"
    return f"{'=' if math.isclose(float(text), x, rel_tol=1e-14) else '≈'} {text.replace('-', '−')}"


@dataclass(frozen=True)
class CommonRoot:
    """Two equations have a root within `radius` of `point`."""

    point: tuple[Fraction, Fraction]
    radius: Fraction
    is_regular: bool = True
    """The Jacobian is proven to be invertible there."""
    is_singular: bool = False
    """It is proven not to be."""
