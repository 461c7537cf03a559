"""Sections 6.1.1, 6.3 and 6.4: orders of convergence, and the bounds on the error."""

from collections.abc import Callable, Sequence
from typing import ClassVar

import numpy as np

from explorer.lessons.function_checks import require_interval
from explorer.lessons.root_finding import convergence_plots as plots
from explorer.lessons.root_finding.common import require_two_starts, second_start
from explorer.lessons.root_finding.convergence_bounds import FORMULAS, Promise, promise
from explorer.lessons.root_finding.convergence_plots import LOOKS
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.numerals import counted, decimal, show
from explorer.model.parameter import Changes
from explorer.model.scene import Layout, LazyEntries, Notice, Scene, Value, below, beside, or_wide
from explorer.numerics.arithmetic import is_finite
from explorer.numerics.errors import InputError
from explorer.numerics.root_finding.guarantees import a_priori_bound, bisection_bound, residual_bound
from explorer.numerics.root_finding.limits import contact
from explorer.numerics.root_finding.race import MOST_STEPS, Lap, lap, observed_orders
from explorer.numerics.root_finding.solve import METHODS, start_names

_VIEWS = {
    "steps": "The race, by steps",
    "evaluations": "The race, by evaluations",
    "digits": "The digits of one method",
    "bounds": "The error bounds",
}
_BEYOND = ("illinois", "brent")
_MOST_GAMMA_DIGITS = 100
_UNSEEN_DIGITS = 100
_ORDER = r"e_{k+1} \approx C e_k^{\lit{p}},\quad p \approx \frac{\log(e_{k+1} / e_k)}{\log(e_k / e_{k-1})}"
_MULTIPLE = {2.0: "a double root", 3.0: "a triple root"}


def _is_race(lesson: "Convergence") -> bool:
    return lesson.view in ("steps", "evaluations")


class Convergence(Lesson):
    """With hundreds of digits to win, the orders 1, 1.618 and 2 can be read off."""

    id = "convergence"
    title = "Orders of convergence"
    section = "6.3.1"
    presets: ClassVar = {
        "Example 6.1: the race": {},
        "A thousand digits, six methods": {"digits": 1000, "beyond": True},
        "Per evaluation, the secant wins": {"view": "evaluations", "digits": 1000},
        "Newton doubles the digits": {"view": "digits"},
        "A double root: order 1": {"f": "(x - 1)^2 (x + 2)", "a": -3, "b": 0, "x0": 2.5, "x1": 2},
        "No curvature: order 3": {"f": "sin(x)", "a": 2, "b": 4.5, "x0": 4, "x1": 3.7, "digits": 300},
        "Bisection’s bound": {"view": "bounds", "method": "bisection"},
        "Theorem 6.1: Newton’s bound": {"view": "bounds", "digits": 30},
        "Theorem 6.2: Fibonacci’s bound": {
            **{"f": "x^2 - 10^6", "a": 900, "b": 1150, "x0": 1099, "x1": 1090},
            **{"view": "bounds", "method": "secant", "digits": 30},
        },
        "Only the brackets arrive": {"f": "atan(x) - 0.5", "a": -1, "b": 5, "x0": 4, "x1": 4.5},
    }

    f = kinds.Function("x^3 - 2x - 5")
    view = kinds.Choice("steps", "Show", _VIEWS)
    method = kinds.Choice(
        "newton", "Method", {word: LOOKS[word].title for word in FORMULAS}, when=lambda lesson: not _is_race(lesson)
    )
    digits = kinds.Integer(100, "Digits", low=16, high=1000)
    beyond = kinds.Switch(False, "Illinois and Brent too", when=_is_race)
    a = kinds.Real(0, "Bracket", rare=True)
    b = kinds.Real(4, "Right end", beside=True, rare=True)
    x0 = kinds.Real(4, "Starts", rare=True)
    x1 = kinds.Real(3, "Second start", beside=True, rare=True)

    def follow(self, changes: Changes) -> Changes:
        """A whole new bracket brings the starting points that are not given with it."""
        if {"a", "b"} <= changes.keys():
            a, b = changes["a"].exact, changes["b"].exact
            x0 = changes.get("x0", changes["a" if changes.get("x1") == changes["b"] else "b"])
            centre = (a + b) / 2
            return {"x0": x0, "x1": (x0.exact + (b if x0.exact == centre else centre)) / 2}
        if "x0" in changes and changes["x0"] == self.x1:
            return {"x1": self.x0 if self.x0 != self.x1 else second_start(self.x1.exact)}
        return {}

    def check(self) -> None:
        require_interval(self.a.exact, self.b.exact)
        require_two_starts(self.x0.exact, self.x1.exact)
        if self.digits > _MOST_GAMMA_DIGITS and any(step.node.operator.endswith("gamma") for step in self.f.steps):
            raise InputError(f"With the gamma function, use at most {_MOST_GAMMA_DIGITS} digits.", parameter="digits")

    def scene(self) -> Scene:
        racing = [self._lap(word) for word in LOOKS if self._takes_part(word) and self.view != "bounds"]
        chosen, by_cost = self._lap(self.method), self.view == "evaluations"
        shown = racing if _is_race(self) else [chosen]
        length = MOST_STEPS if shown[0].outcome == "closing-in" else plots.course_length(shown, by_cost)
        steps = self.steps(length + 1 if _is_race(self) else len(chosen.x))
        now, formula = steps.current, _ORDER
        starts = {name: getattr(self, name) for run in shown for name in start_names(run.method)}
        graph = plots.starts_plot(self.f, starts, shown)
        table = plots.iterates_table(chosen, self.digits, now)
        layout: Layout
        values = [_order(run, by_cost) for run in racing]
        if _is_race(self):
            orders = plots.orders_plot(racing, self._expected(racing), by_cost, now, length)
            errors = plots.errors_plot(racing, by_cost, now, length, digits=self.digits)
            layout = beside(errors, below(orders, graph), weights=(3, 2))
            sentence = self._verdict(racing) if now == steps.last else self._standings(racing, now)
        elif self.view == "digits":
            growth = plots.digits_plot(chosen, self.digits, now, length)
            layout = or_wide(
                below(table, beside(growth, graph), weights=(3, 2)), beside(table, below(growth, graph), weights=(7, 3))
            )
            sentence = self._digits_sentence(chosen, now)
        else:
            sure = Promise([], _fate(chosen))
            if chosen.root is not None:
                sure = promise(chosen, self.f, self.b.exact - self.a.exact)
            if sure.near:
                graph = plots.starts_plot(self.f, starts, shown, sure.near.radius)
            side = below(plots.slack_plot(chosen, sure.bounds, now, length), graph)
            layout = beside(plots.errors_plot(shown, False, now, length, sure.bounds), side, weights=(3, 2))
            sentence, formula, values = sure.sentence, FORMULAS[self.method], _constants(sure)
        bounds = [bisection_bound if self.method == "bisection" else a_priori_bound, residual_bound]
        return Scene(
            layout,
            sentence,
            formula=formula,
            values=[*_results(self._lap, shown), *values],
            notices=[
                *self._no_bracket(shown),
                *_notices(shown),
                *([] if self.view == "bounds" else self._unsettled(shown)),
            ],
            steps=steps,
            tables=[] if self.view == "digits" else [table],
            code=[*(bounds if self.view == "bounds" else [observed_orders]), *(METHODS[run.method] for run in shown)],
        )

    def _takes_part(self, method: str) -> bool:
        return method not in _BEYOND or (self.beyond and _is_race(self))

    def _lap(self, method: str) -> Lap:
        """Of a method that is not on show only the order is reported, and that needs fewer digits."""
        digits = self.digits if self._takes_part(method) else min(self.digits, _UNSEEN_DIGITS)
        return lap(method, self.f, tuple(getattr(self, name).exact for name in start_names(method)), digits)

    def _no_bracket(self, laps: Sequence[Lap]) -> list[Notice]:
        if all(run.outcome != "no-sign-change" for run in laps):
            return []
        reason = "does not change its sign from $a$ to $b$"
        for name, end in (("b", self.b), ("a", self.a)):
            if not is_finite(self.f.precise(end.exact, 20)):
                reason = f"has no finite value at ${name}$ = {show(end)}"
        return [Notice("info", f"$f$ {reason}, so no bracketing method starts.")]

    def _unsettled(self, laps: Sequence[Lap]) -> list[Notice]:
        return [
            Notice("info", f"For {name} theory gives order {show(order, 4)}. It takes more digits to settle there.")
            for run in laps
            if run.outcome == "finished" and run.order is not None and (name := LOOKS[run.method].name)
            if (order := contact(self.f, run.root).expected_order(run.method)) and abs(order - run.order) > 0.01
        ][:1]

    def _expected(self, laps: Sequence[Lap]) -> list[float]:
        return [
            order ** (0.5 if self.view == "evaluations" and run.method == "newton" else 1)
            for run in laps
            if run.root is not None and (order := contact(self.f, run.root).expected_order(run.method))
        ]

    def _verdict(self, laps: Sequence[Lap]) -> str:
        newton, secant = laps[:2]
        if self.f.is_constant:
            return "$f$ is constant, so there is nothing to converge to."
        if newton.order is not None:
            shape = contact(self.f, newton.root)
            if (m := shape.multiplicity or 1) > 1:
                root = _MULTIPLE.get(m, f"a root of multiplicity {show(m)}")
                return (
                    f"At {root} Newton’s order is only {newton.order:.3f}: "
                    f"each step multiplies the error by {show(newton.rate, 3)}."
                )
            if m == 1 and (shape.departure or 0) > 2 and newton.order > 2.1 and self.view == "steps":
                return f"$f''$ vanishes at the root, so Newton’s order is better than 2: it is {newton.order:.3f}."
        finished = [run for run in laps if run.outcome == "finished"]
        by_cost = self.view == "evaluations"
        if newton in finished and secant in finished:
            first, second = (int(plots.places(run, by_cost)[-1]) for run in (newton, secant))
            if by_cost:
                return (
                    f"A Newton step costs both $f$ and $f'$. For {self.digits:,} digits it needs "
                    f"{counted(first, 'value')}, and the secant method {second}."
                )
            text = f"Newton’s method has all {self.digits:,} digits at step {first}, the secant method at step {second}"
            slow = [run for run in laps if run.method == "bisection" and len(run.errors) > max(first, second)]
            tail = [f" Bisection then has {counted(self._correct(run, max(first, second)), 'digit')}." for run in slow]
            return text + "." + "".join(tail)
        if all(run.root is None for run in laps):
            return "No method closes in on a root from these starts, so there is no order to measure."
        if newton.root is None and secant.root is None:
            return "From these starts tangents and secants miss the root. A bracket cannot lose it."
        return f"{_fate(newton)} {_fate(secant)}"

    def _correct(self, run: Lap, k: int) -> int:
        return plots.correct_at(run, k, self.digits)

    def _standings(self, laps: Sequence[Lap], now: int) -> str:
        by_cost = self.view == "evaluations"
        scores = [
            f"{LOOKS[run.method].title} {self._correct(run, done - 1)}"
            for run in laps
            if run.root is not None and (done := int(np.count_nonzero(plots.places(run, by_cost) <= now)))
        ]
        moment = f"after {counted(now, 'value')}" if by_cost else f"at step {now}"
        return f"Correct digits {moment}: {', '.join(scores) or 'none'}."

    def _digits_sentence(self, run: Lap, now: int) -> str:
        if run.root is None:
            return _fate(run)
        first = max(now - 6, 0)
        counts = ", ".join(str(self._correct(run, k)) for k in range(first, now + 1))
        when = f"steps {first} to {now}" if now else "step 0"
        ending = ", which is all there are" if run.errors[now] <= run.floor else ""
        return f"Correct digits of {LOOKS[run.method].name} at {when}: {counts}{ending}."


def _fate(run: Lap) -> str:
    name = LOOKS[run.method].name
    fate = {
        "finished": f"has every digit at step {len(run.x) - 1}",
        "closing-in": f"is still closing in at step {len(run.x) - 1}",
        "no-sign-change": "cannot start without a change of sign",
        "no-root": f"finds no root in {MOST_STEPS} steps",
    }[run.outcome]
    return f"{name[0].upper()}{name[1:]} {fate}."


def _order(run: Lap, by_cost: bool) -> Value:
    missing = "no root" if run.root is None else "too few steps" if run.outcome == "finished" else "erratic"
    text = missing if run.order is None else f"p = {run.order:.3f}"
    if run.order is not None and abs(run.order - 1) < 0.001:
        text = f"p = 1, C = {decimal(run.rate, 3)}"
    elif run.order is not None and by_cost and run.method == "newton":
        text += f", √p = {run.order**0.5:.3f}"
    look = LOOKS[run.method]
    return Value(f"order_{run.method.replace('-', '_')}", look.title, run.order, look.role, text=text)


def _constants(sure: Promise) -> list[Value]:
    if sure.near is None:
        return []
    return [
        Value("radius", r"Radius $\varepsilon$", sure.near.radius, digits=3),
        Value("m", "Least $|f'|$ there, $m$", sure.near.m, digits=3),
        Value("L", "Largest $|f''|$ there, $L$", sure.near.L, digits=3),
        Value("q", r"$q = L \varepsilon / 2m$", sure.near.q, digits=3),
    ]


def _results(lap_of: Callable[[str], Lap], shown: Sequence[Lap]) -> list[Value]:
    return [
        Value("orders", None, LazyEntries(list(LOOKS), lambda word: lap_of(word).order)),
        Value("roots", None, LazyEntries(list(LOOKS), lambda word: lap_of(word).root)),
        Value("log_errors", None, {run.method: run.errors for run in shown}),
    ]


def _notices(laps: Sequence[Lap]) -> list[Notice]:
    notices = []
    if lost := [LOOKS[run.method].title for run in laps if run.outcome == "no-root"]:
        text = f"No root in sight within {MOST_STEPS} steps: {', '.join(lost)}. The lesson “Finding a root” shows why."
        notices.append(Notice("warning", text))
    roots = dict.fromkeys(decimal(run.root, 10) for run in laps if run.root is not None)
    if len(roots) > 1:
        text = f"The methods approach different roots ({', '.join(roots)}); each is measured against its own."
        notices.append(Notice("info", text))
    return notices
