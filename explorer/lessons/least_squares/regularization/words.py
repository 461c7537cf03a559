"""What the regularization lesson says about the λ on show, and about rules that give none."""

import math
from typing import Literal, NamedTuple

from explorer.lessons.least_squares.rank_and_condition import rank_values
from explorer.lessons.least_squares.regularization.study import Study
from explorer.model.marks import Role
from explorer.model.numerals import counted, show
from explorer.model.rounded import equal_to
from explorer.model.scene import Notice, Value
from explorer.numerics.arrays import Floats
from explorer.numerics.least_squares.parameter_choice import SMALLEST, Missing
from explorer.numerics.least_squares.regularization import Solution, norm, rounding_error


class Look(NamedTuple):
    title: str
    role: Role
    shape: Literal["square", "triangle", "diamond", "star"]


RULES = {
    "corner": Look("Corner", Role.RIVAL, "square"),
    "morozov": Look("Morozov", Role.THIRD, "diamond"),
    "gcv": Look("GCV", Role.FOURTH, "triangle"),
    "best": Look("Best", Role.EXACT, "star"),
}
SOLUTION, TRUTH = r"$x_\lambda$", "true $x$"
"""Legend entries."""
_TIKHONOV = r"x_\lambda = \sum_i \lit{\frac{\sigma_i^2}{\sigma_i^2 + \lambda}} \frac{u_i^T b}{\sigma_i} v_i"
_TRUNCATED = r"x_\lambda = \sum_{\lit{\sigma_i^2 \geq \lambda}} \frac{u_i^T b}{\sigma_i} v_i"
_GCV = r"G(\lambda) = \frac{\|Ax_\lambda - b\|^2}{(m - \sum \varphi_i)^2}"
NEARLY_BEST = 1.2
_FAR_FROM_BEST = 20
_SHOWN_PRECISION = 1e-3
_BAD_DELTA = (Missing.DELTA_TOO_SMALL, Missing.DELTA_TOO_LARGE)
_REASONS = {
    Missing.ZERO_SOLUTION: (
        r"No corner and no such $\lambda$ by any rule: to within rounding $A^T b = 0$, so $x_\lambda$ is always 0."
    ),
    Missing.OUT_OF_RANGE: r"The rules would need a $\lambda$ or an $x$ beyond the range of doubles. Rescale the data.",
    Missing.NO_CORNER: "No corner: no sharp bend was found between a steep leg of the L-curve and a flat one.",
    Missing.LEAST_AT_ZERO: r"GCV has no minimum: $G$ appears least as $\lambda \to 0$.",
    Missing.LEAST_AT_INFINITY: r"{rule} has no finite $\lambda$: it favours $x = 0$.",
    Missing.CONSTANT: r"{rule} gives no $\lambda$: it rates them all alike.",
    Missing.DELTA_TOO_SMALL: (
        r"No such $\lambda$ for Morozov: $\delta$ {delta} is below the least-squares residual {least}."
    ),
    Missing.DELTA_TOO_LARGE: (
        r"No such $\lambda$ for Morozov: $\delta$ {delta} is not below $\|b\|$ {is_most}, the residual of $x = 0$."
    ),
}
_GENERAL_REASONS = _REASONS | {
    Missing.ZERO_SOLUTION: r"No rule gives a $\lambda$: an $x$ with $Lx = 0$ fits best already, to within rounding.",
    Missing.LEAST_AT_INFINITY: r"{rule} has no finite $\lambda$: it favours $Lx = 0$.",
    Missing.DELTA_TOO_LARGE: (
        r"No such $\lambda$ for Morozov: $\delta$ {delta} is not below {most}, the least residual with $Lx = 0$."
    ),
}


def sentence(known: Study, lam: float, now: Solution) -> str:
    subject, exact = rf"$\lambda$ {equal_to(lam, 3)}", known.measured.exact
    if known.is_truncated:
        subject = f"Keeping {int(now.passed.sum())} of {counted(known.data.svd.rank, 'term')}"
    if exact is None or "best" not in known.errors:
        return f"{subject} gives a solution of norm {_size(lam, now)} and a residual of {_residual(lam, now)}."
    error, best = float(now.error(exact)), known.marked["best"]
    if error <= min(10 * _blur(lam, now), _SHOWN_PRECISION * float(norm(exact))):
        return f"{subject} recovers the true $x$ up to rounding: the error is {_error(exact, lam, now)}."
    if error <= NEARLY_BEST * known.errors["best"]:
        verdict = "is about as good as it gets"
    else:
        smoothing, noise = known.error_parts(lam)
        verdict, part = (
            ("lets too much noise through", noise) if lam < best[0] else ("smooths too much away", smoothing)
        )
        if part < (error - known.errors["best"]) / 2:
            verdict = "is not the best"
    return (
        f"{subject} {verdict}: the error is {_error(exact, lam, now)}, and the least found is {_error(exact, *best)}."
    )


def formula(known: Study, view: str) -> str:
    if view == "rules":
        free = known.data.svd.fitted - known.data.svd.rank
        return _GCV.replace("(m - ", f"(m - {free} - ") if free else _GCV
    plain = _TRUNCATED if known.is_truncated else _TIKHONOV
    return plain.replace(r"\sigma", r"\gamma").replace(" = ", r" = x_\infty + ") if known.is_general else plain


def _blur(lam: float, at: Solution) -> float:
    """How far rounding may have moved x."""
    return rounding_error(at, lam) * float(at.size)


def _honest(value: float, doubt: float) -> str:
    """Three digits, or one where rounding leaves the others in doubt."""
    return f"about {show(value, 1)}" if 0 < _SHOWN_PRECISION * value < doubt < math.inf else show(value, 3)


def _error(exact: Floats, lam: float, at: Solution) -> str:
    return _honest(float(at.error(exact)), _blur(lam, at))


def _size(lam: float, at: Solution) -> str:
    return _honest(float(at.size), _blur(lam, at))


def _residual(lam: float, at: Solution) -> str:
    residual, rounding = float(at.residual_norm), at.data.rounding
    if 0 < residual < rounding:
        return "about 0"
    return _honest(residual, rounding + residual * rounding_error(at, lam))


def shown_values(known: Study, lam: float, now: Solution) -> list[Value]:
    exact, size = known.measured.exact, float(now.size)
    if exact is None:
        first = [Value("error", None, None), Value("solution_norm", r"$\|x_\lambda\|$", size, text=_size(lam, now))]
    else:
        error = Value("error", "Error", float(now.error(exact)), Role.ERROR, text=_error(exact, lam, now))
        first = [error, Value("solution_norm", None, size)]
    residual = Value("residual_norm", "Residual", float(now.residual_norm), text=_residual(lam, now))
    if known.is_general:
        first.append(Value("seminorm", known.penalized, float(now.solution_norm), digits=3))
    results = [value.giving_away(SOLUTION, *[TRUTH] * (value.name == "error")) for value in (*first, residual)]
    return [*results, *(_lam_value(known, rule).giving_away(*[TRUTH] * (rule == "best")) for rule in RULES)]


def array_values(known: Study, now: Solution) -> list[Value]:
    general = [Value("generalized_singular_values", None, known.data.sigma)] * known.is_general
    return [*data_values(known, now.x, now.passed), *general]


def data_values(known: Study, x: Floats, passed: Floats) -> list[Value]:
    data, exact = known.data, known.measured.exact
    return [
        Value("x", None, x),
        Value("x_true", None, exact),
        Value("b", None, data.b),
        Value("delta", None, known.delta),
        rank_values(data.svd.of_A.rank, None, (None, None))[0],
        Value("singular_values", None, data.svd.of_A.sigma),
        Value("filter_factors", None, passed),
    ]


def _lam_value(known: Study, rule: str) -> Value:
    look, lam = RULES[rule], known.chosen[rule]
    label = look.title if known.is_truncated else rf"{look.title} $\lambda$"
    if isinstance(lam, Missing):
        words = {"corner": "No corner", "morozov": "No such λ"}.get(rule, "None")
        is_shown = rule != "best" or known.measured.exact is not None
        text = "Needs δ" if lam is Missing.NOT_GIVEN else words
        return Value(f"lam_{rule}", label if is_shown else None, None, look.role, text=text)
    at = known.marked[rule][1]
    if rule == "best":
        doubt = _blur(lam, at) / max(known.errors[rule], SMALLEST)
    else:
        doubt = rounding_error(at, lam) + known.data.rounding / max(float(at.residual_norm), SMALLEST)
    text = f"$k$ = {int(at.passed.sum())}" if known.is_truncated else _honest(lam, lam * min(doubt, 1))
    return Value(f"lam_{rule}", label, lam, look.role, text=text)


def notices(known: Study, lam: float, now: Solution) -> list[Notice]:
    return [*_about_solution(known, lam, now), *_missing_rules(known), *_failed_rules(known)]


def _about_solution(known: Study, lam: float, now: Solution) -> list[Notice]:
    if not math.isfinite(now.size):
        return [Notice("warning", r"The solution overflows. Raise $\lambda$, or rescale the data.")]
    svd = known.data.svd
    # A singular value σ that was cut off would have added up to σ·|uᵀb|/λ to Tikhonov's x.
    is_missed = svd.tolerance * known.data.least_residual > _SHOWN_PRECISION * lam * float(now.solution_norm)
    is_cut = svd.fitted < len(now.x) and (lam**0.5 <= 100 * svd.tolerance or (is_missed and not known.is_truncated))
    is_cut = is_cut or svd.is_ambiguous
    cut = f"$A$ has numerical rank {svd.rank} but {counted(len(now.x), 'column')}" if is_cut else ""
    if is_cut and known.is_general:
        cut = f"Only {svd.fitted} of {counted(len(now.x), 'direction')} of $x$ reach the data"
    if (doubt := rounding_error(now, lam)) > _SHOWN_PRECISION:
        digits = int(max(-math.log10(doubt), 0))
        spoilt = f"all but {counted(digits, 'digit')}" if digits else "every digit"
        return [Notice("warning", rf"{cut + '. ' if cut else ''}Rounding may spoil {spoilt} of this $x_\lambda$.")]
    if svd.is_ambiguous:
        text = f"Singular values up to {show(svd.tolerance, 2)} count as 0, so neither $A$ nor $L$ sees all of $x$."
        return [Notice("info", f"{text} Of the many solutions, this is the shortest.")]
    ending = f"{'generalized ' * known.is_general}singular values up to {show(svd.tolerance, 2)} count as 0"
    least = known.penalized if known.is_general else "norm"
    ending += "" if lam else f", and this is then the solution of least {least}"
    return [Notice("info", f"{cut}; {ending}.")] if cut else []


def _missing_rules(known: Study) -> list[Notice]:
    data = known.data
    reasons = _GENERAL_REASONS if known.is_general else _REASONS
    numbers = {
        "delta": equal_to(known.delta, 4),
        "least": show(data.least_residual, 4),
        "most": show(data.most_residual, 4),
        "is_most": equal_to(data.most_residual, 4),
    }
    found = [
        Notice("warning" if lam in _BAD_DELTA else "info", reasons[lam].format(rule=RULES[rule].title, **numbers))
        for rule, lam in known.chosen.items()
        if isinstance(lam, Missing) and lam in _REASONS
    ]
    return list(dict.fromkeys(found))


def _failed_rules(known: Study) -> list[Notice]:
    least = known.errors.get("best", 0.0)
    if not (least and known.measured.noise and known.measured.noise.b_norm > known.data.rounding):
        return []
    ratios = {
        RULES[rule].title: error / least for rule, error in known.errors.items() if error > _FAR_FROM_BEST * least
    }
    if not ratios:
        return []
    verb = "fails here, with an error" if len(ratios) == 1 else "fail here, with errors"
    times = " and ".join(show(ratio, 2) for ratio in ratios.values())
    return [Notice("warning", f"{' and '.join(ratios)} {verb} {times} times the least.", gives_away=(SOLUTION, TRUTH))]
