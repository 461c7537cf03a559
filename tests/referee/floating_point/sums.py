"""Series, added up again in fractions that are rounded by hand."""

import math
from fractions import Fraction

import mpmath as mp

from tests.referee import number

_BINARY = {"single": 24, "double": 53}


def _rounder(arithmetic):
    base, digits = (2, _BINARY[arithmetic]) if arithmetic in _BINARY else (10, int(arithmetic.split()[0]))

    def fl(x):
        if not x:
            return x
        unit = Fraction(base) ** (math.floor(mp.log(number(abs(x)), base)) - digits)
        while abs(x) >= unit * base**digits:
            unit *= base
        size = abs(x) / unit
        whole = round(size) if base == 2 else math.floor(size + Fraction("chop" not in arithmetic, 2))
        return whole * unit * (1 if x > 0 else -1)

    return fl


def _added(terms, order, fl):
    if order == "pairwise" and len(terms) > 1:
        half = 2 ** ((len(terms) - 1).bit_length() - 1)
        return fl(_added(terms[:half], order, fl) + _added(terms[half:], order, fl))
    total = excess = 0
    for term in terms[:: -1 if order == "backward" else 1]:
        y = fl(term - excess)
        before, total = total, fl(total + y)
        excess = fl(fl(total - before) - y) if order == "kahan" else 0
    return total


def long_sum(rng, trial):
    c, p, first = rng.randint(1, 12), rng.randint(1, 3), rng.randint(1, 5)
    text, term = rng.choice(
        [
            (f"{c}/k^{p}", lambda k: Fraction(c, k**p)),
            (f"(-1)^n/(n + {c})", lambda k: Fraction((-1) ** k, k + c)),
            (f"x^k/k! where x = -{c}", lambda k: Fraction((-c) ** k, math.factorial(k))),
            (f"{c}j/10", lambda k: Fraction(c * k, 10)),
            (f"sin({c}k)/sqrt(k)", lambda k: Fraction(str(mp.sin(c * k) / mp.sqrt(k)))),
        ]
    )
    last, order = (
        rng.randint(first, 30 if "!" in text else 90),
        rng.choice(["forward", "backward", "pairwise", "kahan"]),
    )
    arithmetic = rng.choice([*_BINARY, str(rng.randint(2, 12)), f"{rng.randint(2, 12)} chop"])
    found = trial.compute("series", term=text, first=first, last=last, order=order, arithmetic=arithmetic)
    terms, fl = [term(k) for k in range(first, last + 1)], _rounder(arithmetic)
    total = _added([fl(u) for u in terms], order, fl)
    trial.verdict(found["sum"] == float(total), f"the sum is {float(total)}, not {found['sum']}")
    trial.value("true", sum(terms))
    trial.value("error", abs(total - sum(terms)))
    trial.bound("bound", abs(total - sum(terms)))
    trial.smooth("true")
