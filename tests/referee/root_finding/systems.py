"""Two equations p(u) = 0 and q(v) = 0 with known roots, in slanted coordinates u and v, and mixed with each other."""

from fractions import Fraction

import mpmath

from tests.referee import number


def _factor(rng, u):
    """Its text, the root nearest to a value or None, and whether all its roots are simple."""
    a = Fraction(rng.randint(1, 40), 10)
    c = number(a)

    def among(*roots):
        return lambda t: min(roots, key=lambda root: abs(root - t))

    return rng.choice(
        [
            (f"({u}^2 - {a})", among(mpmath.sqrt(c), -mpmath.sqrt(c)), True),
            (f"({u}^3 - {a})", among(mpmath.cbrt(c)), True),
            (f"(exp{u} - {a})", among(mpmath.log(c)), True),
            (f"(ln{u} - {a})", among(mpmath.exp(c)), True),
            (f"(1/{u} - {a})", among(1 / c), True),
            (f"atan({u} - {a})", among(c), True),
            (f"sin({u} - {a})", lambda t: c + mpmath.pi * mpmath.nint((t - c) / mpmath.pi), True),
            (f"tan({u} - {a})", lambda t: c + mpmath.pi * mpmath.nint((t - c) / mpmath.pi), True),
            (f"({u} - {a})^2", among(c), False),
            (f"({u}^2 + {a}/1000)", None, False),
            (f"(1/({u} - {a}))", None, False),
            (f"exp(-{u}^2)", None, False),
            (f"({u} + sign{u} + 1/2 - 1/2*sign{u}^2)", None, False),
        ]
    )


def two_equations(rng, trial):
    m, n = rng.choice([(0, 0), (1, -1), (2, 1), (-1, 3)])
    (p, near_u, is_simple_u), (q, near_v, is_simple_v) = _factor(rng, f"(x + {m}*y)"), _factor(rng, f"(y + {n}*x)")
    mixed = rng.choice([0, 0, 1, -2]) if near_u and near_v else 0
    x0, y0 = (round(rng.uniform(-2, 3), rng.choice([0, 2, 3])) for _ in range(2))
    tol, method = rng.choice([1e-10, 1e-10, 1e-3, 0]), rng.choice(["newton", "broyden"])
    values = trial.compute("systems", f=f"{p} = {mixed}*{q}", g=q, x0=x0, y0=y0, tol=tol, method=method)
    trial.verdict((values["root"] is None) == (values["status"] != "converged"), "the root and the status disagree")
    if values["root"] is None:
        return
    trial.verdict(near_u and near_v, "there is no root")
    if not (near_u and near_v):
        return
    x, y = map(number, values["root"])
    u, v = near_u(x + m * y), near_v(y + n * x)
    true = (u - m * v) / (1 - m * n), (v - n * u) / (1 - m * n)
    error, size = mpmath.hypot(x - true[0], y - true[1]), max(mpmath.hypot(*true), 1)
    is_simple = is_simple_u and is_simple_v
    trial.verdict(error <= 1.01 * tol + (1e-13 if is_simple else 2e-6) * size, f"the root is off by {error}")
    trial.value("error", error, 1e-9, 1e-35 * size)
    if trial.is_proven("true_root"):
        is_right = all(abs(a - b) <= 2e-16 * abs(b) + 1e-35 for a, b in zip(values["true_root"], true, strict=True))
        trial.verdict(is_right, f"the true root is {true}")
    if is_simple:
        trial.verdict("singular" not in trial.words, "the root is simple")
        trial.smooth("true_root", "error")
