"""Each maker gives a formula, the same in mpmath, and all that is special about it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

import mpmath
from mpmath import mpf

from tests.referee import number


@dataclass
class Known:
    text: str
    f: Callable
    roots: dict = field(default_factory=dict)
    """With their multiplicities."""
    period: object = None
    poles: tuple = ()
    jumps: tuple = ()
    kinks: tuple = ()
    """Where f is continuous and f′ is not, or the domain ends."""
    peaks: tuple = ()
    """Of |f″| and |f′|, too narrow for samples."""
    gaps: tuple = ()
    centre: float = 0

    @property
    def is_smooth(self):
        return not (self.poles or self.jumps or self.kinks)

    def roots_in(self, a, b):
        if not self.period:
            return sorted(x for x in self.roots if a <= x <= b)
        turns = range(int(a / self.period) - 2, int(b / self.period) + 3)
        return sorted(y for x in self.roots for k in turns if a <= (y := x + k * self.period) <= b)

    def nearest(self, x):
        shifted = (r + (self.period * mpmath.nint((x - r) / self.period) if self.period else 0) for r in self.roots)
        return min(shifted, key=lambda root: abs(root - x), default=None)

    def multiplicity(self, root):
        return 1 if self.period else self.roots[root]

    def derivative(self, x, order):
        return mpmath.diff(self.f, x + mpf(10) ** -30 * (x in self.gaps), order)


def typed(rng, low, high):
    """A short decimal."""
    return f"{rng.uniform(low, high):.{rng.choice([1, 2, 3])}f}"


def polynomial(rng):
    places = {Fraction(typed(rng, -3, 3)): rng.choice([1, 1, 1, 1, 2, 3]) for _ in range(rng.randint(1, 3))}
    first = next(iter(places))
    if rng.random() < 0.25:
        places[first + Fraction(1, 10 ** rng.randint(2, 9))] = 1
    text = " * ".join(f"(x - ({r}))^{m}" for r, m in places.items())
    if rng.random() < 0.3:
        c = [Fraction(1)]
        for r in (r for r, m in places.items() for _ in range(m)):
            c = [high - r * low for high, low in zip([0, *c], [*c, 0], strict=True)]
        text = " + ".join(f"({value})*x^{k}" if k else f"({value})" for k, value in enumerate(c))
    name, factor = rng.choice(
        [("1", lambda x: 1)] * 3
        + [("e^(-x)", lambda x: mpmath.exp(-x)), ("1/(1 + x^2)", lambda x: 1 / (1 + x * x))]
        + [(s, lambda x, s=s: mpf(s)) for s in ("1e-200", "1e150")]
    )
    roots = {number(r): m for r, m in places.items()}

    def f(x):
        return factor(x) * mpmath.fprod((x - r) ** m for r, m in roots.items())

    return Known(f"({text}) * {name}", f, roots, centre=float(first))


def wave(rng):
    k, c = typed(rng, 0.5, 4), rng.choice(["0", typed(rng, -0.9, 0.9)])
    roots = dict.fromkeys((side * mpmath.acos(mpf(c)) / mpf(k) for side in (-1, 1)), 1)
    return Known(f"cos({k}x) - ({c})", lambda x: mpmath.cos(mpf(k) * x) - mpf(c), roots, 2 * mpmath.pi / mpf(k))


def elementary(rng):
    c = mpf(text := typed(rng, 0.2, 6))
    s = mpmath.sqrt(c)
    return rng.choice(
        [
            Known(f"x^2 - {text}", lambda x: x * x - c, {s: 1, -s: 1}),
            Known(f"x^3 - {text}", lambda x: x**3 - c, {mpmath.cbrt(c): 1}),
            Known(f"e^x - {text}", lambda x: mpmath.exp(x) - c, {mpmath.log(c): 1}),
            Known(f"x e^x - {text}", lambda x: x * mpmath.exp(x) - c, {mpmath.lambertw(c).real: 1}),
            Known(f"atan(x - {text})", lambda x: mpmath.atan(x - c), {c: 1}, centre=float(c)),
            Known(f"tanh(x - {text})", lambda x: mpmath.tanh(x - c), {c: 1}, centre=float(c)),
            Known(f"sqrt(x) - {text}", lambda x: mpmath.sqrt(x) - c, {c * c: 1}, kinks=(0,), centre=float(c * c)),
            Known(f"ln(x) - {text}", lambda x: mpmath.log(x) - c, {mpmath.exp(c): 1}, poles=(0,), centre=3),
            Known(f"(x^2 - 4)/(x - 2) - {text}", lambda x: x + 2 - c, {c - 2: 1}, gaps=(2,)),
        ]
        * 2
        + [Known(f"(x^2 - {text})^2", lambda x: (x * x - c) ** 2, {s: 2, -s: 2})]
    )


def pole(rng):
    p, c = map(mpf, (place := rng.choice(["0.02", typed(rng, 0.1, 2)]), level := typed(rng, 0.2, 3)))
    roots = {(-c + side * mpmath.sqrt(c * c + 4 * c * p)) / 2: 1 for side in (-1, 1)}
    s = mpmath.sqrt(p)
    return rng.choice(
        [
            Known(f"x^2/({place} - x) - {level}", lambda x: x * x / (p - x) - c, roots, poles=(p,)),
            Known(f"{level}/(x^2 - {place})", lambda x: c / (x * x - p), poles=(s, -s)),
            Known(f"1/(x - {place}) - {level}", lambda x: 1 / (x - p) - c, {p + 1 / c: 1}, poles=(p,)),
        ]
    )


def rootless(rng):
    c, tiny = map(mpf, (place := typed(rng, 0.2, 3), gap := f"1e-{rng.choice([1, 4, 9, 14, 30])}"))
    sign = f"(x - {place})/|x - {place}|"
    return rng.choice(
        [
            Known(f"x - {place} + {gap}*{sign}", lambda x: x - c + tiny * mpmath.sign(x - c), jumps=(c,)),
            Known(f"(x - {place})^2 + {gap}", lambda x: (x - c) ** 2 + tiny),
            Known(f"(x^2 - {place})^2 + {gap}", lambda x: (x * x - c) ** 2 + tiny),
            Known(f"|x - {place}| + {gap}", lambda x: abs(x - c) + tiny, kinks=(c,)),
            Known(f"e^(-{place}x^2)", lambda x: mpmath.exp(-c * x * x)),
        ]
    )


def spike(rng):
    """On a line, and pointing away from the axis or through it."""
    r, d, w = map(mpf, (root := typed(rng, -1, 1), away := typed(rng, 0.1, 0.9), width := f"1e-{rng.randint(2, 4)}"))
    p, h = r + d, mpf(height := rng.choice(["0.5", "0.01", "-2"]))

    def f(x):
        return x - r + h * mpmath.exp(-(((x - p) / w) ** 2))

    def solved(step):
        """Each of these iterations gains more than a digit."""
        x = r
        for _ in range(mpmath.mp.dps):
            x = step(x)
        return x

    roots = [solved(lambda x: x - f(x))]
    for side in (-1, 1) if h < 0 else ():
        roots.append(solved(lambda x, side=side: p + side * w * mpmath.sqrt(mpmath.log(-h / (x - r or d)))))
    text = f"x - ({root}) + ({height})*exp(-((x - ({root}) - {away})/{width})^2)"
    return Known(text, f, dict.fromkeys(roots, 1), peaks=tuple(p + w * k / 4 for k in range(-12, 13)), centre=float(r))


def kink(rng):
    r, d, s = map(mpf, (root := typed(rng, -1, 1), away := typed(rng, 0.1, 0.9), size := f"1e-{rng.randint(1, 8)}"))
    text = f"e^(x - ({root})) - 1 + {size}*(|x - ({root}) - {away}| - {away})"
    far = r - 1 / s - mpmath.lambertw(-mpmath.exp(-1 / s) / s).real
    return Known(text, lambda x: mpmath.expm1(x - r) + s * (abs(x - r - d) - d), {r: 1, far: 1}, kinks=(r + d,))


def any_function(rng):
    return rng.choice([polynomial] * 4 + [elementary] * 3 + [wave, wave, pole, rootless, spike, kink])(rng)


def interval(rng, known):
    """As typed. It may be wide."""
    reach = rng.choice([1, 3, 3, 3, 8, 3 if known.period else 1000])
    return tuple(f"{known.centre + side * rng.uniform(0.2, 1) * reach:.4f}" for side in (-1, 1))
