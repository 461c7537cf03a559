"""The penalty λ‖Lx‖² with differences as L, brought to the standard form of `regularization` (Eldén, 1977).

With y = Lx, the part of x that L does not see is fitted freely, and what is left is a problem with the penalty λ‖y‖².
"""

import numpy as np

from explorer.numerics.arrays import Floats
from explorer.numerics.errors import InputError
from explorer.numerics.least_squares.regularization import EPSILON, Spectrum, norm, spectrum

ORDERS = {"identity": 0, "first": 1, "second": 2}


def differences(n: int, order: int) -> Floats:
    """L, with the rows (−1, 1) or (1, −2, 1)."""
    return np.diff(np.eye(n), order, axis=0)


def stacked_solution(A: Floats, b: Floats, L: Floats, lam: float) -> Floats:
    """‖Ax − b‖² + λ‖Lx‖² is the squared residual of one taller system."""
    taller = np.vstack([A, np.sqrt(lam) * L])
    return np.asarray(np.linalg.lstsq(taller, np.append(b, np.zeros(len(L))), rcond=None)[0])


def require_unknowns(n: int, penalty: str) -> None:
    if n <= ORDERS[penalty]:
        message = f"The {penalty} differences need at least {ORDERS[penalty] + 1} unknowns; choose another penalty."
        raise InputError(message, parameter="penalty")


@np.errstate(all="ignore")
def penalized_spectrum(A: Floats, order: int) -> Spectrum:
    """The generalized singular values γᵢ of A and L: Avᵢ = γᵢuᵢ, where the uᵢ and the Lvᵢ are orthonormal."""
    plain = spectrum(A)
    if not order or not plain.rank or not np.isfinite(plain.tolerance):
        return plain
    scale = plain.sigma[0]
    A, tolerance = A / scale, max(A.shape) * EPSILON
    left, stretch, right = np.linalg.svd(differences(A.shape[1], order))
    inverse, W = right[:-order].T / stretch @ left.T, right[-order:].T
    U, sigma, Vt = np.linalg.svd(A @ W, full_matrices=False)
    r = np.count_nonzero(sigma > tolerance)
    free = Spectrum(U[:, :r], sigma[:r] * scale, W @ Vt[:r].T, plain.tolerance)
    image = A @ inverse
    directions = inverse - free.V / sigma[:r] @ (free.U.T @ image)
    Q, R = np.linalg.qr(np.column_stack([free.U, image]))
    U, gamma, Vt = np.linalg.svd(R[r:, r:], full_matrices=False)
    V = directions @ Vt.T
    # A long vᵢ magnifies the rounding of A, and so does L⁺ in the product with A.
    floor = max(4 * EPSILON / stretch[-1], tolerance * gamma.max(initial=0))
    floors = np.maximum(tolerance * norm(V.T), floor)
    kept = gamma > floors
    cut = float(scale * floors[~kept].max(initial=floor))
    return Spectrum(Q[:, r:] @ U[:, kept], scale * gamma[kept], V[:, kept], cut, free, plain, bool(r < order))
