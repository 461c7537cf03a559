"""What each field does, and where a format runs out of digits."""

from explorer.model.challenges import Challenge
from explorer.model.goals import above, below

_NUMBER = "x bits hex centre view base"
_FIVE = 0x4500
"""In half precision."""

CHALLENGES = (
    Challenge(
        "two-bits",
        "Flip only two bits of 5 to get a number between 100 and 120.",
        start={"x": 5, "format": "half"},
        free=_NUMBER,
        goal=[above("stored", 100), below("stored", 120)],
        keep={"Change at most two of the bits of 5.": lambda it: (int(it["hex"], 16) ^ _FIVE).bit_count() <= 2},
        hint="A bit of the exponent multiplies by 2, 4, 16, …; a bit of the mantissa only adjusts.",
        why="The exponent’s bit of value 4 multiplies by $2^4$, and the first of the mantissa turns 1.25 into 1.75.",
    ),
    Challenge(
        "missing-integer",
        "Find a whole number from 1 to 2100 that half precision cannot store.",
        start={"x": 1000, "format": "half"},
        free=_NUMBER,
        goal=above("absolute_error", 0),
        keep={"Give a whole number from 1 to 2100.": lambda it: 1 <= it.x <= 2100 and it.x.exact.denominator == 1},
        nearness=above("ulp", 1),
        hint="Watch the value of the last place as $x$ grows. The mantissa has 11 digits, with the hidden one.",
        why="From $2^{11} = 2048$ on the last place is worth 2, so the odd numbers fall between neighbours.",
    ),
    Challenge(
        "lost-precision",
        "Find a number that single precision stores with a relative error above 10%, but not as 0 or ∞.",
        free=_NUMBER,
        goal=above("relative_error", 0.1),
        keep={"It must not be stored as 0, ∞ or NaN.": lambda it: it["kind"] in ("normal", "subnormal")},
        hint=r"The bound $\varepsilon$ holds only in the normal range. “Limits” shows what lies beyond it.",
        why="Subnormal numbers are evenly spaced, so the smallest have only one or two significant bits.",
    ),
)
