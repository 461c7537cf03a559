"""Iterations whose fixed point is known by construction."""

import mpmath
from mpmath import mpf

from tests.referee import number

_SHAPES = {
    "({})^2": lambda t: t * t,
    "sin({})^3": lambda t: mpmath.sin(t) ** 3,
    "(cosh({}) - 1)": lambda t: mpmath.cosh(t) - 1,
}


def fixed_point(rng, trial):
    c, slope, bend, away = (f"{rng.uniform(-most, most):.2f}" for most in (5, 1.4, 1, 1.2))
    text, shape = rng.choice(list(_SHAPES.items()))

    def g(x):
        return mpf(c) + mpf(slope) * (x - mpf(c)) + mpf(bend) * shape(x - mpf(c))

    t, arithmetic = f"x - ({c})", rng.choice(["double"] * 5 + ["single", "4", "30"])
    formula = f"x = {c} + ({slope})*({t}) + ({bend})*{text.format(t)}"
    given = {"x0": f"{c} + ({away})", "tol": rng.choice(["1e-10", "1e-4", "0"]), "maxit": rng.choice([8, 60, 200])}
    values = trial.compute("fixed-point", g=formula, arithmetic=arithmetic, **given)
    last = number(trial.result["tables"]["iterates"]["rows"][-1][1])
    if values["status"] == "diverged":
        for _ in range(3000):
            last = g(last) if abs(last) < 1e4 else last
        trial.verdict(not abs(last) < 1e4, "it stays bounded")
    if not trial.is_proven("fixed_point"):
        return
    root = mpf(c)
    if abs(values["fixed_point"] - root) > 1e-12:
        root = mpmath.findroot(lambda x: g(x) - x, (values["fixed_point"], values["fixed_point"] + 1e-9))
    trial.value("fixed_point", root, 1e-15, 1e-30)
    trial.value("rate", rate := abs(mpmath.diff(g, root)), 1e-10, 1e-25)
    trial.verdict("it attracts" not in trial.words or rate < 1, "it does not attract")
    trial.verdict("it repels" not in trial.words or rate > 1, "it does not repel")
    trial.bound("bound", max(abs(last - root) - 1e-35 - 2e-16 * abs(last) * (arithmetic != "double"), 0))
    if trial.is_proven("interval"):
        low, high = values["interval"]
        for x in mpmath.linspace(low, high, 21):
            trial.verdict(abs(mpmath.diff(g, x)) < 1 and low - 1e-14 <= g(x) <= high + 1e-14, f"no contraction at {x}")
