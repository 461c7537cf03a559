"""A guessed solution: its residual, its error, and the bound that the residual gives."""

from dataclasses import replace
from fractions import Fraction

from explorer.lessons.linear_systems.conditioning import claims, panels
from explorer.lessons.linear_systems.conditioning.study import Study
from explorer.lessons.linear_systems.norm_claims import at_most, bound_text, within
from explorer.lessons.stepped_matrix import computed, editable, typed_right_side
from explorer.lessons.system_run import uncut
from explorer.model.listing import Call
from explorer.model.marks import Role
from explorer.model.panels import Matrices, Matrix
from explorer.model.scene import Layout, Scene, Value, below, beside
from explorer.numerics.arithmetic import to_float
from explorer.numerics.linear_systems import conditioning
from explorer.numerics.linear_systems.norms import length
from explorer.numerics.proof.claim import Claim

_CALL = """kappa, r = condition(A, inverse(A).entries, p), b - A @ x_approx
print("kappa =", to_float(kappa.value), "residual =", to_float(length(r, p)))
print("bound =", to_float(error_bound(kappa.upper, length(r, p) / length(b, p), 0)))"""


def guess_view(study: Study) -> Scene:
    """The working: r = b − Ax̃, and the error beside the true solution."""
    assert study.guess is not None
    data: list[Matrix | str] = [editable(study.A, "A"), typed_right_side(study.A, study.given_b)]
    data.append(editable(study.guess, "x_approx", r"$\tilde x$"))
    found: list[Matrix | str] = [computed(-study.db.exact, r"$b - A\tilde x$")]
    if study.x is not None and study.dx is not None:
        found += [computed(study.x, "$x$"), computed(study.dx, r"$\tilde x - x$")]
    layout: Layout = below(
        Matrices(data, title="The system and the guess"), Matrices(found, title="Residual and error")
    )
    if len(study.A) == 2:
        layout = beside(panels.solution_plot(study), layout, weights=[1, 1])
    scene = panels.change_view(study, "residual")
    if study.inverse is not None and study.size_of_b:
        tools = {"inverse": conditioning.inverse, "length": length, "to_float": to_float}
        call = Call(_CALL, A=study.A.exact, b=study.b, x_approx=study.guess.exact, p=study.p, **tools)
        scene = replace(scene, call=call)
    return replace(scene, layout=layout)


def with_values(study: Study, others: list[Value], is_shown: bool) -> list[Value]:
    """Those of the guess take the place of those of a perturbation."""
    own = {value.name: value if is_shown else replace(value, label=None) for value in _values(study)}
    rest = [replace(value, label=None) if value.name == "change_of_b" else value for value in others]
    return [*(value for value in rest if value.name not in own), *own.values()]


def _values(study: Study) -> list[Value]:
    """`residual` is ‖b − Ax̃‖ itself here, as exercises ask for it."""
    size, error, bound = length(study.db.exact, study.p), claims.error(study), claims.bound(study)
    doubt = claims.lost_residual(study)
    absolute = within(None if study.dx is None else length(study.dx, study.p), 0, doubt)
    magnification = absolute_bound = Claim(None, reason="")
    if study.x is not None and error.value is not None and study.change_of_b is not None:
        absolute = _scaled(error, length(study.x, study.p))
        magnification = _scaled(error, 1 / study.change_of_b) if size else magnification
    elif absolute.value is not None and not claims.is_exactly_perturbed(study):
        absolute = absolute.doubted(claims.ROUGH)
    if study.kappa and study.bound and bound.value is not None:
        most = study.kappa.of_inverse.upper * size * Fraction(bound.value) / study.bound
        absolute_bound = at_most(most * (1 + Fraction(1, 10**14)), bound.reason)
    elif study.bound == 0:
        absolute_bound = bound
    data = study.A, study.given_b, study.guess
    return [
        Value.of("residual", r"Residual $\|b - A\tilde x\|$", within(size, 0, doubt)),
        Value.of("relative_residual", "Relative residual", within(study.change_of_b, 0, doubt)),
        Value.of("absolute_error", r"Error $\|\tilde x - x\|$", absolute, Role.ERROR),
        _bound("absolute_bound", r"Its bound $\|A^{-1}\|\,\|r\|$", absolute_bound),
        Value.of("error", "Relative error", error, Role.ERROR),
        _bound("bound", "Its bound", bound),
        Value.of("magnification", "Magnification", magnification),
        *uncut([Value("r", None, -study.db.exact)], *data),
    ]


def _scaled(error: Claim, factor: Fraction) -> Claim:
    if error.enclosure is None or not error.value:
        return within(Fraction(error.value) * factor, 0, error.reason)
    value = Fraction(error.value)
    return within(value * factor, float(error.enclosure[1] / value - 1))


def _bound(name: str, label: str, claim: Claim) -> Value:
    return Value(name, label, claim.value, text=bound_text(claim.value, 6) if claim.value else None, claim=claim)
