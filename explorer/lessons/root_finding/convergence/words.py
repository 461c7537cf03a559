"""What to say about the race, the digits and the bounds."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from explorer.lessons import statements
from explorer.lessons.root_finding.convergence.study import (
    Bound,
    Study,
    bounds_of,
    correct_at,
    is_proven_straight,
    multiplicity,
    places,
)
from explorer.lessons.root_finding.method_code import CODE, first_steps
from explorer.model.listing import Call
from explorer.model.marks import Role
from explorer.model.numerals import counted, decimal, show
from explorer.model.rounded import equal_to
from explorer.model.scene import LAST, LazyEntries, Notice, Value
from explorer.numerics.arithmetic import exact
from explorer.numerics.formula import Formula, context
from explorer.numerics.proof.claim import SAMPLED, Claim
from explorer.numerics.proof.effort import remembered
from explorer.numerics.root_finding.guarantees import Ball, a_priori_bound, bisection_bound, residual_bound
from explorer.numerics.root_finding.limits import contact, evaluator, log_size
from explorer.numerics.root_finding.nearest import UNPROVEN
from explorer.numerics.root_finding.race import MOST_STEPS, Lap, observed_orders
from explorer.numerics.root_finding.solve import BRACKETING, start_names


class Look(NamedTuple):
    title: str
    name: str
    role: Role


LOOKS = {
    "newton": Look("Newton", "Newton’s method", Role.APPROXIMATION),
    "secant": Look("Secant", "the secant method", Role.RIVAL),
    "bisection": Look("Bisection", "bisection", Role.THIRD),
    "regula-falsi": Look("Regula falsi", "regula falsi", Role.FOURTH),
    "illinois": Look("Illinois", "the Illinois method", Role.FIFTH),
    "brent": Look("Brent", "Brent’s method", Role.SIXTH),
}
FORMULAS = {
    "bisection": r"|c_k - x_*| \leq \frac{b - a}{2^{k+1}}",
    "newton": r"|x_k - x_*| \leq \frac{2m}{L}\, q^{2^k},\quad q = \frac{L \varepsilon}{2m}",
    "secant": r"|x_k - x_*| \leq \frac{2m}{L}\, q^{\lambda_{k+1}},\quad q = \frac{L \varepsilon}{2m}",
}
ORDER = r"e_{k+1} \approx C e_k^{\lit{p}},\quad p \approx \frac{\log(e_{k+1} / e_k)}{\log(e_k / e_{k-1})}"
_MOST_DECADES = 4000
_MULTIPLE = {2.0: "a double root", 3.0: "a triple root"}
_MEASURED = "It is read from the last errors, and the order is their limit."


class Promise(NamedTuple):
    bounds: list[Bound]
    sentence: str
    near: Ball | None = None


@remembered
def promise(lap: Lap, f: Formula, width: Fraction) -> Promise:
    """For a run that has a root. `width` is that of the first bracket."""
    bounds, tried = bounds_of(lap, f, width)
    near = tried if tried and tried.q < 1 else None
    if near is not None and any(bound.is_broken(lap) for bound in bounds):
        sentence = "The errors exceed the bounds that need $m$ and $L$, so those are left out."
        return Promise(bounds[:1] if lap.method == "bisection" else [], sentence)
    if lap.method == "bisection":
        rises = int(np.count_nonzero(np.diff(lap.errors) > 0))
        sentence = "The bound halves each step"
        sentence += f", yet the error grows in {rises} of {len(lap.x) - 1} steps." if rises else "."
    elif near is None:
        sentence = _no_promise(lap, multiplicity(f, lap), tried)
    else:
        start = f"step {bounds[0].first}" if bounds[0].first else "the start"
        holds = "holds" if near.is_proven else "appears to hold"
        sentence = f"With $q < 1$ the a priori bound {holds}, counting $k$ from {start}."
    if near is not None:
        factor = f"{'' if near.is_proven else 'of about '}{show(bounds[1].largest_slack(lap), 3)}"
        sentence += f" A posteriori, $|f|/m$ is within a factor {factor}."
    if near is not None and not near.is_proven:
        kept = int(lap.method == "bisection")
        bounds[kept:] = [bound._replace(label=f"≈ {bound.label}") for bound in bounds[kept:]]
    return Promise(bounds, sentence, near)


def _no_promise(lap: Lap, order: Claim, tried: Ball | None) -> str:
    if len(lap.x) == 1:
        return "The start is at the root already, so there is no error to bound."
    if tried and tried.flaw:
        return f"The theorems need $f'$ to be Lipschitz near the root, but {tried.flaw}"
    if order.value == 1:
        return "The theorems give no bound here: no iterate was found near enough for $q < 1$."
    verdict = "this one is not" if order.is_proven else "this one appears not to be"
    return f"The theorems need a root that is simple, with $m > 0$, and {verdict}."


def promise_for(study: Study) -> Promise:
    run = study.shown[0]
    return Promise([], _fate(run)) if run.root is None else promise(run, study.f, study.width)


def sentence(study: Study, now: int) -> str:
    if study.is_race:
        return _verdict(study) if now == study.length else _standings(study, now)
    run = study.shown[0]
    if study.view == "digits":
        return _digits_sentence(study, run, now)
    sure = promise_for(study)
    return sure.sentence if run.root is None or now == len(run.x) - 1 else _against_bound(run, sure.bounds, now)


def statement(study: Study) -> str:
    starts = study.shown_starts
    points = ", ".join(statements.equals(f"x_{name[1]}", starts[name]) for name in ("x0", "x1") if name in starts)
    bracket = f"bracket {statements.interval(starts['a'], starts['b'])}" if "a" in starts else ""
    return statements.statement(
        statements.equation(study.f),
        "" if study.is_race else LOOKS[study.method].name,
        ", ".join(filter(None, [points, bracket])),
        f"{study.digits:,} digits",
    )


def _against_bound(run: Lap, bounds: list[Bound], now: int) -> str:
    text = f"At step {now} the error is {decimal(abs(run.x[now] - run.root), 2)}"
    if not bounds or not 0 <= (k := now - bounds[0].first) < len(bounds[0].values):
        return f"{text}."
    size = float(bounds[0].values[k])
    if not abs(size) < _MOST_DECADES:
        return f"{text}."
    bound = Fraction(10 ** (size % 1)) * Fraction(10) ** int(size // 1)
    return f"{text}, and the a priori bound is about {decimal(bound, 2)}."


def _verdict(study: Study) -> str:
    laps = study.shown
    newton, secant = laps[:2]
    if study.f.is_constant:
        return "$f$ is constant, so there is nothing to converge to."
    if newton.order is not None:
        order = multiplicity(study.f, newton)
        if (m := order.value or 1) > 1:
            root = _MULTIPLE.get(m, f"a root of multiplicity {show(m)}")
            return (
                f"At {'' if order.is_proven else 'what appears to be '}{root} Newton’s order is only about "
                f"{newton.order:.3f}: each step multiplies the error by about {show(newton.rate, 3)}."
            )
        is_straight = m == 1 and (contact(study.f, newton.root).departure or 0) > 2
        if is_straight and newton.order > 2.1 and study.view == "steps":
            verb = "vanishes" if is_proven_straight(study.f, newton) else "appears to vanish"
            return f"$f''$ {verb} at the root, and Newton’s order is better than 2: about {newton.order:.3f}."
    finished = [run for run in laps if run.outcome == "finished"]
    if newton in finished and secant in finished:
        first, second = (int(places(run, study.by_cost)[-1]) for run in (newton, secant))
        if study.by_cost:
            return (
                f"A Newton step costs both $f$ and $f'$. For {study.digits:,} digits it needs "
                f"{counted(first, 'value')}, and the secant method {second}."
            )
        text = f"Newton’s method has all {study.digits:,} digits at step {first}, the secant method at step {second}"
        k = max(first, second)
        slow = [correct_at(run, k, study.digits) for run in laps if run.method == "bisection" and len(run.errors) > k]
        return text + "." + "".join(f" Bisection then has {counted(count, 'digit')}." for count in slow)
    if all(run.root is None for run in laps):
        return "No method closes in on a root from these starts, so there is no order to measure."
    if newton.root is None and secant.root is None:
        return "From these starts tangents and secants close in on no root. A bracket does."
    return f"{_fate(newton)} {_fate(secant)}"


def _standings(study: Study, now: int) -> str:
    scores = [
        f"{LOOKS[run.method].title} {correct_at(run, done - 1, study.digits)}"
        for run in study.shown
        if run.root is not None and (done := int(np.count_nonzero(places(run, study.by_cost) <= now)))
    ]
    moment = f"after {counted(now, 'value')}" if study.by_cost else f"at step {now}"
    return f"Correct digits {moment}: {', '.join(scores) or 'none'}."


def _digits_sentence(study: Study, run: Lap, now: int) -> str:
    if run.root is None:
        return _fate(run)
    first = max(now - 6, 0)
    counts = ", ".join(str(correct_at(run, k, study.digits)) for k in range(first, now + 1))
    when = f"steps {first} to {now}" if now else "step 0"
    ending = ", which is all there are" if run.errors[now] <= run.floor else ""
    return f"Correct digits of {LOOKS[run.method].name} at {when}: {counts}{ending}."


def _fate(run: Lap) -> str:
    name = LOOKS[run.method].name
    fate = {
        "finished": f"has every digit at step {len(run.x) - 1}",
        "closing-in": f"is still closing in at step {len(run.x) - 1}",
        "no-sign-change": "cannot start without a change of sign",
        "no-root": f"closes in on no root within {MOST_STEPS} steps",
    }[run.outcome]
    return f"{name[0].upper()}{name[1:]} {fate}."


def values(study: Study) -> list[Value]:
    orders = LazyEntries(list(LOOKS), lambda word: study.lap(word).order)
    roots = LazyEntries(list(LOOKS), lambda word: study.lap(word).root)
    results = [
        Value.of("orders", None, Claim(orders, reason=_MEASURED)),
        Value.of("roots", None, Claim(roots, reason=UNPROVEN)),
        Value.of("log_errors", None, Claim({run.method: run.errors for run in study.shown}, reason=UNPROVEN)),
    ]
    if study.view == "bounds":
        return results + _constants(promise_for(study))
    for run in map(study.lap, study.entrants):
        value = _order(run, study.by_cost).giving_away(LOOKS[run.method].title)
        is_early = study.is_race and run.outcome == "finished"
        value = value.known_from(min(int(places(run, study.by_cost)[-1]), study.length) if is_early else LAST)
        results.append(value if study.is_race or run.method == study.method else replace(value, label=None))
    return results


def entries(study: Study) -> tuple[str, ...]:
    """The methods in the legend."""
    return tuple(LOOKS[run.method].title for run in study.shown if run.root is not None and study.view != "digits")


def _order(run: Lap, by_cost: bool) -> Value:
    missing = "no root" if run.root is None else "too few steps" if run.outcome == "finished" else "erratic"
    claim = Claim(run.order, reason=_MEASURED)
    text = missing if run.order is None else f"{run.order:.3f}"
    if run.order is not None and run.method == "bisection":
        claim, text = Claim.exactly(run.order, "It is that of the bracket, which halves at every step."), "1, C = 0.5"
    elif run.order is not None and abs(run.order - 1) < 0.001:
        text = f"1, C ≈ {decimal(run.rate, 3)}"
    elif run.order is not None and by_cost and run.method == "newton":
        text += f", √p ≈ {run.order**0.5:.3f}"
    look, name = LOOKS[run.method], f"order_{run.method.replace('-', '_')}"
    return Value(name, f"{look.title}, $p$", run.order, look.role, text=text, claim=claim)


def _constants(sure: Promise) -> list[Value]:
    if (near := sure.near) is None:
        return []
    rows = [
        ("radius", r"Radius $\varepsilon$", near.radius),
        ("m", "Least $|f'|$ there, $m$", near.m),
        ("L", "Largest $|f''|$ there, $L$", near.L),
        ("q", r"$q = L \varepsilon / 2m$", near.q),
    ]
    reason = "" if near.is_proven else SAMPLED
    return [Value.of(name, label, Claim(x, near.is_proven, reason), digits=3) for name, label, x in rows]


def notices(study: Study) -> list[Notice]:
    laps, opening, notices = study.shown, [], []
    if any(run.outcome == "no-sign-change" for run in laps):
        reason = "does not change its sign from $a$ to $b$"
        if end := study.end_without_value():
            reason = f"has no finite value at ${end}$ {equal_to(study.starts[end])}"
        opening.append(Notice("info", f"$f$ {reason}, so no bracketing method starts."))
    if lost := [LOOKS[run.method].title for run in laps if run.outcome == "no-root"]:
        text = f"No root in sight within {MOST_STEPS} steps: {', '.join(lost)}. The lesson “Finding a root” shows why."
        notices.append(Notice("warning", text))
    roots = dict.fromkeys(decimal(run.root, 10) for run in laps if run.root is not None)
    if len(roots) > 1:
        text = f"The methods approach different roots ({', '.join(roots)}); each is measured against its own."
        notices.append(Notice("info", text))
    unsettled = [
        Notice("info", f"For {name} theory suggests order {show(order, 4)}, which this run has not settled on.")
        for run in (laps if study.view != "bounds" else ())
        if run.outcome == "finished" and run.order is not None and (name := LOOKS[run.method].name)
        if (order := study.expected_order(run)) and abs(order - run.order) > 0.01
    ]
    held = [replace(notice, from_step=LAST, gives_away=entries(study)) for notice in notices + unsettled[:1]]
    return opening + held


def code(study: Study) -> list[Callable[..., Any]]:
    bounds = [bisection_bound if study.method == "bisection" else a_priori_bound, residual_bound]
    return [*(bounds if study.view == "bounds" else [observed_orders]), *(CODE[run.method][0] for run in study.shown)]


def call(study: Study) -> Call:
    given: dict[str, object] = {"np": np, "islice": islice, "context": context, "evaluator": evaluator}
    given |= {"log_size": log_size, "formula": study.f, "digits": study.digits}
    given |= {name: exact(x) for name, x in study.shown_starts.items()}
    lines = [
        "mp, f, df = context(digits), evaluator(formula, digits), evaluator(formula.differentiated(), digits)",
        "tol, eps = 0, mp.eps",
        *(f"{name} = mp.convert({name})" for name in study.shown_starts),
    ]
    for run in study.shown:
        known = 0 if run.method in BRACKETING else len(start_names(run.method))
        steps = first_steps(run.method, len(run.x[known:]))
        lines += [f"x = [step[0] for step in {steps}]", f"print({LOOKS[run.method].title!r}, *x[-1:])"]
        # The errors of the other methods jump about, so single steps show no order.
        if study.view != "bounds" and run.root is not None and run.method in ("newton", "secant", "regula-falsi"):
            given[root := f"{CODE[run.method][0].__name__}_root"] = run.root
            lines.append(f"print(observed_orders(np.array([log_size(t - {root}) for t in x[:-1]])))")
    if study.view == "bounds" and (sure := promise_for(study)).bounds:
        given |= {"count": len(sure.bounds[0].values), "method": study.method}
        bound = "bisection_bound(log_size(b - a)" if study.method == "bisection" else "a_priori_bound(method, near"
        lines.append(f"print({bound}, count))")
        if sure.near:
            given["near"] = sure.near
            lines.append("print(residual_bound(np.array([log_size(f(t)) for t in x[-1:]]), near))")
    return Call("\n".join(lines), **given)
