"""Lose every digit, and then rewrite two formulas so that none is lost."""

from fractions import Fraction

from explorer.model.challenges import Challenge
from explorer.model.goals import Attempt, above, at_least, below

_PLACES = Fraction(3, 7), Fraction(31, 11), Fraction(1009, 13), Fraction(70001, 3)


def _is_rewriting(it: Attempt) -> bool:
    """Or the true value, typed as a constant, would do."""
    return it.g is None or all(abs(it.g.precise(x) / it.f.precise(x) - 1) < 1e-40 for x in _PLACES)


_SAME = {"The rewriting must equal $f$ for every positive $x$.": _is_rewriting}
_REWRITTEN = below("rewritten_error", 1e-5, "Relative error of $g$")

CHALLENGES = (
    Challenge(
        "all-digits-lost",
        r"Find an $x$ from 0.0005 to 1 at which $1 - \cos x$ has a relative error above 90%.",
        start={"x": "0.2"},
        free="x a b view",
        goal=[above("relative_error", 0.9), at_least(lambda it: it.x.exact, 0.0005, "$x$")],
        keep={"Keep $x$ at most 1.": lambda it: it.x <= 1},
        hint=r"Watch the row of $\cos x$ as you drag. How much of it differs from 1?",
        why=r"Here $1 - \cos x$ is no more than about half a last place of $\cos x$, which is what rounding can cost.",
    ),
    Challenge(
        "two-fractions",
        "Rewrite $1/x - 1/(x + 1)$ so that its relative error is below $10^{-5}$.",
        start={"f": "1/x - 1/(x + 1)", "g": None, "x": 7654},
        free="g products view a b",
        goal=_REWRITTEN,
        keep=_SAME,
        hint="Do the subtraction by hand, before anything is rounded.",
        why="Over a common denominator the equal parts cancel on paper, and no rounded numbers are subtracted.",
    ),
    Challenge(
        "root-minus-x",
        r"Rewrite $\sqrt{x^2 + 1} - x$ so that its relative error is below $10^{-5}$.",
        start={"f": "sqrt(x^2 + 1) - x", "g": None, "x": 321},
        free="g products view a b",
        goal=_REWRITTEN,
        keep=_SAME,
        hint="$(u - v)(u + v) = u^2 - v^2$, and here that is very simple.",
        why="The rewriting adds the two nearly equal numbers, and a sum of positive numbers magnifies no error.",
    ),
)
