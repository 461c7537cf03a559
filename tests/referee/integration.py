"""Integrands whose integrals are known in closed form, in the lessons of chapter 4."""

import math
import re
from dataclasses import dataclass
from fractions import Fraction

import mpmath as mp

from tests.referee import number
from tests.referee.quotients import quotient

ORDERS = {"midpoint": 2, "trapezoid": 2, "simpson": 4, "three-eighths": 4, "boole": 6}
CONSTANTS = {"midpoint": 24, "trapezoid": 12, "simpson": 2880, "three-eighths": 6480, "boole": 1935360}


@dataclass
class Problem:
    f: str
    a: str
    b: str
    integral: object
    """Or "divergent" or "undefined"."""
    rough: float = math.inf
    """The first derivative that is not continuous."""
    largest: object = None
    """Gives max |f⁽ᵏ⁾|, where that is known."""
    height: object = 0
    """About the largest number that is rounded on the way to f."""

    @property
    def length(self):
        return exactly(self.b) - exactly(self.a)

    @property
    def noise(self):
        return 1e-12 * (abs(self.integral) + self.height * self.length)


def exactly(text):
    return mp.pi * exactly(text[:-2]) if text.endswith("pi") else number(Fraction(text))


def drawn(rng, low, high, places=2):
    text = f"{rng.uniform(low, high):.{places}f}"
    return text, exactly(text)


def interval(rng):
    (a, low), (b, high) = drawn(rng, -2, 0.2), drawn(rng, 1, 4)
    return a, b, low, high


def exponential(rng):
    (a, b, low, high), (c, k) = interval(rng), drawn(rng, 0.1, 6)
    top = mp.exp(k * high)
    return Problem(f"e^({c}x)", a, b, (top - mp.exp(k * low)) / k, largest=lambda n: k**n * top, height=top)


def wave(rng):
    (w, k), b = drawn(rng, 2, 15), rng.choice(["2", "10/3", "1pi", "2pi"])
    return Problem(f"sin({w}x)", "0", b, (1 - mp.cos(k * exactly(b))) / k, largest=lambda n: k**n, height=k)


def near_pole(rng):
    (c, d), (b, high) = drawn(rng, 0.001, rng.choice([0.01, 2]), 4), drawn(rng, 1, 9)
    return Problem(f"1/(x+{c})", "0", b, mp.log(1 + high / d), largest=lambda n: mp.fac(n) / d ** (n + 1), height=1 / d)


def monomial(rng):
    (a, b, low, high), k = interval(rng), rng.randrange(9)
    far, integral = max(-low, high), (high ** (k + 1) - low ** (k + 1)) / (k + 1)
    return Problem(f"x^{k}", a, b, integral, largest=lambda n: mp.ff(k, n) * far ** (k - n), height=far**k)


def runge(rng):
    (a, b, low, high), k = interval(rng), rng.randrange(1, 12)
    return Problem(f"1/(1+{k * k}x^2)", a, b, (mp.atan(k * high) - mp.atan(k * low)) / k, height=1)


def spike(rng):
    (c, at), k, b = drawn(rng, 0.5, 9.5, 3), rng.choice([10, 300, 10**4]), rng.choice([10, 1000])
    bump = mp.sqrt(mp.pi) / (2 * k) * (mp.erf(k * (b - at)) + mp.erf(k * at))
    return Problem(f"x/{b} + e^(-({k}(x-{c}))^2)", "0", str(b), bump + mp.mpf(b) / 2, height=10)


def overflow(rng):
    (c, k), b = drawn(rng, 1, 3), rng.randrange(720, 3000)
    if rng.random() < 0.5:
        return Problem(f"e^({c}x)/(1+e^({c}x))", "0", str(b), (mp.log1p(mp.exp(k * b)) - mp.log(2)) / k, height=1)
    return Problem(f"1/(1+e^({c}x))", "0", str(b), (mp.log(2) - mp.log1p(mp.exp(-k * b))) / k, height=1)


def gap(rng):
    (a, b, low, high), (w, k) = interval(rng), drawn(rng, 0.5, 5)
    a, low = rng.choice([("0", 0), ("-1", -1), (a, low)])
    if rng.random() < 0.6:
        return Problem(f"sin({w}x)/x", a, b, mp.si(k * high) - mp.si(k * low), height=k)
    return Problem("(e^x-1)/x", a, b, high * mp.hyp2f2(1, 1, 2, 2, high) - low * mp.hyp2f2(1, 1, 2, 2, low), height=1e4)


def kink(rng):
    (a, b, low, high), (c, at) = interval(rng), drawn(rng, 0.25, 0.95, rng.choice([1, 3]))
    (p, power), (s, size) = rng.choice([("1", 1), ("3", 3), ("0.5", 0.5), ("2.5", 2.5)]), drawn(rng, 0.001, 1, 3)
    integral = size * ((at - low) ** (power + 1) + (high - at) ** (power + 1)) / (power + 1) + (high**5 - low**5) / 5
    return Problem(f"x^4 + {s}|x-{c}|^{p}", a, b, integral, math.ceil(power), height=300)


def jump(rng):
    c, at = drawn(rng, 0.05, 0.95, 3)
    return Problem(f"x + sign(x-{c})", "0", "1", 1.5 - 2 * at, 0, height=2)


def power_at_zero(rng):
    p = rng.choice([drawn(rng, -0.99, -0.01)[0], drawn(rng, -3, -1)[0], "-1", "-0.9999999", "-1.0000001", "0.5", "1.5"])
    (b, high), power = drawn(rng, 0.5, 3), exactly(p)
    integral = high ** (power + 1) / (power + 1) if power > -1 else "divergent"
    return Problem(f"x^({p})", "0", b, integral, max(int(mp.ceil(power)), 0), height=10)


def broken(rng):
    (c, _), (b, _) = drawn(rng, 0.1, 1.5, 3), drawn(rng, 1.6, 4)
    divergent = [f"1/(x-{c})", f"1 + 1e-9/(x-{c})^2", "tan(x)", "ln(x)/x"]
    f = rng.choice([*divergent, f"sqrt(x-{c})", f"ln({c}-x)"])
    return Problem(f, "0", b, "divergent" if f in divergent else "undefined", 0)


FAMILIES = [
    overflow,
    *3 * [exponential, wave, near_pole, monomial, runge, spike, gap, kink, jump, power_at_zero, broken],
]
"""The slowest comes least often."""


def judge_integral(trial, problem):
    """Returns the true error, if there is one."""
    values, words, true = trial.result["values"], trial.words, problem.integral
    has_value = values["reference"] not in (None, "nan")
    if isinstance(true, str):
        trial.verdict(not has_value, f"The integral is {true}, and has a value")
        trial.verdict(("diverge" if true == "divergent" else "no real value") in words, f"It is not called {true}")
        return None
    trial.verdict("diverge" not in words and "no real value" not in words, "A finite integral is denied")
    trial.value("reference", true, 1e-13, problem.noise * 1e-6)
    if not has_value:
        return None
    trial.verdict(abs(values["reference"] - true) <= 1e-8 * abs(true) + problem.noise, "The estimate is far off")
    if problem.rough == math.inf:
        trial.smooth("reference")
    if values["value"] in (None, "nan"):
        return None
    error = true - values["value"]
    trial.value("error", error, 1e-9, problem.noise / 10)
    if re.search(r"gives the integral, up to|exact up to rounding|the same integral", words):
        trial.verdict(abs(error) <= 100 * problem.noise, f"An error of {error} is called rounding")
    if not trial.is_proven("error"):
        trial.verdict(not re.search(r"(integral|misses) by \d|error is \d(?!.*(true|confirm))", words), "Too sure")
    return abs(error)


def judge_bound(trial, problem, bound, is_proven, k, error, factor=None):
    if bound == "nan" or bound is None:
        return
    if bound != "inf":
        trial.verdict(k < problem.rough, f"A bound rests on derivative {k}, which is not continuous")
        if error is not None:
            trial.verdict(bound >= error - problem.noise, f"The bound {bound} is below the error {error}")
    if is_proven and problem.largest and factor:
        true = factor * problem.largest(k)
        trial.verdict(true * (1 - 1e-25) <= number(bound) <= true * 1.001, f"The bound is {true}, not {bound}")


def judge_causes(trial, problem, k):
    if re.search(r"does not exist|is unbounded|jumps|No bound follows", trial.words):
        trial.verdict(problem.rough <= k, "A smooth f is called rough")
    if "rounding has spoilt" in trial.words or "lifts some errors" in trial.words:
        trial.verdict(problem.height >= 1e4, "Rounding in a harmless formula is blamed")


def run(rng, trial, lesson, **parameters):
    problem = rng.choice(FAMILIES)(rng)
    values = trial.compute(lesson, f=problem.f, a=problem.a, b=problem.b, **parameters)
    return problem, values, judge_integral(trial, problem)


def composite(rng, trial):
    rule, m = rng.choice(list(ORDERS)), rng.choice([1, 2, 3, 4, 7, 16, 100])
    problem, values, error = run(rng, trial, "composite", rule=rule, panels=m, view=rng.choice(["order", "panels"]))
    k = ORDERS[rule]
    factor = problem.length ** (k + 1) / (CONSTANTS[rule] * m**k)
    judge_bound(trial, problem, values["bound"], trial.is_proven("bound"), k, error, factor)
    judge_causes(trial, problem, k)
    trial.verdict(not trial.is_proven("order"), "A measured order is called proven")
    if problem.rough > k:
        trial.smooth("bound")


def rules(rng, trial):
    n, nodes = rng.randrange(2, 10), rng.choice(["closed", "open"])
    problem, values, error = run(rng, trial, "rules", n=n, nodes=nodes, view="error")
    k = n + n % 2
    trial.verdict(values["degree"] == k - 1, "The degree is wrong")
    rule = {2: "trapezoid", 3: "simpson", 4: "three-eighths", 5: "boole"}.get(n) if nodes == "closed" else None
    factor = rule and problem.length ** (k + 1) / CONSTANTS[rule]
    judge_bound(trial, problem, values["bound"], trial.is_proven("bound"), k, error, factor)
    judge_bound(trial, problem, values["crude_bound"], False, n, error)
    judge_causes(trial, problem, k)
    if problem.rough > k:
        trial.smooth("bound", "crude_bound")


def race(rng, trial):
    cost, rule = rng.choice([5, 7, 9, 13]), rng.choice([*ORDERS, "gauss"])
    problem, values, error = run(rng, trial, "quadrature-error", cost=cost, rule=rule)
    orders = ORDERS | {"gauss": 2 * cost}
    for name, k in orders.items():
        shown = error if name == rule else values["errors"][name]
        judge_bound(trial, problem, values["bounds"][name], False, k, None if shown == "nan" else shown)
    factor = problem.length ** (2 * cost + 1) * mp.fac(cost) ** 4 / ((2 * cost + 1) * mp.fac(2 * cost) ** 3)
    judge_bound(trial, problem, values["bounds"]["gauss"], trial.is_proven("bounds"), 2 * cost, None, factor)
    judge_causes(trial, problem, orders[rule])
    if problem.rough == math.inf:
        trial.smooth("bounds")


def adaptive(rng, trial):
    tol = 10.0 ** -rng.randrange(1, 7)
    problem, values, error = run(rng, trial, "adaptive", tol=tol)
    if error is not None and values["status"] == "converged":
        trial.verdict(error <= tol + problem.noise, f"It is called converged with an error of {error}")
    if values["status"] == "fooled":
        trial.verdict(error is not None and error > tol, "It is called fooled within the tolerance")


def romberg(rng, trial):
    levels = rng.choice([1, 2, 3, 4, 5, 7, 10])
    problem, values, error = run(rng, trial, "romberg", levels=levels, view=rng.choice(["orders", "limit", "errors"]))
    k = 2 * levels
    widths = mp.fprod((problem.length / 2**i) ** 2 for i in range(levels))
    factor = problem.length * widths * abs(mp.bernoulli(k)) / mp.fac(k)
    judge_bound(trial, problem, values["bound"], trial.is_proven("bound"), k, error, factor)
    judge_causes(trial, problem, k)
    trial.verdict(not trial.is_proven("orders"), "A measured order is called proven")
    if "an estimate is no bound" in trial.words:
        trial.verdict(error is not None and error > values["estimate"], "An estimate that holds is called fooled")
    if problem.rough > k:
        trial.smooth("bound")


def legendre(rng, trial):
    n = rng.randrange(1, 15)
    _, values, _ = run(rng, trial, "gauss", n=n, view=rng.choice(["roots", "integral"]))
    trial.verdict(values["degree"] == 2 * n - 1, "The degree is wrong")


def weighted(rng, trial):
    (c, k), j, big = drawn(rng, 0.05, 3), rng.randrange(12), 10 ** rng.randrange(1, 7)
    root, half = mp.sqrt(mp.pi), mp.mpf(j) / 2
    weight, f, integral, rough = rng.choice(
        [
            ("laguerre", f"e^({c}x)", 1 / (1 - k) if k < 1 else "divergent", math.inf),
            ("laguerre", f"e^(x^2/{big})", "divergent", math.inf),
            ("laguerre", f"1 + e^x/{big}", "divergent", math.inf),
            ("laguerre", f"x^{j}", mp.fac(j), math.inf),
            ("laguerre", f"sin({c}x)", k / (1 + k * k), math.inf),
            ("laguerre", f"1/(x+{c})", mp.exp(k) * mp.e1(k), math.inf),
            ("laguerre", f"|x-{c}|", k - 1 + 2 * mp.exp(-k), 1),
            ("laguerre", f"1/(x-{c})", "divergent", 0),
            ("hermite", f"e^({c}x^2)", root / mp.sqrt(1 - k) if k < 1 else "divergent", math.inf),
            ("hermite", f"cos({c}x)", root * mp.exp(-k * k / 4), math.inf),
            ("hermite", f"e^({j * 2}x)", root * mp.exp(j * j), math.inf),
            ("hermite", f"x^{j}", 0 if j % 2 else mp.gamma(half + 0.5), math.inf),
            ("hermite", f"sqrt(x+{j})", "undefined", 0),
            ("chebyshev", f"e^({c}x)", mp.pi * mp.besseli(0, k), math.inf),
            ("chebyshev", f"1/(1+{c}x^2)", mp.pi / mp.sqrt(1 + k), math.inf),
            ("chebyshev", f"{c}|x|", 2 * k, 1),
            ("chebyshev", f"{c}/sqrt(1-x)", "divergent", 0),
            ("1+x^2", f"e^({c}x)", (4 / k + 4 / k**3) * mp.sinh(k) - 4 * mp.cosh(k) / k**2, math.inf),
        ]
    )
    trial.compute("gauss", f=f, weight=weight, n=rng.randrange(1, 12))
    judge_integral(trial, Problem(f, "-1", "1", integral, rough, height=mp.gamma(half + 1)))


def infinite(rng, trial):
    (c, k), (a, low), (p, power) = drawn(rng, 0.3, 3), drawn(rng, -2, 3), drawn(rng, 0.5, 4, 1)
    f, start, end, integral = rng.choice(
        [
            (f"e^(-{c}x)", a, "inf", mp.exp(-k * low) / k),
            (f"e^({c}x)", "-inf", a, mp.exp(k * low) / k),
            (f"e^(-x) cos({c}x)", "0", "inf", 1 / (1 + k * k)),
            (f"e^(-{c}x^2)", "-inf", "inf", mp.sqrt(mp.pi / k)),
            ("1/(1+x^2)", a, "inf", mp.pi / 2 - mp.atan(low)),
            ("1/(1+x^2)", "-inf", a, mp.pi / 2 + mp.atan(low)),
            (f"x^(-{p})", c, "inf", k ** (1 - power) / (power - 1) if power > 1 else "divergent"),
            (f"x/({c}+x^2)", "-inf", "inf", "divergent"),
        ]
    )
    lesson, given = rng.choice([("gauss", {"n": 12}), ("composite", {"rule": "gauss"}), ("rules", {"nodes": "open"})])
    values = trial.compute(lesson, f=f, a=start, b=end, **given)
    trial.verdict("the rule works on" in trial.words, "The change of variable is not stated")
    if isinstance(integral, str):
        trial.verdict(values["reference"] == "nan" and "diverge" in trial.words, "It is not called divergent")
        return
    trial.value("reference", integral, 1e-13, 1e-18)
    trial.verdict(abs(number(values["reference"]) / integral - 1) < 1e-8, "The integral is far off")
    if isinstance(values.get("bound"), float):
        trial.verdict(values["bound"] >= abs(integral - values["value"]) - 1e-12, "The bound is below the error")


def tolerance(rng, trial):
    problem, rule = rng.choice([exponential, wave, near_pole, monomial])(rng), rng.choice(list(ORDERS))
    k, digits = ORDERS[rule], rng.randrange(1, 11)
    values = trial.compute("composite", f=problem.f, a=problem.a, b=problem.b, rule=rule, tol=f"1.7e-{digits}")
    size = problem.length ** (k + 1) * problem.largest(k) / CONSTANTS[rule] / exactly(f"1.7e-{digits}")
    least = max(int(mp.ceil(mp.root(size, k))), 1)
    if least < 10**9:
        trial.verdict(trial.is_proven("panels_needed"), "The panels for a smooth f are not proven")
    if trial.is_proven("panels_needed"):
        trial.verdict(values["panels_needed"] == least, f"The bound needs {least} panels")


def measured(rng, trial):
    """Each rule is exact for the polynomials that it interpolates, at any spacing."""
    rule, k = rng.choice([("trapezoid", 1), ("simpson", 2), ("three-eighths", 3), ("boole", 4)])
    x = sorted(Fraction(i, 10) for i in rng.sample(range(-30, 30), rng.randrange(2, 14)))
    values = trial.compute("composite", points=[[u, u**k + 1] for u in x], rule=rule)
    if (len(x) - 1) % k:
        trial.verdict(
            values["value"] is None and "needs" in trial.words, "A rule is used on a count that it does not fit"
        )
    else:
        true = (x[-1] ** (k + 1) - x[0] ** (k + 1)) / (k + 1) + x[-1] - x[0]
        trial.verdict(abs(values["value"] - true) < 1e-8, f"The points give {true}")


KINDS = [*2 * [composite, rules], adaptive, legendre, weighted, race, infinite, tolerance, measured, romberg, quotient]
