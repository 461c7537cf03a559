"""Difference quotients, judged by mpmath's derivatives."""

from fractions import Fraction

import mpmath as mp

from tests.referee import number

_WEIGHTS = {
    "forward": {0: -1, 1: 1},
    "central": {-1: "-1/2", 1: "1/2"},
    "richardson": {-1: "1/6", -0.5: "-4/3", 0.5: "4/3", 1: "-1/6"},
    "second": {-1: 1, 0: -2, 1: 1},
}


def quotient(rng, trial):
    c, scheme = rng.randint(1, 6), rng.choice(list(_WEIGHTS))
    x, h = Fraction(rng.randint(10, 40), 10), Fraction(rng.randint(1, 9), 10 ** rng.randint(1, 12))
    text, f = rng.choice(
        [
            (f"sin({c}t)", lambda t: mp.sin(c * t)),
            (f"x e^(x/{c})", lambda t: t * mp.exp(t / c)),
            (f"ln({c}x)", lambda t: mp.log(c * t)),
            (f"1/({c} + x^2)", lambda t: 1 / (c + t * t)),
            (f"x^{c} + x^2", lambda t: t**c + t * t),
            (f"|x - {x}| + x^2", None),
        ]
    )
    arithmetic = rng.choice(["double", "single", "6", "12 chop"])
    found = trial.compute("differences", f=text, x=str(x), h=str(h), scheme=scheme, arithmetic=arithmetic)
    if f is None:
        trial.verdict(found["true"] is None and found["bound"] is None, "a kink has no derivative")
        return
    with mp.workdps(120):
        x, h, order = number(x), number(h), 1 + (scheme == "second")
        true = mp.diff(f, x, order)
        unrounded = sum(number(w) * f(x + p * h) for p, w in _WEIGHTS[scheme].items()) / h**order
        truncation, rounding = abs(unrounded - true), abs(number(found["value"]) - unrounded)
        trial.value("true", true, absolute=1e-80)
        trial.value("error", abs(number(found["value"]) - true), absolute=1e-15 * abs(number(found["value"])) + 1e-80)
        trial.bound("bound", truncation if truncation > 1e-80 else 0)
    trial.verdict("from rounding" not in trial.words or rounding > truncation, "truncation is the larger part")
    trial.verdict("from truncation" not in trial.words or truncation > rounding, "rounding is the larger part")
    trial.smooth("true", "bound")
