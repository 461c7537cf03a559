"""A referee for a function that can be had only in doubles."""

from fractions import Fraction
from itertools import pairwise

from explorer.numerics.arithmetic import to_float
from explorer.numerics.arrays import Scalar
from explorer.numerics.formula import context
from explorer.numerics.root_finding.algorithms import Map, opposite
from explorer.numerics.root_finding.referee import Finding, Referee

_DIGITS = 21
"""With these the referee looks as closely as doubles allow: at ten of their spacings from a root."""
_BESIDE = 1e-15
_NOISE = 1e-12
"""A gap that f would close within this share of max(1, |x|) is put down to rounding."""
_RISE, _SAMPLES = 30, 64


class PlainReferee(Referee):
    """Rounding makes small jumps too, but many of them. A true jump or dip has a smooth graph on either side."""

    def __init__(self, f: Map) -> None:
        mp = context(_DIGITS)
        super().__init__(lambda x: mp.mpf(float(f(to_float(x)))), mp)

    def near(self, x: Scalar, radius: Scalar) -> Finding | None:
        return self._reviewed(super().near(x, radius))

    def crossing(self, a: Scalar, b: Scalar) -> Finding | None:
        return self._reviewed(super().crossing(a, b))

    def is_crowded(self, x: Scalar, radius: Fraction) -> bool:
        """Here such changes are the noise round one root."""
        return False

    def _reviewed(self, finding: Finding | None) -> Finding | None:
        if finding is None or finding.kind not in ("root", "jump") or self.f(x := to_float(finding.x)) == 0:
            return finding
        scale = max(abs(x), 1)
        left, right = (self.f(x + side * _BESIDE * scale) for side in (-1, 1))
        gap = max(abs(left), abs(right))
        if min(abs(self.f(x + side * _NOISE * scale)) for side in (-1, 1)) > 2 * gap:
            return Finding("root", finding.x)
        if not all(self._rises_smoothly(x + side * _BESIDE * scale, side * _NOISE * scale, gap) for side in (-1, 1)):
            return finding
        return Finding("jump" if opposite(left, right) else "dip", finding.x)

    def _rises_smoothly(self, x: float, reach: float, gap: Scalar) -> bool:
        """Whether |f| takes longer than `reach` to double the gap, and then goes on rising without a step."""
        if not abs(self.f(x + reach)) < 2 * gap:
            return False
        while abs(self.f(x + reach)) < _RISE * gap:
            if abs(reach := 1.5 * reach) > max(abs(x), 1):
                return False
        y = [self.f(x + reach * i / _SAMPLES) for i in range(_SAMPLES + 1)]
        rises = [later - earlier for earlier, later in pairwise(y)]
        return all(abs(later - earlier) < gap / 4 for earlier, later in pairwise(rises))
