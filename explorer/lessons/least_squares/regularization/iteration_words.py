"""What the regularization lesson says about the iterates of CGLS."""

import math
from dataclasses import replace

from explorer.lessons.least_squares.regularization.iteration_study import Iteration
from explorer.lessons.least_squares.regularization.words import NEARLY_BEST, RULES, TRUTH, data_values
from explorer.model.marks import Role
from explorer.model.numerals import counted, show
from explorer.model.rounded import equal_to
from explorer.model.scene import LAST, Notice, Value
from explorer.numerics.least_squares.cgls import MOST_ITERATIONS
from explorer.numerics.least_squares.regularization import norm

ITERATE = "$x_k$"
"""A legend entry."""
FORMULA = r"x_k \;\mathrm{minimizes}\; \|Ax - b\| \;\mathrm{in\;span}\{A^Tb, \ldots, (A^TA)^{\lit{k}-1}A^Tb\}"
QUESTION = "The residual falls with each step. Will the error?"
_RECOVERED = 1e-9


def sentence(run: Iteration, k: int) -> str:
    after, exact = f"After {counted(k, 'step')}", run.known.measured.exact
    if k == 0:
        return "CGLS starts from $x_0$ = 0, whose residual is all of $b$."
    if run.errors is None or exact is None:
        return f"{after} the solution has norm {show(run.norms[k], 3)} and a residual of {_residual(run, k)}."
    error, best = run.errors[k], int(run.errors.argmin())
    if error <= _RECOVERED * norm(exact):
        return f"{after} the true $x$ is recovered, with an error of about {show(error, 1)}."
    if error <= NEARLY_BEST * run.errors[best]:
        return f"{after} the error is {show(error, 3)}, and no step up to {run.last} does much better."
    if k < best:
        return f"{after} it is too early to stop: the error is {show(error, 3)}, and the residual {_residual(run, k)}."
    cause = "noise has crept in" if run.noise_norms[k] >= (error - run.errors[best]) / 2 else "the best is past"
    least = f"{show(run.errors[best], 3)} at step {best}"
    return f"{after} {cause}: the error has risen from {least} to {show(error, 3)}."


def _residual(run: Iteration, k: int) -> str:
    residual = run.found.residual_norms[k]
    return "about 0" if 0 < residual < run.known.data.rounding else show(residual, 3)


def values(run: Iteration, k: int, now: int) -> list[Value]:
    results = [replace(value, now=so_far) for value, so_far in zip(_results(run, k), _results(run, now), strict=True)]
    return [
        *results,
        *(_stop_value(run, rule) for rule in RULES if rule != "gcv"),
        *(Value(f"lam_{rule}", None, None) for rule in RULES),
        *data_values(run.known, run.found.x[k], run.passed[k]),
    ]


def _results(run: Iteration, k: int) -> list[Value]:
    error = None if run.errors is None else float(run.errors[k])
    residual = float(run.found.residual_norms[k])
    return [
        Value("error", None if error is None else "Error", error, Role.ERROR, digits=3, gives_away=(ITERATE, TRUTH)),
        Value("solution_norm", r"$\|x_k\|$" if error is None else None, run.norms[k], digits=3, gives_away=ITERATE),
        Value("residual_norm", "Residual", residual, text=_residual(run, k), gives_away=ITERATE),
    ]


def _stop_value(run: Iteration, rule: str) -> Value:
    look, k = RULES[rule], run.stops.get(rule)
    none = "None" if run.found.is_finished else f"None up to {run.last}"
    missing = "Needs δ" if rule == "morozov" and run.known.delta is None else none
    label = None if rule == "best" and run.errors is None else look.title
    text = missing if k is None else f"$k$ = {k}"
    value = Value(f"iterations_{rule}", label, k, look.role, text=text, from_step=LAST)
    return value.giving_away(*[TRUTH] * (rule == "best"))


def notices(run: Iteration, wanted: int, view: str) -> list[Notice]:
    k, found, delta = min(wanted, run.last), [], run.known.delta
    if not math.isfinite(run.norms[k]):
        found.append(Notice("warning", "The solution overflows. Take fewer steps, or rescale the data."))
    if wanted > run.last:
        text = f"CGLS ends after {counted(k, 'step')}: only rounding is left of $A^T(b - Ax)$."
        found.append(Notice("info", text, from_step=LAST))
    elif run.found.skewed_from is not None and k > run.found.skewed_from:
        text = f"From about step {run.found.skewed_from}, rounding slows CGLS, and the iterates vary with the machine."
        found.append(Notice("info", text, from_step=LAST))
    if delta is not None and "morozov" not in run.stops and view == "rules":
        more = "" if run.found.is_finished or run.last == MOST_ITERATIONS else " Ask for more to look further."
        text = rf"The residual stays above $\delta$ {equal_to(delta, 4)} for {counted(run.last, 'step')}.{more}"
        found.append(Notice("info", text, from_step=LAST))
    if view == "rules":
        found.append(Notice("info", "GCV is left out: it needs an $x$ that is linear in $b$, and $x_k$ is not."))
    return found
