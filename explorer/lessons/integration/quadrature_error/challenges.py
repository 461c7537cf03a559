"""Let the trapezoid rule win, and tie an order to the smoothness of f."""

from explorer.lessons.integration.aims import constant_in
from explorer.model.challenges import Challenge
from explorer.model.goals import below, near

_POWER = "x^p where p = 0.5"
CHALLENGES = (
    Challenge(
        "trapezoid-wins",
        "Move the right end until the trapezoid rule beats Gauss’s.",
        start={"f": "1/(2+cos(x))", "b": 7.5, "cost": 9, "rule": "trapezoid"},
        free="b rule all_bounds",
        goal=below(
            lambda it: abs(it["errors"]["trapezoid"] / it["errors"]["gauss"]), 1, "Its error over Gauss’s"
        ).even_if_estimated(),
        keep={"Keep the right end between 4 and 8.": lambda it: 4 <= it.b <= 8},
        hint="Compare the slopes of $f$ at the two ends.",
        why="The leading error is $h^2 (f'(b) - f'(a))/12$. Over a period it vanishes, as do all later terms.",
    ),
    Challenge(
        "broken-order",
        "Choose $p$ so that Simpson’s rule has the order 3.3 on $x^p$.",
        start={"f": _POWER, "b": 1},
        free="f cost rule all_bounds",
        goal=near(lambda it: it["orders"]["simpson"], 3.3, 0.05, "Simpson’s order").even_if_estimated(),
        keep={"Change only $p$.": lambda it: constant_in(it.f, _POWER) > 0},
        hint="Note the order for a few powers that are not whole. How much area lies in the first panel?",
        why="The first panel alone errs by a multiple of $h^{p+1}$, which caps the order on equal panels.",
    ),
)
