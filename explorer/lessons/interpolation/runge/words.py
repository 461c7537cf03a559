"""What the Runge lesson says. What is not proven is marked, and has only the digits that rounding spares."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import lru_cache

import numpy as np

from explorer.lessons import statements
from explorer.lessons.function_checks import limit_notices
from explorer.lessons.interpolation import stated
from explorer.lessons.interpolation.runge.claims import Claims
from explorer.lessons.interpolation.runge.study import NEGLIGIBLE, Problem, Study, is_rounding, outline
from explorer.model.certainty import claim_text, in_words
from explorer.model.marks import Role
from explorer.model.numerals import counted, show
from explorer.model.rounded import equal_to
from explorer.model.scene import Notice, Value
from explorer.numerics.formula import Formula
from explorer.numerics.interpolation.claims import claimed, is_missing, why_no_bound
from explorer.numerics.interpolation.polynomial_error import EXACT_DIGITS, Interpolation
from explorer.numerics.proof.claim import Claim
from explorer.tabular.grid import Grid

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
QUESTIONS = {
    "error": "Will $p$ stay close to $f$ between the nodes? Where will it stray most?",
    "bounds": "How do the error and its bounds change as $n$ grows?",
    "omega": r"Where is $|\omega|$ largest, and which nodes keep it small?",
    "lebesgue": "Where do these nodes magnify errors in the data most, and by how much?",
    "semicircle": "",
}
_MOST_LISTED = 6
_WITHOUT_DERIVATIVES = r"f(x) - p(x) = f[x_1, \dots, x_n, x]\,\omega(x)"
NOTHING = "There is nothing to interpolate: $f$ has no value at any node."
NO_VALUES = Notice("error", "Choose an interval on which $f$ has finite values.")


def statement(f: Formula, a: float, b: float, nodes: str | Grid, n: int, at: float | None) -> str:
    """Many nodes of the user's own are not listed, so the line stays still while one is dragged."""
    if isinstance(nodes, str):
        where = counted(n, f"{NAMES[nodes]} node")
    else:
        where = stated.nodes(nodes) if n <= _MOST_LISTED else f"the {n} marked nodes"
    return _statement(f, a, b, where, at, statements.number(a), statements.number(b))


@lru_cache(maxsize=8, typed=True)
def _statement(f: Formula, a: float, b: float, where: str, at: float | None, *_as_typed: str) -> str:
    return stated.statement(statements.function(f, on=(a, b)), f"polynomial $p$ through {where}", at)


def error_secrets(family: str | None, view: str) -> tuple[str, ...]:
    """The legend entries that the error of p gives away."""
    return ("$p$", NAMES[family]) if family and view == "bounds" else ("$p$",)


def secrets(family: str | None, view: str) -> tuple[str, ...]:
    """Those that the sentence gives away."""
    if view == "bounds":
        return (*error_secrets(family, view), BOUND_NAMES["crude"], BOUND_NAMES[family or "crude"])
    return {"error": ("$p$",), "semicircle": ()}.get(view, ("these nodes", "Chebyshev"))


def sure_digits(value: float, noise: float, most: int) -> int:
    if not noise or math.isinf(value):
        return most
    ratio = abs(value) / noise
    return int(min(most, math.log10(ratio))) if ratio > 1 else 0


def _error(fit: Interpolation, claims: Claims | None) -> Claim:
    return claims.error if claims else Claim(fit.worst.height, at=fit.worst.x)


def _lebesgue(fit: Interpolation, claims: Claims | None) -> Claim:
    return claims.lebesgue if claims else Claim(fit.lebesgue.height)


def error_text(fit: Interpolation, most: int, claims: Claims | None = None) -> str:
    error = _error(fit, claims)
    digits = most if error.is_proven else sure_digits(error.value, fit.floor, most)
    return claim_text(error, digits or 1, zeros=most > 3 and digits > 0 and error.value != 0)


def value_text(value: float, noise: float) -> str:
    if digits := sure_digits(value, noise, 9):
        return show(value, digits)
    return f"{show(value, 1)} ± {show(noise, 1)}"


def exact_text(problem: Problem, exact: float, claim: Claim | None = None) -> str:
    if claim and claim.is_proven:
        return claim_text(claim, 3)
    resolution = 10.0 ** (math.ceil(math.log10(outline(problem).size)) - EXACT_DIGITS)
    return f"≈ {show(exact if exact >= resolution else 0, 3)}"


def _subject(family: str | None, n: int) -> str:
    return counted(n, f"{NAMES[family]} node") if family else f"Your {counted(n, 'node')}"


def error_sentence(
    problem: Problem,
    family: str | None,
    fit: Interpolation,
    rival: Interpolation | None,
    exact: float,
    claims: Claims | None = None,
    rivals: Claims | None = None,
) -> str:
    n, error = len(fit.p.x), _error(fit, claims)
    subject, verb = _subject(family, n), "misses" if n == 1 else "miss"
    rounds = claims.is_rounding if claims else is_rounding(fit, exact)
    if not math.isfinite(error.value):
        what = "is too large for double precision" if error.enclosure else "is unbounded"
        what = what if error.is_proven else "appears to be unbounded, or too large for double precision"
        return f"Near $x$ {_place(problem, error.at)} the error {what}."
    if error.value == 0 or (rounds and error.value < NEGLIGIBLE * outline(problem).size):
        agrees = "agrees" if error.is_proven or (claims and claims.exact.is_proven) else "appears to agree"
        return f"With {subject.replace('Your', 'your')}, $p$ {agrees} with $f$ to within rounding."
    if rounds:
        where = "" if math.isnan(exact) else " through rounding"
    elif n > 4 and abs(error.at - (problem.a + problem.b) / 2) > 0.4 * (problem.b - problem.a):
        mirrored = fit.error(np.array([problem.a + problem.b - error.at]))[0]
        where = " near the ends" if mirrored > error.value / 2 else " near one end"
    else:
        where = f" at $x$ {_place(problem, error.at)}"
    sentence = f"{subject} {verb} $f$ by {error_text(fit, 3, claims)}{where}."
    if rival and n > 1 and len(rival.p.x) == n and math.isfinite(_error(rival, rivals).value):
        other = "Equidistant" if family == "chebyshev" else "Chebyshev"
        sentence += f" {other} nodes miss by {error_text(rival, 3, rivals)}."
    return sentence.replace("≈", "about")


def _place(problem: Problem, x: float) -> str:
    return equal_to(x, text=show(round(x, 2 - math.floor(math.log10(problem.b - problem.a) - 0.01)), 15))


def bounds_sentence(
    family: str | None,
    fit: Interpolation,
    bounds: Mapping[str, Claim | float],
    exact: float,
    claims: Claims | None = None,
) -> str:
    n, error = len(fit.p.x), _error(fit, claims)
    size = f"The error is {error_text(fit, 3, claims).replace('≈', 'about')}"
    if error.value == math.inf and not error.enclosure:
        size = "The error is unbounded" if error.is_proven else "The error appears to be unbounded"
    name = family if family and n > 1 else "node" if "node" in bounds else "crude"
    crude, own = claimed(bounds["crude"]), claimed(bounds[name])
    if math.isnan(crude.value):
        return f"{size}. The bounds need $f^{{(n)}}$, which is not worked out for this many nodes."
    if math.isinf(own.value):
        return f"{size}, and there is no bound to give. {why_no_bound(own) if claims else ''}".strip()
    title = BOUND_NAMES.get(name, "bound for these nodes")
    sentence = f"For $n$ = {n} the {title} is {in_words(own)}"
    if name != "crude" and crude.value < math.inf:
        sentence = f"For $n$ = {n} the crude bound is {in_words(crude)} and the {title} {in_words(own)}"
    rounds = claims.is_rounding if claims else is_rounding(fit, exact)
    return f"{sentence}. {size}{': the bounds ignore rounding' if error.value > own.value and rounds else ''}."


def omega_sentence(family: str | None, n: int, ratio: Claim | float) -> str:
    if family == "chebyshev":
        return rf"All {n + 1} extremes of Chebyshev’s $\omega$ have one size. No other nodes keep $|\omega|$ as small."
    subject, times = _subject(family, n).replace("Your", "your"), in_words(claimed(ratio), 4)
    return rf"With {subject}, $|\omega|$ gets {times} times as large as with Chebyshev’s, the least possible."


def lebesgue_sentence(
    family: str | None,
    fit: Interpolation,
    rival: Interpolation | None,
    claims: Claims | None = None,
    rivals: Claims | None = None,
) -> str:
    ours = in_words(_lebesgue(fit, claims))
    sentence = f"{_subject(family, len(fit.p.x))} can magnify errors in the data {ours} times"
    if rival and len(rival.p.x) == len(fit.p.x) > 1:
        other = "equidistant" if family == "chebyshev" else "Chebyshev"
        return f"{sentence}, {other} nodes {in_words(_lebesgue(rival, rivals))} times."
    return f"{sentence}."


def semicircle_sentence(family: str | None, n: int) -> str:
    if family == "chebyshev":
        return f"Cut the semicircle into {counted(n, 'equal arc')}: Chebyshev’s nodes lie below their midpoints."
    return f"Chebyshev’s nodes lie below the marked midpoints of {counted(n, 'equal arc')}. Drag the nodes there."


def rounding_notices(problem: Problem, fit: Interpolation, exact: float, claims: Claims | None = None) -> list[Notice]:
    size = outline(problem).size
    if not (claims.is_rounding if claims else is_rounding(fit, exact)) or fit.worst.height < NEGLIGIBLE * size:
        return []
    lebesgue = _lebesgue(fit, claims)
    cause = rf", magnified by $\Lambda$ {'= ' * lebesgue.is_proven}{claim_text(lebesgue, 2)}"
    if math.isnan(exact):
        return [Notice("warning", f"Rounding alone{cause}, can cause an error of this size.")]
    # Rounding within f, between the nodes, is not magnified.
    cause = cause if fit.worst.height <= fit.floor and lebesgue.value > 10 else ""
    without = exact_text(problem, exact, claims.exact if claims else None).replace("≈", "about")
    if exact > size:
        return [Notice("warning", f"Mostly rounding{cause}. But $p$ strays in exact arithmetic too, by {without}.")]
    return [Notice("warning", f"Not Runge’s phenomenon but rounding{cause}. Without it the error is {without}.")]


def sentence(study: Study, claims: Claims, rivals: Claims | None, view: str) -> str:
    problem, family, fit, n, exact = study.problem, study.family, study.fit, len(study.x), claims.exact.value
    if view == "bounds" and not study.holds_nodes:
        return "The three bounds are for nodes within the interval, and some of yours lie outside it."
    sentences: dict[str, Callable[[], str]] = {
        "error": lambda: error_sentence(problem, family, fit, study.rival, exact, claims, rivals),
        "bounds": lambda: bounds_sentence(family, fit, claims.bounds, exact, claims),
        "omega": lambda: omega_sentence(family, n, claims.omega_ratio),
        "lebesgue": lambda: lebesgue_sentence(family, fit, study.rival, claims, rivals),
        "semicircle": lambda: semicircle_sentence(family, n),
    }
    return sentences[view]()


def formula(claims: Claims, view: str) -> str:
    return _WITHOUT_DERIVATIVES if view == "error" and claims.is_rough else FORMULAS[view]


def notices(study: Study, claims: Claims, n: int, view: str) -> list[Notice]:
    problem, fit, survey = study.problem, study.fit, claims.survey
    notices = limit_notices(problem.f, fit.p.x)
    if n != len(study.x):
        notices.append(Notice("info", f"The list has {len(study.x)} nodes, so $n$ = {n} is not used."))
    if not study.holds_nodes:
        interval = f"from {show(problem.a)} to {show(problem.b)}"
        notices.append(Notice("info", f"Not every node is in the interval. The maxima are taken only {interval}."))
    if len(fit.p.x) < len(x := study.x):
        missing = np.setdiff1d(x, fit.p.x)
        which = f"{len(missing)} nodes, which are" if missing[1:].size else f"the node {show(missing[0])}, which is"
        notices.append(Notice("warning", f"In double precision $f$ has no finite value at {which} left out."))
    elif (survey and survey.undefined is not None) or not (outline(problem).is_defined or claims.error.is_proven):
        notices.append(Notice("warning", "$f$ has no value in part of the interval; the error is for the rest."))
    if claims.missed and view in ("error", "bounds"):
        place = _place(problem, claims.error.at)
        notices.append(
            Notice(
                "info",
                f"The plot against $n$ rests on samples, which miss the peak at $x$ {place}.",
                gives_away="$p$",
            )
        )
    rounding = rounding_notices(problem, fit, claims.exact.value, claims)
    return notices + [replace(notice, gives_away=error_secrets(study.family, view)) for notice in rounding]


def values(study: Study, claims: Claims, view: str) -> list[Value]:
    """In their view, the bounds take the place on show of the values that they have no bearing on."""
    fit, at, value, has_bounds = study.fit, study.at, study.value, view == "bounds"
    error, exact, lebesgue = claims.error, claims.exact, claims.lebesgue
    noise, size = float(fit.rounding(np.array(at))), claim_text(lebesgue, 5, zeros=True)
    secret = error_secrets(study.family, view)
    values = [
        Value(
            "max_error",
            "Largest error",
            error.value,
            Role.ERROR,
            text=error_text(fit, 5, claims),
            claim=error,
            gives_away=secret,
        ),
        Value(
            "lebesgue",
            None if has_bounds else "Lebesgue constant",
            lebesgue.value,
            text=size,
            claim=lebesgue,
            gives_away="these nodes" if view == "lebesgue" else (),
        ),
        Value("degree", None if has_bounds else "Degree at most", len(fit.p.x) - 1),
        Value(
            "value",
            None if has_bounds else r"$p(\bar x)$",
            value,
            Role.APPROXIMATION,
            text=value_text(value, noise),
            gives_away="$p$",
        ),
        Value("at", None, at),
        Value("nodes", None, fit.p.x),
        Value("max_error_at", None, error.at),
        Value("rounding_floor", None, fit.floor),
        Value("cause", None, "rounding" if claims.is_rounding else "interpolation"),
    ]
    if has_bounds:
        for name, bound in claims.bounds.items():
            title = BOUND_NAMES.get(name, "bound for these nodes")
            shown = Value.of(f"{name}_bound", title[0].upper() + title[1:], bound, ROLES.get(name, Role.EXACT), 3)
            shown = shown.giving_away(BOUND_NAMES.get(name, "bound"))
            values.append(replace(shown, text="none") if is_missing(bound) else shown)
    elif claims.nodes:  # It is not on show, so a frame does without.
        values.append(Value.of("node_bound", None, claims.bound("node")))
    if not math.isnan(exact.value):
        label, text = None if error.is_proven else "Without rounding", exact_text(study.problem, exact.value, exact)
        values.append(Value("exact_error", label, exact.value, text=text, claim=exact, gives_away=secret))
    return values
