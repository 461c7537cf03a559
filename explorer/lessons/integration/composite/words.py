"""What the lesson on composite rules says."""

import math
from dataclasses import replace

import numpy as np

from explorer.lessons.integration.composite.study import Study
from explorer.lessons.integration.outcome import (
    MEASURED,
    bound_value,
    derivative_symbol,
    lacks_value,
    no_bound_sentence,
    node_notices,
    reference_notices,
    rounding_notices,
)
from explorer.lessons.integration.working import bound_factor, bound_working
from explorer.model.certainty import claim_text, in_words, marked_text
from explorer.model.numerals import counted, decimal, fixed, show
from explorer.model.rounded import equal_to
from explorer.model.scene import Notice, Value
from explorer.numerics.integration.composite import PanelRule, subintervals_in
from explorer.numerics.integration.composite_error import PANEL_COUNTS, Refinement
from explorer.numerics.integration.truth import is_flaw
from explorer.numerics.proof.claim import Claim

_SUMS = {
    "midpoint": r"\sum_{j=1}^m h_j\, f(x_{j+1/2})",
    "trapezoid": r"\sum_{j=1}^m \frac{h_j}{2}\,(f_j + f_{j+1})",
    "simpson": r"\sum_{j=1}^m \frac{h_j}{6}\,(f_j + 4f_{j+1/2} + f_{j+1})",
}
_GENERAL_SUM = r"\sum_{j=1}^m \sum_{i=1}^n w_{ji}\, f(x_{ji})"
RULE, ERRORS = "the rule", "equal panels"
"""The legend entries that hide the sum, and its errors for all h."""
_NAMES = {"simpson": "Simpson’s", "boole": "Boole’s", "gauss": "Gauss"}
_CLOSE = 0.25
"""A measured order within this of the rule's agrees with it."""


def rule_name(name: str, n: int = 0) -> str:
    return "composite " + f"{n}-point " * (name == "gauss" and n > 0) + f"{_NAMES.get(name, name)} rule"


def partition(run: Study) -> str:
    if run.width:
        return f"{_panels_text(run, run.m)}, $h$ {equal_to(run.width, 4)}"
    listed = ", ".join(map(show, run.ends[:20].tolist()))
    return f"panels between {listed}" if len(listed) <= 45 else counted(run.m, "unequal panel")


def values(run: Study, shows_order: bool = True) -> list[Value]:
    order = Claim(run.sweep.order, reason=MEASURED)
    return [
        *run.outcome.values(RULE, ERRORS),
        *_needed_values(run),
        Value("panels", None, run.m),
        Value("subintervals", None, run.subintervals),
        Value("spacing", None, run.spacing),
        Value(
            "order",
            "Measured order" if shows_order else None,
            order.value,
            text=order_text(run.sweep),
            claim=order,
            gives_away=(RULE, ERRORS),
        ),
        bound_value("bound", "Bound", run.bound, *bound_entries(run)),
        Value("evaluations", "Evaluations", run.result.evaluations),
        Value("theoretical_order", None, run.rule.order),
        Value("rounding_floor", None, run.outcome.floor),
        Value("ends", None, run.ends),
    ]


def bound_entries(run: Study) -> tuple[str, str]:
    """The legend entry of the bound, once it is proven and until then."""
    text = f"bound, $h^{{{run.rule.order}}}$"
    return text, marked_text(run.largest, text)


def _whole(count: int) -> str:
    return show(count) if count < 10**12 else decimal(count, 4)


def _needed_values(run: Study) -> list[Value]:
    if (needed := run.needed) is None:
        return [Value("panels_needed", None, None), Value("subintervals_needed", None, None)]
    gaps = replace(needed, value=needed.value and needed.value * subintervals_in(run.name))
    return [
        Value("panels_needed", "Panels needed", needed.value, text=needed.value and _whole(needed.value), claim=needed),
        Value.of("subintervals_needed", None, gaps),
    ]


def _panels_text(run: Study, m: int) -> str:
    """With a book's count too, where that differs."""
    k, panels = subintervals_in(run.name), f"{_whole(m)} panel{'s' * (m > 1)}"
    return f"{panels} ({_whole(k * m)} subintervals)" if k > 1 else panels


def tolerance_text(run: Study) -> str:
    if not (run.needed and run.needed.value and run.tol):
        is_too_many = run.largest.enclosure or run.derivative < math.inf
        return run.needed.reason if run.needed and is_too_many else no_bound_sentence(run.bound, run.rule.order)
    p, m = run.rule.order, run.needed.value
    factor, most = bound_factor(run.rule.constant, run.b - run.a, p, run.largest)
    least = marked_text(run.needed, _panels_text(run, m))
    return f"{most}\n\nBound: {factor} / $m^{{{p}}}$ ≤ {decimal(run.tol, 6)}\n\nThe least such $m$: {least}."


def bound_text(run: Study) -> str:
    p = run.rule.order
    if run.width or run.bound.value == math.inf:
        return bound_working(run.rule.constant, run.b - run.a, p, run.largest, run.bound, run.m)
    _, most = bound_factor(run.rule.constant, 1, p, run.largest)
    terms = rf"{show(abs(run.rule.constant))} · $M \sum h_j^{{{p + 1}}}$"
    return f"{most}\n\n$|E|$ ≤ {terms}, which gives {claim_text(run.bound, 4)}"


def notices(run: Study) -> list[Notice]:
    on_nodes = node_notices(run.f, run.result.x, run.result.y, run.a, run.b)
    if run.needed and run.needed.value is None:
        why = tolerance_text(run)
        on_nodes.append(Notice("warning", f"No number of panels can be promised to meet the tolerance. {why}"))
    elif run.tol and run.tol < run.outcome.floor:
        on_nodes.append(Notice("info", "The bound knows nothing of rounding, which may exceed so small a tolerance."))
    return on_nodes + reference_notices(run.outcome.true) + rounding_notices(run.outcome, run.bound)


def sum_formula(name: str) -> str:
    return r"\int_a^b f\,dx \approx " + _SUMS.get(name, _GENERAL_SUM)


def bound_formula(rule: PanelRule) -> str:
    size, p = 1 / abs(rule.constant), rule.order
    factor = rf"\frac{{b-a}}{{{size}}}" if size.denominator == 1 and size < 10**7 else r"C\,(b-a)"
    return rf"|E| \le {factor}\,h^{{{p}}}\,\max|{derivative_symbol(p)}|"


def failure_sentence(run: Study) -> str:
    if (x := run.failed) is None:
        return ""
    return f"The rule needs $f$ at $x$ {equal_to(x)}, where it {lacks_value(run.f, x)}."


def error_sentence(run: Study, has_own_ends: bool) -> str:
    panels, outcome, bound = _panels_text(run, run.m), run.outcome, run.bound
    if not outcome.is_known:
        return f"On {panels} the sum is {show(outcome.value)}, but its error cannot be measured."
    if outcome.is_rounding:
        return f"On {panels} the rule {outcome.gives} the integral, up to rounding."
    miss = f"On {panels} the rule misses the integral by {outcome.error_words()}."
    if has_own_ends and (rival := run.on_equal_panels()).is_known:
        verdict = "give it up to rounding" if rival.is_rounding else f"miss it by {rival.error_words()}"
        return f"{miss} Equal panels {verdict}."
    if bound.value == math.inf:
        return f"{miss} {no_bound_sentence(bound, run.rule.order)}"
    return f"{miss} The bound allows {in_words(bound)}."


def sharing_sentence(run: Study) -> str:
    count, apart = run.result.evaluations, run.result.x.size
    if not run.rule.is_closed:
        return f"No node of an open rule lies at the end of a panel, so none is shared: {counted(count, 'evaluation')}."
    if run.m == 1:
        return f"A single panel shares none of its {count} nodes. Click to split it."
    return (
        f"Where panels meet, one value of $f$ takes both weights: {show(count)} evaluations instead of {show(apart)}."
    )


def order_sentence(run: Study) -> str:
    p, sweep, order = run.rule.order, run.sweep, run.sweep.order
    if np.isnan(sweep.errors).all():
        return f"For a smooth $f$ this rule has order {p}. Here no error can be measured."
    if order is None:
        above = np.flatnonzero(sweep.errors > sweep.floors)
        if not above.size:
            return f"The rule {run.outcome.gives} this integral up to rounding for each $h$ shown: no order to measure."
        if above[-1] + 1 < len(PANEL_COUNTS) and np.isfinite(sweep.errors).all():
            return (
                f"With {PANEL_COUNTS[above[-1] + 1]} panels only rounding is left, too soon to measure the order {p}."
            )
        return f"Too few errors stand clear of rounding to measure the order {p}."
    measured = f"The measured order is about {order_text(sweep).removeprefix('about ')}"
    if abs(order - p) <= _CLOSE and sweep.is_steady and not is_flaw(run.largest):
        ratio = show(2**order, 2 if order < 6.6 else 3)
        return f"{measured}, and theory gives {p}: for small $h$, halving it divides the error by about {ratio}."
    if is_flaw(run.largest):
        return f"{measured}. This $f$ is too rough for the bound of order {p}: {run.largest.reason}"
    if run.largest.is_proven and sweep.exceeds(run.rule, run.derivative):
        return f"{measured}, but rounding in the values of $f$ lifts some errors above the bound of order {p}."
    if order > p and run.has_equal_end_slopes():
        lead = measured if sweep.is_steady else f"The slope steepens to about {order:.0f}"
        return (
            f"{lead}, above {p}: ${derivative_symbol(p - 1)}$ appears to be the same at both ends, "
            f"so the $h^{{{p}}}$ terms of the panels cancel."
        )
    if not run.largest.is_proven:
        return f"{measured}; a smooth $f$ gives {p} once $h$ is small enough."
    if np.isnan(sweep.slopes[-1]):
        return f"{measured}, and theory gives {p}: the error reaches rounding before its slope has settled."
    return f"{measured}, and theory gives {p}: with {show(PANEL_COUNTS[-1])} panels the slope has not yet settled."


def order_text(sweep: Refinement) -> str:
    if (order := sweep.order) is None:
        return "–"
    return fixed(order, 2) if sweep.is_steady else f"about {fixed(order, 1)}"
