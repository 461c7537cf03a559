"""What the Runge lesson says about its measurements. Only digits that rounding cannot have touched are given."""

import math
from collections.abc import Callable

import numpy as np

from explorer.lessons.function_checks import limit_notices
from explorer.lessons.interpolation.runge.study import Problem, Study, is_rough, is_rounding, omega_ratio, outline
from explorer.model.marks import Role
from explorer.model.numerals import counted, show
from explorer.model.scene import Notice, Value
from explorer.numerics.interpolation.polynomial_error import EXACT_DIGITS, Interpolation

NAMES = {"equidistant": "equidistant", "chebyshev": "Chebyshev"}
ROLES = {"crude": Role.GUIDE, "equidistant": Role.APPROXIMATION, "chebyshev": Role.RIVAL}
BOUND_NAMES = {"crude": "crude bound", "equidistant": "equidistant bound", "chebyshev": "Chebyshev bound"}
FORMULAS = {
    "error": r"f(x) - p(x) = \frac{f^{(n)}(\xi)}{n!}\,\omega(x)",
    "bounds": r"|f - p| \le \frac{\max|f^{(n)}|}{n!}\,\max|\omega|",
    "omega": r"\omega(x) = (x - x_1) \cdots (x - x_n)",
    "lebesgue": r"\Lambda = \max\,(|\ell_1| + \cdots + |\ell_n|)",
    "semicircle": r"x_i = \frac{a+b}{2} + \frac{a-b}{2}\cos\frac{(2i-1)\pi}{2n}",
}
_WITHOUT_DERIVATIVES = r"f(x) - p(x) = f[x_1, \dots, x_n, x]\,\omega(x)"
NOTHING = "There is nothing to interpolate: $f$ has no value at any node."
NO_VALUES = Notice("error", "Choose an interval on which $f$ has finite values.")
_NEGLIGIBLE = 1e-11
"""An error this far below the size of f needs no warning."""


def sure_digits(value: float, noise: float, most: int) -> int:
    if not noise or math.isinf(value):
        return most
    ratio = abs(value) / noise
    return int(min(most, math.log10(ratio))) if ratio > 1 else 0


def error_text(fit: Interpolation, most: int) -> str:
    error = fit.worst.height
    if digits := sure_digits(error, fit.floor, most):
        return show(error, digits, zeros=most > 3)
    return f"≈ {show(error, 1)}" if error else "0"


def value_text(value: float, noise: float) -> str:
    if digits := sure_digits(value, noise, 6):
        return show(value, digits)
    return f"{show(value, 1)} ± {show(noise, 1)}"


def exact_text(problem: Problem, exact: float) -> str:
    resolution = 10.0 ** (math.ceil(math.log10(outline(problem).size)) - EXACT_DIGITS)
    return show(exact, 3) if exact >= resolution else f"< {show(resolution, 1)}"


def _subject(family: str | None, n: int) -> str:
    return counted(n, f"{NAMES[family]} node") if family else f"Your {counted(n, 'node')}"


def error_sentence(
    problem: Problem, family: str | None, fit: Interpolation, rival: Interpolation | None, exact: float
) -> str:
    n, error = len(fit.p.x), fit.worst.height
    subject, verb = _subject(family, n), "misses" if n == 1 else "miss"
    if not math.isfinite(error):
        return f"Near $x$ = {_place(problem, fit)} the error is unbounded, or too large for double precision."
    if error == 0 or (is_rounding(fit, exact) and error < _NEGLIGIBLE * outline(problem).size):
        return f"With {subject.replace('Your', 'your')}, $p$ agrees with $f$ to within rounding."
    if is_rounding(fit, exact):
        where = " through rounding"
    elif n > 4 and abs(fit.worst.x - (problem.a + problem.b) / 2) > 0.4 * (problem.b - problem.a):
        mirrored = fit.error(np.array([problem.a + problem.b - fit.worst.x]))[0]
        where = " near the ends" if mirrored > error / 2 else " near one end"
    else:
        where = f" at $x$ = {_place(problem, fit)}"
    sentence = f"{subject} {verb} $f$ by {error_text(fit, 3)}{where}."
    if rival and n > 1 and len(rival.p.x) == n and math.isfinite(rival.worst.height):
        sentence += f" {'Equidistant' if family == 'chebyshev' else 'Chebyshev'} nodes miss by {error_text(rival, 3)}."
    return sentence.replace("≈", "about")


def _place(problem: Problem, fit: Interpolation) -> str:
    return show(round(fit.worst.x, 2 - math.floor(math.log10(problem.b - problem.a) - 0.01)), 15)


def bounds_sentence(family: str | None, fit: Interpolation, bounds: dict[str, float], exact: float) -> str:
    n, error = len(fit.p.x), error_text(fit, 3).replace("≈", "about")
    crude = bounds["crude"]
    if math.isnan(crude):
        return f"The error is {error}. The bounds need $f^{{(n)}}$, which is not worked out for this many nodes."
    if math.isinf(bounds["chebyshev"]):
        return f"The error is {error}, and no bound holds it: $f^{{({n})}}$ is not continuous here, or is too large."
    own = bounds[family] if family and n > 1 else crude
    sentence = f"For $n$ = {n} the crude bound is {show(crude, 3)}"
    if family and n > 1:
        sentence += f" and the {NAMES[family]} bound {show(own, 3)}"
    reason = ": the bounds ignore rounding" if fit.worst.height > own and is_rounding(fit, exact) else ""
    return f"{sentence}. The error is {error}{reason}."


def omega_sentence(family: str | None, n: int, ratio: float) -> str:
    if family == "chebyshev":
        return rf"All {n + 1} extremes of Chebyshev’s $\omega$ have one size. No other nodes keep $|\omega|$ as small."
    subject = _subject(family, n).replace("Your", "your")
    return rf"With {subject}, $|\omega|$ gets {show(ratio, 4)} times as large as with Chebyshev’s, the least possible."


def lebesgue_sentence(family: str | None, fit: Interpolation, rival: Interpolation | None) -> str:
    sentence = f"{_subject(family, len(fit.p.x))} can magnify errors in the data {show(fit.lebesgue.height, 3)} times"
    if rival and len(rival.p.x) == len(fit.p.x) > 1:
        other = "equidistant" if family == "chebyshev" else "Chebyshev"
        return f"{sentence}, {other} nodes {show(rival.lebesgue.height, 3)} times."
    return f"{sentence}."


def semicircle_sentence(family: str | None, n: int) -> str:
    if family == "chebyshev":
        return f"Cut the semicircle into {counted(n, 'equal arc')}: Chebyshev’s nodes lie below their midpoints."
    return f"Chebyshev’s nodes lie below the green midpoints of {counted(n, 'equal arc')}. Drag the nodes there."


def rounding_notices(problem: Problem, fit: Interpolation, exact: float) -> list[Notice]:
    size = outline(problem).size
    if not is_rounding(fit, exact) or fit.worst.height < _NEGLIGIBLE * size:
        return []
    cause = rf"magnified by $\Lambda$ = {show(fit.lebesgue.height, 2)}"
    if math.isnan(exact):
        text = f"Rounding alone, {cause}, can cause an error of this size."
    elif exact > size:
        text = f"Mostly rounding, {cause}. But $p$ strays in exact arithmetic too, by {exact_text(problem, exact)}."
    else:
        text = (
            f"Not Runge’s phenomenon but rounding, {cause}. "
            f"Without it the error is {exact_text(problem, exact).replace('<', 'below')}."
        )
    return [Notice("warning", text)]


def sentence(study: Study, view: str) -> str:
    problem, family, fit, n = study.problem, study.family, study.fit, len(study.x)
    if view == "bounds" and not study.holds_nodes:
        return "The bounds are for nodes within the interval, and some of yours lie outside it."
    sentences: dict[str, Callable[[], str]] = {
        "error": lambda: error_sentence(problem, family, fit, study.rival, study.exact),
        "bounds": lambda: bounds_sentence(family, fit, study.bounds, study.exact),
        "omega": lambda: omega_sentence(family, n, omega_ratio(problem, study.x)),
        "lebesgue": lambda: lebesgue_sentence(family, fit, study.rival),
        "semicircle": lambda: semicircle_sentence(family, n),
    }
    return sentences[view]()


def formula(study: Study, view: str) -> str:
    return _WITHOUT_DERIVATIVES if view == "error" and is_rough(study.problem, len(study.x)) else FORMULAS[view]


def notices(study: Study, n: int) -> list[Notice]:
    problem, fit = study.problem, study.fit
    notices = limit_notices(problem.f, fit.p.x)
    if n != len(study.x):
        notices.append(Notice("info", f"The list has {len(study.x)} nodes, so $n$ = {n} is not used."))
    if not study.holds_nodes:
        interval = f"from {show(problem.a)} to {show(problem.b)}"
        notices.append(Notice("info", f"Not every node is in the interval. The maxima are taken only {interval}."))
    if len(fit.p.x) < len(x := study.x):
        missing = np.setdiff1d(x, fit.p.x)
        which = f"{len(missing)} nodes, which are" if missing[1:].size else f"the node {show(missing[0])}, which is"
        notices.append(Notice("warning", f"$f$ has no finite value at {which} left out."))
    elif not outline(problem).is_defined:
        notices.append(Notice("warning", "$f$ is undefined in part of the interval; the error is for the rest."))
    return notices + rounding_notices(problem, fit, study.exact)


def values(study: Study, view: str) -> list[Value]:
    problem, fit, at, value, exact = study.problem, study.fit, study.at, study.value, study.exact
    lebesgue, noise = fit.lebesgue.height, float(fit.rounding(np.array(at)))
    values = [
        Value("max_error", "Largest error", fit.worst.height, Role.ERROR, text=error_text(fit, 5)),
        Value("lebesgue", "Lebesgue constant", lebesgue, text=show(lebesgue, 5, zeros=True)),
        Value("degree", "Degree at most", len(fit.p.x) - 1),
        Value("value", r"$p(\bar x)$", value, Role.APPROXIMATION, text=value_text(value, noise)),
        Value("at", None, at),
        Value("nodes", None, fit.p.x),
        Value("max_error_at", None, fit.worst.x),
        Value("rounding_floor", None, fit.floor),
        Value("cause", None, "rounding" if is_rounding(fit, exact) else "interpolation"),
    ]
    if not math.isnan(exact):
        values.insert(1, Value("exact_error", "Without rounding", exact, text=exact_text(problem, exact)))
    return _with_bounds(values, study.bounds) if view == "bounds" else values


def _with_bounds(values: list[Value], bounds: dict[str, float]) -> list[Value]:
    """The bounds take the place on show of the values that they have no bearing on."""
    kept = [Value(v.name, None, v.value) if v.name in ("lebesgue", "degree", "exact_error") else v for v in values]
    return kept + [
        Value(f"{name}_bound", title[0].upper() + title[1:], bounds[name], ROLES[name], digits=3)
        for name, title in BOUND_NAMES.items()
    ]
