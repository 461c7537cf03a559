"""Section 1.2: a formula in short arithmetic, one operation at a time."""

from functools import cache
from typing import ClassVar, Self

from explorer.lessons.floating_point.cancellation import forms, panels, plots, words
from explorer.lessons.floating_point.cancellation.challenges import CHALLENGES
from explorer.lessons.floating_point.cancellation.study import (
    COMPUTED,
    REWRITTEN,
    TRUE,
    is_automatic,
    point_of,
    range_of,
    working,
)
from explorer.lessons.floating_point.number_text import BinaryAware
from explorer.lessons.function_checks import require_interval
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.marks import Range
from explorer.model.parameter import Changes
from explorer.model.scene import Layout, Scene, Steps, below, beside
from explorer.numerics.errors import InputError
from explorer.numerics.floating_point.digit_loss import culprit, follow_errors, magnification, main_source, roundoff
from explorer.numerics.floating_point.truth import pinned
from explorer.numerics.formula import Formula
from explorer.numerics.formula.printing import printed

_DIFFERENCE = {"x": 2552, "arithmetic": 4, "a": 2500, "b": 2600}
_ROOT = "sqrt(x^2 - 4*0.0005*0.005)"
_QUADRATIC = {"f": f"(-x + {_ROOT})/(2*0.0005)", "g": f"2*0.005/(-x - {_ROOT})", "x": 100, "a": "0.01", "b": "1e6"}
_CALL = """
    entries = follow_errors(f, x, arithmetic, is_rational=is_rational)
    for entry in entries:
        print(printed(entry.tree), "=", entry.computed, "error", entry.error, "magnified by", magnification(entry))
    worst = culprit(entries[-1], roundoff(arithmetic))
    print("To blame:", worst and printed(worst.tree))
"""


def _varies(lesson: "Cancellation") -> bool:
    return not lesson.f.is_equation and not (lesson.f.is_constant and (lesson.g is None or lesson.g.is_constant))


def _can_nest(lesson: "Cancellation") -> bool:
    return lesson.g is None and not lesson.f.is_equation and len(forms.coefficients(lesson.f)) > 2


def _has_powers(lesson: "Cancellation") -> bool:
    return lesson.products or bool(words.power_notices([f for f in (lesson.f, lesson.g) if f], lesson.arithmetic))


def _with_constants(formula: Formula, source: Formula) -> Formula:
    """The constants that both have take their values from the source."""
    for name, text in source.constants:
        if name in dict(formula.constants):
            formula = formula.with_constant(name, text)
    return formula


class Cancellation(Lesson):
    """Subtracting nearly equal numbers lays bare the rounding errors that they carry."""

    id = "cancellation"
    title = "Cancellation"
    section = "1.2"
    presets: ClassVar = {
        "1 − cos x near zero": {},
        "Example 1.6: an exact difference": _DIFFERENCE | {"f": "x - 2551"},
        "Example 1.6: a rounded difference": _DIFFERENCE | {"f": "x - 255.1"},
        "Example 1.7: every digit is lost": _DIFFERENCE
        | {"f": "x - 2551.4911", "x": "2551.5052", "a": 2540, "b": 2563},
        "Example 1.8: the quadratic formula": _QUADRATIC | {"arithmetic": "single"},
        "Example 1.8 in double precision": _QUADRATIC | {"arithmetic": "double"},
        "The difference quotient": {
            "f": "(sin(1 + x) - sin(1))/x",
            "g": "2 cos(1 + x/2) sin(x/2)/x",
            "x": "0.0000123",
            "arithmetic": 8,
            "limit": "cos(1)",
            "a": "1e-9",
            "b": 1,
        },
        "Two square roots": {"f": "sqrt(x + 1) - sqrt(x)", "g": "1/(sqrt(x + 1) + sqrt(x))", "x": 12345},
        "No subtraction in sight": {"f": "ln(1 + x)", "g": "log1p(x)", "x": "0.000123456"},
        "A square overflows": {"f": "sqrt(x^2 + 1)", "g": "x sqrt(1 + (1/x)^2)", "x": 300, "arithmetic": "half"},
        "Nesting, in three-digit chopping": {
            "f": "x*x*x - 5*x*x + 2*x - 0.35",
            "g": "((x - 5)*x + 2)*x - 0.35",
            "x": "4.37",
            "arithmetic": "3 chop",
            "a": 4,
            "b": 5,
        },
        "An expression without x": {"f": "(7/9 - 10/13)/(pi - 3)", "arithmetic": "4 chop"},
        "(x − 1)⁷ expanded is noise": {
            "f": "x^7 - 7x^6 + 21x^5 - 35x^4 + 35x^3 - 21x^2 + 7x - 1",
            "g": "(x - 1)^7",
            "x": "1.004",
            "arithmetic": "double",
            "a": "0.988",
            "b": "1.012",
            "view": "graph",
        },
    }
    challenges = CHALLENGES

    f = kinds.Equation("1 - cos(x)", "Formula", hint="Or a quadratic equation, for the formulas of its roots.")
    root = kinds.Choice(
        "smaller", "Root, by size", {"smaller": "Smaller", "larger": "Larger"}, when=lambda it: it.f.is_equation
    )
    g = kinds.maybe(
        kinds.Function("0", "Rewritten", symbol="g(x)", when=lambda it: not it.f.is_equation), "none", "2 sin(x/2)^2"
    )
    nested = kinds.Switch(False, "Rewrite in nested form", when=_can_nest)
    products = kinds.Switch(False, "Powers by repeated products", when=_has_powers)
    x = BinaryAware("0.0123", "At $x$", when=_varies)
    arithmetic = kinds.Precision(6)
    view = kinds.Choice("operations", "Show", {"operations": "Operations", "graph": "Graph"}, when=_varies)
    a = kinds.maybe(kinds.Real(0, "Range of $x$", rare=True, when=_varies))
    b = kinds.maybe(kinds.Real(0, "Right end", rare=True, beside=True, when=_varies))
    limit = kinds.maybe(
        kinds.Real(
            0,
            "Limit of f",
            rare=True,
            hint="A value that f approximates, as 22/7 does pi. The errors from it are added.",
        ),
        "none",
    )

    def replace(self, /, **changes: object) -> Self:
        if isinstance(text := changes.get("g"), str):
            changes["g"] = forms.sharing_constants(text, self._parsed({"f": changes.get("f", self.f)})["f"])
        return super().replace(**changes)

    def follow(self, changes: Changes) -> Changes:
        """An example's rewriting, limit and range go with its formula, and its range must hold x.

        What was typed stays, since it may have come first. A notice says if it does not match.
        """
        cleared = []
        if "f" in changes and changes["f"].tree != self.f.tree:
            if _with_constants(self.f, changes["f"]).tree == changes["f"].tree:
                return {"g": self.g and _with_constants(self.g, changes["f"])}
            examples = {str(type(self).g.default), *(it.get("g") for it in self.presets.values())}
            cleared += ["g"] * (str(self.g) in examples) + ["limit"] * self._are_examples("limit")
        elif "x" not in changes or self._span()[0] <= changes["x"] <= self._span()[1]:
            return {}
        is_free = self._are_examples("a", "b") or is_automatic(self._span(), self.arithmetic.digits)
        return dict.fromkeys(cleared + ["a", "b"] * is_free)

    def _are_examples(self, *names: str) -> bool:
        """Whether these parameters are as an example on this formula has them."""
        return any(all(getattr(self, name) == value for name, value in it.items()) for it in self._examples(names))

    @classmethod
    @cache
    def _examples(cls, names: tuple[str, ...]) -> list[Changes]:
        given = [it for it in cls.presets.values() if "f" in it]
        return [{name: cls.parameter(name).parse(it.get(name)) for name in ("f", *names)} for it in given]

    def check(self) -> None:
        if self.a is not None and self.b is not None:
            require_interval(self.a, self.b)

        if self.f.is_equation and len(forms.coefficients(self.f)) != 3:
            advice = "Type only one side of this equation, or a quadratic equation with rational coefficients."
            raise InputError(advice, parameter="f", position=max(self.f.text.find("="), 0))
        if self.products:
            try:
                self._formulas()
            except InputError:
                raise InputError("These powers have too many factors; turn off the repeated products.") from None

    def _formulas(self) -> tuple[Formula, Formula | None]:
        if self.f.is_equation:
            return forms.root_formulas(self.f, self.root == "smaller")
        g = forms.nested(self.f) if self.nested and _can_nest(self) else self.g
        return (forms.multiplied_out(self.f), g and forms.multiplied_out(g)) if self.products else (self.f, g)

    def _span(self) -> Range:
        return range_of(self.x, self.a, self.b, self.arithmetic.digits)

    def _statement(self, f: Formula, g: Formula | None) -> str:
        if self.f.is_equation:
            return f"The {self.root} root of {words.statement(self.f, None, None, self.limit, self.arithmetic)}"
        return words.statement(f, g, self.x if _varies(self) else None, self.limit, self.arithmetic)

    def scene(self) -> Scene:
        f, g = self._formulas()
        x, is_rational, arithmetic = point_of(self.x, self.arithmetic), self.x.is_rational, self.arithmetic
        is_rational = is_rational or not _varies(self)
        typed = None if is_rational else Formula(self.x.text)
        work, span = working(f, g, x, arithmetic, is_rational, typed), self._span()
        is_graph = self.view == "graph" and _varies(self)
        last = len(work.rows)
        steps = Steps(last, last) if is_graph else self.steps(last + 1)
        done = sum(work.row_of(entry) <= steps.current for entry in (work.f, work.g) if entry)
        notices, rational = (
            words.notices(work),
            [is_rational and (it is None or it.is_rational) for it in (f, g)],
        )
        tells = done > 0 and not self.hides(COMPUTED)
        side: Layout
        if _varies(self):
            drawn = plots.Plots(work, f, g, None if self.limit is None else self.limit.exact, span, self.x, done, tells)
            parting = found.parting if (found := drawn.sweep(span)) else None
            elsewhere = None if parting is None else working(f, g, parting, arithmetic, True)
            notices = (notices or words.parting_notices(elsewhere, parting)) + words.range_notices(self.x, span)
            side = (
                beside(drawn.graph(is_main=True), drawn.errors(), weights=(3, 2))
                if is_graph
                else below(drawn.errors(), drawn.graph())
            )
        else:
            side = plots.digits_plot(work, f, g, done, tells)
        sentence = words.verdict(work) if steps.current == last else words.step_sentence(work, steps.current)
        limit = None if self.limit is None else pinned(self.limit)
        tools = {"follow_errors": follow_errors, "printed": printed, "roundoff": roundoff}
        return Scene(
            side if is_graph else panels.with_operations(work, side, steps.current, not self.hides(COMPUTED)),
            words.graph_sentence(work) if is_graph else sentence,
            statement=self._statement(f, g),
            sentence_gives_away=(COMPUTED, REWRITTEN, TRUE)
            if steps.current == last
            else work.entries(work.rows[steps.current]),
            question="How many digits will be right?",
            formula=words.FORMULA,
            values=[*words.values(work, rational), *words.limit_values(work, limit, rational[0])],
            notices=[
                *notices,
                *[words.ROOT_FORMULAS] * self.f.is_equation,
                *words.power_notices([f, g] if g else [f], arithmetic),
            ],
            steps=None if is_graph else steps,
            code=[magnification, culprit, main_source],
            call=Call(_CALL, f=f, x=x, arithmetic=arithmetic, is_rational=is_rational, **tools),
        )
