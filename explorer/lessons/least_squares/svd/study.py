"""What the views of the lesson `svd` share, worked out once for each matrix."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.least_squares.problem import without_noise
from explorer.lessons.least_squares.rank_and_condition import is_confirmed
from explorer.lessons.matrix_facts import exact_rank
from explorer.lessons.stepped_matrix import typed_matrix
from explorer.model.marks import Range
from explorer.model.numerals import show
from explorer.model.panels import Matrix
from explorer.model.rounded import equal_to
from explorer.numerics.arrays import Array, Floats
from explorer.numerics.least_squares.low_rank import Decomposition, approximation, decompose, precise_singular_values
from explorer.numerics.proof.claim import Claim
from explorer.numerics.proof.effort import proof
from explorer.tabular.grid import Grid

_MOST_WRITTEN = 12


def is_picture(A: Grid | None) -> bool:
    return A is None or max(A.shape) > _MOST_WRITTEN


@dataclass(frozen=True, eq=False)
class Study:
    A: Grid
    svd: Decomposition

    @property
    def exact_rank(self) -> Claim | None:
        return exact_rank(self.A)

    @property
    def is_rank_exact(self) -> bool:
        return is_confirmed(self.svd.rank, self.exact_rank)

    def digits(self, size: float, most: int = 4) -> int:
        """How many digits of a singular value of this size rounding has spared."""
        if size <= self.svd.tolerance:
            return 0
        return most if size > 10**most * self.svd.tolerance else max(int(math.log10(size / self.svd.tolerance)), 1)

    def text(self, size: float, most: int = 4) -> str:
        digits = self.digits(size, most)
        return show(size, digits) if digits else "0" if not size and self.is_rank_exact else "0 to rounding"

    def equal_to(self, size: float) -> str:
        return equal_to(size, text=self.text(size))

    def sigma_text(self, i: int, most: int = 8) -> str:
        """Where doubles do not spare so many digits of it, a small matrix is decomposed again with more."""
        size = self.svd.sigma[i]
        if 0 < self.digits(size, most) < most and not is_picture(self.A) and (sigma := _precise(self.A)) is not None:
            return show(sigma[i], most)
        return self.text(size, most)

    def cleaned(self, entries: Floats) -> Floats:
        """With 0 for what is only rounding, at the scale of A."""
        return without_noise(entries, 4 * self.svd.tolerance)

    @property
    def written_digits(self) -> int:
        """As many as a book prints, where the factors have room for them."""
        return min(max(8 - max(self.A.shape), 3), 5)

    def editable(self, digits: int = 4) -> Matrix:
        if is_picture(self.A):
            return Matrix(self.A.array, "$A$", digits=digits, whole=lambda: self.A)
        return replace(typed_matrix(self.A, whole=lambda: self.A), digits=digits)

    @cached_property
    def factors(self) -> tuple[Floats, Floats, Floats]:
        """U, Σ and Vᵀ as they are written out."""
        U, Vt = (without_noise(Q, 1e-13) for Q in (self.svd.U, self.svd.V.T))
        return U, without_noise(self.svd.Sigma, self.svd.tolerance), Vt

    @cached_property
    def grey_range(self) -> Range:
        """The entries that are black and white. A photograph keeps its own greys."""
        A = self.A.array
        is_photograph = A.min() >= 0 and 32 <= A.max() <= 255 and bool(np.all(np.rint(A) == A))
        return (0.0, 255.0) if is_photograph else spread(A)

    @cached_property
    def pixels(self) -> Array:
        black, white = self.grey_range
        return np.rint((self.A.array - black) / (white - black) * 255).astype(np.uint8)

    def pixels_at(self, k: int) -> Array:
        """A_k in greys. Single precision is ample for that, and twice as quick."""
        black, white = self.grey_range
        if k >= self.svd.rank:
            return self.pixels
        greys = approximation(*self._single, k)
        greys += 0.5 - black / (white - black) * 255
        return np.clip(greys, 0, 255, out=greys).astype(np.uint8)

    @cached_property
    def _single(self) -> tuple[Array, Array, Array]:
        black, white = self.grey_range
        U, sigma, V = self.svd.U, self.svd.sigma / (white - black) * 255, self.svd.V
        # Far from zero, the differences between entries would drown in single precision.
        kind = np.float32 if abs(black) < 100 * (white - black) else np.float64
        return U.astype(kind), sigma.astype(kind), V.astype(kind)


@proof
def _precise(A: Grid) -> Floats:
    return precise_singular_values(A.exact)


@lru_cache(maxsize=8)
def study(A: Grid) -> Study:
    return Study(A, decompose(A.array))


def split_at(svd: Decomposition, k: int) -> tuple[Floats, Floats]:
    """A_k, and A − A_k summed from its own terms, so that its small entries keep their digits."""
    rest = approximation(svd.U[:, k:], svd.sigma[k:], svd.V[:, k:], len(svd.sigma) - k)
    return approximation(svd.U, svd.sigma, svd.V, k), rest


def through_subspaces(known: Study, x: Floats) -> tuple[Floats, Floats, Floats]:
    """x, its part in the row space, and Ax. A space that is not a plane has one coordinate for each subspace."""
    svd, (m, n), r = known.svd, known.A.shape, known.svd.rank
    if n == 2:
        weights = (svd.V.T @ x)[:r]
        in_rows = svd.V[:, :r] @ weights
    else:
        x = x * [r > 0, r < n]
        weights, in_rows = x[: min(r, 1)], x * [1, 0]
    scaled = svd.sigma[: len(weights)] * weights
    length = np.copysign(np.hypot.reduce(scaled, initial=0.0), scaled[:1].sum())
    return x, in_rows, svd.U[:, : len(scaled)] @ scaled if m == 2 else np.array([length, 0])
