"""The exact nodes and values of the points that were typed."""

from functools import lru_cache

from explorer.numerics.arrays import Array
from explorer.numerics.interpolation.irrational import on_their_polynomial
from explorer.numerics.proof.claim import Claim
from explorer.tabular.grid import Grid


@lru_cache(maxsize=4)
def exact_data(points: Grid) -> tuple[Array, Array]:
    x, f = points.exact.T
    return x, f if points.is_rational else on_their_polynomial(x, f)


def doubt_of_degree(points: Grid, degree: int) -> Claim | None:
    """Digits cannot prove that irrational points lie on a polynomial of lower degree."""
    if points.is_rational or degree == len(points) - 1:
        return None
    return Claim(degree, reason="The points lie on such a polynomial to 40 digits.")
