"""The course counts panels. Most books count the subintervals between nodes, or give their width."""

from fractions import Fraction

from explorer.lessons.integration.composite.study import MOST_PANELS
from explorer.model.numerals import decimal
from explorer.numerics.errors import InputError
from explorer.numerics.integration.composite import RULES, subintervals_in


def panels_for(rule: str, count: int, parameter: str) -> int:
    k = subintervals_in(rule)
    if count % k:
        raise InputError(
            f"{RULES[rule]} takes {k} subintervals to a panel, so their number must be a multiple of {k}, not {count}.",
            parameter=parameter,
        )
    if count > k * MOST_PANELS:
        raise InputError(f"That makes more than {MOST_PANELS:,} panels; take fewer.", parameter=parameter)
    return count // k


def count_for(length: Fraction, spacing: Fraction) -> int:
    count = round(length / spacing)
    if count < 1 or abs(count * spacing - length) > length / 10**9:
        text = f"The spacing must divide the interval, but it goes into it {decimal(length / spacing, 8)} times."
        raise InputError(f"{text} Give a fraction such as 1/3, or the number of subintervals.", parameter="spacing")
    return count
