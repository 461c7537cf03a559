"""Tikhonov regularization and the truncated SVD, with the rules that choose λ."""

from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np

from explorer.lessons import statements
from explorer.lessons.least_squares.problem import stated_matrix
from explorer.lessons.least_squares.random_noise import new_noise, noise_seed
from explorer.lessons.least_squares.regularization import iteration_panels, iteration_words, panels, words
from explorer.lessons.least_squares.regularization.challenges import CHALLENGES
from explorer.lessons.least_squares.regularization.iteration_study import iteration
from explorer.lessons.least_squares.regularization.study import Study, given, simulated, study, sweep
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.listing import Call
from explorer.model.numerals import counted
from explorer.model.parameter import Changes
from explorer.model.scene import Action, Scene
from explorer.model.systems import follow_side
from explorer.numerics.errors import InputError
from explorer.numerics.least_squares.cgls import MOST_ITERATIONS, cgls
from explorer.numerics.least_squares.parameter_choice import corner, morozov
from explorer.numerics.least_squares.penalties import (
    ORDERS,
    differences,
    penalized_spectrum,
    require_unknowns,
    stacked_solution,
)
from explorer.numerics.least_squares.regularization import (
    FILTERS,
    Expansion,
    spectrum,
    tikhonov,
    tikhonov_terms,
    truncated_terms,
)

_LARGEST_ENTRY = 1e300
_HILBERT = [[f"1/{i + j + 1}" for j in range(6)] for i in range(6)]
_PROBLEMS = {
    "shaw": "Shaw’s slit",
    "gravity": "Gravity survey",
    "blur": "Blurred signal",
    "vandermonde": "Vandermonde",
    "custom": "My own A and b",
}
_VIEWS = {
    "filter": "Filter and error",
    "picard": "Picard plot",
    "corner": "Curvature",
    "rules": "Morozov and GCV",
}
_CALL = """
    data = Expansion({spectrum}, b)
    z, passed, stopped = {terms}(data.sigma, data.beta, lam)
    x = data.svd.V @ z{free}
    print(x)"""
_STACKED = "\n    print(stacked_solution(A, b, differences(len(x), {order}), lam))"
_ITERATED = """
    for k, (x, s) in zip(range(iterations + 1), cgls(A, b)):
        print("step", k, "has the residual", np.linalg.norm(b - A @ x))
    print(x)"""
_PENALTIES = {"identity": "Size of x", "first": "First differences", "second": "Second differences"}


def _is_filtered(lesson: "Regularization") -> bool:
    return lesson.method != "cgls"


def _is_custom(lesson: "Regularization") -> bool:
    return lesson.problem == "custom"


def _is_simulated(lesson: "Regularization") -> bool:
    return not _is_custom(lesson) or lesson.b is None


class Regularization(Lesson):
    """Small singular values magnify noise; a penalty λ‖x‖² filters them out, at the price of some detail."""

    id = "regularization"
    title = "Regularization"
    section = "5.4"
    presets: ClassVar = {
        "Shaw: light through a slit": {},
        "Example 5.5: Vandermonde": {"problem": "vandermonde"},
        "No regularization": {"lam": 0, "view": "picard"},
        "Gravity survey": {"problem": "gravity", "noise": 0.01, "lam": 0.1, "view": "picard"},
        "Blurred edges": {"problem": "blur", "n": 96, "lam": 1e-5},
        "Truncated SVD": {"method": "tsvd", "lam": 1e-4},
        "GCV is fooled": {"seed": 1, "lam": 6.53e-11, "view": "rules"},
        "No corner": {"A": "[1 0 0; 0 0.8 0; 0 0 0.6]", "b": "[1.0001 0.7999 0.6001]", "view": "corner"},
        "Noise underestimated": {"delta": 0.005, "view": "rules"},
        "A penalty on curvature": {"problem": "gravity", "noise": 0.01, "penalty": "second", "lam": 10},
        "Smoothness rounds the edges": {"problem": "blur", "n": 96, "penalty": "second", "lam": 0.1},
        "CGLS: stop in time": {"problem": "gravity", "noise": 0.01, "method": "cgls", "iterations": 6},
        "CGLS goes too far": {"problem": "gravity", "noise": 0.01, "method": "cgls", "iterations": 16},
    }
    challenges = CHALLENGES

    problem = kinds.Choice("shaw", "Problem", _PROBLEMS)
    A = kinds.Matrix(_HILBERT, "$A$", when=_is_custom)
    b = kinds.maybe(kinds.Vector((), "$b$", fewest=1, when=_is_custom), "A times the true x, plus noise")
    x_true = kinds.maybe(kinds.Vector((), "True $x$", when=_is_custom), "unknown")
    lam = kinds.Real(1e-3, r"Penalty $\lambda$", low=0, slider=(1e-14, 1e2), log=True, when=_is_filtered)
    iterations = kinds.Integer(
        5, "Iterations $k$", low=0, high=MOST_ITERATIONS, slider=(1, 100), when=lambda lesson: not _is_filtered(lesson)
    )
    noise = kinds.Real(1e-3, "Relative noise", low=0, high=100, slider=(1e-8, 1), log=True, when=_is_simulated)
    method = kinds.Choice("tikhonov", "Method", {"tikhonov": "Tikhonov", "tsvd": "Truncated", "cgls": "CGLS"})
    penalty = kinds.Choice("identity", "Penalize", _PENALTIES, when=_is_filtered)
    view = kinds.Choice("filter", "Show", _VIEWS)
    delta = kinds.maybe(kinds.Real(0, r"Morozov’s $\delta = \|\delta b\|$", low=0, rare=True))
    n = kinds.Integer(
        32,
        "Unknowns",
        low=1,
        high=kinds.LARGEST_ORDER,
        slider=(4, 128),
        rare=True,
        when=lambda lesson: lesson.problem not in ("custom", "vandermonde"),
    )
    seed = noise_seed(_is_simulated)

    def follow(self, changes: Changes) -> Changes:
        more = follow_side(changes, self.A, self.b, self.from_example("b"))
        if any(changes.get(name) is not None for name in ("A", "b", "x_true")):
            more["problem"] = "custom"
        if changes.get("problem", more.get("problem", self.problem)) != self.problem:
            more["delta"] = None
        n = changes.get("A", self.A).shape[1]
        if self.x_true is not None and len(self.x_true) != n:
            more["x_true"] = None
        if "iterations" in changes or changes.get("method", self.method) != self.method:
            more["step"] = None
        return more

    def unused(self) -> dict[str, str]:
        if _is_filtered(self):
            return self._unused_data() | {"iterations": "only the method cgls iterates"}
        return self._unused_data() | dict.fromkeys(("lam", "penalty"), "cgls has no penalty; it stops after iterations")

    def _unused_data(self) -> dict[str, str]:
        if not _is_custom(self):
            own = dict.fromkeys(("A", "b", "x_true"), f"the problem {self.problem} makes its own data; choose custom")
            return own | ({"n": "the course’s matrix has 6 columns"} if self.problem == "vandermonde" else {})
        reason = "b is taken as it is given; Morozov’s rule takes the size of its noise from delta"
        return {"n": "A decides the size"} | ({} if self.b is None else dict.fromkeys(("noise", "seed"), reason))

    def check(self) -> None:
        for name, size, part in zip(("b", "x_true"), self.A.shape, ("row", "column"), strict=True):
            if (vector := getattr(self, name)) is not None and len(vector) != size:
                message = f"A has {counted(size, part)}, so give {counted(size, 'number')}, not {len(vector)}."
                if not _is_custom(self):
                    message = f"The problem {self.problem} makes its own {name}; choose custom, and give A too."
                raise InputError(message, parameter=name)
        sizes = {name: np.abs(grid.array).max() for name in ("A", "b", "x_true") if (grid := getattr(self, name))}
        for name, size in sizes.items():
            if size * (sizes["A"] if name == "x_true" else 1) > _LARGEST_ENTRY:
                raise InputError("Scale the problem down, so that A, b and Ax stay below 1e300.", parameter=name)
        if _is_filtered(self) and self.problem != "vandermonde":
            require_unknowns(self.A.shape[1] if _is_custom(self) else self.n, self.penalty)

    def scene(self) -> Scene:
        redraw = [new_noise(self.seed)] if _is_simulated(self) and self.noise > 0 else []
        return (self._filtered if _is_filtered(self) else self._iterated)(self._study(), redraw)

    def _iterated(self, known: Study, redraw: list[Action]) -> Scene:
        run = iteration(known, self.iterations)
        steps = self.steps(min(self.iterations, run.last) + 1)
        k, now = steps.last, steps.current
        return Scene(
            iteration_panels.IterationPictures(run, now, now == k).layout(self.view),
            iteration_words.sentence(run, now),
            statement=self._statement(known),
            sentence_gives_away=(iteration_words.ITERATE, words.TRUTH),
            question=iteration_words.QUESTION,
            formula=iteration_words.FORMULA,
            values=iteration_words.values(run, k, now),
            notices=iteration_words.notices(run, self.iterations, self.view),
            actions=[*iteration_panels.stop_buttons(run, k), *redraw],
            tables=[iteration_panels.iterates_table(run, k)],
            steps=steps,
            code=[cgls],
            call=Call(_ITERATED, A=known.measured.A, b=known.data.b, iterations=k),
        )

    def _filtered(self, known: Study, redraw: list[Action]) -> Scene:
        lam = float(self.lam)
        now = known.method(known.data, lam)
        code, call = _code(known, lam, ORDERS[self.penalty])
        return Scene(
            panels.Pictures(sweep(known, known.decades(lam)), lam, now).layout(self.view),
            words.sentence(known, lam, now),
            statement=self._statement(known),
            sentence_gives_away=(words.SOLUTION, words.TRUTH),
            question=r"Will $x_\lambda$ be noisy, too smooth, or near the true $x$?",
            formula=words.formula(known, self.view),
            values=[*words.shown_values(known, lam, now), *words.array_values(known, now)],
            notices=words.notices(known, lam, now),
            actions=[*panels.rule_buttons(known, lam), *redraw],
            tables=[panels.terms_table(now)],
            code=code,
            call=call,
        )

    def _statement(self, known: Study) -> str:
        problem = _PROBLEMS[self.problem] + f", {statements.equals('n', len(known.data.svd.V))}"
        if _is_custom(self):
            truth = "true $x$ all ones" if self.x_true is None else statements.matrix(self.x_true, "x")
            problem = f"{stated_matrix(self.A)}, {truth if self.b is None else statements.matrix(self.b, 'b')}"
        noise = f"relative noise {statements.number(self.noise)}, seed {self.seed}" if self.noise else "no noise"
        method = f"truncated {'G' * known.is_general}SVD" if known.is_truncated else "Tikhonov"
        method += f", $L$: {self.penalty} differences" * (self.penalty != "identity")
        method += f", {statements.equals('λ', self.lam)}"
        return statements.statement(
            problem,
            noise * _is_simulated(self),
            method if _is_filtered(self) else f"CGLS, {counted(self.iterations, 'step')}",
            "" if self.delta is None else statements.equals("δ", self.delta),
        )

    def _study(self) -> Study:
        order = ORDERS[self.penalty] if _is_filtered(self) else 0
        if _is_custom(self):
            measured = given(self.A, self.b, self.x_true, float(self.noise), self.seed, order)
        else:
            measured = simulated(self.problem, self.n, float(self.noise), self.seed, order)
        return study(measured, FILTERS.get(self.method, tikhonov), None if self.delta is None else float(self.delta))


def _code(known: Study, lam: float, order: int) -> tuple[list[Callable[..., Any]], Call]:
    """The filter, and those of Tikhonov's rules that give a λ here."""
    code: list[Callable[..., Any]] = [truncated_terms if known.is_truncated else tikhonov_terms]
    decompose = penalized_spectrum if order else spectrum
    written = f"{decompose.__name__}(A{f', {order}' * bool(order)})"
    text = _CALL.format(terms=code[0].__name__, spectrum=written, free=" + data.free_x" * bool(order))
    if order and not known.is_truncated:
        code += [stacked_solution, differences]
        text += _STACKED.format(order=order)
    for rule, arguments in ((morozov, f"data, {known.delta}"), (corner, "data")):
        if rule.__name__ in known.marked and not known.is_truncated:
            code.append(rule)
            text += f'\n    print("lam by {rule.__name__}:", {rule.__name__}({arguments}))'
    given_names = {"Expansion": Expansion, decompose.__name__: decompose}
    return code, Call(text, **given_names, A=known.measured.A, b=known.data.b, lam=lam)
