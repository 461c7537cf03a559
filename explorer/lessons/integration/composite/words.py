"""What the lesson on composite rules says."""

import math

import numpy as np

from explorer.lessons.integration.composite.study import Study
from explorer.lessons.integration.outcome import bound_value, derivative_symbol, node_notices, reference_notices
from explorer.model.numerals import counted, fixed, show
from explorer.model.scene import Notice, Value
from explorer.numerics.integration.composite import PanelRule
from explorer.numerics.integration.composite_error import PANEL_COUNTS, Refinement

_SUMS = {
    "midpoint": r"\sum_{j=1}^m h_j\, f(x_{j+1/2})",
    "trapezoid": r"\sum_{j=1}^m \frac{h_j}{2}\,(f_j + f_{j+1})",
    "simpson": r"\sum_{j=1}^m \frac{h_j}{6}\,(f_j + 4f_{j+1/2} + f_{j+1})",
}
_GENERAL_SUM = r"\sum_{j=1}^m \sum_{i=1}^n w_{ji}\, f(x_{ji})"
_CLOSE = 0.25
"""A measured order within this of the rule's agrees with it."""


def values(run: Study) -> list[Value]:
    return [
        *run.outcome.values(),
        Value("evaluations", "Evaluations", run.result.evaluations),
        Value("order", "Measured order", run.sweep.order, text=order_text(run.sweep)),
        bound_value("bound", "Bound", run.bound),
        Value("theoretical_order", None, run.rule.order),
        Value("rounding_floor", None, run.outcome.floor),
        Value("ends", None, run.ends),
    ]


def notices(run: Study) -> list[Notice]:
    return node_notices(run.f, run.result.x, run.result.y, run.a, run.b) + reference_notices(run.outcome.true)


def sum_formula(name: str) -> str:
    return r"\int_a^b f\,dx \approx " + _SUMS.get(name, _GENERAL_SUM)


def bound_formula(rule: PanelRule) -> str:
    size, p = 1 / abs(rule.constant), rule.order
    factor = rf"\frac{{b-a}}{{{size}}}" if size.denominator == 1 and size < 10**7 else r"C\,(b-a)"
    return rf"|E| \le {factor}\,h^{{{p}}}\,\max|{derivative_symbol(p)}|"


def failure_sentence(run: Study) -> str:
    return (
        "" if run.failed is None else f"The rule needs $f$ at $x$ = {show(run.failed)}, where it has no finite value."
    )


def error_sentence(run: Study, has_own_ends: bool) -> str:
    panels, outcome, bound = counted(run.m, "panel"), run.outcome, run.bound
    if not outcome.is_known:
        return f"On {panels} the sum is {show(outcome.value)}, but its error cannot be measured."
    if outcome.is_rounding:
        return f"On {panels} the rule gives the integral, up to rounding."
    miss = f"On {panels} the rule misses the integral by {outcome.error_text()}."
    if has_own_ends and (rival := run.on_equal_panels()).is_known:
        verdict = "give it up to rounding" if rival.is_rounding else f"miss it by {rival.error_text()}"
        return f"{miss} Equal panels {verdict}."
    if bound == math.inf:
        return f"{miss} No bound follows from ${derivative_symbol(run.rule.order)}$."
    return f"{miss} The bound allows {show(bound, 3)}."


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
            return "The rule gives this integral up to rounding for each $h$ shown, so there is no order to measure."
        if above[-1] + 1 < len(PANEL_COUNTS) and np.isfinite(sweep.errors).all():
            return (
                f"With {PANEL_COUNTS[above[-1] + 1]} panels only rounding is left, too soon to measure the order {p}."
            )
        return f"Too few errors stand clear of rounding to measure the order {p}."
    measured = f"The measured order is {order_text(sweep)}"
    if abs(order - p) <= _CLOSE:
        return f"{measured}, and theory gives {p}: halving $h$ divides the error by about {show(2**p)}."
    if run.derivative == math.inf:
        return (
            f"{measured}, not {p}: the theory needs a continuous ${derivative_symbol(p)}$, and this $f$ is too rough."
        )
    if order > p and run.has_equal_end_slopes():
        lead = measured if sweep.is_steady else f"The slope steepens to about {order:.0f}"
        return (
            f"{lead}, above {p}: ${derivative_symbol(p - 1)}$ is the same at both ends, "
            f"so the $h^{{{p}}}$ terms of the panels cancel."
        )
    if np.isnan(sweep.slopes[-1]):
        return f"{measured}, not {p}: the error reaches rounding before its slope has settled."
    return f"{measured}, not {p}: even {show(PANEL_COUNTS[-1])} panels are too wide for the slope to settle."


def order_text(sweep: Refinement) -> str:
    if (order := sweep.order) is None:
        return "–"
    return fixed(order, 2) if sweep.is_steady else f"about {fixed(order, 1)}"
