"""Chapter 1, judged by fractions, decimal, struct, NumPy and mpmath."""

from tests.referee.floating_point.formulas import by_machine, cancelling, composed, without_x
from tests.referee.floating_point.storing import (
    bit_pattern,
    decimal_system,
    expansion,
    ieee_number,
    irrational_in_a_system,
    irrational_in_ieee,
    rational_in_a_system,
    tie,
)
from tests.referee.floating_point.sums import long_sum

_QUICK = [
    rational_in_a_system,
    tie,
    decimal_system,
    irrational_in_a_system,
    ieee_number,
    irrational_in_ieee,
    bit_pattern,
    expansion,
    by_machine,
]
# A formula costs as much as twenty numbers, because of its plot.
KINDS = [cancelling, *_QUICK, composed, without_x, *_QUICK, long_sum]
