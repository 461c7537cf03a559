"""Hide a peak from the test, and let the halving find a kink."""

from explorer.lessons.integration.aims import constant_in
from explorer.model.challenges import Challenge
from explorer.model.goals import above, at_most, exactly

_PEAK = "x + 2e^(-(25(x-c))^2) where c = 0.5"
CHALLENGES = (
    Challenge(
        "hide-the-peak",
        "Move a peak with $c$ until every panel passes, although the error exceeds 0.01.",
        start={"f": _PEAK, "tol": 1e-4},
        free="f view",
        goal=above(lambda it: abs(it["error"]), 0.01, "Error"),
        keep={"Change only $c$, from 0.1 to 0.9.": lambda it: 0.1 <= constant_in(it.f, _PEAK) <= 0.9},
        nearness=at_most("evaluations", 5),
        hint="Go to the first step. Where does the first test look at $f$?",
        why="The five first values all miss the peak, so the two sums agree, and nothing is ever halved.",
    ),
    Challenge(
        "cheap-kink",
        "For a kink at 0.3, move the right end so that the tolerance is met with at most 13 evaluations.",
        start={"f": "|x - 0.3|", "tol": 1e-6},
        free="b view",
        goal=[at_most("evaluations", 13), exactly("status", "converged")],
        keep={"Keep the right end between 1 and 1.5.": lambda it: 1 <= it.b <= 1.5},
        hint="Only a panel with the kink inside fails. Where do two halvings put the ends of panels?",
        why="Two halvings put the end of a panel on the kink, and Simpson’s rule is exact on the lines to either side.",
    ),
)
