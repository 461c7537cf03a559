"""Weighted fits against mpmath, and exponentials and powers against SciPy from many starts."""

from fractions import Fraction

import mpmath
import numpy as np
from scipy.optimize import least_squares

from tests.referee import number


def _solved(A, y, w):
    with mpmath.workdps(80):
        A, W = mpmath.matrix(A), mpmath.diag([number(v) for v in w])
        return mpmath.lu_solve(A.T * W * A, A.T * W * mpmath.matrix(y))


def _near(trial, name, given, true, size=0):
    trial.verdict(abs(number(given) - true) <= 1e-7 * (abs(true) + size), f"{name} is {given}, and should be {true}")


def weighted(rng, trial):
    n, shift, at = rng.randint(1, 4), rng.choice([0, 0, 10, 2000]), Fraction(rng.randint(-50, 50), 10)
    x = [shift + Fraction(v, 10) for v in rng.sample(range(-30, 30, 3), n + rng.randint(1, 4))]
    y = [Fraction(rng.randint(-99, 99), 10) for _ in x]
    w = [rng.randint(1, 9) * Fraction(10) ** rng.randint(-2, 2) for _ in x]
    given = {"points": list(zip(x, y, strict=True)), "weights": w, "at": shift + at, "degree": n - 1}
    values = trial.compute("fit", solver=rng.choice(["qr", "svd", "exact"]), **given)
    z = _solved([[number(v - shift) ** k for k in range(n)] for v in x], [number(v) for v in y], w)

    def fit(v):
        return sum(z[k] * number(v - shift) ** k for k in range(n))

    least = sum(number(wi) * (fit(xi) - number(yi)) ** 2 for xi, yi, wi in zip(x, y, w, strict=True))
    _near(trial, "the value", values["value"], fit(shift + at), 1)
    _near(trial, "the sum of squares", values["residual_squared"], least, 1e-12)
    _near(trial, "the RMSE", values["rmse"], mpmath.sqrt(least / number(sum(w))), 1e-6)


def growth(rng, trial):
    model, count, noise = rng.choice(["exponential", "power", "surge"]), rng.randint(3, 9), rng.choice([0.01, 0.3, 2])
    x = np.array(rng.sample(range(1, 60), count)) / 10
    u, g = np.log(x) if model == "power" else x, x if model == "surge" else np.ones(count)
    y = g * np.exp(rng.uniform(-2, 2) * u + [rng.gauss(0, noise) for _ in x]) * 10.0 ** rng.randint(-3, 3)
    y[0] *= rng.choice([1, 1, 1, 1, 0, -1])
    w = np.array([rng.randint(1, 9) for _ in x] if rng.random() < 0.4 else [1] * count)
    values = trial.compute("fit", points=np.column_stack([x, y]).tolist(), model=model, weights=w.tolist())
    if y[0] > 0:
        z = _solved([[1, v] for v in u], np.log(y / g).tolist(), w.tolist())
        _near(trial, "a", values["coefficients"][0], mpmath.exp(z[0]))
        _near(trial, "b", values["coefficients"][1], z[1], 1)
    else:
        trial.verdict(values["coefficients"] is None and "at point 1" in trial.words, "point 1 has no logarithm")

    def gaps(rate):
        shape = g * np.exp(rate[0] * u - (rate[0] * u).max())
        return (shape * ((w * shape) @ y / ((w * shape) @ shape)) - y) * w**0.5 / abs(y).max()

    least = min(2 * least_squares(gaps, [b], method="lm", max_nfev=40).cost for b in (-20, -4, -1, 1, 4, 20))
    trial.verdict(not trial.is_proven("nonlinear_coefficients"), "a search proves nothing")
    if values["nonlinear_coefficients"]:
        a, b = values["nonlinear_coefficients"]
        found = sum(wi * (a * gi * mpmath.exp(b * ui) - yi) ** 2 for wi, gi, ui, yi in zip(w, g, u, y, strict=True))
        _near(trial, "the least sum", values["nonlinear_residual_squared"], found, 1e-14 * y @ y)
    elif (found := values["nonlinear_residual_squared"]) is None:
        found = min(w @ y**2 - w[end] * y[end] ** 2 for end in (x.argmin(), x.argmax()))
    trial.verdict(found / abs(y).max() ** 2 <= least * (1 + 1e-6) + 1e-14, "another curve has a smaller sum")
