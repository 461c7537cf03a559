"""What the Runge lesson says about its measurements. Only digits that rounding cannot have touched are given."""

import math

import numpy as np

from explorer.lessons.interpolation.runge_study import NAMES, Problem, outline
from explorer.model.numerals import counted, show
from explorer.model.scene import Notice
from explorer.numerics.interpolation.polynomial_error import EXACT_DIGITS, Interpolation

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


def is_rounding(fit: Interpolation, exact: float) -> bool:
    """Whether rounding makes up most of the error. `exact` is the error without it, or nan where that is unknown."""
    error = fit.worst.height
    return 0 < error < math.inf and (error <= fit.floor if math.isnan(exact) else error > 2 * exact)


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
