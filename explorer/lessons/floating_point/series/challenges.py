"""Find where a sum stalls, and what cancellation costs."""

from explorer.model.challenges import Challenge
from explorer.model.goals import below, exactly

CHALLENGES = (
    Challenge(
        "first-lost-term",
        "In half precision, end the harmonic series at the first term that adds nothing.",
        start={"last": 460, "arithmetic": "half"},
        free="last",
        goal=exactly("lost", 1, "Terms lost"),
        hint=r"Drag the last index until the total stops rising. Between 4 and 8, these numbers lie $2^{-8}$ apart.",
        why="1/513 is the first term below half a last place of the total, so the sum rounds back to the old total.",
    ),
    Challenge(
        "fewest-digits",
        "Sum the series for $e^{-20}$ to within 1%, with as few decimal digits as will do.",
        start={"term": "x^k/k! where x = -20", "first": 0, "last": 80, "arithmetic": 8},
        free="arithmetic order",
        goal=below(lambda it: it["error"] / it["true"], 0.01, "Relative error"),
        keep={
            "Keep to decimal digits.": lambda it: it.arithmetic.is_decimal,
            "Fewer digits will do.": lambda it: it.arithmetic.digits <= 18,
        },
        hint="How many powers of ten lie between the largest term and the sum? You can type more than 16 digits.",
        why="The largest term is about $10^{16}$ times the sum, so 16 digits cancel in any order, and 2 of 18 remain.",
    ),
)
