"""What the lesson on Romberg's method says."""

import math
from dataclasses import replace

from explorer.lessons.integration import outcome as told
from explorer.lessons.integration.romberg.study import Study
from explorer.model.numerals import counted, show
from explorer.model.scene import LAST, Notice, Value
from explorer.numerics.integration.truth import is_flaw
from explorer.numerics.proof.claim import Claim

TRAPEZOIDS, EXTRAPOLATED = ENTRIES = "trapezoids", "extrapolated"
"""In the legends."""
FIRST_COLUMN = r"R_{k,0} = \frac{R_{k-1,0}}{2} + h \sum_{\mathrm{new}} f(x_i)"
FORMULA = r"R_{k,j} = R_{k,j-1} + \frac{R_{k,j-1} - R_{k-1,j-1}}{4^j - 1}"
NO_SUMS = "The first trapezoid sum has no finite value, and all the other entries build on it."
_RULES = {1: ": Simpson’s rule", 2: ": Boole’s rule"}


def values(found: Study, bound: Claim, k: int, j: int) -> list[Value]:
    """Before the last step they are those of the entry on show."""
    run, (value, true, error), now = found.run, found.outcome.values(*ENTRIES), found.entry(k, j).values()
    estimate = Claim(run.estimate, reason="It is the method’s own: the last change along the diagonal.")
    return [
        replace(value, label=f"$R_{{{len(run.table) - 1},{len(run.table) - 1}}}$", now=replace(now[0], label="Entry")),
        true,
        replace(error, now=now[2]),
        Value.of("estimate", "Estimated error", estimate, digits=3).known_from().giving_away(*ENTRIES),
        told.bound_value("bound", "Bound", bound).known_from(),
        Value("evaluations", "Evaluations", run.evaluations).so_far(2**k + 1),
        Value("table", None, run.table),
        Value("orders", None, found.orders, claim=Claim(found.orders, reason=told.MEASURED)),
    ]


def sentence(found: Study, k: int, j: int) -> str:
    entry, first = found.entry(k, j), found.entry(k, 0)
    if not math.isfinite(entry.value):
        return f"$R_{{{k},{j}}}$ has no value, since the trapezoid sum on {counted(2**k, 'panel')} has none."
    misses = f" It misses by {entry.error_words(2)}." if entry.is_known else ""
    if not k:
        return f"One trapezoid, from the values of $f$ at the two ends, gives {show(entry.value)}.{misses}"
    if not j:
        return f"Halving $h$ takes {counted(2 ** (k - 1), 'new value')} of $f$, and gives {show(entry.value)}.{misses}"
    if (k, j) != found.cells[-1]:
        step = f"Adding 1/{4**j - 1} of the change from $R_{{{k - 1},{j - 1}}}$ to $R_{{{k},{j - 1}}}$"
        return f"{step} cancels any term in $h^{{{2 * j}}}${_RULES.get(j, '')}.{misses}"
    start = f"From {found.run.evaluations} values of $f$"
    if not entry.is_known:
        return f"{start} the table gives {show(entry.value)}. {told.NO_INTEGRAL}"
    if first.is_rounding and entry.is_rounding:
        return f"{start} the trapezoid rule already {first.gives} the integral, up to rounding."
    gain = abs(first.error) / max(abs(entry.error), entry.doubt)
    verdict = "cuts that to" if gain > 10 else "still misses by" if gain > 0.8 else "raises that to"
    return (
        f"{start} the trapezoid rule misses by {first.error_words(2)}. Extrapolation {verdict} {entry.error_words(2)}."
    )


def notices(found: Study, bound: Claim) -> list[Notice]:
    outcome, ending = found.outcome, told.rounding_notices(found.outcome, bound)
    if told.failed_node(found.x, found.y) is None and not math.isfinite(outcome.value):
        ending.append(Notice("error", "The sums overflow; scale $f$ or the interval down."))
    if is_flaw(bound) and outcome.is_known:
        ending.append(
            Notice("info", f"{bound.reason} So the columns need not reach their orders, and no bound follows.")
        )
    if found.is_fooled:
        text = f"The last two diagonal entries differ by {show(found.run.estimate, 2)}, yet the error is"
        ending.append(Notice("warning", f"{text} {outcome.error_words(2)}: an estimate is no bound."))
    return [
        *told.node_notices(found.f, found.x, found.y, found.x[0], found.x[-1], "Trapezoids need it, so move that end"),
        *told.reference_notices(outcome.true),
        *(replace(n, from_step=LAST, gives_away=ENTRIES) for n in ending),
    ]
