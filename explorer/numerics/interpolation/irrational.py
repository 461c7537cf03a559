"""Typed irrational numbers are kept to 50 digits, and so miss a line or a quotient that the true ones lie on.

Here the last few of those digits are set so that they lie on it again. Otherwise exact arithmetic would find a higher
degree, or a pole, in that noise.
"""

from decimal import Context, Decimal, localcontext
from fractions import Fraction

import numpy as np

from explorer.numerics.arithmetic import to_floats
from explorer.numerics.arrays import Array
from explorer.numerics.interpolation.rational import rational_interpolant

_AGREEING_DIGITS = 42
_HIGHEST_DEGREE = 10


def on_their_polynomial(x: Array, f: Array) -> Array:
    """The values, moved onto a polynomial of low degree if they lie on it to all but the last digits."""
    with localcontext(Context(80)):  # Far quicker than fractions, and as a rule the answer is no.
        nodes, values = (np.array([Decimal(v.numerator) / v.denominator for v in column]) for column in (x, f))
        is_near = _low_degree_misses(nodes, values) is not None
    misses = _low_degree_misses(x, f) if is_near else None
    return f if misses is None else np.asarray(f - misses)


def on_their_quotient(x: Array, f: Array, m: int) -> Array:
    """Likewise, onto a quotient with fewer coefficients than points, whose q has degree at most m."""
    n, span, size = len(x), (max(x) - min(x)) or 1, np.abs(f).max() or 1
    powers, y = np.vander(to_floats((x - min(x)) / span), n, increasing=True), to_floats(f / size)[:, None]
    for count in range(1, n):
        for below in range(max(count - (n - m), 0), min(m, count - 1) + 1):
            equations = np.hstack([powers[:, : count - below], y * powers[:, : below + 1]])
            if np.linalg.svd(equations, compute_uv=False)[-1] < 1e-13:
                found = rational_interpolant(x[:count], f[:count], below)
                values = [found.at(node) for node in x]
                if None not in values and _is_noise(f - np.array(values), f):
                    return np.array(values)
    return f


def _low_degree_misses(x: Array, f: Array) -> Array | None:
    """Newton's terms are taken away one by one, until only noise is left."""
    misses, basis = f, x * 0 + 1
    for k in range(min(len(x) - 1, _HIGHEST_DEGREE + 1)):
        if not basis[k]:
            break
        misses, basis = misses - misses[k] / basis[k] * basis, basis * (x - x[k])
        if _is_noise(misses, f):
            return np.asarray(misses)
    return None


def _is_noise(misses: Array, f: Array) -> bool:
    least: Fraction | Decimal | int = min((abs(value) for value in f if value), default=0)
    return all(abs(miss) * 10**_AGREEING_DIGITS <= (abs(y) or least) for miss, y in zip(misses, f, strict=True))
