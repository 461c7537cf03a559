"""The interpolating polynomial in the first barycentric form, p(x) = ω(x) Σ wⱼ yⱼ / (x − xⱼ).

Unlike the second form, a quotient of two sums, it is backward stable for any nodes and outside their range
(Higham 2004). Every product is kept as a mantissa and a power of two, so that none overflows on the way. Where
none does, plain doubles give the same digits sooner, and so they are tried first.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from explorer.numerics.arrays import Array, Floats, greatest

_FACTORS_AT_ONCE = 64
_ENTRIES_IN_CACHE = 2**16


class Barycentric:
    """The polynomial through (x, y), for up to 1,000 distinct nodes in any order. Results have the shape of `xs`."""

    is_continuous = True

    def __init__(self, x: ArrayLike, y: ArrayLike) -> None:
        self.x = np.array(x, dtype=float)
        self.y = np.array(y, dtype=float)
        with np.errstate(all="ignore"):
            self._column, self._order = self.x[:, None], self.x.argsort()
            low, high = self.x.item(self._order[0]), self.x.item(self._order[-1])
            # Lengths are measured in a power of two near a quarter of the span, which is exact.
            self._unit = max(_exponent(high / 2 - low / 2) - 2, -1000)
            self._nodes = self._column * 2.0**-self._unit
            differences = self._nodes.T - self._nodes
            differences.ravel()[:: len(self.x) + 1] = 1
            mantissa, exponent = _products(differences)
            self._weight_power = -exponent.item(exponent.argmin())
            self._weights = np.ldexp(1 / mantissa, -exponent - self._weight_power)

            self._value_power = _exponent(greatest(np.abs(self.y)))
            values = np.ldexp(self.y, -self._value_power)
            # Taking a constant out of the data shrinks the terms that cancel, and reproduces constants exactly.
            self._sizes = sizes = np.abs(self._weights)
            self._ones = np.ones(len(self.x))
            level = values[sizes.argmax()]
            self._level = level if sizes @ np.abs(values - level) < sizes @ np.abs(values) else 0.0
            self._terms = self._weights * (values - self._level)
            self._constant = np.ldexp(self._level, self._value_power)

    def __call__(self, xs: ArrayLike) -> Any:
        values = self._plainly(xs, self._terms, self._value_power, self.y, signed=True)
        return _in_chunks(self._values, xs, len(self.x)) if values is None else values

    def basis(self, xs: ArrayLike) -> Floats:
        """The Lagrange polynomials: row i holds ℓ₁ … ℓₙ at xs[i]."""
        points = np.asarray(xs, dtype=float).ravel()
        with np.errstate(all="ignore"):
            mantissa, exponent, reciprocals = self._factors(points)
            basis: Floats = np.ldexp(self._weights[:, None] * reciprocals * mantissa, exponent + self._weight_power).T
            hits = np.isinf(reciprocals).T
        at_node = hits.any(axis=1)
        basis[at_node] = hits[at_node]
        return basis

    def lebesgue(self, xs: ArrayLike) -> Any:
        """Σ |ℓⱼ(x)|: the most by which errors in the data can be magnified at x."""
        values = self._plainly(xs, self._sizes, 0, self._ones, signed=False)
        return self.magnified(self._ones, xs) if values is None else values

    def magnified(self, errors: Floats, xs: ArrayLike) -> Any:
        """Σ |ℓⱼ(x)| δⱼ: the most by which p(x) moves when each yⱼ moves by its δⱼ."""
        power = _exponent(greatest(errors))
        terms = self._sizes * np.ldexp(errors, -power)

        def sizes(points: Floats) -> Floats:
            mantissa, exponent, reciprocals = self._factors(points)
            sums = terms @ np.abs(reciprocals, out=reciprocals)
            values = np.ldexp(np.abs(mantissa) * sums, exponent + (self._weight_power + power))
            return _mended(values, sums, reciprocals, errors)

        values = self._plainly(xs, terms, power, errors, signed=False)
        return _in_chunks(sizes, xs, len(self.x)) if values is None else values

    def omega(self, xs: ArrayLike) -> Any:
        """The node polynomial ω(x) = Π (x − xⱼ)."""
        return _in_chunks(self._omega, xs, len(self.x))

    @np.errstate(all="raise", divide="ignore", invalid="ignore")
    def _plainly(self, xs: ArrayLike, terms: Floats, power: int, at_nodes: Floats, signed: bool) -> Any:
        """2^power · ω Σ termⱼ/(x − xⱼ), or that with absolute values. None where plain doubles will not do."""
        points, n = np.asarray(xs, dtype=float), len(self.x)
        power += self._weight_power - self._unit * (n - 1)
        if n > _FACTORS_AT_ONCE or points.size * n > 2 * _ENTRIES_IN_CACHE or not -1074 <= power < 1024:
            return None
        try:
            differences = (flat := points.ravel()) - self._column
            if not signed:
                np.abs(differences, out=differences)
            omega = np.multiply.reduce(differences)
            values = terms @ np.divide(1.0, differences, out=differences)
            values *= omega
            values *= math.ldexp(1.0, power)
            if signed:
                values += self._constant
        except FloatingPointError:
            return None
        if np.count_nonzero(omega) < len(omega):
            hits = np.logical_not(omega).nonzero()[0]
            values[hits] = at_nodes[self._order[self.x.searchsorted(flat[hits], sorter=self._order)]]
        return values if points.ndim == 1 else values.reshape(points.shape)[()]

    def _values(self, points: Floats) -> Floats:
        mantissa, exponent, reciprocals = self._factors(points)
        sums = self._terms @ reciprocals
        values: Floats = np.ldexp(mantissa * sums, exponent + (self._weight_power + self._value_power))
        values += self._constant
        return _mended(values, sums, reciprocals, self.y)

    def _omega(self, points: Floats) -> Floats:
        mantissa, exponent = _products(points * 2.0**-self._unit - self._nodes)
        values: Floats = np.ldexp(mantissa, exponent + self._unit * len(self.x))
        return values

    def _factors(self, points: Floats) -> tuple[Floats, Array, Floats]:
        """ω as mantissa and exponent, and 1/(x − xⱼ) with one row a node."""
        differences = points * 2.0**-self._unit - self._nodes
        return *_products(differences), np.divide(1, differences, out=differences)


def _exponent(value: float) -> int:
    return math.frexp(value)[1]


def _mended(values: Floats, sums: Floats, reciprocals: Floats, at_nodes: Floats) -> Floats:
    """At a node the formula reads 0 · ∞, and the value is the one given there."""
    if not (finite := np.isfinite(sums)).all():
        failed = np.flatnonzero(~finite)
        node, point = np.nonzero(np.isinf(reciprocals[:, failed]))
        values[failed[point]] = at_nodes[node]
    return values


def _products(factors: Floats) -> tuple[Floats, Array]:
    """The product of each column, as mantissa and exponent."""
    try:
        with np.errstate(over="raise", under="raise"):
            if len(factors) <= _FACTORS_AT_ONCE:
                return np.frexp(np.multiply.reduce(factors))
            starts = range(0, len(factors), _FACTORS_AT_ONCE)
            factors = np.array([factors[i : i + _FACTORS_AT_ONCE].prod(axis=0) for i in starts])
    except FloatingPointError:
        pass  # Crowded nodes or distant points: every factor gets an exponent of its own.
    mantissas, exponents = np.frexp(factors)
    mantissa, exponent = np.frexp(mantissas.prod(axis=0))
    return mantissa, exponent + exponents.sum(axis=0, dtype=np.intc)


def _in_chunks(function: Callable[[Floats], Floats], xs: ArrayLike, n: int) -> Any:
    points = np.asarray(xs, dtype=float)
    flat, size = points.ravel(), _ENTRIES_IN_CACHE // n
    with np.errstate(all="ignore"):
        if flat.size <= size:
            values = function(flat)
        else:
            values = np.concatenate([function(flat[i : i + size]) for i in range(0, flat.size, size)])
    return values.reshape(points.shape)[()]
