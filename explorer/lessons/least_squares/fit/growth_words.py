"""What the fitting lesson says of an exponential or a power."""

import numpy as np

from explorer.lessons import statements
from explorer.lessons.least_squares.fit import equation
from explorer.lessons.least_squares.fit.growth_study import GrowthStudy, coefficients
from explorer.lessons.least_squares.fit.words import area, data_statement, misfit_values
from explorer.model.listing import Call
from explorer.model.marks import Role
from explorer.model.numerals import counted, show
from explorer.model.rounded import equal_to, is_rounded
from explorer.model.scene import Notice, Value
from explorer.numerics.least_squares.growth import Growth
from explorer.numerics.number import Number
from explorer.numerics.proof.claim import Claim

FORMULAS = {
    "exponential": r"\ln y = \ln a + bx",
    "power": r"\ln y = \ln a + b \ln x",
    "surge": r"\ln y - \ln x = \ln a + bx",
}
LOGARITHMS, MINIMUM = "through logarithms", "true minimum"
"""Legend entries."""
SEARCHED = "It is the best that a search over $b$ found, which does not prove that none is better."
_SHAPES = {"exponential": "$e^{{{b}\\,x}}$", "power": "$x^{{{b}}}$", "surge": "$x\\,e^{{{b}\\,x}}$"}
_CALL = """
    u_mean, v_mean, b = line_in_logarithms(u, v, w)
    print(np.exp(v_mean - b * u_mean), b)"""


def written(curve: Growth | None) -> str:
    if curve is None or coefficients(curve) is None:
        return ""
    # Far from the origin, the exponent magnifies the rounding of b.
    digits = equation.DIGITS + int(np.log10(max(abs(curve.b * curve.origin), 1)))
    b = show(curve.b, digits)
    shape = _SHAPES[curve.model].format(b=rf"\text{{{b}}}")
    a = show(curve.a, equation.DIGITS)
    sign = "≈" if is_rounded(a, curve.a) or is_rounded(b, curve.b) else "="
    return f"$y$ {sign} {a}\u202f{shape}"


def statement(study: GrowthStudy) -> str:
    model = "$y = a$\u202f" + _SHAPES[study.model].format(b="b")
    return statements.statement(data_statement(study.data), f"{model} by least squares on the logarithms")


def sentence(study: GrowthStudy) -> str:
    size, least = study.residual_norm(study.through_logarithms), study.residual_norm(study.least)
    total = "sum of squares" if study.data.weights is None else "weighted sum of squares"
    if size is None:
        found = "" if least is None else f" A search finds a curve whose {total} is about {area(least)}."
        return f"No line can be fitted to the logarithms.{found}"
    if size <= 1e-13 * study.data.length(study.data.y):
        return f"The curve passes through all {show(len(study.u))} points, to within rounding."
    start = f"Logarithms give a {total} of {area(size)}."
    return start if least is None else f"{start} The least appears to be {area(least)}."


def notices(study: GrowthStudy) -> list[Notice]:
    if study.without_logarithm:
        name, rows = study.without_logarithm
        value = equal_to(getattr(study.data, name)[rows[0]])
        others = f", nor at {counted(len(rows) - 1, 'other point')}" * (len(rows) > 1)
        missing = rf"$\ln {name}$ does not exist at point {rows[0] + 1}, where ${name}$ {value}{others}."
        return [Notice("error", f"{missing} Make every ${name}$ positive, or choose the linear model.")]
    if not study.is_determined:
        return [Notice("error", "Two coefficients need points at two different $x$. Add a point.")]
    if coefficients(study.through_logarithms) is None or (study.least and coefficients(study.least) is None):
        cure = "Rescale $x$." if study.model == "power" else "Measure $x$ from a place nearer to the data."
        return [Notice("warning", f"A coefficient is beyond the range of double precision. {cure}")]
    if study.search and study.least is None:
        return [Notice("info", "The search for the true minimum found none in double precision.")]
    return []


def values(study: GrowthStudy, at: Number | None) -> list[Value]:
    curve, least = study.through_logarithms, study.least
    size, smallest = study.residual_norm(curve), study.residual_norm(least)

    def height(curve: Growth | None) -> float | None:
        return None if curve is None or at is None else float(curve(np.array([float(at)]))[0])

    def searched(name: str, label: str | None, value: object, digits: int = 6) -> Value:
        return Value.of(name, label, Claim(value, reason=SEARCHED), Role.RIVAL, digits).giving_away(MINIMUM)

    found = [
        *equation.values(written(curve), at, height(curve)),
        searched("nonlinear_value", None if at is None else r"True minimum at $\bar x$", height(least), 8),
        *_time_scale(curve),
        Value("residual_norm", None, size),
        *misfit_values(study.data, size, size and size * size),
        searched("nonlinear_residual_squared", None, smallest and smallest * smallest),
        searched("nonlinear_rmse", None, study.data.rmse(smallest)),
        Value("coefficients", None, coefficients(curve)),
        searched("nonlinear_coefficients", None, coefficients(least)),
        Value("count", None, len(study.u)),
        Value("status", None, "undefined" if curve is None else "solved" if coefficients(curve) else "overflow"),
    ]
    return [value if value.gives_away else value.giving_away(LOGARITHMS) for value in found]


def _time_scale(curve: Growth | None) -> list[Value]:
    if curve is None or curve.model != "exponential" or not curve.b:
        return []
    name, label = ("half_life", "Half-life") if curve.b < 0 else ("doubling_time", "Doubling time")
    return [Value(name, label, float(np.log(2) / abs(curve.b)), Role.APPROXIMATION)]


def call(study: GrowthStudy) -> Call | None:
    return Call(_CALL, np=np, u=study.u, v=study.v, w=study.w) if study.through_logarithms else None
