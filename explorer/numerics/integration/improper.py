"""The integral up to a singular point, from its parts over shells that halve in width towards that point."""

import math

import numpy as np

from explorer.numerics.arrays import Floats

_RUN = 6
_COLUMNS = 8


def diverges(shells: Floats, noise: Floats) -> bool:
    """Whether the innermost shells that rounding has spared keep one sign and do not shrink."""
    shells = shells[: _spared(shells, noise)]
    if len(shells) <= _RUN:
        return False
    growth = np.log(shells[1:] / shells[:-1])
    if not (growth[-_RUN:] > -1e-6).all():
        return False
    # A logarithmic factor lets shells grow for a while, at a rate that falls like 1/k. What counts is its limit.
    return not (growth[-1] < 0.1 and 2 * growth[-1] - growth[len(growth) // 2] < -2e-3 and growth[-1] > 1e-5)


def limit_of_sum(shells: Floats, noise: Floats) -> tuple[float, float]:
    """The sum of the endless series and its error, by Wynn's epsilon algorithm. The error is inf if there is none."""
    sums, blur = np.cumsum(shells), np.cumsum(noise)
    spared = np.abs(shells[: _spared(shells, noise)])
    if len(shells) < _RUN or (len(spared) > _RUN and spared[-1] >= spared[-_RUN] and spared[-1] > blur[-1]):
        return float(shells.sum()), math.inf
    # Each shell is moved by its noise, with alternating signs, to see how far the algorithm magnifies that.
    column = np.array([sums, np.cumsum(shells + noise * (-1) ** np.arange(len(shells)))])
    before = np.zeros_like(column)
    values, errors = np.full((2, _COLUMNS // 2 + 1, len(shells)), np.inf)
    for k in range(min(_COLUMNS + 1, len(shells) - 2)):
        if k % 2 == 0:
            latest, first = column[0, 2:], k + 2
            drift = np.abs(latest - column[0, 1:-1]) + np.abs(latest - column[0, :-2])
            if k == 0:
                drift = drift / np.fmax(1 - np.abs(shells[2:] / shells[1:-1]), 1e-3)
            values[k // 2, first:] = latest
            errors[k // 2, first:] = 4 * drift + np.abs(column[1, 2:] - latest) + blur[first:]
        before, column = column[:, 1:], before[:, : column.shape[1] - 1] + 1 / np.diff(column)
    errors[~np.isfinite(errors)] = np.inf
    best = errors.argmin(axis=0), np.arange(len(shells))
    value, error = values[best], errors[best]
    # An estimate from the outer shells counts only if all later ones bear it out: a peak may lie further in.
    clash = np.abs(value[:, None] - value) > error[:, None] + 4 * error
    error[np.triu(clash).any(axis=1)] = np.inf
    k = int(error.argmin())
    return (float(value[k]), float(error[k])) if np.isfinite(error[k]) else (float(sums[-1]), math.inf)


def _spared(shells: Floats, noise: Floats) -> int:
    good = np.flatnonzero(noise < 1e-7 * np.abs(shells))
    return int(good[-1]) + 1 if good.size else 0
