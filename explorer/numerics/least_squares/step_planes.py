"""The plane in which a step towards QR acts. Points are complex numbers; with two rows they are the vectors as such."""

import math

import numpy as np

from explorer.numerics.arithmetic import to_floats
from explorer.numerics.arrays import Floats
from explorer.numerics.least_squares.householder import column_norms, norm
from explorer.numerics.least_squares.orthogonalization import GRAM_SCHMIDT, Factors


def in_plane(first: Floats, *others: Floats) -> list[complex]:
    """Lengths are kept, and so is each one's angle with the first, which points to the right."""
    if len(first) == 2:
        return [complex(*v) for v in (first, *others)]
    axis = first / (norm(first) or 1)
    return [complex(axis @ v, norm(v - (axis @ v) * axis)) for v in (first, *others)]


def worst_pair(M: Floats) -> tuple[list[int], list[complex], float]:
    """The two columns that are farthest from a right angle, their tips, and their angle in degrees, or nan."""
    unit = np.nan_to_num(M / column_norms(M))
    cosines = np.where(np.tri(M.shape[1], dtype=bool), -1, abs(unit.T @ unit))
    pair = sorted({int(k) for k in np.unravel_index(cosines.argmax(), cosines.shape)})
    u, v = unit.T[[pair[0], pair[-1]]]
    has_angle = len(pair) == 2 and u.any() and v.any()
    degrees = math.degrees(2 * math.atan2(norm(u - v), norm(u + v))) if has_angle else math.nan
    return pair, in_plane(*M.T[pair]), degrees


def step_plane(before: Factors, after: Factors) -> list[complex]:
    """The direction that the last step refers to, and the vector that it changes, before and after."""
    i, j = after.places[-1]
    if after.method in GRAM_SCHMIDT:
        return in_plane(*(to_floats(v) for v in (after.Q[:, i], before.Q[:, j], after.Q[:, j])))
    rows = [j, i] if after.method == "givens" else list(range(j, len(after.R)))
    return in_plane(np.eye(1, len(rows))[0], to_floats(before.R[rows, j]), to_floats(after.R[rows, j]))
