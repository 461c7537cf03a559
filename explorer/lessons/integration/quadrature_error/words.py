"""What the race of the rules says."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from explorer.lessons.function_checks import limit_notices
from explorer.lessons.integration.outcome import MEASURED, derivative_symbol, reference_notices, rounding_notices
from explorer.lessons.integration.quadrature_error.study import Race
from explorer.model.scene import Notice, Value
from explorer.numerics.integration.composite import RULES, panel_rule
from explorer.numerics.integration.reference import Reference
from explorer.numerics.integration.truth import is_flaw
from explorer.numerics.proof.claim import Claim

FORMULAS = {
    "midpoint": r"|E| \le \frac{b-a}{24}\,h^2\,\max|f''|",
    "trapezoid": r"|E| \le \frac{b-a}{12}\,h^2\,\max|f''|",
    "simpson": r"|E| \le \frac{b-a}{2880}\,h^4\,\max|f^{(4)}|",
    "three-eighths": r"|E| \le \frac{b-a}{6480}\,h^4\,\max|f^{(4)}|",
    "boole": r"|E| \le \frac{b-a}{1935360}\,h^6\,\max|f^{(6)}|",
    "gauss": r"|E| \le \frac{(p_n, p_n)}{(2n)!} \max|f^{(2n)}|",
}


def values(race: Race) -> list[Value]:
    true, (value, integral, error) = race.true, race.outcomes[race.rule].values(RULES[race.rule])
    text, own = None if true.status == "sure" else "–", _own_error(true)
    errors = {name: abs(outcome.claim.value) for name, outcome in race.outcomes.items()}
    bounds = {name: bound.value for name, bound in race.bounds.items()}
    orders = {name: run.order if run.has_order else None for name, run in race.runs.items()}
    known = [bound for bound in race.bounds.values() if not math.isnan(bound.value)]
    are_proven = bool(known) and all(bound.is_proven for bound in known)
    return [
        replace(value, label=RULES[race.rule]),
        error,
        integral,
        Value("reference_error", "Its own error", own.value, digits=1, text=text, claim=own),
        Value("reference_status", None, true.status, claim=Claim(true.status, true.claim.is_proven)),
        Value("errors", None, errors, claim=Claim(errors, any(o.claim.is_proven for o in race.outcomes.values()))),
        Value("bounds", None, bounds, claim=Claim(bounds, are_proven)),
        Value("orders", None, orders, claim=Claim(orders, reason=MEASURED)),
    ]


def _own_error(true: Reference) -> Claim:
    """How far the double that stands for the integral may be from it."""
    if not (claim := true.claim).enclosure:
        return Claim(true.error)
    return Claim.between(0, claim.enclosure[1] - claim.enclosure[0] + Fraction(math.ulp(claim.value))).as_bound()


def notices(race: Race) -> list[Notice]:
    found = reference_notices(race.true) + limit_notices(race.f, race.nodes.x)
    found += rounding_notices(race.outcomes[race.rule], race.bounds[race.rule])
    out = ", ".join(RULES[name] for name, made in race.entries.items() if not math.isfinite(made.value))
    if race.true.status == "sure" and out:
        found.append(Notice("warning", f"Out of the race, as $f$ has no finite value at a node: {out}."))
    return found


def sentence(race: Race) -> str:
    true = race.true
    if true.status == "divergent" and not true.claim.is_proven:
        return "The integral appears to diverge. A rule may return a number all the same."
    if true.status == "divergent":
        return "The integral diverges. A rule may still return a number, but that number is not its value."
    if true.status != "sure":
        return "There is no value of the integral to compare with, so the picture shows the rules’ own values."
    known = {name: outcome for name, outcome in race.outcomes.items() if outcome.is_known}
    if not known:
        return f"With {race.cost} evaluations, no rule has a finite value."
    best = min(known, key=lambda name: abs(known[name].error))
    if exact := [RULES[name] for name, outcome in known.items() if outcome.is_rounding]:
        who = " and ".join(exact) if len(exact) < 3 else f"{len(exact)} rules"
        verb = ("is", "are") if true.claim.is_proven else ("appears to be", "appear to be")
        lead = f"{who} {verb[len(exact) > 1]} down to rounding"
    elif abs(known[best].error) > true.size / 2:
        has = "has" if true.claim.is_proven else "appears to have"
        cause = "rounding spoils the values of $f$" if race.is_spoilt else "the nodes miss what matters in $f$"
        return f"With {race.cost} evaluations no rule {has} one correct digit: {cause}."
    else:
        lead = f"{RULES[best]} leads, with error {known[best].error_words(2)}"
    return f"At {race.cost} evaluations {lead}. {_verdict(race)}"


def _verdict(race: Race) -> str:
    """How the order of the followed rule compares with theory, and why."""
    name, run = RULES[race.rule], race.runs[race.rule]
    theory = panel_rule(race.rule).order
    if not np.isfinite(run.errors).any():
        return f"{name} cannot start."
    if run.settles_at == run.evaluations[0]:
        return f"{name} {race.outcomes[race.rule].gives} the integral up to rounding at every cost shown."
    found, bound = f"{name} shows an order of about {run.order_text.removeprefix('about ')}", race.bounds[race.rule]
    if is_flaw(bound):
        return f"{f'{found}, and' if run.has_order else name} has no bound: {bound.reason}"
    if race.rule == "gauss":
        return "Each Gauss node adds two to the degree."
    if not (bound.is_proven or bound.value < math.inf):
        return f"{found}; no bound was found." if run.has_order else f"No bound was found for {name}."
    if bound.is_proven and (run.errors > 1.001 * race.bound_line(race.rule) + 10 * run.floors).any():
        return f"Rounding in the values of $f$ hides the order of {name}."
    if run.has_order and run.is_steady and abs(run.order - theory) < 0.25:
        return f"{found}, as its bound does."
    if not (run.has_order and run.order < theory) and race.is_same_at_ends(theory - 1):
        return f"{name} beats order {theory}, as ${derivative_symbol(theory - 1)}$ appears to be the same at both ends."
    if run.settles_at and not run.has_order:
        return f"{name} reaches rounding before its order can show."
    return f"At these costs {name} has not settled to its order {theory}."
