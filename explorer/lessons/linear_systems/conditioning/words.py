"""What the lesson says about a perturbed system."""

import math
from collections.abc import Sequence
from fractions import Fraction

from explorer.lessons.linear_systems.conditioning.study import Digits, Lemma, Study, inverse_of
from explorer.lessons.linear_systems.vector_pictures import indexed
from explorer.lessons.system_run import double_if_possible, uncut
from explorer.model.marks import Role
from explorer.model.numerals import decimal
from explorer.model.scene import Notice, Value
from explorer.numerics.arithmetic import Arithmetic, to_float
from explorer.numerics.linear_systems.reference import is_quick_exactly

_EXACT_A = r"\frac{\|\Delta x\|}{\|x\|} \le \kappa(A) \frac{\|\Delta b\|}{\|b\|}"
_BOTH = (
    r"\frac{\|\Delta x\|}{\|x\|} \le \frac{\kappa}{1 - \|A^{-1}\| \|\Delta A\|}"
    r"\left(\frac{\|\Delta A\|}{\|A\|} + \frac{\|\Delta b\|}{\|b\|}\right)"
)
_RESIDUAL = r"\frac{\|\tilde x - x\|}{\|x\|} \le \kappa(A) \frac{\|b - A\tilde x\|}{\|b\|}"
LEMMA = r"\|(I + B)^{-1}\| \le \frac{1}{1 - \|B\|}"
RULE_OF_THUMB = r"\kappa = 10^{\alpha}: \quad m - \alpha - 1 \text{ digits remain}"
INVERSE_NORM = r"$\|(I + B)^{-1}\|$"


def formula(study: Study, view: str) -> str:
    return _RESIDUAL if view == "residual" else _BOTH if study.changes_A or view == "bounds" else _EXACT_A


def _unpadded(value: Fraction, digits: int) -> str:
    """With more digits where zeros would stand in for them: 40002, not 40000."""
    return decimal(value, max(digits, len(str(round(value)))) if value < 10**5 else digits)


def _percent(share: Fraction) -> str:
    return decimal(100 * share, 3) + "%"


def of_change(study: Study, is_residual: bool) -> str:
    if study.kappa is None or study.x is None:
        if inverse_of(study.A).is_exact:
            return "$A$ is singular, so $\\kappa$ = ∞: there is no single solution to perturb."
        return "$A$ is singular, or too close to it for its condition number to be found at this size."
    if study.dx is None:
        if is_quick_exactly(study.perturbed_A):
            return r"$A + \Delta A$ is singular: the perturbed system has no single solution."
        return r"$A + \Delta A$ is singular, or too close to it for a solution to be found at this size."
    if study.error is None or study.change_of_b is None or study.residual is None:
        return "With $b$ = 0 the solution is 0, and a relative error has no meaning."
    change, error = study.change_of_b + study.change_of_A, _percent(study.error)
    kappa = f"$\\kappa$ {'≈' if study.kappa.is_estimate else '='} {_unpadded(study.kappa.value, 3)}"
    if not change:
        return f"Nothing is perturbed yet. A change of $b$ can grow by a factor of up to {kappa}."
    if is_residual:
        missed = f"$\\tilde x$ misses the equations by {_percent(study.residual)} and the solution by {error}."
        return f"{missed} The ratio can reach {kappa}."
    if not study.changes_A:
        factor = decimal(study.error / change, 3)
        moved = f"A change of {_percent(change)} in $b$ moves $x$ by {error}"
        return f"{moved}: a factor of {factor}, where {kappa} is the limit."
    moved = (
        f"Changes of {_percent(study.change_of_A)} in $A$ and {_percent(study.change_of_b)} in $b$ move $x$ by {error}"
    )
    return f"{moved}; " + (
        "no bound applies." if study.bound is None else f"the worst case is at most {_percent(study.bound)}."
    )


def of_lemma(lemma: Lemma) -> str:
    size, norm = lemma.size, lemma.inverse_norm
    sign = "≈" if size.is_estimate or (norm and norm.is_estimate) else "="
    given = rf"$\|B\|$ {sign} {decimal(size.value, 3)}"
    if not size.value:
        return r"With no $\Delta A$, $I + B$ is the identity. Drag the circle to the right, or change $\Delta A$."
    if norm is None:
        return rf"{given}, and $I + B$ is singular, like $A + \Delta A$. No $\|B\|$ below 1 can do that."
    if lemma.bound is None:
        return f"{given}, so the lemma promises nothing. This $I + B$ happens to be invertible."
    found = f"{INVERSE_NORM} {sign} {decimal(norm.value, 3)} is at most {decimal(lemma.bound, 3)}"
    return f"{given} is below 1, so $I + B$ is invertible, and {found}."


def of_digits(study: Study, digits: Digits, arithmetic: Arithmetic) -> str:
    assert study.kappa is not None
    if arithmetic.is_exact:
        return "Exact fractions lose no digit, whatever the condition number: it only magnifies errors."
    if digits.x is None:
        return f"In {arithmetic.title} the elimination breaks down, although $A$ is invertible."
    return (
        f"For $n$ = {len(study.A)}, $\\kappa$ = {_unpadded(study.kappa.value, 2)}. Of $m$ = {arithmetic.digits} digits "
        f"the rule trusts {digits.trusted:.1f}, and {digits.correct:.1f} are right."
    ) + " The rule ignores growth and underflow." * (digits.correct < digits.trusted - 1)


def lemma_values(lemma: Lemma) -> list[Value]:
    norm = to_float(lemma.inverse_norm.value) if lemma.inverse_norm else None
    return [
        Value("size_of_B", r"$\|B\|$", to_float(lemma.size.value), digits=3),
        Value("inverse_norm", INVERSE_NORM, norm, Role.APPROXIMATION, digits=3),
        Value("inverse_bound", "Its bound", None if lemma.bound is None else to_float(lemma.bound), digits=3),
    ]


def digit_values(digits: Digits) -> list[Value]:
    return [
        Value("digits", "Correct digits", digits.correct, Role.RIVAL, text=f"{digits.correct:.1f}"),
        Value("trusted_digits", "By the rule of thumb", digits.trusted, text=f"{digits.trusted:.1f}"),
        Value("computed", None, digits.x),
    ]


def _condition(study: Study) -> Value:
    kappa, is_exact, label = study.kappa, inverse_of(study.A).is_exact, "Condition " + indexed(r"\kappa", study.p)
    if kappa is None:
        return Value("condition", label, math.inf if is_exact else None)
    is_rough = kappa.is_estimate or (not is_exact and kappa.value > 1e11)
    text = "≈ " + decimal(kappa.value, 2) if is_rough else _unpadded(kappa.value, 4)
    return Value("condition", label + ", estimated" * kappa.is_estimate, double_if_possible(kappa.value), text=text)


def values(study: Study, view: str, shows_error: bool, of_view: Sequence[Value]) -> list[Value]:
    def share(name: str, label: str, value: Fraction | None, applies: bool = True, role: Role = Role.EXACT) -> Value:
        return Value(name, label if shows_error and applies else None, double_if_possible(value), role, digits=3)

    data = (study.A, study.given_b, study.given_db, study.dA)
    return [
        _condition(study),
        share("change_of_b", r"$\|\Delta b\| / \|b\|$", study.change_of_b, view != "residual"),
        share("change_of_A", r"$\|\Delta A\| / \|A\|$", study.change_of_A if study.kappa else None, study.changes_A),
        share("residual", "Relative residual", study.residual, view == "residual"),
        share("error", "Relative error of $x$", study.error, role=Role.ERROR),
        share("bound", "Its bound", study.bound),
        *of_view,
        *uncut([Value("x", None, study.x), Value("dx", None, study.dx)], *data),
        Value("estimated", None, study.kappa is not None and study.kappa.is_estimate),
    ]


def notices(study: Study, view: str, shows_error: bool) -> list[Notice]:
    kappa, said = study.kappa, []
    if kappa and kappa.is_estimate:
        text = "For this $p$ the matrix norms are only estimated. The bounds use upper limits for them, and so hold."
        said.append(Notice("info", text))
    if kappa and shows_error and kappa.upper * study.change_of_A >= 1:
        product = "up to " * kappa.is_estimate + decimal(kappa.upper * study.change_of_A, 3)
        text = rf"Theorem 3.8 needs $\|A^{{-1}}\|\,\|\Delta A\| < 1$, and here that is {product}."
        said.append(Notice("warning", text))
    if kappa and not study.A.is_rational and kappa.value > 1e40:
        said.append(Notice("warning", "Irrational entries are cut to 50 digits, so $A$ may well be singular."))
    if view == "lemma" and shows_error:
        said.append(Notice("info", "Lemma 3.1 is drawn only for an invertible $A$ of up to 12×12 short entries."))
    return said
