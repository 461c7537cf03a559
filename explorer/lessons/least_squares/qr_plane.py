"""Reflections and rotations of the plane."""

from collections.abc import Sequence

import numpy as np

from explorer.lessons.gestures import vector_handle
from explorer.lessons.least_squares.common import without_noise
from explorer.model.marks import Curve, Handles, Label, Line, Mark, Polygons, Role, Rule, Segments
from explorer.model.numerals import show
from explorer.model.panels import Axis, Matrices, Matrix, Plot
from explorer.model.parameter import Changes
from explorer.model.scene import Layout, Scene, Value, below, beside
from explorer.numerics.arrays import Floats
from explorer.numerics.least_squares.householder import norm, reflection
from explorer.tabular.grid import Grid

_NOISE = 1e-14
_FLAG = np.array([0.55, 0.55 + 0.16j, 0.8])
"""A pennant on the left of a unit arrow, which shows whether a map turns the plane over."""


def mirror_plot(
    x: Floats, extra: Sequence[Mark] = (), axes: tuple[str, str] = ("$x_1$", "$x_2$"), title: str = ""
) -> Plot:
    H, marks = reflection(x), list(extra)
    matrix = H(np.eye(2))
    if H.tau:
        marks += [
            Line(H.v[0], H.v[1], 0, Role.GUIDE, label="mirror"),
            Segments(x[0], x[1], H.alpha, 0, Role.GUIDE, line="dotted", label="along $v$"),
        ]
    return _plane(x, matrix, "H", marks, axes, title)


def reflection_view(vector: Grid) -> Scene:
    x = vector.array
    H = reflection(x)
    if H.tau:
        sentence = (
            f"$Hx = αe_1$ with $α$ = {show(H.alpha, 4)}. The sign is chosen so that $v = x − αe_1$ does not cancel."
        )
    else:
        sentence = "This $x$ lies on the first axis already, so no reflection is needed: $H = I$."
    return Scene(
        _with_equations(mirror_plot(x, [_tip(vector)]), H(np.eye(2)), "H", x),
        sentence,
        formula=r"H = I - 2\frac{vv^T}{v^Tv}",
        values=_values(H(np.eye(2)), "H", x),
        code=[reflection],
    )


def rotation_view(vector: Grid, degrees: float) -> Scene:
    x, theta = vector.array, np.radians(degrees)
    Q = np.array([[np.cos(theta), np.sin(theta)], [-np.sin(theta), np.cos(theta)]])
    start, image = np.arctan2(x[1], x[0]), Q @ x

    def turn(i: int, u: float, v: float) -> Changes:
        return {"angle": round(180 - (180 - np.degrees(start - np.arctan2(v, u))) % 360)}

    arc = 0.3 * norm(x) * np.exp(1j * (start - np.linspace(0, theta, 60)))
    marks = [
        Curve(arc.real, arc.imag, Role.GUIDE, weight="thin"),
        Label(1.3 * arc[30].real, 1.3 * arc[30].imag, "$θ$", Role.GUIDE, side="centre"),
        Handles("Qx", image[:1], image[1:], turn, reading=lambda i: f"{show(degrees)}°"),
        _tip(vector),
    ]
    way = "clockwise" if degrees >= 0 else "anticlockwise"
    return Scene(
        _with_equations(_plane(x, Q, "Q", marks, ("$x_1$", "$x_2$")), Q, "Q", x),
        f"$Q$ turns $x$ {way} by {show(abs(degrees), 4)}°. Since $Q^TQ = I$, its length stays {show(norm(x), 4)}.",
        formula=r"Q = \begin{pmatrix} \cos\theta & \sin\theta \\ -\sin\theta & \cos\theta \end{pmatrix}",
        values=_values(Q, "Q", x),
        code=[reflection],
    )


def _plane(x: Floats, Q: Floats, name: str, extra: Sequence[Mark], axes: tuple[str, str], title: str = "") -> Plot:
    size, image = norm(x), Q @ x
    circle, flag = size * np.exp(1j * np.linspace(0, 2 * np.pi, 121)), complex(*x) * _FLAG
    flags = np.array([flag.real, flag.imag])
    marks: list[Mark] = [
        Rule(x=[0], y=[0], faint=True),
        Curve(circle.real, circle.imag, Role.GUIDE, weight="thin", faint=True),
        *extra,
    ]
    for (u, v), corners, role, text in (
        (x, flags, Role.EXACT, "$x$"),
        (image, Q @ flags, Role.APPROXIMATION, f"${name}x$"),
    ):
        marks += [
            Polygons(corners[0], corners[1], role),
            Segments(0, 0, u, v, role, arrows=True),
            Label(u, v, text, role, side="above" if v >= -1e-9 * size else "below"),
        ]
    reach = 1.2 * size or 1.0
    return Plot(marks, Axis(axes[0], (-reach, reach)), Axis(axes[1], (-reach, reach)), equal=True, title=title)


def _tip(vector: Grid) -> Handles:
    return vector_handle("x", vector.array, "vector", tagged=False)


def _with_equations(plot: Plot, Q: Floats, name: str, x: Floats) -> Layout:
    product: list[Matrix | str] = [
        Matrix(without_noise(Q, _NOISE), f"${name}$", digits=3),
        Matrix(x, "$x$", digits=3),
        "$=$",
    ]
    image = Matrices(
        [*product, Matrix(without_noise(Q @ x, _NOISE * norm(x)), f"${name}x$", digits=3)], title="The image"
    )
    identity = Matrices([f"${name}^T{name} =$", Matrix(without_noise(Q.T @ Q, _NOISE))], title="Orthogonal")
    return beside(plot, below(image, identity), weights=(3, 2))


def _values(Q: Floats, name: str, x: Floats) -> list[Value]:
    return [
        Value("length", r"$\|x\|_2$", norm(x), digits=4),
        Value("image_length", rf"$\|{name}x\|_2$", norm(Q @ x), Role.APPROXIMATION, digits=4),
        Value("det", rf"$\det {name}$", float(np.linalg.det(Q)), digits=4),
        Value("transform", None, Q),
        Value("image", None, Q @ x),
    ]
