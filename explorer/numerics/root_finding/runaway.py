"""Tells iterates that run away from those that wander, or are on a long way to a root."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from explorer.numerics.arithmetic import exact, is_finite
from explorer.numerics.root_finding.algorithms import Map, opposite

_STRIDES_AHEAD = (*(8**j for j in range(12)), *(2 ** (j * j) for j in range(6, 32, 2)))


def runs_away(path: Sequence[Fraction], scale: Fraction, watched: int = 6) -> bool:
    """Growing all through the last `watched` points, and far beyond the start or in strides that hardly shrink."""
    sizes = [abs(x) for x in path[-watched:]]
    # The secant method runs away by a leap and half a step back, in turn.
    if len(path) < 4 or not all(later > earlier for earlier, later in zip(sizes, sizes[2:], strict=False)):
        return False
    if sizes[-1] > 10**6 * max(scale, Fraction(1)):
        return True
    gains = [abs(later) - abs(earlier) for earlier, later in pairwise(path[-8:])]
    is_steady = len(gains) == 7 and min(gains) > 0 and 2 * gains[-1] > gains[0]
    return is_steady or 0 < 4 * gains[-3] < 2 * gains[-2] < gains[-1]


def is_under_way(f: Map, path: Sequence[Fraction]) -> bool:
    """Whether the path is a steady march towards a limit, a change of sign, or a dip of |f|."""
    strides = [later - earlier for earlier, later in pairwise(path[-4:])]
    if len(strides) < 3 or not (min(strides) > 0 or max(strides) < 0):
        return False
    r, s, t = strides
    # Aitken's estimate of the limit stays put under linear convergence, but moves on with a run to infinity.
    if abs(r) > abs(s) > abs(t) and abs(t + t * t / (s - t) - s * s / (r - s)) < abs(t) / 2:
        return True
    before = f(path[-1])
    for count in _STRIDES_AHEAD:
        ahead = f(path[-1] + t * count)
        if opposite(before, ahead) or abs(ahead) > abs(before):
            return True
        if not ahead:
            break
        before = ahead
    return False


def turns_back(f: Map, path: Sequence[Fraction]) -> bool:
    """For the iteration of g(x) = x + f(x): whether two steps from somewhere further out lead back inwards."""
    stride = path[-1] - path[-3]
    for count in _STRIDES_AHEAD:
        x = path[-1] + stride * count
        if not (is_finite(first := f(x)) and abs(first) < 1e300):
            break
        if opposite(stride, first + f(x + exact(first))):
            return True
    return False
