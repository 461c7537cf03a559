"""What the race of the rules says."""

import math

import numpy as np

from explorer.lessons.function_checks import limit_notices
from explorer.lessons.integration.outcome import derivative_symbol, reference_notices
from explorer.lessons.integration.quadrature_error.study import Race
from explorer.model.numerals import show
from explorer.model.scene import Notice, Value
from explorer.numerics.integration.composite import RULES, panel_rule

FORMULAS = {
    "midpoint": r"|E| \le \frac{b-a}{24}\,h^2\,\max|f''|",
    "trapezoid": r"|E| \le \frac{b-a}{12}\,h^2\,\max|f''|",
    "simpson": r"|E| \le \frac{b-a}{2880}\,h^4\,\max|f^{(4)}|",
    "three-eighths": r"|E| \le \frac{b-a}{6480}\,h^4\,\max|f^{(4)}|",
    "boole": r"|E| \le \frac{b-a}{1935360}\,h^6\,\max|f^{(6)}|",
    "gauss": r"|E| \le \frac{(p_n, p_n)}{(2n)!} \max|f^{(2n)}|",
}


def values(race: Race) -> list[Value]:
    true, (value, integral, error) = race.true, race.outcomes[race.rule].values()
    text = None if true.status == "sure" else "–"
    return [
        integral,
        Value("reference_error", "Its own error, about", true.error, digits=1, text=text),
        value,
        error,
        Value("reference_status", None, true.status),
        Value("errors", None, {name: abs(outcome.error) for name, outcome in race.outcomes.items()}),
        Value("bounds", None, race.bounds),
        Value("orders", None, {name: run.order if run.has_order else None for name, run in race.runs.items()}),
    ]


def notices(race: Race) -> list[Notice]:
    found = reference_notices(race.true) + limit_notices(race.f, race.nodes.x)
    out = ", ".join(RULES[name] for name, made in race.entries.items() if not math.isfinite(made.value))
    if race.true.status == "sure" and out:
        found.append(Notice("warning", f"Out of the race, as $f$ has no finite value at a node: {out}."))
    return found


def sentence(race: Race) -> str:
    true = race.true
    if true.status == "divergent":
        return "The integral diverges. A rule may still return a number, but that number is not its value."
    if true.status != "sure":
        return "There is no sure value of the integral, so the picture shows the rules’ values, and no errors."
    known = {name: outcome for name, outcome in race.outcomes.items() if outcome.is_known}
    if not known:
        return f"With {race.cost} evaluations, no rule has a finite value."
    best = min(known, key=lambda name: abs(known[name].error))
    if exact := [RULES[name] for name, outcome in known.items() if outcome.is_rounding]:
        who = " and ".join(exact) if len(exact) < 3 else f"{len(exact)} rules"
        lead = f"{who} {'is' if len(exact) == 1 else 'are'} down to rounding"
    elif abs(known[best].error) > true.size / 2:
        return f"With {race.cost} evaluations no rule has one correct digit: the nodes miss what matters in $f$."
    else:
        lead = f"{RULES[best]} leads, with error {known[best].error_text(2)}"
    return f"At {race.cost} evaluations {lead}. {_verdict(race)}"


def _verdict(race: Race) -> str:
    """How the order of the followed rule compares with theory, and why."""
    name, run = RULES[race.rule], race.runs[race.rule]
    theory = 6 if race.rule == "gauss" else panel_rule(race.rule).order
    if not np.isfinite(run.errors).any():
        return f"{name} cannot start."
    if run.settles_at == run.evaluations[0]:
        return f"{name} is exact for this $f$."
    found = f"{name} shows order {run.order_text}"
    if rough := race.first_rough_derivative(theory):
        k, place = rough
        cause = f"${derivative_symbol(k)}$ is not continuous"
        if place is not None:
            cause = f"the formula gives no derivatives at $x$ = {show(place)}"
        return f"{found}, and has no bound: {cause}." if run.has_order else f"{name} has no bound: {cause}."
    if run.breaks_bound:
        return f"{name} has no bound: sampling misses the largest derivative of this $f$."
    if race.rule == "gauss":
        return "Each Gauss node adds two to the degree."
    if run.has_order and run.is_steady and abs(run.order - theory) < 0.25:
        return f"{found}, as its bound does."
    if not (run.has_order and run.order < theory) and race.is_same_at_ends(theory - 1):
        return f"{name} beats order {theory}, as ${derivative_symbol(theory - 1)}$ is the same at both ends."
    if run.settles_at and not run.has_order:
        return f"{name} reaches rounding before its order can show."
    return f"{name} has not settled to its order {theory}: the panels are still too wide."
