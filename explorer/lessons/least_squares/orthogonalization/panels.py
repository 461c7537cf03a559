"""The loss of orthogonality against κ, the factors as they grow, and the plane in which a step acts."""

import numpy as np

from explorer.lessons.convergence_plot import size_handle
from explorer.lessons.gestures import column_handles, short_within
from explorer.lessons.least_squares.orthogonalization.study import Study
from explorer.lessons.least_squares.orthogonalization.words import LOSS, TITLES
from explorer.lessons.stepped_matrix import computed, named, subscript, typed_matrix
from explorer.lessons.system_run import shown_digits
from explorer.model.marks import Curve, Dots, Graph, Label, Line, Mark, Role, Rule, Segments, series
from explorer.model.numerals import show
from explorer.model.panels import Axis, Matrices, Matrix, Patch, Plot
from explorer.model.parameter import Changes
from explorer.model.rounded import equal_to
from explorer.numerics.arithmetic import to_floats
from explorer.numerics.least_squares.orthogonalization import GRAM_SCHMIDT, Factors, loss_sweep
from explorer.numerics.least_squares.step_planes import step_plane, worst_pair
from explorer.numerics.proof.effort import proof

LARGEST_KAPPA = 1e16
_CIRCLE = np.exp(2j * np.pi * np.linspace(0, 1, 73))
_slow_sweep = proof(loss_sweep)


def loss_plot(study: Study, kappa: float, is_made: bool, is_finished: bool) -> Plot:
    """The small dots belong to the matrices that κ makes, and the large ones to the matrix on show."""
    eps = study.arithmetic.unit_roundoff
    reach, shown = min(10 / (eps or 1e-16), LARGEST_KAPPA), ((eps or 1e-16) / 30, 10.0)
    swept = eps and (loss_sweep if study.arithmetic.is_hardware else _slow_sweep)(study.arithmetic, reach)
    here = kappa if kappa < 1e300 else reach
    marks: list[Mark] = [Rule(x=[here], role=Role.EXACT, text="" if here == kappa else "$κ$ is off the scale")]
    if eps:
        marks += [Graph(lambda k: k * k * eps, Role.GUIDE, line="dotted", label="$κ^2ε$"), Rule(y=[eps], text="$ε$")]
        marks += [Graph(lambda k: k * eps, Role.GUIDE, line="dashed", label="$κε$")]
    for k, (method, title) in enumerate(TITLES.items()):
        if swept:
            marks.append(Dots(swept[0], swept[1][k], series(k), weight="thin", faint=not is_made, label=title))
        if is_finished and (loss := study.factors(method).orthogonality) is not None:
            marks.append(Dots([here], [loss and max(loss, shown[0])], series(k), weight="bold", label=title))
    marks += [
        size_handle("κ", kappa, 3 * shown[0], shown, _with_kappa, f"κ {equal_to(kappa, 2)}", Role.EXACT)
    ] * is_made
    label = "condition number $κ$" + "; faint marks are test matrices" * bool(swept and not is_made)
    return Plot(marks, Axis(label, (1, max(reach, here)), log=True), Axis(LOSS, shown, log=True))


def _with_kappa(kappa: float) -> Changes:
    return {"kappa": short_within(kappa, 1, LARGEST_KAPPA, 2)}


def factors(study: Study, now: Factors, with_A: bool) -> Matrices:
    digits, in_Q, in_R = shown_digits(study.arithmetic), list[Patch](), [Patch(now.unknown, style="blank")]
    if now.places and not now.is_finished:
        i, j = now.places[-1]
        rows = {"givens": [j, i], "householder": slice(j, None)}.get(now.method)
        in_Q += [Patch(np.s_[:, j if rows is None else rows])]
        in_R += [Patch((i, j) if rows is None else np.s_[rows, j:]), Patch((i, j), style="ring")]
    write = computed if study.arithmetic.is_exact else Matrix
    Q, R = write(now.Q, "$Q$", digits=digits, patches=in_Q), write(now.R, "$R$", digits=digits, patches=in_R)
    return Matrices([typed_matrix(study.A), r"$\to$", Q, R] if with_A else [Q, R], essential=with_A)


def overlaps(found: Factors, now: Factors) -> Matrices:
    patches = [Patch(np.s_[now.final_columns :], style="blank"), Patch(np.s_[:, now.final_columns :], style="blank")]
    if now.is_finished and found.orthogonality:
        patches.append(Patch(abs(found.defect) == abs(found.defect).max(), Role.ERROR))
    return Matrices([named(found.defect, "Q^TQ - I", 2, *patches)], gives_away=TITLES[now.method])


def plane(study: Study, now: Factors) -> Plot:
    """With two rows it is the whole space, and the columns of A can be dragged."""
    marks, A, radius = list[Mark](), study.A.array, 1.0
    if now.is_finished or not now.places:
        letter, (pair, tips, degrees) = "aq"[now.is_finished], worst_pair(to_floats(now.Q) if now.is_finished else A)
        arrows = [(tip, f"${letter}{subscript(j)}$", Role.APPROXIMATION) for j, tip in zip(pair, tips, strict=True)]
        title = f"{arrows[0][1]} and {arrows[-1][1]} meet at about {show(degrees, 4)}°" if degrees >= 0 else ""
    else:
        (i, j), (axis, old, new) = now.places[-1], step_plane(study.after(now.method, len(now.places) - 1), now)
        arrows, title = [(old, "before", Role.EXACT), (new, "after", Role.APPROXIMATION)], f"The step on column {j + 1}"
        arrows += [(axis, f"$q{subscript(i)}$", Role.RIVAL)] * (i < j)
        radius = 1 if now.method in GRAM_SCHMIDT else np.abs(new)
        marks.append(Segments(old.real, old.imag, new.real, new.imag, Role.ERROR, line="dotted"))
        marks += [Line((old - new).real, (old - new).imag, 0, Role.GUIDE, label="mirror")] * (
            now.method == "householder"
        )
    marks.append(Curve(radius * _CIRCLE.real, radius * _CIRCLE.imag, Role.GUIDE, weight="thin"))
    for tip, name, role in arrows:
        marks += [Segments(0, 0, tip.real, tip.imag, role, arrows=True), Label(tip.real, tip.imag, name, role)]
    if len(A) == 2:
        tags = [f"$a{subscript(j)}$" for j in range(A.shape[1])] if now.places or now.is_finished else []
        marks = [Segments(0, 0, A[0], A[1], Role.EXACT, weight="thin"), *marks, column_handles(study.A, tags)]
    return Plot(marks, Axis(hidden=True), Axis(hidden=True), equal=True, title=title, gives_away=TITLES[now.method])
