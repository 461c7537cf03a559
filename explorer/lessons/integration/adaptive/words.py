"""What the lesson on adaptive Simpson says."""

import math
from dataclasses import replace

import numpy as np

from explorer.lessons.function_checks import limit_notices
from explorer.lessons.integration.adaptive.study import History
from explorer.lessons.integration.outcome import Outcome, lacks_value, reference_notices
from explorer.model.numerals import counted, show
from explorer.model.rounded import equal_to
from explorer.model.scene import LAST, Notice, Value
from explorer.numerics.integration.adaptive import MOST_EVALUATIONS
from explorer.numerics.proof.claim import Claim

ACCEPTED, ESTIMATED, TRUE, EQUAL = ENTRIES = "accepted", "estimated", "≈ true", "equal panels"
"""In the legends."""
_SECRETS = {
    "value": (ACCEPTED, TRUE),
    "error": (ACCEPTED, TRUE),
    "estimate": (ESTIMATED,),
    "evaluations": (ACCEPTED,),
}
FORMULA = r"\frac{|S_2 - S_1|}{15} \le \mathrm{tol}\,\frac{h}{b-a}"


def values(history: History, step: int) -> list[Value]:
    """Before the last step they are those of the panels on show."""
    found = history.values
    if step < len(history.run.splits):
        shown = history.on_show(step)
        outcome = replace(history.outcome, value=float(history.parts[shown].sum()))
        now = {value.name: value for value in outcome.values()}
        estimate = float(history.estimates[shown].sum())
        now["estimate"] = Value.of("estimate", "Estimated error", Claim(estimate), digits=3)
        now["evaluations"] = Value("evaluations", "Evaluations", 4 * len(shown) + 1)
        found = [replace(value, now=now.get(value.name)) for value in found]
    return [value.giving_away(*_SECRETS.get(value.name, ())) for value in found]


def step_sentence(history: History, step: int) -> str:
    panel = history.run.panels[history.run.splits[step]]
    digits = int(np.clip(2 - math.log10((panel.x[4] - panel.x[0]) / max(map(abs, panel.x))), 4, 16))
    return (
        f"On [{show(panel.x[0], digits)}, {show(panel.x[4], digits)}] the estimate {show(abs(panel.estimate), 2)} "
        f"exceeds the {show(panel.share, 2)} allowed, so this panel is halved next."
    )


def last_sentence(history: History) -> str:
    run, outcome, estimate = history.run, history.outcome, history.estimate
    cost = counted(run.evaluations, "evaluation")
    if run.status == "undefined":
        return f"The method stops after {cost}, without a value."
    if not outcome.is_known:
        return f"After {cost} the estimated error is {show(estimate, 2)}, but no value of the integral can confirm it."
    start = f"After {cost} the estimated error is {show(estimate, 2)}"
    if history.is_fooled:
        return f"{start} and all panels pass, but the true error is {outcome.error_words(2)}."
    sentence = f"{start} and the true one {outcome.error_words(2)}."
    rival = Outcome(history.equal_panels[1][-1], outcome.true, outcome.floor)
    if run.splits and rival.is_known:
        sentence += f" At that cost, equal panels miss by {rival.error_words(2)}."
    return sentence


def notices(history: History) -> list[Notice]:
    limits = limit_notices(history.f, history.x[history.final])
    ending = [replace(notice, from_step=LAST, gives_away=(ACCEPTED, TRUE)) for notice in _on_ending(history)]
    return ending + reference_notices(history.outcome.true) + limits


def _on_ending(history: History) -> list[Notice]:
    final, outcome = history.final, history.outcome
    x, y = history.x[final], history.y[final]
    failing = x[~(history.estimates[final] <= history.shares[final]), 2]
    match history.run.status:
        case "undefined" if np.isfinite(y).all():
            return [Notice("error", "Simpson’s sum overflows; scale $f$ or the interval down.")]
        case "undefined":
            node = float(x[~np.isfinite(y)][0])
            advice = "Move the interval off it, or use an open rule"
            return [Notice("error", f"$f$ {lacks_value(history.f, node)} at the node $x$ {equal_to(node)}. {advice}.")]
        case "too deep":
            return [Notice("warning", f"Near $x$ {equal_to(failing[0])} halving never met the test, and was stopped.")]
        case "too costly":
            return [Notice("warning", f"The tolerance was not met within {show(MOST_EVALUATIONS)} evaluations.")]
    if history.is_fooled:
        return [Notice("warning", _how_fooled(history))]
    if abs(outcome.claim.value) > history.tol and outcome.is_rounding:
        verb = "is" if outcome.claim.is_proven else "appears to be"
        return [Notice("info", f"The tolerance {verb} below what rounding allows.")]
    return []


def _how_fooled(history: History) -> str:
    """A panel is blamed only if its own error is known."""
    errors, verb = history.errors[history.final], "is" if history.outcome.claim.is_proven else "appears to be"
    if not np.isfinite(errors).any():
        return f"The tolerance {verb} missed: an estimate is no bound."
    low, *_, high = history.x[history.final][np.nan_to_num(errors).argmax()]
    where = f"[{show(low)}, {show(high)}]"
    if abs(history.outcome.error) < 10 * history.tol:
        return f"The tolerance {verb} missed: an estimate is no bound, least of all on {where}."
    return f"The method {verb} fooled: five samples on {where} miss what $f$ does between them."
