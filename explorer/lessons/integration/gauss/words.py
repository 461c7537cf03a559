"""What the Gauss lesson says."""

from dataclasses import replace

import numpy as np

from explorer.lessons.function_checks import limit_notices
from explorer.lessons.integration.gauss.study import Trial
from explorer.lessons.integration.outcome import Outcome, failed_node, lacks_value, reference_notices
from explorer.model.numerals import counted, show
from explorer.model.rounded import equal_to, is_rounded
from explorer.model.scene import Notice, Value
from explorer.numerics.formula import Formula
from explorer.numerics.proof.claim import Claim

_RULE = r"\int \omega f\,dx \approx \sum_{i=1}^{n} w_i f(x_i)"
INTERPOLANTS = "$q$", r"$\omega q$"
"""The legend entry that hides the rule's value, without a weight and with one."""
OMEGAS = {"hermite": "e^{-x^2}", "laguerre": "e^{-x}"}
FORMULAS = {
    "roots": _RULE,
    "integral": _RULE,
    "working": _RULE,
    "recurrence": r"p_j = (x - \delta_j)\,p_{j-1} - \gamma_j^2\,p_{j-2}",
    "matrix": r"p_n(x) = \det(xI - J_n)",
}


def values(trial: Trial, outcome: Outcome, shows_f: bool = True) -> list[Value]:
    tested = Claim(trial.degree, reason="It is tested in double precision.")
    are_few = len(trial.x) <= 2
    found = [
        Value("degree", "Exact to degree", trial.degree, claim=None if trial.is_gauss else tested),
        *(value if shows_f else replace(value, label=None) for value in outcome.values(*INTERPOLANTS)),
        Value("nodes", "Nodes" if are_few else None, trial.x, digits=5),
        Value("weights", "Weights" if are_few else None, trial.w, digits=5),
        Value("delta", None, trial.delta),
        Value("gamma_squared", None, trial.gamma**2),
        Value("error_constant", None, trial.error_constant),
    ]
    return [value.known_from() for value in found]


def method(trial: Trial, family: str) -> str:
    count = counted(len(trial.x), "node")
    if trial.is_gauss:
        return f"Gauss{f'–{family}' * bool(family)} rule on {count}"
    listed = ", ".join(show(x, 4) for x in trial.x[:20].tolist())
    return f"{count} chosen freely" + f": {listed}" * (len(listed) <= 45)


def notices(f: Formula, trial: Trial, outcome: Outcome) -> list[Notice]:
    found = reference_notices(outcome.true) + limit_notices(f, trial.x)
    if (place := failed_node(trial.x, f(trial.x))) is not None:
        found.append(Notice("error", f"$f$ {lacks_value(f, place)} at the node $x$ {equal_to(place)}."))
    if trial.degree < len(trial.x) - 1:
        found.append(Notice("warning", "With these nodes, rounding spoils the solution of $Pw = g$."))
    return found


def roots_sentence(trial: Trial, outcome: Outcome) -> str:
    return f"{_exactness_sentence(trial)} {_effect_sentence(outcome)}".rstrip()


def _exactness_sentence(trial: Trial) -> str:
    n = len(trial.x)
    if trial.degree == 2 * n - 1:
        nodes = "One node at the root" if n == 1 else f"{n} nodes at the roots"
        limit = "" if trial.is_gauss else ", up to rounding"
        return f"{nodes} of $p_{{{n}}}$ {'is' if n == 1 else 'are'} exact to degree {2 * n - 1}{limit}."
    if trial.degree < 0:
        return "With these nodes, the computed weights do not even integrate a constant."
    if trial.is_gauss or trial.degree < n - 1:
        return f"The computed weights are exact only to degree {trial.degree}, not {2 * n - 1}."
    return f"Off the roots, the best weights reach only degree {trial.degree}, not {2 * n - 1}."


def _same_integral(outcome: Outcome) -> str:
    return f"$f$ and its interpolant $q$ {'have' if outcome.claim.is_proven else 'appear to have'} the same integral"


def _effect_sentence(outcome: Outcome) -> str:
    if not outcome.is_known:
        return ""
    if outcome.is_rounding:
        return f"Up to rounding, {_same_integral(outcome)}."
    return f"On this $f$ the error is {outcome.error_words()}."


def integral_sentence(trial: Trial, outcome: Outcome) -> str:
    start = f"With {counted(len(trial.x), 'node')}, the rule"
    if not np.isfinite(outcome.value):
        return f"{start} has no finite value."
    if not outcome.is_known:
        return f"{start} gives {show(outcome.value)}, but there is no value of the integral to compare it with."
    if outcome.is_rounding:
        return (
            f"{start} {'is' if outcome.claim.is_proven else 'appears'} exact up to rounding: {_same_integral(outcome)}."
        )
    return f"{start} integrates the interpolant $q$ in place of $f$, and misses by {outcome.error_words()}."


def map_sentence(trial: Trial) -> str:
    centre, scale = show(trial.weight.centre), show(trial.weight.scale)
    sign = "≈" if is_rounded(centre, trial.weight.centre) or is_rounded(scale, trial.weight.scale) else "="
    weights = (
        rf"become $w_i$ {equal_to(trial.weight.scale)} $\hat w_i$"
        if trial.weight.kind == "legendre"
        else "stay as they are"
    )
    nodes = rf"The nodes $\hat z_i$ in [−1, 1] are carried to $x_i$ {sign} {centre} + {scale} $\hat z_i$"
    return f"{nodes}, and the weights {weights}."


def recurrence_sentence(trial: Trial, j: int) -> str:
    if j == 0:
        return "The recurrence starts from $p_0 = 1$. Each step multiplies by $x$, and removes what is not orthogonal."
    if j == 1:
        return rf"$p_1$ has its root at the weight’s centre of mass, $\delta_1$ {equal_to(trial.delta[0])}."
    return (
        f"$p_{{{j}}}$ needs only the two polynomials before it, yet is orthogonal to all of lower degree. "
        f"Its {j} roots interlace those of $p_{{{j - 1}}}$."
    )


def matrix_sentence(trial: Trial) -> str:
    n = len(trial.x)
    if not trial.is_gauss:
        return _exactness_sentence(trial)
    return (
        rf"$J_{{{n}}}$ has the $\delta_j$ on its diagonal and the $\gamma_j$ beside it. "
        f"Its eigenvalues are the roots of $p_{{{n}}}$, and so the nodes."
    )
