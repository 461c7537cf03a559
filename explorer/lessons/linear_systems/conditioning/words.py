"""What the lesson says about a perturbed system."""

from collections.abc import Sequence
from fractions import Fraction

from explorer.lessons import statements
from explorer.lessons.linear_systems import stated
from explorer.lessons.linear_systems.causes import underflows
from explorer.lessons.linear_systems.conditioning import claims
from explorer.lessons.linear_systems.conditioning.study import Digits, Lemma, Study, growth_factor
from explorer.lessons.linear_systems.norm_claims import at_most, bound_text
from explorer.lessons.linear_systems.truth import EXACTLY, UNPROVEN
from explorer.lessons.linear_systems.vector_pictures import indexed
from explorer.lessons.system_run import double_if_possible, uncut
from explorer.model.certainty import in_words
from explorer.model.marks import Role
from explorer.model.numerals import decimal
from explorer.model.scene import Notice, Value
from explorer.numerics.arithmetic import Arithmetic
from explorer.numerics.linear_systems.reference import is_quick_exactly
from explorer.numerics.proof.claim import Claim

_EXACT_A = r"\frac{\|\Delta x\|}{\|x\|} \le \kappa(A) \frac{\|\Delta b\|}{\|b\|}"
_BOTH = (
    r"\frac{\|\Delta x\|}{\|x\|} \le \frac{\kappa}{1 - \|A^{-1}\| \|\Delta A\|}"
    r"\left(\frac{\|\Delta A\|}{\|A\|} + \frac{\|\Delta b\|}{\|b\|}\right)"
)
_RESIDUAL = r"\frac{\|\tilde x - x\|}{\|x\|} \le \kappa(A) \frac{\|b - A\tilde x\|}{\|b\|}"
LEMMA = r"\|(I + B)^{-1}\| \le \frac{1}{1 - \|B\|}"
DEFINITION = r"\kappa(A) = \|A\|\,\|A^{-1}\|"
RULE_OF_THUMB = r"\kappa = 10^{\alpha}: \quad m - \alpha - 1 \text{ digits remain}"
INVERSE_NORM = r"$\|(I + B)^{-1}\|$"
NEEDLE, PERTURBED, MOVE = "from the cloud", "perturbed", r"$\Delta x$"
CHANGES = (NEEDLE, PERTURBED, MOVE)
THEOREMS, TRIALS = ("Theorem 3.7", "Theorem 3.8"), (r"random $\Delta b$", r"with $\Delta A$")
"""The legend entries where only b changes, and where A does too."""
PROMISE, MULTIPLES = "Lemma 3.1", r"multiples of $\Delta A$"
HILBERT, THUMB = "Hilbert matrices", r"rule of thumb $m - \alpha - 1$"


def statement(study: Study, view: str, arithmetic: Arithmetic) -> str:
    norm, system = stated.norm(study.p), stated.system(study.A, study.given_b)
    dA = statements.matrix(study.dA, r"\Delta A") if study.dA is not None and study.changes_A else ""
    if view == "inverse":
        return statements.statement(stated.matrix(study.A), norm)
    if view == "digits":
        return statements.statement(system, "$LU$ with partial pivoting", statements.arithmetic(arithmetic), norm)
    if view == "lemma":
        return statements.statement(stated.matrix(study.A), dA, r"$B = A^{-1}\Delta A$", norm)
    if study.guess is not None:
        return statements.statement(system, statements.matrix(study.guess, r"\tilde x"), norm)
    return statements.statement(system, dA, statements.matrix(study.db, r"\Delta b"), norm)


def changing(name: str, share: Fraction | None) -> str:
    return f"{name} moves" + (f" by {_percent(share)}" if share is not None else "")


def heading(study: Study, view: str) -> str:
    """Cause and effect, in a few words."""
    if study.error is None or study.change_of_b is None or study.residual is None:
        return ""
    error = "about " * (not claims.error(study).is_proven) + _percent(study.error)
    if view == "residual":
        return f"Residual {_percent(study.residual)}, error {error}"
    cause = f"{_percent(study.change_of_b + study.change_of_A)} in {'the data' if study.changes_A else '$b$'}"
    return f"{cause} becomes {error} in $x$"


def of_needle(study: Study) -> str:
    return f"any {_percent(study.change_of_b)} in $b$" if study.change_of_b else ""


def formula(study: Study, view: str) -> str:
    return _RESIDUAL if view == "residual" else _BOTH if study.changes_A or view == "bounds" else _EXACT_A


def _unpadded(value: Fraction, digits: int) -> str:
    """With more digits where zeros would stand in for them: 40002, not 40000."""
    return decimal(value, max(digits, len(str(round(value)))) if value < 10**5 else digits)


def _percent(share: Fraction) -> str:
    return decimal(100 * share, 3) + "%"


def _kappa(study: Study, digits: int) -> str:
    assert study.kappa is not None
    return f"$\\kappa$ {'=' if claims.condition(study).is_proven else '≈'} {_unpadded(study.kappa.value, digits)}"


def _without_inverse(study: Study) -> str:
    rank = claims.rank(study)
    if rank.value == len(study.A):
        verb = "is" if rank.is_proven else "appears to be"
        return f"$A$ {verb} invertible, but too close to singular for its condition number to be found."
    if rank.is_proven:
        return "$A$ is singular, so $\\kappa$ = ∞: there is no single solution to perturb."
    return "$A$ appears to be singular. If so, $\\kappa$ = ∞, and there is no single solution to perturb."


def of_change(study: Study, is_residual: bool) -> str:
    if study.kappa is None:
        return _without_inverse(study)
    if study.x is None:
        return f"With {_kappa(study, 3)}, $A$ is too close to singular for $x$ to be found at this size."
    if study.dx is None:
        if study.is_rational and is_quick_exactly(study.perturbed_A):
            return r"$A + \Delta A$ is singular: the perturbed system has no single solution."
        return r"$A + \Delta A$ appears to be singular, or is too close to it for a solution to be found."
    if study.error is None or study.change_of_b is None or study.residual is None:
        return "With $b$ = 0 the solution is 0, and a relative error has no meaning."
    change, kappa = study.change_of_b + study.change_of_A, _kappa(study, 3)
    error = "about " * (not claims.error(study).is_proven) + _percent(study.error)
    if not change and study.guess is not None:
        return rf"$\tilde x$ {'solves' if study.is_rational else 'appears to solve'} the system: its residual is 0."
    if not change:
        return f"Nothing is perturbed yet. A change of $b$ can grow by a factor of up to {kappa}."
    if is_residual:
        missed = f"$\\tilde x$ misses the equations by {_percent(study.residual)} and the solution by {error}."
        return f"{missed} The ratio can reach {kappa}."
    if not study.changes_A:
        factor = decimal(study.error / change, 3)
        moved = f"A change of {_percent(change)} in $b$ moves $x$ by {error}"
        comparison = "just" if factor == "1" else f"{factor} times"
        return f"{moved}: {comparison} as much. The limit is {kappa}."
    moved = (
        f"Changes of {_percent(study.change_of_A)} in $A$ and {_percent(study.change_of_b)} in $b$ move $x$ by {error}"
    )
    if (bound := claims.bound(study)).value is None:
        return f"{moved}; no bound {'is known to apply' if study.kappa.is_estimate else 'applies'}."
    most = bound_text(100 * Fraction(bound.value), 3)
    return f"{moved}; the worst case {'is' if bound.is_proven else 'appears to be'} at most {most}%."


def of_inverse(study: Study) -> str:
    if study.kappa is None:
        return _without_inverse(study)
    sizes = [in_words(claims.of_size(study, of_inverse), 6) for of_inverse in (False, True)]
    return rf"$\|A\|$ is {sizes[0]} and $\|A^{{-1}}\|$ is {sizes[1]}, so {_kappa(study, 6)}."


def of_lemma(study: Study, lemma: Lemma) -> str:
    size, norm = lemma.size, lemma.inverse_norm
    sign = "≈" if size.is_estimate or (norm and norm.is_estimate) or not study.is_rational else "="
    given = rf"$\|B\|$ {sign} {decimal(size.value, 3)}"
    if not size.value:
        return r"With no $\Delta A$, $I + B$ is the identity. Drag the circle to the right, or change $\Delta A$."
    if norm is None:
        verb = "is" if study.is_rational else "appears to be"
        return rf"{given}, and $I + B$ {verb} singular, like $A + \Delta A$. No $\|B\|$ below 1 can do that."
    if lemma.bound is None and size.is_estimate and size.value < 1:
        return f"{given}, but it may reach 1, so the lemma cannot be used. This $I + B$ happens to be invertible."
    if lemma.bound is None:
        return f"{given}, so the lemma promises nothing. This $I + B$ happens to be invertible."
    found = f"{INVERSE_NORM} {sign} {decimal(norm.value, 3)} is at most {bound_text(lemma.bound, 3)}"
    return f"{given} is below 1, so $I + B$ is invertible, and {found}."


def of_digits(study: Study, digits: Digits, arithmetic: Arithmetic) -> str:
    assert study.kappa is not None
    if arithmetic.is_exact:
        return "Exact fractions lose no digit, whatever the condition number: it only magnifies errors."
    if digits.x is None:
        return f"In {arithmetic.title} the elimination breaks down, although $A$ is invertible."
    sentence = f"With {_kappa(study, 2)}, {digits.correct:.1f} of the $m$ = {arithmetic.digits} digits are right."
    sentence += f" The rule of thumb trusts {digits.trusted:.1f}."
    if (missing := digits.trusted - digits.correct) <= 1:
        return sentence
    if underflows(arithmetic, study.A, study.given_b):
        return f"{sentence} The rule ignores underflow, which the data suffer here."
    growth = growth_factor(study.A, arithmetic)
    return sentence + f" The rule ignores growth, here by {decimal(growth, 2)}." * (growth >= 10 ** (missing / 2))


def lemma_values(study: Study, lemma: Lemma) -> list[Value]:
    size, norm = lemma.size, lemma.inverse_norm
    of_inverse = claims.of_lemma(study, norm.value if norm else None, bool(norm and norm.is_estimate))
    bound = at_most(lemma.bound, "" if study.is_rational else "Irrational entries are cut to 50 digits.")
    return [
        Value.of("size_of_B", r"$\|B\|$", claims.of_lemma(study, size.value, size.is_estimate), digits=3),
        Value.of("inverse_norm", INVERSE_NORM, of_inverse, Role.APPROXIMATION, digits=3).giving_away(MULTIPLES),
        _bound("inverse_bound", "Its bound", bound).giving_away(PROMISE),
    ]


def digit_values(study: Study, digits: Digits) -> list[Value]:
    is_sure = study.is_rational and study.is_solved_exactly
    claim = Claim(digits.correct, is_sure, EXACTLY if is_sure else UNPROVEN)
    return [
        Value(
            "digits",
            "Correct digits",
            digits.correct,
            Role.RIVAL,
            text=f"{digits.correct:.1f}",
            claim=claim,
            gives_away=HILBERT,
        ),
        Value("trusted_digits", "By the rule of thumb", digits.trusted, text=f"{digits.trusted:.1f}", gives_away=THUMB),
        Value("computed", None, digits.x),
    ]


def _bound(name: str, label: str | None, claim: Claim) -> Value:
    return Value(name, label, claim.value, text=bound_text(claim.value, 3) if claim.value else None, claim=claim)


def _condition(study: Study) -> Value:
    kappa, claim, label = study.kappa, claims.condition(study), "Condition " + indexed(r"\kappa", study.p)
    if kappa is None:
        return Value.of("condition", label, claim)
    is_rough = kappa.is_estimate or claims.slack_of(study.A) > 1e-3
    text = decimal(kappa.value, 2) if is_rough else _unpadded(kappa.value, 4 if claims.slack_of(study.A) > 1e-7 else 6)
    return Value("condition", label + ", estimated" * kappa.is_estimate, claim.value, text=text, claim=claim)


def values(study: Study, view: str, shows_error: bool, of_view: Sequence[Value]) -> list[Value]:
    def share(name: str, label: str, value: Fraction | None, applies: bool) -> Value:
        text = None if value is None else _percent(value)
        return Value(name, label if shows_error and applies else None, double_if_possible(value), text=text)

    data = (study.A, study.given_b, study.given_db, study.dA, study.guess)
    error, bound = claims.error(study), claims.bound(study)
    of_error = _percent(study.error) if study.error is not None else None
    of_bound = bound_text(100 * Fraction(bound.value), 3) + "%" if bound.value else None
    return [
        _condition(study),
        Value.of("matrix_norm", r"$\|A\|$" if view == "inverse" else None, claims.of_size(study, False)),
        Value.of("norm_of_inverse", r"$\|A^{-1}\|$" if view == "inverse" else None, claims.of_size(study, True)),
        share("change_of_b", "Change of $b$", study.change_of_b, view != "residual"),
        share("change_of_A", "Change of $A$", study.change_of_A if study.kappa else None, study.changes_A),
        share("residual", "Relative residual", study.residual, view == "residual"),
        Value(
            "error",
            "Relative error of $x$" if shows_error else None,
            error.value,
            Role.ERROR,
            text=of_error,
            claim=error,
            gives_away=(*CHANGES, TRIALS[study.changes_A]),
        ),
        Value(
            "bound",
            "Its bound" if shows_error else None,
            bound.value,
            text=of_bound,
            claim=bound,
            gives_away=(*CHANGES, THEOREMS[study.changes_A]),
        ),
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
    if view == "lemma" and shows_error:
        said.append(Notice("info", "Lemma 3.1 is drawn only for an invertible $A$ of up to 12×12 short entries."))
    return said
