"""Cure a root, and fool the estimate."""

from explorer.lessons.integration.aims import constant_in, error_below
from explorer.model.challenges import Challenge
from explorer.model.goals import above, below

_SUBSTITUTED = "p t^(1.5p - 1) cos(t^p) where p = 1"
CHALLENGES = (
    Challenge(
        "smooth-the-root",
        r"Put $x = t^p$ in $\int_0^1 \sqrt{x}\,\cos x\,dx$, and choose $p$ for an error below $10^{-9}$.",
        start={"f": _SUBSTITUTED, "b": 1, "levels": 6},
        free="f view",
        goal=error_below(1e-9),
        keep={"Change only $p$, and keep it at least 1.": lambda it: constant_in(it.f, _SUBSTITUTED) >= 1},
        hint="Watch the orders under the table. Which powers of $t$ have every derivative at 0?",
        why="With the root smoothed away, the error starts with even powers of $h$, which the columns cancel.",
    ),
    Challenge(
        "fool-the-estimate",
        "Fool the method: move the right end until it estimates an error below 0.05, but errs by over 5.",
        start={"f": "cos(x)^2", "b": 11, "levels": 3},
        free="b view",
        goal=[below("estimate", 0.05).even_if_estimated(), above(lambda it: abs(it["error"]), 5, "Error")],
        hint="The method sees five values of $f$. Can you make them all alike?",
        why="Five values cannot show the waves between them, so the entries can agree and all be wrong.",
    ),
)
