"""Formulas whose kinks, poles and spikes are known by construction, and the errors of their interpolants.

A maximum is sought on a grid that knows the narrow place, and then magnified.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from types import SimpleNamespace

import mpmath
import numpy as np
from scipy.interpolate import CubicSpline, PchipInterpolator, PPoly

from tests.referee import number

_SMOOTH = [
    ("sin({k}x)", lambda m, x, k, c: m.sin(k * x)),
    ("exp({k}(x-{c})/4)", lambda m, x, k, c: m.exp(k * (x - c) / 4)),
    ("1/(1+{k}(x-{c})^2)", lambda m, x, k, c: 1 / (1 + k * (x - c) ** 2)),
    ("x cos({k}x)", lambda m, x, k, c: x * m.cos(k * x)),
    ("exp(-{k}(x-{c})^2)", lambda m, x, k, c: m.exp(-k * (x - c) ** 2)),
    ("sqrt({k}+x^2)", lambda m, x, k, c: m.sqrt(k + x**2)),
    ("ln({k}+(x-{c})^2)", lambda m, x, k, c: m.log(k + (x - c) ** 2)),
    ("sin({k}(x-{c}))/(x-{c})", lambda m, x, k, c: k * m.sinc(k * (x - c))),
]
_DOUBLES = SimpleNamespace(
    sin=np.sin, cos=np.cos, exp=np.exp, sqrt=np.sqrt, log=np.log, sinc=lambda x: np.sinc(x / np.pi)
)


@dataclass
class Function:
    text: str
    body: object
    k: Fraction
    c: Fraction
    """The one place at which anything narrow happens."""
    a: Fraction
    b: Fraction
    rough: float = math.inf
    """The first derivative that is not continuous."""
    has_pole: bool = False

    def __call__(self, x):
        if isinstance(x, np.ndarray):
            return self.body(_DOUBLES, x, float(self.k), float(self.c))
        return self.body(mpmath, x, number(self.k), number(self.c))

    @property
    def given(self):
        return {"f": self.text, "a": str(self.a), "b": str(self.b)}

    @property
    def is_smooth(self):
        return self.rough == math.inf

    def slope(self, x):
        return mpmath.diff(self, number(x))


def random_function(rng):
    a = Fraction(rng.randint(-30, 20), 10)
    b = a + Fraction(rng.randint(10, 50), 10)
    # With its last digits, c is no node and no sample.
    c = Fraction(round((a + (b - a) * rng.uniform(0.05, 0.95)) * 1000), 1000) + Fraction(37, 10**5)
    k, rough, kind = Fraction(rng.randint(5, 50), 10), math.inf, rng.choice(["smooth"] * 5 + [*_TROUBLES])
    text, body = rng.choice(_SMOOTH)
    if kind != "smooth":
        text, body, rough = rng.choice(_TROUBLES[kind])
    if kind == "spike":
        k = Fraction(10 ** rng.randint(3, 8))
    if kind == "wide":
        a, b = a * 200, b * 200
        c *= 200
    text = text.format(k=float(k), c=f"({float(c)})")
    return Function(text, body, k, c, a, b, rough, kind == "pole")


_TROUBLES = {
    "kink": [
        ("x^4+|x-{c}|/{k}", lambda m, x, k, c: x**4 + abs(x - c) / k, 1),
        ("sin({k}x)+|x-{c}|^3", lambda m, x, k, c: m.sin(k * x) + abs(x - c) ** 3, 3),
        ("cos(x)+(x-{c})|x-{c}|/100", lambda m, x, k, c: m.cos(x) + (x - c) * abs(x - c) / 100, 2),
        ("{k}|x-{c}|^2.5", lambda m, x, k, c: k * abs(x - c) ** 2.5, 3),
    ],
    "pole": [
        ("sin({k}x)+1e-7/(x-{c})", lambda m, x, k, c: m.sin(k * x) + 1e-7 / (x - c), 0),
        ("{k}/(x-{c})^2", lambda m, x, k, c: k / (x - c) ** 2, 0),
        ("x+ln(|x-{c}|)/{k}", lambda m, x, k, c: x + m.log(abs(x - c)) / k, 0),
    ],
    "spike": [
        ("sin(x)+exp(-{k}(x-{c})^2)", lambda m, x, k, c: m.sin(x) + m.exp(-k * (x - c) ** 2), math.inf),
        ("cos(x)+1/(1+{k}(x-{c})^2)", lambda m, x, k, c: m.cos(x) + 1 / (1 + k * (x - c) ** 2), math.inf),
    ],
    "wide": [
        ("sin({k}x/200)", lambda m, x, k, c: m.sin(k * x / 200), math.inf),
        ("1/(1+exp({k}(x-{c})))", lambda m, x, k, c: 1 / (1 + m.exp(k * (x - c))), math.inf),
    ],
}


def grid_on(a, b, nodes, c=None):
    breaks = np.unique(np.clip([float(x) for x in (a, b, *nodes)], float(a), float(b)))
    parts = [np.linspace(left, right, 41) for left, right in pairwise(breaks)] + [np.linspace(float(a), float(b), 801)]
    if c is not None:
        steps = float(b - a) * np.geomspace(1e-8, 0.1, 150)
        parts.append(np.clip(float(c) + np.r_[0, steps, -steps], float(a), float(b)))
    x = np.unique(np.concatenate(parts))
    return x[np.r_[True, np.diff(x) > 1e-11 * float(b - a)]]


@np.errstate(all="ignore")
def maximum(g, x):
    """Of |g| in doubles: each high hump is magnified, again and again."""
    y = np.abs(g(x))
    padded = np.r_[-1, y, -1]
    tops = np.flatnonzero((y >= padded[:-2]) & (y >= padded[2:]))
    tops = tops[np.argsort(-y[tops])[:30]]
    left, right, rows = x[np.maximum(tops - 1, 0)], x[np.minimum(tops + 1, len(x) - 1)], np.arange(len(tops))
    for _ in range(7):
        t = np.linspace(left, right, 33).T
        heights = np.abs(g(t.ravel())).reshape(t.shape)
        best = heights.argmax(axis=1)
        left, right = t[rows, np.maximum(best - 1, 0)], t[rows, np.minimum(best + 1, 32)]
    return max(heights.max(), y.max())


def _newton(nodes, value, slope=None):
    """The coefficients, on rising nodes of which each may stand twice."""
    column = [value(x) for x in nodes]
    yield column[0]
    for k in range(1, len(nodes)):
        column = [
            slope(nodes[i]) if nodes[i] == nodes[i + k] else (right - left) / (nodes[i + k] - nodes[i])
            for i, (left, right) in enumerate(pairwise(column))
        ]
        yield column[0]


def polynomial_error(f, nodes, a, b):
    """And how far that may be off. Doubles get the exact polynomial through its values at Chebyshev's points."""
    x = sorted(map(number, nodes))
    weights = list(_newton(x, f, f.slope))

    def p(t):
        total = 0
        for node, weight in zip(x[::-1], weights[::-1], strict=True):
            total = total * (t - node) + weight
        return float(total)

    series = np.polynomial.Chebyshev.interpolate(
        lambda ts: [p(mpmath.mpf(t)) for t in ts], len(x), [float(a), float(b)]
    )
    grid = grid_on(a, b, x, f.c if a < f.c < b else None)
    with np.errstate(all="ignore"):
        noise = 1e-13 * (np.abs(series.coef).sum() + np.abs(f(grid)).max())
    return maximum(lambda t: f(t) - series(t), grid), noise


@np.errstate(all="ignore")
def _spline(f, n, boundary):
    x = np.linspace(float(f.a), float(f.b), n)
    y = f(x)
    if boundary == "linear":
        return PPoly(np.array([np.diff(y) / np.diff(x), y[:-1]]), x)
    if boundary == "monotone":
        return PchipInterpolator(x, y)
    if boundary == "periodic":
        y[-1] = y[0]
    ends = tuple((1, float(f.slope(end))) for end in (f.a, f.b)) if boundary == "clamped" else boundary
    return CubicSpline(x, y, bc_type=ends)


def spline_error(f, n, boundary):
    spline = _spline(f, n, boundary)
    return maximum(lambda t: f(t) - spline(t), grid_on(f.a, f.b, spline.x, f.c)), 1e-12 * np.abs(spline.c[-1]).max()
