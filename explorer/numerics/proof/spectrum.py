"""The spectral radius of a small matrix."""

from contextlib import suppress

from flint import acb_mat, fmpq_mat

from explorer.numerics.arrays import Array
from explorer.numerics.number import Number
from explorer.numerics.proof import balls
from explorer.numerics.proof.balls import Exhausted
from explorer.numerics.proof.claim import Claim
from explorer.numerics.proof.matrices import enclosed

_BITS, _LONGEST_ENTRIES = 200, 20_000
"""The second is in bits, for all entries together. Beyond it the roots of the polynomial may take long to part."""


def spectral_radius(A: Array) -> Claim | None:
    """From the exact characteristic polynomial, whose roots may be multiple, or else from balls. None if they fail."""
    is_short = not any(isinstance(entry, Number) for entry in A.flat) and (
        sum(entry.numerator.bit_length() + entry.denominator.bit_length() for entry in A.flat) <= _LONGEST_ENTRIES
        and all(max(abs(entry.numerator), entry.denominator) < 10**20 for entry in A.flat)
    )
    with balls.precision(_BITS), suppress(Exhausted, ValueError):
        if is_short:
            polynomial = fmpq_mat([[balls.ratio(entry) for entry in row] for row in A]).charpoly()
            roots = [root for root, _ in polynomial.complex_roots()]
        else:
            roots = acb_mat(enclosed(A).tolist()).eig(multiple=True)
        low, high = map(max, zip(*(balls.ends(abs(root)) for root in roots), strict=True))
        if (high - low) * 10**16 <= low:
            return Claim.between(low, high)
    return None
