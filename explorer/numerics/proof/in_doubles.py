"""What doubles can tell about a matrix. A proof here bounds all their rounding, and that of the entries."""

import math
from contextlib import suppress

import numpy as np

from explorer.numerics.arrays import Floats
from explorer.numerics.proof.claim import Claim

BOUNDED = "By doubles, with a bound on all their rounding."
UNCHECKED = "It comes from doubles, whose rounding can hide the truth."
_EPSILON = float(np.finfo(float).eps)


def rank(A: Floats) -> Claim:
    """It is proven only where a square A is far from singular."""
    if A.shape == (len(A), len(A)):
        with suppress(np.linalg.LinAlgError):
            if inverse_defect(A, np.asarray(np.linalg.inv(A), float)) < 0.5:
                return Claim.exactly(len(A), BOUNDED)
    return Claim(int(np.linalg.matrix_rank(A / (abs(A).max() or 1))), reason=UNCHECKED)


def inverse_defect(A: Floats, inverse: Floats) -> float:
    """A bound on ‖I − inverse · A‖ in every p-norm. Below 1 it shows that A is invertible."""
    if not 1e-290 < abs(A).max() < 1e290 or not abs(inverse).max() < 1e290:
        return math.inf
    with np.errstate(all="ignore"):
        defect = abs(np.eye(len(A)) - inverse @ A) + (len(A) + 2) * _EPSILON * (abs(inverse) @ abs(A))
        largest = 1.01 * max(defect.sum(axis=0).max(), defect.sum(axis=1).max())
    return float(largest) if np.isfinite(defect).all() else math.inf


def definiteness(A: Floats) -> Claim:
    """Of a symmetric A. In an estimate, eigenvalues within rounding of 0 count as 0."""
    n, halves = len(A), np.frexp(A.diagonal())[1] // 2
    with np.errstate(all="ignore"):
        scaled = np.ldexp(A, -np.add.outer(halves, halves))
    is_in_range = abs(scaled).max() < 1e100 and abs(A.diagonal()).min() > 1e-290
    scaled = scaled if is_in_range else A / (abs(A).max() or 1)
    margin = 8 * (n + 2) * n * _EPSILON * abs(scaled).max() if is_in_range else math.inf
    for sign, kind in ((1, "positive definite"), (-1, "negative definite")) if is_in_range else ():
        with suppress(np.linalg.LinAlgError):
            np.linalg.cholesky(sign * scaled - margin * np.eye(n))
            return Claim.exactly(kind, BOUNDED)
    eigenvalues, vectors = np.linalg.eigh(scaled)
    low, high = (v @ scaled @ v for v in vectors.T[[0, -1]])
    if low < -margin and high > margin:
        return Claim.exactly("indefinite", BOUNDED)
    noise = n * _EPSILON * abs(eigenvalues).max()
    above, below = (eigenvalues > noise).sum(), (eigenvalues < -noise).sum()
    kind = f"{'negative' if below else 'positive'} {'semi' * bool(above + below < n)}definite"
    return Claim("indefinite" if above and below else kind, reason=UNCHECKED)
