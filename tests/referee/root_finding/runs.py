"""The status, the error and the words at the end of a run."""

import math
import re
from fractions import Fraction
from itertools import count, pairwise

import mpmath
from mpmath import mpf

from explorer.numerics.root_finding import find_root
from tests.referee import number
from tests.referee.root_finding.functions import any_function, interval, typed

_BRACKETING = ["bisection", "regula-falsi", "illinois", "brent"]
_OPEN = ["newton", "newton", "secant", "inverse-quadratic"]
_ROUNDOFF = {"double": 2**-53, "single": 2**-24, "half": 2**-11, "4": 5e-4, "7": 5e-7, "30": 5e-30, "exact": 5e-50}


def run(rng, trial):
    with mpmath.workdps(90):
        known = any_function(rng)
        method, (a, b) = rng.choice([*_BRACKETING, *_OPEN]), interval(rng, known)
        starts = {"a": a, "b": b} if method in _BRACKETING else {"x0": b} if method == "newton" else {"x0": b, "x1": a}
        tol, arithmetic = rng.choice(["1e-10", "1e-10", "1e-5", "0.01", "0"]), rng.choice(["double"] * 8 + [*_ROUNDOFF])
        given = {"tol": tol, "arithmetic": arithmetic, "maxit": rng.choice([8, 60, 60, 60])}
        values = trial.compute("roots", f=known.text, method=method, **starts, **given)
        status, sentence = values["status"], trial.result["sentence"]
        trial.verdict((values["root"] is not None) == (status == "converged"), "a root and the status disagree")
        if method in _BRACKETING:
            _working(trial, values, method, Fraction(b) - Fraction(a), Fraction(tol))
        if values["true_root"] is not None:
            trial.verdict(bool(known.roots), "it measures against a root, and there is none")
            if known.roots:
                trial.value("true_root", known.nearest(number(values["true_root"])), 1e-15, 1e-40)
        if status == "converged" and known.roots:
            _converged(trial, known, values, arithmetic, mpf(tol))
        elif status == "pole":
            places = known.poles if "A pole" in sentence else known.jumps
            x = _numbers(re.split("x [=≈] ", sentence)[1])[0]
            trial.verdict(any(abs(x - place) <= 1e-3 * abs(x) for place in places), "there is no such break")
        elif status == "no-sign-change":
            inside = known.roots_in(mpf(a), mpf(b))
            trial.verdict(not (inside and "no root" in sentence), "it denies a root in the bracket")
            trial.verdict("Yet f has" not in sentence or bool(inside), "it names a root in a bracket without one")
            trial.verdict("Yet" in sentence or 1 not in map(known.multiplicity, inside), "it does not point to a root")
            if "true signs" in sentence and arithmetic == "double":
                trial.verdict(known.f(mpf(a)) * known.f(mpf(b)) < 0, "the true signs are alike")
        elif status == "diverged" and method == "newton":
            _diverged(trial, known, number(trial.result["tables"]["iterates"]["rows"][-1][1]))
        elif status == "cycle" and values["cycle"] and method == "newton" and arithmetic == "double":
            x, after = map(number, (values["cycle"] * 2)[:2])
            slope = known.derivative(x, 1)
            is_noise = known.roots and abs(known.nearest(x) - x) < 0.01
            trial.verdict(is_noise or abs(x - known.f(x) / slope - after) < 1e-6 * (1 + abs(x)), "it is no cycle")
        if match := re.search(r"has multiplicity (\d+)", trial.words):
            m = known.multiplicity(known.nearest(number(values["true_root"])))
            trial.verdict(m == int(match[1]), f"the multiplicity is {m}")


def _working(trial, values, method, width, tol):
    table = trial.result["tables"]["iterates"]
    rows = [{name: number(v) for name, v in zip(table["columns"], row, strict=True)} for row in table["rows"]]
    for row, after in pairwise(rows):
        (a, c, b), kept = (row[f"{name}ₖ"] for name in "acb"), (after["aₖ"], after["bₖ"])
        trial.verdict(a <= c <= b and kept in [(a, c), (c, b)], f"the bracket after {row} is {kept}")
    if method == "bisection" and tol:
        trial.value("steps_needed", next(n for n in count() if width / 2**n <= tol), 0)


def _numbers(text):
    text = re.sub(r"\s*×\s*10", "e", text).translate(str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789"))
    return [mpf(word) for word in re.findall(r"-?\d+(?:/\d+|(?:\.\d+)?(?:e-?\d+)?)", text)]


def _converged(trial, known, values, arithmetic, tol):
    x = number(values["root"])
    root = known.nearest(x)
    # A result gives the answer as a double, unless it is a fraction.
    blur = 1e-70 if isinstance(values["root"], str) else 0 if arithmetic == "double" else 2e-16 * abs(x)
    error = abs(x - root)
    trial.value("error", error, absolute=blur + 1e-80)
    trial.verdict(abs(values["error"] - error) <= 1e-6 * error + blur + 1e-30, f"the nearest root is {error} away")
    noise = max(0.05, _ROUNDOFF[arithmetic] ** (1 / 7) * abs(x))
    trial.verdict(error <= tol + blur + 1e-30 or (error <= noise and (not tol or "rounding" in trial.words)), "too far")
    trial.verdict("is exactly a root" not in trial.words or error <= blur + 1e-80, "it is not exactly a root")
    if known.is_smooth:
        trial.smooth("error")


def _diverged(trial, known, x):
    """Newton's method, with all the digits and the range that it wants, does not come back to a root."""
    with mpmath.workdps(30):
        for _ in range(40):
            if not abs(x) < 1e15 or not (slope := known.derivative(x, 1)):
                return
            x -= known.f(x) / slope
            if mpmath.im(x):
                return
    trial.verdict(not known.roots or abs(known.nearest(x) - x) > 1e-3, "it converges when it is given more steps")


def wandering(rng, trial):
    """Runs that go far, and converge in the end."""
    power = rng.randint(8, 60)
    f, x0, most = rng.choice(
        [
            ("0.25x^2 - x sin(x) - 0.5cos(2x) + 0.5", typed(rng, 5, 60), 200),
            ("cos(x) - x", typed(rng, 3, 60), 60),
            (f"1/x - 1e-{power}", typed(rng, 1, 5), 25),
            (f"(1/x - 1e-{power})^2", typed(rng, 1, 5), 25),
            (f"ln(x) - {5 * power}", typed(rng, 1, 5), 10),
            ("e^x - 2", typed(rng, -30, -7), 30),
        ]
    )
    status = trial.compute("roots", f=f, x0=x0, maxit=rng.randint(3, most))["status"]
    trial.verdict(status != "diverged", "it does not diverge")


def library_run(rng, trial):
    c, gap, big = rng.uniform(0.2, 3), 10.0 ** -rng.randint(2, 11), 10.0 ** rng.randint(2, 8)
    name, f, root = rng.choice(
        [
            ("jump", lambda x: x - c + math.copysign(gap, x - c), None),
            ("curved jump", lambda x: x**3 - c**3 + math.copysign(30 * gap, x - c), None),
            ("dip", lambda x: abs(x - c) + gap, None),
            ("pole", lambda x: gap / (x - c) if x != c else math.inf, None),
            ("staircase", lambda x: (x + big) - big - c, c),
            ("sawtooth", lambda x: (x + big) - big + x - 2 * c, c),
            ("steep", lambda x: math.atan(big * (x - c) + 1e-9), c),
            ("cancelling", lambda x: math.exp(x) - 1 - gap, math.log1p(gap)),
        ]
    )
    method = rng.choice(["bisection", "brent"] if root else [*_BRACKETING, "secant"])
    ends = -rng.uniform(0.1, 2), c + rng.uniform(0.1, 2)
    trial.problem = f"find_root: {name}, {c=}, {gap=}, {big=}, {method}, {ends}"
    trial.result = {"sentence": "", "notices": []}
    starts = dict(zip(("x0", "x1") if method == "secant" else "ab", ends, strict=True))
    found = find_root(f, method, tol=(tol := rng.choice([1e-10, 1e-5])), **starts)
    if root is None:
        trial.verdict(found.root is None, f"it converged to {found.root}, and there is no root")
    else:
        trial.verdict(found.root is not None and abs(found.root - root) < tol + 1e-7, f"it gives {found.status}")
