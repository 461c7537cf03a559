"""A long sum in short arithmetic, in four orders."""

from typing import ClassVar

from explorer.lessons.floating_point.series import panels, words
from explorer.lessons.floating_point.series.challenges import CHALLENGES
from explorer.lessons.floating_point.series.words import COMPUTED, ORDERS, TRUE
from explorer.lessons.kept_runs import kept
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.numerals import show
from explorer.model.parameter import Changes
from explorer.model.scene import Action, Notice, Scene, Value
from explorer.numerics.errors import InputError
from explorer.numerics.floating_point.series import MOST_EXACT_TERMS, MOST_TERMS, Series, rounded_terms
from explorer.numerics.floating_point.series_error import Sum
from explorer.numerics.floating_point.summation import METHODS
from explorer.numerics.formula import Formula

_TAYLOR = {"term": "x^k/k! where x = -20", "first": 0, "last": 80, "arithmetic": "single"}
_CALL = "*_, (i, j, total) = {}(rounded_terms(term, first, last, arithmetic))\nprint(total)"


class Term(kinds.Function):
    def echo(self, value: Formula) -> str:
        return f"a_{{{words.index(value)}}} = {value.latex}"


class Sums(Lesson):
    """Every addition rounds, so a long sum depends on the order of its terms."""

    id = "series"
    title = "Long sums"
    section = "1"
    presets: ClassVar = {
        "The harmonic series stalls": {},
        "Small terms first": {"order": "backward"},
        "In pairs": {"order": "pairwise"},
        "Kahan carries the lost digits": {"order": "kahan"},
        "e⁻²⁰ has no correct digit": _TAYLOR,
        "e²⁰ has nothing to cancel": _TAYLOR | {"term": "x^k/k! where x = 20"},
        "A clock that adds tenths": {"term": "0.1", "last": 1000, "arithmetic": "half"},
        "Leibniz’s series for π": {"term": "4(-1)^k/(2k + 1)", "first": 0, "last": 60, "arithmetic": "3 chop"},
    }
    challenges = CHALLENGES

    term = Term("1/k", "Term", hint="A formula in k, such as (-1)^k/k!.")
    first = kinds.Integer(1, "From, to", low=-(10**9), high=10**9, slider=False)
    last = kinds.Integer(
        800, "Last index", low=-(10**9), high=10**9, slider=False, beside=True, hint=f"At most {MOST_TERMS:,} terms."
    )
    order = kinds.Choice("forward", "Order", ORDERS)
    arithmetic = kinds.Precision(3)

    def follow(self, changes: Changes) -> Changes:
        return {"step": None} if changes.keys() & {"first", "last"} else {}

    def check(self) -> None:
        if self.last < self.first:
            raise InputError("Make the last index at least as large as the first.", parameter="last")
        if self.last - self.first >= (most := MOST_EXACT_TERMS if self.arithmetic.is_exact else MOST_TERMS):
            advice = f"The limit is {most:,} terms in {self.arithmetic.title}; end by {self.first + most - 1:,}."
            raise InputError(advice, parameter="last")

    def scene(self) -> Scene:
        series = kept(Series(self.term, self.first, self.last - self.first + 1, self.arithmetic))
        statement, formula = words.statement(series, self.order), words.formula(series, self.order)
        if series.fault:
            bad, k = self.first + len(series.stored), f"${words.index(self.term)}$"
            fault = f"The term for {k} = {show(bad)} {series.fault}"
            verb, end, place = ("End", "last", bad - 1) if bad > self.first else ("Start", "first", bad + 1)
            return Scene(
                panels.terms_around(series, bad),
                f"{fault}, so no sum is formed.",
                statement=statement,
                formula=formula,
                values=[Value(name, None, None) for name in ("sum", "true", "error", "bound", "lost", "stall")],
                notices=[Notice("error", f"{fault}. Choose indices that leave it out.")],
                actions=[Action(f"{verb} at {k} = {show(place)}", {end: place})] * (series.count > 1),
            )
        run, steps = kept(Sum(series, self.order)), self.steps(series.count)
        given = {"term": self.term, "first": self.first, "last": self.last, "arithmetic": self.arithmetic}
        return Scene(
            panels.layout(run, steps.current),
            words.sentence(run, steps.current),
            statement=statement,
            sentence_gives_away=(COMPUTED, TRUE),
            question="How many digits of the sum will be right?",
            formula=formula,
            values=words.values(run, steps.current),
            steps=steps,
            code=[METHODS[self.order]],
            call=Call(_CALL.format(self.order), rounded_terms=rounded_terms, **given),
        )
