"""A guessed or perturbed solution: its residual, its error, and the bound that the residual gives."""

from dataclasses import replace
from fractions import Fraction

from explorer.lessons.linear_systems.conditioning import claims, words
from explorer.lessons.linear_systems.conditioning.panels import change
from explorer.lessons.linear_systems.conditioning.study import Study
from explorer.lessons.linear_systems.norm_claims import at_most, bound_text, within
from explorer.lessons.stepped_matrix import computed, editable, typed_right_side
from explorer.lessons.system_run import uncut
from explorer.model.listing import Call
from explorer.model.marks import Role
from explorer.model.panels import Cell, Column, Matrices, Matrix, Table
from explorer.model.scene import Layout, Scene, Value, below, beside
from explorer.numerics.arithmetic import to_float
from explorer.numerics.linear_systems import conditioning
from explorer.numerics.linear_systems.norms import length
from explorer.numerics.proof.claim import Claim

_CALL = """kappa, r = condition(A, inverse(A).entries, p), b - A @ x_approx
print("kappa =", to_float(kappa.value), "residual =", to_float(length(r, p)))
print("bound =", to_float(error_bound(kappa.upper, length(r, p) / length(b, p), 0)))"""


def guess_view(study: Study) -> Scene:
    """The working: r = b − Ax̃ beside the error. Without a guess, x̃ solves the perturbed system."""
    scene = change.change_view(study, "residual")
    if study.guess is not None:
        guess, residual = editable(study.guess, "x_approx", r"$\tilde x$"), -study.db.exact
    elif study.x is not None and study.dx is not None:
        guess, residual = computed(study.x + study.dx, r"$\tilde x$"), -(study.A.exact @ study.dx)
    else:
        return scene
    data: list[Matrix | str] = [editable(study.A, "A"), typed_right_side(study.A, study.given_b), guess]
    found: list[Matrix | str] = [computed(residual, r"$b - A\tilde x$")]
    if study.x is not None and study.dx is not None:
        found.append(computed(study.dx, r"$\tilde x - x$", gives_away=words.MOVE))
    parts: list[Layout] = [
        Matrices(data, title="The system and its near solution"),
        Matrices(found, title="Residual and error"),
    ]
    if study.guess is not None:
        parts.append(_sizes(study))
    layout = below(*parts, weights=[1, 1, 0.9][: len(parts)])
    if len(study.A) == 2:
        layout = beside(change.solution_plot(study, "residual"), layout, weights=[1.2, 1])
    if study.guess is not None and study.inverse is not None and study.size_of_b:
        tools = {"inverse": conditioning.inverse, "length": length, "to_float": to_float}
        call = Call(_CALL, A=study.A.exact, b=study.b, x_approx=study.guess.exact, p=study.p, **tools)
        scene = replace(scene, call=call)
    sentence = words.of_change(study, is_residual=True)
    return replace(scene, layout=layout, sentence=sentence, question=r"How close is $\tilde x$ to the solution?")


def _sizes(study: Study) -> Table:
    cells = {value.name: Cell(value.value, text=value.words) for value in _values(study)}
    rows = [
        ["Norm", cells["residual"], cells["absolute_error"], cells["absolute_bound"]],
        ["Relative", cells["relative_residual"], cells["error"], cells["bound"]],
    ]
    secrets = [Column(title, gives_away=words.MOVE) for title in ("Error", "Its bound")]
    return Table("sizes", [Column("", align="left"), Column("Residual"), *secrets], rows)


def with_values(study: Study, others: list[Value], view: str) -> list[Value]:
    """Those of the guess take the place of those of a perturbation. Where the table has them, they need no label."""
    labelled = {"residual": ("magnification",), "bounds": ("relative_residual", "error", "bound")}.get(view, ())
    own = {value.name: value if value.name in labelled else replace(value, label=None) for value in _values(study)}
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
        Value.of("error", "Relative error", error, Role.ERROR).giving_away(words.TRIALS[0]),
        _bound("bound", "Its bound", bound).giving_away(words.THEOREMS[0]),
        Value.of("magnification", "Magnification", magnification).giving_away(words.MOVE),
        *uncut([Value("r", None, -study.db.exact)], *data),
    ]


def _scaled(error: Claim, factor: Fraction) -> Claim:
    if error.enclosure is None or not error.value:
        return within(Fraction(error.value) * factor, 0, error.reason)
    value = Fraction(error.value)
    return within(value * factor, float(error.enclosure[1] / value - 1))


def _bound(name: str, label: str, claim: Claim) -> Value:
    return Value(name, label, claim.value, text=bound_text(claim.value, 6) if claim.value else None, claim=claim)
