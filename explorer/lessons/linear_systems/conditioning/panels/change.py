"""One change of the data and the change of the solution: as a cloud and a needle, as lines, or entry by entry."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from explorer.lessons.linear_systems.conditioning import words
from explorer.lessons.linear_systems.conditioning.study import (
    Study,
)
from explorer.lessons.linear_systems.vector_pictures import (
    MOST_HANDLES,
    arrow,
    ball,
    entry_axis,
    entry_marks,
    equation_line,
    plane,
    reach,
    short,
)
from explorer.lessons.stepped_matrix import computed, editable, typed_right_side
from explorer.model.listing import Call
from explorer.model.marks import Dots, Handles, Label, Mark, Polygons, Role
from explorer.model.panels import Axis, Matrices, Matrix, Plot
from explorer.model.parameter import Changes
from explorer.model.scene import Layout, Scene, below, beside
from explorer.numerics.arithmetic import to_float, to_floats
from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems import conditioning
from explorer.numerics.linear_systems.norms import length

_CONDITION = """kappa = condition(A, inverse(A).entries, p)
print("kappa =", to_float(kappa.value))"""
_BOUND = """bound = error_bound(kappa.upper, change_of_b, change_of_A)
print("bound =", bound and to_float(bound))"""
CODE = (conditioning.condition, conditioning.error_bound)


def change_view(study: Study, view: str) -> Scene:
    system: list[Matrix | str] = [editable(study.A, "A"), "$x =$", typed_right_side(study.A, study.given_b)]
    changes: list[Matrix | str] = [] if study.dA is None else [editable(study.dA, "dA", r"$\Delta A$")]
    changes.append(editable(study.db, "db", r"$\Delta b$"))
    layout: Layout = Matrices([*system, " ", *changes])
    if len(study.A) == 2 and shows_lines(study, view):
        side = below(Matrices(system, title="The system"), Matrices(changes, title="Its change"))
        layout = beside(solution_plot(study, "lines"), side, weights=[1.8, 1])
    elif len(study.A) == 2:
        layout = beside(
            solution_plot(study), below(data_plot(study), Matrices(system), weights=[2.6, 1]), weights=[1.45, 1]
        )
    elif study.error is not None:
        of_x, of_b = entry_plots(study)
        layout = beside(of_x, below(of_b, Matrices([*system[:1], *changes[:-1]])), weights=[1.45, 1])
    return Scene(
        layout,
        words.of_change(study, is_residual=False),
        formula=words.formula(study, view),
        sentence_gives_away=words.CHANGES,
        question="How far will the solution move?",
        code=CODE,
        call=bound_call(study),
    )


def headed(scene: Scene, study: Study, view: str) -> Scene:
    """With the size of the change over the plot of x, so that a figure without its sentence still makes the point."""
    first, title = scene.panels[0], words.heading(study, view)
    return scene.mapped(lambda it: replace(it, title=title) if it is first and isinstance(it, Plot) else it)


def shows_lines(study: Study, view: str) -> bool:
    """The needle holds only what a change of b can do."""
    return view == "lines" or study.changes_A or study.x is None


def inverse_view(study: Study) -> Scene:
    """The condition number by its definition, which needs no b."""
    matrices: list[Matrix | str] = [editable(study.A, "A")]
    if study.inverse is not None:
        inverse = study.inverse if study.A.is_rational else to_floats(study.inverse)
        matrices += [" ", computed(inverse, "$A^{-1}$")]
    sentence = words.of_inverse(study)
    return Scene(Matrices(matrices), sentence, formula=words.DEFINITION, code=CODE, call=bound_call(study))


def bound_call(study: Study) -> Call:
    if study.inverse is None:
        return Call('print("The inverse is", inverse(A).entries)', A=study.A.exact, inverse=conditioning.inverse)
    changes = {"change_of_b": study.change_of_b, "change_of_A": study.change_of_A}
    text = _CONDITION if study.change_of_b is None else f"{_CONDITION}\n{_BOUND}"
    return Call(text, A=study.A.exact, p=study.p, **changes, inverse=conditioning.inverse, to_float=to_float)


def _fractions(*values: float) -> Array:
    return np.array([Fraction(repr(float(value))) for value in values])


def _disc(centre: Array, matrix: Array, p: float, label: str = "") -> Mark:
    """The unit ball under an affine map."""
    x, y = to_floats(centre)[:, None] + to_floats(matrix) @ ball(p)
    return Polygons(x, y, Role.APPROXIMATION, label=label)


def data_plot(study: Study) -> Plot:
    b, db = study.b, study.db.exact
    radius = length(db, study.p)
    here, there = to_floats(b), to_floats(b + db)

    def perturb(_: int, u: float, v: float) -> Changes:
        return {"db": short(_fractions(u, v) - b, 6)}

    marks = [
        _disc(b, radius * np.eye(2, dtype=object), study.p),
        arrow(here, there, Role.ERROR, weight="bold"),
        Handles("b", here[:1], here[1:], lambda _, u, v: {"b": [u, v], "db": study.db}, Role.EXACT, tags=["$b$"]),
        Handles("perturbed b", there[:1], there[1:], perturb, Role.ERROR, tags=[r"$b + \Delta b$"]),
    ]
    axes = plane("b", reach([5 * radius / 4 or study.size_of_b / 20]), b)
    return Plot(marks, *axes, equal=True, title=words.changing("$b$", study.change_of_b))


def solution_plot(study: Study, story: str = "needle") -> Plot:
    """The two lines and the change of x, with the `needle`, the perturbed `lines`, or for a `residual` neither."""
    A, x, dx, p = study.A.exact, study.x, study.dx, study.p
    marks: list[Mark] = []
    for i in range(2):
        weight = "thin" if story == "needle" else "normal"
        marks += equation_line(A[i], study.b[i], Role.EXACT, label="$Ax = b$", weight=weight)
        if story == "lines":
            moved = study.b[i] + study.db.exact[i]
            marks += equation_line(study.perturbed_A[i], moved, Role.ERROR, label=words.PERTURBED, line="dashed")
    if x is None or study.inverse is None:
        radius = reach([2 * c / abs(a).max() for a, c in zip(A, study.b, strict=True) if a.any()])
        return Plot(marks, *plane("x", radius), equal=True)
    needle = study.inverse * length(study.db.exact, p)
    if story == "needle":
        marks.insert(0, _disc(x, needle, p, words.NEEDLE))
        marks += _needle_name(study, x, needle)
    here, sizes = to_floats(x), [*needle.flat, *(dx if dx is not None else ())]
    if dx is not None:
        there = to_floats(x + dx)

        def guess(_: int, u: float, v: float) -> Changes:
            if study.guess is not None:
                return {"x_approx": [u, v]}
            return {"db": short(study.perturbed_A @ _fractions(u, v) - study.b, 6)}

        tags, secret = [r"$\tilde x$"], words.CHANGES
        marks.append(arrow(here, there, Role.ERROR, weight="bold", label=words.MOVE, gives_away=secret))
        marks.append(Handles("perturbed x", there[:1], there[1:], guess, Role.ERROR, tags=tags, gives_away=secret))
    marks.append(Dots(here[:1], here[1:], Role.EXACT, shape="circle"))
    marks.append(Label(here[0], here[1], "$x$", side="right"))
    radius = reach([6 * abs(size) / 5 for size in sizes] if any(sizes) else x)
    return Plot(marks, *plane("x", radius, x), equal=True)


def _needle_name(study: Study, x: Array, needle: Array) -> list[Mark]:
    """At the tip away from the change on show, since a small figure has no room for the cloud that it comes from."""
    outline = to_floats(needle) @ ball(study.p)
    tip = outline[:, np.hypot(*outline).argmax()]
    if study.dx is not None and tip @ to_floats(study.dx) > 0:
        tip = -tip
    (u, v), text = to_floats(x) + tip, words.of_needle(study)
    return [Label(u, v, text, Role.APPROXIMATION, side="above" if tip[1] > 0 else "below", gives_away=words.NEEDLE)]


def entry_plots(study: Study) -> tuple[Plot, Plot]:
    """The relative changes of x and of b, entry by entry, for a system that does not fit in the plane."""
    assert study.x is not None
    assert study.dx is not None
    n = len(study.A)
    of_x, of_b = to_floats(study.dx / length(study.x, study.p)), to_floats(study.db.exact / study.size_of_b)

    def perturb(i: int, _: float, y: float) -> Changes:
        return {"db": study.db.with_entry(i, short([Fraction(y) * study.size_of_b], 3)[0])}

    handles = [Handles("change", np.arange(n) + 1, of_b, perturb, axis="y")] * (n <= MOST_HANDLES)
    x_axis, b_axis = (
        Axis(rf"$\Delta {s}_i / \|{s}\|$", (-reach(values), reach(values))) for s, values in (("x", of_x), ("b", of_b))
    )
    entries, title = replace(entry_axis(n), link="entry"), words.changing("$b$", study.change_of_b)
    moved = [entry_marks(of_x, Role.ERROR, words.MOVE)]
    return Plot(moved, entries, x_axis), Plot(
        [entry_marks(of_b, Role.APPROXIMATION), *handles], entries, b_axis, title=title
    )
