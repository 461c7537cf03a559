"""Rules that choose λ: the corner of the L-curve, Morozov's principle, GCV, and the best with hindsight."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from explorer.numerics.arrays import Floats
from explorer.numerics.least_squares.regularization import Expansion, Method, Solution, tikhonov, truncated_svd
from explorer.numerics.progress import checkpoint

SMALLEST, LARGEST = 1e-300, 1e300
"""The positive values that λ can take."""

_SAMPLES_PER_DECADE = 10
# A bend is a corner if it turns by this angle, and ‖x‖ rises by this factor on its steep side.
_LEAST_TURN = np.radians(20)
_LEAST_RISE = 1.2


class Missing(Enum):
    """Why a rule gives no λ."""

    NOT_GIVEN = auto()
    """δ or the true solution is unknown."""
    ZERO_SOLUTION = auto()
    OUT_OF_RANGE = auto()
    NO_CORNER = auto()
    DELTA_TOO_SMALL = auto()
    DELTA_TOO_LARGE = auto()
    LEAST_AT_ZERO = auto()
    LEAST_AT_INFINITY = auto()
    CONSTANT = auto()


Chosen = float | Missing


@dataclass(frozen=True)
class Choices:
    corner: Chosen
    morozov: Chosen
    gcv: Chosen
    best: Chosen


@np.errstate(all="ignore")
def choose(data: Expansion, method: Method, delta: float | None, exact: Floats | None) -> Choices:
    """What each rule gives. For the truncated SVD, each λ is one of the `cuts`."""
    if obstacle := _obstacle(data):
        return Choices(obstacle, obstacle, obstacle, obstacle)
    least = _least if method is tikhonov else _least_at_a_cut
    best = Missing.NOT_GIVEN if exact is None else least(data, lambda solution: solution.error(exact))
    at_corner = corner(data)
    at_delta = Missing.NOT_GIVEN if delta is None else morozov(data, delta)
    if method is truncated_svd:
        if isinstance(at_corner, float):
            at_corner = _nearest_cut(data, at_corner)
        if isinstance(at_delta, float) and delta is not None:
            at_delta = _last_cut_within(data, delta)
    return Choices(
        at_corner, at_delta, least(data, lambda solution: solution.gcv), 0.0 if best is Missing.LEAST_AT_ZERO else best
    )


def corner_or_obstacle(data: Expansion) -> Chosen:
    """`corner`, for any data."""
    return _obstacle(data) or corner(data)


def _obstacle(data: Expansion) -> Missing | None:
    if not np.any(np.abs(data.beta) > data.rounding):
        return Missing.ZERO_SOLUTION
    largest_x = data.b_norm / data.sigma[-1]
    in_range = data.sigma[-1] > 1e-140 and data.sigma[0] < 1e140 and SMALLEST < largest_x < LARGEST
    return None if in_range else Missing.OUT_OF_RANGE


def morozov(data: Expansion, delta: float) -> Chosen:
    """Solve ‖Ax − b‖ = δ by bisection on log λ. The residual grows with λ, from the least one to at most ‖b‖."""
    if delta >= data.most_residual:
        return Missing.DELTA_TOO_LARGE
    if delta <= data.least_residual:
        return 0.0 if data.least_residual - delta <= data.rounding else Missing.DELTA_TOO_SMALL
    low, high = SMALLEST, LARGEST
    while low < (lam := low**0.5 * high**0.5) < high:
        if tikhonov(data, lam).residual_norm < delta:
            low = lam
        else:
            high = lam
    return Missing.OUT_OF_RANGE if low == SMALLEST or high == LARGEST else lam


@np.errstate(all="ignore")
def curvature(data: Expansion, lam: ArrayLike) -> Floats:
    """Of the L-curve (ln ‖Ax − b‖, ln ‖x‖), in closed form. It is positive where the curve bends like an L."""
    solution = tikhonov(data, lam)
    a = _flatness(solution, lam)
    shares = (solution.z / solution.solution_norm[..., None]) ** 2
    q = 2 * (solution.stopped * shares).sum(axis=-1)  # −d ln ‖x‖² / d ln λ
    return np.asarray(2 * a * (1 - q * (1 + a)) / (q * (1 + a**2) ** 1.5))


def _flatness(solution: Solution, lam: ArrayLike) -> Floats:
    """a = λ‖x‖² / ‖Ax − b‖². The slope of the L-curve is −1/a."""
    return np.asarray((np.sqrt(lam) * solution.solution_norm / solution.residual_norm) ** 2)


def corner(data: Expansion) -> Chosen:
    """The sharpest bend of the L-curve between a steep leg and a flat one. An end of the curve is no corner."""
    lam = geometric(data.sigma[-1] ** 2 / 100, data.sigma[0] ** 2 * 100)
    path, kappa = tikhonov(data, lam), curvature(data, lam)
    direction = np.arctan(_flatness(path, lam))
    bend = np.cumsum(kappa <= 0)
    peaks = [
        i
        for i in np.flatnonzero((kappa[1:-1] > 0) & (kappa[1:-1] > kappa[:-2]) & (kappa[1:-1] >= kappa[2:])) + 1
        if np.ptp(direction[bend == bend[i]]) >= _LEAST_TURN
        and path.solution_norm[0] >= _LEAST_RISE * path.solution_norm[i]
        and path.residual_norm[i] > data.rounding
    ]
    if not peaks:
        return Missing.NO_CORNER
    tops = [_narrowed(lambda lam: -curvature(data, lam), lam[i - 1], lam[i + 1]) for i in peaks]
    return tops[np.argmax(curvature(data, tops))]


def _least(data: Expansion, measure: Callable[[Solution], Floats]) -> Chosen:
    """Where `measure` is least over all λ > 0."""
    lam, path = _whole_path(data)
    values = measure(path)
    i = int(np.argmin(np.nan_to_num(values, nan=np.inf)))
    is_lowest = ~(values > values[i] * (1 + 1e-11))
    if is_lowest[0]:
        return Missing.CONSTANT if is_lowest[-1] else Missing.LEAST_AT_ZERO
    if is_lowest[-1]:
        return Missing.LEAST_AT_INFINITY
    return _narrowed(lambda lam: measure(tikhonov(data, lam)), lam[i - 1], lam[i + 1])


@lru_cache(maxsize=1)
def _whole_path(data: Expansion) -> tuple[Floats, Solution]:
    """Beyond this range, x no longer changes."""
    lam = geometric(data.sigma[-1] ** 2 * 1e-16, data.sigma[0] ** 2 * 1e12)
    return lam, tikhonov(data, lam)


def _narrowed(f: Callable[[Floats], Floats], low: float, high: float) -> float:
    """The minimum of f between low and high, to about seven digits."""
    for _ in range(6):
        checkpoint()
        lam = low * (high / low) ** np.linspace(0, 1, 33)
        i = int(np.argmin(f(lam)[1:-1])) + 1
        low, high = lam[i - 1], lam[i + 1]
    return float(lam[i])


def geometric(low: float, high: float) -> Floats:
    """Values of λ close enough together to show every turn of a filter."""
    first, last = np.log10(low), np.log10(high)
    return np.logspace(first, last, max(200, int(_SAMPLES_PER_DECADE * (last - first))))


@np.errstate(all="ignore")
def cuts(data: Expansion) -> Floats:
    """One λ for each truncation, increasing: from all terms kept to none. Equal singular values stay together."""
    sigma = data.sigma
    if not len(sigma):
        return np.ones(1)
    gaps = sigma[1:] < sigma[:-1] * (1 - 1e-12)
    between = (sigma[1:] * sigma[:-1])[gaps]
    return np.unique(np.clip([sigma[-1] ** 2 / 4, *between, sigma[0] ** 2 * 4], SMALLEST, LARGEST))


def _least_at_a_cut(data: Expansion, measure: Callable[[Solution], Floats]) -> Chosen:
    lam = cuts(data)
    return float(lam[np.argmin(np.nan_to_num(measure(truncated_svd(data, lam)), nan=np.inf))])


def _last_cut_within(data: Expansion, delta: float) -> float:
    """Morozov's principle for a residual that jumps: the fewest terms that bring it down to δ."""
    lam = cuts(data)
    return float(lam[max(int(np.sum(truncated_svd(data, lam).residual_norm <= delta)) - 1, 0)])


def _nearest_cut(data: Expansion, target: float) -> float:
    """The truncation whose point in the plane of the L-curve is nearest to Tikhonov's at `target`."""
    goal = tikhonov(data, target)

    def distance(cut: Solution) -> Floats:
        return np.hypot(np.log(cut.residual_norm / goal.residual_norm), np.log(cut.solution_norm / goal.solution_norm))

    lam = cuts(data)
    return float(lam[np.argmin(distance(truncated_svd(data, lam)))])
