"""Curves in the plane, judged by SciPy."""

from fractions import Fraction
from itertools import pairwise

import numpy as np
from scipy.integrate import quad
from scipy.interpolate import BPoly, BSpline, CubicSpline


def scipys(P, kind, closed=False, spacing="chord", degree=3, knots=None):
    """The curve for t from 0 to 1, and the ends of its pieces."""
    P, n = np.array(P, dtype=float), len(P)
    ring = np.vstack([P, P[:1]]) if closed else P
    if kind == "bezier":
        return BPoly(ring[:, None, :], [0, 1]), [0, 1]
    if kind == "spline":
        steps = np.linalg.norm(np.diff(ring, axis=0), axis=1) ** {"uniform": 0, "chord": 1, "centripetal": 0.5}[spacing]
        t = np.cumsum([0, *steps]) / steps.sum()
        return CubicSpline(t, ring, bc_type="periodic" if closed else "natural"), t
    if closed:
        u, P = np.arange(-degree, n + degree + 1) / n, np.resize(P, (n + degree, 2))
    elif knots:
        u = (np.array(knots) - knots[degree]) / (knots[n] - knots[degree])
    else:
        u = np.array([0] * degree + list(np.linspace(0, 1, n - degree + 1)) + [1] * degree)
    return BSpline(u, P, degree), np.unique(u.clip(0, 1))


def length_of(curve, breaks):
    velocity = curve.derivative()
    parts = [part for piece in pairwise(breaks) for part in pairwise(np.linspace(*piece, 5))]
    found = [quad(lambda t: np.hypot(*velocity(t)), a, b, epsabs=0, epsrel=1e-10, full_output=1) for a, b in parts]
    return sum(it[0] for it in found)


def plane_curve(rng, trial):
    n, unit = rng.randint(3, 9), Fraction(10) ** rng.choice([0, 0, -1, 6, -9]) / rng.choice([1, 3])
    P = [[unit * (k // 41 - 20), unit * (k % 41 - 20)] for k in rng.sample(range(41 * 41), n)]
    given = {"kind": rng.choice(["spline", "bezier", "b-spline"]), "closed": rng.random() < 0.4}
    if given["kind"] == "spline":
        given["spacing"] = rng.choice(["uniform", "chord", "centripetal"])
    elif given["kind"] == "b-spline":
        given["degree"] = degree = rng.randint(1, min(n - 1, 5))
        if not given["closed"] and rng.random() < 0.5:
            given["knots"] = sorted(rng.sample(range(-20, 20), n + degree + 1))
    at = rng.choice([0, 1, round(rng.random(), 3), round(rng.random(), 3)])
    values = trial.compute("curves", points=[[str(x), str(y)] for x, y in P], at=at, **given)
    curve, breaks = scipys(P, **given)
    trial.verdict(np.allclose(values["point"], curve(at), rtol=0, atol=1e-10 * unit), f"the point is {curve(at)}")
    length = length_of(curve, breaks)
    trial.value("length", length, 1e-6)
    trial.verdict(abs(values["length"] - length) < 1e-3 * length, f"the length is {length}")
    trial.verdict(not trial.is_proven("crossings"), "crossings among samples are called proven")
    if "weights" in values:
        mean = values["weights"] @ np.array(P, dtype=float)
        is_mean = min(values["weights"]) >= 0 and np.allclose(mean, curve(at), rtol=0, atol=1e-10 * unit)
        trial.verdict(is_mean, "the weights do not give the point")
