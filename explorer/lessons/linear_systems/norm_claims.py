"""Claims about norms, which are worked out in doubles from exact entries."""

from dataclasses import replace
from fractions import Fraction

from explorer.lessons.system_run import double_if_possible
from explorer.model.certainty import claim_text
from explorer.numerics.arithmetic import exact
from explorer.numerics.proof.claim import Claim

ROUNDING = 1e-12
"""Above the relative error of a sum of sizes, or of a largest singular value, at any order that a lesson takes."""
SEARCHED = "For this $p$ a matrix norm has no formula, and comes from a search."


def within(size: Fraction | float | None, slack: float, doubt: str = "") -> Claim:
    """A size that is right to this share of itself, unless there is a doubt."""
    if size is None:
        return Claim(None, reason="")
    value = size if isinstance(size, float) else double_if_possible(size)
    if doubt:
        return Claim(value, reason=doubt)
    share = slack + ROUNDING
    if isinstance(value, float) and 1e-290 < value < 1e300:  # Several times quicker, in every frame of a drag.
        return Claim(value, True, "", (Fraction(value - share * value), Fraction(value + share * value)))
    reach = exact(size) * Fraction(share)
    return Claim(value, True, "", (exact(size) - reach, exact(size) + reach))


def at_most(size: Fraction | float | None, doubt: str = "") -> Claim:
    """For a bound that holds as it stands."""
    claim = within(size, 0, doubt)
    return replace(claim, enclosure=claim.enclosure and (exact(size),) * 2, is_bound=True)


def bound_text(size: Fraction | float, digits: int) -> str:
    """Rounded upwards, except for the hair that was added against rounding."""
    return claim_text(at_most(exact(size) * (1 - Fraction(ROUNDING))), digits)
