"""Interpolation, judged by mpmath, SciPy and fractions."""

import math
import re
from fractions import Fraction
from itertools import pairwise

import mpmath
import numpy as np

from explorer.numerics.errors import InputError
from tests.referee import number
from tests.referee.interpolation.curves import plane_curve
from tests.referee.interpolation.truth import grid_on, maximum, polynomial_error, random_function, spline_error


def _judge_pole(trial, name="max_error"):
    trial.verdict(trial.result["values"][name] == "inf", "a pole leaves a finite error")
    trial.verdict(not re.search(r"miss(es)? f by", trial.result["sentence"]), "a pole is missed by a finite amount")


def _judge_error(trial, f, truth, noise, name="max_error"):
    trial.value(name, truth, 1e-7, noise)
    trial.verdict(
        not re.search("is unbounded|has a pole", trial.words) or f.rough < 4, "a smooth f is called unbounded"
    )
    trial.verdict(not re.search("does not exist|is not continuous", trial.words) or not f.is_smooth, "f is smooth")
    if not trial.is_proven(name):
        trial.verdict(
            not re.search(r"miss(es)? f by \d|^The error is \d", trial.words), "an estimate is stated as a fact"
        )
    if re.search(r"(agrees with|matches) f to", trial.words.split(".")[0]):
        trial.verdict(truth < 1000 * noise, f"the error is {truth}, which is more than rounding")


def _nodes(rng, f):
    family, n = rng.choice(["equidistant", "chebyshev", "own"]), rng.randint(2, rng.choice([8, 14, 24]))
    if family == "equidistant":
        return family, [f.a + (f.b - f.a) * Fraction(i, n - 1) for i in range(n)]
    if family == "chebyshev":
        middle, radius = number(f.a + f.b) / 2, number(f.b - f.a) / 2
        return family, [middle - radius * mpmath.cospi(mpmath.mpf(2 * i + 1) / (2 * n)) for i in range(n)]
    nodes = [f.a + (f.b - f.a) * Fraction(i, 40) for i in rng.sample(range(41), min(n, 9))]
    return [str(x) for x in nodes], nodes


def runge(rng, trial):
    f = random_function(rng)
    given, nodes = _nodes(rng, f)
    n, view = len(nodes), rng.choice(["bounds", "omega", "semicircle", "omega", "semicircle", "error"])
    values = trial.compute("runge", **f.given, nodes=given, n=n, view=view)
    x = np.array([float(node) for node in nodes])
    gaps = np.abs(x[:, None] - x + np.eye(n)).prod(axis=1)

    def lebesgue(t):
        distances = np.abs(t[:, None] - x) + 1e-100
        return distances.prod(axis=1) * (1 / (distances * gaps)).sum(axis=1)

    trial.value("lebesgue", maximum(lebesgue, grid_on(f.a, f.b, x)))
    own = ["node", *(["crude", *[given] * isinstance(given, str)] if view == "bounds" else [])]
    if f.rough <= n:
        trial.verdict(all(values[f"{name}_bound"] == "inf" for name in own), "a rough f has a bound")
    if f.has_pole:
        _judge_pole(trial)
        return
    truth, noise = polynomial_error(f, nodes, f.a, f.b)
    _judge_error(trial, f, truth, noise)
    for name in own:
        trial.bound(f"{name}_bound", truth - noise, 1e-7)
    if "exact_error" in values:
        trial.value("exact_error", truth, 1e-7, noise)
    if values["cause"] == "rounding":
        trial.verdict(truth - noise < number(values["max_error"]) / 2, "rounding is blamed for the true error")
    if f.is_smooth:
        trial.smooth("exact_error" if "exact_error" in values else "max_error", "node_bound", "lebesgue")


def runge_bounds(rng, trial):
    """Where the largest derivative is known in closed form, so is each bound."""
    k, n, a = rng.randint(1, 9), rng.randint(2, 20), Fraction(rng.randint(1, 40), 10)
    b = a + Fraction(rng.randint(1, 30), 10)
    text, size = rng.choice(
        [(f"exp({k}x)", k**n * mpmath.exp(k * number(b))), (f"{k}/x", k * math.factorial(n) / number(a) ** (n + 1))]
    )
    x = float(a) + float(b - a) * np.linspace(0, 1, n)
    trial.compute("runge", f=text, a=str(a), b=str(b), n=n, view=rng.choice(["omega"] * 3 + ["bounds"]))
    omega = maximum(lambda t: (t[:, None] - x).prod(axis=1), grid_on(a, b, x))
    length, factor = number(b - a), size / math.factorial(n)
    trial.value("node_bound", factor * omega)
    if "crude_bound" in trial.result["values"]:
        trial.value("crude_bound", factor * length**n)
        trial.value("equidistant_bound", size * (length / (n - 1)) ** n / (4 * n))
        trial.value("chebyshev_bound", 2 * factor * (length / 4) ** n)
    trial.smooth("node_bound")


_BOUNDARIES = ["linear", "natural", "clamped", "periodic", "not-a-knot", "monotone"]


def spline(rng, trial):
    f, n, boundary = random_function(rng), rng.randint(3, 30), rng.choice(_BOUNDARIES)
    trial.compute("spline", **f.given, n=n, boundary=boundary)
    if f.has_pole:
        _judge_pole(trial)
        return
    _judge_error(trial, f, *spline_error(f, n, boundary))
    if f.is_smooth:
        trial.smooth("max_error")


def spline_orders(rng, trial):
    f, n, boundary = random_function(rng), rng.randint(3, 12), rng.choice(_BOUNDARIES)
    values = trial.compute("spline-error", **f.given, n=n, boundary=boundary)
    trial.verdict(
        not trial.is_proven("orders") and not re.search(r"orders? (is|are) [\d−]", trial.words), "sure orders"
    )
    if f.has_pole:
        trial.verdict(values["orders"] == [None] * 4, "a pole has an order")
        _judge_pole(trial)
        return
    truth, noise = spline_error(f, n, boundary)
    _judge_error(trial, f, truth, noise)
    if gain := re.search(r"halving h divides it by ([\d.]+)\. ", trial.words):
        true_gain = truth / spline_error(f, 2 * n - 1, boundary)[0]
        trial.verdict(abs(float(gain[1]) / true_gain - 1) < 6e-3, f"halving h gains {true_gain}")
    trial.verdict(f.rough > 4 or "16" not in trial.result["sentence"].split(". ")[-1].split(), "order 4 for a rough f")
    if f.is_smooth:
        trial.smooth("max_error")


def hermite(rng, trial):
    f, piecewise = random_function(rng), rng.random() < 0.5
    places = [f.a + (f.b - f.a) * Fraction(i, 20) for i in rng.sample(range(21), rng.randint(3, 7))]
    at, nodes = places[0], sorted(places[1:])
    a, b, order = min(places), max(places), 4 if piecewise else 2 * len(nodes)
    points = [[str(x), 0, 0] for x in places[1:]]
    try:
        values = trial.compute("hermite", f=f.text, points=points, at=str(at), piecewise=piecewise, view="error")
    except InputError:
        trial.verdict("1+exp" in f.text and f.k * (b - f.c) > 700, "refused, although nothing overflows")
        return
    if a < f.c < b and f.rough <= order:
        trial.verdict(values["bound"] == "inf", "a rough f has a bound")
    if f.has_pole and a < f.c < b:
        _judge_pole(trial)
        return
    parts = zip(pairwise(nodes), pairwise([a, *nodes[1:-1], b]), strict=True) if piecewise else [(nodes, (a, b))]
    truth, noise = np.max([polynomial_error(f, 2 * list(x), *ends) for x, ends in parts], axis=0)
    _judge_error(trial, f, truth, noise)
    trial.bound("bound", truth - noise, 1e-7)
    if f.is_smooth:
        trial.smooth("max_error", "bound")


def at_a_point(rng, trial):
    """The polynomial comes from mpmath's solution of the conditions, which for Hermite are of any order."""
    f, lesson = random_function(rng), rng.choice(["polynomial", "divided-differences", "hermite"])
    at, *nodes = places = [f.a + (f.b - f.a) * Fraction(i, 20) for i in rng.sample(range(21), rng.randint(3, 6))]
    counts = [rng.randint(1, 3) if lesson == "hermite" else 1 for _ in nodes]
    given = {"nodes": list(map(str, nodes))}
    if lesson == "hermite":
        given = {"points": [[str(x)] + [0] * count for x, count in zip(nodes, counts, strict=True)]}
    try:
        values = trial.compute(lesson, f=f.text, at=str(at), **given)
    except InputError:
        trial.verdict("1+exp" in f.text and f.k * (max(nodes) - f.c) > 200, "refused, although nothing overflows")
        return
    wanted = [(number(x), k) for x, count in zip(nodes, counts, strict=True) for k in range(count)]
    n, bound = len(wanted), "bound_at" if lesson == "hermite" else "bound"
    matrix = [[math.perm(j, k) * (x - number(at)) ** max(j - k, 0) for j in range(n)] for x, k in wanted]
    data = [mpmath.diff(f, x, k) for x, k in wanted]
    true, noise = f(number(at)), 1e-25 * max(1, *map(abs, data))
    error = abs(true - mpmath.lu_solve(matrix, data)[0])
    trial.value("f_value", true, 1e-14, noise)
    trial.value("true_error", error, 1e-12, noise)
    for name in {bound, "interval_bound"} & values.keys():
        trial.bound(name, error - noise)
    if min(places) < f.c < max(places) and f.rough <= n:
        trial.verdict(values[bound] is None, "a rough f has a bound")
    if f.is_smooth:
        omega = math.prod(abs(number(at) - x) for x, _ in wanted)
        trial.value(bound, number(values["largest_derivative"]) * omega / math.factorial(n), absolute=1e-280)
        trial.smooth("true_error", bound)


def _on_a_polynomial(rng):
    """Points on a polynomial of known degree, in a unit that may be irrational; and its value somewhere."""
    degree, (unit, size) = rng.randint(0, 4), rng.choice([("1", 1), ("1", 1), ("pi", mpmath.pi), ("sqrt(2)", 2**0.5)])
    weights = [Fraction(rng.choice([-1, 1]) * rng.randint(1, 30), rng.choice([1, 3, 10])) for _ in range(degree + 1)]
    at, *x = (Fraction(i, 10) for i in rng.sample(range(-60, 60), degree + rng.randint(2, 5)))

    def p(t):
        return sum(weight * t**k for k, weight in enumerate(weights))

    return {"points": [[str(t), f"({p(t)})*{unit}"] for t in x], "at": str(at)}, degree, number(p(at)) * size


def tables(rng, trial):
    given, degree, truth = _on_a_polynomial(rng)
    lesson = rng.choice(["polynomial", "divided-differences", "families"])
    more = {
        "polynomial": {"basis": rng.choice(["monomial", "lagrange", "newton"])},
        "divided-differences": {"arithmetic": rng.choice(["exact", "double", "4 digits"])},
        "families": {"family": "polynomial"},
    }[lesson]
    values = trial.compute(lesson, **given, **more)
    if lesson == "divided-differences":
        trial.value("true_value", truth, 1e-14)
    else:
        trial.verdict(abs(number(values["value"]) - truth) <= 1e-14 * abs(truth) + 1e-30, f"the value is {truth}")
    said = re.search(r"(?:here|be|polynomial) of degree (\d+)", trial.words)
    trial.verdict(values.get("degree", degree) == degree and int(said[1] if said else degree) == degree, "wrong degree")


def quotients(rng, trial):
    """Points on (x + u)/(x − pole), in a unit that may be irrational."""
    pole, u, *x = (Fraction(i, 4) for i in rng.sample(range(-30, 30), rng.choice([5, 7])))
    unit = rng.choice(["1", "pi", "sqrt(3)"])
    points = [[str(t), f"({(t - u) / (t - pole)})*{unit}"] for t in x]
    values = trial.compute("families", family="rational", points=points)
    trial.verdict(not values["unattainable"], "a point on the quotient is called unattainable")
    trial.verdict(len(values["poles"]) == 1 and abs(values["poles"][0] - pole) < 1e-9, f"the one pole is at {pole}")


KINDS = [
    runge,
    spline,
    hermite,
    tables,
    spline_orders,
    spline,
    runge_bounds,
    tables,
    runge,
    hermite,
    quotients,
    at_a_point,
    plane_curve,
]
