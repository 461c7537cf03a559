"""What to say about each step of a root finder, and about its end."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import islice

import numpy as np

from explorer.lessons import statements
from explorer.lessons.root_finding.method_code import first_steps
from explorer.lessons.root_finding.roots.study import Study
from explorer.model.certainty import in_words
from explorer.model.listing import Call
from explorer.model.marks import Role
from explorer.model.numerals import counted, decimal, show
from explorer.model.rounded import equal_to
from explorer.model.scene import LAST, Notice, Value
from explorer.numerics.arithmetic import exact, is_finite, to_float
from explorer.numerics.arrays import Scalar
from explorer.numerics.number import Number
from explorer.numerics.proof.claim import Claim
from explorer.numerics.root_finding.algorithms import opposite
from explorer.numerics.root_finding.guarantees import bisection_steps
from explorer.numerics.root_finding.iteration import Ending
from explorer.numerics.root_finding.methods import Model
from explorer.numerics.root_finding.solve import (
    KEPT_DIGITS,
    roundoff,
    start_names,
)

TITLES = {
    "bisection": "Bisection",
    "regula-falsi": "Regula falsi",
    "newton": "Newton’s method",
    "secant": "Secant method",
    "illinois": "Illinois method",
    "brent": "Brent’s method",
    "inverse-quadratic": "Inverse quadratic interpolation",
    "manual": "Picking by hand",
}
ITERATES = "iterates"
RESULTS = (ITERATES, "cycle")
"""The legend entries that the outcome would give away."""
_CHORD = r"a_k - \frac{b_k - a_k}{f(b_k) - f(a_k)}\,f(a_k)"


class Story(Study):
    """A run, with names for its points and a sentence for each step."""

    @property
    def letter(self) -> str:
        return "c" if self.is_bracket else "x"

    def name(self, k: int) -> str:
        return f"${self.letter}_{{{k}}}$"

    def number(self, x: Scalar, digits: int = 7) -> str:
        return show(x, min(digits, self.arithmetic.digits))

    def sentence(self, step: int) -> str:
        if step == self.last:
            return self._verdict()
        if step == 0:
            return self._opening()
        k = self.row_at(step)
        row = self.rows[k]
        stride = abs(self.x[k] - self.x[k - 1]) / abs(self.x[k]) if k and self.x[k] else 1
        digits = int(np.clip(3 - np.log10(stride), 7, self.digits)) if stride > 0 else self.digits
        new = f"{self.name(k)} {self._equal_to(row.x, digits)}"
        text = {
            "tangent": f"the tangent at {self.name(k - 1)} meets the axis at {new}.",
            "secant": f"the secant through {self.name(k - 2)} and {self.name(k - 1)} meets the axis at {new}.",
            "midpoint": f"the midpoint is {new}.",
            "chord": f"the chord meets the axis at {new}.",
            "halved": f"one end stayed again, so its value is halved. The chord meets the axis at {new}.",
            "parabola": f"the sideways parabola through three points meets the axis at {new}.",
            "nudge": f"the step would be below the tolerance, so the least allowed step gives {new}.",
            "free": f"the point chosen is {new}.",
        }["chord" if self.is_bracket and row.model == "secant" else row.model]
        if self.method == "manual" and row.model == "secant":
            text = f"the secant through the latest two points meets the axis at {new}."
        if row.model == "tangent" and self.multiplicity > 1:
            text = f"{self.multiplicity} times the step along the tangent at {self.name(k - 1)} leads to {new}."
        if row.model == "chord" and self._infinite_end:
            text = f"{self._infinite_end}, so the chord is vertical and gives the other end, {new}."
        if row.bracket and not row.bracket[0] <= row.x <= row.bracket[1]:
            text += " That is outside the bracket."
        elif row.bracket and (after := self.rows[k + 1].bracket):
            text += f" The sign changes to its {'left' if after[1] == row.x else 'right'}."
        return f"Step {step}: {text}"

    @cached_property
    def _infinite_end(self) -> str:
        """Such as "f(a) = −∞", if that is why a bracketing method is stuck."""
        if not self.is_bracket or self.run.ending is not Ending.STUCK:
            return ""
        for name, start, other in zip("ab", self.run.starts, self.run.starts[::-1], strict=True):
            if not is_finite(start.fx) and self.run.place == other.x:
                return f"$f({name})$ {self._equal_to(start.fx)}"
        return ""

    def _equal_to(self, value: Scalar, *digits: int) -> str:
        return equal_to(value, text=self.number(value, *digits))

    def _opening(self) -> str:
        starts = self.run.starts
        if self.is_bracket:
            fa, fb = (self._equal_to(start.fx, 4) for start in starts)
            return f"$f(a)$ {fa} and $f(b)$ {fb} differ in sign, so a continuous $f$ has a root between them."
        places = " and ".join(f"{self.name(k)} {self._equal_to(start.x)}" for k, start in enumerate(starts))
        return f"Start at {places}, and replace $f$ by its {'tangent there' if len(starts) == 1 else 'secant'}."

    def _verdict(self) -> str:
        run, k = self.run, len(self.rows) - 1
        at, steps, title = (
            f"$x$ {self._equal_to(run.place)}",
            counted(self.last, "step"),
            self.arithmetic.title,
        )
        match run.ending:
            case Ending.ROOT | Ending.ROUNDING:
                error = self.known.error
                quality = f"with an error of {in_words(error, 2)}"
                if exact(run.place) == run.true_root:
                    quality = f"which {'is' if error.is_proven else 'appears to be'} exactly a root"
                lead = f"Converged in {steps} to" if self.last else "No step is needed from"
                return f"{lead} {self.number(run.place, self.digits)}, {quality}."
            case Ending.SAME_SIGN:
                fa, fb = (self._equal_to(start.fx, 4) for start in run.starts)
                return f"No sign change: $f(a)$ {fa} and $f(b)$ {fb}. {self._advice()}"
            case Ending.POLE | Ending.JUMP if not self.known.is_break_proven:
                if run.ending is Ending.POLE:
                    return f"A pole, it appears, not a root: $|f|$ keeps growing towards {at}."
                return f"A jump, it appears, not a root: $f$ changes its sign at {at} without coming near 0."
            case Ending.NEAR_MISS:
                return f"Not a root: the iterates settle at {at}, where $f$ comes very near 0 without reaching it."
            case Ending.POLE if self.is_bracket and opposite(run.starts[0].fx, run.starts[1].fx):
                return f"A pole, not a root: the bracket holds {at}, where $|f|$ grows without bound."
            case Ending.POLE:
                return f"A pole, not a root: $|f|$ grows without bound at {at}."
            case Ending.JUMP:
                return f"A jump, not a root: $f$ changes its sign at {at} without passing through 0."
            case Ending.NO_VALUE:
                return f"Undefined: $f$ has no real value at {at}, so the method cannot go on."
            case Ending.NO_TANGENT:
                return f"Undefined: $f'$ has no finite value at {at}, so there is no tangent to follow."
            case Ending.OVERFLOW if is_finite(run.place):
                return f"Undefined: {title} gives $f$ no finite value at {at}."
            case Ending.OVERFLOW:
                has_start = all(is_finite(start.x) for start in run.starts)
                return f"Undefined: {title} gives the {'next' if has_start else 'starting'} point no finite value."
            case Ending.LEVEL if self.method == "newton":
                return f"Zero slope: the tangent at {at} is level, and never meets the axis."
            case Ending.LEVEL if self.method == "inverse-quadratic" and self.last:
                return (
                    "No parabola: $f$ has the same value at two of the last three points, so $x$ is no function of $y$."
                )
            case Ending.LEVEL:
                value, both = self.number(self.rows[k].fx, 4), f"{self.name(k - 1)} and {self.name(k)}"
                return f"Zero slope: $f$ is {value} at both {both}, so the secant never meets the axis."
            case Ending.FALSE_ZERO:
                return f"A false zero: {title} rounds $f$ to 0 at {at}, but no root could be confirmed there."
            case Ending.CYCLE:
                return f"A cycle: the iterates return to {self._cycle()} for ever."
            case Ending.STUCK if self._infinite_end:
                return f"Stuck at {at}: {self._infinite_end}, so the chord is vertical. Drag that end inwards."
            case Ending.STUCK:
                return f"Stuck at {at}: the step is too small to change it in {title}, yet it is not a root."
            case Ending.RUNAWAY if not is_finite(run.place):
                return f"Diverged: after {steps} the iterates have left the range of {title}."
            case Ending.RUNAWAY:
                size = abs(self.fx[k])
                tiny = f" There $|f|$ is only {show(size, 2)}, but small is not zero." if 0 < size < 1e-6 else ""
                return f"Diverged: the iterates run away, to {self.name(k)} {self._equal_to(run.place, 5)}.{tiny}"
        reached = f"After {steps}, {self.name(k)} {self._equal_to(self.rows[k].x, self.digits)}"
        if run.true_root is not None:
            return f"{reached}, which is {self._last_error()} from the root."
        if self.is_paused:
            return f"{reached}, where $f$ is {self.number(self.rows[k].fx, 4)}."
        return f"Out of steps: after {steps} the iterates have not settled on a root."

    def _last_error(self) -> str:
        """Brent's last point need not be his answer."""
        is_answer = self.rows[-1].x == self.run.place
        return in_words(self.known.error, 2) if is_answer else f"about {show(self.errors[-1], 2)}"

    def _advice(self) -> str:
        ends = [start.x for start in self.run.starts]
        if all(map(is_finite, ends)) and opposite(*(self.f.precise(exact(x), 16) for x in ends)):
            return f"Yet the true signs differ, and {self.arithmetic.title} loses that."
        if roots := self.missed_roots:
            places = ", ".join(show(x, 6) for x in roots[:3]) + ", …" * (len(roots) > 3)
            return f"Yet $f$ has {'a root' if len(roots) == 1 else 'roots'} between them, at {places}."
        if self.missed and self.missed.is_complete and not self.missed.roots:
            return "There is no root between them, so drag an end."
        return "Drag an end until their signs differ."

    def call(self, tol: Fraction) -> Call:
        return call(self, tol)

    def _cycle(self) -> str:
        points = list(dict.fromkeys(self.number(x, 5) for x in self.cycle))
        if len(points) > 4:
            return f"the same {self.run.period} points"
        return " and ".join(filter(None, [", ".join(points[:-1]), points[-1]]))

    @cached_property
    def notices(self) -> list[Notice]:
        warnings, remarks, settings = [], [], []
        if self.run.status != "converged" and (k := self.false_alarm) is not None:
            value = decimal(self.rows[k].fx, 3)
            warnings.append(f"The usual stopping test would accept {self.name(k)} as a root; $f$ is {value} there.")
        if self.run.ending is Ending.ROUNDING and self.tol > 0:
            title = self.arithmetic.title
            warnings.append(f"In {title}, rounding stops the method before the error is below the tolerance.")
        if self.trails_bisection:
            bound = show(self.bisection_bound(self.last), 2)
            remarks.append(f"One end has stopped moving. In as many steps, bisection is within {bound}.")
        if rate := self.linear_rate:
            m = self.known.root.multiplicity if self.known.root else None
            cause = f": the root has multiplicity {show(m)}" if m and m != 1 else ""
            remarks.append(f"The error shrinks only by the factor {show(rate, 2)} a step{cause}.")
        if self.multiplicity > 1:
            settings.append(f"The lines are tangents with their slope divided by $m$ = {self.multiplicity}.")
        if self.known.is_open:
            remarks.append("The root is not proven, though many digits show one. The errors are estimates.")
        if self.is_shortened:
            settings.append(f"Irrational values and very long fractions are kept to {KEPT_DIGITS} digits.")
        return [
            *(Notice("warning", text, from_step=LAST, gives_away=ITERATES) for text in warnings),
            *(Notice("info", text, from_step=LAST, gives_away=ITERATES) for text in remarks),
            *(Notice("info", text) for text in settings),
        ]


def formula(method: str, model: Model, multiplicity: int = 1) -> str:
    def lit(latex: str, *models: Model) -> str:
        return rf"\lit{{{latex}}}" if model in models else latex

    times = rf"{multiplicity}\," * (multiplicity > 1)
    halving = lit(r"f_{\text{stuck}} \leftarrow \frac{f_{\text{stuck}}}{2}", "halved")
    choices = [lit(r"\text{parabola}", "parabola"), lit(r"\text{chord}", "secant"), lit(r"\text{midpoint}", "midpoint")]
    return {
        "bisection": "c_k = " + lit(r"\frac{a_k + b_k}{2}", "midpoint"),
        "regula-falsi": "c_k = " + lit(_CHORD, "chord"),
        "illinois": "c_k = " + lit(r"\frac{a f_b - b f_a}{f_b - f_a}", "chord", "halved") + r",\quad " + halving,
        "newton": "x_{k+1} = x_k - " + lit(times + r"\frac{f(x_k)}{f'(x_k)}", "tangent"),
        "secant": "x_{k+1} = x_k - " + lit(r"\frac{f(x_k)}{f[x_{k-1}, x_k]}", "secant"),
        "brent": r"c_k:\;" + r"\;|\;".join(choices),
        "manual": r"c_k:\;"
        + r"\;|\;".join([*choices[::-1], lit(r"\text{any point}", "free")]).replace("chord", "secant"),
        "inverse-quadratic": "x_{k+1} = " + lit("q(0)", "parabola") + r",\quad q(f(x_i)) = x_i",
    }[method]


@lru_cache(maxsize=1)
def values(story: Story) -> list[Value]:
    run = story.run
    found = run.root is not None
    text = decimal(run.root, story.digits) if found else "none found"
    status = {Ending.STUCK: "stuck", Ending.JUMP: "jump"}.get(run.ending, run.status.replace("-", " "))
    role = Role.RIVAL if found else Role.ERROR
    last, name = story.rows[-1].x if story.rows else None, None
    if story.is_paused:
        status, role, name = "step limit reached", Role.EXACT, f"Last point, {story.name(len(story.rows) - 1)}"
    return [
        Value("status", "Status", run.status, role, text=status),
        Value(
            "root", None if name else "Root", run.root, text=text, correct=story.correct(run.root) if found else None
        ),
        Value("last_iterate", name, last, digits=story.digits, correct=story.correct(last) if name else None),
        *_in_degrees(story, last if name else run.root),
        Value("iterations", "Steps", story.last),
        Value("evaluations", "Values of $f$" + " and $f'$" * (story.method == "newton"), run.evaluations),
        Value.of("error", None, story.known.error if found else Claim(None)),
        Value.of("true_root", None, story.known.true_root),
        Value("cycle", None, story.cycle if run.period else None),
    ]


def values_at(story: Story, step: int) -> list[Value]:
    """The work is counted up to this step, and the outcome waits for the last."""
    cost = 2 if story.method == "newton" else 1
    counts = {"iterations": step, "evaluations": len(story.run.starts) + cost * step}
    return [
        (value.so_far(counts[value.name]) if value.name in counts else value.known_from()).giving_away(*RESULTS)
        if value.label
        else value
        for value in values(story)
    ]


def statement(story: Story, starts: Sequence[Number], tol: Number) -> str:
    given = ", ".join(statements.equals(f"x_{k}", x) for k, x in enumerate(starts))
    given = f"on {statements.interval(*starts)}" if story.is_bracket else f"from {given}"
    times = f" with $m$ = {story.multiplicity}" * (story.multiplicity > 1)
    return statements.statement(
        statements.equation(story.f),
        f"{TITLES[story.method]}{times} {given}",
        f"tolerance {statements.number(tol)}",
        statements.arithmetic(story.arithmetic),
    )


def _in_degrees(story: Story, x: Scalar | None) -> list[Value]:
    if not story.in_degrees or x is None:
        return []
    return [Value("degrees", "In degrees", math.degrees(to_float(x)), digits=min(story.digits, 10))]


def steps_needed(method: str, a: Number, b: Number, tol: Number) -> Value:
    if method != "bisection" or not tol.exact:
        return Value("steps_needed", None, None)
    width = b.exact - a.exact
    slack = 0 if a.is_rational and b.is_rational and tol.is_rational else width / 10**40
    count, most = (bisection_steps(width + side * slack, tol.exact) for side in (-1, 1))
    claim = Claim.exactly(count, "It is the least $n$ for which $(b - a)/2^n$ is at most the tolerance.")
    if count != most:
        claim = claim.doubted("The bound equals the tolerance to 40 digits.")
    return Value.of("steps_needed", "Steps by the bound", claim)


@lru_cache(maxsize=1)
def call(story: Story, tol: Fraction) -> Call:
    method, arithmetic = story.method, story.arithmetic
    given = dict(zip(start_names(method), (start.x for start in story.run.starts), strict=True))
    lines = ["f = lambda x: formula.evaluate(x, arithmetic)"]
    if method == "newton":
        divided = f" / arithmetic.number({story.multiplicity})" * (story.multiplicity > 1)
        lines.append(f"df = lambda x: formula.differentiated().evaluate(x, arithmetic){divided}")
    lines += [f"print({name}, f({name}))" for name in given]
    # Here nothing shortens a fraction, and Python refuses to print a very long one.
    numbers = "float(x), float(fx)" if story.is_shortened else "x, fx"
    lines += [f"for x, fx, done, *_ in {first_steps(method, story.last)}:", f"    print({numbers}, done)"]
    given["tol"] = arithmetic.number(tol)
    if method == "brent":
        given["eps"] = arithmetic.number(roundoff(arithmetic))
    return Call("\n".join(lines), islice=islice, formula=story.f, arithmetic=arithmetic, **given)
