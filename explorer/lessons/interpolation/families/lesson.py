"""§2.1: the same points, met by a polynomial, a quotient of two, a sum of waves or a sum of exponentials."""

import math
from typing import ClassVar

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.interpolation import families_fits as fits
from explorer.lessons.interpolation.marker import marker_inside
from explorer.lessons.interpolation.point_plot import plot_ranges, point_plot
from explorer.lessons.interpolation.polynomial.lesson import MOST_NODES
from explorer.lessons.interpolation.triangle import require_short_fractions
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Dots, Graph, Mark, Role
from explorer.model.numerals import counted, decimal
from explorer.model.parameter import Changes
from explorer.model.scene import Notice, Scene, Value, below, beside, or_wide
from explorer.numerics.arithmetic import to_float
from explorer.numerics.arrays import Function
from explorer.numerics.errors import InputError
from explorer.numerics.interpolation.barycentric import Barycentric

_MOST_POINTS = {"polynomial": MOST_NODES, "rational": 12, "trigonometric": MOST_NODES, "exponential": 8}
_MOST_RATIONAL_BITS = 16_000
_HARMFUL_GROWTH = 1e10
_FORMULAS = {
    "polynomial": r"\Phi(x) = a_0 + a_1 x + \cdots + a_n x^n",
    "rational": r"\Phi(x) = \frac{p(x)}{q(x)} = \frac{a_0 + \cdots + a_n x^n}{b_0 + \cdots + b_m x^m}",
    "trigonometric": r"\Phi(x) = \sum_{k} (a_k \cos kωx + b_k \sin kωx)",
    "exponential": r"\Phi(x) = a_0 e^{\lambda_0 x} + \cdots + a_n e^{\lambda_n x}",
}
_COMPLEX_FORMULA = r"\Phi(x) = a_0 + a_1 e^{iωx} + \cdots + a_n e^{inωx}"
_BUMP = {"points": "[-4 1/17; -2 0.2; 0 1; 1 0.5; 4 1/17]", "at": -1}


class Families(Lesson):
    """Polynomials are one family among many, and the nonlinear ones can fail."""

    id = "families"
    title = "Other families"
    section = "2.1"
    presets: ClassVar = {
        "Example 2.3: trigonometric": {},
        "Example 2.3: the complex form": {"form": "complex", "compare": False},
        "Example 2.1: polynomial": _BUMP | {"family": "polynomial"},
        "Example 2.2: rational": _BUMP | {"family": "rational"},
        "Example 2.4: exponential": {"family": "exponential", "points": "[0 9; 1 4; 2 4.5; 3 8.125]", "at": 1.5},
        "A pole between the points": {"family": "rational", "points": "[0 1; 1 3; 3 2]", "at": 2},
        "An unattainable point": {"family": "rational", "points": "[0 1; 1 2; 2 2]", "at": 1.5},
        "One angle, two values": {"points": "[0 1; 2 3; 4 0; 2pi 2]"},
        "No exponentials fit": {"family": "exponential", "points": "[0 1; 1 3; 2 2; 3 -1]", "at": 1.5},
    }

    family = kinds.Choice("trigonometric", "Family", {name: name.capitalize() for name in _MOST_POINTS})
    m = kinds.maybe(
        kinds.Integer(1, "Degree of $q$", low=0, high=11, slider=False, when=lambda lesson: lesson.family == "rational")
    )
    form = kinds.Choice(
        "real", "Form", {"real": "Real", "complex": "Complex"}, when=lambda lesson: lesson.family == "trigonometric"
    )
    period = kinds.Real("2pi", "Period $2π/ω$", low=1e-300, when=lambda lesson: lesson.family == "trigonometric")
    points = kinds.Points("[0 1; 1 3; 2.5 2; 4 -1; 5 0.5]", most=max(_MOST_POINTS.values()))
    at = kinds.Real(7, r"Evaluate at $\bar x$")
    compare = kinds.Switch(True, "Compare with the polynomial", when=lambda lesson: lesson.family != "polynomial")

    def check(self) -> None:
        if len(self.points) > (most := _MOST_POINTS[self.family]):
            text = f"The {self.family} family takes at most {most} points; there are {len(self.points)}."
            raise InputError(text, parameter="points")
        if self.family in ("rational", "exponential"):
            for column in self.points.exact.T:
                require_short_fractions(column, _MOST_RATIONAL_BITS)

    def follow(self, changes: Changes) -> Changes:
        return marker_inside(changes["points"].array[:, 0], self.at) if "points" in changes else {}

    def _fit(self) -> fits.Fit:
        if self.family == "rational":
            most = len(self.points) - 1
            return fits.rational_fit(self.points, most // 2 if self.m is None else min(self.m, most))
        if self.family == "trigonometric":
            return fits.trigonometric_fit(self.points, float(self.period), self.form == "complex")
        return (fits.polynomial_fit if self.family == "polynomial" else fits.exponential_fit)(self.points)

    def scene(self) -> Scene:
        fit, (x, y) = self._fit(), self.points.array.T
        value, text = self._reading(fit)
        places, more = np.linspace(*spread([*x, self.at]), 120), []
        marks: list[Mark] = [*fit.marks]
        if self.compare and self.family != "polynomial":
            marks.append(Graph(Barycentric(x, y), Role.RIVAL, label="polynomial", line="dashed", weight="thin"))
        heights = [0.0] if self.family == "exponential" else []
        if fit.imaginary:
            marks += [Graph(fit.imaginary, Role.THIRD, label="Im Φ"), Dots(x, 0 * x, Role.THIRD, shape="circle")]
            heights += fit.imaginary(places).tolist()
            part, words = self._without_noise(fit.imaginary)
            more.append(Value("imaginary", r"Im $\Phi(\bar x)$", part, Role.THIRD, text=words))
        if fit.curve:
            marks.append(Graph(fit.curve, label="Re Φ" if fit.imaginary else self.family, weight="bold"))
            heights += fit.curve(places).tolist()
        if fit.status == "pole":
            heights = [-1.7e308, 1.7e308]  # The most room there is, wherever the pole moves.
        ranges = plot_ranges(self.points, self.at, heights, reach=1 if self.family == "rational" else 3)
        plot = point_plot(self.points, self.at, math.nan if value is None else value, marks, (), ranges=ranges)
        return Scene(
            or_wide(below(plot, beside(*fit.panels), weights=(3, 2)), beside(plot, below(*fit.panels), weights=(4, 3))),
            fit.sentence,
            formula=_COMPLEX_FORMULA
            if (self.family, self.form) == ("trigonometric", "complex")
            else _FORMULAS[self.family],
            values=[
                Value("value", "Re " * len(more) + r"$\Phi(\bar x)$", value, Role.APPROXIMATION, text=text),
                *more,
                Value("status", None, fit.status),
                Value("poles", None, fit.poles),
                Value("unattainable", None, fit.unattainable),
            ],
            notices=[*self._degree_notices(), *self._notices(fit)],
            code=fit.code,
        )

    def _degree_notices(self) -> list[Notice]:
        if self.family != "rational" or self.m is None or self.m < (n := len(self.points)):
            return []
        return [Notice("info", f"With {counted(n, 'point')} the degree of $q$ is at most {n - 1}, not {self.m}.")]

    def _notices(self, fit: fits.Fit) -> list[Notice]:
        if fit.magnification is None or not (growth := fit.magnification(float(self.at))) > _HARMFUL_GROWTH:
            return []
        text = (
            rf"These angles magnify rounding about {decimal(growth, 1)}-fold at $\bar x$, so $\Phi(\bar x)$ is unsure."
        )
        return [Notice("warning", text)]

    def _reading(self, fit: fits.Fit) -> tuple[float | None, str]:
        """Φ(x̄), and its text without digits of mere rounding."""
        if fit.exact_at:
            exact = fit.exact_at(self.at.exact)
            return (None, "a pole") if exact is None else (to_float(exact), decimal(exact))
        return self._without_noise(fit.curve) if fit.curve else (None, "none")

    def _without_noise(self, curve: Function) -> tuple[float, str]:
        value = float(curve(np.array([float(self.at)]))[0])
        is_noise = abs(value) < 1e-13 * np.abs(self.points.array[:, 1]).max()
        return value, "≈ 0" if is_noise and value else decimal(value)
