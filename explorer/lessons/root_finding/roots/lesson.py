"""Sections 6.1 to 6.4: six root finders, step by step."""

from fractions import Fraction
from functools import lru_cache, partial
from typing import Any, ClassVar

import numpy as np

from explorer.lessons.function_checks import limit_notices, require_interval
from explorer.lessons.root_finding.common import require_two_starts, second_start
from explorer.lessons.root_finding.roots_picture import picture
from explorer.lessons.root_finding.roots_story import Story
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Bead, Curve, Label, Mark, Role, Rule
from explorer.model.numerals import decimal, show
from explorer.model.panels import Axis, Cell, Column, LazyRows, Plot, Table
from explorer.model.parameter import Changes
from explorer.model.scene import Layout, Scene, Value, below, beside
from explorer.numerics.arithmetic import Arithmetic, to_float
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.root_finding import methods
from explorer.numerics.root_finding.iteration import Ending
from explorer.numerics.root_finding.solve import BRACKETING, METHODS, solve, start_names

_TITLES = {
    "bisection": "Bisection",
    "regula-falsi": "Regula falsi",
    "newton": "Newton’s method",
    "secant": "Secant method",
    "illinois": "Illinois method",
    "brent": "Brent’s method",
}
_CHORD = r"a_k - \frac{b_k - a_k}{f(b_k) - f(a_k)}\,f(a_k)"
_MOST_STEPS = 5000
_MOST_SLOW_STEPS = 1000


def _brackets(lesson: "Roots") -> bool:
    return lesson.method in BRACKETING


class Roots(Lesson):
    """Brackets, chords and tangents close in on a root, or fail in ways that have names."""

    id = "roots"
    title = "Finding a root"
    section = "6.1"
    presets: ClassVar = {
        "Newton’s method on a cubic": {},
        "Example 6.1: bisection": {"method": "bisection", "tol": "1e-5"},
        "Example 6.1: regula falsi loses": {"method": "regula-falsi", "tol": "1e-5"},
        "Illinois frees the stuck end": {"method": "illinois", "tol": "1e-5"},
        "Secant method on the cubic": {"method": "secant"},
        "Brent’s method on the cubic": {"method": "brent"},
        "Theorem 6.2: a close start": {"method": "secant", "f": "x^2 - 10^6", "x0": 1099, "x1": 1090},
        "Bisection misses a straight line": {"method": "bisection", "f": "x - 1.3", "tol": "1e-5"},
        "Heron’s fractions for √2": {"f": "x^2 - 2", "x0": 1, "arithmetic": "exact", "tol": "1e-5"},
        "A double root slows Newton": {"f": "(x - 1)^2 (x + 2)", "x0": 3, "tol": "1e-6"},
        "Newton in a cycle": {"f": "x^3 - 5x", "x0": 1},
        "Newton overshoots": {"f": "atan(x)", "x0": 1.45, "maxit": 6},
        "Tiny values, but no root": {"f": "x e^-x", "x0": 2, "maxit": 40},
        "A tiny step, but no root": {"method": "secant", "f": "x^6 + 2", "x0": 0.1, "x1": 0.2, "tol": "1e-8"},
        "A level secant": {"method": "secant", "f": "x^2 - 3", "x0": -2, "x1": 2},
        "A pole changes sign too": {"method": "bisection", "f": "1/(x^2 - 2)", "a": 1, "b": 2, "tol": "1e-5"},
    }

    f = kinds.Function("x^3 - 2x - 5")
    method = kinds.Choice(
        "newton", "Method", {word: title.split("’")[0].removesuffix(" method") for word, title in _TITLES.items()}
    )
    a = kinds.Real(0, "Bracket", when=_brackets)
    b = kinds.Real(4, "Right end", beside=True, when=_brackets)
    x0 = kinds.Real(4, "Start", when=lambda lesson: not _brackets(lesson))
    x1 = kinds.Real(3, "Second start", beside=True, when=lambda lesson: lesson.method == "secant")
    zoom = kinds.Switch(False, "Follow the iterates", hint="The view closes in on the step on show.")
    tol = kinds.Real("1e-10", "Tolerance", low=0, hint="With 0 the method goes on until rounding stops it.")
    maxit = kinds.Integer(200, "Most steps", low=1, high=_MOST_STEPS, slider=False, rare=True)
    arithmetic = kinds.Precision(rare=True)

    def follow(self, changes: Changes) -> Changes:
        """Starting values without a method choose one that uses them. A method converts a pair of the other kind."""
        given = changes.keys() & {"a", "b", "x0", "x1"}
        method = changes.get("method", self.method)
        if "method" not in changes and given and not given <= set(start_names(self.method)):
            if given <= {"a", "b"}:
                method = "bisection"
            elif given <= {"x0", "x1"}:
                method = "secant" if "x1" in given else "newton"
        if given == {"a", "b"} and method not in BRACKETING and changes["a"].exact < changes["b"].exact:
            a, b = changes["a"], changes["b"]
            return {"x0": a, "x1": b} if method == "secant" else {"x0": (a.exact + b.exact) / 2}
        if given == {"x0", "x1"} and method in BRACKETING and changes["x0"].exact != changes["x1"].exact:
            return dict(zip("ab", sorted((changes["x0"], changes["x1"]), key=lambda x: x.exact), strict=True))
        x0 = changes.get("x0", self.x0)
        if method == "secant" != self.method and x0 == self.x1:
            return {"method": method, "x1": second_start(x0.exact)}
        return {"method": method}

    def unused(self) -> dict[str, str]:
        used, a, b = start_names(self.method), self.a.exact, self.b.exact
        if {self.x0.exact, self.x1.exact} == {a, b} or (self.method == "newton" and 2 * self.x0.exact == a + b):
            return {}  # One pair stands for the other.
        starts = " and ".join(f"{name} = {show(getattr(self, name))}" for name in used)
        return {name: f"this method starts from {starts}" for name in ("a", "b", "x0", "x1") if name not in used}

    def check(self) -> None:
        if _brackets(self):
            require_interval(self.a.exact, self.b.exact)
        if self.method == "secant":
            require_two_starts(self.x0.exact, self.x1.exact)
        if self.maxit > _MOST_SLOW_STEPS and self.arithmetic.name != "double":
            raise InputError(
                f"In {self.arithmetic.title}, allow at most {_MOST_SLOW_STEPS:,} steps.", parameter="maxit"
            )

    def scene(self) -> Scene:
        starts = tuple(getattr(self, name).exact for name in start_names(self.method))
        story = _story(self.method, self.f, starts, self.tol.exact, self.maxit, self.arithmetic)
        steps = self.steps(story.last + 1)
        k = story.row_at(steps.current)
        layout: Layout = picture(story, steps.current, start_names(self.method), self.zoom)
        table = _table(story, k)
        if story.last:
            layout = beside(layout, below(table, _errors(story, k), weights=[11, 9]), weights=[61, 39])
        helpers: dict[str, list[Any]] = {
            "regula-falsi": [methods.chord_root],
            "illinois": [methods.chord_root],
            "brent": [methods.interpolation_step],
        }
        return Scene(
            layout,
            story.sentence(steps.current),
            title=_TITLES[self.method],
            formula=_formula(self.method, story.rows[k].model if steps.current else "start"),
            values=_values(story),
            notices=[*story.notices, *limit_notices(self.f, story.x)],
            steps=steps,
            tables=[] if story.last else [table],
            code=[METHODS[self.method], *helpers.get(self.method, [])],
        )


@lru_cache(maxsize=16)
def _story(
    method: str, f: Formula, starts: tuple[Fraction, ...], tol: Fraction, maxit: int, arithmetic: Arithmetic
) -> Story:
    return Story(method, f, arithmetic, float(tol), solve(method, f, starts, tol, maxit, arithmetic))


def _formula(method: str, model: methods.Model) -> str:
    def lit(latex: str, *models: methods.Model) -> str:
        return rf"\lit{{{latex}}}" if model in models else latex

    match method:
        case "bisection":
            return "c_k = " + lit(r"\frac{a_k + b_k}{2}", "midpoint")
        case "regula-falsi":
            return "c_k = " + lit(_CHORD, "chord")
        case "illinois":
            return (
                "c_k = "
                + lit(r"\frac{a f_b - b f_a}{f_b - f_a}", "chord", "halved")
                + r",\quad "
                + lit(r"f_{\text{stuck}} \leftarrow \frac{f_{\text{stuck}}}{2}", "halved")
            )
        case "newton":
            return "x_{k+1} = x_k - " + lit(r"\frac{f(x_k)}{f'(x_k)}", "tangent")
        case "secant":
            return "x_{k+1} = x_k - " + lit(r"\frac{f(x_k)}{f[x_{k-1}, x_k]}", "secant")
    choices = [lit(r"\text{parabola}", "parabola"), lit(r"\text{chord}", "secant"), lit(r"\text{midpoint}", "midpoint")]
    return r"c_k:\;" + r"\;|\;".join(choices)


def _table(story: Story, k: int) -> Table:
    has_root = story.run.true_root is not None
    columns = [
        Column("$k$", align="left"),
        Column(f"${story.letter}_k$", story.digits if has_root else min(story.digits, 8), align="point"),
        Column("error" if has_root else f"$f({story.letter}_k)$", 2),
    ]
    rows = LazyRows(len(story.rows), partial(_row, story))
    return Table(
        "iterates", columns, rows, current=k if k >= 0 else None, shown=k + 1, pick=lambda i: {"step": story.step_at(i)}
    )


@lru_cache(maxsize=128)
def _row(story: Story, k: int) -> tuple[Any, ...]:
    x = story.rows[k].x
    measure = story.rows[k].fx if story.run.true_root is None else story.errors[k]
    correct = None if "/" in show(x) else story.correct(x)
    return k, Cell(x, correct=correct), Cell(measure, text=decimal(measure, 2, zeros=True))


def _errors(story: Story, k: int) -> Plot:
    """Without a root to measure against, it shows |f| instead."""
    root, index = story.run.true_root, np.arange(len(story.rows))
    sizes = np.abs(story.fx) if root is None else story.errors
    marks: list[Mark] = []
    if root is not None and story.is_bracket:
        a, b = (to_float(start.x) for start in story.run.starts)
        label = "bound" if story.method == "bisection" else "bisection’s bound"
        marks.append(Curve(index, (b - a) * 0.5 ** (index + 1), Role.GUIDE, line="dashed", weight="thin", label=label))
    if root is not None and (floor := story.arithmetic.unit_roundoff * abs(to_float(root))) > 0:
        is_near = bool(np.nanmin(sizes) < 1e4 * floor)
        marks.append(Rule(y=[floor], line="dotted", fit=is_near))
        if is_near:
            # On the left, since the errors come down to it on the right.
            marks.append(Label(index[-1] / 5, floor, "rounding", Role.GUIDE))
    markers = len(index) <= 25
    if k + 1 < len(index):
        marks.append(Curve(index, sizes, Role.ERROR, markers=markers, faint=True, weight="thin"))
    marks.append(Curve(index[: k + 1], sizes[: k + 1], Role.ERROR, markers=markers))
    seen = np.isfinite(sizes) & (sizes > 0)
    if k >= 0 and seen[k]:
        path = index[seen]
        marks.append(
            Bead("step", path, sizes[seen], path, k, lambda t: {"step": story.step_at(t)}, Role.ERROR, glide="step")
        )
    label = f"$|f({story.letter}_k)|$" if root is None else f"$|{story.letter}_k - x_*|$"
    return Plot(marks, Axis("$k$", (0, max(len(index) - 1, 1)), integer=True), Axis(label, log=True))


@lru_cache(maxsize=1)
def _values(story: Story) -> list[Value]:
    run = story.run
    found = run.root is not None
    text = decimal(run.root, story.digits) if found else "none found"
    status = {Ending.STUCK: "stuck", Ending.JUMP: "jump"}.get(run.ending, run.status.replace("-", " "))
    return [
        Value("status", "Status", run.status, Role.RIVAL if found else Role.ERROR, text=status),
        Value("root", "Root", run.root, text=text, correct=story.correct(run.root) if found else None),
        Value("iterations", "Steps", story.last),
        Value(
            "evaluations", "Values of $f$ and $f'$" if story.method == "newton" else "Values of $f$", run.evaluations
        ),
        Value("error", None, story.error(run.root) if found else None),
        Value("cycle", None, [row.x for row in story.rows[-run.period - 1 : -1]] if run.period else None),
    ]
