"""How many nodes one polynomial may have, and how long its fractions may grow."""

from explorer.numerics.arrays import Array
from explorer.numerics.errors import InputError
from explorer.numerics.interpolation.divided_differences import fraction_bits

MOST_NODES = 500
_MOST_BITS = 100_000


def has_short_fractions(nodes: Array, most_bits: int = _MOST_BITS) -> bool:
    return fraction_bits(nodes) <= most_bits


def require_short_fractions(nodes: Array, most_bits: int = _MOST_BITS) -> None:
    if not has_short_fractions(nodes, most_bits):
        raise InputError(
            "The fractions would grow too long; give fewer points, or nodes with fewer digits.", parameter="points"
        )
