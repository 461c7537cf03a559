"""The roots in an interval, the radii and the bounds of the theorems, and the orders."""

import re

import mpmath
from mpmath import mpf

from tests.referee import number
from tests.referee.root_finding.functions import any_function, interval


def _sizes(known, root, radius, order):
    places = [*mpmath.linspace(root - radius, root + radius, 9), *(x for x in known.peaks if abs(x - root) <= radius)]
    return [abs(known.derivative(x, order)) for x in places]


def _is_clear(known, root, radius):
    return all(abs(x - root) >= radius for x in (*known.poles, *known.jumps, *known.kinks))


def basins(rng, trial):
    known = any_function(rng)
    a, b = interval(rng, known)
    x0 = f"{rng.uniform(float(a), float(b)):.4f}"
    values = trial.compute("basins", f=known.text, a=a, b=b, x0=x0, zoom=1)
    listed = [number(x) for x in values["roots"]]
    trial.verdict(bool(known.roots) or not (listed or values["root"] is not None), "there is no root")
    if not known.roots:
        return
    true = [known.nearest(x) for x in listed]
    trial.verdict(all(abs(x - y) <= 1e-14 * abs(y) + 1e-30 for x, y in zip(listed, true, strict=True)), "a false root")
    if trial.is_proven("roots"):
        missed = [x for x in known.roots_in(mpf(a), mpf(b)) if all(abs(x - y) > 1e-30 for y in true)]
        trial.verdict(not missed and len(set(true)) == len(true), f"it misses or repeats a root: {missed}")
    for root, radius in list(zip(true, values["radii"], strict=True))[:4]:
        if known.multiplicity(root) > 1:
            trial.verdict(radius == 0, f"the multiple root {root} has a radius")
        elif radius:
            share = 2 * max(_sizes(known, root, radius, 2)) * radius / abs(known.derivative(root, 1))
            trial.verdict(_is_clear(known, root, radius) and share <= 1 + 1e-9, f"{radius} is not safe at {root}")
        else:
            trial.verdict(not trial.is_proven("radii"), f"the simple root {root} has no radius")
    if values["root"] is not None:
        trial.value("root", known.nearest(number(values["root"])), 1e-14, 1e-30)
    if "guarantees" in trial.words:
        is_inside = abs(mpf(x0) - values["root"]) <= values["radius"]
        trial.verdict(trial.is_proven("radius") and is_inside, "nothing is guaranteed")
    if known.is_smooth:
        trial.smooth("roots", "radii")


def _race(rng, trial, **given):
    known = any_function(rng)
    a, b = interval(rng, known)
    x0, x1 = (f"{known.centre + rng.uniform(low, low + 1):.3f}" for low in (1.1, 0))
    return known, trial.compute("convergence", f=known.text, a=a, b=b, x0=x0, x1=x1, digits=20, **given)


def bounds(rng, trial):
    method = rng.choice(["newton", "secant", "bisection"])
    known, values = _race(rng, trial, view="bounds", method=method)
    if values["roots"][method] is None or not known.roots:
        return trial.verdict(values["roots"][method] is None, "there is no root")
    root = known.nearest(number(values["roots"][method]))
    trial.verdict("left out" not in trial.words, "a bound is below the error")
    trial.verdict("this one is not" not in trial.words or known.multiplicity(root) > 1, "the root is simple")
    trial.verdict("Lipschitz" not in trial.words or not known.is_smooth, "f is smooth")
    if "q" not in values:
        return None
    radius, m, L = (number(values[name]) for name in ("radius", "m", "L"))
    trial.verdict(known.multiplicity(root) == 1 and _is_clear(known, root, radius), "the hypotheses fail")
    slopes, bends = _sizes(known, root, radius, 1), _sizes(known, root, radius, 2)
    trial.verdict(m <= min(slopes) * (1 + 1e-9), f"m is at most {min(slopes)}")
    trial.verdict(max(bends) <= L * (1 + 1e-9) + 1e-25 * m, f"L is at least {max(bends)}")
    trial.value("q", L * radius / (2 * m), absolute=1e-320)
    trial.verdict("bound holds" not in trial.words or trial.is_proven("q"), "it is not proven to hold")
    if (start := re.search(r"counting k from (?:step (\d+)|the start)", trial.words)) and values["q"]:
        powers = [1, 2 if method == "newton" else 1]
        for row in trial.result["tables"]["iterates"]["rows"][int(start[1] or 0) :]:
            error, bound = abs(number(row[1]) - root), 2 * m / L * number(values["q"]) ** powers[0]
            trial.verdict(error <= bound * (1 + 1e-9) + 1e-15 * max(abs(root), 1), f"step {row[0]} breaks the bound")
            powers = [powers[1], 2 * powers[1] if method == "newton" else sum(powers)]
    if known.is_smooth:
        trial.smooth("m", "L", "q")
    return None


def orders(rng, trial):
    known, values = _race(rng, trial)
    for method, x in values["roots"].items():
        is_root = x is None or (known.roots and abs(known.nearest(number(x)) - x) <= 1e-14 * abs(x) + 1e-30)
        trial.verdict(is_root, f"{method} approaches what is no root")
    if values["order_newton"] is None or not known.roots:
        return
    root = known.nearest(number(values["roots"]["newton"]))
    trial.verdict(trial.result["certainty"]["order_newton"] == "estimate", "a measured order is an estimate")
    if match := re.search(r"At a (double|triple|root of multiplicity (\d+))", trial.words):
        m = {"double": 2, "triple": 3}.get(match[1]) or int(match[2])
        trial.verdict(m == known.multiplicity(root), "the multiplicity is wrong")
    if "vanishes" in trial.words:
        trial.verdict(abs(known.derivative(root, 2)) < 1e-25 * abs(known.derivative(root, 1)), "f″ does not vanish")
