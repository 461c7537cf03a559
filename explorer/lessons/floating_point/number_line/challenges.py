"""Come near the bound, design a system, and see that the base decides what is exact."""

from fractions import Fraction

from explorer.model.challenges import Challenge
from explorer.model.goals import above, at_least, at_most

CHALLENGES = (
    Challenge(
        "worst-rounding",
        "Find an $x$ from 0.5 to 7 that is rounded with a relative error above 0.1.",
        start={"x": "2.9"},
        free="x scale centre",
        goal=above("relative_error", 0.1),
        keep={"Keep $x$ from 0.5 to 7, the range of this system.": lambda it: 0.5 <= it.x <= 7},
        hint="The spacing is the same from one power of 2 to the next. Where is it largest compared with $x$?",
        why=r"Midway in the first gap after a power of 2, half a spacing is 1/9 of $x$: just under $\varepsilon$.",
    ),
    Challenge(
        "forty-numbers",
        r"With at most 40 positive numbers, cover 0.25 to 7 with $\varepsilon \le 1/16$.",
        free="digits emin emax x scale centre",
        goal=[
            at_most("unit_roundoff", Fraction(1, 16)),
            at_most("xmin", Fraction(1, 4)),
            at_least("xmax", 7),
            at_most("count", 40),
        ],
        hint="One of the settings decides the precision, and two decide the range. Give each no more than it needs.",
        why=r"The digits alone set $\varepsilon$: four give 8 numbers an exponent, and five exponents are needed.",
    ),
    Challenge(
        "exact-base",
        "Find a base below 10 in which two digits store 5/12 exactly.",
        start={"x": "5/12", "digits": 2, "emin": -2, "scale": "near"},
        free="base scale centre",
        goal=at_most("relative_error", 0),
        keep={"Keep the base below 10.": lambda it: it.base < 10},
        hint="Why does 1/4 end in base 10, while 1/3 does not? Look at the prime factors of 12.",
        why="A fraction ends only if the base has every prime factor of its denominator: 5/12 is 2/6 + 3/36.",
    ),
)
